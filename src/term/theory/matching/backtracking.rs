//! Matching by backtracking.
//!
//! In p(X + Y, X), what X takes in the sum decides whether the second argument fits. With a unit, f(X, g(Y))
//! matches g(a), whose head is not f. With head variables, F(G(a, b), c) matches a + b + c, and at a
//! function type the one operand λy. (X ∘ Y)(Z(y)) matches the two operands of f ∘ g. So this matcher goes
//! by the definition: f(p1, ..., pn) matches t if t splits into groups that the parts match.
//!
//! What is left to do is an agenda of such tasks. The part with the fewest ways to match goes first.
//! A task that shares no variable with the rest is decided at once, and in one way only.

use rustc_hash::FxHashSet;

use super::matcher::{Items, Matcher};
use super::pattern::{Content, Occurrence, PartId};
use crate::limits::{self, deep};
use crate::term::{Args, Axioms, Head, Indices, TermId};
use crate::watch::{Stop, Timed};

/// f(parts) is to match f(operands).
#[derive(Clone, PartialEq, Eq, Hash)]
struct Equation {
    f: Head,
    parts: Indices,
    operands: Args,
}

/// The operands that a part can stand for.
enum Need {
    /// Those with these classes.
    Known(Items),
    /// One with this head, or for a head variable with any.
    One(Option<Head>),
    Any,
}

pub(super) struct Agenda<'a, 'm> {
    matcher: &'a mut Matcher<'m>,
    tasks: Vec<Equation>,
    /// The variables that have been bound, in order.
    trail: Vec<u32>,
    /// The tasks that share no variable and have no solution.
    failed: FxHashSet<Equation>,
    /// Operands in the tasks that are being worked on.
    held: usize,
}

impl<'a, 'm> Agenda<'a, 'm> {
    /// Whether a part matches that shares no variable with the rest.
    pub(super) fn run(matcher: &'a mut Matcher<'m>, id: PartId, term: TermId) -> Timed<bool> {
        matcher.bound.resize(matcher.pattern.variables.len(), None);
        let (tasks, trail, failed) = Default::default();
        let mut agenda = Self { matcher, tasks, trail, failed, held: 0 };
        let fits = agenda.begin(id, term);
        agenda.unbind(0);
        fits
    }

    /// Forgets the values of all but the first so many variables that have been bound.
    fn unbind(&mut self, kept: usize) {
        self.trail.drain(kept..).for_each(|variable| self.matcher.bound[variable as usize] = None);
    }

    /// Matches a part as far as there is no choice, and adds tasks for the rest. False on a misfit.
    fn begin(&mut self, id: PartId, term: TermId) -> Timed<bool> {
        let Matcher { terms, pattern, .. } = &mut *self.matcher;
        let (pattern, part) = (*pattern, pattern.part(id));
        terms.tick()?;
        let (mut f, axioms, parts) = match &part.content {
            Content::Fixed(class) => return Ok(terms.class(term) == *class),
            Content::Variable(occurrence) => return Ok(self.bind(occurrence, part.shared, term)),
            Content::Rigid { .. } if !part.shared && !part.is_hard => {
                return self.matcher.test(id, term);
            }
            Content::Rigid { head, axioms, children } => {
                (*head, *axioms, pattern.children(children))
            }
        };
        if let Some(variable) = part.head_variable {
            let found = terms.head(term);
            if !terms.are_alike([f, found]) || !self.bind_head(variable, found) {
                return Ok(false);
            }
            f = found;
        }
        let has_unit = self.matcher.terms.signature.unit_of(f).is_some();
        if !has_unit && !self.matcher.has_head(term, f) {
            return Ok(false);
        }
        let first = self.tasks.len();
        let fits = deep(|| {
            if has_unit || axioms != Axioms::FREE {
                let operands = Args::from_slice(self.matcher.terms.ungroup(f, &term));
                return self.add(f, parts, &operands);
            }
            for (position, &part) in parts.iter().enumerate() {
                if !self.begin(part, self.matcher.terms.args(term)[position])? {
                    return Ok(false);
                }
            }
            Ok(true)
        })?;
        Ok(fits && (part.shared || self.finish(first)?))
    }

    fn bind(&mut self, occurrence: &Occurrence, is_repeated: bool, term: TermId) -> bool {
        let Matcher { terms, bound, .. } = &mut *self.matcher;
        // A wildcard stands nowhere else, so no variable that occurs twice can take it.
        if (is_repeated && terms.has_wildcard(term)) || !occurrence.can_take(terms, term) {
            return false;
        }
        if is_repeated {
            let body = terms.abstracted(term, &occurrence.arguments);
            if let Some(known) = bound[occurrence.variable as usize] {
                return known == terms.class(body);
            }
            bound[occurrence.variable as usize] = Some(terms.class(body));
            self.trail.push(occurrence.variable);
        }
        if self.matcher.recording {
            self.matcher.record(occurrence, term);
        }
        true
    }

    fn bind_head(&mut self, variable: u32, symbol: Head) -> bool {
        let Matcher { terms, bound, values, recording, .. } = &mut *self.matcher;
        let value = terms.app(symbol, &[]);
        if let Some(known) = bound[variable as usize] {
            return known == value;
        }
        bound[variable as usize] = Some(value);
        self.trail.push(variable);
        if *recording {
            values[variable as usize] = Some(value);
        }
        true
    }

    /// [`Self::begin`] for f(parts) and f(operands).
    fn add(&mut self, f: Head, mut parts: &[PartId], mut operands: &[TermId]) -> Timed<bool> {
        // At the ends of a sequence, a part that needs so many operands has no choice.
        for is_first in [true, false] {
            while parts.len() > 1 && self.matcher.terms.axioms(f) == Axioms::A {
                let (id, others) = if is_first {
                    (parts[0], &parts[1..])
                } else {
                    (parts[parts.len() - 1], &parts[..parts.len() - 1])
                };
                let need = self.need(f, id);
                let length = match &need {
                    Need::Known(classes) => classes.len(),
                    Need::One(_) => 1,
                    Need::Any => break,
                };
                let Some(rest) = operands.len().checked_sub(length) else { return Ok(false) };
                let start = if is_first { 0 } else { rest };
                if !self.begins_with(&need, operands, start)
                    || (matches!(need, Need::One(_)) && !self.begin(id, operands[start])?)
                {
                    return Ok(false);
                }
                (parts, operands) =
                    (others, if is_first { &operands[length..] } else { &operands[..rest] });
            }
        }
        let Matcher { terms, pattern, .. } = &mut *self.matcher;
        if parts.is_empty()
            || (operands.len() < parts.len() && terms.signature.unit_of(f).is_none())
        {
            return Ok(parts.is_empty() && operands.is_empty());
        }
        if let [only] = *parts {
            let group = terms.group(f, operands);
            let group = terms.expanded(group);
            return self.begin(only, group);
        }
        terms.ticks(parts.len() + operands.len())?;
        let is_shared = parts.iter().any(|&part| pattern.part(part).shared);
        // With its unbound variables taken to occur once, a task has a test in polynomial time.
        let is_flat = |&id: &PartId| {
            let (part, is_group) =
                (pattern.part(id), |head| head == f && terms.axioms(f).associative);
            match part.content {
                Content::Fixed(class) => !is_group(terms.head(class)),
                Content::Variable(_) => true,
                Content::Rigid { head, .. } => !part.collapses && !is_group(head),
            }
        };
        let can_collapse = terms.signature.unit_of(f).or(terms.signature.applier_of(f)).is_some();
        if !can_collapse && parts.iter().all(is_flat) {
            let test = |matcher: &mut Matcher| matcher.test_operands(f, parts, operands.into());
            if !is_shared {
                return test(self.matcher);
            } else if !self.matcher.quietly(test)? {
                return Ok(false);
            }
        }
        let task = Equation { f, parts: parts.into(), operands: operands.into() };
        if is_shared {
            self.tasks.push(task);
            return Ok(true);
        }
        if self.failed.contains(&task) {
            return Ok(false);
        }
        self.tasks.push(task.clone());
        let fits = self.finish(self.tasks.len() - 1)?;
        if !fits && self.failed.len() < limits::MEMORY / 4096 {
            self.failed.insert(task);
        }
        Ok(fits)
    }

    /// Does the tasks from `first` on, and removes them. If it fails, all is as it was.
    fn finish(&mut self, first: usize) -> Timed<bool> {
        let mut best: Option<(usize, usize, usize)> = None;
        for task in (first..self.tasks.len()).rev() {
            let (ways, place) = self.narrowest(task)?;
            best = Some(best.map_or((ways, task, place), |best| best.min((ways, task, place))));
            if ways < 2 {
                break;
            }
        }
        let Some((_, number, place)) = best else { return Ok(true) };
        let task = self.tasks.remove(number);
        let bytes = size_of_val(&task.parts[..]) + size_of_val(&task.operands[..]);
        self.held += bytes;
        if self.held > limits::MEMORY / 8 {
            return Err(Stop::Memory);
        }
        let fits = deep(|| self.place(first, &task, place))?;
        self.held -= bytes;
        if !fits {
            self.tasks.insert(number, task);
        }
        Ok(fits)
    }

    /// Whether the part is a variable that occurs once.
    fn is_single(&self, id: PartId) -> bool {
        let part = self.matcher.pattern.part(id);
        matches!(part.content, Content::Variable(_)) && !part.shared
    }

    fn need(&mut self, f: Head, id: PartId) -> Need {
        let Matcher { terms, pattern, .. } = &*self.matcher;
        let mut body = &pattern.part(id).content;
        while let Content::Rigid { head: Head::Lambda(_), children, .. } = body {
            body = &pattern.part(pattern.children(children)[0]).content;
        }
        match (&pattern.part(id).content, body) {
            // Where a head variable has got the value f, the part may be a group.
            (Content::Fixed(class), _) => Need::Known(terms.ungroup(f, class).into()),
            (&Content::Rigid { head, .. }, _) if pattern.part(id).head_variable.is_some() => {
                if terms.are_alike([f, head]) {
                    Need::Any
                } else {
                    Need::One(None)
                }
            }
            (Content::Variable(_), _) => {
                self.matcher.known_items(f, id).map_or(Need::Any, Need::Known)
            }
            (Content::Rigid { head: outer, .. }, &Content::Rigid { head, .. })
                if *outer != f
                    && terms.signature.unit_of(head).is_none()
                    && terms.signature.applier_of(f) != Some(head) =>
            {
                Need::One(Some(*outer))
            }
            _ => Need::Any,
        }
    }

    /// Whether the operands from `start` on begin with what is needed.
    fn begins_with(&self, need: &Need, operands: &[TermId], start: usize) -> bool {
        let Matcher { terms, .. } = &*self.matcher;
        match need {
            Need::Known(classes) => {
                let found = operands[start..].iter().take(classes.len());
                found.map(|&operand| terms.class(operand)).eq(classes.iter().copied())
            }
            Need::One(head) => operands
                .get(start)
                .is_some_and(|&it| head.is_none_or(|head| self.matcher.has_head(it, head))),
            Need::Any => true,
        }
    }

    /// About how many ways the part of a task has that has the fewest, and its place. A variable that
    /// occurs once comes last.
    fn narrowest(&mut self, number: usize) -> Timed<(usize, usize)> {
        let Equation { f, ref parts, ref operands } = self.tasks[number];
        let (axioms, count, n) = (self.matcher.terms.axioms(f), parts.len(), operands.len());
        if !axioms.associative {
            return Ok((n + 1, 0));
        }
        let mut best = (usize::MAX, 0);
        // From the ends inwards.
        for place in (0..count).map(|it| if it % 2 == 0 { it / 2 } else { count - 1 - it / 2 }) {
            let id = self.tasks[number].parts[place];
            if self.is_single(id) {
                continue;
            }
            let need = self.need(f, id);
            let is_outermost = !axioms.commutative && (place == 0 || place == count - 1);
            let operands = &self.tasks[number].operands;
            let ways = match &need {
                Need::Any if axioms.commutative => 1 << n.min(30),
                Need::Any if is_outermost => n + 1,
                Need::Any => (n + 1) * (n + 2) / 2,
                Need::Known(classes) if axioms.commutative || classes.is_empty() => 1,
                _ if is_outermost => 1,
                _ => (0..n).filter(|&start| self.begins_with(&need, operands, start)).count(),
            };
            best = best.min((ways, place));
            self.matcher.terms.ticks(1 + n / 4)?;
            if ways < 2 {
                break;
            }
        }
        Ok(best)
    }

    /// Adds some tasks and finishes all from `first` on. If that fails, all is as it was.
    fn attempt(&mut self, first: usize, f: Head, tasks: &[(&[PartId], &[TermId])]) -> Timed<bool> {
        let (known, bound) = (self.tasks.len(), self.trail.len());
        let fits = tasks.iter().try_fold(true, |fits, it| Ok(fits && self.add(f, it.0, it.1)?))?;
        if fits && self.finish(first)? {
            return Ok(true);
        }
        self.tasks.truncate(known);
        self.unbind(bound);
        Ok(false)
    }

    /// Tries each group for the part at `place`.
    fn place(&mut self, first: usize, task: &Equation, place: usize) -> Timed<bool> {
        let &Equation { f, ref parts, ref operands } = task;
        let axioms = self.matcher.terms.axioms(f);
        let need = if axioms.associative { self.need(f, parts[place]) } else { Need::Any };
        if axioms == Axioms::A {
            return self.place_in_sequence(first, task, place, &need);
        }
        let mut others = parts.clone();
        let own = [others.remove(place)];
        let most = match need {
            Need::Known(classes) => {
                let mut rest = Items::from_slice(operands);
                let others = self.matcher.take_out(classes, &mut rest).then_some(others);
                let Some(others) =
                    others.and_then(|it| self.matcher.cancel_fixed(f, &it, &mut rest))
                else {
                    return Ok(false);
                };
                return self.attempt(first, f, &[(&others, &rest)]);
            }
            Need::Any if axioms.associative && parts.iter().all(|&id| self.is_single(id)) => {
                return Ok(self.divide(task)? && self.finish(first)?);
            }
            Need::Any
                if axioms.associative
                    && let Content::Variable(occurrence) =
                        &self.matcher.pattern.part(own[0]).content =>
            {
                return self.share(first, task, place, occurrence);
            }
            Need::Any if axioms.associative || parts.len() == 2 => usize::MAX,
            Need::One(_) | Need::Any => 1,
        };
        for [group, rest] in self.matcher.terms.splits(f, operands, most) {
            self.matcher.terms.ticks(1 + operands.len())?;
            if self.begins_with(&need, &group, 0)
                && self.attempt(first, f, &[(&own, &group), (&others, &rest)])?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries each group of a sum for the variable at `place`, the small ones first. In X + X + Y it can take
    /// only operands that stand twice.
    fn share(
        &mut self,
        first: usize,
        task: &Equation,
        place: usize,
        occurrence: &Occurrence,
    ) -> Timed<bool> {
        let &Equation { f, ref parts, ref operands } = task;
        let Matcher { terms, pattern, .. } = &*self.matcher;
        let is_copy = |&&id: &&PartId| matches!(&pattern.part(id).content, Content::Variable(it) if (it.variable, &it.arguments) == (occurrence.variable, &occurrence.arguments));
        let copies = parts.iter().filter(is_copy).count();
        let mut sorted = operands.clone();
        sorted.retain(|it| occurrence.can_take(terms, *it));
        sorted.sort_by_key(|&it| terms.class(it));
        let equal = sorted.chunk_by(|&a, &b| terms.class(a) == terms.class(b));
        let offered: Vec<&[TermId]> =
            equal.map(|it| &it[..it.len() / copies]).filter(|it| !it.is_empty()).collect();
        let (fewest, most) = match terms.signature.unit_of(f) {
            Some(_) => (0, operands.len() / copies),
            None => (1, 1 + (operands.len() - parts.len()) / copies),
        };
        let mut others = parts.clone();
        let own = [others.remove(place)];
        for size in if copies == parts.len() { most } else { fewest }..=most {
            let mut attempt = |group: &Args| {
                self.matcher.terms.ticks(1 + operands.len())?;
                let mut rest = Items::from_slice(operands);
                self.matcher.take_out(
                    group.iter().map(|&it| self.matcher.terms.class(it)).collect(),
                    &mut rest,
                );
                self.attempt(first, f, &[(&own, group), (&others, &rest)])
            };
            if any_group(&offered, size, &mut Args::new(), &mut attempt)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn place_in_sequence(
        &mut self,
        first: usize,
        task: &Equation,
        place: usize,
        need: &Need,
    ) -> Timed<bool> {
        let &Equation { f, ref parts, ref operands } = task;
        let (before, own, after) = (&parts[..place], &parts[place..=place], &parts[place + 1..]);
        // Any variable can take closed operands, so the first takes all and their order does not matter.
        let is_closed = |&operand: &TermId| self.matcher.terms.reach(operand) == 0;
        if parts.iter().all(|&id| self.is_single(id))
            && self.matcher.terms.signature.unit_of(f).is_some()
            && operands.iter().all(is_closed)
        {
            return Ok(self.divide(task)? && self.finish(first)?);
        }
        let n = operands.len();
        let (least, most) = match need {
            Need::Known(classes) if classes.is_empty() => {
                return self.attempt(first, f, &[(&[before, after].concat(), operands)]);
            }
            Need::Known(classes) => (classes.len(), classes.len()),
            Need::One(_) => (1, 1),
            Need::Any => (0, n),
        };
        let starts = if before.is_empty() { 0..1 } else { 0..n + 1 };
        for start in starts {
            let shortest = if after.is_empty() { least.max(n - start) } else { least };
            for end in start + shortest..=n.min(start + most) {
                let tasks = [
                    (own, &operands[start..end]),
                    (before, &operands[..start]),
                    (after, &operands[end..]),
                ];
                self.matcher.terms.tick()?;
                // What is known needs no second look.
                let tasks = &tasks[usize::from(matches!(need, Need::Known(_)))..];
                if self.begins_with(need, operands, start) && self.attempt(first, f, tasks)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Divides a sum among variables that occur once. With a unit, each operand goes to the first that can
    /// take it.
    fn divide(&mut self, &Equation { f, ref parts, ref operands }: &Equation) -> Timed<bool> {
        if self.matcher.terms.signature.unit_of(f).is_none() {
            return self.matcher.bag(f, parts, Items::from_slice(operands));
        }
        let mut rest = operands.to_vec();
        for &id in parts {
            let Matcher { terms, pattern, .. } = &mut *self.matcher;
            let Content::Variable(occurrence) = &pattern.part(id).content else { continue };
            terms.ticks(rest.len())?;
            let taken: Args = rest.extract_if(.., |it| occurrence.can_take(terms, *it)).collect();
            self.add(f, &[id], &taken)?;
        }
        Ok(rest.is_empty())
    }
}

/// Whether `fits` holds of `taken` with some `missing` more operands. Those of one class are offered together.
fn any_group(
    offered: &[&[TermId]],
    missing: usize,
    taken: &mut Args,
    fits: &mut dyn FnMut(&Args) -> Timed<bool>,
) -> Timed<bool> {
    if missing == 0 {
        return fits(taken);
    }
    let mut later: usize = offered.iter().map(|equal| equal.len()).sum();
    for (class, equal) in offered.iter().enumerate() {
        later -= equal.len();
        for times in missing.saturating_sub(later).max(1)..=equal.len().min(missing) {
            taken.extend_from_slice(&equal[..times]);
            if deep(|| any_group(&offered[class + 1..], missing - times, taken, fits))? {
                return Ok(true);
            }
            taken.truncate(taken.len() - times);
        }
    }
    Ok(false)
}
