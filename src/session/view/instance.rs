//! The generalization so far: σ composed for display, around the place of the last step.

use super::Viewer;
use crate::calculus::{Action, State};
use crate::limits::deep;
use crate::session::report::SoFar;
use crate::term::{Printer, Terms, Var};

/// In an excerpt: the levels above the last step, and the siblings on each side of the way to it.
const LEVELS: usize = 3;
const SIBLINGS: usize = 2;

struct InstanceWriter<'c> {
    viewer: &'c Viewer,
    state: &'c State,
    steps: usize,
    changed: Option<Var>,
    /// For an excerpt, the way from its top down to the last step.
    way: Option<Vec<Var>>,
}

impl Viewer {
    /// X0σ after so many steps. If `marked`, what the last of them changed is marked.
    pub(super) fn so_far(&self, terms: &Terms, state: &State, steps: usize, marked: bool) -> SoFar {
        let last = state.steps()[..steps].last();
        let variables =
            state.steps()[steps..].first().map_or(state.fresh(), |next| next.first_made()).index();
        let way = last.filter(|_| variables > self.budget()).map(|step| {
            let above = |&var: &Var| (var != State::ROOT).then(|| state.parent(var));
            std::iter::successors(Some(step.application.at), above)
                .take(LEVELS + 1)
                .collect::<Vec<_>>()
        });
        let top = way.as_ref().and_then(|way| way.last().copied()).unwrap_or(State::ROOT);
        let mut printer = self.printer(terms, state.problem(top).scope);
        self.variable(&mut printer, state, top);
        let variable = self.finish(&mut printer);
        let changed = last.filter(|_| marked).map(|step| step.application.at);
        InstanceWriter { viewer: self, state, steps, changed, way }.write(
            &mut printer,
            top,
            0,
            false,
        );
        SoFar { variable, instance: self.finish(&mut printer) }
    }
}

impl InstanceWriter<'_> {
    /// `aside` counts the levels since the way was left.
    fn write(&self, printer: &mut Printer, var: Var, aside: usize, mut marked: bool) {
        let (start, state) = (printer.written(), self.state);
        marked |= self.changed == Some(var);
        match state.binding(var, self.steps) {
            None => self.viewer.variable(printer, state, var),
            Some(step) if step.application.action == Action::Sol => {
                let solved = step.first_made();
                marked |= self.changed == Some(state.merged(solved, self.steps - 1).0);
                let (survivor, arguments) = state.merged(solved, self.steps);
                printer.variable(survivor, Some(&arguments), self.viewer.budget());
            }
            Some(step) if aside > 1 && step.made().len() > 0 => printer.gap(1),
            Some(step) => {
                deep(|| {
                    printer.head(step.head, |printer| self.arguments(printer, var, aside, false))
                });
            }
        }
        if marked {
            printer.mark(start);
        }
    }

    /// Writes the arguments in the binding of `var`, flattened.
    fn arguments(&self, printer: &mut Printer, var: Var, aside: usize, marked: bool) {
        let Some(step) = self.state.binding(var, self.steps) else { return };
        let (first, count) = (step.first_made().index(), step.made().len());
        let next =
            self.way.iter().flatten().find(|next| (first..first + count).contains(&next.index()));
        let centre = next.map_or(0, |next| next.index() - first);
        let shown = match self.way {
            Some(_) => {
                centre.saturating_sub(SIBLINGS)..count.min(centre.max(SIBLINGS) + SIBLINGS + 1)
            }
            None => 0..count,
        };
        if shown.start > 0 {
            printer.gap(shown.start);
        }
        let associative = printer.terms.axioms(step.head).has_groups();
        for made in shown.clone().map(|offset| Var((first + offset) as u32)) {
            let aside = aside + usize::from(self.way.is_some() && next != Some(&made));
            let decomposed = self.state.binding(made, self.steps).is_some_and(|inner| {
                inner.application.action != Action::Sol && inner.head == step.head
            });
            if associative && decomposed && aside <= 1 {
                deep(|| self.arguments(printer, made, aside, self.changed == Some(made)));
            } else {
                self.write(printer, made, aside, marked);
            }
        }
        if shown.end < count {
            printer.gap(count - shown.end);
        }
    }
}
