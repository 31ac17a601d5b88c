//! What the user has said of names. It lasts from one problem to the next.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::TypeId;
use super::types::{Type, Types};
use super::units::DeclaredUnits;
use crate::error::Result;
use crate::notation::code::{Code, NameId, Op};
use crate::notation::{Dialect, Name, is_variable_name};
use crate::term::Axioms;

#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub axioms: FxHashMap<Name, Axioms>,
    /// The unit of each symbol that has one.
    pub units: DeclaredUnits,
    pub types: FxHashMap<Name, Arc<Code>>,
    pub definitions: FxHashMap<Name, Arc<Code>>,
    /// The names that `var` has declared.
    pub variables: FxHashSet<Name>,
    /// The constants that every answer must keep.
    pub kept: Vec<Name>,
    /// `set heads on`
    pub allows_heads: bool,
    pub dialect: Dialect,
}

impl Declarations {
    /// Whether a declaration makes the name other than a free symbol of any type.
    pub fn constrains(&self, name: &str) -> bool {
        self.axioms_of(name).has_choice()
            || self.units.naming(name).next().is_some()
            || self.types.contains_key(name)
            || self.definitions.contains_key(name)
            || self.dialect.declares_operator(name)
    }

    /// Any declaration but `var` makes a name that starts with a capital a constant.
    pub fn make_constant(&mut self, name: &Name) {
        if is_variable_name(name) && self.dialect.vocabulary_mut().constants.insert(name.clone()) {
            self.variables.remove(name);
            self.types.remove(name);
        }
    }

    /// Gives the axioms that the symbol had before.
    pub fn set_axioms(&mut self, name: &Name, axioms: Axioms) -> Option<Axioms> {
        self.definitions.remove(name);
        self.make_constant(name);
        self.axioms.insert(name.clone(), axioms)
    }

    pub fn set_unit(&mut self, f: &Name, e: &Name) {
        for name in [f, e] {
            self.definitions.remove(name);
            self.make_constant(name);
        }
        self.units.insert(f.clone(), e.clone());
    }

    pub fn axioms_of(&self, name: &str) -> Axioms {
        self.axioms.get(name).copied().unwrap_or_default()
    }

    /// The declared type of a symbol. After `const Z : T`, the variable `?Z` has none.
    pub(super) fn type_of(&self, code: &Code, id: NameId, types: &mut Types) -> Option<TypeId> {
        let Some(declared) = self.types.get(code.name(id)) else {
            return self.type_by_unit(code.name(id), types).filter(|_| !code.is_variable(id));
        };
        let is_other = code.is_variable(id) && self.dialect.declares_constant(code.name(id));
        (!is_other).then(|| declared_type(declared, types))
    }

    /// The declared type of a symbol gives its unit one, and conversely.
    fn type_by_unit(&self, name: &Name, types: &mut Types) -> Option<TypeId> {
        if let Some(unit) = self.units.get(name) {
            let base = declared_type(self.types.get(unit)?, types);
            return Some(types.operation(base));
        }
        let mut symbols = self.units.naming(name);
        let (only, _) = symbols.next().filter(|_| symbols.next().is_none())?;
        let ty = declared_type(self.types.get(only)?, types);
        types.as_operation(ty)
    }

    /// The code with each name that `let` gave replaced by its term.
    pub(super) fn expand(&self, code: Code) -> Result<Code> {
        code.expand(|name| self.definitions.get(name).map(Arc::as_ref))
    }
}

/// The type that the code of a `const` or `var` declaration spells.
pub fn declared_type(code: &Code, types: &mut Types) -> TypeId {
    let mut stack = Vec::new();
    for (op, _) in code.ops() {
        if let Op::BaseType { name } = op {
            stack.push(types.intern(Type::Base(code.name(name).clone())));
        } else if let (Some(to), Some(from)) = (stack.pop(), stack.pop()) {
            stack.push(types.intern(Type::Arrow(from, to)));
        }
    }
    stack.pop().unwrap_or(TypeId::DEFAULT)
}
