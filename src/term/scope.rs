//! Binders, and the lists x⃗ of binders that problems stand under.

use rustc_hash::FxHashMap;

use super::TypeId;
use crate::notation::Name;

/// A type, with the name that the user wrote. The name is only ever shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder(pub(super) u32);

/// A list of binders. De Bruijn index 0 is its last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scope(u32);

impl Scope {
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
struct ScopeLink {
    binder: Binder,
    depth: u32,
    outer: Scope,
    /// A farther ancestor, at skew-binary distances, so that look-up is logarithmic.
    jump: Scope,
}

#[derive(Clone, Debug)]
pub struct Scopes {
    binders: Vec<(Option<Name>, TypeId)>,
    binder_ids: FxHashMap<(Option<Name>, TypeId), Binder>,
    has_one_type: bool,
    links: Vec<ScopeLink>,
    scope_ids: FxHashMap<(Scope, Binder), Scope>,
}

impl Default for Scopes {
    fn default() -> Self {
        let empty =
            ScopeLink { binder: Binder(0), depth: 0, outer: Scope::EMPTY, jump: Scope::EMPTY };
        Self {
            binders: Vec::new(),
            binder_ids: FxHashMap::default(),
            has_one_type: true,
            links: vec![empty],
            scope_ids: FxHashMap::default(),
        }
    }
}

impl Scopes {
    pub fn binder(&mut self, name: Option<Name>, ty: TypeId) -> Binder {
        *self.binder_ids.entry((name, ty)).or_insert_with_key(|new| {
            self.has_one_type &= self.binders.first().is_none_or(|first| first.1 == ty);
            self.binders.push(new.clone());
            Binder(self.binders.len() as u32 - 1)
        })
    }

    pub fn has_binders(&self) -> bool {
        !self.binders.is_empty()
    }

    /// Whether all binders have the same type.
    pub fn has_one_type(&self) -> bool {
        self.has_one_type
    }

    pub fn name(&self, binder: Binder) -> Option<&Name> {
        self.binders[binder.0 as usize].0.as_ref()
    }

    pub fn ty(&self, binder: Binder) -> TypeId {
        self.binders[binder.0 as usize].1
    }

    pub fn nameless(&mut self, binder: Binder) -> Binder {
        self.binder(None, self.ty(binder))
    }

    fn link(&self, scope: Scope) -> ScopeLink {
        self.links[scope.0 as usize]
    }

    pub fn depth(&self, scope: Scope) -> u32 {
        self.link(scope).depth
    }

    /// The scope x⃗, y.
    pub fn extend(&mut self, outer: Scope, binder: Binder) -> Scope {
        let near = self.link(outer);
        let far = self.link(near.jump);
        let balanced = near.depth - far.depth == far.depth - self.depth(far.jump);
        let jump = if balanced { far.jump } else { outer };
        *self.scope_ids.entry((outer, binder)).or_insert_with(|| {
            self.links.push(ScopeLink { binder, depth: near.depth + 1, outer, jump });
            Scope(self.links.len() as u32 - 1)
        })
    }

    /// The binder with this de Bruijn index.
    pub fn get(&self, scope: Scope, index: u32) -> Binder {
        let mut link = self.link(scope);
        let wanted = link.depth - index;
        while link.depth > wanted {
            link = self.link(if self.depth(link.jump) >= wanted { link.jump } else { link.outer });
        }
        link.binder
    }

    /// The scope without its last binder.
    pub fn outer(&self, scope: Scope) -> Scope {
        self.link(scope).outer
    }
}
