//! `pair g(a), g(b)`: a branch that is named by the arguments which it pairs.
//!
//! The two terms are one of the two problems of a written step, and the other is what they leave.

use num_bigint::BigUint;

use super::Session;
use super::view::name;
use super::work::Work;
use super::written::reader::{Binders, StepReader, type_of};
use super::written::{Operands, action_that_takes};
use crate::calculus::{Action, Application, Branches, Form, Hand, Rule};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::syntax::command::{Ident, Move};
use crate::term::{Indices, Permutation, TermId, Terms, Var};

/// Where the members of `wanted` are among `args`, counted from 1.
fn positions(args: &[TermId], wanted: &[TermId]) -> Option<Indices> {
    let mut missing = wanted.to_vec();
    let mut takes = |arg| {
        missing.iter().position(|it| it == arg).map(|index| missing.swap_remove(index)).is_some()
    };
    let found: Indices =
        args.iter().zip(1..).filter(|(arg, _)| takes(*arg)).map(|it| it.1).collect();
    missing.is_empty().then_some(found)
}

/// The action of one of the rules that makes `wanted` one of its two problems, or why there is none.
fn action(
    rules: &[Rule],
    is_commutative: bool,
    sides: &[Vec<TermId>; 2],
    wanted: &[Vec<TermId>; 2],
) -> Result<Action, &'static str> {
    let all = |holds: fn(&[TermId], &[TermId]) -> bool| {
        (0..2).all(|side| holds(&sides[side], &wanted[side]))
    };
    let up_to = |ends: [usize; 2]| ends.map(|end| (1..=end as u32).collect::<Indices>());
    let taken = match is_commutative {
        true => [0, 1].map(|side| positions(&sides[side], &wanted[side]).unwrap_or_default()),
        false if all(<[_]>::starts_with) => up_to(wanted.each_ref().map(Vec::len)),
        false if all(<[_]>::ends_with) => {
            up_to([0, 1].map(|side| sides[side].len() - wanted[side].len()))
        }
        false => return Err("under A a step pairs the first arguments, and leaves the others"),
    };
    let rest = [0, 1].map(|side| {
        (1..=sides[side].len() as u32).filter(|it| !taken[side].contains(it)).collect::<Indices>()
    });
    if rules != [Rule::DecU] && taken.iter().chain(&rest).any(Indices::is_empty) {
        return Err("no group is empty, so each side must keep an argument for the other problem");
    }
    if let ([Rule::DecC], &[left], &[right]) = (rules, &taken[0][..], &taken[1][..]) {
        // The other arguments meet in their written order.
        let mut order: Permutation =
            (1..=sides[1].len() as u32).filter(|&it| it != right).collect();
        order.insert(left as usize - 1, right);
        return Ok(Action::DecC { order });
    }
    let mut firsts = std::iter::once(taken).chain(is_commutative.then_some(rest));
    firsts
        .find_map(|first| rules.iter().find_map(|&rule| action_that_takes(rule, 1, &first)))
        .ok_or("a step pairs a group with a single argument, and never with a group")
}

fn classes(terms: &Terms, all: &[TermId]) -> Vec<TermId> {
    all.iter().map(|&term| terms.class(term)).collect()
}

impl Work {
    /// The named problem, or else the first of A whose arguments can be paired in several ways.
    fn equational(&self, at: Option<&Ident>) -> Result<Var> {
        let state = self.state();
        let fits =
            |&var: &Var| state.is_pending(var) && state.problem(var).is_equational(&self.terms);
        let found = match at {
            Some(ident) => Some(self.open_variable(ident)?).filter(fits),
            None => state.pending().find(fits),
        };
        found.ok_or_else(|| {
            Error::new(
                "`pair` needs a problem of A that a rule for a symbol with axioms applies to",
            )
            .help("`next` steps up to one, and `state` shows A")
        })
    }

    /// The number of the branch at `at` that pairs the two terms.
    fn branch_that_pairs(
        &mut self,
        reader: &StepReader,
        at: Var,
        pair: [Span; 2],
    ) -> Result<BigUint> {
        let (terms, state) = (&mut self.terms, self.derivation.state());
        let (problem, variable) = (state.problem(at), name(terms, at));
        let unit_head = problem.unit_head(terms);
        let sides = Operands::of(terms, problem, unit_head);
        let own = sides.each_ref().map(|side| classes(terms, &side.operands));
        let binders = Binders::all(terms, problem.scope);
        let ty =
            type_of(terms, problem.scope, *sides[0].operands.first().unwrap_or(&sides[0].whole));
        let mut group = |span: Span, hand: Hand| -> Result<Option<Vec<TermId>>> {
            let (side, code) = (&sides[hand.index()], reader.code(span, &binders.names)?);
            let term = reader.part(terms, (&code, &binders), ty, side.whole)?.ok_or_else(|| {
                Error::new(format!("these do not have the type of the arguments of {variable}"))
            })?;
            let members = side.members(terms, term, unit_head.is_some());
            Ok(Some(classes(terms, &members))
                .filter(|it| positions(&own[hand.index()], it).is_some()))
        };
        let wanted = match (group(pair[0], Hand::Left)?, group(pair[1], Hand::Right)?) {
            (Some(t), Some(s)) => [t, s],
            _ if let (Some(t), Some(s)) =
                (group(pair[1], Hand::Left)?, group(pair[0], Hand::Right)?) =>
            {
                [t, s]
            }
            (t, _) => {
                let (which, side) =
                    if t.is_none() { ("first", "left") } else { ("second", "right") };
                return Err(Error::new(format!(
                    "the {which} term is not among the arguments of the {side} side of {variable}"
                ))
                .help("`state` shows the problem"));
            }
        };
        let axioms = terms.axioms(sides[0].f);
        let rules = if unit_head.is_some() {
            vec![Rule::DecU]
        } else {
            Rule::for_form(Form::Decomposable(axioms))
        };
        let written = quote(pair[0].to(pair[1]).of(reader.text));
        let action = action(&rules, axioms.can_reorder(), &own, &wanted)
            .map_err(|why| Error::new(format!("no branch pairs {written}: {why}")))?;
        let action = match (problem.form(terms), action.cut()) {
            (Form::Alike(_), Some(cut)) => Action::DecH(cut),
            _ => action,
        };
        let application = Application { at, action };
        state.check(terms, &application)?;
        let rank = Branches::at(terms, state, at)?.rank(&application.action);
        Ok(rank.expect("a symbol that heads a side has its branches listed") + 1u8)
    }
}

impl Session {
    /// The `pick` that `pair` stands for. The two terms are at these places of `text`.
    pub(super) fn pick_for(
        &mut self,
        pair: [Span; 2],
        at: Option<&Ident>,
        text: &str,
    ) -> Result<Move> {
        let (declarations, span) = (self.declarations.clone(), pair[0].to(pair[1]));
        let work = self.work()?;
        let (at, reader) =
            (work.equational(at)?, StepReader::new(&work.terms, &declarations, text));
        let number = work.branch_that_pairs(&reader, at, pair).map_err(|error| error.at(span))?;
        Ok(Move::Pick {
            branch: (number, span),
            at: Some(Ident { name: name(&work.terms, at), span }),
        })
    }
}
