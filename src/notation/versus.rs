//! The frame of a problem, which is the same in every notation: `{X(x, y): t ≜ s}`.

use super::dialect::Notation;
use super::scan::Scanner;
use super::{default, lisp, prolog};
use crate::error::Span;

impl Notation {
    pub(crate) fn scanner(self) -> Scanner {
        match self {
            Self::Default => default::token::SCANNER,
            Self::Prolog => prolog::token::SCANNER,
            Self::Lisp => lisp::token::SCANNER,
        }
    }

    /// Each `=^=`, `≜` or `\triangleq` that is in no comment and no quotation.
    pub(crate) fn signs(self, text: &str, from: usize) -> impl Iterator<Item = Span> {
        self.scanner().stretches(text, from).flat_map(move |(code, _)| {
            let mut next = 0;
            // The bytes after the first of each sign. They are rare in terms, unlike `=`.
            let candidates = memchr::memchr3_iter(b'^', "≜".as_bytes()[1], b'\\', code.as_bytes());
            candidates.filter_map(move |at| {
                let start = at.checked_sub(usize::from(code.as_bytes()[at] != b'\\'))?;
                let rest = code.get(start..).filter(|_| start >= next)?;
                let sign =
                    ["=^=", "≜", "\\triangleq"].into_iter().find(|sign| rest.starts_with(sign))?;
                // `\triangleq. t` and `\triangleqs` have a binder.
                let after = &rest[sign.len()..];
                let is_binder = sign.starts_with('\\')
                    && (after
                        .starts_with(|next: char| next.is_alphanumeric() || "_'".contains(next))
                        || after.trim_start().starts_with(['.', ',', ':']));
                next = start + sign.len();
                (!is_binder).then(|| Span::within(text, &rest[..sign.len()]))
            })
        })
    }

    pub(crate) fn has_sign(self, text: &str) -> bool {
        self.signs(text, 0).next().is_some()
    }

    /// Whether the line ends in an infix operator that has its left operand, as `a ≜ b +` does and
    /// `a ≜ +` does not.
    pub(crate) fn ends_in_operator(self, line: &str) -> bool {
        let Some((before, last)) = line.rsplit_once(' ') else { return false };
        let before = before.trim_end();
        let follows_operand = before
            .ends_with(|end: char| end.is_alphanumeric() || "_)]}\"'!".contains(end))
            && !before.ends_with("\\triangleq");
        follows_operand
            && match self {
                Self::Default => {
                    (default::operators::unfit(last).is_none() || ["/\\", "\\/"].contains(&last))
                        && !last.starts_with(char::is_alphabetic)
                }
                Self::Prolog => prolog::operators::default_infix(last).is_some(),
                Self::Lisp => false,
            }
    }

    /// The `X1(x, y):` that hopau prints before a problem, if the text begins with one. It gives the
    /// binders, which may be none, and what follows.
    pub(crate) fn label(self, text: &str) -> Option<(&str, &str)> {
        let text = text.trim_start();
        let (variable, is_applied) = match (self, text.strip_prefix("(?")) {
            (Self::Lisp, Some(rest)) => (rest, true),
            (Self::Lisp, None) => (text.strip_prefix('?')?, false),
            _ => (text, false),
        };
        let rest =
            variable.trim_start_matches(|it: char| it.is_alphanumeric() || "_'".contains(it));
        let name = &variable[..variable.len() - rest.len()];
        let (binders, rest) = match rest.strip_prefix('(').filter(|_| self == Self::Default) {
            Some(inner) => closing(inner)?,
            None if is_applied => closing(rest)?,
            None => (&rest[..0], rest),
        };
        let rest =
            if self == Self::Default { rest.trim_start() } else { rest }.strip_prefix(':')?;
        // Prolog's `M:goal` is a term.
        let fits = match self {
            Self::Default => name.starts_with(char::is_uppercase) && !rest.starts_with([':', '-']),
            Self::Prolog | Self::Lisp => {
                name.strip_prefix('X').is_some_and(|number| number.parse::<u32>().is_ok())
                    && rest.starts_with([' ', '\n'])
            }
        };
        fits.then_some((binders, rest))
    }
}

/// What stands before and after the bracket that closes one which is open.
fn closing(text: &str) -> Option<(&str, &str)> {
    let mut depth = 1;
    // A label is short, and a term can be long.
    let (end, _) = text.bytes().enumerate().take(1 << 16).find(|(_, byte)| {
        depth += i32::from(*byte == b'(') - i32::from(*byte == b')');
        depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

/// A problem, taken apart.
pub struct ProblemText {
    /// The binders that every side stands under, if there are any.
    pub binders: Option<Span>,
    pub sides: Vec<Span>,
    /// Whether it has more than `=^=` or `≜` between two sides.
    pub needs_format_2: bool,
}

impl ProblemText {
    pub fn of(notation: Notation, text: &str, from: usize) -> Self {
        let bare = text[from..].trim_start();
        // The first state of a trace is `{X0: t ≜ s}; ∅; ∅`.
        let set = bare.strip_suffix("; ∅; ∅").unwrap_or(bare);
        let inner = set.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        let inner =
            inner.filter(|inner| notation == Notation::Default || notation.label(inner).is_some());
        let problem = inner.unwrap_or(bare);
        let (binders, rest) = notation.label(problem).unwrap_or((&problem[..0], problem));
        let Span { mut start, end } = Span::within(text, rest);
        let mut needs_format_2 = rest.len() < bare.len();
        let mut sides = Vec::new();
        for sign in notation.signs(&text[..end as usize], start as usize) {
            needs_format_2 |= sign.of(text).starts_with('\\') || !sides.is_empty();
            sides.push(Span::new(std::mem::replace(&mut start, sign.end), sign.start));
        }
        sides.push(Span::new(start, end));
        let binders = (!binders.trim().is_empty()).then(|| Span::within(text, binders));
        Self { binders, sides, needs_format_2 }
    }
}
