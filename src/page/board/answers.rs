//! Generalizations, each over its inputs. A variable and what it stands for carry one number, by
//! which the page lights them up together.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use serde_json::json;

use super::unfold;
use crate::english::digits;
use crate::notation::name::APPLIED;
use crate::notation::{Expr, Role};
use crate::page::log::prose;
use crate::render::html::{Html, Tag, button, math, row, tag};
use crate::session::report::{
    Abridged, Answer, AnswerSet, Aup, Descent, Factored, PlaceView, Provenance, VariablePlace,
    input_name,
};

/// The most answers that the board shows at once, and the most bindings of one.
pub const MOST_ANSWERS: usize = 250;
const MOST: usize = 20;
/// No more of an answer is searched for its variables.
const LARGEST: usize = 1000;
/// How many colours the page has for variables.
const HUES: usize = 4;

/// What the answers are shown against.
#[derive(Clone, Copy)]
pub struct Backdrop<'p> {
    pub problem: &'p Aup,
    /// The command that has led from them to the current node.
    pub derived: Option<&'p str>,
}

fn lit(selector: &'static str, variable: usize) -> Tag {
    tag(selector)
        .with("data-variable", variable.to_string())
        .with("data-hue", (variable % HUES).to_string())
}

/// The answer, with each of its variables as something to point at.
fn generalization(answer: &Answer) -> Html {
    let term = &answer.term;
    let (mut nodes, mut variables) = (Vec::new(), Vec::new());
    for (index, node) in term.nodes.iter().enumerate().take(LARGEST) {
        let name = math::name_at(term, index);
        let variable = answer.variables.shown().take(LARGEST).position(|(it, _)| **it == *name);
        if let Some(variable) = variable.filter(|_| node.role == Role::Variable) {
            nodes.push(index);
            variables.push(variable);
        }
    }
    math::term_with(term, &nodes, |index| lit("span", variables[index]).with("tabindex", "0"))
}

/// The node of a term that a way leads to, if that is shown.
fn node_at(term: &Expr, way: &[Descent]) -> Option<usize> {
    way.iter().try_fold(0, |node, descent| match *descent {
        Descent::Body if term.nodes[node].role != Role::Lambda => Some(node),
        Descent::Core if math::name_at(term, node) != APPLIED => Some(node),
        Descent::Body => math::arguments(term, node).last(),
        Descent::Core => math::arguments(term, node).next(),
        Descent::Argument(position) => math::arguments(term, node).nth(position),
    })
}

/// An input with the places of the variables, and the substitution that gives it.
fn instance(answer: &Answer, side: usize, input: &Expr) -> Html {
    let found = |place: &VariablePlace| {
        let variable = answer.variables.shown().position(|(name, _)| *name == place.variable)?;
        Some((node_at(input, &place.way)?, variable))
    };
    let places = answer.places.get(side).filter(|_| input.is_whole());
    let places: BTreeMap<usize, usize> = places.into_iter().flatten().filter_map(found).collect();
    let (nodes, variables): (Vec<_>, Vec<_>) = places.into_iter().unzip();
    let term = math::term_with(input, &nodes, |index| lit("span.place", variables[index]));
    let shown = answer.variables.head.iter().take(MOST).enumerate();
    let mut bindings: Vec<Html> = shown
        .filter_map(|(index, (name, values))| {
            Some(lit("span.binding", index).of(math::maps(name, values.get(side)?)))
        })
        .collect();
    let omitted = answer.variables.total() - bindings.len();
    bindings.extend((omitted > 0).then(|| math::omitted(omitted)));
    let substitution = (!bindings.is_empty()).then(|| row!["{", Html::joined(bindings, ", "), "}"]);
    row![tag("dd.math.input").of(term), tag("dd.math.substitution").of(substitution)]
}

/// One answer over its inputs. `derive` is its button.
fn card(answer: &Answer, set: &AnswerSet, posed: Backdrop, derive: Option<Html>) -> Html {
    let input = |(side, input)| {
        row![tag("dt").of(input_name(side, answer.inputs)), instance(answer, side, input)]
    };
    let inputs = posed.problem.terms().map_while(Result::ok).take(answer.columns).enumerate();
    let mut rows: Vec<Html> = inputs.map(input).collect();
    if rows.len() < answer.inputs {
        let others = math::omitted(answer.inputs - rows.len());
        rows.push(row![tag("dt").of("others"), tag("dd").of(others)]);
    }
    // In the whole set that goes without saying.
    let is_news = set.source != Provenance::All || set.stop.is_some() || set.is_after_choice;
    let least = match answer.is_least {
        true => is_news.then(|| tag("span.advice.good").of("✓ least general")),
        false => {
            is_narrowed(set).then(|| tag("span.advice.bad").of("not shown to be least general"))
        }
    };
    tag("li.answer").of(row![
        tag("header").of(row![tag("span.math").of(generalization(answer)), least, derive]),
        tag("dl").of(Html::from_iter(rows)),
    ])
}

/// Whether it is of a search that earlier choices have confined.
fn is_narrowed(set: &AnswerSet) -> bool {
    set.is_after_choice && set.source != Provenance::Result
}

/// The answers of a set that are shown, each with its number.
pub fn cards(set: &AnswerSet, posed: Backdrop) -> Html {
    let card = |(index, answer): (usize, &Answer)| {
        let derive = set.can_be_derived().then(|| {
            let command = format!("derive {}", &set.skipped + index + 1u8);
            button("button.plain", &command).of(if posed.derived == Some(&command) {
                "Derived"
            } else {
                "Derive it"
            })
        });
        card(answer, set, posed, derive)
    };
    tag("ol").of(set.answers.head.iter().take(MOST_ANSWERS).enumerate().map(card).collect::<Html>())
}

/// The alternatives of each place as buttons, over the `member` of the set that has those `chosen`.
/// They count from 0, and where none is chosen it is the first.
pub fn alternatives(factored: &Factored, chosen: &[usize], member: Html) -> Html {
    let place = |(index, place): (usize, &PlaceView)| {
        let current = chosen.get(index).copied().unwrap_or(0);
        let alternative = |(number, terms): (usize, &Vec<Expr>)| {
            let mut choices = chosen.to_vec();
            choices.resize(choices.len().max(index + 1), 0);
            choices[index] = number;
            tag("button.argument")
                .with("data-alternatives", json!(choices).to_string())
                .with("data-key", format!("{index} {number}"))
                .with("aria-pressed", (number == current).to_string())
                .of(Html::joined(terms.iter().map(math::term), ", "))
        };
        let names = place.names.iter().map(|name| math::variable(&factored.shape.dialect, name));
        let Abridged { head, omitted, .. } = &place.alternatives;
        let buttons: Html = head.iter().enumerate().map(alternative).collect();
        let more = (*omitted > 0).then(|| unfold(*omitted));
        row![tag("dt.math").of(Html::joined(names, ", ")), tag("dd.math").of(row![buttons, more])]
    };
    let Abridged { head, omitted, .. } = &factored.places;
    row![
        tag("p.math.shape").of(math::term(&factored.shape)),
        tag("dl.places").of(head.iter().enumerate().map(place).collect::<Html>()),
        (*omitted > 0).then(|| tag("p").of(unfold(*omitted))),
        member,
    ]
}

/// `body` is its cards or its alternatives.
pub fn section(set: &AnswerSet, body: Html) -> Html {
    let is_set = matches!(set.source, Provenance::All | Provenance::Count);
    let from = (set.node > 0 && set.source != Provenance::Result)
        .then(|| format!(", from node {}", set.node));
    let warning = is_narrowed(set).then(|| {
        let anew = if is_set { "goto 0\nall" } else { "goto 0\nbest" };
        tag("p.warning").of(row![
            "The choices made so far stand, and may have ruled out better answers. ",
            button("button.plain", anew).of("Solve the whole problem"),
        ])
    });
    let on_heads = set.on_heads.as_deref().map(|remark| {
        let again = button("button.plain", "set heads on\nproblem\nbest");
        let again = remark.contains("set heads on").then(|| again.of("Allow head variables"));
        tag("p.advice").of(row![prose(remark), " ", again])
    });
    let advice = match &set.factored {
        Some(_) => Some("Choose one for each place"),
        None => {
            set.answers.shown().any(|it| it.variables.total() > 0).then_some("Point at a variable")
        }
    };
    let left = set.remaining() + set.answers.head.len().saturating_sub(MOST_ANSWERS);
    let more = match set.source {
        _ if left == BigUint::ZERO || set.factored.is_some() => None,
        Provenance::Count => Some(button("button.plain", "all").of("Show them")),
        _ if set.answers.head.len() < MOST_ANSWERS => Some(unfold(left)),
        _ => {
            let first = &set.skipped + MOST_ANSWERS + 1u8;
            let next = format!("all {first}..{}", &first + MOST_ANSWERS - 1u8);
            Some(button("button.more", &next).of(format!("… {} more", digits(left))))
        }
    };
    tag("section.answers").of(row![
        tag("header").of(row![
            tag("h2").of(row![set.title(), from]),
            advice.map(|it| tag("span.advice").of(it))
        ]),
        warning,
        tag("div").with("id", "members").of(body),
        more,
        on_heads,
    ])
}
