//! The commands that move the cursor.

use std::convert::Infallible;

use num_bigint::BigUint;

use super::report::{Abridged, BranchList, DecisionView, Moved};
use super::view::{Viewer, name};
use super::work::{LastAnswer, Work};
use crate::calculus::{Branches, Derivation, NodeId, Splitter, follow};
use crate::english::{count, digits};
use crate::error::{Error, Result, Span};
use crate::search::choice::{Bounds, choose};
use crate::search::{Found, derivation_of, operand_lists};
use crate::syntax::command::{Ident, Move};
use crate::term::Terms;

/// What a move has to report besides its steps.
#[derive(Default)]
pub struct Extras {
    /// The depth from which the path is new. Without one, the move is a jump.
    pub from_depth: Option<usize>,
    /// Whether the choice function or `derive` makes the steps.
    pub hands_over: bool,
    pub note: Option<String>,
    pub branches: Option<BranchList>,
    pub decision: Option<(usize, DecisionView)>,
}

/// Goes from the current node to the end of a derivation of what a search has found from there.
fn follow_rounds(
    terms: &mut Terms,
    derivation: &mut Derivation,
    (last, whole): &Found,
) -> Result<()> {
    for solution in whole.earlier.iter().filter_map(|round| round.solution.as_ref()) {
        follow(terms, derivation, solution)?;
        derivation.next_round(terms)?;
    }
    let last = derivation_of(terms, derivation.state(), last)?;
    follow(terms, derivation, &last)
}

impl Work {
    pub fn make_move(&mut self, viewer: &Viewer, bounds: Bounds, movement: Move) -> Result<Moved> {
        self.moving(viewer, |work, extras| {
            extras.hands_over =
                matches!(movement, Move::Auto | Move::Choose { .. } | Move::Derive(..));
            work.carry_out(viewer, bounds, movement, extras)
        })
    }

    /// Reports the steps that `go` makes. If it fails, the cursor is where it was.
    pub(super) fn moving(
        &mut self,
        viewer: &Viewer,
        go: impl FnOnce(&mut Self, &mut Extras) -> Result<()>,
    ) -> Result<Moved> {
        let start = self.derivation.current();
        let mut extras = Extras { from_depth: Some(self.derivation.depth()), ..Extras::default() };
        let stop = match go(self, &mut extras) {
            Ok(()) => None,
            // The steps that were made before a stop are worth keeping.
            Err(error) if error.stop.is_some() && self.derivation.current() != start => error.stop,
            Err(error) => {
                let derivation = &mut self.derivation;
                self.terms.wind_up(usize::MAX, |terms| derivation.goto(terms, start));
                return Err(error);
            }
        };
        let depth = self.derivation.depth();
        let Some(from) = extras.from_depth.filter(|&from| from <= depth) else {
            return Ok(Moved { stop, ..self.jumped(viewer, extras.note) });
        };
        if extras.hands_over && from < depth {
            self.handed_over.push((self.derivation.path()[from], self.derivation.path()[from + 1]));
        }
        if from < depth {
            self.note_arrival();
        }
        let transition = |index| {
            Ok::<_, Infallible>(viewer.transition(&self.terms, &self.derivation, from + index))
        };
        let Ok(transitions) = viewer.ends(depth - from, 4, transition);
        let stop = stop.or_else(|| viewer.stop());
        let Extras { note, branches, decision, .. } = extras;
        Ok(Moved {
            decision,
            transitions,
            is_brief: false,
            note,
            state: None,
            branches,
            position: self.position(viewer),
            coaching: None,
            stop,
        })
    }

    fn note_arrival(&mut self) {
        if self.derivation.is_finished() {
            self.last_answer = LastAnswer::Here;
        } else if matches!(self.last_answer, LastAnswer::Here) {
            self.last_answer = LastAnswer::None;
        }
    }

    /// The report of a move that made no step: the state where it has led.
    pub fn jumped(&mut self, viewer: &Viewer, note: Option<String>) -> Moved {
        self.note_arrival();
        Moved {
            decision: None,
            transitions: Abridged { head: Vec::new(), omitted: 0, tail: Vec::new() },
            is_brief: false,
            note,
            state: Some(viewer.state(&self.terms, &self.derivation)),
            branches: None,
            position: self.position(viewer),
            coaching: None,
            stop: None,
        }
    }

    fn carry_out(
        &mut self,
        viewer: &Viewer,
        bounds: Bounds,
        movement: Move,
        extras: &mut Extras,
    ) -> Result<()> {
        match movement {
            Move::Apply(apply) => extras.branches = self.apply(viewer, &apply)?,
            Move::Step(times) => extras.branches = self.step(viewer, times)?,
            Move::Next => extras.branches = self.step(viewer, usize::MAX)?,
            Move::Pick { branch: (number, span), at } => {
                let branches = self.branches_at(at.as_ref())?;
                self.pick(&branches, &number)
                    .map_err(|error| if error.stop.is_some() { error } else { error.at(span) })?;
            }
            Move::Choose { at } => self.choose(viewer, bounds, at.as_ref(), extras)?,
            Move::Auto => {
                let (found, syntactic_won) =
                    self.derivation.rounds().greedy(&mut self.terms, bounds)?;
                extras.note = syntactic_won.then(|| "The syntactic derivation ends better than the choice function's, so it was taken.".into());
                follow_rounds(&mut self.terms, &mut self.derivation, &found)?;
            }
            Move::Derive(number, span) => self.derive(&number, span, extras)?,
            Move::Undo(times) => {
                extras.from_depth = None;
                let undone = (0..times).take_while(|_| self.derivation.undo()).count();
                if undone == 0 && times > 0 {
                    return Err(Error::new(
                        "there is nothing to undo: this is the problem as it was posed",
                    ));
                }
                extras.note = Some(format!("Went back {}.", count(undone, "step")));
            }
            Move::UndoAuto => {
                extras.from_depth = None;
                let on_path =
                    self.handed_over.iter().filter(|(_, next)| self.derivation.is_on_path(*next));
                let start = on_path.map(|&(start, _)| start).max();
                let start = start
                    .ok_or_else(|| Error::new("no `auto`, `choose` or `derive` has led here"))?;
                self.derivation.goto(&mut self.terms, start)?;
            }
            Move::Redo(times) => {
                let mut redone = 0;
                while redone < times && self.derivation.redo(&mut self.terms)? {
                    redone += 1;
                }
                if redone == 0 && times > 0 {
                    return Err(Error::new(
                        "there is nothing to redo: no step has been made from this node",
                    ));
                }
            }
            Move::Goto(node, span) => {
                extras.from_depth = None;
                self.goto(node, span)?;
            }
        }
        Ok(())
    }

    fn goto(&mut self, node: NodeId, span: Span) -> Result<()> {
        let last = self.derivation.node_count() - 1;
        if node > last {
            return Err(Error::new(format!("there is no node {node}: the last is {last}"))
                .at(span)
                .help("`tree` shows them"));
        }
        Ok(self.derivation.goto(&mut self.terms, node)?)
    }

    pub fn pick(&mut self, branches: &Branches, number: &BigUint) -> Result<()> {
        let rank = (*number != BigUint::ZERO).then(|| number - 1u8);
        let Some(application) =
            rank.map_or(Ok(None), |rank| branches.nth(&mut self.terms, &rank))?
        else {
            let (at, branches) =
                (name(&self.terms, branches.at), count(branches.count(), "branch"));
            return Err(Error::new(format!(
                "there is no branch {}: {at} has {branches}, numbered from 1",
                digits(number)
            )));
        };
        self.derivation.apply(&mut self.terms, application)
    }

    /// Makes up to so many steps that involve no choice. Gives the branching point, if it meets one.
    fn advance(&mut self, times: usize) -> Result<Option<Branches>> {
        for _ in 0..times {
            if self.derivation.awaits_round() {
                self.derivation.next_round(&mut self.terms)?;
                continue;
            }
            let Some(at) = self.state().focus() else { break };
            let branches = Branches::at(&mut self.terms, self.derivation.state(), at)?;
            if branches.is_choice() {
                return Ok(Some(branches));
            }
            self.pick(&branches, &BigUint::from(1u8))?;
        }
        Ok(None)
    }

    /// Lists the branches if it can make no step at all.
    fn step(&mut self, viewer: &Viewer, times: usize) -> Result<Option<BranchList>> {
        let start = self.derivation.current();
        match self.advance(times)? {
            Some(branches) if self.derivation.current() == start => {
                self.first_branches(viewer, branches).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn choose(
        &mut self,
        viewer: &Viewer,
        bounds: Bounds,
        at: Option<&Ident>,
        extras: &mut Extras,
    ) -> Result<()> {
        let depth = self.derivation.depth();
        let branches =
            if at.is_some() { Some(self.branches_at(at)?) } else { self.advance(usize::MAX)? };
        let Some(branches) = branches else {
            extras.note = Some("There was no decision left to make.".into());
            return Ok(());
        };
        let state = self.derivation.state();
        let goals = state.goals(&mut self.terms);
        let problem = state.problem(branches.at);
        let equational = state.is_pending(branches.at) && problem.is_equational(&self.terms);
        let unit_head = problem.unit_head(&self.terms);
        let mut goal = goals.iter().copied().find(|goal| equational && goal.var == branches.at);
        if let Some((goal, f)) = goal.as_mut().zip(unit_head) {
            goal.sides = operand_lists(&mut self.terms, f, goal.sides);
        }
        let decision =
            goal.map_or(Ok(None), |goal| choose(&mut self.terms, &goals, goal, bounds))?;
        let Some((goal, decision)) = goal.zip(decision) else {
            extras.note = Some(match branches.is_choice() {
                true if equational => "There is nothing to align, so the problem is solved.".into(),
                true => {
                    "The bijections of Mer give equally specific results, so the first was taken."
                        .into()
                }
                false => "There was only one way to go on.".into(),
            });
            return self.pick(&branches, &BigUint::from(1u8));
        };
        extras.decision = Some((
            self.derivation.depth() - depth,
            viewer.decision(&mut self.terms, state, goal, &decision, bounds)?,
        ));
        let f = self.terms.common_head(goal.sides);
        let mut splitter =
            Splitter::new(&mut self.terms, &mut self.derivation, goal.var, f, &decision.pairs)?;
        decision.pairs.iter().try_for_each(|pair| {
            splitter.take(&mut self.terms, &mut self.derivation, pair).map(drop)
        })
    }

    fn derive(&mut self, number: &BigUint, span: Span, extras: &mut Extras) -> Result<()> {
        let (node, found) = self.listed_answer(number, span)?;
        extras.from_depth = None;
        self.derivation.goto(&mut self.terms, node)?;
        extras.from_depth = Some(self.derivation.depth());
        follow_rounds(&mut self.terms, &mut self.derivation, &found)
    }
}
