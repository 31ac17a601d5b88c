//! The nine rules of the paper and those for units and head variables, and their applications.

use std::fmt;

use super::{Form, Hand};
use crate::english::commas;
use crate::term::{Axioms, Cut, Indices, Permutation, Terms, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Dec,
    Abs,
    Sol,
    Mer,
    DecA(Hand),
    DecC,
    DecAC(Hand),
    DecU,
    DecH,
}

/// A rule as the paper states it, with its misprints mended.
#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub title: &'static str,
    pub before: &'static str,
    /// The three parts of the new state.
    pub after: [&'static str; 3],
    pub side_condition: &'static str,
    pub example: &'static str,
}

impl Rule {
    pub const ALL: [Self; 11] = [
        Self::Dec,
        Self::Abs,
        Self::Sol,
        Self::Mer,
        Self::DecA(Hand::Left),
        Self::DecA(Hand::Right),
        Self::DecC,
        Self::DecAC(Hand::Left),
        Self::DecAC(Hand::Right),
        Self::DecU,
        Self::DecH,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dec => "Dec",
            Self::Abs => "Abs",
            Self::Sol => "Sol",
            Self::Mer => "Mer",
            Self::DecA(hand) => ["Dec-A-L", "Dec-A-R"][hand.index()],
            Self::DecC => "Dec-C",
            Self::DecAC(hand) => ["Dec-AC-L", "Dec-AC-R"][hand.index()],
            Self::DecU => "Dec-U",
            Self::DecH => "Dec-H",
        }
    }

    /// The rules that `word` names, in any letter case. `Dec-A` and `Dec-AC` name two.
    pub fn named(word: &str) -> Vec<Self> {
        let fits = |rule: &Self| {
            let family = rule.name().trim_end_matches("-L").trim_end_matches("-R");
            word.eq_ignore_ascii_case(rule.name()) || word.eq_ignore_ascii_case(family)
        };
        Self::ALL.into_iter().filter(fits).collect()
    }

    /// The form of the problems of A that it applies to. Mer applies to the store, Dec-U goes by
    /// the type, and Dec-H takes any axioms.
    pub fn form(self) -> Option<Form> {
        Some(match self {
            Self::Dec => Form::Decomposable(Axioms::FREE),
            Self::Abs => Form::Abstractions,
            Self::Sol => Form::Clash,
            Self::Mer | Self::DecU | Self::DecH => return None,
            Self::DecA(_) => Form::Decomposable(Axioms::A),
            Self::DecC => Form::Decomposable(Axioms::C),
            Self::DecAC(_) => Form::Decomposable(Axioms::AC),
        })
    }

    pub fn for_form(form: Form) -> Vec<Self> {
        match form {
            Form::Alike(_) => vec![Self::DecH],
            _ => Self::ALL.into_iter().filter(|rule| rule.form() == Some(form)).collect(),
        }
    }

    pub fn statement(self) -> Statement {
        const FLAT: &str = "{X(xs): f(t1, ..., tn) ≜ f(s1, ..., sm)} ⊎ A; S; σ";
        const BINARY: &str = "σ{X ↦ λxs. f(Y1(xs), Y2(xs))}";
        let (title, before, after, side_condition, example) = match self {
            Self::Dec => (
                "Decomposition",
                "{X(xs): h(t1, ..., tm) ≜ h(s1, ..., sm)} ⊎ A; S; σ",
                [
                    "{Y1(xs): t1 ≜ s1, ..., Ym(xs): tm ≜ sm} ∪ A",
                    "S",
                    "σ{X ↦ λxs. h(Y1(xs), ..., Ym(xs))}",
                ],
                "h is a free constant or one of xs",
                "apply Dec at X1",
            ),
            Self::Abs => (
                "Abstraction",
                "{X(xs): λy. t ≜ λz. s} ⊎ A; S; σ",
                ["{Y(xs, y): t ≜ s{z ↦ y}} ∪ A", "S", "σ{X ↦ λxs, y. Y(xs, y)}"],
                "both sides are abstractions",
                "apply Abs at X0",
            ),
            Self::Sol => (
                "Solve",
                "{X(xs): t ≜ s} ⊎ A; S; σ",
                ["A", "{Y(ys): t ≜ s} ∪ S", "σ{X ↦ λxs. Y(ys)}"],
                "t and s have a base type, and their heads differ or are the same free variable; ys are those of xs that occur in t or s",
                "apply Sol at X1",
            ),
            Self::Mer => (
                "Merge",
                "A; {X(xs): t1 ≜ t2, Y(ys): s1 ≜ s2} ⊎ S; σ",
                ["A", "{X(xs): t1 ≜ t2} ∪ S", "σ{Y ↦ λys. X(xsπ)}"],
                "π is a bijection from xs to ys that preserves types, with t1π = s1 and t2π = s2 modulo the theory",
                "apply Mer X4 X7 {x -> y, y -> x}",
            ),
            Self::DecA(Hand::Left) => (
                "Associative decomposition, left",
                FLAT,
                [
                    "{Y1(xs): f(t1, ..., tk) ≜ s1,\n Y2(xs): f(tk+1, ..., tn) ≜ f(s2, ..., sm)} ∪ A",
                    "S",
                    BINARY,
                ],
                "Ax(f) = {A}, 1 ≤ k ≤ n-1 and n, m ≥ 2",
                "apply Dec-A-L at X1 k=2",
            ),
            Self::DecA(Hand::Right) => (
                "Associative decomposition, right",
                FLAT,
                [
                    "{Y1(xs): t1 ≜ f(s1, ..., sk),\n Y2(xs): f(t2, ..., tn) ≜ f(sk+1, ..., sm)} ∪ A",
                    "S",
                    BINARY,
                ],
                "Ax(f) = {A}, 1 ≤ k ≤ m-1 and n, m ≥ 2",
                "apply Dec-A-R at X1 k=2",
            ),
            Self::DecC => (
                "Commutative decomposition",
                "{X(xs): f(t1, t2) ≜ f(s1, s2)} ⊎ A; S; σ",
                ["{Y1(xs): t1 ≜ si, Y2(xs): t2 ≜ s(3-i)} ∪ A", "S", BINARY],
                "Ax(f) = {C} and i is 1 or 2. Beyond the paper, f may have more arguments: then an order such as (2, 3, 1) gives the right argument that each left one meets",
                "apply Dec-C at X1 i=2",
            ),
            Self::DecAC(Hand::Left) => (
                "Associative-commutative decomposition, left",
                FLAT,
                [
                    "{Y1(xs): f(ti | i ∈ I) ≜ sk,\n Y2(xs): f(ti | i ∉ I) ≜ f(sj | j ≠ k)} ∪ A",
                    "S",
                    BINARY,
                ],
                "Ax(f) = {A, C}, I is a subset of {1, ..., n} that is neither empty nor all, 1 ≤ k ≤ m and n, m ≥ 2",
                "apply Dec-AC-L at X1 {1,3} k=2",
            ),
            Self::DecAC(Hand::Right) => (
                "Associative-commutative decomposition, right",
                FLAT,
                [
                    "{Y1(xs): tk ≜ f(sj | j ∈ I),\n Y2(xs): f(ti | i ≠ k) ≜ f(sj | j ∉ I)} ∪ A",
                    "S",
                    BINARY,
                ],
                "Ax(f) = {A, C}, I is a subset of {1, ..., m} that is neither empty nor all, 1 ≤ k ≤ n and n, m ≥ 2",
                "apply Dec-AC-R at X1 {1,3} k=2",
            ),
            Self::DecU => (
                "Decomposition with a unit (not in the paper)",
                "{X(xs): t ≜ s} ⊎ A; S; σ",
                ["{Y1(xs): t1 ≜ s1, Y2(xs): t2 ≜ s2} ∪ A", "S", BINARY],
                "f has a unit e at the type of t, t = f(t1, t2) and s = f(s1, s2) modulo the theory, and neither new problem is e ≜ e. Two sets give the operands of t in t1 and of s in s1: e has none, and a term with another head is its own. With i=2 and on, f is another symbol with a unit at that type, or last an associative head of both sides",
                "apply Dec-U at X1 {1,2} {}",
            ),
            Self::DecH => (
                "Decomposition with a head variable (not in the paper)",
                "{X(xs): f(t1, ..., tm) ≜ g(s1, ..., sm)} ⊎ A; S; σ",
                [
                    "{Y1(xs): t1 ≜ s1, ..., Ym(xs): tm ≜ sm} ∪ A",
                    "S",
                    "σ{X ↦ λxs. F(Y1(xs), ..., Ym(xs))}",
                ],
                "`set heads on` holds, f and g are different constants of one type, with the same axioms and no unit, and F is the head variable of the pair (f, g). With axioms, the arguments are paired as by their rule: under C by i or an order, and under A and AC by two sets, which give the arguments of each side that go to Y1",
                "apply Dec-H at X1",
            ),
        };
        Statement { title, before, after, side_condition, example }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A rule with the paper's parameters, which count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Dec,
    Abs,
    Sol,
    /// For each argument of `into`, the bijection has the place of its image, counted from 0.
    Mer {
        into: Var,
        bijection: Permutation,
    },
    DecA {
        hand: Hand,
        k: usize,
    },
    /// For each left argument, the position of the right one that it meets.
    DecC {
        order: Permutation,
    },
    /// The subset is ascending.
    DecAC {
        hand: Hand,
        subset: Indices,
        k: usize,
    },
    /// With the i-th of [`Problem::symbols`](super::Problem::symbols). The subsets are ascending.
    DecU {
        i: usize,
        subsets: [Indices; 2],
    },
    DecH(Cut),
}

/// An action on the problem of `at`, which is the variable that it binds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Application {
    pub at: Var,
    pub action: Action,
}

impl Action {
    pub fn rule(&self) -> Rule {
        match *self {
            Self::Dec => Rule::Dec,
            Self::Abs => Rule::Abs,
            Self::Sol => Rule::Sol,
            Self::Mer { .. } => Rule::Mer,
            Self::DecA { hand, .. } => Rule::DecA(hand),
            Self::DecC { .. } => Rule::DecC,
            Self::DecAC { hand, .. } => Rule::DecAC(hand),
            Self::DecU { .. } => Rule::DecU,
            Self::DecH(_) => Rule::DecH,
        }
    }

    /// How a decomposition pairs the operands.
    pub fn cut(&self) -> Option<Cut> {
        let up_to = |k: usize| (1..=k as u32).collect();
        let only = |k: usize| Indices::from_elem(k as u32, 1);
        Some(match *self {
            Self::Dec => Cut::InOrder,
            // Y1: f(t1, ..., tk) ≜ s1, or its mirror image
            Self::DecA { hand, k } => Cut::Halves(hand.arrange(up_to(k), only(1))),
            // Y1: t1 ≜ si
            Self::DecC { ref order } => Cut::Permuted(order.clone()),
            // Y1: f(ti | i ∈ I) ≜ sk, or its mirror image
            Self::DecAC { hand, ref subset, k } => {
                Cut::Halves(hand.arrange(subset.clone(), only(k)))
            }
            // Y1: t1 ≜ s1, where t = f(t1, t2) and s = f(s1, s2)
            Self::DecU { ref subsets, .. } => Cut::Halves(subsets.clone()),
            Self::DecH(ref cut) => cut.clone(),
            Self::Abs | Self::Sol | Self::Mer { .. } => return None,
        })
    }

    /// The inverse of [`Self::cut`], by the rule for a problem of this form.
    pub fn at(form: Form, cut: Cut) -> Self {
        match form {
            Form::Decomposable(axioms) => Self::of_cut(axioms, cut),
            _ => Self::DecH(cut),
        }
    }

    /// The same by the paper's rule for these axioms. One of two halves is single.
    pub fn of_cut(axioms: Axioms, cut: Cut) -> Self {
        match cut {
            Cut::InOrder => Self::Dec,
            Cut::Permuted(order) => Self::DecC { order },
            Cut::Halves([t, s]) => {
                let (hand, group, single) =
                    if s.len() > 1 { (Hand::Right, s, t) } else { (Hand::Left, t, s) };
                match axioms.can_reorder() {
                    true => Self::DecAC { hand, subset: group, k: single[0] as usize },
                    false => Self::DecA { hand, k: group.len() },
                }
            }
        }
    }

    /// The paper's Dec-C, where t1 meets si.
    pub fn dec_c(i: usize) -> Self {
        let i = u32::try_from(i).unwrap_or(u32::MAX);
        Self::DecC { order: [i, 3u32.saturating_sub(i)].into_iter().collect() }
    }

    /// The parameters as `apply` takes them, but for the pair of Mer.
    pub fn parameters(&self) -> String {
        let set = |subset: &Indices| format!("{{{}}}", commas(subset).replace(' ', ""));
        match self {
            Self::Mer { bijection, .. } if bijection.len() > 1 => {
                format!("({})", commas(bijection.iter().map(|place| place + 1)))
            }
            Self::Dec | Self::DecH(Cut::InOrder) | Self::Abs | Self::Sol | Self::Mer { .. } => {
                String::new()
            }
            Self::DecA { k, .. } => format!("k={k}"),
            Self::DecC { order } | Self::DecH(Cut::Permuted(order)) if order.len() == 2 => {
                format!("i={}", order[0])
            }
            Self::DecC { order } | Self::DecH(Cut::Permuted(order)) => {
                format!("({})", commas(order))
            }
            Self::DecAC { subset, k, .. } => format!("{} k={k}", set(subset)),
            Self::DecU { i: 1, subsets: [left, right] }
            | Self::DecH(Cut::Halves([left, right])) => format!("{} {}", set(left), set(right)),
            Self::DecU { i, subsets: [left, right] } => {
                format!("{} {} i={i}", set(left), set(right))
            }
        }
    }
}

impl Application {
    /// The command that makes this application, with nothing left to a default.
    pub fn command(&self, terms: &Terms) -> String {
        let name = |var| terms.signature.variable_name(var);
        let place = match self.action {
            Action::Mer { into, .. } => name(into),
            _ => "at".into(),
        };
        let command = format!(
            "apply {} {place} {} {}",
            self.action.rule(),
            name(self.at),
            self.action.parameters()
        );
        command.trim_end().into()
    }
}
