//! What the parts of one search have in common, and the making of candidates. Most of the work of a
//! search is counted here.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::barring::Bits;
use super::candidate::Candidate;
use super::destinations::{Destination, Supply, suffices};
use super::occurrences::Occurrences;
use super::place::{Place, Region};
use super::sampling::Sampler;
use super::subsumption::Comparer;
use crate::search::leastness::Judge;
use crate::search::shortcut::Shortcut;
use crate::term::{Args, Head, Indices, Kind, Kinds, Scope, TermId, Terms};
use crate::watch::Timed;

/// Gives the candidates for two subterms.
pub type SolveFn = fn(&mut Workspace, Scope, [Place; 2]) -> Timed<Vec<Candidate>>;

/// The variables that may occur outside a part, and so must be left alone within it.
#[derive(Clone, Copy)]
pub struct Frozen<'f> {
    /// Those that can arise outside this,
    pub region: Region,
    /// and these.
    pub also: &'f dyn Fn(Kind) -> bool,
    /// Where in the region those arise, if that is known.
    pub later: &'f [Region],
}

impl<'f> Frozen<'f> {
    pub fn new(region: Region, also: &'f dyn Fn(Kind) -> bool) -> Self {
        Self { region, also, later: &[] }
    }
}

impl From<Region> for Frozen<'_> {
    fn from(region: Region) -> Self {
        Self::new(region, &|_| false)
    }
}

pub struct Workspace<'w> {
    pub terms: &'w mut Terms,
    /// Kind n has the variable n.
    pub kinds: Kinds,
    pub occurrences: Occurrences,
    pub bits: Bits,
    pub comparer: Comparer,
    /// One for each core.
    pub judges: [Judge; 2],
    sampler: &'w mut Sampler,
    pub tuple: Head,
    /// By the region, and the number of later regions in it.
    destinations: FxHashMap<(Region, usize, Kind), Destination>,
}

impl<'w> Workspace<'w> {
    pub fn new(
        terms: &'w mut Terms,
        kinds: Kinds,
        occurrences: Occurrences,
        sampler: &'w mut Sampler,
    ) -> Self {
        let tuple = terms.signature.tuple();
        Self {
            terms,
            kinds,
            occurrences,
            bits: Bits::default(),
            comparer: Comparer::default(),
            judges: Default::default(),
            sampler,
            tuple,
            destinations: FxHashMap::default(),
        }
    }

    /// Counts work, and lets the sampler have its turns.
    #[inline]
    pub fn ticks(&mut self, work: usize) -> Timed<()> {
        self.terms.ticks(work)?;
        self.sampler.take_turn_if_due(self.terms)
    }

    pub fn is_frozen<'f>(&mut self, kind: Kind, frozen: impl Into<Frozen<'f>>) -> bool {
        let Frozen { region, also, .. } = frozen.into();
        self.occurrences.arises_outside(self.terms, &self.kinds, kind, region) || also(kind)
    }

    /// Where a frozen variable can occur outside.
    pub fn destination(&mut self, kind: Kind, frozen: Frozen) -> &Destination {
        let Frozen { region, later, .. } = frozen;
        self.destinations.entry((region, later.len(), kind)).or_insert_with(|| {
            self.terms.charge(2 * size_of::<Destination>());
            let sides = self.kinds.members[kind.index()].sides;
            self.occurrences.destination(self.terms, sides, region, later)
        })
    }

    /// Whether all these variables can still come.
    pub fn can_come(&mut self, kinds: impl Iterator<Item = Kind> + Clone, frozen: Frozen) -> bool {
        if !kinds.clone().all(|kind| self.is_frozen(kind, frozen)) {
            return false;
        }
        if kinds.clone().nth(1).is_none() || !Shortcut::Destinations.is_on() {
            return true;
        }
        let mut taken = SmallVec::<[Supply; 24]>::new();
        for kind in kinds.filter(|&kind| !(frozen.later.is_empty() && (frozen.also)(kind))) {
            taken.extend_from_slice(&self.destination(kind, frozen).takes);
        }
        suffices(&mut taken)
    }

    /// Whether all that the candidate awaits can still come.
    pub fn can_wait(&mut self, candidate: &Candidate, frozen: Frozen) -> bool {
        self.can_come(candidate.awaited().map(|it| it.kind()), frozen)
    }

    /// Drops the candidates for these sides that lose a kept constant. If all do, one stays, which the
    /// candidates that are made of it then lose too.
    pub fn drop_losing(
        &mut self,
        sides: [TermId; 2],
        candidates: &mut Vec<Candidate>,
    ) -> Timed<()> {
        let kept = sides.map(|side| self.terms.kept_in(side)).into_iter().max().unwrap_or(0);
        if kept > 0 {
            self.ticks(candidates.len() * self.terms.size(sides[0]) as usize)?;
            let first = candidates.first().cloned();
            candidates.retain(|candidate| self.terms.kept_in(candidate.term) == kept);
            candidates.extend(first.filter(|_| candidates.is_empty()));
        }
        Ok(())
    }

    /// The sum of no arguments, which [`Self::apply`] leaves out.
    pub fn nothing(&mut self) -> Candidate {
        Candidate::bare(self.terms.app(self.tuple, &[]))
    }

    pub fn is_nothing(&self, part_of_sum: &Candidate) -> bool {
        self.terms.head(part_of_sum.term) == self.tuple
    }

    /// The class of the flattened `head(parts)`, unless it would wait in vain or has a kind that it bars.
    pub fn apply(
        &mut self,
        head: Head,
        parts: &[&Candidate],
        frozen: Frozen,
    ) -> Timed<Option<Candidate>> {
        self.ticks(parts.len())?;
        if self.bits.clash(parts) {
            return Ok(None);
        }
        let has_groups = self.terms.axioms(head).has_groups();
        let rigid = match has_groups {
            true => parts.iter().filter(|it| !self.is_nothing(it)).count().saturating_sub(1),
            false => usize::from(head != self.tuple),
        };
        let mut whole = Candidate::of(&self.kinds, TermId::NONE, rigid, parts);
        if !self.can_wait(&whole, frozen) {
            return self.terms.ticks(3 * whole.uses.len()).map(|()| None);
        }
        let mut args = Args::new();
        for Candidate { term, .. } in parts {
            let term = self.terms.class(*term);
            match self.terms.head(term) {
                inner if has_groups && (inner == head || inner == self.tuple) => {
                    args.extend_from_slice(self.terms.args(term))
                }
                _ => args.push(term),
            }
        }
        self.terms.axioms(head).sort(&mut args);
        whole.term = match args[..] {
            [] => self.nothing().term,
            [only] if has_groups => only,
            _ => self.terms.app(head, &args),
        };
        self.terms.hold(std::slice::from_ref(&whole))?;
        self.terms.ticks(args.len() + whole.uses.len())?;
        Ok(Some(whole))
    }

    /// A variable that occurs once, with these arguments.
    pub fn wildcard(&mut self, scope: Scope, arguments: &[u32]) -> Candidate {
        let mut arguments = Indices::from_slice(arguments);
        arguments.sort_unstable();
        let term = self.terms.applied_to_bound(Head::Wildcard, scope, &arguments);
        Candidate::wildcard(term, arguments.len())
    }

    /// The candidates for a solved problem at `region`.
    pub fn solved(
        &mut self,
        scope: Scope,
        sides: [TermId; 2],
        region: Region,
    ) -> Timed<Vec<Candidate>> {
        self.ticks(1)?;
        let (kind, arguments) = self.kinds.classify(self.terms, scope, sides)?;
        match self.is_frozen(kind, region) {
            true => self.variables(scope, kind, &arguments),
            false => Ok(vec![self.wildcard(scope, &arguments)]),
        }
    }

    /// The variable of a kind, with its arguments in each order that Mer can give them.
    pub fn variables(
        &mut self,
        scope: Scope,
        kind: Kind,
        arguments: &[u32],
    ) -> Timed<Vec<Candidate>> {
        let orders = self.kinds.orders(self.terms, kind, arguments)?;
        let variable = |order: &Indices| {
            let candidate = Candidate::variable(
                self.terms.variable(kind.var(), scope, order),
                kind,
                order.len(),
            );
            self.terms.ticks(order.len()).map(|()| candidate)
        };
        orders.iter().map(variable).collect()
    }
}
