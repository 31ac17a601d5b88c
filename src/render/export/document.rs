//! A whole script as one document: its narration, its problems, and their solutions.

use std::sync::Arc;

use super::markup::Markup;
use super::replies::Composer;
use crate::render::prose::{Paragraph, paragraphs, unstyled};
use crate::session::report::Report;

#[derive(Clone, Debug)]
pub enum Matter {
    Narration(Vec<String>),
    /// A problem begins, with the points that the script gives it.
    Opening(Option<f64>),
    /// A command that is shown as it was written, such as a `let`.
    Declaration(String),
    /// A command that no document shows, such as `assoc f`.
    Unseen(String),
    /// A command with its reply.
    Reply(String, Arc<Report>),
    /// The reply to a command that a question comes before. Only the terms in question are shown.
    Question(Arc<Report>),
}

#[derive(Clone, Debug)]
pub struct Passage {
    pub content: Matter,
    /// A problem sheet leaves it out.
    pub is_solution: bool,
}

/// The script as it is set for one student, or for all.
pub struct StudentCopy {
    pub student: Option<String>,
    pub passages: Vec<Passage>,
}

/// A first comment that stands alone and is no sentence.
fn take_title(passages: &mut [Passage]) -> Option<String> {
    let Matter::Narration(comments) = &mut passages.first_mut()?.content else { return None };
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

fn set(markup: &dyn Markup, passages: &[Passage]) -> String {
    let mut composer = Composer::new(markup);
    for Passage { content, .. } in passages {
        match content {
            Matter::Narration(comments) => {
                paragraphs(comments).iter().for_each(|it| composer.add(&markup.prose(it)));
            }
            Matter::Declaration(command) => composer.add(&markup.verbatim(&format!("{command}\n"))),
            Matter::Reply(_, report) => composer.reply(report),
            Matter::Question(report) => composer.question(report),
            Matter::Opening(_) | Matter::Unseen(_) => {}
        }
    }
    composer.finish()
}

/// A problem goes on to its solution, to a heading, or to the next problem.
fn body(markup: &dyn Markup, mut passages: Vec<Passage>) -> String {
    passages.retain(|passage| !matches!(passage.content, Matter::Unseen(_)));
    // Declarations in a row are one block.
    passages.dedup_by(|next, last| match (&mut last.content, &next.content) {
        (Matter::Declaration(block), Matter::Declaration(line))
            if last.is_solution == next.is_solution =>
        {
            block.extend(["\n", line]);
            true
        }
        _ => false,
    });
    let begins_a_part = |passage: &Passage| match &passage.content {
        Matter::Narration(comments) => comments.iter().any(|line| line.starts_with('#')),
        content => matches!(content, Matter::Opening(_)),
    };
    let (mut body, mut problems) = (String::new(), 0);
    for run in passages.chunk_by(|a, b| a.is_solution == b.is_solution && !begins_a_part(b)) {
        body += &match (set(markup, run), &run[0]) {
            (set, Passage { content: Matter::Opening(points), .. }) => {
                problems += 1;
                let worth =
                    points.map(|it| format!("{it} point{}", if it == 1.0 { "" } else { "s" }));
                markup.problem(problems, worth.as_deref(), &set)
            }
            (set, Passage { is_solution: true, .. }) if problems > 0 && !set.is_empty() => {
                markup.solution(&set)
            }
            (set, _) => set,
        };
    }
    body
}

/// Each version begins a page.
pub fn compose(markup: &dyn Markup, versions: Vec<StudentCopy>) -> String {
    let mut name = None;
    let page = |StudentCopy { student, mut passages }| {
        let title = take_title(&mut passages);
        let heading = title.as_deref().map(|title| markup.title(&markup.narration(title)));
        let student = student.map(|it| markup.paragraph(&markup.strong(&markup.words(&it))));
        name = title.as_deref().map(unstyled);
        [heading, student].into_iter().flatten().chain([body(markup, passages)]).collect()
    };
    let pages: Vec<String> = versions.into_iter().map(page).collect();
    markup.document(name.as_deref(), &pages.join(markup.page_break()))
}
