//! Beyond the paper: units, commutative relations, and axioms at function types.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::oracle::{Term, parse};
use crate::support::typed::{Family, Problem};
use crate::support::{Dialogue, Folder, seeds, verified};

const SUMS: &[&str] = &["a", "b", "m", "f", "f", "f", "g", "p"];
const MIXED: &[&str] = &["a", "b", "e", "m", "f", "f", "s", "s", "g"];

pub const UNITS: [Family; 8] = [
    Family { axioms: "unit f e", heads: SUMS, size: 5 },
    Family { axioms: "comm f\nunit f e", heads: SUMS, size: 5 },
    Family { axioms: "assoc f\nunit f e", heads: SUMS, size: 6 },
    Family { axioms: "ac f\nunit f e", heads: SUMS, size: 7 },
    Family { axioms: "ac f\nunit f e\nassoc s", heads: MIXED, size: 7 },
    Family { axioms: "assoc f\nunit f e\nac s", heads: MIXED, size: 5 },
    Family { axioms: "ac f\nunit f e\ncomm s", heads: MIXED, size: 6 },
    Family {
        axioms: "ac f\nunit f e\nassoc cat\nunit cat nil\ncomm eq",
        heads: &["a", "m", "n", "f", "h", "eq", "cat"],
        size: 6,
    },
];

const COMPOSITIONS: &[&str] = &["a", "b", "m", "g", "comp", "comp", "comp"];

pub const OTHER_TYPES: [Family; 4] = [
    Family { axioms: "assoc comp", heads: COMPOSITIONS, size: 9 },
    Family { axioms: "ac comp", heads: COMPOSITIONS, size: 8 },
    Family { axioms: "comm comp", heads: COMPOSITIONS, size: 8 },
    Family {
        axioms: "comm eq, same\nac cat",
        heads: &["a", "m", "n", "g", "h", "eq", "eq", "same", "cat"],
        size: 8,
    },
];

const TWO_UNITS: Family = Family { axioms: "ac f, s\nunit f e\nunit s b", heads: MIXED, size: 6 };

fn problems(families: &[Family], count: u64) -> impl Iterator<Item = (Problem, Rng)> {
    let each = move |family: &Family| {
        Vec::from_iter(seeds(count).map(|it| (family.problem(it), Rng::with_seed(it))))
    };
    families.iter().flat_map(each)
}

fn answers(problem: &Problem, dialogue: &mut Dialogue, command: &str) -> Vec<Term> {
    let found = dialogue.ask(command).generalizations();
    found.iter().map(|answer| verified(answer, &problem.sides, &problem.theory)).collect()
}

#[test]
fn every_generalization_is_above_some_answer_and_no_answer_above_another() {
    let mut reached = 0;
    for (problem, mut rng) in problems(&UNITS, 25).chain(problems(&OTHER_TYPES, 40)) {
        let (theory, script) = (&problem.theory, &problem.script);
        let found = answers(&problem, &mut Dialogue::after(script), "all");
        for _ in 0..4 {
            let pattern = problem.some_generalization(&mut rng);
            let below = found.iter().find(|answer| theory.generalizes(&pattern, answer));
            assert!(below.is_some(), "{script}{pattern:?} is above none of {found:?}");
            reached += u64::from(below.is_some_and(|answer| theory.generalizes(answer, &pattern)));
        }
        for answer in found.iter().take(12) {
            let below = found.iter().take(12).filter(|other| theory.generalizes(answer, other));
            assert_eq!(below.count(), 1, "{script}{found:?}");
        }
    }
    assert!(reached > seeds(400).end, "only {reached} walks ended in a least generalization");
}

#[test]
fn no_variable_of_an_answer_can_be_replaced_by_a_unit() {
    for (problem, _) in problems(&UNITS, 25) {
        let theory = &problem.theory;
        for answer in answers(&problem, &mut Dialogue::after(&problem.script), "all").iter().take(6)
        {
            let mut variables = BTreeSet::new();
            answer.replace(&mut |name, _| {
                variables.insert(name.to_owned());
                parse(name)
            });
            for (variable, unit) in
                variables.iter().flat_map(|it| theory.units.values().map(move |e| (it, e)))
            {
                let shorter = answer.replace(&mut |name, args| match name == variable {
                    true => unit.clone(),
                    false => Term::Named(name.into(), args.to_vec()),
                });
                assert!(!theory.generalizes(&shorter, answer), "{}{answer:?}", problem.script);
            }
        }
    }
}

#[test]
fn all_is_exhaustive_from_any_state() {
    let small = UNITS.map(|family| Family { size: 4, ..family });
    for (problem, mut rng) in problems(&small, 25).chain(problems(&OTHER_TYPES, 25)) {
        let mut dialogue = Dialogue::after(&problem.script);
        let steps = rng.usize(..6);
        dialogue.wander(&mut rng, steps);
        let (fast, plain) = (dialogue.terms("all"), dialogue.terms("all exhaustive"));
        assert_eq!(fast.len(), plain.len(), "{}gives {fast:#?}, not {plain:#?}", dialogue.said);
        dialogue.ask(&format!("expect {}", fast.join(", ")));
    }
}

#[test]
fn each_answer_has_a_derivation_that_is_saved_in_format_2() {
    let families = [&UNITS[..], &OTHER_TYPES, &[TWO_UNITS]].concat();
    for (problem, mut rng) in problems(&families, 30) {
        let mut dialogue = Dialogue::after(&problem.script);
        let steps = rng.usize(..8).saturating_sub(3);
        dialogue.wander(&mut rng, steps);
        for (answer, number) in dialogue.ask("all").generalizations().iter().zip(1..=6) {
            verified(answer, &problem.sides, &problem.theory);
            answers(&problem, &mut dialogue, &format!("derive {number}\nresult"));
            dialogue.ask(&format!("expect {}", answer.term));
        }
        let script = dialogue.session.script();
        assert!(script.contains("format 2") || !script.contains("unit"), "{script}");
        let mut again = Dialogue::after(&script);
        // The marks of the tree depend on whether all the answers are known.
        for command in ["result", "trace", "proof", "goto 0\nall", "tree"] {
            assert_eq!(again.text(command), dialogue.text(command), "{script}");
        }
    }
}

#[test]
fn greedy_is_refined_is_what_auto_ends_in_and_is_mostly_least() {
    let (mut least, mut all) = (0, 0);
    let families = [&UNITS[..], &OTHER_TYPES, &[TWO_UNITS]].concat();
    for (problem, mut rng) in problems(&families, 30) {
        let mut dialogue = Dialogue::after(&problem.script);
        let greedy = dialogue.terms("greedy").remove(0);
        let verdict = dialogue.json(&format!("check {greedy}"));
        least += usize::from(verdict["least"] == true);
        all += usize::from(!verdict["least"].is_null());

        let steps = rng.usize(..4);
        dialogue.wander(&mut rng, steps);
        let [lgg, chosen] =
            ["lgg", "greedy"].map(|it| answers(&problem, &mut dialogue, it).remove(0));
        let theory = &problem.theory;
        assert!(
            !theory.generalizes(&chosen, &lgg) || theory.generalizes(&lgg, &chosen),
            "{}",
            dialogue.said
        );
        let greedy = dialogue.terms("greedy").remove(0);
        dialogue.ask(&format!("auto\nresult\nexpect {greedy}\ngoto 0"));
        while dialogue.json("choose")["finished"] == false {}
        answers(&problem, &mut dialogue, "result");
    }
    assert!(100 * least >= 90 * all, "only {least} of {all} were least");
}

#[test]
fn matching_agrees_with_its_definition() {
    let mut outcomes = [0, 0];
    let families = [&UNITS[..], &OTHER_TYPES, &[TWO_UNITS]].concat();
    for (problem, mut rng) in problems(&families, 40) {
        let (mut dialogue, theory) = (Dialogue::after(&problem.script), &problem.theory);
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
                "{}",
                dialogue.said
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
    assert!(outcomes.iter().all(|&count| count > 40), "{outcomes:?}");
}

#[test]
fn the_branches_of_dec_u_are_its_distinct_applications() {
    for (axioms, problem, total) in [
        ("assoc f", "f(a, b, c) =^= f(a, d)", 4 * 3 - 2),
        ("assoc f", "f(a, b) =^= a", 1 + 3 * 2 - 2),
        ("ac f", "f(a, b, c) =^= f(a, d)", (8 * 4 - 2) / 2),
        ("ac f", "f(a, a) =^= f(b, b)", 3 * 3 / 2),
        ("comm f", "f(a, b) =^= e", 1 + 1),
        ("free f", "f(f(a, b), c) =^= f(a, b)", 3 * 3 - 2),
        ("ac f", "g(e) =^= a", 1),
    ] {
        let listed =
            Dialogue::after(&format!("{axioms}\nunit f e\n{problem}")).json("branches all");
        let branches = listed["branches"].as_array().unwrap().iter();
        let outcomes: BTreeSet<_> = branches.map(|branch| branch["problems"].to_string()).collect();
        assert_eq!(
            (listed["total"].as_u64(), outcomes.len()),
            (Some(total), total as usize),
            "{problem}"
        );
    }
    let mut dialogue = Dialogue::after("assoc f\nunit f e\np(f(a, b), c) =^= p(a, d)\nstep");
    for (command, said) in [
        ("apply Dec-U {2} {}", "the first few of the 2 operands on the left"),
        ("apply Dec-U {} {}", "an operand in each new problem"),
        ("apply Dec-U {1} {1} i=2", "1 <= i <= 1"),
        ("apply Dec-U {1}", "a set for each side"),
    ] {
        let error = dialogue.refusal(command);
        assert!(error.message().contains(said), "{command}: {error}");
    }
    assert_eq!(dialogue.json("apply Dec-U at X2")["total"], 3);
    dialogue.ask("apply Dec-U at X2 {} {1}\npick 1 at X1\nnext\nexpect p(X, f(Y, Z))");
}

#[test]
fn a_unit_counts_where_it_or_its_symbol_occurs() {
    let mut dialogue = Dialogue::after("ac +\nunit + 0");
    for (problem, answer) in [
        ("a + b + c =^= a + b", "a + b + X"),
        ("0 + a + (0 + 0) =^= a", "a"),
        ("q(k, a, a, b, b) =^= q(k, c, d, c, d)", "q(k, X, Y, Z, W)"),
        ("q(0, a, a, b, b) =^= q(0, c, d, c, d)", "q(0, X + Y, X + Z, W + Y, W + Z)"),
    ] {
        dialogue.ask(&format!("{problem}\nall\nexpect {answer}"));
    }
    assert_eq!(dialogue.terms("a + b =^= c + d\nall"), ["X1"]);
    assert!(dialogue.text("classify").contains("do not cover units"));
    assert!(!dialogue.text("free 0\na + 0 =^= a").contains("has the unit"));
    for (script, said) in [
        ("unit f", "expected a symbol and its unit"),
        ("unit f f", "its own unit"),
        ("unit f e\nf(a, b, c) =^= a", "its type must be `b -> b -> b`"),
        ("unit f e\ne(a) =^= a", "must have the base type"),
        ("unit f e\nconst f : j -> j -> j\nconst e : k\np(e) =^= a", "has the unit `e`"),
        ("assoc f\nunit f e\nf(\\x. x, g) =^= g", "for the base type b"),
    ] {
        let error = hopau::Session::new().run(script).unwrap_err();
        assert!(error.message().contains(said), "{script}: {error}");
    }
}

#[test]
fn two_units_at_one_type_claim_no_completeness() {
    let mut dialogue = Dialogue::after("ac +, *\nunit + 0\nunit * 1\na * b + c =^= a");
    let reply = dialogue.json("all");
    assert_eq!((&reply["complete"], reply["stopped"].is_null()), (&false.into(), true));
    assert!(reply["reason"].as_str().unwrap().contains("units at one type"));
    assert_eq!(reply["generalizations"][0]["least"], false);
    assert_eq!(dialogue.json("check X")["least"], false);
    assert_eq!(dialogue.json("check a * X + Y").get("least"), Some(&serde_json::Value::Null));
}

#[test]
fn an_operand_that_meets_one_unit_is_split_under_the_other() {
    let mut dialogue = Dialogue::after("ac +, *\nunit + 0\nunit * 1");
    dialogue.ask("\\x, y. 0 * x =^= \\x, y. g(y) * 0\nstep 2\npick 7");
    let expected =
        ["\\x, y. X(x) * Y(y)", "\\x, y. (0 * X(x) + Y(y)) * Z", "\\x, y. (Z * X(x) + Y(y)) * Z"];
    dialogue.ask(&format!("all\nexpect {}", expected.join(", ")));
    for (answer, number) in dialogue.terms("all").iter().zip(1..) {
        dialogue.ask(&format!("derive {number}\nresult\nexpect {answer}"));
    }
}

#[test]
fn with_two_units_derive_ends_in_the_answer_and_not_in_a_better_one() {
    let mut dialogue = Dialogue::after("ac +, *\nunit + 0\nunit * 1");
    dialogue.ask("0 * a + g(a) =^= g(a) * a + g(1)");
    for (answer, number) in dialogue.terms("all").iter().zip(1..=8) {
        dialogue.ask(&format!("derive {number}\nresult\nexpect {answer}"));
    }
}

#[test]
fn composition_is_flattened_and_shown_short() {
    let mut dialogue = Dialogue::after("assoc ∘\nconst f, g, h, k : i -> i");
    dialogue.ask("f ∘ g ∘ h =^= f ∘ k ∘ h\nall\nexpect f ∘ X ∘ h");
    let shown = Folder::new().run(dialogue.session.script() + "all").out;
    assert!(shown.contains("λx. (f ∘ X1 ∘ h)(x)"), "{shown}");
    assert!(dialogue.session.script().contains("format 2"));
    dialogue.ask("(f ∘ g) ∘ h =^= f ∘ (\\y. (g ∘ h)(y))\nlgg\nexpect f ∘ g ∘ h");
    dialogue.ask("(f ∘ g ∘ h)(a) =^= (f ∘ h)(b)\nall\nexpect (f ∘ X)(Y), (X ∘ h)(Y)");
    let general = dialogue.json("compare f ∘ (\\y. (X ∘ Y)(Z(y))), f ∘ g ∘ h");
    assert_eq!(general["relation"], "more general");
}

#[test]
fn a_commutative_relation_needs_format_2_and_an_operation_does_not() {
    let mut dialogue = Dialogue::after("comm eq\nconst a : nat\neq(a, b) =^= eq(c, a)");
    assert!(dialogue.session.script().contains("format 1"));
    assert_eq!(dialogue.json("problem")["types"]["eq"], "nat -> nat -> nat");
    dialogue.ask(
        "const not : bool -> bool\nnot(eq(a, b)) =^= not(eq(c, a))\nall\nexpect not(eq(a, X))",
    );
    assert!(dialogue.session.script().contains("format 2"));
}

#[test]
fn greedy_aligns_long_terms_with_gaps() {
    for declaration in ["assoc", "ac"] {
        let mut rng = Rng::with_seed(0);
        let left: Vec<String> =
            (0..2000).map(|_| format!("g{}(c{})", rng.u8(..4), rng.u8(..50))).collect();
        let mut right = left.clone();
        (0..200).for_each(|_| drop(right.remove(rng.usize(..right.len()))));
        let sides = [left, right].map(|args| format!("f({})", args.join(", ")));
        let mut dialogue =
            Dialogue::after(&format!("{declaration} f\nunit f e\n{} =^= {}", sides[0], sides[1]));
        let greedy = dialogue.terms("greedy").remove(0);
        assert!(greedy.matches("(c").count() >= 1750, "{greedy} keeps too little");
        assert_eq!(dialogue.json("auto")["finished"], true);
    }
}

#[test]
fn pair_names_a_branch_of_dec_u_or_one_at_a_function_type() {
    let mut dialogue = Dialogue::after("ac +\nunit + 0\na + b + c =^= b");
    assert_eq!(dialogue.json("pair a + c, 0")["steps"][0]["apply"], "apply Dec-U at X0 {2} {1}");
    dialogue.ask("next\ngreedy\nexpect b + X");
    dialogue.ask("assoc ∘\nconst f, g, h : i -> i\n(f ∘ g ∘ h)(a) =^= (f ∘ h)(a)\nnext");
    assert_eq!(dialogue.json("pair f ∘ g, f")["steps"][0]["apply"], "apply Dec-A-L at X1 k=2");
}

#[test]
fn units_hold_in_every_round_and_for_programs() {
    let problem = hopau::Problem::many(["a + b + c", "a + b", "a"]).ac("+").unit("+", "0");
    let found = problem.solve(hopau::Mode::All).unwrap().generalizations();
    assert_eq!(found.iter().map(|it| it.term.matches('X').count()).collect::<Vec<_>>(), [1]);
    let mut dialogue = Dialogue::after("ac +\nunit + 0\ng(a) + b + c =^= d + g(b) + d =^= g(c)");
    dialogue.ask(
        "all\nexpect g(X) + Y\nderive 1\nresult\nexpect g(X) + Y\ngoto 0\nauto\nexpect g(X) + Y",
    );
    let run = Folder::new().hopau(&["solve", "--ac", "+", "--unit", "+=0", "a + b", "a"], "");
    assert!(run.out.contains("a + X1") && run.out.contains("X1 ↦ 0"), "{run:?}");
}
