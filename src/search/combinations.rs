//! Trying every combination: one member of each of some sets, or every order of some arguments.

use smallvec::SmallVec;

use crate::limits::deep;
use crate::term::TypeId;
use crate::watch::Timed;

/// Shows `visit` each way to take one member of each set. For {a, b} and {c, d}, those are (a, c),
/// (b, c), (a, d) and (b, d).
pub fn each_row<T, S: AsRef<[T]>>(
    sets: &[S],
    mut visit: impl FnMut(&[&T]) -> Timed<()>,
) -> Timed<()> {
    let firsts: Option<SmallVec<[&T; 8]>> = sets.iter().map(|set| set.as_ref().first()).collect();
    let Some(mut row) = firsts else { return Ok(()) };
    let mut digits = SmallVec::<[usize; 8]>::from_elem(0, sets.len());
    loop {
        visit(&row)?;
        let can_rise = |&at: &usize| digits[at] + 1 < sets[at].as_ref().len();
        let Some(rising) = (0..sets.len()).find(can_rise) else { return Ok(()) };
        digits[..rising].fill(0);
        digits[rising] += 1;
        (0..=rising).for_each(|at| row[at] = &sets[at].as_ref()[digits[at]]);
    }
}

/// The first outcome that `test` has for an order which takes the `given` types to the `wanted` ones. From
/// (i, j, i) to (i, i, j), those are [0, 2, 1] and [2, 0, 1].
pub fn find_order<R, E>(
    given: &[TypeId],
    wanted: &[TypeId],
    mut test: impl FnMut(&[usize]) -> Result<Option<R>, E>,
) -> Result<Option<R>, E> {
    // With as many of each type, no beginning of an order is a dead end.
    let count = |types: &[TypeId], ty| types.iter().filter(|&it| it == ty).count();
    if given.len() != wanted.len() || given.iter().any(|ty| count(given, ty) != count(wanted, ty)) {
        return Ok(None);
    }
    let mut order: SmallVec<[usize; 4]> = (0..given.len()).collect();
    permute(&mut order, 0, &|from, to| given[from] == wanted[to], &mut test)
}

/// Tries each order of the places from `next` on, in which each `fits` where it goes.
fn permute<R, E>(
    order: &mut [usize],
    next: usize,
    fits: &impl Fn(usize, usize) -> bool,
    test: &mut impl FnMut(&[usize]) -> Result<Option<R>, E>,
) -> Result<Option<R>, E> {
    if next == order.len() {
        return test(order);
    }
    for place in next..order.len() {
        order.swap(next, place);
        if fits(order[next], next)
            && let Some(found) = deep(|| permute(order, next + 1, fits, test))?
        {
            return Ok(Some(found));
        }
        order.swap(next, place);
    }
    Ok(None)
}
