//! Finds a command's entry in the table, and reads what follows its word.

use super::advice::{explain, unknown_command};
use super::code::{Builder, Code};
use super::command::{Axioms, Command, Declaration, Ident, Instruction, Request};
use super::lines::{find_versus, uncommented};
use super::table::{self, Entry, Section, Takes};
use super::token::{Token, tokens};
use super::words::{Words, ident};
use super::{grammar, is_variable_name};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::parallel::both;

/// Bytes of text.
const WORTH_A_THREAD: usize = 200_000;

/// Reads one cleaned command. The entry is given even if its arguments are wrong.
pub fn parse(text: &str) -> (Option<&'static Entry>, Result<Command>) {
    let (whole, text) = (text, without_ending(text));
    let from_word = text.trim_start();
    let is_letter = |character: char| character.is_alphanumeric() || "_'".contains(character);
    let word = from_word.split(|character| !is_letter(character)).next().unwrap_or_default();
    let span = Span::within(text, word);
    let after_word = Rest { text, from: span.end as usize };
    if from_word == "?" {
        return (table::find("help"), Ok(Instruction::Help(None).into()));
    }
    let named = table::find(word);
    if find_versus(text).is_some() {
        let introduced =
            named.is_some_and(|entry| entry.name == "problem") && after_word.starts_a_term();
        let rest = if introduced { after_word } else { Rest { text, from: 0 } };
        return (table::find("problem"), rest.problem());
    }
    let is_applied = after_word.remainder().starts_with('(');
    match named {
        Some(entry) if entry.section == Section::Solving && is_applied => {
            let error = Error::new(format!("`{}` takes no terms", entry.name));
            (named, Err(error.at(span).help("pose the problem first, as `LEFT =^= RIGHT`")))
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
        None if (word.is_empty() || is_applied || after_word.starts_with_a_spaced_operator())
            && let Err(error) = (Rest { text, from: 0 }).problem() =>
        {
            let help = "a problem is two terms with `=^=` between them; `help` lists the commands";
            (None, Err(error.help(help)))
        }
        None => (None, Err(unknown_command(text, span))),
    }
}

/// What is wrong with the text as one side of a problem.
pub fn fault_in_term(text: &str) -> Option<Error> {
    Rest { text, from: 0 }.side().err()
}

/// The command without its last comment and without a closing `;`.
fn without_ending(text: &str) -> &str {
    let last = text.lines().rev().map(uncommented).find(|line| !line.is_empty());
    let end = last.map_or(0, |line| Span::within(text, line).end as usize);
    text[..end].trim_end_matches([';', ' '])
}

/// What follows the command word.
#[derive(Clone, Copy)]
pub struct Rest<'s> {
    text: &'s str,
    from: usize,
}

/// Runs one of the grammar's parsers on a [`Rest`], giving its value and what it wrote.
macro_rules! run {
    ($parser:ident, $rest:expr) => {{
        let mut builder = Builder::new($rest.text);
        match grammar::$parser::new().parse(&mut builder, tokens($rest.text, $rest.from)) {
            Ok(value) => Ok((value, builder)),
            Err(error) => Err(explain($rest.text, $rest.from, error)),
        }
    }};
}

impl<'s> Rest<'s> {
    fn remainder(self) -> &'s str {
        &self.text[self.from..]
    }

    /// Tells `problem a =^= b` from `problem(a) =^= b`, `problem + a =^= b` and `problem =^= b`.
    fn starts_a_term(self) -> bool {
        let mut next = tokens(self.text, self.from).map_while(Result::ok);
        match next.next() {
            Some((start, Token::Open, _)) => start as usize > self.from,
            Some((_, Token::Operator | Token::Equals, end)) => {
                next.next().is_some_and(|(start, token, _)| {
                    token == Token::Versus || (token == Token::Open && start == end)
                })
            }
            Some((_, Token::Versus, _)) => false,
            _ => true,
        }
    }

    fn starts_with_a_spaced_operator(self) -> bool {
        let next = tokens(self.text, self.from).next();
        matches!(next, Some(Ok((start, Token::Operator | Token::Equals, _))) if start as usize > self.from)
    }

    pub fn is_empty(self) -> bool {
        self.remainder().trim().is_empty()
    }

    pub fn problem(self) -> Result<Command> {
        match self.sides_at_once() {
            Some(code) => Ok(code),
            None => run!(ProblemParser, self).map(|((), read)| read.code),
        }
        .map(|code| Instruction::Problem(code).into())
    }

    /// Reads the sides of a large problem on two threads. If anything is wrong it gives up, and the
    /// one parser of the whole finds the words for it.
    fn sides_at_once(self) -> Option<Code> {
        let versus = (self.text.len() > WORTH_A_THREAD).then(|| find_versus(self.text))??;
        let side = |rest: Self| rest.side().ok();
        let (left, right) = both(
            true,
            || side(Self { text: &self.text[..versus.start as usize], ..self }),
            || side(Self { from: versus.end as usize, ..self }),
        );
        left?.followed_by(right?.code)
    }

    fn side(self) -> Result<Builder<'s>> {
        run!(SideParser, self).map(|((), read)| read)
    }

    pub fn terms(self) -> Result<Code> {
        run!(TermsParser, self).map(|((), read)| read.code)
    }

    pub fn definition(self) -> Result<Command> {
        let (name, read) = run!(DefinitionParser, self)?;
        Ok(Instruction::Declare(Declaration::Let(ident(self.text, name), read.code)).into())
    }

    pub fn axioms(self, axioms: Axioms) -> Result<Command> {
        let ((), read) = run!(SymbolsParser, self)?;
        Ok(Instruction::Declare(Declaration::Axioms(axioms, self.names(read.members, false)?))
            .into())
    }

    pub fn typing(self, variables: bool) -> Result<Command> {
        let ((), read) = run!(TypingParser, self)?;
        Ok(Instruction::Declare(Declaration::Type(self.names(read.members, variables)?, read.code))
            .into())
    }

    fn names(self, spans: Vec<Span>, variables: bool) -> Result<Vec<Ident>> {
        let Some(&wrong) =
            spans.iter().find(|span| is_variable_name(span.of(self.text)) != variables)
        else {
            return Ok(spans.into_iter().map(|span| ident(self.text, span)).collect());
        };
        let cause = match variables {
            true => "is a constant: a free variable starts with a capital",
            false => "starts with a capital, so it is a free variable and not a constant",
        };
        Err(Error::new(format!("{} {cause}", quote(wrong.of(self.text)))).at(wrong))
    }

    /// Reads the arguments with `read`, which must use them all.
    pub fn words(self, read: impl FnOnce(&mut Words) -> Result<Command>) -> Result<Command> {
        let mut words = Words::new(self.text, run!(WordsParser, self)?.1.words);
        let command = read(&mut words)?;
        words.end().map(|()| command)
    }

    /// The text up to the next space, and what follows it. Rule names have hyphens in them.
    pub fn raw_word(self) -> Option<(Ident, Self)> {
        let span = Span::within(self.text, self.remainder().split_whitespace().next()?);
        Some((ident(self.text, span), Self { from: span.end as usize, ..self }))
    }

    pub fn missing(self, what: &str) -> Error {
        Error::new(format!("expected {what}"))
            .at(Span::new(self.text.len() as u32, self.text.len() as u32))
    }

    /// A file name, bare or quoted, and what follows it.
    fn file(self) -> Result<(Ident, Self)> {
        let rest = self.remainder().trim_start();
        let Some(quoted) = rest.strip_prefix('"') else {
            return self.raw_word().ok_or_else(|| self.missing("a file name"));
        };
        let Some((name, after)) = quoted.split_once('"') else {
            return Err(Error::new("this quotation mark is never closed")
                .at(Span::within(self.text, &rest[..1])));
        };
        let from = self.text.len() - after.len();
        let span = Span::within(self.text, rest).start;
        let file = Ident { name: name.into(), span: Span::new(span, from as u32) };
        if name.is_empty() {
            return Err(Error::new("the file name is empty").at(file.span));
        }
        Ok((file, Self { from, ..self }))
    }

    /// A request for one file. `option` is the one word, if any, that may follow the name.
    pub fn file_request(
        self,
        option: &str,
        request: fn(Ident, bool) -> Request,
    ) -> Result<Command> {
        let (file, rest) = self.file()?;
        let extra = rest.remainder().trim();
        if !extra.is_empty() && !extra.eq_ignore_ascii_case(option) {
            let error = Error::new(format!("unexpected {} after the file name", quote(extra)));
            return Err(error
                .at(Span::within(self.text, extra))
                .help("a name with spaces goes in \"quotes\""));
        }
        Ok(Command::Shell(request(file, !extra.is_empty())))
    }
}
