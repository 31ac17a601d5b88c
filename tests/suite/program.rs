//! The command line, and the sessions that come with hopau.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Dialogue, Folder, assert_golden, files, finish, program, project, read};

const DEMO: &str = "ac f\n\\x,y. f(g(x), y, a) =^= \\x,y. f(a, b, g(y), x)\n";

/// A problem that `all` does not finish.
pub fn endless_problem() -> String {
    let side = |own: &str, step: usize| {
        (0..24)
            .map(|i| format!("p({own}{}, {own}{})", i % 5, (i * step + i / 5) % 7))
            .collect::<Vec<_>>()
            .join(", ")
    };
    format!("ac f\nf({}) =^= f({})\n", side("a", 2), side("b", 3))
}

#[test]
fn the_sessions_and_lessons_have_their_golden_transcripts() {
    for session in [files("sessions", "hopau"), files("sessions/lessons", "hopau")].concat() {
        let run = finish(program(&project("")).arg("run").arg(&session), "");
        assert_eq!(run.status, Some(0), "{session:?}: {}", run.errors);
        // A lesson keeps what it expects from its reader.
        let asserting = read(&session).replace("#! expect ", "expect ");
        assert!(asserting.contains("\nexpect "), "{session:?} asserts nothing");
        Dialogue::after(&asserting);
        assert_golden(
            &project("tests/golden").join(session.with_extension("txt").file_name().unwrap()),
            &run.out,
        );
    }
}

#[test]
fn the_course_is_built_in() {
    let lessons = files("sessions/lessons", "hopau");
    let contents = Dialogue::after("set").json("lesson");
    assert_eq!(contents["entries"].as_object().unwrap().len(), lessons.len());
    for (lesson, number) in lessons.iter().zip(1..) {
        // Declarations that are in the way do not reach a lesson.
        let run = Folder::new().run(format!("comm p, g\nlesson {number}"));
        let transcript =
            read(project("tests/golden").join(lesson.with_extension("txt").file_name().unwrap()));
        assert!(
            run.status == Some(0) && run.out.ends_with(&transcript),
            "lesson {number}: {run:?}"
        );
    }
}

#[test]
fn json_gives_one_line_a_command_and_ends_at_the_first_error() {
    let folder = Folder::new();
    let run = folder.write("demo.hopau", DEMO).hopau(
        &["--json"],
        "# no reply\nload demo.hopau\n\nnext\nlesson 1\nhelp\nstep  oops\nstate",
    );
    let replies = run.replies();
    let commands: Vec<_> = replies.iter().map(|reply| reply["command"].as_str().unwrap()).collect();
    assert_eq!(
        (commands, run.status, run.errors.as_str()),
        (vec!["load", "next", "lesson", "help", "step"], Some(1), "")
    );
    assert_eq!((&replies[1]["node"], &replies[1]["finished"]), (&2.into(), &false.into()));
    assert_eq!(
        (&replies[4]["error"]["line"], &replies[4]["error"]["column"]),
        (&7.into(), &7.into())
    );
}

#[test]
fn standard_input_is_answered_command_by_command() {
    let mut child = program(&project(""))
        .args(["run", "--json", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (command, name) in [("g(a) =^= g(b)\r", "problem"), ("\nlgg\n", "lgg"), ("quit\n", "quit")]
    {
        input.write_all(command.as_bytes()).unwrap();
        assert!(output.next().unwrap().unwrap().starts_with(&format!("{{\"command\":\"{name}\"")));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn solve_has_three_modes() {
    let terms = |mode: &str| {
        let run = Folder::new().hopau(
            &[
                "solve",
                "--json",
                "--assoc",
                "f",
                "--comm",
                "g,h",
                "--mode",
                mode,
                "g(f(a, b, d), c)",
                "g(c, f(a, d))",
            ],
            "",
        );
        let [reply] = &run.replies()[..] else { panic!("{run:?}") };
        reply["generalizations"]
            .as_array()
            .unwrap()
            .iter()
            .map(|one| one["term"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(terms("lgg"), ["g(X1, X2)"]);
    assert_eq!(terms("greedy"), ["g(f(a, X1), c)"]);
    assert_eq!(terms("all"), ["g(f(a, X1), c)", "g(f(X1, d), c)"]);
    Folder::new().hopau(&["solve", "g(a", "b)"], "").assert_refused("never closed");
    Folder::new()
        .hopau(&["solve", "--assoc", "f", "--comm", "f", "a", "b"], "")
        .assert_refused("give it as `ac`");
}

#[test]
fn the_exit_status_says_how_it_went() {
    let folder = Folder::new();
    let status = |arguments: &[&str], input: &str| folder.hopau(arguments, input).status;
    assert_eq!(status(&["run", "-"], "a =^= b\nlgg\nexpect X\ncheck X"), Some(0));
    assert_eq!(status(&["run", "-"], "a =^= b\nlgg\nexpect a"), Some(1));
    assert_eq!(status(&["run", "-"], "a =^= b\ncheck a\nlgg"), Some(1));
    assert_eq!(status(&["run", "missing.hopau"], ""), Some(1));
    for wrong in
        [&["run"][..], &["--timeout", "-1"], &["--width", "0"], &["solve", "a"], &["x", "run", "y"]]
    {
        assert_eq!(status(wrong, ""), Some(2), "{wrong:?}");
    }
    let run = folder.hopau(&["--json", "--timeout", "0.2"], endless_problem() + "all\nlgg");
    assert_eq!(
        (run.status, &run.replies()[2]["complete"], run.replies().len()),
        (Some(3), &false.into(), 4)
    );
}

#[test]
fn text_heeds_the_width_the_character_set_and_no_color() {
    let script = format!(
        "{DEMO}next\nbranches\nchoose\nauto\nstate\ntrace\nproof\ntree\nall\nclassify\ncheck \\x, y. X(x, y)\nhelp\nhelp Dec-AC\nhelp Mer\nhelp load\ndet 2 (a, b) (b, a)\nlesson"
    );
    let out = |arguments: &[&str]| Folder::new().hopau(arguments, &script).out;
    assert!(!out(&[]).contains('\x1b'));
    assert!(out(&["--ascii"]).is_ascii());
    let (coloured, narrow) = (out(&["--color", "always"]), out(&["--width", "50"]));
    assert!(coloured.contains('\x1b'));
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), out(&[]));
    assert_eq!(narrow.lines().find(|line| line.chars().count() > 50), None);
    for (variable, has_colour) in [("CLICOLOR", true), ("NO_COLOR", false)] {
        let run = finish(program(&project("")).env("CLICOLOR_FORCE", "1").env(variable, "1"), DEMO);
        assert_eq!(run.out.contains('\x1b'), has_colour);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = program(&project(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(DEMO.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn the_program_describes_itself() {
    let out = |arguments: &[&str]| Folder::new().hopau(arguments, "").out;
    assert_eq!(out(&["--version"]).trim(), concat!("hopau ", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(out(&["completions", shell]).contains("allow-write"));
    }
    let help = out(&["--help"]);
    let examples: Vec<&str> = help
        .lines()
        .filter_map(|line| line.strip_prefix("  hopau "))
        .filter(|line| line.starts_with("solve"))
        .collect();
    assert!(!examples.is_empty());
    examples.into_iter().for_each(|example| {
        assert!(out(&crate::support::words(example)).contains("generalization"))
    });
}

#[test]
fn help_heeds_the_choice_of_colour() {
    for (when, has_colour) in [("never", false), ("always", true)] {
        let mut command = program(&project(""));
        command.env("CLICOLOR_FORCE", if has_colour { "" } else { "1" });
        let run = finish(command.args(["--color", when, "--help"]), "");
        assert_eq!(run.out.contains('\x1b'), has_colour);
    }
}

#[test]
fn a_term_may_begin_with_a_hyphen() {
    let run = Folder::new().hopau(&["solve", "-(a, b)", "-(b, c)", "--comm", "-", "--json"], "");
    assert_eq!(run.replies()[0]["generalizations"][0]["term"], "-(X1, b)");
    assert_eq!(Folder::new().hopau(&["solve", "--jsno", "a", "b"], "").status, Some(2));
}

#[test]
fn keep_going_answers_every_command_and_an_empty_line_ends_an_open_bracket() {
    let script = "goto 3\ng(a =^= g(b)\n\ng(a) =^= g(b)\n\nlgg\n";
    let run = Folder::new().hopau(&["run", "--json", "--keep-going", "-"], script);
    let failed: Vec<bool> = run.out.lines().map(|line| line.contains(r#""error""#)).collect();
    assert_eq!((failed, run.status), (vec![true, true, false, false], Some(1)));
    assert_eq!(Folder::new().hopau(&["run", "--json", "-"], script).out.lines().count(), 1);
}

#[test]
fn an_option_of_solve_is_a_symbol_and_never_part_of_a_command() {
    let solve = |option, value| Folder::new().hopau(&["solve", option, value, "f(a, b)", "a"], "");
    solve("--ac", "f # x").assert_refused("a comment cannot be part of a symbol");
    solve("--unit", "f=e x").assert_refused("given as a symbol for `unit`");
    let run = solve("--ac", "f(");
    run.assert_refused("given as a symbol for `ac`");
    assert!(!run.errors.contains("ac f("), "{}", run.errors);
    assert_eq!(solve("--comm", "f =^= g").status, Some(1));
}

#[test]
fn loading_a_saved_session_keeps_each_problem_once() {
    let folder = Folder::new();
    let work = "ac +\na + b =^= a + c\npick 1\ng(a) =^= g(b)\nstep\nundo\nsave a.hopau\n";
    let again = "load a.hopau\nload a.hopau\nsave b.hopau\n";
    let further = "redo\nstep\nload a.hopau\nload a.hopau\nsave c.hopau\n";
    assert_eq!(folder.run([work, again, further].concat()).status, Some(0));
    assert_eq!(folder.read("a.hopau"), folder.read("b.hopau"));
    let last = folder.read("c.hopau");
    let counts = ["a + b =^=", "g(a) =^=", "apply Sol"].map(|it| last.matches(it).count());
    assert_eq!(counts, [1, 2, 1], "{last}");
}
