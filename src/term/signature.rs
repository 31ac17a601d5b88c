//! The symbols of a problem, and the names of its generalization variables.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Head, SymbolId, TypeId, Var};
use crate::notation::name::{APPLIED, as_atom, is_literal};
use crate::notation::{Habits, Name};
use crate::term::Axioms;

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    pub axioms: Axioms,
    pub ty: TypeId,
    pub is_variable: bool,
}

/// f(t, e) = f(e, t) = t, at a base type.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub symbol: SymbolId,
    pub element: SymbolId,
    pub ty: TypeId,
}

/// How the input was written, which is how its terms are to be shown.
#[derive(Clone, Copy, Debug, Default)]
pub struct Writing {
    pub is_typed: bool,
    pub habits: Habits,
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
    tuple: Option<SymbolId>,
    units: Vec<Unit>,
    /// Those that only a proposed answer has. They hold in it, and no search uses them.
    pub(super) units_of_answers: Vec<Unit>,
    /// Each symbol with axioms whose result is a function, and its applier.
    appliers: Vec<[SymbolId; 2]>,
    names: OnceLock<FxHashSet<Name>>,
    /// Whether one of them is like `f()`.
    has_nullary: bool,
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
    pub fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId(self.symbols.len() as u32 - 1)
    }

    pub(super) fn count(&self) -> u32 {
        self.symbols.len() as u32
    }

    /// Declares that the symbols so far, and these names, are the input's.
    pub(super) fn close(&mut self, names: &[Name]) {
        self.inputs = self.symbols.len();
        self.has_nullary = self.symbols.iter().any(|it| it.name.ends_with("()"));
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
    pub fn tuple(&mut self) -> Head {
        let (axioms, ty) = (Axioms::FREE, TypeId::DEFAULT);
        let tuple = || Symbol { name: "tuple".into(), axioms, ty, is_variable: false };
        let id = self.tuple.unwrap_or_else(|| self.add(tuple()));
        Head::Const(*self.tuple.insert(id))
    }

    pub(super) fn add_unit(&mut self, unit: Unit) {
        self.units.push(unit);
    }

    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// Two units at one type, if there are any.
    pub fn rival_units(&self) -> Option<[Unit; 2]> {
        let rival = |(place, &unit): (usize, &Unit)| {
            Some([*self.units[..place].iter().find(|it| it.ty == unit.ty)?, unit])
        };
        self.units.iter().enumerate().find_map(rival)
    }

    #[inline]
    pub fn has_units(&self) -> bool {
        !self.units.is_empty()
    }

    #[inline]
    pub fn unit_of(&self, f: Head) -> Option<Head> {
        let mut all = self.units.iter().chain(&self.units_of_answers);
        all.find(|it| Head::Const(it.symbol) == f).map(|it| Head::Const(it.element))
    }

    #[inline]
    pub fn is_unit(&self, head: Head) -> bool {
        self.units
            .iter()
            .chain(&self.units_of_answers)
            .any(|unit| Head::Const(unit.element) == head)
    }

    /// `ty` is that of the applier.
    pub(super) fn add_applier(&mut self, f: SymbolId, ty: TypeId) {
        let applier =
            self.add(Symbol { name: APPLIED.into(), axioms: Axioms::FREE, ty, is_variable: false });
        self.appliers.push([f, applier]);
    }

    pub fn has_appliers(&self) -> bool {
        !self.appliers.is_empty()
    }

    /// For a symbol with axioms whose result is a function: the one that gives it its further arguments.
    #[inline]
    pub fn applier_of(&self, f: Head) -> Option<Head> {
        self.appliers.iter().find(|it| Head::Const(it[0]) == f).map(|it| Head::Const(it[1]))
    }

    /// The inverse of [`Self::applier_of`].
    #[inline]
    pub fn applied_by(&self, applier: Head) -> Option<Head> {
        self.appliers.iter().find(|it| Head::Const(it[1]) == applier).map(|it| Head::Const(it[0]))
    }

    #[inline]
    pub fn is_applier(&self, head: Head) -> bool {
        self.applied_by(head).is_some()
    }

    pub fn get(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    /// The symbols of the input.
    pub fn inputs(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        (0..).map(SymbolId).zip(&self.symbols[..self.inputs])
    }

    /// Whether a binder with this name could capture a symbol of the input, in some notation. Lisp writes
    /// `x()` as `(x)`, and the binder `1` as it writes the atom `'1'`.
    pub(super) fn is_captured_by(&self, name: &str) -> bool {
        self.has(name)
            || (is_literal(name) && self.has(&as_atom(name)))
            || (self.has_nullary && self.has(&format!("{name}()")))
    }

    /// Whether a symbol of the input has this name.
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
