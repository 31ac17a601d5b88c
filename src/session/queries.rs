//! The commands that look and do not move.

use super::report::{
    AnswerSet, Applicable, FragmentView, Listing, Report, Source, StateView, Story, Tree,
};
use super::view::{Viewer, generality_order, name};
use super::work::{LastAnswer, Work};
use crate::calculus::{Generalization, State};
use crate::english::count;
use crate::error::{Error, Result};
use crate::search::choice::Bounds;
use crate::search::fragments::{Fragment, classify};
use crate::search::{Method, briefly, quickly_least};
use crate::syntax::command::Query;
use crate::term::TermId;
use crate::watch::{Stop, Timed};

/// Work that putting the results of the tree in order may take.
const ORDERING: usize = 3_000_000;

impl Work {
    pub fn query(&mut self, viewer: &Viewer, bounds: Bounds, query: Query) -> Result<Report> {
        Ok(match query {
            Query::State => Report::State(StateView {
                theory: self.theory.clone(),
                ..viewer.state(&self.terms, &self.derivation)
            }),
            Query::Rules if self.derivation.awaits_round() => Report::Note(self.hint()),
            Query::Rules => Report::Rules(self.rules(viewer)),
            Query::Hint => {
                if self.is_exercise {
                    self.least_in_passing()?;
                }
                Report::Note(self.hint_at_an_answer(viewer).unwrap_or_else(|| self.hint()))
            }
            Query::Branches { at, by_lgg, page } => {
                let branches = self.branches_at(at.as_ref())?;
                Report::Branches(self.branches(viewer, branches, by_lgg, page)?)
            }
            Query::More => Report::Branches(self.more(viewer)?),
            Query::Tree => Report::Tree(self.tree(viewer)?.0),
            Query::Trace => {
                Report::Trace(viewer.chain(&mut self.terms, &self.derivation, false)?)
            }
            Query::Proof { at } => {
                Report::Proof(viewer.proof_at(&mut self.terms, &self.derivation, at)?)
            }
            Query::Result => {
                self.require_finished()?;
                let result = self.result();
                Report::Answers(self.answer(viewer, Source::Result, &[&result], false, None)?)
            }
            Query::Lgg | Query::Greedy => {
                let (terms, rounds) = (&mut self.terms, self.derivation.rounds());
                let ((_, mut whole), source) = match query {
                    Query::Lgg => (rounds.lgg(terms)?, Source::Lgg),
                    _ => rounds
                        .greedy(terms, bounds)
                        .map(|(found, syntactic_won)| (found, Source::Greedy { syntactic_won }))?,
                };
                if source != Source::Lgg {
                    whole = briefly(terms, whole);
                }
                self.derivation.complete(terms, &mut whole);
                Report::Answers(self.answer(viewer, source, &[&whole], false, None)?)
            }
            Query::All { exhaustive } => {
                let method = if exhaustive { Method::Exhaustive } else { Method::Fast };
                let mut answers = self.derivation.rounds().all(&mut self.terms, method);
                answers.are_least &=
                    !self.derivation.states().any(|state| state.has_chosen(&self.terms));
                for (_, whole) in &mut answers.found {
                    self.derivation.complete(&mut self.terms, whole);
                }
                if self.derivation.current() == 0 {
                    self.remember_least(&answers);
                    self.is_exercise = false;
                }
                let set = self.answer(
                    viewer,
                    Source::All,
                    &answers.found.iter().map(|(_, whole)| whole).collect::<Vec<_>>(),
                    answers.are_least,
                    answers.stop,
                )?;
                self.listed = Some((self.derivation.current(), answers.found));
                Report::Answers(AnswerSet { caveat: answers.caveat, ..set })
            }
            Query::Classify if self.terms.signature.has_units() => Report::Note(
                "The paper's fragments do not cover units, and this problem has one.".into(),
            ),
            Query::Classify => {
                let sides = self.derivation.state().problem(State::ROOT).terms(&mut self.terms);
                let fragments =
                    self.terms.scratch(|terms| classify(terms, sides), |_| Vec::new())?;
                let pair = |(scope, sides): (_, [TermId; 2])| {
                    sides.map(|side| viewer.term(&self.terms, scope, side))
                };
                let view =
                    |Fragment { axioms, outermost, total, k_witness, l_witness }| FragmentView {
                        axioms,
                        outermost,
                        total,
                        k_witness: pair(k_witness),
                        l_witness: pair(l_witness),
                    };
                Report::Classified(fragments.into_iter().map(view).collect())
            }
        })
    }

    fn require_finished(&self) -> Result<()> {
        let state = self.state();
        let left = match (state.pending().len(), state.mergeable().len()) {
            (0, 0) if self.derivation.is_finished() => return Ok(()),
            (0, 0) => "another round is to come".into(),
            (0, _) => "Mer still applies".into(),
            (open, _) => format!("A still has {}", count(open, "problem")),
        };
        Err(Error::new(format!("the derivation is not finished: {left}"))
            .help("`next` goes on, and `auto` finishes it"))
    }

    fn answer(
        &mut self,
        viewer: &Viewer,
        source: Source,
        found: &[&Generalization],
        are_least: bool,
        stop: Option<Stop>,
    ) -> Timed<AnswerSet> {
        let mut answers = viewer.answers(&mut self.terms, found)?;
        let shown: Vec<TermId> = found[..answers.head.len()].iter().map(|it| it.term).collect();
        // With no symbol that has axioms, every finished derivation ends in the one least answer.
        let proven = match are_least || self.theory.is_empty() {
            true => vec![true; shown.len()],
            false if self.derivation.further().is_empty() => {
                quickly_least(&mut self.terms, self.sides, &shown)
            }
            false => Vec::new(),
        };
        answers
            .head
            .iter_mut()
            .zip(proven)
            .for_each(|(answer, is_least)| answer.is_least = is_least);
        self.last_answer = match stop {
            None => LastAnswer::Found(found.iter().copied().cloned().collect()),
            Some(_) => LastAnswer::Incomplete,
        };
        let is_after_choice = self.derivation.states().any(|state| state.has_chosen(&self.terms));
        let node = self.derivation.current();
        Ok(AnswerSet { source, node, is_after_choice, answers, stop, caveat: None })
    }

    fn rules(&mut self, viewer: &Viewer) -> Listing<Applicable> {
        let state = self.state();
        let total = state.pending().len() + state.mergeable().len();
        let vars: Vec<_> = state.pending().chain(state.mergeable()).take(viewer.rows(2)).collect();
        let applicable = |var| Applicable {
            rules: self.rules_at(var),
            problem: viewer.aup(&self.terms, self.state(), var),
            partner: self.state().partner(var).map(|partner| name(&self.terms, partner)),
            branches: self.quick_count(var),
        };
        let head: Vec<_> = vars.into_iter().map(applicable).collect();
        Listing { omitted: total - head.len(), head, tail: Vec::new() }
    }

    fn tree(&mut self, viewer: &Viewer) -> Timed<(Tree, Vec<(usize, TermId)>)> {
        let least = self.least_in_passing()?;
        viewer.tree(&mut self.terms, &self.derivation, least.as_deref())
    }

    pub fn story(&mut self, viewer: &Viewer) -> Result<Story> {
        let (tree, results) = self.tree(viewer)?;
        let result = self.derivation.is_finished().then(|| self.result());
        Ok(Story {
            theory: self.theory.clone(),
            chain: viewer.chain(&mut self.terms, &self.derivation, true)?,
            proof: viewer.proof(&mut self.terms, &self.derivation)?,
            tree,
            order: self
                .terms
                .within(ORDERING, |terms| generality_order(terms, &results))?
                .unwrap_or_default(),
            result: result.map(|result| viewer.answer(&mut self.terms, &result)),
        })
    }
}
