//! The choice function, and the greedy generalization that it leads to.
//!
//! At a symbol with axioms, a rigidity function proposes alignments. One is taken as it is, and
//! several are ranked by their syntactic lggs. What the paper leaves to heuristics, ties and the
//! pairing of unaligned arguments, is settled by [`Freedom`].

mod associative;
mod commutative;
mod freedom;
mod rank;
mod reason;
mod subsequence;
mod unital;

use self::freedom::Freedom;
use self::rank::Ranker;
pub use self::reason::Reason;
use super::heads::Alignment;
use super::shortest::{derivable, finest, shortened_solution};
use super::walk::{Strategy, Syntactic, walk};
use crate::calculus::{Goal, Pair, Solution};
use crate::term::matching::strictly_generalizes;
use crate::term::{Arrangement, Equality, Indices, Scope, TermId, Terms};
use crate::watch::Timed;

/// Work that `greedy` may spend on the form of its answer, with units.
const REFINING: usize = 1_000_000;

/// The k and l of the rigidity functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub k: Option<usize>,
    pub l: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Proposal {
    /// Under C, a branch can make two alignments at once.
    pub alignments: Vec<Alignment>,
    /// The problems whose syntactic lggs score it, or why it is infeasible.
    pub problems: Result<Vec<[TermId; 2]>, &'static str>,
}

/// One decision of the choice function.
#[derive(Clone, Debug)]
pub struct Decision {
    pub candidates: Vec<Proposal>,
    pub winner: Option<usize>,
    pub reason: Reason,
    /// What carries it out, in order.
    pub pairs: Vec<Pair>,
}

pub(super) struct Chooser {
    bounds: Bounds,
    ranker: Ranker,
    freedom: Freedom,
    /// Whether the next decision is to be kept.
    recording: bool,
    recorded: Option<Decision>,
}

/// The equational problem in hand, and the pairs that have been made of it.
struct PairsSoFar {
    scope: Scope,
    sides: [TermId; 2],
    pairs: Vec<Pair>,
}

impl PairsSoFar {
    fn push(&mut self, alignment: Alignment) {
        self.pairs.push(alignment.map(|position| Indices::from_slice(&[position as u32])));
    }

    fn args(&self, terms: &Terms, alignment: Alignment) -> [TermId; 2] {
        [0, 1].map(|side| terms.args(self.sides[side])[alignment[side]])
    }
}

impl Strategy for Chooser {
    fn pairs(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        sides: [TermId; 2],
    ) -> Timed<Option<Vec<Pair>>> {
        let mut draft = PairsSoFar { scope, sides, pairs: Vec::new() };
        self.freedom.enter(sides);
        let has_unit = terms.unit_head(sides).is_some();
        match terms.arrangement(sides[0]) {
            Arrangement::Sequence if has_unit => self.with_gaps(terms, &mut draft)?,
            Arrangement::Sequence => self.associative(terms, &mut draft)?,
            Arrangement::Pair if !has_unit => self.commutative(terms, &mut draft)?,
            Arrangement::InPlace | Arrangement::Pair => self.by_halves(terms, &mut draft)?,
            Arrangement::Orderless => self.orderless(terms, &mut draft)?,
            Arrangement::Sum => self.associative_commutative(terms, &mut draft)?,
        }
        Ok(Some(draft.pairs))
    }

    fn uses_units(&self) -> bool {
        true
    }

    /// Terms that are equal modulo the theory are their own least generalization.
    fn known(&self, terms: &Terms, [t, s]: [TermId; 2]) -> Option<TermId> {
        (terms.class(t) == terms.class(s) && !terms.has_variable(t)).then_some(t)
    }
}

impl Chooser {
    pub(super) fn new(bounds: Bounds) -> Self {
        Self {
            bounds,
            ranker: Ranker::default(),
            freedom: Freedom::default(),
            recording: false,
            recorded: None,
        }
    }

    /// Keeps the decision if it is the one that was asked for.
    fn record(
        &mut self,
        pairs: &[Pair],
        outcome: (Option<usize>, Reason),
        candidates: impl FnOnce() -> Vec<Proposal>,
    ) {
        if std::mem::take(&mut self.recording) {
            let (winner, reason) = outcome;
            self.recorded =
                Some(Decision { candidates: candidates(), winner, reason, pairs: pairs.to_vec() });
        }
    }

    /// The winner among candidates, each given by the problems that score it.
    fn decide(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        candidates: &[Vec<[TermId; 2]>],
    ) -> Timed<(usize, Reason)> {
        let (best, reason) = self.ranker.best(terms, scope, candidates)?;
        Ok(match self.freedom.pick(best.len()) {
            0 => (best[0], reason),
            other => (best[other], Reason::LookAhead),
        })
    }

    /// Walks once, and again for as long as changing one free choice gives a more specific end.
    fn search(&mut self, terms: &mut Terms, goals: &[Goal]) -> Timed<Solution> {
        let size: usize =
            goals.iter().flat_map(|goal| goal.sides).map(|side| terms.size(side) as usize).sum();
        let mut walks = self.freedom.allow(size);
        let mut best = walk(terms, goals, Equality::ModuloTheory, self)?;
        let mut untried = self.freedom.alternatives();
        let mut score = None;
        while walks > 0
            && let Some(alternative) = untried.pop()
        {
            walks -= 1;
            let previous = self.freedom.set(alternative);
            let other = walk(terms, goals, Equality::ModuloTheory, self)?;
            let (opened, other_score) =
                (self.freedom.alternatives(), terms.specificity(&other.parts));
            if other_score > *score.get_or_insert_with(|| terms.specificity(&best.parts)) {
                (best, score, untried) = (other, Some(other_score), opened);
            } else {
                self.freedom.set(previous);
            }
        }
        Ok(best)
    }
}

/// What the choice function ends in.
#[derive(Clone, Debug)]
pub struct Greedy {
    pub solution: Solution,
    /// The syntactic derivation ended better, and is taken instead.
    pub syntactic_won: bool,
}

/// The answer is E-refined: its specificity is no lower than that of the syntactic lgg.
pub fn greedy(terms: &mut Terms, goals: &[Goal], bounds: Bounds) -> Timed<Greedy> {
    if terms.can_collapse(goals.iter().flat_map(|goal| goal.sides)) {
        let solution = Chooser::new(bounds).search(terms, goals)?;
        return against_syntactic(terms, goals, solution);
    }
    greedy_in_paper(terms, goals, bounds)
}

/// [`greedy`] for goals that the paper's rules are enough for.
pub(super) fn greedy_in_paper(terms: &mut Terms, goals: &[Goal], bounds: Bounds) -> Timed<Greedy> {
    let mut chooser = Chooser::new(bounds);
    let solution = chooser.search(terms, goals)?;
    if goals.iter().any(|goal| goal.sides.iter().all(|&side| terms.is_equational(side))) {
        let specificity = terms.specificity(&solution.parts);
        // Counting the rigid symbols of the syntactic lgg is cheap, and mostly settles it.
        if goals.iter().map(|goal| chooser.ranker.rigid(terms, goal.sides)).sum::<usize>()
            >= specificity.rigid
        {
            let syntactic = walk(terms, goals, Equality::ModuloTheory, &mut Syntactic)?;
            if terms.specificity(&syntactic.parts) > specificity {
                return Ok(Greedy { solution: syntactic, syntactic_won: true });
            }
        }
    }
    Ok(Greedy { solution, syntactic_won: false })
}

/// The better of the chosen solution and the syntactic one, where instances can collapse. With units,
/// each is first made as specific as its alignments allow, and a tie takes matching.
fn against_syntactic(terms: &mut Terms, goals: &[Goal], chosen: Solution) -> Timed<Greedy> {
    let refined = |terms: &mut Terms, solution: Solution| {
        let refine = |terms: &mut Terms| {
            let finest = finest(terms, goals, &solution)?;
            let shortest = shortened_solution(terms, finest)?;
            derivable(terms, goals, &shortest, &mut Chooser::new(Bounds::default()))
        };
        let size: usize = solution.parts.iter().map(|&part| terms.size(part) as usize).sum();
        let is_worthwhile = terms.signature.has_units() && size < REFINING.isqrt();
        let refined = if is_worthwhile { terms.within(REFINING, refine)? } else { None };
        Timed::Ok(refined.unwrap_or(solution))
    };
    let syntactic = walk(terms, goals, Equality::ModuloTheory, &mut Syntactic)?;
    let both = [refined(terms, chosen)?, refined(terms, syntactic)?];
    let [ours, theirs] = both.each_ref().map(|solution| terms.specificity(&solution.parts));
    let syntactic_won = if ours.rigid != theirs.rigid || !terms.signature.has_units() {
        theirs > ours
    } else {
        let [ours, theirs] = both.each_ref().map(|solution| solution.tuple(terms));
        terms.within(REFINING, |terms| strictly_generalizes(terms, ours, theirs))?.unwrap_or(true)
    };
    let [chosen, syntactic] = both;
    Ok(Greedy { solution: if syntactic_won { syntactic } else { chosen }, syntactic_won })
}

/// The first decision that [`greedy`] makes at `goal`, which is equational and one of `goals`. The sides
/// of a goal with a unit are its [`operand_lists`](super::operand_lists). There is none where it is solved.
pub fn choose(
    terms: &mut Terms,
    goals: &[Goal],
    goal: Goal,
    bounds: Bounds,
) -> Timed<Option<Decision>> {
    let mut chooser = Chooser::new(bounds);
    chooser.search(terms, goals)?;
    chooser.recording = true;
    let pairs = chooser.pairs(terms, goal.scope, goal.sides)?;
    Ok(chooser.recorded.filter(|_| pairs.is_some_and(|pairs| pairs.len() > 1)))
}
