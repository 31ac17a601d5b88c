//! `compare`, `check` and `expect`: the user's own terms, judged by matching.

mod leastness;
mod substitutions;

use super::mismatch::mismatch;
use super::report::{Applied, Audience, Binding, Comparison, Finding, Verdict};
use super::view::{Detail, Viewer, head_name};
use super::work::{LastAnswer, Work};
use super::written::reader::StepReader;
use crate::english::{count, quote};
use crate::error::{Error, Result, Span};
use crate::notation::{Code, Expr};
use crate::syntax::Name;
use crate::syntax::command::WrittenSubstitution;
use crate::term::matching::{NotPattern, Pattern, equivalent};
use crate::term::{Declarations, Head, Scope, TermId, Terms, Variables, elaborate};
use crate::watch::{Timed, Watch};

fn pattern(terms: &Terms, (term, span): (TermId, Span)) -> Result<Pattern> {
    Pattern::new(terms, term, &mut |_| false).map_err(|NotPattern(head)| {
        let variable = quote(&head_name(terms, Scope::EMPTY, head));
        Error::new(format!(
            "this is not a pattern: the arguments of {variable} are not distinct bound variables"
        ))
        .at(span)
    })
}

fn substitution(
    terms: &mut Terms,
    viewer: &Viewer,
    pattern: &Pattern,
    term: TermId,
) -> Timed<Option<Vec<Binding>>> {
    Ok(pattern.substitution(terms, term)?.map(|found| viewer.substitution(terms, &found)))
}

/// The first word of the term that is a constant, and that the problem does not have.
fn stranger(terms: &Terms, term: TermId) -> Option<Name> {
    terms.subterms(&[term]).find_map(|term| {
        let head @ Head::Const(id) = terms.head(term) else { return None };
        let name = &terms.signature.get(id).name;
        let is_known = terms.signature.has(name) || terms.is_head_variable(head);
        (!is_known && name.starts_with(char::is_alphanumeric)).then(|| name.clone())
    })
}

pub fn compare(
    terms: &mut Terms,
    viewer: &Viewer,
    declarations: &Declarations,
    code: Code,
    text: &str,
) -> Result<Comparison> {
    let both = elaborate(terms, declarations, text, code, Variables::Apart)?.terms;
    let &[first, second] = &both[..] else {
        return Err(Error::new(format!("`compare` takes two terms, not {}", both.len()))
            .help("usage: compare T, S"));
    };
    let patterns = [pattern(terms, first)?, pattern(terms, second)?];
    Ok(Comparison {
        substitutions: [
            substitution(terms, viewer, &patterns[0], second.0)?,
            substitution(terms, viewer, &patterns[1], first.0)?,
        ],
        terms: [first, second].map(|(term, _)| viewer.closed(terms, term)),
    })
}

impl Work {
    fn proposed(
        &mut self,
        declarations: &Declarations,
        code: Code,
        text: &str,
    ) -> Result<Vec<(TermId, Span)>> {
        let is_a_function = self.terms.types.size(self.ty) > 1;
        let lacks_binders = is_a_function && !code.has_binders();
        let variables = Variables::Answers(self.ty, self.sides[0]);
        match elaborate(&mut self.terms, declarations, text, code, variables) {
            Ok(read) => Ok(read.terms),
            Err(error) if lacks_binders => {
                Err(error
                    .help("the sides are abstractions, so an answer begins with their binders"))
            }
            Err(error) => Err(error),
        }
    }

    pub(super) fn check(
        &mut self,
        viewer: &Viewer,
        declarations: &Declarations,
        (code, substitutions): (Code, &[WrittenSubstitution]),
        text: &str,
    ) -> Result<Vec<Verdict>> {
        let proposed: Vec<_> = match self.proposed(declarations, code.clone(), text) {
            Ok(all) => all.into_iter().map(|(term, _)| Ok(term)).collect(),
            Err(error) if code.terms() == 1 || error.stop.is_some() => return Err(error),
            Err(_) => (code.into_terms().into_iter().zip(1..))
                .map(|(one, number)| match self.proposed(declarations, one, text) {
                    Ok(read) => Ok(read[0].0),
                    Err(error) => Err(Finding::IllTyped { number, cause: error.message.clone() }),
                })
                .collect(),
        };
        if self.is_exercise {
            self.least_in_passing()?;
        }
        let mut verdicts = Vec::new();
        for term in proposed {
            let mut verdict = match term {
                Ok(term) => {
                    let applied = match Pattern::new(&self.terms, term, &mut |_| false) {
                        Ok(pattern) if !substitutions.is_empty() => {
                            let reader = StepReader::new(&self.terms, declarations, text);
                            self.applied(viewer, &reader, (term, &pattern), substitutions)?
                        }
                        _ => Vec::new(),
                    };
                    self.verdict(viewer, term, applied)?
                }
                Err(finding) => Verdict::new(Expr::default(), finding, self.inputs().len()),
            };
            verdict.tally = (self.least.as_ref())
                .map(|least| (least.iter().filter(|(_, found)| !found).count(), least.len()));
            if self.is_exercise || self.is_given_away {
                let (has_axioms, has_seen_an_answer) =
                    (!self.theory.is_empty(), self.is_given_away);
                verdict.audience = Audience::Student { has_axioms, has_seen_an_answer };
            }
            verdicts.push(verdict);
        }
        Ok(verdicts)
    }

    fn verdict(&mut self, viewer: &Viewer, term: TermId, applied: Vec<Applied>) -> Timed<Verdict> {
        let inputs = self.inputs();
        let shown = viewer.closed(&self.terms, term);
        let mut verdict =
            Verdict { applied, ..Verdict::new(shown, Finding::Undecided, inputs.len()) };
        match Pattern::new(&self.terms, term, &mut |_| false) {
            Err(NotPattern(head)) => {
                verdict.finding = Finding::NoPattern(head_name(&self.terms, Scope::EMPTY, head))
            }
            Ok(pattern) => {
                for (found, side) in verdict.substitutions.iter_mut().zip(inputs.clone()) {
                    *found = substitution(&mut self.terms, viewer, &pattern, side)?;
                }
                let missed: Vec<usize> =
                    (0..inputs.len()).filter(|&it| verdict.substitutions[it].is_none()).collect();
                if let Some(&first) = missed.first() {
                    verdict.finding = Finding::NoGeneralization {
                        missed: viewer.first(missed.into_iter(), 1, |it| {
                            (it, viewer.closed(&self.terms, inputs[it]))
                        }),
                        stranger: stranger(&self.terms, term),
                        mismatch: mismatch(&mut self.terms, viewer, term, inputs[first])?,
                    };
                } else if let Some(lost) = self.terms.lost_constant(term, &inputs) {
                    verdict.finding = Finding::Loses(lost.clone());
                } else {
                    self.rank(viewer, term, &mut verdict)?;
                    if self.is_exercise && matches!(verdict.finding, Finding::NotLeast(_)) {
                        verdict.finding = Finding::NotLeast(None);
                        verdict.clue = self.clue(&pattern)?;
                    }
                }
            }
        }
        if let Finding::Least { found_before: false } = verdict.finding {
            self.hints_given = 0;
        }
        Ok(verdict)
    }

    pub(super) fn expect(
        &mut self,
        declarations: &Declarations,
        code: Code,
        text: &str,
    ) -> Result<String> {
        let expected = self.proposed(declarations, code, text)?;
        let answers = match self.last_answer.clone() {
            LastAnswer::Found(found) => found,
            LastAnswer::Listed => self.all_listed()?,
            LastAnswer::Here => vec![self.result()],
            LastAnswer::Incomplete => {
                return Err(Error::new(
                    "the last search was stopped, so there is no answer to compare with",
                ));
            }
            LastAnswer::None => {
                return Err(Error::new("there is no answer yet")
                    .help("`best`, `all`, `lgg`, `greedy` and `result` give one"));
            }
        };
        let mut met = vec![false; answers.len()];
        let viewer = Viewer::new(Detail::SCREEN, declarations.dialect.clone(), Watch::default());
        let shown =
            |terms: &Terms, answer| format!("`{}`", viewer.generalization(terms, answer).text());
        for (term, span) in expected {
            pattern(&self.terms, (term, span))?;
            let mut known = None;
            for (index, answer) in answers.iter().enumerate() {
                if known.is_none() && equivalent(&mut self.terms, term, answer.term)? {
                    known = Some(index);
                }
            }
            let fault = match &answers[..] {
                [only] => {
                    format!("this is not the last answer, which is {}", shown(&self.terms, only))
                }
                _ => format!("this is not among the last {}", count(answers.len(), "answer")),
            };
            met[known
                .ok_or_else(|| Error::new(format!("expectation failed: {fault}")).at(span))?] =
                true;
        }
        match met.iter().position(|met| !met) {
            Some(index) => Err(Error::new(format!(
                "expectation failed: the last answer also has {}",
                shown(&self.terms, &answers[index])
            ))),
            None => Ok("As expected.".into()),
        }
    }
}
