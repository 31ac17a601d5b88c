//! The lexer.

use logos::Logos;

use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::limits;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"[\p{L}\p{N}_--λ][\p{L}\p{N}\p{M}_'--λ]*")]
    #[regex("[∀∃⊤⊥∅∞]")]
    Name,
    #[regex(r"<=>|=>|\|\||&&|!=|<=|>=|\+\+|::|[-+*/%^&|<>⇔⇒∨∧≠≤≥∈⊆∪∩⊕⊗·×∘]")]
    Operator,
    #[token("=")]
    Equals,
    #[token("¬")]
    Not,
    #[token("\\")]
    #[token("λ")]
    Lambda,
    #[token("=^=")]
    #[token("≜")]
    Versus,
    #[token("->")]
    #[token("→")]
    #[token("↦")]
    Arrow,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenSet,
    #[token("}")]
    CloseSet,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    Range,
    #[token(":")]
    Colon,
}

/// The tokens of `text[from..]` with their places. It is here that the limits on text hold.
pub fn tokens(text: &str, from: usize) -> impl Iterator<Item = Result<(u32, Token, u32)>> {
    let mut lexer = Token::lexer(text);
    lexer.bump(from);
    let (mut depth, mut symbols) = (0u32, 0u32);
    std::iter::from_fn(move || {
        let token = lexer.next()?;
        let span = Span::new(lexer.span().start as u32, lexer.span().end as u32);
        match token {
            Ok(Token::Open) => depth += 1,
            Ok(Token::Close) => depth = depth.saturating_sub(1),
            Ok(Token::Name | Token::Operator | Token::Equals | Token::Not) => symbols += 1,
            _ => {}
        }
        Some(match token {
            Ok(token) if depth <= limits::NESTING && symbols <= limits::SYMBOLS => {
                Ok((span.start, token, span.end))
            }
            Ok(_) if depth > limits::NESTING => Err(too_deep().at(span)),
            Ok(_) => Err(too_many_symbols().at(span)),
            Err(()) => Err(stray(text, span)),
        })
    })
}

pub fn too_deep() -> Error {
    Error::limit("the term is nested too deeply", limits::NESTING, "levels")
}

pub fn too_many_symbols() -> Error {
    Error::limit("the command is too large", limits::SYMBOLS, "symbols")
}

#[cold]
fn stray(text: &str, span: Span) -> Error {
    let start = text.floor_char_boundary(span.start as usize);
    let character = text[start..].chars().next().unwrap_or(' ');
    let shown = quote(&character.to_string());
    let error = Error::new(format!("unexpected character {shown} (U+{:04X})", character as u32))
        .at(Span::new(start as u32, (start + character.len_utf8()) as u32));
    match character {
        '[' | ']' => error.help("arguments go in round brackets: `f(a, b)`"),
        ';' => error.help("write one command a line"),
        '?' => error.help("a `?` is often a λ or ≜ lost in saving: write `\\` and `=^=`"),
        '\u{FFFD}' | '\u{2400}'..='\u{2421}' => {
            error.help("this stands for a control character, or for bytes that are not text")
        }
        _ => error,
    }
}
