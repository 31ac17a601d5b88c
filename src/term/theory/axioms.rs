//! The laws that a symbol can obey.

/// The axioms that a symbol obeys, Ax(f).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Axioms {
    pub associative: bool,
    pub commutative: bool,
}

impl Axioms {
    pub const FREE: Self = Self { associative: false, commutative: false };
    pub const A: Self = Self { associative: true, commutative: false };
    pub const C: Self = Self { associative: false, commutative: true };
    pub const AC: Self = Self { associative: true, commutative: true };

    pub fn adjective(self) -> &'static str {
        match self {
            Self::FREE => "free",
            Self::A => "associative",
            Self::C => "commutative",
            Self::AC => "associative and commutative",
        }
    }

    pub fn letters(self) -> &'static str {
        match self {
            Self::FREE => "free",
            Self::A => "A",
            Self::C => "C",
            Self::AC => "AC",
        }
    }

    /// The command that declares a symbol with these axioms.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::FREE => "free",
            Self::A => "assoc",
            Self::C => "comm",
            Self::AC => "ac",
        }
    }
}
