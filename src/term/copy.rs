//! Bringing terms of several arenas together in one.

use rustc_hash::FxHashMap;

use super::signature::Symbol;
use super::types::Type;
use super::{Args, Axioms, Binder, Head, Scope, SymbolId, TermId, Terms, TypeId};
use crate::limits::deep;
use crate::notation::Name;
use crate::notation::name::variable;

/// An arena in which symbols of one name, type and axioms are one symbol. It has no units, so the
/// copies are equal only as their normal forms are.
#[derive(Clone, Debug, Default)]
pub struct Copies {
    pub terms: Terms,
    symbols: FxHashMap<(Name, TypeId, Axioms, bool), SymbolId>,
}

/// What the copy of a subterm has for a variable that is bound outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loose {
    Constant,
    Variable,
}

/// Copies from one arena.
pub struct Copier<'c> {
    from: &'c Terms,
    pub to: &'c mut Copies,
    loose: Loose,
    /// The closed terms so far.
    done: FxHashMap<TermId, TermId>,
}

impl Copies {
    pub fn from<'c>(&'c mut self, from: &'c Terms, loose: Loose) -> Copier<'c> {
        let (own, other) = (&mut self.terms.signature.writing, from.signature.writing);
        own.is_typed |= other.is_typed;
        own.habits.join(other.habits);
        own.is_higher_order |= other.is_higher_order;
        Copier { from, to: self, loose, done: FxHashMap::default() }
    }

    /// The constant or the free variable with this name.
    fn symbol(&mut self, name: Name, ty: TypeId, axioms: Axioms, is_variable: bool) -> Head {
        let id = *self.symbols.entry((name, ty, axioms, is_variable)).or_insert_with_key(|key| {
            self.terms.signature.add(Symbol { name: key.0.clone(), axioms, ty, is_variable })
        });
        if is_variable { Head::Free(id) } else { Head::Const(id) }
    }

    /// The arena, in which no binder is shown under the name of one of the symbols so far.
    pub fn finish(mut self) -> Terms {
        self.terms.signature.close(&[]);
        self.terms
    }
}

impl Copier<'_> {
    fn ty(&mut self, ty: TypeId) -> TypeId {
        let copy = match *self.from.types.get(ty) {
            _ if ty == TypeId::DEFAULT => return ty,
            Type::Arrow(from, to) => deep(|| Type::Arrow(self.ty(from), self.ty(to))),
            ref base => base.clone(),
        };
        self.to.terms.types.intern(copy)
    }

    fn binder(&mut self, binder: Binder) -> Binder {
        let ty = self.ty(self.from.scopes.ty(binder));
        self.to.terms.scopes.binder(self.from.scopes.name(binder).cloned(), ty)
    }

    pub fn head(&mut self, head: Head) -> Head {
        match head {
            _ if let Some(f) = self.from.signature.applied_by(head) => {
                let f = self.head(f);
                self.to.terms.signature.applier_of(f).expect("it has been copied with its symbol")
            }
            Head::Const(id) | Head::Free(id) => {
                let Symbol { name, axioms, ty, is_variable } = self.from.signature.get(id).clone();
                let ty = self.ty(ty);
                let copy = self.to.symbol(name, ty, axioms, is_variable);
                if let (Some(Head::Const(applier)), Head::Const(f)) =
                    (self.from.signature.applier_of(head), copy)
                    && self.to.terms.signature.applier_of(copy).is_none()
                {
                    let ty = self.ty(self.from.signature.get(applier).ty);
                    self.to.terms.signature.add_applier(f, ty);
                }
                copy
            }
            Head::Lambda(binder) => Head::Lambda(self.binder(binder)),
            Head::Bound(_) | Head::Var(_) | Head::Wildcard => head,
        }
    }

    /// A closed copy of a term that stands under `scope`.
    pub fn term(&mut self, term: TermId, scope: Scope) -> TermId {
        self.under(0, term, scope)
    }

    fn under(&mut self, binders: u32, term: TermId, scope: Scope) -> TermId {
        let from = self.from;
        if let Some(&copy) = self.done.get(&term) {
            return copy;
        }
        let head = match from.head(term) {
            Head::Bound(index) if index >= binders => {
                let binder = from.scopes.get(scope, index - binders);
                let nameless = || format!("${}", index - binders).into();
                let name = from.scopes.name(binder).cloned().unwrap_or_else(nameless);
                let (ty, is_variable) =
                    (self.ty(from.scopes.ty(binder)), self.loose == Loose::Variable);
                let name = if is_variable { variable(&name).into() } else { name };
                self.to.symbol(name, ty, Axioms::FREE, is_variable)
            }
            head => self.head(head),
        };
        let inner = binders + u32::from(matches!(head, Head::Lambda(_)));
        let args: Args =
            deep(|| from.args(term).iter().map(|&arg| self.under(inner, arg, scope)).collect());
        let copy = self.to.terms.app(head, &args);
        self.done.extend((from.reach(term) == 0).then_some((term, copy)));
        copy
    }
}
