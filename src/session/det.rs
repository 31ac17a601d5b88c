//! `det`: the determinate set of two sequences, or of the argument heads of the current problem.

use super::Session;
use super::report::Report;
use super::view::{Viewer, head_name};
use crate::calculus::{Form, Goal};
use crate::error::{Error, Result};
use crate::limits;
use crate::search::determinate::det;
use crate::search::fragments::Measure;
use crate::search::heads::Heads;
use crate::syntax::command::Det;
use crate::term::{Head, Scope, TermId, Terms};

/// The first problem with a symbol that has axioms on top, of those that Abs and Dec lead to.
fn first_equational(terms: &mut Terms, goals: &[Goal]) -> Option<(Scope, [TermId; 2])> {
    let mut unvisited: Vec<_> = goals.iter().rev().map(|goal| (goal.scope, goal.sides)).collect();
    while let Some((mut scope, sides @ [t, s])) = unvisited.pop() {
        match Form::of(terms, sides) {
            form if form.is_equational() => return Some((scope, sides)),
            Form::Clash => continue,
            _ if let Head::Lambda(y) = terms.head(t) => scope = terms.scopes.extend(scope, y),
            _ => {}
        }
        let pairs = terms.args(t).iter().zip(terms.args(s)).rev();
        unvisited.extend(pairs.map(|(&ti, &si)| (scope, [ti, si])));
    }
    None
}

impl Session {
    pub(super) fn det(
        &mut self,
        viewer: &Viewer,
        Det { strict, k, sequences }: Det,
    ) -> Result<Report> {
        let k = k.or(self.bounds.k).unwrap_or(usize::MAX);
        let most = viewer.budget().saturating_mul(20).min(limits::SHOWN_BYTES / 16);
        if let Some(names) = sequences {
            let heads = Heads::new(names.each_ref().map(|sequence| sequence.iter().map(Some)));
            let written =
                det(&mut Terms::new(self.watch.clone()), heads, &names[0], k, strict, most)?;
            return Ok(Report::Determinate { written, heads: None });
        }
        let work = self.work()?;
        let terms = &mut work.terms;
        let goals = work.derivation.state().goals(terms);
        let (scope, sides) = first_equational(terms, &goals).ok_or_else(|| {
            Error::new("no open problem has a symbol with axioms on top of both sides")
                .help("give two sequences, as in `det 1 (a, b) (b, a)`")
        })?;
        let names = sides.map(|side| {
            let name = |&arg| head_name(terms, scope, terms.head(arg));
            terms.args(side).iter().map(name).collect::<Vec<_>>()
        });
        let strict = strict
            || Measure::of(terms.axioms(terms.head(sides[0]))) == Measure::StrictlyDetermined;
        let written = det(terms, Heads::of(terms, sides), &names[0], k, strict, most)?;
        let heads = names.map(|side| viewer.first(side.into_iter(), 4, |name| name));
        Ok(Report::Determinate { written, heads: Some(heads) })
    }
}
