//! Finds a command's entry in the table, or sees that the text is a problem.

use std::borrow::Cow;

use super::advice::unknown_command;
use super::clean::clean;
use super::command::{Command, Instruction};
use super::lines::{first_word, names_a_file};
use super::rest::Rest;
use super::table::{self, Entry, Section, Takes};
use crate::error::{Error, Result, Span};
use crate::notation::code::Remarks;
use crate::notation::default::operators;
use crate::notation::{Code, Dialect, Edition, Notation, may_declare_operators};
use crate::version::Version;

/// A command that ends in this comment is read as it was in format 1, which had no negation: there
/// `-(a)` is a subtraction that lacks an argument.
const ONE_MINUS: &str = " # with the minus of format 1";

/// A command that ends in this comment is read by the rules of format 2.
const FORMAT_2: &str = " # read as in format 2";

/// The command as a saved session has it, so that it keeps its meaning in any format.
pub fn marked<'t>(text: &'t str, remarks: &Remarks) -> Cow<'t, str> {
    let is_marked = |comment| text.trim_end().ends_with(comment);
    // In Prolog's `0' ` and Lisp's `#\ `, the space belongs to the term. A comment guards it.
    let (code, after) = text.split_at(text.trim_end().len());
    let has_space = after.starts_with(' ') && (code.ends_with("0'") || code.ends_with("#\\"));
    let space = if has_space { " " } else { "" };
    let comment = match () {
        () if is_marked(ONE_MINUS) || is_marked(FORMAT_2) && !remarks.needs_one_minus => "",
        () if remarks.needs_one_minus => ONE_MINUS,
        () if remarks.needs_format_2_reading => FORMAT_2,
        () if space.is_empty() => "",
        () => " # a space",
    };
    // A directive with a line to itself would be obeyed.
    let label = if may_declare_operators(text) && text.contains('\n') { "X0: " } else { "" };
    match [label, comment] {
        ["", ""] => text.into(),
        _ => [label, text.trim(), space, comment].concat().into(),
    }
}

/// The entry is given even if its arguments are wrong.
pub type Parsed = (Option<&'static Entry>, Result<Command>);

/// Reads one cleaned command.
pub fn parse(dialect: &Dialect, text: &str) -> Parsed {
    parse_saved(dialect, text, Version::NEWEST)
}

/// The same, for a command of a saved session that says it has this format. What that format has no
/// reading for is read as it is today.
pub fn parse_saved(dialect: &Dialect, text: &str, format: Version) -> Parsed {
    let has_one_minus = format == Version::One || text.trim_end().ends_with(ONE_MINUS);
    let is_old = has_one_minus || format == Version::Two || text.trim_end().ends_with(FORMAT_2);
    let command = text.trim_end().strip_suffix(FORMAT_2).unwrap_or(text);
    let read = |edition| dispatch(&dialect.in_edition(edition), command, has_one_minus);
    let old = is_old.then(|| read(Edition::Format2)).filter(|(_, command)| command.is_ok());
    let other = if old.is_some() { Edition::Current } else { Edition::Format2 };
    let (entry, mut command) = old.unwrap_or_else(|| read(Edition::Current));
    if let Some(code) = code_of(&mut command) {
        let differs = code.remarks.depends_on_edition
            && code_of(&mut read(other).1).is_none_or(|other| !other.is_same(code));
        let remarks = &mut code.remarks;
        (remarks.has_one_minus, remarks.is_old) = (has_one_minus, is_old);
        remarks.needs_format_2_reading = differs && other == Edition::Current;
        // Format 2 cleans each line alone, and so changes the second line of a string.
        let has_raw_line = !text.is_ascii()
            && text.lines().skip(1).any(|line| clean(dialect.notation, line) != line)
            && dialect.notation != Notation::Default;
        remarks
            .version
            .raise_if(differs && other == Edition::Format2 || has_raw_line, Version::Three);
    }
    (entry, command)
}

/// The terms of a command, if it has any.
pub fn code_of(command: &mut Result<Command>) -> Option<&mut Code> {
    match command {
        Ok(Command::Session(instruction)) => instruction.code_mut(),
        _ => None,
    }
}

/// Whether a session of format 2 can have this command, which has no terms.
pub fn is_in_format_2(dialect: &Dialect, text: &str) -> bool {
    dispatch(&dialect.in_edition(Edition::Format2), text, false).1.is_ok()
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
    if may_declare_operators(text)
        && let Some(entry) = table::find("op")
    {
        return (Some(entry), (entry.parse)(all));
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
        // `lgg f(a) =^= f(b)` is a slip, and not `lgg` applied to `f(a)`. But `keep` and `count` are
        // common names of functions.
        Some(entry)
            if ["lgg", "greedy", "all"].contains(&entry.name)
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
        Some("~") if rest.dialect.edition == Edition::Current => true,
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
    if operators::leading_infix(rest.dialect, next).is_none() {
        return true;
    }
    // The `==` of `==^= a` is no operator.
    let sign =
        Notation::Default.signs(next, 0).next().filter(|sign| !sign.of(next).starts_with('\\'));
    let side = sign.map_or(next, |sign| next[..sign.start as usize].trim_end());
    operators::leading_infix(rest.dialect, side).is_none_or(|operator| {
        side[operator.len()..].starts_with('(') || (sign.is_some() && side == operator)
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
