//! The tokens of the default notation, and its quotations and comments.

use logos::Logos;

use crate::notation::scan::{Aside, Scanner};

/// Those without a pattern are told apart from the others by what stands around them.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
// ⟦ and ⟧ mark what a step has changed, and come along with a paste. `\,` and `\;` are LaTeX's spaces.
#[logos(skip r"[ \t\n⟦⟧]+|\\[,;]")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"\??[\p{L}\p{N}_--λ][\p{L}\p{N}\p{M}_'--λ]*")]
    #[regex("[∀∃⊤⊥∅∞]'*")]
    Name,
    #[regex(r"[0-9]+\.[0-9]+([eE][-+]?[0-9]+|Inf|NaN)?")]
    Decimal,
    /// The start of a string, of a name in quotes, or of a variable in quotes.
    #[regex(r#""|\??'"#)]
    Quote,
    /// In the place of an operand, as in `+(a, b)` and `fold(+, 0)`.
    #[regex(r"<=>|=>|\|\||&&|!=|<=|>=|\+\+|::|[-*/%^&·]|[\p{Sm}--[∀∃⊤⊥∅∞≜→↦]]")]
    #[regex(r"<->|==|/=|/\\|\\/")]
    Operator,
    Infix,
    Prefix,
    #[token("\\")]
    #[token("λ")]
    Lambda,
    Quantifier,
    /// The `![` or `?[` of TPTP's `![X]: t`.
    OpenQuantifier,
    If,
    Then,
    Else,
    Let,
    In,
    /// The `x` of `x\ t`.
    Binder,
    #[token("->")]
    #[token("→")]
    #[token("↦")]
    Arrow,
    /// The `=>` of `fun x => t`.
    DoubleArrow,
    /// Of a term in brackets, a tuple or a type.
    #[token("(")]
    Open,
    /// `f(`
    OpenCall,
    /// `f (`, before any argument that has no brackets.
    OpenSpacedCall,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    /// The `|` of `[a | t]`.
    Bar,
    #[token("]")]
    CloseList,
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

pub const SCANNER: Scanner = Scanner { openers: *b"#\"'###", aside_at };

/// A quotation ends on its own line.
fn aside_at(text: &str, at: usize) -> Option<Aside> {
    let quotation = || {
        let aside = Aside::quotation(text, at, '\\');
        match text[aside.range.clone()].find('\n') {
            Some(length) => Aside::quotation(&text[..at + length], at, '\\'),
            None => aside,
        }
    };
    let is_prime = || {
        text[..at].ends_with(|last: char| {
            last.is_alphanumeric()
                || "_'∀∃⊤⊥∅∞".contains(last)
                || unicode_normalization::char::is_combining_mark(last)
        })
    };
    match text.as_bytes()[at] {
        b'#' => Some(Aside::line_comment(text, at)),
        b'"' => Some(quotation()),
        _ if is_prime() => None,
        _ => Some(quotation()).filter(|aside| aside.unclosed.is_none()),
    }
}

/// The one token that the whole text is.
pub fn sole_token(text: &str) -> Option<Token> {
    let mut lexer = Token::lexer(text);
    lexer.next()?.ok().filter(|_| lexer.span() == (0..text.len()))
}

/// Whether a session of format 1 cannot have this name: `?v`, `"text"`, `'a b'` or `∞'`.
pub fn is_new_name(name: &str) -> bool {
    let is_word = || name.starts_with(|first: char| first.is_alphanumeric() || first == '_');
    name.starts_with(['?', '"']) || (name.ends_with('\'') && !is_word())
}
