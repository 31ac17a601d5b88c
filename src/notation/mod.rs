//! How terms are written. A notation is a reader and a printer, side by side in one folder.
//!
//! Every reader ends in [`Code`], and every printer starts from an [`Expr`] and ends in [`Mark`]s.
//! So nothing in between asks which notation a term came in.

mod builder;
pub mod code;
mod dialect;
pub mod doubt;
pub mod expr;
mod failure;
pub mod file;
pub mod look_alikes;
mod mark;
pub mod name;
pub mod read;
mod scan;
mod shadowing;
mod show;
mod versus;

pub mod default;
mod lisp;
mod prolog;

pub use builder::Builder;
pub use code::Code;
pub use dialect::{Dialect, Edition, Fixity, Grouping, Habits, Notation};
pub use expr::{Expr, Role};
pub use mark::Mark;
pub use name::{Name, is_variable_name};
pub use prolog::directive::{DeclaredOperator, may_declare_operators};
