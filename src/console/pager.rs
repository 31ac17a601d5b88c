//! Output that waits for a key before anything unread scrolls off the screen.

use std::io::{self, Write};

use anstream::adapter::strip_str;
use unicode_width::UnicodeWidthChar;

use super::keyboard::{self, Key};
use crate::english::count;
use crate::render::Look;

#[derive(Debug, Default)]
pub struct Pager {
    /// The rows that have been written since the last key.
    unread: usize,
    /// The user has begun the next command with this, and so does not want to be asked again.
    typed: Option<char>,
    /// In a presentation no command can be begun, so any letter turns the page.
    pub is_presenting: bool,
}

/// The rows that a line takes. One that wraps loses its colours.
fn rows(line: &str, columns: usize) -> Vec<String> {
    let (mut rows, mut used) = (vec![String::new()], 0);
    for character in strip_str(line).flat_map(str::chars) {
        let width = character.width().unwrap_or(0);
        if used + width > columns && used > 0 {
            rows.push(String::new());
            used = 0;
        }
        used += width;
        rows.last_mut().into_iter().for_each(|row| row.push(character));
    }
    if rows.len() == 1 { vec![line.into()] } else { rows }
}

impl Pager {
    /// A key has been pressed, so all that is on the screen has been read.
    pub fn start_afresh(&mut self) {
        self.unread = 0;
    }

    /// The start of the next command, if it was typed into the pager.
    pub fn take_typed(&mut self) -> Option<char> {
        self.typed.take()
    }

    /// Writes whole lines to a screen of this size, whose last row is for the prompt.
    pub fn write(
        &mut self,
        out: &mut impl Write,
        text: &str,
        look: Look,
        (columns, height): (usize, usize),
    ) -> io::Result<()> {
        let mut left = text.lines().count();
        for line in text.split_inclusive('\n') {
            for (index, row) in rows(line, columns).into_iter().enumerate() {
                if self.unread + 1 >= height && self.typed.is_none() {
                    // The empty line after a reply is not worth a key.
                    if text.trim().is_empty() {
                        return Ok(());
                    }
                    // A wrapped line has no line end of its own here.
                    out.write_all(if index > 0 { b"\n" } else { b"" })
                        .and_then(|()| out.flush())?;
                    if !self.wait(Look { width: columns, ..look }, left, height)? {
                        return Ok(());
                    }
                }
                out.write_all(row.as_bytes())?;
                self.unread += 1;
            }
            left -= 1;
        }
        out.flush()
    }

    /// False if the rest is not wanted.
    fn wait(&mut self, look: Look, left: usize, height: usize) -> io::Result<bool> {
        let status = format!("-- {} -- Space: next page, q: skip", count(left, "more line"));
        let key = keyboard::key(look, &keyboard::legend(look, status))?;
        self.unread = 0;
        match key {
            Key::Char('q') | Key::Esc => return Ok(false),
            Key::Down => self.unread = height.saturating_sub(2),
            Key::Char(typed) if typed != ' ' && !self.is_presenting => self.typed = Some(typed),
            _ => {}
        }
        Ok(true)
    }
}
