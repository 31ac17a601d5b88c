//! What lies behind a branch, and the branches in the order of that.
//!
//! The syntactic lgg is a poor guide under AC. In f(a) + g(b) + c ≜ e + g(d) + f(d) + c, pairing f(a)
//! with e + g(d) lines the rest up, so its lgg looks good, and yet it has lost f for ever. So the
//! branches that lead to a least answer come first, and the lgg only orders them among themselves.

use num_bigint::BigUint;

use crate::calculus::Branches;
use crate::english::count;
use crate::error::{Error, Result};
use crate::search::ranking::rank;
use crate::search::{Rounds, leads_to_least};
use crate::session::report::{BranchList, Selection};
use crate::session::view::Viewer;
use crate::session::work::Work;
use crate::syntax::command::Order;
use crate::watch::Timed;

/// Work that finding what lies behind one branch may take, and behind all for one listing.
const LOOKING_AHEAD: usize = 400_000;
const JUDGING: u64 = 60_000_000;

impl Work {
    /// Whether a least general generalization lies behind the branch with this rank, if a little
    /// work can tell.
    pub(super) fn prospect(&mut self, branches: &Branches, rank: &BigUint) -> Timed<Option<bool>> {
        let Some(application) = branches.nth(&mut self.terms, rank)? else { return Ok(None) };
        let (least, sides) = (self.least_in_passing()?, self.sides);
        let (is_two_sided, later) =
            (self.derivation.further().is_empty(), self.derivation.later().to_vec());
        self.derivation.preview(&mut self.terms, application, |terms, state| {
            match least.as_deref() {
                known if is_two_sided => leads_to_least(terms, sides, known, state, LOOKING_AHEAD),
                Some(known) => terms.within(LOOKING_AHEAD, |terms| {
                    Rounds { state, later: &later }.leads_to(terms, known)
                }),
                None => Ok(None),
            }
        })
    }

    /// So many rows of `branches best` or `branches least`, after those that are `passed`.
    pub(super) fn ranked(
        &mut self,
        viewer: &Viewer,
        branches: &Branches,
        order: Order,
        passed: usize,
        rows: usize,
    ) -> Result<BranchList> {
        let ranking = rank(&mut self.terms, &mut self.derivation, branches)?;
        let (end, start) = (passed.saturating_add(rows), self.terms.work());
        let (mut good, mut undecided, mut bad) = (Vec::new(), Vec::new(), Vec::new());
        for &rank in &ranking.order {
            // One more than the page holds shows that there is another page.
            let is_wanted = good.len() <= end && self.terms.work() - start < JUDGING;
            match if is_wanted { self.prospect(branches, &rank.into())? } else { None } {
                Some(true) => good.push(rank),
                Some(false) => bad.push(rank),
                None => undecided.push(rank),
            }
        }
        let ranked = ranking.order.len();
        let (listed, selection) = if order == Order::Least {
            let is_settled = undecided.is_empty() && *branches.count() == ranked.into();
            let selection =
                Selection::Least { found: good.len(), has_more: good.len() > end, is_settled };
            (good, selection)
        } else {
            ([good, undecided, bad].concat(), Selection::Best { passed, ranked })
        };
        if passed > 0 && passed >= listed.len() {
            let so_many = count(listed.len(), "branch");
            let cause = match order {
                Order::Least => format!("a least answer is known behind only {so_many}"),
                _ => format!("only {so_many} can be ranked in the work allowed"),
            };
            return Err(Error::new(cause).help("`branches` lists them all in their order"));
        }
        let shown = &listed[passed..end.min(listed.len())];
        let list =
            viewer.ranked(&mut self.terms, &mut self.derivation, branches, shown, &ranking)?;
        Ok(BranchList { selection, ..list })
    }
}
