//! One page that steps through the derivation, with nothing to fetch.

use std::fmt::Write;

use num_bigint::BigUint;

use super::answers::{HeadedList, sections};
use super::formula::{FormulaPart, maps};
use super::html_document::{COLOURS, HtmlMarkup, formula, label, term};
use super::markup::Markup;
use super::story::{Listener, substitutions, tell};
use crate::calculus::Rule;
use crate::english::{count, digits};
use crate::render::html::narration;
use crate::render::text::theory;
use crate::session::report::*;
use crate::term::Expr;

fn terms(aup: &Aup) -> String {
    let side = |(index, row): (usize, Result<&Expr, usize>)| {
        let sign = if index == 0 { "" } else { "≜&nbsp;" };
        format!("<span class=\"side\">{sign}{}</span>", row.map_or_else(|_| "…".into(), term))
    };
    aup.terms().enumerate().map(side).collect::<Vec<_>>().join(" ")
}

fn aup(aup: &Aup) -> String {
    format!("{}: {}", term(&aup.variable), terms(aup))
}

fn item(class: &str, content: &str) -> String {
    format!("<li class=\"{class}\">{content}</li>")
}

/// One part of the state. `gone` is the problem that the step took from it, and `new` those it added.
fn part(
    title: &str,
    members: &Abridged<Aup>,
    gone: Option<&Aup>,
    new: Option<&Abridged<Aup>>,
) -> String {
    let is_new = |member: &Aup| {
        new.is_some_and(|new| {
            new.shown().any(|made| made.variable.name() == member.variable.name())
        })
    };
    let row = |row: Result<&Aup, usize>| match row {
        Ok(member) => item(if is_new(member) { "new" } else { "" }, &aup(member)),
        Err(omitted) => item("dim", &format!("… {} more", digits(omitted))),
    };
    let items: String = gone
        .map(|gone| item("gone", &aup(gone)))
        .into_iter()
        .chain(members.rows().map(row))
        .collect();
    row_of(title, &if items.is_empty() { item("dim", "∅") } else { items })
}

fn row_of(title: &str, items: &str) -> String {
    format!("<dt>{title}</dt><dd><ul>{items}</ul></dd>\n")
}

fn branches(list: &BranchList, taken: Option<&BigUint>) -> String {
    let mut out = format!(
        "<h3>{} at {}</h3>\n<ol class=\"branches\">\n",
        count(&list.total, "branch"),
        term(&list.problem.variable)
    );
    for branch in &list.shown {
        let problems: Vec<String> = branch.made.shown().map(terms).collect();
        let is_taken = taken == Some(&branch.number);
        let _ = writeln!(
            out,
            "<li class=\"{}\"><span class=\"number\">{}{}</span><span>{}{}</span><span class=\"math\">{}</span><span class=\"math\"><span class=\"dim\">lgg</span> {}</span></li>",
            if is_taken {
                "taken"
            } else if branch.is_starred {
                "best"
            } else {
                ""
            },
            if branch.is_starred { "★&nbsp;" } else { "" },
            digits(&branch.number),
            label(&branch.label),
            if is_taken { " <em>◀&nbsp;next</em>" } else { "" },
            problems.join("; "),
            term(&branch.lgg),
        );
    }
    let shown = if list.total > list.shown.len().into() { "Not all are listed. " } else { "" };
    format!("{out}</ol>\n<p class=\"dim\">{shown}★ marks the best syntactic lggs.</p>\n")
}

/// A slide, with the branches that the next step chooses among.
fn slide(heading: &str, state: &str, next: Option<&Link>) -> String {
    let choice = next
        .and_then(|link| link.choice.as_ref())
        .map(|(list, taken)| branches(list, taken.as_ref()));
    format!(
        "<section>\n<h2>{heading}</h2>\n<dl class=\"math\">\n{state}</dl>\n{}</section>\n",
        choice.unwrap_or_default()
    )
}

fn step(Link { transition, after, .. }: &Link, next: Option<&Link>) -> String {
    let rule = transition.label.rule;
    let (consumed, made) = (Some(&transition.consumed), Some(&transition.made));
    let state = [
        part("A", &after.pending, consumed.filter(|_| rule != Rule::Mer), made),
        part("S", &after.store, consumed.filter(|_| rule == Rule::Mer), made),
        row_of(
            "σ",
            &transition.binding.as_ref().map_or(item("dim", "∅"), |it| {
                item("new", &formula(&maps(&it.variable, &it.value)))
            }),
        ),
        row_of(
            &if rule == Via::Round {
                "from".into()
            } else {
                format!("{}σ", term(&transition.so_far.variable))
            },
            &item("", &term(&transition.so_far.instance)),
        ),
    ];
    slide(
        &format!("⟹ {} <small>node {}</small>", label(&transition.label), transition.node),
        &state.concat(),
        next,
    )
}

#[derive(Default)]
struct Slides {
    header: String,
    sections: String,
}

impl Listener for Slides {
    fn problem(&mut self, problem: &Aup, axioms: &Assumptions) {
        let (problem, axioms) = (terms(problem), narration(&theory(axioms)));
        self.header = format!("<h1 class=\"math\">{problem}</h1>\n<p class=\"dim\">{axioms}</p>");
    }

    fn start(&mut self, state: &Snapshot, next: Option<&Link>) {
        let parts = [
            part("A", &state.pending, None, None),
            part("S", &state.store, None, None),
            row_of("σ", &item("dim", "∅")),
        ];
        self.sections += &slide("The problem", &parts.concat(), next);
    }

    fn step(&mut self, _: usize, link: &Link, next: Option<&Link>) {
        self.sections += &step(link, next);
    }

    fn skip(&mut self, steps: usize) {
        self.sections += &slide(&format!("… {}", count(steps, "more step")), "", None);
    }

    fn end(&mut self, outcome: Result<&Answer, &SoFar>, picture: Option<&Picture>) {
        if let Some(trees) = picture.map(|picture| HtmlMarkup.picture(picture)) {
            self.sections +=
                &format!("<section>\n<h2>The terms as trees</h2>\n{trees}</section>\n");
        }
        let Ok(answer) = outcome else { return };
        let mut rows = row_of("term", &item("new", &term(&answer.term)));
        for (side, bindings) in substitutions(answer) {
            let binding = |row: Result<&Vec<FormulaPart>, usize>| match row {
                Ok(binding) => item("", &formula(binding)),
                Err(omitted) => item("dim", &format!("… {} more", digits(omitted))),
            };
            let none = (bindings.total() == 0).then(|| item("dim", "∅"));
            let items: String = bindings.rows().map(binding).chain(none).collect();
            rows += &row_of(&input_name(side, answer.inputs), &items);
        }
        self.sections += &slide("The generalization", &rows, None);
    }

    fn answers(&mut self, set: &AnswerSet) {
        for HeadedList { opening, items } in sections(&HtmlMarkup, set) {
            let pages = items.chunks(if items.iter().all(|it| it.0.is_none()) { 10 } else { 4 });
            for page in pages.chain(items.is_empty().then_some(&items[..])) {
                let list = HtmlMarkup.list(page);
                self.sections += &format!(
                    "<section class=\"answers\">\n<h2>Answers</h2>\n{opening}{list}</section>\n"
                );
            }
        }
    }
}

pub fn page(story: &Story) -> String {
    let mut slides = Slides::default();
    tell(story, &mut slides);
    include_str!("slides.html")
        .replacen("/* colours */", COLOURS, 1)
        .replacen("<!-- slides -->", &slides.sections, 1)
        .replacen("<!-- header -->", &slides.header, 1)
}
