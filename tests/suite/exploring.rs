//! Finding the good branch, and being told why an answer is wrong.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::random::{self, Style};
use crate::support::{Dialogue, seeds};

#[test]
fn det_gives_the_true_cause_and_takes_the_heads_of_the_problem() {
    let mut dialogue =
        Dialogue::after("assoc f\n\\x. p(c, f(a, g(x), Z)) =^= \\x. p(c, f(g(b), Z))");
    for command in ["det 100 (a, a) (a)", "det 100 (b, a, a) (b, a)"] {
        let text = dialogue.text(command);
        assert!(text.contains("the other has it twice") && !text.contains("too many"), "{text}");
    }
    assert!(dialogue.text("det").starts_with("left heads (a, g, Z) right heads (g, Z)"));
    dialogue.ask("f(a, g(a), b) =^= f(a, c, g(b), b)");
    assert_eq!(dialogue.json("det 1")["set"], dialogue.json("det 1 (a, g, b) (a, c, g, b)")["set"]);
    dialogue.ask("g(a) =^= g(b)");
    assert!(dialogue.refusal("det").message().contains("no open problem has"));
}

const WIDE: &str =
    "ac +\na1 + a2 + a3 + a4 + a5 + g(h(a)) =^= b1 + b2 + b3 + b4 + b5 + b6 + g(h(b))";

/// A field of each branch of a listing.
fn each(listing: &Value, field: &str) -> Vec<Value> {
    listing["branches"].as_array().unwrap().iter().map(|branch| branch[field].clone()).collect()
}

#[test]
fn the_best_branches_come_first_and_no_mark_depends_on_the_page() {
    let mut dialogue = Dialogue::after(WIDE);
    let best = dialogue.json("branches best");
    assert_eq!(best["ranked"], best["total"]);
    assert_eq!(best["branches"][0]["problems"][0]["right"], "g(h(b))");
    assert_eq!(
        each(&dialogue.json("more"), "index"),
        each(&dialogue.json("branches best 11..20"), "index")
    );
    assert!(dialogue.text("branches").contains("`branches best`"));
    let mut is_starred =
        |command: &str, number: usize| dialogue.text(command).contains(&format!("★ {number} "));
    for number in [1, 7, 42] {
        assert_eq!(
            is_starred(&format!("branches {number}"), number),
            is_starred("branches 1..50", number)
        );
    }
    assert!(is_starred("branches 42", 42));

    let sum =
        |name: &str| (0..40).map(|index| format!("{name}{index}")).collect::<Vec<_>>().join(" + ");
    dialogue.ask(&format!("{} + g(a) =^= g(b) + {}", sum("a"), sum("b")));
    let some = dialogue.text("branches best");
    assert!(some.contains("Only the first") && some.contains("g(a) ≜ g(b)"), "{some}");
}

#[test]
fn a_branch_is_marked_just_if_trying_every_way_from_it_finds_a_least_answer() {
    let mut marks = [0, 0];
    for seed in seeds(60) {
        let style = Style { size: (5, 9), ..Style::MIXED };
        let mut dialogue = Dialogue::after(&random::problem(seed, style));
        dialogue.wander(&mut fastrand::Rng::with_seed(seed), seed as usize % 4);
        let here = dialogue.json("next");
        if here["finished"] == true {
            continue;
        }
        for branch in dialogue.json("branches")["branches"].as_array().unwrap() {
            let behind = dialogue
                .terms(&format!("goto {}\npick {}\nall exhaustive", here["node"], branch["index"]));
            let leads =
                behind.iter().any(|it| dialogue.json(&format!("check {it}"))["least"] == true);
            assert_eq!(branch["least"], leads, "{}", dialogue.said);
            marks[usize::from(leads)] += 1;
        }
    }
    assert!(marks.iter().all(|&count| count > 10), "{marks:?}");
}

#[test]
fn a_filtered_listing_is_paged_through_without_gaps_or_repeats() {
    let mut dialogue = Dialogue::after(WIDE);
    let mut listed = each(&dialogue.json("apply Dec-AC-L k=2"), "apply");
    while let Ok(page) = dialogue.session.run("more") {
        listed.extend(each(&serde_json::from_str(&page[0].json()).unwrap(), "apply"));
    }
    let distinct: BTreeSet<_> = listed.iter().map(Value::to_string).collect();
    assert_eq!([listed.len(), distinct.len()], [(1 << 6) - 2; 2]);
}

#[test]
fn a_branch_number_that_javascript_would_round_has_an_exact_form() {
    let sum =
        |name: &str| (0..55).map(|index| format!("{name}{index}")).collect::<Vec<_>>().join(" + ");
    let mut dialogue = Dialogue::after(&format!("ac +\n{} =^= {}", sum("a"), sum("b")));
    let listing = dialogue.json("branches 9007199254740993");
    assert_eq!(listing["branches"][0]["index_exact"], "9007199254740993");
    assert_eq!(listing["total_exact"], listing["total"].to_string());
    assert_eq!(dialogue.json("rules")["rules"][0]["total_exact"], listing["total_exact"]);
}

#[test]
fn each_branch_is_taken_by_pairing_the_terms_of_either_of_its_problems() {
    let mut paired = 0;
    for seed in seeds(60) {
        let heads = &["seq", "eq", "sum", "sum", "g", "bind", "Z"];
        let mut dialogue = Dialogue::after(&random::problem(seed, Style { heads, ..Style::MIXED }));
        let here = dialogue.json("next")["node"].clone();
        let Ok(listing) = dialogue.session.run("branches") else { continue };
        let listing: Value = serde_json::from_str(&listing[0].json()).unwrap();
        for branch in listing["branches"].as_array().unwrap() {
            for problem in branch["problems"].as_array().unwrap() {
                let [left, right] = ["left", "right"].map(|side| problem[side].as_str().unwrap());
                let moved = dialogue.json(&format!(
                    "goto {here}\npair {left}, {right} at {}",
                    listing["at"].as_str().unwrap()
                ));
                // Under A the first arguments can be the last ones too, and then they are meant.
                if !branch["rule"].as_str().unwrap().starts_with("Dec-A-")
                    || problem == &branch["problems"][0]
                {
                    assert_eq!(moved["steps"][0]["apply"], branch["apply"], "{}", dialogue.said);
                    paired += 1;
                }
            }
        }
    }
    assert!(paired > 200, "{paired}");
}

#[test]
fn pair_says_why_no_branch_fits() {
    let mut dialogue = Dialogue::after(
        "ac +\nassoc f\np(a + b + c + d, f(a, b, c)) =^= p(d + e + g(a) + h, f(a, b, c))",
    );
    assert!(dialogue.refusal("pair a, d").message().contains("needs a problem of A"));
    dialogue.ask("step");
    for (command, said) in [
        ("pair a", "takes two terms, not 1"),
        ("pair a, g(b)", "the second term is not among the arguments of the right side of X1"),
        ("pair a + b, d + e", "never with a group"),
        ("pair a + b + c + d, d", "no group is empty"),
        ("pair b, b at X2", "under A a step pairs the first arguments"),
    ] {
        assert!(dialogue.refusal(command).message().contains(said), "{command}");
    }
    assert!(dialogue.text("pair g(a), b").starts_with("⟹ Dec-AC-L {2} k=3"));
    for (notation, terms) in [("prolog", "c, e + h"), ("lisp", "c (+ e h)")] {
        let moved = dialogue.json(&format!("goto 1\nnotation {notation}\npair {terms}"));
        assert_eq!(moved["steps"][0]["apply"], "apply Dec-AC-R at X1 {2,4} k=3");
    }
}

#[test]
fn check_says_where_a_match_fails() {
    let mut dialogue = Dialogue::after(
        "assoc f\nac +\n\\x, y. p(g(x), h(y), f(a, b, c), a + g(b)) =^= \\x, y. p(g(x), h(y), f(a, b, c), a + g(b))",
    );
    for (arguments, said) in [
        (
            "X(y), Y(y), Z, W",
            "`X(y)` cannot stand for `g(x)`, since it does not have `x` among its arguments, as `X(y, x)` does",
        ),
        ("X(x), Y(y), f(Z, Z), W", "`Z` cannot stand for both"),
        ("X(x), X(y), Z, W", "if `X(x)` stands for `g(x)`, then `X(y)` does not stand for `h(y)`"),
        ("g(a), Y(y), Z, W", "`a` does not match `x`"),
        ("X(x), Y(y), Z, W + g(c)", "`g(c)` matches no argument of `a + g(b)`"),
        ("X(x), Y(y), f(Z, U, V, T), W", "has 4 arguments, and `f(a, b, c)` only 3"),
        ("X(x), Y(y), f(b, Z), W", "cannot be shared out in order"),
    ] {
        let verdict = dialogue.json(&format!("check \\x, y. p({arguments})"));
        assert!(verdict["mismatch"].as_str().unwrap().contains(said), "{verdict}");
    }
}

#[test]
fn check_takes_a_list() {
    let reply = Dialogue::after("assoc f\nf(a, b, c, d) =^= f(a, d)")
        .json("check f(a, X), f(X, Y), f(X, d)");
    let least: Vec<_> =
        reply["verdicts"].as_array().unwrap().iter().map(|it| &it["least"]).collect();
    assert_eq!(least, [true, false, true]);
    assert_eq!(reply["remaining"], 0);
}

#[test]
fn an_exercise_keeps_its_answers_until_they_are_asked_for() {
    for kind in ["A 1", "C 2", "AC 3", "A hard 4", "AC hard 5"] {
        let mut dialogue = Dialogue::after(&format!("exercise {kind}"));
        let lgg = dialogue.terms("lgg").remove(0);
        assert!(dialogue.json(&format!("problem\ncheck {lgg}"))["less_general"].is_null());
        let mut dialogue = Dialogue::after(&dialogue.session.script());
        let hints: Vec<String> = (0..12).map(|_| dialogue.text("hint")).collect();
        assert!(
            hints[0].contains("rigid symbols")
                && hints[2].contains("stands for")
                && hints[11].contains("`all`")
        );
        assert!(!dialogue.text("next\nbranches").contains(['★', '✓', '✗']));
        assert!(each(&dialogue.json("branches"), "least").iter().all(Value::is_null));

        assert!(dialogue.json(&format!("goto 0\nall\ncheck {lgg}"))["less_general"].is_string());
        assert!(each(&dialogue.json("next\nbranches"), "least").iter().all(Value::is_boolean));
    }
}

#[test]
fn the_tree_marks_a_least_result_among_hundreds_of_answers() {
    let mut dialogue = Dialogue::after("unit f e\nf(a, f(a, a)) =^= f(f(a, a), a)");
    assert_eq!(dialogue.terms("all").len(), 298);
    let tree =
        dialogue.text("derive 1\nderive 200\ngoto 0\napply Dec at X0\napply Sol\napply Sol\ntree");
    // Each sign also stands in the legend.
    assert_eq!([tree.matches('✓').count(), tree.matches('✗').count()], [3, 2], "{tree}");
}
