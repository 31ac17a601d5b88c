//! Prolog: untyped terms and clauses, as SWI-Prolog 9 reads them with its default operators.

mod lexer;
mod number;
pub(super) mod operators;
pub(super) mod print;
mod reader;
pub(super) mod token;

use self::lexer::{Spelling, Tokens};
use self::token::Token;
use super::builder::{Builder, Tally};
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
    span: Span,
    is_list: bool,
) -> Result<u32> {
    let text = code.text;
    let spelling = Spelling::new(&text[..span.end as usize], span.start as usize);
    let wanted = if is_list { Token::Comma } else { Token::FullStop };
    let first = std::iter::once(Ok((span.start, wanted, span.start)));
    let tokens = first.chain(Tokens::new(spelling, tally, is_list));
    grammar::StartParser::new().parse(code, tokens).or_else(|error| {
        let unexpected = Unexpected::of(error, span.end as usize)?;
        Err(unbalanced(token::SCANNER, text, span).unwrap_or_else(|| explain(text, &unexpected)))
    })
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
        word if has("infix") && word.starts_with(token::is_sign) => error.help(format!(
            "only the default operators are known, so write {}",
            quote(&format!("{word}(A, B)"))
        )),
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
