//! Where a lesson or a presentation stands, and how its task is going.
//!
//! A front end reads the keys. It shows each [`Beat`] that it gets here, and has the shell take the
//! beat's items.

use std::collections::BTreeSet;

use super::beats::{Beat, beats};
use super::course::{Goal, LESSONS, Lesson, Task};
use super::source::Item;
use crate::english::list;
use crate::error::{Error, Result};
use crate::session::Session;
use crate::session::report::Report;
use crate::syntax::command::Command;
use crate::syntax::parse;

/// Each setting with its value.
type Settings = Vec<(String, String)>;

#[derive(Debug)]
struct Presentation {
    beats: Vec<Beat>,
    /// The session before each beat that has been shown.
    before: Vec<Session>,
    /// The session where the user broke off.
    paused: Option<Session>,
    /// With the settings from before it.
    lesson: Option<(&'static Lesson, Settings)>,
}

/// A task that has been set, and whose problem is still the current one.
#[derive(Debug)]
struct Assignment {
    lesson: &'static Lesson,
    task: Task,
    hints_given: usize,
}

/// How far a presentation has got.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The opening is beat 0.
    pub beat: usize,
    pub last: usize,
    /// A lesson ends by itself at its last beat, since what is typed next answers its task.
    pub is_lesson: bool,
}

/// What `resume` has brought back.
#[derive(Debug)]
pub enum Resumed {
    /// The presentation goes on, with this beat shown again.
    Beat(Beat),
    /// The session from before a lesson.
    Session(Box<Report>),
}

#[derive(Debug, Default)]
pub struct Tutor {
    /// The names of the lessons that are done. The front end keeps them from one run to the next.
    pub done: BTreeSet<String>,
    presentation: Option<Presentation>,
    assignment: Option<Assignment>,
    /// The sessions that a lesson or a presentation has taken the place of, with which, latest last.
    set_aside: Vec<(Session, &'static str)>,
}

/// Carries out a command that the user does not see.
pub fn ask(session: &mut Session, text: &str) -> Result<Report> {
    match parse(session.dialect(), text).1? {
        Command::Session(instruction) => session.execute(instruction, text),
        Command::Shell(_) => Err(Error::new("only a shell can carry this out")),
    }
}

fn settings(session: &mut Session) -> Settings {
    match ask(session, "set") {
        Ok(Report::Table(settings)) => settings,
        _ => Settings::new(),
    }
}

/// Puts the settings back, and says so if that changes any.
fn restore(session: &mut Session, earlier: &Settings) -> Option<String> {
    let now = settings(session);
    let changed = earlier.iter().filter(|setting| !now.contains(setting));
    let commands: Vec<String> =
        changed.map(|(name, value)| format!("set {name} {value}")).collect();
    commands.iter().for_each(|command| _ = ask(session, command));
    let quoted = list(commands.iter().map(|command| format!("`{command}`")), "and");
    (!commands.is_empty()).then(|| format!("As before the lesson, {quoted} holds again."))
}

impl Tutor {
    /// Starts to present a script, and gives its opening.
    pub fn present(&mut self, session: &mut Session, script: Vec<Item>) -> Beat {
        self.leave(session);
        self.set_aside.extend(session.status().map(|_| (session.clone(), "presentation")));
        self.begin(session, beats(script), None)
    }

    /// Starts a lesson, and gives its opening.
    pub fn teach(&mut self, session: &mut Session, lesson: &'static Lesson) -> Beat {
        self.leave(session);
        self.set_aside.extend((!session.is_blank()).then(|| (session.clone(), "lesson")));
        let settings = settings(session);
        self.begin(session, beats(lesson.shown()), Some((lesson, settings)))
    }

    fn begin(
        &mut self,
        session: &Session,
        beats: Vec<Beat>,
        lesson: Option<(&'static Lesson, Settings)>,
    ) -> Beat {
        let opening = beats[0].clone();
        self.presentation =
            Some(Presentation { beats, before: vec![session.clone()], paused: None, lesson });
        opening
    }

    /// Drops the presentation and the task, if there are any, and the settings made in a lesson.
    fn leave(&mut self, session: &mut Session) {
        self.assignment = None;
        if let Some(Presentation { lesson: Some((_, settings)), .. }) = self.presentation.take() {
            restore(session, &settings);
        }
    }

    /// Whether a lesson, its task or a presentation is under way.
    pub fn is_at_work(&self) -> bool {
        self.presentation.is_some() || self.assignment.is_some()
    }

    pub fn place(&self) -> Option<Place> {
        let Presentation { beats, before, lesson, .. } = self.presentation.as_ref()?;
        Some(Place { beat: before.len() - 1, last: beats.len() - 1, is_lesson: lesson.is_some() })
    }

    /// The next beat, unless the last has been shown.
    pub fn forward(&mut self, session: &Session) -> Option<Beat> {
        let presentation = self.presentation.as_mut()?;
        let beat = presentation.beats.get(presentation.before.len())?.clone();
        presentation.before.push(session.clone());
        Some(beat)
    }

    /// Takes back so many beats, if there are as many, and gives the one before them again.
    pub fn back(&mut self, session: &mut Session, beats: usize) -> Option<Beat> {
        let before = &mut self.presentation.as_mut()?.before;
        let index = before.len().checked_sub(beats + 1)?;
        session.rewind(before.drain(index..).next()?);
        self.forward(session)
    }

    /// Breaks off to the prompt, and gives what to tell the user.
    pub fn pause(&mut self, session: &Session) -> &'static str {
        self.presentation.iter_mut().for_each(|shown| shown.paused = Some(session.clone()));
        "Try anything. `resume` puts the session back as it is now, and goes on."
    }

    /// Ends the presentation. A lesson that has been shown to its end sets its task. Gives what to
    /// tell the user.
    pub fn end(&mut self, session: &mut Session) -> Option<String> {
        let is_whole = self.place().is_some_and(|place| place.beat == place.last);
        let way_back = (self.set_aside.last())
            .map(|(_, cause)| format!("`resume` brings back the session from before the {cause}."));
        let Some((lesson, settings)) = self.presentation.take()?.lesson else { return way_back };
        let restored = restore(session, &settings);
        let next = match lesson.task().filter(|_| is_whole) {
            Some(task) => {
                session.withhold_answer();
                self.assignment = Some(Assignment { lesson, task, hints_given: 0 });
                Some("`hint` helps with the task.".into())
            }
            None => is_whole.then(|| self.finish(lesson)),
        };
        [restored, next, way_back].into_iter().flatten().reduce(|text, more| text + " " + &more)
    }

    /// Remembers the lesson as done, and points to the next that is not.
    fn finish(&mut self, lesson: &Lesson) -> String {
        self.done.insert(lesson.name.into());
        let (earlier, later) = LESSONS.split_at(lesson.number());
        let next = match later.iter().chain(earlier).find(|next| !self.done.contains(next.name)) {
            Some(next) => format!("Next is `lesson {}`, \"{}\".", next.number(), next.title()),
            None => "So is the whole course. `exercise` has more problems.".into(),
        };
        format!("Lesson {} is done. {next}", lesson.number())
    }

    /// Returns to a presentation that was broken off, or else to the session from before one.
    pub fn resume(&mut self, session: &mut Session) -> Option<Resumed> {
        if let Some(paused) = self.presentation.as_mut().and_then(|shown| shown.paused.take()) {
            session.return_to(paused);
            return self.back(session, 0).map(Resumed::Beat);
        }
        let (earlier, cause) = self.set_aside.pop()?;
        session.return_to(earlier);
        self.assignment = None;
        let note = format!("The session from before the {cause} is back.");
        Some(Resumed::Session(Box::new(session.arrival(note))))
    }

    /// The command that the lesson or the presentation is waiting for.
    pub fn suggestion(&self) -> Option<&'static str> {
        match &self.assignment {
            _ if self.presentation.is_some() => Some("resume"),
            Some(assignment) if assignment.task.goal == Goal::Check => Some("check "),
            _ => None,
        }
    }

    /// The reply to `lesson`.
    pub(super) fn contents(&self) -> Report {
        let row = |lesson: &Lesson| {
            let done = if self.done.contains(lesson.name) { " (done)" } else { "" };
            (format!("lesson {}", lesson.number()), format!("{}{done}", lesson.title()))
        };
        Report::Table(LESSONS.iter().map(row).collect())
    }

    /// The next hint at the task, if one is set. The last is its answer.
    pub(super) fn hint(&mut self) -> Option<String> {
        let Assignment { task, hints_given, .. } = self.assignment.as_mut()?;
        let Some(hint) = task.hints.get(*hints_given) else {
            let commands = task.answer.iter().map(|command| format!("`{command}`"));
            return Some(format!("To solve the task, say {}.", list(commands, "and then")));
        };
        *hints_given += 1;
        let more = if *hints_given < task.hints.len() { "says more" } else { "gives the answer" };
        Some(format!("{hint} Another `hint` {more}."))
    }

    /// Looks at the reply to a command, and gives what there is to say of the task.
    pub(super) fn observe(&mut self, session: &mut Session, report: &Report) -> Option<String> {
        let Assignment { lesson, task, .. } = self.assignment.as_ref()?;
        let lesson = *lesson;
        let is_finished = session.status().is_some_and(|status| status.finished);
        let verdict = match (&task.goal, report) {
            (_, Report::Posed(_)) => {
                format!("The task is left open: `lesson {}` sets it again.", lesson.number())
            }
            (Goal::Check, _) if report.remaining() == Some(0) => self.finish(lesson),
            (Goal::Derive(term), Report::Moved(_)) if is_finished => {
                if ask(session, &format!("expect {term}")).is_err() {
                    return Some("The task asks for another result. `goto 0` starts again.".into());
                }
                self.finish(lesson)
            }
            _ => return None,
        };
        self.assignment = None;
        Some(verdict)
    }
}
