//! From a search's answer back to the rules: the applications that derive it.
//!
//! A search keeps no record of its way. None is needed, since the two instances of each argument
//! of the answer say which arguments of the problem it generalizes.

use rustc_hash::FxHashMap;

use super::{Action, Application, Derivation, Form, Hand, Problem, Solution};
use crate::error::{Error, Result};
use crate::limits::deep;
use crate::term::{Args, Arrangement, Axioms, Clash, Cut, Head, Indices, TermId, Terms, Var};

/// Positions of arguments on the left and on the right, counted from 0, that are generalized
/// together. Without units, one side has a single one and the other at least one.
pub type Pair = [Indices; 2];

/// Takes pairs off an equational problem, one rule application each. Dec-C takes all of them at once.
pub struct Splitter {
    /// The symbol that each side is split under.
    symbols: [Head; 2],
    original: Problem,
    /// The problem of what has not been taken.
    rest: Var,
    /// How many operands each side of that has.
    counts: [usize; 2],
    /// After Dec-C, the first of its variables.
    first_made: Option<Var>,
}

impl Splitter {
    /// For the problem of `at`, from which these pairs are to be taken.
    pub fn new(
        terms: &mut Terms,
        derivation: &mut Derivation,
        at: Var,
        f: Head,
        pairs: &[Pair],
    ) -> Result<Self> {
        let original = derivation.state().problem(at).clone();
        let symbols = terms.values_of_head(f).unwrap_or([f; 2]);
        let counts = [0, 1].map(|side| original.sides[side].count(terms, symbols[side]));
        let is_permuted =
            terms.axioms(f).can_be_orderless() && terms.signature.unit_of(f).is_none();
        let first_made = is_permuted.then(|| derivation.state().fresh());
        if is_permuted {
            let mut order = Indices::from_elem(0, counts[0]);
            pairs.iter().for_each(|[left, right]| order[left[0] as usize] = right[0] + 1);
            let action = Action::at(original.form(terms), Cut::Permuted(order));
            derivation.apply(terms, Application { at, action })?;
        }
        Ok(Self { symbols, original, rest: at, counts, first_made })
    }

    /// Gives the variable of the pair's problem. Positions are those of the original problem, and
    /// unless the symbol is commutative the pair is the first that is left.
    pub fn take(
        &mut self,
        terms: &mut Terms,
        derivation: &mut Derivation,
        pair: &Pair,
    ) -> Result<Var> {
        if let Some(first) = self.first_made {
            return Ok(Var(first.0 + pair[0][0]));
        }
        let (f, problem) = (self.symbols[0], derivation.state().problem(self.rest));
        let lengths = pair.each_ref().map(|positions| positions.len());
        let counts = self.counts;
        self.counts = [0, 1].map(|side| counts[side] - lengths[side]);
        if self.counts == [0, 0] {
            return Ok(self.rest);
        }
        let subsets = Hand::BOTH.map(|hand| {
            let now = |&position: &u32| match problem.side(hand) {
                side if side.head(terms) != self.symbols[hand.index()] => 1,
                side => {
                    let index = self.original.side(hand).index(terms, position as usize);
                    side.position(terms, index) as u32 + 1
                }
            };
            let mut subset: Indices = pair[hand.index()].iter().map(now).collect();
            subset.sort_unstable();
            subset
        });
        let is_in_paper =
            lengths.contains(&1) && (0..2).all(|side| (1..counts[side]).contains(&lengths[side]));
        let action = match terms.axioms(f).arrangement(2) {
            _ if !is_in_paper => {
                let place = problem.symbols(terms).iter().position(|&it| it == f);
                Action::DecU { i: place.ok_or_else(astray)? + 1, subsets }
            }
            Arrangement::InPlace => Action::Dec,
            Arrangement::Pair => Action::dec_c(1 + (pair[0][0] ^ pair[1][0]) as usize),
            _ => Action::at(problem.form(terms), Cut::Halves(subsets)),
        };
        let taken = derivation.state().fresh();
        derivation.apply(terms, Application { at: self.rest, action })?;
        self.rest = Var(taken.0 + 1);
        Ok(taken)
    }
}

/// Goes from the current node to the end of a derivation of `solution`.
pub fn follow(terms: &mut Terms, derivation: &mut Derivation, solution: &Solution) -> Result<()> {
    let goals: Vec<Var> = derivation.state().store().chain(derivation.state().pending()).collect();
    let store = solution.store.iter().map(|(var, clash)| (Head::Var(*var), clash)).collect();
    let mut guide =
        Guide { terms, derivation, store, instances: Default::default(), solved: Vec::new() };
    goals.into_iter().zip(&solution.parts).try_for_each(|(var, &part)| guide.derive(var, part))?;
    guide.merge()
}

struct Guide<'g> {
    terms: &'g mut Terms,
    derivation: &'g mut Derivation,
    store: FxHashMap<Head, &'g Clash>,
    instances: [FxHashMap<TermId, TermId>; 2],
    /// The problems of S, oldest first, each with the variable term of the solution in its place.
    solved: Vec<(Var, TermId)>,
}

fn astray() -> Error {
    Error::new("this answer has no derivation, which is a bug in hopau")
}

impl Guide<'_> {
    fn derive(&mut self, at: Var, wanted: TermId) -> Result<()> {
        let state = self.derivation.state();
        if state.is_stored(at) {
            self.solved.push((at, wanted));
            return Ok(());
        }
        let first = state.fresh().0;
        let (action, parts) = match state.problem(at).form(self.terms) {
            _ if self.terms.unit_head([wanted; 2]).is_some() => {
                return deep(|| self.split(at, wanted));
            }
            Form::Clash => (Action::Sol, Args::from_elem(wanted, 1)),
            Form::Abstractions => (Action::Abs, self.terms.args(wanted).into()),
            Form::Decomposable(Axioms::FREE) => (Action::Dec, self.terms.args(wanted).into()),
            Form::Alike(Axioms::FREE) => {
                (Action::DecH(Cut::InOrder), self.terms.args(wanted).into())
            }
            Form::Decomposable(_) | Form::Alike(_) => return deep(|| self.split(at, wanted)),
        };
        self.derivation.apply(self.terms, Application { at, action })?;
        deep(|| (first..).zip(parts).try_for_each(|(made, part)| self.derive(Var(made), part)))
    }

    fn split(&mut self, at: Var, wanted: TermId) -> Result<()> {
        let problem = self.derivation.state().problem(at).clone();
        let (pairs, parts): (Vec<_>, Vec<_>) = self.pairs(&problem, wanted)?.into_iter().unzip();
        let f = self.terms.head(wanted);
        let mut splitter = Splitter::new(self.terms, self.derivation, at, f, &pairs)?;
        for (pair, part) in pairs.iter().zip(parts) {
            let var = splitter.take(self.terms, self.derivation, pair)?;
            self.derive(var, part)?;
        }
        Ok(())
    }

    /// For each argument of `wanted`, the arguments of the problem that it generalizes.
    fn pairs(&mut self, problem: &Problem, wanted: TermId) -> Result<Vec<(Pair, TermId)>> {
        let (f, parts) = (self.terms.head(wanted), Args::from_slice(self.terms.args(wanted)));
        let [left, right] = [0, 1].map(|side| {
            let f = self.terms.values_of_head(f).map_or(f, |values| values[side]);
            let operands: Args = problem.sides[side].operands(self.terms, f);
            let group = |&part| {
                let instance = self.instance(side, part);
                self.terms.contracted(f, instance)
            };
            let groups: Args = parts.iter().map(group).collect();
            self.terms.positions(f, &operands, &groups).ok_or_else(astray)
        });
        let pairs = left?.into_iter().zip(right?).map(Pair::from);
        let mut pairs: Vec<_> = pairs.zip(parts).collect();
        if self.terms.axioms(f).can_reorder() {
            pairs.sort_by_key(|(pair, _)| pair[0].iter().copied().min().unwrap_or(u32::MAX));
        }
        Ok(pairs)
    }

    fn instance(&mut self, side: usize, part: TermId) -> TermId {
        let part = self.terms.with_head_values(part, side);
        self.terms.replace_variables(
            part,
            &mut self.instances[side],
            &mut |terms, var, occurrence| {
                let body = self.store[&var].body(terms, side);
                terms.applied(body, &terms.arguments_of(occurrence))
            },
        )
    }

    fn merge(self) -> Result<()> {
        let mut oldest = FxHashMap::<Head, (Var, Vec<usize>)>::default();
        for (at, occurrence) in self.solved {
            // For each argument of the occurrence, its place among the parameters of the problem.
            let parameters = &self.derivation.state().clash(at).ok_or_else(astray)?.parameters;
            let place = |index: u32| parameters.partition_point(|&other| other > index);
            let places: Vec<usize> =
                self.terms.arguments_of(occurrence).into_iter().map(place).collect();
            let (into, from) =
                oldest.entry(self.terms.head(occurrence)).or_insert_with(|| (at, places.clone()));
            if *into != at {
                let mut bijection = Indices::from_elem(0, places.len());
                from.iter().zip(places).for_each(|(&place, image)| bijection[place] = image as u32);
                self.derivation.apply(
                    self.terms,
                    Application { at, action: Action::Mer { into: *into, bijection } },
                )?;
            }
        }
        Ok(())
    }
}
