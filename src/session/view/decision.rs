//! A decision of the choice function.

use super::{Viewer, head_name};
use crate::calculus::{Goal, State};
use crate::search::choice::{Bounds, Decision, Proposal};
use crate::search::generalize_syntactically;
use crate::session::report::{Abridged, CandidateView, DecisionView};
use crate::syntax::Name;
use crate::term::{Arrangement, Head, Scope, TermId, Terms, Var};
use crate::watch::Timed;

fn rigidity_function(arrangement: Arrangement, Bounds { k, l }: Bounds) -> String {
    let bound = |bound: Option<usize>| bound.map_or("∞".into(), |bound| bound.to_string());
    match (arrangement, k) {
        (Arrangement::Sequence, None) => "R_A^O(n)".into(),
        (Arrangement::Sequence, Some(k)) => format!("R_A^{k}"),
        (Arrangement::Pair | Arrangement::Orderless, _) => "R_C".into(),
        _ => format!("R_AC^({},{})", bound(k), bound(l)),
    }
}

/// The name of the head below the binders.
fn inner_name(terms: &mut Terms, mut scope: Scope, mut term: TermId) -> Name {
    while let Head::Lambda(binder) = terms.head(term) {
        (scope, term) = (terms.scopes.extend(scope, binder), terms.args(term)[0]);
    }
    head_name(terms, scope, terms.head(term))
}

impl Viewer {
    pub fn decision(
        &self,
        terms: &mut Terms,
        state: &State,
        goal: Goal,
        decision: &Decision,
        bounds: Bounds,
    ) -> Timed<DecisionView> {
        let listed = self.first(decision.candidates.iter().enumerate(), 4, |numbered| numbered);
        let view = |(number, candidate)| {
            self.candidate(terms, state, goal, candidate, decision.winner == Some(number))
        };
        let head = listed.head.into_iter().map(view).collect::<Timed<_>>()?;
        let arrangement = terms.arrangement(goal.sides[0]);
        Ok(DecisionView {
            problem: self.aup(terms, state, goal.var),
            arrangement,
            rigidity: match terms.unit_head(goal.sides) {
                Some(_) => "gaps".into(),
                None => rigidity_function(arrangement, bounds),
            },
            heads: goal.sides.map(|side| {
                self.first(terms.args(side).to_vec().into_iter(), 3, |arg| {
                    inner_name(terms, goal.scope, arg)
                })
            }),
            candidates: Abridged { head, omitted: listed.omitted, tail: Vec::new() },
            reason: decision.reason,
        })
    }

    fn candidate(
        &self,
        terms: &mut Terms,
        state: &State,
        goal: Goal,
        candidate: &Proposal,
        won: bool,
    ) -> Timed<CandidateView> {
        let written = candidate.alignments.iter().map(|&[i, j]| {
            let head = inner_name(terms, goal.scope, terms.args(goal.sides[0])[i]);
            format!("{head}[{},{}]", i + 1, j + 1)
        });
        let alignments = written.collect::<Vec<_>>().join(" ");
        let problems = match &candidate.problems {
            Ok(problems) => problems,
            Err(reason) => return Ok(CandidateView { alignments, lgg: Err(reason), won }),
        };
        let solution = generalize_syntactically(terms, goal.scope, problems)?;
        let head = terms.common_head(goal.sides);
        let lgg = terms.group(head, &solution.parts);
        let mut printer = self.printer(terms, goal.scope);
        solution
            .store
            .iter()
            .for_each(|&(var, _)| printer.alias(var, Var(state.fresh().0 + var.0)));
        Ok(CandidateView {
            alignments,
            lgg: Ok((printer.show(lgg, self.budget()), terms.specificity(&[lgg]))),
            won,
        })
    }
}
