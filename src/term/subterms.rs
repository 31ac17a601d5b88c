//! Going through the subterms of a term, in prefix order and without recursion.

use smallvec::SmallVec;

use super::{TermId, Terms};

impl Terms {
    /// For f(g(a), b), that is f(g(a), b), g(a), a and b.
    #[inline]
    pub fn subterms(&self, roots: &[TermId]) -> impl Iterator<Item = TermId> + use<'_> {
        self.subterms_within(roots, |_| true)
    }

    /// The same without those under a subterm that has no variable.
    pub fn variable_subterms(&self, roots: &[TermId]) -> impl Iterator<Item = TermId> + use<'_> {
        self.subterms_within(roots, |term| self.has_variable(term))
    }

    /// The same without the arguments of a subterm that it never `enters`.
    #[inline]
    pub fn subterms_within<F: Fn(TermId) -> bool>(
        &self,
        roots: &[TermId],
        enters: F,
    ) -> impl Iterator<Item = TermId> + use<'_, F> {
        let mut unvisited: SmallVec<[TermId; 32]> = roots.iter().rev().copied().collect();
        std::iter::from_fn(move || {
            let term = unvisited.pop()?;
            if enters(term) {
                self.args(term).iter().rev().for_each(|&arg| unvisited.push(arg));
            }
            Some(term)
        })
    }
}
