//! Head variables in a term that the user has written.
//!
//! In `check F(a, F(b, c))` nothing says which axioms F has. So it is first read as an ordinary variable.
//! Then it is given the type and the axioms of a constant that it can face in the problem, and if there are
//! several, of one with which the term is a generalization.

use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::generalizes;
use super::theory::Likeness;
use super::{Axioms, Head, TermId, Terms};
use crate::notation::Name;
use crate::notation::code::{Code, NameId, Symbols};
use crate::notation::name::{APPLY, CALL};
use crate::watch::Timed;

/// The ways to give the head variables their axioms that are tried.
const MOST_WAYS: usize = 4096;

/// F, G or H, with any digits.
fn is_named_as_head(name: &str) -> bool {
    let digits = name.trim_start_matches('F').strip_prefix(['G', 'H']);
    name.starts_with(['F', 'G', 'H'])
        && digits.unwrap_or(name.trim_start_matches('F')).bytes().all(|it| it.is_ascii_digit())
}

/// Makes Prolog's `call(F, a)` and Lisp's `(?F a)` into F(a). An associative F can have any number of
/// arguments, so each number gets a namesake. `is_constant` says which names the problem has.
pub fn prepare(code: &mut Code, is_constant: impl Fn(&str) -> bool) {
    let call = if code.symbols == Symbols::ByArity { CALL } else { APPLY };
    if code.symbols != Symbols::Typed {
        code.apply_called_variables(call, |name| is_named_as_head(name) || !is_constant(call));
    }
    let mut namesakes = FxHashMap::<(NameId, u32), NameId>::default();
    let mut widths = FxHashMap::<NameId, u32>::default();
    code.rename(|code, id, arity| match code.is_variable(id) && arity > 1 {
        true if *widths.entry(id).or_insert(arity) != arity => {
            *namesakes.entry((id, arity)).or_insert_with(|| code.namesake(id))
        }
        _ => id,
    });
}

/// The head variable of one name.
struct WrittenHead {
    name: Name,
    /// An occurrence with each of its numbers of arguments.
    uses: Vec<TermId>,
    candidates: Vec<Likeness>,
}

impl Terms {
    /// The pattern with head variables for the ordinary ones that are meant so. If it can, it generalizes
    /// all the `targets`.
    pub(super) fn with_written_heads(
        &mut self,
        pattern: TermId,
        targets: &[TermId],
    ) -> Timed<TermId> {
        let mut written = self.written_heads(pattern);
        if written.is_empty() {
            return Ok(pattern);
        }
        self.find_candidates(&mut written, [pattern, targets[0]])?;
        let ways = written.iter().fold(1usize, |ways, it| ways.saturating_mul(it.candidates.len()));
        let mut best = None;
        for mut way in 0..ways.min(MOST_WAYS) {
            let mut heads = FxHashMap::default();
            for WrittenHead { name, uses, candidates } in &written {
                let likeness = candidates[way % candidates.len()];
                let head = self.add_head_variable(name.clone(), likeness, None);
                heads.extend(
                    uses.iter()
                        .filter(|&&it| self.fits(likeness, it))
                        .map(|&it| (self.head(it), head)),
                );
                way /= candidates.len();
            }
            let term = self
                .replace_heads(pattern, &mut |_, head| heads.get(&head).copied().unwrap_or(head));
            let mut matched = 0;
            while ways > 1 && matched < targets.len() && generalizes(self, term, targets[matched])?
            {
                matched += 1;
            }
            best = best.filter(|&(most, _)| most >= matched).or(Some((matched, term)));
            if matched == targets.len() {
                break;
            }
        }
        Ok(best.map_or(pattern, |(_, term)| term))
    }

    fn name_of_variable(&self, term: TermId) -> Option<&Name> {
        if let Head::Free(id) = self.head(term) { Some(&self.signature.get(id).name) } else { None }
    }

    /// The applied variables that are named so, or that have more than distinct bound variables for arguments.
    fn written_heads(&self, pattern: TermId) -> Vec<WrittenHead> {
        let (mut all, mut meant) = (Vec::<WrittenHead>::new(), FxHashSet::default());
        let (mut numbers, mut unvisited) = (FxHashMap::default(), vec![pattern]);
        while let Some(term) = unvisited.pop() {
            let args = self.args(term);
            unvisited.extend(args.iter().filter(|&&arg| self.has_variable(arg)));
            let Some(name) = self.name_of_variable(term).filter(|_| !args.is_empty()) else {
                continue;
            };
            let bound: FxHashSet<u32> = self.arguments_of(term).into_iter().collect();
            meant.extend((is_named_as_head(name) || bound.len() < args.len()).then_some(name));
            let number = *numbers.entry(name).or_insert(all.len());
            all.extend((number == all.len()).then(|| WrittenHead {
                name: name.clone(),
                uses: Vec::new(),
                candidates: Vec::new(),
            }));
            if all[number].uses.iter().all(|&other| self.head(other) != self.head(term)) {
                all[number].uses.push(term);
            }
        }
        all.retain(|it| meant.contains(&it.name));
        all
    }

    /// Whether a head variable of this type and these axioms can take the arguments of the occurrence.
    fn fits(&self, (ty, axioms): Likeness, occurrence: TermId) -> bool {
        let arity = self.args(occurrence).len();
        self.types.parameters(ty).count() == arity || (axioms.has_groups() && arity > 1)
    }

    /// Follows the pattern and the target down together, in every way that the axioms allow. A variable that
    /// faces no fitting constant keeps its inferred type, and has no axioms.
    fn find_candidates(&mut self, written: &mut [WrittenHead], roots: [TermId; 2]) -> Timed<()> {
        let numbers: FxHashMap<Name, usize> =
            written.iter().map(|it| it.name.clone()).zip(0..).collect();
        let (mut seen, mut unvisited) = (FxHashSet::default(), vec![roots]);
        while let Some(pair @ [part, term]) = unvisited.pop() {
            self.tick()?;
            if !self.has_variable(part) || !seen.insert(pair) {
                continue;
            }
            let (own, head) = (self.head(part), self.head(term));
            if let Some(&number) = self.name_of_variable(part).and_then(|name| numbers.get(name)) {
                let WrittenHead { uses, candidates, .. } = &mut written[number];
                let is_new = |it: &Likeness| {
                    uses.iter().all(|&used| self.fits(*it, used)) && !candidates.contains(it)
                };
                candidates.extend(self.likeness(head).filter(is_new));
            }
            let (parts, args) = (self.args(part), self.args(term));
            if !self.axioms(head).has_choice() && self.signature.unit_of(own).is_none() {
                unvisited.extend(parts.iter().zip(args).map(|(&part, &arg)| [part, arg]));
            } else {
                let groups = || args.iter().chain([&term]);
                unvisited
                    .extend(parts.iter().flat_map(|&part| groups().map(move |&arg| [part, arg])));
            }
        }
        for WrittenHead { uses, candidates, .. } in
            written.iter_mut().filter(|it| it.candidates.is_empty())
        {
            let narrowest =
                uses.iter().min_by_key(|&&it| self.args(it).len()).map(|&it| self.head(it));
            let Some(Head::Free(id)) = narrowest else { continue };
            let axioms = Axioms::for_arities(uses.len());
            candidates.push((self.signature.get(id).ty, axioms));
        }
        Ok(())
    }
}
