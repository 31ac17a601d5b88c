//! The operators of the default notation, for its reader and its printer alike.

use super::spelling::Spelling;
use super::token::{Token, sole_token};
use crate::notation::dialect::{Dialect, Edition, Fixity, Grouping, Notation};

/// From level 0, the loosest, to level 9. They are Haskell's levels.
const LEVELS: [(&[&str], Grouping); 10] = [
    (&["<=>", "⇔"], Grouping::Neither),
    (&["=>", "⇒"], Grouping::Right),
    (&["|", "||", "∨"], Grouping::Left),
    (&["&", "&&", "∧"], Grouping::Left),
    (&["=", "!=", "≠", "<", ">", "<=", ">=", "≤", "≥", "∈", "⊆"], Grouping::Neither),
    (&["++", "::"], Grouping::Right),
    (&["+", "-", "∪", "⊕"], Grouping::Left),
    (&["*", "/", "%", "·", "×", "∩", "⊗"], Grouping::Left),
    (&["^"], Grouping::Right),
    (&["∘"], Grouping::Right),
];

/// How provers and programs spell operators, each with the one that it is read like.
const LIKES: [(&str, &str); 10] = [
    ("<->", "⇔"),
    ("↔", "⇔"),
    ("->", "⇒"),
    ("\\/", "∨"),
    ("/\\", "∧"),
    ("==", "="),
    ("/=", "="),
    ("∷", "::"),
    (".", "∘"),
    ("~", "¬"),
];

pub const HIGHEST_LEVEL: u16 = 9;

/// The level of `=` and `<`.
pub const RELATIONS: u16 = 4;

pub const QUANTIFIERS: [&str; 4] = ["∀", "∃", "forall", "exists"];

impl Fixity {
    pub fn infix(level: u16, grouping: Grouping) -> Self {
        Self { precedence: 2 * level, grouping }
    }

    pub fn level(self) -> u16 {
        self.precedence / 2
    }

    /// It binds tighter than the infix operators of its level: `-a * b` is `(-a) * b`.
    pub fn prefix(level: u16) -> Self {
        Self { precedence: 2 * level + 1, grouping: Grouping::Right }
    }
}

fn level_of(name: &str) -> Option<usize> {
    LEVELS.iter().position(|(operators, _)| operators.contains(&name))
}

/// Whether the operator is in the table, and so in every format of a session.
pub fn is_built_in(name: &str) -> bool {
    name == "¬" || level_of(name).is_some()
}

/// The operator of the table that this one is read like. Format 2 has none of these, and in the prefix
/// form of Prolog and Lisp they are names like any other.
pub fn like(dialect: &Dialect, name: &str) -> Option<&'static str> {
    let &(_, like) = LIKES.iter().find(|(own, _)| *own == name)?;
    let is_known = dialect.edition == Edition::Current && dialect.notation == Notation::Default;
    (is_known && !dialect.declares_operator(name)).then_some(like)
}

/// Whether the text begins with an operator that format 2 does not have, or reads otherwise.
pub fn begins_with_new(text: &str) -> bool {
    LIKES.iter().any(|(own, _)| text.starts_with(own))
}

/// Any other mathematical symbol is read like `=>` if it is an arrow, like `=` if it is a relation,
/// and else like `+`.
fn guessed_level(name: &str) -> Option<usize> {
    let is_symbol =
        name == "→" || (sole_token(name) == Some(Token::Operator) && name.chars().count() == 1);
    Some(match name.chars().next().filter(|_| is_symbol && name != "¬")? {
        '←'..='⇿' | '⊸' | '⟰'..='⟿' | '⤀'..='⥿' => 1,
        '~'
        | '∈'..='∍'
        | '∝'
        | '∣'..='∦'
        | '∼'..='⊋'
        | '⊏'..='⊒'
        | '⊢'..='⊵'
        | '⋖'..='⋭'
        | '⩦'..='⫺' => 4,
        _ => 6,
    })
}

/// `None` for a name that is not an infix operator.
#[inline]
pub fn infix(dialect: &Dialect, name: &str) -> Option<Fixity> {
    if let Some(&declared) = dialect.vocabulary().and_then(|own| own.infix.get(name)) {
        return Some(declared);
    }
    if name.starts_with(char::is_alphanumeric) {
        return None;
    }
    let guessed = || guessed_level(name).filter(|_| !dialect.declares_operator(name));
    let level = level_of(name).or_else(|| level_of(like(dialect, name)?)).or_else(guessed)?;
    Some(Fixity::infix(level as u16, LEVELS[level].1))
}

/// `None` for a name that is not a prefix operator.
#[inline]
pub fn prefix(dialect: &Dialect, name: &str) -> Option<Fixity> {
    let declared = dialect.vocabulary().and_then(|own| own.prefix.get(name).copied());
    declared.or(match name {
        "¬" => Some(Fixity::prefix(HIGHEST_LEVEL)),
        "~" => like(dialect, name).map(|_| Fixity::prefix(HIGHEST_LEVEL)),
        "-" => Some(Fixity::prefix(7)),
        _ => None,
    })
}

pub fn is_operator(dialect: &Dialect, name: &str) -> bool {
    infix(dialect, name).or(prefix(dialect, name)).is_some()
}

/// The infix operator that the text begins with.
pub fn leading_infix<'t>(dialect: &Dialect, text: &'t str) -> Option<&'t str> {
    let (_, span) = Spelling::new(dialect, text, 0).peek().filter(|(_, span)| span.start == 0)?;
    infix(dialect, span.of(text)).map(|_| span.of(text))
}

/// The length of the longest declared operator that the text begins with.
pub fn declared_at(dialect: &Dialect, text: &str) -> Option<usize> {
    let own = dialect.vocabulary()?;
    let names = own.infix.keys().chain(own.prefix.keys());
    names.filter(|name| text.starts_with(&***name)).map(|name| name.len()).max()
}

/// Why the text cannot be declared an operator.
pub fn unfit(text: &str) -> Option<&'static str> {
    let is_sign =
        |sign: char| !sign.is_alphanumeric() && !"_()[]{}⟦⟧,;#\"'`\\≜∀∃⊤⊥∅∞".contains(sign);
    match text {
        _ if text.contains("=^=") || QUANTIFIERS.contains(&text) => {
            Some("it has a meaning already")
        }
        "." | ".." | ":" | "↦" | "fun" | "fn" => Some("it has a meaning already"),
        _ if text.chars().all(is_sign) => None,
        _ if sole_token(text) == Some(Token::Name) && text.starts_with(char::is_alphabetic) => None,
        _ => Some("an operator is a word, or a run of signs without brackets, quotes or commas"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operator_is_one_token() {
        for operator in LEVELS.iter().flat_map(|(operators, _)| *operators) {
            assert_eq!(sole_token(operator), Some(Token::Operator), "{operator}");
        }
    }
}
