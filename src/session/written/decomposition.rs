//! Written steps of Dec and its kin.
//!
//! All of them share out the operands of each side among the new problems. So first each operand is
//! accounted for: none may be lost, invented or used twice. What is left to ask is whether the axioms
//! allow that way of sharing.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::StepJudge;
use super::reader::{Binders, type_of};
use super::slip::{Judged, Refusal, Slip};
use crate::calculus::{Action, Form, Hand, Problem, Rule};
use crate::english::{count, list, quote};
use crate::error::Span;
use crate::session::view::head_name;
use crate::syntax::command::WrittenProblem;
use crate::term::{Args, Head, Indices, Scope, TermId, Terms, TypeId};

/// The lost operands that a message names.
const MOST_NAMED: usize = 6;

/// One side of the problem that is taken apart, as f(operands). Its terms are η-long.
pub struct Operands {
    pub f: Head,
    pub whole: TermId,
    pub operands: Args,
}

impl Operands {
    /// The two sides under the symbol of Dec-U, or else under their own heads.
    pub fn of(terms: &mut Terms, problem: &Problem, with_unit: Option<Head>) -> [Self; 2] {
        problem.sides.each_ref().map(|side| {
            let (f, whole) = (with_unit.unwrap_or(side.head(terms)), side.term(terms));
            let operands =
                side.operands(terms, f).into_iter().map(|it| terms.expanded(it)).collect();
            Self { f, whole: terms.expanded(whole), operands }
        })
    }

    /// The operands that a term stands for. If `may_collapse`, it may stand for none or for all.
    pub fn members(&self, terms: &mut Terms, term: TermId, may_collapse: bool) -> Args {
        let is_unit = terms.signature.unit_of(self.f) == Some(terms.head(term));
        if terms.axioms(self.f).has_groups() || (is_unit && may_collapse) {
            let group = terms.contracted(self.f, term);
            terms.ungroup(self.f, &group).into()
        } else if may_collapse && terms.class(term) == terms.class(self.whole) {
            self.operands.clone()
        } else {
            Args::from_elem(term, 1)
        }
    }
}

/// A written side, as the operands that it has. `None` if it has no type that an operand has.
struct WrittenSide {
    span: Span,
    members: Option<Args>,
}

/// For each written problem, the positions of its operands in the two sides, counted from 1.
type Shares = Vec<[Indices; 2]>;

/// The action of the rule whose first new problem has the operands at these positions, if it has one.
/// `i` is that of Dec-U.
pub fn action_that_takes(rule: Rule, i: usize, taken: &[Indices; 2]) -> Option<Action> {
    let group_against_one = |hand: Hand| match taken[hand.other().index()][..] {
        [single] => Some((taken[hand.index()].clone(), single as usize)),
        _ => None,
    };
    match rule {
        Rule::DecA(hand) => {
            group_against_one(hand).map(|(group, _)| Action::DecA { hand, k: group.len() })
        }
        Rule::DecAC(hand) => {
            group_against_one(hand).map(|(subset, k)| Action::DecAC { hand, subset, k })
        }
        Rule::DecU => Some(Action::DecU { i, subsets: taken.clone() }),
        _ => None,
    }
}

impl StepJudge<'_> {
    fn scope(&self) -> Scope {
        self.state.problem(self.at).scope
    }

    fn symbol(&self, f: Head) -> String {
        quote(&head_name(self.terms, self.scope(), f))
    }

    pub(super) fn decomposition(&mut self, rules: &[Rule]) -> Judged<Action> {
        if let (Form::Alike(axioms), [Rule::DecH]) =
            (self.state.problem(self.at).form(self.terms), rules)
        {
            let action = self.decomposition(&Rule::for_form(Form::Decomposable(axioms)))?;
            return Ok(action.cut().map_or(action, Action::DecH));
        }
        if rules != [Rule::DecU] {
            let sides = Operands::of(self.terms, self.state.problem(self.at), None);
            let groups = self.groups(&sides, false)?;
            let mut shares = self.shares(&sides, &groups)?;
            return match rules[0] {
                Rule::Dec => self.require_in_place(&sides, &groups).map(|()| Action::Dec),
                Rule::DecC => {
                    shares.sort();
                    Ok(Action::DecC { order: shares.iter().map(|[_, right]| right[0]).collect() })
                }
                _ => self.split(rules, 1, &sides, &groups, shares),
            };
        }
        let mut first_refusal = None;
        for (f, i) in self.state.problem(self.at).symbols(self.terms).into_iter().zip(1..) {
            let sides = Operands::of(self.terms, self.state.problem(self.at), Some(f));
            let action = self.groups(&sides, true).and_then(|groups| {
                let shares = self.shares(&sides, &groups)?;
                self.split(rules, i, &sides, &groups, shares)
            });
            match action {
                Ok(action) => return Ok(action),
                Err(refusal) => _ = first_refusal.get_or_insert(refusal),
            }
        }
        Err(first_refusal.expect("Dec-U applies, so it has a symbol"))
    }

    /// Reads the written problems. If `may_collapse`, a unit is the group without operands.
    fn groups(
        &mut self,
        sides: &[Operands; 2],
        may_collapse: bool,
    ) -> Judged<Vec<[WrittenSide; 2]>> {
        let scope = self.scope();
        let mut types: Vec<TypeId> = Vec::new();
        for &term in sides.iter().flat_map(|side| side.operands.iter().chain([&side.whole])) {
            let ty = type_of(self.terms, scope, term);
            types.extend((!types.contains(&ty)).then_some(ty));
        }
        let (own, mut groups) = (Binders::all(self.terms, scope), Vec::new());
        let mut unmet = self.pairs_in_place(sides);
        for problem in &self.step.problems {
            let binders = self.relabelled(problem, &own)?;
            let [left, right] = Hand::BOTH
                .map(|hand| self.readings(problem, hand, &sides[hand.index()], &binders, &types));
            let (left, right) = (left?, right?);
            // `λz. a` has several types, and is to have that of an argument which is still to come.
            let mut pairs = left.iter().flat_map(|&t| right.iter().map(move |&s| [t, s]));
            let in_place = pairs.find(|pair| take(&mut unmet, pair.map(|it| self.terms.class(it))));
            groups.push(Hand::BOTH.map(|hand| {
                let (index, side) = (hand.index(), &sides[hand.index()]);
                let readings = [&left, &right][index].iter().copied();
                let operand = readings.clone().find(|&it| self.is_among(it, &side.operands));
                let term = in_place.map(|pair| pair[index]).or(operand).or(readings.clone().next());
                let members = term.map(|term| side.members(self.terms, term, may_collapse));
                WrittenSide { span: problem.sides[index], members }
            }));
        }
        Ok(groups)
    }

    /// What a written side is at each of the types that it can have.
    fn readings(
        &mut self,
        problem: &WrittenProblem,
        hand: Hand,
        side: &Operands,
        binders: &Binders,
        types: &[TypeId],
    ) -> Judged<Args> {
        let span = problem.sides[hand.index()];
        let text = span.of(self.reader.text);
        let without_operands = format!("{}()", head_name(self.terms, self.scope(), side.f));
        if ["", "∅", "ε", &without_operands].contains(&text) && !self.terms.signature.has(text) {
            return Err(self.empty_group(span, side.f));
        }
        let (code, mut readings) = (self.code(problem, span, binders)?, Args::new());
        for &ty in types {
            readings.extend(self.reader.part(self.terms, (&code, binders), ty, side.whole)?);
        }
        Ok(readings)
    }

    fn is_among(&self, term: TermId, others: &[TermId]) -> bool {
        others.iter().any(|&other| self.terms.class(other) == self.terms.class(term))
    }

    /// How often each pair of classes stands at one position of the two sides.
    fn pairs_in_place(&self, [left, right]: &[Operands; 2]) -> FxHashMap<[TermId; 2], usize> {
        let mut pairs = FxHashMap::default();
        for (&t, &s) in left.operands.iter().zip(&right.operands) {
            *pairs.entry([t, s].map(|it| self.terms.class(it))).or_default() += 1;
        }
        pairs
    }

    /// Accounts for each operand of each side.
    fn shares(&self, sides: &[Operands; 2], groups: &[[WrittenSide; 2]]) -> Judged<Shares> {
        let mut shares = vec![<[Indices; 2]>::default(); groups.len()];
        let mut unused = sides.each_ref().map(|side| {
            let mut positions = FxHashMap::<TermId, VecDeque<u32>>::default();
            for (&operand, position) in side.operands.iter().zip(1..) {
                positions.entry(self.terms.class(operand)).or_default().push_back(position);
            }
            positions
        });
        for (pair, share) in groups.iter().zip(&mut shares) {
            for (hand, WrittenSide { span, members }) in Hand::BOTH.into_iter().zip(pair) {
                let members =
                    members.as_ref().ok_or_else(|| self.foreign(sides, hand, *span, None))?;
                for &member in members {
                    let positions = (unused[hand.index()].get_mut(&self.terms.class(member)))
                        .ok_or_else(|| self.foreign(sides, hand, *span, Some(member)))?;
                    let position = positions.pop_front();
                    share[hand.index()]
                        .push(position.ok_or_else(|| self.repeated(hand, *span, member))?);
                }
                share[hand.index()].sort_unstable();
            }
        }
        for (hand, unused) in Hand::BOTH.into_iter().zip(unused) {
            let mut lost: Vec<u32> = unused.into_values().flatten().collect();
            lost.sort_unstable();
            if !lost.is_empty() {
                return Err(self.lost(&sides[hand.index()], hand, &lost));
            }
        }
        Ok(shares)
    }

    /// For Dec, where each written side is one argument.
    fn require_in_place(&self, sides: &[Operands; 2], groups: &[[WrittenSide; 2]]) -> Judged<()> {
        let mut unmet = self.pairs_in_place(sides);
        let class = |group: &WrittenSide| group.members.as_ref().map(|it| self.terms.class(it[0]));
        let crossed = groups.iter().find(|[left, right]| {
            !class(left).zip(class(right)).is_some_and(|pair| take(&mut unmet, pair.into()))
        });
        let Some([left, right]) = crossed else { return Ok(()) };
        let (t, s) = (self.written(left.span), self.written(right.span));
        let f = self.symbol(sides[0].f);
        Err(Slip::Order
            .at(left.span.to(right.span), format!("{t} and {s} are not at the same position"))
            .help(format!("{f} is not commutative, so the order of its arguments matters")))
    }

    /// For the rules that cut each side in two.
    fn split(
        &self,
        rules: &[Rule],
        i: usize,
        sides: &[Operands; 2],
        groups: &[[WrittenSide; 2]],
        shares: Shares,
    ) -> Judged<Action> {
        let (rule, f) = (self.rule(), sides[0].f);
        let is_unit_allowed = rules == [Rule::DecU] && self.terms.signature.unit_of(f).is_some();
        let is_empty =
            |group: &&WrittenSide| group.members.as_ref().is_some_and(|it| it.is_empty());
        if let Some(empty) = groups.iter().flatten().find(is_empty).filter(|_| !is_unit_allowed) {
            return Err(self.empty_group(empty.span, f));
        }
        if let Some([left, right]) = groups.iter().find(|pair| pair.iter().all(|it| is_empty(&it)))
        {
            let message = "a new problem must have an operand, and not the unit on both sides";
            return Err(Slip::EmptyGroup.at(left.span.to(right.span), message));
        }
        let mut firsts = match groups {
            [_, _] => shares,
            [] | [_] => {
                let message = format!("{rule} makes two problems, and the second would be empty");
                return Err(Slip::EmptyGroup.at(self.step.span, message));
            }
            _ => {
                return Err(Slip::Grouping
                    .at(self.step.span, format!("{rule} makes two problems, not {}", groups.len()))
                    .help("what one step does not split off stays together, for the next"));
            }
        };
        if !self.terms.axioms(f).can_reorder() {
            firsts = self.prefixes(sides, groups)?;
        }
        let action = |rules: &[Rule]| {
            rules
                .iter()
                .find_map(|&rule| firsts.iter().find_map(|it| action_that_takes(rule, i, it)))
        };
        let form = rules[0].form().map(Rule::for_form).unwrap_or_default();
        action(rules).ok_or_else(|| match (action(&form), rules) {
            (Some(_), [Rule::DecA(hand) | Rule::DecAC(hand)]) => Slip::Rule.at(
                self.step.apply.rule.span,
                format!(
                    "{rule} puts a group of the {} side against one argument, but this group is on the {}",
                    hand.name(),
                    hand.other().name()
                ),
            ),
            _ => {
                let which = if firsts.len() == 1 { "the first arguments" } else { "each problem" };
                Slip::Grouping
                    .at(self.step.span, format!("a group meets a group, in {which}"))
                    .help(format!("{rule} splits a single argument off one of the sides"))
            }
        })
    }

    /// Without commutativity: the shares of each written problem that can be the first of the two.
    fn prefixes(&self, sides: &[Operands; 2], groups: &[[WrittenSide; 2]]) -> Judged<Shares> {
        let members = |problem: usize, hand: usize| groups[problem][hand].members.iter().flatten();
        let class = |&term: &TermId| self.terms.class(term);
        let keeps_the_order = |first: usize, hand: usize| {
            let written = members(first, hand).chain(members(1 - first, hand));
            written.map(class).eq(sides[hand].operands.iter().map(class))
        };
        let share = |first| [0, 1].map(|hand| (1..=members(first, hand).count() as u32).collect());
        let firsts = (0..2).filter(|&first| (0..2).all(|hand| keeps_the_order(first, hand)));
        let shares: Shares = firsts.map(share).collect();
        if !shares.is_empty() {
            return Ok(shares);
        }
        let is_shuffled = |hand: &Hand| (0..2).all(|first| !keeps_the_order(first, hand.index()));
        let fault = match Hand::BOTH.into_iter().find(is_shuffled) {
            Some(hand) => format!("arguments of the {} side have changed places", hand.name()),
            None => "the two problems cross: the beginning of one side meets the end of the other"
                .into(),
        };
        let f = self.symbol(sides[0].f);
        Err(Slip::Order.at(
            self.step.span,
            format!("the order matters, since {f} is not commutative, but {fault}"),
        ))
    }

    fn empty_group(&self, span: Span, f: Head) -> Refusal {
        let help = match self.terms.signature.unit_of(f) {
            Some(unit) => {
                format!("only Dec-U may leave a side empty, and writes {} there", self.symbol(unit))
            }
            None => "each side of a new problem needs at least one argument".into(),
        };
        Slip::EmptyGroup.at(span, "this group is empty").help(help)
    }

    /// For a written side with a member that is no operand, or with no fitting type.
    fn foreign(
        &self,
        sides: &[Operands; 2],
        hand: Hand,
        span: Span,
        member: Option<TermId>,
    ) -> Refusal {
        let (side, other) = (&sides[hand.index()], &sides[hand.other().index()]);
        let shown = member.map_or_else(|| self.written(span), |it| self.shown(self.scope(), it));
        let (rule, f, variable) = (self.rule(), self.symbol(side.f), self.variable());
        let message = format!("{shown} is no argument of the {} side of {variable}", hand.name());
        let refusal = Slip::Side.at(span, message);
        let Some(member) = member else { return refusal };
        if side.operands.is_empty() {
            refusal.help("that side has no arguments, so nothing of it goes on")
        } else if self.is_among(member, &[side.whole]) {
            refusal.help(format!("{rule} keeps {f} in the answer, and only its arguments go on"))
        } else if side.operands.iter().any(|&it| self.is_among(member, self.terms.args(it))) {
            refusal.help("a step goes down one level, and this lies deeper")
        } else if self.is_among(member, &other.operands) {
            refusal
                .help(format!("it is one of the {} side, and must stay there", hand.other().name()))
        } else if self.terms.head(member) == side.f && !self.terms.axioms(side.f).has_groups() {
            refusal.help(format!("{f} is not associative, so its arguments make no groups"))
        } else {
            refusal
        }
    }

    fn repeated(&self, hand: Hand, span: Span, operand: TermId) -> Refusal {
        let (shown, variable) = (self.shown(self.scope(), operand), self.variable());
        let side = hand.name();
        Slip::Repeated.at(
            span,
            format!("{shown} is used more often than the {side} side of {variable} has it"),
        )
    }

    fn lost(&self, side: &Operands, hand: Hand, positions: &[u32]) -> Refusal {
        let operand = |&position: &u32| side.operands[position as usize - 1];
        let named =
            positions.iter().take(MOST_NAMED).map(|it| self.shown(self.scope(), operand(it)));
        let others = (positions.len() > MOST_NAMED).then(|| positions.len() - MOST_NAMED);
        let lost = list(named.chain(others.map(|others| count(others, "other"))), "and");
        let (verb, variable) = (if positions.len() == 1 { "was" } else { "were" }, self.variable());
        let message = format!("{lost} {verb} lost from the {} side of {variable}", hand.name());
        Slip::Lost.at(self.step.span, message).help(
            "every argument goes into a new problem, as often as it occurs, even if both sides have it",
        )
    }
}

/// Takes one from the count of the pair, if any is left.
fn take(counts: &mut FxHashMap<[TermId; 2], usize>, pair: [TermId; 2]) -> bool {
    counts.get_mut(&pair).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
}
