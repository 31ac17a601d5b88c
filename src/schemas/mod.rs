//! What recurs in a collection of terms.
//!
//! A *schema* generalizes two or more subterms, its *members*. Put one symbol and the values of the
//! variables in the place of each member: the *saving* is the symbols before, less the symbols after,
//! less the size of the schema. Three uses of `f(g(X1), a, b)` save 3 · (4 - 1) - 5 = 4.
//!
//! `search` finds the schema that saves the most. Then the symbols that it accounts for are worth
//! nothing, and the search runs again.

mod collection;
mod draft;
mod forest;
mod matches;
mod saving;
mod schema;
mod search;

use std::cmp::Reverse;

pub use collection::{Collection, Origin};
pub use schema::{Member, Schema, SchemaVariable};

use self::draft::Stroke;
use self::forest::{Forest, Worth};
use self::matches::SchemaMatcher;
use self::search::{Leader, Search, replay};
use crate::term::Head;
use crate::watch::{Stop, Watch};

/// See [`Search::effort`]. A small collection gets more, so that its search may do `LEAST_WORK`.
const EFFORT: u64 = 200;
/// The same for the first schema, where it can be proven the best.
const PROVING: u64 = 1000;
const LEAST_WORK: u64 = 20_000_000;

/// What a schema must have at least.
#[derive(Clone, Copy, Debug)]
pub enum Smallest {
    RigidSymbols(usize),
    /// Constants other than punctuation, without which `X1 :- X2, !, X3` would head every list for
    /// Prolog. If no schema has so many, half will do.
    Words(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Criteria {
    /// The most schemas to give.
    pub top: usize,
    /// The most variables in one. Those that stand only for variables of the input do not count.
    pub variables: usize,
    pub smallest: Smallest,
    /// Whether there may be head variables.
    pub heads: bool,
}

impl Default for Criteria {
    fn default() -> Self {
        Self { top: 10, variables: 3, smallest: Smallest::Words(4), heads: false }
    }
}

/// Why some schema may save more than the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reservation {
    /// The search has passed over drafts, to keep within its work.
    Effort,
    /// Not all ways to match modulo the axioms are tried.
    Axioms,
    /// A variable comes again only where it has the same bound variables.
    Binders,
}

#[derive(Clone, Debug, Default)]
pub struct FoundSchemas {
    /// The greatest saving first.
    pub schemas: Vec<Schema>,
    pub doubt: Option<Reservation>,
    pub stop: Option<Stop>,
}

/// Whether changing one step in five makes one schema the other. Variables that only rename do not
/// count, and of long schemas the beginnings have to do.
fn is_near_copy(a: &[Stroke], b: &[Stroke]) -> bool {
    let [a, b] = [a, b].map(|steps| {
        let telling =
            |step: &&Stroke| !matches!(step, Stroke::Name | Stroke::Again(_) | Stroke::Close);
        steps.iter().filter(telling).take(1000).copied().collect::<Vec<_>>()
    });
    5 * strsim::generic_levenshtein(&a, &b) <= a.len().max(b.len())
}

fn doubt(forest: &Forest) -> Option<Reservation> {
    if forest.is_equational || !forest.with_units.is_empty() {
        return Some(Reservation::Axioms);
    }
    forest
        .labels
        .iter()
        .any(|it| matches!(it.head, Head::Lambda(_)))
        .then_some(Reservation::Binders)
}

/// The schema that saves the most of what the nodes are still worth.
fn best(forest: &Forest, worth: &Worth, options: Criteria, effort: u64, watch: &Watch) -> Leader {
    let effort = effort.max(LEAST_WORK / u64::from(forest.len().max(1)));
    let mut best = Leader::default();
    // Schemas with fewer variables are found sooner, and give the next search something to beat.
    for variables in (0..options.variables.min(2)).chain([options.variables]) {
        if best.stop.is_none() {
            let options = Criteria { variables, ..options };
            let matcher = SchemaMatcher::new(forest, worth, &options);
            best = Search { matcher, watch, effort, best: Leader { is_cut: false, ..best } }.run();
        }
    }
    best
}

/// If it is stopped, it gives what it has.
pub fn find(collection: &Collection, options: Criteria, watch: &Watch) -> FoundSchemas {
    let (forest, mut findings) = (&collection.forest, FoundSchemas::default());
    let full = forest.worth();
    let (mut worth, mut chosen) = (full.clone(), Vec::<Vec<Stroke>>::new());
    // Up to two in three may turn out to be near copies.
    for round in 0..options.top.saturating_mul(3) {
        let can_prove = round == 0 && doubt(forest) != Some(Reservation::Axioms);
        let best = best(forest, &worth, options, if can_prove { PROVING } else { EFFORT }, watch);
        findings.stop = best.stop;
        if round == 0 {
            findings.doubt =
                if can_prove && best.is_cut { Some(Reservation::Effort) } else { doubt(forest) };
        }
        let Some(steps) = best.steps else { break };

        // The schema is shown with all its members, if at least half of what it saves is news.
        let mut matcher = SchemaMatcher::new(forest, &full, &options);
        let (draft, cover) = replay(&mut matcher, &steps);
        if 2 * best.saving >= cover.saving && !chosen.iter().any(|it| is_near_copy(it, &steps)) {
            match Schema::new(collection, &matcher, &draft, &cover) {
                Some(schema) => findings.schemas.push(schema),
                None => findings.doubt = findings.doubt.or(Some(Reservation::Effort)),
            }
            watch.note_answers(findings.schemas.len());
            chosen.push(steps);
        }
        if findings.stop.is_some() || findings.schemas.len() == options.top {
            break;
        }
        worth = worth.without(cover.members.iter().flat_map(|it| matcher.covered(&draft, it)));
    }
    findings.schemas.sort_by_key(|schema| Reverse(schema.saving));
    match options.smallest {
        Smallest::Words(words @ 2..) if findings.schemas.is_empty() && findings.stop.is_none() => {
            find(collection, Criteria { smallest: Smallest::Words(words / 2), ..options }, watch)
        }
        _ => findings,
    }
}
