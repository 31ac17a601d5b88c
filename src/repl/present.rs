//! The keys of a lesson or a presentation.

use std::io;

use crate::console::Console;
use crate::console::keyboard::{self, Key, confirm_overwrite};
use crate::render::{Style, text};
use crate::shell::{Author, Beat, ScriptItem, Sequel, Shell, Stage};

/// Shows a beat, and then follows the keys up to the end or a break. False if the user leaves.
pub fn show(console: &mut Console, first: &Beat) -> io::Result<bool> {
    let mut goes_on = perform(console, first)?;
    while let Some(place) = console.shell.tutor.place()
        && goes_on
        && !(place.is_lesson && place.beat == place.last)
    {
        let key = read_key(console, place)?;
        let Shell { tutor, session, .. } = &mut console.shell;
        match key {
            Key::Enter | Key::Right | Key::Down | Key::PageDown | Key::Char(' ' | 'n') => {
                goes_on =
                    tutor.forward(session).map_or(Ok(false), |beat| perform(console, &beat))?;
            }
            Key::Backspace | Key::Left | Key::Up | Key::PageUp | Key::Char('b') => {
                if let Some(beat) = tutor.back(session, 1) {
                    if !keyboard::is_dumb() {
                        let _ = keyboard::with_editor(|editor| editor.clear_screen());
                    }
                    goes_on = perform(console, &beat)?;
                }
            }
            Key::Esc | Key::Char('p' | ':') => {
                let remark = tutor.pause(session);
                return console.remark(Style::Dim, remark).map(|()| true);
            }
            Key::Char('q') if place.is_lesson => break,
            Key::Char('q') => return Ok(false),
            _ => {}
        }
    }
    let remark = console.shell.tutor.end(&mut console.shell.session);
    remark.map_or(Ok(()), |remark| console.remark(Style::Dim, &remark)).map(|()| true)
}

fn read_key(console: &mut Console, Stage { beat, .. }: Stage) -> io::Result<Key> {
    let last = console.shell.tutor.length();
    let next = if beat < last { "next" } else { "end" };
    let status = format!("[{beat}/{last}] Enter: {next}, b: back, p: prompt, q: quit");
    console.pager.start_afresh();
    keyboard::key(console.look(), &keyboard::legend(console.look(), status))
}

/// False if the script says `quit`.
fn perform(console: &mut Console, beat: &Beat) -> io::Result<bool> {
    let narration = text::narration(console.look(), &beat.narration);
    if !narration.trim().is_empty() {
        console.print(&format!("{}\n\n", narration.trim_matches('\n')))?;
    }
    for item in &beat.items {
        if let ScriptItem::Command(_) = item {
            console.echo(item)?;
        }
        let attempt = console.answer(item, Author::Talk(confirm_overwrite))?;
        console.shell.watch.take_interrupt();
        match attempt.map(|attempt| attempt.map(|outcome| outcome.sequel)) {
            Some(Ok(Sequel::Quit)) => return Ok(false),
            Some(Ok(Sequel::Lesson(lesson))) => _ = console.replay(lesson.script())?,
            Some(_) => console.print("\n")?,
            None => {}
        }
    }
    Ok(true)
}
