//! What the axioms of a symbol mean: free, A, C, AC, and each of those with a unit.
//!
//! | question | answered in |
//! | --- | --- |
//! | how does a symbol hold its operands, and what type has it? | [`axioms`] |
//! | when are two terms equal? | [`normal`], and [`functional`] at a function type |
//! | which renamings take one solved problem to another? | [`bijections`] |
//! | which t1 and t2 have f(t1, t2) = t? | [`split`] |
//! | in which ways can a step take a problem apart, and in how many? | [`cuts`] |
//! | which constants can one head variable stand for? | [`heads`] |
//! | is a term an instance of a pattern? | [`matching`] |
//! | what do the axioms leave as it is? | [`invariants`] |
//! | what can instantiation only raise? | [`specificity`] |

mod axioms;
mod bijections;
mod cuts;
mod functional;
mod heads;
pub mod invariants;
mod kept;
pub mod matching;
mod normal;
mod specificity;
mod split;

pub use axioms::{Arrangement, Axioms};
pub(super) use bijections::clash_invariant;
pub use bijections::{Bijections, Permutation};
pub use cuts::{Cut, Cuts};
pub(super) use heads::HeadVariables;
pub use heads::{HeadNumbers, Likeness};
pub use specificity::Specificity;
