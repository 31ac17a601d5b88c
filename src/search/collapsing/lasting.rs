//! The symbols that no instance loses: all the rigid ones but units and their symbols.
//!
//! s(a, b, c) ≜ s(c, a, b) has generalizations with two of them, and none with more. An instance of
//! s(X, a, b, Y) has two as well. So to tell whether that is least, the ways that begin with c ≜ c need no
//! look. Nor does a way that must lose a kept constant.

use super::rules::{Task, Way, each_way};
use super::workspace::Workspace;
use crate::limits::deep;
use crate::term::{Head, TermId, Terms};
use crate::watch::Timed;

/// Whether the head lasts. A group of functions loses its bound variables when it is flattened.
fn lasts(terms: &Terms, head: Head) -> bool {
    match head {
        Head::Const(_) => terms.rigid_weight(head, 2) > 0,
        Head::Bound(_) => !terms.signature.has_appliers(),
        _ => false,
    }
}

/// How many lasting symbols the patterns have. An associative one with n operands counts n - 1 times.
pub fn lasting(terms: &Terms, patterns: &[TermId]) -> usize {
    let subterms = terms.subterms_within(patterns, |it| !terms.head(it).is_variable());
    subterms
        .filter(|&it| lasts(terms, terms.head(it)))
        .map(|it| terms.occurrences_of_head(it))
        .sum()
}

impl Workspace<'_> {
    /// The most lasting symbols in a generalization that keeps the kept constants, if there is one.
    pub fn most(&mut self, task: Task) -> Timed<Option<usize>> {
        if let Some(&known) = self.most.get(&task) {
            return Ok(known);
        }
        let mut most = None;
        if self.terms.kept_in(task.sides[0]) == self.terms.kept_in(task.sides[1]) {
            let mut visit = |space: &mut Workspace, way: Way| {
                most = most.max(space.most_by(task, way)?);
                Ok(())
            };
            deep(|| each_way(self, task, &mut visit))?;
        }
        self.terms.reserve::<(Task, Option<usize>)>(2)?;
        self.most.insert(task, most);
        Ok(most)
    }

    fn most_by(&mut self, task: Task, way: Way) -> Timed<Option<usize>> {
        let (head, tasks) = match &way {
            Way::Solve => return Ok(self.can_solve(task.sides).then_some(0)),
            Way::As(other) => return self.most(*other),
            Way::Apart => {
                return Ok(self.apart(task)?.iter().map(|&it| lasting(self.terms, &[it])).max());
            }
            Way::Decompose(head, tasks) | Way::Blocks(head, tasks) => (*head, *tasks),
            Way::Split(head, halves) => (*head, &halves[..]),
        };
        let mut sum = usize::from(lasts(self.terms, head));
        for &task in tasks {
            let Some(most) = self.most(task)? else { return Ok(None) };
            sum += most;
        }
        Ok(Some(sum))
    }

    /// Whether a variable may stand for these.
    pub fn can_solve(&self, sides: [TermId; 2]) -> bool {
        sides.iter().all(|&side| self.terms.kept_in(side) == 0)
    }

    pub fn is_worth_trying(&mut self, task: Task, way: Way) -> Timed<bool> {
        if self.slack.is_none() && !self.terms.has_kept() {
            return Ok(true);
        }
        let Some((most, own)) = self.most(task)?.zip(self.most_by(task, way)?) else {
            return Ok(false);
        };
        Ok(self.slack.is_none_or(|slack| own + slack >= most))
    }
}
