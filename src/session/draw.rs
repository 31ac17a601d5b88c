//! `draw`: which generalization is drawn over the terms.

use super::Session;
use super::report::Picture;
use super::view::{Detail, Viewer};
use super::work::{LastAnswer, Work};
use crate::calculus::{Generalization, Goal, Solution, Variable};
use crate::error::{Result, Span};
use crate::term::{Clash, Var};
use crate::watch::Timed;

/// Symbols of a problem whose picture is made without being asked for.
const IN_PASSING: usize = 20_000;

impl Work {
    /// X0σ as it stands. The variable of an open problem stands for the two sides of that.
    pub(super) fn so_far(&mut self) -> Generalization {
        let (terms, state) = (&mut self.terms, self.derivation.state());
        let goals = state.goals(terms);
        let clash = |&Goal { var, scope, sides, .. }: &Goal| {
            let parameters = (0..terms.scopes.depth(scope)).rev().collect();
            (var, state.clash(var).cloned().unwrap_or(Clash { scope, sides, parameters }))
        };
        let store: Vec<(Var, Clash)> = goals.iter().map(clash).collect();
        let parts = store.iter().map(|(var, it)| terms.variable(*var, it.scope, &it.parameters));
        let solution = Solution::new(parts.collect(), store);
        let mut so_far = state.generalization(terms, &solution);
        so_far.variables.iter_mut().for_each(|Variable { var, alias, .. }| *alias = *var);
        self.derivation.complete(terms, &mut so_far);
        so_far
    }

    /// That of the current node.
    pub(super) fn picture(&mut self, viewer: &Viewer) -> Timed<Picture> {
        let title = if self.derivation.is_finished() { "generalization" } else { "so far" };
        let (so_far, inputs) = (self.so_far(), self.inputs());
        let open: Vec<Var> = self.state().pending().collect();
        viewer.picture(&mut self.terms, title.into(), &so_far, &inputs, &open)
    }

    /// The same, unless the problem is very large.
    pub(super) fn picture_in_passing(&mut self, viewer: &Viewer) -> Option<Picture> {
        let size: usize = self.inputs().iter().map(|&it| self.terms.size(it) as usize).sum();
        (size <= IN_PASSING).then(|| self.picture(viewer).ok())?
    }

    /// Before any step there is nothing to see, so there the last answer is drawn if there is one.
    pub(super) fn draw(
        &mut self,
        viewer: &Viewer,
        number: Option<(usize, Span)>,
    ) -> Result<Picture> {
        let is_listed = matches!(self.last_answer, LastAnswer::Listed);
        let has_answered = is_listed || matches!(self.last_answer, LastAnswer::Found(_));
        let first = (number.is_none() && has_answered && self.derivation.current() == 0)
            .then(|| self.numbered(1, Span::default()).ok());
        let (title, answer) = match (number, first.flatten()) {
            (Some((number, span)), _) => (format!("answer {number}"), self.numbered(number, span)?),
            (None, Some(first)) => {
                (if is_listed { "answer 1" } else { "generalization" }.into(), first)
            }
            (None, None) => return Ok(self.picture(viewer)?),
        };
        let inputs = self.inputs();
        Ok(viewer.picture(&mut self.terms, title, &answer, &inputs, &[])?)
    }

    /// After `lgg` or `greedy` there is no list, and their answer is the first.
    fn numbered(&mut self, number: usize, span: Span) -> Result<Generalization> {
        match &self.last_answer {
            LastAnswer::Found(found) if let (1, [only]) = (number, &found[..]) => Ok(only.clone()),
            _ => Ok(self.listed_answer(&number.into(), span)?.1.1),
        }
    }
}

impl Session {
    /// The picture of the current node, if there is a problem and it is not very large.
    pub fn picture(&mut self) -> Option<Picture> {
        let viewer = self.viewer(Detail::SCREEN);
        self.work().ok()?.picture_in_passing(&viewer)
    }
}
