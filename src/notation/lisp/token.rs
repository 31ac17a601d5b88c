//! The tokens of an S-expression, and its quotations and comments.

use logos::{Lexer, Logos};

use crate::error::{Result, Span};
use crate::limits::NAME_BYTES;
use crate::notation::dialect::Edition;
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
    Prefix,
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    Dot,
    /// `#(`, `#vu8(` and the like.
    OpenVector,
    /// `#+` or `#-`, before a feature and a form.
    Condition,
    /// `#;`, which makes a comment of the next form.
    Omission,
}

pub const SCANNER: Scanner = Scanner { openers: *b"\";|###", aside_at };

/// Each prefix with the symbol that it applies: `'t` is `(quote t)`. The longer comes first.
pub const PREFIXES: [(&str, &str); 9] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",@", "unquote-splicing"),
    (",", "unquote"),
    ("#'", "function"),
    ("#`", "quasisyntax"),
    ("#,@", "unsyntax-splicing"),
    ("#,", "unsyntax"),
    ("#.", "(#.)"),
];

/// These say how a file is to be read, and it is read so anyway.
const DIRECTIVES: [&str; 3] = ["#!r6rs", "#!r7rs", "#!no-fold-case"];

fn is_delimiter(character: char) -> bool {
    " \t\n()[]{}\";,`|".contains(character)
}

fn aside_at(text: &str, at: usize) -> Option<Aside> {
    let (before, after) = (&text[..at], &text[at + 1..]);
    match (text.as_bytes()[at], after.chars().next()) {
        (b';', _) if before.ends_with('#') && !before.ends_with("\\#") => None,
        (b';', _) => Some(Aside::line_comment(text, at)),
        (b'"', _) => Some(Aside::string(text, at)),
        (b'|', _) => Some(Aside::quotation(text, at, ';')),
        _ if before.ends_with(|last| !is_delimiter(last) && last != '\'') => None,
        (_, Some('|')) => Some(Aside::block_comment(text, at, ["#|", "|#"])),
        (_, Some('\\')) => {
            Some(Aside::verbatim(at..text.ceil_char_boundary((at + 3).min(text.len()))))
        }
        // The scripts of every notation have `#` comments.
        (_, None | Some(' ' | '\n' | '#')) => Some(Aside::line_comment(text, at)),
        // The first lines of a Guile script end in `!#`.
        (_, Some('!')) if before.trim_end_matches(' ').is_empty() => {
            let line = Aside::line_comment(text, at);
            let end = after.find("\n!#").filter(|_| after[1..].starts_with(['/', ' ', '\n']));
            Some(Aside { range: at..end.map_or(line.range.end, |end| at + end + 4), ..line })
        }
        _ if after.starts_with("lang ") && (before.is_empty() || before.ends_with('\n')) => {
            Some(Aside::line_comment(text, at))
        }
        // Guile's way to quote a symbol is `#{a b}#`.
        (_, Some('{')) => {
            let end = after.bytes().take(NAME_BYTES).position(|byte| b"}\n".contains(&byte));
            let end = end.filter(|&end| after[end..].starts_with("}#"))?;
            Some(Aside::verbatim(at..at + end + 3))
        }
        _ => None,
    }
}

/// The tokens, with quotations whole and without comments.
#[derive(Clone)]
pub struct Spelling<'s> {
    lexer: Lexer<'s, Token>,
    edition: Edition,
}

impl<'s> Spelling<'s> {
    pub fn new(edition: Edition, text: &'s str, from: usize) -> Self {
        let mut lexer = Token::lexer(text);
        lexer.bump(from);
        Self { lexer, edition }
    }

    /// The token that goes on at `start`, which is a sign of [`SCANNER`]. `None` for a comment.
    fn finish(&mut self, start: usize) -> Result<Option<(Token, usize)>> {
        let text = self.lexer.source();
        let aside = match self.edition {
            // There `"a""b"` is one string.
            Edition::Format2 if text[start..].starts_with('"') => {
                Some(Aside::quotation(text, start, ';'))
            }
            _ => aside_at(text, start),
        };
        let mut end =
            aside.as_ref().map_or(Ok(start + 1), |it| closed(it).map(|it| it.end as usize))?;
        let mut token = aside.as_ref().is_none_or(|aside| !aside.is_comment).then_some(Token::Atom);
        if token.is_some() && text[start..].starts_with('#') {
            end += text[end..].find(is_delimiter).unwrap_or(text.len() - end);
            if aside.is_none() && self.edition == Edition::Current {
                (token, end) = after_hash(text, start, end)?;
            }
        }
        *self = Self::new(self.edition, text, end);
        Ok(token.map(|token| (token, end)))
    }
}

/// What the `#` at `start` begins, and where that ends. The word that it begins ends at `end`.
fn after_hash(text: &str, start: usize, end: usize) -> Result<(Option<Token>, usize)> {
    let (word, rest) = (&text[start..end], &text[start..]);
    let is_tag = word[1..].bytes().all(|byte| byte.is_ascii_alphanumeric())
        && !["#t", "#f", "#true", "#false", "#nil"].contains(&word);
    Ok(match text.as_bytes().get(end) {
        _ if let Some((sign, _)) = PREFIXES.iter().find(|(sign, _)| rest.starts_with(sign)) => {
            (Some(Token::Prefix), start + sign.len())
        }
        _ if rest.starts_with("#;") => (Some(Token::Omission), start + 2),
        _ if rest.starts_with("#+") || rest.starts_with("#-") => {
            (Some(Token::Condition), start + 2)
        }
        _ if DIRECTIVES.contains(&word) => (None, end),
        Some(b'(') if is_tag => (Some(Token::OpenVector), end + 1),
        // `#rx"a*"`
        Some(b'"') if is_tag => {
            (Some(Token::Atom), closed(&Aside::string(text, end))?.end as usize)
        }
        _ => (Some(Token::Atom), end),
    })
}

impl Iterator for Spelling<'_> {
    type Item = Result<(Token, Span)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (token, range) = (self.lexer.next()?, self.lexer.span());
            let is_variable_in_bars = || {
                self.lexer.slice() == "?"
                    && self.lexer.remainder().starts_with('|')
                    && self.edition == Edition::Current
            };
            return Some(match token {
                Ok(Token::Atom) if self.lexer.slice() == "." => {
                    Ok((Token::Dot, Span::of_range(range)))
                }
                Ok(token) if token != Token::Aside && !is_variable_in_bars() => {
                    Ok((token, Span::of_range(range)))
                }
                Ok(_) => match self
                    .finish(range.start + usize::from(token != Ok(Token::Aside)))
                    .transpose()
                {
                    Some(whole) => {
                        whole.map(|(token, end)| (token, Span::of_range(range.start..end)))
                    }
                    None => continue,
                },
                Err(()) => Err(stray(self.lexer.source(), range.start as u32).1),
            });
        }
    }
}
