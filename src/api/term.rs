//! Terms and types as data.

use std::fmt;
use std::sync::Arc;

use crate::limits::deep;

/// A simple type: a function of so many parameters, or with none a base type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    /// The types of its parameters, in their order.
    pub parameters: Vec<Type>,
    /// The name of the base type that it ends in. What nothing constrains is `i`.
    pub result: String,
}

impl Type {
    /// The base type with this name.
    pub fn base(name: &str) -> Self {
        Self::function([], name)
    }

    /// The type of a function with these parameters.
    pub fn function(parameters: impl IntoIterator<Item = Self>, result: &str) -> Self {
        Self { parameters: parameters.into_iter().collect(), result: result.into() }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for parameter in &self.parameters {
            match parameter.parameters[..] {
                [] => write!(f, "{parameter} -> ")?,
                _ => deep(|| write!(f, "({parameter}) -> "))?,
            }
        }
        f.write_str(&self.result)
    }
}

/// A λ-term. Cloning is cheap, and a subterm can be shared.
///
/// Two terms are equal if they are written alike, whatever their types. They display in prefix form.
#[derive(Clone)]
pub struct Term(Arc<TermNode>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Top {
    Constant,
    Variable,
    Bound,
    Lambda,
    Call,
}

struct TermNode {
    top: Top,
    name: Box<str>,
    children: Vec<Term>,
    ty: Option<Arc<Type>>,
}

/// The top of a [`Term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View<'t> {
    /// A constant, with its arguments. An associative one has any number.
    Apply(&'t str, &'t [Term]),
    /// A free variable, a generalization variable or a head variable, with its arguments.
    Variable(&'t str, &'t [Term]),
    /// The variable of the nearest λ with this name, with its arguments.
    Bound(&'t str, &'t [Term]),
    /// A binder and its body.
    Lambda(&'t str, &'t Term),
    /// A function and its arguments. In an answer, the function is one such as `f ∘ g`.
    Call(&'t Term, &'t [Term]),
}

impl Term {
    pub(super) fn new(
        top: Top,
        name: &str,
        children: impl IntoIterator<Item = Self>,
        ty: Option<Arc<Type>>,
    ) -> Self {
        Self(Arc::new(TermNode {
            top,
            name: name.into(),
            children: children.into_iter().collect(),
            ty,
        }))
    }

    /// A constant without arguments.
    pub fn constant(name: &str) -> Self {
        Self::apply(name, [])
    }

    /// See [`View::Apply`].
    pub fn apply(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Top::Constant, name, arguments, None)
    }

    /// See [`View::Variable`].
    pub fn variable(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Top::Variable, name, arguments, None)
    }

    /// See [`View::Bound`].
    pub fn bound(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Top::Bound, name, arguments, None)
    }

    /// See [`View::Lambda`].
    pub fn lambda(binder: &str, body: Self) -> Self {
        Self::new(Top::Lambda, binder, [body], None)
    }

    /// See [`View::Call`].
    pub fn call(function: Self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Top::Call, "", [function].into_iter().chain(arguments), None)
    }

    /// What stands at its top.
    pub fn view(&self) -> View<'_> {
        let TermNode { top, name, children, .. } = &*self.0;
        match top {
            Top::Constant => View::Apply(name, children),
            Top::Variable => View::Variable(name, children),
            Top::Bound => View::Bound(name, children),
            Top::Lambda => View::Lambda(name, &children[0]),
            Top::Call => View::Call(&children[0], &children[1..]),
        }
    }

    /// Its inferred type. Every subterm of what a [`Query`](super::Query) gives has one.
    pub fn ty(&self) -> Option<&Type> {
        self.0.ty.as_deref()
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let [this, other] = [self, other].map(|term| (term.0.top, &term.0.name, &term.0.children));
        deep(|| this == other)
    }
}

impl Eq for Term {}

/// A deep term is taken apart in a loop, which needs no stack.
impl Drop for TermNode {
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.children);
        while let Some(Term(node)) = orphans.pop() {
            orphans.extend(
                Arc::into_inner(node)
                    .into_iter()
                    .flat_map(|mut it| std::mem::take(&mut it.children)),
            );
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| {
            let arguments = match self.view() {
                View::Lambda(binder, body) => return write!(f, "\\{binder}. {body}"),
                View::Call(function, arguments) => write!(f, "({function})").map(|()| arguments)?,
                View::Apply(name, arguments)
                | View::Variable(name, arguments)
                | View::Bound(name, arguments) => f.write_str(name).map(|()| arguments)?,
            };
            for (index, argument) in arguments.iter().enumerate() {
                write!(f, "{}{argument}", if index == 0 { "(" } else { ", " })?;
            }
            f.write_str(if arguments.is_empty() { "" } else { ")" })
        })
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
