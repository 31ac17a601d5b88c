//! A script shown one command a key press, with its comments as narration.

use std::io;

use ::console::{Key, Term};

use crate::console::Console;
use crate::render::{Style, text};
use crate::session::Session;
use crate::shell::course::Lesson;
use crate::shell::{Attempt, Author, Item, Script, Sequel};

/// The items that one key press shows: comments, and the command after them.
type Slide = Vec<Item>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The user has broken off, and may resume.
    Paused,
    /// The prompt goes on from where the script got to.
    Over,
    Quit,
}

pub struct Presentation {
    slides: Vec<Slide>,
    /// The session before each slide that has been shown.
    before: Vec<Session>,
    /// The session where the user broke off.
    paused: Option<Session>,
    /// A lesson returns to the prompt, and keeps its `expect` lines to itself.
    is_lesson: bool,
}

fn is_expectation(item: &Item) -> bool {
    matches!(item, Item::Command(source) if source.text.starts_with("expect "))
}

fn ends_in_question(slide: &Slide) -> bool {
    let last = slide.iter().rfind(|item| !matches!(item, Item::Blank));
    matches!(last, Some(Item::Comment(comment)) if comment.trim_end().ends_with('?'))
}

impl Presentation {
    pub fn of_script(script: Script) -> Attempt<Self> {
        Self::new(script, false)
    }

    pub fn of_lesson(lesson: &Lesson) -> Attempt<Self> {
        Self::new(lesson.script(), true)
    }

    fn new(script: Script, is_lesson: bool) -> Attempt<Self> {
        let mut slides: Vec<Slide> = vec![Vec::new()];
        for item in script {
            let (item, open) = (item?, slides.len() - 1);
            // The first slide is the opening comment, and needs no key.
            let opening_ends = open == 0 && !matches!(item, Item::Comment(_) | Item::Header);
            // A question waits for a key before the command that answers it.
            let was_asked = matches!(item, Item::Command(_)) && ends_in_question(&slides[open]);
            if opening_ends || was_asked {
                slides.push(Vec::new());
            }
            let ends_slide = matches!(item, Item::Command(_));
            if !(is_lesson && is_expectation(&item)) {
                slides.last_mut().into_iter().for_each(|slide| slide.push(item.clone()));
                slides.extend(ends_slide.then(Vec::new));
            }
        }
        if slides.len() > 1 {
            slides.pop_if(|last| last.iter().all(|item| matches!(item, Item::Blank)));
        }
        Ok(Self { slides, before: Vec::new(), paused: None, is_lesson })
    }

    pub fn show(&mut self, console: &mut Console) -> io::Result<End> {
        let end = match self.paused.take() {
            Some(session) => {
                console.shell.session.return_to(session);
                console.remark(Style::Dim, "Back where you broke off.")?;
                self.back(console, 0)?
            }
            None => self.forward(console)?,
        };
        let end = end.map_or_else(|| self.follow_keys(console), Ok)?;
        if end == End::Paused {
            self.paused = Some(console.shell.session.clone());
            console.remark(
                Style::Dim,
                "Try anything. `resume` puts the session back as it is now, and goes on.",
            )?;
        }
        Ok(end)
    }

    fn follow_keys(&mut self, console: &mut Console) -> io::Result<End> {
        loop {
            let (shown, total) = (self.before.len() - 1, self.slides.len() - 1);
            // A lesson ends with a task, and what is typed next belongs to the prompt.
            if self.is_lesson && shown == total {
                return Ok(End::Over);
            }
            let next = if shown < total { "next" } else { "end" };
            let mut status =
                format!("[{shown}/{total}] Enter: {next}, b: back, p: prompt, q: quit");
            // A line that wraps could not be wiped.
            while status.len() >= console.look().width
                && let Some(comma) = status.rfind(',')
            {
                status.truncate(comma);
            }
            console.print(&console.look().paint(Style::Dim, &status))?;
            let key = Term::stdout().read_key_raw();
            console.print(&format!("\r{:1$}\r", "", status.len()))?;
            let end = match key? {
                Key::Enter
                | Key::ArrowRight
                | Key::ArrowDown
                | Key::PageDown
                | Key::Char(' ' | 'n')
                    if shown == total =>
                {
                    Some(End::Over)
                }
                Key::Enter
                | Key::ArrowRight
                | Key::ArrowDown
                | Key::PageDown
                | Key::Char(' ' | 'n') => self.forward(console)?,
                Key::Backspace | Key::ArrowLeft | Key::ArrowUp | Key::PageUp | Key::Char('b')
                    if shown > 0 =>
                {
                    Term::stdout().clear_screen()?;
                    self.back(console, 1)?
                }
                Key::Escape | Key::CtrlC | Key::Char('p' | ':') => Some(End::Paused),
                Key::Char('q' | '\x04') => Some(if self.is_lesson { End::Over } else { End::Quit }),
                // The terminal has gone away.
                Key::Unknown if !Term::stdout().is_term() => {
                    return Err(io::ErrorKind::BrokenPipe.into());
                }
                _ => None,
            };
            if let Some(end) = end {
                return Ok(end);
            }
        }
    }

    /// Takes back so many slides, and shows the one before them again.
    fn back(&mut self, console: &mut Console, slides: usize) -> io::Result<Option<End>> {
        if let Some(earlier) = self.before.drain(self.before.len() - 1 - slides..).next() {
            console.shell.session.rewind(earlier);
        }
        self.forward(console)
    }

    fn forward(&mut self, console: &mut Console) -> io::Result<Option<End>> {
        let slide = &self.slides[self.before.len()];
        self.before.push(console.shell.session.clone());
        let narration = slide.iter().filter_map(|item| match item {
            Item::Comment(comment) => Some(comment.clone()),
            Item::Blank => Some(String::new()),
            Item::Header | Item::Command(_) => None,
        });
        let narration = text::narration(console.look(), &narration.collect::<Vec<_>>());
        if !narration.trim().is_empty() {
            console.print(&format!("{}\n\n", narration.trim_matches('\n')))?;
        }
        for item in slide {
            if let Item::Command(_) = item {
                console.echo(item)?;
            }
            let attempt = console.answer(item, Author::Script)?;
            console.shell.watch.take_interrupt();
            match attempt.map(|attempt| attempt.map(|outcome| outcome.sequel)) {
                Some(Ok(Sequel::Quit)) => return Ok(Some(End::Over)),
                Some(Ok(Sequel::Lesson(lesson))) => _ = console.replay(lesson.script())?,
                Some(_) => console.print("\n")?,
                None => {}
            }
        }
        Ok(None)
    }
}
