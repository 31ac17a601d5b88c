//! From states to the parts of reports. What a view costs is bounded by what it shows.

mod answer;
mod branches;
mod decision;
mod derivation;
mod heads;
mod instance;
mod overlay;
mod picture;
mod set;
mod tree;

use std::cell::Cell;

pub use branches::PAGE;
pub use set::no_answer;
pub use tree::generality_order;

use super::report::{Abridged, Aup, Binding, Label, RoundOf, Snapshot, StateView, Transition, Via};
use crate::calculus::{Action, Derivation, Edge, Side, State, Step};
use crate::english::commas;
use crate::limits;
use crate::notation::Dialect;
use crate::notation::name::head_word;
use crate::syntax::Name;
use crate::term::{Expr, Head, Printer, Scope, TermId, Terms, Var, WHOLE};
use crate::watch::{Stop, Timed, Watch};

/// How much a report shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detail {
    /// Symbols in one term.
    pub symbols: usize,
    /// Members of a short list, such as A. Longer lists get a multiple.
    pub rows: usize,
    /// Answers are for a program: whole, and with the types of their binders.
    pub data: bool,
    /// Answers say where their variables stand in each term.
    pub places: bool,
}

impl Detail {
    pub const SCREEN: Self = Self { symbols: 96, rows: 10, data: false, places: false };
    pub const EXPORT: Self = Self { symbols: 240, rows: 40, data: false, places: false };
    pub const WHOLE: Self = Self { symbols: WHOLE, rows: limits::ROWS, data: false, places: false };
    /// For commands whose reports nobody reads.
    pub const NONE: Self = Self { symbols: 2, rows: 0, data: false, places: false };
}

pub struct Viewer {
    pub detail: Detail,
    dialect: Dialect,
    /// Bytes shown so far. Near the limit, the rest is elided after all.
    shown: Cell<usize>,
    watch: Watch,
}

pub fn name(terms: &Terms, var: Var) -> Name {
    terms.signature.variable_name(var)
}

/// The name that the head of a term has in `scope`.
pub fn head_name(terms: &Terms, scope: Scope, head: Head) -> Name {
    let mut printer = Printer::new(terms, scope);
    printer.head(terms.signature.applied_by(head).unwrap_or(head), |_| {});
    head_word(printer.finish().name()).into()
}

/// For the round with this index.
fn round_label(round: usize) -> Label {
    Label { rule: Via::Round, parameters: (round + 1).to_string() }
}

pub fn round_of(derivation: &Derivation) -> Option<RoundOf> {
    let rounds = derivation.further().len() + 1;
    (rounds > 1).then(|| RoundOf(derivation.round() + 1, rounds))
}

impl Viewer {
    pub fn new(detail: Detail, dialect: Dialect, watch: Watch) -> Self {
        Self { detail, dialect, shown: Cell::new(0), watch }
    }

    /// Why long lists are being cut short.
    pub fn stop(&self) -> Option<Stop> {
        self.watch.cuts_reply(self.shown.get())
    }

    fn current(&self) -> Detail {
        if self.shown.get() > limits::SHOWN_BYTES / 2 {
            Detail { symbols: 8, rows: 2, ..self.detail }
        } else {
            self.detail
        }
    }

    pub fn budget(&self) -> usize {
        self.current().symbols
    }

    /// The length of a list that may be `times` as long as a short one.
    pub fn rows(&self, times: usize) -> usize {
        (self.current().rows * times).min(limits::ROWS)
    }

    fn printer<'t>(&self, terms: &'t Terms, scope: Scope) -> Printer<'t> {
        Printer::new(terms, scope).with_types(self.detail.data).in_dialect(&self.dialect)
    }

    fn finish(&self, printer: &mut Printer) -> Expr {
        let expr = printer.finish();
        self.shown.set(self.shown.get() + expr.bytes());
        expr
    }

    /// A program gets a term whole or not at all.
    fn require_whole(&self, expr: &Expr) -> Timed<()> {
        let fits =
            !self.detail.data || (expr.is_whole() && self.shown.get() <= 2 * limits::SHOWN_BYTES);
        if fits { Ok(()) } else { Err(Stop::Memory) }
    }

    pub fn term(&self, terms: &Terms, scope: Scope, term: TermId) -> Expr {
        let mut printer = self.printer(terms, scope);
        printer.term(term, self.budget());
        self.finish(&mut printer)
    }

    /// The first members of a list.
    pub fn first<S, T>(
        &self,
        members: impl ExactSizeIterator<Item = S>,
        times: usize,
        view: impl FnMut(S) -> T,
    ) -> Abridged<T> {
        let (total, most) = (members.len(), self.rows(times));
        let head: Vec<T> = members
            .take(if total > most + 1 || most == 0 { most } else { total })
            .map(view)
            .collect();
        Abridged { omitted: total - head.len(), head, tail: Vec::new() }
    }

    /// The two ends of a list, by their indices. `view` is called from the last to the first, and a
    /// stop leaves out more of the middle.
    pub fn ends<T, E>(
        &self,
        total: usize,
        times: usize,
        mut view: impl FnMut(usize) -> Result<T, E>,
    ) -> Result<Abridged<T>, E> {
        let most = self.rows(times);
        let (front, back) =
            if total > most + 1 || most == 0 { (most / 2, most / 2) } else { (total, 0) };
        let mut backwards = |range: std::ops::Range<usize>| {
            let mut viewed = range
                .rev()
                .take_while(|_| self.stop().is_none())
                .map(&mut view)
                .collect::<Result<Vec<T>, E>>()?;
            viewed.reverse();
            Ok(viewed)
        };
        let tail = backwards(total - back..total)?;
        let (head, tail) = match backwards(0..front)? {
            head if head.len() == front => (head, tail),
            end if back == 0 => (Vec::new(), end),
            _ => (Vec::new(), tail),
        };
        Ok(Abridged { omitted: total - head.len() - tail.len(), head, tail })
    }

    fn side(&self, printer: &mut Printer, side: &Side) -> Expr {
        let terms = printer.terms;
        match side.as_whole() {
            Some(term) => printer.term(term, self.budget()),
            None => printer.application(
                side.head(terms),
                side.args(terms),
                side.arity(terms),
                self.budget(),
            ),
        }
        self.finish(printer)
    }

    /// Writes the generalization term of `var`.
    fn variable(&self, printer: &mut Printer, state: &State, var: Var) {
        printer.variable(var, state.clash(var).map(|clash| &clash.parameters[..]), self.budget());
    }

    pub fn aup(&self, terms: &Terms, state: &State, var: Var) -> Aup {
        let problem = state.problem(var);
        let mut printer = self.printer(terms, problem.scope);
        self.variable(&mut printer, state, var);
        let variable = self.finish(&mut printer);
        let sides = problem.sides.each_ref().map(|side| self.side(&mut printer, side));
        Aup { variable, sides, further: Vec::new().into() }
    }

    /// The problem as it was posed, with the terms of so many rounds.
    pub fn posed(&self, terms: &Terms, derivation: &Derivation, rounds: usize) -> Aup {
        let further = derivation.further().iter().take(rounds - 1);
        let further = self.first(further, 1, |&term| self.term(terms, Scope::EMPTY, term));
        Aup { further, ..self.aup(terms, derivation.at_depth(0).1, State::ROOT) }
    }

    fn binding(&self, terms: &Terms, state: &State, step: &Step) -> Binding {
        let at = step.application.at;
        let problem = state.problem(at);
        let mut printer = self.printer(terms, problem.scope);
        let whole_scope = || (0..terms.scopes.depth(problem.scope)).rev().collect();
        let parameters = state.clash(at).map_or_else(whole_scope, |clash| clash.parameters.clone());
        printer.over(&parameters, self.budget(), |printer| match &step.application.action {
            Action::Mer { into, bijection } => {
                let arguments: Vec<u32> =
                    bijection.iter().map(|&place| parameters[place as usize]).collect();
                printer.variable(*into, Some(&arguments), self.budget());
            }
            Action::Sol => step.made().for_each(|made| self.variable(printer, state, made)),
            _ => printer.head(step.head, |printer| {
                let made = self.first(step.made(), 1, |made| self.variable(printer, state, made));
                if made.omitted > 0 {
                    printer.gap(made.omitted);
                }
            }),
        });
        Binding { variable: name(terms, at), value: self.finish(&mut printer) }
    }

    /// The bijection of Mer is given by the names of the variables.
    fn label(&self, terms: &Terms, state: &State, step: &Step) -> Label {
        let (at, action) = (step.application.at, &step.application.action);
        let mut parameters = action.parameters();
        if let Action::Mer { into, bijection } = action {
            parameters = format!("{} {}", name(terms, *into), name(terms, at));
            if bijection.len() > 1 {
                let [from, to] = [*into, at].map(|var| parameter_names(terms, state, var));
                let pairs = from
                    .iter()
                    .zip(bijection)
                    .map(|(from, &place)| format!("{from} -> {}", to[place as usize]));
                parameters += &format!(" {{{}}}", commas(pairs));
            }
        }
        Label {
            rule: Via::Rule(action.rule()),
            parameters: crate::english::abridge(&parameters, self.budget().saturating_mul(4)),
        }
    }

    /// The step with this index on the way to the current node.
    pub fn transition(&self, terms: &Terms, derivation: &Derivation, index: usize) -> Transition {
        let (node, (round, state, steps)) =
            (derivation.path()[index + 1], derivation.at_depth(index + 1));
        let Some(step) = state.steps()[..steps].last() else {
            let (_, before, steps) = derivation.at_depth(index);
            return Transition {
                node,
                label: round_label(round),
                command: Edge::Round.command(terms),
                consumed: self.aup(terms, before, State::ROOT),
                kept: None,
                made: vec![self.aup(terms, state, State::ROOT)].into(),
                binding: None,
                so_far: self.so_far(terms, before, steps, false),
            };
        };
        let kept = match step.application.action {
            Action::Mer { into, .. } => Some(self.aup(terms, state, into)),
            _ => None,
        };
        Transition {
            node,
            label: self.label(terms, state, step),
            command: step.application.command(terms),
            consumed: self.aup(terms, state, step.application.at),
            kept,
            made: self.first(step.made(), 1, |made| self.aup(terms, state, made)),
            binding: Some(self.binding(terms, state, step)),
            so_far: self.so_far(terms, state, steps, true),
        }
    }

    fn snapshot(&self, terms: &Terms, state: &State) -> Snapshot {
        let view = |var| self.aup(terms, state, var);
        // The end of S is where a step changes it.
        let mut store = self.first(state.store().rev(), 1, view);
        store.tail = store.head.drain(..).rev().collect();
        Snapshot { pending: self.first(state.pending(), 1, view), store }
    }

    pub fn state(&self, terms: &Terms, derivation: &Derivation) -> StateView {
        let state = derivation.state();
        let binding = |index: usize| {
            Ok::<_, std::convert::Infallible>(self.binding(terms, state, &state.steps()[index]))
        };
        let Ok(bindings) = self.ends(state.steps().len(), 2, binding);
        StateView {
            theory: Default::default(),
            node: derivation.current(),
            finished: derivation.is_finished(),
            round: round_of(derivation),
            snapshot: self.snapshot(terms, state),
            bindings,
            so_far: self.so_far(terms, state, state.steps().len(), false),
        }
    }
}

/// The names of y⃗ for a problem of S.
pub fn parameter_names(terms: &Terms, state: &State, var: Var) -> Vec<Name> {
    let Some(clash) = state.clash(var) else { return Vec::new() };
    let printer = Printer::new(terms, clash.scope);
    clash.parameters.iter().map(|&index| printer.bound_name(index).clone()).collect()
}
