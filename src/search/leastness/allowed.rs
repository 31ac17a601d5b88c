//! The steps that one side allows. If X + Y matches g(a) + c, then X can have the head g, or the head c.
//! A step applies to a generalization exactly if both sides allow it.

use smallvec::SmallVec;

use super::matchers::{Frame, Pool, Slot};
use crate::hash::mix;
use crate::term::matching::assign;
use crate::term::{Head, TermId, Terms};
use crate::watch::Timed;

/// Variables are numbered in the order of their first occurrence. Of two, the later comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Improvement {
    /// With the head as the variable's value has it, below the λs for its arguments.
    Decompose(usize, Head),
    /// With the index of the argument there.
    Drop(usize, u32),
    /// With the arguments in their order.
    Identify(usize, usize),
    /// With the arguments in any order.
    Merge(usize, usize),
}

/// Whether a step is allowed for certain, or only not ruled out.
pub type Certainty = bool;

/// A value that a variable can have.
#[derive(Clone, Copy)]
struct Value {
    /// The same for values that Mer might take for equal.
    look: u64,
    variable: usize,
    body: TermId,
    arity: usize,
    /// The place in [`Frame::items`] and the pool that it comes from.
    source: Option<(usize, usize)>,
}

/// Whether the variables can divide the items among them, each taking at least one.
fn can_divide(terms: &Terms, takers: &[Slot], items: &[TermId]) -> bool {
    let mut fits = |taker: usize, item: usize| Ok(takers[taker].can_take(terms, items[item]));
    items.iter().all(|&item| takers.iter().any(|taker| taker.can_take(terms, item)))
        && matches!(assign(takers.len(), items.len(), &[], &mut fits), Ok(Some(_)))
}

/// Tells `note` the steps that some matcher of the frame allows.
pub fn allowed(
    terms: &mut Terms,
    frame: &Frame,
    note: &mut dyn FnMut(Improvement, Certainty),
) -> Timed<()> {
    let mut values = SmallVec::<[Value; 32]>::new();
    // The variables that can take a group from their pools, and whether they can take any.
    let mut grouping = SmallVec::<[(Slot, Head, bool); 8]>::new();
    for (number, pool) in frame.pools.iter().enumerate().filter(|(_, pool)| pool.takers > 0) {
        let Pool { head, items: range, size, .. } = pool.clone();
        let takers: SmallVec<[Slot; 8]> =
            frame.takers.iter().filter(|it| it.1 == number).map(|it| it.0).collect();
        let copies = |&(class, count): &(TermId, usize)| std::iter::repeat_n(class, count);
        let items: SmallVec<[TermId; 16]> =
            frame.items[range.clone()].iter().flat_map(copies).collect();
        terms.ticks(takers.len() * items.len())?;
        let is_free =
            takers.iter().all(|taker| items.iter().all(|&item| taker.can_take(terms, item)));
        if !is_free && !can_divide(terms, &takers, &items) {
            return Ok(());
        }
        for (place, &taker) in takers.iter().enumerate() {
            terms.ticks(if is_free { 0 } else { range.len() * takers.len() * items.len() / 16 })?;
            for item in range.clone().filter(|&item| frame.items[item].1 > 0) {
                let class = frame.items[item].0;
                let leaves_enough = || {
                    let (mut others, mut rest) = (takers.clone(), items.clone());
                    others.remove(place);
                    rest.remove(items.partition_point(|&other| other < class));
                    can_divide(terms, &others, &rest)
                };
                if is_free || (taker.can_take(terms, class) && leaves_enough()) {
                    values.push(value(terms, taker, class, Some((item, number))));
                }
            }
            grouping.extend((size > takers.len()).then_some((taker, head, is_free)));
        }
    }
    for &(slot, class) in frame.values.iter().flatten() {
        values.push(value(terms, slot, class, None));
    }

    terms.ticks(values.len() * (1 + grouping.len()))?;
    for &Value { variable, body, arity, .. } in &values {
        if terms.head(body).is_rigid() {
            note(Improvement::Decompose(variable, terms.head(body)), true);
        }
        let used = terms.mask(body).unwrap_or(u32::MAX);
        let unused = (0..arity as u32).filter(|index| used.unbounded_shr(*index) & 1 == 0);
        unused.for_each(|index| note(Improvement::Drop(variable, index), true));
    }
    for &(slot, head, is_free) in &grouping {
        let (variable, arity) = (slot.variable, terms.args(slot.term).len());
        note(Improvement::Decompose(variable, head), is_free);
        // If it can take any argument alone, no group has fewer bound variables than that.
        (0..arity as u32)
            .filter(|_| !is_free)
            .for_each(|index| note(Improvement::Drop(variable, index), false));
        let sums = values.iter().filter(|it| it.arity == arity && terms.head(it.body) == head);
        let peers =
            grouping.iter().filter(|it| it.1 == head && terms.args(it.0.term).len() == arity);
        for other in sums
            .map(|it| it.variable)
            .chain(peers.map(|it| it.0.variable))
            .filter(|&it| it != variable)
        {
            note(Improvement::Merge(variable.max(other), variable.min(other)), false);
        }
    }

    values.sort_unstable_by_key(|it| (it.look, it.variable));
    for alike in values.chunk_by(|a, b| a.look == b.look) {
        terms.ticks(alike.len().pow(2) / 4)?;
        for (x, y) in
            alike.iter().enumerate().flat_map(|(at, x)| alike[..at].iter().map(move |y| (x, y)))
        {
            let pools = [x, y].map(|it| it.source.map(|(_, pool)| pool));
            let is_scarce =
                x.source == y.source && x.source.is_some_and(|(item, _)| frame.items[item].1 < 2);
            if x.variable != y.variable && !is_scarce {
                note(Improvement::Merge(x.variable, y.variable), false);
                // Two variables of one pool may not be able to take these at once.
                let are_apart = pools[0].is_none() || pools[0] != pools[1];
                if are_apart
                    && x.body == y.body
                    && x.arity == y.arity
                    && (x.arity == 0 || terms.scopes.has_one_type())
                {
                    note(Improvement::Identify(x.variable, y.variable), true);
                }
            }
        }
    }
    Ok(())
}

fn value(terms: &mut Terms, slot: Slot, class: TermId, source: Option<(usize, usize)>) -> Value {
    let (body, arity) = (slot.body(terms, class), terms.args(slot.term).len());
    // With two arguments or more, Mer may permute them.
    let look = match terms.head(body) {
        _ if arity < 2 || terms.reach(body) == 0 => mix(body.number().into(), 0),
        Head::Bound(_) => mix(terms.size(body).into(), 1),
        head => mix(terms.size(body).into(), 2 + head.code()),
    };
    Value { look: mix(look, arity as u64), variable: slot.variable, body, arity, source }
}
