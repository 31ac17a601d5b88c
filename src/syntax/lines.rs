//! Where a command ends: it goes on while a bracket is open, and after `,`, `.` or `=^=`.

use super::table::{self, Takes};
use crate::error::Span;

/// The line without its comment and without trailing spaces.
pub fn uncommented(line: &str) -> &str {
    let Some(hash) = memchr::memchr(b'#', line.as_bytes()) else { return line.trim_end() };
    if !line[..hash].contains('"') {
        return line[..hash].trim_end();
    }
    let mut quoted = false;
    let end = line.find(|character| {
        quoted ^= character == '"';
        character == '#' && !quoted
    });
    line[..end.unwrap_or(line.len())].trim_end()
}

/// Follows the lines of one command.
#[derive(Clone, Copy, Debug, Default)]
pub struct Continuation {
    open_brackets: isize,
    goes_on: bool,
}

impl Continuation {
    /// Takes the next cleaned line.
    pub fn take(&mut self, line: &str) {
        let code = uncommented(line);
        if code.is_empty() || (!self.goes_on && names_a_file(code)) {
            return;
        }
        let count = |round, curly| {
            memchr::memchr_iter(round, code.as_bytes()).count()
                + memchr::memchr_iter(curly, code.as_bytes()).count()
        };
        self.open_brackets += count(b'(', b'{') as isize - count(b')', b'}') as isize;
        let dangles = code.ends_with([',', '.', '≜']) || code.ends_with("=^=");
        self.goes_on = self.open_brackets > 0 || (dangles && !code.ends_with(".."));
    }

    /// Whether the command needs another line.
    pub fn goes_on(self) -> bool {
        self.goes_on
    }
}

/// Brackets and dots in a file name mean nothing.
fn names_a_file(code: &str) -> bool {
    let word = code.trim_start().split(' ').next().unwrap_or_default();
    table::find(word).is_some_and(|entry| entry.takes == Takes::File) && find_versus(code).is_none()
}

/// The first `=^=` that is in no comment and no file name.
pub fn find_versus(text: &str) -> Option<Span> {
    let mut start = 0;
    let mut lines = memchr::memchr_iter(b'\n', text.as_bytes())
        .chain([text.len()])
        .map(|end| &text[std::mem::replace(&mut start, end + 1)..end]);
    lines.find_map(|line| {
        let code = &line[..memchr::memchr2(b'#', b'"', line.as_bytes()).unwrap_or(line.len())];
        let sign = |sign: &str| {
            memchr::memmem::find(code.as_bytes(), sign.as_bytes())
                .map(|at| &code[at..at + sign.len()])
        };
        sign("=^=").or_else(|| sign("≜")).map(|sign| Span::within(text, sign))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn goes_on(text: &str) -> bool {
        let mut continuation = Continuation::default();
        text.lines().for_each(|line| continuation.take(line));
        continuation.goes_on()
    }

    #[test]
    fn a_command_goes_on_while_it_dangles() {
        for open in ["f(a", "\\x.", "a =^=  # why)", "ac f,", "f(a,\n\n# (\nb"] {
            assert!(goes_on(open), "{open}");
        }
        for closed in ["f(a,\nb) ≜ c", "# (", "save \"a(#.\"", "load ..", "ac +, *", "f(a))"] {
            assert!(!goes_on(closed), "{closed}");
        }
    }
}
