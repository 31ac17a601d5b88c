//! Anti-unification problems X(x⃗): t ≜ s.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::term::{Args, Axioms, Cut, Hand, Head, Scope, TermId, Terms};

/// The shape of a problem, which decides the rule or the family of rules that applies to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Abstractions,
    /// The same rigid head, with these axioms.
    Decomposable(Axioms),
    /// Different constants with these axioms, which a head variable can stand for.
    Alike(Axioms),
    /// Other different heads, or a free variable of the input.
    Clash,
}

impl Form {
    #[inline]
    pub fn of(terms: &Terms, [left, right]: [TermId; 2]) -> Self {
        match terms.head(left) {
            Head::Lambda(_) => Self::Abstractions,
            head if head.is_rigid() && head == terms.head(right) => {
                Self::Decomposable(terms.axioms(head))
            }
            head if terms.has_dec_h() && terms.are_alike([head, terms.head(right)]) => {
                Self::Alike(terms.axioms(head))
            }
            _ => Self::Clash,
        }
    }

    pub fn is_equational(self) -> bool {
        matches!(self, Self::Decomposable(axioms) | Self::Alike(axioms) if axioms.has_choice())
    }
}

/// A problem without its variable.
#[derive(Clone, Debug)]
pub struct Problem {
    pub scope: Scope,
    pub sides: [Side; 2],
}

impl Problem {
    pub fn new(scope: Scope, sides: [TermId; 2]) -> Self {
        Self { scope, sides: sides.map(Side::whole) }
    }

    pub fn form(&self, terms: &Terms) -> Form {
        Form::of(terms, [self.sides[0].base, self.sides[1].base])
    }

    /// The problems that a cut under f leaves. Under a head variable, each side keeps its own symbol.
    pub fn cut(&self, terms: &mut Terms, f: Head, cut: &Cut) -> SmallVec<[Self; 2]> {
        let (scope, [t, s]) = (self.scope, &self.sides);
        match cut {
            Cut::InOrder => t
                .args(terms)
                .zip(s.args(terms))
                .map(|(ti, si)| Self::new(scope, [ti, si]))
                .collect(),
            Cut::Permuted(order) => {
                let partners = order.iter().map(|&position| s.arg(terms, position as usize - 1));
                t.args(terms).zip(partners).map(|(ti, sj)| Self::new(scope, [ti, sj])).collect()
            }
            Cut::Halves([of_t, of_s]) => {
                let [left, right] = terms.values_of_head(f).unwrap_or([f; 2]);
                let ([t1, t2], [s1, s2]) =
                    (t.split(terms, left, of_t), s.split(terms, right, of_s));
                [[t1, s1], [t2, s2]].map(|sides| Self::of_groups(terms, scope, f, sides)).into()
            }
        }
    }

    /// The problem of two groups of f. A core can meet only a core.
    fn of_groups(terms: &mut Terms, scope: Scope, f: Head, sides: [Side; 2]) -> Self {
        if terms.signature.applier_of(f).is_none() || sides.iter().all(|side| side.head(terms) == f)
        {
            return Self { scope, sides };
        }
        let groups = sides.map(|side| side.term(terms));
        Self::new(scope, terms.facing(f, groups))
    }

    /// The symbols that Dec-U can take: those with a unit at this type, the heads first. Where there is
    /// one, a group can meet a group, so an associative head of both sides comes last.
    pub fn symbols(&self, terms: &Terms) -> SmallVec<[Head; 2]> {
        let heads = self.heads(terms);
        let mut symbols = terms.unit_symbols(self.scope, self.sides[0].base);
        symbols.sort_by_key(|&f| heads.map(|head| head != f));
        let is_common = heads[0] == heads[1] && terms.axioms(heads[0]).has_groups();
        if is_common && !symbols.is_empty() && !symbols.contains(&heads[0]) {
            symbols.push(heads[0]);
        }
        symbols
    }

    pub fn heads(&self, terms: &Terms) -> [Head; 2] {
        self.sides.each_ref().map(|side| side.head(terms))
    }

    /// The first head of its sides that has a unit.
    pub fn unit_head(&self, terms: &Terms) -> Option<Head> {
        terms.unit_head([self.sides[0].base, self.sides[1].base])
    }

    /// Whether it can branch.
    pub fn is_equational(&self, terms: &Terms) -> bool {
        self.form(terms).is_equational() || self.unit_head(terms).is_some()
    }

    pub fn side(&self, hand: Hand) -> &Side {
        &self.sides[hand.index()]
    }

    pub fn terms(&self, terms: &mut Terms) -> [TermId; 2] {
        self.sides.each_ref().map(|side| side.term(terms))
    }
}

/// A term, or an application of an associative symbol with some arguments taken out.
///
/// The remainder that Dec-A and Dec-AC leave is a view of the original and not a copy, so a step
/// costs what it takes out and not what it leaves.
#[derive(Clone, Debug)]
pub struct Side {
    base: TermId,
    /// The arguments before this one are gone.
    start: u32,
    /// The later ones that are gone.
    holes: Holes,
}

/// A persistent set of indices: a binary tree over their range, which exists where it has members.
#[derive(Clone, Debug, Default)]
struct Holes(Option<Arc<(usize, [Holes; 2])>>);

fn halves(range: &Range<usize>) -> [Range<usize>; 2] {
    let middle = range.start.midpoint(range.end);
    [range.start..middle, middle..range.end]
}

impl Holes {
    fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.0)
    }

    fn with(&self, range: Range<usize>, index: usize) -> Self {
        let mut children = self.0.as_ref().map(|node| node.1.clone()).unwrap_or_default();
        if range.len() > 1 {
            let halves = halves(&range);
            let half = usize::from(halves[1].contains(&index));
            children[half] = children[half].with(halves[half].clone(), index);
        }
        Self(Some(Arc::new((self.count() + 1, children))))
    }

    fn below(&self, range: Range<usize>, index: usize) -> usize {
        match &self.0 {
            Some(node) if index > range.start && index < range.end => node
                .1
                .iter()
                .zip(halves(&range))
                .map(|(child, half)| child.below(half, index))
                .sum(),
            _ if index >= range.end => self.count(),
            _ => 0,
        }
    }

    /// The n-th index in the range that is not a member.
    fn nth_outside(&self, range: Range<usize>, n: usize) -> usize {
        let Some(node) = &self.0 else { return range.start + n };
        let [low, high] = halves(&range);
        match n.checked_sub(low.len() - node.1[0].count()) {
            None => node.1[0].nth_outside(low, n),
            Some(n) => node.1[1].nth_outside(high, n),
        }
    }
}

impl Side {
    pub fn whole(term: TermId) -> Self {
        Self { base: term, start: 0, holes: Holes::default() }
    }

    /// The term, if nothing has been taken out of it.
    pub fn as_whole(&self) -> Option<TermId> {
        (self.start == 0 && self.holes.count() == 0).then_some(self.base)
    }

    pub fn head(&self, terms: &Terms) -> Head {
        terms.head(self.base)
    }

    fn range(&self, terms: &Terms) -> Range<usize> {
        0..terms.args(self.base).len()
    }

    pub fn arity(&self, terms: &Terms) -> usize {
        self.range(terms).len() - self.start as usize - self.holes.count()
    }

    /// The index in the original of the argument at `position`. It stays the same as others go.
    pub fn index(&self, terms: &Terms, position: usize) -> usize {
        self.holes.nth_outside(self.range(terms), self.start as usize + position)
    }

    /// The inverse of [`Self::index`].
    pub fn position(&self, terms: &Terms, index: usize) -> usize {
        index - self.start as usize - self.holes.below(self.range(terms), index)
    }

    pub fn arg(&self, terms: &Terms, position: usize) -> TermId {
        terms.args(self.base)[self.index(terms, position)]
    }

    pub fn args<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = TermId> + 'a {
        (0..self.arity(terms)).map(|position| self.arg(terms, position))
    }

    pub fn term(&self, terms: &mut Terms) -> TermId {
        self.as_whole().unwrap_or_else(|| {
            let args: Args = self.args(terms).collect();
            terms.app(self.head(terms), &args)
        })
    }

    /// How many operands it has under f.
    pub fn count(&self, terms: &Terms, f: Head) -> usize {
        if self.head(terms) == f { self.arity(terms) } else { terms.ungroup(f, &self.base).len() }
    }

    pub fn operands(&self, terms: &mut Terms, f: Head) -> Args {
        if self.head(terms) == f {
            return self.args(terms).collect();
        }
        let term = self.term(terms);
        terms.ungroup(f, &term).into()
    }

    /// t1 and t2 with t = f(t1, t2), where t1 has the operands at these positions, counted from 1.
    pub fn split(&self, terms: &mut Terms, f: Head, positions: &[u32]) -> [Self; 2] {
        debug_assert!(terms.can_split(f, self.count(terms, f), positions));
        if positions.is_empty() {
            return [Self::whole(terms.group(f, &[])), self.clone()];
        } else if positions.len() == self.count(terms, f) {
            return [self.clone(), Self::whole(terms.group(f, &[]))];
        }
        let taken: Args = positions.iter().map(|&at| self.arg(terms, at as usize - 1)).collect();
        let mut rest = self.clone();
        for (gone, &position) in positions.iter().enumerate() {
            let index = rest.index(terms, position as usize - 1 - gone);
            if index == rest.start as usize {
                rest.start += 1;
            } else {
                rest.holes = rest.holes.with(rest.range(terms), index);
            }
        }
        if rest.arity(terms) == 1 {
            rest = Self::whole(rest.arg(terms, 0));
        }
        [Self::whole(terms.group(f, &taken)), rest]
    }
}
