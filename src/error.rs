//! What went wrong, and where in the command.

use crate::watch::Stop;

/// A range of bytes in the text of one command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    pub fn of_range(range: std::ops::Range<usize>) -> Self {
        Self::new(range.start as u32, range.end as u32)
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The empty place at its end.
    pub fn after(self) -> Self {
        Self::new(self.end, self.end)
    }

    /// The place of `part`, which is a slice of `text`.
    pub fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr() as usize - text.as_ptr() as usize;
        Self::new(start as u32, (start + part.len()) as u32)
    }

    /// The least span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}

/// A refused command. Boxed, so that a `Result` stays small.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Default)]
pub struct Details {
    pub message: String,
    /// Without a span, the whole command is at fault.
    pub span: Option<Span>,
    pub help: Option<String>,
    /// Set when the command was sound but did not get to finish.
    pub stop: Option<Stop>,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// Names the place, unless a more exact one is known already.
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// For an error in some other text than the command's.
    pub fn unplaced(mut self) -> Self {
        self.0.span = None;
        self
    }

    /// Adds advice, unless there is some already.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.get_or_insert_with(|| help.into());
        self
    }

    /// Puts advice before any that there is.
    pub fn advise_first(mut self, help: String) -> Self {
        self.0.help = Some(match self.0.help.take() {
            Some(other) => format!("{help}; otherwise, {other}"),
            None => help,
        });
        self
    }

    /// Says which of the terms of a problem is at fault, if it has more than two.
    pub fn in_term(mut self, index: usize, count: usize) -> Self {
        if count > 2 {
            self.0.message =
                format!("in term {}, {}", crate::english::digits(index + 1), self.message);
        }
        self
    }

    /// The refusal of something that is past one of the [`limits`](crate::limits).
    pub fn limit(what: &str, bound: impl ToString, unit: &str) -> Self {
        Self::new(format!("{what}: the limit is {} {unit}", crate::english::digits(bound)))
    }
}

impl std::ops::Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let mut error = Self::new(format!("{stop}, before there was an answer"));
        error.0.stop = Some(stop);
        error
    }
}
