//! Branches, and the choice function's decision among them.

use crate::english::{count, digits};
use crate::render::Style;
use crate::render::page::{Doc, Printout, fill, then, verbatim};
use crate::search::choice::Reason;
use crate::session::report::{
    Abridged, BranchList, BranchView, CandidateView, DecisionView, Selection,
};
use crate::syntax::Name;
use crate::term::{Arrangement, Specificity};

/// Why the decision went as it did, in a sentence.
pub fn reason(decision: &DecisionView) -> String {
    let winner = decision
        .candidates
        .shown()
        .find(|candidate| candidate.won)
        .map_or("The winner", |candidate| &candidate.alignments);
    let syntactic = "so the step is the syntactic one";
    let tie = "The best lggs are equally specific";
    match decision.reason {
        Reason::OnlyCandidate => format!("{winner} is the only candidate for this step, so it wins."),
        Reason::EqualArguments => format!("{winner} aligns equal arguments, so no other candidate can beat it."),
        Reason::MostRigid => format!("{winner} wins: its lgg has the most rigid symbols."),
        Reason::FewestVariables => format!("{winner} wins: of the lggs with the most rigid symbols, its own has the fewest variables."),
        Reason::SmallestArities => format!("{winner} wins: the best lggs tie in symbols and variables, and its variables take the fewest arguments."),
        Reason::MostAlike => format!("{tie}. {winner} wins, since its sides have the most symbols in common."),
        Reason::LookAhead => format!("{tie}. {winner} wins, since finishing with it ends in a more specific answer."),
        Reason::First => format!("{tie}. {winner} wins, as the first of them."),
        Reason::NothingToAlign => "There is nothing to align, so the arguments are paired off: in their order, unless another pairing ends in a more specific answer.".into(),
        Reason::Heaviest => format!("{winner} wins: no other alignments keep more rigid symbols. What stands between them may meet the unit."),
        Reason::OnlyGaps => "There is nothing to align, so each side meets the unit.".into(),
        Reason::BestHalves => "The symbol is not associative, so it has few splits. The halves of this one have the most in common, or end in the most specific answer.".into(),
        Reason::TooManyChoices => format!("There are more than k choices, {syntactic}."),
        Reason::Ambiguous => format!("The one argument of a side has its head twice on the other, {syntactic}."),
        Reason::Undetermined => format!("The determinate set is ∅, {syntactic}."),
        Reason::NotDistinct => format!("The problem is not (k,l)-distinct, {syntactic}."),
    }
}

fn score(Specificity { rigid, variables, arities }: Specificity) -> String {
    format!("{rigid} rigid, {} of total arity {}", count(variables.0, "variable"), arities.0)
}

/// What the marks of a listing mean, and how to go on from it.
fn footer(list: &BranchList) -> Vec<String> {
    if let Selection::Least { found: 0, is_settled, .. } = list.selection {
        return vec![match is_settled {
            true => "None leads to a least answer: an earlier choice has ruled them out. `undo` goes back.".into(),
            false => "In the work allowed, none was found to lead to a least answer. `all` searches from here.".into(),
        }];
    }
    let mut footer = vec![match &list.pick_suffix {
        Some(suffix) => format!("`pick N{suffix}` takes one."),
        None => "`apply` takes one, with its parameters.".into(),
    }];
    if list.total.bits() > 1 {
        let has = |mark: fn(&BranchView) -> bool| list.shown.iter().any(mark);
        footer.extend(has(|it| it.is_starred).then(|| "★ marks the best lggs.".into()));
        footer.extend(
            match (has(|it| it.least == Some(true)), has(|it| it.least == Some(false))) {
                (true, true) => Some("✓ leads to a least answer, ✗ to none.".into()),
                (true, false) => Some("✓ leads to a least answer.".into()),
                (false, true) => Some("✗ leads to no least answer.".into()),
                (false, false) => None,
            },
        );
    }
    let (total, last) = (digits(&list.total), list.shown.last().map(|last| &last.number));
    let more = "`more` shows the next.";
    match list.selection {
        Selection::Fitting { has_more: true } => {
            footer.push(format!("More fit than these: {more}"))
        }
        Selection::Fitting { has_more: false } => footer.push("No more fit.".into()),
        Selection::Best { passed, ranked } => {
            footer.push(match list.total == ranked.into() {
                true => format!("All {total} are ranked."),
                false => format!("Only the first {} are ranked.", digits(ranked)),
            });
            footer.extend((passed + list.shown.len() < ranked).then(|| more.into()));
        }
        Selection::Least { has_more: true, .. } => footer.push(format!("More lead there: {more}")),
        Selection::Least { found, is_settled, .. } => footer.push(match is_settled {
            true => format!("In all, that holds of {}.", count(found, "branch")),
            false => "Others may too, but that takes too much work to tell.".into(),
        }),
        Selection::InOrder if last.is_some_and(|last| *last < list.total) => {
            footer.push(more.into());
            footer.extend(
                list.pick_suffix
                    .as_ref()
                    .filter(|_| list.shown.iter().all(BranchView::has_lgg))
                    .map(|at| format!("`branches best{at}` puts the best first.")),
            );
        }
        Selection::InOrder => {}
    }
    footer
}

impl Printout {
    pub(super) fn branches(&mut self, list: &BranchList) {
        let look = self.look;
        let heading = verbatim(Style::Strong, &count(&list.total, "branch")).append(" at");
        self.indented(0, heading.append(then(look.aup(&list.problem)).nest(2)));
        let is_choice = list.total.bits() > 1;
        let numbers: Vec<String> = list
            .shown
            .iter()
            .map(|branch| crate::english::abridge(&branch.number.to_string(), 24))
            .collect();
        let width = numbers.iter().map(String::len).max().unwrap_or(0);
        for (branch, number) in list.shown.iter().zip(numbers) {
            if self.is_stopped() {
                return;
            }
            let star =
                look.sign(Style::Good, if branch.is_starred && is_choice { "★ " } else { "  " });
            let problems = fill(look.members(&branch.made, |aup| look.sides(&aup.sides)), "; ");
            let problems = if branch.made.total() > 0 {
                Doc::text(": ").append(then(problems).nest(2))
            } else {
                Doc::nil()
            };
            self.hang(
                star.append(verbatim(Style::Strong, &format!("{number:>width$}  "))),
                look.label(&branch.label).append(problems),
            );
            if !branch.has_lgg() {
                continue;
            }
            let (style, sign) = match branch.least.filter(|_| is_choice) {
                Some(true) => (Style::Good, look.spell("✓")),
                Some(false) => (Style::Bad, look.spell("✗")),
                None => (Style::Plain, String::new()),
            };
            self.hang(
                verbatim(style, &format!("{:width$} {sign:>3}  ", ""))
                    .append(verbatim(Style::Dim, "lgg ")),
                look.term(&branch.lgg),
            );
        }

        self.say(Style::Dim, &footer(list).join(" "));
    }

    pub(super) fn heads(&mut self, heads: &[Abridged<Name>; 2]) {
        let look = self.look;
        for (side, heads) in ["left ", "right"].into_iter().zip(heads) {
            let heads = fill(look.members(heads, |head| verbatim(Style::Plain, head)), ",");
            self.hang(
                verbatim(Style::Dim, &format!("  {side} heads  ")),
                Doc::text("(").append(heads.nest(1)).append(")"),
            );
        }
    }

    pub(super) fn decision(&mut self, decision: &DecisionView) {
        let look = self.look;
        let heading = look
            .prose(Style::Strong, &format!("The choice function, with {}, at", decision.rigidity));
        self.indented(0, heading.append(then(look.aup(&decision.problem)).nest(2)));
        self.heads(&decision.heads);
        if decision.arrangement == Arrangement::Sum && decision.candidates.total() > 0 {
            self.indented(
                2,
                look.prose(
                    Style::Dim,
                    "The alignments of the first common head, each with the lgg of its pair:",
                ),
            );
        }
        let width = decision
            .candidates
            .shown()
            .map(|candidate| candidate.alignments.chars().count())
            .max()
            .unwrap_or(0);
        for row in decision.candidates.rows() {
            let Ok(CandidateView { alignments, lgg, won }) = row else {
                self.indented(4, look.omitted(row.err().unwrap_or(0)));
                continue;
            };
            let lead = look
                .sign(Style::Good, if *won { "  ★ " } else { "    " })
                .append(format!("{alignments:width$}  "));
            self.hang(
                lead,
                match lgg {
                    Ok((lgg, specificity)) => look.term(lgg).append(then(
                        look.prose(Style::Dim, &format!("({})", score(*specificity))),
                    )),
                    Err(why) => look.prose(Style::Dim, &format!("infeasible: {why}")),
                },
            );
        }
        self.say(Style::Plain, &reason(decision));
    }
}
