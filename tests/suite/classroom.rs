//! A script as a problem sheet and its key, and the marking of a class.

use std::collections::BTreeSet;

use crate::program::endless_problem;
use crate::support::{Dialogue, Folder, Run, files, one_line, project, read, seeds, words};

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
    assert!(run.status == Some(1) && scores(&run).ends_with("/2 1/1 2/2 1/1 2/2"), "{run:?}");
    assert!(run.out.contains("a PNG picture") && run.out.contains("cannot read `gone`"));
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

/// The rows of `--grades`, without the names of the files.
fn grades(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let run = folder.hopau(&[&["mark", "--grades", "sheet.hopau"], arguments].concat(), "");
    assert!(run.out.starts_with("\u{FEFF}file,1,"), "{run:?}");
    run.out.lines().skip(1).map(|row| row.split_once(',').unwrap().1.into()).collect()
}

#[test]
fn right_files_get_all_points_however_they_are_typed_and_guesses_none() {
    let folder = with_sheet();
    for file in files("tests/data/answers", "txt") {
        let expected = if file.ends_with("guesses.txt") { "0,0,0,0,0,6" } else { "1,2,1,2,6,6" };
        assert_eq!(grades(&folder, &[file.to_str().unwrap()]), [expected], "{file:?}");
    }
}

#[test]
fn a_wrong_answer_cancels_a_right_one_and_a_slip_or_a_remark_does_not() {
    let folder = Folder::new();
    let (a, b) = ("f(a, b, c, d) =^= f(a, d)", "f(a, b, c) =^= f(a, c)");
    folder.write(
        "a",
        "1: f(a, X), f(X, d), f(X, Y)\n2:\nf(a, X), f(Y, c\nno idea\nhere b meets g(c)",
    );
    for sheet in [
        format!("assoc f\n#! points 3\n{a}\nall\n#! points 0.5\n{b}\nall"),
        format!("assoc f\n{a}\n#! points 3\nall\n{b}\nall\n#! points 0,5"),
        format!("assoc f\n{a}\n#! points 3\n{b}\n#! points 0.5"),
        format!("assoc f\n{a} #! points 3\n\n#! points: 0.5\n\n{b}"),
    ] {
        assert_eq!(
            grades(folder.write("sheet.hopau", &sheet), &["a"]),
            ["1.5,0.25,1.75,3.5"],
            "{sheet}"
        );
    }
    let rows = folder.hopau(&["mark", "--json", "sheet.hopau", "a"], "").replies();
    assert_eq!([&rows[0]["wrong"], &rows[1]["wrong"]], [1, 0]);
    assert_eq!(rows[0]["score"], 1.5);
    assert_eq!(rows[1]["faults"][1], "line 4, `no idea`: it is not understood");
    folder.hopau(&["export", "sheet.hopau", "it.md"], "");
    assert!(folder.read("it.md").contains("Problem 1 (3 points)"));
    folder.write("sheet.hopau", "#! points many\na =^= b");
    mark(&folder, &["a"]).assert_refused("`#! points many` gives no number");
}

#[test]
fn an_answer_is_marked_against_what_the_key_asks() {
    let folder = Folder::new();
    let problem = "assoc f\nf(a, b, c, g(d)) =^= f(a, g(e))";
    let [lgg, greedy] = ["lgg", "greedy"].map(|it| Dialogue::after(problem).terms(it).remove(0));
    for (key, answers, expected) in [
        ("all", "f(a, X)", "1,1,2"),
        ("greedy", &greedy, "1,1,1"),
        ("greedy", "f(a, X), f(X, g(Y))", "1,1,1"),
        ("greedy", "f(a, X), f(X, Y)", "0,0,1"),
        ("best", "f(X, g(Y))", "1,1,1"),
        ("best", "f(a, X)", "1,1,1"),
        ("keep g\nall", "f(X, g(Y))", "1,1,1"),
        ("auto", "f(X, g(Y))", "1,1,1"),
        ("lgg", &lgg, "1,1,1"),
        ("lgg", "f(X, g(Y))", "0,0,1"),
        ("lgg\ngreedy", &format!("{lgg}, {greedy}"), "1,1,1"),
        ("greedy\nall", &greedy, "1,1,2"),
    ] {
        folder.write("sheet.hopau", format!("{problem}\n{key}")).write("a", answers);
        assert_eq!(grades(&folder, &["a"]), [expected], "{key}: {answers}");
    }
}

#[test]
fn a_file_that_is_no_plain_text_is_refused_by_name_and_has_no_score() {
    let folder = with_sheet();
    for (content, name) in [
        (&b"{\\rtf1\\ansi\n1: p(X, g(X), b)\\par}"[..], "RTF"),
        (b"PK\x03\x04\x14\0word/document.xml", "Word"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1", "Word"),
        (b"%PDF-1.5\n1: a", "PDF"),
        (b"1: p(X, g(X), b)\n3: \xEBx. h(a, g(X(x)))", "line 2 is in an unknown encoding"),
        (b"\xF1\x7A\x40\x97\x4D\xE7", "unknown encoding"),
    ] {
        mark(folder.write("a", content), &["a"]).assert_refused(name);
        assert_eq!(grades(&folder, &["a"]), [",,,,,6"]);
    }
    folder.write("a", b"Zo\xEB\n1:\xA0p(X, g(X), b)\ngr\xF6\xDFer geht es nicht");
    assert_eq!(grades(&folder, &["a"]), ["1,0,0,0,1,6"]);
}

#[test]
fn a_seed_keeps_its_exercise() {
    for line in read(project("tests/data/exercises.txt")).lines() {
        let (command, expected) = line.split_once(": ").unwrap();
        let problem = &Dialogue::after("set").json(command)["problem"];
        let sides = ["left", "right"].map(|side| problem[side].as_str().unwrap());
        assert_eq!(sides.join(" =^= "), expected, "{command}");
    }
}

#[test]
fn a_free_exercise_needs_mer() {
    for (level, seed) in ["easy", "hard"].into_iter().flat_map(|it| seeds(8).map(move |n| (it, n)))
    {
        let mut dialogue = Dialogue::after("ac f\nkeep q");
        assert!(!dialogue.text(&format!("exercise free {level} {seed}")).contains("associative"));
        assert_eq!(dialogue.text("auto brief").matches("Mer").count(), 1, "{level} {seed}");
        assert_eq!(dialogue.terms("all").len(), 1);
    }
}

/// For each problem of a key in Markdown: its terms, and its answers.
fn key(text: &str) -> Vec<(&str, Vec<&str>)> {
    let problems = text.split("### Problem").skip(1).map(|part| {
        let numbered = part.lines().filter(|line| line.starts_with(|it: char| it.is_ascii_digit()));
        let answers = numbered.map(|line| line.split('`').nth(1).unwrap());
        (part.split('`').nth(1).unwrap(), answers.collect())
    });
    problems.collect()
}

#[test]
fn each_student_has_a_version_of_the_same_worth_which_marking_knows_again() {
    let folder = Folder::new();
    let names: Vec<String> =
        ('a'..='l').map(|letter| format!("Student {letter}{letter}")).collect();
    let script = "exercise free\nall\nexercise AC\nall\nexercise C\nall\nexercise AC hard\nall\ng(a) =^= g(b)\nall";
    folder.write("sheet.hopau", script).write("class.txt", names.join("\n"));
    let run = folder.hopau(&words("export sheet.hopau {name}.md --class class.txt"), "");
    assert!(run.out.contains("5 problems for 12 students"), "{run:?}");
    let stems: Vec<String> = names.iter().map(|it| it.to_lowercase().replace(' ', "-")).collect();
    let texts: Vec<String> = stems.iter().map(|it| folder.read(&format!("{it}.md"))).collect();
    let keys: Vec<_> = texts.iter().map(|text| key(text)).collect();
    for problem in 0..4 {
        let different: BTreeSet<_> = keys.iter().map(|key| &key[problem].1).collect();
        assert!(different.len() >= 11, "{different:?}");
    }
    for (stem, key) in stems.iter().zip(&keys) {
        let lines =
            key.iter().zip(1..).map(|((_, answers), n)| format!("{n}: {}\n", answers.join(", ")));
        folder.write(stem, lines.collect::<String>());
    }
    // Neither the order of the roster nor its form matters.
    let rows: String = ('a'..='m').rev().map(|it| format!("{it}{it};STUDENT\n")).collect();
    folder.write("class.csv", format!("Surname;First name\n{rows}"));
    let files: Vec<&str> = stems.iter().map(String::as_str).collect();
    for row in grades(&folder, &[&["--class", "class.csv"], &files[..]].concat()) {
        assert!(row.starts_with("1,2,1,3,1,8,8,STUDENT "), "{row}");
    }
    folder.write("student-bb", folder.read("student-aa")).write("nobody", "1: X");
    let rows = grades(&folder, &["--class", "class.csv", "student-bb", "nobody"]);
    assert_eq!(rows, ["0,0,0,0,1,1,8,STUDENT bb", ",,,,,,8,"]);
    mark(&folder, &["student-aa"]).assert_refused("has no seed");
}

#[test]
fn a_name_keeps_its_version() {
    let folder = Folder::new();
    let kinds = ["free", "A", "C", "AC", "A unit", "C unit", "AC unit"];
    let script: String = kinds.map(|it| format!("exercise {it}\nexercise {it} hard\n")).concat();
    folder.write("class.txt", "Zoë Müller");
    let run = folder.hopau(&words("export - it.md --no-solutions --class class.txt"), script);
    let text = folder.read("it.md");
    let problems: String = key(&text).iter().flat_map(|(problem, _)| [problem, "\n"]).collect();
    // Classes have been given these, so the file is never made anew.
    assert_eq!(problems, read(project("tests/data/versions.txt")), "{run:?}");
}

#[test]
fn a_sheet_has_instructions_and_questions_under_their_problems() {
    let folder = Folder::new();
    let script = "## Part\n# Find *all* of $g(X_1)$.\ng(a) =^= g(b)\nall\n\n# Mind **this**.\n\n\
        ac +\na + b =^= a + c\n# Which is less general?\ncompare a + X, X + Y";
    folder.hopau(&["export", "-", "it.md", "--no-solutions"], script);
    let expected = "## Part ### Problem 1 Find *all* of $g(X_1)$. > `g(a) ≜ g(b)` \
        ### Problem 2 Mind **this**. > `a + b ≜ a + c` where `+` is associative and commutative. \
        Which is less general? > `a + X`\\ > `X + Y` [//]";
    let sheet = one_line(&folder.read("it.md"));
    assert!(sheet.starts_with(expected), "{sheet}");
}

#[test]
fn a_key_says_nothing_of_the_prompt_and_names_the_candidates() {
    let folder = Folder::new();
    let script = "assoc f\nf(a, g(b), c) =^= f(g(a), a, d)\nhint\nrules\nbranches\nchoose\nstate\nauto\n\
        goto 0\npick 1\nauto\ntree\ntrace\ndraw\ncheck f(X, Y)\nlgg\ngreedy\nall\nclassify";
    let run = folder.hopau(&["export", "-", "it.md"], script);
    let key = folder.read("it.md");
    for word in ["you are here", "goto", "node", "`pick", "`step", "`all", "`derive", "> classify"]
    {
        assert!(!key.contains(word), "{word} is in {key}{run:?}");
    }
    assert!(key.contains("- `a[1,2]` ") && key.contains("- `g[2,1]` "), "{key}");
}
