//! Reports as terminal text and JSON, and derivations as LaTeX, DOT, HTML and Markdown.

mod diagnostic;
pub mod export;
pub mod highlight;
pub mod html;
pub mod json;
mod json_answers;
pub mod json_schemas;
pub mod marks;
mod page;
pub mod picture;
pub mod prose;
pub mod tex_signs;
pub mod text;

pub use diagnostic::{Diagnostic, Location};
pub use page::{Look, Style};
