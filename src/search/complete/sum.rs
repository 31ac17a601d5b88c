//! Dec-AC-L and Dec-AC-R. The order of their steps does not matter, only the pairs that they end in,
//! and those are of three sorts, chosen in turn:
//!
//! 1. solved problems that might merge with another ([`shares`](super::shares));
//! 2. arguments with equal heads, which are decomposed ([`block`](super::block));
//! 3. solved problems that merge with nothing ([`pool`](super::pool)).

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Search;
use super::antichain::Candidate;
use super::block::{Matching, Matchings};
use super::pool::{CLOSED, Layout, Sort, Sorts};
use super::shares::Share;
use super::sites::{Place, Region};
use crate::calculus::Form;
use crate::limits::deep;
use crate::term::{Args, Head, Indices, Scope, TermId, Terms};
use crate::watch::Timed;

/// Candidates are minimized whenever this many more have come.
const BATCH: usize = 2048;

/// Some arguments of each side, by their numbers in a [`Sum`].
pub type Items = [Indices; 2];

#[derive(Clone, Copy, Debug)]
struct Item {
    place: Place,
    /// Its loose variables, but for those that every variable of the answer takes anyway.
    sort: Sort,
    first_equal: u32,
}

/// An AC problem, with the arguments of one head together, and equal ones next to each other.
pub struct Sum {
    pub head: Head,
    pub scope: Scope,
    items: [Vec<Item>; 2],
    /// The arguments of each rigid head that both sides have.
    blocks: Vec<[Range<u32>; 2]>,
}

impl Sum {
    pub fn len(&self, side: usize) -> u32 {
        self.items[side].len() as u32
    }

    pub fn place(&self, side: usize, item: u32) -> Place {
        self.items[side][item as usize].place
    }

    fn sort(&self, side: usize, item: u32) -> Sort {
        self.items[side][item as usize].sort
    }

    pub fn first_equal(&self, side: usize, item: u32) -> u32 {
        self.items[side][item as usize].first_equal
    }

    pub fn are_equal(&self, side: usize, a: u32, b: u32) -> bool {
        self.first_equal(side, a) == self.first_equal(side, b)
    }

    pub fn sorts(&self, items: &Items) -> Sorts {
        let mut sorts: Sorts =
            [0, 1].map(|side| items[side].iter().map(|&item| self.sort(side, item)).collect());
        sorts.iter_mut().for_each(|sorts| sorts.sort_unstable());
        sorts
    }

    /// The problem of these arguments, each side in its written order.
    pub fn sides(&self, terms: &mut Terms, items: &Items) -> [TermId; 2] {
        [0, 1].map(|side| {
            let mut items = items[side].clone();
            items.sort_unstable_by_key(|&item| self.place(side, item).at);
            let args: Args = items.iter().map(|&item| self.place(side, item).term).collect();
            terms.group(self.head, &args)
        })
    }
}

/// What the pool is sure to hold, or may yet hold, on each side.
#[derive(Clone, Copy, Debug, Default)]
struct Outlook {
    closed: [usize; 2],
    all: [usize; 2],
    open_at_most: [usize; 2],
    /// It holds a closed argument of each side with the same head.
    wastes: bool,
}

impl Outlook {
    /// Whether every layout of the pool is strictly more general than another answer.
    ///
    /// The variables with open arguments need at most one closed companion for each of those. With
    /// more closed arguments than that on both sides, one of each side is spare, and as they are
    /// interchangeable these can be the wasted two. If the pool has two arguments a side, taking them
    /// out leaves no group empty, and decomposing them instantiates a variable.
    fn is_hopeless(&self) -> bool {
        self.wastes
            && (0..2)
                .all(|side| self.closed[side] > self.open_at_most[1 - side] && self.all[side] >= 2)
    }

    fn add(&mut self, sum: &Sum, items: &Items) -> [usize; 2] {
        [0, 1].map(|side| {
            let closed = items[side].iter().filter(|&&item| sum.sort(side, item) == CLOSED).count();
            self.closed[side] += closed;
            self.all[side] += items[side].len();
            closed
        })
    }
}

/// An answer in the making.
struct Choice<'c> {
    sum: &'c Sum,
    region: Region,
    shares: &'c [Share],
    known: Matchings,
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
            let mut counts = vec![0; sum.items[side].len()];
            sum.items[side].iter().for_each(|item| counts[item.first_equal as usize] += 1);
            counts
        });
        let region = Region::of(self.terms, places);
        let mut choice = Choice {
            sum: &sum,
            region,
            shares: &shares,
            known: Matchings::default(),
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
            .and_then(|()| self.minimize(region, choice.found.clone()));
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

    fn arrange(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Sum> {
        let terms = &*self.terms;
        let children = places.map(|place| place.children(terms));
        let loose = children
            .each_ref()
            .map(|side| side.iter().map(|place| terms.loose(&[place.term])).collect::<Vec<_>>());
        let mut everywhere = Indices::new();
        for side in &loose {
            everywhere.extend(
                side[0]
                    .iter()
                    .copied()
                    .filter(|index| side.iter().all(|other| other.contains(index))),
            );
        }
        let (mut heads, mut classes) = (FxHashMap::default(), FxHashMap::default());
        let mut numbered = [Vec::new(), Vec::new()];
        let items = [0, 1].map(|side| {
            let mut keyed = Vec::new();
            for (&place, loose) in children[side].iter().zip(&loose[side]) {
                let (head_count, class_count) = (heads.len(), classes.len());
                let head = *heads.entry(terms.head(place.term)).or_insert(head_count);
                let class = *classes.entry(terms.class(place.term)).or_insert(class_count);
                let sort = self.pools.sort(
                    loose.iter().copied().filter(|index| !everywhere.contains(index)).collect(),
                );
                keyed.push(((head, class), Item { place, sort, first_equal: 0 }));
            }
            keyed.sort_by_key(|(key, _)| *key);
            for index in 1..keyed.len() {
                keyed[index].1.first_equal = if keyed[index - 1].0 == keyed[index].0 {
                    keyed[index - 1].1.first_equal
                } else {
                    index as u32
                };
            }
            numbered[side] = keyed.iter().map(|((head, _), _)| *head).collect();
            keyed.into_iter().map(|(_, item)| item).collect::<Vec<_>>()
        });
        let with_head = |head: usize| {
            numbered.each_ref().map(|side| {
                side.partition_point(|&other| other < head) as u32
                    ..side.partition_point(|&other| other <= head) as u32
            })
        };
        let is_block = |[left, right]: &[Range<u32>; 2]| {
            !left.is_empty()
                && !right.is_empty()
                && terms.head(items[0][left.start as usize].place.term).is_rigid()
        };
        let blocks = (0..heads.len()).map(with_head).filter(is_block).collect();
        let head = terms.head(places[0].term);
        self.terms.ticks(items[0].len() + items[1].len())?;
        Ok(Sum { head, scope, items, blocks })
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
        self.terms.ticks(sum.items[0].len() + sum.items[1].len())?;
        let mut is_left_over = [0, 1].map(|side| {
            let unshared = |item| {
                item - sum.first_equal(side, item)
                    < choice.unshared[side][sum.first_equal(side, item) as usize]
            };
            (0..sum.len(side)).map(unshared).collect::<Vec<bool>>()
        });
        if is_left_over[0].contains(&true) != is_left_over[1].contains(&true) {
            return Ok(());
        }
        let open_at_most = [0, 1].map(|side| {
            sum.items[side]
                .iter()
                .zip(&is_left_over[side])
                .filter(|(item, left)| **left && item.sort != CLOSED)
                .count()
        });
        let mut take = |side: usize, range: Range<u32>| {
            range.filter(|&item| std::mem::take(&mut is_left_over[side][item as usize])).collect()
        };
        choice.options.clear();
        for block in &sum.blocks {
            let items = [0, 1].map(|side| take(side, block[side].clone()));
            choice.options.push(self.matchings(sum, &mut choice.known, &items)?);
        }
        choice.strays = [0, 1].map(|side| take(side, 0..sum.len(side)));
        let mut outlook = Outlook { open_at_most, ..Outlook::default() };
        outlook.add(sum, &choice.strays);
        self.choose_matching(choice, outlook)
    }

    /// Tries each matching of the next block.
    fn choose_matching(&mut self, choice: &mut Choice, outlook: Outlook) -> Timed<()> {
        self.terms.tick()?;
        let Some(options) = choice.options.get(choice.chosen.len()).cloned() else {
            return self.choose_layout(choice);
        };
        for (number, matching) in options.iter().enumerate() {
            let mut outlook = outlook;
            let closed = outlook.add(choice.sum, &matching.unmatched);
            outlook.wastes |= closed[0] > 0 && closed[1] > 0;
            if !outlook.is_hopeless() {
                choice.chosen.push(number);
                deep(|| self.choose_matching(choice, outlook))?;
                choice.chosen.pop();
            }
        }
        Ok(())
    }

    fn choose_layout(&mut self, choice: &mut Choice) -> Timed<()> {
        let sum = choice.sum;
        let matchings =
            || choice.options.iter().zip(&choice.chosen).map(|(options, &number)| &options[number]);
        let mut pool = choice.strays.clone();
        let mut outlook = Outlook::default();
        outlook.add(sum, &pool);
        for matching in matchings() {
            (0..2).for_each(|side| pool[side].extend_from_slice(&matching.unmatched[side]));
            outlook.wastes |=
                outlook.add(sum, &matching.unmatched).iter().all(|&closed| closed > 0);
        }
        outlook.open_at_most = [0, 1].map(|side| outlook.all[side] - outlook.closed[side]);
        self.terms.ticks(choice.chosen.len() + pool[0].len())?;
        if pool[0].is_empty() != pool[1].is_empty() || outlook.is_hopeless() {
            return Ok(());
        }
        (0..2).for_each(|side| pool[side].sort_unstable_by_key(|&item| sum.place(side, item).at));
        let mut open = sum.sorts(&pool);
        open.iter_mut().for_each(|sorts| sorts.retain(|sort| *sort != CLOSED));

        'layouts: for layout in self.pools.layouts(self.terms, open, outlook.closed)?.iter() {
            let mut variables = Vec::new();
            for items in carry_out(sum, &pool, layout) {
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
            choice.found = self.minimize(choice.region, choice.found.clone())?;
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
