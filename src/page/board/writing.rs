//! The form in which the student writes a step: a rule, its problem, and the problems that it makes.
//!
//! The page's script puts a `try` together from it, so the session judges the step as any other. All
//! rules are offered with the same fields, since the form must not tell which of them applies.

use crate::calculus::Rule;
use crate::render::html::{Html, row, tag};
use crate::session::report::{Abridged, Applicable, StateView};

/// Each rule once, whichever side it is for.
fn rules() -> Vec<&'static str> {
    let mut names =
        Rule::ALL.map(|rule| rule.name().trim_end_matches("-L").trim_end_matches("-R")).to_vec();
    names.dedup();
    names
}

fn field(name: &str, words: &str) -> Html {
    let field =
        tag("input").with("name", name).with("aria-label", words).with("placeholder", words);
    let plain = field.with("autocapitalize", "none").with("autocomplete", "off");
    plain.with("autocorrect", "off").with("spellcheck", "false").of("")
}

/// Unless it `is_asked` for, the form is folded. There is none where no step is to be made.
pub fn section(
    state: &StateView,
    applicable: &Abridged<Applicable>,
    is_asked: bool,
) -> Option<Html> {
    let next = applicable.shown().next()?.problem.variable.name();
    let problems = state.snapshot.pending.shown().chain(state.snapshot.store.shown());
    let places = problems.map(|problem| {
        let name = problem.variable.name();
        tag("option").with_if(name == next, "selected", "").of(name)
    });
    let none = tag("option").with("value", "").of("choose…");
    let rules: Html = rules().into_iter().map(|name| tag("option").of(name)).collect();
    let rule = tag("select").with("name", "rule").with("required", "").of(row![none, rules]);
    let place = tag("select").with("name", "at").of(places.collect::<Html>());
    let problem = tag("li").of(row![
        field("label", "label"),
        field("left", "left side"),
        tag("span.math.relation").of("≜"),
        field("right", "right side"),
    ]);
    let advice = "Write the new problems. For Sol that is the one that is stored, and for Mer the one that stays. A label such as Y(x) is optional.";
    let form =
        tag("form").with("id", "written").with("data-node", state.node.to_string()).of(row![
            tag("p.actions").of(row![
                tag("label").of(row!["Rule ", rule]),
                tag("label").of(row!["at ", place])
            ]),
            tag("ol").with("aria-label", "The new problems").of(row![problem.clone(), problem]),
            tag("p.actions").of(row![
                tag("button.primary").of("Try the step"),
                tag("button.plain")
                    .with("type", "button")
                    .with("data-add-row", "")
                    .of("Another problem"),
            ]),
            tag("p.refusal").with("role", "status").of(""),
            tag("p.advice").of(advice),
        ]);
    let title = tag("summary").of(if is_asked { "Your step" } else { "Write the step yourself" });
    Some(
        tag("section.writing")
            .of(tag("details").with_if(is_asked, "open", "").of(row![title, form])),
    )
}
