//! A student's answers, in lines such as `2: f(a, X), f(X, d)`. Nothing in them is a command.

mod format;
mod labels;
mod terms;
mod tokens;

use std::io::BufRead;

pub use format::require_plain;
pub use terms::AnswerWords;

use self::labels::{Unlabelled, parted, place, unbulleted};
use self::terms::{CutTerm, Cutter};
use self::tokens::{Sort, tokens};
use super::reader::Script;
use crate::error::Result;
use crate::notation::Notation;
use crate::render::tex_signs;
use crate::syntax::clean::clean;

/// A bracket that is not closed within so many lines is a slip.
const LONGEST_TERM: usize = 40;

/// What a student has written under a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StudentAnswer {
    /// Both are counted from 1.
    pub problem: usize,
    pub line: usize,
    pub text: String,
    pub reading: TakenFor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TakenFor {
    Answer,
    /// A term in a sentence, which may be only talked about.
    Mention,
    /// A line with no term in it.
    Prose,
}

/// The lines of a file, which is known to be plain text.
#[derive(Debug)]
pub struct Lines(Vec<Line>);

#[derive(Debug)]
struct Line {
    number: usize,
    text: String,
    /// It is not UTF-8, and has been read as Windows-1252.
    is_guessed: bool,
}

#[derive(Debug, Default)]
pub struct AnswerFile {
    pub written: Vec<StudentAnswer>,
    /// The lines that belong to no problem.
    pub strays: Vec<usize>,
}

impl Lines {
    pub fn read(mut input: impl BufRead + 'static) -> Result<Self> {
        require_plain(&mut input)?;
        let (mut script, mut lines) = (Script::new(input, None), Vec::new());
        while let Some((text, is_guessed)) = script.line()? {
            lines.push(Line { number: lines.len() + 1, text, is_guessed });
        }
        Ok(Self(lines))
    }

    /// Those before the first answer, where a student's name may stand.
    pub fn heading(&self) -> impl Iterator<Item = &str> {
        let lines: Vec<&str> = self.0.iter().map(|line| &*line.text).collect();
        let first = place(&lines, usize::MAX).iter().position(|it| it.is_labelled);
        lines.into_iter().take(first.unwrap_or(3))
    }
}

/// The line without the marks of LaTeX and Markdown, unless the problem has those signs.
fn unmarked(text: &str, vocabulary: &AnswerWords) -> String {
    let is_foreign = |sign: &str| !vocabulary.symbols.iter().any(|it| it.contains(sign));
    let has_latex = vocabulary.notation == Notation::Default || text.contains('$');
    let mut text = if has_latex && is_foreign("$") { tex_signs::plain(text) } else { text.into() };
    for sign in ["`", "**"].into_iter().filter(|sign| is_foreign(sign)) {
        text = text.replace(sign, "");
    }
    // A spreadsheet puts a cell with commas in quotes.
    let cell = text
        .trim()
        .trim_end_matches([',', ';'])
        .strip_prefix('"')
        .and_then(|it| it.strip_suffix('"'));
    cell.filter(|_| is_foreign("\"")).unwrap_or(&text).into()
}

/// How many of these lines make the first term whole: a bracket, a binder or an operator may call
/// for more.
fn extent(vocabulary: &AnswerWords, lines: &[(&Line, String)]) -> usize {
    let (mut text, notation) = (String::new(), vocabulary.notation);
    for (count, (_, line)) in (1..=LONGEST_TERM).zip(lines) {
        text.extend([" ", line]);
        let (tokens, open) = tokens(notation, &text);
        let in_clause = notation == Notation::Prolog && text.contains(":-");
        let in_binder = matches!(tokens[..], [.., before, _] if before.sort == Sort::Word)
            && text
                .rsplit_once(['\\', 'λ'])
                .is_some_and(|(_, last)| last.matches('.').count() == 1);
        let dangles = tokens.last().is_some_and(|last| match last.text {
            "," => in_clause,
            "." => in_binder,
            ";" | ":" | "?" | "!" | "..." | ")" | "]" | "}" | "|" | "∅" => false,
            sign => {
                last.sort == Sort::Sign
                    && tokens.len() > 1
                    && (sign.is_ascii() || vocabulary.symbols.contains(sign))
            }
        });
        if open == 0 && !dangles {
            return count;
        }
    }
    1
}

impl AnswerFile {
    /// `problems` has the vocabulary of each problem of the sheet.
    pub fn of(Lines(lines): &Lines, problems: &[AnswerWords]) -> Result<Self> {
        let notation = problems.first().map(|it| it.notation).unwrap_or_default();
        let cleaned: Vec<_> = lines.iter().map(|line| clean(notation, &line.text)).collect();
        // A label may stand in a command, such as `\textbf{2.}`.
        let unwrapped = |line: &str| match notation == Notation::Default
            && line.trim_start().starts_with('\\')
        {
            true => tex_signs::plain(line),
            false => line.into(),
        };
        let cleaned: Vec<String> = cleaned.iter().map(|line| unwrapped(line)).collect();
        let (sources, parts): (Vec<&Line>, Vec<&str>) = (lines.iter().zip(&cleaned))
            .flat_map(|(line, text)| parted(text).into_iter().map(move |part| (line, part)))
            .unzip();
        let placed: Vec<_> = sources.into_iter().zip(place(&parts, problems.len())).collect();

        let mut file = Self::default();
        let mut cutters: Vec<Cutter> = problems.iter().map(Cutter::new).collect();
        for block in placed
            .chunk_by(|(_, first), (_, next)| first.problem == next.problem && !next.is_labelled)
        {
            match block[0].1.problem.filter(|problem| (1..=problems.len()).contains(problem)) {
                Some(problem) => {
                    file.take(problem, &problems[problem - 1], &mut cutters[problem - 1], block)?
                }
                None => {
                    let has_text = |it: &&(&Line, Unlabelled)| {
                        it.1.is_labelled
                            || it.1.text.contains(char::is_alphanumeric)
                                && !it.1.text.trim_start().starts_with('#')
                    };
                    file.strays.extend(block.iter().filter(has_text).map(|(line, _)| line.number));
                }
            }
        }
        match lines.iter().find(|line| line.is_guessed) {
            Some(line) if file.written.is_empty() => Err(format::unknown_encoding(line.number)),
            _ => Ok(file),
        }
    }

    /// Takes the lines from a label to the next.
    fn take(
        &mut self,
        problem: usize,
        vocabulary: &AnswerWords,
        cutter: &mut Cutter,
        block: &[(&Line, Unlabelled)],
    ) -> Result<()> {
        let notation = vocabulary.notation;
        let bare = |text: &str| {
            let text = unmarked(&clean(notation, text), vocabulary);
            notation.scanner().uncommented(unbulleted(&text)).to_owned()
        };
        let lines: Vec<(&Line, String)> = block.iter().map(|it| (it.0, bare(it.1.text))).collect();
        let mut rest = &lines[..];
        while let [(first, _), ..] = rest {
            let whole;
            (whole, rest) = rest.split_at(extent(vocabulary, rest));
            let text = whole.iter().map(|(_, text)| text.trim()).collect::<Vec<_>>().join(" ");
            let written =
                |text, reading| StudentAnswer { problem, line: first.number, text, reading };
            let Some(terms) = cutter.line(&text) else {
                self.written.push(written(text, TakenFor::Prose));
                continue;
            };
            // In a guessed encoding, a sign that the problem does not have may be a λ.
            let is_known = |it: char| {
                it.is_ascii() || vocabulary.symbols.iter().any(|symbol| symbol.contains(it))
            };
            let is_guessed = whole.iter().any(|(line, _)| line.is_guessed);
            let up_to_last_term = &text[..text.rfind(')').unwrap_or(0)];
            for part in terms.iter().map(|term| &*term.text).chain([up_to_last_term]) {
                if part.contains('\u{FFFD}') || (is_guessed && !part.chars().all(is_known)) {
                    return Err(format::unknown_encoding(first.number));
                }
            }
            for CutTerm { text, is_in_prose } in terms {
                self.written.push(written(
                    text,
                    if is_in_prose { TakenFor::Mention } else { TakenFor::Answer },
                ));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
