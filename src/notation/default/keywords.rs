//! The words that have a meaning of their own, here or in another language.
//!
//! None is reserved: `f(if, in)` has two constants. A word is a keyword only where it would otherwise
//! be applied by juxtaposition, or be an argument so.

use rustc_hash::FxHashSet;

use super::operators::QUANTIFIERS;
use super::spelling::Spelling;
use super::token::Token;
use crate::english::quote;
use crate::error::{Error, Result, Span};

pub const ABSTRACTION: &str = r"an abstraction is written `\x y. t` or `fun x y => t`";
pub const LET: &str = "a local definition is written `let x = t in s`, or `let f x = t in s`";
pub const IF: &str = "a conditional is written `if c then t else s`";

/// Other languages have these between two operands.
pub const INFIX_WORDS: [&str; 12] = [
    "mod", "div", "rem", "and", "or", "xor", "andalso", "orelse", "implies", "iff", "unless",
    "when",
];

/// Other languages begin an abstraction with these.
pub const FOREIGN_LAMBDAS: [&str; 3] = ["lambda", "lam", "function"];

pub fn is_binding_word(word: &str) -> bool {
    word == "fun" || word == "fn" || QUANTIFIERS.contains(&word)
}

/// Whether the word can begin a form, or is refused as the start of one, if a name follows it.
pub fn begins_a_form(word: &str) -> bool {
    is_binding_word(word) || FOREIGN_LAMBDAS.contains(&word) || word == "let"
}

/// The token for a word that goes on with a form, as `then` does.
pub fn continuation(word: &str) -> Option<Token> {
    match word {
        "then" => Some(Token::Then),
        "else" => Some(Token::Else),
        "in" => Some(Token::In),
        _ => None,
    }
}

/// The refusal of a keyword of a form that is not read. `after_form` says that an `if`, a `let` or
/// a `begin` has come before.
pub fn refusal(text: &str, span: Span, after_form: bool) -> Option<Error> {
    let word = span.of(text);
    let (form, instead) = match word {
        "of" => ("`case ... of`", r"write the cases as arguments, as in `case(n, a, \m. b)`"),
        "with" => ("`match ... with`", r"write the cases as arguments, as in `match(n, a, \m. b)`"),
        "where" => ("`where`", LET),
        "do" => ("`do`", r"write the steps as arguments, as in `bind(m, \x. n)`"),
        "elif" | "elsif" | "elseif" | "fi" | "endif" => ("this kind of `if`", IF),
        "end" if after_form => ("`end`", "brackets show where a form ends"),
        _ => return None,
    };
    let help = format!("{instead}; as a name, it is written {}", quote(&format!("'{word}'")));
    Some(Error::new(format!("{form} is not read")).at(span).help(help))
}

/// Where each `if` begins that has a `then`. `first` is the first `if`, and has just been taken.
pub fn conditionals(spelling: &Spelling, first: Span) -> FxHashSet<u32> {
    let text = spelling.text();
    let mut found = FxHashSet::default();
    // For each open bracket, the `if`s that wait there. One with `(` at its side may be a call.
    let mut waiting: Vec<[Vec<u32>; 2]> = vec![Default::default()];
    let mut before = Token::Comma;
    let tokens =
        std::iter::once((Token::Name, first)).chain(spelling.clone().map_while(Result::ok));
    for (token, span) in tokens {
        let is_after_operand =
            matches!(before, Token::Name | Token::Decimal | Token::Close | Token::CloseList);
        let level = waiting.len() - 1;
        let [sure, doubtful] = &mut waiting[level];
        let rest = &text[span.end as usize..];
        match (token, span.of(text)) {
            (Token::Open | Token::OpenList | Token::OpenQuantifier, _) => {
                waiting.push(Default::default())
            }
            (Token::Close | Token::CloseList, _) if level > 0 => _ = waiting.pop(),
            (Token::Close | Token::CloseList, _) => waiting[0] = Default::default(),
            (_, "if") if rest.starts_with([' ', '\n']) => sure.push(span.start),
            (_, "if") => doubtful.push(span.start),
            (_, "then") if is_after_operand => found.extend(sure.pop().or_else(|| doubtful.pop())),
            _ => {}
        }
        before = token;
    }
    found
}

/// After a `let`, the `=` or `:=` of `let f x = t`. `None` if no names and such a sign come next.
pub fn definition_sign(spelling: &Spelling) -> Result<Option<Span>> {
    let text = spelling.text();
    let mut names = Vec::new();
    for (token, span) in spelling.clone().map_while(Result::ok) {
        let is_assignment = text[span.start as usize..].starts_with(":=");
        let refuse =
            |what: &str, span| Err(Error::new(format!("{what} is not read")).at(span).help(LET));
        match (token, span.of(text), &names[..]) {
            (Token::Name, word, _) if word != "let" => names.push(span),
            (_, _, []) => break,
            (_, "=" | ":", [first, _, ..])
                if ["rec", "val", "fun", "mut", "fix"].contains(&first.of(text)) =>
            {
                return refuse(&quote(&format!("let {}", first.of(text))), *first);
            }
            (Token::Colon, ..) if !is_assignment => return refuse("a type in a `let`", span),
            (_, "=" | ":", _) => {
                return Ok(Some(Span::new(span.start, span.end + u32::from(is_assignment))));
            }
            _ => break,
        }
    }
    Ok(None)
}
