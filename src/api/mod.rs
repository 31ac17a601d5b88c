//! The public library: [`Query`] for terms as data, and [`Problem`] and [`Session`] for text.

mod convert;
mod error;
mod problem;
mod query;
mod session;
mod term;

pub use error::Error;
pub use problem::{Mode, Problem, Solved};
pub use query::{Answer, Answers, Judgement, Query, Signature, Substitution, Theory};
pub use session::{Generalization, Reply, Session};
pub use term::{Term, Type, View};
