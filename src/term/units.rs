//! Which units count for a problem: those whose symbol or element occurs in it. The other of the two
//! then becomes a symbol of the problem as well, at the type that fits.
//!
//! A proposed answer can bring in a unit of its own. So g(X + 0) is g(X), even for g(a) ≜ g(b).

use std::collections::BTreeSet;
use std::ops::{Deref, Range};

use rustc_hash::FxHashMap;

use super::declarations::{Declarations, declared_type};
use super::signature::{Symbol, Unit};
use super::{SymbolId, Terms, TypeId};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::Name;
use crate::notation::code::{Code, Op, Symbols};
use crate::term::Axioms;

/// The unit of each symbol that has one.
#[derive(Clone, Debug, Default)]
pub struct DeclaredUnits {
    units: FxHashMap<Name, Name>,
    /// The symbols that each unit has had.
    symbols: FxHashMap<Name, BTreeSet<Name>>,
}

impl DeclaredUnits {
    pub fn insert(&mut self, f: Name, e: Name) {
        self.symbols.entry(e.clone()).or_default().insert(f.clone());
        self.units.insert(f, e);
    }

    /// Each symbol with its unit, where one of the two has this name.
    pub fn naming<'u>(&'u self, name: &'u str) -> impl Iterator<Item = (&'u Name, &'u Name)> {
        let symbols = self.symbols.get(name).into_iter().flatten();
        let as_unit = symbols.filter_map(|f| self.units.get_key_value(f));
        self.units
            .get_key_value(name)
            .into_iter()
            .chain(as_unit.filter(move |(_, e)| ***e == *name))
    }

    pub fn forget(&mut self, name: &str) {
        let symbols: Vec<Name> = self.naming(name).map(|(f, _)| f.clone()).collect();
        symbols.iter().for_each(|f| drop(self.units.remove(f)));
    }
}

impl Extend<(Name, Name)> for DeclaredUnits {
    fn extend<I: IntoIterator<Item = (Name, Name)>>(&mut self, pairs: I) {
        pairs.into_iter().for_each(|(f, e)| self.insert(f, e));
    }
}

impl Deref for DeclaredUnits {
    type Target = FxHashMap<Name, Name>;

    fn deref(&self) -> &Self::Target {
        &self.units
    }
}

/// For the symbols that have been added for `code`, which was read from `text`. If that is a proposed answer,
/// its own symbols begin at `first_of_answer`.
pub fn link(
    terms: &mut Terms,
    declarations: &Declarations,
    code: &Code,
    text: &str,
    first_of_answer: Option<u32>,
) -> Result<()> {
    let names = code.names.iter().filter(|_| !declarations.units.is_empty());
    let mut declared: BTreeSet<_> =
        names.flat_map(|name| declarations.units.naming(name)).collect();
    if first_of_answer.is_some() {
        // For the problem's own symbols, all stays as it was posed.
        let of_problem = |name: &Name| terms.signature.has(name);
        declared.retain(|(f, e)| !of_problem(f) && !of_problem(e));
    }
    let (first, typed) = (first_of_answer.unwrap_or(0), terms.signature.count());
    for (f, e) in declared {
        let (mut bases, axioms) = (Vec::new(), declarations.axioms_of(f));
        for (name, is_element) in [(f, false), (e, true)] {
            let types: Vec<TypeId> =
                namesakes(terms, name, first..typed).map(|(_, it)| it.ty).collect();
            let base = |&ty: &TypeId| match is_element {
                true => (terms.types.size(ty) == 1).then_some(ty),
                false => terms.types.as_operation(ty),
            };
            let fitting: Vec<TypeId> = types.iter().filter_map(base).collect();
            // Without types, a namesake with another number of arguments is another symbol.
            if let (Some(&ty), [], Symbols::Typed) = (types.first(), &fitting[..], code.symbols) {
                return Err(misfit(terms, [f, e], is_element, ty).at(place(code, name, text)));
            }
            bases.extend(fitting);
        }
        bases.sort_unstable_by_key(|ty| ty.number());
        bases.dedup();
        for base in bases {
            let operation = terms.types.operation(base);
            let mut symbol = |name: &Name, axioms, ty| {
                let all = terms.signature.count();
                let known = namesakes(terms, name, first..all)
                    .find(|(_, it)| it.ty == ty)
                    .map(|(id, _)| id);
                let own =
                    declarations.types.get(name).map(|it| declared_type(it, &mut terms.types));
                if let Some(own) = own.filter(|&own| own != ty && code.symbols == Symbols::Typed) {
                    let other = if name == e { f } else { e };
                    return Err(misfit(terms, [f, e], name == e, own).at(place(code, other, text)));
                }
                let new = || Symbol { name: name.clone(), axioms, ty, is_variable: false };
                Ok(known.unwrap_or_else(|| terms.signature.add(new())))
            };
            let (symbol, element) = (symbol(f, axioms, operation)?, symbol(e, Axioms::FREE, base)?);
            let unit = Unit { symbol, element, ty: base };
            match first_of_answer {
                None => terms.signature.add_unit(unit),
                Some(_) => terms.signature.units_of_answers.push(unit),
            }
        }
    }
    Ok(())
}

/// The constants with this name, among the symbols with these numbers.
fn namesakes<'t>(
    terms: &'t Terms,
    name: &Name,
    numbers: Range<u32>,
) -> impl Iterator<Item = (SymbolId, &'t Symbol)> {
    let all = numbers.map(|id| (SymbolId(id), terms.signature.get(SymbolId(id))));
    all.filter(move |(_, symbol)| !symbol.is_variable && symbol.name == *name)
}

fn place(code: &Code, wanted: &Name, text: &str) -> Span {
    let mut uses = code
        .ops()
        .filter(|(op, _)| matches!(op, Op::Symbol { name, .. } if code.name(*name) == wanted));
    uses.next().map_or(Span::of_range(0..text.len()), |(_, span)| span)
}

fn misfit(terms: &Terms, [f, e]: [&Name; 2], is_element: bool, ty: TypeId) -> Error {
    let (f, e, ty) = (quote(f), quote(e), terms.types.show(ty, 80));
    Error::new(match is_element {
        true => format!(
            "{e} is the unit of {f}, so it must have the base type of its operands, not `{ty}`"
        ),
        false => format!(
            "{f} has the unit {e}, so its type must be `b -> b -> b` for the base type b of that, not `{ty}`"
        ),
    })
}
