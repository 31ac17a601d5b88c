//! Least answers while the search is still running.
//!
//! The dynamic programme has no answer until its end, so it takes turns with this. A random derivation
//! is improved by the [`Improver`] until it is least. What a stopped search gives are these answers.

use fastrand::Rng;

use crate::calculus::Pair;
use crate::search::leastness::Improver;
use crate::search::threshold::Threshold;
use crate::search::walk::{Strategy, Walk};
use crate::term::invariants::Variants;
use crate::term::{Indices, Scope, TermId, Terms};
use crate::watch::Timed;

/// How many times as much work the search does between two turns, while it is young and later.
const PAUSES: [u64; 2] = [32, 10];
/// Most searches end within the work of so many first turns, about a second's. One that does not may well be stopped. So for
/// as long again the turns follow each other without a pause, while answers are scarce.
const YOUNG: u64 = 320;
const SCARCE: usize = 250;
/// Symbols in all the answers that are kept, since they are shown after the time is up.
const MOST_SYMBOLS: usize = 500_000;

fn first_turn() -> u64 {
    Threshold::FirstTurn.value() as u64
}

pub struct Sampler {
    pub improver: Improver,
    /// Tuples, of which no two are variants.
    pub least: Vec<TermId>,
    variants: Variants,
    symbols: usize,
    /// The pattern that is being improved.
    current: Option<TermId>,
    rng: Rng,
    turn: u64,
    /// How often it has come to an answer that it had.
    repeats: usize,
    begun: u64,
    due: u64,
}

impl Sampler {
    /// It begins with the generalization `first`.
    pub fn new(terms: &mut Terms, first: &[TermId], improver: Improver) -> Self {
        Self {
            current: Some(terms.app(improver.tuple, first)),
            improver,
            least: Vec::new(),
            variants: Variants::default(),
            symbols: 0,
            rng: Rng::with_seed(0),
            turn: first_turn(),
            repeats: 0,
            begun: terms.work(),
            due: terms.work() + PAUSES[0] * first_turn(),
        }
    }

    #[inline]
    pub fn take_turn_if_due(&mut self, terms: &mut Terms) -> Timed<()> {
        if terms.work() < self.due { Ok(()) } else { self.take_turn(terms) }
    }

    /// Turns grow, so that any one answer can be judged in the end.
    #[cold]
    fn take_turn(&mut self, terms: &mut Terms) -> Timed<()> {
        Threshold::FirstTurn.note_reached();
        terms.within(self.turn as usize, |terms| self.sample(terms))?;
        // Where most answers come again, there are not many more to find.
        let is_scarce = (self.repeats..SCARCE).contains(&self.least.len());
        let pause = match (terms.work() - self.begun) / (YOUNG * first_turn()) {
            0 => PAUSES[0],
            1 if is_scarce => 0,
            _ => PAUSES[1],
        };
        self.due = terms.work() + pause * self.turn;
        self.turn += if pause > 0 { self.turn / 8 } else { 0 };
        Ok(())
    }

    fn sample(&mut self, terms: &mut Terms) -> Timed<()> {
        while self.symbols < MOST_SYMBOLS {
            let pattern = match self.current.take() {
                Some(pattern) => pattern,
                None => {
                    let Improver { goals, kinds, tuple, .. } = &mut self.improver;
                    let parts = Walk { terms, kinds, strategy: &mut self.rng }.goals(goals)?;
                    terms.app(*tuple, &parts)
                }
            };
            self.current = self.improver.improve(terms, pattern)?;
            if self.current.is_some() {
                continue;
            }
            if self.variants.insert(terms, pattern)? {
                self.least.push(pattern);
                self.symbols += terms.size(pattern) as usize;
                terms.watch().note_answers(self.least.len());
            } else {
                self.repeats += 1;
            }
        }
        Ok(())
    }
}

/// Pairs arguments at random. Under a commutative symbol, it mostly pairs equal heads.
impl Strategy for Rng {
    fn pairs(
        &mut self,
        terms: &mut Terms,
        _: Scope,
        sides: [TermId; 2],
    ) -> Timed<Option<Vec<Pair>>> {
        let args = sides.map(|side| terms.args(side));
        let mut orders = args.map(|args| (0..args.len() as u32).collect::<Indices>());
        if terms.axioms(terms.head(sides[0])).can_reorder() {
            orders.iter_mut().for_each(|order| self.shuffle(order));
            if self.u8(..4) > 0 && args[0].len() > 2 {
                for (order, args) in orders.iter_mut().zip(args) {
                    order.sort_by_key(|&position| terms.head(args[position as usize]).code());
                }
            }
        }
        let (mut pairs, mut rest) = (Vec::new(), orders.each_ref().map(|order| &order[..]));
        while rest.iter().all(|rest| rest.len() > 1) {
            let side = self.usize(..2);
            let mut lengths = [1, 1];
            while !terms.is_orderless(sides[0])
                && lengths[side] + 1 < rest[side].len()
                && self.usize(..8 * rest[side].len()) >= 7 * rest[1 - side].len()
            {
                lengths[side] += 1;
            }
            pairs.push([0, 1].map(|side| Indices::from_slice(&rest[side][..lengths[side]])));
            rest = [0, 1].map(|side| &rest[side][lengths[side]..]);
        }
        pairs.push(rest.map(Indices::from_slice));
        pairs.iter_mut().flatten().for_each(|group| group.sort_unstable());
        terms.ticks(pairs.len())?;
        Ok(Some(pairs))
    }
}
