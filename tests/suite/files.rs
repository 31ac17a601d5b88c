//! Files as people save them, files from other people, and files that must not be lost.

use fastrand::Rng;

use crate::support::{Dialogue, Folder, files, finish, program, read, seeds};

const CLEAN: &str =
    "# café\nac f\nproblem \\x1:i -> i. f(é', x1(a)) =^=\n  \\y. f(y(b), é')\napply Abs\nall\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let folder = Folder::new();
    let replies = |content: &[u8]| {
        folder.write("it.hopau", content).hopau(&["run", "--json", "it.hopau"], "").out
    };
    let marked = format!("\u{FEFF}{CLEAN}");
    let encoded = [&marked, CLEAN]
        .into_iter()
        .flat_map(|text| [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(text, order)));
    let latin = CLEAN
        .chars()
        .map(|character| if character == '\'' { 0x92 } else { character as u8 })
        .collect();
    let typed = [
        ("\n", "\r\n"),
        ("\n", "\u{2028}"),
        ("\n", "\r"),
        ("\n", "\u{85}"),
        ("\n", "\x0b"),
        ("all\n", "all"),
        (" ", "\t"),
        ("\n", "\n \n"),
        (" ", "\u{A0}"),
        ("f", "\u{200B}f\u{200B}"),
        ("é", "e\u{301}"),
        ("ac f\nproblem", "AC f;\nProblem"),
        ("apply Abs\nall", "APPLY ABS ;\nAll; # done"),
        ("\\", "𝜆"),
        ("->", "−>"),
        ("x1", "𝑥₁"),
        ("'", "’"),
        ("=^=", "≜"),
    ];
    let typed = typed.into_iter().map(|(plain, other)| CLEAN.replace(plain, other).into_bytes());
    let clean = replies(CLEAN.as_bytes());
    assert!(clean.contains(r#""complete":true"#), "{clean}");
    for variant in encoded.chain([latin, marked.clone().into_bytes()]).chain(typed) {
        assert_eq!(replies(&variant), clean, "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn a_comment_in_another_code_page_is_not_garbled_in_silence() {
    let (folder, greek) = (Folder::new(), b"a =^= b\n# \xebx\nlgg");
    for run in [folder.run(greek), folder.hopau(&["export", "-", "it.md"], greek)] {
        assert!(run.status == Some(0) && run.errors.contains("line 2 is not UTF-8"), "{run:?}");
    }
}

#[test]
fn utf16_without_a_mark_may_begin_with_any_character() {
    let folder = Folder::new();
    for script in ["λx. x =^= λx. a\nlgg", "∀(λx. x) ≜ a\nlgg", "#名前名前名前名前\na ≜ b\nlgg"]
    {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(folder.run(utf16(script, order)).out, folder.run(script).out);
        }
    }
    folder.run("a\0 =^= f(b, c)\nlgg").assert_refused("binary data");
}

#[test]
fn a_file_is_found_although_its_name_has_characters_that_are_read_as_others() {
    let folder = Folder::new();
    folder.write("Bob’s/week–1.hopau", "ac f").write("cafe\u{301}.hopau", "ac f");
    let run = folder.run("load Bob’s/week–1.hopau\nload café.hopau");
    assert_eq!(run.out.matches("1 command").count(), 2, "{run:?}");
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_owners() {
    use std::os::unix::fs::{MetadataExt, chown, symlink};

    let folder = Folder::new();
    symlink("real.hopau", folder.path("dangling")).unwrap();
    symlink("circle", folder.path("circle")).unwrap();
    folder
        .write("one", "a longer text than the session that is written over it")
        .write("theirs", "");
    std::fs::hard_link(folder.path("one"), folder.path("other")).unwrap();
    // Only root can give a file away.
    let _ = chown(folder.path("theirs"), Some(12345), Some(12345));
    let owner = || folder.path("theirs").metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    let script = "ac f\nsave dangling\nsave one\nsave theirs\nsave circle";
    folder.hopau(&["--allow-write"], script).assert_refused("in a circle");
    assert!(folder.path("dangling").is_symlink() && owner() == before);
    for name in ["real.hopau", "other", "theirs"] {
        assert_eq!(folder.read(name), "# hopau session, format 1\nac f\n");
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.run(b"\x7fELF\x02\x01\x01\x00\x00\x00").assert_refused("binary data");
    folder.run(b"\xff\xfe\x00\x00a\x00\x00\x00").assert_refused("UTF-32");
    // A lambda in the Greek code page.
    folder.run(b"\xebx. a =^= b").assert_refused("read as Windows-1252");
    folder.run("# hopau session, format 4\na =^= b").assert_refused("from a newer hopau");
    folder.run("load .").assert_refused("it is a folder");
}

#[test]
fn errors_name_the_file_through_nested_loads() {
    let folder = Folder::new();
    folder
        .write("top.hopau", "\nload course/week.hopau")
        .write("course/week.hopau", "load \"the part.hopau\"")
        .write("course/the part.hopau", "ac f\n\nf(a, §) =^= b");
    let run = folder.hopau(&["run", "top.hopau"], "");
    run.assert_refused("the part.hopau:3:6");
    run.assert_refused("week.hopau:1:1 note: loaded from top.hopau:2:1");
    folder
        .write("a.hopau", "load b.hopau")
        .write("b.hopau", "load a.hopau")
        .run("load a.hopau")
        .assert_refused("loads itself");
    (0..20).for_each(|level| {
        _ = folder.write(&format!("{level}.hopau"), format!("load {}.hopau", level + 1))
    });
    folder.run("load 0.hopau").assert_refused("too deeply");
}

#[test]
fn a_failed_load_leaves_the_session_as_it_was() {
    let folder = Folder::new();
    folder.write("bad.hopau", "step\ncomm g\nset k 1\na =^= b\noops");
    let mut dialogue = Dialogue::after("p(a, b) =^= p(a, c)\nstep");
    let before = dialogue.text("state");
    assert_eq!(
        dialogue.refusal(&format!("load \"{}\"", folder.path("bad.hopau").display())).line(),
        5
    );
    assert_eq!(dialogue.text("state"), before);
}

#[test]
fn a_saved_session_ignores_the_declarations_of_the_one_that_loads_it() {
    let folder = Folder::new();
    folder.run("f(a, b) =^= f(b, a)\nnext\nsave free.hopau");
    let run = folder.run("comm f\nload free.hopau\nexpect f(X, Y)\nsave both.hopau");
    assert_eq!(
        (run.status, folder.run("load both.hopau\nexpect f(X, Y)").status),
        (Some(0), Some(0)),
        "{run:?}"
    );
}

/// Each of these files was saved by the release that brought its format. They are never to be made anew.
#[test]
fn sessions_of_every_format_open_whole() {
    for session in
        [1, 2, 3].map(|format| files(&format!("tests/data/format-{format}"), "hopau")).concat()
    {
        let mut dialogue = Dialogue::after(&read(&session));
        let known: serde_json::Value =
            serde_json::from_str(&read(session.with_extension("json"))).unwrap();
        let script = dialogue.session.script();
        assert_eq!(script.lines().next(), read(&session).lines().next());
        assert_eq!(script.matches("apply ").count(), read(&session).matches("apply ").count());
        assert_eq!(dialogue.json("state")["node"], known["node"]);
        for (node, result) in known["results"].as_object().unwrap() {
            assert_eq!(
                dialogue.terms(&format!("goto {node}\nresult")),
                [result.as_str().unwrap()],
                "{session:?}"
            );
        }
    }
}

#[test]
fn a_script_may_only_make_new_files_in_the_working_folder() {
    let outer = Folder::new();
    outer.write("work/mine.md", "mine");
    let replay = |flags: &[&str], command: &str| {
        outer.write("work/theirs.hopau", format!("a =^= b\n{command}"));
        finish(program(&outer.path("work")).args(flags), "load theirs.hopau")
    };
    replay(&[], "save mine.md").assert_refused("may not overwrite");
    replay(&["run", "theirs.hopau"], "export mine.md").assert_refused("may not overwrite");
    replay(&[], "save ../out.hopau").assert_refused("outside the working folder");
    replay(&[], &format!("save \"{}\"", outer.path("out.hopau").display()))
        .assert_refused("outside the working folder");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("..", outer.path("work/up")).unwrap();
        std::os::unix::fs::symlink("../out.hopau", outer.path("work/dangling")).unwrap();
        replay(&[], "save up/out.hopau").assert_refused("outside the working folder");
        replay(&[], "save dangling").assert_refused("outside the working folder");
    }
    assert!(outer.read("work/mine.md") == "mine" && !outer.path("out.hopau").exists());
    assert_eq!(replay(&[], "save new.hopau\nstep\nsave new.hopau").status, Some(0));
    assert_eq!(replay(&[], "step\nsave new.hopau").status, Some(0), "nothing changes");
    assert_eq!(replay(&["--allow-write"], "save mine.md\nsave ../out.hopau").status, Some(0));
    assert_eq!(outer.read("work/mine.md"), outer.read("out.hopau"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::new();
    let hostile = "\x1b]0;x\x07\u{9b}2J\u{202E}\x7f\x08";
    for script in [
        format!("# {hostile}"),
        format!("a{hostile} =^= b"),
        format!("load \"{hostile}\""),
        format!("a =^= b # {hostile}\nsave \"{hostile}\""),
        format!("help {hostile}"),
    ] {
        for flags in [&[][..], &["--json"]] {
            let run = folder.hopau(flags, &script);
            assert!(
                !(run.out + &run.errors).contains(|character: char| character != '\n'
                    && (character.is_control() || character == '\u{202E}')),
                "{script:?}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file_whole() {
    let folder = Folder::new();
    let old = "# An old file.\n".repeat(200);
    folder.write("alone", &old).write("linked", &old);
    std::fs::hard_link(folder.path("linked"), folder.path("other")).unwrap();
    // A limit on the size of files fails a write halfway, as a full disk does.
    for name in ["alone", "linked", "new"] {
        let mut command = std::process::Command::new("sh");
        command
            .current_dir(folder.path(""))
            .args(["-c", r#"ulimit -f 1; exec "$0" --allow-write"#]);
        let script = format!("f({}a) =^= b\nsave {name}", "a, ".repeat(2000));
        finish(command.arg(env!("CARGO_BIN_EXE_hopau")), script).assert_refused("cannot write");
    }
    assert_eq!([folder.read("alone"), folder.read("other")], [old.clone(), old]);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 3);
    folder.run("save nowhere/new.hopau").assert_refused("its folder does not exist");
}

#[test]
fn no_mutation_of_a_session_panics_or_spoils_the_saved_script() {
    let sessions: Vec<String> = [files("sessions", "hopau"), files("sessions/lessons", "hopau")]
        .concat()
        .iter()
        .map(read)
        .collect();
    let tokens: Vec<&str> = sessions
        .iter()
        .flat_map(|text| text.lines().filter(|line| !line.starts_with('#')))
        .flat_map(|line| line.split_inclusive([' ', '(', ')']))
        .collect();
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(400) {
        let (mut rng, mut dialogue) = (Rng::with_seed(seed), Dialogue::after("set"));
        for line in sessions[rng.usize(..sessions.len())]
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
        {
            let mut pieces: Vec<&str> = line.split_inclusive([' ', '(', ')']).collect();
            let (place, other) = (rng.usize(..pieces.len()), tokens[rng.usize(..tokens.len())]);
            match rng.u8(..10) {
                0 => pieces[place] = "",
                1 => pieces[place] = other,
                2 => pieces.insert(place, other),
                3 => pieces.insert(
                    place,
                    ["λ", "\0", "99999999999999999999 ", "\"", "{", "..", "é", "\r"]
                        [rng.usize(..8)],
                ),
                _ => {}
            }
            match dialogue.session.run(&pieces.concat()) {
                Ok(replies) => {
                    accepted += replies
                        .iter()
                        .filter(|reply| {
                            !reply.to_string().is_empty() && reply.json().starts_with('{')
                        })
                        .count()
                }
                Err(error) => refused += usize::from(error.to_string().starts_with("error: ")),
            }
        }
        let script = dialogue.session.script();
        assert_eq!(Dialogue::after(&format!("{script}set")).session.script(), script);
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} accepted, {refused} refused");
}
