//! Normal forms, and equality modulo the theory.
//!
//! With `ac +` and `unit + 0`, the term b + (0 + a) is *flattened* to b + a. It keeps the order that it
//! was written in, and has a + b for the *representative* of its class. So two flat terms are equal
//! exactly if they have one representative.

use super::Axioms;
use crate::limits::deep;
use crate::term::arena::has;
use crate::term::{Args, Head, TermId, Terms};

impl Terms {
    /// The [`has`] that a new term gets from the theory of its head.
    #[inline]
    pub(in crate::term) fn flags_by_theory(
        &self,
        head: Head,
        axioms: Axioms,
        args: &[TermId],
    ) -> u8 {
        let collapsing =
            |is_reducible: bool| has::COLLAPSING | (u8::from(is_reducible) * has::UNFLATTENED);
        let by_axioms = (u8::from(axioms.associative) * has::ASSOCIATIVE)
            | (u8::from(axioms.commutative) * has::COMMUTATIVE)
            | (u8::from(self.is_head_variable(head)) * has::VARIABLE);
        if let Some(unit) = self.signature.unit_of(head) {
            by_axioms | collapsing(args.iter().any(|&arg| self.head(arg) == unit))
        } else if axioms.associative && self.signature.applier_of(head).is_some() {
            by_axioms | collapsing(args.iter().any(|&arg| self.core_of(head, arg).is_some()))
        } else {
            by_axioms
        }
    }

    pub(in crate::term) fn representative(&mut self, head: Head, args: &[TermId]) -> TermId {
        let mut classes: Args = args.iter().map(|&arg| self.class(arg)).collect();
        self.axioms(head).sort(&mut classes);
        let head = match head {
            Head::Lambda(binder) => Head::Lambda(self.scopes.nameless(binder)),
            _ => head,
        };
        self.app(head, &classes)
    }

    /// The flattened form, with no unit under its symbol. It goes from the top down, so a long nest costs its length.
    pub fn flatten(&mut self, term: TermId) -> TermId {
        if !self.has(term, has::UNFLATTENED) {
            return term;
        }
        let head = self.head(term);
        let (associative, unit) = (self.axioms(head).associative, self.signature.unit_of(head));
        let mut flat = Args::new();
        let mut unvisited: Args = self.args(term).iter().rev().copied().collect();
        while let Some(arg) = unvisited.pop() {
            let arg = self.contracted(head, arg);
            if associative && self.head(arg) == head {
                unvisited.extend(self.args(arg).iter().rev().copied());
            } else if self.has(arg, has::UNFLATTENED) {
                // It may collapse to something that is not flat here.
                unvisited.push(deep(|| self.flatten(arg)));
            } else if Some(self.head(arg)) != unit {
                flat.push(arg);
            }
        }
        if unit.is_some() { self.group(head, &flat) } else { self.app(head, &flat) }
    }
}
