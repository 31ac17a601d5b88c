//! The shortcuts of the search for all answers. Tests switch each off, and find the same answers.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// `complete/bound.rs`
    UpperBound,
    /// `analysis/components.rs`
    Components,
    /// `complete/candidate.rs`
    Awaiting,
    /// `complete/barring.rs`
    Barring,
    /// `complete/factor.rs`
    HalfSubsumption,
    /// `complete/subsumption.rs`
    Fingerprints,
    /// `complete/sequence.rs`
    Gaps,
    /// `complete/sum/dominance.rs`
    Dominance,
    /// `complete/subsumption.rs` and `leastness/mod.rs`
    Listing,
    /// `complete/destinations.rs`
    Destinations,
    /// `complete/sum/exchange.rs`
    Exchange,
    /// `complete/judging.rs`
    Judging,
    /// `complete/minimize.rs` and `complete/judging.rs`
    Deferring,
    /// `collapsing/rules.rs`
    Operands,
    /// `collapsing/workspace.rs` and `collapsing/alternatives.rs`
    PartsAlone,
    /// `collapsing/alternatives.rs`
    Bounds,
    /// `collapsing/rules.rs`
    Apart,
    /// `collapsing/idle.rs`
    Idle,
    /// `antichain.rs`
    Preparing,
}

#[cfg(test)]
thread_local! {
    pub static OFF: std::cell::Cell<Option<Shortcut>> = const { std::cell::Cell::new(None) };
}

impl Shortcut {
    #[cfg(test)]
    pub const WITH_UNITS: [Self; 8] = [
        Self::Components,
        Self::Operands,
        Self::PartsAlone,
        Self::Bounds,
        Self::Apart,
        Self::Idle,
        Self::Preparing,
        Self::UpperBound,
    ];

    #[cfg(test)]
    pub const WITHOUT_UNITS: [Self; 13] = [
        Self::UpperBound,
        Self::Components,
        Self::Awaiting,
        Self::Barring,
        Self::HalfSubsumption,
        Self::Fingerprints,
        Self::Gaps,
        Self::Dominance,
        Self::Listing,
        Self::Destinations,
        Self::Exchange,
        Self::Judging,
        Self::Deferring,
    ];

    #[cfg(test)]
    pub fn is_on(self) -> bool {
        OFF.get() != Some(self)
    }

    #[cfg(not(test))]
    pub fn is_on(self) -> bool {
        true
    }
}
