//! The search for the schema that saves the most, by branch and bound.
//!
//! It grows drafts from the root, as Bowers et al. do in *Top-Down Synthesis for Library Learning*
//! (POPL 2023). Each step keeps only some of the matches, and can only lower what each gains. So a
//! draft is dropped as soon as its matches cannot beat the best schema so far.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Smallest;
use super::draft::{Draft, Stroke};
use super::matches::{Match, SchemaMatcher};
use super::saving::{Cover, bound, cover, least_size};
use crate::parallel::both;
use crate::watch::{Stop, Timed, Watch};

/// With axioms, a draft keeps at most so many ways to match at one node.
const WAYS: usize = 64;
/// The matches and links that one core may hold.
const HELD: usize = 16 << 20;
/// In nodes.
const WORTH_A_THREAD: u32 = 5_000;
const WORK_PER_REPORT: u64 = 1 << 14;

type Matches = SmallVec<[Match; 2]>;

/// A step that a draft can take.
struct Branch {
    step: Stroke,
    matches: Matches,
    /// What the matches can save at most, and the least that the schema will cost.
    bound: i64,
    size: i64,
}

/// The best schema so far.
#[derive(Clone, Debug, Default)]
pub struct Leader {
    pub saving: i64,
    pub steps: Option<Vec<Stroke>>,
    /// Whether drafts were passed over that might have beaten it.
    pub is_cut: bool,
    pub stop: Option<Stop>,
}

#[derive(Clone)]
pub struct Search<'f> {
    pub matcher: SchemaMatcher<'f>,
    pub watch: &'f Watch,
    /// The work that may go into a draft and all that grows from it, for each symbol of its bound.
    /// So the time is linear in the input, and no one clone can take it all.
    pub effort: u64,
    pub best: Leader,
}

impl Search<'_> {
    /// Each core gets some of the root's branches. They do not talk, so the result does not depend
    /// on which is faster.
    pub fn run(mut self) -> Leader {
        let everywhere = self.matcher.everywhere();
        let branches = self.branches(&Draft::new(), &everywhere);
        drop(everywhere);
        let mut shares = [(0, Vec::new()), (0, Vec::new())];
        for branch in branches {
            let (load, share) = &mut shares[usize::from(shares[1].0 < shares[0].0)];
            *load += branch.bound;
            share.push(branch);
        }
        let ([(_, first), (_, second)], other) = (shares, self.clone());
        let is_large = self.matcher.forest.len() > WORTH_A_THREAD;
        let (a, b) = both(is_large, || self.explore(first), || other.explore(second));
        let (is_cut, stop) = (a.is_cut || b.is_cut, a.stop.or(b.stop));
        Leader { is_cut, stop, ..if b.saving > a.saving { b } else { a } }
    }

    fn explore(mut self, branches: Vec<Branch>) -> Leader {
        self.best.stop = self.depth_first(branches).err();
        self.best
    }

    fn depth_first(&mut self, branches: Vec<Branch>) -> Timed<()> {
        // Each branch with its draft, the links of its matches, and the work at which it is given up.
        let (root, links) = (Rc::new(Draft::new()), self.matcher.links());
        let waiting = branches.into_iter().rev().map(|it| (it, root.clone(), links, u64::MAX));
        let mut waiting: Vec<_> = waiting.collect();
        let mut held: usize = waiting.iter().map(|(branch, ..)| branch.matches.len()).sum();
        let mut reported = self.matcher.work;
        while let Some((branch, draft, links, limit)) = waiting.pop() {
            held -= branch.matches.len();
            if branch.bound - branch.size <= self.best.saving {
                continue;
            }
            if self.matcher.work > limit || held + links > HELD {
                self.best.is_cut = true;
                continue;
            }
            if self.matcher.work - reported > WORK_PER_REPORT {
                self.watch.report(
                    self.matcher.work - std::mem::replace(&mut reported, self.matcher.work),
                )?;
            }
            self.matcher.rewind(links);
            let limit = limit.min(self.matcher.work + self.effort * branch.bound as u64);
            if Rc::strong_count(&draft) > 1 {
                self.matcher.work += draft.steps.len() as u64 / 64;
            }
            let mut draft = Rc::unwrap_or_clone(draft);
            draft.take(self.matcher.forest, branch.step);
            if self.matcher.has_idle_variable(&draft, &branch.matches) {
                continue;
            }
            let branches = self.branches(&draft, &branch.matches);
            let (draft, links) = (Rc::new(draft), self.matcher.links());
            held += branches.iter().map(|branch| branch.matches.len()).sum::<usize>();
            waiting.extend(branches.into_iter().rev().map(|it| (it, draft.clone(), links, limit)));
        }
        Ok(())
    }

    /// The steps that are worth taking, the most promising first. Those that end the schema are
    /// judged at once.
    fn branches(&mut self, draft: &Draft, matches: &[Match]) -> Vec<Branch> {
        let mut by_step = FxHashMap::<Stroke, Matches>::default();
        self.matcher.work += 8 + draft.variables.len() as u64 / 4;
        for &found in matches {
            self.matcher.extend(draft, found, &mut |step, next| {
                if next.gain > 0 {
                    keep(by_step.entry(step).or_default(), next);
                }
            });
        }
        // If every match has the same variable of the draft here, a new one would only save less.
        let forest = self.matcher.forest;
        let repeats = by_step.iter().filter(|&(&step, _)| match step {
            Stroke::Symbol(id) => forest.labels[id as usize].is_input_variable(),
            step => matches!(step, Stroke::Again(_)) && draft.label_of(step).is_none(),
        });
        if draft.holes.last().is_some_and(|hole| hole.under.is_none())
            && repeats.map(|(_, those)| those.len()).max() == Some(matches.len())
        {
            by_step.retain(|step, _| !matches!(step, Stroke::Name | Stroke::Variable));
        }
        let mut branches: Vec<Branch> = (by_step.into_iter())
            .filter(|(_, matches)| matches[0].root != matches[matches.len() - 1].root)
            .map(|(step, matches)| Branch {
                step,
                bound: bound(&self.matcher, &matches),
                size: least_size(&self.matcher, draft, &matches),
                matches,
            })
            .filter(|branch| branch.bound - branch.size > self.best.saving)
            .collect();
        branches.sort_by_key(|branch| (Reverse(branch.bound), branch.step));
        for whole in branches.extract_if(.., |branch| draft.ends_with(forest, branch.step)) {
            let mut draft = draft.clone();
            draft.take(forest, whole.step);
            self.judge(draft, &whole.matches);
        }
        branches
    }

    fn judge(&mut self, draft: Draft, matches: &[Match]) {
        let is_too_small = match self.matcher.options.smallest {
            Smallest::RigidSymbols(symbols) => draft.rigid < symbols,
            Smallest::Words(words) => draft.words < words,
        };
        if is_too_small || self.matcher.has_idle_variable(&draft, matches) {
            return;
        }
        self.matcher.work += 4 * matches.len() as u64;
        let Cover { saving, members } = cover(&self.matcher, &draft, matches);
        if saving > self.best.saving && members.len() > 1 {
            (self.best.saving, self.best.steps) = (saving, Some(draft.steps));
        }
    }
}

/// Adds a match, unless its node has too many already.
fn keep(matches: &mut Matches, found: Match) {
    if matches.len().checked_sub(WAYS).is_none_or(|earlier| matches[earlier].root != found.root) {
        matches.push(found);
    }
}

/// The schema with these steps, and its members.
pub fn replay(matcher: &mut SchemaMatcher, steps: &[Stroke]) -> (Draft, Cover) {
    let (mut draft, mut matches) = (Draft::new(), Matches::from_vec(matcher.everywhere()));
    for &wanted in steps {
        for found in std::mem::take(&mut matches) {
            matcher.extend(&draft, found, &mut |step, next| {
                if step == wanted && next.gain > 0 {
                    keep(&mut matches, next);
                }
            });
        }
        draft.take(matcher.forest, wanted);
    }
    let cover = cover(matcher, &draft, &matches);
    (draft, cover)
}
