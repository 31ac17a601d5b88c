//! The actions of Prolog's grammar.

use super::{number, operators};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::builder::{Builder, Operator};
use crate::notation::code::{NameId, Op};
use crate::notation::dialect::{Dialect, Grouping, Position};
use crate::notation::failure::quotation;
use crate::notation::name::{self, CONS, NIL};
use crate::version::Version;

/// The symbol that a token stands for.
#[inline]
pub fn symbol(code: &mut Builder, span: Span) -> Result<NameId> {
    match code.text.as_bytes()[span.start as usize] {
        b'a'..=b'z' | b'A'..=b'Z' => Ok(code.spelled(span)),
        _ => unusual(code, span),
    }
}

fn unusual(code: &mut Builder, span: Span) -> Result<NameId> {
    let token = span.of(code.text);
    Ok(match token.as_bytes() {
        [b'_', ..] => code.named(&name::variable(token)),
        _ if token.starts_with(char::is_alphabetic) => code.spelled(span),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            if token.len() > limits::NAME_BYTES {
                return Err(
                    Error::limit("the number is too long", limits::NAME_BYTES, "digits").at(span)
                );
            }
            code.code.remarks.version.raise_if(number::has_new_groups(token), Version::Three);
            let wrong = || Error::new(format!("{} is not a number", quote(token))).at(span);
            code.constant(&number::canonical(token).ok_or_else(wrong)?)
        }
        [b'"', ..] => code.constant(&name::string(&quotation(code.text, span, '\\')?)),
        [b'\'', ..] => match &*quotation(code.text, span, '\\')? {
            "[|]" => code.constant(CONS),
            text => code.constant(&name::atom(text)),
        },
        [b'[', ..] => code.constant(NIL),
        [b'{', ..] => code.constant("{}"),
        _ => code.constant(&name::atom(token)),
    })
}

#[inline]
pub fn leaf(code: &mut Builder, span: Span) -> Result<()> {
    let name = symbol(code, span)?;
    code.emit(Op::Symbol { name, arity: 0 }, span);
    Ok(())
}

#[inline]
pub fn compound(code: &mut Builder, functor: Span, arity: u32, end: u32) -> Result<()> {
    let (name, span) = (symbol(code, functor)?, Span::new(functor.start, end));
    if !code.text.as_bytes()[functor.start as usize].is_ascii_lowercase()
        && (code.code.is_variable(name) || name::is_literal(code.code.name(name)))
    {
        let functor = functor.of(code.text);
        return Err(Error::new(format!("{} is no atom, so it takes no arguments", quote(functor)))
            .at(span)
            .help(format!(
                "an atom can be written in quotes: {}",
                quote(&format!("'{functor}'"))
            )));
    }
    match arity {
        0 => code.nullary(name, span),
        _ => code.emit(Op::Symbol { name, arity }, span),
    }
    Ok(())
}

/// `` `ab` `` is `[97, 98]`.
pub fn codes(code: &mut Builder, span: Span) -> Result<()> {
    let text = quotation(code.text, span, '\\')?;
    if code.code.size() + 2 * text.len() > limits::SYMBOLS as usize {
        return Err(crate::notation::code::too_many_symbols().at(span));
    }
    text.chars().for_each(|character| code.built_in(&u32::from(character).to_string(), 0, span));
    code.list(text.chars().count() as u32, false, span);
    Ok(())
}

pub fn operator(code: &mut Builder, dialect: &Dialect, span: Span, position: Position) -> Operator {
    let word = span.of(code.text);
    let fixity = operators::fixity(dialect, position, word)
        .unwrap_or(operators::priority(0, Grouping::Neither));
    Operator { name: code.constant(&name::atom(word)), span, fixity, position, binders: 0 }
}
