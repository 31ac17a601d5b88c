//! Problems with known answers, each of which a plausible implementation gets wrong.

use serde_json::Value;

use crate::support::oracle::{Theory, parse};
use crate::support::{Dialogue, project, read, verified};

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

#[test]
fn the_pitfalls_have_their_known_answers() {
    for line in read(project("tests/data/pitfalls.jsonl")).lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let sides = ["left", "right"].map(|side| case[side].as_str().unwrap().to_owned());
        let mut script = String::new();
        for (symbol, axioms) in case["theory"].as_object().unwrap() {
            let keyword = [("A", "assoc"), ("C", "comm"), ("AC", "ac")]
                .into_iter()
                .find(|(letters, _)| axioms == letters)
                .unwrap()
                .1;
            script += &format!("{keyword} {symbol}\n");
        }
        let problem =
            case["problem"].as_str().map_or(format!("{} =^= {}", sides[0], sides[1]), String::from);
        script += &format!("{}\nproblem {problem}", texts(&case["declare"]).join("\n"));
        let (mut dialogue, theory) = (Dialogue::after(&script), Theory::of(&script));

        let assert_same = |found: &[_], known: &[&str]| {
            let known: Vec<_> = known.iter().map(|term| parse(term)).collect();
            for (these, those) in [(found, &known[..]), (&known[..], found)] {
                assert!(
                    these.iter().all(|one| those.iter().any(|other| theory.equivalent(one, other))),
                    "{}: {found:?}",
                    case["name"]
                );
            }
        };
        for (command, known) in
            [("lgg", vec![case["lgg"].as_str().unwrap()]), ("all", texts(&case["all"]))]
        {
            let found: Vec<_> = dialogue
                .ask(command)
                .generalizations()
                .iter()
                .map(|answer| verified(answer, &sides, &theory))
                .collect();
            assert_eq!(found.len(), known.len(), "{}", case["name"]);
            assert_same(&found, &known);
        }
        if case["branches"].is_array() {
            let listed = dialogue.json("branches all");
            let lggs: Vec<_> = listed["branches"]
                .as_array()
                .unwrap()
                .iter()
                .map(|branch| parse(branch["lgg"].as_str().unwrap()))
                .collect();
            assert_same(&lggs, &texts(&case["branches"]));
        }
    }
}

/// The paper's examples in their order, with absolute positions.
#[test]
fn det_gives_the_thirteen_examples_of_the_paper() {
    let examples = [
        ("1 (a,b) (a,b)", "{(a[1,1] ; {(b[2,2] ; {∅})})}"),
        ("1 (a,a) (b,a)", "{(a[2,2] ; {∅})}"),
        ("1 (a,c,c,b,a,c) (a,d,b,a,c)", "{(a[1,1] ; {(b[4,3] ; {(a[5,4] ; {(c[6,5] ; {∅})})})})}"),
        ("1 (a,b,a) (c,a,b,c)", "{∅}"),
        ("1 (a,b,d) (c,a,b,c)", "{(b[2,3] ; {∅})}"),
        ("2 (a,b,a) (c,a,b,c)", "{(b[2,3] ; {∅})}"),
        ("strict 1 (a,b) (b,a)", "{(a[1,2] ; {∅}), (b[2,1] ; {∅})}"),
        ("2 (c,a,b,c) (d,b,a,d)", "{(a[2,3] ; {∅}), (b[3,2] ; {∅})}"),
        (
            "3 (a,b,a,c,d) (c,a,b,a,d)",
            "{(b[2,3] ; {(a[3,4] ; {∅})}), (a[3,2] ; {(d[5,5] ; {∅})}), (a[3,4] ; {∅})}",
        ),
        ("9 (a,a) (b,c,d)", "{∅}"),
        ("9 (a,b) (a)", "∅"),
        ("9 (a,a) (a)", "{∅}"),
        ("9 (c,a,a,d) (c,a,b,a,d)", "{(c[1,1] ; {(a[2,2] ; {(d[4,5] ; {∅})})})}"),
    ];
    let mut dialogue = Dialogue::after("set");
    for (arguments, set) in examples {
        assert_eq!(dialogue.json(&format!("det {arguments}"))["set"], set, "det {arguments}");
    }
    assert_eq!(dialogue.json("det 1 (a,b,a) (c,a,b,c)")["cause"], "too many choices");
    assert_eq!(dialogue.json("det 9 (a,a) (b,c,d)")["cause"], "nothing to align");
}

#[test]
fn classify_gives_the_least_parameters_a_witness_and_the_bound() {
    let mut dialogue = Dialogue::after("assoc s\ncomm e\nac f");
    for (problem, said) in [
        ("p(a, b) =^= p(a, c)", "total 1-determined, and the paper's bound is O(n)"),
        (
            "s(a, b, c) =^= s(a, d, c)",
            "is 1-determined and total 1-determined. The paper finds an E-refined generalization here in time O(n).",
        ),
        (
            "s(g(s(c, a, b, c)), d) =^= s(g(s(d, b, a, d)), d)",
            "is 1-determined and total 2-determined. k = 2 is needed for s(c, a, b, c) ≜ s(d, b, a, d)",
        ),
        (
            "s(a, b, c) =^= s(a, b)",
            "not total k-determined for any k. The determinate set is ∅ for s(a, b, c) ≜ s(a, b) The paper finds an E-refined generalization here in time O(n³)",
        ),
        ("e(a, b) =^= e(b, a)", "total strict 1-determined"),
        ("e(g(a), g(b)) =^= e(g(c), d)", "total strict 2-determined"),
        ("f(g(a), g(b), c) =^= f(c, g(c), g(d))", "total (2,2)-distinct"),
        (
            "f(a, b) =^= f(a, b, c)",
            "Only one side has arguments left over in f(a, b) ≜ f(a, b, c) The paper proves no polynomial bound",
        ),
    ] {
        let text = dialogue.text(&format!("{problem}\nclassify"));
        assert!(text.contains(said), "{problem}: {text}");
    }
}

#[test]
fn the_bounds_limit_the_rigidity_functions() {
    let mut dialogue =
        Dialogue::after("assoc s\nac f\ns(c, g(a), h(b, b), c) =^= s(d, h(b, b), g(b), d)");
    let reason = |dialogue: &mut Dialogue, bound: &str| {
        dialogue.json(&format!("goto 0\n{bound}\nchoose"))["decision"]["reason"].to_string()
    };
    assert!(reason(&mut dialogue, "set k 1").contains("more than k choices"));
    assert!(reason(&mut dialogue, "set k 2").contains("h[3,2] wins"));
    dialogue.ask("f(a, b, c) =^= f(b, a, d)");
    assert!(reason(&mut dialogue, "set l 1").contains("not (k,l)-distinct"));
    assert!(reason(&mut dialogue, "set l 2").contains("a[1,2] is the only candidate"));
    let shown = dialogue.text("reset\nassoc s\ns(a, b, c) =^= s(d, a, b, c)\nchoose");
    assert!(shown.contains("a[1,2] infeasible: nothing on the left stands before it"), "{shown}");
}

#[test]
fn auto_says_so_when_the_syntactic_derivation_wins() {
    // The alignment of a is the only candidate, and costs more than it gains.
    let mut dialogue = Dialogue::after("assoc s\ns(b, a, c, c, c) =^= s(d, d, d, a, d)");
    assert!(dialogue.text("greedy").contains("The syntactic derivation ends better"));
    assert!(dialogue.text("auto").contains("The syntactic derivation ends better"));
    dialogue.ask("expect s(X, Y, Z, W, Z)");
}

#[test]
fn check_says_why_an_answer_fails() {
    let mut dialogue = Dialogue::after("assoc f\n\\x. p(f(a, b, c, d), x) =^= \\x. p(f(a, d), x)");
    for (answer, said) in [
        ("\\x. p(X(x, x), x)", "not a pattern: the arguments of `X`"),
        ("\\x. p(f(a, X, d), x)", "does not generalize the right side"),
        ("\\x. p(f(a, d), x)", "does not generalize the left side"),
        ("\\x. p(X, x)", "not E-refined"),
        ("\\x. p(f(X, d), Y(x))", "a less general one is λx. p(f(X1, d), x)"),
        ("\\y. p(f(Y, d), y)", "It is least general. Still to find: 1 of 2"),
        ("\\y. p(f(Z, d), y)", "found before. Still to find: 1 of 2"),
        ("\\x. p(f(a, X), x)", "You have found all 2"),
    ] {
        let text = dialogue.text(&format!("check {answer}"));
        assert!(text.contains(said), "{answer}: {text}");
    }
}

#[test]
fn compare_and_expect_work_modulo_renaming_and_the_theory() {
    let mut dialogue = Dialogue::after("ac +");
    for (terms, relation) in [
        ("X + a, a + Y", "equivalent"),
        ("X + X, a + b + b + a", "more general"),
        ("a + b + X, X + Y", "less general"),
        ("X + X, a + b", "incomparable"),
    ] {
        assert_eq!(dialogue.json(&format!("compare {terms}"))["relation"], relation, "{terms}");
    }
    assert!(dialogue.refusal("compare X(a), b").message().contains("not a pattern"));
    dialogue.ask("a + b =^= a + b + c");
    assert!(dialogue.refusal("expect X").message().contains("no answer yet"));
    dialogue.ask("all\nexpect Z + b, a + Z");
    assert!(dialogue.refusal("expect a + X").message().contains("also has"));
    assert!(dialogue.refusal("expect a + X, b + X, X + Y").message().contains("not among"));
}

#[test]
fn an_exercise_needs_its_theory_and_depends_on_its_seed_alone() {
    for (kind, seed) in [
        "A",
        "C",
        "AC",
        "A hard",
        "C hard",
        "AC hard",
        "A unit",
        "C unit",
        "AC unit",
        "A unit hard",
        "C unit hard",
        "AC unit hard",
    ]
    .into_iter()
    .flat_map(|kind| (1..6).map(move |seed| (kind, seed)))
    {
        let command = format!("exercise {kind} {seed}");
        let mut dialogue = Dialogue::after("comm p\nlet a = b\nconst f : j -> j");
        let posed = dialogue.json(&command);
        assert_eq!(posed, Dialogue::after("set").json(&command));
        let lgg = dialogue.terms("lgg").remove(0);
        assert_eq!(dialogue.json(&format!("check {lgg}"))["least"], false, "{command}");
        let answers = dialogue.terms("all");
        assert_eq!(posed["remaining"], answers.len());
        for (answer, remaining) in answers.iter().zip((0..answers.len()).rev()) {
            assert_eq!(dialogue.json(&format!("check {answer}"))["remaining"], remaining);
        }
    }
    // A class may have been given these seeds.
    for (seed, left) in [
        ("A easy 1", "f(b, a, g(b))"),
        ("C easy 2", "f(d, h(b))"),
        ("AC easy 3", "f(d, b, a, h(c))"),
        ("A hard 4", r"\x, y. p(f(p(c, d), p(a, a), x, y, x), d)"),
        ("AC hard 18446744073709551615", r"\x, y. p(f(p(b, a), g(x), h(a), h(b), p(d, c)), x)"),
    ] {
        assert_eq!(
            Dialogue::after(&format!("exercise {seed}")).json("problem")["problem"]["left"],
            left
        );
    }
    assert!(
        Dialogue::after("set")
            .text("exercise C hard 7")
            .starts_with("X0: λx, y. p(f(p(d, a), f(c, d)), x) ≜ λx, y. p(f(f(y, x), p(y, b)), x)")
    );
}
