//! Finds a command's entry in the table, and reads what follows its word.

use lalrpop_util::ParseError;

use super::code::{Builder, Code};
use super::command::{Axioms, Command, Declaration, Ident, Instruction, Request};
use super::lines::{find_versus, uncommented};
use super::table::{self, Entry};
use super::token::{Token, tokens};
use super::words::{Words, ident};
use super::{grammar, is_variable_name};
use crate::english::{list, nearest, quote};
use crate::error::{Error, Result, Span};
use crate::parallel::both;

/// Bytes of text.
const WORTH_A_THREAD: usize = 200_000;

/// Reads one cleaned command. The entry is given even if its arguments are wrong.
pub fn parse(text: &str) -> (Option<&'static Entry>, Result<Command>) {
    let text = without_ending(text);
    let from_word = text.trim_start();
    let is_letter = |character: char| character.is_alphanumeric() || "_'".contains(character);
    let word = from_word.split(|character| !is_letter(character)).next().unwrap_or_default();
    let span = Span::within(text, word);
    let after_word = Rest { text, from: span.end as usize };
    let named = table::find(word);
    if find_versus(text).is_some() {
        let introduced =
            named.is_some_and(|entry| entry.name == "problem") && after_word.starts_a_term();
        let rest = if introduced { after_word } else { Rest { text, from: 0 } };
        return (table::find("problem"), rest.problem());
    }
    match named {
        Some(entry) => {
            let with_usage = |error: Error| error.help(format!("usage: {}", entry.usage));
            (named, (entry.parse)(after_word).map_err(with_usage))
        }
        None => (None, Err(unknown(Rest { text, from: 0 }, word, span))),
    }
}

/// Reads terms with commas between them.
pub fn parse_terms(text: &str) -> Result<Code> {
    Rest { text, from: 0 }.terms()
}

/// The command without its last comment and without a closing `;`.
fn without_ending(text: &str) -> &str {
    let last = text.lines().rev().map(uncommented).find(|line| !line.is_empty());
    let end = last.map_or(0, |line| Span::within(text, line).end as usize);
    text[..end].trim_end_matches([';', ' '])
}

fn unknown(whole: Rest, word: &str, span: Span) -> Error {
    let is_a_word = !word.is_empty() && !whole.text[span.end as usize..].starts_with('(');
    if !is_a_word && let Err(error) = whole.problem() {
        return error
            .help("a problem is two terms with `=^=` between them; `help` lists the commands");
    }
    let message = format!("unknown command {}", quote(word));
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Error::new(message)
            .at(span)
            .help(format!("to take a branch, say {}", quote(&format!("pick {word}"))));
    }
    if ["dec", "abs", "sol", "mer"].contains(&word.to_lowercase().as_str()) {
        let command = quote(&format!("apply {}", whole.text.trim()));
        return Error::new(message).at(span).help(format!("to use a rule, say {command}"));
    }
    let nearest = nearest(word, table::COMMANDS.iter().map(|entry| entry.name)).unwrap_or("help");
    Error::new(format!("{message}; did you mean `{nearest}`?"))
        .at(span)
        .help("`help` lists the commands")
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
            Err(error) => Err($rest.explain(error)),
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
        let side = |rest: Self| run!(SideParser, rest).ok().map(|((), read)| read);
        let (left, right) = both(
            true,
            || side(Self { text: &self.text[..versus.start as usize], ..self }),
            || side(Self { from: versus.end as usize, ..self }),
        );
        left?.followed_by(right?.code)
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

    fn explain(self, error: ParseError<u32, Token, Error>) -> Error {
        let (found, span, expected) = match error {
            ParseError::User { error } => return error,
            ParseError::InvalidToken { location } => {
                ("text".into(), Span::new(location, location), Vec::new())
            }
            ParseError::UnrecognizedEof { expected, .. } => {
                let end = self.text.len() as u32;
                ("end of the command".into(), Span::new(end, end), expected)
            }
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                (quote(Span::new(start, end).of(self.text)), Span::new(start, end), expected)
            }
            ParseError::ExtraToken { token: (start, _, end) } => {
                (quote(Span::new(start, end).of(self.text)), Span::new(start, end), Vec::new())
            }
        };
        if let Some(error) = self.unbalanced() {
            return error;
        }
        let has = |token: &str| expected.iter().any(|name| name.trim_matches('"') == token);
        let wanted: Vec<String> = if has("name") {
            vec![if has("¬") { "a term" } else { "a name" }.into()]
        } else {
            let signs = [",", ")", "}", ".", ":", "=^="].into_iter().filter(|sign| has(sign));
            signs.chain((has("=") && !has("operator")).then_some("=")).map(quote).collect()
        };
        let error = Error::new(match wanted.is_empty() {
            true => format!("unexpected {found}"),
            false => format!("unexpected {found}: expected {}", list(wanted, "or")),
        });
        let juxtaposed = has("operator")
            && !has("name")
            && span.of(self.text).starts_with(char::is_alphanumeric);
        if juxtaposed {
            error.help("application is written with brackets: `f(a, b)`")
        } else {
            error
        }
        .at(span)
    }

    /// A bracket without a partner explains a syntax error better than the token that showed it.
    fn unbalanced(self) -> Option<Error> {
        let mut open = Vec::new();
        for token in tokens(self.text, self.from) {
            let (start, token, end) = token.ok()?;
            let span = Span::new(start, end);
            match token {
                Token::Open | Token::OpenSet => open.push(span),
                Token::Close | Token::CloseSet if open.pop().is_none() => {
                    let message = format!(
                        "unbalanced brackets: this {} closes nothing",
                        quote(span.of(self.text))
                    );
                    return Some(Error::new(message).at(span));
                }
                Token::Versus if !open.is_empty() => break,
                _ => {}
            }
        }
        let span = open.pop()?;
        Some(
            Error::new(format!(
                "unbalanced brackets: this {} is never closed",
                quote(span.of(self.text))
            ))
            .at(span),
        )
    }
}
