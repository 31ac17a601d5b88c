//! The kinds that the wildcards of a sum [bar](crate::search::complete::barring). For a + b + c ≜ d + e + c,
//! those of _ + _ + c bar each of a ≜ d, a ≜ e, b ≜ d and b ≜ e that can arise elsewhere.

use smallvec::SmallVec;

use super::arguments::{Counts, Sum};
use super::repeated::Repeated;
use crate::calculus::Goal;
use crate::search::complete::candidate::Candidate;
use crate::search::complete::workspace::Workspace;
use crate::search::leastness::Case;
use crate::search::shortcut::Shortcut;
use crate::term::matching::listing::Budget;
use crate::term::{Args, Head};
use crate::watch::Timed;

/// Work for each symbol of a candidate, after which it bars nothing more.
const BARRING_A_SYMBOL: usize = 32;

/// Notes what each candidate for so many arguments bars, of the problems with one argument a side.
pub fn note_bars(
    space: &mut Workspace,
    (sum, repeated): (&Sum, &[Repeated]),
    counts: &Counts,
    rests: &mut [Candidate],
) -> Timed<()> {
    let gone = counts.each_ref().map(|counts| Repeated::mask_of(counts));
    let singles: SmallVec<[&Repeated; 32]> =
        repeated.iter().filter(|it| it.is_single() && it.avoids(gone)).collect();
    if singles.is_empty() || rests.is_empty() || !Shortcut::Barring.is_on() {
        return Ok(());
    }
    let goals = &[Goal::new(sum.scope, sum.sides_of(space.terms, counts))];
    let class = |side, at| space.terms.class(sum.term(side, at));
    let operands =
        [0, 1].map(|side| Args::from_iter((0..counts[side].len()).map(|at| class(side, at))));
    let Workspace { terms, kinds, judges: [judge, _], bits, .. } = space;
    for rest in rests {
        if !sum.has_wildcard(terms, rest) {
            continue;
        }
        let frozen = &|head| match head {
            Head::Var(var) => Some(&kinds.members[var.index()]),
            _ => None,
        };
        let case = Case { goals, parts: &[rest.term], frozen };
        let budget = Budget::new(BARRING_A_SYMBOL * terms.size(rest.term) as usize);
        let values = judge.wildcard_values(terms, &budget, case, [&operands[0], &operands[1]]);
        for &values in values.iter().flatten().filter(|it| !it.contains(&0)) {
            for single in singles.iter().filter(|it| it.meets(values)) {
                rest.barred |= bits.give(single.kind);
            }
        }
        terms.ticks(budget.spent())?;
    }
    Ok(())
}
