//! What follows a command word, and the ways to read it.

use super::command::{Command, Declaration, Ident, Instruction, Request};
use super::words::{Words, ident};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::default::{self, operators};
use crate::notation::{Code, Dialect, Fixity, Grouping, Name, Notation, is_variable_name, read};
use crate::term::Axioms;
use crate::version::Version;

#[derive(Clone, Copy)]
pub struct Rest<'s> {
    pub dialect: &'s Dialect,
    /// The whole command, without its last comment.
    pub text: &'s str,
    pub from: usize,
}

fn declare(declaration: Declaration) -> Command {
    Instruction::Declare(declaration).into()
}

/// The constants that a text names, as a declaration of axioms takes them.
pub fn constants(dialect: &Dialect, text: &str) -> Result<Vec<Name>> {
    Ok(Rest { dialect, text, from: 0 }.constants()?.into_iter().map(|it| it.name).collect())
}

fn idents(names: Vec<(Name, Span)>) -> Vec<Ident> {
    names.into_iter().map(|(name, span)| Ident { name, span }).collect()
}

impl<'s> Rest<'s> {
    pub fn remainder(self) -> &'s str {
        &self.text[self.from..]
    }

    fn span(self) -> Span {
        Span::of_range(self.from..self.text.len())
    }

    /// The part of it that this slice is.
    pub fn part(self, part: &str) -> Self {
        let Span { start, end } = Span::within(self.text, part);
        Self { text: &self.text[..end as usize], from: start as usize, ..self }
    }

    pub fn is_empty(self) -> bool {
        self.remainder().trim().is_empty()
    }

    pub fn problem(self) -> Result<Code> {
        read::problem(self.dialect, self.text, self.from)
    }

    pub fn terms(self) -> Result<Code> {
        read::terms(self.dialect, self.text, self.span(), true)
    }

    /// `NAME = TERM`
    pub fn definition(self) -> Result<Command> {
        let (name, term) = self.remainder().split_once('=').ok_or_else(|| self.missing("`=`"))?;
        let named = self.part(name);
        let mut names = idents(read::symbols(self.dialect, named.text, named.span())?);
        let is_operator = |name: &Ident| {
            self.dialect.notation == Notation::Default
                && operators::is_operator(self.dialect, &name.name)
        };
        let Some(name) = names.pop().filter(|name| names.is_empty() && !is_operator(name)) else {
            return Err(Error::new("expected one name").at(Span::within(self.text, name.trim())));
        };
        let mut code = read::terms(self.dialect, self.text, self.part(term).span(), false)?;
        code.remarks
            .version
            .raise_if(!default::is_in_format_1(name.span.of(self.text)), Version::Two);
        Ok(declare(Declaration::Let(name, code)))
    }

    fn constants(self) -> Result<Vec<Ident>> {
        let names = idents(read::symbols(self.dialect, self.text, self.span())?);
        self.require(&names, false).map(|()| names)
    }

    /// A list of constants, which may be empty.
    pub fn any_constants(self) -> Result<Vec<Ident>> {
        if self.is_empty() { Ok(Vec::new()) } else { self.constants() }
    }

    pub fn axioms(self, axioms: Axioms) -> Result<Command> {
        Ok(declare(Declaration::Axioms(axioms, self.constants()?)))
    }

    /// `f e`. A name can have a space in it, so each space is tried.
    pub fn unit(self) -> Result<Command> {
        let one = |part: &str| {
            let part = self.part(part);
            let names = idents(read::symbols(self.dialect, part.text, part.span()).ok()?);
            <[Ident; 1]>::try_from(names).ok()
        };
        let rest = self.remainder().trim();
        let mut spaces = rest.match_indices(' ').take(limits::NAME_BYTES);
        let both = spaces.find_map(|(at, _)| one(&rest[..at]).zip(one(&rest[at..])));
        let Some(([f], [e])) = both else {
            return Err(Error::new("expected a symbol and its unit").at(self.span()));
        };
        let names = [f, e];
        self.require(&names, false)?;
        if names[0].name == names[1].name {
            return Err(Error::new("a symbol cannot be its own unit").at(names[1].span));
        }
        Ok(declare(Declaration::Unit(names)))
    }

    /// The paper's `(f) = {A, C}`, which follows `Ax`.
    pub fn set_of_axioms(self) -> Result<(Axioms, Command)> {
        let form = || self.missing("`Ax(f) = {A}`, `{C}`, `{A, C}` or `∅`");
        let (symbol, set) = self.remainder().rsplit_once('=').ok_or_else(form)?;
        let symbol = symbol.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let letters = match set.trim() {
            "∅" => Some(""),
            set => set.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')),
        };
        let mut axioms = Axioms::FREE;
        for letter in
            letters.ok_or_else(form)?.split([',', ' ']).filter(|letter| !letter.is_empty())
        {
            match letter {
                "A" => axioms = axioms.union(Axioms::A),
                "C" => axioms = axioms.union(Axioms::C),
                "AC" => axioms = Axioms::AC,
                _ => {
                    return Err(Error::new(format!(
                        "the axioms are A and C, not {}",
                        quote(letter)
                    ))
                    .at(Span::within(self.text, letter)));
                }
            }
        }
        Ok((axioms, self.part(symbol.ok_or_else(form)?).axioms(axioms)?))
    }

    /// `const c : TYPE` and `var Z : TYPE`, where the type may be left out.
    pub fn typing(self, are_variables: bool) -> Result<Command> {
        let (names, ty) = default::symbols(self.dialect, self.text, self.span())?;
        let names = idents(names);
        self.require(&names, are_variables)?;
        let ty = ty.map(|span| default::ty(self.text, span)).transpose()?;
        Ok(declare(Declaration::Type { names, are_variables, ty }))
    }

    /// Fails unless the names can be those of variables, or else of constants.
    fn require(self, names: &[Ident], are_variables: bool) -> Result<()> {
        let fits = |ident: &&Ident| match (are_variables, ident.span.of(self.text)) {
            (true, written) => is_variable_name(written),
            (false, written) if self.dialect.notation == Notation::Prolog => {
                !written.starts_with(|first: char| first == '_' || first.is_uppercase())
            }
            (false, written) => written == "?" || !written.starts_with('?'),
        };
        let Some(wrong) = names.iter().find(|ident| !fits(ident)) else { return Ok(()) };
        let cause = match are_variables {
            true => "is a constant: a free variable starts with a capital or with `?`",
            false => "is a free variable, and not a constant",
        };
        Err(Error::new(format!("{} {cause}", quote(wrong.span.of(self.text)))).at(wrong.span))
    }

    /// `[LEVEL] OPERATOR, ...`. Without a grouping, they are prefix operators.
    pub fn operators(self, grouping: Option<Grouping>) -> Result<Command> {
        let words = self.remainder().split([' ', '\n', ',']).filter(|word| !word.is_empty());
        let mut words =
            words.map(|word| ident(self.text, Span::within(self.text, word))).peekable();
        let level = match words.next_if(|word| word.name.bytes().all(|byte| byte.is_ascii_digit()))
        {
            None => operators::HIGHEST_LEVEL,
            Some(Ident { name, span }) => {
                name.parse().ok().filter(|&level| level <= operators::HIGHEST_LEVEL).ok_or_else(
                    || {
                        Error::new("a level is from 0 to 9")
                            .at(span)
                            .help("`=` has 4, `+` has 6, and `*` has 7")
                    },
                )?
            }
        };
        let mut names = Vec::new();
        for Ident { span, .. } in words {
            let written = span.of(self.text);
            if let Some(cause) = operators::unfit(written) {
                return Err(Error::new(format!(
                    "{} cannot be an operator: {cause}",
                    quote(written)
                ))
                .at(span));
            }
            names.push(Ident { name: written.into(), span });
        }
        if names.is_empty() {
            return Err(self.missing("an operator"));
        }
        let fixity =
            grouping.map_or(Fixity::prefix(level), |grouping| Fixity::infix(level, grouping));
        Ok(declare(Declaration::Operators { names, fixity, is_prefix: grouping.is_none() }))
    }

    /// Reads the arguments with `read`, which must use them all.
    pub fn words(self, read: impl FnOnce(&mut Words) -> Result<Command>) -> Result<Command> {
        let mut words =
            Words::new(self.text, default::words(self.dialect, self.text, self.span())?);
        let command = read(&mut words)?;
        words.end().map(|()| command)
    }

    /// The paper writes `det(1, (a), (b))`, with brackets around all the arguments.
    pub fn unbracketed(self) -> Self {
        let inner =
            self.remainder().trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        inner
            .filter(|inner| {
                inner.contains('(') && inner.trim_start().starts_with(char::is_alphanumeric)
            })
            .map_or(self, |inner| self.part(inner))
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
    pub fn file(self) -> Result<(Ident, Self)> {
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
