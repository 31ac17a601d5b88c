//! A script as a problem sheet and its key, and the marking of a class.

use crate::program::endless_problem;
use crate::support::{Folder, Run, one_line, project, read};

fn with_sheet() -> Folder {
    let folder = Folder::new();
    folder.write("sheet.hopau", read(project("sessions/sheet.hopau")));
    folder
}

fn mark(folder: &Folder, files: &[&str]) -> Run {
    folder.hopau(&[&["mark", "--csv", "sheet.hopau"], files].concat(), "")
}

/// The columns `found` and `total`.
fn scores(run: &Run) -> String {
    let score = |row: &str| row.split(',').skip(2).take(2).collect::<Vec<_>>().join("/");
    run.out.lines().skip(1).map(score).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_sheet_has_the_problems_and_the_key_their_solutions_too() {
    let folder = with_sheet();
    for name in ["it.tex", "it.html", "it.md"] {
        let [key, sheet] = [&[][..], &["--no-solutions"]].map(|flags| {
            let run = folder.hopau(&[&["export", "sheet.hopau", name], flags].concat(), "");
            assert!(run.out.contains("4 problems"), "{run:?}");
            one_line(&folder.read(name))
        });
        for both in ["Sheet 1: generalization", "starts with a capital", "Beware of cancelling"] {
            assert!(key.contains(both) && sheet.contains(both), "{name}: {both}");
        }
        for secret in ["cannot both be kept", "Dec-C", "minimal complete set has 2"] {
            assert!(key.contains(secret) && !sheet.contains(secret), "{name}: {secret}");
        }
        assert!(!key.contains("private") && !key.contains("As expected"));
    }
}

#[test]
fn a_document_keeps_questions_takes_loaded_problems_and_runs_no_export() {
    let folder = Folder::new();
    folder.write("other.hopau", "g(one) =^= g(two)\nstep");
    let script = "load other.hopau\n# What is the lgg?\nlgg\n# Set apart\n\n# Secret\nlet it = g(Z)\n\
        check g(Y)\nexport stray.tex\nsave stray.hopau";
    let run = folder.hopau(&["export", "-", "it.md", "--no-solutions"], script);
    let sheet = one_line(&folder.read("it.md"));
    let expected = "### Problem 1 > `g(one) ≜ g(two)` What is the lgg? Set apart [//]";
    assert!(run.status == Some(0) && sheet.starts_with(expected), "{run:?}{sheet}");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_document_is_replaced_unless_it_has_been_edited() {
    let folder = with_sheet();
    let export = |flags: &[&str]| folder.hopau(&[&["export", "sheet.hopau"], flags].concat(), "");
    export(&["it.dot"]).assert_refused(".tex, .html or .md");
    export(&["it.tex"]);
    let edited = folder.read("it.tex").replace("Sheet 1", "Sheet 2");
    folder.write("it.tex", &edited);
    export(&["it.tex"]).assert_refused("it has been edited");
    assert_eq!(folder.read("it.tex"), edited);
    assert_eq!(export(&["it.tex", "--allow-write"]).status, Some(0));
    folder.write("sheet.hopau", "a =^= b\nlgg\nexpect a");
    export(&["it.tex"]).assert_refused("sheet.hopau:3:8");
    assert!(folder.read("it.tex").contains("Sheet 1"));
}

#[test]
fn a_typo_costs_its_answer_only_and_no_tally_carries_over() {
    let folder = with_sheet();
    let second =
        "1: p(X, g(X), b\n2: f(a, §), f(X, d), f(Y, d)\n3: \\x. h(g(X(a)), a)\n4: a + x, X + Y";
    folder
        .write("a", read(project("sessions/answers/first.txt")))
        .write("b", second)
        .write("c", "");
    let run = mark(&folder, &["a", "b", "c", "a"]);
    assert!(run.out.starts_with("file,problem,found,total,faults\na,1,1,1,\n"));
    let all = "1/1 2/2 1/1 2/2";
    assert_eq!(scores(&run), format!("{all} 0/1 1/2 0/1 0/2 0/1 0/2 0/1 0/2 {all}"));
    for cause in [
        "never closed",
        "line 2, `f(Y, d)`: it is equivalent to an earlier answer",
        "not a pattern",
        "no constant `x`",
        "`X + Y`: it is not least general",
        "c,4,0,2,no answer",
    ] {
        assert!(run.out.contains(cause), "{cause} is not in {}", run.out);
    }
    assert_eq!(run.status, Some(0));
}

#[test]
fn answers_are_read_as_people_write_and_save_them() {
    let folder = with_sheet();
    let text = "Name: Zoë\r\n\r\n4) a + X,\r\nb + X.\r\nProblem 1 : p(X,\r\ng(X), b) # easy\r\n\
        2.\tf(a, X)\r\n   f(X, d)\r\n3: {𝜆𝑥. h(a, g(X₁(𝑥)))}\r\n9: a";
    folder.write("wide", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let run = mark(&folder, &["wide"]);
    assert_eq!(scores(&run), "1/1 2/2 1/1 2/2", "{run:?}");
    assert!(run.errors.contains("wide: lines 1, 10 begin with no number"), "{run:?}");

    let run =
        mark(folder.write("picture", b"\x89PNG\r\n\x1a\n\0\0\0\r"), &["picture", "gone", "wide"]);
    assert!(run.status == Some(1) && scores(&run).ends_with("0/2 1/1 2/2 1/1 2/2"), "{run:?}");
    assert!(run.out.contains("binary data") && run.out.contains("cannot read `gone`"));
}

#[test]
fn an_answer_is_never_a_command_or_a_formula() {
    let folder = with_sheet();
    folder.write("=1+1", "1: =1+1;=2\nsave stolen\n2: a =^= a\n   free f\n2: f(a, X)\nquit");
    let run = mark(&folder, &["=1+1"]);
    assert_eq!(scores(&run), "0/1 1/2 0/1 0/2");
    assert!(run.out.split(['\n', ',', ';', '"']).all(|cell| !cell.starts_with('=')), "{}", run.out);
    assert!(run.out.contains("\n'=1+1,1,") && !folder.path("stolen").exists());
}

#[test]
fn a_problem_that_is_too_hard_does_not_hold_up_the_others() {
    let folder = Folder::new();
    folder
        .write("sheet.hopau", endless_problem() + "all\ng(a) =^= g(b)")
        .write("a", "1: X\n2: g(X)");
    let run = mark(&folder, &["a", "--timeout", "0.5"]);
    assert_eq!((scores(&run).as_str(), run.status), ("0/ 1/1", Some(3)));
}

#[test]
fn with_two_units_there_is_no_total_and_an_unbeaten_answer_counts_once() {
    let folder = Folder::new();
    folder.write("sheet.hopau", "ac +, *\nunit + 0\nunit * 1\na * b + c =^= a + c");
    folder.write("a", "1: a * X + c, c + Y * a, X + c");
    assert_eq!(scores(&mark(&folder, &["a"])), "1/");
}
