//! Branches with their syntactic lggs.

use num_bigint::BigUint;

use super::{Viewer, name};
use crate::calculus::{Application, Branches, Derivation};
use crate::search::{syntactic, undominated};
use crate::session::report::{BranchList, BranchView};
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// The branches on the first screenful.
pub const PAGE: usize = 10;

/// Work that marking the best branches by matching may take. Beyond it, the best are those of the
/// highest specificity, which are among the former.
const MARKING: usize = 2_000_000;

impl Viewer {
    /// `count` branches from the one with the rank `first` on.
    pub fn page(
        &self,
        terms: &mut Terms,
        derivation: &mut Derivation,
        branches: &Branches,
        first: &BigUint,
        count: usize,
    ) -> Timed<BranchList> {
        let mut ranked = Vec::new();
        for offset in 0..count {
            let rank = first + offset;
            let Some(application) = branches.nth(terms, &rank)? else { break };
            terms.tick()?;
            ranked.push((rank, application));
        }
        self.branches(terms, derivation, branches, ranked)
    }

    pub fn branches(
        &self,
        terms: &mut Terms,
        derivation: &mut Derivation,
        branches: &Branches,
        ranked: Vec<(BigUint, Application)>,
    ) -> Timed<BranchList> {
        let mut lggs: Vec<TermId> = Vec::new();
        let mut shown: Vec<BranchView> = Vec::new();
        for (rank, application) in ranked {
            let command = application.command(terms);
            shown.push(derivation.preview(terms, application, |terms, state| {
                let step = &state.steps()[state.steps().len() - 1];
                let goals = state.goals(terms);
                let solution = syntactic(terms, &goals)?;
                terms.ticks(state.steps().len())?;
                let lgg = state.generalization(terms, &solution);
                lggs.push(lgg.term);
                Ok(BranchView {
                    number: rank + 1u8,
                    label: self.label(terms, state, step),
                    command,
                    made: self.first(step.made(), 1, |made| self.aup(terms, state, made)),
                    lgg: self.generalization(terms, &lgg),
                    best: false,
                })
            })?);
            shown.last().map_or(Ok(()), |branch| self.require_whole(&branch.lgg))?;
        }
        let best = terms.within(MARKING, |terms| undominated(terms, &lggs))?.unwrap_or_else(|| {
            let scores: Vec<_> = lggs.iter().map(|&lgg| terms.specificity(&[lgg])).collect();
            let highest = scores.iter().max();
            scores.iter().map(|score| Some(score) == highest).collect()
        });
        shown.iter_mut().zip(best).for_each(|(branch, best)| branch.best = best);

        let state = derivation.state();
        let elsewhere = state.focus() != Some(branches.at);
        Ok(BranchList {
            problem: self.aup(terms, state, branches.at),
            total: branches.count().clone(),
            shown,
            pick_suffix: Some(if elsewhere {
                format!(" at {}", name(terms, branches.at))
            } else {
                String::new()
            }),
            more_fit: None,
        })
    }
}
