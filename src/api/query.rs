//! Questions to the engine, and its answers, as data.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::Error;
use super::convert::{Decoder, Encoder, encode_type};
use super::term::{Term, Type};
use crate::calculus::{Derivation, Generalization};
use crate::error::Result as Refusable;
use crate::render::Diagnostic;
use crate::search::choice::Bounds;
use crate::search::{Leastness, Method, Question, leastness};
use crate::shell::term_file::too_few_terms;
use crate::term::matching::{Pattern, generalizes};
use crate::term::{Axioms, Declarations, Head, TermId, Terms, TypeId, Variables, elaborate};
use crate::watch::{Clock, Stop, Watch};

/// The axioms of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    /// None.
    Free,
    /// Associativity.
    A,
    /// Commutativity, in two arguments or more.
    C,
    /// Both.
    AC,
}

/// What is known of some constants. Any other is free, and has the type that its uses give it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Signature(Declarations);

impl Signature {
    /// With nothing declared.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a symbol its axioms.
    pub fn symbol(mut self, name: &str, theory: Theory) -> Self {
        let axioms = match theory {
            Theory::Free => Axioms::FREE,
            Theory::A => Axioms::A,
            Theory::C => Axioms::C,
            Theory::AC => Axioms::AC,
        };
        self.0.set_axioms(&name.into(), axioms);
        self
    }

    /// Gives a symbol a unit, beside its other axioms.
    pub fn unit(mut self, symbol: &str, unit: &str) -> Self {
        self.0.set_unit(&symbol.into(), &unit.into());
        self
    }

    /// Gives a constant its type.
    pub fn typed(mut self, name: &str, ty: &Type) -> Self {
        self.0.make_constant(&name.into());
        self.0.types.insert(name.into(), encode_type(ty).into());
        self
    }

    /// Allows head variables, each of which stands for a constant.
    pub fn head_variables(mut self) -> Self {
        self.0.allows_heads = true;
        self
    }
}

/// The value of each variable, by its name.
pub type Substitution = BTreeMap<String, Term>;

/// A generalization. Its terms are η-long and flattened.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The pattern.
    pub term: Term,
    /// For each term of the query, the substitution that takes the pattern to it, modulo the theory.
    pub substitutions: Vec<Substitution>,
    /// It is proven to be least general.
    pub least: bool,
}

/// What [`Query::all`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answers {
    /// The most specific first.
    pub answers: Vec<Answer>,
    /// They are a minimal complete set: the search was not cancelled, and is complete for this theory.
    pub complete: bool,
}

/// What [`Query::judge`] finds of a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judgement {
    /// A variable is applied to something other than distinct bound variables.
    NoPattern,
    /// Some term of the query is no instance of it.
    NoGeneralization,
    /// This generalization is strictly less general.
    NotLeast(Term),
    /// It is a least general generalization.
    Least,
    /// It is a generalization, and no search is complete for this theory.
    Unknown,
}

/// Terms to ask about.
///
/// Each question fails if the terms are fewer than two, have no common type or are past a limit. An error
/// has its place in their prefix forms, one to a line.
#[derive(Clone, Debug)]
#[must_use]
pub struct Query<'s> {
    signature: &'s Signature,
    terms: Vec<Term>,
    cancel: Cancel,
}

#[derive(Clone, Debug, Default)]
struct Cancel(Arc<AtomicBool>);

impl Clock for Cancel {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn interrupts(&self, _: u64) -> bool {
        self.0.load(Relaxed)
    }
}

impl<'s> Query<'s> {
    /// About these terms.
    pub fn new(signature: &'s Signature, terms: impl IntoIterator<Item = Term>) -> Self {
        Self { signature, terms: terms.into_iter().collect(), cancel: Cancel::default() }
    }

    /// A question stops soon after another thread sets the flag. [`Self::all`] and [`Self::best`] then give
    /// what they have, and the others an error that [is a stop](Error::is_stop).
    pub fn cancel_with(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Cancel(flag), ..self }
    }

    /// The syntactic lgg, which takes every symbol for free.
    pub fn lgg(&self) -> Result<Answer, Error> {
        self.one(Question::Lgg)
    }

    /// The generalization that the choice function ends in. It takes polynomial time.
    pub fn greedy(&self) -> Result<Answer, Error> {
        self.one(Question::Greedy(Bounds::default()))
    }

    /// One least general generalization, with the most rigid symbols. Where the proof takes too long, it
    /// is not marked least.
    pub fn best(&self) -> Result<Answer, Error> {
        self.one(Question::Best)
    }

    /// The minimal complete set. It can take exponential time.
    pub fn all(&self) -> Result<Answers, Error> {
        self.ask(Question::All(Method::Fast))
    }

    /// For each term, a substitution that takes the pattern to it modulo the theory, if there is one. Here
    /// one term is enough.
    pub fn matches(&self, pattern: &Term) -> Result<Vec<Option<Substitution>>, Error> {
        let mut posed = self.pose(1)?;
        let pattern = posed.proposed(self.signature, pattern)?;
        let TypedQuery { terms, inputs, .. } = &mut posed;
        let refusal = |_| {
            crate::error::Error::new(
                "a variable of the pattern is applied to more than distinct bound variables",
            )
        };
        let pattern =
            Pattern::new(terms, pattern, &mut |_| false).map_err(refusal).map_err(unplaced)?;
        let substitution = |&input: &TermId| {
            let values = pattern.substitution(terms, input).map_err(unplaced)?;
            let mut decoder = Decoder::new(terms, &[]);
            Ok(values.map(|values| {
                values.iter().map(|&(it, value)| (decoder.name(it), decoder.term(value))).collect()
            }))
        };
        inputs.iter().map(substitution).collect()
    }

    /// Whether a term is a least general generalization. Its variables are its own.
    pub fn judge(&self, term: &Term) -> Result<Judgement, Error> {
        let mut posed = self.pose(2)?;
        let term = posed.proposed(self.signature, term)?;
        if Pattern::new(&posed.terms, term, &mut |_| false).is_err() {
            return Ok(Judgement::NoPattern);
        }
        let TypedQuery { terms, inputs, .. } = &mut posed;
        for &input in &*inputs {
            if !generalizes(terms, term, input).map_err(unplaced)? {
                return Ok(Judgement::NoGeneralization);
            }
        }
        Ok(match leastness(terms, inputs, term).map_err(unplaced)? {
            Leastness::Above(better) => Judgement::NotLeast(posed.answer(&better, false).term),
            Leastness::Least => Judgement::Least,
            Leastness::Unknown => Judgement::Unknown,
        })
    }

    fn ask(&self, question: Question) -> Result<Answers, Error> {
        let mut posed = self.pose(2)?;
        let findings =
            question.ask(&mut posed.terms, &Derivation::of(&posed.inputs)).map_err(unplaced)?;
        let (found, stop) = findings.answers.found.list(&mut posed.terms);
        let judged = found.iter().zip(findings.are_least(&mut posed.terms, &found));
        let answers = judged.map(|((_, whole), least)| posed.answer(whole, least)).collect();
        Ok(Answers { answers, complete: findings.answers.is_complete() && stop.is_none() })
    }

    /// With no kept constants, only a stop can leave a question without an answer.
    fn one(&self, question: Question) -> Result<Answer, Error> {
        self.ask(question)?.answers.pop().ok_or_else(|| unplaced(Stop::Interrupt))
    }

    fn pose(&self, fewest: usize) -> Result<TypedQuery, Error> {
        if self.terms.len() < fewest {
            return Err(unplaced(too_few_terms(self.terms.len())));
        }
        let mut terms = Terms::new(Watch::new(self.cancel.clone()));
        let (inputs, ty) = read(&mut terms, self.signature, &self.terms, Variables::Shared)?;
        Ok(TypedQuery { terms, inputs, ty })
    }
}

fn read(
    terms: &mut Terms,
    signature: &Signature,
    given: &[Term],
    variables: Variables,
) -> Result<(Vec<TermId>, TypeId), Error> {
    let mut encoder = Encoder::new();
    let read: Refusable<_> = encoder
        .terms(given)
        .and_then(|code| elaborate(terms, &signature.0, &encoder.text, code, variables));
    let read =
        read.map_err(|error| Error(Diagnostic::new("problem", error, &encoder.text, None, 1)))?;
    Ok((read.terms.into_iter().map(|(term, _)| term).collect(), read.ty))
}

fn unplaced(error: impl Into<crate::error::Error>) -> Error {
    Error(Diagnostic::new("problem", error.into(), "", None, 1))
}

/// The terms of a query, typed and in normal form.
struct TypedQuery {
    terms: Terms,
    inputs: Vec<TermId>,
    ty: TypeId,
}

impl TypedQuery {
    fn proposed(&mut self, signature: &Signature, term: &Term) -> Result<TermId, Error> {
        let variables = Variables::Answers(self.ty, self.inputs[0]);
        Ok(read(&mut self.terms, signature, std::slice::from_ref(term), variables)?.0[0])
    }

    fn answer(&mut self, found: &Generalization, least: bool) -> Answer {
        let variables = Vec::from_iter(&found.variables);
        let mut rows = found.head_values(&mut self.terms);
        rows.extend(
            variables
                .iter()
                .map(|it| Head::Var(it.alias))
                .zip(found.values(&mut self.terms, &variables)),
        );
        let term = Decoder::new(&mut self.terms, &found.variables).term(found.term);
        let mut decoder = Decoder::new(&mut self.terms, &[]);
        let substitution = |index| {
            rows.iter()
                .map(|(it, values)| (decoder.name(*it), decoder.term(values[index])))
                .collect()
        };
        Answer { term, substitutions: (0..self.inputs.len()).map(substitution).collect(), least }
    }
}
