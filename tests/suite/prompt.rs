//! The real prompt, through a pseudo-terminal.

use rexpect::process::{Signal, WaitStatus};

use crate::program::endless_problem;
use crate::support::terminal::Terminal;
use crate::support::{Folder, project, read};

const UP: &str = "\x1b[A";

#[test]
fn the_problem_of_the_greeting_is_stepped_to_a_result_saved_and_replayed() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, &["--color", "never"]);
    let greeting = terminal.sees("hopau> ");
    let to_paste: Vec<_> = greeting.lines().filter_map(|line| line.strip_prefix("    ")).collect();
    terminal.enter(to_paste[0].trim(), "hopau> ");
    terminal.enter(to_paste[1].trim(), "[node 0, 1 open]> ");
    assert!(terminal.enter("next", "[node 2, 1 open]> ").contains("==>  Abs"));
    assert!(terminal.enter("branches", "[node 2, 1 open]> ").contains("42 branches"));
    assert!(terminal.enter("pick 99", "[node 2, 1 open]> ").contains("there is no branch 99"));
    terminal.enter("pick 3", "[node 3, 2 open]> ");
    terminal.enter("auto", "finished]> ");
    let result = terminal.enter("result", "hopau [");
    assert!(result.contains(r"\x, y. f(g(X"), "{result}");
    terminal.enter("save work.hopau", "Saved");
    terminal.sees("finished]> ");
    terminal.leave("\x04");

    let mut terminal = Terminal::open(&folder, &["--color", "never", "work.hopau"]);
    assert!(!terminal.sees("finished]> ").contains("cut off"));
    assert_eq!(terminal.enter("result", "hopau ["), result);
    terminal.leave("quit\r");
}

#[test]
fn a_command_goes_over_lines_ctrl_c_drops_it_and_the_history_lasts() {
    let folder = Folder::new();
    let mut terminal = Terminal::new(&folder);
    terminal.press("g(a,\rdropped").sees("dropped");
    terminal.press("\x03").sees("\n");
    terminal.sees("hopau> ");
    // The first line is changed from the second.
    terminal.press(&format!("g(a) =^=\rg(b){UP}\x01h\r")).sees("X0: hg(a) =^= g(b)");
    terminal.press("g(a,\r\r").sees("never closed");
    terminal.sees("open]> ");
    assert!(terminal.enter("bra\tat\t\t", "open]> ").contains("1 branch at"));
    terminal.enter("help Dec-A-L", "open]> ");
    terminal.leave("\x04");
    assert!(Terminal::new(&folder).enter(UP, "hopau> ").contains("Ax(f) = {A}"));
}

#[test]
fn the_next_command_is_hinted_at() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, &["--color", "always"]);
    terminal.sees("hopau> ");
    terminal.enter("g(a) =^= g(b)", "open]> next");
    terminal.enter("\x1b[C", "finished]> tree");
}

#[test]
fn ctrl_c_stops_a_search_and_keeps_the_session() {
    let folder = Folder::new();
    let mut terminal = Terminal::new(folder.write("hard.hopau", endless_problem()));
    terminal.enter("load hard.hopau", "open]> ");
    terminal.enter("all", "Ctrl-C stops; try `best`");
    terminal.press("\x03").sees("Incomplete: stopped by Ctrl-C");
    terminal.sees("[node 0, 1 open]> ");
    assert!(terminal.enter("lgg", "open]> ").contains("The syntactic lgg"));
}

#[test]
fn overwriting_another_file_asks_first() {
    let folder = Folder::new();
    let mut terminal = Terminal::new(folder.write("other", "theirs"));
    terminal.enter("a =^= b", "open]> ");
    terminal.enter("save other", "[y/N] ");
    assert!(terminal.enter("", "open]> ").contains("Nothing was written"));
    assert_eq!(folder.read("other"), "theirs");
    terminal.enter("save other", "[y/N] ");
    terminal.enter("y", "open]> ");
    terminal.enter("step", "finished]> ");
    assert!(terminal.enter("save other", "finished]> ").contains("Saved"));
    assert!(folder.read("other").contains("apply Sol"));

    // A file that was opened is saved to unasked, unless that would lose its comments.
    folder.write("bare", folder.read("other")).write("noted", folder.read("other") + "# Mine\n");
    terminal.enter("load bare", "finished]> ");
    assert!(terminal.enter("save bare", "finished]> ").contains("Saved"));
    let changed = std::fs::File::options().write(true).open(folder.path("bare")).unwrap();
    changed.set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
    terminal.enter("save bare", "[y/N] ");
    terminal.enter("n", "finished]> ");
    terminal.enter("load noted", "finished]> ");
    terminal.enter("save noted", "[y/N] ");
    terminal.enter("n", "finished]> ");
    terminal.enter("export ~/notes.md", "finished]> ");
    assert!(folder.read("home/notes.md").contains("Sol"));
    terminal.enter("save ~/notes.md", "[y/N] ");
}

#[test]
fn the_work_of_each_killed_prompt_is_resumed_and_that_of_a_live_one_is_not() {
    let folder = Folder::new();
    let [mut first, mut second] = [(); 2].map(|()| Terminal::new(&folder));
    first.enter("p(one, a) =^= p(one, b)", "open]> ");
    second.enter("p(two, a) =^= p(two, b)", "open]> ");
    first.enter("step 2", "[node 2, 1 open]> ");
    assert!(second.enter("resume", "open]> ").contains("nothing to resume"));
    for (killed, name, prompt) in [(first, "one", "[node 2"), (second, "two", "[node 0")] {
        killed.kill();
        let mut next = Terminal::open(&folder, &["--color", "never"]);
        assert!(next.sees("hopau> ").contains("`resume` brings its work back"));
        assert!(next.enter("resume", prompt).contains(name));
        next.leave("\x04");
    }
    assert!(Terminal::new(&folder).enter("resume", "hopau> ").contains("nothing to resume"));
    let history = folder.read("home/.local/state/hopau/history");
    assert!(["p(one", "p(two", "step 2"].iter().all(|line| history.contains(line)), "{history}");
}

#[test]
fn a_home_folder_that_cannot_be_written_is_no_obstacle() {
    let folder = Folder::new();
    let mut terminal = Terminal::new(folder.write("home", "a file, which stops even root"));
    assert!(terminal.enter("a =^= b", "open]> ").contains("No recovery file"));
    assert!(!terminal.enter("next", "finished]> ").contains("No recovery file"));
    terminal.leave("\x04");
}

#[test]
fn a_presentation_goes_forward_and_back_and_is_broken_off_and_resumed() {
    let folder = Folder::new();
    folder.write("talk.hopau", read(project("sessions/a.hopau")));
    let mut terminal = Terminal::open(&folder, &["present", "--color", "never", "talk.hopau"]);
    assert!(terminal.sees("[0/").contains("keeps the order of its arguments"));
    terminal.press(" ").sees("[1/");
    terminal.press("\r").sees("[2/");
    assert!(terminal.press("\x1b[C").sees("[3/").contains("Something must be grouped"));
    terminal.press(" ").sees("[4/");
    assert!(terminal.press("b").sees("[3/").contains("> branches"));
    terminal.press("p").sees("[node 0, 1 open]> ");
    terminal.enter("idea =^= other", "open]> ");
    terminal.enter("resume", "[3/");
    assert!(terminal.press(" ").sees("[4/").contains("Dec-A-L k=1"));
    terminal.press("p").sees("open]> ");
    let state = terminal.enter("state", "hopau [");
    terminal.enter("save all.hopau", "Saved");
    terminal.sees("open]> ");
    assert!(folder.read("all.hopau").contains("idea =^= other"));
    terminal.enter("load all.hopau", "open]> ");
    assert_eq!(terminal.enter("state", "hopau ["), state);
    terminal.enter("resume", "[4/");
    terminal.leave("q");
}

#[test]
fn a_talk_is_cut_into_commands_in_the_notation_of_the_flag() {
    let folder = Folder::new();
    folder.write("talk", "% A clause (of two goals\n\np(a) :-\n  q, r.\n=^= p(b) :- q, r.\nlgg\n");
    let flags = ["present", "--notation", "prolog", "--color", "never", "talk"];
    let mut terminal = Terminal::open(&folder, &flags);
    assert!(terminal.sees("[0/2]").contains("A clause"));
    assert!(terminal.press("  ").sees("[2/2]").contains("p(X1) :- q, r"));
    terminal.leave("q");
}

#[test]
fn a_question_waits_for_a_key_before_its_answer() {
    let folder = Folder::new();
    folder.write("talk.hopau", "g(a) =^= g(b)\n# What is the lgg?\nlgg\n");
    let mut terminal = Terminal::open(&folder, &["present", "--color", "never", "talk.hopau"]);
    terminal.sees("[0/3]");
    terminal.press(" ").sees("[1/3]");
    assert!(!terminal.press(" ").sees("[2/3]").contains("g(X"));
    assert!(terminal.press(" ").sees("[3/3]").contains("g(X"));
    terminal.leave("q");
}

#[test]
fn a_reply_that_is_taller_than_the_screen_is_paged() {
    let folder = Folder::new();
    let mut terminal = Terminal::small(&folder);
    terminal.press("help\r").sees("\n");
    let first = terminal.sees("more lines");
    assert_eq!(first.matches('\n').count(), 23);
    assert!(first.contains("Posing a problem") && !first.contains("quit"));
    assert!(terminal.press(" ").sees("more lines").contains("Deriving"));
    assert!(!terminal.press("q").sees("hopau> ").contains("NOTION"));
    // A command that is typed into the pager is not lost.
    terminal.press("help\r").sees("more lines");
    assert!(terminal.press("ac f\r").sees("`f` is associative").contains("NOTION"));
    // One line can be taller than the screen.
    terminal.press("set elide off\r").sees("elide  off");
    terminal.press(&format!("let t = p({})\r", ["a"; 40].join(","))).sees("is defined");
    terminal.press(&format!("q({}) =^= b\r", ["t"; 40].join(","))).sees("more line");
    terminal.press("q").sees("open]> ");
}

#[test]
fn an_answer_that_is_typed_ahead_goes_to_the_question() {
    let folder = Folder::new();
    let mut terminal = Terminal::new(folder.write("other", "theirs"));
    terminal.press("a =^= b\rsave other\ry\r").sees("Saved");
    assert!(folder.read("other").contains("a =^= b"));
}

#[test]
fn a_lesson_takes_keys_when_the_output_goes_to_a_pipe() {
    let folder = Folder::new();
    let mut terminal = Terminal::shell(&folder, "hopau | tee log");
    terminal.sees("hopau> ");
    terminal.press("lesson 1\r").sees("[0/");
    terminal.press(" ").sees("[1/");
    terminal.press("q").sees("open]> ");
    terminal.leave("\x04");
    assert!(folder.read("log").contains("> problem g(a)"));
}

#[test]
fn ctrl_c_drops_a_half_typed_command_on_a_dumb_terminal() {
    let folder = Folder::new();
    let mut terminal = Terminal::shell(&folder, "TERM=dumb exec hopau");
    terminal.sees("hopau> ");
    terminal.press("g(a,\n").sees("...> ");
    terminal.press("\x03").sees("hopau> ");
    terminal.press("a =^= b\n").sees("[node 0, 1 open]> ");
    terminal.press("lesson 1\n").sees("[0/");
    terminal.press("\n").sees("[1/");
}

#[test]
fn ctrl_c_kills_a_run_unless_it_stops_a_search() {
    let folder = Folder::new();
    let mut terminal = Terminal::shell(&folder, "exec hopau run -");
    terminal.press("ac f\n").sees("is associative");
    terminal.press("\x03").0.exp_eof().unwrap();
    assert!(matches!(terminal.0.process().wait(), Ok(WaitStatus::Signaled(_, Signal::SIGINT, _))));

    folder.write("hard.hopau", endless_problem() + "all\nlgg");
    let mut terminal = Terminal::shell(&folder, "exec hopau run hard.hopau");
    terminal.sees("Ctrl-C stops");
    let before = terminal.press("\x03").sees("Incomplete");
    assert!(before.rsplit('\r').nth(1).unwrap().trim().is_empty(), "{before:?} is not wiped");
    assert!(!terminal.0.exp_eof().unwrap().contains("> lgg"));
    assert!(matches!(terminal.0.process().wait(), Ok(WaitStatus::Exited(_, 3))));
}

#[test]
fn a_file_name_that_is_completed_can_be_loaded() {
    let folder = Folder::new();
    let mut terminal = Terminal::new(&folder);
    for name in ["week–1", "Bob’s", "cafe\u{301}", "my work", "no#1", "it's", "plain"] {
        folder.write(&format!("in/{name}.hopau"), "ac f");
        let reply = terminal.enter(&format!("load in/{}\t", &name[..2]), "hopau> ");
        assert!(reply.contains("1 command"), "{name}: {reply}");
    }
}

#[test]
fn a_talk_that_exports_is_rehearsed_twice() {
    let folder = Folder::new();
    let rehearse = |problem: &str, outcome: &str| {
        folder.write("talk.hopau", format!("{problem}\nexport talk.tex"));
        let mut terminal = Terminal::open(&folder, &["present", "talk.hopau"]);
        terminal.sees("[0/2]");
        terminal.press("  ").sees(outcome);
        terminal
    };
    rehearse("a =^= b", "Exported");
    rehearse("a =^= b", "Exported");
    rehearse("a =^= changed", "[y/N]").press("y\r").sees("Exported");
    assert!(folder.read("talk.tex").contains("changed"));
}
