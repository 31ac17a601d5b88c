//! Where a command ends: it goes on while a bracket is open, and where it cannot end.

use super::table::{self, Takes};
use crate::notation::{Notation, may_declare_operators};
use crate::version::Version;

/// The word that would name the command. It may be empty.
pub fn first_word(text: &str) -> &str {
    let is_letter = |character: char| character.is_alphanumeric() || "_'".contains(character);
    text.trim_start().split(|character| !is_letter(character)).next().unwrap_or_default()
}

/// Brackets, dots and the comment signs of other notations mean nothing in a file name.
pub fn names_a_file(text: &str) -> bool {
    let word = text.trim_start().split(' ').next().unwrap_or_default();
    table::find(word).is_some_and(|entry| entry.takes == Takes::File)
}

/// How many more brackets it opens than it closes.
fn balance(code: &str) -> isize {
    // Sums of single bytes are vectorized far better than wider ones.
    let step = |&byte: &u8| {
        i8::from(matches!(byte, b'(' | b'[' | b'{')) - i8::from(matches!(byte, b')' | b']' | b'}'))
    };
    code.as_bytes().chunks(96).map(|chunk| isize::from(chunk.iter().map(step).sum::<i8>())).sum()
}

/// Follows the lines of one command.
#[derive(Clone, Debug, Default)]
pub struct Continuation {
    /// What the first line that has any code shows.
    beginning: Option<Beginning>,
    open_brackets: isize,
    /// What opens the quotation or the comment that the last line has ended in.
    unclosed: Option<String>,
    has_sign: bool,
    dangles: bool,
    /// Up to format 2, `:- op(...)` is the first side of a problem.
    has_no_directives: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Beginning {
    File,
    Command,
    /// `:- op(...)`, which may end in a full stop in any notation.
    Directive,
    /// What can only be the first side of a problem, so that `=^=` is still to come.
    Side,
    Other,
}

impl Beginning {
    fn of(notation: Notation, line: &str) -> Self {
        let (code, word) = (line.trim_start(), first_word(line));
        let is_applied = code[word.len()..].starts_with('(');
        match notation {
            _ if names_a_file(line) => Self::File,
            _ if table::find(word).is_some() && !is_applied => Self::Command,
            _ if notation.label(code).is_some() => Self::Side,
            Notation::Lisp if code.starts_with('(') => Self::Side,
            Notation::Prolog
                if word != "Ax" && word != "det" && (is_applied || code.contains(":-")) =>
            {
                Self::Side
            }
            _ => Self::Other,
        }
    }
}

impl Continuation {
    /// For a command of a saved session that has this format, or of any other script.
    pub fn new(format: Option<Version>) -> Self {
        Self { has_no_directives: format.is_some_and(|it| it <= Version::Two), ..Self::default() }
    }

    /// What opens the quotation or the comment that the next line begins in.
    pub fn unclosed(&self) -> Option<&str> {
        self.unclosed.as_deref()
    }

    /// Takes the next cleaned line.
    pub fn take(&mut self, notation: Notation, line: &str) {
        let reopened = self.unclosed.take().map(|opening| format!("{opening} {line}"));
        let line = reopened.as_deref().unwrap_or(line);
        for (code, aside) in notation.scanner().stretches(line, 0) {
            self.open_brackets += balance(code);
            self.unclosed = self.unclosed.take().or(aside.and_then(|aside| aside.unclosed));
        }
        if notation == Notation::Default {
            self.unclosed = None;
        }
        let code = notation.scanner().uncommented(line);
        let is_all_comment = self.unclosed.is_some()
            && notation.scanner().stretches(line, 0).all(|(code, aside)| {
                code.trim().is_empty() && aside.is_none_or(|aside| aside.is_comment)
            });
        if is_all_comment
            || code.trim().is_empty()
            || (self.is_blank() && code.trim_matches([' ', ';']).is_empty())
        {
            return;
        }
        let beginning = *self.beginning.get_or_insert_with(|| {
            match may_declare_operators(code) && !self.has_no_directives {
                true => Beginning::Directive,
                false => Beginning::of(notation, code),
            }
        });
        self.has_sign = self.has_sign || notation.has_sign(code);
        let ends_in = |signs: &[&str]| signs.iter().any(|sign| code.ends_with(sign));
        self.dangles = ends_in(&[",", "=^=", "≜", "\\triangleq"])
            || (beginning == Beginning::Side && !self.has_sign)
            || (self.has_sign && notation.ends_in_operator(code))
            || match notation {
                Notation::Default => {
                    beginning != Beginning::Directive && ends_in(&["."]) && !ends_in(&[".."])
                }
                Notation::Prolog => ends_in(&[":-"]) && (self.has_sign || code.contains('(')),
                Notation::Lisp => false,
            };
    }

    /// Whether only comments have come so far.
    pub fn is_blank(&self) -> bool {
        self.beginning.is_none()
    }

    /// Whether the command needs another line.
    pub fn goes_on(&self) -> bool {
        (self.open_brackets > 0 || self.dangles || self.unclosed.is_some())
            && (self.beginning != Some(Beginning::File) || self.has_sign)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_ends(notation: Notation, open: &[&str], closed: &[&str]) {
        for (texts, goes_on) in [(open, true), (closed, false)] {
            for text in texts {
                let mut continuation = Continuation::default();
                text.lines().for_each(|line| continuation.take(notation, line));
                assert_eq!(continuation.goes_on(), goes_on, "{text}");
            }
        }
    }

    #[test]
    fn a_command_goes_on_while_it_dangles() {
        assert_ends(
            Notation::Default,
            &[
                "f(a",
                "\\x.",
                "a =^=  # why)",
                "ac f,",
                "f(a,\n\n# (\nb",
                "X0: f(a)",
                "a ≜ b +",
                "[a",
            ],
            &[
                "f(a,\nb) ≜ c",
                "# (",
                "save \"a(#.\"",
                "load ..",
                "ac +, *",
                "f(a))",
                "a ≜ +",
                "\"(\" ≜ '['",
            ],
        );
        assert_ends(
            Notation::Prolog,
            &[
                "p(X) :-",
                "p(a).",
                "p(a) =^= q :- r ;",
                "/* a\nb",
                "p('a\\",
                "p ≜ q(X):-",
                "check p(X) :-",
            ],
            &[
                "p(a).\n=^=\np(b).",
                "ac ;",
                "ac :-",
                "all.",
                "p(0'() ≜ q. % (",
                "/* (\n*/",
                "load a'b",
            ],
        );
        assert_ends(
            Notation::Lisp,
            &["(f a)", "(f \"a)\nb", "#| a", "(f ; )"],
            &["(f #\\()\n=^= a", "ac +", "(a |(|) ≜ b ; ("],
        );
    }
}
