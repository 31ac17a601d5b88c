//! A student's answers, in lines such as `2: f(a, X), f(X, d)`. Nothing in them is a command.

use super::reader::Script;
use crate::error::Result;
use crate::notation::Notation;
use crate::syntax::clean::clean;

/// One term, as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    pub problem: usize,
    /// Where the answers to that problem begin, counted from 1.
    pub line: usize,
    pub term: String,
}

#[derive(Debug, Default)]
pub struct AnswerFile {
    pub answers: Vec<Written>,
    /// The lines that belong to no problem.
    pub strays: Vec<usize>,
}

/// The number of `2: ...`, `2. ...`, `2) ...` or `Problem 2: ...`, and what follows it.
fn numbered(line: &str) -> Option<(usize, &str)> {
    let line = line.trim_start();
    let word = line.split_at_checked(7).filter(|(word, _)| word.eq_ignore_ascii_case("problem"));
    let from_number = word.map_or(line, |(_, rest)| rest.trim_start());
    let rest = from_number.trim_start_matches(|character: char| character.is_ascii_digit());
    let number = from_number[..from_number.len() - rest.len()].parse().ok()?;
    let after_colon = rest.trim_start().strip_prefix(':').filter(|rest| !rest.starts_with(':'));
    let after_dot =
        rest.strip_prefix(['.', ')']).filter(|rest| rest.is_empty() || rest.starts_with(' '));
    Some((number, after_colon.or(after_dot)?))
}

/// Cuts a list into its terms without parsing it, so that a fault in one spoils no other.
#[derive(Debug, Default)]
struct Cutter {
    terms: Vec<String>,
    open: String,
    depth: usize,
    /// The commas of `\x, y.` are within the term.
    in_binder: bool,
    /// So are those of a clause, up to its full stop.
    in_clause: bool,
}

impl Cutter {
    fn take(&mut self, notation: Notation, line: &str) {
        self.open.push(' ');
        let line = notation.scanner().uncommented(line);
        for (code, aside) in notation.scanner().stretches(line, 0) {
            for (index, character) in code.char_indices() {
                let after = &code[index + character.len_utf8()..];
                match character {
                    '(' | '[' | '{' => self.depth += 1,
                    ')' | ']' | '}' => self.depth = self.depth.saturating_sub(1),
                    _ if self.depth == 0 && self.parts_terms(notation, character, after) => {
                        self.cut();
                        continue;
                    }
                    _ => {}
                }
                self.open.push(character);
            }
            self.open += aside.map_or("", |it| if it.is_comment { " " } else { &line[it.range] });
        }
    }

    /// Takes a character that is in no brackets, and tells whether it stands between two terms.
    fn parts_terms(&mut self, notation: Notation, character: char, after: &str) -> bool {
        let follows_a_name =
            self.open.ends_with(|last: char| last.is_alphanumeric() || "_')".contains(last));
        match (notation, character) {
            (_, ',') => return !self.in_binder && !self.in_clause,
            (Notation::Lisp, _) => return character == ' ',
            (Notation::Prolog, '.') => {
                // `=..` is an operator.
                return after.chars().next().is_none_or(|next| next == ' ')
                    && !self.open.ends_with(['.', '=']);
            }
            (Notation::Prolog, '-') => self.in_clause |= self.open.ends_with([':', '-']),
            (Notation::Prolog, _) => {}
            (_, '\\' | 'λ' | '∀' | '∃') if !follows_a_name => {
                self.in_binder =
                    after.trim_start().starts_with(|it: char| it.is_alphabetic() || it == '_');
            }
            (_, ' ') if let Some(word) = self.open.rsplit([' ', '.']).next() => {
                self.in_binder |= ["forall", "exists", "fun"].contains(&word);
            }
            (_, '.') => self.in_binder = false,
            // The arrow of a type does not end a binder.
            (_, '>') if self.open.ends_with(['-', '=']) && !self.open.contains(':') => {
                self.in_binder = false
            }
            _ => {}
        }
        false
    }

    fn cut(&mut self) {
        let term = self.open.trim().trim_end_matches(['.', ';', ' ']);
        self.terms.extend((!term.is_empty()).then(|| term.into()));
        (self.open, self.depth, self.in_binder, self.in_clause) = Default::default();
    }

    /// Whether the last term is not whole yet.
    fn is_within_a_term(&self, notation: Notation) -> bool {
        let dangles = |last: char| !last.is_alphanumeric() && !"_')]}\";".contains(last);
        let is_sentence = self.open.trim_end().ends_with(").");
        self.depth > 0
            || self.in_binder
            || (notation != Notation::Lisp
                && self.open.trim_end().ends_with(dangles)
                && !is_sentence)
    }
}

impl AnswerFile {
    /// A numbered line always begins a new problem. The lines after it go on with that problem
    /// while they are indented, or while a bracket, a comma or an operator calls for more.
    /// `problems` has the notation of each problem of the sheet.
    pub fn read(mut text: Script, problems: &[Notation]) -> Result<Self> {
        let mut file = Self::default();
        let mut lists: Vec<(usize, usize, Cutter)> = Vec::new();
        let mut number = 0;
        while let Some((line, _)) = text.line()? {
            number += 1;
            let problem = numbered(&line).map(|it| it.0).or(lists.last().map(|it| it.0));
            let notation = problem
                .and_then(|it| problems.get(it.checked_sub(1)?))
                .copied()
                .unwrap_or_default();
            let line = clean(notation, &line);
            match (numbered(&line), lists.last_mut()) {
                _ if notation.scanner().uncommented(&line).trim().is_empty() => {}
                (Some((problem, terms)), _) => {
                    let set = terms.trim().strip_prefix('{').and_then(|it| it.strip_suffix('}'));
                    // In Prolog that is a term.
                    let set = set.filter(|_| notation != Notation::Prolog);
                    let mut cutter = Cutter::default();
                    cutter.take(notation, set.unwrap_or(terms));
                    lists.push((problem, number, cutter));
                }
                (None, Some((.., cutter))) if cutter.is_within_a_term(notation) => {
                    cutter.take(notation, &line)
                }
                (None, Some((.., cutter)))
                    if line.starts_with(' ') || cutter.open.trim().is_empty() =>
                {
                    cutter.cut();
                    cutter.take(notation, &line);
                }
                (None, _) => file.strays.push(number),
            }
        }
        for (problem, line, mut cutter) in lists {
            cutter.cut();
            if (1..=problems.len()).contains(&problem) {
                file.answers.extend(cutter.terms.into_iter().map(|term| Written {
                    problem,
                    line,
                    term,
                }));
            } else {
                file.strays.push(line);
            }
        }
        file.strays.sort_unstable();
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_cut(notation: Notation, text: String, terms: [&str; 2]) {
        let file = AnswerFile::read(Script::from_text(text), &[notation]).unwrap();
        assert_eq!(file.answers.iter().map(|it| &it.term).collect::<Vec<_>>(), terms);
    }

    #[test]
    fn a_list_is_cut_at_the_commas_between_its_terms() {
        for terms in [
            ["f(a, X)", "f(X, d)"],
            [r"\x, y. X(x, y)", "λx:i -> i, y. y"],
            [r"\x -> x'", r"x\ f x'"],
            ["forall x, y. p(x)", "[a, b | T]"],
            ["f(a))", r#""a\", #""#],
            [r"\_, y. y", "'a,b'"],
        ] {
            assert_cut(Notation::Default, format!("1: {}. # why, then", terms.join(", ")), terms);
        }
    }

    #[test]
    fn clauses_end_in_full_stops_and_s_expressions_in_spaces() {
        for terms in
            [["p(X) :- q, r", "s --> a, b"], ["{X}", r"\+ 'a. b'"], ["X =.. [0'(]", "{1.5}"]]
        {
            for between in [". ", ".\n", ". /* or, */ "] {
                assert_cut(
                    Notation::Prolog,
                    format!("1: {}. % why, then", terms.join(between)),
                    terms,
                );
            }
        }
        assert_cut(Notation::Prolog, "1: f(X), g(Y)".into(), ["f(X)", "g(Y)"]);
        for terms in [["(f 'a ?X)", "(f ?X 'b)"], [r"(g |)| #\( ,x)", "set!"], ["'?X", "(g #t)"]] {
            for between in [" ", ", ", "\n  "] {
                assert_cut(
                    Notation::Lisp,
                    format!("1: {} ; why, then", terms.join(between)),
                    terms,
                );
            }
        }
        assert_cut(Notation::Lisp, "1: (g\n#t) a".into(), ["(g #t)", "a"]);
    }
}
