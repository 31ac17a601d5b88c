//! The public library.

mod error;
mod problem;
mod session;

pub use error::Error;
pub use problem::{Mode, Problem, Solved};
pub use session::{Generalization, Reply, Session};
