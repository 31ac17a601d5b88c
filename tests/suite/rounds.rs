//! More than two terms.

use fastrand::Rng;
use hopau::{Generalization, Mode, Problem};

use crate::support::oracle::{Term, Theory, parse};
use crate::support::random::{self, DECLARATIONS, Style};
use crate::support::{Dialogue, Folder, one_line, seeds};

/// The two sides of a random problem, and variations of them with other constants.
fn terms(seed: u64, style: Style, count: usize) -> Vec<String> {
    let (mut terms, mut rng) = (Vec::from(random::sides(seed, style)), Rng::with_seed(seed));
    while terms.len() < count {
        let words = terms[terms.len() - 2].split_inclusive(['(', ')', ',', ' ']);
        let varied = words.map(|word| match word.split_at(1) {
            ("a" | "b" | "c", end @ ("," | ")")) if rng.bool() => {
                format!("{}{end}", rng.char('a'..='d'))
            }
            _ => word.into(),
        });
        terms.push(varied.collect());
    }
    terms
}

fn posed(terms: &[String]) -> Dialogue {
    Dialogue::after(&format!("{DECLARATIONS}problem {}", terms.join(" =^= ")))
}

/// The term of an answer, once it is shown to be a pattern whose substitutions give back the terms.
#[track_caller]
fn verified(answer: &Generalization, terms: &[String]) -> Term {
    let (theory, term) = (Theory::of(DECLARATIONS), parse(&answer.term));
    assert!(term.is_pattern() && answer.substitutions.len() == terms.len(), "{answer:?}");
    for (values, given) in answer.substitutions.iter().zip(terms) {
        assert_eq!(
            theory.canonical(&term.instance(values)),
            theory.canonical(&parse(given)),
            "{answer:?}"
        );
    }
    term
}

#[test]
fn the_answers_for_three_terms_are_the_least_of_all_patterns() {
    let theory = Theory::of(DECLARATIONS);
    let heads = &["seq", "eq", "sum", "sum", "p", "g"];
    for seed in seeds(80) {
        let terms = terms(seed, Style { size: (3, 6), heads, binders: 2, ..Style::MIXED }, 3);
        let found: Vec<Term> = posed(&terms)
            .ask("all")
            .generalizations()
            .iter()
            .map(|it| verified(it, &terms))
            .collect();
        let [first, second, third] = [0, 1, 2].map(|index| parse(&terms[index]));
        for pattern in theory.generalizations(&first, &second) {
            let is_covered = found.iter().any(|least| theory.generalizes(&pattern, least));
            assert!(is_covered || !theory.generalizes(&pattern, &third), "{terms:?} {pattern:?}");
        }
        for (index, one) in found.iter().enumerate() {
            let is_minimal = (0..found.len())
                .all(|other| other == index || !theory.generalizes(one, &found[other]));
            assert!(is_minimal, "{terms:?}");
        }
    }
}

#[test]
fn the_order_of_the_terms_does_not_change_the_answers() {
    for seed in seeds(100) {
        let mut terms = terms(seed, Style::MIXED, 3 + seed as usize % 3);
        let answers = posed(&terms).terms("all").join(", ");
        Rng::with_seed(seed).shuffle(&mut terms);
        posed(&terms).ask(&format!("all\nexpect {answers}"));
    }
}

#[test]
fn every_answer_has_a_derivation_in_rounds_that_can_be_undone_and_saved() {
    let theory = Theory::of(DECLARATIONS);
    for seed in seeds(100) {
        let terms = terms(seed, Style::MIXED, 3 + seed as usize % 2);
        let mut dialogue = posed(&terms);
        let [lgg, greedy] =
            ["lgg", "greedy"].map(|it| verified(&dialogue.ask(it).generalizations()[0], &terms));
        assert!(
            !theory.generalizes(&greedy, &lgg) || theory.generalizes(&lgg, &greedy),
            "{terms:?}"
        );
        assert!(theory.equivalent(
            &greedy,
            &verified(&dialogue.ask("auto\nresult").generalizations()[0], &terms)
        ));

        // From the middle of some round.
        let steps = dialogue.json("trace")["step_count"].as_u64().unwrap();
        dialogue.ask(&format!("undo {}", 1 + seed % steps));
        for (answer, number) in dialogue.ask("all").generalizations().iter().zip(1..4) {
            let derived = dialogue.ask(&format!("derive {number}\nresult")).generalizations();
            assert!(theory.equivalent(&verified(answer, &terms), &verified(&derived[0], &terms)));
        }
        let saved = dialogue.session.script();
        assert!(saved.starts_with("# hopau session, format 2\n"));
        let mut again = Dialogue::after(&saved);
        for command in ["result", "trace", "proof", "tree", "goto 0\nstate"] {
            assert_eq!(again.json(command), dialogue.json(command));
        }
    }
}

#[test]
fn a_round_is_a_step_and_its_variables_are_none_of_the_input() {
    let mut dialogue = Dialogue::after("p(a, c) =^= p(b, c) =^= p(Y3, X1)");
    assert!(dialogue.refusal("apply Round").message().contains("the current round to be finished"));
    let ended = dialogue.json("step 3");
    assert!(ended["finished"] == false && ended["round"] == 1 && ended["rounds"] == 2);
    assert!(dialogue.refusal("result").message().contains("another round"));
    assert_eq!(dialogue.json("step")["steps"][0]["apply"], "apply Round");
    assert_eq!(dialogue.json("state")["pending"][0]["left"], "p(Z4, c)");
    assert_eq!(dialogue.json("undo")["round"], 1);
    let table = dialogue.text("next\nresult");
    assert!(table.ends_with("term 1 term 2 term 3 X4 a b Y3 X5 c c X1"), "{table}");
    assert!(dialogue.text("check p(X, c)").contains("It does not generalize term 3"));
    assert_eq!(dialogue.json("check p(X, Y)")["least"], true);
}

#[test]
fn an_error_names_its_term() {
    let mut dialogue = Dialogue::after("const n : nat\nconst b : bool");
    for (command, said) in [
        ("n =^= n =^= b =^= n", "in term 3, type clash"),
        ("a =^= g(a,) =^= a", "in term 2, unexpected `)`"),
    ] {
        assert!(dialogue.refusal(command).message().starts_with(said), "{command}");
    }
    let error = Problem::many(["a", "b", "g(c"]).solve(Mode::Lgg).unwrap_err();
    assert!(error.message().starts_with("in term 3") && error.column() == 2, "{error}");
    assert!(
        Problem::many(["a"]).solve(Mode::Lgg).unwrap_err().message().contains("two terms or more")
    );
}

#[test]
fn terms_come_from_the_command_line_or_from_a_file_in_each_notation() {
    let folder = Folder::new();
    let answer = |arguments: &[&str]| {
        let run = folder.hopau(&[&["solve", "--json"], arguments].concat(), "");
        let answer = &run.replies()[0]["generalizations"][0];
        assert_eq!(answer["substitutions"].as_array().map(Vec::len), Some(3), "{run:?}");
        answer["text"].clone()
    };
    assert_eq!(answer(&["g(a)", "g(b)", "g(c)"]), "g(X1)");
    for (notation, file, text) in [
        (
            "default",
            "# three\r\np(a,\r\n  \")\") # why\r\n\r\np(b, \")\")\r\np(c, \")\")",
            "p(X1, \")\")",
        ),
        (
            "prolog",
            "% three\np(1.5) :-\n  q('. ').\np(b) :- q('. '). p(X =.. Y) :- q('. '). % why",
            "p(X1) :- q('. ')",
        ),
        ("prolog", "g(a)\ng(b)\ng(c)\n", "g(X1)"),
        ("lisp", "; three\n(g\n a) (g \")\")\n(g '(b c))", "(g ?X1)"),
    ] {
        folder.write("terms", file);
        assert_eq!(answer(&["--notation", notation, "--terms", "terms"]), text);
    }
    let solve = |file: &str| folder.write("terms", file).hopau(&["solve", "--terms", "terms"], "");
    solve("g(a)\n\ng(b)\ng(c,)\n")
        .assert_refused("in term 3, unexpected `)`: expected a term --> terms:4:5");
    solve("g(a\ng(b)\n").assert_refused("never closed");
    solve("# none\n").assert_refused("two terms or more");
}

#[test]
fn thousands_of_terms_go_through_everything() {
    let terms: Vec<String> =
        (0..3000).map(|index| format!("p(g(c{index}), a + c{})", index % 7)).collect();
    let commands = "lgg\ngreedy\nall\nauto\ntrace\nproof\ntree\nresult\ncheck p(g(X), a + Y)\nexport it.tex\nexport it.html\nexport it.dot\nexport it.md";
    let run = Folder::new().run(format!("ac +\n{}\n{commands}", terms.join(" =^= ")));
    assert!(run.status == Some(0) && run.out.len() < 100_000, "{:.500}", run.errors);
    assert!(
        one_line(&run.out).contains("It generalizes 3,000 of the 3,000 terms. ✓ It is E-refined")
    );
}
