//! What leaves a listing no choice, and is done at once. When p(X, X + Y) meets p(a, a + b + c), the X gets
//! the value a and takes it out of the pool. Then Y is the last variable there, and takes what is left.

use std::ops::Range;

use smallvec::SmallVec;

use super::arguments::{Arguments, Renaming};
use super::budget::{Budget, GaveUp, Tried};
use super::frame::{Demand, Frame, Value};
use super::template::{Element, Template, TemplateId, TemplateNode, VariableId};
use crate::limits::deep;
use crate::term::{Axioms, Head, TermId, Terms};

pub type Group = SmallVec<[TermId; 16]>;

/// A choice that is still to be made.
#[derive(Clone, Copy, Debug)]
pub enum Pending {
    /// The children from `node` on, against the arguments of a commutative term in either order.
    Swap { node: TemplateId, term: TermId },
    /// The children from `node` to `end`, against the arguments of an associative term from a position on.
    Run { node: TemplateId, end: TemplateId, term: TermId, from: usize },
    /// The rigid children from `node` to `end` against items of a pool, the first from a position on.
    Place { node: TemplateId, end: TemplateId, pool: usize, from: usize },
}

/// One search for frames.
pub struct Listing<'l> {
    pub terms: &'l Terms,
    pub budget: &'l Budget,
    pub template: &'l Template,
    pub frame: &'l mut Frame,
    pub tasks: &'l mut Vec<(Pending, Option<usize>)>,
    pub top: Option<usize>,
    pub visit: &'l mut dyn FnMut(&mut Frame) -> Tried<bool>,
}

/// Each function answers whether the pattern can still match.
impl Listing<'_> {
    #[inline]
    pub fn push(&mut self, task: Pending) {
        self.tasks.push((task, self.top));
        self.top = Some(self.tasks.len() - 1);
    }

    /// A cheap test that a node can match.
    #[inline]
    pub fn may_match(&self, node: TemplateId, term: TermId) -> bool {
        let node = self.template.node(node);
        match &node.content {
            Element::Ground => node.class == term,
            Element::Variable(slot) => {
                self.terms.mask(term).is_none_or(|loose| loose & !slot.arguments.mask() == 0)
            }
            Element::Rigid { head, .. } => *head == self.terms.head(term),
        }
    }

    /// A cheap test under an associative symbol. X · a · b · Y · c needs an a · b after the first argument,
    /// and a c at the end. Each such stretch is put as far left as it goes, which leaves the most room.
    fn may_embed(&self, nodes: Range<TemplateId>, args: &[TermId]) -> Tried<bool> {
        let is_variable =
            |&node: &TemplateId| matches!(self.template.node(node).content, Element::Variable(_));
        let (mut node, mut from) = (nodes.start, 0);
        while node < nodes.end {
            let end = (node..nodes.end).find(is_variable).unwrap_or(nodes.end);
            let last = args.len() - (nodes.end - node) as usize;
            let mut start = if end == nodes.end { last.max(from) } else { from };
            let last = if node == nodes.start { 0 } else { last };
            while start <= last
                && !(node..end).zip(&args[start..]).all(|(it, &arg)| self.may_match(it, arg))
            {
                self.budget.spend(1 + (end - node) as usize / 8)?;
                start += 1;
            }
            if start > last {
                return Ok(false);
            }
            (node, from) = (end + 1, start + (end - node) as usize + 1);
        }
        Ok(true)
    }

    pub fn descend(&mut self, node: TemplateId, term: TermId) -> Tried<bool> {
        self.budget.spend(1)?;
        let (terms, args) = (self.terms, self.terms.args(term));
        match &self.template.node(node).content {
            _ if !self.may_match(node, term) => Ok(false),
            Element::Ground => Ok(true),
            Element::Variable(slot) => match self.frame.value(slot.variable) {
                Some(value) => self.frame.is(terms, self.budget, &value, &slot.arguments, term),
                None => {
                    let value = self.frame.whole(terms, slot.arguments, term);
                    self.bind(slot.variable, value)
                }
            },
            Element::Rigid { children, .. } if args.len() < children.len() => Ok(false),
            Element::Rigid { head, axioms, children } => {
                let Range { start: first, end } = *children;
                match *axioms {
                    Axioms::FREE => return deep(|| self.in_order(first, args)),
                    Axioms::AC => return self.open(node, *head, first..end, args),
                    Axioms::C => self.push(Pending::Swap { node: first, term }),
                    Axioms::A if !self.may_embed(first..end, args)? => return Ok(false),
                    Axioms::A => self.push(Pending::Run { node: first, end, term, from: 0 }),
                }
                Ok(true)
            }
        }
    }

    #[inline]
    pub fn in_order(&mut self, first: TemplateId, args: &[TermId]) -> Tried<bool> {
        for (node, &arg) in (first..).zip(args) {
            if !self.descend(node, arg)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn open(
        &mut self,
        sum: TemplateId,
        head: Head,
        children: Range<TemplateId>,
        args: &[TermId],
    ) -> Tried<bool> {
        self.budget.spend(args.len() / 2)?;
        let (template, end) = (self.template, children.end);
        let content = |child| &template.node(child).content;
        let TemplateNode { variables, rigid, .. } = *template.node(sum);
        let demand = Demand { variables, rigid, spare: (args.len() - children.len()) as u32 };
        if demand.variables == 0 && demand.spare > 0 {
            return Ok(false);
        }
        let pool = self.frame.open(sum, head, args, demand);
        for child in children.start..end - demand.rigid {
            let is_there = match content(child) {
                Element::Variable(slot) => match self.frame.value(slot.variable) {
                    Some(value) => self.take(pool, &value, &slot.arguments)?,
                    None => true,
                },
                _ => {
                    let item = self.frame.find(pool, template.node(child).class);
                    item.inspect(|&item| self.frame.take(item)).is_some()
                }
            };
            if !is_there {
                return Ok(false);
            }
        }
        if demand.rigid > 0 {
            self.push(Pending::Place { node: end - demand.rigid, end, pool, from: 0 });
        }
        self.settle(pool)
    }

    pub fn bind(&mut self, variable: VariableId, value: Value) -> Tried<bool> {
        let is_shared = self.template.facts(variable).occurrences > 1;
        self.budget.spend(self.frame.members(&value).len())?;
        for &member in self.frame.members(&value) {
            if self.terms.mask(member).ok_or(GaveUp)? & !value.arguments.mask() != 0
                || (is_shared && self.terms.has_wildcard(member))
            {
                return Ok(false);
            }
        }
        self.frame.set(variable, value);
        let template = self.template;
        for (sum, arguments) in template.in_sums(variable) {
            if let Some(pool) = self.frame.pool_of(sum)
                && !self.take(pool, &value, arguments)?
            {
                return Ok(false);
            }
        }
        for (sum, _) in template.in_sums(variable) {
            if let Some(pool) = self.frame.pool_of(sum)
                && !self.settle(pool)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes a value out of a pool, for an occurrence with these arguments.
    fn take(&mut self, pool: usize, value: &Value, to: &Arguments) -> Tried<bool> {
        let (terms, budget) = (self.terms, self.budget);
        let is_spread = !value.is_group || value.head == self.frame.pools[pool].head;
        let count = if is_spread { self.frame.members(value).len() } else { 1 };
        budget.spend(count)?;
        let demand = self.frame.demand_mut(pool);
        let Some(spare) = demand.spare.checked_sub(count as u32 - 1) else { return Ok(false) };
        (demand.spare, demand.variables) = (spare, demand.variables - 1);
        if demand.variables == 0 && spare > 0 {
            return Ok(false);
        }
        if !is_spread {
            for item in self.frame.pools[pool].items.clone() {
                let there = self.frame.items[item];
                if there.count > 0 && self.frame.is(terms, budget, value, to, there.class)? {
                    self.frame.take(item);
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        let renaming = Renaming { terms, budget, from: &value.arguments, to };
        for place in 0..count {
            match self.frame.find_renamed(pool, self.frame.members(value)[place], &renaming)? {
                Some(item) => self.frame.take(item),
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The variables of a pool that have no value yet.
    pub fn takers(&self, pool: usize) -> impl Iterator<Item = (VariableId, Arguments)> {
        let children = match &self.template.node(self.frame.pools[pool].sum).content {
            Element::Rigid { children, .. } => children.clone(),
            _ => 0..0,
        };
        children.filter_map(|child| match &self.template.node(child).content {
            Element::Variable(it) if self.frame.value(it.variable).is_none() => {
                Some((it.variable, it.arguments))
            }
            _ => None,
        })
    }

    #[inline]
    pub fn settle(&mut self, pool: usize) -> Tried<bool> {
        match self.frame.pools[pool].demand {
            Demand { variables: 1, rigid: 0, .. } => deep(|| self.give_all(pool)),
            _ => Ok(true),
        }
    }

    fn give_all(&mut self, pool: usize) -> Tried<bool> {
        let (variable, arguments) = self.takers(pool).next().expect("one variable is left");
        let mut all = Group::new();
        for item in &self.frame.items[self.frame.pools[pool].items.clone()] {
            (0..item.count).for_each(|_| all.push(item.class));
        }
        let value = self.frame.group(self.terms, arguments, self.frame.pools[pool].head, &all);
        self.bind(variable, value)
    }
}
