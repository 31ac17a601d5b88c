//! Head variables, under `set heads on`.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::oracle::{Theory, parse};
use crate::support::{Dialogue, one_line, seeds};

const DECLARATIONS: &str = "set heads on\nassoc s, t\ncomm e, n, u, v\nac f, k\n";

fn term(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 || rng.usize(..4) == 0 {
        return ["a", "a", "b", "x"][rng.usize(..4)].into();
    }
    applied(rng, None, depth)
}

/// `family` says which two alike symbols it may have at its head.
fn applied(rng: &mut Rng, family: Option<usize>, depth: usize) -> String {
    let families = [
        (["g", "h"], 1),
        (["p", "q"], 2),
        (["s", "t"], 2),
        (["e", "n"], 2),
        (["f", "k"], 2),
        (["u", "v"], 3),
    ];
    let (heads, arity) = families[family.unwrap_or_else(|| rng.usize(..5))];
    let arguments = Vec::from_iter((0..arity).map(|_| term(rng, depth - 1)));
    format!("{}({})", heads[rng.usize(..2)], arguments.join(", "))
}

/// Asserts that each substitution takes the answer to its term.
#[track_caller]
fn verify(answer: &Value, sides: &[String], theory: &Theory) {
    for (values, side) in answer["substitutions"].as_array().unwrap().iter().zip(sides) {
        let (mut text, mut values) = (answer["term"].as_str().unwrap().to_owned(), values.clone());
        for head in answer["heads"].as_object().into_iter().flat_map(|heads| heads.keys()) {
            let symbol = values.as_object_mut().unwrap().remove(head).unwrap();
            text = text.replace(&format!("{head}("), &format!("{}(", symbol.as_str().unwrap()));
        }
        let instance = parse(&text).instance(&serde_json::from_value(values).unwrap());
        assert_eq!(theory.canonical(&instance), theory.canonical(&parse(side)), "{answer}");
    }
}

#[test]
fn the_searches_find_what_the_rules_lead_to() {
    let mut with_heads = 0;
    for seed in seeds(240) {
        let mut rng = Rng::with_seed(seed);
        let count = 2 + usize::from(seed % 7 == 0);
        let side = |_| {
            format!(
                r"\x. r({}, {})",
                applied(&mut rng, Some(seed as usize % 6), 2),
                term(&mut rng, 1)
            )
        };
        let sides = Vec::from_iter((0..count).map(side));
        let script = format!("{DECLARATIONS}{}", sides.join(" =^= "));
        let (mut dialogue, theory) = (Dialogue::after(&script), Theory::of(&script));
        let is_at_the_root = seed % 5 < 3;
        dialogue.wander(&mut rng, if is_at_the_root { 0 } else { 4 });
        let node = dialogue.json("state")["node"].clone();
        let known = dialogue.terms("all exhaustive");
        let found = dialogue.json("all")["generalizations"].as_array().unwrap().clone();
        assert_eq!(found.len(), known.len(), "{}", dialogue.said);
        with_heads += usize::from(found[0].get("heads").is_some());
        for (answer, number) in found.iter().zip(1..4) {
            verify(answer, &sides, &theory);
            let derived =
                dialogue.json(&format!("derive {number}\nresult"))["generalizations"][0].clone();
            verify(&derived, &sides, &theory);
            let verdict = dialogue.json(&format!("check {}", derived["term"].as_str().unwrap()));
            assert!(
                verdict["generalization"] == true && (verdict["least"] == true || !is_at_the_root),
                "{}",
                dialogue.said
            );
        }
        for command in ["lgg", "greedy", "best"] {
            let answer =
                dialogue.json(&format!("goto {node}\n{command}"))["generalizations"][0].clone();
            verify(&answer, &sides, &theory);
            if command == "best" && is_at_the_root {
                assert_eq!(
                    dialogue.json(&format!("check {}", answer["term"].as_str().unwrap()))["least"],
                    true,
                    "{}",
                    dialogue.said
                );
            }
        }
        let result = dialogue.terms("auto\nresult");
        let saved = dialogue.session.script();
        assert!(saved.starts_with("# hopau session, format 3"));
        assert_eq!(Dialogue::after(&saved).terms("result"), result);
    }
    assert!(with_heads > 100, "only {with_heads} answers had head variables");
}

#[test]
fn one_ordered_pair_has_one_head_variable() {
    for (problem, answer) in [
        (r"\x, y. max(max(x, y), x) =^= \x, y. min(min(x, y), x)", r"\x, y. F1(F1(x, y), x)"),
        ("p(g(a), h(a)) =^= p(h(a), g(a))", "p(F1(a), F2(a))"),
        ("p(g(a), g(a)) =^= p(h(a), h(a)) =^= p(h(a), g(a))", "p(F1(a), F2(a))"),
        ("p(g(F1), a) =^= p(h(F1), a)", "p(FF1(X1), a)"),
        ("f(a, b, c) =^= k(c, b, a)", "F1(a, b, c)"),
        ("f(a, b) =^= s(a, b)", "X1"),
        ("g(a) =^= p(a, b)", "X1"),
        ("unit f 0\nf(a, b) =^= k(a, b)", "X1"),
    ] {
        assert_eq!(Dialogue::after(&format!("{DECLARATIONS}{problem}")).terms("all"), [answer]);
    }
    let answer = &Dialogue::after(&format!("{DECLARATIONS}f(a, g(b)) =^= k(h(b), a)")).json("all")
        ["generalizations"][0];
    assert_eq!(
        (&answer["heads"], &answer["left"]),
        (&json!({"F1": "AC", "F2": ""}), &json!({"F1": "f", "F2": "g"}))
    );
}

#[test]
fn two_head_variables_can_get_one_symbol_and_then_flatten() {
    let mut dialogue = Dialogue::after(DECLARATIONS);
    for (terms, relation) in [
        ("F(G(a, b), c), f(a, c, b)", "more general"),
        ("F(f(a, b), c), f(a, c, b)", "more general"),
        ("s(G(a, b), c), s(a, b, c)", "more general"),
        ("p(F(a), F(b)), p(g(a), h(b))", "incomparable"),
        ("p(F(a), G(b)), p(F(a), F(b))", "more general"),
        ("p(P(g(a)), X), p(h(g(a)), b)", "more general"),
    ] {
        assert_eq!(dialogue.json(&format!("compare {terms}"))["relation"], relation, "{terms}");
    }
}

#[test]
fn dec_h_is_a_rule_like_the_others() {
    let mut dialogue = Dialogue::after(&format!("{DECLARATIONS}f(a, b, g(c)) =^= k(h(c), a)"));
    assert_eq!(dialogue.json("branches")["branches"][0]["apply"], "apply Dec-H at X0 {1} {1}");
    for step in
        ["apply Dec-H {3} {1}", "pair g(c), h(c)", "try Dec-H {g(c) =^= h(c), f(a, b) =^= a}"]
    {
        assert_eq!(
            dialogue.json(&format!("goto 0\n{step}"))["steps"][0]["apply"],
            "apply Dec-H at X0 {3} {1}"
        );
    }
    assert_eq!(dialogue.json("step")["steps"][0]["apply"], "apply Dec-H at X1");
    dialogue.ask("goto 0");
    for (step, cause) in [
        ("{1,2} {1,2}", "a single member"),
        ("{1} {}", "a single member"),
        ("i=1", "a set"),
        ("{4} {1}", "1..3"),
    ] {
        let refusal = dialogue.refusal(&format!("apply Dec-H {step}"));
        assert!(refusal.message().contains(cause), "{refusal}");
    }
    assert!(dialogue.text("choose").contains("F1("));
}

#[test]
fn prolog_and_lisp_read_back_what_they_show() {
    for (problem, text) in [
        ("notation prolog\np(g(a, X), b) =^= p(h(a, c), b)", "p(call(F1, a, X1), b)"),
        ("notation lisp\n(row (ann 30 paris)) =^= (row (bob 30 paris))", "(row (?F1 30 paris))"),
    ] {
        let mut dialogue = Dialogue::after(&format!("set heads on\n{problem}"));
        assert_eq!(dialogue.ask("all").generalizations()[0].text, text);
        assert_eq!(dialogue.json(&format!("expect {text}\ncheck {text}"))["least"], true);
    }
}

#[test]
fn an_answer_says_where_head_variables_would_help_or_cannot() {
    let mut dialogue = Dialogue::after("g(a) =^= h(b)");
    assert!(!dialogue.text("lgg").contains("set heads on"));
    assert!(dialogue.text("g(a) =^= h(a)\nlgg").contains("`set heads on`"));
    assert_eq!(dialogue.terms("set heads on\nlgg"), ["F1(a)"]);
    let saved = dialogue.session.script();
    assert_eq!(
        (saved.matches("h(a)").count(), Dialogue::after(&saved).terms("lgg")),
        (1, vec!["F1(a)".into()])
    );
    assert!(one_line(&dialogue.text("step\nset heads off")).contains("stays as it was posed"));
    let apart = dialogue.text("set heads on\ncomm f\nf(a, b) =^= p(a, b)\nlgg");
    assert!(one_line(&apart).contains("`f` is commutative, and `p` is free"), "{apart}");
}

#[test]
fn a_kept_constant_has_no_head_variable() {
    let mut dialogue =
        Dialogue::after("set heads on\nac f\nkeep g\nf(g(a), h(b)) =^= f(h(a), g(b))");
    assert_eq!(dialogue.terms("all"), ["f(g(X1), h(X2))"]);
    assert_eq!(dialogue.terms("g(h(a)) =^= h(g(a))\nall"), [""; 0]);
}

#[test]
fn a_flag_allows_head_variables() {
    let folder = crate::support::Folder::new();
    let solved = folder.hopau(&["solve", "--json", "--heads", "g(a)", "h(a)"], "");
    assert_eq!(solved.replies()[0]["generalizations"][0]["term"], "F1(a)");
    let session = folder.hopau(&["--json", "--heads"], "g(a) =^= h(a)\nlgg\nsave work.hopau\n");
    assert_eq!(session.replies()[1]["generalizations"][0]["term"], "F1(a)");
    assert!(folder.read("work.hopau").contains("set heads on"));
}
