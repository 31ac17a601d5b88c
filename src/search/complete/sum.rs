//! Dec-AC-L and Dec-AC-R. The order of their steps does not matter, only the pairs that they end in,
//! and those are of three sorts, chosen in turn:
//!
//! 1. solved problems that might merge with another ([`shares`](super::shares));
//! 2. arguments with equal heads, which are decomposed ([`block`](super::block));
//! 3. solved problems that merge with nothing ([`pool`](super::pool)).

use std::ops::Range;
use std::rc::Rc;

use super::Search;
use super::antichain::Candidate;
use super::arrangement::{Items, Sum};
use super::block::{Known, Pairs};
use super::matching::Matching;
use super::pool::{CLOSED, Layout, Sort, Sorts};
use super::shares::Share;
use super::sites::Place;
use super::waste::{Outlook, can_exchange};
use crate::calculus::Form;
use crate::limits::deep;
use crate::term::{Args, Indices, Scope};
use crate::watch::Timed;

/// Candidates are minimized whenever this many more have come.
const BATCH: usize = 2048;

/// An answer in the making.
struct Choice<'c> {
    sum: &'c Sum,
    shares: &'c [Share],
    pairs: Pairs,
    known: Known,
    /// For the first of equal arguments, how many of them are not in a share.
    unshared: [Vec<u32>; 2],
    taken: Vec<&'c Share>,
    /// The matchings of each block, and the one that is chosen so far.
    options: Vec<Rc<[Matching]>>,
    chosen: Vec<usize>,
    /// The unshared arguments that are in no block.
    strays: Items,
    found: Vec<Candidate>,
    minimal: usize,
}

impl Search<'_> {
    pub(super) fn sum(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
        let sum = self.arrange(scope, places)?;
        let shares = self.shares(&sum, places)?;
        let unshared = [0, 1].map(|side| {
            let mut counts = vec![0; sum.len(side) as usize];
            (0..sum.len(side)).for_each(|item| counts[sum.first_equal(side, item) as usize] += 1);
            counts
        });
        let mut choice = Choice {
            sum: &sum,
            shares: &shares,
            pairs: self.pairs(&sum, &shares)?,
            known: Known::default(),
            unshared,
            taken: Vec::new(),
            options: Vec::new(),
            chosen: Vec::new(),
            strays: Items::default(),
            found: Vec::new(),
            minimal: 0,
        };
        let outcome = self
            .choose_shares(&mut choice, 0)
            .and_then(|()| self.minimize(sum.region, choice.found.clone()));
        if outcome.is_err() && !choice.found.is_empty() {
            let best = &choice.found
                [..if choice.minimal > 0 { choice.minimal } else { choice.found.len() }];
            self.unfinished = Some((
                places.map(|place| place.term),
                best.iter().map(|candidate| candidate.term).collect(),
            ));
        }
        outcome
    }

    /// Tries each multiset of the shares from `from` on, added to those that are taken.
    fn choose_shares(&mut self, choice: &mut Choice, from: usize) -> Timed<()> {
        self.terms.ticks(1 + choice.shares.len() - from)?;
        let lonely = match choice.taken[..] {
            [.., before, last] if before.kind == last.kind => None,
            [.., last] => last.needs_a_twin.then_some(last.kind),
            [] => None,
        };
        if lonely.is_none() {
            self.choose_matchings(choice)?;
        }
        for (place, share) in choice.shares.iter().enumerate().skip(from) {
            if lonely.is_some_and(|kind| kind != share.kind) {
                break;
            }
            let uses = || {
                (0..2).flat_map(|side| {
                    share.items[side].iter().map(move |&item| (side, item as usize))
                })
            };
            let available = uses()
                .take_while(|&(side, item)| {
                    choice.unshared[side][item]
                        .checked_sub(1)
                        .map(|fewer| choice.unshared[side][item] = fewer)
                        .is_some()
                })
                .count();
            if available == uses().count() {
                choice.taken.push(share);
                deep(|| self.choose_shares(choice, place))?;
                choice.taken.pop();
            }
            uses().take(available).for_each(|(side, item)| choice.unshared[side][item] += 1);
        }
        Ok(())
    }

    fn choose_matchings(&mut self, choice: &mut Choice) -> Timed<()> {
        let sum = choice.sum;
        self.terms.ticks((sum.len(0) + sum.len(1)) as usize)?;
        let mut is_left_over = [0, 1].map(|side| {
            let unshared = |item| {
                item - sum.first_equal(side, item)
                    < choice.unshared[side][sum.first_equal(side, item) as usize]
            };
            (0..sum.len(side)).map(unshared).collect::<Vec<bool>>()
        });
        let [n, m] = is_left_over.each_ref().map(|side| side.iter().filter(|&&is| is).count());
        if (n == 0) != (m == 0) {
            return Ok(());
        }
        let open_at_most = [0, 1].map(|side| {
            (0..sum.len(side))
                .filter(|&item| is_left_over[side][item as usize] && sum.sort(side, item) != CLOSED)
                .count()
        });
        let mut take = |side: usize, range: Range<u32>| {
            range.filter(|&item| std::mem::take(&mut is_left_over[side][item as usize])).collect()
        };
        choice.options.clear();
        for block in &sum.blocks {
            let items = [0, 1].map(|side| take(side, block[side].clone()));
            choice.options.push(self.matchings(sum, &choice.pairs, &mut choice.known, &items)?);
        }
        choice.strays = [0, 1].map(|side| take(side, 0..sum.len(side)));
        let mut outlook =
            Outlook::default().with(sum, &[&Matching::of_none(choice.strays.clone())]);
        (outlook.open_at_most, outlook.is_even) = (open_at_most, n == m);
        self.join_blocks(sum, &mut choice.options, &choice.taken, outlook)?;
        self.choose_matching(choice, outlook)
    }

    /// Tries each matching of the next block.
    fn choose_matching(&mut self, choice: &mut Choice, outlook: Outlook) -> Timed<()> {
        self.terms.tick()?;
        let Some(options) = choice.options.get(choice.chosen.len()).cloned() else {
            return self.choose_layout(choice, outlook);
        };
        for (number, matching) in options.iter().enumerate() {
            let outlook = outlook.with(choice.sum, &[matching]);
            if !outlook.is_hopeless() {
                choice.chosen.push(number);
                deep(|| self.choose_matching(choice, outlook))?;
                choice.chosen.pop();
            }
        }
        Ok(())
    }

    fn choose_layout(&mut self, choice: &mut Choice, mut outlook: Outlook) -> Timed<()> {
        let sum = choice.sum;
        let matchings =
            || choice.options.iter().zip(&choice.chosen).map(|(options, &number)| &options[number]);
        let mut pool = choice.strays.clone();
        for matching in matchings() {
            (0..2).for_each(|side| pool[side].extend_from_slice(&matching.unmatched[side]));
        }
        outlook.open_at_most = [0, 1].map(|side| outlook.all[side] - outlook.closed[side]);
        self.terms.ticks(choice.chosen.len() + pool[0].len())?;
        if pool[0].is_empty() != pool[1].is_empty() || outlook.is_hopeless() {
            return Ok(());
        }
        (0..2).for_each(|side| pool[side].sort_unstable_by_key(|&item| sum.place(side, item).at));
        let mut open = sum.sorts(&pool);
        open.iter_mut().for_each(|sorts| sorts.retain(|sort| *sort != CLOSED));
        let has_leftovers =
            matchings().any(|matching| !matching.unmatched.iter().any(Indices::is_empty));

        'layouts: for layout in self.pools.layouts(self.terms, open, outlook.closed)?.iter() {
            let groups = carry_out(sum, &pool, layout);
            if has_leftovers {
                self.terms.ticks(pool[0].len() * pool[1].len() / 8)?;
                if can_exchange(self.terms, &self.pools, sum, &groups) {
                    continue;
                }
            }
            let mut variables = Vec::new();
            for items in groups {
                let sides = sum.sides(self.terms, &items);
                // The rules decompose these, and that strictly better answer is found as a matching.
                if Form::of(self.terms, sides) != Form::Clash {
                    continue 'layouts;
                }
                variables.push((sum.place(0, items[0][0]).at, self.variable(sum.scope, sides)?.2));
            }
            let shared = choice
                .taken
                .iter()
                .map(|share| (sum.place(0, share.items[0][0]).at, &share.variable));
            let solved =
                || shared.clone().chain(variables.iter().map(|(at, variable)| (*at, variable)));
            let decomposed = matchings().flat_map(|matching| matching.answers.iter().copied());
            let mut answers: Vec<_> =
                solved().map(|(at, variable)| (at, variable.term)).chain(decomposed).collect();
            answers.sort_by_key(|&(at, _)| at);
            let args: Args = answers.into_iter().map(|(_, term)| term).collect();
            let parts: Vec<&Candidate> = solved()
                .map(|(_, variable)| variable)
                .chain(matchings().filter_map(|matching| matching.sum.as_ref()))
                .collect();
            let mut candidate =
                Candidate::of(self.terms.app(sum.head, &args), parts.iter().copied());
            candidate.count(self.terms, sum.head, parts.len());
            self.terms.ticks(4 * args.len())?;
            choice.found.push(candidate);
        }
        if choice.found.len() > 2 * choice.minimal + BATCH {
            choice.found = self.minimize(sum.region, choice.found.clone())?;
            choice.minimal = choice.found.len();
        }
        Ok(())
    }
}

/// Pairs of the pool's arguments that are at least as specific as the layout.
fn carry_out(sum: &Sum, pool: &Items, layout: &Layout) -> Vec<Items> {
    let mut rest = pool.clone();
    let mut take = |side: usize, sort: Sort| {
        let place = rest[side].iter().position(|&item| sum.sort(side, item) == sort)?;
        Some(rest[side].remove(place))
    };
    let with_items = |sorts: &Sorts| {
        [0, 1].map(|side| sorts[side].iter().filter_map(|&sort| take(side, sort)).collect())
    };
    let mut groups: Vec<Items> = layout.open.iter().map(with_items).collect();
    match groups.last_mut() {
        Some(last) if rest.iter().any(Indices::is_empty) => {
            (0..2).for_each(|side| last[side].append(&mut rest[side]))
        }
        _ => groups.push(rest),
    }
    // A group with several arguments on both sides is taken apart further.
    let mut pairs = Vec::new();
    for group in groups {
        let count = group[0].len().min(group[1].len());
        let share = |side: usize, place: usize| {
            &group[side][place..if place + 1 < count { place + 1 } else { group[side].len() }]
        };
        pairs.extend(
            (0..count).map(|place| [0, 1].map(|side| Indices::from_slice(share(side, place)))),
        );
    }
    pairs
}
