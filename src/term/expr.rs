//! A term as it is shown: with names, free of capture, and perhaps with parts left out.
//!
//! It is flat, in prefix order, so it needs no arena and dropping it takes no stack.

use std::fmt;

use crate::syntax::Name;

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub label: Name,
    pub role: Role,
    pub marked: bool,
    /// This node and all under it.
    pub extent: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr(pub(super) Vec<Node>);

/// A subterm of an [`Expr`].
#[derive(Clone, Copy, Debug)]
pub struct Sub<'e>(&'e [Node]);

pub enum View<'e> {
    /// The names and shown types of a run of binders. An empty name stands for several.
    Lambda(Vec<(&'e str, Option<&'e str>)>, Sub<'e>),
    Application(Vec<Sub<'e>>),
}

impl Expr {
    pub fn root(&self) -> Sub<'_> {
        Sub(&self.0)
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Whether nothing is left out.
    pub fn is_whole(&self) -> bool {
        self.0.iter().all(|node| node.role != Role::Gap && !node.label.is_empty())
    }

    /// The name at the head.
    pub fn name(&self) -> &str {
        self.root().label()
    }
}

impl<'e> Sub<'e> {
    pub fn label(self) -> &'e str {
        &self.0[0].label
    }

    pub fn role(self) -> Role {
        self.0[0].role
    }

    /// Whether this is what a step changed.
    pub fn is_marked(self) -> bool {
        self.0[0].marked
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || rest.split_off(..rest.first()?.extent as usize).map(Sub))
    }

    pub fn view(mut self) -> View<'e> {
        let mut binders = Vec::new();
        while self.role() == Role::Lambda && (binders.is_empty() || !self.is_marked()) {
            let ty = self.children().find(|child| child.role() == Role::Type);
            binders.push((self.label(), ty.map(Self::label)));
            self = Sub(&self.0[1 + usize::from(ty.is_some())..]);
        }
        if binders.is_empty() {
            View::Application(self.children().collect())
        } else {
            View::Lambda(binders, self)
        }
    }
}

/// The form that programs get: prefix, with `\` and `->`.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = String::with_capacity(6 * self.0.len());
        let mut closings = Vec::new();
        for (index, node) in self.0.iter().enumerate() {
            let binds = |node: &Node| matches!(node.role, Role::Lambda | Role::Type);
            if node.role == Role::Lambda && !self.0[..index].last().is_some_and(binds) {
                out.push('\\');
            }
            out.push_str(if node.role == Role::Gap || node.label.is_empty() {
                "..."
            } else {
                &node.label
            });
            if binds(node) {
                out.push_str(match self.0[index + 1].role {
                    Role::Type => ":",
                    Role::Lambda => ", ",
                    _ => ". ",
                });
            } else if node.extent > 1 {
                out.push('(');
                closings.push(index + node.extent as usize);
            } else {
                while closings.pop_if(|end| *end == index + 1).is_some() {
                    out.push(')');
                }
                if !closings.is_empty() {
                    out.push_str(", ");
                }
            }
        }
        f.write_str(&out)
    }
}
