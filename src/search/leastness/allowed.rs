//! The steps that the sides allow. If X + Y matches g(a) + c, then X can have the head g, or the head c.
//! A step applies to a generalization exactly if both sides allow it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::hash::mix;
use crate::term::matching::listing::{
    Budget, Division, Frame, GaveUp, Template, Tried, Value, VariableId,
};
use crate::term::{Head, TermId, Terms};

/// A step on some variables. Arguments are counted from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Improvement<V> {
    /// A bound variable is given by its position among the arguments.
    Decompose(V, Head),
    Drop(V, u32),
    Merge(V, V),
}

/// For each side, a bit that it may allow the step, and one that it does. A merge is certain only with
/// the arguments in their order.
type Consent = u8;
const POSSIBLE: Consent = 0b0011;
const CERTAIN: Consent = 0b1100;

/// A value that a variable of this orbit has in the frame, or can take from its pool.
#[derive(Clone, Copy, Debug)]
struct PossibleValue {
    orbit: VariableId,
    value: Value,
    /// The same for values that Mer might take for equal.
    look: u64,
    /// The division, and the taker and the share in it.
    source: Option<(usize, (usize, usize))>,
    /// The entry before it in its bucket.
    earlier: Option<u32>,
}

/// The steps on orbits that the frames so far allow.
#[derive(Debug, Default)]
pub struct Allowed {
    consents: FxHashMap<Improvement<VariableId>, Consent>,
    /// One that both sides allow.
    pub certain: Option<Improvement<VariableId>>,
    /// Merges that neither side rules out.
    pub doubtful: Vec<[VariableId; 2]>,
    /// For the last frame: first one for each of its bound variables.
    entries: Vec<PossibleValue>,
    buckets: Vec<Option<u32>>,
}

/// What frames are read with.
#[derive(Clone, Copy)]
pub struct FrameReader<'r> {
    pub terms: &'r Terms,
    pub budget: &'r Budget,
    pub template: &'r Template,
    pub side: usize,
}

impl Allowed {
    pub fn begin(&mut self, template: &Template) {
        self.consents.clear();
        self.certain = None;
        self.doubtful.clear();
        self.entries.clear();
        self.buckets.clear();
        self.buckets.resize((2 * template.nodes.len()).next_power_of_two(), None);
    }

    #[inline]
    fn note(&mut self, side: usize, step: Improvement<VariableId>, is_certain: bool) {
        let consent = self.consents.entry(step).or_default();
        let was_possible = *consent & POSSIBLE == POSSIBLE;
        *consent |= if is_certain { 0b101 } else { 0b1 } << side;
        if *consent & CERTAIN == CERTAIN {
            self.certain = self.certain.or(Some(step));
        } else if let Improvement::Merge(x, y) = step
            && !was_possible
            && *consent & POSSIBLE == POSSIBLE
        {
            self.doubtful.push([x, y]);
        }
    }

    fn note_merge(&mut self, reading: FrameReader, [x, y]: [VariableId; 2], is_certain: bool) {
        if !(reading.template.facts(x).is_given && reading.template.facts(y).is_given) {
            self.note(reading.side, Improvement::Merge(x.min(y), x.max(y)), is_certain);
        }
    }

    fn bucket(&mut self, look: u64) -> &mut Option<u32> {
        let last = self.buckets.len() - 1;
        &mut self.buckets[look as usize & last]
    }

    /// Notes the steps that some matcher of the frame allows.
    pub fn read(&mut self, reading: FrameReader, frame: &mut Frame) -> Tried<()> {
        while self.entries.len() > frame.unchanged {
            let Some(PossibleValue { look, earlier, .. }) = self.entries.pop() else { break };
            *self.bucket(look) = earlier;
        }
        for place in frame.unchanged..frame.bound.len() {
            let (variable, value) = frame.bound[place];
            let facts = reading.template.facts(variable);
            self.add(reading, frame, facts.orbit, value, None)?;
            let mut used = 0;
            for &member in frame.members(&value).iter().filter(|_| value.arguments.arity() > 0) {
                used |= reading.terms.mask(member).ok_or(GaveUp)?;
            }
            for (&index, position) in value.arguments.indices().iter().zip(0..) {
                if used >> index & 1 == 0 && !facts.is_given {
                    self.note(reading.side, Improvement::Drop(facts.orbit, position), true);
                }
            }
        }
        let divisions = std::mem::take(&mut frame.divisions);
        let note_singles = |(number, it)| self.note_singles(reading, frame, number, it);
        let outcome = divisions.iter().enumerate().try_for_each(note_singles);
        frame.divisions = divisions;
        outcome.and_then(|()| self.note_groups(reading, &frame.divisions))
    }

    /// The steps on variables that take one item from a pool, or that can do without an argument.
    fn note_singles(
        &mut self,
        reading: FrameReader,
        frame: &mut Frame,
        number: usize,
        division: &Division,
    ) -> Tried<()> {
        let FrameReader { terms, budget, side, .. } = reading;
        for (place, taker) in division.takers.iter().enumerate() {
            budget.spend(division.work() * division.shares.len())?;
            let gifts = (0..division.shares.len()).map(|share| (place, share));
            for gift in gifts.filter(|&gift| division.allows([gift])) {
                let value = frame.whole(terms, taker.arguments, division.shares[gift.1].class);
                self.add(reading, frame, taker.orbit, value, Some((number, gift, division)))?;
                if division.allows([gift, gift]) {
                    self.note_merge(reading, [taker.orbit; 2], is_of_one_type(terms, &value));
                }
            }
            for (&index, position) in taker.arguments.indices().iter().zip(0..) {
                if division.allows_without(place, index) {
                    self.note(side, Improvement::Drop(taker.orbit, position), true);
                }
            }
        }
        Ok(())
    }

    /// The steps on variables that take a group from a pool. Which groups is not worked out, so such a
    /// variable might merge with any other that has a group.
    fn note_groups(&mut self, reading: FrameReader, divisions: &[Division]) -> Tried<()> {
        let mut grouping = SmallVec::<[(VariableId, Head, usize); 8]>::new();
        let takers = divisions.iter().flat_map(|division| {
            let able = division.takers.iter().enumerate().filter(|it| division.allows_group(it.0));
            able.map(|(_, taker)| (division.head, taker))
        });
        for (head, taker) in takers {
            let (orbit, arity) = (taker.orbit, taker.arguments.arity());
            self.note(reading.side, Improvement::Decompose(orbit, head), true);
            reading.budget.spend((self.entries.len() + grouping.len()) / 4)?;
            for place in 0..self.entries.len() {
                let PossibleValue { orbit: other, value, .. } = self.entries[place];
                if value.head == head && value.arguments.arity() == arity {
                    self.note_merge(reading, [orbit, other], false);
                }
            }
            for &(other, ..) in grouping.iter().filter(|it| (it.1, it.2) == (head, arity)) {
                self.note_merge(reading, [orbit, other], false);
            }
            if taker.count > 1 {
                self.note_merge(reading, [orbit; 2], false);
            }
            grouping.push((orbit, head, arity));
        }
        Ok(())
    }

    /// Notes the head of a value, and the merges with the values before it.
    #[inline]
    fn add(
        &mut self,
        reading: FrameReader,
        frame: &Frame,
        orbit: VariableId,
        value: Value,
        source: Option<(usize, (usize, usize), &Division)>,
    ) -> Tried<()> {
        let FrameReader { terms, budget, template, side } = reading;
        let head = match value.head {
            Head::Bound(index) => {
                Head::Bound(value.arguments.position(index).ok_or(GaveUp)? as u32)
            }
            head => head,
        };
        if head.is_rigid() && !template.facts(orbit).is_given {
            self.note(side, Improvement::Decompose(orbit, head), true);
        }
        let look = look(terms, frame, &value);
        let own = Some(self.entries.len() as u32);
        let earlier = std::mem::replace(self.bucket(look), own);
        let mut next = earlier;
        while let Some(other) = next.map(|place| self.entries[place as usize]) {
            budget.spend(1)?;
            next = other.earlier;
            let can_be_both = || match (source, other.source) {
                (Some((number, gift, division)), Some((same, another))) if number == same => {
                    division.allows([gift, another])
                }
                _ => true,
            };
            if other.look == look
                && other.value.arguments.arity() == value.arguments.arity()
                && can_be_both()
            {
                // With two arguments or more, Mer may permute them.
                let are_equal = frame.are_equal(terms, budget, &value, &other.value)?;
                if are_equal || value.arguments.arity() > 1 {
                    self.note_merge(
                        reading,
                        [orbit, other.orbit],
                        are_equal && is_of_one_type(terms, &value),
                    );
                }
            }
        }
        let source = source.map(|(number, gift, _)| (number, gift));
        self.entries.push(PossibleValue { orbit, value, look, source, earlier });
        budget.spend(1)
    }
}

/// Whether any variable with an equal value has the same type.
fn is_of_one_type(terms: &Terms, value: &Value) -> bool {
    value.arguments.arity() == 0 || terms.scopes.has_one_type()
}

#[inline]
fn look(terms: &Terms, frame: &Frame, value: &Value) -> u64 {
    let blurred = |&member: &TermId| match terms.head(member) {
        _ if terms.reach(member) == 0 => mix(member.number().into(), 0),
        Head::Bound(_) => mix(terms.size(member).into(), 1),
        head => mix(terms.size(member).into(), 2 + head.code()),
    };
    frame.members(value).iter().map(blurred).fold(value.arguments.arity() as u64, u64::wrapping_add)
}
