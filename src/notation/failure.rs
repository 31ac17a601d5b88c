//! The words for a text that a reader cannot take, whatever its notation.

use lalrpop_util::ParseError;

use super::name::unquoted;
use super::scan::{Aside, Scanner};
use crate::english::quote;
use crate::error::{Error, Result, Span};

/// A token, or the end of the term, where a grammar has no use for it.
pub struct Unexpected {
    /// Empty at the end.
    pub span: Span,
    expected: Vec<String>,
}

impl Unexpected {
    /// `end` is where the term that was being read ends. The error is that of the lexer or an action.
    pub fn of<T>(error: ParseError<u32, T, Error>, end: usize) -> Result<Self> {
        let (span, expected) = match error {
            ParseError::User { error } => return Err(error),
            ParseError::InvalidToken { location } => (Span::new(location, location), Vec::new()),
            ParseError::UnrecognizedEof { expected, .. } => (Span::of_range(end..end), expected),
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                (Span::new(start, end), expected)
            }
            ParseError::ExtraToken { token: (start, _, end) } => {
                (Span::new(start, end), Vec::new())
            }
        };
        Ok(Self { span, expected })
    }

    /// Whether the grammar could have taken the terminal with this name.
    pub fn allows(&self, terminal: &str) -> bool {
        self.expected.iter().any(|name| name.trim_matches('"') == terminal)
    }

    pub fn error(&self, text: &str, wanted: &str) -> Error {
        unexpected(text, self.span, wanted)
    }
}

/// For the token at `span`, which is empty at the end of the term. `wanted` may be empty.
pub fn unexpected(text: &str, span: Span, wanted: &str) -> Error {
    // A side of a problem ends where the next sign begins.
    let rest = &text[span.start as usize..];
    let sign = ["=^=", "≜", "\\triangleq", "}"].into_iter().find(|sign| rest.starts_with(sign));
    let span = match sign {
        Some(sign) if span.is_empty() => Span::within(text, &rest[..sign.len()]),
        _ => span,
    };
    let found = if span.is_empty() { "end of the command".into() } else { quote(span.of(text)) };
    Error::new(match wanted {
        "" => format!("unexpected {found}"),
        _ => format!("unexpected {found}: expected {wanted}"),
    })
    .at(span)
}

/// For a character that begins no token.
#[cold]
pub fn stray(text: &str, at: u32) -> (char, Error) {
    let start = text.floor_char_boundary(at as usize);
    let character = text[start..].chars().next().unwrap_or(' ');
    let shown = quote(&character.to_string());
    let error = Error::new(format!("unexpected character {shown} (U+{:04X})", character as u32))
        .at(Span::of_range(start..start + character.len_utf8()));
    match character {
        '\u{FFFD}' | '\u{2400}'..='\u{2421}' => (
            character,
            error.help("this stands for a control character, or for bytes that are not text"),
        ),
        _ => (character, error),
    }
}

/// The place of an aside, which must be closed.
pub fn closed(aside: &Aside) -> Result<Span> {
    if aside.unclosed.is_none() {
        return Ok(Span::of_range(aside.range.clone()));
    }
    let what = if aside.is_comment { "comment" } else { "quotation mark" };
    let start = aside.range.start;
    Err(Error::new(format!("this {what} is never closed")).at(Span::of_range(start..start + 1)))
}

/// The text of the quotation at `span`.
pub fn quotation(text: &str, span: Span, number_end: char) -> Result<String> {
    unquoted(span.of(text), number_end).map_err(|escape| {
        Error::new(format!("{} is no escape", quote(escape)))
            .at(Span::within(text, escape))
            .help(r"a backslash in quotes is written `\\`")
    })
}

/// A bracket without a partner explains a syntax error better than the token that showed it. The
/// fault is in `side`, and the rest of the text only tells why a bracket is open at its end.
pub fn unbalanced(scanner: Scanner, text: &str, side: Span) -> Option<Error> {
    let fault = |span: Span, fault: &str| {
        Error::new(format!("unbalanced brackets: this {} {fault}", quote(span.of(text)))).at(span)
    };
    let stretches = scanner.stretches(text, side.start as usize);
    let mut brackets = stretches
        .flat_map(|(code, _)| code.matches(['(', ')', '[', ']', '{', '}']))
        .map(|bracket| Span::within(text, bracket))
        .peekable();
    let opens = |span: Span| "([{".contains(span.of(text));
    let mut open: Vec<Span> = Vec::new();
    while let Some(span) = brackets.next_if(|span| span.start < side.end) {
        if opens(span) {
            open.push(span);
            continue;
        }
        match open.pop().map(|opening| opening.of(text)) {
            None => return Some(fault(span, "closes nothing")),
            Some(opening) if ["()", "[]", "{}"].contains(&&*[opening, span.of(text)].concat()) => {}
            Some(opening) => return Some(fault(span, &format!("cannot close a `{opening}`"))),
        }
    }
    let last = open.pop()?;
    let mut depth = 1;
    let is_closed_later = brackets.any(|span| {
        depth += if opens(span) { 1 } else { -1 };
        depth == 0
    });
    Some(fault(
        last,
        if is_closed_later { "is still open at the `=^=`" } else { "is never closed" },
    ))
}
