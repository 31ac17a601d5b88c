//! Listings of branches: in order, by rank, or those that fit, a page at a time and with their marks.

mod prospects;

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;

use super::report::{BranchList, Selection};
use super::view::{PAGE, Viewer};
use super::work::Work;
use crate::calculus::{Action, Application, Branches, NodeId, Rule};
use crate::english::{count, digits};
use crate::error::{Error, Result};
use crate::limits;
use crate::syntax::command::{Apply, Bijection, Excerpt, Order, WhichBranches};
use crate::term::{Cut, Indices};

/// The branches on a page of those that fit, and the descriptions that are tried to fill it.
const FITTING: usize = 3 * PAGE;
const TRIES: usize = 4096;

/// Where a listing of branches has broken off.
#[derive(Clone, Debug)]
pub struct Bookmarked {
    pub node: NodeId,
    pub branches: Branches,
    pub remainder: Remainder,
}

#[derive(Clone, Debug)]
pub enum Remainder {
    Excerpt { order: Order, next: Excerpt },
    Fitting { apply: Apply, tried: usize, seen: BTreeSet<BigUint> },
}

pub fn position(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}

/// Subsets of 1..=n: the single ones, then the others by counting in binary.
fn subsets(n: usize) -> impl Iterator<Item = Indices> {
    let bits = n.min(63) as u32;
    let larger = (1..1u64 << bits).filter(|set| set.count_ones() > 1);
    let singles = (1..=position(n)).map(|member| Indices::from_elem(member, 1));
    singles.chain(
        larger.map(move |set| (1..=bits).filter(|member| set >> (member - 1) & 1 == 1).collect()),
    )
}

/// Dec-C with each order of 1..=n that begins with i, in lexicographic order.
fn orders(i: u32, n: usize) -> impl Iterator<Item = Action> {
    let first = [i].into_iter().chain((1..=position(n)).filter(|&it| it != i)).collect();
    let next = |order: &Indices| {
        let mut order = order.clone();
        let pivot = (1..order.len() - 1).rfind(|&at| order[at] < order[at + 1])?;
        let larger = order.iter().rposition(|&it| it > order[pivot])?;
        order.swap(pivot, larger);
        order[pivot + 1..].reverse();
        Some(order)
    };
    std::iter::successors(Some(first), next).map(|order| Action::DecC { order })
}

/// The actions of a rule with the parameters of `apply`, and every value for the missing ones, at a
/// problem whose sides have so many arguments.
pub fn descriptions(
    rule: Rule,
    arities: [usize; 2],
    apply: &Apply,
) -> Box<dyn Iterator<Item = Action>> {
    let given = apply.number.as_ref().map(|number| number.value);
    let numbers = move |most: usize| given.map_or(1..=most, |number| number..=number);
    let mut sets = apply.subsets.iter().map(|(members, _)| {
        let mut subset: Indices = members.iter().copied().map(position).collect();
        subset.sort_unstable();
        subset
    });
    let only = |action| Box::new(std::iter::once(action));
    match rule {
        Rule::Dec => only(Action::Dec),
        Rule::Abs => only(Action::Abs),
        Rule::Sol => only(Action::Sol),
        Rule::Mer => Box::new(std::iter::empty()),
        Rule::DecA(hand) => {
            Box::new(numbers(arities[hand.index()] - 1).map(move |k| Action::DecA { hand, k }))
        }
        Rule::DecC if let Some((Bijection::Positions(order), _)) = &apply.bijection => {
            only(Action::DecC { order: order.iter().copied().map(position).collect() })
        }
        Rule::DecC if arities[0] == 2 => Box::new(numbers(2).map(Action::dec_c)),
        Rule::DecC => {
            Box::new(numbers(arities[0]).flat_map(move |i| orders(position(i), arities[0])))
        }
        Rule::DecH if given.is_some() || apply.bijection.is_some() => Box::new(
            descriptions(Rule::DecC, [2; 2], apply).filter_map(|it| it.cut()).map(Action::DecH),
        ),
        Rule::DecH => only(Action::DecH(match sets.next() {
            Some(left) => Cut::Halves([left, sets.next().unwrap_or_default()]),
            None => Cut::InOrder,
        })),
        Rule::DecU => {
            let subsets = <[Indices; 2]>::try_from(sets.collect::<Vec<_>>()).into_iter();
            Box::new(subsets.map(move |subsets| Action::DecU { i: given.unwrap_or(1), subsets }))
        }
        Rule::DecAC(hand) => {
            let given = sets.next();
            let all = subsets(if given.is_some() { 0 } else { arities[hand.index()] }).chain(given);
            Box::new(all.flat_map(move |subset: Indices| {
                numbers(arities[hand.other().index()]).map(move |k| Action::DecAC {
                    hand,
                    subset: subset.clone(),
                    k,
                })
            }))
        }
    }
}

impl Work {
    pub(super) fn list_branches(
        &mut self,
        viewer: &Viewer,
        which: WhichBranches,
    ) -> Result<BranchList> {
        let branches = self.branches_at(which.at.as_ref())?;
        self.branches(viewer, branches, which.order, which.page)
    }

    /// The first page.
    pub(super) fn first_branches(
        &mut self,
        viewer: &Viewer,
        branches: Branches,
    ) -> Result<BranchList> {
        self.branches(viewer, branches, Order::ByNumber, Excerpt::First)
    }

    pub(super) fn branches(
        &mut self,
        viewer: &Viewer,
        branches: Branches,
        order: Order,
        page: Excerpt,
    ) -> Result<BranchList> {
        let total = branches.count();
        let (first, end) = match page {
            Excerpt::First => (BigUint::ZERO, PAGE.into()),
            Excerpt::All => (BigUint::ZERO, total.clone()),
            Excerpt::Range(from, to, span)
                if from == BigUint::ZERO || from > to || from > *total =>
            {
                let message =
                    format!("there are no such branches: they go from 1 to {}", digits(total));
                return Err(Error::new(message).at(span));
            }
            Excerpt::Range(from, to, _) => (from - 1u8, to.min(total.clone())),
        };
        let wanted = &end - &first;
        let Some(rows) = usize::try_from(&wanted).ok().filter(|&rows| rows <= limits::ROWS) else {
            let what = format!("{} are too many to list", count(wanted, "branch"));
            return Err(Error::limit(&what, limits::ROWS, "at a time")
                .help("give a range, such as `branches 11..20`"));
        };
        let passed = usize::try_from(&first).unwrap_or(usize::MAX);
        let list = match order {
            Order::ByNumber => {
                viewer.page(&mut self.terms, &mut self.derivation, &branches, &first, rows)?
            }
            Order::Best | Order::Least => self.ranked(viewer, &branches, order, passed, rows)?,
        };
        let has_more = match list.selection {
            Selection::Best { ranked, .. } => end < ranked.into(),
            Selection::Least { has_more, .. } => has_more,
            _ => end < *total,
        };
        let next =
            Excerpt::Range(&end + 1u8, &end + rows.clamp(PAGE, 5 * PAGE), Default::default());
        self.finish(list, branches, has_more.then_some(Remainder::Excerpt { order, next }))
    }

    /// The next page of those that fit an `apply` with parameters missing. `tried` descriptions have
    /// been gone through, and the branches with the ranks in `seen` have been listed.
    pub(super) fn fitting(
        &mut self,
        viewer: &Viewer,
        branches: Branches,
        apply: Apply,
        mut tried: usize,
        mut seen: BTreeSet<BigUint>,
    ) -> Result<BranchList> {
        let (at, state) = (branches.at, self.derivation.state());
        let arities = state.problem(at).sides.each_ref().map(|side| side.arity(&self.terms));
        let rules = Rule::named(&apply.rule.name).into_iter();
        let all = rules.flat_map(|rule| descriptions(rule, arities, &apply)).skip(tried);
        let (mut fitting, mut refusal, mut has_more) = (BTreeMap::new(), None, false);
        for (action, count) in all.zip(0..) {
            self.terms.ticks(64)?;
            let application = Application { at, action };
            let checked = state.check(&mut self.terms, &application);
            let rank = checked
                .is_ok()
                .then(|| branches.rank(&application.action))
                .flatten()
                .filter(|rank| !seen.contains(rank));
            has_more = count == 2 * TRIES || (rank.is_some() && fitting.len() == FITTING);
            if has_more {
                break;
            }
            tried += 1;
            seen.extend(rank.clone());
            fitting.extend(rank.map(|rank| (rank, application)));
            refusal = refusal.or(checked.err());
        }
        if let Some(refusal) = refusal.filter(|_| seen.is_empty()) {
            return Err(refusal);
        }
        let list = viewer.branches(
            &mut self.terms,
            &mut self.derivation,
            &branches,
            fitting.into_iter().collect(),
        )?;
        let list = BranchList { selection: Selection::Fitting { has_more }, ..list };
        self.finish(list, branches, has_more.then_some(Remainder::Fitting { apply, tried, seen }))
    }

    /// The page after the last that was shown.
    pub(super) fn more_branches(&mut self, viewer: &Viewer) -> Result<BranchList> {
        let here = self.unlisted.clone().filter(|it| it.node == self.derivation.current());
        let Bookmarked { branches, remainder, .. } = here.ok_or_else(|| {
            Error::new("no listing of branches at this node has more to show")
                .help("`branches` begins one")
        })?;
        match remainder {
            Remainder::Excerpt { order, next } => self.branches(viewer, branches, order, next),
            Remainder::Fitting { apply, tried, seen } => {
                self.fitting(viewer, branches, apply, tried, seen)
            }
        }
    }

    /// Marks the branches, and remembers what is left for `more`.
    fn finish(
        &mut self,
        mut list: BranchList,
        branches: Branches,
        remainder: Option<Remainder>,
    ) -> Result<BranchList> {
        // `pick` merges a problem with the oldest that fits, and knows no other merges.
        let is_oldest =
            |into| into < branches.at && self.state().partner(branches.at) == Some(into);
        list.pick_suffix.take_if(|_| {
            !branches.are_usual || branches.merges_into().is_some_and(|into| !is_oldest(into))
        });
        let is_asked_for =
            matches!(list.selection, Selection::Best { .. } | Selection::Least { .. });
        if self.is_exercise && !is_asked_for {
            list.shown.iter_mut().for_each(|branch| branch.is_starred = false);
        } else {
            for branch in &mut list.shown {
                branch.least = self.prospect(&branches, &(&branch.number - 1u8))?;
            }
        }
        let node = self.derivation.current();
        self.unlisted = remainder.map(|remainder| Bookmarked { node, branches, remainder });
        Ok(list)
    }
}
