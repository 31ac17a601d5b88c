//! Whether a generalization that the user proposes is least, and if not, how to tell a student why.

use crate::english::quote;
use crate::search::{Leastness, Method, leastness};
use crate::session::report::{Finding, Verdict};
use crate::session::view::{Viewer, head_name};
use crate::session::work::Work;
use crate::term::matching::{Pattern, equivalent, strictly_generalizes};
use crate::term::{Scope, TermId};
use crate::watch::Timed;

/// Work that `check` may spend on the minimal complete set, before it judges the term alone.
const FIRST_ALLOWANCE: usize = 5_000_000;

impl Work {
    fn finding(&self, viewer: &Viewer, leastness: Leastness) -> Finding {
        match leastness {
            Leastness::Least => Finding::Least { found_before: false },
            Leastness::Above(it) => {
                Finding::NotLeast(Some(viewer.generalization(&self.terms, &it)))
            }
            Leastness::Unknown => Finding::Undecided,
        }
    }

    /// Searches until the minimal complete set is known, or the term has been judged without it.
    fn search_for(&mut self, term: TermId, verdict: &mut Verdict) -> Timed<Option<Leastness>> {
        // The whole set tells how many answers are left to find, but it can be far too large. So the
        // two ways to decide take turns, with more and more work allowed.
        // With more than two terms only the set decides.
        let inputs = self.inputs();
        let mut allowance = match inputs[..] {
            [left, _] => FIRST_ALLOWANCE + 256 * self.terms.size(left) as usize,
            _ => usize::MAX,
        };
        while self.least.is_none() && verdict.stop.is_none() {
            let listed = self.afresh(|terms, rounds| {
                terms.within(allowance, |terms| Ok(rounds.all(terms, Method::Fast)))
            })?;
            listed.inspect(|answers| self.remember_least(answers));
            if self.least.is_some() {
                break;
            }
            match self.terms.within(allowance, |terms| leastness(terms, &inputs, term)) {
                Ok(Some(leastness)) => return Ok(Some(leastness)),
                Ok(None) => allowance = allowance.saturating_mul(4),
                Err(stop) => verdict.stop = Some(stop),
            }
        }
        Ok(None)
    }

    /// Compares a generalization with the syntactic lgg and with the least general ones.
    pub(super) fn rank(
        &mut self,
        viewer: &Viewer,
        term: TermId,
        verdict: &mut Verdict,
    ) -> Timed<()> {
        let (_, lgg) = self.afresh(|terms, rounds| rounds.lgg(terms))?;
        if strictly_generalizes(&mut self.terms, term, lgg.term)? {
            verdict.unrefined = Some(viewer.generalization(&self.terms, &lgg));
            // That settles it. The set is wanted only to count what is left to find.
            self.least_in_passing()?;
        } else if let Some(leastness) = self.search_for(term, verdict)? {
            verdict.finding = self.finding(viewer, leastness);
            return Ok(());
        }
        for (least, found) in self.least.iter_mut().flatten() {
            if equivalent(&mut self.terms, term, least.term)? {
                verdict.finding = Finding::Least { found_before: *found };
                *found |= verdict.misapplied().next().is_none();
                return Ok(());
            }
        }
        for (least, _) in self.least.iter().flatten() {
            if strictly_generalizes(&mut self.terms, term, least.term)? {
                verdict.finding =
                    Finding::NotLeast(Some(viewer.generalization(&self.terms, least)));
                return Ok(());
            }
        }
        if let Some(lgg) = &verdict.unrefined {
            verdict.finding = Finding::NotLeast(Some(lgg.clone()));
        }
        Ok(())
    }

    /// What the pattern's own substitutions show to be missed, as a clause. It names no better term.
    pub(super) fn clue(&mut self, pattern: &Pattern) -> Timed<Option<String>> {
        let mut columns = Vec::new();
        for input in self.inputs() {
            columns.extend(pattern.bodies(&mut self.terms, input)?);
        }
        let (terms, mut seen) = (&self.terms, rustc_hash::FxHashMap::default());
        Ok(pattern.variables().iter().enumerate().find_map(|(index, &variable)| {
            let name = |variable| quote(&head_name(terms, Scope::EMPTY, variable));
            let values: Vec<TermId> = columns.iter().map(|it| terms.class(it[index])).collect();
            let head = terms.head(*values.first()?);
            if terms.is_head_variable(variable) && values.iter().all(|&it| it == values[0]) {
                return Some(format!("{} stands for the same symbol each time", name(variable)));
            }
            if head.is_rigid() && values.iter().all(|&value| terms.head(value) == head) {
                return Some(format!(
                    "what {} stands for has the same head each time",
                    name(variable)
                ));
            }
            let twin = seen.insert(values, variable)?;
            Some(format!("{} and {} stand for the same difference", name(twin), name(variable)))
        }))
    }
}
