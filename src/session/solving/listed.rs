//! The answers of the last `all`, `count` or `best`: their pages, and each by its number.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::calculus::{Generalization, NodeId};
use crate::english::{count, digits};
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::search::{Answers, Found, Members};
use crate::session::Detail;
use crate::session::report::{AnswerSet, Report, Source};
use crate::session::view::Viewer;
use crate::session::work::{LastAnswer, Work};
use crate::syntax::command::Excerpt;

/// So many answers fit on a screen with their substitutions.
const IN_FULL: usize = 6;
/// As do the answers of a stopped search, if they have no more symbols than this.
const IN_FULL_AFTER_STOP: usize = 400;

#[derive(Clone, Debug)]
pub struct Listed {
    source: Source,
    /// Where it was asked.
    node: NodeId,
    is_after_choice: bool,
    answers: Arc<Answers<Members>>,
    /// How many answers come before the next page.
    shown: BigUint,
}

impl Listed {
    /// For a number that it does not have.
    fn no_answer(&self, number: &BigUint) -> Error {
        let command = if self.source == Source::All { "all" } else { "best" };
        let (number, total) = (digits(number), count(self.answers.found.count(), "answer"));
        Error::new(format!("there is no answer {number}: `{command}` gave {total}"))
    }
}

impl Work {
    /// Remembers the answers from the current node.
    pub(super) fn list(&mut self, source: Source, mut answers: Answers<Members>) {
        let is_after_choice = self.is_after_choice();
        answers.are_least &= !is_after_choice;
        if let Members::Listed(found) = &mut answers.found {
            found
                .iter_mut()
                .for_each(|(_, whole)| self.derivation.complete(&mut self.terms, whole));
        }
        self.last_answer =
            if answers.stop.is_none() { LastAnswer::Listed } else { LastAnswer::Incomplete };
        let (node, answers) = (self.derivation.current(), answers.into());
        (self.listed, self.unlisted) =
            (Some(Listed { source, node, is_after_choice, answers, shown: BigUint::ZERO }), None);
    }

    fn listed(&self) -> Result<Listed> {
        self.listed.clone().ok_or_else(|| {
            Error::new("there is no list of answers yet").help("`all` or `best` makes one")
        })
    }

    /// Whether the last list is the minimal complete set from the current node, as far as that was found.
    pub(super) fn has_set_here(&self) -> bool {
        let is_here =
            |it: &Listed| it.source == Source::All && it.node == self.derivation.current();
        self.listed.as_ref().is_some_and(is_here)
    }

    /// The next page of the last listing, of answers or of branches.
    pub(in crate::session) fn more(&mut self, viewer: &Viewer) -> Result<Report> {
        if self.unlisted.is_some() || !self.has_set_here() {
            return self.more_branches(viewer).map(Report::Branches);
        }
        let Listed { answers, shown, .. } = self.listed()?;
        let total = answers.found.count();
        if shown >= total {
            return Err(Error::new("the last listing has no more to show")
                .help("`all N` shows an answer again, and `branches` lists the branches"));
        }
        let found = answers.found.range(&mut self.terms, shown.clone()..&shown + viewer.rows(2))?;
        Ok(Report::Answers(self.members(viewer, &found, shown)?))
    }

    /// Some of the listed answers. The first page has them all for a program.
    pub(super) fn page(&mut self, viewer: &Viewer, page: Excerpt) -> Result<AnswerSet> {
        let listed = self.listed()?;
        let (members, total) = (&listed.answers.found, listed.answers.found.count());
        let (skipped, end) = match page {
            Excerpt::First if viewer.detail.data => return self.whole_set(viewer, &listed),
            Excerpt::First => return self.first_page(viewer, &listed),
            Excerpt::All => (BigUint::ZERO, total),
            Excerpt::Range(first, _, span) if first == BigUint::ZERO || first > total => {
                return Err(listed.no_answer(&first).at(span));
            }
            Excerpt::Range(first, last, span) if last < first => {
                return Err(Error::new("the range is empty: it ends before it begins").at(span));
            }
            Excerpt::Range(first, last, _) => (first - 1u8, last),
        };
        let end = end.min(&skipped + limits::ROWS);
        let found = members.range(&mut self.terms, skipped.clone()..end)?;
        self.members(viewer, &found, skipped)
    }

    /// The first page of the last list, for an export. `more` goes on where it was.
    pub(in crate::session) fn last_set(&mut self, viewer: &Viewer) -> Result<Option<AnswerSet>> {
        let Some(listed) = self.listed.clone() else { return Ok(None) };
        let unlisted = self.unlisted.take();
        let set = self.first_page(viewer, &listed);
        (self.listed, self.unlisted) = (Some(listed), unlisted);
        set.map(Some)
    }

    fn whole_set(&mut self, viewer: &Viewer, listed: &Listed) -> Result<AnswerSet> {
        let (found, stop) = listed.answers.found.list(&mut self.terms);
        let set = self.members(viewer, &found, BigUint::ZERO)?;
        Ok(AnswerSet { stop: set.stop.or(stop), ..set })
    }

    fn first_page(&mut self, viewer: &Viewer, listed: &Listed) -> Result<AnswerSet> {
        let (members, rows) = (&listed.answers.found, viewer.rows(1));
        let rows = if members.count() == (rows + 1).into() { rows + 1 } else { rows };
        let found: Vec<Found> = match members {
            Members::Listed(found) => found[..rows.min(found.len())].to_vec(),
            Members::Product(_) => {
                let indices = 0..rows.min(Detail::EXPORT.rows);
                indices.map_while(|index| members.get(&mut self.terms, &index.into())).collect()
            }
        };
        let mut set = self.members(viewer, &found, BigUint::ZERO)?;
        if let Members::Product(product) = members {
            set.factored = Some(viewer.factored(&mut self.terms, product));
            self.listed = Some(listed.clone());
        }
        Ok(set)
    }

    /// The report of the listed answers that come after so many.
    pub(super) fn members(
        &mut self,
        viewer: &Viewer,
        found: &[Found],
        skipped: BigUint,
    ) -> Result<AnswerSet> {
        let listed @ Listed { source, node, is_after_choice, .. } = self.listed()?;
        let Answers { are_least, stop, ref caveat, .. } = *listed.answers;
        let wholes = Vec::from_iter(found.iter().map(|(_, whole)| whole));
        let set = self.report(viewer, source, &wholes, are_least)?;
        let is_long =
            found.len() > IN_FULL || (stop.is_some() && set.symbols() > IN_FULL_AFTER_STOP);
        let mut set = AnswerSet {
            total: listed.answers.found.count(),
            is_brief: is_long && source == Source::All && viewer.detail.rows <= Detail::SCREEN.rows,
            node,
            is_after_choice,
            skipped,
            stop,
            caveat: caveat.clone(),
            ..set
        };
        set.answers.omitted =
            usize::try_from(set.remaining()).unwrap_or(usize::MAX).min(usize::MAX / 2);
        self.listed = Some(Listed { shown: &set.skipped + found.len(), ..listed });
        self.unlisted = None;
        Ok(set)
    }

    /// The answer with this number, and the node that it was found from.
    pub(in crate::session) fn listed_answer(
        &mut self,
        number: &BigUint,
        span: Span,
    ) -> Result<(NodeId, Found)> {
        let listed = self.listed()?;
        let index = (*number != BigUint::ZERO).then(|| number - 1u8);
        let found = index.and_then(|index| listed.answers.found.get(&mut self.terms, &index));
        Ok((listed.node, found.ok_or_else(|| listed.no_answer(number).at(span))?))
    }

    pub(in crate::session) fn all_listed(&mut self) -> Result<Vec<Generalization>> {
        let listed = self.listed()?;
        let (found, stop) = listed.answers.found.list(&mut self.terms);
        stop.map_or(Ok(()), Err)?;
        Ok(found.iter().map(|(_, whole)| whole.clone()).collect())
    }

    /// The number of the answer that has these alternatives.
    pub(super) fn number_of(&self, choices: &[(BigUint, Span)]) -> Result<(BigUint, Span)> {
        let span = Span::new(choices[0].1.start, choices[choices.len() - 1].1.end);
        let listed = self.listed()?;
        let Members::Product(product) = &listed.answers.found else {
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
