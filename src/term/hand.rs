//! Left and right.

/// One of the two sides of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hand {
    Left,
    Right,
}

impl Hand {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn index(self) -> usize {
        self as usize
    }

    pub fn other(self) -> Self {
        Self::BOTH[1 - self.index()]
    }

    pub fn name(self) -> &'static str {
        ["left", "right"][self.index()]
    }

    /// The two in the order left, right.
    pub fn arrange<T>(self, this: T, other: T) -> [T; 2] {
        if self == Self::Left { [this, other] } else { [other, this] }
    }
}
