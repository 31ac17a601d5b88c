//! Names as the default notation spells them, and the prefix form that programs get.

use std::borrow::Cow;

use super::operators;
use super::spelling::Spelling;
use super::token::{Token, sole_token};
use crate::notation::dialect::{Dialect, Notation};
use crate::notation::expr::{Expr, Role};
use crate::notation::look_alikes::survives_cleaning;
use crate::notation::name::{APPLIED, Constant, TUPLE, is_variable_name, quoted};

/// The name, with the quotes or the `?` that it needs to be read back in its role.
#[inline]
pub fn spelled<'n>(dialect: &Dialect, role: Role, name: &'n str) -> Cow<'n, str> {
    let is_usual = match (name.as_bytes(), role) {
        (_, Role::Variable) => dialect.vocabulary().is_none(),
        ([b'a'..=b'z', rest @ ..], _) => rest.iter().all(u8::is_ascii_alphanumeric),
        _ => false,
    };
    if is_usual { name.into() } else { unusual(dialect, role, name) }
}

fn unusual<'n>(dialect: &Dialect, role: Role, name: &'n str) -> Cow<'n, str> {
    let is_name = sole_token(name) == Some(Token::Name) && survives_cleaning(name);
    let in_quotes = |text| quoted(text, '\'', '\\');
    if role.is_variable() {
        return match name.strip_prefix('?') {
            _ if is_name && dialect.declares_constant(name) => format!("?{name}").into(),
            _ if is_name => name.into(),
            word => format!("?{}", in_quotes(word.unwrap_or(name))).into(),
        };
    }
    let is_bare = match Constant::of(name) {
        Constant::Atom(text) if text != name => return in_quotes(text).into(),
        Constant::Nullary(head) if !head.is_empty() => {
            return format!("{}()", spelled_before_several(dialect, role, head)).into();
        }
        Constant::Atom(_) if !role.is_constant() => is_name,
        Constant::Atom(_) if is_name => !is_variable_name(name) || dialect.declares_constant(name),
        Constant::Atom(".") => false,
        Constant::Atom(_) if is_qualified(dialect, name) => true,
        Constant::Atom(_) => operators::is_operator(dialect, name) && survives_cleaning(name),
        _ => true,
    };
    if is_bare { name.into() } else { in_quotes(name).into() }
}

/// Whether it is a name such as `List.rev`.
fn is_qualified(dialect: &Dialect, name: &str) -> bool {
    let mut tokens = Spelling::new(dialect, name, 0);
    dialect.notation == Notation::Default
        && survives_cleaning(name)
        && matches!(tokens.next(), Some(Ok((Token::Name, module))) if tokens.qualified(module).is_some_and(|it| it.len() == name.len()))
}

/// [`spelled`] for a head with two or more arguments in brackets. `¬(a, b)` would negate a pair.
#[inline]
pub fn spelled_before_several<'n>(dialect: &Dialect, role: Role, name: &'n str) -> Cow<'n, str> {
    if name == TUPLE && role.is_constant() {
        "".into()
    } else if operators::prefix(dialect, name).is_some()
        && operators::infix(dialect, name).is_none()
    {
        quoted(name, '\'', '\\').into()
    } else {
        spelled(dialect, role, name)
    }
}

impl Expr {
    /// The form that programs get, whatever the notation: prefix, with `\` and `->`.
    pub fn prefix(&self) -> String {
        let mut out = String::with_capacity(self.labels.len() + 2 * self.nodes.len());
        self.write_prefix(&mut out);
        out
    }

    pub fn write_prefix(&self, out: &mut String) {
        let mut closings = smallvec::SmallVec::<[usize; 16]>::new();
        // Where the function of each open application ends.
        let mut functions = Vec::new();
        let (mut label_start, mut after_binder) = (0, false);
        for (index, node) in self.nodes.iter().enumerate() {
            let label = &self.labels[label_start..node.label_end as usize];
            label_start = node.label_end as usize;
            if label == APPLIED && node.extent > 2 && self.nodes[index + 1].extent + 1 < node.extent
            {
                closings.push(index + node.extent as usize);
                functions.push(index + 1 + self.nodes[index + 1].extent as usize);
                after_binder = false;
                continue;
            }
            if node.role == Role::Lambda && !after_binder {
                out.push('\\');
            }
            out.push_str(&match node.role {
                _ if node.role == Role::Gap || label.is_empty() => "...".into(),
                Role::Type => label.into(),
                role if node.extent > 2
                    && role != Role::Lambda
                    && self.nodes[index + 1].extent + 1 < node.extent =>
                {
                    spelled_before_several(&self.dialect, role, label)
                }
                role => spelled(&self.dialect, role, label),
            });
            after_binder = matches!(node.role, Role::Lambda | Role::Type);
            if after_binder {
                out.push_str(match self.nodes[index + 1].role {
                    Role::Type => ":",
                    Role::Lambda => ", ",
                    _ => ". ",
                });
            } else if node.extent > 1 {
                out.push('(');
                closings.push(index + node.extent as usize);
            } else {
                while closings.last() == Some(&(index + 1)) {
                    closings.pop();
                    out.push(')');
                }
                if functions.pop_if(|end| *end == index + 1).is_some() {
                    out.push('(');
                } else if !closings.is_empty() {
                    out.push_str(", ");
                }
            }
        }
    }
}
