//! Solved problems, sorted into the kinds that Mer can merge.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arena::has;
use super::theory::{Bijections, Permutation, clash_invariant};
use super::types::Type;
use super::{Clash, Indices, Scope, TermId, Terms, TypeId, Var};
use crate::watch::Timed;

/// What Mer takes for equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    Syntactic,
    ModuloTheory,
}

/// A class of solved problems that are equal up to a renaming of bound variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kind(pub u32);

impl Kind {
    /// The kind that a variable of a search stands for.
    pub fn of(var: Var) -> Self {
        Self(var.0)
    }

    pub fn var(self) -> Var {
        Var(self.0)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Finds the kind of a solved problem by hashing.
#[derive(Clone, Debug)]
pub struct Kinds {
    equality: Equality,
    /// The first problem of each kind.
    pub members: Vec<Clash>,
    /// By the sides with their variables numbered as they occur, and the types of those: the kind,
    /// and for each parameter of its first member the number of the variable that plays that part.
    written: FxHashMap<([TermId; 2], TypeId), (Kind, Permutation)>,
    by_invariant: FxHashMap<u64, SmallVec<[Kind; 1]>>,
    /// For some kinds, the renamings that take each to itself.
    symmetries: FxHashMap<Kind, Vec<Permutation>>,
}

impl Kinds {
    pub fn new(equality: Equality) -> Self {
        Self {
            equality,
            members: Vec::new(),
            written: FxHashMap::default(),
            by_invariant: FxHashMap::default(),
            symmetries: FxHashMap::default(),
        }
    }

    /// The kind of `sides`, and the arguments that the variable of its first member takes here.
    /// Problems that are written alike get their arguments alike, whatever the theory allows.
    pub fn classify(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        sides: [TermId; 2],
    ) -> Timed<(Kind, Indices)> {
        let occurring = terms.loose(&sides);
        terms.ticks(if occurring.is_empty() {
            1
        } else {
            terms.size(sides[0]) as usize + terms.size(sides[1]) as usize
        })?;
        let numbered = sides.map(|side| {
            let body = terms.abstracted(side, &occurring);
            terms.nameless(body)
        });
        let types = occurring.iter().fold(TypeId::DEFAULT, |rest, &index| {
            terms.types.intern(Type::Arrow(terms.scopes.ty(terms.scopes.get(scope, index)), rest))
        });
        if let Some((kind, parts)) = self.written.get(&(numbered, types)) {
            return Ok((*kind, parts.iter().map(|&number| occurring[number as usize]).collect()));
        }

        let mut numbers: Permutation = (0..occurring.len() as u32).collect();
        numbers.sort_unstable_by_key(|&number| std::cmp::Reverse(occurring[number as usize]));
        let parameters = numbers.iter().map(|&number| occurring[number as usize]).collect();
        let clash = Clash { scope, sides, parameters };
        let (kind, parts) = match self.find_modulo_theory(terms, &clash)? {
            Some((kind, bijection)) => {
                (kind, bijection.iter().map(|&place| numbers[place as usize]).collect())
            }
            None => {
                self.members.push(clash);
                (Kind(self.members.len() as u32 - 1), numbers)
            }
        };
        let arguments = parts.iter().map(|&number| occurring[number as usize]).collect();
        self.written.insert((numbered, types), (kind, parts));
        Ok((kind, arguments))
    }

    /// The arguments of the variable of a kind, in each order that Mer can give them.
    pub fn orders(
        &mut self,
        terms: &mut Terms,
        kind: Kind,
        arguments: &[u32],
    ) -> Timed<SmallVec<[Indices; 1]>> {
        let member = &self.members[kind.index()];
        if arguments.len() < 2 || !member.sides.iter().any(|&side| terms.has_commutative(side)) {
            return Ok(SmallVec::from_buf([arguments.into()]));
        }
        if let Entry::Vacant(entry) = self.symmetries.entry(kind) {
            let bijections = Bijections::between(terms, member, member)?;
            let mut all = Vec::new();
            while let Some(bijection) = bijections.nth(terms, &all.len().into())? {
                terms.hold(&bijection)?;
                all.push(bijection);
            }
            entry.insert(all);
        }
        let permuted = |symmetry: &Permutation| {
            terms
                .hold(symmetry)
                .map(|()| symmetry.iter().map(|&at| arguments[at as usize]).collect())
        };
        self.symmetries[&kind].iter().map(permuted).collect()
    }

    /// If there is none, the next new kind is noted as the one for problems like this.
    fn find_modulo_theory(
        &mut self,
        terms: &mut Terms,
        clash: &Clash,
    ) -> Timed<Option<(Kind, Permutation)>> {
        // Flattening has dealt with associativity.
        if self.equality == Equality::Syntactic
            || !clash.sides.iter().any(|&side| terms.has(side, has::COMMUTATIVE))
        {
            return Ok(None);
        }
        let alike = self.by_invariant.entry(clash_invariant(terms, clash)).or_default();
        for &kind in alike.iter() {
            if let Some(bijection) = Bijections::any(terms, &self.members[kind.index()], clash)? {
                return Ok(Some((kind, bijection)));
            }
        }
        alike.push(Kind(self.members.len() as u32));
        Ok(None)
    }
}
