//! Ways to finish a state without the user: the syntactic lgg, the choice function, and the minimal
//! complete set. None of them moves; [`follow`](crate::calculus::follow) derives what they find.

mod analysis;
mod answers;
mod antichain;
mod best;
pub mod choice;
mod collapsing;
mod combinations;
mod complete;
pub mod determinate;
mod exhaustive;
pub mod fragments;
pub mod heads;
mod leastness;
mod product;
mod question;
pub mod ranking;
mod readback;
mod rounds;
mod shortcut;
mod shortest;
#[cfg(test)]
mod tests;
mod threshold;
mod union_find;
mod verdicts;
mod walk;

pub use analysis::Caveat;
pub use answers::{Answers, Method, derivation_of, undominated};
pub use product::{Members, OpenPart, Product};
pub use question::{Findings, Provenance, Question};
pub use rounds::{Found, Rounds};
pub use verdicts::{Leastness, leads_to_least, leastness};
pub use walk::{generalize_syntactically, operand_lists};
