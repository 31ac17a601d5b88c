//! What a listing has settled so far, and the way back from it.

use std::ops::Range;

use super::arguments::{Arguments, Renaming};
use super::budget::{Budget, Tried};
use super::division::{Division, EqualOperands};
use super::template::{TemplateId, VariableId};
use crate::term::{Head, TermId, Terms};

/// What one occurrence of a variable stands for: one class, or a group of them under an associative head.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub arguments: Arguments,
    pub head: Head,
    pub is_group: bool,
    /// Where they are in [`Frame::members`].
    members: [u32; 2],
}

/// The arguments of a sum that no part of the pattern has taken yet.
#[derive(Clone, Debug)]
pub(super) struct Pool {
    pub sum: TemplateId,
    pub head: Head,
    /// Where they are in [`Frame::items`], in the order of their classes.
    pub items: Range<usize>,
    pub demand: Demand,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Demand {
    /// The occurrences of variables, and the rigid arguments, that are still to take from the pool.
    pub variables: u32,
    pub rigid: u32,
    /// How many more arguments it has than those.
    pub spare: u32,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Item(usize),
    Demand(usize, Demand),
}

/// Once complete, it stands for the matchers that differ only in how variables that occur once divide
/// their pools.
#[derive(Debug, Default)]
pub struct Frame {
    /// The variables that have values, in the order in which they got them.
    pub bound: Vec<(VariableId, Value)>,
    /// So many of those are as they were in the frame that was listed before.
    pub unchanged: usize,
    pub divisions: Vec<Division>,
    members: Vec<TermId>,
    pub(super) items: Vec<EqualOperands>,
    pub(super) pools: Vec<Pool>,
    /// The place of each variable in `bound`, and of each sum in `pools`. One is stale if something else is there.
    places: [Vec<u32>; 2],
    changes: Vec<Change>,
}

/// The lengths of the lists of a frame.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    bound: usize,
    members: usize,
    items: usize,
    pools: usize,
    changes: usize,
}

impl Frame {
    pub(super) fn begin(&mut self, variables: usize, nodes: usize) {
        self.changes.clear();
        self.back_to(Checkpoint::default());
        for (places, count) in self.places.iter_mut().zip([variables, nodes]) {
            places.resize(places.len().max(count), 0);
        }
    }

    #[inline]
    pub(super) fn mark(&self) -> Checkpoint {
        Checkpoint {
            bound: self.bound.len(),
            members: self.members.len(),
            items: self.items.len(),
            pools: self.pools.len(),
            changes: self.changes.len(),
        }
    }

    #[inline]
    pub(super) fn back_to(&mut self, mark: Checkpoint) {
        for &change in self.changes[mark.changes..].iter().rev() {
            match change {
                Change::Item(item) => self.items[item].count += 1,
                Change::Demand(pool, before) => self.pools[pool].demand = before,
            }
        }
        self.changes.truncate(mark.changes);
        self.bound.truncate(mark.bound);
        self.members.truncate(mark.members);
        self.items.truncate(mark.items);
        self.pools.truncate(mark.pools);
        self.unchanged = self.unchanged.min(mark.bound);
    }

    #[inline]
    pub(super) fn value(&self, variable: VariableId) -> Option<Value> {
        let (there, value) = self.bound.get(self.places[0][variable as usize] as usize)?;
        (*there == variable).then_some(*value)
    }

    #[inline]
    pub(super) fn set(&mut self, variable: VariableId, value: Value) {
        self.places[0][variable as usize] = self.bound.len() as u32;
        self.bound.push((variable, value));
    }

    #[inline]
    pub(super) fn pool_of(&self, sum: TemplateId) -> Option<usize> {
        let place = self.places[1][sum as usize] as usize;
        self.pools.get(place).is_some_and(|pool| pool.sum == sum).then_some(place)
    }

    /// A pool of the arguments of a class, which are sorted.
    pub(super) fn open(
        &mut self,
        sum: TemplateId,
        head: Head,
        args: &[TermId],
        demand: Demand,
    ) -> usize {
        let (pool, first) = (self.pools.len(), self.items.len());
        let item = |equal: &[TermId]| EqualOperands { class: equal[0], count: equal.len() as u32 };
        self.items.extend(args.chunk_by(|a, b| a == b).map(item));
        self.places[1][sum as usize] = pool as u32;
        self.pools.push(Pool { sum, head, items: first..self.items.len(), demand });
        pool
    }

    #[inline]
    pub(super) fn take(&mut self, item: usize) {
        self.items[item].count -= 1;
        self.changes.push(Change::Item(item));
    }

    #[inline]
    pub(super) fn demand_mut(&mut self, pool: usize) -> &mut Demand {
        self.changes.push(Change::Demand(pool, self.pools[pool].demand));
        &mut self.pools[pool].demand
    }

    /// The item of the pool that has this class, if any is left.
    #[inline]
    pub(super) fn find(&self, pool: usize, class: TermId) -> Option<usize> {
        let range = self.pools[pool].items.clone();
        let items = &self.items[range.clone()];
        let place = match items.len() {
            ..16 => items.iter().position(|it| it.class == class),
            _ => items.binary_search_by_key(&class, |it| it.class).ok(),
        };
        let item = range.start + place?;
        (self.items[item].count > 0).then_some(item)
    }

    /// The same for the class after a renaming.
    #[inline]
    pub(super) fn find_renamed(
        &self,
        pool: usize,
        class: TermId,
        renaming: &Renaming,
    ) -> Tried<Option<usize>> {
        if renaming.keeps(class) {
            return Ok(self.find(pool, class));
        }
        renaming.budget.spend(self.pools[pool].items.len() / 4)?;
        for item in self.pools[pool].items.clone().filter(|&item| self.items[item].count > 0) {
            if renaming.takes(class, self.items[item].class)? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    /// The value that is this class. One with an associative head is a group.
    #[inline]
    pub fn whole(&mut self, terms: &Terms, arguments: Arguments, class: TermId) -> Value {
        let (head, first) = (terms.head(class), self.members.len() as u32);
        let is_group = terms.is_group(class);
        match is_group {
            true => self.members.extend_from_slice(terms.args(class)),
            false => self.members.push(class),
        }
        Value { arguments, head, is_group, members: [first, self.members.len() as u32] }
    }

    /// The value that is these arguments of `head`, which come in the order of a class.
    #[inline]
    pub(super) fn group(
        &mut self,
        terms: &Terms,
        arguments: Arguments,
        head: Head,
        members: &[TermId],
    ) -> Value {
        if let &[only] = members {
            return self.whole(terms, arguments, only);
        }
        let first = self.members.len() as u32;
        self.members.extend_from_slice(members);
        Value { arguments, head, is_group: true, members: [first, self.members.len() as u32] }
    }

    #[inline]
    pub fn members(&self, value: &Value) -> &[TermId] {
        &self.members[value.members[0] as usize..value.members[1] as usize]
    }

    /// Whether the value is this class at an occurrence with these arguments.
    #[inline]
    pub fn is(
        &self,
        terms: &Terms,
        budget: &Budget,
        value: &Value,
        to: &Arguments,
        class: TermId,
    ) -> Tried<bool> {
        let (renaming, members) =
            (Renaming { terms, budget, from: &value.arguments, to }, self.members(value));
        match value.is_group {
            true => Ok(terms.head(class) == value.head
                && renaming.takes_all(value.head, members, terms.args(class))?),
            false => renaming.takes(members[0], class),
        }
    }

    /// Whether two values with as many arguments are one function.
    #[inline]
    pub fn are_equal(&self, terms: &Terms, budget: &Budget, a: &Value, b: &Value) -> Tried<bool> {
        let renaming = Renaming { terms, budget, from: &a.arguments, to: &b.arguments };
        match [a.is_group, b.is_group] {
            [false, false] => renaming.takes(self.members(a)[0], self.members(b)[0]),
            [true, true] if a.head == b.head => {
                renaming.takes_all(a.head, self.members(a), self.members(b))
            }
            _ => Ok(false),
        }
    }
}
