//! Listing the ways in which a pattern matches a term.
//!
//! X + X + Y + Z matches a + a + b + c + d in six ways, but they all give X the value a. They are listed
//! as one [`Frame`]: X ↦ a, with the *pool* b + c + d for Y and Z to divide. Variables that are
//! arguments of a sum get their values last, when all else has narrowed their choice.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::limits::deep;
use crate::syntax::command::Axioms;
use crate::term::{Args, Head, TermId, Terms};
use crate::watch::Timed;

/// An occurrence of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub variable: usize,
    pub term: TermId,
    /// Its arguments, as bits.
    takes: u32,
}

impl Slot {
    pub fn can_take(&self, terms: &Terms, value: TermId) -> bool {
        terms.mask(value).is_some_and(|loose| loose & !self.takes == 0)
    }

    /// The value without the λs for the arguments, as a class.
    pub fn body(&self, terms: &mut Terms, value: TermId) -> TermId {
        if terms.reach(value) == 0 {
            return value;
        }
        let body = terms.abstracted(value, &terms.arguments_of(self.term));
        terms.class(body)
    }
}

#[derive(Clone, Debug)]
enum Node {
    Ground(TermId),
    Variable(Slot),
    Rigid { head: Head, children: Range<usize>, is_equational: bool },
}

/// A tuple of patterns. Its variables are numbered in the order of their first occurrence.
pub struct Template {
    nodes: Vec<Node>,
    /// For each variable, how often it occurs.
    occurrences: Vec<usize>,
}

impl Template {
    /// `None` if a variable takes a bound variable from too far out. With `has_wildcards`, each
    /// occurrence of a [`Head::Free`] is a variable of its own.
    pub fn new(terms: &Terms, parts: &[TermId], has_wildcards: bool) -> Option<Self> {
        let size = parts.iter().map(|&part| terms.size(part) as usize).sum();
        let (mut nodes, mut occurrences) = (Vec::with_capacity(size), Vec::with_capacity(16));
        let mut numbers = FxHashMap::with_capacity_and_hasher(14, Default::default());
        nodes.extend(parts.iter().map(|&part| Node::Ground(part)));
        let mut unvisited: SmallVec<[usize; 32]> = (0..parts.len()).rev().collect();
        while let Some(at) = unvisited.pop() {
            let Node::Ground(term) = nodes[at] else { continue };
            nodes[at] = match terms.head(term) {
                _ if !terms.has_variable(term) => Node::Ground(terms.class(term)),
                head @ (Head::Var(_) | Head::Free(_)) => {
                    let variable = match head {
                        Head::Free(_) if has_wildcards => occurrences.len(),
                        _ => *numbers.entry(head).or_insert(occurrences.len()),
                    };
                    occurrences.resize(occurrences.len().max(variable + 1), 0);
                    occurrences[variable] += 1;
                    Node::Variable(Slot { variable, term, takes: terms.mask(term)? })
                }
                head => {
                    let children = nodes.len()..nodes.len() + terms.args(term).len();
                    nodes.extend(terms.args(term).iter().map(|&arg| Node::Ground(arg)));
                    unvisited.extend(children.clone().rev());
                    Node::Rigid { head, children, is_equational: terms.is_equational(term) }
                }
            };
        }
        Some(Self { nodes, occurrences })
    }

    pub fn variables(&self) -> usize {
        self.occurrences.len()
    }

    /// Shows `visit` the frames for a tuple of terms, until it answers true.
    pub fn each_frame(
        &self,
        terms: &mut Terms,
        subjects: impl ExactSizeIterator<Item = TermId>,
        visit: &mut dyn FnMut(&mut Terms, &Frame) -> Timed<bool>,
    ) -> Timed<bool> {
        let subjects: Args = subjects.map(|subject| terms.class(subject)).collect();
        let frame = Frame { values: vec![None; self.variables()], ..Frame::default() };
        let mut lister =
            Lister { terms, template: self, agenda: Vec::with_capacity(32), frame, visit };
        lister.push_all(0, &subjects);
        lister.go()
    }
}

/// The arguments of a sum that no part of the pattern has taken yet.
#[derive(Clone, Debug)]
pub struct Pool {
    pub head: Head,
    /// Where its distinct arguments are in [`Frame::items`].
    pub items: Range<usize>,
    pub size: usize,
    /// How many variables are still to take some.
    pub takers: usize,
}

/// The matchers that differ only in how variables that occur once divide their pools.
#[derive(Debug, Default)]
pub struct Frame {
    /// For each other variable, an occurrence and the class that it stands for there.
    pub values: Vec<Option<(Slot, TermId)>>,
    pub pools: SmallVec<[Pool; 8]>,
    /// Classes, with how many of each are left.
    pub items: SmallVec<[(TermId, usize); 32]>,
    /// The variables that are still to take from a pool, with its number.
    pub takers: SmallVec<[(Slot, usize); 16]>,
}

#[derive(Clone, Copy)]
enum Task {
    Match(usize, TermId),
    /// Nodes up to an end, against the arguments of an associative term from a position on.
    Run {
        node: usize,
        end: usize,
        term: TermId,
        from: usize,
    },
    /// A rigid node against some argument in a pool.
    Place {
        node: usize,
        pool: usize,
    },
}

/// Each function finds all the ways to do its task and the rest of the agenda, and leaves all as it was.
/// It answers whether to stop.
struct Lister<'l> {
    terms: &'l mut Terms,
    template: &'l Template,
    agenda: Vec<Task>,
    frame: Frame,
    visit: &'l mut dyn FnMut(&mut Terms, &Frame) -> Timed<bool>,
}

impl Lister<'_> {
    /// Those with no choice come first.
    fn push_all(&mut self, first: usize, subjects: &[TermId]) {
        for wanted in [true, false] {
            for (node, &subject) in (first..first + subjects.len()).zip(subjects).rev() {
                if wanted
                    == matches!(self.template.nodes[node], Node::Rigid { is_equational: true, .. })
                {
                    self.agenda.push(Task::Match(node, subject));
                }
            }
        }
    }

    fn go(&mut self) -> Timed<bool> {
        self.terms.tick()?;
        let Some(task) = self.agenda.pop() else { return deep(|| self.distribute()) };
        let depth = self.agenda.len();
        let stop = deep(|| match task {
            Task::Match(node, term) => self.one(node, term),
            Task::Run { node, end, term, from } => self.run(node, end, term, from),
            Task::Place { node, pool } => self.place(node, pool),
        });
        self.agenda.truncate(depth);
        self.agenda.push(task);
        stop
    }

    fn with(&mut self, tasks: &[Task]) -> Timed<bool> {
        let depth = self.agenda.len();
        self.agenda.extend(tasks.iter().rev());
        let stop = self.go();
        self.agenda.truncate(depth);
        stop
    }

    /// What the occurrence stands for, if its variable has a value.
    fn value(&mut self, slot: Slot) -> Option<TermId> {
        let (first, value) = self.frame.values[slot.variable]?;
        if first.term == slot.term || self.terms.reach(value) == 0 {
            return Some(value);
        }
        let body = first.body(self.terms, value);
        let value = self.terms.applied(body, &self.terms.arguments_of(slot.term));
        Some(self.terms.class(value))
    }

    fn bind(
        &mut self,
        slot: Slot,
        value: TermId,
        then: fn(&mut Self) -> Timed<bool>,
    ) -> Timed<bool> {
        if !slot.can_take(self.terms, value) {
            return Ok(false);
        }
        self.frame.values[slot.variable] = Some((slot, value));
        let stop = then(self);
        self.frame.values[slot.variable] = None;
        stop
    }

    /// A cheap test that a node can match.
    fn may_match(&self, node: usize, term: TermId) -> bool {
        match self.template.nodes[node] {
            Node::Ground(class) => class == term,
            Node::Variable(slot) => slot.can_take(self.terms, term),
            Node::Rigid { head: Head::Lambda(_), .. } => true,
            Node::Rigid { head, .. } => head == self.terms.head(term),
        }
    }

    fn one(&mut self, node: usize, term: TermId) -> Timed<bool> {
        let (head, children) = match &self.template.nodes[node] {
            _ if !self.may_match(node, term) => return Ok(false),
            Node::Ground(_) => return self.go(),
            &Node::Variable(slot) => {
                return match self.value(slot) {
                    Some(value) => Ok(value == term && self.go()?),
                    None => self.bind(slot, term, Self::go),
                };
            }
            Node::Rigid { head, children, .. } => (*head, children.clone()),
        };
        match self.terms.axioms(head) {
            Axioms::FREE => self.in_order(children.start, &Args::from_slice(self.terms.args(term))),
            Axioms::C => {
                let [a, b] = [0, 1].map(|at| self.terms.args(term)[at]);
                Ok(self.in_order(children.start, &[a, b])?
                    || (a != b && self.in_order(children.start, &[b, a])?))
            }
            Axioms::A => self.run(children.start, children.end, term, 0),
            Axioms::AC => self.sum(head, children, term),
        }
    }

    fn in_order(&mut self, first: usize, subjects: &[TermId]) -> Timed<bool> {
        if !(first..).zip(subjects).all(|(node, &subject)| self.may_match(node, subject)) {
            return Ok(false);
        }
        let depth = self.agenda.len();
        self.push_all(first, subjects);
        let stop = self.go();
        self.agenda.truncate(depth);
        stop
    }

    fn run(&mut self, node: usize, end: usize, term: TermId, from: usize) -> Timed<bool> {
        let (head, left) = (self.terms.head(term), self.terms.args(term).len() - from);
        if node == end || left < end - node {
            return Ok(node == end && left == 0 && self.go()?);
        }
        let rest = |length| Task::Run { node: node + 1, end, term, from: from + length };
        let Node::Variable(slot) = self.template.nodes[node] else {
            let next = self.terms.args(term)[from];
            return Ok(
                self.may_match(node, next) && self.with(&[Task::Match(node, next), rest(1)])?
            );
        };
        if let Some(value) = self.value(slot) {
            let group = self.terms.ungroup(head, &value);
            return Ok(self.terms.args(term)[from..].starts_with(group)
                && self.with(&[rest(group.len())])?);
        }
        for length in if node + 1 == end { left } else { 1 }..=left - (end - node - 1) {
            self.terms.tick()?;
            if node + 1 == end || self.may_match(node + 1, self.terms.args(term)[from + length]) {
                self.terms.ticks(length)?;
                let group = Args::from_slice(&self.terms.args(term)[from..][..length]);
                let group = self.terms.group(head, &group);
                if self.with(&[Task::Match(node, group), rest(length)])? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn sum(&mut self, head: Head, children: Range<usize>, term: TermId) -> Timed<bool> {
        self.terms.ticks(children.len() * self.terms.args(term).len() / 8)?;
        let Frame { pools, items, takers, .. } = &mut self.frame;
        let (pool, first, known, args) =
            (pools.len(), items.len(), takers.len(), self.terms.args(term));
        // The arguments of a class are sorted.
        items.extend(args.chunk_by(|a, b| a == b).map(|equal| (equal[0], equal.len())));
        let mut is_possible = args.len() >= children.len();
        for node in children.clone() {
            match self.template.nodes[node] {
                Node::Ground(class) => {
                    match items[first..].iter_mut().find(|it| it.0 == class && it.1 > 0) {
                        Some((_, count)) => *count -= 1,
                        None => is_possible = false,
                    }
                }
                Node::Variable(slot) => takers.push((slot, pool)),
                Node::Rigid { .. } => self.agenda.push(Task::Place { node, pool }),
            }
        }
        let takers = takers.len() - known;
        let size = (args.len() + takers).saturating_sub(children.len());
        pools.push(Pool { head, items: first..items.len(), size, takers });
        let stop = is_possible && (takers > 0 || size == 0) && self.go()?;
        self.frame.pools.pop();
        self.frame.items.truncate(first);
        self.frame.takers.truncate(known);
        Ok(stop)
    }

    fn place(&mut self, node: usize, pool: usize) -> Timed<bool> {
        self.terms.ticks(self.frame.pools[pool].items.len() / 4)?;
        for item in self.frame.pools[pool].items.clone() {
            let (class, count) = self.frame.items[item];
            if count > 0 && self.may_match(node, class) {
                self.frame.items[item].1 -= 1;
                let stop = self.with(&[Task::Match(node, class)])?;
                self.frame.items[item].1 += 1;
                if stop {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Serves the variable with the least choice: one that has a value, or that is alone in its pool, or
    /// else one that occurs again.
    fn distribute(&mut self) -> Timed<bool> {
        let Frame { values, pools, items, takers } = &self.frame;
        self.terms.ticks(1 + (takers.len() + items.len()) / 4)?;
        if let Some(place) = takers.iter().position(|(slot, _)| values[slot.variable].is_some()) {
            return self.take(place);
        }
        if let Some(&(slot, pool)) = takers.iter().find(|&&(_, pool)| pools[pool].takers == 1) {
            let left = items[pools[pool].items.clone()].iter();
            let all: Args =
                left.flat_map(|&(class, count)| std::iter::repeat_n(class, count)).collect();
            let value = self.terms.group(pools[pool].head, &all);
            return self.bind(slot, value, Self::distribute);
        }
        let repeats = |(slot, _): &&(Slot, usize)| self.template.occurrences[slot.variable];
        let Some(&(slot, pool)) = takers.iter().max_by_key(repeats).filter(|it| repeats(it) > 1)
        else {
            return (self.visit)(self.terms, &self.frame);
        };
        // Its other occurrences in sums of this symbol must find the same arguments.
        let Pool { head, items: range, .. } = &pools[pool];
        let mut offered: SmallVec<[_; 16]> = items[range.clone()].into();
        let mut most = usize::MAX;
        let alike = takers
            .iter()
            .filter(|(it, pool)| it.variable == slot.variable && pools[*pool].head == *head);
        for &(other, pool) in alike.clone() {
            let Pool { items: range, size, takers, .. } = &pools[pool];
            self.terms.ticks(range.len() * offered.len() / 8)?;
            let copies = alike.clone().filter(|it| it.1 == pool && it.0.term == other.term).count();
            most = most.min(1 + (size - takers) / copies);
            for (class, count) in &mut offered {
                if other.term == slot.term || self.terms.reach(*class) == 0 {
                    let there = items[range.clone()].iter().find(|it| it.0 == *class);
                    *count = there.map_or(0, |it| it.1 / copies).min(*count);
                }
            }
        }
        offered.retain(|&mut (class, count)| count > 0 && slot.can_take(self.terms, class));
        self.choose(slot, *head, &mut offered, &mut Args::new(), most)
    }

    /// Gives the variable each group that adds some of the offered arguments, up to so many in all.
    fn choose(
        &mut self,
        slot: Slot,
        head: Head,
        offered: &mut [(TermId, usize)],
        group: &mut Args,
        most: usize,
    ) -> Timed<bool> {
        for place in 0..offered.len() {
            let (class, count @ 1..) = offered[place] else { continue };
            group.push(class);
            offered[place].1 = count - 1;
            let value = self.terms.group(head, group);
            if self.bind(slot, value, Self::distribute)?
                || (group.len() < most
                    && deep(|| self.choose(slot, head, &mut offered[place..], group, most))?)
            {
                return Ok(true);
            }
            offered[place].1 = count;
            group.pop();
        }
        Ok(false)
    }

    /// Takes the value of a variable out of its pool.
    fn take(&mut self, place: usize) -> Timed<bool> {
        let (slot, pool) = self.frame.takers[place];
        let Some(value) = self.value(slot) else { return Ok(false) };
        let before = self.frame.pools[pool].clone();
        self.terms.ticks(self.terms.args(value).len() * before.items.len() / 8)?;
        let group = self.terms.ungroup(before.head, &value);
        let (size, takers) = (before.size.saturating_sub(group.len()), before.takers - 1);
        if size < takers || (takers == 0 && size > 0) {
            return Ok(false);
        }
        let mut taken = SmallVec::<[usize; 8]>::new();
        for &class in group {
            let items = &mut self.frame.items;
            let Some(item) =
                before.items.clone().find(|&it| items[it].0 == class && items[it].1 > 0)
            else {
                break;
            };
            items[item].1 -= 1;
            taken.push(item);
        }
        let mut stop = false;
        if taken.len() == group.len() {
            self.frame.pools[pool] = Pool { size, takers, ..before.clone() };
            self.frame.takers.remove(place);
            stop = deep(|| self.distribute())?;
            self.frame.takers.insert(place, (slot, pool));
            self.frame.pools[pool] = before;
        }
        taken.into_iter().for_each(|item| self.frame.items[item].1 += 1);
        Ok(stop)
    }
}
