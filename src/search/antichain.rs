//! Minimizing a list of patterns by comparing them, in any theory.
//!
//! With a unit, X + Y is as specific as X, so no measure tells which of two patterns can be the more
//! general. But instantiation takes no rigid symbol away, other than those that have or are a unit. So the
//! patterns with the most of them come first, and only those with equally many are compared both ways.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::shortcut::Shortcut;
use super::threshold::Threshold;
use crate::term::invariants::{Features, Fingerprint, Index};
use crate::term::matching::{Pattern, PatternWord};
use crate::term::{Head, TermId, Terms, Var};
use crate::watch::Timed;

/// How many patterns the others are compared with, where that need not be all.
const COMPARED_BRIEFLY: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scrutiny {
    /// Head variables get values too.
    Final,
    Full,
    /// Some patterns may stay that others subsume.
    Brief,
}

struct Survivor {
    term: TermId,
    /// It, unless it is subsumed by now.
    pattern: Option<Pattern>,
    print: Fingerprint,
    word: Option<PatternWord>,
    /// The last pattern that it was tried for.
    tried_for: TermId,
}

fn matches(
    terms: &mut Terms,
    pattern: &Pattern,
    word: &Option<PatternWord>,
    term: TermId,
) -> Timed<bool> {
    // A match that fails at the top counts no work of its own.
    terms.tick()?;
    Ok(word.as_ref().map_or(Ok(true), |word| word.may_match(terms, term))?
        && pattern.matches(terms, term)?)
}

/// The patterns that no other subsumes, the most specific first, and one of those that subsume each
/// other. The variables that are frozen are constants. So is a [`Head::Wildcard`].
pub fn minimize(
    terms: &mut Terms,
    mut patterns: Vec<TermId>,
    is_frozen: &mut dyn FnMut(&Terms, Var) -> bool,
    scrutiny: Scrutiny,
) -> Timed<Vec<TermId>> {
    let mut seen = FxHashSet::default();
    patterns.retain(|&pattern| seen.insert(terms.class(pattern)));
    if patterns.len() < 2 {
        return Ok(patterns);
    }
    patterns.iter().try_for_each(|&pattern| terms.visit(pattern))?;
    patterns.sort_by_cached_key(|&pattern| Reverse(terms.specificity(&[pattern])));
    let can_collapse = terms.can_collapse(patterns.iter().copied());
    let (mut members, mut index) = (Vec::<Survivor>::new(), Index::default());
    let (mut peers, mut unchecked) = (FxHashMap::<_, Vec<usize>>::default(), Vec::new());
    let binds_heads = scrutiny == Scrutiny::Final && terms.has_dec_h();
    let is_long = Threshold::Preparing.is_reached_by(patterns.len()) && Shortcut::Preparing.is_on();
    // Those that have subsumed a pattern, the latest first. Neighbours in the list often have the same.
    let mut subsumers = Vec::<usize>::new();
    'patterns: for term in patterns {
        terms.visit(term)?;
        let mut stays = |head| match head {
            Head::Var(var) => is_frozen(terms, var),
            Head::Const(_) => !binds_heads,
            _ => true,
        };
        let Ok(pattern) = Pattern::new(terms, term, &mut stays) else { continue };
        let own = if binds_heads { Features::NONE } else { Features::of(terms, term, &mut stays) };
        let word =
            (is_long && !binds_heads).then(|| PatternWord::of(terms, term, &mut stays)).flatten();
        terms.ticks(members.len() / 64)?;
        let likely = subsumers
            .iter()
            .copied()
            .filter(|&it| !is_long || members[it].print.contains(&own.print));
        let likely: SmallVec<[usize; 32]> = likely.collect();
        for suspect in likely.into_iter().chain(index.containing(&own.print, members.len())) {
            let member = &mut members[suspect];
            let is_tried = is_long && std::mem::replace(&mut member.tried_for, term) == term;
            if member.pattern.is_some()
                && !is_tried
                && matches(terms, &pattern, &word, member.term)?
            {
                subsumers.retain(|&other| is_long && other != suspect);
                subsumers.insert(0, suspect);
                continue 'patterns;
            }
        }
        if scrutiny == Scrutiny::Brief && members.len() >= COMPARED_BRIEFLY {
            unchecked.push(term);
            continue;
        }
        let whole = if own.is_cut { Fingerprint::FULL } else { own.print };
        // In the paper's theories, the order alone makes sure that no later pattern is less general.
        let peers = peers.entry((own.rigid, terms.specificity(&[term]).rigid)).or_default();
        for &peer in peers.iter() {
            let Survivor { pattern: Some(other), print, word, .. } = &members[peer] else {
                continue;
            };
            if whole.contains(print) && matches(terms, other, word, term)? {
                members[peer].pattern = None;
            }
        }
        peers.retain(|&peer| members[peer].pattern.is_some());
        peers.extend(can_collapse.then_some(members.len()));
        index.push(&whole);
        members.push(Survivor {
            term,
            pattern: Some(pattern),
            print: own.print,
            word,
            tried_for: term,
        });
    }
    Ok(members
        .iter()
        .filter(|it| it.pattern.is_some())
        .map(|it| it.term)
        .chain(unchecked)
        .collect())
}
