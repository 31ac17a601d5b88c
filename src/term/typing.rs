//! The types of the symbols and binders of some terms, which are all to have one type.

use rustc_hash::FxHashMap;

use super::TypeId;
use super::forest::Cell;
use super::infer::{Declared, Inference};
use super::types::{Type, Types};
use crate::error::{Result, Span};
use crate::limits;
use crate::notation::Name;
use crate::notation::code::{Code, NameId, Op};

pub struct Typing {
    /// In the order in which their first uses are written.
    pub symbols: Vec<(NameId, TypeId)>,
    /// In the order of their opening.
    pub binders: Vec<TypeId>,
    pub ty: TypeId,
    /// The place of each term.
    pub spans: Vec<Span>,
}

/// Whose type the terms are to have.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    LeftSide,
    FirstTerm,
    Problem(TypeId),
}

impl Wanted {
    /// Gives the types of the terms. If `at_once`, a type that comes to contain itself is a clash
    /// here, and not only when it is read.
    pub fn impose(self, inference: &mut Inference, at_once: bool) -> Result<Vec<(Cell, Span)>> {
        let roots = std::mem::take(&mut inference.stack);
        let (wanted, owner) = match self {
            Self::LeftSide => (roots[0].0, "the left side"),
            Self::FirstTerm => (roots[0].0, "the first term"),
            Self::Problem(ty) => (inference.forest.import(ty), "the problem"),
        };
        for &root in &roots {
            if at_once && !inference.forest.try_to_join(root.0, wanted)? {
                return Err(inference.mismatch(root, wanted, owner));
            }
            inference.require(root, wanted, || format!("{owner} has type"))?;
        }
        Ok(roots)
    }
}

impl Typing {
    /// Reads off the types that have been inferred. `roots` are those of the terms.
    pub fn read(mut inference: Inference, roots: &[(Cell, Span)]) -> Result<Self> {
        inference.prefer_operations()?;
        let binders = std::mem::take(&mut inference.binders).into_iter();
        let binders = binders.map(|binder| inference.read(binder)).collect::<Result<_>>()?;
        let mut uses = std::mem::take(&mut inference.uses);
        uses.sort_by_key(|symbol| symbol.span.start);
        let mut symbols = Vec::with_capacity(uses.len());
        for symbol in uses {
            symbols.push((symbol.name, inference.read((symbol.cell, symbol.span))?));
        }
        let spans = roots.iter().map(|&(_, span)| span).collect();
        Ok(Self { symbols, binders, ty: inference.read(roots[0])?, spans })
    }
}

/// Simple typing, in which each name has one type.
pub fn infer(
    types: &mut Types,
    text: &str,
    code: &Code,
    declared: &[Declared],
    units: &FxHashMap<Name, Name>,
    wanted: Wanted,
) -> Result<Typing> {
    let mut inference = Inference::new(text, types);
    inference.run(code, declared)?;
    let roots = wanted.impose(&mut inference, false)?;
    inference.prefer_units(code, units)?;
    Typing::read(inference, &roots)
}

/// The longest type that [`first_order`] writes out.
const MOST_ARGUMENTS: u32 = 1000;

/// What [`infer`] gives for the sides of a problem without binders or declared types, in which
/// each symbol has one number of arguments. Then every subterm is fully applied, nothing asks for an
/// arrow or a named type in its place, and so it has the type `i`.
pub fn first_order(code: &Code, declared: &[Declared], types: &mut Types) -> Option<Typing> {
    let is_plain = declared.iter().all(|(_, ty)| ty.is_none())
        && code.names.iter().all(|name| name.len() <= limits::NAME_BYTES);
    // For each name, where it is first used, and with how many arguments.
    let mut firsts: Vec<Option<(u32, u32)>> = is_plain.then(|| vec![None; code.names.len()])?;
    for (op, span) in code.ops() {
        let Op::Symbol { name, arity } = op else { return None };
        let axioms = declared[name as usize].0;
        let arity = axioms.is_saturated_by(arity).then(|| axioms.parameters(arity));
        let arity = arity.filter(|&arity| arity <= MOST_ARGUMENTS)?;
        if firsts[name as usize].get_or_insert((span.start, arity)).1 != arity {
            return None;
        }
    }
    let mut uses: Vec<_> =
        firsts.into_iter().zip(0..).filter_map(|(first, name)| Some((first?, name))).collect();
    uses.sort_by_key(|&((start, _), _)| start);
    let mut by_arity = vec![TypeId::DEFAULT];
    let symbols = uses.into_iter().map(|((_, arity), name)| {
        while by_arity.len() <= arity as usize {
            by_arity.push(types.intern(Type::Arrow(TypeId::DEFAULT, by_arity[by_arity.len() - 1])));
        }
        (name, by_arity[arity as usize])
    });
    let (binders, spans) = (Vec::new(), code.sides.clone());
    Some(Typing { symbols: symbols.collect(), binders, ty: TypeId::DEFAULT, spans })
}
