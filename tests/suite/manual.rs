//! The README and the manual: their examples are true, and their links lead somewhere.

use std::path::{Path, PathBuf};

use anstyle_svg::{Palette, Term};

use crate::support::{Folder, assert_golden, files, project, read};

fn pages() -> Vec<PathBuf> {
    [vec![project("README.md")], files("docs", "md")].concat()
}

/// Runs the blocks of one page, in their order.
struct Examples {
    script: String,
    /// The length of what the script has printed so far.
    printed: usize,
    #[cfg(unix)]
    folder: Folder,
}

impl Examples {
    fn new() -> Self {
        Self {
            script: String::new(),
            printed: 0,
            #[cfg(unix)]
            folder: Folder::new(),
        }
    }

    /// What these commands print after the earlier ones.
    fn go_on(&mut self, commands: &str) -> String {
        self.script += commands;
        let run = Folder::new().run(&self.script);
        assert_eq!(run.errors, "", "in\n{commands}");
        let earlier = std::mem::replace(&mut self.printed, run.out.len());
        run.out[earlier..].trim_end().to_owned() + "\n"
    }

    #[cfg(unix)]
    fn shell(&self, line: &str) -> String {
        for session in [files("sessions", "hopau"), files("sessions/answers", "txt")].concat() {
            let name = session.strip_prefix(project("")).unwrap();
            self.folder.write(name.to_str().unwrap(), read(&session));
        }
        let script = format!("hopau() {{ \"$0\" \"$@\"; }}; exec 2>&1; {line}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_hopau")]).current_dir(self.folder.path(""));
        let out = crate::support::finish(shell.env_remove("CLICOLOR_FORCE"), "").out;
        format!("$ {line}\n{}", out.trim_end()).trim_end().to_owned() + "\n"
    }

    /// The block as it ought to be.
    fn block(&mut self, kind: &str, body: &str) -> String {
        let typed = |lead| body.lines().filter_map(move |line| line.strip_prefix(lead));
        match kind {
            "transcript" => {
                return self.go_on(&(typed("> ").collect::<Vec<_>>().join("\n") + "\n"));
            }
            #[cfg(unix)]
            "console" => return typed("$ ").map(|line| self.shell(line)).collect(),
            "hopau" => _ = self.go_on(body),
            "lisp" => {
                let script = format!("notation lisp\nproblem {0} =^= {0}", body.trim_end());
                assert_eq!(Folder::new().run(script).errors, "", "in\n{body}");
            }
            // Rust is run as a documentation test, and `sh` has the commands of Cargo.
            _ => {
                assert!(["rust", "sh", "console"].contains(&kind), "no test runs a `{kind}` block")
            }
        }
        body.into()
    }
}

#[test]
fn every_example_is_true() {
    for page in pages() {
        let (text, mut examples) = (read(&page).replace("\r\n", "\n"), Examples::new());
        let part = |(index, part): (usize, &str)| match part.split_once('\n') {
            Some((kind, body)) if index % 2 == 1 => {
                format!("{kind}\n{}", examples.block(kind, body))
            }
            _ => part.into(),
        };
        assert_golden(
            &page,
            &text.split("```").enumerate().map(part).collect::<Vec<_>>().join("```"),
        );
    }
}

#[test]
fn every_link_and_every_path_exists() {
    for page in pages() {
        let text = read(&page);
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        let links = links.map(|link| page.parent().unwrap().join(link));
        let is_path = |word: &&str| {
            ["src", "tests", "sessions", "benches"]
                .iter()
                .any(|top| Path::new(word).starts_with(top))
        };
        for target in links.chain(text.split('`').filter(is_path).map(project)) {
            assert!(target.exists(), "{page:?} names {target:?}");
        }
    }
}

#[test]
fn the_picture_of_the_readme_is_of_a_real_derivation() {
    let script = "comm +\ng(a) + b =^= b + g(c)\nbranches\npick 2\nnext\nproof";
    let run = Folder::new().hopau(&["--color", "always"], script);
    let colours =
        [0x0d1117u32, 0xff7b72, 0x56d364, 0xe3b341, 0x79c0ff, 0xd2a8ff, 0x56d4dd, 0xe6edf3];
    let colour = |index: usize| {
        let [_, red, green, blue] = colours[index % 8].to_be_bytes();
        (red, green, blue).into()
    };
    let terminal = Term::new().palette(Palette(std::array::from_fn(colour))).min_width_px(640);
    let picture = terminal.render_svg(run.out.trim_end()).replace("opacity: 0.4", "opacity: 0.65");
    assert_golden(&project("docs/derivation.svg"), &picture);
}
