//! Ways to finish a state without the user: the syntactic lgg, the choice function, and the minimal
//! complete set. None of them moves; [`follow`](crate::calculus::follow) derives what they find.

mod answers;
pub mod choice;
mod complete;
pub mod determinate;
mod exhaustive;
pub mod fragments;
mod heads;
mod walk;

pub use answers::{Answers, Method, all, undominated};
pub use heads::Alignment;
pub use walk::{generalize_syntactically, syntactic};
