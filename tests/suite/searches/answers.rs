//! `best`, `count` and `keep` against the exhaustive method, and sets that are kept as products.

use fastrand::Rng;
use serde_json::Value;

use super::{BLOCKS, NESTED, REPETITIVE, SEQUENCES, SYMMETRIC, is_small_enough};
use crate::collapsing::{OTHER_TYPES, UNITS};
use crate::support::oracle::{Term, Theory, parse};
use crate::support::random::{self, Style};
use crate::support::typed::Family;
use crate::support::{Dialogue, Folder, one_line, seeds};

/// Small problems of every sort. Two in three are some random steps into a derivation.
fn dialogues() -> impl Iterator<Item = (Dialogue, Theory)> {
    let styles = [Style::MIXED, REPETITIVE, SEQUENCES, BLOCKS, NESTED, SYMMETRIC];
    let plain =
        styles.into_iter().flat_map(|it| seeds(25).map(move |seed| random::problem(seed, it)));
    let families = UNITS.map(|family| Family { size: 4, ..family }).into_iter().chain(OTHER_TYPES);
    let typed = families.flat_map(|it| seeds(12).map(move |seed| it.problem(seed).script));
    plain.filter(|it| is_small_enough(it)).chain(typed).zip(0..).map(|(script, seed)| {
        let mut dialogue = Dialogue::after(&script);
        dialogue.wander(&mut Rng::with_seed(seed), seed as usize % 3 * 2);
        (dialogue, Theory::of(&script))
    })
}

fn parsed(dialogue: &mut Dialogue, command: &str) -> Vec<Term> {
    dialogue.terms(command).iter().map(|it| parse(it)).collect()
}

/// The constants and bound heads, outside the arguments of variables.
fn rigid(theory: &Theory, term: &Term) -> usize {
    let (own, args) = match term {
        Term::Lambda(body) => return rigid(theory, body),
        Term::Named(name, _) if name.starts_with(char::is_uppercase) => return 0,
        Term::Named(name, args) if theory.associative.contains(name) => (args.len() - 1, args),
        Term::Named(_, args) | Term::Bound(_, args) => (1, args),
    };
    own + args.iter().map(|arg| rigid(theory, arg)).sum::<usize>()
}

/// Holds `best` to the set, and says whether it has claimed the most rigid symbols.
fn best_is_among(dialogue: &mut Dialogue, theory: &Theory, set: &[Term]) -> bool {
    let reply = dialogue.json("best");
    let Some(text) = reply["generalizations"][0]["term"].as_str() else {
        assert!(set.is_empty(), "{}gives nothing", dialogue.said);
        return false;
    };
    let best = parse(text);
    assert!(set.iter().any(|it| theory.equivalent(it, &best)), "{}gives {text}", dialogue.said);
    let has_most = reply["most"].as_bool().unwrap();
    if has_most {
        let rigid = |term| rigid(theory, term);
        assert_eq!(Some(rigid(&best)), set.iter().map(rigid).max(), "{}", dialogue.said);
    }
    let least = reply["generalizations"][0]["least"].as_bool().unwrap();
    assert!(least || dialogue.json("state")["node"] != 0, "{}", dialogue.said);
    dialogue.ask(&format!("derive 1\nresult\nexpect {text}"));
    has_most
}

#[test]
fn best_is_a_least_answer_with_the_most_rigid_symbols_and_count_counts_them() {
    let mut proven = 0;
    for (mut dialogue, theory) in dialogues() {
        let set = parsed(&mut dialogue, "all exhaustive");
        assert_eq!(dialogue.json("count")["count"], set.len(), "{}", dialogue.said);
        proven += u64::from(best_is_among(&mut dialogue, &theory, &set));
    }
    assert!(proven > seeds(90).end, "only {proven} had the most rigid symbols");
}

#[test]
fn keep_leaves_the_least_answers_that_keep_the_constant() {
    let mut outcomes = [0; 3];
    for ((mut dialogue, theory), other) in dialogues().zip(["a", "b", "g", "sum"].iter().cycle()) {
        let answers = dialogue.ask("all exhaustive").generalizations();
        let keeping = |name: &str| {
            let occurs =
                |value: &String| value.split(|it: char| !it.is_alphanumeric()).any(|it| it == name);
            let keeping =
                answers.iter().filter(|it| !it.left.values().chain(it.right.values()).any(occurs));
            Vec::from_iter(keeping.map(|it| it.term.as_str()))
        };
        let divides = |name: &&str| (1..answers.len()).contains(&keeping(name).len());
        let name = ["a", "b", "c", "m", "g", "p"].into_iter().find(divides).unwrap_or(other);
        let texts = keeping(name);
        dialogue.ask(&format!("keep {name}"));
        for command in ["all exhaustive", "all"] {
            assert_eq!(dialogue.terms(command).len(), texts.len(), "{}", dialogue.said);
        }
        if !texts.is_empty() {
            dialogue.ask(&format!("expect {}", texts.join(", ")));
        }
        assert_eq!(dialogue.terms("greedy").len(), texts.len().min(1), "{}", dialogue.said);
        best_is_among(&mut dialogue, &theory, &Vec::from_iter(texts.iter().map(|it| parse(it))));
        outcomes[usize::from(!texts.is_empty()) + usize::from(texts.len() == answers.len())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 5), "none, some and all kept: {outcomes:?}");
}

#[test]
fn with_units_a_result_is_judged_least_alone_just_if_it_is_in_the_set() {
    let mut verdicts = [0, 0];
    for family in UNITS.iter().chain(&OTHER_TYPES) {
        for (problem, mut rng) in seeds(15).map(|it| (family.problem(it), Rng::with_seed(it))) {
            let mut dialogue = Dialogue::after(&problem.script);
            let set = parsed(&mut dialogue, "all");
            for finish in ["auto", "next", "next"] {
                dialogue.ask(&format!("goto 0\n{finish}"));
                dialogue.wander(&mut rng, 200);
                let result = dialogue.json("result")["generalizations"][0].take();
                let term = parse(result["term"].as_str().unwrap());
                let is_least = set.iter().any(|it| problem.theory.equivalent(it, &term));
                // The judge has an allowance, which a large set can use up.
                assert!(
                    result["least"] == is_least || (is_least && set.len() > 20),
                    "{}",
                    dialogue.said
                );
                verdicts[usize::from(is_least)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

/// So many independent places with two answers each.
fn places(count: usize) -> String {
    let side = |place: fn(usize) -> String| (1..=count).map(place).collect::<Vec<_>>().join(", ");
    let left = side(|i| format!("f(a{i}, b{i}, c{i}, d{i})"));
    format!("assoc f\np({left}) =^= p({})\n", side(|i| format!("f(a{i}, d{i})")))
}

#[test]
fn a_product_is_counted_and_reached_without_being_listed() {
    let mut dialogue = Dialogue::after(&places(70));
    let reply = dialogue.json("count");
    assert_eq!(
        (&reply["count_exact"], &reply["complete"]),
        (&"1180591620717411303424".into(), &true.into())
    );
    let last = dialogue.terms("all 1180591620717411303424").remove(0);
    assert!(last.starts_with("p(f(X1, d1), f(X2, d2), ") && !last.contains('a'), "{last}");
    dialogue.ask(&format!("derive 1180591620717411303424\nresult\nexpect {last}"));
    assert!(
        dialogue.refusal("derive 1180591620717411303425").message().contains("there is no answer")
    );
    let reply = dialogue.json("goto 0\nall");
    assert_eq!(
        (&reply["complete"], &reply["count_exact"]),
        (&false.into(), &"1180591620717411303424".into())
    );

    let shown = Folder::new().run(places(70) + "all");
    assert!(
        shown.status == Some(0) && shown.out.contains("1,180,591,620,717,411,303,424"),
        "{shown:?}"
    );
}

#[test]
fn an_answer_has_one_number_in_the_list_in_a_range_and_by_its_alternatives() {
    let mut dialogue = Dialogue::after(
        "assoc f\np(f(a, b, g(c)), k, f(u, v, h(w, w))) =^= p(f(a, g(c)), m, f(u, h(w, w)))",
    );
    let all = dialogue.terms("all");
    let expected = ["p(f(X1, g(c)), X2, f(X3, h(w, w)))", "p(f(a, X1), X2, f(X3, h(w, w)))"];
    assert_eq!((&all[..2], all.len()), (&expected.map(String::from)[..], 4));
    assert_eq!(dialogue.terms("all 2..3"), all[1..3]);
    assert_eq!(dialogue.terms("more"), all[3..]);
    assert!(dialogue.refusal("more").message().contains("no more to show"));
    for (choices, answer) in ["1 1", "2 1", "1 2", "2 2"].iter().zip(&all) {
        assert_eq!(dialogue.terms(&format!("goto 0\nall {choices}")), std::slice::from_ref(answer));
        dialogue.ask(&format!("derive {choices}\nresult\nexpect {answer}"));
    }
    dialogue.ask("goto 0");
    for (command, said) in [
        ("derive 1 3", "no alternative 3"),
        ("derive 1 1 1", "only 2 places"),
        ("all 5", "no answer 5"),
        ("all 3..2", "the range is empty"),
    ] {
        assert!(dialogue.refusal(command).message().contains(said), "{command}");
    }
}

#[test]
fn keep_lasts_is_saved_and_says_when_nothing_is_left() {
    let mut dialogue =
        Dialogue::after("assoc f\nkeep d\nf(a, b, c, d) =^= f(a, d)\nall\nexpect f(X, d)");
    dialogue.ask("greedy\nexpect f(X, d)\nauto\nexpect f(X, d)\ngoto 0");
    assert_eq!(dialogue.json("lgg")["lost"], "d");
    let script = dialogue.session.script();
    assert!(script.contains("format 3"), "{script}");
    Dialogue::after(&script).ask("all\nexpect f(X, d)");
    for command in ["all", "best", "count"] {
        let shown = Folder::new().run(format!("{script}keep a, d\n{command}")).out;
        assert!(one_line(&shown).contains("no generalization keeps `a` and `d`"), "{shown}");
    }
    dialogue.ask("keep\nall\nexpect f(X, d), f(a, X)");
    dialogue.ask("keep d\nf(a, b, c, d) =^= f(a, d) =^= f(a, a, d)\nall\nexpect f(X, d)\nbest\nexpect f(X, d)");
    dialogue.ask("unit f e\nX =^= a");
    for (command, said) in
        [("keep e", "is a unit"), ("keep f", "has the unit"), ("keep X", "variable")]
    {
        assert!(dialogue.refusal(command).message().contains(said), "{command}");
    }
}

#[test]
fn completeness_does_not_depend_on_the_order_of_the_terms() {
    let mut dialogue =
        Dialogue::after("assoc ∘\nac +\nunit + 0\nconst f, g : i -> i\nconst a, b, c : i");
    let mut terms = ["(f ∘ g)(a) + b", "b", "b + c"];
    let claims = [(); 3].map(|()| {
        terms.rotate_left(1);
        dialogue.json(&format!("{}\nall", terms.join(" =^= ")))["complete"].take()
    });
    assert_eq!(claims, [false; 3].map(Value::from));
}

#[test]
fn an_answer_can_bring_in_a_unit_that_the_problem_lacks() {
    let mut dialogue = Dialogue::after("ac +\nunit + 0\ng(a) =^= g(b)");
    for (answer, generalizes, least) in [
        ("g(X + 0)", true, true),
        ("0 + g(X + Y)", true, true),
        ("g(X) + Y", true, false),
        ("X + Y", true, false),
        ("g(a + X)", false, false),
    ] {
        let verdict = dialogue.json(&format!("check {answer}"));
        assert_eq!(
            [&verdict["generalization"], &verdict["least"]],
            [generalizes, least],
            "{answer}"
        );
    }
    dialogue
        .ask("q(a, a, b, b) =^= q(c, d, c, d)\ncheck q(X + 0, Y, Z, W)\nall\nexpect q(X, Y, Z, W)");
}

#[test]
fn problems_of_the_blackboard_are_solved() {
    let functions = "ac ∘\nconst f1, f2, f3, f4, f5, f6, f7, g1, g2, g3, g4 : i -> i\n";
    let sum = r"ac +
        \u v w x y. p(u + v + w + x + y, u + v + w + x + y) =^= \u v w x y. p(a, a)";
    for (script, count) in [
        (format!("{functions}f1∘f2∘f3∘f4∘f5∘f6∘f7 =^= f1∘f2∘f3∘f4∘f5∘f6∘g1"), 1),
        (format!("{functions}f1∘f2∘f3∘f4∘f5∘f6∘f7 =^= f1∘g1∘g2∘g3∘g4"), 1),
        ("ac +, *\nunit + 0\na*b*c*d*e*f*g*h + 1 =^= a*b*s*t*u*v*w*x".into(), 1),
        (sum.into(), 120),
    ] {
        assert_eq!(Dialogue::after(&script).json("count")["count"], count, "{script}");
    }
    let mut dialogue = Dialogue::after("assoc s\nunit s e\ns(a, b, a, b, a) =^= s(c, d, c, d, c)");
    dialogue.ask("best\nexpect s(X, Y, X, Y, X)");
}

#[test]
fn with_a_unit_two_variables_can_take_fewer_arguments_than_one() {
    let mut dialogue = Dialogue::after("ac f\nunit f e\n\\x, y. p(e, g(x)) =^= \\x, y. p(e, h(y))");
    dialogue.ask("all\nexpect \\x, y. f(X(x), Y(y)), \\x, y. p(e, f(X(x), Y(y)))");
}
