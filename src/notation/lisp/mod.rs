//! Lisp: untyped S-expressions, in which `lambda`, `let`, `define` and their likes bind.

pub(super) mod binding;
mod datum;
mod false_friends;
pub(super) mod print;
mod reader;
pub(super) mod token;

pub(super) use self::datum::forms;
pub(super) use self::false_friends::has_false_friend;

use self::binding::lambda_symbol;
use self::datum::Data;
use self::reader::Reader;
use self::token::{Spelling, Token};
use super::builder::{Builder, Tally};
use super::dialect::Edition;
use super::name::{LAMBDA, Name};
use crate::error::{Error, Result, Span};

/// Reads one term, or if `is_list` several.
pub(super) fn terms(
    code: &mut Builder,
    tally: &mut Tally,
    edition: Edition,
    span: Span,
    is_list: bool,
) -> Result<u32> {
    let data = Data::read(edition, code.text, tally, span, is_list)?;
    // `#!r6rs` leaves no datum behind.
    code.code.remarks.depends_on_edition |= span.of(code.text).contains("#!");
    let mut reader = Reader::new(code, edition);
    data.roots().try_fold(0, |count, root| reader.term(root).map(|()| count + 1))
}

/// Atoms, with spaces or commas between them.
pub(super) fn symbols(edition: Edition, text: &str, span: Span) -> Result<Vec<(Name, Span)>> {
    let (mut code, mut names) = (Builder::new(text), Vec::new());
    let mut tokens = Spelling::new(edition, &text[..span.end as usize], span.start as usize);
    while let Some(token) = tokens.next() {
        match token? {
            (Token::Open, open) if let Some(Ok((Token::Close, close))) = tokens.next() => {
                names.push(("()".into(), open.to(close)))
            }
            (Token::Atom, place) => {
                let name = reader::symbol(&mut code, edition, place)?;
                names.push((code.code.name(name).clone(), place));
            }
            (_, place) if place.of(text) == "," => {}
            (_, place) => return Err(Error::new("expected a symbol").at(place)),
        }
    }
    if names.is_empty() { Err(Error::new("expected a symbol").at(span.after())) } else { Ok(names) }
}

/// Opens the binders `x y`, and gives their number.
pub(super) fn open_binders(
    code: &mut Builder,
    tally: &mut Tally,
    edition: Edition,
    span: Span,
) -> Result<u32> {
    let names = symbols(edition, code.text, span)?;
    for &(_, place) in &names {
        tally.count_symbol(place)?;
        let name = reader::symbol(code, edition, place)?;
        code.bind(name, false, place);
    }
    Ok(names.len() as u32)
}

/// Makes them the parameters of a `lambda` around the last term.
pub(super) fn close_binders(code: &mut Builder, edition: Edition, count: u32, span: Span) {
    if count > 1 && code.is_current(edition) {
        code.abstraction(count, span);
        return code.built_in(&lambda_symbol(count as usize), 1, span);
    }
    for _ in 0..count {
        code.abstraction(1, span);
        code.built_in(LAMBDA, 1, span);
    }
}
