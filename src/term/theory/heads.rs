//! Head variables.
//!
//! For max(max(x, y), z) ≜ min(min(x, y), z), no pattern says more than X(x, y, z). With the head variable
//! F of the pair (max, min) there is F(F(x, y), z). Two constants have one only if they are *alike*: they
//! have one type and the same axioms, they take arguments, and neither has a unit.
//!
//! A head variable is kept as a constant with that type and those axioms. So it obeys them, and a later
//! round takes it for a constant like any other. Only matching gives it a value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Axioms;
use crate::notation::Name;
use crate::notation::name::is_built_in;
use crate::term::signature::Symbol;
use crate::term::{Head, SymbolId, TermId, Terms, TypeId};

/// What two constants must share to be alike.
pub type Likeness = (TypeId, Axioms);

#[derive(Clone, Debug, Default)]
pub struct HeadVariables {
    /// The terms of the problem, if they are allowed.
    pub(in crate::term) inputs: Vec<TermId>,
    /// They are allowed, and two constants of the problem are alike.
    can_arise: bool,
    /// What each stands for on the left and on the right, unless the user has written it.
    values: FxHashMap<SymbolId, Option<[Head; 2]>>,
    /// By what they stand for, and by their numbers. A search gives its own none.
    made: FxHashMap<([Head; 2], Option<u32>), Head>,
    carried: FxHashMap<Head, Head>,
}

/// The numbers of the head variables of one derivation, in the order of their making.
#[derive(Clone, Debug, Default)]
pub struct HeadNumbers(FxHashMap<[Head; 2], (u32, Head)>);

impl HeadNumbers {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The head variable of this pair of constants. A new one gets the next number.
    pub fn variable(&mut self, terms: &mut Terms, pair: [Head; 2]) -> Head {
        let next = self.0.len() as u32 + 1;
        self.0.entry(pair).or_insert_with(|| (next, terms.head_variable(pair, Some(next)))).1
    }

    /// Forgets all but the first so many.
    pub fn truncate(&mut self, count: usize) {
        if count < self.len() {
            self.0.retain(|_, (number, _)| *number as usize <= count);
        }
    }

    /// The term with these numbers on its head variables.
    pub fn number(mut self, terms: &mut Terms, term: TermId) -> TermId {
        terms.replace_heads(term, &mut |terms, head| {
            terms.values_of_head(head).map_or(head, |pair| self.variable(terms, pair))
        })
    }
}

impl Terms {
    /// From now on Dec-H applies, to the problem that has these terms.
    pub fn allow_head_variables(&mut self, inputs: Vec<TermId>) {
        self.heads.inputs = inputs;
        let mut seen = FxHashSet::default();
        let heads = self.signature.inputs().map(|(id, _)| Head::Const(id));
        let can_arise = heads.filter_map(|head| self.likeness(head)).any(|it| !seen.insert(it));
        self.heads.can_arise = can_arise;
    }

    pub fn allows_head_variables(&self) -> bool {
        !self.heads.inputs.is_empty()
    }

    /// Whether the rules can make a head variable.
    #[inline]
    pub fn has_dec_h(&self) -> bool {
        self.heads.can_arise
    }

    /// `None` if no head variable can stand for it.
    #[inline]
    pub fn likeness(&self, head: Head) -> Option<Likeness> {
        let Head::Const(id) = head else { return None };
        let (signature, symbol) = (&self.signature, self.signature.get(id));
        let is_special = symbol.is_variable
            || is_built_in(&symbol.name)
            || signature.unit_of(head).is_some()
            || signature.applier_of(head).is_some()
            || signature.is_applier(head);
        (self.types.size(symbol.ty) > 1 && !is_special).then_some((symbol.ty, symbol.axioms))
    }

    #[inline]
    pub fn are_alike(&self, [f, g]: [Head; 2]) -> bool {
        self.likeness(f).is_some_and(|own| self.likeness(g) == Some(own))
    }

    /// The head that a decomposition of two terms puts over the new problems.
    #[inline]
    pub fn common_head(&mut self, sides: [TermId; 2]) -> Head {
        match sides.map(|side| self.head(side)) {
            pair @ [Head::Const(f), Head::Const(g)] if f != g => self.head_variable(pair, None),
            [head, _] => head,
        }
    }

    fn head_variable(&mut self, pair: [Head; 2], number: Option<u32>) -> Head {
        if let Some(&known) = self.heads.made.get(&(pair, number)) {
            return known;
        }
        let name = number.map_or("F".into(), |number| self.unused_name('F', &number.to_string()));
        let likeness = self.likeness(pair[0]).expect("the two are alike");
        let head = self.add_head_variable(name, likeness, Some(pair));
        self.heads.made.insert((pair, number), head);
        head
    }

    /// F1, or FF1 if the input has an F1.
    fn unused_name(&self, letter: char, number: &str) -> Name {
        let mut name = format!("{letter}{number}");
        while self.signature.has(&name) {
            name.insert(0, letter);
        }
        name.into()
    }

    /// A new head variable. One that the user has written stands for nothing.
    pub fn add_head_variable(
        &mut self,
        name: Name,
        (ty, axioms): Likeness,
        values: Option<[Head; 2]>,
    ) -> Head {
        let id = self.signature.add(Symbol { name, axioms, ty, is_variable: false });
        self.heads.values.insert(id, values);
        Head::Const(id)
    }

    #[inline]
    pub fn is_head_variable(&self, head: Head) -> bool {
        matches!(head, Head::Const(id) if !self.heads.values.is_empty() && self.heads.values.contains_key(&id))
    }

    /// What a head variable that the rules have made stands for, on the left and on the right.
    pub fn values_of_head(&self, head: Head) -> Option<[Head; 2]> {
        let Head::Const(id) = head else { return None };
        *self.heads.values.get(&id)?
    }

    /// The head variables of a term, in the order of their first occurrence.
    pub fn head_variables(&self, term: TermId) -> Vec<Head> {
        if self.heads.values.is_empty() {
            return Vec::new();
        }
        let (heads, mut seen) =
            (self.variable_subterms(&[term]).map(|it| self.head(it)), FxHashSet::default());
        heads.filter(|&head| self.is_head_variable(head) && seen.insert(head)).collect()
    }

    /// The term with what its head variables stand for on one side.
    pub fn with_head_values(&mut self, term: TermId, side: usize) -> TermId {
        self.replace_heads(term, &mut |terms, head| {
            terms.values_of_head(head).map_or(head, |it| it[side])
        })
    }

    /// The result of a round as the next one sees it, where F1 is the constant G1.
    pub fn with_carried_heads(&mut self, term: TermId) -> TermId {
        self.replace_heads(term, &mut |terms, head| {
            let known = terms.heads.carried.get(&head).copied();
            let (Head::Const(id), None, true) = (head, known, terms.is_head_variable(head)) else {
                return known.unwrap_or(head);
            };
            let Symbol { name, axioms, ty, .. } = terms.signature.get(id);
            let (name, likeness) =
                (terms.unused_name('G', name.trim_start_matches('F')), (*ty, *axioms));
            let carried = terms.add_head_variable(name, likeness, terms.values_of_head(head));
            *terms.heads.carried.entry(head).or_insert(carried)
        })
    }

    /// The flat term with each head variable replaced, from left to right. `value` is asked about some other
    /// heads too.
    pub fn replace_heads(
        &mut self,
        term: TermId,
        value: &mut impl FnMut(&mut Self, Head) -> Head,
    ) -> TermId {
        if self.heads.values.is_empty() {
            return term;
        }
        let replaced = self.replace_heads_once(term, &mut FxHashMap::default(), value);
        self.flatten(replaced)
    }

    fn replace_heads_once(
        &mut self,
        term: TermId,
        done: &mut FxHashMap<TermId, TermId>,
        value: &mut impl FnMut(&mut Self, Head) -> Head,
    ) -> TermId {
        if !self.has_variable(term) || self.args(term).is_empty() {
            return term;
        }
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let head = self.head(term);
        let head = value(self, head);
        let args = self.map_args(term, |terms, arg| terms.replace_heads_once(arg, done, value));
        let replaced = self.app(head, &args);
        done.insert(term, replaced);
        replaced
    }
}
