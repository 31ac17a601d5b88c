//! The k-determinate sets det and det_s. The manual's page on the calculus gives the reading.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::heads::{Alignment, Heads};
use crate::limits::{self, deep};
use crate::notation::Name;
use crate::term::Terms;
use crate::watch::{Stop, Timed};

/// The first level of a determinate set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Level {
    /// ∅: one sequence is used up, and the other is not.
    Uneven,
    /// {∅}, for want of anything to align.
    Nothing,
    /// {∅}, because there are more than k choices.
    TooMany,
    /// {∅}, because one sequence has a single symbol, and the other has that twice.
    Ambiguous,
    /// The set K.
    Choices(Vec<Alignment>),
}

/// The determinate sets of the suffixes of two sequences.
pub struct Determinate {
    pub heads: Heads,
    /// For each symbol, the position after its last occurrence on each side.
    ends: Vec<[u32; 2]>,
    k: usize,
    strict: bool,
    emptiness: FxHashMap<Alignment, bool>,
}

impl Determinate {
    pub fn new(heads: Heads, k: usize, strict: bool) -> Self {
        let mut ends = vec![[0; 2]; heads.symbols];
        for side in [0, 1] {
            heads.sequences[side]
                .iter()
                .zip(1..)
                .for_each(|(&symbol, end)| ends[symbol as usize][side] = end);
        }
        Self { heads, ends, k, strict, emptiness: FxHashMap::default() }
    }

    /// For the sequences from these positions on.
    pub fn level(&self, terms: &mut Terms, from: Alignment) -> Timed<Level> {
        let lengths = [0, 1].map(|side| self.heads.lengths()[side] - from[side]);
        if lengths.contains(&0) {
            return Ok(if lengths == [0, 0] { Level::Nothing } else { Level::Uneven });
        }
        if self.strict {
            return self.window(terms, from);
        }
        if !self.heads.align(from) {
            return self.window(terms, from.map(|position| position + 1));
        }
        let ends = self.ends[self.heads.sequences[0][from[0]] as usize];
        let ambiguous =
            (0..2).any(|side| lengths[side] == 1 && ends[1 - side] as usize > from[1 - side] + 1);
        Ok(if ambiguous { Level::Ambiguous } else { Level::Choices(vec![from]) })
    }

    /// The pairs of equal symbols in the shortest stretch from these positions on that has some, and
    /// whose common symbols do not occur after it.
    pub fn window(&self, terms: &mut Terms, from: Alignment) -> Timed<Level> {
        let mut seen = FxHashMap::<u32, [SmallVec<[u32; 4]>; 2]>::default();
        let mut choices = Vec::new();
        let mut needed = 0;
        let longest = (0..2)
            .map(|side| self.heads.lengths()[side].saturating_sub(from[side]))
            .max()
            .unwrap_or(0);
        for offset in 0..longest {
            for side in [0, 1] {
                let position = from[side] + offset;
                let Some(&symbol) = self.heads.sequences[side].get(position) else { continue };
                let ends = self.ends[symbol as usize];
                if ends[1 - side] as usize <= from[1 - side] {
                    continue;
                }
                let positions = seen.entry(symbol).or_default();
                positions[side].push(position as u32);
                let partners = &positions[1 - side];
                terms.ticks(1 + partners.len())?;
                if partners.is_empty() {
                    continue;
                }
                let pair = |&other: &u32| {
                    if side == 0 { [position, other as usize] } else { [other as usize, position] }
                };
                choices.extend(partners.iter().map(pair));
                needed = needed.max(ends[0] as usize - from[0]).max(ends[1] as usize - from[1]);
                // The stretch only grows, so a bound that is passed stays passed.
                let count = if self.strict {
                    partners.len().max(positions[side].len())
                } else {
                    choices.len()
                };
                if count > self.k {
                    return Ok(Level::TooMany);
                }
                if choices.len() > limits::MEMORY / 32 {
                    return Err(Stop::Memory);
                }
            }
            if !choices.is_empty() && needed <= offset + 1 {
                choices.sort_unstable();
                return Ok(Level::Choices(choices));
            }
        }
        terms.ticks(longest).map(|()| Level::Nothing)
    }

    /// The first pair of equal symbols from these positions on, by its left position.
    pub fn nearest(&self, from: Alignment) -> Option<Alignment> {
        let [left, right] = &self.heads.sequences;
        let i =
            (from[0]..left.len()).find(|&i| self.ends[left[i] as usize][1] as usize > from[1])?;
        Some([i, (from[1]..right.len()).find(|&j| right[j] == left[i])?])
    }

    /// Whether the set for the sequences from these positions on is ∅.
    pub fn is_empty(&mut self, terms: &mut Terms, from: Alignment) -> Timed<bool> {
        if let Some(&known) = self.emptiness.get(&from) {
            return Ok(known);
        }
        let mut empty = true;
        match self.level(terms, from)? {
            Level::Uneven => {}
            Level::Nothing | Level::TooMany | Level::Ambiguous => empty = false,
            Level::Choices(choices) => {
                for choice in choices {
                    empty = empty && !deep(|| self.keeps(terms, choice))?;
                }
            }
        }
        self.emptiness.insert(from, empty);
        Ok(empty)
    }

    /// Whether the block of this member of K stays in the set.
    pub fn keeps(&mut self, terms: &mut Terms, [i, j]: Alignment) -> Timed<bool> {
        Ok(self.strict || !self.is_empty(terms, [i + 1, j + 1])?)
    }
}

/// A determinate set in the paper's notation, with the causes of its empty parts.
#[derive(Clone, Debug, Default)]
pub struct DeterminateSet {
    pub set: String,
    /// The first level, which explains a set that is ∅ or {∅}.
    pub level: Option<Level>,
    /// Positions from which the rest was {∅} for too many choices.
    pub too_many_at: Vec<Alignment>,
    /// The same for [`Level::Ambiguous`].
    pub ambiguous_at: Vec<Alignment>,
}

/// det(k, a, b), cut short after about `most` bytes. `names` are those of the left sequence.
pub fn det(
    terms: &mut Terms,
    heads: Heads,
    names: &[Name],
    k: usize,
    strict: bool,
    most: usize,
) -> Timed<DeterminateSet> {
    let mut writer = Writer {
        sets: Determinate::new(heads, k, strict),
        names,
        most,
        out: DeterminateSet::default(),
    };
    writer.out.level = Some(writer.sets.level(terms, [0, 0])?);
    match writer.sets.is_empty(terms, [0, 0])? {
        true => writer.out.set.push('∅'),
        false => writer.write(terms, [0, 0])?,
    }
    Ok(writer.out)
}

struct Writer<'w> {
    sets: Determinate,
    names: &'w [Name],
    most: usize,
    out: DeterminateSet,
}

impl Writer<'_> {
    fn write(&mut self, terms: &mut Terms, from: Alignment) -> Timed<()> {
        let level = self.sets.level(terms, from)?;
        let Level::Choices(choices) = level else {
            let places = match level {
                Level::TooMany => Some(&mut self.out.too_many_at),
                Level::Ambiguous => Some(&mut self.out.ambiguous_at),
                _ => None,
            };
            places
                .filter(|it| it.len() < 8 && !it.contains(&from))
                .into_iter()
                .for_each(|it| it.push(from));
            self.out.set.push_str("{∅}");
            return Ok(());
        };
        let mut separator = "{";
        for choice @ [i, j] in choices {
            if !self.sets.keeps(terms, choice)? {
                continue;
            }
            self.out.set.push_str(std::mem::replace(&mut separator, ", "));
            if self.out.set.len() > self.most {
                self.out.set.push_str("...");
                break;
            }
            let _ = write!(self.out.set, "({}[{},{}] ; ", self.names[i], i + 1, j + 1);
            deep(|| self.write(terms, [i + 1, j + 1]))?;
            self.out.set.push(')');
        }
        self.out.set.push('}');
        Ok(())
    }
}
