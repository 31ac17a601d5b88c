//! A quick way to see that a sequence with a unit does not match another.
//!
//! f(X, Y, X, g(Z)) does not match f(a, b, b, g(a), c), whatever Z is. To see that, it is enough to read both as
//! words, with each operand as one letter. That makes no term, and is many times faster than the matcher.

use smallvec::SmallVec;

use crate::term::{Axioms, Head, TermId, Terms};
use crate::watch::Timed;

/// After so many letters have been tried, the matcher is left to decide.
const MOST_STEPS: usize = 4000;
/// It is also left a sequence with more operands than this.
const MOST_LETTERS: usize = 64;

#[derive(Clone, Copy)]
enum Letter {
    /// One operand of this class.
    Class(TermId),
    /// One operand with this head.
    Headed(Head),
    /// Any operands. Its number is the position of its first occurrence, and it has so many from here on.
    Variable { number: usize, times: usize },
}

/// The operands of a pattern whose head is associative and has a unit.
pub struct PatternWord {
    f: Head,
    /// How many heads with one argument stand above it, such as that of a tuple.
    depth: usize,
    letters: Vec<Letter>,
}

impl PatternWord {
    /// The word in a pattern, if it is no more than that. The variables that stay are constants.
    pub fn of(terms: &Terms, pattern: TermId, stays: &mut dyn FnMut(Head) -> bool) -> Option<Self> {
        let (mut sequence, mut depth) = (pattern, 0);
        while let (&[only], Head::Const(_) | Head::Lambda(_)) =
            (terms.args(sequence), terms.head(sequence))
        {
            (sequence, depth) = (only, depth + 1);
        }
        let (f, operands) = (terms.head(sequence), terms.args(sequence));
        terms
            .signature
            .unit_of(f)
            .filter(|_| terms.axioms(f) == Axioms::A && operands.len() <= MOST_LETTERS)?;
        let letter = |(at, &operand): (usize, &TermId)| match terms.head(operand) {
            _ if !terms.has_variable(operand) => Letter::Class(terms.class(operand)),
            head @ Head::Var(_) if stays(head) => Letter::Class(terms.class(operand)),
            Head::Var(_) => Letter::Variable {
                number: operands.iter().position(|&it| it == operand).unwrap_or(at),
                times: operands[at..].iter().filter(|&&it| it == operand).count(),
            },
            head if head.is_rigid() && terms.signature.unit_of(head).is_none() => {
                Letter::Headed(head)
            }
            _ => Letter::Variable { number: at, times: 1 },
        };
        Some(Self { f, depth, letters: operands.iter().enumerate().map(letter).collect() })
    }

    /// False only if the pattern does not match the term.
    pub fn may_match(&self, terms: &mut Terms, mut term: TermId) -> Timed<bool> {
        for _ in 0..self.depth {
            let &[only] = terms.args(term) else { return Ok(false) };
            term = only;
        }
        let classes: SmallVec<[TermId; 32]> =
            terms.ungroup(self.f, &term).iter().map(|&it| terms.class(it)).collect();
        let values = SmallVec::from_elem(None, self.letters.len());
        let mut reading = WordMatcher { terms, values, steps: 0 };
        let (fits, steps) = (reading.fits(&self.letters, &classes), reading.steps);
        drop(reading);
        terms.ticks(1 + steps / 4).map(|()| fits)
    }
}

struct WordMatcher<'r> {
    terms: &'r Terms,
    values: SmallVec<[Option<&'r [TermId]>; 32]>,
    steps: usize,
}

impl<'r> WordMatcher<'r> {
    fn fits(&mut self, mut letters: &[Letter], mut rest: &'r [TermId]) -> bool {
        while let Some((&letter, later)) = letters.split_first() {
            self.steps += 1;
            let length = match letter {
                _ if self.steps > MOST_STEPS => return true,
                Letter::Class(class) if rest.first() == Some(&class) => 1,
                Letter::Headed(head)
                    if rest.first().is_some_and(|&it| self.terms.head(it) == head) =>
                {
                    1
                }
                Letter::Variable { number, times } => match self.values[number] {
                    Some(value)
                        if value.len() <= rest.len()
                            && value.iter().zip(rest).all(|(a, b)| a == b) =>
                    {
                        value.len()
                    }
                    Some(_) => return false,
                    None => {
                        let fits = (0..=rest.len() / times).any(|length| {
                            self.values[number] = Some(&rest[..length]);
                            self.fits(later, &rest[length..])
                        });
                        self.values[number] = None;
                        return fits;
                    }
                },
                _ => return false,
            };
            (letters, rest) = (later, &rest[length..]);
        }
        rest.is_empty()
    }
}
