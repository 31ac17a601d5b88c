//! A question of a lesson, from when it is set until the student has answered it.

use super::course::{Lesson, LessonQuestion};
use crate::error::{Error, Result};
use crate::session::report::Report;
use crate::session::{Session, Stepper};
use crate::syntax::command::{Command, Inspection, Instruction, Move};
use crate::syntax::parse;

/// Carries out a command that the user does not see.
pub fn ask(session: &mut Session, text: &str) -> Result<Report> {
    match parse(session.dialect(), text).1? {
        Command::Session(instruction) => session.execute(instruction, text),
        Command::Shell(_) => Err(Error::new("only a shell can carry this out")),
    }
}

#[derive(Debug)]
pub struct Assignment {
    pub lesson: &'static Lesson,
    question: LessonQuestion,
    hints_given: usize,
    /// The session when it was set.
    start: Session,
    /// The session that the student has left for another problem.
    left: Option<Session>,
    is_answered: bool,
}

pub enum Progress {
    /// With what there is to say.
    Open(Option<String>),
    Answered,
}

/// The problems of A and S, whatever their order and their variables.
fn problems(session: &mut Session) -> Vec<[String; 2]> {
    let Ok(Report::State(state)) = ask(session, "state") else { return Vec::new() };
    let all = state.snapshot.pending.shown().chain(state.snapshot.store.shown());
    let mut all: Vec<_> = all.map(|it| it.sides.each_ref().map(|side| side.text())).collect();
    all.sort();
    all
}

impl Assignment {
    pub fn new(lesson: &'static Lesson, question: LessonQuestion, session: &Session) -> Self {
        let start = session.clone();
        Self { lesson, question, hints_given: 0, start, left: None, is_answered: false }
    }

    fn asks_for_a_step(&self) -> bool {
        self.question.answer.starts_with("try ")
    }

    /// How the command that answers it begins.
    pub fn command(&self) -> &'static str {
        if self.asks_for_a_step() { "try " } else { "check " }
    }

    pub fn suggestion(&self) -> Option<&'static str> {
        self.left.is_none().then(|| self.command())
    }

    /// Fails for a command that would make the step that is asked for, or list it.
    pub fn admit(&self, instruction: &Instruction) -> Result<()> {
        let would_show_it = match instruction {
            Instruction::Brief(inner) => return self.admit(inner),
            Instruction::Move(Move::Undo(_) | Move::UndoAuto | Move::Redo(_) | Move::Goto(..))
            | Instruction::Query(Inspection::Branches(_) | Inspection::More)
            | Instruction::Practice(_) => true,
            _ => matches!(Stepper::of(instruction), Stepper::Rules | Stepper::Search),
        };
        match would_show_it && self.asks_for_a_step() && self.left.is_none() {
            true => Err(Error::new("the lesson asks you to write this step yourself, with `try`")
                .help("`hint` helps, and `lesson end` ends the lesson")),
            false => Ok(()),
        }
    }

    /// The next hint, unless the student is at another problem. The last is the answer.
    pub fn hint(&mut self, session: &mut Session, is_the_task: bool) -> Option<String> {
        let LessonQuestion { hints, answer } =
            Some(&self.question).filter(|_| self.left.is_none())?;
        let Some(hint) = hints.get(self.hints_given) else {
            session.give_away();
            return Some(format!("The answer is `{answer}`."));
        };
        self.hints_given += 1;
        let more = match self.hints_given < hints.len() {
            true => "says more",
            false if is_the_task => "gives the answer, and then the lesson does not count as done",
            false => "gives the answer",
        };
        Some(format!("{hint} Another `hint` {more}."))
    }

    /// Returns from another problem, if the student is at one.
    pub fn come_back(&mut self, session: &mut Session) -> bool {
        self.left.take().map(|left| session.return_to(left)).is_some()
    }

    /// The session after the lesson's own answer.
    fn answered(&self) -> Session {
        let mut session = self.start.clone();
        let _ = ask(&mut session, &self.question.answer);
        session
    }

    /// Makes the session the one that the lesson goes on from: after its answer if the student has
    /// given that, and else before it. Says which.
    pub fn go_on(self, session: &mut Session) -> bool {
        session.rewind(if self.is_answered { self.answered() } else { self.start });
        self.is_answered
    }

    /// Looks at the reply to a command that has made `session` of `before`.
    pub fn observe(&mut self, session: &mut Session, before: Session, report: &Report) -> Progress {
        let remark = match report {
            // Posing it anew would forget what has been found, and what has been shown.
            Report::Posed(_) if session.has_the_problem_of(&self.start) => {
                session.rewind(self.left.take().unwrap_or(before));
                if !self.asks_for_a_step() {
                    let _ = ask(session, "goto 0");
                }
                "This is the problem of the lesson, and its question still stands."
            }
            _ if self.left.is_some() => return Progress::Open(None),
            _ if !session.has_the_problem_of(&self.start) => {
                self.left = Some(before);
                "The question of the lesson waits: `resume` returns to it."
            }
            Report::Moved(_) if self.asks_for_a_step() => {
                self.is_answered = problems(session) == problems(&mut self.answered());
                if self.is_answered {
                    return Progress::Answered;
                }
                session.rewind(before);
                "That is a step of the calculus, but not the one that is asked for, so it is taken back."
            }
            _ if report.remaining() == Some(0) && !self.asks_for_a_step() => {
                self.is_answered = true;
                return Progress::Answered;
            }
            _ => return Progress::Open(None),
        };
        Progress::Open(Some(remark.into()))
    }
}
