//! Which units count for a problem: those whose symbol or element occurs in it. The other of the two
//! then becomes a symbol of the problem as well, at the type that fits.

use super::declarations::{Declarations, declared_type};
use super::signature::{Symbol, Unit};
use super::{SymbolId, Terms, TypeId};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::Name;
use crate::notation::code::{Code, Op, Symbols};
use crate::term::Axioms;

/// For the symbols that have been added for `code`, which was read from `text`.
pub fn link(terms: &mut Terms, declarations: &Declarations, code: &Code, text: &str) -> Result<()> {
    let mut declared: Vec<_> = declarations.units.iter().collect();
    declared.sort_unstable();
    let typed = terms.signature.count();
    for (f, e) in declared {
        let (mut bases, axioms) = (Vec::new(), declarations.axioms_of(f));
        for (name, is_element) in [(f, false), (e, true)] {
            let types: Vec<TypeId> = namesakes(terms, name, typed).map(|(_, it)| it.ty).collect();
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
                let known =
                    namesakes(terms, name, all).find(|(_, it)| it.ty == ty).map(|(id, _)| id);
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
            terms.signature.add_unit(Unit { symbol, element, ty: base });
        }
    }
    Ok(())
}

/// The constants with this name, among the first so many symbols.
fn namesakes<'t>(
    terms: &'t Terms,
    name: &Name,
    count: u32,
) -> impl Iterator<Item = (SymbolId, &'t Symbol)> {
    let all = (0..count).map(|id| (SymbolId(id), terms.signature.get(SymbolId(id))));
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
