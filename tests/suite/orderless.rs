//! Commutative symbols with three arguments or more.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::support::oracle::Theory;
use crate::support::{Dialogue, seeds, verified};

const DECLARATIONS: &str = "comm trio, quad\nac sum\n";

fn term(rng: &mut Rng, depth: usize) -> String {
    let (head, arity) = match rng.usize(..if depth == 0 { 5 } else { 9 }) {
        leaf @ 0..5 => return ["a", "a", "b", "x", "y"][leaf].into(),
        5 | 6 => ("g", 1),
        7 => ("trio", 3),
        _ => ("sum", 2),
    };
    applied(rng, head, arity, depth - 1)
}

fn applied(rng: &mut Rng, head: &str, arity: usize, depth: usize) -> String {
    format!("{head}({})", Vec::from_iter((0..arity).map(|_| term(rng, depth))).join(", "))
}

fn sides(rng: &mut Rng) -> [String; 2] {
    let (head, arity) = if rng.bool() { ("trio", 3) } else { ("quad", 4) };
    [(); 2].map(|()| format!(r"\x, y. p({}, {})", applied(rng, head, arity, 1), term(rng, 1)))
}

#[test]
fn the_search_finds_what_every_order_leads_to() {
    for seed in seeds(120) {
        let mut rng = Rng::with_seed(seed);
        let sides = sides(&mut rng);
        let script = format!("{DECLARATIONS}{} =^= {}", sides[0], sides[1]);
        let (mut dialogue, theory) = (Dialogue::after(&script), Theory::of(&script));
        dialogue.wander(&mut rng, seed as usize % 3 * 3);
        let (node, known) =
            (dialogue.json("state")["node"].clone(), dialogue.terms("all exhaustive"));
        let found = dialogue.ask("all").generalizations();
        assert_eq!(found.len(), known.len(), "{}", dialogue.said);
        dialogue.ask(&format!("expect {}", known.join(", ")));
        for (answer, number) in found.iter().zip(1..4) {
            verified(answer, &sides, &theory);
            dialogue.ask(&format!("derive {number}\nexpect {}", answer.term));
        }
        let greedy = dialogue.ask(&format!("goto {node}\ngreedy")).generalizations().remove(0);
        verified(&greedy, &sides, &theory);
        dialogue.ask(&format!("auto\nexpect {}", greedy.term));
        let saved = dialogue.session.script();
        assert!(saved.starts_with("# hopau session, format 3"));
        assert_eq!(Dialogue::after(&saved).terms("result"), dialogue.terms("result"));
    }
}

fn orders(n: usize) -> Vec<Vec<usize>> {
    let insert =
        |order: Vec<usize>| (0..n).map(move |at| [&order[..at], &[n], &order[at..]].concat());
    if n == 0 { vec![Vec::new()] } else { orders(n - 1).into_iter().flat_map(insert).collect() }
}

#[test]
fn orders_that_leave_the_same_problems_are_one_branch() {
    for seed in seeds(60) {
        let (mut rng, n) = (Rng::with_seed(seed), 3 + seed as usize % 4);
        let [t, s] =
            [(); 2].map(|()| Vec::from_iter((0..n).map(|_| rng.char('a'..='d').to_string())));
        let pairs = |order: &Vec<usize>| {
            let mut pairs =
                Vec::from_iter(t.iter().zip(order).map(|(t, j)| format!("{t} {}", s[j - 1])));
            pairs.sort();
            pairs
        };
        let known: BTreeSet<_> = orders(n).iter().map(pairs).collect();
        let mut dialogue =
            Dialogue::after(&format!("comm f\nf({}) =^= f({})", t.join(", "), s.join(", ")));
        let problems = |branch: &Value| {
            let text = |it: &Value| {
                format!("{} {}", it["left"].as_str().unwrap(), it["right"].as_str().unwrap())
            };
            let mut pairs = Vec::from_iter(branch["problems"].as_array().unwrap().iter().map(text));
            pairs.sort();
            pairs
        };
        let listed =
            dialogue.json("set elide off\nbranches all")["branches"].as_array().unwrap().clone();
        assert_eq!(listed.len(), known.len(), "{}", dialogue.said);
        assert_eq!(BTreeSet::from_iter(listed.iter().map(problems)), known);
        // Those that fit an `apply` are found by their orders, and numbered from those.
        for branch in dialogue.json(&format!("apply Dec-C i={}", rng.usize(1..=n)))["branches"]
            .as_array()
            .unwrap()
        {
            assert_eq!(
                problems(branch),
                problems(&listed[branch["index"].as_u64().unwrap() as usize - 1])
            );
        }
    }
}

#[test]
fn two_hundred_arguments_are_counted_and_paired() {
    let side = |tag: &str, order: &mut dyn Iterator<Item = usize>| {
        Vec::from_iter(order.map(|i| format!("r(k{i}, {tag})"))).join(", ")
    };
    let [t, s] = [side("a", &mut (0..200)), side("b", &mut (0..200).rev())];
    let mut dialogue = Dialogue::after(&format!("comm f\nf({t}) =^= f({s})"));
    let factorial: num_bigint::BigUint = (1..=200u32).product();
    assert_eq!(dialogue.json("branches")["total_exact"], factorial.to_string());
    dialogue.ask(&format!("greedy\nexpect f({})", side("X", &mut (0..200))));
    assert_eq!(dialogue.json("choose")["step_count"], 1);
}

#[test]
fn pair_check_and_compare_know_them() {
    let mut dialogue = Dialogue::after("comm trio\ntrio(a, g(b), c) =^= trio(g(d), c, e)");
    assert_eq!(dialogue.json("check trio(c, X, g(Y))")["least"], true);
    assert_eq!(dialogue.json("check trio(X, X, g(Y))")["generalization"], false);
    assert_eq!(
        dialogue.json("pair g(b), g(d)")["steps"][0]["apply"],
        "apply Dec-C at X0 (2, 1, 3)"
    );
    dialogue.ask("goto 0");
    assert!(dialogue.refusal("apply Dec-C (1, 1, 3)").message().contains("each of 1..3 once"));
    let relation = |dialogue: &mut Dialogue, terms| {
        dialogue.json(&format!("compare {terms}"))["relation"].clone()
    };
    assert_eq!(
        relation(&mut dialogue, "p(trio(X, Y, a), X), p(trio(a, b, trio(a, b, c)), trio(c, b, a))"),
        "more general"
    );
    assert_eq!(
        relation(&mut dialogue, "trio(trio(a, b, c), d, e), trio(trio(a, b, d), c, e)"),
        "incomparable"
    );
}

#[test]
fn each_number_of_arguments_has_its_own_symbol() {
    for (script, answer) in [
        ("comm f\np(f(a, b), f(a, b, c)) =^= p(f(b, a), f(c, a, b))", "p(f(a, b), f(a, b, c))"),
        ("comm f\nf(a, b, c) =^= f(a, b, c, d)", "X1"),
        ("comm f\nconst f : n -> n -> n -> o\nf(a, b, c) =^= f(c, d, a)", "f(a, X1, c)"),
        ("notation lisp\ncomm f\n(f a b c) =^= (f c b a)", "f(a, b, c)"),
        ("notation prolog\ncomm f\nf(a, b, c) =^= f(c, b, a)", "f(a, b, c)"),
        (
            "notation prolog\ncomm f\np(f(a, b), f(a, b, c)) =^= p(f(b, a), f(c, b, a))",
            "p(f(a, b), f(X1, b, X2))",
        ),
    ] {
        let mut dialogue = Dialogue::after(script);
        let found = dialogue.ask("all").generalizations().remove(0);
        assert_eq!(found.term, answer);
        assert_eq!(dialogue.json(&format!("check {}", found.text))["least"], true, "{script}");
    }
    let refusal = Dialogue::after("comm f\nunit f e").refusal("f(a, b, c) =^= a");
    assert!(refusal.message().contains("takes 2 arguments, not 3"), "{refusal}");
}

#[test]
fn a_session_of_format_2_keeps_its_free_symbol_under_prolog() {
    let old = "# hopau session, format 2\nnotation prolog\ncomm f\nf(a, b, c) =^= f(c, b, a)\napply Dec at X0\n";
    let saved_again = Dialogue::after(old).session.script();
    for script in [old.into(), saved_again.replacen("format 2", "format 3", 1)] {
        assert_eq!(Dialogue::after(&script).terms("all"), ["f(X4, b, X5)"]);
    }
}

#[test]
fn they_stand_beside_a_unit() {
    let mut dialogue =
        Dialogue::after("comm trio\nac +\nunit + 0\ntrio(a + b, c, d) =^= trio(d, a, c)");
    dialogue.ask("all\nexpect trio(a + X, c, d)\nderive 1\nexpect trio(a + X, c, d)");
}
