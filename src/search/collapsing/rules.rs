//! The candidates for two terms, by the rules that apply to them.
//!
//! For an associative f with a unit, Dec-U takes f(a, b) ≜ f(b, c) apart in nine ways. But the first
//! argument of an answer is an operand against e, e against an operand, or two operands that are
//! decomposed. So only those splits are tried, and what they leave is solved once for each pair of rests.
//! If f is commutative too, operands with different heads have nothing to do with each other, and each
//! head is a *block* of its own.

use rustc_hash::FxHashMap;

use super::workspace::{Set, Workspace};
use crate::calculus::Form;
use crate::limits::deep;
use crate::search::shortcut::Shortcut;
use crate::term::Axioms;
use crate::term::{Args, Head, Scope, TermId, Terms};
use crate::watch::Timed;

pub fn solve(space: &mut Workspace, scope: Scope, sides: [TermId; 2]) -> Timed<Set> {
    remembered(space, None, scope, sides, |space| {
        let symbols = space.terms.unit_symbols(scope, sides[0]);
        let mut found = Vec::new();
        match symbols[..] {
            [] if Form::of(space.terms, sides) == Form::Clash => {
                return space.variables(scope, sides);
            }
            [] => decompose(space, scope, sides, &mut found)?,
            [f] => return under(space, f, scope, sides),
            _ => {
                for f in symbols {
                    found.extend(under(space, f, scope, sides)?.iter());
                }
            }
        }
        space.least(&[sides], found)
    })
}

fn remembered(
    space: &mut Workspace,
    f: Option<Head>,
    scope: Scope,
    sides: [TermId; 2],
    make: impl FnOnce(&mut Workspace) -> Timed<Set>,
) -> Timed<Set> {
    if let Some(known) = space.known.get(&(f, scope, sides)) {
        return Ok(known.clone());
    }
    let set = deep(|| make(space))?;
    debug_assert!(!set.is_empty(), "every problem has a generalization");
    space.terms.reserve::<(Set, [TermId; 8])>(1)?;
    space.terms.hold(&set)?;
    space.known.insert((f, scope, sides), set.clone());
    Ok(set)
}

fn operands(terms: &Terms, f: Head, sides: [TermId; 2]) -> [Args; 2] {
    sides.map(|side| terms.ungroup(f, &side).into())
}

fn problem(terms: &mut Terms, f: Head, operands: [&Args; 2]) -> [TermId; 2] {
    let groups = operands.map(|operands| terms.group(f, operands));
    terms.facing(f, groups)
}

/// The paper's rules, for two terms with one head that has no unit.
fn decompose(
    space: &mut Workspace,
    scope: Scope,
    sides: [TermId; 2],
    found: &mut Vec<TermId>,
) -> Timed<()> {
    let h = space.terms.head(sides[0]);
    let [t, s] = sides.map(|side| Args::from_slice(space.terms.args(side)));
    let axioms = space.terms.axioms(h);
    if axioms == Axioms::FREE {
        let scope =
            if let Head::Lambda(y) = h { space.terms.scopes.extend(scope, y) } else { scope };
        let mut parts = Args::new();
        for pair in t.into_iter().zip(s).map(<[TermId; 2]>::from) {
            let set = solve(space, scope, pair)?;
            parts.push(space.either(scope, pair, &set)?);
        }
        found.push(space.terms.app(h, &parts));
        return Ok(());
    }
    // With a unit at this type a group can meet a group, as the L and the R of f(L, R).
    let has_unit = !space.terms.unit_symbols(scope, sides[0]).is_empty();
    for [t1, t2] in space.terms.splits(h, &t, usize::MAX) {
        space.terms.ticks(t.len())?;
        // Under a commutative symbol the two halves can change places.
        if t1.first() != t.first() {
            continue;
        }
        for [s1, s2] in
            space.terms.splits(h, &s, if has_unit || t1.len() == 1 { usize::MAX } else { 1 })
        {
            let [first, rest] =
                [[&t1, &s1], [&t2, &s2]].map(|halves| problem(space.terms, h, halves));
            let mut firsts = solve(space, scope, first)?.to_vec();
            // What has the head h again comes of a shorter first half too.
            firsts.retain(|&it| !axioms.associative || space.terms.head(it) != h);
            let rests = solve(space, scope, rest)?;
            space.join(h, [&firsts, &rests], found)?;
        }
    }
    Ok(())
}

/// Whether two operands can have more in common than a variable.
fn can_meet(terms: &Terms, pair: [TermId; 2]) -> bool {
    Form::of(terms, pair) != Form::Clash || terms.unit_head(pair).is_some()
}

/// Dec-U with the symbol f, as often as it applies.
fn under(space: &mut Workspace, f: Head, scope: Scope, sides: [TermId; 2]) -> Timed<Set> {
    remembered(space, Some(f), scope, sides, |space| {
        let [t, s] = operands(space.terms, f, sides);
        let mut found = Vec::new();
        match t.len() + s.len() {
            0 => return Ok([sides[0]].into()),
            // With a unit of * too, the one operand of a * b ≜ 0 is split further.
            1 => match space.terms.unit_head(sides).filter(|&g| g != f) {
                Some(g) => return under(space, g, scope, sides),
                None => return space.variables(scope, sides),
            },
            2 if t.len() == 1 => meet(space, f, scope, sides, &mut found)?,
            _ => {}
        }
        if Form::of(space.terms, sides) == Form::Clash && space.is_stored(scope, sides)? {
            found.extend(space.variables(scope, sides)?.iter());
        }
        // A problem of the store is not split, so another may have to stay whole to merge with it.
        let axioms = space.terms.axioms(f);
        let is_plain =
            !axioms.associative || space.widest_stored.is_some() || !Shortcut::Operands.is_on();
        if !is_plain
            && axioms.commutative
            && let blocks @ [_, _, ..] = &blocks(space.terms, f, [&t, &s])[..]
        {
            return join_blocks(space, f, scope, blocks);
        }
        let most = if axioms.associative { space.widest_stored.unwrap_or(1) } else { usize::MAX };
        for [t1, t2] in space.terms.splits(f, &t, most) {
            space.terms.ticks(t.len())?;
            if !is_plain && axioms.commutative && t1.first() != t.first() {
                continue;
            }
            for [s1, s2] in space.terms.splits(f, &s, most) {
                space.terms.ticks(s.len())?;
                let halves = [[&t1, &s1], [&t2, &s2]];
                let is_needed = match (&t1[..], &s1[..]) {
                    _ if halves.iter().any(|[t, s]| t.is_empty() && s.is_empty()) => false,
                    (&[a], &[b]) => is_plain || can_meet(space.terms, [a, b]),
                    _ => true,
                };
                if is_needed {
                    let [first, rest] = halves.map(|half| problem(space.terms, f, half));
                    let sets = [under(space, f, scope, first)?, under(space, f, scope, rest)?];
                    space.join(f, [&sets[0], &sets[1]], &mut found)?;
                }
            }
        }
        space.least(&[sides], found)
    })
}

/// What two operands of f have in common: their head, or the head of one if that has a unit too.
fn meet(
    space: &mut Workspace,
    f: Head,
    scope: Scope,
    pair: [TermId; 2],
    found: &mut Vec<TermId>,
) -> Timed<()> {
    if space.terms.unit_head(pair).is_none() && Form::of(space.terms, pair) != Form::Clash {
        return decompose(space, scope, pair, found);
    }
    for g in pair.map(|operand| space.terms.head(operand)) {
        if g != f && space.terms.signature.unit_of(g).is_some() {
            found.extend(under(space, g, scope, pair)?.iter());
        }
    }
    Ok(())
}

/// The operands by their heads, as problems. Those with no partner come last.
fn blocks(terms: &mut Terms, f: Head, operands: [&Args; 2]) -> Vec<[TermId; 2]> {
    let (mut blocks, mut numbers) = (Vec::<[Args; 2]>::new(), FxHashMap::default());
    for (side, &operand) in (0..2).flat_map(|side| operands[side].iter().map(move |it| (side, it)))
    {
        let head = terms.head(operand);
        if terms.signature.unit_of(head).is_some() {
            return Vec::new();
        }
        let number = *numbers.entry(head).or_insert(blocks.len());
        blocks.resize(blocks.len().max(number + 1), Default::default());
        blocks[number][side].push(operand);
    }
    blocks.sort_by_key(|block| block.iter().any(|side| side.is_empty()));
    blocks.iter().map(|[t, s]| problem(terms, f, [t, s])).collect()
}

/// Adds one block at a time, from the last.
fn join_blocks(space: &mut Workspace, f: Head, scope: Scope, blocks: &[[TermId; 2]]) -> Timed<Set> {
    let mut joined: Set = [space.terms.group(f, &[])].into();
    for (first, &block) in blocks.iter().enumerate().rev() {
        let (set, mut found) = (under(space, f, scope, block)?, Vec::new());
        space.join(f, [&set, &joined], &mut found)?;
        joined = space.least(&blocks[first..], found)?;
    }
    Ok(joined)
}
