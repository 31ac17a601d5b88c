//! What the parts of one search have in common.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Task;
use crate::calculus::Goal;
use crate::search::analysis::Census;
use crate::search::antichain::{Scrutiny, minimize};
use crate::search::choice::{Bounds, greedy_in_paper};
use crate::search::complete;
use crate::search::shortcut::Shortcut;
use crate::term::{Equality, Head, Kind, Kinds, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// A search for one answer compares no more candidates than this in pairs.
const COMPARED_IN_PAIRS: usize = 64;

/// Generalizations of one part. Kind n has the variable n.
pub type Set = Rc<[TermId]>;

/// A set that stands in a candidate as one constant, a *placeholder*. That of the n-th is a wildcard over
/// the variable n.
#[derive(Clone)]
pub struct Alternatives {
    pub sides: [TermId; 2],
    pub members: Set,
    /// Their variables, with those behind placeholders.
    pub kinds: Rc<[Kind]>,
}

pub struct Workspace<'w> {
    pub terms: &'w mut Terms,
    pub kinds: Kinds,
    pub tuple: Head,
    pub census: Census,
    /// The kinds below this are those of the store.
    stored: Kind,
    /// If the store has a problem that Dec-U could have split: the most operands that a side of one has.
    pub widest_stored: Option<usize>,
    /// If set, a way is not tried that loses more [lasting](mod@super::lasting) symbols than this.
    pub slack: Option<usize>,
    /// How many candidates a task may keep.
    pub width: usize,
    pub known: FxHashMap<Task, Set>,
    pub most: FxHashMap<Task, Option<usize>>,
    apart: FxHashMap<Task, Set>,
    pub alternatives: Vec<Alternatives>,
    /// The alternatives that have been multiplied out.
    pub multiplied: FxHashMap<usize, Set>,
    placeholders: FxHashMap<(Scope, Set), TermId>,
    /// The variables behind placeholders.
    hidden: FxHashSet<Kind>,
}

impl<'w> Workspace<'w> {
    pub fn new(terms: &'w mut Terms, goals: &[Goal]) -> Timed<Self> {
        let (mut kinds, mut widest_stored) = (Kinds::new(Equality::ModuloTheory), None);
        for goal in goals.iter().filter(|goal| goal.is_solved) {
            kinds.classify(terms, goal.scope, goal.sides)?;
            for f in terms.unit_symbols(goal.scope, goal.sides[0]) {
                let [n, m] = goal.sides.each_ref().map(|side| terms.ungroup(f, side).len());
                widest_stored = widest_stored.max((n + m > 1).then_some(n.max(m)));
            }
        }
        let tuple = terms.signature.tuple();
        Ok(Self {
            census: Census::new(terms, goals)?,
            terms,
            stored: Kind(kinds.members.len() as u32),
            kinds,
            tuple,
            widest_stored,
            slack: None,
            width: usize::MAX,
            most: FxHashMap::default(),
            apart: FxHashMap::default(),
            known: FxHashMap::default(),
            alternatives: Vec::new(),
            multiplied: FxHashMap::default(),
            placeholders: FxHashMap::default(),
            hidden: FxHashSet::default(),
        })
    }

    /// Sol and Mer: the variable of a solved problem, with its arguments in each order that fits.
    pub fn variables(&mut self, scope: Scope, sides: [TermId; 2]) -> Timed<Set> {
        let (kind, arguments) = self.kinds.classify(self.terms, scope, sides)?;
        let orders = self.kinds.orders(self.terms, kind, &arguments)?;
        Ok(orders.iter().map(|order| self.terms.variable(kind.var(), scope, order)).collect())
    }

    /// Whether Mer could merge the problem with one of the store.
    pub fn is_stored(&mut self, scope: Scope, sides: [TermId; 2]) -> Timed<bool> {
        Ok(self.widest_stored.is_some()
            && self.kinds.classify(self.terms, scope, sides)?.0 < self.stored)
    }

    /// Whether the paper's rules are enough for a problem, and none of its variables can arise outside it.
    pub fn is_apart(&mut self, goal: Goal) -> Timed<bool> {
        let Self { terms, census, .. } = self;
        goal.sides.iter().try_for_each(|&side| terms.visit(side))?;
        let recurs = |side: usize| {
            terms.subterms(&[goal.sides[side]]).any(|term| census.recurs(terms, side, term))
        };
        Ok(Shortcut::Apart.is_on()
            && !terms.has_dec_h()
            && !(0..2).all(recurs)
            && !census.collapses(terms, goal))
    }

    /// The least generalizations of a task that [is apart](Self::is_apart).
    pub fn apart(&mut self, task: Task) -> Timed<Set> {
        if let Some(known) = self.apart.get(&task) {
            return Ok(known.clone());
        }
        let (goals, mut least) = ([Goal::new(task.scope, task.sides)], Vec::new());
        let first = greedy_in_paper(self.terms, &goals, Bounds::default())?.solution;
        complete::search(self.terms, &goals, &first, &mut least)?;
        let mut set = Vec::new();
        for solution in least {
            let mut bodies = FxHashMap::default();
            for (var, clash) in &solution.store {
                let part = self.variables(clash.scope, clash.sides)?[0];
                bodies.insert(Head::Var(*var), self.terms.abstracted(part, &clash.parameters));
            }
            set.push(self.terms.instance(solution.parts[0], |head| bodies.get(&head).copied()));
        }
        Ok(self.apart.entry(task).or_insert(set.into()).clone())
    }

    /// Adds f(r1, r2) in normal form, for each r1 and r2 of two sets.
    pub fn join(&mut self, f: Head, sets: [&[TermId]; 2], found: &mut Vec<TermId>) -> Timed<()> {
        self.terms.reserve::<TermId>(sets[0].len() * sets[1].len())?;
        for (&first, &second) in sets[0].iter().flat_map(|r| sets[1].iter().map(move |s| (r, s))) {
            let whole = self.terms.app(f, &[first, second]);
            let whole = self.terms.flatten(whole);
            self.terms.ticks(self.terms.args(whole).len())?;
            found.push(whole);
        }
        Ok(())
    }

    /// The only member of a set for these sides, or else its placeholder.
    pub fn either(&mut self, scope: Scope, sides: [TermId; 2], set: &Set) -> Timed<TermId> {
        if let [only] = set[..] {
            return Ok(only);
        }
        if let Some(&known) = self.placeholders.get(&(scope, set.clone())) {
            return Ok(known);
        }
        let mut kinds = Vec::new();
        for &member in set.iter() {
            self.terms.visit(member)?;
            let (own, placeholders) = self.contents(member);
            kinds.extend(own);
            kinds
                .extend(placeholders.into_iter().flat_map(|it| self.alternatives[it].kinds.iter()));
        }
        kinds.sort_unstable();
        kinds.dedup();
        self.terms.hold(&kinds)?;
        self.hidden.extend(&kinds);
        let number = Var(self.alternatives.len() as u32);
        self.alternatives.push(Alternatives { sides, members: set.clone(), kinds: kinds.into() });
        let number = self.terms.variable(number, scope, &self.terms.loose(&sides));
        let placeholder = self.terms.app(Head::Wildcard, &[number]);
        self.placeholders.insert((scope, set.clone()), placeholder);
        Ok(placeholder)
    }

    /// The variables of a candidate, and the numbers of its placeholders from left to right.
    pub fn contents(&self, candidate: TermId) -> (Vec<Kind>, Vec<usize>) {
        let (mut kinds, mut placeholders, mut unvisited) =
            (Vec::new(), Vec::new(), vec![candidate]);
        while let Some(term) = unvisited.pop() {
            let args = self.terms.args(term);
            match self.terms.head(term) {
                Head::Var(var) => kinds.push(Kind::of(var)),
                Head::Wildcard if let Head::Var(number) = self.terms.head(args[0]) => {
                    placeholders.push(number.index())
                }
                _ => unvisited.extend(args.iter().rev().filter(|&&it| self.terms.has_variable(it))),
            }
        }
        (kinds, placeholders)
    }

    /// Those of the kinds that can arise outside some problems.
    pub fn frozen(&mut self, problems: &[[TermId; 2]], kinds: &[Kind]) -> Timed<FxHashSet<Kind>> {
        let counts = self.census.count(self.terms, problems)?;
        let Self { census, terms, kinds: Kinds { members, .. }, .. } = self;
        let arises =
            |&kind: &Kind| census.arises_outside(terms, members[kind.index()].sides, &counts);
        Ok(kinds.iter().copied().filter(arises).collect())
    }

    /// The candidates for some problems together that no other subsumes. What is behind a placeholder is
    /// not looked at, so its variables are frozen too.
    pub fn least(&mut self, problems: &[[TermId; 2]], candidates: Vec<TermId>) -> Timed<Set> {
        // One pass in the end finds one least candidate, and costs less than comparing many in pairs.
        let can_wait = self.slack.is_some()
            && self.width == usize::MAX
            && candidates.len() > COMPARED_IN_PAIRS;
        if candidates.len() < 2 || can_wait || !Shortcut::PartsAlone.is_on() {
            return Ok(candidates.into());
        }
        let counts = self.census.count(self.terms, problems)?;
        let Self { terms, kinds, census, hidden, .. } = self;
        let has_placeholders = candidates.iter().any(|&it| terms.has_wildcard(it));
        let mut known = FxHashMap::default();
        let mut is_frozen = |terms: &Terms, var: Var| {
            *known.entry(var).or_insert_with(|| {
                (has_placeholders && hidden.contains(&Kind::of(var)))
                    || census.arises_outside(terms, kinds.members[var.index()].sides, &counts)
            })
        };
        let least = minimize(terms, candidates, &mut is_frozen, Scrutiny::Full)?;
        Ok(least.into_iter().take(self.width).collect())
    }
}
