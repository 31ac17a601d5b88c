//! Colours for a command as it is typed or echoed.

use logos::Logos;

use super::{Look, Style};
use crate::notation::default::token::Token;
use crate::notation::{Notation, is_variable_name};
use crate::syntax::table::{self, Takes};

/// The bracket at the cursor or just before it, and its partner.
fn bracket_pair(line: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for (index, byte) in line.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => open.push(index),
            b')' | b']' | b'}' => pairs.extend(open.pop().map(|start| [start, index])),
            _ => {}
        }
    }
    let at = |place: usize| pairs.iter().copied().find(|pair| pair.contains(&place));
    at(cursor).or_else(|| at(cursor.checked_sub(1)?))
}

/// The line with colours and nothing else changed. `has_axioms` knows the declared symbols.
pub fn command(
    look: &Look,
    notation: Notation,
    line: &str,
    cursor: Option<usize>,
    has_axioms: impl Fn(&str) -> bool,
) -> String {
    if !look.colour {
        return line.into();
    }
    let code = notation.scanner().uncommented(line);
    let quotations: Vec<_> =
        notation.scanner().stretches(code, 0).filter_map(|(_, aside)| aside).collect();
    let signs: Vec<_> = notation.signs(code, 0).collect();
    let pair = cursor.and_then(|cursor| bracket_pair(code, cursor));
    let (mut out, mut done) = (String::new(), 0);
    let mut entry = None;
    let (mut binders, mut binding, mut in_type) = (Vec::new(), false, false);
    for (token, range) in Token::lexer(code).spanned() {
        let Some(text) = code.get(range.clone()).filter(|_| range.start >= done) else { continue };
        let is_first = done == 0;
        if is_first
            && !code[range.end..].starts_with('(')
            && (text == "problem" || signs.is_empty())
        {
            entry = table::find(text);
        }
        let names_a_rule = entry.is_some_and(|entry| entry.takes == Takes::Rule)
            && code[..range.end].split_whitespace().count() == 2;
        let is_quoted = quotations.iter().any(|aside| aside.range.contains(&range.start));
        let is_sign =
            signs.iter().any(|sign| (sign.start..sign.end).contains(&(range.start as u32)));
        match token {
            _ if is_quoted || is_sign || notation != Notation::Default => {}
            Ok(Token::Lambda) => binding = true,
            Ok(Token::Colon) => in_type = true,
            Ok(Token::Comma | Token::Close) => in_type = false,
            Ok(Token::Arrow) if !in_type => binding = false,
            Ok(Token::Dot) => (binding, in_type) = (false, false),
            Ok(Token::Name) if binding && !in_type => binders.push(text),
            _ => {}
        }
        let style = match token {
            _ if is_first && entry.is_some() => Style::Command,
            _ if entry.is_some_and(|entry| entry.takes == Takes::File) => Style::Plain,
            _ if names_a_rule => Style::Rule,
            _ if pair.is_some_and(|pair| pair.contains(&range.start)) => Style::Changed,
            _ if is_quoted => Style::Plain,
            _ if is_sign => Style::Strong,
            _ if in_type => Style::Dim,
            Ok(Token::Name) if binders.contains(&text) => Style::Bound,
            Ok(Token::Name)
                if is_variable_name(text)
                    && (notation != Notation::Lisp || text.starts_with('?')) =>
            {
                Style::Variable
            }
            Ok(Token::Name | Token::Operator) if has_axioms(text) => Style::Theory,
            _ => Style::Plain,
        };
        out.push_str(&code[done..range.start]);
        out.push_str(&look.paint(style, text));
        done = range.end;
    }
    out.push_str(&code[done..]);
    if code.len() < line.len() {
        out.push_str(&look.paint(Style::Dim, &line[code.len()..]));
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_change_no_text_and_mark_the_partner_bracket() {
        let look = Look { colour: true, ..Look::PLAIN };
        for line in
            ["apply Dec-A-L at X1 k=2 # why", "λx:i. f(x, §) ≜ g(", "  save \"a b\"", "", "))"]
        {
            let coloured =
                command(&look, Notation::Default, line, Some(line.len()), |name| name == "f");
            assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), line);
        }
        let coloured = command(&look, Notation::Default, "g(h(a))", Some(7), |_| false);
        assert_eq!(
            coloured,
            format!("g{}h(a){}", look.paint(Style::Changed, "("), look.paint(Style::Changed, ")"))
        );
    }
}
