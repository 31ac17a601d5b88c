//! The answers to a question, a page at a time.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::overlay::Overlay;
use super::{Detail, Viewer, heads};
use crate::calculus::Generalization;
use crate::english::{count, digits};
use crate::error::{Error, Result};
use crate::limits;
use crate::search::{Findings, Found, Members, Provenance};
use crate::session::report::{Abridged, AnswerSet, VariablePlace};
use crate::syntax::command::Excerpt;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// So many answers fit on a screen with their substitutions.
const IN_FULL: usize = 6;
/// As do the answers of a stopped search, if they have no more symbols than this.
const IN_FULL_AFTER_STOP: usize = 400;

/// The most answers whose places are found, and the most symbols of one or of a term.
const MOST_PLACED: usize = 250;
const LARGEST_PLACED: u32 = 1000;

fn places(
    terms: &mut Terms,
    answer: &Generalization,
    inputs: &[TermId],
) -> Vec<Vec<VariablePlace>> {
    if inputs.iter().chain([&answer.term]).any(|&term| terms.size(term) > LARGEST_PLACED) {
        return Vec::new();
    }
    let values = answer.values(terms, &Vec::from_iter(&answer.variables));
    let within = |(side, &input): (usize, &TermId)| {
        Overlay::new(terms, answer, &values, side).places(terms, answer, input)
    };
    inputs.iter().enumerate().take(answer.earlier.len() + 2).map(within).collect()
}

/// For a number that the answers do not have.
pub fn no_answer(findings: &Findings, number: &BigUint) -> Error {
    let command = if findings.source == Provenance::All { "all" } else { "best" };
    let (number, total) = (digits(number), count(findings.answers.found.count(), "answer"));
    Error::new(format!("there is no answer {number}: `{command}` gave {total}"))
}

impl Viewer {
    /// For a program, the first page has all the answers.
    pub fn excerpt(
        &self,
        terms: &mut Terms,
        findings: &Findings,
        page: Excerpt,
    ) -> Result<AnswerSet> {
        let (members, total) = (&findings.answers.found, findings.answers.found.count());
        let (skipped, end) = match page {
            Excerpt::First if self.detail.data => {
                let (found, stop) = members.list(terms);
                let set = self.members(terms, findings, &found, BigUint::ZERO)?;
                return Ok(AnswerSet { stop: set.stop.or(stop), ..set });
            }
            Excerpt::First => return Ok(self.first_page(terms, findings)?),
            Excerpt::All => (BigUint::ZERO, total),
            Excerpt::Range(first, _, span) if first == BigUint::ZERO || first > total => {
                return Err(no_answer(findings, &first).at(span));
            }
            Excerpt::Range(first, last, span) if last < first => {
                return Err(Error::new("the range is empty: it ends before it begins").at(span));
            }
            Excerpt::Range(first, last, _) => (first - 1u8, last),
        };
        let found = members.range(terms, skipped.clone()..end.min(&skipped + limits::ROWS))?;
        Ok(self.members(terms, findings, &found, skipped)?)
    }

    /// The first page for a reader, who is shown a product by its factors.
    pub fn first_page(&self, terms: &mut Terms, findings: &Findings) -> Timed<AnswerSet> {
        let (members, rows) = (&findings.answers.found, self.rows(1));
        let rows = if members.count() == (rows + 1).into() { rows + 1 } else { rows };
        let found: Cow<[Found]> = match members {
            Members::Listed(found) => found[..rows.min(found.len())].into(),
            Members::Product(_) => {
                let indices = 0..rows.min(Detail::EXPORT.rows);
                indices.map_while(|index| members.get(terms, &index.into())).collect()
            }
        };
        let mut set = self.members(terms, findings, &found, BigUint::ZERO)?;
        if let Members::Product(product) = members {
            set.factored = Some(self.factored(terms, product));
        }
        Ok(set)
    }

    /// Those of the answers that come after so many.
    pub fn members(
        &self,
        terms: &mut Terms,
        findings: &Findings,
        found: &[Found],
        skipped: BigUint,
    ) -> Timed<AnswerSet> {
        let mut head = self.answers(terms, found)?;
        let are_least = findings.are_least(terms, found);
        head.iter_mut().zip(&are_least).for_each(|(answer, &is_least)| answer.is_least = is_least);
        for (answer, (_, whole)) in
            head.iter_mut().zip(found).filter(|_| self.detail.places).take(MOST_PLACED)
        {
            answer.places = places(terms, whole, &findings.inputs[..answer.columns]);
        }
        let mut source = findings.source;
        // A little work for the whole problem may prove what a choice on the way has left open.
        if let Provenance::Best { is_least, .. } = &mut source {
            *is_least |= are_least.contains(&true);
        }
        let mut set = AnswerSet {
            source,
            node: findings.node,
            is_after_choice: findings.is_after_choice,
            total: findings.answers.found.count(),
            skipped,
            answers: Abridged::from(head),
            is_brief: false,
            factored: None,
            kept: terms.kept_names(),
            lost: findings.lost.clone(),
            on_heads: found.first().and_then(|(_, whole)| heads::remark(terms, whole)),
            stop: findings.answers.stop,
            caveat: findings.answers.caveat.clone(),
        };
        let is_long =
            found.len() > IN_FULL || (set.stop.is_some() && set.symbols() > IN_FULL_AFTER_STOP);
        set.is_brief =
            is_long && source == Provenance::All && self.detail.rows <= Detail::SCREEN.rows;
        set.answers.omitted =
            usize::try_from(set.remaining()).unwrap_or(usize::MAX).min(usize::MAX / 2);
        Ok(set)
    }
}
