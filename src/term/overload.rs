//! Constants that are used at several types.
//!
//! With `7 : int` and `yes : bool`, no one type fits both `=` in `(5 = 7) = yes`. So each use of a
//! constant is first typed as if it were the only one. Then each joins the first earlier use that it
//! can share a type with, and the classes that result are the symbols.

use rustc_hash::FxHashMap;

use super::forest::Cell;
use super::infer::{Declared, Inference};
use super::types::Types;
use super::typing::{Typing, Wanted};
use crate::error::Result;
use crate::notation::code::{Code, NameId};

/// Gives each use of a constant without a declared type a [`NameId`] of its own. For each of these
/// and of the others, it gives the one that it had.
pub fn isolate(code: &mut Code, declared: &mut Vec<Declared>) -> Vec<NameId> {
    let mut origins: Vec<NameId> = (0..code.names.len() as NameId).collect();
    code.rename(|code, id, _| {
        if code.is_variable(id) || declared[id as usize].1.is_some() {
            return id;
        }
        declared.push(declared[id as usize]);
        origins.push(id);
        code.namesake(id)
    });
    origins
}

/// A typing in which uses of one name that have one type are to be one symbol.
pub fn infer(
    types: &mut Types,
    text: &str,
    code: &mut Code,
    declared: &mut Vec<Declared>,
    wanted: Wanted,
) -> Result<Typing> {
    let origins = isolate(code, declared);
    let mut inference = Inference::new(text, types);
    inference.run(code, declared)?;
    inference.require_finite()?;
    let roots = wanted.impose(&mut inference, true)?;

    // Leaves go first, since it is functions that programs use at several types.
    let mut uses = inference.uses.clone();
    uses.sort_by_key(|it| (it.arity > 0, it.span.start));
    let mut classes: FxHashMap<(NameId, u32), Vec<Cell>> = FxHashMap::default();
    for it in uses {
        // Joining `row(p)` with `row(p, q)` would make it a function, where the user meant a row.
        let earlier = classes.entry((origins[it.name as usize], it.operands())).or_default();
        let mut has_joined = false;
        for &class in earlier.iter() {
            has_joined =
                inference.forest.try_to_join(it.cell, class).map_err(|error| error.at(it.span))?;
            if has_joined {
                break;
            }
        }
        earlier.extend((!has_joined).then_some(it.cell));
    }
    Typing::read(inference, &roots)
}
