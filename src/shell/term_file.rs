//! A file of terms: one a line, or Prolog's clauses, or Lisp's forms.
//!
//! It becomes a problem by a `=^=` after each term but the last. The lines stay as they are, so an
//! error has its place in the file.

use std::path::Path;

use super::{Attempt, Script, Source};
use crate::english::count;
use crate::error::{Error, Span};
use crate::limits;
use crate::notation::Notation;
use crate::syntax::clean::clean;

pub fn too_few_terms(terms: usize) -> Error {
    Error::new(format!(
        "a problem needs two terms or more, and this one has {}",
        count(terms, "term")
    ))
}

/// Whether the `.` at this offset ends a clause.
fn is_full_stop(text: &str, at: usize) -> bool {
    !text[..at].ends_with(|last| "+-*/\\^<>=~:.?@#&$".contains(last))
        && text[at + 1..].chars().next().is_none_or(|next| " \n%".contains(next))
}

/// The offset after each term. With `by_full_stops`, those alone end one.
fn ends(notation: Notation, text: &str, by_full_stops: bool) -> Vec<usize> {
    // `last` is the offset after what there is so far of the next term.
    let (mut ends, mut depth, mut last) = (Vec::new(), 0usize, None);
    for (code, aside) in notation.scanner().stretches(text, 0) {
        for (byte, at) in code.bytes().zip(Span::within(text, code).start as usize..) {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if byte != b' ' && byte != b'\n' {
                last = Some(at + 1);
            }
            let is_over = depth == 0
                && match notation {
                    _ if by_full_stops => byte == b'.' && is_full_stop(text, at),
                    Notation::Lisp => b" \n)]".contains(&byte),
                    _ => {
                        byte == b'\n'
                            && last.is_some_and(|end| {
                                let line = text[..end].rsplit('\n').next().unwrap_or_default();
                                !line.ends_with([',', '.']) && !notation.ends_in_operator(line)
                            })
                    }
                };
            ends.extend(last.take_if(|_| is_over));
        }
        last = aside
            .filter(|it| !it.is_comment || it.unclosed.is_some())
            .map(|it| it.range.end)
            .or(last);
    }
    ends.extend(last);
    ends
}

/// The command that poses the terms of a file.
pub fn problem(mut lines: Script, file: &Path, notation: Notation) -> Attempt<Source> {
    let mut source =
        Source { text: "problem\n".into(), file: Some(file.into()), ..Source::default() };
    let mut text = String::new();
    while let Some((line, legacy)) = lines.line().map_err(|error| lines.failure(error))? {
        text.extend([&clean(notation, &line), "\n"]);
        source.legacy |= legacy;
        if text.len() > limits::COMMAND_BYTES {
            return Err(lines.failure(Error::limit(
                "the terms are too long",
                limits::COMMAND_BYTES >> 20,
                "MiB",
            )));
        }
    }
    let clauses = (notation == Notation::Prolog).then(|| ends(notation, &text, true));
    let ends = clauses
        .filter(|ends| ends.first().is_some_and(|&end| text[..end].ends_with('.')))
        .unwrap_or_else(|| ends(notation, &text, false));
    let mut start = 0;
    for &end in ends.iter().take(ends.len().saturating_sub(1)) {
        source.text.extend([&text[std::mem::replace(&mut start, end)..end], " =^= "]);
    }
    source.text += &text[start..];
    // An open bracket takes all the rest for one term, and the reader says where it is.
    match ends.len() < 2 && text.matches(['(', '[']).count() <= text.matches([')', ']']).count() {
        true => Err(Source { text: String::new(), line: 1, ..source }
            .diagnose(Some("problem"), too_few_terms(ends.len()))),
        false => Ok(source),
    }
}
