//! One page that steps through the derivation, with nothing to fetch.

use std::fmt::Write;

use num_bigint::BigUint;
use smallvec::SmallVec;

use crate::calculus::Rule;
use crate::english::{count, digits};
use crate::notation::{Dialect, Mark, Notation};
use crate::render::html::escaped;
use crate::render::prose::spans;
use crate::render::text::theory;
use crate::session::report::*;
use crate::syntax::Name;
use crate::term::{Expr, Role};

pub const COLOURS: &str = include_str!("colours.css");

fn name(role: Role, text: &str) -> String {
    // A browser would run the spaces of a string together.
    let text = escaped(text).replace(' ', "&nbsp;");
    let class = match role {
        Role::Constant => return text,
        Role::Commutative | Role::Associative => "theory",
        Role::Bound | Role::Lambda => "bound",
        Role::Free | Role::Variable => "variable",
        Role::Type | Role::Gap => "dim",
    };
    format!("<span class=\"{class}\">{text}</span>")
}

/// Prolog and Lisp are set as programs are.
fn in_its_face(set: String, dialect: &Dialect) -> String {
    if dialect.notation == Notation::Default { set } else { format!("<code>{set}</code>") }
}

pub fn variable(text: &str, dialect: &Dialect) -> String {
    in_its_face(name(Role::Variable, &dialect.spell(Role::Variable, text)), dialect)
}

pub fn term(expr: &Expr) -> String {
    let mut out = String::new();
    expr.marks(|mark| match mark {
        Mark::Name(role, text) => out += &name(role, text),
        Mark::Infix(role, text) => out += &format!("&nbsp;{}", name(role, text)),
        Mark::Sign(sign) => out.push(sign),
        Mark::Lambda => out.push('λ'),
        Mark::Gap(_) => out += &name(Role::Gap, "…"),
        Mark::Begin { spaced: true } => out.push(' '),
        Mark::Begin { .. } | Mark::End => {}
        Mark::Changed(begins) => out += if begins { "<mark>" } else { "</mark>" },
    });
    in_its_face(out, &expr.dialect)
}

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

fn maps(name: &str, value: &Expr) -> String {
    format!("{}&nbsp;↦ {}", variable(name, &value.dialect), term(value))
}

pub fn label(label: &Label) -> String {
    format!(
        "<b class=\"rule\">{}</b> {}",
        label.rule,
        escaped(&label.parameters.replace(" -> ", " ↦ "))
    )
}

fn item(class: &str, content: &str) -> String {
    format!("<li class=\"{class}\">{content}</li>")
}

/// One part of the state. `gone` is the problem that the step took from it, and `new` those it added.
fn part(
    title: &str,
    members: &Listing<Aup>,
    gone: Option<&Aup>,
    new: Option<&Listing<Aup>>,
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
            &transition
                .binding
                .as_ref()
                .map_or(item("dim", "∅"), |it| item("new", &maps(&it.variable, &it.value))),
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

pub fn page(story: &Story) -> String {
    let Chain { start, links, .. } = &story.chain;
    let rows: Vec<_> = links.rows().collect();
    let link = |index: usize| rows.get(index).and_then(|row| row.ok());
    let initial = [
        part("A", &start.pending, None, None),
        part("S", &start.store, None, None),
        row_of("σ", &item("dim", "∅")),
    ];
    let mut slides = slide("The problem", &initial.concat(), link(0));
    for (index, row) in rows.iter().enumerate() {
        slides += &match row {
            Ok(this) => step(this, link(index + 1)),
            Err(omitted) => slide(&format!("… {}", count(omitted, "more step")), "", None),
        };
    }
    if let Some(Answer { term: result, variables, columns, inputs, .. }) = &story.result {
        let side = |side: usize| {
            let row = |row: Result<&(Name, SmallVec<[Expr; 2]>), usize>| match row {
                Ok((variable, values)) => item("", &maps(variable, &values[side])),
                Err(omitted) => item("dim", &format!("… {} more", digits(omitted))),
            };
            Some(variables.rows().map(row).collect::<String>())
                .filter(|items| !items.is_empty())
                .unwrap_or_else(|| item("dim", "∅"))
        };
        let values: String =
            (0..*columns).map(|index| row_of(&input_name(index, *inputs), &side(index))).collect();
        slides += &slide(
            "The generalization",
            &(row_of("term", &item("new", &term(result))) + &values),
            None,
        );
    }
    let span = |(text, is_code)| match is_code {
        true => format!("<code>{}</code>", escaped(text)),
        false => escaped(text),
    };
    let header = format!(
        "<h1 class=\"math\">{}</h1>\n<p class=\"dim\">{}</p>",
        terms(&story.tree.problem),
        spans(&theory(&story.theory)).map(span).collect::<String>()
    );
    include_str!("slides.html")
        .replacen("/* colours */", COLOURS, 1)
        .replacen("<!-- slides -->", &slides, 1)
        .replacen("<!-- header -->", &header, 1)
}
