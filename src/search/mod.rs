//! Ways to finish a state without the user: the syntactic lgg, the choice function, and the minimal
//! complete set. None of them moves; [`follow`](crate::calculus::follow) derives what they find.

mod answers;
pub mod choice;
mod complete;
pub mod determinate;
mod exhaustive;
mod fingerprint;
pub mod fragments;
pub mod heads;
mod leastness;
mod path;
pub mod ranking;
mod readback;
mod rounds;
mod shapes;
mod shortcut;
#[cfg(test)]
mod tests;
mod union_find;
mod variants;
mod walk;

pub use answers::{Answers, Method, leads_to_least, less_general, quickly_least, undominated};
pub use rounds::{Found, Rounds};
pub use walk::generalize_syntactically;
