//! The words for a text that the default notation's grammar does not take.

use super::keywords::{ABSTRACTION, IF, LET};
use super::operators;
use super::spelling::Spelling;
use super::token::Token;
use crate::english::{list, quote};
use crate::error::{Error, Span};
use crate::notation::dialect::Dialect;
use crate::notation::failure::Unexpected;

/// For the parser's failure on a term that begins at `from`.
pub fn explain(dialect: &Dialect, text: &str, from: usize, unexpected: &Unexpected) -> Error {
    let has = |terminal| unexpected.allows(terminal);
    let span = unexpected.span;
    let wanted = if has("name") && !has("f(") && !has(".") {
        if has("prefix") { "a term" } else { "a name" }.into()
    } else {
        list(
            [",", ")", "]", "}", ".", "then", "else", "in"]
                .into_iter()
                .filter(|sign| has(sign))
                .map(quote),
            "or",
        )
    };
    let error = for_signs(text, span, unexpected.error(text, &wanted));
    let earlier: Vec<(Token, &str)> = Spelling::new(dialect, &text[..span.start as usize], from)
        .map_while(Result::ok)
        .map(|(token, span)| (token, span.of(text)))
        .collect();
    // The run of names and commas before the fault, and the token before that.
    let names =
        earlier.iter().rev().take_while(|(token, _)| [Token::Name, Token::Comma].contains(token));
    let (before, run) = earlier.split_at(earlier.len() - names.count());
    let among = |words: &[&str]| run.iter().any(|(_, name)| words.contains(name));
    match span.of(text) {
        ":" if !has(".") && !among(&["lambda"]) => error.help("a term with its type goes in brackets, as in `(t : T)`, and a list is written `x :: xs`"),
        "then" | "else" => error.help(IF),
        "in" => error.help(format!("{LET}; for an operator, say `infix 4 in`")),
        _ if has("then") || has("else") => error.help(IF),
        _ if has("in") => error.help(LET),
        "." if text[span.end as usize..].starts_with(char::is_alphabetic) && !has("prefix") && !among(&["lambda"]) => error.help(
            "a composition has spaces, as in `f . g`, and a qualified name a capital, as in `List.rev`",
        ),
        _ if matches!(before.last(), Some((Token::Colon, _))) && !has("prefix") => error.help(
            "a `:` gives a type, which is a name or an arrow; a list is written `x :: xs`",
        ),
        _ if has(".") && before.last().is_some_and(|&(_, sign)| is_latex(text, sign)) => {
            error.help(r"of LaTeX's commands, `\lambda`, `\forall`, `\exists` and `\triangleq` are read")
        }
        _ if has(".") => error.help(ABSTRACTION),
        "." | ":" | "->" | "↦" if among(&["lambda"]) || span.of(text) == "↦" => error.help(ABSTRACTION),
        "." if run.iter().any(|(_, name)| name.starts_with('?')) => error.help(
            r"a name that starts with `?` is a free variable; if this `?` is a λ lost in saving, write `\`",
        ),
        "{" => error.help("there are no sets; the arguments of a symbol declared `ac` are a multiset"),
        _ if among(&operators::QUANTIFIERS) => error.help("a quantifier is written `forall x y. t` or `forall x y, t`"),
        _ if let Some((Token::Operator, sign)) = earlier.last()
            && !has("prefix") =>
        {
            for_signs(text, Span::within(text, sign), error).help(format!(
                "`{sign}` stands between its operands, or is applied as in `{sign}(a, b)`"
            ))
        }
        _ => error,
    }
}

/// Adds advice if the fault is within a run of signs such as `<+>`.
pub fn for_signs(text: &str, span: Span, error: Error) -> Error {
    let is_sign =
        |sign: char| sign.is_ascii_punctuation() && operators::unfit(&format!("+{sign}")).is_none();
    let at = span.start as usize;
    let start = text[..at].trim_end_matches(is_sign).len();
    let end = text.len() - text[at..].trim_start_matches(is_sign).len();
    let signs = &text[start..end];
    if start == at || end == at || operators::unfit(signs).is_some() {
        return error;
    }
    let declaration = quote(&format!("infixl 6 {signs}"));
    error.help(format!("{} is not an operator; to make it one, say {declaration}", quote(signs)))
}

/// Whether the backslash begins something like `\wedge b`.
fn is_latex(text: &str, backslash: &str) -> bool {
    let rest = &text[Span::within(text, backslash).end as usize..];
    backslash == "\\" && rest.chars().take_while(char::is_ascii_alphabetic).count() > 2
}
