//! What can stand at the top of a term.

use super::scope::Binder;

/// A constant or a free variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(pub(super) u32);

/// A generalization variable, numbered in the order of making.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Const(SymbolId),
    /// A free variable: one that the user wrote, or that an earlier round has made.
    Free(SymbolId),
    /// A de Bruijn index.
    Bound(u32),
    Var(Var),
    /// Its one argument is the body.
    Lambda(Binder),
    /// In a search, something that occurs nowhere else. Each occurrence differs from all the others.
    Wildcard,
}

impl Head {
    /// Whether Dec or one of its equational kin can take two terms with this head apart.
    pub fn is_rigid(self) -> bool {
        matches!(self, Self::Const(_) | Self::Bound(_))
    }

    pub fn is_variable(self) -> bool {
        matches!(self, Self::Var(_) | Self::Free(_) | Self::Wildcard)
    }

    /// A number that no other head has.
    #[inline]
    pub fn code(self) -> u64 {
        let (tag, number) = match self {
            Self::Const(symbol) => (0, symbol.0),
            Self::Free(symbol) => (1, symbol.0),
            Self::Bound(index) => (2, index),
            Self::Var(var) => (3, var.0),
            Self::Lambda(binder) => (4, binder.0),
            Self::Wildcard => (5, 0),
        };
        u64::from(number) << 3 | tag
    }

    #[inline]
    pub(super) fn decode(code: u32) -> Self {
        let number = code >> 3;
        match code & 7 {
            0 => Self::Const(SymbolId(number)),
            1 => Self::Free(SymbolId(number)),
            2 => Self::Bound(number),
            3 => Self::Var(Var(number)),
            4 => Self::Lambda(Binder(number)),
            _ => Self::Wildcard,
        }
    }
}
