//! A set of answers in a document: as a list, and as one shape with alternatives if it factors.

use super::formula::{Formula, FormulaPart, set};
use super::markup::Markup;
use super::story::substitutions;
use crate::english::count;
use crate::render::{Look, text};
use crate::session::report::*;
use crate::term::Expr;

/// A list with what leads up to it. Each item has its number, unless it has a bullet.
pub struct HeadedList {
    pub opening: String,
    pub items: Vec<(Option<String>, String)>,
}

/// The term, and on further lines its substitutions.
pub fn answer(markup: &dyn Markup, answer: &Answer) -> String {
    let mut lines = vec![markup.formula(&[FormulaPart::Term(&answer.term)])];
    if answer.variables.total() > 0 {
        lines.extend(substitutions(answer).map(|(side, bindings)| {
            let values = markup.formula(&set(&bindings, Formula::clone));
            format!("{}: {values}", input_name(side, answer.inputs))
        }));
    }
    lines.join(markup.line_break())
}

/// The terminal's, which says all that is known of the set.
fn heading(set: &AnswerSet) -> String {
    let bare = AnswerSet { node: 0, factored: None, ..set.clone() };
    let shown = text::report(Look { width: 1 << 20, ..Look::PLAIN }, &Report::Answers(bare));
    let heading = shown.lines().next().unwrap_or_default();
    match set.is_after_choice && set.source != Provenance::Result {
        true => format!("The choices of the derivation stand. {heading}"),
        false => heading.into(),
    }
}

fn factored(markup: &dyn Markup, Factored { shape, places }: &Factored) -> HeadedList {
    let tuple = |parts: Vec<FormulaPart>| {
        markup.formula(&Vec::from_iter(
            parts.into_iter().flat_map(|part| [FormulaPart::Sign(", "), part]).skip(1),
        ))
    };
    let alternative = |row: Result<&Vec<Expr>, usize>| match row {
        Ok(terms) => tuple(terms.iter().map(FormulaPart::Term).collect()),
        Err(more) => format!("{more} more"),
    };
    let place = |row: Result<&PlaceView, usize>| match row {
        Ok(PlaceView { names, alternatives }) => {
            let names =
                tuple(names.iter().map(|it| FormulaPart::Variable(it, &shape.dialect)).collect());
            (
                None,
                format!(
                    "{names}: {}",
                    Vec::from_iter(alternatives.rows().map(alternative)).join("; or ")
                ),
            )
        }
        Err(more) => (None, count(more, "more place")),
    };
    HeadedList {
        opening: markup.display(&markup.formula(&[FormulaPart::Term(shape)]))
            + &markup.paragraph("Each place of this shape takes any one of its alternatives:"),
        items: places.rows().map(place).collect(),
    }
}

pub fn sections(markup: &dyn Markup, set: &AnswerSet) -> Vec<HeadedList> {
    let item = |(shown, number): (&Answer, usize)| {
        let number = (set.source == Provenance::All).then(|| (&set.skipped + number).to_string());
        (number, answer(markup, shown))
    };
    let mut items: Vec<_> = set.answers.shown().zip(1..).map(item).collect();
    let is_cut = set.source == Provenance::All && set.remaining().bits() > 0;
    items.extend(is_cut.then(|| (None, count(set.remaining(), "more answer"))));
    let mut sections = match set.factored.as_ref().map(|it| factored(markup, it)) {
        None => vec![HeadedList { opening: String::new(), items }],
        Some(shape) if is_cut => vec![shape],
        Some(shape) => vec![shape, HeadedList { opening: markup.paragraph("Written out:"), items }],
    };
    sections[0].opening.insert_str(0, &markup.paragraph(&markup.text(&heading(set))));
    sections
}

pub fn whole(markup: &dyn Markup, set: &AnswerSet) -> String {
    let section = |HeadedList { opening, items }| match items.is_empty() {
        true => opening,
        false => opening + &markup.list(&items),
    };
    sections(markup, set).into_iter().map(section).collect()
}
