//! Why a decision of the choice function went as it did.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    OnlyCandidate,
    /// Among very many candidates, these two arguments are equal.
    EqualArguments,
    MostRigid,
    FewestVariables,
    SmallestArities,
    /// The lggs tie, and the winner's sides have the most symbols in common.
    MostAlike,
    /// The lggs tie, and finishing with the winner ends best.
    LookAhead,
    /// The lggs tie, and nothing else speaks against the first.
    First,
    NothingToAlign,
    TooManyChoices,
    /// One side has a single argument, and the other has its head twice.
    Ambiguous,
    /// The determinate set is ∅.
    Undetermined,
    NotDistinct,
    /// With a unit: these alignments together keep the most rigid symbols.
    Heaviest,
    /// With a unit: nothing is aligned.
    OnlyGaps,
    /// With a unit and no associativity: the halves of this split have the most in common.
    BestHalves,
}
