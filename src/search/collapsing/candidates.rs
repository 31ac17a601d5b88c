//! The candidates for a task, made from those of the tasks that its ways lead to.

use super::rules::{Task, Way, each_way};
use super::workspace::{Set, Workspace};
use crate::limits::deep;
use crate::term::{Args, Head, TermId};
use crate::watch::Timed;

/// It is empty only if no generalization keeps the kept constants.
pub fn solve(space: &mut Workspace, task: Task) -> Timed<Set> {
    if let Some(known) = space.known.get(&task) {
        return Ok(known.clone());
    }
    let (mut found, mut ways, mut is_minimal) = (Vec::new(), 0, false);
    deep(|| {
        each_way(space, task, &mut |space, way| {
            if space.is_worth_trying(task, way)? {
                ways += 1;
                is_minimal = ways == 1 && !matches!(way, Way::Split(..));
                follow(space, task, way, &mut found)?;
            }
            Ok(())
        })
    })?;
    let set = if is_minimal { found.into() } else { space.least(&[task.sides], found)? };
    space.terms.reserve::<(Set, [TermId; 8])>(1)?;
    space.terms.hold(&set)?;
    space.known.insert(task, set.clone());
    Ok(set)
}

/// Adds the candidates that begin in this way.
fn follow(space: &mut Workspace, task: Task, way: Way, found: &mut Vec<TermId>) -> Timed<()> {
    match way {
        Way::Solve => found.extend(space.variables(task.scope, task.sides)?.iter()),
        Way::As(other) => found.extend(solve(space, other)?.iter()),
        Way::Apart => found.extend(space.apart(task)?.iter()),
        Way::Decompose(h, tasks) => {
            let mut parts = Args::new();
            for &task in tasks {
                let set = solve(space, task)?;
                parts.push(space.either(task.scope, task.sides, &set)?);
            }
            found.push(space.terms.app(h, &parts));
        }
        Way::Split(h, [first, rest]) => {
            let mut firsts = solve(space, first)?.to_vec();
            // What has the head h again comes of a shorter first half too.
            if first.under.is_none() && space.terms.axioms(h).has_groups() {
                firsts.retain(|&it| space.terms.head(it) != h);
            }
            let rests = solve(space, rest)?;
            space.join(h, [&firsts, &rests], found)?;
        }
        Way::Blocks(f, blocks) => found.extend(join_blocks(space, f, blocks)?.iter()),
    }
    Ok(())
}

/// Adds one block at a time, from the last.
fn join_blocks(space: &mut Workspace, f: Head, blocks: &[Task]) -> Timed<Set> {
    let problems = Vec::from_iter(blocks.iter().map(|block| block.sides));
    let mut joined: Set = [space.terms.group(f, &[])].into();
    for (first, &block) in blocks.iter().enumerate().rev() {
        let (set, mut found) = (solve(space, block)?, Vec::new());
        space.join(f, [&set, &joined], &mut found)?;
        joined = space.least(&problems[first..], found)?;
    }
    Ok(joined)
}
