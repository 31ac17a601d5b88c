//! A; S; σ, with each problem that a rule applies to as a button.

use super::{enlarge, members};
use crate::calculus::Rule;
use crate::english::{count, digits};
use crate::render::html::{Html, button, math, row, tag};
use crate::session::report::{Abridged, Applicable, Aup, RoundOf, StateView};

/// Whether there are several branches. Only very many are too slow to count.
pub fn is_choice(at: &Applicable) -> bool {
    at.branches.as_ref().is_none_or(|branches| branches.bits() > 1)
}

/// The command that a click on a problem stands for, and a word or two that say so.
pub fn action(at: &Applicable) -> (String, String) {
    let name = at.problem.variable.name();
    let step = |rule: Rule, place: &str| (format!("apply {rule} {place} {name}"), rule.to_string());
    match (&at.rules[..], &at.partner) {
        _ if is_choice(at) => {
            let branches = at.branches.as_ref().filter(|branches| branches.bits() < 32);
            let words = branches.map_or("many branches".into(), |them| count(them, "branch"));
            (format!("branches at {name}"), words)
        }
        (_, Some(partner)) => step(Rule::Mer, partner),
        (&[rule @ (Rule::Dec | Rule::Abs | Rule::Sol), ..], _) => step(rule, "at"),
        ([Rule::DecH, ..], _) => (format!("pick 1 at {name}"), Rule::DecH.to_string()),
        // The one branch has parameters, which `pick` knows.
        _ => (format!("pick 1 at {name}"), "1 branch".into()),
    }
}

pub fn applicable<'r>(rules: &'r Abridged<Applicable>, name: &str) -> Option<&'r Applicable> {
    rules.shown().find(|at| at.problem.variable.name() == name)
}

fn problem(aup: &Aup, rules: Option<&Abridged<Applicable>>) -> Html {
    let set = tag("span.math").of(math::aup(aup));
    match rules.and_then(|rules| applicable(rules, aup.variable.name())).map(action) {
        Some((command, words)) => {
            button("button.problem", &command).of(row![set, " ", tag("span.tag").of(words)])
        }
        None => tag("span.problem").of(set),
    }
}

/// One part of the state.
fn part(
    sign: Html,
    meaning: &str,
    members: impl Iterator<Item = Html>,
    list: &'static str,
) -> Html {
    let mut items: Vec<Html> = members.map(|member| tag("li").of(member)).collect();
    if items.is_empty() {
        items.push(tag("li.math.dim.empty").of("∅"));
    }
    let name = tag("dt.math").with("title", meaning).of(sign);
    row![name, tag("dd").of(tag(list).with("aria-label", meaning).of(Html::from_iter(items)))]
}

/// Without `rules`, the problems are no buttons.
pub fn section(state: &StateView, rules: Option<&Abridged<Applicable>>) -> Html {
    let problems = |list| members(list, |aup| problem(aup, rules));
    let letter = |letter: &str| tag("i").of(letter);
    let bindings = members(&state.bindings, |it| tag("span.math").of(math::binding(it)));
    let so_far = (state.bindings.total() > 0).then(|| {
        let instance = tag("span.math").of(math::term(&state.so_far.instance));
        let sign = row![math::term(&state.so_far.variable), letter("σ")];
        part(sign, "The generalization so far", [instance].into_iter(), "ul.inline")
    });
    let parts = row![
        part(letter("A"), "The pending problems", problems(&state.snapshot.pending), "ul"),
        part(letter("S"), "The store of solved problems", problems(&state.snapshot.store), "ul"),
        part(letter("σ"), "The bindings", bindings, "ul.inline"),
        so_far,
    ];
    let advice = match rules.map(Abridged::total) {
        None => tag("span.advice").of("Write the next step below"),
        Some(0) if state.finished => tag("span.advice").of("No rule applies"),
        Some(0) => button("button.primary", "step").of("Begin the next round"),
        _ => tag("span.advice").of("Click a problem to step it"),
    };
    let round = state
        .round
        .map(|RoundOf(round, rounds)| format!(", in round {round} of {}", digits(rounds)));
    let heading = row![
        tag("h2").of(row![format!("State at node {}", state.node), round]),
        advice,
        enlarge("state")
    ];
    tag("section.state").of(row![tag("header").of(heading), tag("dl").of(parts)])
}
