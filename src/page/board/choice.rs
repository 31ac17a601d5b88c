//! A branching point: its arguments to pair, and its branches to take.

use super::pairing::Pairing;
use crate::english::{abridge, count, digits};
use crate::page::html::{Html, button, row, tag};
use crate::page::math;
use crate::session::report::{Applicable, BranchList, BranchView};

/// The most branches that the board lists, and how many a button asks for.
const MOST: usize = 50;
const PAGE: usize = 10;

fn branch(list: &BranchList, branch: &BranchView) -> Html {
    let command = match &list.pick_suffix {
        Some(suffix) => format!("pick {}{suffix}", branch.number),
        None => branch.command.clone(),
    };
    let is_starred = branch.best && list.shown.len() > 1;
    let star = tag("span.good").with("role", "img").with("aria-label", "best").of("★");
    let made =
        Html::joined(math::members(&branch.made, |aup| math::sides(&aup.sides)), ";\u{2002}");
    let lgg = row![tag("span.word").of("lgg "), math::term(&branch.lgg)];
    let cells = [
        tag("span.number").of(abridge(&branch.number.to_string(), 12)),
        math::label(&branch.label),
        tag("span.math.made").of(made),
        tag("span.mark").of(is_starred.then_some(star)),
        tag("span.math.lgg").of(lgg),
    ];
    tag("li").of(button("button.branch", &command).of(Html::joined(cells, " ")))
}

/// Buttons for the branches before and after those that are shown.
fn pages(list: &BranchList, shown: &[BranchView], name: &str) -> Option<Html> {
    let (first, last) = (&shown.first()?.number, &shown.last()?.number);
    let is_a_range = last >= first && last - first + 1u8 == shown.len().into();
    if list.more_fit.is_some() || list.pick_suffix.is_none() || !is_a_range || last.bits() > 64 {
        return None;
    }
    let page = |from: num_bigint::BigUint| {
        let to = (&from + (PAGE - 1)).min(list.total.clone());
        let words = format!("{} to {}", digits(&from), digits(&to));
        button("button.plain", &format!("branches at {name} {from}..{to}")).of(words)
    };
    let earlier = (*first > 1u8.into()).then(|| page(first.max(&(PAGE + 1).into()) - PAGE));
    Some(row![earlier, (*last < list.total).then(|| page(last + 1u8))])
}

/// `at` is the problem, if it is among those that the board shows. Without a list there is a
/// button that asks for one. The page scrolls to a list that `is_asked` for.
pub fn section(at: Option<&Applicable>, list: Option<&BranchList>, is_asked: bool) -> Option<Html> {
    let problem = list.map(|list| &list.problem).or(at.map(|at| &at.problem))?;
    let name = problem.variable.name();
    let total = list.map(|list| &list.total).or(at.and_then(|at| at.branches.as_ref()));
    let total = total.filter(|total| total.bits() < 64);
    let title = total.map_or("Very many branches".into(), |total| count(total, "branch"));
    let title = row![title, " at ", tag("span.math").of(math::term(&problem.variable))];
    let choose = button("button.plain", &format!("choose at {name}")).of("Let hopau choose");

    let pairing = at.and_then(Pairing::at).map(|pairing| {
        tag("div").with("id", "pairing").of(pairing.set(&pairing.nothing_selected(), None))
    });
    let branches = match list {
        Some(list) => {
            let shown = &list.shown[..list.shown.len().min(MOST)];
            let rows: Html = shown.iter().map(|one| branch(list, one)).collect();
            let legend = (shown.len() > 1).then_some("★ marks the best syntactic lggs shown");
            let footer = row![tag("span.advice").of(legend), pages(list, shown, name)];
            row![tag("ol.branches").of(rows), tag("footer").of(footer)]
        }
        None => tag("footer")
            .of(button("button.plain", &format!("branches at {name}")).of("List the branches")),
    };
    let header = tag("header").of(row![tag("h2").of(title), choose]);
    Some(
        tag(if is_asked { "section.choice.asked" } else { "section.choice" })
            .of(row![header, pairing, branches]),
    )
}
