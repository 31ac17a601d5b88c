//! The state A; S; σ, the rules that change it, and the tree of derivations.

mod branches;
mod conditions;
mod derivation;
mod follow;
mod problem;
mod rounds;
mod rule;
mod solution;
mod state;

pub use crate::term::Hand;
pub use branches::Branches;
pub use derivation::{Derivation, Edge, NodeId};
pub use follow::{Pair, Splitter, follow};
pub use problem::{Form, Problem, Side};
pub use rounds::Values;
pub use rule::{Action, Application, Rule};
pub use solution::{Generalization, Goal, Round, Solution, Variable};
pub use state::{State, Step};
