//! One problem, with all that has been done on it.

use num_bigint::BigUint;

use super::listing::Bookmarked;
use super::notes::notes;
use super::practice::Practice;
use super::report::{Abridged, Ahead, Assumptions, Posed, Standpoint};
use super::solving::Listed;
use super::view::{Viewer, name, round_of};
use crate::calculus::{Branches, Derivation, Generalization, NodeId, Rule, State};
use crate::english::{list, quote};
use crate::error::{Error, Result};
use crate::notation::code::{Code, Remarks};
use crate::syntax::Name;
use crate::syntax::command::Ident;
use crate::term::{Declarations, Elaborated, Head, TermId, Terms, TypeId, Var};

/// A problem that ends in this comment is an exercise, also when it is posed again or replayed.
pub const EXERCISE: &str = " # an exercise";

/// Work that counting branches in passing may take.
const COUNTING: usize = 20_000;

/// Where the derivation stands, for the prompt.
#[derive(Clone, Debug, Default)]
pub struct Status {
    pub node: usize,
    pub open: usize,
    pub finished: bool,
    pub awaits_round: bool,
    /// Whether the next step is at a symbol with axioms.
    pub equational: bool,
}

/// What `expect` compares with.
#[derive(Clone, Debug, Default)]
pub enum LastAnswer {
    #[default]
    None,
    /// The result at the current node, which is made when it is needed.
    Here,
    Found(Vec<Generalization>),
    /// Those of [`Work::listed`], which are multiplied out when they are needed.
    Listed,
    Incomplete,
}

#[derive(Clone, Debug)]
pub struct Work {
    pub terms: Terms,
    pub derivation: Derivation,
    /// The first two terms. The derivation has any further ones.
    pub sides: [TermId; 2],
    pub ty: TypeId,
    normalized: bool,
    pub remarks: Remarks,
    notes: Vec<String>,
    /// Its answers are kept back until `all` asks for them.
    pub is_exercise: bool,
    /// One of them has been shown all the same.
    pub is_given_away: bool,
    pub practice: Option<Practice>,
    /// Since an answer to it was last found.
    pub hints_given: usize,
    pub theory: Assumptions,
    pub last_answer: LastAnswer,
    pub listed: Option<Listed>,
    /// The minimal complete set of the problem, once it is known, and which of it `check` has seen.
    pub least: Option<Vec<(Generalization, bool)>>,
    /// Finding it in passing has taken too long.
    pub is_hard: bool,
    pub unlisted: Option<Bookmarked>,
    /// The first two nodes of each stretch that the choice function or `derive` has made.
    pub handed_over: Vec<(NodeId, NodeId)>,
}

impl Work {
    pub fn new(
        mut terms: Terms,
        declarations: &Declarations,
        code: Code,
        text: &str,
    ) -> Result<Self> {
        let (derivation, read) = Derivation::pose(&mut terms, declarations, code, text)?;
        let notes = notes(&terms, declarations, &read, text);
        let Elaborated { terms: all, ty, normalized, remarks, .. } = read;
        let sides = [all[0].0, all[1].0];
        Ok(Self {
            theory: theory(&terms),
            remarks,
            notes,
            terms,
            derivation,
            sides,
            ty,
            normalized,
            is_exercise: text.trim_end().ends_with(EXERCISE),
            is_given_away: false,
            practice: None,
            hints_given: 0,
            is_hard: false,
            unlisted: None,
            last_answer: LastAnswer::None,
            listed: None,
            least: None,
            handed_over: Vec::new(),
        })
    }

    pub fn state(&self) -> &State {
        self.derivation.state()
    }

    pub fn posed(&mut self, viewer: &Viewer, declarations: &Declarations) -> Posed {
        let (terms, types) = (&self.terms, &self.terms.types);
        // A symbol that stands unapplied can have a plain type that is news all the same, but then
        // the normal form shows it.
        let news = terms.signature.inputs().filter(|(_, symbol)| {
            terms.signature.writing.is_typed
                && !types.is_plain(symbol.ty)
                && !declarations.types.contains_key(&symbol.name)
        });
        let mut news: Vec<(Name, TypeId)> =
            news.map(|(_, symbol)| (symbol.name.clone(), symbol.ty)).collect();
        news.extend((!types.is_plain(self.ty)).then(|| (name(terms, State::ROOT), self.ty)));
        let types: Abridged<_> = viewer.first(news.into_iter(), 1, |(name, ty)| {
            (name, types.show(ty, viewer.budget().saturating_mul(2)))
        });
        Posed {
            problem: viewer.posed(terms, &self.derivation, usize::MAX),
            theory: self.theory.clone(),
            types,
            normalized: self.normalized,
            notes: self.notes.clone(),
            exercise: None,
            position: self.position(viewer),
        }
    }

    pub fn status(&self) -> Status {
        let state = self.state();
        Status {
            node: self.derivation.current(),
            open: state.pending().len(),
            finished: self.derivation.is_finished(),
            awaits_round: self.derivation.awaits_round(),
            equational: state
                .pending()
                .next()
                .is_some_and(|var| state.problem(var).is_equational(&self.terms)),
        }
    }

    /// The rules that apply to an open problem.
    pub fn rules_at(&self, var: Var) -> Vec<Rule> {
        if self.state().is_pending(var) {
            let problem = self.state().problem(var);
            let mut rules = Rule::for_form(problem.form(&self.terms));
            let has_operands = |&f: &Head| {
                problem.sides.iter().map(|side| side.count(&self.terms, f)).sum::<usize>() > 1
            };
            rules.extend(
                problem.symbols(&self.terms).iter().any(has_operands).then_some(Rule::DecU),
            );
            rules
        } else {
            vec![Rule::Mer]
        }
    }

    /// The number of branches at `var`, if that is quick to tell.
    pub fn quick_count(&mut self, var: Var) -> Option<BigUint> {
        let state = self.derivation.state();
        self.terms
            .wind_up(COUNTING, |terms| Branches::at(terms, state, var))
            .map(|branches| branches.count().clone())
    }

    pub fn position(&mut self, viewer: &Viewer) -> Standpoint {
        let ahead = match self.state().focus() {
            Some(var) => {
                Ahead::Step { at: name(&self.terms, var), branches: self.quick_count(var) }
            }
            None if self.derivation.awaits_round() => Ahead::Round,
            None if self.state().fresh().index() + self.derivation.round() > viewer.rows(100) => {
                Ahead::End(None)
            }
            None => {
                let result = self.result();
                Ahead::End(Some(viewer.answer(&mut self.terms, &result)))
            }
        };
        let is_left_to_the_user = self.is_exercise || self.practice.is_some();
        Standpoint {
            is_left_to_the_user,
            node: self.derivation.current(),
            round: round_of(&self.derivation),
            ahead,
        }
    }

    /// For a state with A empty.
    pub fn result(&mut self) -> Generalization {
        let mut result = self.derivation.state().result(&mut self.terms);
        self.derivation.complete(&mut self.terms, &mut result);
        result
    }

    /// The terms of the problem.
    pub fn inputs(&self) -> Vec<TermId> {
        self.derivation.inputs()
    }

    /// The problem of A or S that the user means.
    pub fn open_variable(&self, ident: &Ident) -> Result<Var> {
        let state = self.state();
        let var = self
            .terms
            .signature
            .variable_named(&ident.name.to_uppercase())
            .filter(|&var| var < state.fresh());
        if let Some(open) = var.filter(|&var| state.is_pending(var) || state.is_stored(var)) {
            return Ok(open);
        }
        let cause =
            if var.is_some() { "is bound by now" } else { "is no generalization variable here" };
        let open = state.pending().chain(state.store()).take(8).map(|var| name(&self.terms, var));
        let help = match list(open, "and") {
            none if none.is_empty() => "A and S are empty".into(),
            some => format!("`state` shows the open problems, such as {some}"),
        };
        Err(Error::new(format!("{} {cause}", quote(&ident.name))).at(ident.span).help(help))
    }

    /// The branches at the named problem, or else at the next.
    pub fn branches_at(&mut self, at: Option<&Ident>) -> Result<Branches> {
        let var = match at {
            Some(ident) => self.open_variable(ident)?,
            None => self.state().focus().ok_or_else(|| self.no_step())?,
        };
        let branches = Branches::at(&mut self.terms, self.derivation.state(), var)?;
        match at {
            Some(ident) if *branches.count() == BigUint::ZERO => Err(Error::new(format!(
                "{} is solved, and no other problem of S can merge with it",
                quote(&ident.name)
            ))
            .at(ident.span)),
            _ => Ok(branches),
        }
    }

    /// For a command that needs an open problem, where there is none.
    pub fn no_step(&self) -> Error {
        match self.derivation.awaits_round() {
            true => {
                Error::new("this round is finished: no rule applies").help("`step` begins the next")
            }
            false => Error::new("the derivation is finished: no rule applies")
                .help("`result` shows its generalization, and `undo` goes back"),
        }
    }
}

/// Namesakes at several types are listed once.
fn theory(terms: &Terms) -> Assumptions {
    let (signature, mut seen) = (&terms.signature, rustc_hash::FxHashSet::default());
    let symbols = signature.inputs().map(|(_, symbol)| symbol);
    let equational = symbols.filter(|it| it.axioms.has_choice() && seen.insert(&it.name));
    let names = signature
        .units()
        .iter()
        .map(|it| [it.symbol, it.element].map(|id| signature.get(id).name.clone()));
    let mut units: Vec<_> = names.collect();
    units.dedup();
    Assumptions { axioms: equational.map(|it| (it.name.clone(), it.axioms)).collect(), units }
}
