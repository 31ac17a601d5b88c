//! A term in its own notation, whichever that is.

use std::borrow::Cow;

use super::dialect::{Dialect, Notation};
use super::expr::{Expr, Role};
use super::mark::Mark;
use super::{default, lisp, prolog};

impl Dialect {
    /// The name as it is written in this role: `X1` is `?X1` in Lisp.
    pub fn spell<'n>(&self, role: Role, name: &'n str) -> Cow<'n, str> {
        match self.notation {
            Notation::Default => default::names::spelled(self, role, name),
            Notation::Prolog => prolog::print::spelled(role, name),
            Notation::Lisp => lisp::print::spelled(role, name),
        }
    }

    /// Whether the name is an operator in `-a` and in `a - b`.
    pub fn is_prefix_and_infix(&self, name: &str) -> bool {
        default::operators::like(self, name).is_none()
            && default::operators::prefix(self, name).is_some()
            && default::operators::infix(self, name).is_some()
    }
}

impl Expr {
    pub fn marks(&self, out: impl FnMut(Mark)) {
        match self.dialect.notation {
            Notation::Default => default::print::marks(self, out),
            Notation::Prolog => prolog::print::marks(self, out),
            Notation::Lisp => lisp::print::marks(self, out),
        }
    }

    /// Whether [`Self::text`] is sure to be the prefix form, as `f(a, X1)` is. Operators, lists and
    /// tuples have signs in their names unless they are declared, and a quantifier has a binder.
    pub fn is_all_prefix(&self) -> bool {
        self.dialect.notation == Notation::Default
            && self.dialect.vocabulary().is_none()
            && self
                .labels
                .bytes()
                .fold(self.is_whole(), |all, byte| all & byte.is_ascii_alphanumeric())
            && self.nodes.iter().all(|node| node.role != Role::Lambda)
    }

    /// On one line, with `\` for λ.
    pub fn text(&self) -> String {
        let mut out = String::with_capacity(self.labels.len() + 2 * self.nodes.len());
        self.marks(|mark| mark.write_plainly(&mut out));
        out
    }
}
