//! From text to commands: tokens, the grammar's output, and the table of commands.

mod advice;
pub mod clean;
pub mod code;
pub mod command;
pub mod lines;
pub mod operator;
mod parse;
pub mod table;
pub mod token;
mod words;

pub use parse::{fault_in_term, parse};

/// The name of a symbol, a binder or a base type.
pub type Name = std::sync::Arc<str>;

/// Whether a name that no λ binds is a free variable, and not a constant.
pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar
);
