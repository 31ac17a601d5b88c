//! Simply typed λ-terms in η-long β-normal flattened form, with equality and matching modulo the
//! theory.

mod arena;
mod bijections;
mod clash;
mod elaborate;
mod expr;
mod infer;
pub mod matching;
mod names;
mod printer;
mod reduce;
mod rewrite;
mod scope;
mod signature;
mod specificity;
mod types;
mod typing;

pub use arena::{Args, Head, TermId, Terms};
pub use bijections::{Bijections, Permutation};
pub use clash::{Clash, Equality, Kind, Kinds};
pub use elaborate::{Declarations, Elaborated, Variables, declared_type, elaborate};
pub use expr::{Expr, Role, Sub, View};
pub use printer::{Printer, WHOLE};
pub use rewrite::Indices;
pub use scope::{Binder, Scope};
pub use signature::{SymbolId, Var};
pub use specificity::Specificity;
pub use types::TypeId;
