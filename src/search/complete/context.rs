//! Dec and Abs: a stretch of free symbols and binders, whose holes are solved independently.

use super::Search;
use super::antichain::Candidate;
use super::sites::{Place, Region};
use crate::calculus::{Form, Goal};
use crate::limits::deep;
use crate::syntax::command::Axioms;
use crate::term::{Args, Head, Scope, TermId, Terms};
use crate::watch::Timed;

struct Hole {
    places: [Place; 2],
    answers: Vec<Candidate>,
}

fn is_context(terms: &Terms, sides: [TermId; 2]) -> bool {
    matches!(Form::of(terms, sides), Form::Abstractions | Form::Decomposable(Axioms::FREE))
}

/// The context of `sides` with the next fillers in its holes.
fn fill(
    terms: &mut Terms,
    sides: [TermId; 2],
    fillers: &mut impl Iterator<Item = TermId>,
) -> TermId {
    if !is_context(terms, sides) {
        return fillers.next().expect("there is a filler for each hole");
    }
    let mut args = Args::new();
    for position in 0..terms.args(sides[0]).len() {
        let inner = sides.map(|side| terms.args(side)[position]);
        args.push(deep(|| fill(terms, inner, fillers)));
    }
    terms.app(terms.head(sides[0]), &args)
}

impl Search<'_> {
    /// The least answers for the goals, one term for each.
    pub(super) fn goals(&mut self, goals: &[Goal]) -> Timed<Vec<Vec<TermId>>> {
        let [left, right] =
            [0, 1].map(|side| Place::row(self.terms, 0, goals.iter().map(|goal| goal.sides[side])));
        let roots = goals
            .iter()
            .zip(left.into_iter().zip(right))
            .map(|(goal, (t, s))| (goal.scope, [t, s]));
        let filled = self.contexts(roots.collect(), [0, 0], [u32::MAX; 2])?;
        Ok(filled.into_iter().map(|(parts, _)| parts.into_vec()).collect())
    }

    pub(super) fn context(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
        let filled = self.contexts(
            vec![(scope, places)],
            places.map(|place| place.at),
            places.map(|place| place.end(self.terms)),
        )?;
        Ok(filled
            .into_iter()
            .map(|(parts, candidate)| Candidate::of(parts[0], [&candidate]))
            .collect())
    }

    /// For problems that lie between `starts` and `ends`: the answers, each with its counts.
    fn contexts(
        &mut self,
        roots: Vec<(Scope, [Place; 2])>,
        starts: [u32; 2],
        ends: [u32; 2],
    ) -> Timed<Vec<(Args, Candidate)>> {
        let mut frame = Candidate::of(roots[0].1[0].term, []);
        let mut holes = Vec::new();
        let mut unvisited: Vec<_> = roots.iter().rev().copied().collect();
        while let Some((mut scope, places)) = unvisited.pop() {
            if !is_context(self.terms, places.map(|place| place.term)) {
                holes.push(Hole { places, answers: self.solve(scope, places)? });
                continue;
            }
            let head = self.terms.head(places[0].term);
            if let Head::Lambda(binder) = head {
                scope = self.terms.scopes.extend(scope, binder);
            }
            let [left, right] = places.map(|place| place.children(self.terms));
            frame.count(self.terms, head, left.len());
            unvisited.extend(left.into_iter().zip(right).rev().map(|(t, s)| (scope, [t, s])));
        }

        let mut filled = Vec::new();
        for choice in self.combine(&holes, starts, ends)? {
            let mut fillers = choice.iter().map(|answer| answer.term);
            let parts: Args = roots
                .iter()
                .map(|(_, places)| fill(self.terms, places.map(|place| place.term), &mut fillers))
                .collect();
            self.terms.ticks(holes.len() + frame.rigid as usize)?;
            filled.push((parts, Candidate::of(frame.term, choice.into_iter().chain([&frame]))));
        }
        Ok(filled)
    }

    /// The ways to choose an answer for each hole, minimized after each hole that has several.
    fn combine<'h>(
        &mut self,
        holes: &'h [Hole],
        starts: [u32; 2],
        ends: [u32; 2],
    ) -> Timed<Vec<Vec<&'h Candidate>>> {
        let firsts: Vec<&Candidate> = holes.iter().map(|hole| &hole.answers[0]).collect();
        let (open, settled): (Vec<usize>, Vec<usize>) =
            (0..holes.len()).partition(|&hole| holes[hole].answers.len() > 1);
        if open.is_empty() {
            return Ok(vec![firsts]);
        }
        // A choice is the tuple (earlier choice, answer), and begins with the settled holes.
        let settled: Vec<&Candidate> = settled.into_iter().map(|hole| firsts[hole]).collect();
        let mut choices = vec![self.join(self.tuple, &settled)?];
        let mut earlier_region = None;
        for (number, hole) in open.iter().map(|&hole| &holes[hole]).enumerate() {
            let ends = if number + 1 == open.len() {
                ends
            } else {
                hole.places.map(|place| place.end(self.terms))
            };
            let (region, own_region) =
                (Region::Between { starts, ends }, Region::of(self.terms, hole.places));
            let sets =
                [(&choices[..], earlier_region.unwrap_or(region)), (&hole.answers[..], own_region)];
            let mut longer = Vec::new();
            for (pair, is_safe) in self.product(sets, region.into())? {
                longer.push(self.join(self.tuple, &pair)?.known_safe(is_safe));
            }
            choices = self.minimize(region, longer)?;
            earlier_region = Some(region);
        }

        let by_term: Vec<rustc_hash::FxHashMap<TermId, &Candidate>> = open
            .iter()
            .map(|&hole| holes[hole].answers.iter().map(|answer| (answer.term, answer)).collect())
            .collect();
        self.terms.charge(choices.len() * holes.len() * 8);
        self.terms.ticks(choices.len() * holes.len())?;
        let unpack = |choice: &Candidate| {
            let (mut answers, mut tuple) = (firsts.clone(), choice.term);
            for (&hole, by_term) in open.iter().zip(&by_term).rev() {
                answers[hole] = by_term[&self.terms.args(tuple)[1]];
                tuple = self.terms.args(tuple)[0];
            }
            answers
        };
        Ok(choices.iter().map(unpack).collect())
    }
}
