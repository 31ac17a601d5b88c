//! Hints at an answer of an exercise. Each says more than the last, and none gives it away.

use super::view::{Viewer, head_name};
use super::work::Work;
use crate::english::{count, list, quote};
use crate::term::{Head, Scope, Specificity, TermId, Terms};

/// The constants of the term that have no axioms, as often as they occur.
fn free_constants(terms: &Terms, term: TermId) -> Vec<String> {
    let heads = terms.subterms(&[term]).map(|it| terms.head(it));
    let free = heads.filter(|&it| matches!(it, Head::Const(_)) && !terms.axioms(it).has_choice());
    let mut found = Vec::from_iter(free.map(|head| quote(&head_name(terms, Scope::EMPTY, head))));
    found.sort();
    found
}

impl Work {
    /// `None` unless an exercise stands at its root, with an answer still to find.
    pub(super) fn hint_at_an_answer(&mut self, viewer: &Viewer) -> Option<String> {
        let is_open = self.is_exercise && self.derivation.current() == 0;
        let (answer, _) =
            self.least.as_ref().filter(|_| is_open)?.iter().find(|(_, found)| !found)?;
        let terms = &self.terms;
        let Specificity { rigid, variables, .. } = terms.specificity(&[answer.term]);
        let (rigid, variables) = (count(rigid, "rigid symbol"), count(variables.0, "variable"));
        let constants = match free_constants(terms, answer.term) {
            none if none.is_empty() && self.theory.is_empty() => "It has no constant.".into(),
            some if self.theory.is_empty() => format!("It keeps {}.", list(some, "and")),
            none if none.is_empty() => "It has no constant but those with axioms.".into(),
            some => format!("Beside the symbols with axioms, it keeps {}.", list(some, "and")),
        };
        let values = answer.variables.iter().enumerate().map(|(index, variable)| {
            let [left, right] = variable.clash.sides.map(|side| quote(&viewer.term(terms, variable.clash.scope, side).text()));
            let which = if index == 0 { "One" } else { "Another" };
            format!("{which} of its variables stands for {left} on the left, and for {right} on the right.")
        });
        let mut hints =
            [format!("An answer that is still to find has {rigid} and {variables}."), constants]
                .into_iter()
                .chain(values);
        let hint = match (hints.nth(self.hints_given), hints.next()) {
            (Some(hint), Some(_)) => hint + " Another `hint` says more.",
            (Some(hint), None) => hint + " That is the last hint.",
            (None, _) => "There are no more hints. `practice` goes step by step. `all` shows the answers, and then this no longer counts as solved.".into(),
        };
        self.hints_given += 1;
        Some(hint)
    }
}
