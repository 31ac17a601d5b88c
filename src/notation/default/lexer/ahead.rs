//! Where binders end, which only the tokens further on can tell.
//!
//! The comma of `∀x, y. p(x, y)` parts two binders, and that of `∀x, p x -> q` ends them.

use crate::error::Span;
use crate::notation::default::keywords::is_binding_word;
use crate::notation::default::spelling::Spelling;
use crate::notation::default::token::Token;
use crate::notation::doubt::{Doubt, Doubts};

/// Bytes in which a name is sought again, so that many binders do not each search a long term.
const REACH: usize = 2000;

/// What soon comes after `span`.
fn rest_of(text: &str, span: Span) -> &str {
    &text[span.end as usize..text.floor_char_boundary(span.end as usize + REACH)]
}

/// Whether the name at `span` soon comes again, other than as the `List` of `List.rev`.
pub fn recurs(text: &str, span: Span) -> bool {
    let mut words =
        rest_of(text, span).split(|it: char| !it.is_alphanumeric() && !"_'.".contains(it));
    words.any(|word| word.rsplit('.').next() == Some(span.of(text)))
}

/// The comma that ends the binders which come next, if they are those of a quantifier and one does.
/// That is the first comma after which no more names have a type, unless a dot ends the binders.
pub fn ending_comma(spelling: &Spelling, doubts: &mut Doubts) -> Option<u32> {
    let text = spelling.text();
    let mut ahead = spelling.clone().map_while(Result::ok).peekable();
    let (mut comma, mut names) = (None, Vec::<Span>::new());
    // `group` counts the names since the last comma.
    let (mut depth, mut in_type, mut is_typed, mut group) = (0, false, false, 0);
    while let Some((token, span)) = ahead.next() {
        let begins_binders = matches!(ahead.peek(), Some((Token::Name | Token::Open, _)));
        match token {
            Token::Name if is_binding_word(span.of(text)) && begins_binders => break,
            Token::Name | Token::Arrow if in_type => {}
            Token::Name => {
                names.push(span);
                group += 1;
            }
            Token::Colon if !in_type && group > 0 => (in_type, is_typed) = (true, true),
            Token::Open if in_type || depth == 0 => depth += 1,
            Token::Close if in_type && depth > 0 => {
                depth -= 1;
                // `(x : T)` is over, and `x : (a -> b) -> c` is not.
                in_type = depth > 0 || matches!(ahead.peek(), Some((Token::Arrow, _)));
            }
            Token::Comma if depth == 0 && group > 0 => {
                comma = comma.filter(|_| !is_typed).or(Some(span.start));
                (in_type, is_typed, group) = (false, false, 0);
            }
            Token::Dot if depth == 0 && (in_type || ends_binders(text, &names, group, span)) => {
                // The f of `∀x, f . g = h` is never used, and that of `∀g, f . g = g . f` is composed again.
                if let Some(&last) =
                    names.last().filter(|it| comma.is_some() && !in_type && it.end < span.start)
                    && text[span.end as usize..].starts_with(' ')
                    && (!recurs(text, last)
                        || rest_of(text, span).contains(&format!(" . {}", last.of(text))))
                {
                    doubts.add(Doubt::ComposedBinder, last);
                }
                return None;
            }
            _ => break,
        }
    }
    comma
}

/// Tells the dot after binders from those of `∀l, List.rev l = l` and `∀f g, f . g = h`. The last
/// `group` of the names come after a comma.
fn ends_binders(text: &str, names: &[Span], group: usize, dot: Span) -> bool {
    let Some((&last, earlier)) = names.split_last() else { return true };
    let (name, after) = (last.of(text), &text[dot.end as usize..]);
    let is_new = earlier.iter().all(|other| other.of(text) != name);
    match (last.end == dot.start, after.starts_with([' ', '\n'])) {
        (false, true) => is_new && group == 1,
        (true, false)
            if name.starts_with(char::is_uppercase) && after.starts_with(char::is_alphabetic) =>
        {
            recurs(text, last)
                || earlier.iter().all(|it| it.of(text).starts_with(char::is_uppercase))
                    && name.len() < 3
        }
        _ => true,
    }
}
