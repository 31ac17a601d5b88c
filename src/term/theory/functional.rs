//! Symbols with axioms at a function type, such as composition.
//!
//! The η-long form of (f ∘ g ∘ h)(a) has three operands and one further argument. It is kept as two
//! nodes: a free symbol, the *applier* of ∘, has the *core* f ∘ g ∘ h and the further arguments under it.
//! So Dec pairs the further arguments and leaves two cores, on which the rule for ∘ works as ever.
//!
//! A core is not η-long. As an operand it is λy. (f ∘ g)(y), and under ∘ that is flattened.

use smallvec::SmallVec;

use crate::term::{Args, Binder, Head, TermId, Terms, TypeId};

impl Terms {
    /// The η-long form of a term that may be a core.
    pub fn expanded(&mut self, term: TermId) -> TermId {
        let Some(applier @ Head::Const(id)) = self.signature.applier_of(self.head(term)) else {
            return term;
        };
        let types: Vec<TypeId> = self.types.parameters(self.signature.get(id).ty).skip(1).collect();
        let (binders, further) = self.fresh_parameters(&types);
        let core = self.rename(term, &|index| index + types.len() as u32);
        let args: Args = [core].into_iter().chain(further).collect();
        let body = self.app(applier, &args);
        self.lambdas(&binders, body)
    }

    /// For λys. h(ts, ys), where ys are not free in h or ts and h is not associative: the binders and the body.
    pub(in crate::term) fn as_expansion(
        &self,
        mut term: TermId,
    ) -> Option<(SmallVec<[Binder; 2]>, TermId)> {
        let mut binders = SmallVec::new();
        while let Head::Lambda(binder) = self.head(term) {
            binders.push(binder);
            term = self.args(term)[0];
        }
        let (head, args, count) = (self.head(term), self.args(term), binders.len() as u32);
        let (own, last) = args.split_at(args.len().checked_sub(binders.len())?);
        let is_expansion =
            last.iter().map(|&arg| self.as_bound(arg)).eq((0..count).rev().map(Some))
                && !matches!(head, Head::Bound(index) if index < count)
                && !self.axioms(head).associative
                && self.loose(own).iter().all(|&index| index >= count);
        (is_expansion && count > 0).then_some((binders, term))
    }

    /// If the term is the η-long form of a core of f: that core, under so many binders.
    pub(in crate::term) fn core_of(&self, f: Head, term: TermId) -> Option<(TermId, u32)> {
        self.signature.applier_of(f).filter(|&applier| applier == self.inner_head(term))?;
        let (binders, body) = self.as_expansion(term)?;
        (self.args(body).len() == binders.len() + 1)
            .then(|| (self.args(body)[0], binders.len() as u32))
    }

    /// The inverse of [`Self::expanded`], for the cores of an associative f.
    #[inline]
    pub fn contracted(&mut self, f: Head, term: TermId) -> TermId {
        match self.core_of(f, term).filter(|_| self.axioms(f).associative) {
            Some((core, binders)) => self.rename(core, &|index| index - binders),
            None => term,
        }
    }

    /// The problem of two groups. A core can meet only a core, so against one operand it is made η-long.
    #[inline]
    pub fn facing(&mut self, f: Head, groups: [TermId; 2]) -> [TermId; 2] {
        let are_cores = groups.iter().all(|&group| self.head(group) == f);
        if are_cores || self.signature.applier_of(f).is_none() {
            return groups;
        }
        groups.map(|group| self.expanded(group))
    }

    /// The head below the binders.
    pub fn inner_head(&self, mut term: TermId) -> Head {
        while let Head::Lambda(_) = self.head(term) {
            term = self.args(term)[0];
        }
        self.head(term)
    }
}
