//! The lessons, as a student goes through them on a screen of 80 by 24.

use crate::support::terminal::Terminal;
use crate::support::{Folder, files, one_line, read};

/// Enters a command, presses a key for each beat that follows, and gives what the last has shown. The
/// pager must never be needed.
fn watch(terminal: &mut Terminal, command: &str) -> String {
    terminal.press(command).press("\r").sees("\n");
    loop {
        let (shown, end) = terminal.0.exp_regex(r"q: quit|more line|\]> ").unwrap();
        assert_ne!(end, "more line", "the screen overflows after\n{shown}");
        assert!(!["error:", "#!", "> expect"].iter().any(|it| shown.contains(it)), "{shown}");
        if end == "]> " {
            return one_line(&shown);
        }
        terminal.press(" ");
    }
}

/// The commands that answer the questions of a lesson: those that follow hints.
fn answers(lesson: &str) -> Vec<&str> {
    let lines: Vec<&str> = lesson.lines().collect();
    let is_a_hint = |line: &str| line.starts_with("#! hint: ") || line.starts_with("#!  ");
    let asked = lines.windows(2).filter(|pair| is_a_hint(pair[0]) && !is_a_hint(pair[1]));
    asked.map(|pair| pair[1].trim_start_matches("#! answer: ")).collect()
}

fn say(terminal: &mut Terminal, command: &str) -> String {
    one_line(&terminal.enter(command, "]> "))
}

#[test]
fn every_lesson_fits_the_screen_asks_its_questions_and_is_remembered() {
    let (folder, lessons) = (Folder::new(), files("sessions/lessons", "hopau"));
    let mut terminal = Terminal::small(&folder);
    for (lesson, number) in lessons.iter().map(read).zip(1..) {
        let mut last = watch(&mut terminal, &format!("lesson {number}"));
        for answer in answers(&lesson) {
            let (command, _) = answer.split_once(' ').unwrap();
            assert!(last.contains(&format!("Answer with `{command}`")), "lesson {number}: {last}");
            assert!(say(&mut terminal, "hint").contains("Another `hint`"));
            last = watch(&mut terminal, answer);
        }
        let next = match number < lessons.len() {
            true => format!("Next is `lesson {}`", number + 1),
            false => "So is the whole course".into(),
        };
        assert!(last.contains(&format!("Lesson {number} is done. {next}")), "{last}");
        assert!(say(&mut terminal, "set").contains("k off l off"), "lesson {number}");
    }
    terminal.leave("\x04");
    let contents = Terminal::small(&folder).enter("lesson", "hopau> ");
    assert_eq!(contents.matches("(done)").count(), lessons.len());
}

#[test]
fn a_lesson_that_is_left_midway_leaves_no_setting_and_the_session_is_resumed() {
    let folder = Folder::new();
    let mut terminal = Terminal::small(&folder);
    terminal.enter("set k 3", "hopau> ");
    say(&mut terminal, "mine + b =^= b + c");
    terminal.press("lesson 7\r");
    while !terminal.sees("q: quit").contains("> set k 1") {
        terminal.press(" ");
    }
    terminal.press("q").sees("]> ");
    assert!(say(&mut terminal, "set").contains("k 3"));
    assert!(say(&mut terminal, "resume").contains("mine + b"));
}
