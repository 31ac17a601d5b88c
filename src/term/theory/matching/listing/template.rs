//! A tuple of patterns, laid out for listing its matchers.
//!
//! In p(X + Y + g(_) + g(_), X + Y), exchanging X and Y gives the same pattern, and so does exchanging
//! the wildcards. Such variables are one *orbit*. What a matcher does with one of them, another does with
//! any other, so only those are listed that serve an orbit in order.

use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::arguments::Arguments;
use super::budget::{Budget, GaveUp, Tried};
use crate::term::{Axioms, Head, Scope, TermId, Terms, TypeId};

/// The number of a node. The patterns come first, and the children of a node lie side by side.
pub type TemplateId = u32;
/// The number of a variable.
pub type VariableId = u32;

const NONE: TemplateId = TemplateId::MAX;

/// An occurrence of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub variable: VariableId,
    pub arguments: Arguments,
    /// Its next occurrence as an argument of a sum.
    next: TemplateId,
}

#[derive(Clone, Debug)]
pub enum Element {
    Ground,
    Variable(Slot),
    /// The rigid children of a sum come last.
    Rigid {
        head: Head,
        axioms: Axioms,
        children: Range<TemplateId>,
    },
}

#[derive(Clone, Debug)]
pub struct TemplateNode {
    pub class: TermId,
    pub content: Element,
    pub parent: TemplateId,
    /// How many of its children are variables, and how many are rigid and have one.
    pub variables: u32,
    pub rigid: u32,
    /// It can be exchanged with the argument before it in its sum.
    pub follows_copy: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub head: Head,
    pub occurrences: u32,
    /// The first variable of its orbit.
    pub orbit: VariableId,
    /// It has its value before listing begins.
    pub is_given: bool,
    is_wildcard: bool,
    /// Some occurrence, and the first one in a sum.
    node: TemplateId,
    first_in_sum: TemplateId,
}

#[derive(Clone, Debug, Default)]
pub struct Template {
    pub nodes: Vec<TemplateNode>,
    pub variables: Vec<Facts>,
    /// The variables that occur several times, and only as arguments of sums. An orbit stands together.
    pub repeated: Vec<VariableId>,
    numbers: FxHashMap<Head, VariableId>,
}

impl Template {
    /// Lays out these patterns in the place of what it had. A variable that `is_constant` matches only itself.
    pub fn lay_out(
        &mut self,
        terms: &Terms,
        budget: &Budget,
        parts: &[TermId],
        is_constant: impl Fn(Head) -> bool,
        is_given: impl Fn(Head) -> bool,
    ) -> Tried<()> {
        budget.spend(parts.iter().map(|&part| terms.size(part) as usize).sum())?;
        let node = |class, parent| TemplateNode {
            class,
            content: Element::Ground,
            parent,
            variables: 0,
            rigid: 0,
            follows_copy: false,
        };
        self.nodes.clear();
        self.variables.clear();
        self.numbers.clear();
        self.nodes.extend(parts.iter().map(|&part| node(terms.class(part), NONE)));
        let mut at = 0;
        while let Some(&TemplateNode { class, parent, .. }) = self.nodes.get(at as usize) {
            let head = terms.head(class);
            let content = match head {
                _ if !terms.has_variable(class) => Element::Ground,
                _ if head.is_variable() && is_constant(head) => Element::Ground,
                _ if head.is_variable() => {
                    let variable = self.number(head, is_given(head), at);
                    let arguments = Arguments::of(terms, class)?;
                    Element::Variable(Slot { variable, arguments, next: NONE })
                }
                _ if terms.is_orderless(class) => return Err(GaveUp),
                _ => {
                    let (first, axioms) = (self.nodes.len(), terms.axioms(head));
                    self.nodes.extend(terms.args(class).iter().map(|&arg| node(arg, at)));
                    if axioms == Axioms::AC {
                        sort_operands(terms, &mut self.nodes[first..]);
                    }
                    let children = first as TemplateId..self.nodes.len() as TemplateId;
                    Element::Rigid { head, axioms, children }
                }
            };
            match (&content, self.nodes.get_mut(parent as usize)) {
                (Element::Variable(_), Some(parent)) => parent.variables += 1,
                (Element::Rigid { .. }, Some(parent)) => parent.rigid += 1,
                _ => {}
            }
            self.nodes[at as usize].content = content;
            at += 1;
        }
        self.link();
        self.find_copies();
        Ok(())
    }

    fn number(&mut self, head: Head, is_given: bool, node: TemplateId) -> VariableId {
        let (fresh, is_wildcard) = (self.variables.len() as VariableId, head == Head::Wildcard);
        let number = if is_wildcard { fresh } else { *self.numbers.entry(head).or_insert(fresh) };
        if number == fresh {
            let (occurrences, orbit, first_in_sum) = (0, fresh, NONE);
            let facts =
                Facts { head, occurrences, orbit, is_given, is_wildcard, node, first_in_sum };
            self.variables.push(facts);
        }
        number
    }

    /// Becomes `original` with `kept` for the variable `gone`, and its arguments in this order.
    pub fn merge(&mut self, original: &Self, [kept, gone]: [VariableId; 2], order: &[usize]) {
        self.nodes.clone_from(&original.nodes);
        self.variables.clone_from(&original.variables);
        for node in &mut self.nodes {
            node.follows_copy = false;
            if let Element::Variable(slot) = &mut node.content
                && slot.variable == gone
            {
                (slot.variable, slot.arguments) = (kept, slot.arguments.permuted(order));
            }
        }
        self.link();
    }

    #[inline]
    pub fn node(&self, node: TemplateId) -> &TemplateNode {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn facts(&self, variable: VariableId) -> &Facts {
        &self.variables[variable as usize]
    }

    /// The occurrences of the variable as an argument of a sum, each with that sum.
    #[inline]
    pub fn in_sums(
        &self,
        variable: VariableId,
    ) -> impl Iterator<Item = (TemplateId, &Arguments)> + Clone {
        let mut at = self.facts(variable).first_in_sum;
        std::iter::from_fn(move || match self.nodes.get(at as usize)? {
            TemplateNode { content: Element::Variable(slot), parent, .. } => {
                at = slot.next;
                Some((*parent, &slot.arguments))
            }
            _ => None,
        })
    }

    /// Whether the variable is one of the patterns, or an argument of one.
    pub fn is_operand(&self, variable: VariableId) -> bool {
        let parent = self.node(self.facts(variable).node).parent;
        parent == NONE || self.node(parent).parent == NONE
    }

    fn is_sum(&self, node: TemplateId) -> bool {
        let content = self.nodes.get(node as usize).map(|node| &node.content);
        matches!(content, Some(Element::Rigid { axioms: Axioms::AC, .. }))
    }

    /// Counts the occurrences, and finds the orbits of the variables that occur in sums only.
    fn link(&mut self) {
        for (facts, number) in self.variables.iter_mut().zip(0..) {
            (facts.occurrences, facts.orbit, facts.first_in_sum) = (0, number, NONE);
        }
        for at in (0..self.nodes.len()).rev() {
            let is_in_sum = self.is_sum(self.nodes[at].parent);
            if let Element::Variable(slot) = &mut self.nodes[at].content {
                let facts = &mut self.variables[slot.variable as usize];
                facts.occurrences += 1;
                if is_in_sum {
                    slot.next = std::mem::replace(&mut facts.first_in_sum, at as TemplateId);
                }
            }
        }
        let key = |(facts, variable): (&Facts, VariableId)| {
            let places = self.in_sums(variable);
            if facts.is_given || places.clone().count() != facts.occurrences as usize {
                return None;
            }
            let add = |hash: u64, place| FxBuildHasher.hash_one((hash, place));
            Some((Reverse(facts.occurrences), places.fold(0, add), variable))
        };
        let mut keys: SmallVec<[_; 16]> = self.variables.iter().zip(0..).filter_map(key).collect();
        keys.sort_unstable();
        for pair in keys.windows(2) {
            let [(_, hash, x), (_, other_hash, y)] = [pair[0], pair[1]];
            if hash == other_hash && self.in_sums(x).eq(self.in_sums(y)) {
                self.variables[y as usize].orbit = self.facts(x).orbit;
            }
        }
        self.repeated.clear();
        self.repeated.extend(keys.iter().filter(|key| key.0.0 > 1).map(|key| key.2));
    }

    /// Equal rigid arguments of a sum are interchangeable copies if each has one wildcard at most. With
    /// two, an exchange would move both at once, and the orbits would not tell which pairs are alike.
    fn find_copies(&mut self) {
        let is_repeat = |this: &Self, at: usize| {
            let [before, node] = [&this.nodes[at - 1], &this.nodes[at]];
            (before.class, before.parent) == (node.class, node.parent)
                && matches!(node.content, Element::Rigid { .. })
                && this.is_sum(node.parent)
        };
        if !(1..self.nodes.len()).any(|at| is_repeat(self, at)) {
            return;
        }
        // For each node, how many wildcards it has, and one of them.
        let mut wildcards =
            SmallVec::<[(u32, VariableId); 64]>::from_elem((0, 0), self.nodes.len());
        for (at, node) in self.nodes.iter().enumerate().rev() {
            if let Element::Variable(Slot { variable, .. }) = node.content
                && self.facts(variable).is_wildcard
            {
                wildcards[at] = (1, variable);
            }
            let (count, one) = wildcards[at];
            if let Some(above) = wildcards.get_mut(node.parent as usize).filter(|_| count > 0) {
                *above = (above.0 + count, one);
            }
        }
        for at in 1..self.nodes.len() {
            let [(_, before), (count, own)] = [wildcards[at - 1], wildcards[at]];
            self.nodes[at].follows_copy = count <= 1 && is_repeat(self, at);
            if self.nodes[at].follows_copy && count == 1 {
                self.variables[own as usize].orbit = self.facts(before).orbit;
            }
        }
    }

    /// The types of the arguments of a variable, if the patterns stand in these scopes.
    pub fn argument_types(
        &self,
        terms: &Terms,
        scope_of: impl Fn(usize) -> Scope,
        variable: VariableId,
    ) -> SmallVec<[TypeId; 4]> {
        let (own, mut binders) = (self.facts(variable).node, Vec::new());
        let mut root = own;
        while self.node(root).parent != NONE {
            root = self.node(root).parent;
            if let Element::Rigid { head: Head::Lambda(binder), .. } = self.node(root).content {
                binders.push(binder);
            }
        }
        let binder = |index: u32| match binders.get(index as usize) {
            Some(&binder) => binder,
            None => terms.scopes.get(scope_of(root as usize), index - binders.len() as u32),
        };
        let indices = terms.arguments_of(self.node(own).class);
        indices.into_iter().map(|index| terms.scopes.ty(binder(index))).collect()
    }
}

/// What leaves no choice comes first, and then the largest, which is likeliest to fail.
fn sort_operands(terms: &Terms, operands: &mut [TemplateNode]) {
    let is_placed =
        |it: &TemplateNode| terms.has_variable(it.class) && terms.head(it.class).is_rigid();
    if operands.iter().any(is_placed) {
        operands
            .sort_unstable_by_key(|it| (is_placed(it), Reverse(terms.size(it.class)), it.class));
    }
}
