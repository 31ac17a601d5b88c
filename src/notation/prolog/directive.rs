//! The directives that change how Prolog is read.
//!
//! `:- op(700, xfx, likes)` declares an operator. So does an `op` among the exports of a module, and
//! loading `library(clpfd)` declares those of the library.

use super::operators::priority;
use super::token::{Token, sole_token};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::code::{Code, Op};
use crate::notation::dialect::{Dialect, Fixity, Grouping, Position};
use crate::notation::name::{CONS, Constant, Name, atom};

/// The operators of `library(clpfd)`.
const CLPFD: [(u16, &str, &str); 9] = [
    (760, "yfx", "#<==>"),
    (750, "xfy", "#==>"),
    (750, "yfx", "#<=="),
    (740, "yfx", r"#\/"),
    (730, "yfx", r"#\"),
    (720, "yfx", r"#/\"),
    (710, "fy", r"#\"),
    (700, "xfx", r"#> #< #>= #=< #= #\= in ins in_set"),
    (450, "xfx", ".."),
];

/// What `op/3` says of one name.
#[derive(Clone, Debug)]
pub struct DeclaredOperator {
    pub name: Name,
    position: Position,
    /// The priority 0 takes an operator away.
    fixity: Option<Fixity>,
}

impl DeclaredOperator {
    /// `None` if `kind` is none of `xfx`, `fy` and the like.
    fn new(number: u16, kind: &str, name: Name) -> Option<Self> {
        let (position, grouping) = match kind {
            "xfx" => (Position::Infix, Grouping::Neither),
            "xfy" => (Position::Infix, Grouping::Right),
            "yfx" => (Position::Infix, Grouping::Left),
            "fx" => (Position::Prefix, Grouping::Neither),
            "fy" => (Position::Prefix, Grouping::Right),
            "xf" => (Position::Postfix, Grouping::Neither),
            "yf" => (Position::Postfix, Grouping::Left),
            _ => return None,
        };
        Some(Self { name, position, fixity: (number > 0).then(|| priority(number, grouping)) })
    }

    pub fn is_removed(&self) -> bool {
        self.fixity.is_none()
    }

    pub fn add_to(&self, dialect: &mut Dialect) {
        dialect.vocabulary_mut().prolog[self.position as usize]
            .insert(self.name.clone(), self.fixity);
    }
}

/// Whether the clause is `:- goal` or `?- goal`.
pub fn is_directive(clause: &str) -> bool {
    [":-", "?-"].iter().any(|neck| {
        clause.trim_start().strip_prefix(neck).is_some_and(|goal| {
            !goal.starts_with(super::token::is_sign) && !goal.trim_matches([' ', '.']).is_empty()
        })
    })
}

/// Whether the clause is a directive whose goal can declare operators.
pub fn may_declare_operators(clause: &str) -> bool {
    is_directive(clause)
        && ["op(", "module(", "reexport(", "library(clpfd)"]
            .iter()
            .any(|goal| clause.contains(goal))
}

/// A subterm of a directive.
struct DirectivePart<'c> {
    name: &'c Name,
    is_variable: bool,
    span: Span,
    /// Indices of other subterms.
    arguments: Vec<usize>,
}

/// The subterms, each after its arguments.
fn subterms(code: &Code) -> Vec<DirectivePart<'_>> {
    let (mut all, mut stack) = (Vec::new(), Vec::new());
    for (op, span) in code.ops() {
        if let Op::Symbol { name, arity } = op {
            let arguments = stack.split_off(stack.len() - arity as usize);
            stack.push(all.len());
            all.push(DirectivePart {
                name: code.name(name),
                is_variable: code.is_variable(name),
                span,
                arguments,
            });
        }
    }
    all
}

/// The operators that a directive declares, in their order. `code` was read from `text`.
pub fn operators(code: &Code, text: &str) -> Result<Vec<DeclaredOperator>> {
    let all = subterms(code);
    let (mut declared, mut unvisited) = (Vec::new(), vec![all.len() - 1]);
    while let Some(goal) = unvisited.pop().map(|index| &all[index]) {
        match (&**goal.name, &goal.arguments[..]) {
            // `op(_, _, a)` among imports stands for what the other module declares.
            ("op", &[number, ..]) if all[number].is_variable => {}
            ("op", &[number, kind, names]) => {
                for name in operator_names(&all, names, text)? {
                    declared.push(one_operator(&all[number], &all[kind], name)?);
                }
            }
            ("library", &[library]) if &**all[library].name == "clpfd" => {
                declared.extend(CLPFD.iter().flat_map(|&(number, kind, names)| {
                    let one = move |name| DeclaredOperator::new(number, kind, atom(name).into());
                    names.split(' ').filter_map(one)
                }));
            }
            (":-" | "?-" | "," | CONS | "module" | "use_module" | "reexport", inner) => {
                unvisited.extend(inner.iter().rev());
            }
            _ => {}
        }
    }
    Ok(declared)
}

/// The atoms of `a`, `[a, b]` or `user:a`.
fn operator_names(all: &[DirectivePart], names: usize, text: &str) -> Result<Vec<Name>> {
    let (mut found, mut unvisited) = (Vec::new(), vec![names]);
    while let Some(term) = unvisited.pop().map(|index| &all[index]) {
        match (Constant::of(term.name), &term.arguments[..]) {
            (Constant::Cons, &[first, rest]) => unvisited.extend([rest, first]),
            (Constant::Nil, []) => {}
            (Constant::Atom(":"), &[_, name]) => unvisited.push(name),
            // A `#` between spaces begins a comment.
            (Constant::Atom(word), [])
                if sole_token(word) == Some(Token::Name)
                    && !term.is_variable
                    && !word.starts_with(char::is_uppercase)
                    && !word.starts_with(|first: char| first == '_' || first.is_ascii_digit())
                    && !word.contains("=^=")
                    && !["#", ".", "{}", "[]"].contains(&word) =>
            {
                found.push(term.name.clone());
            }
            (Constant::Atom("|"), []) => {}
            _ => {
                let message = format!("{} cannot be an operator", quote(term.span.of(text)));
                return Err(Error::new(message)
                    .at(term.span)
                    .help("an operator is an atom that needs no quotes, other than `#` and `.`"));
            }
        }
    }
    Ok(found)
}

fn one_operator(
    number: &DirectivePart,
    kind: &DirectivePart,
    name: Name,
) -> Result<DeclaredOperator> {
    let priority = number.name.parse().ok().filter(|&priority| priority <= 1200);
    let priority =
        priority.ok_or_else(|| Error::new("a priority is from 0 to 1200").at(number.span))?;
    DeclaredOperator::new(priority, kind.name, name).ok_or_else(|| {
        Error::new("the type of an operator is xfx, xfy, yfx, fx, fy, xf or yf").at(kind.span)
    })
}
