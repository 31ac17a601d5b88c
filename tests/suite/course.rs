//! The lessons, as a student goes through them on a screen of 80 by 24.

use crate::support::terminal::Terminal;
use crate::support::{Folder, files, one_line, read};

/// Presses a key for each beat, and gives what the last has shown. The pager must never be needed.
fn watch(terminal: &mut Terminal, number: usize) -> String {
    terminal.press(&format!("lesson {number}\r")).sees("\n");
    loop {
        let (shown, end) = terminal.0.exp_regex(r"q: quit|more line|\]> ").unwrap();
        assert_ne!(end, "more line", "lesson {number} overflows after\n{shown}");
        assert!(!shown.contains("error:") && !shown.contains("#!"), "{shown}");
        if end == "]> " {
            return shown;
        }
        terminal.press(" ");
    }
}

fn say(terminal: &mut Terminal, command: &str) -> String {
    one_line(&terminal.enter(command, "]> "))
}

#[test]
fn every_lesson_fits_the_screen_and_its_task_is_hinted_at_checked_and_remembered() {
    let (folder, lessons) = (Folder::new(), files("sessions/lessons", "hopau"));
    let mut terminal = Terminal::small(&folder);
    for (lesson, number) in lessons.iter().map(read).zip(1..) {
        let notes = |key| lesson.lines().filter_map(move |line| line.strip_prefix(key));
        let mut last = one_line(&watch(&mut terminal, number));
        assert!(last.contains("Your turn") && notes("#! hint: ").count() > 0, "lesson {number}");
        for hint in notes("#! hint: ") {
            let reply = say(&mut terminal, "hint");
            assert!(reply.contains(hint.split(' ').next().unwrap()), "{reply}");
            assert!(reply.contains("Another `hint`"), "{reply}");
        }
        assert!(say(&mut terminal, "hint").contains("To solve the task"));
        for answer in notes("#! answer: ") {
            assert!(!last.contains("is done"), "lesson {number}: {last}");
            last = say(&mut terminal, answer);
        }
        let next = match number < lessons.len() {
            true => format!("Next is `lesson {}`", number + 1),
            false => "So is the whole course".into(),
        };
        assert!(last.contains(&format!("Lesson {number} is done. {next}")), "{last}");
        assert!(say(&mut terminal, "set").contains("k off l off elide on"), "lesson {number}");
    }
    terminal.leave("\x04");
    let contents = Terminal::small(&folder).enter("lesson", "hopau> ");
    assert_eq!(contents.matches("(done)").count(), lessons.len());
}

#[test]
fn a_wrong_answer_leaves_the_task_open_and_does_not_give_it_away() {
    let folder = Folder::new();
    let mut terminal = Terminal::small(&folder);
    watch(&mut terminal, 6);
    let reply = say(&mut terminal, "check X");
    assert!(!reply.contains("is done") && !reply.contains("+ h(X"), "{reply}");
    watch(&mut terminal, 4);
    say(&mut terminal, "pick 1");
    assert!(say(&mut terminal, "auto brief").contains("asks for another result"));
    assert!(say(&mut terminal, "a =^= b").contains("left open"));
    assert!(say(&mut terminal, "hint").contains("Sol"));
    assert!(!say(&mut terminal, "lesson").contains("(done)"));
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
