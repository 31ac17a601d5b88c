//! Names for bound variables that capture nothing. They depend on the scope alone, so a variable has
//! one name wherever it is shown.

use std::sync::Mutex;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Binder, Scope, Scopes};
use super::signature::Signature;
use crate::notation::Name;
use crate::notation::name::{as_atom, is_literal};

/// The names of a deeper scope are worth keeping for the next.
const DEEP: usize = 64;

#[derive(Debug, Default)]
pub struct Names {
    /// The scope of the binders that were open at the start.
    scope: Scope,
    /// The open binders: the name that each wished for, and the one that it got.
    open: Vec<(Option<Name>, Name)>,
    wishes: FxHashMap<Option<Name>, usize>,
    given: FxHashSet<Name>,
}

/// Lisp writes the binders `1` and `'1'` alike, so they count as one name.
fn key(name: &Name) -> Name {
    if is_literal(name) { as_atom(name).into() } else { name.clone() }
}

impl Names {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    pub fn get(&self, index: u32) -> &Name {
        &self.open[self.open.len() - 1 - index as usize].1
    }

    /// Opens a binder under its own name if that captures nothing, and else under a primed one.
    pub fn enter(&mut self, scopes: &Scopes, signature: &Signature, binder: Binder) -> Name {
        let wish = scopes.name(binder).cloned();
        let rivals = self.wishes.entry(wish.clone()).or_default();
        let mut attempt = *rivals;
        *rivals += 1;
        let name = loop {
            let name: Name = match (&wish, attempt) {
                (Some(wish), 0) => wish.clone(),
                (Some(wish), 1..=2) => format!("{wish}{}", "'".repeat(attempt)).into(),
                (Some(wish), _) => format!("{wish}_{attempt}").into(),
                (None, 0..6) => ["x", "y", "z", "u", "v", "w"][attempt].into(),
                (None, _) => format!("x{attempt}").into(),
            };
            if !signature.is_captured_by(&name) && self.given.insert(key(&name)) {
                break name;
            }
            attempt += 1;
        };
        self.open.push((wish, name.clone()));
        name
    }

    pub fn leave(&mut self) {
        if let Some((wish, name)) = self.open.pop() {
            self.given.remove(&key(&name));
            self.wishes.entry(wish).and_modify(|rivals| *rivals -= 1);
        }
    }

    /// Closes and opens only the binders in which the two scopes differ.
    fn move_to(&mut self, scopes: &Scopes, signature: &Signature, scope: Scope) {
        let (mut from, mut to, mut missing) = (self.scope, scope, Vec::new());
        while from != to {
            if scopes.depth(from) > scopes.depth(to) {
                from = scopes.outer(from);
                self.leave();
            } else {
                missing.push(scopes.get(to, 0));
                to = scopes.outer(to);
            }
        }
        missing.into_iter().rev().for_each(|binder| _ = self.enter(scopes, signature, binder));
        self.scope = scope;
    }
}

/// The names of the last deep scope, so that showing a step does not cost all the binders above it.
#[derive(Debug, Default)]
pub struct NameCache(Mutex<Names>);

impl Clone for NameCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl NameCache {
    pub fn take(&self, scopes: &Scopes, signature: &Signature, scope: Scope) -> Names {
        let kept = self.0.lock().ok().filter(|_| scopes.depth(scope) as usize > DEEP);
        let mut names = kept.map(|mut kept| std::mem::take(&mut *kept)).unwrap_or_default();
        names.move_to(scopes, signature, scope);
        names
    }

    pub fn keep(&self, names: &mut Names) {
        if names.depth() > DEEP
            && let Ok(mut kept) = self.0.lock()
        {
            std::mem::swap(&mut *kept, names);
        }
    }
}
