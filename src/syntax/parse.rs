//! Finds a command's entry in the table, or sees that the text is a problem.

use std::borrow::Cow;

use super::advice::unknown_command;
use super::command::{Command, Instruction};
use super::lines::{first_word, names_a_file};
use super::rest::Rest;
use super::table::{self, Entry, Section, Takes};
use crate::error::{Error, Result, Span};
use crate::notation::code::Remarks;
use crate::notation::default::operators;
use crate::notation::{Code, Dialect, Notation};
use crate::version::Version;

/// A command that ends in this comment is read as it was in format 1, which had no negation: there
/// `-(a)` is a subtraction that lacks an argument.
const ONE_MINUS: &str = " # with the minus of format 1";

/// The command as a saved session has it, so that it keeps its meaning in any format.
pub fn marked<'t>(text: &'t str, remarks: &Remarks) -> Cow<'t, str> {
    let is_needed = remarks.needs_one_minus && !text.trim_end().ends_with(ONE_MINUS);
    if is_needed { [text.trim(), ONE_MINUS].concat().into() } else { text.into() }
}

/// The entry is given even if its arguments are wrong.
pub type Parsed = (Option<&'static Entry>, Result<Command>);

/// Reads one cleaned command.
pub fn parse(dialect: &Dialect, text: &str) -> Parsed {
    read(dialect, text, text.trim_end().ends_with(ONE_MINUS))
}

/// The same, for a command of a saved session that says it has format 1.
pub fn parse_format_1(dialect: &Dialect, text: &str) -> Parsed {
    read(dialect, text, true)
}

fn read(dialect: &Dialect, whole: &str, has_one_minus: bool) -> Parsed {
    let (entry, mut command) = dispatch(dialect, whole, has_one_minus);
    if let Ok(Command::Session(instruction)) = &mut command
        && let Some(code) = instruction.code_mut()
    {
        code.remarks.has_one_minus = has_one_minus;
    }
    (entry, command)
}

fn dispatch(dialect: &Dialect, whole: &str, has_one_minus: bool) -> Parsed {
    let is_problem = dialect.notation.has_sign(whole) && !is_written_step(dialect.notation, whole);
    let text = without_ending(dialect.notation, whole, is_problem);
    let word = first_word(text);
    let span = Span::within(text, word);
    let (all, after_word) = [0, span.end as usize].map(|from| Rest { dialect, text, from }).into();
    let named = table::find(word);
    if is_problem {
        let code = problem(all, named, after_word, has_one_minus);
        return (table::find("problem"), code.map(|code| Instruction::Problem(code).into()));
    }
    let is_applied = after_word.remainder().starts_with('(');
    match named {
        _ if text.trim_start() == "?" => (table::find("help"), Ok(Instruction::Help(None).into())),
        Some(entry) if entry.section == Section::Solving && is_applied => {
            (named, Err(takes_no_terms(entry, span)))
        }
        Some(entry)
            if entry.takes == Takes::File
                && whole[text.len()..].starts_with('#')
                && !text.ends_with('"') =>
        {
            let hash = Span::new(text.len() as u32, text.len() as u32 + 1);
            let error = Error::new("a `#` starts a comment, so it cannot be in a bare file name");
            (named, Err(error.at(hash).help("put the name in \"quotes\"")))
        }
        Some(entry) => {
            let with_usage = |error: Error| error.help(format!("usage: {}", entry.usage));
            (named, (entry.parse)(after_word).map_err(with_usage))
        }
        None if word == "Ax" && is_applied => match after_word.set_of_axioms() {
            Ok((axioms, command)) => (table::find(axioms.keyword()), Ok(command)),
            Err(error) => (None, Err(error)),
        },
        None if (word.is_empty() || is_applied || spaced_operator(after_word).is_some())
            && let Err(error) = all.problem() =>
        {
            let help = "a problem is two terms with `=^=` between them; `help` lists the commands";
            (None, Err(error.help(help)))
        }
        None => (None, Err(unknown_command(text, span))),
    }
}

/// Tells `try Dec {a ≜ b}` from a problem that begins with the constant `try`.
fn is_written_step(notation: Notation, text: &str) -> bool {
    let word = first_word(text);
    let after = Span::within(text, word).end as usize;
    word.eq_ignore_ascii_case("try")
        && notation.signs(text, after).next().is_some_and(|sign| {
            let lead = text[after..sign.start as usize].split_once('{');
            let is_in_a_word = |it: char| it.is_alphanumeric() || " \n-?".contains(it);
            lead.is_some_and(|(words, _)| words.starts_with(' ') && words.chars().all(is_in_a_word))
        })
}

fn takes_no_terms(entry: &Entry, word: Span) -> Error {
    Error::new(format!("`{}` takes no terms", entry.name))
        .at(word)
        .help(format!(
        "pose the problem first, as `LEFT =^= RIGHT`, and then say `{0}`; a problem that begins with a constant `{0}` needs the word `problem`",
        entry.name
    ))
}

/// A problem, whose first word may be that of the command `named`.
fn problem(
    all: Rest,
    named: Option<&Entry>,
    after_word: Rest,
    has_one_minus: bool,
) -> Result<Code> {
    match named {
        Some(entry) if entry.name == "problem" && starts_a_term(after_word) => {
            // Format 1 took `problem -a` for a subtraction.
            let is_negated = after_word.remainder().trim_start().starts_with('-');
            if let Some(mut code) =
                (has_one_minus && is_negated).then(|| all.problem().ok()).flatten()
                && !starts_a_term_in_format_1(after_word)
            {
                code.remarks.needs_one_minus = true;
                return Ok(code);
            }
            after_word.problem()
        }
        // `lgg f(a) =^= f(b)` is a slip, and not `lgg` applied to `f(a)`.
        Some(entry)
            if entry.section == Section::Solving
                && after_word.remainder().starts_with(' ')
                && starts_a_term(after_word)
                && spaced_operator(after_word).is_none() =>
        {
            let word = Span::within(all.text, first_word(all.text));

            let as_in_format_1 =
                all.problem().ok().filter(|code| code.remarks.version == Version::One);
            as_in_format_1.ok_or_else(|| takes_no_terms(entry, word))
        }
        _ => all.problem(),
    }
}

/// Tells `problem a =^= b` from `problem(a) =^= b`, `problem + a =^= b` and `problem =^= b`.
fn starts_a_term(rest: Rest) -> bool {
    let next = rest.remainder().trim_start();
    match spaced_operator(rest) {
        _ if rest.remainder().starts_with('(')
            || next.starts_with("=^=")
            || next.starts_with('≜') =>
        {
            false
        }
        _ if rest.dialect.notation != Notation::Default => next.len() < rest.remainder().len(),
        Some(operator) if operator == "-" && !next[1..].starts_with([' ', '\n']) => true,
        Some(operator)
            if rest.dialect.vocabulary().is_some_and(|own| own.prefix.contains_key(operator)) =>
        {
            true
        }
        _ => starts_a_term_in_format_1(rest),
    }
}

/// An infix operator starts a term only if it is applied, as `+(a, b)`, or is the whole side.
fn starts_a_term_in_format_1(rest: Rest) -> bool {
    let next = rest.remainder().trim_start();
    operators::leading_infix(rest.dialect, next).is_none_or(|operator| {
        let after = &next[operator.len()..];
        after.starts_with('(')
            || ["=^=", "≜"].iter().any(|sign| after.trim_start().starts_with(sign))
    })
}

/// The infix operator that comes next, after a space.
fn spaced_operator(rest: Rest<'_>) -> Option<&str> {
    operators::leading_infix(rest.dialect, rest.remainder().strip_prefix(' ')?.trim_start())
}

/// The command without its last comment, and without the `;` or the full stop that may close it.
fn without_ending(notation: Notation, text: &str, is_problem: bool) -> &str {
    let notation = if !is_problem && names_a_file(text) { Notation::Default } else { notation };
    let text = notation.scanner().uncommented(text);
    match notation {
        Notation::Default => text.trim_end_matches([';', ' ']),
        Notation::Prolog if !is_problem => text.strip_suffix('.').unwrap_or(text).trim_end(),
        _ => text,
    }
}
