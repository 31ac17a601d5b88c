//! The keys of a lesson or a presentation.

use std::io;

use ::console::{Key, Term};

use crate::console::Console;
use crate::render::{Style, text};
use crate::shell::{Author, Beat, Item, Place, Sequel, Shell};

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
            Key::Enter
            | Key::ArrowRight
            | Key::ArrowDown
            | Key::PageDown
            | Key::Char(' ' | 'n') => {
                goes_on =
                    tutor.forward(session).map_or(Ok(false), |beat| perform(console, &beat))?;
            }
            Key::Backspace | Key::ArrowLeft | Key::ArrowUp | Key::PageUp | Key::Char('b') => {
                if let Some(beat) = tutor.back(session, 1) {
                    Term::stdout().clear_screen()?;
                    goes_on = perform(console, &beat)?;
                }
            }
            Key::Escape | Key::CtrlC | Key::Char('p' | ':') => {
                let remark = tutor.pause(session);
                return console.remark(Style::Dim, remark).map(|()| true);
            }
            Key::Char('q' | '\x04') if place.is_lesson => break,
            Key::Char('q' | '\x04') => return Ok(false),
            // The terminal has gone away.
            Key::Unknown if !Term::stdout().is_term() => {
                return Err(io::ErrorKind::BrokenPipe.into());
            }
            _ => {}
        }
    }
    let remark = console.shell.tutor.end(&mut console.shell.session);
    remark.map_or(Ok(()), |remark| console.remark(Style::Dim, &remark)).map(|()| true)
}

fn read_key(console: &Console, Place { beat, last, .. }: Place) -> io::Result<Key> {
    let next = if beat < last { "next" } else { "end" };
    let mut status = format!("[{beat}/{last}] Enter: {next}, b: back, p: prompt, q: quit");
    // A line that wraps could not be wiped.
    while status.len() >= console.look().width
        && let Some(comma) = status.rfind(',')
    {
        status.truncate(comma);
    }
    console.print(&console.look().paint(Style::Dim, &status))?;
    let key = Term::stdout().read_key_raw();
    console.print(&format!("\r{:1$}\r", "", status.len()))?;
    key
}

/// False if the script says `quit`.
fn perform(console: &mut Console, beat: &Beat) -> io::Result<bool> {
    let narration = text::narration(console.look(), &beat.narration);
    if !narration.trim().is_empty() {
        console.print(&format!("{}\n\n", narration.trim_matches('\n')))?;
    }
    for item in &beat.items {
        if let Item::Command(_) = item {
            console.echo(item)?;
        }
        let attempt = console.answer(item, Author::Script)?;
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
