//! The default notation: simply typed λ-terms, as papers and functional programs write them.

mod advice;
mod keywords;
mod lexer;
pub(super) mod names;
pub mod operators;
pub(super) mod print;
mod reader;
mod spelling;
pub mod token;

pub use reader::{Argument, Word};

use self::lexer::{Spanned, Tokens};
use self::reader::{Reader, name_of};
use self::spelling::Spelling;
use self::token::Token;
use super::builder::{Builder, Tally};
use super::code::Code;
use super::dialect::{Dialect, Edition};
use super::failure::{Unexpected, unbalanced};
use super::name::{NIL, Name};
use crate::english::quote;
use crate::error::{Error, Result, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar
);

/// Runs the grammar on the tokens of `span`. `wanted` is the token that chooses its entry.
fn parse(
    read: &mut Reader,
    dialect: &Dialect,
    span: Span,
    wanted: Token,
    tokens: &mut dyn Iterator<Item = Result<Spanned>>,
) -> Result<u32> {
    let text = read.code.text;
    let tokens = std::iter::once(Ok((span.start, wanted, span.start))).chain(tokens);
    grammar::StartParser::new().parse(read, tokens).or_else(|error| {
        let unexpected = Unexpected::of(error, span.end as usize)?;
        Err(unbalanced(token::SCANNER, text, span)
            .unwrap_or_else(|| advice::explain(dialect, text, span.start as usize, &unexpected)))
    })
}

fn spelling<'s>(dialect: &'s Dialect, text: &'s str, span: Span) -> Spelling<'s> {
    Spelling::new(dialect, &text[..span.end as usize], span.start as usize)
}

/// Reads one term, or if `is_list` some with commas between them.
pub(super) fn terms(
    code: &mut Builder,
    tally: &mut Tally,
    dialect: &Dialect,
    span: Span,
    is_list: bool,
) -> Result<u32> {
    let mut tokens = Tokens::new(spelling(dialect, code.text, span), tally);
    let wanted = if is_list { Token::Comma } else { Token::Dot };
    parse(&mut Reader::new(code, dialect), dialect, span, wanted, &mut tokens)
}

/// Opens the binders `x, y:T`, and gives their number.
pub(super) fn binders(
    code: &mut Builder,
    tally: &mut Tally,
    dialect: &Dialect,
    span: Span,
) -> Result<u32> {
    let mut tokens = Tokens::new(spelling(dialect, code.text, span), tally).among_binders();
    parse(&mut Reader::new(code, dialect), dialect, span, Token::Lambda, &mut tokens)
}

pub fn ty(text: &str, span: Span) -> Result<Code> {
    let (mut code, mut tally, dialect) = (Builder::new(text), Tally::default(), Dialect::default());
    let mut tokens = Tokens::new(spelling(&dialect, text, span), &mut tally).among_binders();
    parse(&mut Reader::new(&mut code, &dialect), &dialect, span, Token::Colon, &mut tokens)?;
    code.code.remarks = tally.remarks;
    Ok(code.code)
}

/// The arguments of a command that takes no terms.
pub fn words(dialect: &Dialect, text: &str, span: Span) -> Result<Vec<Argument>> {
    let mut code = Builder::new(text);
    let mut read = Reader::new(&mut code, dialect);
    let mut tally = Tally::default();
    let mut tokens = spelling(dialect, text, span).map(|token| {
        let (token, span) = token?;
        tally.count_symbol(span)?;
        Ok((span.start, if token == Token::Decimal { Token::Name } else { token }, span.end))
    });
    parse(&mut read, dialect, span, Token::Range, &mut tokens)?;
    Ok(read.words)
}

/// Whether a session of format 1 can have this token as a name.
pub fn is_in_format_1(token: &str) -> bool {
    match token::sole_token(token) {
        Some(Token::Name) => !token::is_new_name(token),
        _ => token != "¬" && operators::is_built_in(token),
    }
}

/// The name that one token of [`words`] stands for.
pub fn name(token: &str) -> Name {
    name_of(token).0.into()
}

/// A name, and where it is written.
type Placed = (Name, Span);

/// Names with commas between them, up to a `:` or the end. With them comes what follows the `:`.
pub fn symbols(dialect: &Dialect, text: &str, span: Span) -> Result<(Vec<Placed>, Option<Span>)> {
    let (mut tokens, mut names) = (spelling(dialect, text, span), Vec::new());
    let end = (Token::Close, Span::new(span.end, span.end));
    let unexpected = |found: Span, wanted: &str| {
        let what =
            if found.is_empty() { "end of the command".into() } else { quote(found.of(text)) };
        let error = Error::new(format!("unexpected {what}: expected {wanted}")).at(found);
        advice::for_signs(text, found, error)
    };
    loop {
        let (token, first) = tokens.next().transpose()?.unwrap_or(end);
        let named = |span: Span| (name(span.of(text)), span);
        names.push(match token {
            _ if first.of(text) == "-" => named(tokens.negative_number(first).unwrap_or(first)),
            Token::Name if dialect.edition == Edition::Current => {
                named(tokens.qualified(first).unwrap_or(first))
            }
            Token::Name | Token::Decimal | Token::Operator | Token::Arrow => named(first),
            Token::OpenList if let Some(Ok((Token::CloseList, last))) = tokens.next() => {
                (NIL.into(), first.to(last))
            }
            _ => return Err(unexpected(first, "a name")),
        });
        match tokens.next().transpose()? {
            None => return Ok((names, None)),
            Some((Token::Colon, colon)) => {
                return Ok((names, Some(Span::new(colon.end, span.end))));
            }
            Some((Token::Comma, _)) => {}
            Some((_, other)) => return Err(unexpected(other, "`,`")),
        }
    }
}
