//! Why the library has refused something.

use std::fmt;

use crate::render::{Diagnostic, Look};

/// A command or a term that was refused. It displays with its source and a caret.
#[derive(Clone, Debug)]
pub struct Error(pub(super) Box<Diagnostic>);

impl Error {
    /// The cause, in a sentence.
    pub fn message(&self) -> &str {
        &self.0.error.message
    }

    /// The line of the place, counted from 1.
    pub fn line(&self) -> usize {
        self.0.location.line
    }

    /// The column of the place, in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.0.location.column
    }

    /// Whether the command was sound, but ran out of time or memory.
    pub fn is_stop(&self) -> bool {
        self.0.error.stop.is_some()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.text(Look::PLAIN, true).trim_end())
    }
}

impl std::error::Error for Error {}
