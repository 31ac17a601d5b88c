//! Lisp: untyped S-expressions, with `lambda` as their binder.

pub(super) mod print;
mod reader;
pub(super) mod token;

use self::reader::Reader;
use self::token::{Spelling, Token, Tokens};
use super::builder::{Builder, Tally};
use super::failure::{Unexpected, unbalanced};
use super::name::Name;
use crate::error::{Error, Result, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/lisp/grammar.rs"
);

/// Reads one term, or if `is_list` several.
pub(super) fn terms(
    code: &mut Builder,
    tally: &mut Tally,
    span: Span,
    is_list: bool,
) -> Result<u32> {
    let text = code.text;
    let spelling = Spelling::new(&text[..span.end as usize], span.start as usize);
    let wanted = if is_list { Token::Close } else { Token::Dot };
    let first = std::iter::once(Ok((span.start, wanted, span.start)));
    let tokens = first.chain(Tokens::new(spelling, tally, is_list));
    grammar::StartParser::new().parse(&mut Reader::new(code), tokens).or_else(|error| {
        let unexpected = Unexpected::of(error, span.end as usize)?;
        Err(unbalanced(token::SCANNER, text, span).unwrap_or_else(|| explain(text, &unexpected)))
    })
}

/// The place of each form of a file.
pub(super) fn forms(text: &str) -> Vec<Span> {
    let (mut forms, mut open, mut depth) = (Vec::new(), None::<Span>, 0usize);
    for token in Spelling::new(text, 0) {
        let (token, span) =
            token.unwrap_or_else(|error| (Token::Atom, error.span.unwrap_or_default()));
        open = Some(open.map_or(span, |so_far| so_far.to(span)));
        depth = (depth + usize::from(token == Token::Open))
            .saturating_sub(usize::from(token == Token::Close));
        forms.extend(open.take_if(|_| depth == 0 && token != Token::Quote));
    }
    forms.extend(open);
    forms
}

fn explain(text: &str, unexpected: &Unexpected) -> Error {
    match (unexpected.allows("atom"), unexpected.allows(")")) {
        (true, _) => unexpected.error(text, "a term"),
        (false, true) => unexpected.error(text, "`)`").help(
            "one term follows a dot, and an abstraction is `(lambda (x y) t)` with plain names, or `(lam t)`",
        ),
        (false, false) => {
            unexpected.error(text, "").help("a side is one term, and an application is `(f a b)`")
        }
    }
}

/// Atoms, with spaces or commas between them.
pub(super) fn symbols(text: &str, span: Span) -> Result<Vec<(Name, Span)>> {
    let (mut code, mut names) = (Builder::new(text), Vec::new());
    let mut tokens = Spelling::new(&text[..span.end as usize], span.start as usize);
    while let Some(token) = tokens.next() {
        match token? {
            (Token::Open, open) if let Some(Ok((Token::Close, close))) = tokens.next() => {
                names.push(("()".into(), open.to(close)))
            }
            (Token::Atom, place) => {
                let name = reader::symbol(&mut code, place)?;
                names.push((code.code.name(name).clone(), place));
            }
            (_, place) if place.of(text) == "," => {}
            (_, place) => return Err(Error::new("expected a symbol").at(place)),
        }
    }
    if names.is_empty() { Err(Error::new("expected a symbol").at(span.after())) } else { Ok(names) }
}

/// Whether the text has something that means one thing in Lisp, and another in the default notation:
/// `(lambda (x) ...`, `(- a b)` or `wrap-up`.
pub(super) fn has_false_friend(text: &str, span: Span) -> bool {
    let tokens =
        Spelling::new(&text[..span.end as usize], span.start as usize).map_while(Result::ok);
    let words: Vec<&str> = tokens.map(|(_, span)| span.of(text)).collect();
    let is_hyphenated = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.split('-').nth(1).is_some_and(|rest| rest.len() > 1)
    };
    let is_negative = |word: &str| word.len() > 1 && word.starts_with('-');
    let ends_an_operand =
        |word: &str| word.ends_with(|last: char| last.is_alphanumeric() || last == ')');
    // `(- a b)` has a second member, and `(- a)` and `(- a + b)` mean what they seem to.
    let subtracts = |members: &[&str]| {
        let mut depth = 0;
        let first = members.iter().take(1000).position(|&word| {
            depth += i32::from(word == "(") - i32::from(word == ")");
            depth <= 0
        });
        first.and_then(|end| members.get(end + 1)).is_some_and(|next| {
            next.starts_with(|it: char| it.is_alphanumeric() || "(?".contains(it))
        })
    };
    words.windows(2).enumerate().any(|(index, pair)| match *pair {
        ["(", "-"] => subtracts(&words[index + 2..]),
        ["(", head] if token::LAMBDAS.contains(&head) => true,
        [before, word] => is_hyphenated(word) || (ends_an_operand(before) && is_negative(word)),
        _ => false,
    })
}

/// Opens the binders `x y`, and gives their number.
pub(super) fn open_binders(code: &mut Builder, tally: &mut Tally, span: Span) -> Result<u32> {
    let names = symbols(code.text, span)?;
    let mut read = Reader::new(code);
    names
        .iter()
        .try_for_each(|&(_, name)| tally.count_symbol(name).and_then(|()| read.bind(name)))?;
    Ok(names.len() as u32)
}

pub(super) fn close_binders(code: &mut Builder, count: u32, span: Span) {
    Reader::new(code).lambda(count, 1, span);
}
