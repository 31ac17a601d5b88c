//! Simply typed λ-terms in η-long β-normal flattened form, with equality and matching modulo the
//! theory.

mod arena;
mod clash;
mod copy;
mod declarations;
mod elaborate;
mod forest;
mod hand;
mod head;
mod infer;
mod kinds;
mod meter;
mod names;
mod namesakes;
mod overload;
mod printer;
mod reduce;
mod resolve;
mod rewrite;
mod scope;
mod signature;
mod subterms;
mod theory;
mod types;
mod typing;
mod units;
mod written_heads;

pub use crate::notation::{Expr, Role};
pub use arena::{Args, TermId, Terms};
pub use clash::Clash;
pub use copy::{Copier, Copies, Loose};
pub use declarations::{Declarations, declared_type};
pub use elaborate::{Elaborated, Variables, elaborate};
pub use hand::Hand;
pub use head::{Head, SymbolId, Var};
pub use kinds::{Equality, Kind, Kinds};
pub use printer::{Printer, WHOLE};
pub use rewrite::Indices;
pub use scope::{Binder, Scope};
pub use theory::{
    Arrangement, Axioms, Bijections, Cut, Cuts, HeadNumbers, Permutation, Specificity, invariants,
    matching,
};
pub use types::{Type, TypeId};
