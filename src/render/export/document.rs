//! A whole script as one document: its narration, its problems, and their solutions.

use std::sync::Arc;

use super::formula::{Formula, Part, aup, maps, set, side_by_side, terms};
use super::markup::Markup;
use crate::calculus::Rule;
use crate::english::count;
use crate::render::prose::{Paragraph, paragraphs};
use crate::render::{Look, text};
use crate::session::report::*;
use crate::term::Expr;

#[derive(Clone, Debug)]
pub enum Content {
    Narration(Vec<String>),
    /// What follows, up to the next problem, is a part of that problem.
    Opening,
    /// A command that is shown as it was written, such as a `let`.
    Declaration(String),
    /// A command with its reply.
    Reply(String, Arc<Report>),
}

#[derive(Clone, Debug)]
pub struct Passage {
    pub content: Content,
    /// A problem sheet leaves it out.
    pub is_solution: bool,
}

struct Composer<'m> {
    markup: &'m dyn Markup,
    out: String,
    /// The steps of the moves that have come in a row, which are set as one derivation.
    steps: Vec<(String, String)>,
    problems: usize,
    /// Where in `out` the next problem has been opened.
    opening: Option<usize>,
}

impl Composer<'_> {
    fn add(&mut self, block: &str) {
        if !self.steps.is_empty() {
            self.out += &self.markup.steps(&std::mem::take(&mut self.steps));
        }
        self.out += block;
    }

    fn say(&mut self, sentence: &str) {
        self.add(&self.markup.paragraph(&self.markup.text(sentence)));
    }

    fn term(&self, term: &Expr) -> String {
        self.markup.formula(&[Part::Term(term)])
    }

    fn posed(&mut self, posed: &Posed) {
        let markup = self.markup;
        let mut body = self.out.split_off(self.opening.take().unwrap_or(self.out.len()));
        let lines: Vec<String> =
            side_by_side(&posed.problem).iter().map(|line| markup.formula(line)).collect();
        body += &markup.display(&lines.join(markup.line_break()));
        if !posed.theory.is_empty() {
            body +=
                &markup.paragraph(&markup.text(&format!("where {}.", text::theory(&posed.theory))));
        }
        self.problems += 1;
        self.add(&markup.problem(self.problems, &body));
    }

    fn transition(&self, step: &Transition, is_brief: bool) -> (String, String) {
        let markup = self.markup;
        let Some(binding) = &step.binding else {
            let (result, posed) =
                (self.term(&step.so_far.instance), markup.formula(&aup(step.subject())));
            return (
                markup.label(&step.label),
                format!("the result {result} meets the next term in {posed}."),
            );
        };
        let [problem, binding] = [aup(&step.consumed), maps(&binding.variable, &binding.value)]
            .map(|formula| markup.formula(&formula));
        let made = markup.formula(&set(&step.made, aup));
        let effect = match step.label.rule {
            _ if is_brief || step.made.total() == 0 => format!("{problem} gives {binding}."),
            Via::Rule(Rule::Sol) => format!("{problem} gives {binding}, and stores {made}."),
            _ => format!("{problem} gives {binding}, and leaves {made}."),
        };
        (markup.label(&step.label), effect)
    }

    fn omitted(&self, steps: usize) -> (String, String) {
        (self.markup.formula(&[Part::Sign("…")]), count(steps, "more step"))
    }

    fn moved(&mut self, moved: &Moved) {
        if let Some((_, decision)) = &moved.decision {
            self.say(&text::reason(decision));
        }
        for row in moved.transitions.rows() {
            let step = row
                .map_or_else(|steps| self.omitted(steps), |it| self.transition(it, moved.is_brief));
            self.steps.push(step);
        }
        match &moved.state {
            Some(state) if state.node == 0 => self.say("From the problem as it was posed:"),
            Some(state) => {
                let so_far = self.term(&state.so_far.instance);
                self.add(
                    &self.markup.paragraph(&format!("From the state that has {so_far} so far:")),
                );
            }
            None => {}
        }
        if let Some(stop) = moved.stop {
            self.say(&format!("The derivation is not done: {stop}."));
        }
        match (&moved.branches, &moved.position.ahead) {
            (Some(list), _) => self.branches(list),
            (None, Ahead::End(Some(answer))) if moved.transitions.total() > 0 => {
                self.add(&self.markup.paragraph(&format!("This ends in {}", self.answer(answer))));
            }
            _ => {}
        }
    }

    fn trace(&mut self, chain: &Chain) {
        let markup = self.markup;
        let state = |state: &Snapshot, sigma: Formula| {
            [set(&state.pending, aup), set(&state.store, aup), sigma]
                .map(|it| markup.formula(&it))
                .join("; ")
        };
        self.add(
            &markup.paragraph(&format!("From {}:", state(&chain.start, vec![Part::Sign("∅")]))),
        );
        for row in chain.links.rows() {
            self.steps.push(match row {
                Ok(link) if chain.is_brief => self.transition(&link.transition, true),
                Ok(Link { transition: Transition { label, binding, .. }, after, .. }) => {
                    let sigma = binding.as_ref().map_or(vec![Part::Sign("∅")], |it| {
                        [
                            vec![Part::Sign("σ"), Part::Sign("{")],
                            maps(&it.variable, &it.value),
                            vec![Part::Sign("}")],
                        ]
                        .concat()
                    });
                    (markup.label(label), state(after, sigma))
                }
                Err(steps) => self.omitted(steps),
            });
        }
        let opening = if chain.finished { "This ends in" } else { "So far there is" };
        self.add(&markup.paragraph(&format!("{opening} {}.", self.term(&chain.so_far.instance))));
    }

    fn branches(&mut self, list: &BranchList) {
        let markup = self.markup;
        let problem = markup.formula(&terms(&list.problem));
        let some = if list.total > list.shown.len().into() { ", among them these" } else { "" };
        self.add(
            &markup.paragraph(&format!("{problem} has {}{some}:", count(&list.total, "branch"))),
        );
        let item = |branch: &BranchView| {
            let made = markup.formula(&set(&branch.made, terms));
            let behind = match branch.least {
                Some(true) => " It leads to a least general generalization.",
                Some(false) => " It leads to no least general generalization.",
                None => "",
            };
            let (label, lgg) = (markup.label(&branch.label), self.term(&branch.lgg));
            (
                Some(branch.number.to_string()),
                format!("{label} leaves {made}, with the syntactic lgg {lgg}.{behind}"),
            )
        };
        self.add(&markup.list(&list.shown.iter().map(item).collect::<Vec<_>>()));
    }

    fn answer(&self, answer: &Answer) -> String {
        let mut lines = vec![self.term(&answer.term)];
        if answer.variables.total() > 0 {
            lines.extend((0..answer.columns).map(|side| {
                let name = input_name(side, answer.inputs);
                let values =
                    set(&answer.variables, |(variable, values)| maps(variable, &values[side]));
                format!("{name}: {}", self.markup.formula(&values))
            }));
        }
        lines.join(self.markup.line_break())
    }

    /// The heading is the terminal's, which says all that is known of the set.
    fn answers(&mut self, set: &AnswerSet, report: &Report) {
        let shown = text::report(Look { width: 1 << 20, ..Look::PLAIN }, report);
        let from = if set.is_after_choice { " after the choices above" } else { "" };
        self.say(
            &shown
                .lines()
                .next()
                .unwrap_or_default()
                .replace(&format!(" from node {}", set.node), from),
        );
        let item = |(row, number): (Result<&Answer, usize>, usize)| {
            let text =
                row.map_or_else(|more| count(more, "more answer"), |answer| self.answer(answer));
            ((set.source == Source::All).then(|| number.to_string()), text)
        };
        self.add(&self.markup.list(&set.answers.rows().zip(1..).map(item).collect::<Vec<_>>()));
    }

    fn content(&mut self, content: &Content) {
        let markup = self.markup;
        match content {
            Content::Narration(comments) => {
                paragraphs(comments)
                    .iter()
                    .for_each(|paragraph| self.add(&markup.prose(paragraph)));
            }
            Content::Opening => self.opening = Some(self.out.len()),
            Content::Declaration(command) => self.add(&markup.verbatim(&format!("{command}\n"))),
            Content::Reply(command, report) => match &**report {
                Report::Posed(posed) => self.posed(posed),
                Report::Moved(moved) => self.moved(moved),
                Report::Trace(chain) => self.trace(chain),
                Report::Branches(list) => self.branches(list),
                Report::Answers(set) => self.answers(set, report),
                Report::Proof(proof) => self.add(&markup.proof(proof)),
                Report::Note(note) => self.say(note),
                _ => self.add(
                    &markup
                        .verbatim(&format!("> {command}\n{}", text::report(Look::PLAIN, report))),
                ),
            },
        }
    }
}

/// A first comment that stands alone and is no sentence.
fn take_title(passages: &mut [Passage]) -> Option<String> {
    let Content::Narration(comments) = &mut passages.first_mut()?.content else { return None };
    let first = comments.iter().position(|line| !line.is_empty())?;
    let stands_alone = comments.get(first + 1).is_some_and(String::is_empty);
    match paragraphs(&comments[first..=first]).pop()? {
        Paragraph::Text(title) if stands_alone && !title.ends_with(['.', ':', '?']) => {
            comments.remove(first);
            Some(title)
        }
        _ => None,
    }
}

pub fn compose(markup: &dyn Markup, mut passages: Vec<Passage>) -> String {
    let title = take_title(&mut passages);
    // Declarations in a row are one block.
    passages.dedup_by(|next, last| match (&mut last.content, &next.content) {
        (Content::Declaration(block), Content::Declaration(line))
            if last.is_solution == next.is_solution =>
        {
            block.extend(["\n", line]);
            true
        }
        _ => false,
    });
    let mut composer =
        Composer { markup, out: String::new(), steps: Vec::new(), problems: 0, opening: None };
    let mut body = String::new();
    for run in passages.chunk_by(|a, b| a.is_solution == b.is_solution) {
        run.iter().for_each(|passage| composer.content(&passage.content));
        composer.add("");
        body += &match std::mem::take(&mut composer.out) {
            set if run[0].is_solution && !set.is_empty() => markup.solution(&set),
            set => set,
        };
    }
    markup.document(title.as_deref(), &body)
}
