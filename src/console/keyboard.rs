//! Commands, answers to questions, and single keys.
//!
//! The line editor reads ahead. So everything is read through the one editor, and what has been
//! typed ahead goes to whatever asks next.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use rustyline::KeyCode as Key;
use rustyline::config::Configurer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Editor, Event, EventContext,
    EventHandler, KeyEvent, Modifiers, RepeatCount,
};

use super::helper::Helper;
use super::progress;
use crate::render::{Look, Style};
use crate::syntax::clean::visible;

/// Milliseconds after Esc in which the rest of a key's code must come.
const ESCAPE: u16 = 50;

pub type LineEditor = Editor<Helper, DefaultHistory>;

thread_local! {
    static EDITOR: RefCell<Option<LineEditor>> = const { RefCell::new(None) };
}

/// Whether the terminal cannot move its cursor. The editor then reads plain lines.
pub fn is_dumb() -> bool {
    let name = std::env::var("TERM").unwrap_or_default().to_lowercase();
    ["dumb", "cons25", "emacs"].contains(&name.as_str())
}

pub fn from_readline(error: ReadlineError) -> io::Error {
    match error {
        ReadlineError::Io(error) => error,
        other => io::Error::other(other),
    }
}

pub fn open(look: Look) -> rustyline::Result<()> {
    let colour = if look.colour { ColorMode::Forced } else { ColorMode::Disabled };
    let config = Config::builder().max_history_size(2000)?.color_mode(colour);
    EDITOR.set(Some(Editor::with_config(config.completion_type(CompletionType::List).build())?));
    Ok(())
}

pub fn with_editor<T>(
    work: impl FnOnce(&mut LineEditor) -> rustyline::Result<T>,
) -> rustyline::Result<T> {
    EDITOR.with_borrow_mut(|editor| work(editor.as_mut().ok_or(ReadlineError::Eof)?))
}

/// Reads a line that is no command, and so gets no colours, hints or completion.
fn plain_line(editor: &mut LineEditor, prompt: &(String, String)) -> rustyline::Result<String> {
    editor.set_helper(None);
    editor.readline(prompt)
}

pub fn confirm_overwrite(path: &Path) -> bool {
    progress::wipe();
    let question = format!("`{}` exists. Overwrite it? [y/N] ", visible(&path.to_string_lossy()));
    let answer = with_editor(|editor| plain_line(editor, &(question.clone(), question)));
    answer.is_ok_and(|answer| ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
}

/// Ends the line at the first key, and keeps that.
struct FirstKey(Arc<OnceLock<KeyEvent>>);

impl ConditionalEventHandler for FirstKey {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        self.0
            .get_or_init(|| event.get(0).copied().unwrap_or(KeyEvent(Key::Null, Modifiers::NONE)));
        Some(Cmd::AcceptLine)
    }
}

/// Shows `status`, which fits a line, until a key is pressed. Ctrl-C is Esc, and Ctrl-D is `q`.
pub fn key(look: Look, status: &str) -> io::Result<Key> {
    let pressed = Arc::new(OnceLock::new());
    let line = with_editor(|editor| {
        editor.bind_sequence(
            Event::Any,
            EventHandler::Conditional(Box::new(FirstKey(pressed.clone()))),
        );
        editor.set_keyseq_timeout(Some(ESCAPE));
        let line = plain_line(editor, &(status.into(), look.paint(Style::Dim, status)));
        editor.set_keyseq_timeout(None);
        editor.unbind_sequence(Event::Any);
        line
    });
    if !is_dumb() {
        let mut out = anstream::AutoStream::always(io::stdout());
        out.write_all(b"\x1b[A\r\x1b[K").and_then(|()| out.flush())?;
    }
    Ok(match (pressed.get(), line) {
        (Some(KeyEvent(Key::Char('C'), Modifiers::CTRL)), _) => Key::Esc,
        (Some(KeyEvent(Key::Char('D'), Modifiers::CTRL)), _) => Key::Char('q'),
        (Some(KeyEvent(Key::Char('J' | 'M'), Modifiers::CTRL)), _) => Key::Enter,
        (Some(KeyEvent(key, Modifiers::NONE)), _) => *key,
        (Some(_), _) => Key::Null,
        (None, Ok(line)) => line.chars().next().map_or(Key::Enter, Key::Char),
        (None, Err(ReadlineError::Interrupted)) => Key::Esc,
        (None, Err(ReadlineError::Eof)) if io::IsTerminal::is_terminal(&io::stdin()) => {
            Key::Char('q')
        }
        // The terminal has gone away.
        (None, Err(ReadlineError::Eof)) => return Err(io::ErrorKind::BrokenPipe.into()),
        (None, Err(ReadlineError::Io(error))) if error.kind() == io::ErrorKind::InvalidData => {
            Key::Null
        }
        (None, Err(error)) => return Err(from_readline(error)),
    })
}

/// A line of keys and what they do, without those at its end that do not fit.
pub fn legend(look: Look, mut text: String) -> String {
    while text.len() + 1 >= look.width
        && let Some(comma) = text.rfind(',')
    {
        text.truncate(comma);
    }
    text + " "
}
