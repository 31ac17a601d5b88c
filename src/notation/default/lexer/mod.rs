//! The tokens of a term in their context, so that the grammar needs to look at one at a time.
//!
//! In `f (a, b) - g x (-1, y)` the first bracket opens the arguments of `f` and the second a tuple,
//! and the first `-` is an operator and the second part of a number.

mod ahead;
mod binders;
mod forms;

use rustc_hash::FxHashSet;

use super::advice::for_signs;
use super::keywords::{self, is_binding_word};
use super::operators;
use super::spelling::Spelling;
use super::token::{Token, is_new_name};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::builder::{Tally, open_bracket};
use crate::notation::doubt::Doubt;
use crate::notation::name::{is_numeral, is_variable_name};
use crate::version::Version;

pub type Spanned = (u32, Token, u32);

/// What the last token has left to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    Operand,
    /// An operand has ended. A bracket after it opens arguments.
    AfterOperand,
    /// The same, where the operand is an argument without brackets of its own, as in `f x`.
    AfterArgument,
    /// Among the binders of an abstraction, which began within so many brackets.
    Binders {
        depth: u32,
        in_type: bool,
    },
    /// In the type of `(t : T)`.
    Type {
        depth: u32,
    },
}

pub struct Tokens<'s, 't> {
    spelling: Spelling<'s>,
    tally: &'t mut Tally,
    place: Expecting,
    last: (Token, Span),
    /// The open brackets, each with the place after its partner.
    open: Vec<(Token, bool)>,
    /// No binders that begin before this offset end in `.` or an arrow.
    no_binders_before: u32,
    /// The comma or the `=` that ends the binders which are being read.
    binders_end: Option<Span>,
    /// Where each `if` begins that has a `then`. They are sought when the first `if` comes.
    conditionals: Option<FxHashSet<u32>>,
    /// Whether an `if`, a `let` or a `begin` has come.
    has_form: bool,
    /// A negation whose operand is being read, with the number of brackets around it.
    negation: Option<(Span, usize)>,
}

impl<'s, 't> Tokens<'s, 't> {
    pub fn new(spelling: Spelling<'s>, tally: &'t mut Tally) -> Self {
        let (place, last) = (Expecting::Operand, (Token::Comma, Span::default()));
        Self {
            spelling,
            tally,
            place,
            last,
            open: Vec::new(),
            no_binders_before: 0,
            binders_end: None,
            conditionals: None,
            has_form: false,
            negation: None,
        }
    }

    /// For a type, or for binders alone.
    pub fn among_binders(self) -> Self {
        Self { place: Expecting::Binders { depth: 0, in_type: true }, ..self }
    }

    fn novel(&mut self, token: Token) -> Token {
        self.tally.remarks.version.raise_to(Version::Two);
        token
    }

    /// For a form that format 2 reads otherwise, or not at all.
    fn is_current(&mut self) -> bool {
        self.tally.remarks.is_current(self.spelling.dialect.edition)
    }

    fn is_after_operand(&self) -> bool {
        matches!(self.place, Expecting::AfterOperand | Expecting::AfterArgument)
    }

    #[inline]
    fn take(&mut self, token: Token, span: &mut Span) -> Result<Token> {
        match (token, self.place) {
            (_, Expecting::Binders { .. } | Expecting::Type { .. }) => {
                self.outside_terms(token, span)
            }
            (Token::Name, Expecting::Operand) if self.is_ordinary(*span) => {
                self.place = Expecting::AfterOperand;
                self.tally.count_symbol(*span).map(|()| token)
            }
            (Token::Open, _) => self.open_round(*span),
            (Token::Close | Token::CloseList, _) => Ok(self.close(token)),
            (Token::Comma, _) => {
                self.place = Expecting::Operand;
                self.negation.take_if(|(_, depth)| *depth >= self.open.len());
                Ok(token)
            }
            _ => self.in_term(token, span),
        }
    }

    /// A quick test that most names pass, and that no keyword, binder or operator does.
    #[inline]
    fn is_ordinary(&self, name: Span) -> bool {
        let bytes = self.spelling.text().as_bytes();
        let is_short = name.len() != 2 && name.len() != 3 && name.len() != 6;
        match bytes.get(name.end as usize) {
            _ if !bytes[name.start as usize].is_ascii_alphanumeric() => false,
            _ if self.spelling.dialect.vocabulary().is_some() => false,
            Some(b',' | b')') => true,
            Some(b'(') => {
                is_short
                    || !Some(name.of(self.spelling.text()))
                        .is_some_and(|it| it == "if" || is_binding_word(it))
            }
            _ => false,
        }
    }

    #[inline]
    fn open_round(&mut self, span: Span) -> Result<Token> {
        let touches = self.last.1.end == span.start && self.last.0 != Token::OpenSpacedCall;
        let token = match self.place {
            Expecting::AfterOperand | Expecting::AfterArgument if touches => Token::OpenCall,
            Expecting::AfterOperand => Token::OpenSpacedCall,
            _ => Token::Open,
        };
        self.open(token, span)
    }

    #[inline]
    fn open(&mut self, token: Token, span: Span) -> Result<Token> {
        let is_argument =
            std::mem::replace(&mut self.place, Expecting::Operand) == Expecting::AfterArgument;
        open_bracket(&mut self.open, (token, is_argument), span).map(|()| token)
    }

    /// Gives the closing token, or for `f (a)` its partner, which [`Self::open_round`] heeds.
    #[inline]
    fn close(&mut self, token: Token) -> Token {
        let (opening, is_argument) = self.open.pop().unwrap_or((Token::Open, false));
        self.place = if is_argument { Expecting::AfterArgument } else { Expecting::AfterOperand };
        if opening == Token::OpenSpacedCall && token == Token::Close { opening } else { token }
    }

    fn in_term(&mut self, token: Token, span: &mut Span) -> Result<Token> {
        let (text, dialect) = (self.spelling.text(), self.spelling.dialect);
        let word = span.of(text);
        match token {
            Token::Name | Token::Operator | Token::Arrow if operators::is_operator(dialect, word) => {
                self.tally.count_symbol(*span)?;
                self.operator(span)
            }
            Token::Dot if self.is_after_operand() && is_spaced(text, *span) && self.is_current() => {
                self.tally.count_symbol(*span)?;
                self.operator(span)
            }
            Token::Name if let Some(keyword) = self.keyword(*span)? => {
                self.tally.count_symbol(*span).map(|()| self.novel(keyword))
            }
            Token::OpenQuantifier => {
                self.tally.remarks.version.raise_to(Version::Three);
                self.tally.remarks.doubts.add(Doubt::ShortQuantifier, *span);
                self.start_binders();
                Ok(token)
            }
            Token::Name if self.binds_before_backslash(*span)? => {
                self.spelling.next();
                self.place = Expecting::Operand;
                self.tally.count_symbol(*span).map(|()| self.novel(Token::Binder))
            }
            Token::Name | Token::Decimal => {
                if text[span.end as usize..].starts_with('.') && let Some(whole) = self.spelling.qualified(*span) {
                    *span = whole;
                    self.tally.remarks.version.raise_to(Version::Three);
                }
                self.tally.remarks.version.raise_if(token == Token::Decimal || is_new_name(word), Version::Two);
                self.operand(*span)?;
                self.tally.count_symbol(*span).map(|()| Token::Name)
            }
            Token::OpenList if self.is_after_operand() && self.last.1.end == span.start => {
                Err(Error::new("unexpected `[`")
                    .at(*span)
                    .help("arguments go in round brackets, as in `f(a, b)`, and a list after a space, as in `f [a, b]`"))
            }
            Token::OpenList => {
                self.operand(*span)?;
                self.open(token, *span).map(|token| self.novel(token))
            }
            Token::Lambda => Ok(self.lambda(span)),
            Token::Colon => {
                self.place = Expecting::Type { depth: self.open.len() as u32 };
                if let Some((Token::Name, ty)) = self.spelling.peek()
                    && text[ty.end as usize..].trim_start().starts_with([')', ']', ','])
                    && may_be_a_tail(ty.of(text))
                {
                    self.tally.remarks.doubts.add(Doubt::TailAsType, ty);
                }
                Ok(self.novel(token))
            }
            _ => Ok(token),
        }
    }

    /// Notes the start of an operand, which is an argument if it comes right after another.
    fn operand(&mut self, span: Span) -> Result<()> {
        let text = self.spelling.text();
        let before = self.last.1.of(text);
        if self.place == Expecting::AfterOperand && self.last.0 == Token::Name {
            if is_numeral(before) || before.starts_with('"') {
                return Err(Error::new(format!("{} takes no arguments", quote(before)))
                    .at(self.last.1.to(span))
                    .help("an operator or a comma may be missing, as in `2 * x`"));
            }
            if is_variable_name(before) && span.of(text) == "is" {
                return Err(Error::new("`is` is not an operator").at(span));
            }
        }
        if !self.is_after_operand() {
            self.place = Expecting::AfterOperand;
            return Ok(());
        }
        let juxtaposed =
            [span].into_iter().chain((self.last.0 == Token::Name).then_some(self.last.1));
        if let Some(refusal) =
            juxtaposed.filter_map(|word| keywords::refusal(text, word, self.has_form)).next()
            && self.is_current()
        {
            return Err(refusal);
        }
        if self.place == Expecting::AfterArgument && keywords::INFIX_WORDS.contains(&before) {
            self.tally.remarks.doubts.add(Doubt::InfixWord, self.last.1);
        }
        if let Some((Token::OpenCall, _)) = self.open.last() {
            self.tally.remarks.doubts.add(Doubt::MissingComma, span);
        }
        self.place = Expecting::AfterArgument;
        self.tally.remarks.version.raise_to(Version::Two);
        Ok(())
    }

    fn operator(&mut self, span: &mut Span) -> Result<Token> {
        let (text, dialect) = (self.spelling.text(), self.spelling.dialect);
        let word = span.of(text);
        self.tally.remarks.version.raise_if(!operators::is_built_in(word), Version::Two);
        let is_infix = operators::infix(dialect, word).is_some();
        self.tally.remarks.depends_on_edition |=
            operators::begins_with_new(&text[span.start as usize..]);
        if self.is_after_operand() {
            self.place = Expecting::Operand;
            if let Some((negation, _)) = self
                .negation
                .take_if(|(_, depth)| *depth >= self.open.len())
                .filter(|(_, depth)| *depth == self.open.len())
                && operators::infix(dialect, word)
                    .is_some_and(|it| it.level() == operators::RELATIONS)
            {
                self.tally.remarks.doubts.add(Doubt::TightNegation, negation);
            }
            return Ok(match self.open.last() {
                Some((Token::OpenList, _)) if word == "|" => Token::Bar,
                _ if is_infix => Token::Infix,
                _ => Token::Prefix,
            });
        }
        // `m >> (n)` is not `m > >(n)`, nor is `x <- l` `x < -l`.
        if self.last == (Token::Infix, Span::new(self.last.1.start, span.start))
            && text[span.end as usize..].starts_with(' ')
            && operators::prefix(dialect, word)
                .is_none_or(|_| word == "-" && self.last.1.of(text) == "<")
            && self.is_current()
        {
            return Err(for_signs(
                text,
                *span,
                Error::new(format!("unexpected {}", quote(word))).at(*span),
            ));
        }
        if word == "-"
            && let Some(number) = self.spelling.negative_number(*span)
        {
            (*span, self.place) = (number, Expecting::AfterOperand);
            if self.spelling.peek().is_some_and(|(_, next)| next.of(text) == "^") {
                let number = number.of(text);
                return Err(Error::new(format!("{} before `^` needs brackets", quote(number)))
                    .at(*span)
                    .help(format!("write `({number}) ^ x` or `-({} ^ x)`", &number[1..])));
            }
            return Ok(self.novel(Token::Name));
        }
        let is_applied_as_prefix = match self.spelling.peek().map(|(token, _)| token) {
            None | Some(Token::Close | Token::CloseList | Token::Comma | Token::Colon) => false,
            // `-(a, b)` is a subtraction.
            Some(Token::Open) => !is_infix,
            Some(_) => operators::prefix(dialect, word).is_some(),
        };
        self.tally.remarks.version.raise_if(is_applied_as_prefix != (word == "¬"), Version::Two);
        if is_applied_as_prefix && word == "-" && text[..span.start as usize].ends_with('-') {
            return Err(Error::new("`--` is not an operator")
                .at(Span::new(span.start - 1, span.end))
                .help("a comment starts with `#`, and a negation that is subtracted is `a - -b`"));
        }
        if is_applied_as_prefix && ["¬", "~"].contains(&word) && !dialect.declares_operator(word) {
            self.negation = Some((*span, self.open.len()));
        }
        self.place =
            if is_applied_as_prefix { Expecting::Operand } else { Expecting::AfterOperand };
        Ok(if is_applied_as_prefix { Token::Prefix } else { Token::Operator })
    }
}

fn is_spaced(text: &str, span: Span) -> bool {
    text[..span.start as usize].ends_with([' ', '\n'])
        && text[span.end as usize..].starts_with([' ', '\n'])
}

/// Whether the name in `(x : name)` could be meant for the rest of a list, and not for a type.
fn may_be_a_tail(name: &str) -> bool {
    const TYPES: [&str; 14] = [
        "bool", "char", "float", "int", "list", "nat", "num", "prop", "rat", "real", "set",
        "string", "term", "unit",
    ];
    name.starts_with(|first: char| first.is_ascii_lowercase() || first == '_')
        && !TYPES.contains(&name)
        && !["i", "o"].contains(&name)
}

impl Iterator for Tokens<'_, '_> {
    type Item = Result<Spanned>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.spelling.next()?.and_then(|(spelled, mut span)| {
            let token = self.take(spelled, &mut span)?;
            self.last = (token, span);
            Ok((span.start, if spelled == Token::Close { spelled } else { token }, span.end))
        }))
    }
}
