//! Finding a step that applies, by listing the matchers of both sides.
//!
//! A part of an answer is judged with the values of its frozen variables given. A step on the others then
//! applies to any answer that has this part.

use smallvec::SmallVec;

use super::allowed::{Allowed, FrameReader, Improvement};
use crate::calculus::Goal;
use crate::search::combinations::find_order;
use crate::term::matching::listing::{
    Arguments, Budget, Frame, Lister, Template, Tried, VariableId,
};
use crate::term::{Clash, Head, TermId, Terms};

/// Frames of the left side that are listed at first.
const FIRST_FEW: usize = 4;

/// Patterns, one for each goal.
#[derive(Clone, Copy)]
pub struct Case<'c, 'k> {
    pub goals: &'c [Goal],
    pub parts: &'c [TermId],
    /// The problem that a variable stands for, if it is frozen.
    pub frozen: &'c dyn Fn(Head) -> Option<&'k Clash>,
}

/// Looks for a step that applies. Each call clears and reuses its buffers, to save allocating.
#[derive(Debug, Default)]
pub struct Judge {
    template: Template,
    merged: Template,
    lister: Lister,
    allowed: Allowed,
    sides: [JudgedSide; 2],
}

#[derive(Debug, Default)]
struct JudgedSide {
    subjects: Vec<TermId>,
    given: Vec<(VariableId, Arguments, TermId)>,
}

impl Judge {
    /// A step that applies to a generalization, unless it is least.
    pub fn improvement(
        &mut self,
        terms: &Terms,
        budget: &Budget,
        case: Case,
    ) -> Tried<Option<Improvement<Head>>> {
        self.prepare(terms, budget, case)?;
        if self.sides[0].given.len() == self.template.variables.len() {
            return Ok(None);
        }
        let step = self.find(terms, budget, case.goals)?;
        let head = |variable| self.template.facts(variable).head;
        Ok(step.map(|step| match step {
            Improvement::Decompose(x, symbol) => Improvement::Decompose(head(x), symbol),
            Improvement::Drop(x, position) => Improvement::Drop(head(x), position),
            Improvement::Merge(x, y) => Improvement::Merge(head(x), head(self.other(x, y))),
        }))
    }

    /// For the pattern of a sum: the operands of each side that one of its own wildcards can stand for, as
    /// bits, for each orbit. It need not find all.
    pub fn wildcard_values(
        &mut self,
        terms: &Terms,
        budget: &Budget,
        case: Case,
        operands: [&[TermId]; 2],
    ) -> Tried<SmallVec<[[u64; 2]; 16]>> {
        self.prepare(terms, budget, case)?;
        let Self { template, lister, sides, .. } = self;
        let mut found = SmallVec::<[[u64; 2]; 16]>::from_elem([0; 2], template.variables.len());
        for (side, JudgedSide { subjects, given }) in sides.iter().enumerate() {
            let mut read = |frame: &mut Frame| {
                for (&operand, at) in operands[side].iter().zip(0..u64::BITS) {
                    for (variable, value) in &frame.bound[given.len()..] {
                        if template.is_operand(*variable)
                            && frame.is(terms, budget, value, &value.arguments, operand)?
                        {
                            found[template.facts(*variable).orbit as usize][side] |= 1 << at;
                        }
                    }
                    for orbit in frame.divisions.iter().flat_map(|it| it.takers_of(operand)) {
                        found[orbit as usize][side] |= u64::from(template.is_operand(orbit)) << at;
                    }
                }
                Ok(true)
            };
            lister.list((terms, budget), template, given, subjects, &mut read)?;
        }
        Ok(found)
    }

    fn prepare(&mut self, terms: &Terms, budget: &Budget, case: Case) -> Tried<()> {
        self.template.lay_out(
            terms,
            budget,
            case.parts,
            |_| false,
            |it| (case.frozen)(it).is_some(),
        )?;
        for (number, side) in self.sides.iter_mut().enumerate() {
            side.subjects.clear();
            side.subjects.extend(case.goals.iter().map(|goal| goal.sides[number]));
            side.given.clear();
        }
        for (facts, variable) in self.template.variables.iter().zip(0..).filter(|it| it.0.is_given)
        {
            let Some(clash) = (case.frozen)(facts.head) else { continue };
            let arguments = Arguments::new(clash.parameters.iter().copied())?;
            for (side, value) in self.sides.iter_mut().zip(clash.sides) {
                side.given.push((variable, arguments, value));
            }
        }
        Ok(())
    }

    /// A variable of the orbit `y` other than `x`.
    fn other(&self, x: VariableId, y: VariableId) -> VariableId {
        let is_other = |&it: &VariableId| it != x && self.template.facts(it).orbit == y;
        (y..self.template.variables.len() as VariableId)
            .find(is_other)
            .expect("a merge has two variables")
    }

    /// Mostly the first few frames of the two sides agree on a step. So the sides take turns, each with
    /// more frames than before.
    fn find(
        &mut self,
        terms: &Terms,
        budget: &Budget,
        goals: &[Goal],
    ) -> Tried<Option<Improvement<VariableId>>> {
        self.allowed.begin(&self.template);
        let (mut is_done, mut most, mut side) = ([false; 2], FIRST_FEW, 0);
        while !is_done[side] {
            let Self { template, lister, allowed, sides, .. } = self;
            let (reading, mut frames) = (FrameReader { terms, budget, template, side }, 0);
            let (JudgedSide { subjects, given }, is_last) = (&sides[side], is_done[1 - side]);
            is_done[side] =
                !lister.list((terms, budget), template, given, subjects, &mut |frame| {
                    allowed.read(reading, frame)?;
                    frames += 1;
                    Ok(allowed.certain.is_some() || (frames > most && !is_last))
                })?;
            if allowed.certain.is_some() {
                return Ok(allowed.certain);
            }
            while let Some([x, y]) = self.allowed.doubtful.pop() {
                if self.can_merge(terms, budget, goals, [x, self.other(x, y)])? {
                    return Ok(Some(Improvement::Merge(x, y)));
                }
            }
            (most, side) = (4 * most, 1 - side);
        }
        Ok(None)
    }

    /// Whether both sides still match with one variable for the two, in some order of its arguments.
    fn can_merge(
        &mut self,
        terms: &Terms,
        budget: &Budget,
        goals: &[Goal],
        mut both: [VariableId; 2],
    ) -> Tried<bool> {
        both.sort_by_key(|&it| !self.template.facts(it).is_given);
        let types =
            both.map(|it| self.template.argument_types(terms, |root| goals[root].scope, it));
        let found = find_order(&types[1], &types[0], |order| {
            budget.spend(self.template.nodes.len())?;
            self.merged.merge(&self.template, both, order);
            for JudgedSide { subjects, given } in &self.sides {
                let (subject, any) = (subjects, &mut |_: &mut Frame| Ok(true));
                if !self.lister.list((terms, budget), &self.merged, given, subject, any)? {
                    return Ok(None);
                }
            }
            Ok(Some(()))
        })?;
        Ok(found.is_some())
    }
}
