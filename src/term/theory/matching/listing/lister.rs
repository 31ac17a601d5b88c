//! The choices of a listing: the order under a commutative symbol, the lengths under an associative one,
//! the places of the rigid arguments of a sum, and last the variables that occur in sums only.

use std::ops::Range;

use smallvec::SmallVec;

use super::arguments::{Arguments, Renaming};
use super::budget::{Budget, GaveUp, Tried};
use super::division::Division;
use super::frame::{Frame, Value};
use super::propagation::{Group, Listing, Pending};
use super::template::{Element, Slot, Template, TemplateId, VariableId};
use crate::limits::deep;
use crate::term::{Axioms, Head, TermId, Terms};

/// Lists matchers. Each call clears and reuses its buffers, to save allocating.
#[derive(Debug, Default)]
pub struct Lister {
    frame: Frame,
    /// A stack that can be taken back: each task has the place of the one below it.
    tasks: Vec<(Pending, Option<usize>)>,
}

impl Lister {
    /// Shows `visit` the frames for a tuple of terms, and says whether that has answered true to stop.
    /// `given` has the values that are known, each with the arguments of its occurrence. A wildcard
    /// in the terms equals no other.
    pub fn list(
        &mut self,
        (terms, budget): (&Terms, &Budget),
        template: &Template,
        given: &[(VariableId, Arguments, TermId)],
        subjects: &[TermId],
        visit: &mut dyn FnMut(&mut Frame) -> Tried<bool>,
    ) -> Tried<bool> {
        let Self { frame, tasks } = self;
        frame.begin(template.variables.len(), template.nodes.len());
        tasks.clear();
        for &(variable, arguments, term) in given {
            let value = frame.whole(terms, arguments, terms.class(term));
            frame.set(variable, value);
        }
        let mut listing = Listing { terms, budget, template, frame, tasks, top: None, visit };
        for (node, &subject) in (0..).zip(subjects) {
            if !listing.descend(node, terms.class(subject))? {
                return Ok(false);
            }
        }
        listing.go()
    }
}

/// Each function lists the frames for its task and all others, and answers whether to stop.
impl Listing<'_> {
    /// Tries one alternative, and takes it back.
    #[inline]
    fn attempt(&mut self, alternative: impl FnOnce(&mut Self) -> Tried<bool>) -> Tried<bool> {
        let (mark, tasks, top) = (self.frame.mark(), self.tasks.len(), self.top);
        let stop = deep(|| alternative(self));
        self.frame.back_to(mark);
        self.tasks.truncate(tasks);
        self.top = top;
        stop
    }

    fn go(&mut self) -> Tried<bool> {
        let Some(top) = self.top else { return self.distribute(0, 0) };
        let task;
        (task, self.top) = self.tasks[top];
        match task {
            Pending::Swap { node, term } => self.swap(node, term),
            Pending::Run { node, end, term, from } => self.run(node..end, term, from),
            Pending::Place { node, end, pool, from } => self.place(node..end, pool, from),
        }
    }

    fn swap(&mut self, first: TemplateId, term: TermId) -> Tried<bool> {
        let [a, b] = [0, 1].map(|at| self.terms.args(term)[at]);
        let mut in_order = |args: [TermId; 2]| {
            Ok(self.may_match(first, args[0])
                && self.may_match(first + 1, args[1])
                && self.attempt(|this| Ok(this.in_order(first, &args)? && this.go()?))?)
        };
        Ok(in_order([a, b])? || (a != b && in_order([b, a])?))
    }

    /// Matches the nodes with the arguments of a sequence from `from` on.
    fn run(&mut self, nodes: Range<TemplateId>, term: TermId, mut from: usize) -> Tried<bool> {
        let (args, end) = (self.terms.args(term), nodes.end);
        for node in nodes {
            if args.len() - from < (end - node) as usize {
                return Ok(false);
            }
            let length = match &self.template.node(node).content {
                Element::Rigid { axioms, .. } if *axioms != Axioms::FREE => {
                    self.push(Pending::Run { node: node + 1, end, term, from: from + 1 });
                    return Ok(self.descend(node, args[from])? && deep(|| self.go())?);
                }
                Element::Variable(slot) => match self.frame.value(slot.variable) {
                    None => return self.try_lengths(slot, node + 1..end, term, from),
                    Some(value) if value.head == self.terms.head(term) => {
                        self.recurs(&value, slot, &args[from..])?
                    }
                    Some(_) => self.descend(node, args[from])?.then_some(1),
                },
                _ => self.descend(node, args[from])?.then_some(1),
            };
            let Some(length) = length else { return Ok(false) };
            from += length;
        }
        Ok(from == args.len() && deep(|| self.go())?)
    }

    /// The length of a variable's group, if the arguments begin with it.
    #[inline]
    fn recurs(&self, group: &Value, slot: &Slot, args: &[TermId]) -> Tried<Option<usize>> {
        let (terms, budget, members) = (self.terms, self.budget, self.frame.members(group));
        budget.spend(members.len() / 4)?;
        let Some(there) = args.get(..members.len()) else { return Ok(None) };
        let renaming = Renaming { terms, budget, from: &group.arguments, to: &slot.arguments };
        Ok(renaming.takes_all(group.head, members, there)?.then_some(members.len()))
    }

    /// Gives a variable each group that begins at `from` and leaves an argument for each `later` node.
    fn try_lengths(
        &mut self,
        slot: &Slot,
        later: Range<TemplateId>,
        term: TermId,
        from: usize,
    ) -> Tried<bool> {
        let (terms, head, args) = (self.terms, self.terms.head(term), self.terms.args(term));
        let latest = args.len() - later.len();
        for to in if later.is_empty() { latest } else { from + 1 }..=latest {
            self.budget.spend(1)?;
            let with_group = |this: &mut Self| {
                let value = this.frame.group(terms, slot.arguments, head, &args[from..to]);
                Ok(this.bind(slot.variable, value)? && this.run(later.clone(), term, to)?)
            };
            let is_possible = later.is_empty() || self.may_match(later.start, args[to]);
            if is_possible && self.attempt(with_group)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Copies of one argument take items in ascending order.
    fn place(&mut self, nodes: Range<TemplateId>, pool: usize, from: usize) -> Tried<bool> {
        let (Range { start: node, end }, items) = (nodes, self.frame.pools[pool].items.clone());
        self.budget.spend(items.len() / 4)?;
        for item in from.max(items.start)..items.end {
            let there = self.frame.items[item];
            if there.count > 0
                && self.may_match(node, there.class)
                && self.attempt(|this| {
                    this.frame.take(item);
                    this.frame.demand_mut(pool).rigid -= 1;
                    if node + 1 < end {
                        let from = if this.template.node(node + 1).follows_copy { item } else { 0 };
                        this.push(Pending::Place { node: node + 1, end, pool, from });
                    }
                    Ok(this.descend(node, there.class)? && this.settle(pool)? && this.go()?)
                })?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives values to the repeated variables from the `next` on. Those of an orbit begin with ascending
    /// items, and the next with the item `from` or a later one.
    fn distribute(&mut self, next: usize, from: usize) -> Tried<bool> {
        let (template, frame) = (self.template, &*self.frame);
        let is_open = |&at: &usize| frame.value(template.repeated[at]).is_none();
        let Some(place) = (next..template.repeated.len()).find(is_open) else {
            return self.finish();
        };
        let pool = |(sum, arguments)| (frame.pool_of(sum).expect("all sums are open"), arguments);
        let pools: SmallVec<[(usize, &Arguments); 4]> =
            template.in_sums(template.repeated[place]).map(pool).collect();
        let ((pool, arguments), head) = (pools[0], frame.pools[pools[0].0].head);
        let alike = pools.iter().filter(|it| frame.pools[it.0].head == head);
        let most = 1 + alike.clone().map(|it| frame.pools[it.0].demand.spare).min().unwrap_or(0);

        // A group has only what it finds in its other sums of this symbol too.
        let (mut offered, items) =
            (SmallVec::<[usize; 16]>::new(), frame.pools[pool].items.clone());
        self.budget.spend(items.len() * pools.len() / 4)?;
        'items: for item in
            items.filter(|&it| frame.items[it].count > 0 && (it >= from || place > next))
        {
            let class = frame.items[item].class;
            if self.terms.mask(class).ok_or(GaveUp)? & !arguments.mask() != 0 {
                continue;
            }
            for &(other, to) in alike.clone().skip(1).filter(|_| most > 1) {
                let renaming =
                    Renaming { terms: self.terms, budget: self.budget, from: arguments, to };
                match frame.find_renamed(other, class, &renaming)? {
                    Some(there) if there != item || frame.items[item].count > 1 => {}
                    _ => continue 'items,
                }
            }
            offered.push(item);
        }
        let choice = Choice { place, head, arguments: *arguments, most: most as usize };
        self.choose(&choice, &offered, &mut Group::new(), None)
    }

    /// Gives the variable each group that adds some of the offered items.
    fn choose(
        &mut self,
        choice: &Choice,
        offered: &[usize],
        group: &mut Group,
        first: Option<usize>,
    ) -> Tried<bool> {
        let (template, place) = (self.template, choice.place);
        let orbit = |at: usize| template.repeated.get(at).map(|&it| template.facts(it).orbit);
        for (at, &item) in offered.iter().enumerate() {
            let there = self.frame.items[item];
            if group.iter().rev().take_while(|&&it| it == there.class).count()
                == there.count as usize
            {
                continue;
            }
            let first = first.unwrap_or(item);
            let from = if orbit(place + 1) == orbit(place) { first } else { 0 };
            group.push(there.class);
            let stop = self.attempt(|this| {
                let value = this.frame.group(this.terms, choice.arguments, choice.head, group);
                Ok(this.bind(template.repeated[place], value)?
                    && this.distribute(place + 1, from)?)
            })?;
            if stop
                || (group.len() < choice.most
                    && deep(|| self.choose(choice, &offered[at..], group, Some(first)))?)
            {
                return Ok(true);
            }
            group.pop();
        }
        Ok(false)
    }

    fn finish(&mut self) -> Tried<bool> {
        self.budget.spend(1 + self.frame.pools.len() / 8)?;
        self.frame.divisions.clear();
        for pool in 0..self.frame.pools.len() {
            if self.frame.pools[pool].demand.variables > 0 {
                let mut division = Division::new(self.frame.pools[pool].head);
                for (variable, arguments) in self.takers(pool) {
                    division.add_taker(self.template.facts(variable).orbit, arguments);
                }
                let items = &self.frame.items[self.frame.pools[pool].items.clone()];
                if !division.offer(self.terms, self.budget, items)? {
                    return Ok(false);
                }
                self.frame.divisions.push(division);
            }
        }
        let stop = (self.visit)(self.frame);
        self.frame.unchanged = self.frame.bound.len();
        stop
    }
}

/// A repeated variable that is choosing its value in its first pool.
struct Choice {
    /// Its place among the repeated variables.
    place: usize,
    head: Head,
    arguments: Arguments,
    /// How many items it can take.
    most: usize,
}
