//! Pairing arguments by selecting them, under A or AC.
//!
//! In a + g(b) + c ≜ g(d) + e, selecting g(b) and g(d) is `pair g(b), g(d)`. The session
//! judges that command, so a selection that no rule allows gets the session's own refusal.

use crate::calculus::Rule;
use crate::english::commas;
use crate::error::{Error, Result};
use crate::notation::expr::ExprNode;
use crate::notation::{Expr, Notation, Role};
use crate::page::log::prose;
use crate::page::request::Clicked;
use crate::render::html::{Html, button, math, row, tag};
use crate::session::report::{Applicable, Aup, Report, Transition};

pub struct Pairing<'p> {
    problem: &'p Aup,
    /// Under A a pair is made of first arguments, so to select one is to select all before it.
    is_ordered: bool,
}

/// What a selection would do.
pub struct Preview {
    command: String,
    step: Transition,
    /// An exercise keeps it back, since it is often the answer.
    pub lgg: Option<Expr>,
}

impl<'p> Pairing<'p> {
    pub fn at(at: &'p Applicable) -> Option<Self> {
        let is_ordered = at.rules.iter().find_map(|rule| match rule {
            Rule::DecA(_) => Some(true),
            Rule::DecAC(_) => Some(false),
            _ => None,
        })?;
        Some(Self { problem: &at.problem, is_ordered })
    }

    pub fn nothing_selected(&self) -> Clicked {
        Clicked { at: self.problem.variable.name().into(), places: Default::default() }
    }

    /// The selection after a click on an argument.
    fn toggled(&self, selection: &Clicked, side: usize, place: usize) -> Clicked {
        let mut toggled = selection.clone();
        let places = &mut toggled.places[side];
        match places.binary_search(&place) {
            Ok(_) if self.is_ordered && places.last() == Some(&place) => places.clear(),
            _ if self.is_ordered => *places = (0..=place).collect(),
            Ok(index) => _ = places.remove(index),
            Err(index) => places.insert(index, place),
        }
        toggled
    }

    /// The selected arguments of one side as a term, unless a part of them is not shown.
    fn group(&self, side: usize, places: &[usize]) -> Option<String> {
        let whole = &self.problem.sides[side];
        let arguments: Vec<usize> = math::arguments(whole, 0).collect();
        let mut group = Expr { dialect: whole.dialect.clone(), ..Expr::default() };
        let mut copy = |node: usize| {
            group.labels += math::name_at(whole, node);
            group
                .nodes
                .push(ExprNode { label_end: group.labels.len() as u32, ..whole.nodes[node] });
        };
        if places.len() > 1 {
            copy(0);
        }
        for &place in places {
            let first = *arguments.get(place)?;
            (first..first + whole.nodes[first].extent as usize).for_each(&mut copy);
        }
        group.nodes[0].extent = group.nodes.len() as u32;
        // In Prolog the comma between the two terms binds tighter than some operators.
        let is_loose = group.dialect.notation == Notation::Prolog
            && group.size() > 1
            && !group.name().starts_with(char::is_alphabetic);
        let text = if is_loose { format!("({})", group.text()) } else { group.text() };
        group.nodes.iter().all(|node| node.role != Role::Gap).then_some(text)
    }

    fn by_terms(&self, Clicked { at, places }: &Clicked) -> Option<String> {
        Some(format!("pair {}, {} at {at}", self.group(0, &places[0])?, self.group(1, &places[1])?))
    }

    /// For arguments that are too large to be shown whole.
    fn by_places(&self, Clicked { at, places }: &Clicked) -> Result<String> {
        let (hand, group, single) = match places.each_ref().map(Vec::as_slice) {
            [group, &[single]] => ("L", group, single),
            [&[single], group] => ("R", group, single),
            _ => {
                return Err(Error::new(
                    "a group is paired with a single argument of the other side",
                ));
            }
        };
        Ok(if self.is_ordered {
            format!("apply Dec-A-{hand} at {at} k={}", group.len())
        } else {
            let subset = commas(group.iter().map(|place| place + 1)).replace(' ', "");
            format!("apply Dec-AC-{hand} at {at} {{{subset}}} k={}", single + 1)
        })
    }

    /// Takes the step by `ask`, once both sides have a selection.
    pub fn preview(
        &self,
        selection: &Clicked,
        mut ask: impl FnMut(&str) -> Result<Report>,
    ) -> Option<Result<Preview>> {
        let mut attempt = || {
            let command = self.by_terms(selection).map_or_else(|| self.by_places(selection), Ok)?;
            let (moved, lgg) = (ask(&command)?, ask("lgg")?);
            let (Report::Moved(moved), Report::Answers(set)) = (moved, lgg) else {
                return Ok(None);
            };
            let both = moved.transitions.head.first().zip(set.answers.head.first());
            Ok(both.map(|(step, lgg)| Preview {
                command,
                step: step.clone(),
                lgg: Some(lgg.term.clone()),
            }))
        };
        selection.places.iter().all(|side| !side.is_empty()).then(|| attempt().transpose())?
    }

    fn side(&self, selection: &Clicked, side: usize) -> Html {
        let (term, name) = (&self.problem.sides[side], ["left", "right"][side]);
        let is_one = |&node: &usize| term.nodes[node].role != Role::Gap;
        let (places, nodes): (Vec<usize>, Vec<usize>) =
            math::arguments(term, 0).enumerate().filter(|(_, node)| is_one(node)).unzip();
        let argument = |index: usize| {
            let place = places[index];
            tag("button.argument")
                .with("data-select", self.toggled(selection, side, place).write())
                .with("data-key", format!("{name} {place}"))
                .with("aria-pressed", selection.places[side].contains(&place).to_string())
        };
        let group = tag("dd.math").with("aria-label", format!("Arguments on the {name}"));
        row![tag("dt").of(name), group.of(math::term_with(term, &nodes, argument))]
    }

    pub fn set(&self, selection: &Clicked, preview: Option<Result<Preview>>) -> Html {
        let outcome = match preview {
            None if self.is_ordered => tag("span.advice")
                .of("Select the first argument of one side, and the first few of the other."),
            None => tag("span.advice")
                .of("Select one argument of one side, and one or more of the other."),
            Some(Err(error)) => tag("span.refusal").of(prose(&error.message)),
            Some(Ok(Preview { command, step, lgg })) => row![
                button("button.primary", &command).with("data-key", "pair").of("Pair them"),
                " ",
                math::label(&step.label),
                " ",
                lgg.map(|lgg| tag("span.math")
                    .of(row![tag("span.word").of("syntactic lgg "), math::term(&lgg)])),
            ],
        };
        let sides = tag("dl").of(row![self.side(selection, 0), self.side(selection, 1)]);
        row![sides, tag("p.preview").of(outcome)]
    }
}
