//! Operations that keep a term normal: renaming loose variables, flattening, and instantiating a
//! pattern.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::arena::has;
use super::{Args, Binder, Head, Scope, TermId, Terms, TypeId, Var};
use crate::limits::deep;

/// De Bruijn indices.
pub type Indices = SmallVec<[u32; 4]>;

impl Terms {
    /// The arguments of `term`, each passed through `change`.
    pub fn map_args(
        &mut self,
        term: TermId,
        mut change: impl FnMut(&mut Self, TermId) -> TermId,
    ) -> Args {
        let mut args = Args::from_slice(self.args(term));
        deep(|| args.iter_mut().for_each(|arg| *arg = change(self, *arg)));
        args
    }

    /// The term with each loose index replaced.
    pub fn rename(&mut self, term: TermId, new_index: &impl Fn(u32) -> u32) -> TermId {
        self.rename_under(0, term, new_index)
    }

    fn rename_under(
        &mut self,
        depth: u32,
        term: TermId,
        new_index: &impl Fn(u32) -> u32,
    ) -> TermId {
        if self.reach(term) <= depth {
            return term;
        }
        let (head, inner) = match self.head(term) {
            Head::Bound(index) if index >= depth => {
                (Head::Bound(new_index(index - depth) + depth), depth)
            }
            head @ Head::Lambda(_) => (head, depth + 1),
            head => (head, depth),
        };
        let args = self.map_args(term, |terms, arg| terms.rename_under(inner, arg, new_index));
        self.app(head, &args)
    }

    /// Whether the list ends in all the indices that the term can have, in their order.
    #[inline]
    fn are_innermost(&self, term: TermId, indices: &[u32]) -> bool {
        indices.iter().rev().copied().take(self.reach(term) as usize).eq(0..self.reach(term))
    }

    /// The body of λ`parameters`. `term`. The parameters include all that is loose in the term.
    pub fn abstracted(&mut self, term: TermId, parameters: &[u32]) -> TermId {
        if self.are_innermost(term, parameters) {
            return term;
        }
        let mut places: SmallVec<[(u32, u32); 8]> =
            parameters.iter().rev().copied().zip(0..).collect();
        places.sort_unstable();
        self.rename(term, &|index| places[places.partition_point(|&(other, _)| other < index)].1)
    }

    /// The inverse of [`Self::abstracted`]: the body with these arguments for its parameters.
    pub fn applied(&mut self, body: TermId, arguments: &[u32]) -> TermId {
        if self.are_innermost(body, arguments) {
            return body;
        }
        self.rename(body, &|index| arguments[arguments.len() - 1 - index as usize])
    }

    /// λ`binders`. `body`
    pub fn lambdas(&mut self, binders: &[Binder], body: TermId) -> TermId {
        binders.iter().rev().fold(body, |body, &binder| self.app(Head::Lambda(binder), &[body]))
    }

    /// The same term with no binder names, so that α-equivalent terms have one id.
    pub(super) fn nameless(&mut self, term: TermId) -> TermId {
        if !self.has(term, has::NAMED_BINDER) {
            return term;
        }
        let head = match self.head(term) {
            Head::Lambda(binder) => Head::Lambda(self.scopes.nameless(binder)),
            head => head,
        };
        let args = self.map_args(term, Self::nameless);
        self.app(head, &args)
    }

    /// The loose indices of the terms, each once, in the order of their first occurrence.
    pub fn loose(&self, terms: &[TermId]) -> Indices {
        let mut found = Indices::new();
        if let [term] = *terms
            && let Some(mask) = self.mask(term).filter(|mask| mask.count_ones() < 2)
        {
            found.extend((mask != 0).then(|| mask.ilog2()));
            return found;
        }
        let (mut near, mut far) = (0u64, FxHashSet::default());
        let mut unvisited: SmallVec<[(TermId, u32); 16]> =
            terms.iter().rev().map(|&term| (term, 0)).collect();
        while let Some((term, mut depth)) = unvisited.pop() {
            if self.reach(term) <= depth {
                continue;
            }
            match self.head(term) {
                Head::Lambda(_) => depth += 1,
                Head::Bound(index) if index >= depth => {
                    let bit = 1u64.unbounded_shl(index - depth);
                    if near & bit == 0 && (bit != 0 || far.insert(index - depth)) {
                        found.push(index - depth);
                    }
                    near |= bit;
                }
                _ => {}
            }
            unvisited.extend(self.args(term).iter().rev().map(|&arg| (arg, depth)));
        }
        found
    }

    /// The η-long form of the bound variable `index`, which has the type `ty`.
    pub fn bound(&mut self, index: u32, ty: TypeId) -> TermId {
        if self.types.size(ty) == 1 {
            return self.app(Head::Bound(index), &[]);
        }
        let types: Vec<TypeId> = self.types.parameters(ty).collect();
        let (binders, args) = deep(|| self.fresh_parameters(&types));
        let body = self.app(Head::Bound(index + types.len() as u32), &args);
        self.lambdas(&binders, body)
    }

    /// Nameless binders of these types, and the η-long forms of their variables.
    pub(super) fn fresh_parameters(&mut self, types: &[TypeId]) -> (Vec<Binder>, Args) {
        let indices = (0..types.len() as u32).rev();
        indices
            .zip(types)
            .map(|(index, &ty)| (self.scopes.binder(None, ty), self.bound(index, ty)))
            .unzip()
    }

    /// The index of which the term is the η-long form.
    pub fn as_bound(&self, mut term: TermId) -> Option<u32> {
        let mut binders = 0;
        while let Head::Lambda(_) = self.head(term) {
            (term, binders) = (self.args(term)[0], binders + 1);
        }
        let Head::Bound(index) = self.head(term) else { return None };
        let inner = self.args(term).iter().map(|&arg| deep(|| self.as_bound(arg)));
        index.checked_sub(binders).filter(|_| inner.eq((0..binders).rev().map(Some)))
    }

    /// The generalization term X(`arguments`) in `scope`.
    pub fn variable(&mut self, var: Var, scope: Scope, arguments: &[u32]) -> TermId {
        self.applied_to_bound(Head::Var(var), scope, arguments)
    }

    /// The head applied to these bound variables of `scope`.
    pub fn applied_to_bound(&mut self, head: Head, scope: Scope, arguments: &[u32]) -> TermId {
        let eta_long =
            |&index: &u32| self.bound(index, self.scopes.ty(self.scopes.get(scope, index)));
        let args: Args = arguments.iter().map(eta_long).collect();
        self.app(head, &args)
    }

    /// The indices that a variable of a pattern is applied to.
    pub fn arguments_of(&self, variable: TermId) -> Indices {
        self.args(variable).iter().filter_map(|&arg| self.as_bound(arg)).collect()
    }

    /// The pattern with each variable replaced that has a body.
    pub fn instance(&mut self, pattern: TermId, body: impl Fn(Head) -> Option<TermId>) -> TermId {
        self.replace_variables(
            pattern,
            &mut FxHashMap::default(),
            &mut |terms, head, occurrence| {
                body(head)
                    .map_or(occurrence, |body| terms.applied(body, &terms.arguments_of(occurrence)))
            },
        )
    }

    /// Replaces each occurrence of a variable by `value` of it, and flattens.
    /// `done` remembers the outcome for each subterm.
    pub fn replace_variables(
        &mut self,
        term: TermId,
        done: &mut FxHashMap<TermId, TermId>,
        value: &mut impl FnMut(&mut Self, Head, TermId) -> TermId,
    ) -> TermId {
        if !self.has(term, has::VARIABLE) {
            return term;
        }
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let replaced = match self.head(term) {
            head if head.is_variable() => value(self, head, term),
            head => {
                let args =
                    self.map_args(term, |terms, arg| terms.replace_variables(arg, done, value));
                let replaced = self.app(head, &args);
                self.flatten(replaced)
            }
        };
        done.insert(term, replaced);
        replaced
    }
}
