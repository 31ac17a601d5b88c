//! The arguments of the commands that take no terms.

use std::collections::VecDeque;

use num_bigint::BigUint;

use super::command::{
    Apply, Bijection, Command, Det, Excerpt, Exercise, Ident, Instruction, Number,
};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::default::{self, Argument, Word};
use crate::notation::{Notation, is_variable_name};
use crate::term::Axioms;

/// Reading a number takes time quadratic in its length.
const MOST_DIGITS: usize = 100_000;

/// The words that are still to be understood.
pub struct Words<'s> {
    text: &'s str,
    rest: VecDeque<Argument>,
}

pub fn ident(text: &str, span: Span) -> Ident {
    Ident { name: span.of(text).into(), span }
}

/// The same for one token, which may be `?X1` or `'a b'`.
fn symbol(text: &str, span: Span) -> Ident {
    Ident { name: default::name(span.of(text)), span }
}

impl<'s> Words<'s> {
    pub fn new(text: &'s str, words: Vec<Argument>) -> Self {
        Self { text, rest: words.into() }
    }

    /// Fails if any word has not been understood.
    pub fn end(&self) -> Result<()> {
        match self.rest.front() {
            Some(Argument { span, .. }) => {
                Err(Error::new(format!("unexpected {}", quote(span.of(self.text)))).at(*span))
            }
            None => Ok(()),
        }
    }

    fn expected(&self, what: &str) -> Error {
        let end = self.text.len() as u32;
        let span = self.rest.front().map_or(Span::new(end, end), |next| next.span);
        Error::new(format!("expected {what}")).at(span)
    }

    fn name_if(&mut self, fits: impl Fn(&str) -> bool) -> Option<Span> {
        let fitting =
            |next: &mut Argument| next.word == Word::Name && fits(next.span.of(self.text));
        self.rest.pop_front_if(fitting).map(|next| next.span)
    }

    /// Takes the next word if it is `keyword`, in any letter case.
    pub fn keyword(&mut self, keyword: &str) -> bool {
        self.name_if(|word| word.eq_ignore_ascii_case(keyword)).is_some()
    }

    fn digits(&mut self) -> Option<Span> {
        self.name_if(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
    }

    fn large(&self, span: Span) -> Result<BigUint> {
        let word = span.of(self.text);
        if word.len() > MOST_DIGITS {
            return Err(Error::limit("the number is too long", MOST_DIGITS, "digits").at(span));
        }
        word.parse().map_err(|_| Error::new(format!("{} is not a number", quote(word))).at(span))
    }

    fn small<N: TryFrom<BigUint>>(&self, span: Span) -> Result<N> {
        N::try_from(self.large(span)?).map_err(|_| Error::new("the number is too large").at(span))
    }

    pub fn optional_number(&mut self) -> Result<Option<(usize, Span)>> {
        self.digits().map(|span| Ok((self.small(span)?, span))).transpose()
    }

    pub fn number(&mut self, what: &str) -> Result<(usize, Span)> {
        self.optional_number()?.ok_or_else(|| self.expected(what))
    }

    /// The N of `step [N]` and its like.
    pub fn times(&mut self) -> Result<usize> {
        Ok(self.optional_number()?.map_or(1, |(times, _)| times))
    }

    pub fn large_number(&mut self, what: &str) -> Result<(BigUint, Span)> {
        let span = self.digits().ok_or_else(|| self.expected(what))?;
        Ok((self.large(span)?, span))
    }

    fn name(&mut self, what: &str) -> Result<Ident> {
        let span = self.name_if(|_| true).ok_or_else(|| self.expected(what))?;
        Ok(symbol(self.text, span))
    }

    /// `at X`, if that comes next.
    pub fn at(&mut self) -> Result<Option<Ident>> {
        self.keyword("at").then(|| self.name("a variable such as X1")).transpose()
    }

    pub fn page(&mut self) -> Result<Excerpt> {
        if let Some(Argument { span, members, .. }) =
            self.rest.pop_front_if(|next| next.word == Word::Range)
        {
            return Ok(Excerpt::Range(self.large(members[0])?, self.large(members[1])?, span));
        }
        Ok(match self.digits() {
            Some(span) => Excerpt::Range(self.large(span)?, self.large(span)?, span),
            None if self.keyword("all") => Excerpt::All,
            None => Excerpt::First,
        })
    }

    pub fn setting(&mut self) -> Result<Option<(Ident, Ident)>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let name = self.name("the name of a setting")?;
        self.keyword("=");
        Ok(Some((name, self.name("a value")?)))
    }

    pub fn notation(&mut self) -> Result<Option<Notation>> {
        match Notation::ALL.into_iter().find(|notation| self.keyword(notation.word())) {
            None if !self.rest.is_empty() => Err(self.expected("`default`, `prolog` or `lisp`")),
            notation => Ok(notation),
        }
    }

    pub fn det(&mut self) -> Result<Command> {
        let strict = self.keyword("strict");
        let k = self.optional_number()?;
        if let Some((0, span)) = k {
            return Err(Error::new("k is at least 1").at(span));
        }
        let has_sequences = !self.rest.is_empty();
        let mut sequence = || match self.rest.pop_front_if(|next| next.word == Word::Sequence) {
            Some(Argument { members, .. }) => {
                Ok(members.iter().map(|span| symbol(self.text, *span).name).collect())
            }
            _ => Err(self.expected("a sequence of symbols, such as `(a, b)`")),
        };
        let sequences = if has_sequences { Some([sequence()?, sequence()?]) } else { None };
        Ok(Instruction::Det(Det { strict, k: k.map(|(k, _)| k), sequences }).into())
    }

    pub fn exercise(&mut self) -> Result<Exercise> {
        let mut exercise = Exercise::default();
        loop {
            if self.keyword("a") || self.keyword("assoc") {
                exercise.theory = Some(Axioms::A);
            } else if self.keyword("c") || self.keyword("comm") {
                exercise.theory = Some(Axioms::C);
            } else if self.keyword("ac") {
                exercise.theory = Some(Axioms::AC);
            } else if self.keyword("free") {
                exercise.theory = Some(Axioms::FREE);
            } else if self.keyword("unit") {
                exercise.has_unit = true;
            } else if self.keyword("hard") {
                exercise.hard = true;
            } else if let Some(span) = self.digits() {
                exercise.seed = Some(self.small(span)?);
            } else if !self.keyword("easy") {
                return Ok(exercise);
            }
        }
    }

    /// The parameters of a rule, in any order, each with or without its label.
    pub fn parameters(&mut self, rule: Ident) -> Result<Apply> {
        let mut apply =
            Apply { rule, at: Vec::new(), number: None, subsets: Vec::new(), bijection: None };
        while let Some(&Argument { word, span: start, .. }) = self.rest.front() {
            let labelled = self.rest.get(1).is_some_and(|next| next.span.of(self.text) == "=");
            if word == Word::Name && labelled {
                self.rest.drain(..2);
                self.parameter(&mut apply, Some(start))?;
            } else if let Some(variable) = self.at()? {
                apply.at.push(variable);
            } else if let Some(span) = self.name_if(is_variable_name) {
                apply.at.push(symbol(self.text, span));
            } else if !self.keyword("with") {
                self.parameter(&mut apply, None)?;
            }
        }
        Ok(apply)
    }

    fn parameter(&mut self, apply: &mut Apply, label: Option<Span>) -> Result<()> {
        let positions =
            |members: &[Span]| members.iter().map(|&span| self.small(span)).collect::<Result<_>>();
        let Some(Argument { word, span, members }) = self.rest.front() else {
            return Err(self.expected("a value"));
        };
        let span = label.map_or(*span, |label| label.to(*span));
        let repeated = match word {
            Word::Set => {
                apply.subsets.push((positions(members)?, span));
                apply.subsets.len()
                    > 1 + usize::from(
                        ["Dec-U", "Dec-H"]
                            .iter()
                            .any(|it| apply.rule.name.eq_ignore_ascii_case(it)),
                    )
            }
            Word::Sequence => {
                apply.bijection.replace((Bijection::Positions(positions(members)?), span)).is_some()
            }
            Word::Map => {
                let pairs = members
                    .chunks(2)
                    .map(|pair| (symbol(self.text, pair[0]), symbol(self.text, pair[1])));
                apply.bijection.replace((Bijection::Names(pairs.collect()), span)).is_some()
            }
            Word::Name | Word::Range => {
                let label = match label.map(|label| label.of(self.text)) {
                    None => None,
                    Some("k" | "K") => Some('k'),
                    Some("i" | "I") => Some('i'),
                    Some(other) => {
                        return Err(
                            Error::new(format!("no rule has a number {}", quote(other))).at(span)
                        );
                    }
                };
                let value = self.small(self.rest[0].span)?;
                apply.number.replace(Number { label, value, span }).is_some()
            }
        };
        self.rest.pop_front();
        if repeated { Err(Error::new("this parameter is given twice").at(span)) } else { Ok(()) }
    }
}
