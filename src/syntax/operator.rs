//! The infix operators, for the parser and the printer alike.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// `a = b = c` needs brackets.
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    /// Higher binds tighter.
    pub precedence: u8,
    pub grouping: Grouping,
}

/// From the loosest to the tightest.
pub const LEVELS: [(&[&str], Grouping); 10] = [
    (&["<=>", "⇔"], Grouping::Neither),
    (&["=>", "⇒"], Grouping::Right),
    (&["|", "||", "∨"], Grouping::Left),
    (&["&", "&&", "∧"], Grouping::Left),
    (&["=", "!=", "≠", "<", ">", "<=", ">=", "≤", "≥", "∈", "⊆"], Grouping::Neither),
    (&["++", "::"], Grouping::Right),
    (&["+", "-", "∪", "⊕"], Grouping::Left),
    (&["*", "/", "%", "·", "×", "∩", "⊗"], Grouping::Left),
    (&["^"], Grouping::Right),
    (&["∘"], Grouping::Right),
];

/// The prefix operator, which binds tighter than any infix one.
pub const NOT: &str = "¬";

/// `None` for a name that is not an infix operator.
pub fn fixity(name: &str) -> Option<Fixity> {
    if name.starts_with(char::is_alphanumeric) {
        return None;
    }
    let level = LEVELS.iter().position(|(operators, _)| operators.contains(&name))?;
    Some(Fixity { precedence: level as u8, grouping: LEVELS[level].1 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::token::{Token, tokens};

    #[test]
    fn every_operator_is_one_token() {
        for operator in LEVELS.iter().flat_map(|(operators, _)| *operators) {
            let found: Vec<_> = tokens(operator, 0).map(|token| token.unwrap().1).collect();
            assert!(matches!(found[..], [Token::Operator | Token::Equals]), "{operator}");
        }
    }
}
