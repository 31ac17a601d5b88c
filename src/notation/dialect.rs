//! What a reader and a printer must agree on: the notation, and what has been declared in it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::name::Name;

/// A way to write terms. Commands are the same in all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Simply typed λ-terms, as in papers and functional programs: `\x. f(x, a) + g b`.
    #[default]
    Default,
    /// Untyped terms and clauses, as SWI-Prolog reads them.
    Prolog,
    /// Untyped S-expressions.
    Lisp,
}

impl Notation {
    pub(crate) const ALL: [Self; 3] = [Self::Default, Self::Prolog, Self::Lisp];

    /// What follows `notation` in the command that chooses it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Prolog => "prolog",
            Self::Lisp => "lisp",
        }
    }

    /// Its name in a sentence.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Default => "the default notation",
            Self::Prolog => "Prolog",
            Self::Lisp => "Lisp",
        }
    }
}

/// Which rules a text is read by. A saved session has those of its format, so that its steps apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    /// That of formats 1 and 2, in which `if a then b` applies `if`, and Lisp's `let` binds nothing.
    Format2,
    #[default]
    Current,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// `a = b = c` needs brackets.
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    /// Higher binds tighter.
    pub precedence: u16,
    pub grouping: Grouping,
}

/// Where an operator stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Prefix,
    Infix,
    Postfix,
}

/// The names that are read in a way of the user's choosing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vocabulary {
    pub infix: FxHashMap<Name, Fixity>,
    pub prefix: FxHashMap<Name, Fixity>,
    /// Those that start with a capital.
    pub constants: FxHashSet<Name>,
    /// For each [`Position`], what Prolog's `op/3` has declared. `op(0, xfx, is)` gives `None`.
    pub prolog: [FxHashMap<Name, Option<Fixity>>; 3],
}

/// Which of two ways to write one term a problem has. It is shown in the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Habits {
    /// `[a | t]` for `a :: t`.
    pub has_lists: bool,
    /// `#'f` for `(function f)`.
    pub has_sharp_quotes: bool,
    /// `(lambda (x) (begin a b))`, and `(lambda (x) a b)`. Where both have come, the second is shown.
    pub spells_begin: bool,
    pub omits_begin: bool,
}

impl Habits {
    pub fn join(&mut self, other: Self) {
        self.has_lists |= other.has_lists;
        self.has_sharp_quotes |= other.has_sharp_quotes;
        self.spells_begin |= other.spells_begin;
        self.omits_begin |= other.omits_begin;
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    pub notation: Notation,
    pub habits: Habits,
    pub edition: Edition,
    /// Every shown term has a dialect, so the usual empty vocabulary is to cost nothing.
    vocabulary: Option<Arc<Vocabulary>>,
}

impl Dialect {
    /// The same vocabulary, in another notation.
    pub fn with(&self, notation: Notation) -> Self {
        Self { notation, ..self.clone() }
    }

    pub fn in_edition(&self, edition: Edition) -> Self {
        Self { edition, ..self.clone() }
    }

    pub fn vocabulary(&self) -> Option<&Vocabulary> {
        self.vocabulary.as_deref()
    }

    pub fn vocabulary_mut(&mut self) -> &mut Vocabulary {
        Arc::make_mut(self.vocabulary.get_or_insert_default())
    }

    pub fn forget_operator(&mut self, name: &str) {
        if self.declares_operator(name) {
            self.vocabulary_mut().infix.remove(name);
            self.vocabulary_mut().prefix.remove(name);
        }
        if self.vocabulary.is_some() {
            self.vocabulary_mut().prolog.iter_mut().for_each(|table| _ = table.remove(name));
        }
    }

    /// Whether a name that starts with a capital has been declared a constant.
    pub fn declares_constant(&self, name: &str) -> bool {
        self.vocabulary().is_some_and(|vocabulary| vocabulary.constants.contains(name))
    }

    pub fn declares_operator(&self, name: &str) -> bool {
        self.vocabulary()
            .is_some_and(|own| own.infix.contains_key(name) || own.prefix.contains_key(name))
    }
}
