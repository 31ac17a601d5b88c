//! The formats of saved sessions.

/// `save` writes the oldest format that has all that a session uses. Each must stay readable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    #[default]
    One = 1,
    Two,
    Three,
}

impl Version {
    pub const NEWEST: Self = Self::Three;

    pub fn number(self) -> u64 {
        self as u64
    }

    pub fn raise_to(&mut self, needed: Self) {
        *self = needed.max(*self);
    }

    pub fn raise_if(&mut self, is_needed: bool, needed: Self) {
        if is_needed {
            self.raise_to(needed);
        }
    }
}
