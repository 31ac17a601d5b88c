//! Minimizing a list of patterns by comparing them, in any theory.
//!
//! With a unit, X + Y is as specific as X, so no measure tells which of two patterns can be the more
//! general. But instantiation takes no rigid symbol away, other than those that have or are a unit. So the
//! patterns with the most of them come first, and only those with equally many are compared both ways.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::fingerprint::{Fingerprint, Index};
use super::path;
use super::shortcut::Shortcut;
use crate::hash::mix;
use crate::term::Axioms;
use crate::term::matching::{Pattern, Word};
use crate::term::{Head, TermId, Terms, Var};
use crate::watch::Timed;

/// How many patterns the others are compared with, where that need not be all.
const FEW: usize = 16;
/// Among so many patterns, it pays to prepare each for many comparisons.
const MANY: usize = if cfg!(test) { 4 } else { 600 };
/// The most operands of a sequence whose order goes into a fingerprint.
const LONGEST: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scrutiny {
    /// Head variables get values too.
    Final,
    Full,
    /// Some patterns may stay that others subsume.
    Brief,
}

/// What instantiation can only add to: each rigid symbol and each variable that stays, with the heads
/// above it that cannot vanish. In a sequence with a unit, also which of them come before which, and which
/// are neighbours.
struct Features {
    print: Fingerprint,
    /// The rigid ones as a hash. It is the same for an instance that has no more of them.
    rigid: u64,
    /// A sequence was too long for its pairs to be listed.
    is_cut: bool,
}

impl Features {
    /// They rule nothing out. With head variables any rigid symbol may stand for another.
    const NONE: Self = Self { print: Fingerprint::EMPTY, rigid: 0, is_cut: true };

    fn of(terms: &Terms, pattern: TermId, stays: &mut dyn FnMut(Head) -> bool) -> Self {
        let mut features = Self { print: Fingerprint::default(), rigid: 0, is_cut: false };
        // With each subterm its path, the last head on that, and whether it is below an applier.
        let mut unvisited = SmallVec::<[_; 32]>::from_slice(&[(pattern, 0, None, false)]);
        while let Some((term, path, parent, is_applied)) = unvisited.pop() {
            let (head, signature) = (terms.head(term), &terms.signature);
            if head.is_variable() {
                if stays(head) {
                    let label =
                        if is_applied { head.code() } else { terms.class(term).number().into() };
                    features.print.add(mix(path, FxBuildHasher.hash_one(label)));
                }
                continue;
            }
            let (is_associative, has_unit) =
                (terms.axioms(head).associative, signature.unit_of(head).is_some());
            let is_applied = is_applied || signature.is_applier(head);
            let can_vanish =
                signature.is_unit(head) || signature.is_applier(head) || has_unit || is_associative;
            if !can_vanish && (matches!(head, Head::Const(_)) || (head.is_rigid() && !is_applied)) {
                features.print.add(mix(path, head.code()));
                features.rigid = features.rigid.wrapping_add(mix(path, head.code()));
            }
            if has_unit && !is_applied && terms.axioms(head) == Axioms::A {
                features.add_order(terms, mix(path, head.code()), terms.args(term), stays);
            }
            let is_passed = is_applied || has_unit || (is_associative && parent == Some(head));
            unvisited.extend(terms.args(term).iter().enumerate().map(
                |(at, &arg)| match is_passed {
                    true => (arg, path, parent, is_applied),
                    false => (arg, path::inner(terms, path, head, at), Some(head), false),
                },
            ));
        }
        features
    }

    fn add_order(
        &mut self,
        terms: &Terms,
        path: u64,
        operands: &[TermId],
        stays: &mut dyn FnMut(Head) -> bool,
    ) {
        let (mut earlier, mut is_neighbour) = (SmallVec::<[u64; LONGEST]>::new(), false);
        for &operand in operands {
            let label = match terms.head(operand) {
                head if head.is_variable() => {
                    stays(head).then(|| mix(terms.class(operand).number().into(), 1))
                }
                head => terms.signature.unit_of(head).is_none().then(|| mix(head.code(), 2)),
            };
            if let Some(label) = label {
                if earlier.len() == LONGEST {
                    self.is_cut = true;
                    return;
                }
                earlier.iter().for_each(|&other| self.print.add(mix(mix(path, other), label)));
                if let Some(&last) = earlier.last().filter(|_| is_neighbour) {
                    self.print.add(mix(mix(!path, last), label));
                }
                earlier.push(label);
            }
            is_neighbour = label.is_some();
        }
    }
}

struct Member {
    term: TermId,
    /// It, unless it is subsumed by now.
    pattern: Option<Pattern>,
    print: Fingerprint,
    word: Option<Word>,
    /// The last pattern that it was tried for.
    tried_for: TermId,
}

fn matches(terms: &mut Terms, pattern: &Pattern, word: &Option<Word>, term: TermId) -> Timed<bool> {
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
    let (mut members, mut index) = (Vec::<Member>::new(), Index::default());
    let (mut peers, mut unchecked) = (FxHashMap::<_, Vec<usize>>::default(), Vec::new());
    let binds_heads = scrutiny == Scrutiny::Final && terms.has_dec_h();
    let is_long = patterns.len() >= MANY && Shortcut::Preparing.is_on();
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
        let word = (is_long && !binds_heads).then(|| Word::of(terms, term, &mut stays)).flatten();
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
        if scrutiny == Scrutiny::Brief && members.len() >= FEW {
            unchecked.push(term);
            continue;
        }
        let whole = if own.is_cut { Fingerprint::FULL } else { own.print };
        // In the paper's theories, the order alone makes sure that no later pattern is less general.
        let peers = peers.entry((own.rigid, terms.specificity(&[term]).rigid)).or_default();
        for &peer in peers.iter() {
            let Member { pattern: Some(other), print, word, .. } = &members[peer] else { continue };
            if whole.contains(print) && matches(terms, other, word, term)? {
                members[peer].pattern = None;
            }
        }
        peers.retain(|&peer| members[peer].pattern.is_some());
        peers.extend(can_collapse.then_some(members.len()));
        index.push(&whole);
        members.push(Member {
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
