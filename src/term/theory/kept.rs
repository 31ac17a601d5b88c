//! Kept constants. A generalization *keeps* c if no variable stands for a term with c in it, so that c occurs
//! as often in it as in each term of the problem. For f(a, b, d) ≜ f(a, d), f(X, d) keeps d and not a.

use crate::english::quote;
use crate::error::{Error, Result};
use crate::notation::Name;
use crate::term::{Declarations, Head, SymbolId, TermId, Terms};

impl Declarations {
    pub fn require_keepable(&self, name: &Name) -> Result<()> {
        let Some((f, e)) = self.units.naming(name).next() else {
            return Ok(());
        };
        let cause =
            if name == e { "is a unit".into() } else { format!("has the unit {}", quote(e)) };
        Err(Error::new(format!("{} cannot be kept: it {cause}", quote(name))).help(format!(
            "{} and {} come and go, so they cannot be counted",
            quote(f),
            quote(e)
        )))
    }
}

impl Terms {
    /// From now on the searches give only answers that keep the constants with these names. A unit and its
    /// symbol come and go, so they are passed over.
    pub fn keep(&mut self, names: &[Name]) {
        let signature = &self.signature;
        let can_be_kept = |head| !signature.is_unit(head) && signature.unit_of(head).is_none();
        let named =
            signature.inputs().filter(|(_, it)| !it.is_variable && names.contains(&it.name));
        let kept = named.map(|(id, _)| id).filter(|&id| can_be_kept(Head::Const(id))).collect();
        self.kept = kept;
    }

    pub fn has_kept(&self) -> bool {
        !self.kept.is_empty()
    }

    /// Namesakes at several types are listed once.
    pub fn kept_names(&self) -> Vec<Name> {
        let mut names =
            Vec::from_iter(self.kept.iter().map(|&id| self.signature.get(id).name.clone()));
        names.sort_unstable();
        names.dedup();
        names
    }

    #[inline]
    pub fn is_kept(&self, head: Head) -> bool {
        matches!(head, Head::Const(id) if self.kept.contains(&id))
    }

    /// How often the kept constants occur in the term.
    pub fn kept_in(&self, term: TermId) -> usize {
        if self.has_kept() { self.occurrences(&self.kept, term) } else { 0 }
    }

    /// The first kept constant that a generalization of these terms does not keep.
    pub fn lost_constant(&self, pattern: TermId, inputs: &[TermId]) -> Option<&Name> {
        let is_lost = |&&id: &&SymbolId| {
            let own = self.occurrences(&[id], pattern);
            inputs.iter().any(|&input| self.occurrences(&[id], input) != own)
        };
        self.kept.iter().find(is_lost).map(|&id| &self.signature.get(id).name)
    }

    /// An associative symbol with n operands counts n - 1 times.
    fn occurrences(&self, constants: &[SymbolId], term: TermId) -> usize {
        let is_one =
            |&it: &TermId| matches!(self.head(it), Head::Const(id) if constants.contains(&id));
        self.subterms(&[term]).filter(is_one).map(|it| self.occurrences_of_head(it)).sum()
    }
}
