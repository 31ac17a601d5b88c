//! A branching point: its arguments to pair, and its branches to take.

use num_bigint::BigUint;

use super::pairing::Pairing;
use crate::english::{abridge, count, digits};
use crate::render::html::{Html, button, math, row, sign, tag};
use crate::session::report::{Applicable, BranchList, BranchView, Selection};

/// The most branches that the board lists, and how many a button asks for.
const MOST: usize = 50;
const PAGE: usize = 10;

fn branch(list: &BranchList, branch: &BranchView) -> Html {
    let command = match &list.pick_suffix {
        Some(suffix) => format!("pick {}{suffix}", branch.number),
        None => branch.command.clone(),
    };
    let is_choice = list.total.bits() > 1;
    let star = (branch.is_starred && is_choice).then(|| sign("span.good", "★", "a best lgg"));
    let least = branch.least.filter(|_| is_choice).map(|least| match least {
        true => sign("span.good", "✓", "leads to a least answer"),
        false => sign("span.dim", "✗", "leads to no least answer"),
    });
    let made =
        Html::joined(math::members(&branch.made, |aup| math::sides(&aup.sides)), ";\u{2002}");
    let lgg = branch.has_lgg().then(|| row![tag("span.word").of("lgg "), math::term(&branch.lgg)]);
    let cells = [
        tag("span.number").of(abridge(&branch.number.to_string(), 12)),
        math::label(&branch.label),
        tag("span.math.made").of(made),
        tag("span.mark").of(row![least, star]),
        tag("span.math.lgg").of(lgg),
    ];
    tag("li").of(button("button.branch", &command).of(Html::joined(cells, " ")))
}

/// What the marks mean that some branch has.
fn legend(list: &BranchList, shown: &[BranchView]) -> String {
    if shown.is_empty() {
        return "None of them is known to lead to a least answer.".into();
    }
    let has = |mark: fn(&BranchView) -> bool| list.total.bits() > 1 && shown.iter().any(mark);
    let meanings = [
        has(|it| it.least == Some(true)).then_some("✓ leads to a least answer"),
        has(|it| it.least == Some(false)).then_some("✗ leads to no least answer"),
        has(|it| it.is_starred).then_some("★ a best syntactic lgg"),
    ];
    meanings.into_iter().flatten().collect::<Vec<_>>().join("\u{2003}")
}

/// Buttons for other branches than those that are shown.
fn pages(list: &BranchList, shown: &[BranchView], name: &str, is_open: bool) -> Option<Html> {
    let (first, last) = (&shown.first()?.number, &shown.last()?.number);
    let ask = |command: String, words: &str| button("button.plain", &command).of(words);
    let more = || ask("more".into(), "More");
    let page = |from: BigUint| {
        let to = (&from + (PAGE - 1)).min(list.total.clone());
        ask(
            format!("branches at {name} {from}..{to}"),
            &format!("{} to {}", digits(&from), digits(&to)),
        )
    };
    match list.selection {
        Selection::Fitting { has_more } => has_more.then(more),
        Selection::Best { passed, ranked } => Some(row![
            ask(format!("branches at {name}"), "In their order"),
            ask(format!("branches least at {name}"), "Only ✓"),
            (passed + list.shown.len() < ranked).then(more),
        ]),
        Selection::Least { has_more, .. } => {
            Some(row![ask(format!("branches at {name}"), "All of them"), has_more.then(more)])
        }
        Selection::InOrder if list.pick_suffix.is_none() || last.bits() > 64 => None,
        Selection::InOrder => Some(row![
            (is_open && list.total > PAGE.into())
                .then(|| ask(format!("branches best at {name}"), "Best first")),
            is_open.then(|| ask(format!("branches least at {name}"), "Only ✓")),
            (*first > 1u8.into()).then(|| page(first.max(&(PAGE + 1).into()) - PAGE)),
            (*last < list.total).then(|| page(last + 1u8)),
        ]),
    }
}

/// `at` is the problem, if it is among those that the board shows. Without a list there is a
/// button that asks for one. The page scrolls to a list that `is_asked` for. Unless the board `is_open`,
/// it offers nothing that would choose for the student.
pub fn section(
    at: Option<&Applicable>,
    list: Option<&BranchList>,
    is_asked: bool,
    is_open: bool,
) -> Option<Html> {
    let problem = list.map(|list| &list.problem).or(at.map(|at| &at.problem))?;
    let name = problem.variable.name();
    let total = list.map(|list| &list.total).or(at.and_then(|at| at.branches.as_ref()));
    let total = total.filter(|total| total.bits() < 64);
    let title = total.map_or("Very many branches".into(), |total| count(total, "branch"));
    let title = row![title, " at ", tag("span.math").of(math::term(&problem.variable))];
    let choose = is_open
        .then(|| button("button.plain", &format!("choose at {name}")).of("Let hopau choose"));

    let pairing = at.and_then(Pairing::at).map(|pairing| {
        tag("div").with("id", "pairing").of(pairing.set(&pairing.nothing_selected(), None))
    });
    let branches = match list {
        Some(list) => {
            let shown = &list.shown[..list.shown.len().min(MOST)];
            let rows: Html = shown.iter().map(|one| branch(list, one)).collect();
            // The list may be longer than the pane, so what explains and orders it stands above.
            let bar =
                row![tag("span.advice").of(legend(list, shown)), pages(list, shown, name, is_open)];
            row![tag("footer").of(bar), tag("ol.branches").of(rows)]
        }
        None => tag("footer").of(row![
            button("button.plain", &format!("branches at {name}")).of("List the branches"),
            is_open.then(
                || button("button.plain", &format!("branches best at {name}")).of("Best first")
            ),
        ]),
    };
    let header = tag("header").of(row![tag("h2").of(title), choose]);
    Some(
        tag(if is_asked { "section.choice.asked" } else { "section.choice" })
            .of(row![header, pairing, branches]),
    )
}
