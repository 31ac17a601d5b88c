//! Branches with their syntactic lggs.

use num_bigint::BigUint;

use super::{Viewer, name};
use crate::calculus::{Application, Branches, Derivation};
use crate::search::ranking::{Ranking, best, lgg_of, rank};
use crate::session::report::{BranchList, BranchView, Selection};
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// The branches on the first screenful.
pub const PAGE: usize = 10;

/// More branches than these are ranked only on request, and have no stars until then.
const RANKED_IN_PASSING: usize = 5000;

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

    /// Some branches, each with its rank. A star depends on all of them, and not on which are shown.
    pub fn branches(
        &self,
        terms: &mut Terms,
        derivation: &mut Derivation,
        branches: &Branches,
        ranked: Vec<(BigUint, Application)>,
    ) -> Timed<BranchList> {
        let mut list = self.unstarred(terms, derivation, branches, ranked)?;
        if list.total == list.shown.len().into() {
            list.shown.iter_mut().for_each(|branch| branch.is_starred = branch.best);
        } else if list.total <= RANKED_IN_PASSING.into() {
            let ranking = rank(terms, derivation, branches)?;
            if list.total == ranking.order.len().into() {
                star(&mut list, &ranking);
            }
        }
        Ok(list)
    }

    /// The branches with these ranks, in this order.
    pub fn ranked(
        &self,
        terms: &mut Terms,
        derivation: &mut Derivation,
        branches: &Branches,
        ranks: &[usize],
        ranking: &Ranking,
    ) -> Timed<BranchList> {
        let mut ranked = Vec::new();
        for rank in ranks.iter().map(|&rank| BigUint::from(rank)) {
            ranked.extend(branches.nth(terms, &rank)?.map(|application| (rank, application)));
        }
        let mut list = self.unstarred(terms, derivation, branches, ranked)?;
        star(&mut list, ranking);
        Ok(list)
    }

    fn unstarred(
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
                let lgg = lgg_of(terms, state)?;
                lggs.push(lgg.term);
                Ok(BranchView {
                    number: rank + 1u8,
                    label: self.label(terms, state, step),
                    command,
                    made: self.first(step.made(), 1, |made| self.aup(terms, state, made)),
                    lgg: self.generalization(terms, &lgg),
                    best: false,
                    is_starred: false,
                    least: None,
                })
            })?);
            shown.last().map_or(Ok(()), |branch| self.require_whole(&branch.lgg))?;
        }
        let best = best(terms, &lggs)?;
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
            selection: Selection::InOrder,
        })
    }
}

fn star(list: &mut BranchList, ranking: &Ranking) {
    for branch in &mut list.shown {
        branch.is_starred =
            usize::try_from(&branch.number).is_ok_and(|number| ranking.is_best[number - 1]);
    }
}
