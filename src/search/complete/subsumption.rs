//! Subsumption: g(a) + _ makes _ + _ needless, and X + _ too unless X is frozen.
//!
//! A candidate r is *subsumed* by r' if rθ = r' for a θ that leaves the frozen variables alone.
//! Whatever stands around r has none of the variables that θ moves, so θ takes the whole answer with
//! r to the one with r'. If θ is no renaming, the answer with r is not least. If it is one, r' can
//! stand in for r, provided that it awaits the same. So only those are compared that do.

use super::candidate::Candidate;
use crate::search::shortcut::Shortcut;
use crate::search::threshold::Threshold;
use crate::term::invariants::{Fingerprint, Index};
use crate::term::matching::Pattern;
use crate::term::matching::listing::{Budget, GaveUp, Lister, Template};
use crate::term::{Head, Kind, Terms};
use crate::watch::Timed;

/// The work for each symbol after which listing gives way to the matcher of the kernel.
const LISTING_A_SYMBOL: usize = 8;

/// Finds what subsumes a candidate, among the first members of a list that only grows.
#[derive(Default)]
pub struct Subsumers(Index);

/// `frozen` lists the candidate's frozen variables, ascending.
fn stays(frozen: &[Kind]) -> impl Fn(Head) -> bool {
    |head| matches!(head, Head::Var(var) if frozen.binary_search(&Kind::of(var)).is_ok())
}

impl Subsumers {
    pub fn any(
        &mut self,
        terms: &mut Terms,
        comparer: &mut Comparer,
        members: &[Candidate],
        candidate: &Candidate,
        frozen: &[Kind],
    ) -> Timed<bool> {
        if frozen.len() == candidate.uses.len() && !candidate.has_wildcard() {
            return Ok(false);
        }
        if !Threshold::Fingerprints.is_reached_by(members.len()) || !Shortcut::Fingerprints.is_on()
        {
            return comparer.any(terms, candidate, frozen, members.iter());
        }
        for member in members.iter().skip(self.0.len()) {
            terms.visit(member.term)?;
            self.0.push(&Fingerprint::of(terms, member.term, |_| true));
        }
        let print = Fingerprint::of(terms, candidate.term, stays(frozen));
        terms.ticks(terms.size(candidate.term) as usize + members.len() / 256)?;
        let suspects = self.0.containing(&print, members.len()).map(|it| &members[it]);
        comparer.any(terms, candidate, frozen, suspects)
    }
}

/// Matches candidates with each other. Each call clears and reuses its buffers, to save allocating.
#[derive(Default)]
pub struct Comparer {
    template: Template,
    lister: Lister,
}

impl Comparer {
    /// Whether one of the others subsumes the candidate.
    pub fn any<'o>(
        &mut self,
        terms: &mut Terms,
        candidate: &Candidate,
        frozen: &[Kind],
        others: impl Iterator<Item = &'o Candidate>,
    ) -> Timed<bool> {
        let (mut laid_out, mut pattern) =
            ((!Shortcut::Listing.is_on()).then_some(Err(GaveUp)), None);
        for other in others {
            terms.tick()?;
            if !other.has_all(frozen) {
                continue;
            }
            let (budget, term) =
                (Budget::new(LISTING_A_SYMBOL * terms.size(other.term) as usize), candidate.term);
            let lay_out =
                || self.template.lay_out(terms, &budget, &[term], stays(frozen), |_| false);
            let listed = laid_out.get_or_insert_with(lay_out).and_then(|()| {
                let subject = &[other.term];
                self.lister.list((terms, &budget), &self.template, &[], subject, &mut |_| Ok(true))
            });
            terms.ticks(budget.spent())?;
            let matches = match listed {
                Ok(matches) => matches,
                Err(GaveUp) => {
                    laid_out = Some(Err(GaveUp));
                    let compile = || Pattern::new(terms, term, &mut stays(frozen));
                    let Ok(pattern) = pattern.get_or_insert_with(compile) else { break };
                    pattern.matches(terms, other.term)?
                }
            };
            if matches {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
