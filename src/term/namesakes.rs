//! Symbols that share a name, and are told apart by their numbers of arguments.
//!
//! In `-a - b` the first `-` is a negation. `(a, b)` and `(a, b, c)` have different tuple symbols.
//! And without types, `f(f, f(a))` has three symbols called f.

use rustc_hash::FxHashMap;

use crate::notation::code::{Code, NameId, Op, Symbols};
use crate::notation::name::TUPLE;
use crate::term::Axioms;

/// Which uses of its name a symbol has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Uses {
    /// Any, or any that no namesake has. Whatever is declared of the name holds.
    Any,
    /// Those with so many arguments. The symbol is free, and has no declared type.
    With(u32),
    /// Those that the axioms of the name speak of. The symbol has no declared type.
    Equational,
    /// Those with so many arguments, three or more, of a commutative name.
    Orderless(u32),
}

/// Whether the name is used with one argument, and whether with more.
pub fn is_unary_and_wider(code: &Code, id: NameId) -> [bool; 2] {
    code.ops().fold([false; 2], |[unary, wider], (op, _)| match op {
        Op::Symbol { name, arity } if name == id => [unary || arity == 1, wider || arity > 1],
        _ => [unary, wider],
    })
}

/// Gives each symbol a [`NameId`] of its own, and says for each what uses it has. `unary` are the
/// names that are another symbol with one argument. Free variables are parted only if `variables_too`.
pub fn part(
    code: &mut Code,
    axioms: impl Fn(&str) -> Axioms,
    unary: &[NameId],
    variables_too: bool,
) -> Vec<Uses> {
    let mut all = vec![Uses::Any; code.names.len()];
    let is_commutative = |id| !code.is_variable(id) && axioms(code.name(id)).can_be_orderless();
    let mut is_orderless: Vec<bool> = (0..code.names.len() as NameId).map(is_commutative).collect();
    // To Prolog, f/3 is a stranger to f/2. If there is an f/2, it is what `comm f` speaks of.
    let mut has_wide_use = false;
    for (op, _) in code.ops().take(if is_orderless.contains(&true) { usize::MAX } else { 0 }) {
        match op {
            Op::Symbol { name, arity: 2 } if code.symbols == Symbols::ByArity => {
                is_orderless[name as usize] = false
            }
            Op::Symbol { name, arity: 3.. } => has_wide_use |= is_orderless[name as usize],
            _ => {}
        }
    }
    // In format 2 it was always free.
    if code.remarks.is_old && code.symbols == Symbols::ByArity && has_wide_use {
        code.remarks.needs_format_2_reading = true;
        is_orderless.fill(false);
    }
    if code.symbols == Symbols::Typed
        && !has_wide_use
        && unary.is_empty()
        && !code.names.iter().any(|name| &**name == TUPLE)
    {
        return all;
    }
    let uses = |code: &Code, id: NameId, arity: u32| match code.symbols {
        _ if code.is_variable(id) && !variables_too => Uses::Any,
        _ if arity > 2 && is_orderless[id as usize] => Uses::Orderless(arity),
        _ if arity == 1 && unary.contains(&id) => Uses::With(1),
        Symbols::Typed if &**code.name(id) == TUPLE => Uses::With(arity),
        Symbols::Typed => Uses::Any,
        _ if code.is_variable(id) => Uses::With(arity),
        symbols => {
            let (axioms, is_lisp) =
                (axioms(code.name(id)), symbols == Symbols::ByArityUnlessAxioms);
            let fits = axioms.has_choice()
                && axioms.is_saturated_by(arity)
                && axioms.parameters(arity) == 2;
            if fits && (arity > 1 || is_lisp) { Uses::Equational } else { Uses::With(arity) }
        }
    };
    // Nearly every use of a name has as many arguments as its first.
    let mut first_arity: Vec<Option<u32>> = vec![None; code.names.len()];
    let mut others: FxHashMap<(NameId, Uses), NameId> = FxHashMap::default();
    code.rename(|code, id, arity| match first_arity[id as usize] {
        Some(first) if first == arity => id,
        None => {
            (first_arity[id as usize], all[id as usize]) = (Some(arity), uses(code, id, arity));
            id
        }
        Some(_) => match uses(code, id, arity) {
            same if same == all[id as usize] => id,
            other => *others.entry((id, other)).or_insert_with(|| {
                all.push(other);
                code.namesake(id)
            }),
        },
    });
    all
}
