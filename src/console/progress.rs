//! The line on standard error that says that a command is still at work.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::english::{count, digits};
use crate::render::Look;
use crate::watch::Watch;

/// How long a command runs before its progress is shown.
const DELAY: Duration = Duration::from_millis(400);
/// Columns that are kept free after the line, for the `^C` that a terminal echoes.
const MARGIN: usize = 4;

/// The columns that the line takes on the screen. Whoever draws or wipes it holds the lock.
static SHOWN: Mutex<usize> = Mutex::new(0);

/// Replaces the line by what `line` gives.
fn draw(line: impl FnOnce() -> String) {
    let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let line = line();
    let blank = if *shown > 0 { format!("\r{:1$}\r", "", *shown + MARGIN) } else { String::new() };
    let _ = io::stderr().write_all((blank + &line).as_bytes());
    *shown = line.chars().count();
}

/// Takes the line off the screen, if it is there.
pub fn wipe() {
    draw(String::new);
}

/// Shows the line from when patience runs out until `done` is closed, or the command has a question.
pub fn show(watch: &Watch, done: &Receiver<()>, look: Look) {
    let (start, mut pause) = (Instant::now(), DELAY);
    for spinner in if look.ascii { "-\\|/" } else { "⠋⠙⠸⠴⠦⠇" }.chars().cycle() {
        if done.recv_timeout(pause) != Err(RecvTimeoutError::Timeout) {
            break;
        }
        pause = DELAY / 4;
        let (seconds, steps) = (start.elapsed().as_secs(), digits(watch.work()));
        let found = match watch.answers() {
            0 => String::new(),
            answers => format!(", {}", count(answers, "answer")),
        };
        let advice = if watch.seeks_all() { "; try `best`" } else { "" };
        let line =
            format!("{spinner} working: {seconds} s{found}, {steps} steps; Ctrl-C stops{advice}");
        // A line that wraps could not be wiped. The question is looked for under the lock, so that
        // nothing is drawn after it has wiped the line.
        let room = look.width.saturating_sub(MARGIN + 1);
        draw(|| line.chars().take(if watch.is_waiting_for_user() { 0 } else { room }).collect());
    }
    wipe();
}
