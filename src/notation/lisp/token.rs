//! The tokens of an S-expression, and its quotations and comments.

use logos::{Lexer, Logos};

use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::builder::{Tally, open_bracket};
use crate::notation::failure::{closed, stray};
use crate::notation::scan::{Aside, Scanner};

/// Those without a pattern are told apart from the others by what stands after them.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n⟦⟧]+")]
pub enum Token {
    #[regex(r#"[^ \t\n⟦⟧()\[\]{}";,`|\\\u{FFFD}\u{2400}-\u{2421}'#][^ \t\n⟦⟧()\[\]{}";,`|\\\u{FFFD}\u{2400}-\u{2421}]*"#)]
    Atom,
    /// The start of a quotation, of a comment, or of an atom such as `#t`.
    #[regex(r#"[";|#]"#)]
    Aside,
    #[regex(r"['`,]|,@|#'")]
    Quote,
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    Dot,
    /// The `lambda` of `(lambda (x y) t)`.
    Lambda,
    /// The `lam` of `(lam x t)`.
    LambdaOfOne,
    /// The `lam` of `(lam t)`.
    Nameless,
}

pub const SCANNER: Scanner = Scanner { openers: *b"\";|###", aside_at };

pub const LAMBDAS: [&str; 3] = ["lambda", "lam", "λ"];

fn is_delimiter(character: char) -> bool {
    " \t\n()[]{}\";,`|".contains(character)
}

fn aside_at(text: &str, at: usize) -> Option<Aside> {
    let (before, after) = (&text[..at], &text[at + 1..]);
    match (text.as_bytes()[at], after.chars().next()) {
        (b';', _) if before.ends_with('#') && !before.ends_with("\\#") => None,
        (b';', _) => Some(Aside::line_comment(text, at)),
        (b'"' | b'|', _) => Some(Aside::quotation(text, at, ';')),
        _ if before.ends_with(|last| !is_delimiter(last) && last != '\'') => None,
        (_, Some('|')) => Some(Aside::block_comment(text, at, ["#|", "|#"])),
        (_, Some('\\')) => {
            Some(Aside::verbatim(at..text.ceil_char_boundary((at + 3).min(text.len()))))
        }
        // The scripts of every notation have `#` comments.
        (_, None | Some(' ' | '\n' | '#')) => Some(Aside::line_comment(text, at)),
        (_, Some('!')) if before.trim_end_matches(' ').is_empty() => {
            Some(Aside::line_comment(text, at))
        }
        _ => None,
    }
}

/// The tokens as they are spelled, with quotations whole and without comments.
#[derive(Clone)]
pub struct Spelling<'s>(Lexer<'s, Token>);

impl<'s> Spelling<'s> {
    pub fn new(text: &'s str, from: usize) -> Self {
        let mut lexer = Token::lexer(text);
        lexer.bump(from);
        Self(lexer)
    }

    /// The atom that begins with `start`. `None` for a comment.
    fn finish(&mut self, start: Span) -> Result<Option<Span>> {
        let text = self.0.source();
        let aside = aside_at(text, start.start as usize);
        let mut end = aside.as_ref().map_or(Ok(start), closed)?.end as usize;
        let is_comment = aside.is_some_and(|aside| aside.is_comment);
        if start.of(text) == "#" && !is_comment {
            end += text[end..].find(is_delimiter).unwrap_or(text.len() - end);
            if text[end..].starts_with(['(', ';']) && !text[start.end as usize..].starts_with('\\')
            {
                let form = Span::of_range(start.start as usize..end + 1);
                return Err(Error::new(format!("{} is not read", quote(form.of(text))))
                    .at(form)
                    .help("write a vector as `(vector a b)`, and a comment after `;`"));
            }
        }
        *self = Self::new(text, end);
        Ok((!is_comment).then(|| Span::of_range(start.start as usize..end)))
    }
}

impl Iterator for Spelling<'_> {
    type Item = Result<(Token, Span)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (token, span) = (self.0.next()?, Span::of_range(self.0.span()));
            return Some(match token {
                Ok(Token::Aside) => match self.finish(span).transpose() {
                    Some(atom) => atom.map(|atom| (Token::Atom, atom)),
                    None => continue,
                },
                Ok(Token::Atom) if self.0.slice() == "." => Ok((Token::Dot, span)),
                Ok(token) => Ok((token, span)),
                Err(()) => Err(stray(self.0.source(), span.start).1),
            });
        }
    }
}

/// The tokens in their context.
pub struct Tokens<'s, 't> {
    spelling: Spelling<'s>,
    tally: &'t mut Tally,
    /// The open brackets, each with whether it is square.
    open: Vec<bool>,
    is_at_head: bool,
    /// Whether several terms are being read, which may have commas between them.
    is_list: bool,
}

impl<'s, 't> Tokens<'s, 't> {
    pub fn new(spelling: Spelling<'s>, tally: &'t mut Tally, is_list: bool) -> Self {
        Self { spelling, tally, open: Vec::new(), is_at_head: false, is_list }
    }

    /// Tells `(lambda (x y) t)` from `(lambda (f x))`, whose one argument is its body.
    fn lambda(&self, word: &str) -> Token {
        let mut ahead = self.spelling.clone().map_while(Result::ok).map(|(token, _)| token);
        let (form, after) = match ahead.next() {
            Some(Token::Close) => return Token::Atom,
            Some(Token::Atom) if word != "lambda" => (Token::LambdaOfOne, ahead.next()),
            Some(Token::Open) => {
                match ahead.by_ref().enumerate().find(|(_, it)| *it != Token::Atom) {
                    // `(lambda () t)` binds nothing, and is a list like any other.
                    Some((0, Token::Close)) => (Token::Atom, ahead.next()),
                    Some((_, Token::Close)) => (Token::Lambda, ahead.next()),
                    _ => return Token::Nameless,
                }
            }
            _ => return Token::Nameless,
        };
        if after == Some(Token::Close) { Token::Nameless } else { form }
    }

    /// `None` for a comma between terms.
    #[inline]
    fn take(&mut self, token: Token, span: Span) -> Result<Option<Token>> {
        let word = span.of(self.spelling.0.source());
        let is_head = std::mem::replace(&mut self.is_at_head, token == Token::Open);
        match token {
            Token::Open => open_bracket(&mut self.open, word == "[", span)?,
            // The grammar has no use for this token, and the bracket then gets the blame.
            Token::Close if self.open.pop() != Some(word == "]") => return Ok(Some(Token::Aside)),
            Token::Close => {}
            Token::Quote if word == "," && self.is_list && self.open.is_empty() => return Ok(None),
            Token::Quote if word == "," && self.spelling.0.remainder().starts_with(' ') => {
                return Err(Error::new("unexpected `,`")
                    .at(span)
                    .help("spaces part the members of a list"));
            }
            _ => self.tally.count_symbol(span)?,
        }
        Ok(Some(if is_head && LAMBDAS.contains(&word) { self.lambda(word) } else { token }))
    }
}

impl Iterator for Tokens<'_, '_> {
    type Item = Result<(u32, Token, u32)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let taken = self.spelling.next()?.and_then(|(token, span)| {
                Ok(self.take(token, span)?.map(|token| (span.start, token, span.end)))
            });
            if let Some(taken) = taken.transpose() {
                return Some(taken);
            }
        }
    }
}
