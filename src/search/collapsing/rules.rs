//! The ways in which the rules can begin on two terms.
//!
//! For an associative f with a unit, Dec-U takes f(a, b) ≜ f(b, c) apart in nine ways. But the first
//! argument of an answer is an operand against e, e against an operand, or two operands that are
//! decomposed. So only those splits are tried, and what they leave is solved once for each pair of rests.
//! If f is commutative too, operands with different heads have nothing to do with each other, and each
//! head is a *block* of its own.

use rustc_hash::FxHashMap;

use super::idle::Idle;
use super::workspace::Workspace;
use crate::calculus::{Form, Goal};
use crate::search::shortcut::Shortcut;
use crate::search::threshold::Threshold;
use crate::term::{Args, Cut, Cuts, Head, Scope, TermId, Terms};
use crate::watch::Timed;

/// A problem, as a whole or under one symbol with a unit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Task {
    pub under: Option<Head>,
    pub scope: Scope,
    pub sides: [TermId; 2],
}

#[derive(Clone, Copy)]
pub enum Way<'t> {
    /// Sol.
    Solve,
    /// All the ways of another task, for the same two terms.
    As(Task),
    /// Dec or Abs.
    Decompose(Head, &'t [Task]),
    /// A rule for a symbol with axioms or a unit.
    Split(Head, [Task; 2]),
    /// Dec-U, once for each block.
    Blocks(Head, &'t [Task]),
    /// The paper's solver, since no unit matters and no variable is shared with the rest.
    Apart,
}

pub type Visit<'v> = &'v mut dyn FnMut(&mut Workspace, Way) -> Timed<()>;

pub fn each_way(space: &mut Workspace, task: Task, visit: Visit) -> Timed<()> {
    let Task { scope, sides, .. } = task;
    if let Some(f) = task.under {
        return under(space, f, task, visit);
    }
    match &space.terms.unit_symbols(scope, sides[0])[..] {
        [] if Form::of(space.terms, sides) == Form::Clash => visit(space, Way::Solve),
        [] => decompose(space, scope, sides, visit),
        symbols => symbols.iter().try_for_each(|&f| visit(space, Way::As(task.below(f)))),
    }
}

impl Task {
    pub fn new(scope: Scope, sides: [TermId; 2]) -> Self {
        Self { under: None, scope, sides }
    }

    fn below(self, f: Head) -> Self {
        Self { under: Some(f), ..self }
    }
}

fn problem(terms: &mut Terms, f: Head, operands: [&Args; 2]) -> [TermId; 2] {
    let groups = operands.map(|operands| terms.group(f, operands));
    terms.facing(f, groups)
}

/// The paper's rules, for two terms with one head that has no unit, and Dec-H.
fn decompose(space: &mut Workspace, scope: Scope, sides: [TermId; 2], visit: Visit) -> Timed<()> {
    let (h, [f, g]) = (space.terms.common_head(sides), sides.map(|side| space.terms.head(side)));
    if f != g && (space.terms.is_kept(f) || space.terms.is_kept(g)) {
        return Ok(());
    }
    let [t, s] = sides.map(|side| Args::from_slice(space.terms.args(side)));
    let axioms = space.terms.axioms(h);
    if !axioms.has_choice() {
        let scope =
            if let Head::Lambda(y) = h { space.terms.scopes.extend(scope, y) } else { scope };
        let tasks = t.into_iter().zip(s).map(|pair| Task::new(scope, pair.into()));
        return visit(space, Way::Decompose(h, &Vec::from_iter(tasks)));
    }
    if t.len().min(s.len()) >= Threshold::Apart.value()
        && space.is_apart(Goal::new(scope, sides))?
    {
        Threshold::Apart.note_reached();
        return visit(space, Way::Apart);
    }
    if space.terms.is_orderless(sides[0]) {
        let cuts = Cuts::new(space.terms, axioms, [t.len(); 2], |_| [t.clone(), s.clone()])?;
        for rank in 0..usize::try_from(cuts.count()).unwrap_or(usize::MAX) {
            space.terms.ticks(8 * t.len())?;
            let Some(Cut::Permuted(order)) = cuts.nth(&rank.into()) else { break };
            let tasks =
                t.iter().zip(order).map(|(&ti, j)| Task::new(scope, [ti, s[j as usize - 1]]));
            visit(space, Way::Decompose(h, &Vec::from_iter(tasks)))?;
        }
        return Ok(());
    }
    // With a unit at this type a group can meet a group, as the L and the R of f(L, R).
    let has_unit = f == g && !space.terms.unit_symbols(scope, sides[0]).is_empty();
    let idle = [0, 1].map(|side| Idle::of(space, sides, side));
    for [t1, t2] in space.terms.splits(h, &t, usize::MAX) {
        space.terms.ticks(t.len())?;
        // Under a commutative symbol the two halves can change places.
        if t1.first() != t.first() || !idle[0].allows(&t1) {
            continue;
        }
        for [s1, s2] in
            space.terms.splits(h, &s, if has_unit || t1.len() == 1 { usize::MAX } else { 1 })
        {
            space.terms.ticks(s.len())?;
            if !idle[1].allows(&s1) {
                continue;
            }
            let halves = [[&t1, &s1], [&t2, &s2]].map(|[t, s]| {
                let groups = [space.terms.group(f, t), space.terms.group(g, s)];
                space.terms.facing(h, groups)
            });
            visit(space, Way::Split(h, halves.map(|half| Task::new(scope, half))))?;
        }
    }
    Ok(())
}

/// Whether two operands can have more in common than a variable.
fn can_meet(terms: &Terms, pair: [TermId; 2]) -> bool {
    Form::of(terms, pair) != Form::Clash || terms.unit_head(pair).is_some()
}

/// Dec-U with the symbol f, as often as it applies.
fn under(space: &mut Workspace, f: Head, task: Task, visit: Visit) -> Timed<()> {
    let Task { scope, sides, .. } = task;
    let [t, s] = sides.map(|side| Args::from_slice(space.terms.ungroup(f, &side)));
    match t.len() + s.len() {
        0 => return visit(space, Way::Decompose(space.terms.head(sides[0]), &[])),
        // With a unit of * too, the one operand of a * b ≜ 0 is split further.
        1 => {
            let other = space.terms.unit_head(sides).filter(|&g| g != f);
            return visit(space, other.map_or(Way::Solve, |g| Way::As(task.below(g))));
        }
        2 if t.len() == 1 => meet(space, f, task, visit)?,
        _ => {}
    }
    if Form::of(space.terms, sides) == Form::Clash && space.is_stored(scope, sides)? {
        visit(space, Way::Solve)?;
    }
    // A problem of the store is not split, so another may have to stay whole to merge with it.
    let axioms = space.terms.axioms(f);
    let is_plain =
        !axioms.has_groups() || space.widest_stored.is_some() || !Shortcut::Operands.is_on();
    if !is_plain
        && axioms.can_reorder()
        && let blocks @ [_, _, ..] = &blocks(space.terms, f, [&t, &s])[..]
    {
        let tasks = Vec::from_iter(blocks.iter().map(|&sides| Task { sides, ..task }));
        return visit(space, Way::Blocks(f, &tasks));
    }
    let most = if axioms.has_groups() { space.widest_stored.unwrap_or(1) } else { usize::MAX };
    for [t1, t2] in space.terms.splits(f, &t, most) {
        space.terms.ticks(t.len())?;
        if !is_plain && axioms.can_reorder() && t1.first() != t.first() {
            continue;
        }
        for [s1, s2] in space.terms.splits(f, &s, most) {
            space.terms.ticks(s.len())?;
            let halves = [[&t1, &s1], [&t2, &s2]];
            let is_needed = match (&t1[..], &s1[..]) {
                _ if halves.iter().any(|[t, s]| t.is_empty() && s.is_empty()) => false,
                (&[a], &[b]) => is_plain || can_meet(space.terms, [a, b]),
                _ => true,
            };
            if is_needed {
                let halves = halves.map(|half| problem(space.terms, f, half));
                visit(space, Way::Split(f, halves.map(|sides| Task { sides, ..task })))?;
            }
        }
    }
    Ok(())
}

/// What two operands of f have in common: their head, or the head of one if that has a unit too.
fn meet(space: &mut Workspace, f: Head, task: Task, visit: Visit) -> Timed<()> {
    let pair = task.sides;
    if space.terms.unit_head(pair).is_none() && Form::of(space.terms, pair) != Form::Clash {
        return decompose(space, task.scope, pair, visit);
    }
    for g in pair.map(|operand| space.terms.head(operand)) {
        if g != f && space.terms.signature.unit_of(g).is_some() {
            visit(space, Way::As(task.below(g)))?;
        }
    }
    Ok(())
}

/// The operands by their heads, as problems. Those with no partner come last.
fn blocks(terms: &mut Terms, f: Head, operands: [&Args; 2]) -> Vec<[TermId; 2]> {
    let (mut blocks, mut numbers) = (Vec::<[Args; 2]>::new(), FxHashMap::default());
    for (side, &operand) in (0..2).flat_map(|side| operands[side].iter().map(move |it| (side, it)))
    {
        let head = terms.head(operand);
        if terms.signature.unit_of(head).is_some() {
            return Vec::new();
        }
        let likeness = terms.likeness(head).filter(|_| terms.has_dec_h());
        let number = *numbers.entry(likeness.ok_or(head)).or_insert(blocks.len());
        blocks.resize(blocks.len().max(number + 1), Default::default());
        blocks[number][side].push(operand);
    }
    blocks.sort_by_key(|block| block.iter().any(|side| side.is_empty()));
    blocks.iter().map(|[t, s]| problem(terms, f, [t, s])).collect()
}
