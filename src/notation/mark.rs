//! What every printer ends in: a term as a row of marks. Each format only says how a mark looks.

use super::expr::{Role, Sub};
use crate::limits::deep;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark<'e> {
    /// With its quotes, if it needs any.
    Name(Role, &'e str),
    /// With a space before it. A space or a line break follows.
    Infix(Role, &'e str),
    /// A bracket, a sign of punctuation, or a space at which no line may end.
    Sign(char),
    Lambda,
    /// What is left out, with the number of arguments if that is several.
    Gap(&'e str),
    /// A part that is best kept on one line. If `spaced`, a space or a line break comes first.
    Begin {
        spaced: bool,
    },
    End,
    /// The start or the end of what a step has changed.
    Changed(bool),
}

impl Mark<'_> {
    /// On one line, with `\` for λ.
    #[inline]
    pub fn write_plainly(self, out: &mut String) {
        match self {
            Mark::Name(_, name) => out.push_str(name),
            Mark::Infix(_, operator) => out.extend([" ", operator]),
            Mark::Sign(sign) => out.push(sign),
            Mark::Lambda => out.push('\\'),
            Mark::Gap(_) => out.push_str("..."),
            Mark::Begin { spaced: true } => out.push(' '),
            Mark::Begin { .. } | Mark::End | Mark::Changed(_) => {}
        }
    }
}

/// What the printers have in common. `Surroundings` is what one must know of the surroundings of a term.
pub(super) trait Print: Sized {
    type Surroundings: Copy;

    fn mark(&mut self, mark: Mark);

    fn needs_brackets(&self, term: Sub, place: Self::Surroundings) -> bool;

    /// Writes a term that is no gap. It has been put in brackets if it needs them.
    fn bare(&mut self, term: Sub, place: Option<Self::Surroundings>);

    #[inline]
    fn sign(&mut self, sign: char) {
        self.mark(Mark::Sign(sign));
    }

    #[inline]
    fn term(&mut self, term: Sub, place: Self::Surroundings) {
        if term.is_marked() {
            self.mark(Mark::Changed(true));
        }
        if term.role() == Role::Gap {
            self.mark(Mark::Gap(term.label()));
        } else if self.needs_brackets(term, place) {
            self.sign('(');
            self.bare(term, None);
            self.sign(')');
        } else {
            self.bare(term, Some(place));
        }
        if term.is_marked() {
            self.mark(Mark::Changed(false));
        }
    }

    #[inline]
    fn part(&mut self, term: Sub, spaced: bool, place: Self::Surroundings) {
        self.mark(Mark::Begin { spaced });
        if term.is_leaf() {
            self.term(term, place)
        } else {
            deep(|| self.term(term, place))
        }
        self.mark(Mark::End);
    }

    /// `(a, b)`, for the children of the term.
    #[inline]
    fn arguments(&mut self, term: Sub, place: Self::Surroundings) {
        for (index, argument) in term.children().enumerate() {
            self.sign(if index == 0 { '(' } else { ',' });
            self.part(argument, index > 0, place);
        }
        self.sign(')');
    }

    /// `[a, b | t]`, for a term that [`Sub::as_cons`] takes apart. Prolog has no spaces at the bar.
    fn list(&mut self, mut term: Sub, is_spaced: bool, place: Self::Surroundings) {
        let mut is_first = true;
        while let Some([first, rest]) = term.as_cons().filter(|_| is_first || !term.is_marked()) {
            self.sign(if is_first { '[' } else { ',' });
            self.part(first, !is_first, place);
            (term, is_first) = (rest, false);
        }
        if !term.is_nil() || term.is_marked() {
            self.mark(if is_spaced { Mark::Infix(Role::Constant, "|") } else { Mark::Sign('|') });
            self.part(term, is_spaced, place);
        }
        self.sign(']');
    }
}
