//! Readings that follow the rules, and yet may not be what the writer meant.

use crate::english::quote;
use crate::error::{Error, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The `b` of `f(a b, c)`.
    MissingComma,
    /// The `mod` of `a mod b`.
    InfixWord,
    /// The `xs` of `f (x : xs)`.
    TailAsType,
    /// The `s` of `s \ t`.
    IdleBinder,
    /// The `f` of `∀x, f . g = h`.
    ComposedBinder,
    /// The `~` of `~ a = b`.
    TightNegation,
    /// The `![` of `![X]: p(X) => q(X)`. It is in doubt only if there is a free variable.
    ShortQuantifier,
}

impl Doubt {
    /// What to tell the writer of this word.
    pub fn note(self, word: &str) -> String {
        let quoted = quote(word);
        match self {
            Self::MissingComma => {
                format!("{quoted} is an argument of the term before it. Is a comma missing?")
            }
            Self::InfixWord => format!(
                "{quoted} is an argument of the term before it; `infixl 7 {word}` or the like makes it an operator."
            ),
            Self::TailAsType => format!(
                "{quoted} is read as a type, and is no part of the term; a list is written with `::`."
            ),
            Self::IdleBinder => format!(
                "{quoted} is bound by the `\\` after it, and never used; a difference of sets is `a ∖ b`."
            ),
            Self::ComposedBinder => format!(
                "{quoted} is bound, since a dot follows it; a composition there needs brackets, as in `({word} . g)`."
            ),
            Self::ShortQuantifier => "A variable is free. A quantifier of TPTP reaches up to the next connective only; write `![X]: (p(X) => q(X))`.".into(),
            Self::TightNegation => format!(
                "{quoted} binds tighter than a relation; to negate all of it, write `{word}(a = b)`."
            ),
        }
    }
}

/// The first place of each doubt.
#[derive(Clone, Debug, Default)]
pub struct Doubts(Vec<(Doubt, Span)>);

impl Doubts {
    pub(super) fn add(&mut self, doubt: Doubt, span: Span) {
        if self.place_of(doubt).is_none() {
            self.0.push((doubt, span));
        }
    }

    pub fn place_of(&self, doubt: Doubt) -> Option<Span> {
        self.iter().find(|&(other, _)| other == doubt).map(|(_, span)| span)
    }

    /// A clash of types in `text` is likelier to come from a missing comma than from the types.
    pub fn blame(&self, error: Error, text: &str) -> Error {
        match self.place_of(Doubt::MissingComma).zip(error.message.strip_prefix("type clash: ")) {
            Some((span, clash)) => {
                Error::new(format!("a comma may be missing before {}", quote(span.of(text))))
                    .at(span)
                    .help(format!(
                        "without one it is an argument of the term before it, and then {clash}"
                    ))
            }
            None if let Some(tail) = self.place_of(Doubt::TailAsType) => {
                error.help(Doubt::TailAsType.note(tail.of(text)).trim_end_matches('.'))
            }
            None => error,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Doubt, Span)> {
        self.0.iter().copied()
    }
}
