//! The symbols of a problem, and the names of its generalization variables.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::TypeId;
use crate::syntax::Name;
use crate::syntax::command::Axioms;

/// A constant, or a free variable that the user wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(pub(super) u32);

/// A generalization variable, numbered in the order of making.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    pub axioms: Axioms,
    pub ty: TypeId,
    pub is_variable: bool,
}

/// How the input was written, which is how its terms are to be shown.
#[derive(Clone, Copy, Debug, Default)]
pub struct Writing {
    pub is_typed: bool,
    /// Whether it has lists in square brackets.
    pub has_lists: bool,
    /// Whether it has a binder, or a free variable with arguments.
    pub is_higher_order: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    symbols: Vec<Symbol>,
    /// How many of the symbols are the input's. Later ones belong to a proposed answer.
    inputs: usize,
    /// Each n, ascending, for which the input uses the name Xn.
    taken: Vec<u32>,
    auxiliary: Option<SymbolId>,
    names: OnceLock<FxHashSet<Name>>,
    pub writing: Writing,
    /// What the names of carried variables begin with, so that none is a name of the input.
    carried_letters: String,
    carried: FxHashMap<(Var, TypeId), SymbolId>,
}

fn variable_number(name: &str) -> Option<u32> {
    let digits = name.strip_prefix('X')?;
    digits.parse().ok().filter(|number: &u32| number.to_string() == digits)
}

impl Signature {
    pub(super) fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId(self.symbols.len() as u32 - 1)
    }

    /// Declares that the symbols so far, and these names, are the input's.
    pub(super) fn close(&mut self, names: &[Name]) {
        self.inputs = self.symbols.len();
        self.taken = names.iter().filter_map(|name| variable_number(name)).collect();
        self.taken.sort_unstable();
        let numbered = names.iter().filter(|name| {
            name.starts_with(['Y', 'Z']) && name.ends_with(|it: char| it.is_ascii_digit())
        });
        let in_use: FxHashSet<&str> =
            numbered.map(|name| name.trim_end_matches(|it: char| it.is_ascii_digit())).collect();
        let mut letters = (1..).flat_map(|length| ["Y".repeat(length), "Z".repeat(length)]);
        self.carried_letters = letters.find(|it| !in_use.contains(&**it)).unwrap_or_default();
    }

    /// The free variable that a variable of one round's result is in the next round: X3 becomes Y3.
    pub fn carried(&mut self, var: Var, ty: TypeId) -> SymbolId {
        self.carried.get(&(var, ty)).copied().unwrap_or_else(|| {
            let name = self.variable_name(var).replacen('X', &self.carried_letters, 1).into();
            let id = self.add(Symbol { name, axioms: Axioms::FREE, ty, is_variable: true });
            self.carried.insert((var, ty), id);
            id
        })
    }

    /// A free constant that is in no input, for searches to make tuples with.
    pub fn auxiliary(&mut self) -> SymbolId {
        let (axioms, ty) = (Axioms::FREE, TypeId::DEFAULT);
        let tuple = || Symbol { name: "tuple".into(), axioms, ty, is_variable: false };
        let id = self.auxiliary.unwrap_or_else(|| self.add(tuple()));
        *self.auxiliary.insert(id)
    }

    pub fn get(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    pub fn is_input(&self, id: SymbolId) -> bool {
        (id.0 as usize) < self.inputs
    }

    /// The symbols of the input.
    pub fn inputs(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        (0..).map(SymbolId).zip(&self.symbols[..self.inputs])
    }

    /// Whether a binder with this name could capture a symbol of the input.
    pub fn has(&self, name: &str) -> bool {
        let all = || self.inputs().map(|(_, symbol)| symbol.name.clone()).collect();
        self.names.get_or_init(all).contains(name)
    }

    /// X0, X1, ..., skipping the names that the input uses.
    pub fn variable_name(&self, var: Var) -> Name {
        let mut name = String::new();
        self.write_variable(var, &mut name);
        name.into()
    }

    pub(super) fn write_variable(&self, var: Var, out: &mut String) {
        // `taken[i] - i` free names lie below `taken[i]`, and that grows with i.
        let (mut skipped, mut high) = (0, self.taken.len());
        while skipped < high {
            let middle = skipped.midpoint(high);
            if self.taken[middle] as usize - middle <= var.index() {
                skipped = middle + 1;
            } else {
                high = middle;
            }
        }
        out.push('X');
        out.push_str(itoa::Buffer::new().format(var.index() + skipped));
    }

    /// The inverse of [`Self::variable_name`].
    pub fn variable_named(&self, name: &str) -> Option<Var> {
        let number = variable_number(name)?;
        self.taken.binary_search(&number).err().map(|skipped| Var(number - skipped as u32))
    }
}
