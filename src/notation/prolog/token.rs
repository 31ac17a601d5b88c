//! The tokens of Prolog, and its quotations and comments.

use logos::Logos;

use crate::notation::name::escape;
use crate::notation::scan::{Aside, Scanner};

/// Those without a pattern are told apart from the others by what stands around them.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n⟦⟧]+")]
pub enum Token {
    /// An atom, a variable, a number or a string.
    #[regex(r"[\p{L}_][\p{L}\p{N}\p{M}_]*")]
    #[regex(r"[-*/\\:.?@#&\p{S}[\p{P}--\p{ASCII}]--[`|⟦⟧]]+|[!;]|\[ *\]|\{ *\}")]
    #[regex(r"[0-9]+(_[0-9]+)*|[0-9]{1,3}( [0-9]{3})+|[0-9]+r[0-9]+")]
    #[regex(r"0[xob][0-9a-fA-F]+(_[0-9a-fA-F]+)*|[1-9][0-9]?'[0-9a-zA-Z]+(_[0-9a-zA-Z]+)*")]
    #[regex(r"[0-9]+(\.[0-9]+(Inf|NaN)?|(\.[0-9]+)?[eE][-+]?[0-9]+)")]
    Name,
    /// The start of a quotation or of a comment.
    #[regex(r#"['"`%]|0'"#)]
    Aside,
    /// A name with the bracket after it, as `f(`.
    Functor,
    /// `` `ab` ``, which is `[97, 98]`.
    Codes,
    Infix,
    Prefix,
    Postfix,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("|")]
    Bar,
    #[token("]")]
    CloseList,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[token(",")]
    Comma,
    FullStop,
}

pub const SCANNER: Scanner = Scanner { openers: *b"'\"`%/#", aside_at };

/// The one token that the whole text is.
pub fn sole_token(text: &str) -> Option<Token> {
    let mut lexer = Token::lexer(text);
    lexer.next()?.ok().filter(|_| lexer.span() == (0..text.len()))
}

pub fn is_sign(character: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(character)
}

fn aside_at(text: &str, at: usize) -> Option<Aside> {
    let (before, after) = (&text[..at], &text[at + 1..]);
    match text.as_bytes()[at] {
        b'%' => Some(Aside::line_comment(text, at)),
        b'#' => is_remark(before, after).then(|| Aside::line_comment(text, at)),
        b'/' => (after.starts_with('*') && (!before.ends_with(is_sign) || before.ends_with("*/")))
            .then(|| Aside::block_comment(text, at, ["/*", "*/"])),
        b'\'' if let Some(radix) = number_before(before) => (radix == "0")
            .then(|| Aside::verbatim(at..at + 1 + character(after).map_or(0, |it| it.1))),
        b'\'' if is_prime(before, after) => None,
        _ => Some(Aside::quotation(text, at, '\\')),
    }
}

/// An answer with binders is given in the default notation, where `x'` is a name.
fn is_prime(before: &str, after: &str) -> bool {
    before.chars().rev().take(8).find(|&last| last != '\'').is_some_and(char::is_alphanumeric)
        && after.chars().next().is_none_or(|next| " \n'.,:()]".contains(next))
}

/// The `16` of `16'ff`.
fn number_before(before: &str) -> Option<&str> {
    let rest = before.trim_end_matches(|last: char| last.is_ascii_digit());
    let is_in_a_word = rest.ends_with(|last: char| last.is_alphabetic() || last == '_');
    (rest.len() < before.len() && !is_in_a_word).then(|| &before[rest.len()..])
}

/// The character after `0'`, and the bytes that it takes.
pub fn character(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        '\\' => {
            escape(&text[1..], '\\').and_then(|(character, length)| Some((character?, length + 1)))
        }
        '\'' if text.starts_with("''") => Some(('\'', 2)),
        other => Some((other, other.len_utf8())),
    }
}

/// `#` is a sign in Prolog, but the scripts of every notation have `#` comments. So it starts one
/// at the start of a line, and between spaces before a word, where no term would have it.
fn is_remark(before: &str, after: &str) -> bool {
    let indented = before.trim_end_matches(' ');
    if indented.is_empty() || indented.ends_with('\n') {
        !after.trim_start_matches('#').starts_with(|next| is_sign(next) || "(),|]}".contains(next))
    } else {
        indented.len() < before.len()
            && after.strip_prefix(' ').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
    }
}
