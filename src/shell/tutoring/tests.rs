//! Lessons and exercises, as a person at a prompt meets them.

use super::*;
use crate::render::{Look, text};
use crate::shell::completion::suggestion;
use crate::shell::course::{LESSONS, Lesson};
use crate::shell::{Beat, Resumed, ask};

/// A person at a prompt, who presses a key whenever one is wanted.
struct Student(Shell);

impl Student {
    fn new() -> Self {
        Self(Shell::of_this_system(false))
    }

    fn watch(&mut self, mut beat: Beat) {
        loop {
            beat.items.iter().for_each(|it| _ = self.0.take(it, Author::Script).unwrap());
            let Shell { tutor, session, .. } = &mut self.0;
            if tutor.place().is_some_and(|place| place.beat == place.last) {
                tutor.end(session);
                return;
            }
            beat = tutor.forward(session).unwrap();
        }
    }

    /// The reply and the remark, or the error.
    fn say(&mut self, command: &str) -> String {
        let source = Source { text: command.into(), ..Source::default() };
        let look = Look { width: 1000, ..Look::PLAIN };
        let outcome = match self.0.execute(&source, Author::Person(|_| false)) {
            Ok(outcome) => outcome,
            Err(diagnostic) => return diagnostic.text(look, false),
        };
        let Shell { tutor, session, .. } = &mut self.0;
        let beat = match outcome.sequel {
            Sequel::Lesson(lesson) => Some(tutor.teach(session, lesson)),
            Sequel::Resume if let Some(Resumed::Beat(beat)) = tutor.resume(session) => Some(beat),
            _ => None,
        };
        beat.into_iter().for_each(|beat| self.watch(beat));
        text::report(look, &outcome.report) + &outcome.remark.unwrap_or_default()
    }

    fn at_the_task_of(lesson: &Lesson) -> Self {
        let mut student = Self::new();
        student.say(&format!("lesson {}", lesson.number()));
        while !student.0.tutor.is_at_the_task() {
            student.say("resume");
        }
        student
    }

    fn suggestion(&self) -> Option<String> {
        self.0.tutor.suggestion().map(String::from).or(suggestion(&self.0.session, None))
    }

    /// Whether `check` takes some stretch of the text for a least general generalization.
    fn finds_an_answer_in(&self, text: &str) -> bool {
        let mut session = self.0.session.clone();
        let pieces = text.split(['\n', '`', '≜']).filter(|piece| piece.contains(['X', 'F']));
        let mut ends =
            pieces.flat_map(|it| it.match_indices(' ').map(|(at, _)| &it[at..]).chain([it]));
        ends.any(|end| {
            ask(&mut session, &format!("check {end}")).is_ok_and(|it| !it.is_rejection())
        })
    }

    /// Does all that a student may do without asking for an answer.
    fn flounder(&mut self, name: &str) {
        const LOOKING: &str = "check X; X; check p(X, Y); f(X, Y); \\x, y. p(X(x, y), Y(x, y)); \
                try Sol {a =^= b}; try Dec {}; branches; branches all; apply Dec-AC; rules; problem; hint; \
            count; expect X; draw; draw 1; more; derive 1; keep b";
        const STEPPING: &str = "next; step; pick 1; step; next; state; trace; proof; tree; result";
        let commands = LOOKING.split("; ").chain(STEPPING.split("; ").cycle().take(30));
        let mut seen = std::collections::BTreeSet::new();
        for command in commands {
            let reply = self.say(command);
            let new = reply.lines().filter(|&line| seen.insert(line.to_owned()));
            let new = new.collect::<Vec<_>>().join("\n");
            // A reply repeats what was written, which may be right by luck.
            let is_lucky = reply.contains("It is least general");
            assert!(is_lucky || !self.finds_an_answer_in(&new), "{name}, {command}: {reply}");
            if is_lucky && !self.0.session.is_exercise() {
                return;
            }
            let next = self.suggestion().unwrap();
            assert!(["check ", "try ", "step"].contains(&&*next), "{name}, {command}: {next}");
        }
        assert!(!self.0.session.is_given_away(), "{name}");
        self.say("goto 0");
        let reply = self.say("all");
        assert!(self.finds_an_answer_in(&reply) && reply.contains("no longer counts"), "{reply}");
    }
}

fn answer_of(lesson: &Lesson) -> String {
    lesson.parts().pop().unwrap().question.answer
}

#[test]
fn nothing_shows_an_answer_unasked() {
    for lesson in LESSONS {
        Student::at_the_task_of(lesson).flounder(lesson.name);
    }
    let kinds = ["free", "free hard", "A", "C hard", "AC", "AC hard", "A unit"];
    for (kind, seed) in kinds.into_iter().flat_map(|kind| (1..=8).map(move |seed| (kind, seed))) {
        let (mut student, command) = (Student::new(), format!("exercise {kind} {seed}"));
        student.say(&command);
        student.flounder(&command);
    }
}

#[test]
fn a_task_counts_only_if_its_answer_was_not_asked_for() {
    let ways = [
        "all",
        "best",
        "branches least",
        "auto",
        "choose",
        "branches best",
        "hint; hint; hint",
        "all; problem",
    ];
    for (lesson, way) in LESSONS.iter().flat_map(|it| ways.map(|way| (it, way))) {
        let mut student = Student::at_the_task_of(lesson);
        let replies: String = way.split("; ").map(|command| student.say(command)).collect();
        student.say(&answer_of(lesson));
        let is_refused = replies.contains("asks you to write this step");
        assert_eq!(student.0.tutor.done.len(), usize::from(is_refused), "{way}: {replies}");
    }
}

#[test]
fn a_task_outlasts_other_problems_and_takes_a_bare_term() {
    let mut student = Student::at_the_task_of(&LESSONS[4]);
    assert!(student.say("f(p(a, X), Y)").contains("Still to find: 1 of 2"));
    assert!(student.say("f(p(X, Y), Z)").contains("`X` stands for has the same head"));
    assert!(student.say("chek f(X, Y)").contains("did you mean `check`"));
    assert!(student.say("problem").contains("still stands"));
    assert!(student.say("a =^= b").contains("`resume` returns to it"));
    assert!(student.say("hint").contains("Sol") && !student.say("all").contains("counts"));
    student.say("resume");
    assert!(student.say("f(Y, p(X, b)) # at last").contains("Lesson 5 is done"));
}

#[test]
fn a_lesson_waits_for_the_step_that_it_asks_for() {
    let mut student = Student::new();
    student.say("lesson 4");
    assert!(student.say("try Sol a =^= b").contains("in braces"));
    assert!(student.say("pick 3").contains("write this step yourself"));
    assert!(student.say("try Dec-A {a =^= a, f(b, c, d) =^= d}").contains("taken back"));
    assert!(student.say("Dec-A {d =^= d, f(a, b, c) =^= a}").contains("That is right"));
    assert!(student.0.tutor.is_at_the_task());
}

#[test]
fn a_paused_lesson_is_suggested_once_and_can_be_ended() {
    let mut student = Student::new();
    let Shell { tutor, session, .. } = &mut student.0;
    tutor.teach(session, &LESSONS[0]);
    tutor.pause(session);
    assert_eq!(student.suggestion().unwrap(), "resume");
    student.say("g(a) =^= g(b)");
    assert_eq!(student.suggestion().unwrap(), "next");
    student.say("lesson end");
    assert!(!student.0.tutor.is_at_work() && student.say("lesson end").contains("no lesson"));
}
