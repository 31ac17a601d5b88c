//! Generalizations, each over its inputs. A variable and what it stands for carry one number, by
//! which the page lights them up together.

use super::places::places;
use crate::notation::{Expr, Role};
use crate::render::html::math;
use crate::render::html::{Html, Tag, button, row, tag};
use crate::session::report::{Answer, AnswerSet, Aup, Source, Theory, input_name};

/// The most answers, and the most bindings of one, that the board shows.
const MOST: usize = 20;
/// A larger answer is not searched for its places.
const LARGEST: usize = 1000;
/// How many colours the page has for variables.
const HUES: usize = 4;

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

/// An input with the places of the variables, and the substitution that gives it.
fn instance(answer: &Answer, side: usize, input: &Expr, theory: &Theory) -> Html {
    let found = (answer.term.size() <= LARGEST).then(|| places(answer, side, input, theory));
    let (nodes, variables): (Vec<_>, Vec<_>) = found.flatten().into_iter().flatten().unzip();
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

/// `derived` is the command that has led from the set to the current node.
pub fn section(set: &AnswerSet, problem: &Aup, theory: &Theory, derived: Option<&str>) -> Html {
    let total = set.answers.total();
    let title = set.title();
    let from =
        (set.node > 0 && set.source != Source::Result).then(|| format!(", from node {}", set.node));
    let is_narrowed = set.is_after_choice && set.source != Source::Result;
    let warning = is_narrowed.then(|| {
        let anew = button("button.plain", "goto 0\nall").of("Solve the whole problem");
        tag("p.warning").of(row![
            "The choices made so far stand, and may have ruled out better answers. ",
            anew
        ])
    });
    let card = |(answer, number): (&Answer, usize)| {
        let derive = matches!(set.source, Source::All | Source::Best { .. }).then(|| {
            let command = format!("derive {}", &set.skipped + number);
            let words = if derived == Some(&command) { "Derived" } else { "Derive it" };
            button("button.plain", &command).of(words)
        });
        let input = |(side, input)| {
            row![
                tag("dt").of(input_name(side, answer.inputs)),
                instance(answer, side, input, theory)
            ]
        };
        let inputs = problem.terms().map_while(Result::ok).take(answer.columns).enumerate();
        let mut rows: Vec<Html> = inputs.map(input).collect();
        if rows.len() < answer.inputs {
            rows.push(row![
                tag("dt").of("others"),
                tag("dd").of(math::omitted(answer.inputs - rows.len()))
            ]);
        }
        // In the whole set that goes without saying.
        let is_news = set.source != Source::All || set.stop.is_some() || set.is_after_choice;
        let least = match answer.is_least {
            true => is_news.then(|| tag("span.advice.good").of("✓ least general")),
            false => {
                is_narrowed.then(|| tag("span.advice.bad").of("not shown to be least general"))
            }
        };
        tag("li.answer").of(row![
            tag("header").of(row![tag("span.math").of(generalization(answer)), least, derive]),
            tag("dl").of(Html::from_iter(rows)),
        ])
    };
    let shown = &set.answers.head[..set.answers.head.len().min(MOST)];
    let has_variables = shown.iter().any(|answer| answer.variables.total() > 0);
    tag("section.answers").of(row![
        tag("header").of(row![
            tag("h2").of(row![title, from]),
            has_variables.then(|| tag("span.advice").of("Point at a variable")),
        ]),
        warning,
        tag("ol").of(shown.iter().zip(1..).map(card).collect::<Html>()),
        (total > shown.len()).then(|| math::omitted(total - shown.len())),
    ])
}
