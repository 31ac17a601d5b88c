//! Which symbol of the problem a name in a proposed answer means.
//!
//! If the problem is `p(g(1), g(yes)) ≜ p(g(2), g(no))`, it can have two symbols called g. In the
//! answer `p(g(X), g(Y))`, the first g is the one that the problem has at that place.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::infer::{Declared, Inference};
use super::namesakes::Uses;
use super::{Head, SymbolId, TermId, Terms};
use crate::english::quote;
use crate::error::{Error, Result};
use crate::hash::mix;
use crate::notation::code::{Code, NameId, Op};
use crate::notation::read;

pub type Candidates = SmallVec<[SymbolId; 1]>;

/// The constants of the problem that have the names of the code, or are shown so in its notation.
pub fn namesakes<'c>(terms: &Terms, code: &'c Code) -> FxHashMap<&'c str, Candidates> {
    let mut found: FxHashMap<&str, Candidates> =
        code.names.iter().map(|name| (&**name, Candidates::new())).collect();
    for (id, symbol) in terms.signature.inputs().filter(|(_, symbol)| !symbol.is_variable) {
        found.get_mut(&*symbol.name).into_iter().for_each(|known| known.push(id));
        let is_applied = terms.types.size(symbol.ty) > 1;
        if let Some(other) =
            read::back(code.notation, &symbol.name, is_applied).filter(|it| *it != symbol.name)
        {
            found.get_mut(&*other).into_iter().for_each(|known| known.push(id));
        }
    }
    found
}

/// The names that the problem has both with axioms and as a free symbol with one argument, as Prolog has `+`.
/// In an answer `(+ a)` then means the second, and is not just `a`.
pub fn unary_namesakes(terms: &Terms, code: &Code) -> Vec<NameId> {
    let namesakes = namesakes(terms, code);
    let has_both = |&id: &NameId| {
        let mut symbols = namesakes[&**code.name(id)].iter().map(|&it| terms.signature.get(it));
        symbols.clone().any(|it| it.axioms.has_choice())
            && symbols.any(|it| terms.types.parameters(it.ty).count() == 1)
    };
    (0..code.names.len() as NameId).filter(has_both).collect()
}

/// For each name of the code, the symbols that it can mean. One that can mean several is first given
/// a [`NameId`] for each use. `side` is a side of the problem.
pub fn candidates(
    terms: &Terms,
    side: TermId,
    code: &mut Code,
    uses: &mut Vec<Uses>,
) -> Vec<Candidates> {
    let has = |id: SymbolId, uses: Uses| {
        let symbol = terms.signature.get(id);
        let arity = terms.types.parameters(symbol.ty).count();
        let is_orderless = arity > 2 && terms.signature.applier_of(Head::Const(id)).is_none();
        let is_fixed = !symbol.axioms.has_choice() || is_orderless;
        match uses {
            Uses::Any => true,
            Uses::With(wanted) | Uses::Orderless(wanted) => is_fixed && arity == wanted as usize,
            Uses::Equational => !is_fixed,
        }
    };
    let namesakes = namesakes(terms, code);
    let fitting = |(id, &uses): (NameId, &Uses)| {
        let all = namesakes[&**code.name(id)].iter().copied();
        all.filter(|&symbol| !code.is_variable(id) && has(symbol, uses)).collect()
    };
    let mut all: Vec<Candidates> = (0..).zip(&*uses).map(fitting).collect();
    if all.iter().all(|symbols| symbols.len() < 2) {
        return all;
    }

    let is_equational =
        |id: NameId| all[id as usize].iter().any(|&it| terms.signature.get(it).axioms.has_choice());
    let (known, mut paths) = (paths_in_term(terms, side), paths_in_code(code, is_equational));
    code.rename(|code, id, arity| {
        let (path, mut own) = (paths.pop().unwrap_or_default(), all[id as usize].clone());
        if own.len() < 2 {
            return id;
        }
        let takes_so_many = |id| {
            let symbol = terms.signature.get(id);
            symbol.axioms.has_groups()
                || terms.types.parameters(symbol.ty).count() >= arity as usize
        };
        let tests: [&dyn Fn(SymbolId) -> bool; 3] =
            [&takes_so_many, &|symbol| known.contains(&(path, symbol)), &|symbol| {
                has(symbol, Uses::With(arity)) || (arity > 1 && has(symbol, Uses::Equational))
            }];
        for test in tests {
            if own.iter().any(|&symbol| test(symbol)) {
                own.retain(|symbol| test(*symbol));
            }
        }
        all.push(own);
        uses.push(uses[id as usize]);
        code.namesake(id)
    });
    all
}

/// Lets each variable of the code mean the one that `side` has under its name.
pub fn share_variables(terms: &Terms, side: TermId, code: &Code, candidates: &mut [Candidates]) {
    let mut known = FxHashMap::default();
    for term in terms.variable_subterms(&[side]) {
        if let head @ (Head::Free(id) | Head::Const(id)) = terms.head(term)
            && (matches!(head, Head::Free(_)) || terms.is_head_variable(head))
        {
            known.insert(&terms.signature.get(id).name, id);
        }
    }
    for (id, own) in (0..).zip(candidates).filter(|&(id, _)| code.is_variable(id)) {
        own.extend(known.get(code.name(id)).copied());
    }
}

/// Lets the types around it choose for each use that still has several candidates.
pub fn choose_by_type(
    inference: &mut Inference,
    code: &Code,
    candidates: &mut [Candidates],
    declared: impl Fn(SymbolId) -> Declared,
) -> Result<()> {
    for it in inference.uses.clone() {
        let own = &mut candidates[it.name as usize];
        if own.len() < 2 {
            continue;
        }
        own.retain(|symbol| {
            declared(*symbol).1.is_some_and(|ty| inference.forest.admits(it.cell, ty))
        });
        if own.len() > 1 {
            let name = quote(code.name(it.name));
            return Err(Error::new(format!(
                "the problem has {name} at several types, and more than one fits here"
            ))
            .at(it.span)
            .help("give an argument its type, as in `(X : nat)`"));
        }
        if let Some(ty) = own.first().and_then(|&symbol| declared(symbol).1) {
            let ty = inference.forest.import(ty);
            inference.forest.try_to_join(it.cell, ty)?;
        }
    }
    Ok(())
}

/// A hash of the way down to a term: the names above it, and which argument of each it is in. Under a
/// symbol with axioms, neither the number of the argument nor the nesting of that symbol counts.
#[derive(Clone, Copy, Default)]
struct NamedPath {
    hash: u64,
    equational_parent: Option<u64>,
}

impl NamedPath {
    fn below(self, name: &str, is_equational: bool, argument: usize) -> Self {
        let name = FxBuildHasher.hash_one(name);
        match is_equational {
            true if self.equational_parent == Some(name) => self,
            true => Self { hash: mix(self.hash, name), equational_parent: Some(name) },
            false => {
                Self { hash: mix(mix(self.hash, name), argument as u64), equational_parent: None }
            }
        }
    }
}

fn paths_in_term(terms: &Terms, root: TermId) -> FxHashSet<(u64, SymbolId)> {
    let (mut found, mut unvisited) = (FxHashSet::default(), vec![(root, NamedPath::default())]);
    while let Some((term, path)) = unvisited.pop() {
        let symbol = match terms.head(term) {
            Head::Const(id) => Some(id).inspect(|&id| _ = found.insert((path.hash, id))),
            _ => None,
        };
        let below = |index| match symbol.map(|id| terms.signature.get(id)) {
            Some(symbol) => path.below(&symbol.name, symbol.axioms.has_choice(), index),
            None => path,
        };
        unvisited
            .extend(terms.args(term).iter().enumerate().map(|(index, &arg)| (arg, below(index))));
    }
    found
}

/// The path of each use of a symbol, from the last to the first.
fn paths_in_code(code: &Code, is_equational: impl Fn(NameId) -> bool) -> Vec<u64> {
    let (mut found, mut missing) = (Vec::new(), Vec::<NamedPath>::new());
    for (op, _) in code.ops().rev() {
        let path = missing.pop().unwrap_or_default();
        let below = |index| match op {
            Op::Symbol { name, .. } => path.below(code.name(name), is_equational(name), index),
            _ => path,
        };
        found.extend(matches!(op, Op::Symbol { .. }).then_some(path.hash));
        missing.extend((0..op.operands() as usize).map(below));
    }
    found
}
