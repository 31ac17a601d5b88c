//! Names, which are the same in every notation.
//!
//! Prolog's `'Big Cat'` and Lisp's `|Big Cat|` are both the name `Big Cat`, and each printer puts
//! its own quotes around it. Only an atom that looks like something else keeps quotes in its name:
//! `'1'` is not the number `1`.

use std::borrow::Cow;

/// The name of a symbol, a binder or a base type.
pub type Name = std::sync::Arc<str>;

/// `[a]` is `::(a, [])`.
pub const CONS: &str = "::";
pub const NIL: &str = "[]";
/// `(a, b)` is `(,)(a, b)`.
pub const TUPLE: &str = "(,)";
/// `if c then t else s` is `if(c, t, s)`.
pub const IF: &str = "if";
/// `let x = t in s` is `let(t, λx. s)`.
pub const LET: &str = "let";
/// An untyped `(lambda (x) t)` is `(λ)(λx. t)`, which has the same type as any other term.
pub const LAMBDA: &str = "(λ)";
/// An untyped `(x a)`, where x is no constant, is `(@)(x, a)`.
pub const APPLY: &str = "(@)";
/// Prolog writes a variable with arguments as `call(F, a)`.
pub const CALL: &str = "call";
/// Its first argument applied to the others, as in `(f ∘ g)(a)`. Unicode keeps this code point out of texts.
pub const APPLIED: &str = "\u{10FFFF}";
/// `(a . b)` is `(.)(a, b)`.
pub const DOTTED: &str = "(.)";
/// The name of the binder of `(lam t)`. No token has it.
pub const NAMELESS: &str = "";
/// Each use of this is a variable of its own.
pub const ANONYMOUS: &str = "?_";

/// A string has no limit of its own, and neither has the outline of a binding form.
pub fn is_too_long(name: &str) -> bool {
    name.len() > crate::limits::NAME_BYTES && !name.starts_with('"') && !is_built_in(name)
}

/// What a symbol is called where it is named without its arguments.
pub fn head_word(name: &str) -> &str {
    match name {
        LAMBDA => "lambda",
        _ if is_built_in(name) && name.ends_with(" ?)") => {
            name[1..].split(' ').next().unwrap_or(name)
        }
        _ => name,
    }
}

/// Whether a variable can have this name: `Z` or `?v`.
pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(|first: char| first == '?' || first.is_uppercase())
}

/// Whether a reader has made the symbol up, as it has `(,)`, `(#)` for a vector, and `(let ((_ ?)) ?)`.
pub fn is_built_in(name: &str) -> bool {
    [TUPLE, LAMBDA, APPLY, DOTTED].contains(&name)
        || (name.starts_with('(') && (name.starts_with("(#") || name.ends_with(" ?)")))
}

/// The name of the variable `?word`. That is `Z` for `?Z`.
pub fn variable(word: &str) -> Cow<'_, str> {
    if word.starts_with(char::is_uppercase) { word.into() } else { format!("?{word}").into() }
}

/// `7`, `-1.5e3`, and Prolog's `1r3` and `1.0Inf`.
pub fn is_numeral(name: &str) -> bool {
    fn after_digits(text: &str) -> Option<&str> {
        let rest = text.trim_start_matches(|character: char| character.is_ascii_digit());
        (rest.len() < text.len()).then_some(rest)
    }
    let Some(rest) = after_digits(name.strip_prefix('-').unwrap_or(name)) else { return false };
    let rest = match rest.strip_prefix('.').and_then(after_digits) {
        Some("" | "Inf" | "NaN") => return true,
        Some(rest) => rest.strip_prefix(['e', 'E']).map(|rest| rest.trim_start_matches(['-', '+'])),
        None if rest.is_empty() => return true,
        None => rest.strip_prefix('r'),
    };
    rest.and_then(after_digits) == Some("")
}

/// What the name of a constant stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant<'n> {
    /// Its text, without quotes.
    Atom(&'n str),
    Numeral,
    /// With its quotes and escapes, as [`string`] writes them.
    String,
    Nil,
    Cons,
    /// `f()`, which is not `f`. The name is that of f, and is empty for `()`.
    Nullary(&'n str),
}

impl<'n> Constant<'n> {
    #[inline]
    pub fn of(name: &'n str) -> Self {
        match name {
            NIL => Self::Nil,
            CONS => Self::Cons,
            _ if let Some(head) = name.strip_suffix("()") => Self::Nullary(head),
            _ if name.starts_with('"') => Self::String,
            _ if name.starts_with('\'') => Self::Atom(&name[1..name.len() - 1]),
            _ if is_numeral(name) => Self::Numeral,
            _ => Self::Atom(name),
        }
    }
}

/// The name of the atom with this text.
pub fn atom(text: &str) -> Cow<'_, str> {
    let is_itself = !text.is_empty()
        && !text.starts_with('\'')
        && matches!(Constant::of(text), Constant::Atom(_));
    if is_itself { text.into() } else { format!("'{text}'").into() }
}

/// The name that a literal has where only an atom can stand: a binder `1` is `|1|` in Lisp, and the head of
/// `1(a)` is `'1'` in Prolog. An atom keeps its own.
pub fn as_atom(name: &str) -> Cow<'_, str> {
    if is_literal(name) { atom(name) } else { name.into() }
}

/// Whether it is a number or a string.
pub fn is_literal(name: &str) -> bool {
    matches!(Constant::of(name), Constant::Numeral | Constant::String)
}

/// The name of the string with this text.
pub fn string(text: &str) -> String {
    quoted(text, '"', '\\')
}

/// The text between quotes, with escapes for what cannot be seen or would not survive a paste. An
/// escape by number ends in `number_end`, as in Prolog's `\x1b\` and Scheme's `\x1b;`.
pub fn quoted(text: &str, quote: char, number_end: char) -> String {
    quoted_with(text, quote, |number| format!("\\x{number:x}{number_end}"))
}

/// The same, with any form for an escape by number.
pub fn quoted_with(text: &str, quote: char, by_number: impl Fn(u32) -> String) -> String {
    let mut out = String::from(quote);
    for character in text.chars() {
        match character {
            '\n' => out += "\\n",
            '\t' => out += "\\t",
            _ if character == quote || character == '\\' => out.extend(['\\', character]),
            '\0'..='\x1f'
            | '\x7f'..='\u{9f}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}' => {
                out += &by_number(character as u32);
            }
            _ => out.push(character),
        }
    }
    out.push(quote);
    out
}

/// The text of a token in quotes, with Prolog's escapes. The error is the escape that is wrong.
pub fn unquoted(token: &str, number_end: char) -> Result<String, &str> {
    let (quote, mut rest) = (char::from(token.as_bytes()[0]), &token[1..token.len() - 1]);
    let mut out = String::new();
    while let Some(at) = rest.find(['\\', quote]) {
        out += &rest[..at];
        let (character, length) = match rest[at..].strip_prefix('\\') {
            Some(after) => escape(after, number_end)
                .ok_or_else(|| &rest[at..rest.ceil_char_boundary((at + 2).min(rest.len()))])?,
            // A quote that is doubled stands for one.
            None => (Some(quote), 1),
        };
        out.extend(character);
        rest = rest.get(at + 1 + length..).unwrap_or_default();
    }
    Ok(out + rest)
}

/// What the text after a backslash stands for, and how many of its bytes that takes.
pub fn escape(text: &str, number_end: char) -> Option<(Option<char>, usize)> {
    let number = |from: usize, length: usize, radix| {
        char::from_u32(u32::from_str_radix(text.get(from..from + length)?, radix).ok()?)
    };
    let open_number = |from: usize, radix| {
        let length = text[from..].find(|digit: char| !digit.is_digit(radix));
        let length = length.unwrap_or(text.len() - from);
        let is_ended = text[from + length..].starts_with(number_end);
        Some((Some(number(from, length, radix)?), from + length + usize::from(is_ended)))
    };
    let single = match text.chars().next()? {
        'x' => return open_number(1, 16),
        '0'..='7' => return open_number(0, 8),
        'u' => return Some((Some(number(1, 4, 16)?), 5)),
        'U' => return Some((Some(number(1, 8, 16)?), 9)),
        // These two only lay a long text out.
        'c' => return Some((None, text.len() - text[1..].trim_start().len())),
        '\n' => return Some((None, text.len() - text[1..].trim_start_matches([' ', '\t']).len())),
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0b',
        itself @ ('\\' | '\'' | '"' | '`' | '|') => itself,
        _ => return None,
    };
    Some((Some(single), 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_atom_is_never_taken_for_what_it_looks_like() {
        for text in
            ["a", "Big Cat", "", "'", "''", "1", "-1.5e3", "[]", "::", "f()", "\"a\"", "'a'"]
        {
            assert_eq!(Constant::of(&atom(text)), Constant::Atom(text));
        }
    }

    #[test]
    fn quoting_loses_nothing() {
        for text in ["", "it's", "a\\b", "\n\t\x1b1", "\u{202E}é\""] {
            assert_eq!(unquoted(&quoted(text, '\'', '\\'), '\\').as_deref(), Ok(text));
            assert_eq!(unquoted(&quoted(text, '|', ';'), ';').as_deref(), Ok(text));
        }
        assert_eq!(unquoted(r"'a\é'", '\\'), Err(r"\é"));
    }
}
