//! The tokens of a Prolog term in their context, so that the grammar needs to look at one at a time.
//!
//! In `f(- a, -) - -1` the four `-` are a prefix operator, an atom, an infix operator and part of a
//! number, and the comma is no operator.

use logos::{Lexer, Logos};

use super::operators;
use super::token::{SCANNER, Token};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::builder::{Tally, open_bracket};
use crate::notation::dialect::{Dialect, Fixity, Position};
use crate::notation::failure::{closed, stray};

/// The tokens as they are spelled, with quotations whole and without comments.
#[derive(Clone)]
pub struct Spelling<'s>(Lexer<'s, Token>);

impl<'s> Spelling<'s> {
    pub fn new(text: &'s str, from: usize) -> Self {
        let mut lexer = Token::lexer(text);
        lexer.bump(from);
        Self(lexer)
    }

    /// `None` for a comment.
    #[cold]
    fn finish(&mut self, token: Result<Token, ()>, span: Span) -> Option<Result<(Token, Span)>> {
        let text = self.0.source();
        let Ok(token) = token else { return Some(Err(stray(text, span.start).1)) };
        let (word, rest) = (span.of(text), self.0.remainder());
        let at = if token == Token::Aside { span.end - 1 } else { span.start };
        let aside = word.starts_with(['\'', '"', '`', '%', '/', '#', '0']).then_some(at as usize);
        let Some(aside) = aside.and_then(|at| (SCANNER.aside_at)(text, at)) else {
            let is_end =
                word == "." && rest.chars().next().is_none_or(|next| " \t\n%".contains(next));
            return Some(match token {
                Token::Aside => Err(stray(text, at).1),
                _ => Ok((if is_end { Token::FullStop } else { token }, span)),
            });
        };
        *self = Self::new(text, aside.range.end);
        match closed(&aside) {
            Ok(_) if aside.is_comment => None,
            Ok(all) => {
                Some(Ok((if word == "`" { Token::Codes } else { Token::Name }, span.to(all))))
            }
            Err(error) => Some(Err(error)),
        }
    }
}

impl Iterator for Spelling<'_> {
    type Item = Result<(Token, Span)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (token, span) = (self.0.next()?, Span::of_range(self.0.span()));
            let first = self.0.source().as_bytes()[span.start as usize];
            match token {
                Ok(token) if token != Token::Aside && !matches!(first, b'/' | b'#' | b'.') => {
                    return Some(Ok((token, span)));
                }
                _ if let Some(whole) = self.finish(token, span) => return Some(whole),
                _ => {}
            }
        }
    }
}

pub struct Tokens<'s, 't> {
    spelling: Spelling<'s>,
    dialect: &'t Dialect,
    tally: &'t mut Tally,
    is_after_operand: bool,
    open: Vec<Token>,
    /// Whether several terms are being read, with commas between them.
    is_list: bool,
    /// Whether a `:-` has come since the last full stop. Its body has commas of its own.
    is_in_body: bool,
}

impl<'s, 't> Tokens<'s, 't> {
    pub fn new(
        spelling: Spelling<'s>,
        dialect: &'t Dialect,
        tally: &'t mut Tally,
        is_list: bool,
    ) -> Self {
        Self {
            spelling,
            dialect,
            tally,
            is_after_operand: false,
            open: Vec::new(),
            is_list,
            is_in_body: false,
        }
    }

    #[inline]
    fn take(&mut self, token: Token, span: &mut Span) -> Result<Token> {
        let was_after_operand = std::mem::replace(&mut self.is_after_operand, false);
        Ok(match token {
            Token::Name | Token::Codes => {
                self.tally.count_symbol(*span)?;
                match self.spelling.0.remainder().as_bytes().first() {
                    _ if was_after_operand => self.after_operand(token, *span),
                    Some(b'(') if token == Token::Name => {
                        self.spelling.0.bump(1);
                        open_bracket(&mut self.open, Token::Functor, *span)?;
                        Token::Functor
                    }
                    Some(b',' | b')') => self.operand(token),
                    _ => self.before_more(token, span)?,
                }
            }
            Token::Open | Token::OpenList | Token::OpenCurly => {
                open_bracket(&mut self.open, token, *span)?;
                token
            }
            Token::Close | Token::CloseList | Token::CloseCurly => {
                self.open.pop();
                self.operand(token)
            }
            Token::Comma | Token::Bar => match (token, self.open.last()) {
                (_, Some(Token::OpenList)) | (Token::Comma, Some(Token::Functor)) => token,
                (Token::Comma, None)
                    if self.is_list && !self.is_in_body && !self.pushback_follows() =>
                {
                    token
                }
                _ => self.tally.count_symbol(*span).map(|()| Token::Infix)?,
            },
            _ => {
                self.is_in_body = false;
                token
            }
        })
    }

    #[inline]
    fn operand(&mut self, token: Token) -> Token {
        self.is_after_operand = true;
        token
    }

    fn fixity(&self, position: Position, word: Span) -> Option<Fixity> {
        operators::fixity(self.dialect, position, word.of(self.spelling.0.source()))
    }

    /// The tokens that come next, for as long as each could begin an operand.
    fn starts_ahead(&self) -> impl Iterator<Item = Span> {
        use Token::{Codes, Name, Open, OpenCurly, OpenList};
        let tokens = self.spelling.clone().map_while(Result::ok);
        tokens.map_while(|(token, span)| {
            matches!(token, Name | Codes | Open | OpenList | OpenCurly).then_some(span)
        })
    }

    /// A name after an operand. One that can be infix or postfix is infix if an operand follows.
    fn after_operand(&mut self, token: Token, span: Span) -> Token {
        let infix = self.fixity(Position::Infix, span);
        let is_operand = |next| self.fixity(Position::Infix, next).is_none();
        if self.fixity(Position::Postfix, span).is_some()
            && (infix.is_none() || !self.starts_ahead().next().is_some_and(is_operand))
        {
            return self.operand(Token::Postfix);
        }
        self.is_in_body |= self.open.is_empty() && infix.is_some_and(|it| it.precedence == 0);
        if infix.is_some() { Token::Infix } else { token }
    }

    /// Whether `[x] -->` comes next, so that the comma before it is within the head of a rule.
    fn pushback_follows(&self) -> bool {
        let (text, mut depth) = (self.spelling.0.source(), 0);
        let mut ahead = self.spelling.clone().map_while(Result::ok);
        let list_end = ahead.find(|&(token, _)| {
            depth += i32::from(token == Token::OpenList) - i32::from(token == Token::CloseList);
            depth <= 0
        });
        list_end.is_some_and(|(_, end)| end.of(text).ends_with([']', '"', '`']))
            && ahead.next().is_some_and(|(_, neck)| neck.of(text) == "-->")
    }

    /// A name in the place of an operand, with something else than a bracket or a comma after it.
    fn before_more(&mut self, token: Token, span: &mut Span) -> Result<Token> {
        let text = self.spelling.0.source();
        let (word, rest) = (span.of(text), self.spelling.0.remainder());
        if word == "-" && rest.starts_with(|next: char| next.is_ascii_digit()) {
            *span = self.spelling.next().transpose()?.map_or(*span, |(_, number)| span.to(number));
            return Ok(self.operand(token));
        }
        if rest.starts_with('{') {
            return Err(Error::new("dicts are not read")
                .at(*span)
                .help("if this is none, put a space before the `{`"));
        }
        if self.fixity(Position::Prefix, *span).is_some() {
            let is_applied = self.an_operand_follows(*span)?;
            return Ok(if is_applied { Token::Prefix } else { self.operand(token) });
        }
        Ok(self.operand(token))
    }

    /// `- a` and `- - a` have one after the first `-`, and `- = a` and `f(-)` do not.
    /// Where SWI-Prolog has a reading that nobody would expect, as for `- = -a`, brackets are asked for.
    fn an_operand_follows(&self, sign: Span) -> Result<bool> {
        let text = self.spelling.0.source();
        let mut ahead = self.starts_ahead();
        let Some(next) = ahead.next() else { return Ok(false) };
        let (word, rest) = (next.of(text), &text[next.end as usize..]);
        let is_infix = self.fixity(Position::Infix, next).is_some()
            && self.fixity(Position::Prefix, next).is_none();
        let unclear = |place: Span| {
            let message = format!("{} beside an operator needs brackets", quote(place.of(text)));
            Err(Error::new(message).at(place))
        };
        match ahead.next() {
            _ if rest.starts_with('(') => Ok(true),
            // These two are operators even in quotes.
            _ if ["','", "'|'"].contains(&word) => unclear(next),
            Some(third) if is_infix => {
                match (self.fixity(Position::Infix, third).is_some() && ahead.next().is_some())
                    || rest.starts_with('{')
                {
                    true => unclear(sign),
                    false => Ok(false),
                }
            }
            _ => Ok(true),
        }
    }
}

impl Iterator for Tokens<'_, '_> {
    type Item = Result<(u32, Token, u32)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.spelling.next()?.and_then(|(token, mut span)| {
            let token = self.take(token, &mut span)?;
            Ok((span.start, token, span.end))
        }))
    }
}
