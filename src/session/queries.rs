//! The commands that look and do not move.

use super::report::{Abridged, Applicable, FragmentView, Report, StateView, Story, Tree};
use super::view::{Viewer, generality_order, name};
use super::work::Work;
use crate::calculus::State;
use crate::english::count;
use crate::error::{Error, Result};
use crate::search::Question;
use crate::search::fragments::{Fragment, classify};
use crate::syntax::command::Inspection;
use crate::term::TermId;
use crate::watch::Timed;

/// Work that putting the results of the tree in order may take.
const ORDERING: usize = 3_000_000;

impl Work {
    pub fn query(&mut self, viewer: &Viewer, query: Inspection) -> Result<Report> {
        Ok(match query {
            Inspection::State => Report::State(StateView {
                theory: self.theory.clone(),
                ..viewer.state(&self.terms, &self.derivation)
            }),
            Inspection::Rules if self.derivation.awaits_round() => Report::Note(self.hint()),
            Inspection::Rules => Report::Rules(self.rules(viewer)),
            Inspection::Hint if let Some(hint) = self.hint_at_the_step(viewer)? => {
                Report::Note(hint)
            }
            Inspection::Hint => {
                if self.is_exercise {
                    self.least_in_passing()?;
                }
                Report::Note(self.hint_at_an_answer(viewer).unwrap_or_else(|| self.hint()))
            }
            Inspection::Branches(which) => Report::Branches(self.list_branches(viewer, which)?),
            Inspection::More => self.more(viewer)?,
            Inspection::Tree => Report::Tree(self.tree(viewer)?.0),
            Inspection::Draw(number) => Report::Drawn(self.draw(viewer, number)?),
            Inspection::Trace => {
                Report::Trace(viewer.chain(&mut self.terms, &self.derivation, false)?)
            }
            Inspection::Proof { at } => {
                Report::Proof(viewer.proof_at(&mut self.terms, &self.derivation, at)?)
            }
            Inspection::Result => {
                self.require_finished()?;
                Report::Answers(self.answer(viewer, Question::Result)?)
            }
            Inspection::Classify if self.terms.signature.has_units() => Report::Note(
                "The paper's fragments do not cover units, and this problem has one.".into(),
            ),
            Inspection::Classify => {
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

    fn rules(&mut self, viewer: &Viewer) -> Abridged<Applicable> {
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
        Abridged { omitted: total - head.len(), head, tail: Vec::new() }
    }

    fn tree(&mut self, viewer: &Viewer) -> Timed<(Tree, Vec<(usize, TermId)>)> {
        let least = self.least_in_passing()?;
        viewer.tree(&mut self.terms, &self.derivation, least.as_deref())
    }

    pub fn story(&mut self, viewer: &Viewer) -> Result<Story> {
        let (tree, results) = self.tree(viewer)?;
        let result = self.derivation.is_finished().then(|| self.result());
        Ok(Story {
            answers: self.last_set(viewer)?,
            theory: self.theory.clone(),
            chain: viewer.chain(&mut self.terms, &self.derivation, !self.is_exercise)?,
            proof: viewer.proof(&mut self.terms, &self.derivation)?,
            tree,
            picture: self.picture_in_passing(viewer),
            order: self
                .terms
                .within(ORDERING, |terms| generality_order(terms, &results))?
                .unwrap_or_default(),
            result: result.map(|result| viewer.answer(&mut self.terms, &result)),
        })
    }
}
