//! The stretches of a text in which brackets and signs mean nothing: quotations and comments.
//!
//! In `say("(", a) # why)` there is one of each. Each notation says where they begin and end, and
//! its lexer, the search for `=^=` and the search for the end of a command all ask that.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Aside {
    pub range: Range<usize>,
    pub is_comment: bool,
    /// If the text ends within it: what would open it again, on the next line.
    pub unclosed: Option<String>,
}

impl Aside {
    pub fn line_comment(text: &str, at: usize) -> Self {
        let length = memchr::memchr(b'\n', &text.as_bytes()[at..]).unwrap_or(text.len() - at);
        Self { range: at..at + length, is_comment: true, unclosed: None }
    }

    /// A comment between two signs of two bytes each. Such comments nest.
    pub fn block_comment(text: &str, at: usize, [open, close]: [&str; 2]) -> Self {
        let (mut depth, mut end) = (1, at + 2);
        while depth > 0 && end < text.len() {
            let ahead = &text.as_bytes()[end..];
            let (opens, closes) =
                [open, close].map(|sign| ahead.starts_with(sign.as_bytes())).into();
            depth = depth + usize::from(opens) - usize::from(closes);
            end += 1 + usize::from(opens || closes);
        }
        Self { range: at..end, is_comment: true, unclosed: (depth > 0).then(|| open.repeat(depth)) }
    }

    /// A quotation, up to the next quote that is not doubled and is in no escape.
    pub fn quotation(text: &str, at: usize, number_end: char) -> Self {
        let (bytes, mut end) = (text.as_bytes(), at + 1);
        let quote = bytes[at];
        while let Some(found) =
            bytes.get(end..).and_then(|rest| memchr::memchr2(quote, b'\\', rest))
        {
            end += found + 1;
            if bytes[end - 1] == b'\\' {
                end +=
                    super::name::escape(&text[end..], number_end).map_or(0, |(_, length)| length);
            } else if bytes.get(end) == Some(&quote) {
                end += 1;
            } else {
                return Self { range: at..end, is_comment: false, unclosed: None };
            }
        }
        Self { range: at..text.len(), is_comment: false, unclosed: Some(char::from(quote).into()) }
    }

    /// A string, up to the next `"` that has no backslash.
    pub fn string(text: &str, at: usize) -> Self {
        let (bytes, mut end) = (text.as_bytes(), at + 1);
        while let Some(found) = bytes.get(end..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
        {
            end += found + 1;
            if bytes[end - 1] == b'"' {
                return Self::verbatim(at..end);
            }
            end += 1;
        }
        Self { range: at..text.len(), is_comment: false, unclosed: Some("\"".into()) }
    }

    /// Characters that stand for themselves, such as Prolog's `0'(`.
    pub fn verbatim(range: Range<usize>) -> Self {
        Self { range, is_comment: false, unclosed: None }
    }
}

/// How a notation quotes and comments.
#[derive(Clone, Copy)]
pub struct Scanner {
    /// The bytes at which an aside can begin.
    pub openers: [u8; 6],
    /// The aside that begins at such a byte, if one does.
    pub aside_at: fn(&str, usize) -> Option<Aside>,
}

impl Scanner {
    fn next_opener(self, bytes: &[u8]) -> Option<usize> {
        // No early exit within a chunk, so that the loop is vectorized.
        let opens =
            |byte: &u8| self.openers.iter().fold(false, |any, opener| any | (opener == byte));
        let has_one = |chunk: &[u8]| chunk.iter().fold(false, |any, byte| any | opens(byte));
        let from = 64 * bytes.chunks(64).position(has_one)?;
        Some(from + bytes[from..].iter().position(opens)?)
    }

    /// Each stretch of plain code in `text[from..]`, with the aside after it. The last has none.
    pub fn stretches(self, text: &str, from: usize) -> impl Iterator<Item = (&str, Option<Aside>)> {
        let mut next = Some(from);
        std::iter::from_fn(move || {
            let start = next.take()?;
            let mut at = start;
            while let Some(offset) = self.next_opener(&text.as_bytes()[at..]) {
                if let Some(aside) = (self.aside_at)(text, at + offset) {
                    next = Some(aside.range.end);
                    return Some((&text[start..aside.range.start], Some(aside)));
                }
                at += offset + 1;
            }
            Some((&text[start..], None))
        })
    }

    /// The text without the comments and spaces at its end.
    pub fn uncommented(self, text: &str) -> &str {
        let mut end = 0;
        for (code, aside) in self.stretches(text, 0) {
            if !code.trim_end().is_empty() {
                end = crate::error::Span::within(text, code.trim_end()).end as usize;
            }
            match aside {
                Some(aside) if !aside.is_comment || aside.unclosed.is_some() => {
                    end = aside.range.end
                }
                _ => {}
            }
        }
        &text[..end]
    }
}
