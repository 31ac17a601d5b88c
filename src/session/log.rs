//! What a session remembers of its commands, so that it can be saved.

use std::fmt::Write;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::work::Work;
use crate::calculus::NodeId;
use crate::notation::Notation;
use crate::notation::look_alikes::is_styled;
use crate::version::Version;

/// A command, and if it has posed a problem, the steps that were made on that.
#[derive(Clone, Debug)]
pub(super) struct Logged {
    pub text: Arc<str>,
    pub steps: Option<Arc<str>>,
}

/// The commands of a session, but for the steps of the current problem.
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub(super) entries: Vec<Logged>,
    /// Those that were dropped count too.
    pub(super) entries_made: usize,
    /// How many entries come before the steps of the current problem.
    pub(super) posed: usize,
    /// The text of the current problem, and its notation.
    problem: Option<(Arc<str>, Notation)>,
    /// Where a saved session was last opened: the entries that forget the declarations before it.
    pub(super) opening: Option<Range<usize>>,
    has_declarations: bool,
    /// The oldest format that has all that the entries use.
    pub version: Version,
    /// The commands of sessions that were left for this one. They come first in the script.
    pub(super) asides: Vec<Arc<str>>,
    pub(super) version_of_asides: Version,
}

impl Log {
    /// Adds a command that `reset` does not undo.
    pub fn note(&mut self, text: &str) {
        self.version.raise_if(!text.is_ascii() && text.contains(is_styled), Version::Two);
        self.entries.push(Logged { text: text.trim().into(), steps: None });
        self.entries_made += 1;
    }

    pub fn declare(&mut self, text: &str) {
        self.note(text);
        self.has_declarations = true;
    }

    pub fn has_declarations(&self) -> bool {
        self.has_declarations
    }

    /// The command that posed the current problem.
    pub fn problem(&self) -> Option<(Arc<str>, Notation)> {
        self.problem.clone()
    }

    pub fn pose(&mut self, text: &str, notation: Notation, previous: Option<&Work>) {
        self.record_steps(previous);
        self.note(text);
        self.posed = self.entries.len();
        let entry = &mut self.entries[self.posed - 1];
        (entry.steps, self.problem) = (Some("".into()), Some((entry.text.clone(), notation)));
    }

    pub fn ends_in_its_problem(&self) -> bool {
        self.posed == self.entries.len()
    }

    /// For a problem without steps that has been posed again.
    pub fn drop_the_problem_before_last(&mut self) {
        if let Some(place) =
            self.entries[..self.posed - 1].iter().rposition(|it| it.steps.is_some())
        {
            self.entries.remove(place);
            (self.posed, self.opening) = (self.posed - 1, None);
        }
    }

    fn record_steps(&mut self, current: Option<&Work>) {
        if let Some(work) = current {
            let mut steps = String::new();
            write_steps(&mut steps, work, &mut Bookmark::default());
            self.entries[self.posed - 1].steps = Some(steps.into());
        }
    }

    /// After `save a` and `load a`, the log has each problem twice. This drops those from before the
    /// saved session which that has too, under the same declarations and with at least the same steps.
    pub fn forget_repeats(&mut self, current: Option<&Work>) {
        let Some(opening) = self.opening.take().filter(|it| 0 < it.start && it.end < self.posed)
        else {
            return;
        };
        self.record_steps(current);
        let (before, opened) = (&self.entries[..opening.start], &self.entries[opening.end..]);
        let is_beginning = before.len() <= opened.len()
            && before.iter().zip(opened).all(|(earlier, later)| later.has(earlier));
        let kept: Vec<Logged> = if is_beginning {
            opened.to_vec()
        } else {
            let mut problems = FxHashMap::<_, Vec<&Logged>>::default();
            in_context(opened)
                .for_each(|(key, entry)| problems.entry(key).or_default().push(entry));
            let is_repeated = |(key, entry): &(u64, &Logged)| {
                entry.steps.is_some()
                    && problems.get(key).into_iter().flatten().any(|it| it.has(entry))
            };
            let needed = in_context(before).filter(|it| !is_repeated(it)).map(|it| it.1);
            needed.chain(&self.entries[opening.start..]).cloned().collect()
        };
        self.posed -= self.entries.len() - kept.len();
        self.entries = kept;
    }
}

impl Logged {
    /// Whether it is the same command, with the same steps and perhaps more.
    fn has(&self, other: &Self) -> bool {
        let [own, steps] = [self, other].map(|it| it.steps.as_deref().unwrap_or_default());
        let without_cursor = match steps.trim_end().rsplit_once('\n') {
            Some((earlier, last)) if last.starts_with("goto") => &steps[..=earlier.len()],
            _ => steps,
        };
        self.text == other.text && own.starts_with(without_cursor)
    }
}

/// Each entry, with a hash of its text, of its notation, and of the declarations that hold there.
fn in_context(entries: &[Logged]) -> impl Iterator<Item = (u64, &Logged)> {
    let (mut notation, mut declarations) = ("notation default", 0);
    entries.iter().map(move |entry| {
        let key = FxBuildHasher.hash_one((notation, declarations, &entry.text));
        match &*entry.text {
            _ if entry.steps.is_some() => {}
            "reset" => declarations = 0,
            text if text.starts_with("notation ") => notation = text,
            _ => declarations = key,
        }
        (key, entry)
    })
}

/// How much of a session has been written.
#[derive(Clone, Debug, Default)]
pub struct Bookmark {
    pub(super) entries: usize,
    pub(super) last_node: NodeId,
    pub(super) cursor: NodeId,
}

pub fn write_steps(out: &mut String, work: &Work, bookmark: &mut Bookmark) {
    let derivation = &work.derivation;
    for node in bookmark.last_node + 1..derivation.node_count() {
        let Some((parent, edge)) = derivation.edge(node) else { continue };
        if *parent != bookmark.cursor {
            let _ = writeln!(out, "goto {parent}");
        }
        let _ = writeln!(out, "{}", edge.command(&work.terms));
        (bookmark.cursor, bookmark.last_node) = (node, node);
    }
    if bookmark.cursor != derivation.current() {
        bookmark.cursor = derivation.current();
        let _ = writeln!(out, "goto {}", bookmark.cursor);
    }
}
