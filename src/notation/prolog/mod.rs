//! Prolog: untyped terms and clauses, as SWI-Prolog 9 reads them.

pub mod directive;
mod lexer;
mod number;
pub(super) mod operators;
pub(super) mod print;
mod reader;
pub(super) mod token;

use self::lexer::{Spelling, Tokens};
use self::token::Token;
use super::builder::{Builder, Tally};
use super::dialect::Dialect;
use super::failure::{Unexpected, unbalanced};
use super::name::Name;
use crate::english::{list, quote};
use crate::error::{Error, Result, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/prolog/grammar.rs"
);

/// Reads one term, or if `is_list` some with commas or full stops between them.
pub(super) fn terms(
    code: &mut Builder,
    tally: &mut Tally,
    dialect: &Dialect,
    span: Span,
    is_list: bool,
) -> Result<u32> {
    let text = code.text;
    let spelling = Spelling::new(&text[..span.end as usize], span.start as usize);
    let wanted = if is_list { Token::Comma } else { Token::FullStop };
    let first = std::iter::once(Ok((span.start, wanted, span.start)));
    let tokens = first.chain(Tokens::new(spelling, dialect, tally, is_list));
    grammar::StartParser::new().parse(code, dialect, tokens).or_else(|error| {
        let unexpected = Unexpected::of(error, span.end as usize)?;
        Err(unbalanced(token::SCANNER, text, span).unwrap_or_else(|| explain(text, &unexpected)))
    })
}

/// The place of each clause of a file, with its full stop. `None` if the text has no full stop.
pub(super) fn clauses(text: &str) -> Option<Vec<Span>> {
    let (mut clauses, mut open) = (Vec::new(), None::<Span>);
    for token in Spelling::new(text, 0) {
        let (token, span) =
            token.unwrap_or_else(|error| (Token::Aside, error.span.unwrap_or_default()));
        open = Some(open.map_or(span, |so_far| so_far.to(span)));
        clauses.extend(open.take_if(|_| token == Token::FullStop));
    }
    // What is left may have a quotation that is never closed.
    let rest = open.map(|rest| Span::new(rest.start, text.trim_end().len() as u32));
    (!clauses.is_empty()).then(|| clauses.into_iter().chain(rest).collect())
}

fn explain(text: &str, unexpected: &Unexpected) -> Error {
    let has = |terminal| unexpected.allows(terminal);
    let signs = [",", ")", "]", "}"].into_iter().filter(|sign| has(sign)).map(quote);
    let wanted = match () {
        () if has("name") => "a term".into(),
        () if has("infix") => list(std::iter::once("an operator".into()).chain(signs), "or"),
        () => "`=^=` after the full stop".into(),
    };
    let error = unexpected.error(text, &wanted);
    match unexpected.span.of(text) {
        "." if has("infix") => {
            error.help("dicts are not read, and a full stop has a space after it")
        }
        "(" if has("infix") => error.help("no space may stand between a name and its arguments"),
        word if has("infix")
            && word.starts_with(|it: char| token::is_sign(it) || it.is_lowercase()) =>
        {
            error.help(format!(
                "if this is an operator, declare it, as in {}, or write {}",
                quote(&format!(":- op(700, xfx, {word}).")),
                quote(&format!("{word}(A, B)"))
            ))
        }
        _ => error,
    }
}

/// Atoms with commas between them. The comma itself is `','`.
pub(super) fn symbols(text: &str, span: Span) -> Result<Vec<(Name, Span)>> {
    let mut tokens = Spelling::new(&text[..span.end as usize], span.start as usize);
    let (mut code, mut names) = (Builder::new(text), Vec::new());
    loop {
        let (token, place) = tokens.next().transpose()?.unwrap_or((Token::FullStop, span.after()));
        if token != Token::Name {
            return Err(Error::new("expected an atom")
                .at(place)
                .help("the comma is the atom `','`"));
        }
        let name = reader::symbol(&mut code, place)?;
        names.push((code.code.name(name).clone(), place));
        match tokens.next().transpose()? {
            None => return Ok(names),
            Some((Token::Comma, _)) => {}
            Some((_, other)) => {
                return Err(Error::new(format!(
                    "unexpected {}: expected `,`",
                    quote(other.of(text))
                ))
                .at(other)
                .help("a symbol is declared by its name alone"));
            }
        }
    }
}
