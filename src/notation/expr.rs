//! A term as it is shown: with names, free of capture, and perhaps with parts left out.
//!
//! It is flat, in prefix order, so it needs no arena and dropping it takes no stack.

use super::dialect::Dialect;
use super::name::{CONS, NIL};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Constant,
    /// A constant that is commutative and not associative.
    Commutative,
    /// A constant that is associative, and so has any number of arguments.
    Associative,
    Bound,
    /// A free variable that the user wrote.
    Free,
    /// A generalization variable.
    Variable,
    /// The label is the binder's name. The children are its type, if that is shown, and the body.
    Lambda,
    Type,
    /// What is left out. The label is empty, or the number of arguments.
    Gap,
}

impl Role {
    pub fn is_constant(self) -> bool {
        matches!(self, Self::Constant | Self::Commutative | Self::Associative)
    }

    /// Whether it is a free variable or a generalization variable.
    pub fn is_variable(self) -> bool {
        matches!(self, Self::Free | Self::Variable)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprNode {
    /// Its label begins where that of the node before it ends.
    pub label_end: u32,
    /// This node and all under it.
    pub extent: u32,
    pub role: Role,
    pub marked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expr {
    pub nodes: Vec<ExprNode>,
    pub labels: String,
    pub has_gaps: bool,
    /// How it is to be written.
    pub dialect: Dialect,
}

/// A subterm of an [`Expr`].
#[derive(Clone, Copy, Debug)]
pub struct Sub<'e> {
    expr: &'e Expr,
    index: usize,
}

/// A binder, with its type if that is shown. An empty name stands for several binders.
pub type Parameter<'e> = (&'e str, Option<&'e str>);

impl Expr {
    pub fn root(&self) -> Sub<'_> {
        Sub { expr: self, index: 0 }
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Roughly, the memory that it takes.
    pub fn bytes(&self) -> usize {
        128 + size_of_val(&self.nodes[..]) + self.labels.len()
    }

    /// Whether nothing is left out.
    pub fn is_whole(&self) -> bool {
        !self.has_gaps
    }

    /// The name at the head.
    pub fn name(&self) -> &str {
        self.root().label()
    }
}

impl<'e> Sub<'e> {
    #[inline]
    fn node(self) -> ExprNode {
        self.expr.nodes[self.index]
    }

    #[inline]
    pub fn label(self) -> &'e str {
        let start = self.expr.nodes[..self.index].last().map_or(0, |before| before.label_end);
        &self.expr.labels[start as usize..self.node().label_end as usize]
    }

    #[inline]
    pub fn role(self) -> Role {
        self.node().role
    }

    /// Whether this is what a step changed.
    pub fn is_marked(self) -> bool {
        self.node().marked
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.index + self.node().extent as usize;
        let within = move |index| (index < end).then_some(Self { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| {
            within(child.index + child.node().extent as usize)
        })
    }

    pub fn is_leaf(self) -> bool {
        self.node().extent == 1
    }

    /// Its children, if there are just so many.
    pub fn exactly<const N: usize>(self) -> Option<[Self; N]> {
        let (mut children, mut found) = (self.children(), [self; N]);
        for child in &mut found {
            *child = children.next()?;
        }
        children.next().is_none().then_some(found)
    }

    /// Whether its head is the constant with this name.
    pub fn is(self, name: &str) -> bool {
        self.role().is_constant() && self.label() == name
    }

    pub fn is_nil(self) -> bool {
        self.is(NIL) && self.is_leaf()
    }

    /// The first member of a list, and the rest. With axioms, `::` makes no lists.
    pub fn as_cons(self) -> Option<[Self; 2]> {
        (self.role() == Role::Constant && self.label() == CONS).then(|| self.exactly())?
    }

    /// The first binder of an abstraction, and what stands under it.
    pub fn as_lambda(self) -> Option<(Parameter<'e>, Self)> {
        let first = self.children().next().filter(|_| self.role() == Role::Lambda)?;
        let ty = (first.role() == Role::Type).then(|| first.label());
        Some(((self.label(), ty), self.children().last()?))
    }

    /// Takes binders off for as long as `next` finds one, but none that a step has changed.
    pub fn binders(
        mut self,
        next: impl Fn(Self) -> Option<(Parameter<'e>, Self)>,
    ) -> (Vec<Parameter<'e>>, Self) {
        let mut binders = Vec::new();
        while let Some((binder, body)) =
            next(self).filter(|_| binders.is_empty() || !self.is_marked())
        {
            binders.push(binder);
            self = body;
        }
        (binders, self)
    }
}
