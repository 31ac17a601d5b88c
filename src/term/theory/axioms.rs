//! The laws that a symbol can obey, and what follows from them for its type and its operands.
//!
//! No code outside this folder sees which laws hold. It asks for their consequences: in a + b + c, can b + c
//! stand for one operand, and does it matter that a comes first?

use crate::term::{Role, TermId, Terms};

/// The axioms that a symbol obeys, Ax(f).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Axioms {
    pub(super) associative: bool,
    pub(super) commutative: bool,
}

/// How a term holds its operands. A search that does not try every split has a method for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    /// Free: each has its place.
    InPlace,
    /// A: they keep their order, and neighbours can form a group.
    Sequence,
    /// C: the two can change places.
    Pair,
    /// C, with three or more. Such a term has no splits, and only its order can change.
    Orderless,
    /// AC: any of them can form a group.
    Sum,
}

impl Axioms {
    pub const FREE: Self = Self { associative: false, commutative: false };
    pub const A: Self = Self { associative: true, commutative: false };
    pub const C: Self = Self { associative: false, commutative: true };
    pub const AC: Self = Self { associative: true, commutative: true };
    /// All but [`Self::FREE`].
    pub const EQUATIONAL: [Self; 3] = [Self::A, Self::C, Self::AC];

    /// The laws of both.
    pub fn union(self, other: Self) -> Self {
        Self {
            associative: self.associative | other.associative,
            commutative: self.commutative | other.commutative,
        }
    }

    /// The fewest laws under which one symbol takes so many different numbers of arguments.
    pub fn for_arities(count: usize) -> Self {
        Self { associative: count > 1, commutative: false }
    }

    /// Whether the operands of two terms can meet in more than one way.
    #[inline]
    pub fn has_choice(self) -> bool {
        self != Self::FREE
    }

    /// Whether several operands can stand for one. Then nests are flattened, and f(t) is t.
    #[inline]
    pub fn has_groups(self) -> bool {
        self.associative
    }

    /// Whether the operands can change places.
    #[inline]
    pub fn can_reorder(self) -> bool {
        self.commutative
    }

    /// For a term with so many operands.
    #[inline]
    pub fn arrangement(self, operands: usize) -> Arrangement {
        match self {
            Self::FREE => Arrangement::InPlace,
            Self::A => Arrangement::Sequence,
            Self::C if operands > 2 => Arrangement::Orderless,
            Self::C => Arrangement::Pair,
            Self::AC => Arrangement::Sum,
        }
    }

    /// How many parameters the type of a symbol has that is written with so many arguments. An associative
    /// one has two, however many it is given.
    #[inline]
    pub fn parameters(self, arguments: u32) -> u32 {
        match self {
            Self::FREE => arguments,
            Self::C => arguments.max(2),
            Self::A | Self::AC => 2,
        }
    }

    /// Whether a use with so many arguments has a base type.
    #[inline]
    pub fn is_saturated_by(self, arguments: u32) -> bool {
        arguments >= if self.associative { 1 } else { self.parameters(arguments) }
    }

    /// Whether the symbol is another for each number of arguments from three on.
    pub fn can_be_orderless(self) -> bool {
        self == Self::C
    }

    /// What a hash may know of the operand at this position, counted from 1: that, or else 0.
    #[inline]
    pub fn slot(self, position: u32) -> u32 {
        position * u32::from(!self.commutative)
    }

    /// Puts the classes of some operands, or their hashes, in an order that equal terms agree on.
    #[inline]
    pub fn sort<T: Ord>(self, operands: &mut [T]) {
        if self.commutative {
            operands.sort_unstable();
        }
    }

    /// What a printer must know of the symbol.
    #[inline]
    pub fn role(self) -> Role {
        match self {
            Self::FREE => Role::Constant,
            Self::C => Role::Commutative,
            Self::A | Self::AC => Role::Associative,
        }
    }

    pub fn adjective(self) -> &'static str {
        match self {
            Self::FREE => "free",
            Self::A => "associative",
            Self::C => "commutative",
            Self::AC => "associative and commutative",
        }
    }

    /// A free symbol has none.
    pub fn letters(self) -> &'static str {
        match self {
            Self::FREE => "",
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

impl Terms {
    #[inline]
    pub fn arrangement(&self, term: TermId) -> Arrangement {
        self.axioms(self.head(term)).arrangement(self.args(term).len())
    }

    #[inline]
    pub fn is_orderless(&self, term: TermId) -> bool {
        self.arrangement(term) == Arrangement::Orderless
    }

    /// Whether the term can arise from some operands of a larger one, as a + b does in a + b + c.
    #[inline]
    pub fn is_group(&self, term: TermId) -> bool {
        self.axioms(self.head(term)).associative
    }

    /// How often the head of the term would stand there if nothing were flattened: twice for a + b + c.
    pub fn occurrences_of_head(&self, term: TermId) -> usize {
        if self.is_group(term) { self.args(term).len() - 1 } else { 1 }
    }

    /// The operands of a group. Any other term is its own only member.
    #[inline]
    pub fn members<'t>(&'t self, term: &'t TermId) -> &'t [TermId] {
        if self.is_group(*term) { self.args(*term) } else { std::slice::from_ref(term) }
    }
}
