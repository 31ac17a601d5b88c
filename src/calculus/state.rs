//! The kernel: a state A; S; σ changes only here, by applying a rule or by taking one back.
//!
//! Nothing is ever copied. The state keeps each problem that its derivation has made, and σ is the
//! list of steps, so a step and its undoing cost what they change.

use std::collections::BTreeSet;
use std::ops::Range;

use smallvec::SmallVec;

use super::{Action, Application, Problem};
use crate::term::{
    Clash, Cut, Equality, Head, HeadNumbers, Indices, Kind, Kinds, Scope, TermId, Terms, Var,
};
use crate::watch::Timed;

/// What is known of one generalization variable.
#[derive(Clone, Debug)]
struct VariableRecord {
    problem: Problem,
    /// The variable whose binding made it.
    parent: Var,
    /// Set if Sol made it.
    solved: Option<Box<(Clash, Kind)>>,
    /// The step that bound it.
    bound_by: Option<u32>,
}

/// One binding of σ.
#[derive(Clone, Debug)]
pub struct Step {
    pub application: Application,
    /// The head that a decomposition or Abs puts over the fresh variables.
    pub head: Head,
    made: Range<u32>,
    /// Where the consumed problem stood in `State::pending`.
    place: u32,
    /// How many head variables there were before it.
    head_variables: u32,
}

impl Step {
    /// The first fresh variable, or what would have been if it made none.
    pub fn first_made(&self) -> Var {
        Var(self.made.start)
    }

    /// The fresh variables.
    pub fn made(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + use<> {
        self.made.clone().map(Var)
    }
}

#[derive(Clone, Debug)]
pub struct State {
    entries: Vec<VariableRecord>,
    /// A, with its first problem last.
    pending: Vec<Var>,
    /// S.
    store: BTreeSet<Var>,
    by_kind: BTreeSet<(Kind, Var)>,
    /// The problems of S that have an older one of their kind.
    mergeable: BTreeSet<Var>,
    kinds: Kinds,
    pub(super) heads: HeadNumbers,
    steps: Vec<Step>,
}

impl State {
    pub const ROOT: Var = Var(0);

    /// {X0: t ≜ s}; ∅; ∅
    pub fn new(sides: [TermId; 2]) -> Self {
        let root = VariableRecord {
            problem: Problem::new(Scope::EMPTY, sides),
            parent: Self::ROOT,
            solved: None,
            bound_by: None,
        };
        Self {
            entries: vec![root],
            pending: vec![Self::ROOT],
            store: BTreeSet::new(),
            by_kind: BTreeSet::new(),
            mergeable: BTreeSet::new(),
            kinds: Kinds::new(Equality::ModuloTheory),
            heads: HeadNumbers::default(),
            steps: Vec::new(),
        }
    }

    pub fn pending(&self) -> impl ExactSizeIterator<Item = Var> {
        self.pending.iter().rev().copied()
    }

    pub fn store(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator {
        self.store.iter().copied()
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Whether some step is by a rule that can branch, so that other branches may be ruled out.
    pub fn has_chosen(&self, terms: &Terms) -> bool {
        self.steps.iter().any(|step| match &step.application.action {
            Action::Abs => false,
            Action::Dec | Action::DecH(Cut::InOrder) | Action::Sol => terms.signature.has_units(),
            Action::Mer { bijection, .. } => bijection.len() > 1,
            _ => true,
        })
    }

    /// Whether Dec-H has been applied.
    pub fn has_head_variables(&self) -> bool {
        self.heads.len() > 0
    }

    /// The next fresh variable.
    pub fn fresh(&self) -> Var {
        Var(self.entries.len() as u32)
    }

    /// The problem that `var` was made with, whether or not it is still open.
    pub fn problem(&self, var: Var) -> &Problem {
        &self.entries[var.index()].problem
    }

    pub fn parent(&self, var: Var) -> Var {
        self.entries[var.index()].parent
    }

    /// The solved problem of a variable that Sol made.
    pub fn clash(&self, var: Var) -> Option<&Clash> {
        self.entries[var.index()].solved.as_deref().map(|(clash, _)| clash)
    }

    fn kind(&self, var: Var) -> Option<Kind> {
        self.entries[var.index()].solved.as_deref().map(|&(_, kind)| kind)
    }

    /// The step that bound `var`, if it is among the first `steps`.
    pub fn binding(&self, var: Var, steps: usize) -> Option<&Step> {
        self.steps[..steps].get(self.entries[var.index()].bound_by? as usize)
    }

    pub fn is_pending(&self, var: Var) -> bool {
        self.entries
            .get(var.index())
            .is_some_and(|entry| entry.bound_by.is_none() && entry.solved.is_none())
    }

    pub fn is_stored(&self, var: Var) -> bool {
        self.store.contains(&var)
    }

    /// Whether no rule applies.
    pub fn is_finished(&self) -> bool {
        self.pending.is_empty() && self.mergeable.is_empty()
    }

    /// The problems of S that Mer can merge into an older one.
    pub fn mergeable(&self) -> impl ExactSizeIterator<Item = Var> {
        self.mergeable.iter().copied()
    }

    /// The variable that the next step binds, unless the user says otherwise.
    pub fn focus(&self) -> Option<Var> {
        self.pending().next().or_else(|| self.mergeable().next())
    }

    /// The oldest other problem of S that Mer can merge with `var`.
    pub fn partner(&self, var: Var) -> Option<Var> {
        self.of_kind(self.kind(var)?).find(|&other| other != var)
    }

    pub fn can_merge(&self, a: Var, b: Var) -> bool {
        a != b && self.is_stored(a) && self.is_stored(b) && self.kind(a) == self.kind(b)
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Var> {
        self.by_kind.range((kind, Var(0))..=(kind, Var(u32::MAX))).map(|&(_, var)| var)
    }

    /// What the generalization term of a solved `var` has become through the merges among the first
    /// `steps`: a variable, and its arguments in the scope of `var`.
    pub fn merged(&self, mut var: Var, steps: usize) -> (Var, Indices) {
        let mut arguments =
            self.clash(var).map(|clash| clash.parameters.clone()).unwrap_or_default();
        while let Some(step) = self.binding(var, steps)
            && let Action::Mer { into, bijection } = &step.application.action
        {
            (var, arguments) =
                (*into, bijection.iter().map(|&place| arguments[place as usize]).collect());
        }
        (var, arguments)
    }

    /// Makes a step that has passed [`Self::check`]. If it is stopped, nothing has changed.
    pub fn apply(&mut self, terms: &mut Terms, application: Application) -> Timed<()> {
        terms.ticks(8)?;
        let at = application.at;
        let Problem { scope, sides: [t, s] } = self.problem(at).clone();
        let (first, head_variables) = (self.fresh().0, self.heads.len() as u32);
        let head = match application.action {
            Action::DecU { i, .. } => self.problem(at).symbols(terms)[i - 1],
            Action::DecH(_) => self.heads.variable(terms, [t.head(terms), s.head(terms)]),
            _ => t.head(terms),
        };
        let mut solved = None;
        let made: SmallVec<[Problem; 2]> = match &application.action {
            Action::Abs => {
                let Head::Lambda(y) = head else { return Ok(()) };
                let bodies = [t.arg(terms, 0), s.arg(terms, 0)];
                SmallVec::from_elem(Problem::new(terms.scopes.extend(scope, y), bodies), 1)
            }
            Action::Sol => {
                let sides = [t.term(terms), s.term(terms)];
                let (kind, _) = self.kinds.classify(terms, scope, sides)?;
                solved = Some(Box::new((Clash::new(terms, scope, sides), kind)));
                SmallVec::from_elem(Problem::new(scope, sides), 1)
            }
            decomposition if let Some(cut) = decomposition.cut() => {
                self.problem(at).cut(terms, head, &cut)
            }
            _mer => SmallVec::new(),
        };
        let entry =
            |problem| VariableRecord { problem, parent: at, solved: solved.take(), bound_by: None };
        self.entries.extend(made.into_iter().map(entry));
        self.entries[at.index()].bound_by = Some(self.steps.len() as u32);

        let mut step =
            Step { application, head, made: first..self.fresh().0, place: 0, head_variables };
        if self.kind(at).is_some() {
            self.set_stored(at, false);
        } else {
            let place =
                self.pending.iter().rposition(|&var| var == at).expect("the problem is pending");
            step.place = place as u32;
            if step.application.action == Action::Sol {
                self.pending.remove(place);
                self.set_stored(Var(first), true);
            } else {
                self.pending.splice(place..=place, step.made().rev());
            }
        }
        self.steps.push(step);
        Ok(())
    }

    /// Takes back the last step, if there is one.
    pub fn revert(&mut self) {
        let Some(step) = self.steps.pop() else { return };
        let (at, place) = (step.application.at, step.place as usize);
        match step.application.action {
            Action::Mer { .. } => self.set_stored(at, true),
            Action::Sol => {
                self.set_stored(Var(step.made.start), false);
                self.pending.insert(place, at);
            }
            _ => drop(self.pending.splice(place..place + step.made.len(), [at])),
        }
        self.heads.truncate(step.head_variables as usize);
        self.entries.truncate(step.made.start as usize);
        self.entries[at.index()].bound_by = None;
    }

    fn set_stored(&mut self, var: Var, stored: bool) {
        let Some(kind) = self.kind(var) else { return };
        if stored {
            let oldest = self.of_kind(kind).next();
            self.mergeable.extend(oldest.map(|oldest| oldest.max(var)));
            self.store.insert(var);
            self.by_kind.insert((kind, var));
        } else {
            self.store.remove(&var);
            self.by_kind.remove(&(kind, var));
            let oldest = self.of_kind(kind).next();
            oldest.map(|oldest| self.mergeable.remove(&oldest.max(var)));
        }
    }
}
