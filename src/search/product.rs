//! A set of answers that is not multiplied out.
//!
//! With an associative f, p(f(a, b, c), f(u, v, w)) ≜ p(f(a, c), f(u, w)) has four answers p(r1, r2). Here r1 is
//! f(a, X) or f(X, c), and r2 is f(u, Y) or f(Y, w). They are kept as the context p(□, □) and two *factors*,
//! and each is made from its number when it is asked for.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::analysis::{Context, Part};
use super::rounds::Found;
use crate::calculus::{Generalization, Goal, Solution, State};
use crate::limits;
use crate::term::{Args, Head, Specificity, TermId, Terms, Var};
use crate::watch::{Stop, Timed};

/// Up to so many answers are numbered from the most specific down.
const SORTED: usize = 1 << 18;
/// How many answers stand for a set that is too large to be listed.
const REPRESENTATIVES: usize = 100;
/// Bytes that a symbol of an answer takes until it has been shown.
const BYTES_A_SHOWN_SYMBOL: usize = 96;

#[derive(Clone, Debug)]
struct Factor {
    part: Part,
    /// The most specific first. No other factor has their variables.
    solutions: Vec<Solution>,
}

/// The solutions of some goals: all the ways to fill a context with one solution of each factor.
#[derive(Clone, Debug)]
pub struct Factors {
    context: Context,
    factors: Vec<Factor>,
}

/// Adds `offset` to the number of each variable. `done` remembers the outcome for each subterm.
fn shift(
    terms: &mut Terms,
    solution: &mut Solution,
    offset: u32,
    done: &mut FxHashMap<TermId, TermId>,
) {
    solution.unshortened.iter_mut().for_each(|longer| shift(terms, longer, offset, done));
    solution.store.iter_mut().for_each(|(var, _)| var.0 += offset);
    for part in &mut solution.parts {
        *part = terms.replace_variables(*part, done, &mut |terms, head, occurrence| {
            let Head::Var(var) = head else { return occurrence };
            let args = Args::from_slice(terms.args(occurrence));
            terms.app(Head::Var(Var(var.0 + offset)), &args)
        });
    }
}

impl Factors {
    /// `sets` has the solutions of each part.
    pub fn new(
        terms: &mut Terms,
        context: Context,
        parts: Vec<Part>,
        sets: Vec<Vec<Solution>>,
    ) -> Self {
        let mut offset = 0;
        let factor = |(part, mut solutions): (Part, Vec<Solution>)| {
            if solutions.len() > 1 {
                solutions.sort_by_cached_key(|it| Reverse(terms.specificity(&it.parts)));
            }
            let done = &mut FxHashMap::default();
            for solution in solutions.iter_mut().filter(|_| offset > 0) {
                shift(terms, solution, offset, done);
            }
            let variables = solutions.iter().flat_map(|it| &it.longest().store);
            offset = variables.map(|(var, _)| var.0 + 1).max().unwrap_or(offset);
            Factor { part, solutions }
        };
        Self { context, factors: parts.into_iter().zip(sets).map(factor).collect() }
    }

    /// The factors that have several solutions.
    fn open(&self) -> impl Iterator<Item = &Factor> {
        self.factors.iter().filter(|factor| factor.solutions.len() > 1)
    }

    fn count(&self) -> BigUint {
        self.factors.iter().map(|factor| factor.solutions.len()).product()
    }

    /// `choices` has the index of a solution for each open factor. The first is taken for any that it lacks.
    pub fn solution(&self, terms: &mut Terms, choices: &[usize]) -> Solution {
        let mut choices = choices.iter().copied();
        let mut choice = |count| if count > 1 { choices.next().unwrap_or(0) } else { 0 };
        let chosen = self.factors.iter().map(|it| &it.solutions[choice(it.solutions.len())]);
        let chosen: Vec<&Solution> = chosen.collect();
        let mut whole = self.join(terms, &chosen);
        if chosen.iter().any(|it| it.unshortened.is_some()) {
            let longest = Vec::from_iter(chosen.iter().map(|it| it.longest()));
            whole.unshortened = Some(self.join(terms, &longest).into());
        }
        whole
    }

    /// The context with a solution of each factor in it. Its store has the variables as they occur.
    fn join(&self, terms: &mut Terms, chosen: &[&Solution]) -> Solution {
        let mut fillers = vec![TermId::NONE; chosen.iter().map(|it| it.parts.len()).sum()];
        for (factor, solution) in self.factors.iter().zip(chosen) {
            factor.part.holes.iter().zip(&solution.parts).for_each(|(&at, &it)| fillers[at] = it);
        }
        let store = chosen.iter().flat_map(|it| it.store.iter().cloned()).collect();
        let whole = Solution::new(self.context.fill(terms, &fillers).into_vec(), store);
        if chosen.len() > 1 { whole.restricted(terms, whole.parts.clone()) } else { whole }
    }
}

/// The answers from a state, with two or more places that each have a choice.
#[derive(Clone, Debug)]
pub struct Product {
    state: State,
    factors: Factors,
    /// If they are few enough to be sorted: the number that each answer has among the choices.
    order: OnceLock<Vec<u32>>,
}

/// A place of the set: the holes that are filled together, and the alternatives for them.
pub struct OpenPart<'p> {
    pub holes: &'p [Goal],
    /// The variable that stands for each hole in the [shape](Product::shape).
    pub markers: Vec<Var>,
    pub alternatives: &'p [Solution],
}

impl Product {
    /// How many alternatives each place has.
    pub fn sizes(&self) -> Vec<usize> {
        self.factors.open().map(|factor| factor.solutions.len()).collect()
    }

    /// What all the answers have in common, with a marker for each hole of each place.
    pub fn shape(&self, terms: &mut Terms) -> (Generalization, Vec<OpenPart<'_>>) {
        let all = self.factors.factors.iter().flat_map(|factor| &factor.solutions);
        let mut fresh = all.flat_map(|it| &it.store).map(|(var, _)| var.0 + 1).max().unwrap_or(0)..;
        let (mut places, mut chosen) = (Vec::new(), Vec::new());
        for Factor { part, solutions } in &self.factors.factors {
            if let [only] = &solutions[..] {
                chosen.push(only.clone());
                continue;
            }
            let markers: Vec<Var> = fresh.by_ref().take(part.goals.len()).map(Var).collect();
            let parts = markers.iter().map(|&var| terms.app(Head::Var(var), &[])).collect();
            chosen.push(Solution::new(parts, Vec::new()));
            places.push(OpenPart { holes: &part.goals, markers, alternatives: solutions });
        }
        let solution = self.factors.join(terms, &Vec::from_iter(&chosen));
        (self.state.generalization(terms, &solution), places)
    }

    /// The answer that has the alternative with this index at each place.
    fn member(&self, terms: &mut Terms, choices: &[usize]) -> Found {
        let solution = self.factors.solution(terms, choices);
        let whole = self.state.generalization(terms, &solution);
        (solution, whole)
    }

    /// The choices are the digits of their number, and the first place changes fastest.
    fn digits(&self, mut number: BigUint) -> Vec<usize> {
        let digit = |size: usize| {
            let digit = usize::try_from(&number % size).unwrap_or(0);
            number /= size;
            digit
        };
        self.sizes().into_iter().map(digit).collect()
    }

    /// The choices of the answer with this index.
    fn choices(&self, terms: &Terms, index: &BigUint) -> Vec<usize> {
        let sorted = usize::try_from(index).ok().and_then(|index| self.order(terms).get(index));
        self.digits(sorted.map_or_else(|| index.clone(), |&number| number.into()))
    }

    /// The inverse of [`Self::choices`].
    pub fn index(&self, terms: &Terms, choices: &[usize]) -> BigUint {
        let digits = choices.iter().zip(self.sizes()).rev();
        let number = digits.fold(BigUint::ZERO, |number, (&digit, size)| number * size + digit);
        let sorted = self.order(terms).iter().position(|&it| u32::try_from(&number) == Ok(it));
        sorted.map_or(number, BigUint::from)
    }

    fn order(&self, terms: &Terms) -> &[u32] {
        self.order.get_or_init(|| {
            let is_few = self.factors.count() <= BigUint::from(SORTED);
            let mut sums = Vec::from_iter(is_few.then(Specificity::default));
            for factor in self.factors.open() {
                let own = factor.solutions.iter().map(|it| terms.specificity(&it.parts));
                sums = own.flat_map(|own| sums.iter().map(move |&sum| sum + own)).collect();
            }
            let mut order: Vec<u32> = (0..sums.len() as u32).collect();
            order.sort_by_key(|&number| Reverse(sums[number as usize]));
            order
        })
    }
}

/// A set of answers. The first is a most specific one, and the others follow in that order unless they are
/// very many.
#[derive(Clone, Debug)]
pub enum Members {
    Listed(Vec<Found>),
    Product(Box<Product>),
}

impl Members {
    pub(super) fn new(terms: &mut Terms, state: &State, factors: Factors) -> Self {
        let count = match factors.open().map(|it| it.solutions.len()).collect::<Vec<_>>()[..] {
            _ if factors.factors.iter().any(|it| it.solutions.is_empty()) => 0,
            [] => 1,
            [only] => only,
            _ => {
                let product = Product { state: state.clone(), factors, order: OnceLock::new() };
                return Self::Product(product.into());
            }
        };
        let member = |index| {
            let solution = factors.solution(terms, &[index]);
            let whole = state.generalization(terms, &solution);
            (solution, whole)
        };
        Self::Listed((0..count).map(member).collect())
    }

    pub fn count(&self) -> BigUint {
        match self {
            Self::Listed(found) => found.len().into(),
            Self::Product(product) => product.factors.count(),
        }
    }

    /// The answer with this index, counted from 0.
    pub fn get(&self, terms: &mut Terms, index: &BigUint) -> Option<Found> {
        match self {
            Self::Listed(found) => found.get(usize::try_from(index).ok()?).cloned(),
            Self::Product(product) => (*index < self.count()).then(|| {
                let choices = product.choices(terms, index);
                product.member(terms, &choices)
            }),
        }
    }

    /// The answers with these indices, as far as there are any.
    pub fn range(&self, terms: &mut Terms, indices: Range<BigUint>) -> Timed<Vec<Found>> {
        let (mut found, mut index, mut bytes) = (Vec::new(), indices.start, 0);
        while index < indices.end
            && let Some(member) = self.get(terms, &index)
        {
            bytes += BYTES_A_SHOWN_SYMBOL * terms.size(member.1.term) as usize;
            if bytes > limits::MEMORY {
                return Err(Stop::Memory);
            }
            terms.visit(member.1.term)?;
            found.push(member);
            index += 1u8;
        }
        Ok(found)
    }

    /// All the answers, or else the first few and why there are no more.
    pub fn list(&self, terms: &mut Terms) -> (Cow<'_, [Found]>, Option<Stop>) {
        if let Self::Listed(found) = self {
            return (found.into(), None);
        }
        let size = self.get(terms, &BigUint::ZERO).map_or(1, |(_, whole)| terms.size(whole.term));
        let room = limits::MEMORY / BYTES_A_SHOWN_SYMBOL / size as usize;
        let all = match self.count() <= BigUint::from(room) {
            true => self.range(terms, BigUint::ZERO..self.count()),
            false => Err(Stop::Memory),
        };
        all.map(|found| (found.into(), None)).unwrap_or_else(|stop| {
            let few = 0..REPRESENTATIVES.min(1 + room / REPRESENTATIVES);
            (few.map_while(|index| self.get(terms, &index.into())).collect(), Some(stop))
        })
    }
}
