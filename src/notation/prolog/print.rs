//! A term as Prolog writes it, so that SWI-Prolog reads it back.

use std::borrow::Cow;

use super::number;
use super::operators::{self, priority};
use super::token::{Token, is_sign, sole_token};
use crate::notation::dialect::{Dialect, Fixity, Grouping, Position};
use crate::notation::expr::{Expr, Role, Sub};
use crate::notation::look_alikes::survives_cleaning;
use crate::notation::mark::{Mark, Print};
use crate::notation::name::{CALL, CONS, Constant, as_atom, quoted};

pub fn marks(expr: &Expr, out: impl FnMut(Mark)) {
    // A clause stands bare, and a conjunction in brackets, since commas part the terms of a list.
    let mut printer = Printer { dialect: &expr.dialect, out };
    let is_clause = printer.infix_fixity(expr.root()).is_some_and(|fixity| fixity.precedence == 0);
    printer.term(
        expr.root(),
        Surroundings { is_operand: true, ..if is_clause { WHOLE } else { ARGUMENT } },
    );
}

/// The name, with the quotes that it needs.
#[inline]
pub fn spelled(role: Role, name: &str) -> Cow<'_, str> {
    match name.as_bytes() {
        _ if role.is_variable() => variable(name),
        [b'a'..=b'z', rest @ ..]
            if rest.iter().all(|&it| it.is_ascii_alphanumeric() || it == b'_') =>
        {
            name.into()
        }
        _ => unusual(name),
    }
}

/// Prolog has no quotes for a variable, so `?v` is `_v`, and `?a-b` is `_a_2d_b`.
fn variable(name: &str) -> Cow<'_, str> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    if name.chars().all(is_letter) {
        return name.into();
    }
    let word = name.strip_prefix('?').map_or(name.into(), |rest| match rest.starts_with('_') {
        true => rest.to_owned(),
        false => format!("_{rest}"),
    });
    let letters = |it| if is_letter(it) { String::from(it) } else { format!("_{:x}_", it as u32) };
    word.chars().map(letters).collect::<String>().into()
}

fn unusual(name: &str) -> Cow<'_, str> {
    let text = match Constant::of(name) {
        // Prolog would take `01` for `1`, which is another constant where `01` was read.
        Constant::Numeral if number::canonical(name).is_none_or(|it| it != name) => name,
        Constant::Numeral | Constant::String | Constant::Nil => return name.into(),
        Constant::Nullary(head) if !head.is_empty() => {
            return format!("{}()", unusual(&as_atom(head))).into();
        }
        Constant::Nullary(_) => name,
        Constant::Cons => "[|]",
        Constant::Atom(text) => text,
    };
    // What is not ASCII is left bare only if it is a word of letters, as any Prolog would.
    let is_word = text.starts_with(char::is_lowercase)
        && text.chars().all(|it| it.is_ascii() || it.is_alphabetic())
        && survives_cleaning(text);
    let is_bare = sole_token(text) == Some(Token::Name)
        && (is_word || ["!", ";", "{}"].contains(&text) || text.chars().all(is_sign))
        && !text.starts_with(['.', '#'])
        && !text.contains("/*")
        && !text.contains("=^=");
    if is_bare { text.into() } else { quoted(text, '\'', '\\').into() }
}

struct Printer<'d, F> {
    dialect: &'d Dialect,
    out: F,
}

#[derive(Clone, Copy)]
struct Surroundings {
    /// The loosest operator that needs no brackets here.
    precedence: u16,
    /// Whether an atom that is an operator could be taken for one here.
    is_operand: bool,
}

const WHOLE: Surroundings = Surroundings { precedence: 0, is_operand: false };
const ARGUMENT: Surroundings =
    Surroundings { precedence: priority(999, Grouping::Neither).precedence, is_operand: false };

fn operand(fixity: Fixity, groups_here: bool) -> Surroundings {
    Surroundings { precedence: fixity.precedence + u16::from(!groups_here), is_operand: true }
}

/// The name of a constant as an operator has it, which is without quotes.
fn word(term: Sub<'_>) -> &str {
    match term.label() {
        "'::'" => "::",
        CONS => "[|]",
        name => name,
    }
}

/// Whether the prefix operator touches its operand.
fn is_tight(name: &str) -> bool {
    ["-", "+", "\\", "$"].contains(&name)
}

impl<F: FnMut(Mark)> Printer<'_, F> {
    #[inline]
    fn fixity(&self, position: Position, term: Sub) -> Option<Fixity> {
        operators::fixity(self.dialect, position, word(term)).filter(|_| term.role().is_constant())
    }

    #[inline]
    fn infix_fixity(&self, term: Sub) -> Option<Fixity> {
        let fixity = self.fixity(Position::Infix, term)?;
        let chains = term.role() == Role::Associative && fixity.grouping != Grouping::Neither;
        let arity = term.children().take(3).count();
        (arity == 2 || (arity > 2 && chains)).then_some(fixity)
    }

    /// A sign is written `-a`, but `-(1)` and `-(a + b)`.
    #[inline]
    fn prefix<'e>(&self, term: Sub<'e>) -> Option<(Fixity, Sub<'e>)> {
        let fixity = self.fixity(Position::Prefix, term)?;
        let [operand] = term.exactly()?;
        (!is_tight(word(term)) || self.is_word(operand)).then_some((fixity, operand))
    }

    fn is_operator(&self, term: Sub) -> bool {
        [Position::Infix, Position::Prefix, Position::Postfix]
            .into_iter()
            .any(|position| self.fixity(position, term).is_some())
    }

    /// Whether the term starts with a letter, and can touch a sign.
    fn is_word(&self, term: Sub) -> bool {
        term.role().is_variable()
            || (term.label().starts_with(|first: char| first.is_ascii_lowercase())
                && !self.is_operator(term))
    }

    /// Whether a comma may stand outside all brackets, as in `a ; b, c`.
    fn has_bare_comma(&self, term: Sub) -> bool {
        let mut loose = vec![term];
        while let Some(term) = loose.pop() {
            if term.is(",") {
                return true;
            }
            // An inner clause has brackets, and so has a comma under a tighter operator.
            if self.needs_brackets(term, ARGUMENT)
                && !self.needs_brackets(term, Surroundings { precedence: 1, ..WHOLE })
            {
                loose.extend(term.children());
            }
        }
        false
    }

    fn infix(&mut self, term: Sub, fixity: Fixity) {
        let (name, last) = (word(term), term.children().count() - 1);
        // A command goes on after a default operator only, so no line may end in another.
        let may_end_line = operators::default_infix(name).is_some();
        // `lists:append/3`
        let is_tight = [":", "/"].contains(&name)
            && term
                .children()
                .all(|child| self.is_word(child) || child.label().parse::<u64>().is_ok());
        for (index, child) in term.children().enumerate() {
            match name {
                _ if index == 0 => {}
                "," => self.sign(','),
                _ if is_tight => self.mark(Mark::Name(term.role(), name)),
                _ => self.mark(Mark::Infix(term.role(), name)),
            }
            if index > 0 && !may_end_line {
                self.sign(' ');
            }
            let groups_here = match fixity.grouping {
                Grouping::Left => index == 0,
                Grouping::Right => index == last,
                Grouping::Neither => false,
            };
            let place = match (index, fixity.precedence) {
                // A comma in the head of a clause would part two terms of a list.
                (0, 0) if self.has_bare_comma(child) => ARGUMENT,
                _ => operand(fixity, groups_here),
            };
            self.part(child, index > 0 && !is_tight && may_end_line, place);
        }
    }
}

impl<F: FnMut(Mark)> Print for Printer<'_, F> {
    type Surroundings = Surroundings;

    #[inline]
    fn mark(&mut self, mark: Mark) {
        (self.out)(mark);
    }

    #[inline]
    fn needs_brackets(&self, term: Sub, place: Surroundings) -> bool {
        if term.is_leaf() {
            // At the end of a command, the dot of `+.` would be a full stop.
            let ends_in_dot = || spelled(term.role(), term.label()).ends_with('.');
            return place.is_operand && (self.is_operator(term) || ends_in_dot());
        }
        let fixity =
            self.infix_fixity(term).or_else(|| self.prefix(term).map(|(fixity, _)| fixity));
        fixity.is_some_and(|fixity| fixity.precedence < place.precedence)
    }

    #[inline]
    fn bare(&mut self, term: Sub, _: Option<Surroundings>) {
        let (role, name) = (term.role(), term.label());
        if term.is_leaf() {
            self.mark(Mark::Name(role, &spelled(role, name)));
        } else if let Some(fixity) = self.infix_fixity(term) {
            self.infix(term, fixity);
        } else if let Some((fixity, argument)) = self.prefix(term) {
            self.mark(Mark::Name(role, word(term)));
            if !is_tight(name) {
                self.sign(' ');
            }
            self.part(argument, false, operand(fixity, fixity.grouping == Grouping::Right));
        } else if term.as_cons().is_some() {
            self.list(term, false, ARGUMENT);
        } else if let Some([inner]) = term.is("{}").then(|| term.exactly()).flatten() {
            self.sign('{');
            self.part(inner, false, WHOLE);
            self.sign('}');
        } else if role.is_variable() {
            self.mark(Mark::Name(Role::Constant, CALL));
            self.sign('(');
            self.mark(Mark::Name(role, &spelled(role, name)));
            for argument in term.children() {
                self.sign(',');
                self.part(argument, true, ARGUMENT);
            }
            self.sign(')');
        } else {
            self.mark(Mark::Name(role, &spelled(role, &as_atom(name))));
            self.arguments(term, ARGUMENT);
        }
    }
}
