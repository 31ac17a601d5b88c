//! All terms of a collection in one array, in prefix order.
//!
//! `p(f(a), X)` is the nodes `p f a X`. So the next thing to match is always the next node, and a
//! subterm is a range. An associative f has a *joint* before each operand but the first, which
//! makes each tail of its operands a subterm too: `f(a, b, c)` is `f a · b · c`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::hash::mix;
use crate::limits::deep;
use crate::notation::name::{APPLIED, APPLY, CONS, NIL, Name, is_built_in};
use crate::term::{Axioms, Head, Scope, TermId, Terms, TypeId};

/// The index of a node.
pub type At = u32;

/// The index of a [`NodeLabel`].
pub type LabelId = u32;

/// What nodes must agree in for one symbol of a schema to match them.
#[derive(Clone, Copy, Debug)]
pub struct NodeLabel {
    pub head: Head,
    pub axioms: Axioms,
    /// It is 2 for an associative symbol.
    pub arity: u32,
    /// What it adds to the size of a term. The `(@)` of Lisp is not written, and adds nothing.
    pub size: u32,
    /// Whether it is a constant other than the punctuation of a notation, such as `,` and `:-`.
    pub is_word: bool,
    /// If a head variable can stand for it, the first label of its type and axioms.
    pub family: Option<LabelId>,
}

impl NodeLabel {
    pub fn is_input_variable(&self) -> bool {
        self.arity == 0 && matches!(self.head, Head::Free(_) | Head::Bound(_))
    }

    pub fn has_joints(&self) -> bool {
        self.axioms.has_groups() && !self.axioms.can_reorder()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ForestNode {
    pub label: LabelId,
    /// The node after its subterm.
    pub end: At,
    /// If its subterm occurs twice in one term of the collection, the first such place.
    pub twin: Option<std::num::NonZeroU32>,
    /// For a joint, [`TermId::NONE`].
    pub term: TermId,
    /// The binders around it.
    pub scope: Scope,
}

#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub nodes: Vec<ForestNode>,
    pub labels: Vec<NodeLabel>,
    /// For each node, a hash of its subterm that is blind to the names of variables.
    pub shapes: Vec<u64>,
    /// Without types, an abstraction is only a part of a `lambda`, and no term.
    pub is_typed: bool,
    /// Whether a symbol with axioms occurs.
    pub is_equational: bool,
    /// No head variable stands for one of these.
    pub with_units: Vec<Name>,
    /// The nodes that no schema can save: the first occurrences of the input's variables.
    unsaveable: Vec<At>,
    label_ids: FxHashMap<(Head, u32), LabelId>,
    families: FxHashMap<(TypeId, Axioms, u32), LabelId>,
}

type Hashes = smallvec::SmallVec<[u64; 4]>;

/// Whether the constant is part of how programs are put together, and says nothing of what they do.
fn is_punctuation(name: &str) -> bool {
    is_built_in(name) || [",", ";", ":-", "-->", "->", "*->", "!", CONS, NIL].contains(&name)
}

/// The hash of a node from those of its arguments.
fn hash(head: u64, arguments: &mut [u64], axioms: Axioms) -> u64 {
    axioms.sort(arguments);
    arguments.iter().fold(mix(head, 0), |hash, &argument| mix(hash, argument))
}

impl Forest {
    pub fn len(&self) -> At {
        self.nodes.len() as At
    }

    #[inline]
    pub fn node(&self, at: At) -> &ForestNode {
        &self.nodes[at as usize]
    }

    #[inline]
    pub fn label(&self, at: At) -> &NodeLabel {
        &self.labels[self.node(at).label as usize]
    }

    #[inline]
    pub fn subterm(&self, at: At) -> Range<At> {
        at..self.node(at).end
    }

    pub fn is_joint(&self, at: At) -> bool {
        self.node(at).term == TermId::NONE
    }

    /// The arguments of a symbol without joints.
    pub fn arguments(&self, at: At) -> impl Iterator<Item = At> {
        let within = move |next| (next < self.node(at).end).then_some(next);
        std::iter::successors(within(at + 1), move |&last| within(self.node(last).end))
    }

    pub fn add(&mut self, terms: &mut Terms, term: TermId) {
        let (start, mut values) = (self.len(), Vec::new());
        self.lay_out(terms, term, Scope::EMPTY, &mut values);
        self.is_equational |= terms.is_equational(term);
        let mut firsts = FxHashMap::default();
        for &(at, value) in &values {
            let first: At = *firsts.entry(value).or_insert(at);
            if first != at {
                // The whole term has no twin, so the first is not node 0.
                self.nodes[first as usize].twin = first.try_into().ok();
                self.nodes[at as usize].twin = first.try_into().ok();
            }
        }
        // Under a commutative symbol, any occurrence of a variable may be the first to be met.
        let is_ordered = !terms.has_commutative(term);
        for at in start..self.len() {
            let is_first = self.node(at).twin.is_none_or(|first| is_ordered && first.get() == at);
            if is_first && matches!(self.label(at).head, Head::Free(_)) {
                self.unsaveable.push(at);
            }
        }
    }

    /// Adds the nodes of a term under these binders. Gives a hash of its value, in which a bound
    /// variable is known by the depth of its binder, and notes that in `values`.
    fn lay_out(
        &mut self,
        terms: &mut Terms,
        term: TermId,
        scope: Scope,
        values: &mut Vec<(At, u64)>,
    ) -> u64 {
        let (at, id) = (self.len(), self.label_of(terms, term));
        let label = self.labels[id as usize];
        let inner = match terms.head(term) {
            Head::Lambda(binder) => terms.scopes.extend(scope, binder),
            _ => scope,
        };
        let (mut own, mut shapes, mut joints) = (Hashes::new(), Hashes::new(), Vec::new());
        self.push(id, term, scope);
        for index in 0..terms.args(term).len() {
            if index > 0 && label.has_joints() {
                joints.push(self.len());
                self.push(id, TermId::NONE, scope);
            }
            let (argument, place) = (terms.args(term)[index], self.nodes.len());
            own.push(deep(|| self.lay_out(terms, argument, inner, values)));
            shapes.push(self.shapes[place]);
        }
        for node in joints.into_iter().chain([at]) {
            self.nodes[node as usize].end = self.len();
        }
        self.shapes[at as usize] = match label.head {
            _ if label.is_input_variable() => 0,
            // A schema cannot spell out a variable with arguments, so that is like nothing else.
            Head::Free(_) | Head::Bound(_) => hash(u64::MAX, &mut [at.into()], Axioms::FREE),
            _ => hash(label.head.code() + 1, &mut shapes, label.axioms),
        };
        let value = match label.head {
            _ if terms.reach(term) == 0 => terms.class(term).number().into(),
            Head::Bound(index) => {
                hash(!u64::from(terms.scopes.depth(scope) - index), &mut own, label.axioms)
            }
            head => hash(head.code() + 1, &mut own, label.axioms),
        };
        values.push((at, value));
        value
    }

    fn push(&mut self, label: LabelId, term: TermId, scope: Scope) {
        self.nodes.push(ForestNode { label, end: 0, twin: None, term, scope });
        self.shapes.push(0);
    }

    fn label_of(&mut self, terms: &mut Terms, term: TermId) -> LabelId {
        let head = match terms.head(term) {
            Head::Lambda(binder) => Head::Lambda(terms.scopes.nameless(binder)),
            head => head,
        };
        // The operands of f ∘ g are abstractions, which a variable cannot stand for in groups.
        let is_functional = terms.signature.applier_of(head).is_some();
        let axioms = if is_functional { Axioms::FREE } else { terms.axioms(head) };
        let arity = axioms.parameters(terms.args(term).len() as u32);
        let new = self.labels.len() as LabelId;
        *self.label_ids.entry((head, arity)).or_insert_with(|| {
            let mut label =
                NodeLabel { head, axioms, arity, size: 1, is_word: false, family: None };
            if let Head::Const(id) = head {
                let symbol = terms.signature.get(id);
                label.size = (![APPLY, APPLIED].contains(&&*symbol.name)).into();
                label.is_word = label.size > 0 && !is_punctuation(&symbol.name);
                if label.is_word
                    && arity > 0
                    && !is_functional
                    && !self.with_units.contains(&symbol.name)
                {
                    let family = self.families.entry((symbol.ty, axioms, arity));
                    label.family = Some(*family.or_insert(new));
                }
            }
            self.labels.push(label);
            new
        })
    }

    /// What each node is worth before any schema has been chosen.
    pub fn worth(&self) -> Worth {
        let size = |at| if self.is_joint(at) { 0 } else { self.label(at).size };
        let mut each: Vec<u32> = (0..self.len()).map(size).collect();
        self.unsaveable.iter().for_each(|&at| each[at as usize] = 0);
        Worth::new(each)
    }
}

/// How many symbols can be saved in each range of nodes.
#[derive(Clone, Debug)]
pub struct Worth {
    /// For each node, the worth of those before it.
    before: Vec<u32>,
}

impl Worth {
    fn new(mut each: Vec<u32>) -> Self {
        each.push(0);
        each.iter_mut().fold(0, |sum, worth| sum + std::mem::replace(worth, sum));
        Self { before: each }
    }

    #[inline]
    pub fn of(&self, nodes: Range<At>) -> i32 {
        (self.before[nodes.end as usize] - self.before[nodes.start as usize]) as i32
    }

    /// The same, but with these nodes worth nothing.
    pub fn without(&self, nodes: impl Iterator<Item = At>) -> Self {
        let mut each: Vec<u32> = self.before.windows(2).map(|pair| pair[1] - pair[0]).collect();
        nodes.for_each(|at| each[at as usize] = 0);
        Self::new(each)
    }
}
