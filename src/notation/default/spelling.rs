//! The tokens of a text, before their context is known.

use logos::{Lexer, Logos};

use super::operators;
use super::token::{SCANNER, Token};
use crate::error::{Error, Result, Span};
use crate::notation::dialect::{Dialect, Edition};
use crate::notation::failure::{closed, quotation, stray};
use crate::notation::name::is_numeral;

/// The tokens as they are spelled, with quotations and declared operators whole.
#[derive(Clone)]
pub struct Spelling<'s> {
    lexer: Lexer<'s, Token>,
    pub dialect: &'s Dialect,
}

impl<'s> Spelling<'s> {
    pub fn new(dialect: &'s Dialect, text: &'s str, from: usize) -> Self {
        let mut lexer = Token::lexer(text);
        lexer.bump(from);
        Self { lexer, dialect }
    }

    pub fn text(&self) -> &'s str {
        self.lexer.source()
    }

    pub fn go_to(&mut self, at: u32) {
        *self = Self::new(self.dialect, self.text(), at as usize);
    }

    pub fn peek(&self) -> Option<(Token, Span)> {
        self.clone().next()?.ok()
    }

    /// The rest of a token that logos cannot finish alone.
    #[cold]
    fn finish(&mut self, token: Result<Token, ()>, span: Span) -> Result<(Token, Span)> {
        let text = self.text();
        let rest = &text[text.floor_char_boundary(span.start as usize)..];
        let (token, span) = match (token, operators::declared_at(self.dialect, rest)) {
            (Ok(Token::Quote), _) => {
                let aside = (SCANNER.aside_at)(text, span.end as usize - 1);
                let never = || Error::new("this quotation mark is never closed").at(span);
                let inner = closed(&aside.ok_or_else(never)?)?;
                quotation(text, inner, '\\')?;
                (Token::Name, span.to(inner))
            }
            (_, Some(length)) if token.is_err() || length > span.len() => {
                (Token::Operator, Span::within(text, &rest[..length]))
            }
            // Format 2 takes `==` for two operators.
            (Ok(Token::Operator), declared)
                if self.dialect.edition == Edition::Format2
                    && rest.as_bytes()[0].is_ascii()
                    && operators::begins_with_new(rest)
                    && declared != Some(span.len()) =>
            {
                let token = if rest.starts_with('\\') { Token::Lambda } else { Token::Operator };
                (token, Span::within(text, &rest[..declared.unwrap_or(1)]))
            }
            (Ok(token), _) => return Ok((token, span)),
            (Err(()), _)
                if let Some(after) = rest
                    .strip_prefix(['!', '?'])
                    .and_then(|it| it.trim_start().strip_prefix('[')) =>
            {
                (Token::OpenQuantifier, Span::within(text, &rest[..rest.len() - after.len()]))
            }
            (Err(()), _) => return Err(stray_sign(text, span)),
        };
        self.go_to(span.end);
        Ok((token, span))
    }

    /// After a name such as `List`, takes the `.rev` that follows it, and gives the place of all.
    pub fn qualified(&mut self, module: Span) -> Option<Span> {
        let (text, mut last) = (self.text(), module);
        while last.of(text).starts_with(char::is_uppercase)
            && text[last.end as usize..]
                .strip_prefix('.')
                .is_some_and(|it| it.starts_with(char::is_alphabetic))
            && let Some((Token::Name, next)) =
                Self::new(self.dialect, text, last.end as usize + 1).peek()
        {
            last = next;
        }
        self.go_to(last.end);
        (last != module).then(|| module.to(last))
    }

    /// After a `-`, takes the number that follows it with no space, and gives the place of both.
    pub fn negative_number(&mut self, minus: Span) -> Option<Span> {
        let (_, number) = self.peek()?;
        let both = Some(minus.to(number)).filter(|both| is_numeral(both.of(self.text())))?;
        self.go_to(both.end);
        Some(both)
    }
}

impl Iterator for Spelling<'_> {
    type Item = Result<(Token, Span)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (token, span) = (self.lexer.next()?, Span::of_range(self.lexer.span()));
        Some(match token {
            Ok(token @ (Token::Name | Token::Open | Token::Close | Token::Comma)) => {
                Ok((token, span))
            }
            Ok(token)
                if token != Token::Quote
                    && self.dialect.vocabulary().is_none()
                    && self.dialect.edition == Edition::Current =>
            {
                Ok((token, span))
            }
            _ => self.finish(token, span),
        })
    }
}

fn stray_sign(text: &str, span: Span) -> Error {
    match stray(text, span.start) {
        (';', error) => error.help("write one command a line"),
        ('?', error) => error.help(
            "a free variable is written `?v`; a `?` alone is often a λ or ≜ lost in saving, so write `\\` and `=^=`",
        ),
        (sign, error) if operators::unfit(&sign.to_string()).is_none() => {
            error.help(format!("for an operator of your own, declare it: `infixl 6 {sign}`"))
        }
        (_, error) => error,
    }
}
