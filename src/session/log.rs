//! What a session remembers of its commands, so that it can be saved.

use std::fmt::Write;
use std::sync::Arc;

use super::work::Work;
use crate::calculus::NodeId;
use crate::notation::Notation;
use crate::notation::look_alikes::is_styled;
use crate::version::Version;

/// The commands of a session, but for the steps of the current problem.
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub(super) entries: Vec<Arc<str>>,
    /// How many entries come before the steps of the current problem.
    pub(super) posed: usize,
    /// The notation that the current problem is written in.
    posed_in: Notation,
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
        self.entries.push(text.trim().into());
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
        Some((self.entries[..self.posed].last()?.clone(), self.posed_in))
    }

    pub fn pose(&mut self, text: &str, notation: Notation, previous: Option<&Work>) {
        self.posed_in = notation;
        if let Some(work) = previous {
            let mut steps = String::new();
            write_steps(&mut steps, work, &mut Bookmark::default());
            self.entries.insert(self.posed, steps.into());
        }
        self.note(text);
        self.posed = self.entries.len();
    }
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
