//! Where a lesson or a presentation stands, and how its question is going.
//!
//! A front end reads the keys. It shows each [`Beat`] that it gets here, and has the shell take the
//! beat's items. A lesson comes in parts. Each ends at the prompt with a question, and the right answer
//! resumes the lesson with the next part.

use std::collections::BTreeSet;

use super::assignment::{Assignment, Progress, ask};
use super::beats::{Beat, beats};
use super::course::{LESSONS, Lesson, LessonQuestion};
use super::source::ScriptItem;
use crate::english::list;
use crate::error::{Error, Result};
use crate::session::Session;
use crate::session::report::Report;

/// Each setting with its value.
type Settings = Vec<(String, String)>;

#[derive(Debug)]
struct Presentation {
    beats: Vec<Beat>,
    /// The session before each beat that has been shown.
    before: Vec<Session>,
    /// The session where the user broke off.
    paused: Option<Session>,
    lesson: Option<&'static Lesson>,
    /// Each with the beat that asks it. The beat after that has just its answer.
    questions: Vec<(usize, LessonQuestion)>,
}

/// How far a presentation has got.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    /// The opening is beat 0.
    pub beat: usize,
    /// The last before a question or the end.
    pub last: usize,
    /// A lesson ends by itself at that beat, since what is typed next answers its question.
    pub is_lesson: bool,
}

/// What `resume` has brought back.
#[derive(Debug)]
pub enum Resumed {
    /// The presentation goes on with this beat.
    Beat(Beat),
    /// The session from before a lesson, or that of a question.
    Session(Box<Report>),
}

#[derive(Debug, Default)]
pub struct Tutor {
    /// The names of the lessons that are done. The front end keeps them from one run to the next.
    pub done: BTreeSet<String>,
    presentation: Option<Presentation>,
    /// A presentation that is left beside it goes on afterwards. Without one it is the lesson's task.
    pub(super) assignment: Option<Assignment>,
    /// Those from before the lesson, until it is over with its task.
    settings: Settings,
    /// The user has broken off, and has given no command since.
    has_just_paused: bool,
    /// The sessions that a lesson or a presentation has taken the place of, with which, latest last.
    set_aside: Vec<(Session, &'static str)>,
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

fn sentences(all: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    all.into_iter().flatten().reduce(|text, more| text + " " + &more)
}

impl Tutor {
    /// Starts to present a script, and gives its opening.
    pub fn present(&mut self, session: &mut Session, script: Vec<ScriptItem>) -> Beat {
        self.leave(session);
        self.set_aside.extend(session.status().map(|_| (session.clone(), "presentation")));
        self.begin(session, beats(script), None, Vec::new())
    }

    /// Starts a lesson, and gives its opening.
    pub fn teach(&mut self, session: &mut Session, lesson: &'static Lesson) -> Beat {
        self.leave(session);
        self.set_aside.extend((!session.is_blank()).then(|| (session.clone(), "lesson")));
        let (mut all, mut questions) = (Vec::new(), Vec::new());
        for part in lesson.parts() {
            let mut own = beats(part.items);
            own[0].items.extend(part.last_answer);
            all.append(&mut own);
            questions.push((all.len() - 1, part.question));
        }
        self.settings = settings(session);
        self.begin(session, all, Some(lesson), questions)
    }

    fn begin(
        &mut self,
        session: &Session,
        beats: Vec<Beat>,
        lesson: Option<&'static Lesson>,
        questions: Vec<(usize, LessonQuestion)>,
    ) -> Beat {
        let (opening, before) = (beats[0].clone(), vec![session.clone()]);
        self.presentation = Some(Presentation { beats, before, paused: None, lesson, questions });
        opening
    }

    /// Drops the presentation and the question, if there are any, and the settings made in a lesson.
    /// Says if that changes a setting.
    fn leave(&mut self, session: &mut Session) -> Option<String> {
        (self.presentation, self.assignment) = (None, None);
        restore(session, &std::mem::take(&mut self.settings))
    }

    /// Whether a lesson, its task or a presentation is under way.
    pub fn is_at_work(&self) -> bool {
        self.presentation.is_some() || self.assignment.is_some()
    }

    /// Whether the question that is set is the last of its lesson.
    pub(super) fn is_at_the_task(&self) -> bool {
        self.assignment.is_some() && self.presentation.is_none()
    }

    /// `None` while a question waits for its answer.
    pub fn place(&self) -> Option<Stage> {
        let Presentation { beats, before, lesson, questions, .. } =
            self.presentation.as_ref().filter(|_| self.assignment.is_none())?;
        let beat = before.len() - 1;
        let asking = questions.iter().map(|&(asking, _)| asking).find(|&asking| asking >= beat);
        Some(Stage { beat, last: asking.unwrap_or(beats.len() - 1), is_lesson: lesson.is_some() })
    }

    /// The number of the very last beat.
    pub fn length(&self) -> usize {
        self.presentation.as_ref().map_or(0, |it| it.beats.len() - 1)
    }

    /// The next beat, unless the last has been shown.
    pub fn forward(&mut self, session: &Session) -> Option<Beat> {
        let presentation = self.presentation.as_mut()?;
        let beat = presentation.beats.get(presentation.before.len())?.clone();
        presentation.before.push(session.clone());
        Some(beat)
    }

    /// Takes back so many beats, if there are as many since the last question, and gives the one before
    /// them again.
    pub fn back(&mut self, session: &mut Session, beats: usize) -> Option<Beat> {
        let Presentation { before, questions, .. } = self.presentation.as_mut()?;
        let index = before.len().checked_sub(beats + 1)?;
        if questions.iter().any(|(asking, _)| (index..index + beats).contains(asking)) {
            return None;
        }
        session.rewind(before.drain(index..).next()?);
        self.forward(session)
    }

    /// Breaks off to the prompt, and gives what to tell the user.
    pub fn pause(&mut self, session: &Session) -> &'static str {
        self.presentation.iter_mut().for_each(|shown| shown.paused = Some(session.clone()));
        self.has_just_paused = true;
        "Try anything. `resume` puts the session back as it is now, and goes on. `lesson end` stops here."
    }

    fn way_back(&self) -> Option<String> {
        let (_, cause) = self.set_aside.last()?;
        Some(format!("`resume` brings back the session from before the {cause}."))
    }

    /// Ends the presentation, unless it is a lesson that has come to a question: then that is set.
    /// Gives what to tell the user.
    pub fn end(&mut self, session: &mut Session) -> Option<String> {
        let asked = self.place().zip(self.presentation.as_ref()).and_then(|(place, shown)| {
            let (_, question) = shown.questions.iter().find(|it| it.0 == place.beat)?;
            Some((shown.lesson?, question.clone(), place.beat == self.length()))
        });
        let Some((lesson, question, is_the_task)) = asked else {
            return sentences([self.leave(session), self.way_back()]);
        };
        self.presentation.take_if(|_| is_the_task);
        let assignment = self.assignment.insert(Assignment::new(lesson, question, session));
        let advice = match is_the_task {
            true => "`hint` helps with the task.",
            false => "`hint` helps, and `resume` shows the answer and goes on.",
        };
        let advice = format!("Answer with `{}`. {advice}", assignment.command().trim_end());
        sentences([Some(advice), self.way_back().filter(|_| is_the_task)])
    }

    /// The reply to `lesson end`.
    pub(super) fn dismiss(&mut self, session: &mut Session) -> Result<Report> {
        if !self.is_at_work() {
            return Err(Error::new("no lesson or presentation is under way"));
        }
        let said = [Some("It is ended.".into()), self.leave(session), self.way_back()];
        Ok(Report::Note(sentences(said).unwrap_or_default()))
    }

    /// Remembers the lesson as done, and points to the next that is not.
    fn finish(&mut self, lesson: &Lesson) -> String {
        self.done.insert(lesson.name.into());
        let (earlier, later) = LESSONS.split_at(lesson.number());
        let next = match later.iter().chain(earlier).find(|next| !self.done.contains(next.name)) {
            Some(next) => format!("Next is `lesson {}`, \"{}\".", next.number(), next.title()),
            None => "So is the whole course.".into(),
        };
        let more =
            lesson.exercise().map(|command| format!(" `{command}` poses more such problems."));
        format!("Lesson {} is done. {next}{}", lesson.number(), more.unwrap_or_default())
    }

    /// Returns to a question that was left, goes on after one, returns to a presentation that was
    /// broken off, or else to the session from before one.
    pub fn resume(&mut self, session: &mut Session) -> Option<Resumed> {
        let arrive =
            |session: &mut Session, note| Resumed::Session(Box::new(session.arrival(note)));
        if self.assignment.as_mut().is_some_and(|it| it.come_back(session)) {
            return Some(arrive(session, "The question of the lesson is back.".into()));
        }
        if let Some(presentation) = &mut self.presentation {
            if let Some(assignment) = self.assignment.take() {
                if assignment.go_on(session) {
                    presentation.beats[presentation.before.len()].items.clear();
                }
                return self.forward(session).map(Resumed::Beat);
            }
            session.return_to(presentation.paused.take()?);
            let mut beat = self.back(session, 0)?;
            beat.narration.splice(..0, ["Back where you broke off.".into(), String::new()]);
            return Some(Resumed::Beat(beat));
        }
        let (earlier, cause) = self.set_aside.pop()?;
        session.return_to(earlier);
        self.assignment = None;
        self.settings.clear();
        Some(arrive(session, format!("The session from before the {cause} is back.")))
    }

    /// The command that the lesson or the presentation is waiting for.
    pub fn suggestion(&self) -> Option<&'static str> {
        match &self.assignment {
            Some(assignment) => assignment.suggestion(),
            None => (self.presentation.is_some() && self.has_just_paused).then_some("resume"),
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

    /// Looks at the reply to a command. If a question is set, `before` is the session from before
    /// that. Gives what there is to say of the question, and whether the lesson is to be resumed.
    pub(super) fn observe(
        &mut self,
        session: &mut Session,
        before: Option<Session>,
        report: &Report,
    ) -> (Option<String>, bool) {
        self.has_just_paused = false;
        let Some((assignment, before)) = self.assignment.as_mut().zip(before) else {
            return (None, false);
        };
        let lesson = assignment.lesson;
        let remark = match assignment.observe(session, before, report) {
            Progress::Open(remark) => return (remark, false),
            Progress::Answered if self.presentation.is_some() => {
                return (Some("That is right.".into()), true);
            }
            Progress::Answered if session.is_given_away() => format!(
                "The lesson is done only if you find its answer unseen: `lesson {}` sets it again.",
                lesson.number()
            ),
            Progress::Answered => self.finish(lesson),
        };
        (sentences([self.leave(session), Some(remark)]), false)
    }
}
