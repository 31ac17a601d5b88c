//! From text to commands: where one ends, the table of them, and their arguments.

mod advice;
pub mod clean;
pub mod command;
pub mod lines;
mod parse;
mod rest;
pub mod table;
mod words;

pub use crate::notation::Name;
pub use parse::{Parsed, code_of, is_in_format_2, marked, parse, parse_saved};
pub use rest::constants;
