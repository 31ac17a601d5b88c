//! The answers of the last `all`, `count` or `best`: their pages, and each by its number.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::calculus::{Generalization, NodeId};
use crate::english::{count, digits};
use crate::error::{Error, Result, Span};
use crate::search::{Findings, Found, Members};
use crate::session::report::{AnswerSet, Provenance, Report};
use crate::session::view::{Viewer, no_answer};
use crate::session::work::{LastAnswer, Work};
use crate::syntax::command::Excerpt;

#[derive(Clone, Debug)]
pub struct Listed {
    findings: Arc<Findings>,
    /// How many answers come before the next page.
    shown: BigUint,
}

impl Work {
    /// Remembers the answers from the current node.
    pub(super) fn list(&mut self, findings: Findings) {
        let is_whole = findings.answers.stop.is_none();
        self.last_answer = if is_whole { LastAnswer::Listed } else { LastAnswer::Incomplete };
        self.listed = Some(Listed { findings: findings.into(), shown: BigUint::ZERO });
        self.unlisted = None;
    }

    pub(super) fn findings(&self) -> Result<Arc<Findings>> {
        self.listed.as_ref().map(|listed| listed.findings.clone()).ok_or_else(|| {
            Error::new("there is no list of answers yet").help("`all` or `best` makes one")
        })
    }

    /// Whether the last list is the minimal complete set from the current node, as far as that was found.
    pub(super) fn has_set_here(&self) -> bool {
        self.findings()
            .is_ok_and(|it| it.source == Provenance::All && it.node == self.derivation.current())
    }

    /// The next page of the last listing, of answers or of branches.
    pub(in crate::session) fn more(&mut self, viewer: &Viewer) -> Result<Report> {
        let listed = self.listed.clone().filter(|_| self.unlisted.is_none() && self.has_set_here());
        let Some(Listed { findings, shown }) = listed else {
            return self.more_branches(viewer).map(Report::Branches);
        };
        if shown >= findings.answers.found.count() {
            return Err(Error::new("the last listing has no more to show")
                .help("`all N` shows an answer again, and `branches` lists the branches"));
        }
        let next = Excerpt::Range(&shown + 1u8, shown + viewer.rows(2).max(1), Span::default());
        self.page(viewer, next).map(Report::Answers)
    }

    /// Some of the listed answers. `more` goes on after them, unless their factors stand in their place.
    pub(super) fn page(&mut self, viewer: &Viewer, page: Excerpt) -> Result<AnswerSet> {
        let findings = self.findings()?;
        let set = viewer.excerpt(&mut self.terms, &findings, page)?;
        if set.factored.is_none() {
            self.listed = Some(Listed { findings, shown: &set.skipped + set.answers.head.len() });
        }
        self.unlisted = None;
        Ok(self.without_hints(set))
    }

    /// The first page of the last list, for an export. `more` goes on where it was.
    pub(in crate::session) fn last_set(&mut self, viewer: &Viewer) -> Result<Option<AnswerSet>> {
        let Ok(findings) = self.findings() else { return Ok(None) };
        let set = viewer.first_page(&mut self.terms, &findings)?;
        Ok(Some(self.without_hints(set)))
    }

    /// The answer with this number, and the node that it was found from.
    pub(in crate::session) fn listed_answer(
        &mut self,
        number: &BigUint,
        span: Span,
    ) -> Result<(NodeId, Found)> {
        let findings = self.findings()?;
        let index = (*number != BigUint::ZERO).then(|| number - 1u8);
        let found = index.and_then(|index| findings.answers.found.get(&mut self.terms, &index));
        Ok((findings.node, found.ok_or_else(|| no_answer(&findings, number).at(span))?))
    }

    pub(in crate::session) fn all_listed(&mut self) -> Result<Vec<Generalization>> {
        let findings = self.findings()?;
        let (found, stop) = findings.answers.found.list(&mut self.terms);
        stop.map_or(Ok(()), Err)?;
        Ok(found.iter().map(|(_, whole)| whole.clone()).collect())
    }

    /// The number of the answer that has these alternatives.
    pub(super) fn number_of(&self, choices: &[(BigUint, Span)]) -> Result<(BigUint, Span)> {
        let span = Span::new(choices[0].1.start, choices[choices.len() - 1].1.end);
        let findings = self.findings()?;
        let Members::Product(product) = &findings.answers.found else {
            return Err(Error::new(
                "the last set has no independent places, so one number names an answer",
            )
            .at(span));
        };
        let sizes = product.sizes();
        if choices.len() > sizes.len() {
            let places = count(sizes.len(), "place");
            return Err(
                Error::new(format!("the last set has only {places}")).at(choices[sizes.len()].1)
            );
        }
        let index = |((choice, span), size): (&(BigUint, Span), usize)| {
            let index = usize::try_from(choice).ok().filter(|it| (1..=size).contains(it));
            index.map(|it| it - 1).ok_or_else(|| {
                let (choice, size) = (digits(choice), digits(size));
                Error::new(format!("there is no alternative {choice}: this place has {size}"))
                    .at(*span)
            })
        };
        let indices: Vec<usize> = choices.iter().zip(sizes).map(index).collect::<Result<_>>()?;
        Ok((product.index(&self.terms, &indices) + 1u8, span))
    }
}
