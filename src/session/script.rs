//! A session as a script in its own language.
//!
//! Every step is an explicit `apply`, in the order in which the nodes were made. So a script depends
//! on no heuristic, and replaying it gives each node its number again.

use std::fmt::Write;

use super::Session;
use super::log::{Bookmark, write_steps};
use crate::notation::Notation;

const HEADER: &str = "# hopau session, format ";

/// The version that the first line of a saved session gives.
pub fn format_of(line: &str) -> Option<u64> {
    let words = line.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let digits =
        words.strip_prefix(HEADER)?.split(|character: char| !character.is_ascii_digit()).next()?;
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
}

impl Session {
    /// Whether there is anything to save.
    pub fn is_blank(&self) -> bool {
        self.log.entries.is_empty() && self.log.asides.is_empty()
    }

    /// The script, and a bookmark at its end.
    pub fn script(&self) -> (String, Bookmark) {
        let mut out =
            format!("{HEADER}{}\n", self.log.version.max(self.log.version_of_asides).number());
        self.log.asides.iter().for_each(|aside| _ = writeln!(out, "{aside}reset"));
        let bookmark = self.write_commands(&mut out);
        (out, bookmark)
    }

    fn write_commands(&self, out: &mut String) -> Bookmark {
        let mut bookmark = Bookmark { entries: self.log.entries_made, ..Bookmark::default() };
        for (entry, number) in self.log.entries.iter().zip(1..) {
            let _ = writeln!(out, "{}", entry.text);
            match (&self.work, &entry.steps) {
                (Some(work), _) if number == self.log.posed => {
                    write_steps(out, work, &mut bookmark)
                }
                (_, Some(steps)) => _ = writeln!(out, "{steps}"),
                _ => {}
            }
        }
        bookmark
    }

    /// Drops from the script what a saved session has repeated since it was opened.
    pub fn forget_repeats(&mut self) {
        self.log.forget_repeats(self.work.as_deref());
    }

    /// Becomes an earlier session again, and forgets what has been done since.
    pub fn rewind(&mut self, mut earlier: Self) {
        earlier.log.asides = std::mem::take(&mut self.log.asides);
        earlier.log.version_of_asides = self.log.version_of_asides;
        *self = earlier;
    }

    /// The same, but what has been done since stays in the script.
    pub fn return_to(&mut self, earlier: Self) {
        let [now, then] = [&*self, &earlier].map(|session| {
            let mut commands = String::new();
            session.write_commands(&mut commands);
            commands
        });
        if now != then {
            let back = if self.notation() == Notation::Default { "" } else { "notation default\n" };
            self.log.asides.push((now + back).into());
            self.log.version_of_asides.raise_to(self.log.version);
        }
        self.rewind(earlier);
    }

    /// What to append to the script since the bookmark, if only moves have been made since.
    pub fn script_since(&self, bookmark: &mut Bookmark) -> Option<String> {
        let mut out = String::new();
        (bookmark.entries == self.log.entries_made).then(|| {
            self.work.iter().for_each(|work| write_steps(&mut out, work, bookmark));
            out
        })
    }
}
