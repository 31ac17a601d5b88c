//! The searches against the exhaustive method, and against one that knows no rules.

mod answers;

use fastrand::Rng;

use crate::support::oracle::{Term, Theory, parse};
use crate::support::random::{self, DECLARATIONS, Style};
use crate::support::{Dialogue, seeds, verified};

const FIRST_ORDER: Style =
    Style { binders: 0, heads: &["seq", "eq", "sum", "sum", "p", "g"], ..Style::MIXED };

/// Few symbols, so that problems recur: what freezes variables.
const REPETITIVE: Style = Style {
    size: (6, 12),
    heads: &["sum", "sum", "seq", "p"],
    constants: &["a", "b"],
    binders: 1,
    arity: 4,
};

/// Long closed sequences: what gaps are for.
const SEQUENCES: Style = Style {
    size: (6, 13),
    heads: &["seq", "seq", "g", "p"],
    constants: &["a", "b", "c"],
    binders: 0,
    arity: 7,
};

/// Sums of leaves under binders: what layouts are for.
const OPEN_SUMS: Style = Style {
    size: (4, 7),
    heads: &["sum"],
    constants: &["a", "b", "c", "d", "e", "m"],
    binders: 3,
    arity: 6,
};

/// Sums whose arguments have equal heads: what pairings and dominance are for.
const BLOCKS: Style = Style {
    size: (7, 11),
    heads: &["sum", "g", "g", "h"],
    constants: &["a", "b", "c", "d"],
    binders: 1,
    arity: 5,
};

/// Several places with several answers each, which have variables in common: what products and the
/// joining of blocks are for.
const NESTED: Style = Style {
    size: (12, 19),
    heads: &["sum", "sum", "eq", "p", "g", "seq"],
    constants: &["a", "b", "c"],
    binders: 1,
    arity: 3,
};

/// Commutative terms over bound variables: where Mer has several bijections.
const SYMMETRIC: Style = Style {
    size: (7, 13),
    heads: &["eq", "eq", "prod", "p", "p"],
    constants: &["a"],
    binders: 2,
    arity: 3,
};

/// Many constants, so that heads are dead: where the greedy answer is recognized as the only one.
const SPARSE: Style = Style {
    constants: &["a", "b", "c", "d", "e", "m", "n", "o", "q", "r", "s", "t"],
    ..Style::MIXED
};

/// The exhaustive search is only asked where no AC symbol has more arguments than this in all.
fn is_small_enough(script: &str) -> bool {
    fn widest(term: &Term) -> usize {
        match term {
            Term::Lambda(body) => widest(body),
            Term::Named(name, args) if name != "seq" => {
                args.iter().map(widest).fold(args.len(), usize::max)
            }
            Term::Bound(_, args) | Term::Named(_, args) => {
                args.iter().map(widest).max().unwrap_or(0)
            }
        }
    }
    let (left, right) =
        script.split_once("problem ").unwrap().1.trim().split_once(" =^= ").unwrap();
    let theory = Theory::of(script);
    [left, right].iter().map(|side| widest(&theory.canonical(&parse(side)))).sum::<usize>() <= 10
}

/// Compares after so many random steps. False if the problem is too large.
fn agrees_on(script: &str, seed: u64, steps: usize) -> bool {
    if !is_small_enough(script) {
        return false;
    }
    let mut dialogue = Dialogue::after(script);
    dialogue.wander(&mut Rng::with_seed(seed), steps);
    let (fast, plain) = (dialogue.terms("all"), dialogue.terms("all exhaustive"));
    assert_eq!(fast.len(), plain.len(), "{}gives {fast:#?}, not {plain:#?}", dialogue.said);
    dialogue.ask(&format!("expect {}", fast.join(", ")));
    true
}

fn agrees_with_exhaustive(style: Style, count: u64, steps: usize) {
    let agrees = |&seed: &u64| agrees_on(&random::problem(seed, style), seed, steps);
    let compared = seeds(count).filter(agrees).count() as u64;
    assert!(compared > count / 3, "only {compared} problems were small enough");
}

#[test]
fn all_is_exhaustive_on_mixed_problems() {
    agrees_with_exhaustive(Style::MIXED, 500, 0);
    agrees_with_exhaustive(FIRST_ORDER, 200, 0);
}

#[test]
fn all_is_exhaustive_where_problems_recur() {
    agrees_with_exhaustive(REPETITIVE, 300, 0);
}

#[test]
fn all_is_exhaustive_on_closed_sequences() {
    agrees_with_exhaustive(SEQUENCES, 300, 0);
}

#[test]
fn all_is_exhaustive_on_open_sums() {
    agrees_with_exhaustive(OPEN_SUMS, 100, 0);
}

#[test]
fn all_is_exhaustive_where_heads_repeat() {
    agrees_with_exhaustive(BLOCKS, 200, 0);
}

#[test]
fn all_is_exhaustive_where_choices_multiply() {
    agrees_with_exhaustive(NESTED, 200, 0);
}

#[test]
fn all_is_exhaustive_where_mer_branches() {
    agrees_with_exhaustive(SYMMETRIC, 400, 0);
}

#[test]
fn all_is_exhaustive_where_heads_are_dead() {
    agrees_with_exhaustive(SPARSE, 300, 0);
}

#[test]
fn all_is_exhaustive_from_any_state() {
    for (style, steps) in [(Style::MIXED, 3), (REPETITIVE, 2), (REPETITIVE, 6), (SYMMETRIC, 9)] {
        agrees_with_exhaustive(style, 150, steps);
    }
}

#[test]
fn every_generalization_is_above_some_answer_and_no_answer_above_another() {
    let theory = Theory::of(DECLARATIONS);
    let style = Style {
        size: (3, 6),
        heads: &["seq", "eq", "sum", "sum", "p", "g", "bind", "Z"],
        constants: &["a", "b", "c"],
        binders: 2,
        arity: 4,
    };
    for seed in seeds(300) {
        let sides = random::sides(seed, style);
        let found = Dialogue::after(&random::problem(seed, style)).ask("all").generalizations();
        let answers: Vec<_> =
            found.iter().map(|answer| verified(answer, &sides, &theory)).collect();
        let patterns = theory.generalizations(&parse(&sides[0]), &parse(&sides[1]));
        assert!(patterns.len() >= answers.len());
        for pattern in patterns {
            assert!(
                answers.iter().any(|answer| theory.generalizes(&pattern, answer)),
                "{sides:?}: {pattern:?} is above none of {found:?}"
            );
        }
        for answer in &answers {
            assert_eq!(
                answers.iter().filter(|other| theory.generalizes(answer, other)).count(),
                1,
                "{sides:?}: {found:?}"
            );
        }
    }
}

#[test]
fn each_answer_has_a_derivation_through_the_kernel() {
    let theory = Theory::of(DECLARATIONS);
    for (style, seed) in [Style { size: (8, 20), ..Style::MIXED }, REPETITIVE, SYMMETRIC]
        .into_iter()
        .flat_map(|style| seeds(120).map(move |seed| (style, seed)))
    {
        let mut dialogue = Dialogue::after(&random::problem(seed, style));
        dialogue.wander(&mut Rng::with_seed(seed), seed as usize % 4);
        for (answer, number) in dialogue.ask("all").generalizations().iter().zip(1..=8) {
            verified(answer, &random::sides(seed, style), &theory);
            dialogue.ask(&format!("derive {number}\nresult\nexpect {}", answer.term));
        }
    }
}

#[test]
fn answers_come_in_the_same_order_whatever_was_done_before() {
    for seed in seeds(100) {
        let script = random::problem(seed, Style { size: (8, 18), ..Style::MIXED });
        let mut explored = Dialogue::after(&script);
        explored.wander(&mut Rng::with_seed(seed), 12);
        assert_eq!(
            explored.json("greedy\ngoto 0\nall"),
            Dialogue::after(&script).json("all"),
            "{script}"
        );
    }
}

#[test]
fn greedy_is_refined_is_what_auto_ends_in_and_is_mostly_least() {
    let theory = Theory::of(DECLARATIONS);
    let style = Style { size: (5, 16), ..Style::MIXED };
    let mut least = 0;
    for seed in seeds(400) {
        let mut dialogue = Dialogue::after(&random::problem(seed, style));
        let verdict = dialogue
            .terms("greedy")
            .pop()
            .map(|greedy| dialogue.json(&format!("check {greedy}")))
            .unwrap();
        least += u64::from(verdict["least"] == true);

        dialogue.ask(["set k off", "set k 1", "set k 2", "set l 1"][seed as usize % 4]);
        dialogue.wander(&mut Rng::with_seed(seed), seed as usize % 3);
        let [lgg, greedy] =
            ["lgg", "greedy"].map(|command| dialogue.ask(command).generalizations().remove(0));
        let [syntactic, chosen] =
            [&lgg, &greedy].map(|answer| verified(answer, &random::sides(seed, style), &theory));
        assert!(
            !theory.generalizes(&chosen, &syntactic) || theory.generalizes(&syntactic, &chosen),
            "{}",
            dialogue.said
        );
        dialogue.ask(&format!("auto\nresult\nexpect {}", greedy.term));
    }
    assert!(100 * least >= 95 * seeds(400).end, "only {least} were least");
}

#[test]
fn choosing_again_and_again_ends_in_a_generalization() {
    let theory = Theory::of(DECLARATIONS);
    for (style, seed) in [Style { size: (8, 24), arity: 6, ..Style::MIXED }, SYMMETRIC]
        .into_iter()
        .flat_map(|style| seeds(150).map(move |seed| (style, seed)))
    {
        let mut dialogue = Dialogue::after(&random::problem(seed, style));
        dialogue.ask(["set k off", "set k 1", "set k 3", "set l 1"][seed as usize % 4]);
        while dialogue.json("choose")["finished"] == false {}
        verified(
            &dialogue.ask("result").generalizations()[0],
            &random::sides(seed, style),
            &theory,
        );
    }
}

/// Wide terms, where the choice function thins out its candidates.
#[test]
fn greedy_finds_the_alignment_of_long_edited_terms() {
    for (declaration, seed) in
        ["assoc", "ac"].into_iter().flat_map(|keyword| seeds(10).map(move |seed| (keyword, seed)))
    {
        let mut rng = Rng::with_seed(seed);
        let left: Vec<String> =
            (0..300).map(|_| format!("g{}(c{})", rng.u8(..4), rng.u8(..50))).collect();
        let mut right = left.clone();
        (0..20).for_each(|_| right.insert(rng.usize(2..right.len() - 2), "stray".into()));
        let sides = [left, right].map(|args| format!("f({})", args.join(", ")));
        let script = format!("{declaration} f\n{} =^= {}", sides[0], sides[1]);
        let mut dialogue = Dialogue::after(&script);
        let greedy = dialogue.ask("greedy").generalizations().remove(0);
        verified(&greedy, &sides, &Theory::of(&script));
        assert!(greedy.term.matches("(c").count() >= 200, "{} keeps too little", greedy.term);
        dialogue.ask(&format!("auto\nexpect {}", greedy.term));
    }
}

#[test]
fn matching_agrees_with_its_definition() {
    let theory = Theory::of(DECLARATIONS);
    let mut outcomes = [0, 0];
    for (style, seed) in [Style::MIXED, REPETITIVE, SYMMETRIC]
        .into_iter()
        .flat_map(|style| seeds(300).map(move |seed| (style, seed)))
    {
        let mut rng = Rng::with_seed(seed);
        let mut dialogue = Dialogue::after(&random::problem(seed, style));
        let [first, second] = [(); 2].map(|()| {
            dialogue.ask("goto 0");
            dialogue.wander(&mut rng, 200);
            dialogue.terms("result").remove(0)
        });
        let reply = dialogue.json(&format!("compare {first}, {second}"));
        for (field, general, special) in
            [("substitution", &first, &second), ("converse", &second, &first)]
        {
            let (general, special) = (parse(general), parse(special));
            assert_eq!(
                reply[field].is_object(),
                theory.generalizes(&general, &special),
                "{first} and {second}"
            );
            if let Ok(values) = serde_json::from_value(reply[field].clone()) {
                assert_eq!(
                    theory.canonical(&general.instance(&values)),
                    theory.canonical(&special),
                    "{reply}"
                );
            }
            outcomes[usize::from(reply[field].is_object())] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}

#[test]
fn all_is_exhaustive_on_formulas() {
    let agrees = |&seed: &u64| {
        let [left, right] = random::formulas(8 + seed as usize % 4, &mut Rng::with_seed(seed));
        agrees_on(&format!("{DECLARATIONS}problem {left} =^= {right}\n"), seed, seed as usize % 5)
    };
    assert!(seeds(100).filter(agrees).count() > 30);
}

/// X(x) + Y(y) in one sum and X(y) + Y(y) in another stand together, and yet cannot exchange arguments.
#[test]
fn all_is_exhaustive_where_a_variable_takes_other_bound_variables_elsewhere() {
    for problem in [
        r"\x, y. p(g(sum(x, c, b)), sum(y, x, c, y)) =^= \x, y. p(g(sum(a, c, y)), sum(c, x, y, y))",
        r"\x, y. p(sum(b, y), sum(b, y)) =^= \x, y. p(sum(b, x), sum(y, b))",
    ] {
        assert!(agrees_on(&format!("{DECLARATIONS}problem {problem}\n"), 0, 0));
    }
}

/// X is prod(y, d) ≜ sum(a, b). Its left value is a group in the product, and its right one in the sum.
#[test]
fn all_finds_a_variable_that_is_a_group_under_two_symbols() {
    let left = "p(prod(sum(b, c), sum(a, b), sum(a, b), y, d), sum(a, b, y, a, a, b, prod(y, d)))";
    let right = "p(prod(y, d, sum(a, b), sum(b, c), sum(b, a)), sum(x, y, a, c, a, b, prod(d, y)))";
    let answer = "p(prod(Y, Z(y), sum(a, b), X(y)), sum(Z(x), a, a, W(y), y, X(y)))";
    let mut dialogue =
        Dialogue::after(&format!("ac sum, prod\n\\x, y. {left} =^= \\x, y. {right}"));
    assert_eq!(dialogue.terms("all").len(), 50);
    assert_eq!(dialogue.json(&format!("check \\x, y. {answer}"))["least"], true);
}

/// Forty places with two least answers each.
fn multiplying() -> [String; 2] {
    let places = |place: fn(usize) -> String| (0..40).map(place).collect::<Vec<_>>().join(", ");
    [places(|i| format!("sum(a{i}, b{i})")), places(|i| format!("sum(a{i}, b{i}, c)"))]
        .map(|places| format!("q({places})"))
}

#[test]
fn a_stopped_search_gives_generalizations_marked_incomplete() {
    // Under an associative symbol the places are not independent.
    let sides = multiplying().map(|side| side.replacen("q(", "seq(", 1));
    let reply = hopau::Problem::new(&sides[0], &sides[1])
        .assoc("seq")
        .ac("sum")
        .timeout(std::time::Duration::from_millis(300))
        .solve(hopau::Mode::All)
        .unwrap();
    assert!(!reply.is_complete());
    assert!(reply.json().contains(r#""complete":false"#));
    assert!(reply.to_string().starts_with("Incomplete"));
    for answer in reply.generalizations().iter().take(20) {
        verified(answer, &sides, &Theory::of("assoc seq\nac sum"));
    }
}

#[test]
fn check_decides_where_the_set_is_too_large_to_list() {
    let [left, right] = multiplying();
    let mut dialogue = Dialogue::after(&format!("ac sum\n{left} =^= {right}"));
    let rest: String = (1..40).map(|i| format!(", sum({}{i}, X{i})", ["a", "b"][i % 2])).collect();
    assert_eq!(dialogue.json(&format!("check q(sum(a0, Y){rest})"))["least"], true);
    let verdict = dialogue.json(&format!("check q(sum(Y, Z){rest})"));
    assert_eq!((&verdict["least"], verdict["remaining"].is_null()), (&false.into(), true));
    let better = verdict["less_general"].as_str().unwrap();
    assert_eq!(dialogue.json(&format!("check {better}"))["least"], true);
}

#[test]
fn a_sum_that_stands_twice_is_not_searched() {
    let sum = (0..100).map(|i| format!("c{i}")).collect::<Vec<_>>().join(" + ");
    Dialogue::after(&format!(
        "ac +\nlet s = {sum}\n\\x, y. p(s, s, x) =^= \\x, y. p(s, s, y)\nall\nexpect \\x, y. p(s, s, X(x, y))"
    ));
}
