//! The real prompt, through a pseudo-terminal.

use rexpect::process::{Signal, WaitStatus};
use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::program::endless_problem;
use crate::support::{Folder, program, project, read};

const UP: &str = "\x1b[A";

struct Terminal(PtySession);

impl Terminal {
    /// The folder is the working folder, and has the home folder in it.
    fn open(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = program(&folder.path(""));
        command.args(arguments).arg("--ascii").env("TERM", "xterm");
        command.env("HOME", folder.path("home")).env_remove("XDG_STATE_HOME");
        let options = Options::new().timeout_ms(Some(60_000)).strip_ansi_escape_codes(true);
        Self(spawn_with_options(command, options).unwrap())
    }

    /// At the first prompt.
    fn new(folder: &Folder) -> Self {
        let mut terminal = Self::open(folder, &["--color", "never"]);
        terminal.sees("hopau> ");
        terminal
    }

    /// Waits for the text, and gives what came before it.
    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Enters a line, and gives all that is shown up to the prompt that must follow.
    #[track_caller]
    fn enter(&mut self, line: &str, prompt: &str) -> String {
        self.press(line).press("\r").sees("\n");
        self.sees(prompt)
    }

    #[track_caller]
    fn leave(mut self, keys: &str) {
        self.press(keys).0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait(), Ok(WaitStatus::Exited(_, 0))));
    }

    fn kill(mut self) {
        self.0.process_mut().kill(Signal::SIGKILL).unwrap();
    }
}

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
    terminal.enter("g(a,", "...> ");
    terminal.press("dropped\x03").sees("hopau> ");
    terminal.enter("g(a) =^=", "...> ");
    terminal.enter("g(b)", "[node 0, 1 open]> ");
    assert!(terminal.enter("bra\t", "open]> ").contains("1 branch at"));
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
    terminal.enter("all", "Ctrl-C stops");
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
fn a_lesson_ends_at_the_prompt_and_the_session_from_before_is_resumed() {
    let folder = Folder::new();
    let mut terminal = Terminal::new(&folder);
    terminal.enter("ac +", "hopau> ");
    terminal.enter("mine + b =^= b + c", "open]> ");
    terminal.enter("lesson 1", "[0/8]");
    (1..8).for_each(|slide| _ = terminal.press(" ").sees(&format!("[{slide}/8]")));
    assert!(terminal.press(" ").sees("finished]> ").contains("Your turn"));
    assert!(terminal.enter("resume", "open]> ").contains("mine + b"));
    terminal.enter("lesson 1", "[0/");
    terminal.press("q").sees("open]> ");
    terminal.leave("\x04");
}
