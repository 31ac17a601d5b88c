//! Simply typed λ-terms in η-long β-normal flattened form, with equality and matching modulo the
//! theory.

mod arena;
mod bijections;
mod clash;
mod elaborate;
mod expr;
mod infer;
pub mod matching;
mod printer;
mod reduce;
mod rewrite;
mod scope;
mod signature;
mod specificity;
mod types;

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

/// Mixes a value into a hash. Sums of its results make good hashes of multisets.
pub fn mix(hash: u64, value: u64) -> u64 {
    let product =
        u128::from(hash ^ 0x9E37_79B9_7F4A_7C15) * u128::from(value ^ 0xD6E8_FEB8_6659_FD93);
    product as u64 ^ (product >> 64) as u64
}
