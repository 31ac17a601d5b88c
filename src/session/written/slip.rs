//! The ways in which a written step goes wrong.

use crate::error::{Error, Span};
use crate::watch::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    Rule,
    Side,
    Lost,
    Repeated,
    EmptyGroup,
    Order,
    Grouping,
    Scope,
    Unreadable,
}

/// Why a written step is not taken.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub slip: Slip,
    pub error: Error,
}

pub type Judged<T> = Result<T, Refusal>;

impl Slip {
    pub fn at(self, span: Span, message: impl Into<String>) -> Refusal {
        self.of(Error::new(message).at(span))
    }

    pub fn of(self, error: Error) -> Refusal {
        Refusal { slip: self, error }
    }
}

impl Refusal {
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { error: self.error.help(help), ..self }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Slip::Unreadable.of(error)
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Error::from(stop).into()
    }
}
