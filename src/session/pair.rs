//! `pair g(a), g(b)`: a branch that is named by the arguments which it pairs.
//!
//! The two terms may have the problem's bound and free variables, which no reader of closed terms
//! knows. So the arguments of the problem are written out, and read again in one list with the two.
//! There a bound variable is a constant like any other, and equality modulo the theory does the rest.

use num_bigint::BigUint;

use super::Session;
use super::view::name;
use super::work::Work;
use crate::calculus::{Action, Application, Branches, Hand, Problem};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::{Name, Notation, read};
use crate::syntax::command::{Axioms, Ident, Move};
use crate::term::{
    Args, Declarations, Head, Indices, Printer, TermId, Terms, Var, Variables, WHOLE, elaborate,
};

/// The two terms and the arguments of the two sides, as classes modulo the theory.
struct Classes {
    /// A term with the problem's symbol on top is a group of arguments, and its unit the empty one.
    wanted: [Vec<TermId>; 2],
    sides: [Vec<TermId>; 2],
}

impl Classes {
    fn of(
        work: &Work,
        declarations: &Declarations,
        (problem, f): (&Problem, Head),
        operands: &[Args; 2],
        written: &str,
    ) -> Result<Self> {
        let terms = &work.terms;
        let mut printer = Printer::new(terms, problem.scope).in_dialect(&declarations.dialect);
        let mut own = Declarations {
            axioms: work.theory.iter().cloned().collect(),
            units: work.theory.units.iter().cloned().map(Into::into).collect(),
            definitions: declarations.definitions.clone(),
            ..Declarations::default()
        };
        own.definitions.retain(|name, _| !terms.signature.has(name));
        for index in 0..terms.scopes.depth(problem.scope) {
            own.definitions.remove(printer.bound_name(index));
        }
        let mut text = written.to_owned();
        for &arg in operands.iter().flatten() {
            let shown = printer.show(arg, WHOLE);
            text += &match shown.dialect.notation {
                Notation::Prolog => format!(", ({})", shown.text()),
                _ => format!(", {}", shown.text()),
            };
            own.dialect = shown.dialect;
        }
        let code = read::terms(&own.dialect, &text, Span::within(&text, &text), true)?;
        let mut fresh = Terms::default();
        let all = elaborate(&mut fresh, &own, &text, code, Variables::Shared)?.terms;
        let is_f =
            |symbol: &Name| matches!(f, Head::Const(id) if terms.signature.get(id).name == *symbol);
        let own_f =
            fresh.signature.inputs().find(|(_, it)| is_f(&it.name)).map(|(id, _)| Head::Const(id));
        let wanted = [all[0].0, all[1].0].map(|term| {
            let term = own_f.map_or(term, |f| fresh.contracted(f, term));
            match own_f.map(|f| fresh.ungroup(f, &term)) {
                Some(group) if terms.axioms(f).associative || group.is_empty() => {
                    group.iter().map(|&arg| fresh.class(arg)).collect()
                }
                _ => vec![fresh.class(term)],
            }
        });
        let mut args = all[2..].iter().map(|&(term, _)| fresh.class(term));
        Ok(Self {
            wanted,
            sides: operands.each_ref().map(|side| args.by_ref().take(side.len()).collect()),
        })
    }
}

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

/// The action that makes `wanted` one of its two problems, or why there is none.
fn action(
    axioms: Axioms,
    has_unit: bool,
    sides: &[Vec<TermId>; 2],
    wanted: [&[TermId]; 2],
) -> Result<Action, &'static str> {
    let all = |holds: fn(&[TermId], &[TermId]) -> bool| {
        (0..2).all(|side| holds(&sides[side], wanted[side]))
    };
    let rest = |taken: &[Indices; 2]| {
        [0, 1].map(|side| {
            (1..=sides[side].len() as u32)
                .filter(|it| !taken[side].contains(it))
                .collect::<Indices>()
        })
    };
    let up_to = |ends: [usize; 2]| ends.map(|end| (1..=end as u32).collect::<Indices>());
    let taken = match axioms.commutative {
        true => [0, 1].map(|side| positions(&sides[side], wanted[side]).unwrap_or_default()),
        false if all(<[_]>::starts_with) => up_to(wanted.map(<[_]>::len)),
        false if all(<[_]>::ends_with) => {
            up_to([0, 1].map(|side| sides[side].len() - wanted[side].len()))
        }
        false => return Err("under A a step pairs the first arguments, and leaves the others"),
    };
    if has_unit {
        return Ok(Action::DecU { i: 1, subsets: taken });
    }
    if taken.iter().chain(&rest(&taken)).any(Indices::is_empty) {
        return Err("no group is empty, so each side must keep an argument for the other problem");
    }
    let has_a_single = |pair: &[Indices; 2]| pair.iter().any(|group| group.len() == 1);
    let others = Some(rest(&taken)).filter(|_| axioms.commutative);
    let [t, s] = std::iter::once(taken)
        .chain(others)
        .find(has_a_single)
        .ok_or("a step pairs a group with a single argument, and never with a group")?;
    let (hand, group, single) =
        if s.len() == 1 { (Hand::Left, t, s[0]) } else { (Hand::Right, s, t[0]) };
    Ok(match axioms {
        Axioms::A => Action::DecA { hand, k: group.len() },
        // The other arguments meet in their written order.
        Axioms::C => {
            let mut order: Indices =
                (1..=sides[1].len() as u32).filter(|&it| it != single).collect();
            order.insert(group[0] as usize - 1, single);
            Action::DecC { order }
        }
        _ => Action::DecAC { hand, subset: group, k: single as usize },
    })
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
        declarations: &Declarations,
        at: Var,
        written: &str,
    ) -> Result<BigUint> {
        let problem = self.derivation.state().problem(at);
        let unit_head = problem.unit_head(&self.terms);
        let f = unit_head.unwrap_or(problem.sides[0].head(&self.terms));
        let operands = problem.sides.each_ref().map(|side| side.operands(&mut self.terms, f));
        let variable = name(&self.terms, at);
        let Classes { wanted: [t, s], sides } =
            Classes::of(self, declarations, (problem, f), &operands, written).map_err(|_| {
                Error::new(format!("these do not have the type of the arguments of {variable}"))
            })?;
        let lacking = |pair: [&[TermId]; 2]| {
            Hand::BOTH
                .into_iter()
                .find(|hand| positions(&sides[hand.index()], pair[hand.index()]).is_none())
        };
        let wanted = match lacking([&t, &s]) {
            None => [&t[..], &s],
            Some(_) if lacking([&s, &t]).is_none() => [&s[..], &t],
            Some(hand) => {
                let (which, side) = (["first", "second"][hand.index()], hand.name());
                return Err(Error::new(format!(
                    "the {which} term is not among the arguments of the {side} side of {variable}"
                ))
                .help("`state` shows the problem"));
            }
        };
        let action = action(self.terms.axioms(f), unit_head.is_some(), &sides, wanted)
            .map_err(|why| Error::new(format!("no branch pairs {}: {why}", quote(written))))?;
        let (terms, state) = (&mut self.terms, self.derivation.state());
        let application = Application { at, action };
        state.check(terms, &application)?;
        let rank = Branches::at(terms, state, at)?.rank(&application.action);
        Ok(rank.expect("a symbol that heads a side has its branches listed") + 1u8)
    }
}

impl Session {
    /// The `pick` that `pair` stands for. `written` has the two terms.
    pub(super) fn pick_for(&mut self, written: &Ident, at: Option<&Ident>) -> Result<Move> {
        let declarations = self.declarations.clone();
        let work = self.work()?;
        let at = work.equational(at)?;
        let number = work
            .branch_that_pairs(&declarations, at, &written.name)
            .map_err(|error| error.at(written.span))?;
        let at = Ident { name: name(&work.terms, at), span: written.span };
        Ok(Move::Pick { branch: (number, written.span), at: Some(at) })
    }
}
