//! The program at a pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::process::{Signal, WaitStatus};
use rexpect::session::{Options, PtySession, spawn_with_options};

use super::Folder;

pub struct Terminal(pub PtySession);

impl Terminal {
    /// Runs a line of `sh`, in which `hopau` is the program. The folder is the working folder, and
    /// has the home folder in it. The screen has no size unless the line gives it one.
    pub fn shell(folder: &Folder, line: &str) -> Self {
        let bin = Path::new(env!("CARGO_BIN_EXE_hopau")).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", &format!("PATH=\"$0:$PATH\"; {line}")]).arg(bin);
        command.current_dir(folder.path("")).env("TERM", "xterm").env("HOME", folder.path("home"));
        for variable in ["XDG_STATE_HOME", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        let options = Options::new().timeout_ms(Some(60_000)).strip_ansi_escape_codes(true);
        Self(spawn_with_options(command, options).unwrap())
    }

    pub fn open(folder: &Folder, arguments: &[&str]) -> Self {
        Self::shell(folder, &format!("exec hopau {} --ascii", arguments.join(" ")))
    }

    /// At the first prompt, on a screen of 80 by 24.
    pub fn small(folder: &Folder) -> Self {
        let mut terminal = Self::shell(folder, "stty cols 80 rows 24; exec hopau --color never");
        terminal.sees("hopau> ");
        terminal
    }

    /// At the first prompt.
    pub fn new(folder: &Folder) -> Self {
        let mut terminal = Self::open(folder, &["--color", "never"]);
        terminal.sees("hopau> ");
        terminal
    }

    /// Waits for the text, and gives what came before it.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Enters a line, and gives all that is shown up to the prompt that must follow.
    #[track_caller]
    pub fn enter(&mut self, line: &str, prompt: &str) -> String {
        self.press(line).press("\r").sees("\n");
        self.sees(prompt)
    }

    #[track_caller]
    pub fn leave(mut self, keys: &str) {
        self.press(keys).0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait(), Ok(WaitStatus::Exited(_, 0))));
    }

    pub fn kill(mut self) {
        self.0.process_mut().kill(Signal::SIGKILL).unwrap();
    }
}
