//! Colours for a command as it is typed or echoed.

use std::ops::Range;

use logos::Logos;

use super::{Look, Style};
use crate::notation::default::token::Token;
use crate::notation::{Notation, is_variable_name};
use crate::syntax::table::{self, Takes};

/// A piece of a line, which need not be a whole command yet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lexeme {
    Word,
    Quotation,
    Comment,
    /// One that only the default notation has, such as λ.
    Sign(Token),
    Other,
}

/// Code without quotations, cut into words and single characters.
fn words(notation: Notation, code: &str) -> Vec<(Lexeme, Range<usize>)> {
    if notation == Notation::Default {
        let piece = |token| match token {
            Ok(Token::Name | Token::Operator) => Lexeme::Word,
            other => other.map_or(Lexeme::Other, Lexeme::Sign),
        };
        return Token::lexer(code).spanned().map(|(token, range)| (piece(token), range)).collect();
    }
    // Characters of one class make one word.
    let class = |character: char| match character {
        _ if character.is_whitespace() || "()[]{},`|".contains(character) => None,
        _ if notation == Notation::Lisp => Some(true),
        _ => Some(character.is_alphanumeric() || character == '_'),
    };
    let mut pieces: Vec<(Lexeme, Range<usize>)> = Vec::new();
    let mut previous = None;
    for (start, character) in code.char_indices() {
        let end = start + character.len_utf8();
        let class = class(character).filter(|_| character != '\'' || previous.is_some());
        match pieces.last_mut() {
            Some((_, range)) if class.is_some() && class == previous => range.end = end,
            _ if character.is_whitespace() => {}
            _ if class.is_some() => pieces.push((Lexeme::Word, start..end)),
            _ => pieces.push((Lexeme::Other, start..end)),
        }
        previous = class;
    }
    pieces
}

fn pieces(notation: Notation, line: &str) -> Vec<(Lexeme, Range<usize>)> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (code, aside) in notation.scanner().stretches(line, 0) {
        let words = words(notation, code).into_iter();
        pieces.extend(words.map(|(piece, range)| (piece, start + range.start..start + range.end)));
        if let Some(aside) = aside {
            start = aside.range.end;
            pieces.push((
                if aside.is_comment { Lexeme::Comment } else { Lexeme::Quotation },
                aside.range,
            ));
        }
    }
    pieces
}

/// The bracket at the cursor or just before it, and its partner.
fn bracket_pair(
    line: &str,
    pieces: &[(Lexeme, Range<usize>)],
    cursor: usize,
) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for (_, range) in pieces {
        match &line[range.clone()] {
            "(" | "[" | "{" => open.push(range.start),
            ")" | "]" | "}" => pairs.extend(open.pop().map(|start| [start, range.start])),
            _ => {}
        }
    }
    let at = |place: usize| pairs.iter().copied().find(|pair| pair.contains(&place));
    at(cursor).or_else(|| at(cursor.checked_sub(1)?))
}

/// The binders of a line so far. Their scopes are not followed.
#[derive(Default)]
struct BindersSoFar<'l> {
    names: Vec<&'l str>,
    is_binding: bool,
    in_type: bool,
}

impl<'l> BindersSoFar<'l> {
    /// Takes a piece, with the text before it and after it.
    fn take(&mut self, notation: Notation, piece: Lexeme, [before, text, after]: [&'l str; 3]) {
        match (notation, piece, text) {
            (Notation::Default, Lexeme::Word, "∀" | "∃" | "forall" | "exists" | "fun" | "let") => {
                self.is_binding = !after.starts_with('(')
            }
            (Notation::Default, Lexeme::Word, "=>" | "=") => {
                (self.is_binding, self.in_type) = (false, false)
            }
            // `x\ t`
            (Notation::Default, Lexeme::Word, _) if after.starts_with("\\ ") => {
                self.names.push(text)
            }
            (Notation::Lisp, _, "(") => self.is_binding = before.trim_end().ends_with("(lambda"),
            (Notation::Lisp, _, ")") => self.is_binding = false,
            (_, Lexeme::Sign(Token::Lambda), _) => {
                self.is_binding = !before.ends_with(char::is_alphanumeric)
            }
            // The colon of `X0: t ≜ s` has no type after it.
            (_, Lexeme::Sign(Token::Colon), _) => {
                self.in_type = self.is_binding
                    || !notation.has_sign(after)
                    || before.matches('(').count() > before.matches(')').count()
            }
            // The comma of `forall x, p x` ends the binders.
            (_, Lexeme::Sign(Token::Comma), _) if self.is_binding => {
                let rest = after
                    .trim_start_matches(|it: char| it.is_alphanumeric() || " _',".contains(it));
                (self.is_binding, self.in_type) =
                    (rest.is_empty() || rest.starts_with(['.', ':']), false)
            }
            (_, Lexeme::Sign(Token::Comma | Token::Close), _) => self.in_type = false,
            (_, Lexeme::Sign(Token::Arrow), _) if !self.in_type => self.is_binding = false,
            (_, Lexeme::Sign(Token::Dot), _) => (self.is_binding, self.in_type) = (false, false),
            (_, Lexeme::Word, _) if self.is_binding && !self.in_type => self.names.push(text),
            _ => {}
        }
    }
}

fn is_variable(notation: Notation, word: &str) -> bool {
    match notation {
        Notation::Default => is_variable_name(word),
        Notation::Prolog => word.starts_with(|first: char| first == '_' || first.is_uppercase()),
        Notation::Lisp => word.starts_with('?') && word != "?",
    }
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
    let signs: Vec<_> = notation.signs(line, 0).collect();
    let first = line.split_whitespace().next().unwrap_or_default();
    let entry = table::find(first.trim_end_matches(['.', ';']))
        .filter(|_| first == "problem" || signs.is_empty());
    let takes = |what| entry.is_some_and(|entry| entry.takes == what);
    let notation = if takes(Takes::File) { Notation::Default } else { notation };
    let pieces = pieces(notation, line);
    let pair = cursor.and_then(|cursor| bracket_pair(line, &pieces, cursor));
    let (mut out, mut done, mut binders) = (String::new(), 0, BindersSoFar::default());
    for (piece, range) in pieces {
        let (before, text) = (&line[..range.start], &line[range.clone()]);
        let is_sign = signs.iter().any(|it| (it.start..it.end).contains(&(range.start as u32)));
        if !is_sign {
            binders.take(notation, piece, [before, text, &line[range.end..]]);
        }
        let style = match piece {
            Lexeme::Comment => Style::Dim,
            _ if done == 0 && entry.is_some() => Style::Command,
            _ if takes(Takes::File) => Style::Plain,
            _ if takes(Takes::Rule) && line[..range.end].split_whitespace().count() == 2 => {
                Style::Rule
            }
            _ if pair.is_some_and(|pair| pair.contains(&range.start)) => Style::Changed,
            _ if is_sign => Style::Strong,
            _ if binders.in_type => Style::Dim,
            Lexeme::Word if binders.names.contains(&text) => Style::Bound,
            Lexeme::Word if has_axioms(text) => Style::Theory,
            Lexeme::Word if is_variable(notation, text) => Style::Variable,
            _ => Style::Plain,
        };
        out.push_str(&line[done..range.start]);
        out.push_str(&look.paint(style, text));
        done = range.end;
    }
    out + &line[done..]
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

    /// The words of the line that have this style.
    fn styled(notation: Notation, line: &str, style: Style) -> String {
        let look = Look { colour: true, ..Look::PLAIN };
        let coloured = command(&look, notation, line, Some(line.len()), |name| name == "f");
        assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), line);
        let sample = look.paint(style, "@");
        let (on, off) = sample.split_once('@').unwrap();
        let words = coloured.split(on).skip(1).map(|rest| rest.split(off).next().unwrap());
        words.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_notation_has_its_own_words() {
        use Notation::{Default, Lisp, Prolog};

        let clause = r"p(_, _G, X, 'Y') :- \+ f(a). % Z";
        assert_eq!(styled(Prolog, clause, Style::Variable), "_ _G X");
        assert_eq!(styled(Prolog, clause, Style::Dim), "% Z");
        let form = "(f (f-1 A '?x-1) (lambda (y z) (g y)))";
        assert_eq!(styled(Lisp, form, Style::Variable), "?x-1");
        assert_eq!(styled(Lisp, form, Style::Theory), "f");
        assert_eq!(styled(Lisp, form, Style::Bound), "y z y");
        assert_eq!(styled(Default, r"∀x. p(fun y => g y, z\ h z)", Style::Bound), "x y y z z");
        assert_eq!(styled(Default, "∀x, p x -> let y = a in y", Style::Bound), "x x y y");
        assert_eq!(styled(Default, "X0: g(a) ≜ (b : nat)", Style::Dim), ": nat");
        assert_eq!(styled(Default, r#"g(")")"#, Style::Changed), "( )");
        assert_eq!(styled(Prolog, "load 100%.hopau", Style::Dim), "");
    }
}
