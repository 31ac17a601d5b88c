//! A term as Prolog writes it, so that SWI-Prolog reads it back.

use std::borrow::Cow;

use logos::Logos;

use super::operators::{self, priority};
use super::token::Token;
use crate::notation::dialect::{Fixity, Grouping};
use crate::notation::expr::{Expr, Role, Sub};
use crate::notation::mark::{Mark, Print};
use crate::notation::name::{Constant, quoted};

pub fn marks(expr: &Expr, out: impl FnMut(Mark)) {
    // A clause stands bare, and a conjunction in brackets, since commas part the terms of a list.
    let is_clause = infix(expr.root()).is_some_and(|fixity| fixity.precedence == 0);
    Printer(out)
        .term(expr.root(), Place { is_operand: true, ..if is_clause { WHOLE } else { ARGUMENT } });
}

/// The name, with the quotes that it needs.
#[inline]
pub fn spelled(role: Role, name: &str) -> Cow<'_, str> {
    match name.as_bytes() {
        [b'?', b'_', ..] if role.is_variable() => name[1..].into(),
        [b'?', ..] if role.is_variable() => format!("_{}", &name[1..]).into(),
        _ if role.is_variable() => name.into(),
        [b'a'..=b'z', rest @ ..]
            if rest.iter().all(|&it| it.is_ascii_alphanumeric() || it == b'_') =>
        {
            name.into()
        }
        _ => unusual(name),
    }
}

fn unusual(name: &str) -> Cow<'_, str> {
    let text = match Constant::of(name) {
        Constant::Numeral | Constant::String | Constant::Nil => return name.into(),
        Constant::Nullary(head) if !head.is_empty() => {
            return format!("{}()", unusual(head)).into();
        }
        Constant::Nullary(_) => name,
        Constant::Cons => "[|]",
        Constant::Atom(text) => text,
    };
    let mut lexer = Token::lexer(text);
    // What is not ASCII is left bare only if it is a word in small letters, as any Prolog would.
    let is_bare = lexer.next() == Some(Ok(Token::Name))
        && lexer.span() == (0..text.len())
        && (text.starts_with(char::is_lowercase)
            || ["!", ";", "{}"].contains(&text)
            || text.chars().all(super::token::is_sign))
        && !text.starts_with(['.', '#'])
        && !text.contains("/*")
        && !text.contains("=^=");
    if is_bare { text.into() } else { quoted(text, '\'', '\\').into() }
}

struct Printer<F>(F);

#[derive(Clone, Copy)]
struct Place {
    /// The loosest operator that needs no brackets here.
    precedence: u16,
    /// Whether an atom that is an operator could be taken for one here.
    is_operand: bool,
}

const WHOLE: Place = Place { precedence: 0, is_operand: false };
const ARGUMENT: Place =
    Place { precedence: priority(999, Grouping::Neither).precedence, is_operand: false };

fn operand(fixity: Fixity, groups_here: bool) -> Place {
    Place { precedence: fixity.precedence + u16::from(!groups_here), is_operand: true }
}

#[inline]
fn infix(term: Sub) -> Option<Fixity> {
    let fixity = operators::infix(term.label()).filter(|_| term.role().is_constant())?;
    let chains = term.role() == Role::Associative && fixity.grouping != Grouping::Neither;
    let arity = term.children().take(3).count();
    (arity == 2 || (arity > 2 && chains)).then_some(fixity)
}

/// A sign is written `-a`, but `-(1)` and `-(a + b)`.
#[inline]
fn prefix(term: Sub<'_>) -> Option<(Fixity, Sub<'_>)> {
    let fixity = operators::prefix(term.label()).filter(|_| term.role().is_constant())?;
    let [operand] = term.exactly()?;
    (!is_sign(fixity) || is_word(operand)).then_some((fixity, operand))
}

fn is_sign(fixity: Fixity) -> bool {
    fixity.precedence >= priority(200, Grouping::Right).precedence
}

fn is_operator(name: &str) -> bool {
    operators::infix(name).or(operators::prefix(name)).is_some()
}

/// Whether the term starts with a letter, and can touch a sign.
fn is_word(term: Sub) -> bool {
    let name = term.label();
    term.role().is_variable()
        || (name.starts_with(|first: char| first.is_ascii_lowercase()) && !is_operator(name))
}

impl<F: FnMut(Mark)> Printer<F> {
    fn infix(&mut self, term: Sub, fixity: Fixity) {
        let (name, last) = (term.label(), term.children().count() - 1);
        // `lists:append/3`
        let is_tight = [":", "/"].contains(&name)
            && term.children().all(|child| is_word(child) || child.label().parse::<u64>().is_ok());
        for (index, child) in term.children().enumerate() {
            match name {
                _ if index == 0 => {}
                "," => self.sign(','),
                _ if is_tight => self.mark(Mark::Name(term.role(), name)),
                _ => self.mark(Mark::Infix(term.role(), name)),
            }
            let groups_here = match fixity.grouping {
                Grouping::Left => index == 0,
                Grouping::Right => index == last,
                Grouping::Neither => false,
            };
            self.part(child, index > 0 && !is_tight, operand(fixity, groups_here));
        }
    }
}

impl<F: FnMut(Mark)> Print for Printer<F> {
    type Place = Place;

    #[inline]
    fn mark(&mut self, mark: Mark) {
        self.0(mark);
    }

    #[inline]
    fn needs_brackets(&self, term: Sub, place: Place) -> bool {
        if term.is_leaf() {
            return place.is_operand && term.role().is_constant() && is_operator(term.label());
        }
        let fixity = infix(term).or_else(|| prefix(term).map(|(fixity, _)| fixity));
        fixity.is_some_and(|fixity| fixity.precedence < place.precedence)
    }

    #[inline]
    fn bare(&mut self, term: Sub, _: Option<Place>) {
        let (role, name) = (term.role(), term.label());
        if term.is_leaf() {
            self.mark(Mark::Name(role, &spelled(role, name)));
        } else if let Some(fixity) = infix(term) {
            self.infix(term, fixity);
        } else if let Some((fixity, argument)) = prefix(term) {
            self.mark(Mark::Name(role, name));
            if !is_sign(fixity) {
                self.sign(' ');
            }
            self.part(argument, false, operand(fixity, fixity.grouping == Grouping::Right));
        } else if term.as_cons().is_some() {
            self.list(term, false, ARGUMENT);
        } else if let Some([inner]) = term.is("{}").then(|| term.exactly()).flatten() {
            self.sign('{');
            self.part(inner, false, WHOLE);
            self.sign('}');
        } else {
            self.mark(Mark::Name(role, &spelled(role, name)));
            self.arguments(term, ARGUMENT);
        }
    }
}
