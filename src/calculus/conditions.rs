//! The side conditions of the rules.

use super::{Action, Application, Form, Hand, Problem, Rule, State};
use crate::english::count;
use crate::error::{Error, Result};
use crate::term::{Arrangement, Axioms, Bijections, Cut, Indices, Terms, Var};

/// The condition that does not hold, to follow "it needs".
type Checked = Result<(), String>;

fn require(holds: bool, condition: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(condition()) }
}

fn is_ascending(positions: &[u32]) -> bool {
    positions.is_sorted_by(|a, b| a < b)
}

impl State {
    /// Fails, naming the side condition, unless the application is one of the calculus.
    pub fn check(
        &self,
        terms: &mut Terms,
        &Application { at, ref action }: &Application,
    ) -> Result<()> {
        let rule = action.rule();
        let problem = self.is_pending(at).then(|| self.problem(at));
        let checked = match (action, problem.map(|it| (it, it.form(terms)))) {
            (Action::Mer { into, bijection }, _) => self.check_mer(terms, [*into, at], bijection),
            (Action::DecU { i, subsets }, _) => check_dec_u(terms, problem, *i, subsets),
            (Action::DecH(cut), Some((problem, Form::Alike(axioms)))) => {
                check_dec_h(terms, problem, axioms, cut)
            }
            (_, Some((problem, form))) if Some(form) == rule.form() => {
                check_parameters(terms, problem, action)
            }
            _ => Err(format!("a problem of A where {}", rule.statement().side_condition)),
        };
        checked
            .map_err(|condition| Error::new(format!("{rule} does not apply: it needs {condition}")))
    }

    fn check_mer(&self, terms: &mut Terms, [into, at]: [Var; 2], bijection: &[u32]) -> Checked {
        require(self.can_merge(into, at), || {
            "two problems of S that are equal up to renaming".into()
        })?;
        let (Some(from), Some(to)) = (self.clash(into), self.clash(at)) else { return Ok(()) };
        let (mut images, count) = (bijection.to_vec(), from.parameters.len() as u32);
        images.sort_unstable();
        require(images.into_iter().eq(0..count), || {
            format!("a bijection between the {count} arguments of each")
        })?;
        require(Bijections::fits(terms, from, to, bijection), || {
            "a bijection that preserves types and takes both sides of the one problem to those of the other".into()
        })
    }
}

/// For Dec-A, Dec-C and Dec-AC, at a problem of their form.
fn check_parameters(terms: &Terms, problem: &Problem, action: &Action) -> Checked {
    let arity = |hand: Hand| problem.side(hand).arity(terms);
    let has = |hand: Hand| format!("the {} side has {} arguments", hand.name(), arity(hand));
    match *action {
        Action::DecA { hand, k } => require((1..arity(hand)).contains(&k), || {
            format!("1 <= k <= {}, as {}, but k = {k}", arity(hand) - 1, has(hand))
        }),
        Action::DecC { ref order } => {
            let (mut sorted, n) = (order.clone(), arity(Hand::Left));
            sorted.sort_unstable();
            require(sorted.into_iter().eq(1..=n as u32), || match (n, &order[..]) {
                (2, [i @ (0 | 3..), _]) => format!("i to be 1 or 2, but i = {i}"),
                _ => format!("an order that has each of 1..{n} once, as {}", has(Hand::Right)),
            })
        }
        Action::DecAC { hand, ref subset, k } => {
            let (grouped, single) = (arity(hand), arity(hand.other()));
            require((1..=single).contains(&k), || {
                format!("1 <= k <= {single}, as {}, but k = {k}", has(hand.other()))
            })?;
            let within = subset.iter().all(|&member| (1..=grouped).contains(&(member as usize)));
            require(within, || format!("a subset of 1..{grouped}, as {}", has(hand)))?;
            require(is_ascending(subset), || "a subset with no position twice".into())?;
            require((1..grouped).contains(&subset.len()), || {
                "a subset that is neither empty nor all, since no group is empty".into()
            })
        }
        _ => Ok(()),
    }
}

fn check_dec_u(
    terms: &Terms,
    problem: Option<&Problem>,
    i: usize,
    subsets: &[Indices; 2],
) -> Checked {
    let symbols = problem.map(|problem| problem.symbols(terms)).unwrap_or_default();
    let problem = problem
        .filter(|_| !symbols.is_empty())
        .ok_or("a problem of A at a type that has a unit")?;
    require((1..=symbols.len()).contains(&i), || {
        format!("1 <= i <= {}, but i = {i}", symbols.len())
    })?;
    let f = symbols[i - 1];
    let counts = Hand::BOTH.map(|hand| problem.side(hand).count(terms, f));
    for ((hand, subset), n) in Hand::BOTH.into_iter().zip(subsets).zip(counts) {
        require(is_ascending(subset) && terms.can_split(f, n, subset), || {
            let which = if terms.axioms(f).can_reorder() { "some" } else { "the first few" };
            let proper =
                if terms.signature.unit_of(f).is_some() { "" } else { ", neither none nor all" };
            format!("{which} of the {} on the {}{proper}", count(n, "operand"), hand.name())
        })?;
    }
    let taken = subsets.each_ref().map(|subset| subset.len());
    require(taken != [0, 0] && taken != counts, || {
        "an operand in each new problem, since neither may have the unit on both sides".into()
    })
}

/// The cut must be one that the paper's rule for these axioms can make.
fn check_dec_h(terms: &Terms, problem: &Problem, axioms: Axioms, cut: &Cut) -> Checked {
    let has_an_empty_group =
        matches!(cut, Cut::Halves(subsets) if subsets.iter().any(|it| it.is_empty()));
    let action =
        (!has_an_empty_group).then(|| Action::of_cut(axioms, cut.clone())).filter(|action| {
            Rule::for_form(Form::Decomposable(axioms)).contains(&action.rule())
                && action.cut().as_ref() == Some(cut)
        });
    let parameters = match axioms.arrangement(2) {
        Arrangement::InPlace => "no parameters",
        Arrangement::Sequence => "a set of the first few arguments for each side, one of them {1}",
        Arrangement::Pair | Arrangement::Orderless => "i or an order",
        Arrangement::Sum => "a set of arguments for each side, one of them with a single member",
    };
    let action = action
        .ok_or_else(|| format!("{parameters}, since the heads are {}", axioms.adjective()))?;
    check_parameters(terms, problem, &action)
}
