//! A decision of the choice function, and the fragments that a problem is in.

use super::{Abridged, Aup};
use crate::search::choice::Reason;
use crate::search::fragments::Parameters;
use crate::syntax::Name;
use crate::term::{Arrangement, Axioms, Expr, Specificity};

#[derive(Clone, Debug)]
pub struct CandidateView {
    /// As the paper writes them, `a[i,j]`.
    pub alignments: String,
    /// The syntactic lgg, or why the alignment is infeasible.
    pub lgg: Result<(Expr, Specificity), &'static str>,
    pub won: bool,
}

#[derive(Clone, Debug)]
pub struct DecisionView {
    pub problem: Aup,
    pub arrangement: Arrangement,
    pub rigidity: String,
    pub heads: [Abridged<Name>; 2],
    pub candidates: Abridged<CandidateView>,
    pub reason: Reason,
}

#[derive(Clone, Debug)]
pub struct FragmentView {
    pub axioms: Axioms,
    /// For the problem itself, if its head is of this theory. The inner `None`: in no fragment.
    pub outermost: Option<Option<Parameters>>,
    pub total: Option<Parameters>,
    pub k_witness: [Expr; 2],
    pub l_witness: [Expr; 2],
}
