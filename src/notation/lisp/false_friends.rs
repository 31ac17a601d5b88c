//! Texts that mean one thing in Lisp, and another in the default notation.

use super::binding::{LAMBDAS, is_keyword};
use super::token::Spelling;
use crate::error::Span;
use crate::notation::dialect::{Dialect, Edition, Notation};

/// The depth of brackets after each word.
fn depths<'w>(words: &'w [&str]) -> impl Iterator<Item = (&'w str, i32)> {
    words.iter().scan(0, |depth, &word| {
        *depth += i32::from(word == "(") - i32::from(word == ")");
        Some((word, *depth))
    })
}

fn is_operand(word: &&str) -> bool {
    word.starts_with(|it: char| it.is_alphanumeric() || "(?".contains(it))
}

/// `(- a b)` has a second member, and `(- a)` and `(- a + b)` mean what they seem to.
fn subtracts(members: &[&str]) -> bool {
    let first = depths(members).take(1000).position(|(_, depth)| depth <= 0);
    first.and_then(|end| members.get(end + 1)).is_some_and(is_operand)
}

fn is_hyphenated(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && word.split('-').nth(1).is_some_and(|rest| rest.len() > 1)
}

/// The text with a plain word for each quoted name of the default notation, such as `'wrap-up'`.
/// In `(f 'a 'b)` there is none: a quote after a space or an opening bracket is Lisp's.
fn without_quoted_names(text: &str) -> String {
    let mut plain = String::new();
    for (code, aside) in Notation::Default.scanner().stretches(text, 0) {
        let aside = aside.map_or("", |aside| &text[aside.range]);
        let is_name = aside.starts_with('\'') && !aside.ends_with(" '") && !aside.ends_with("('");
        plain.extend([code, if is_name { "name" } else { aside }]);
    }
    plain
}

/// Whether the text has `(lambda (x) ...`, `(let ((x 1)) ...`, `(- a b)`, `(f -1)` or `wrap-up`.
pub fn has_false_friend(dialect: &Dialect, text: &str, span: Span) -> bool {
    let is_old = dialect.edition == Edition::Format2;
    let text = &if is_old { span.of(text).into() } else { without_quoted_names(span.of(text)) };
    let tokens = Spelling::new(dialect.edition, text, 0);
    let words: Vec<&str> = tokens.map_while(Result::ok).map(|(_, span)| span.of(text)).collect();
    let ends_an_operand = |word: &str| {
        word.ends_with(|last: char| last.is_alphanumeric() || last == ')')
            && (is_old
                || !(dialect.declares_operator(word)
                    || ["if", "then", "else", "in"].contains(&word)))
    };
    // `(a + b) * -c` has words outside its brackets.
    let is_bracketed =
        depths(&words).all(|(word, depth)| depth > 0 || [")", ",", "'"].contains(&word));
    (is_old || is_bracketed)
        && (0..words.len()).any(|index| match words[index..] {
            ["(", "-", ref members @ ..] => subtracts(members),
            ["(", head, next, ..] if LAMBDAS.contains(&head) => is_old || is_operand(&next),
            ["(", head, "(", "(", ..] | ["(", head @ "define", "(", ..]
                if is_keyword(head) && !is_old =>
            {
                true
            }
            [before, word, ..] => {
                is_hyphenated(word)
                    || (ends_an_operand(before) && word.len() > 1 && word.starts_with('-'))
            }
            _ => false,
        })
}
