//! A line as words, signs and bracketed groups. It is not parsed, so that a fault in one term
//! spoils no other.

use crate::notation::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Word,
    Sign,
    /// Brackets with all that is in them, or up to the end if they are not closed.
    Group,
    Quotation,
}

#[derive(Clone, Copy, Debug)]
pub struct AnswerToken<'t> {
    pub sort: Sort,
    pub text: &'t str,
    /// Whether a space or a comment comes before it.
    pub is_spaced: bool,
    /// Whether several spaces do.
    pub is_far: bool,
}

impl AnswerToken<'_> {
    /// What a group has between its brackets.
    pub fn inside(&self) -> Option<&str> {
        let is_group = self.sort == Sort::Group;
        self.text.get(1..).filter(|_| is_group)?.strip_suffix([')', ']', '}'])
    }
}

/// The tokens, and how many brackets are left open.
pub fn tokens(notation: Notation, line: &str) -> (Vec<AnswerToken<'_>>, usize) {
    let mut found: Vec<(Sort, usize, usize)> = Vec::new();
    let (mut depth, mut at) = (0usize, 0);
    let is_alone = |character| ",;\\λ∀∃)]}".contains(character);
    for (code, aside) in notation.scanner().stretches(line, 0) {
        for (offset, character) in code.char_indices() {
            let (start, end) = (at + offset, at + offset + character.len_utf8());
            let sort = match character {
                '(' | '[' | '{' => Sort::Group,
                'λ' => Sort::Sign,
                '_' | '\'' => Sort::Word,
                _ if character.is_alphanumeric() => Sort::Word,
                _ if notation == Notation::Lisp && !" ,)]}".contains(character) => Sort::Word,
                _ => Sort::Sign,
            };
            match found.last_mut() {
                Some((.., last)) if depth > 0 => *last = end,
                _ if character == ' ' => {}
                Some((other, first, last))
                    if *other == sort
                        && *last == start
                        && sort != Sort::Group
                        && !is_alone(character)
                        && !line[*first..].starts_with(is_alone) =>
                {
                    *last = end;
                }
                _ => found.push((sort, start, end)),
            }
            depth = (depth + usize::from(sort == Sort::Group))
                .saturating_sub(usize::from(")]}".contains(character)));
        }
        let Some(aside) = aside else { break };
        at = aside.range.end;
        match found.last_mut() {
            Some((.., last)) if depth > 0 => *last = at,
            _ if aside.is_comment => {}
            _ => found.push((Sort::Quotation, aside.range.start, at)),
        }
    }
    let mut previous = 0;
    let token = |(sort, start, end)| {
        let gap = start - std::mem::replace(&mut previous, end);
        AnswerToken { sort, text: &line[start..end], is_spaced: gap > 0, is_far: gap > 1 }
    };
    (found.into_iter().map(token).collect(), depth)
}

/// The text of the tokens.
pub fn joined(tokens: &[AnswerToken]) -> String {
    let spaced = tokens.iter().flat_map(|it| [if it.is_spaced { " " } else { "" }, it.text]);
    spaced.collect::<String>().trim_start().into()
}
