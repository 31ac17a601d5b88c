//! The rules, their branches, and moving in the tree.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::support::oracle::{Theory, parse};
use crate::support::random::{self, DECLARATIONS, Style};
use crate::support::{Dialogue, seeds, verified};

const STYLE: Style = Style { size: (5, 25), ..Style::MIXED };

#[test]
fn every_derivation_ends_in_a_pattern_that_gives_back_the_inputs() {
    let theory = Theory::of(DECLARATIONS);
    for seed in seeds(500) {
        let mut dialogue = Dialogue::after(&random::problem(seed, STYLE));
        dialogue.wander(&mut Rng::with_seed(seed), 1000);
        verified(
            &dialogue.ask("result").generalizations()[0],
            &random::sides(seed, STYLE),
            &theory,
        );
    }
}

#[test]
fn undo_restores_the_state_and_redo_the_step() {
    for seed in seeds(150) {
        let (mut dialogue, mut rng) =
            (Dialogue::after(&random::problem(seed, STYLE)), Rng::with_seed(seed));
        let look =
            |dialogue: &mut Dialogue| ["state", "rules"].map(|command| dialogue.json(command));
        let mut states = vec![look(&mut dialogue)];
        while states[states.len() - 1][0]["finished"] == false {
            dialogue.wander(&mut rng, 1);
            states.push(look(&mut dialogue));
        }
        let back = states.iter().rev().skip(1).map(|state| ("undo", state));
        for (command, state) in back.chain(states.iter().skip(1).map(|state| ("redo", state))) {
            dialogue.ask(command);
            assert_eq!(look(&mut dialogue), *state, "{}", dialogue.said);
        }
    }
}

#[test]
fn a_saved_session_replays_alike() {
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let mut dialogue = Dialogue::after(
            &(random::problem(seed + 1, STYLE) + "auto\n" + &random::problem(seed, STYLE)),
        );
        for _ in 0..4 {
            dialogue.wander(&mut rng, seed as usize % 9);
            let node =
                dialogue.json(if rng.bool() { "choose" } else { "auto" })["node"].as_u64().unwrap();
            dialogue.ask(&format!("goto {}\nset k {}", rng.u64(..=node), rng.u8(1..4)));
        }
        let script = dialogue.session.script();
        assert!(!["pick", "choose", "auto"].iter().any(|word| script.contains(word)), "{script}");
        let mut again = Dialogue::after(&script);
        assert_eq!(again.session.script(), script);
        for command in ["state", "tree", "trace", "set", "greedy"] {
            assert_eq!(again.text(command), dialogue.text(command), "{script}");
        }
    }
}

/// What a branch leaves, up to the theory and the order of its two problems.
fn outcome(problems: &[Value]) -> BTreeSet<impl Ord + std::fmt::Debug + use<>> {
    let theory = Theory::of("ac f");
    problems
        .iter()
        .map(|problem| {
            ["left", "right"].map(|side| theory.canonical(&parse(problem[side].as_str().unwrap())))
        })
        .collect()
}

#[test]
fn the_branches_of_dec_ac_are_its_distinct_applications() {
    for seed in seeds(120) {
        let mut rng = Rng::with_seed(seed);
        let sides = [(); 2].map(|()| {
            (0..rng.usize(2..=5)).map(|_| rng.char('a'..='d').to_string()).collect::<Vec<_>>()
        });
        let mut dialogue = Dialogue::after(&format!(
            "ac f\nf({}) =^= f({})",
            sides[0].join(", "),
            sides[1].join(", ")
        ));
        let listed = dialogue.json("branches all");
        let outcomes: Vec<_> = listed["branches"]
            .as_array()
            .unwrap()
            .iter()
            .map(|branch| outcome(branch["problems"].as_array().unwrap()))
            .collect();
        assert_eq!(listed["total"], outcomes.iter().collect::<BTreeSet<_>>().len(), "{sides:?}");

        let mut met = BTreeSet::new();
        for (rule, grouped, single) in [
            ("Dec-AC-L", sides[0].len(), sides[1].len()),
            ("Dec-AC-R", sides[1].len(), sides[0].len()),
        ] {
            for (set, k) in
                (1..(1 << grouped) - 1).flat_map(|set| (1..=single).map(move |k| (set, k)))
            {
                let subset: Vec<String> = (1..=grouped)
                    .filter(|member| set >> (member - 1) & 1 == 1)
                    .map(|member| member.to_string())
                    .collect();
                let subset = format!("{{{}}}", subset.join(","));
                let made = outcome(
                    dialogue.json(&format!("apply {rule} {subset} k={k}\nstate"))["pending"]
                        .as_array()
                        .unwrap(),
                );
                let rank = outcomes
                    .iter()
                    .position(|outcome| *outcome == made)
                    .expect("each application is some branch");
                let fitting = dialogue.json(&format!("undo\napply {rule} {subset}"));
                assert!(
                    fitting["branches"]
                        .as_array()
                        .unwrap()
                        .iter()
                        .any(|branch| branch["index"] == rank + 1),
                    "{sides:?} {rule} {subset} {k}"
                );
                met.insert(rank);
            }
        }
        assert_eq!(met.len(), outcomes.len());
    }
}

fn wide(keyword: &str, n: usize, m: usize) -> Dialogue {
    let side =
        |name: &str, count| (0..count).map(|i| format!("{name}{i}")).collect::<Vec<_>>().join(", ");
    Dialogue::after(&format!("{keyword} f\nf({}) =^= f({})", side("a", n), side("b", m)))
}

#[test]
fn branches_are_counted_and_picked_without_being_listed() {
    assert_eq!(wide("assoc", 7, 5).json("branches")["total"], 7 + 5 - 3);
    let mut dialogue = wide("ac", 30, 30);
    let total = 2 * 30 * ((1u64 << 30) - 2) - 2 * 30 * 30;
    let page = dialogue.json("branches");
    assert_eq!(
        (page["total"].as_u64(), page["branches"].as_array().unwrap().len()),
        (Some(total), 10)
    );
    for number in [1, 901, total / 2, total] {
        let listed = dialogue.json(&format!("goto 0\nbranches {number}..{number}"));
        assert_eq!(
            dialogue.json(&format!("pick {number}"))["steps"][0]["apply"],
            listed["branches"][0]["apply"]
        );
    }
    dialogue.ask("goto 0");
    assert!(
        dialogue
            .refusal(&format!("pick {}", total + 1))
            .message()
            .contains("64,424,507,520 branches")
    );
    assert!(dialogue.refusal("branches all").message().contains("too many to list"));

    let mut dialogue = wide("ac", 100, 100);
    let total = (2 * 100 * ((1u128 << 100) - 2) - 2 * 100 * 100).to_string();
    assert_eq!(dialogue.json("branches")["total"], total);
    assert_eq!(dialogue.json(&format!("pick {total}"))["steps"][0]["rule"], "Dec-AC-R");
}

#[test]
fn the_branches_of_mer_are_all_the_bijections_that_fit() {
    let orders: Vec<Vec<usize>> =
        (0..256).map(|code| (0..4).map(|place| code >> (2 * place) & 3).collect()).collect();
    let orders: Vec<_> =
        orders.into_iter().filter(|order| (0..4).all(|place| order.contains(&place))).collect();
    let (theory, mut branching) = (Theory::of("ac f\ncomm e"), 0);
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        // A graph on four variables, and the same with its vertices renamed.
        let edges: Vec<_> = (0..rng.usize(..5))
            .map(|_| (["e", "e", "p"][rng.usize(..3)], rng.usize(..4), rng.usize(..4)))
            .collect();
        let graph = |name: &[usize]| {
            let edges = edges
                .iter()
                .map(|(head, from, to)| format!("{head}(x{}, x{}), ", name[*from], name[*to]));
            format!("f({}x0, x1, x2, x3)", edges.collect::<String>())
        };
        let (first, second) = (graph(&[0, 1, 2, 3]), graph(&orders[rng.usize(..24)]));
        let closed = |body: &str| format!("\\x0, x1, x2, x3. {body}");
        let mut dialogue = Dialogue::after(&format!(
            "ac f\ncomm e\n{} =^= {}\nstep 7",
            closed(&format!("q({first}, {second})")),
            closed("q(c, c)")
        ));
        let class = |body: &str| theory.canonical(&parse(&closed(body)));
        let mut fitting: Vec<_> =
            orders.iter().filter(|order| class(&graph(order)) == class(&second)).collect();
        fitting.sort();
        let written = |order: &&Vec<usize>| {
            format!(
                "apply Mer X7 X8 ({}, {}, {}, {})",
                order[0] + 1,
                order[1] + 1,
                order[2] + 1,
                order[3] + 1
            )
        };
        let listed = dialogue.json("branches all");
        let listed: Vec<_> = listed["branches"]
            .as_array()
            .unwrap()
            .iter()
            .map(|branch| branch["apply"].as_str().unwrap())
            .collect();
        assert_eq!(listed, fitting.iter().map(written).collect::<Vec<_>>(), "{}", dialogue.said);
        branching += usize::from(listed.len() > 1);
    }
    assert!(branching > 50);
}

#[test]
fn apply_takes_every_description_of_a_branch() {
    let mut dialogue =
        Dialogue::after("assoc f\np(f(a, b, c), f(c, d)) =^= p(f(d, e), f(a, b, c))\nAPPLY dec");
    let pending = |dialogue: &mut Dialogue, command: &str| {
        dialogue.json(&format!("goto 1\n{command}\nstate"))["pending"].clone()
    };
    let first = pending(&mut dialogue, "pick 1");
    for command in ["apply Dec-A-L k=1", "apply dec-a-r at X1 1", "apply DEC-A-L X1 k = 1"] {
        assert_eq!(pending(&mut dialogue, command), first);
    }
    assert_eq!(
        pending(&mut dialogue, "apply Dec-A-R at x2 k=2"),
        pending(&mut dialogue, "pick 2 at X2")
    );
    let listed = dialogue.json("goto 1\napply Dec-A at X2");
    assert_eq!((&listed["node"], &listed["total"]), (&1.into(), &2.into()));
}

#[test]
fn a_refusal_names_the_side_condition() {
    let mut dialogue = Dialogue::after(
        "ac f\nassoc s\ncomm e\n\\x, y. q(f(a, b, c), s(a, b), e(x, y), Z(x), g(x, y), g(y, x)) =^= \\x, y. q(f(a, b), s(a, b, c), e(a, b), Z(x), a, a)\nstep 3",
    );
    for (command, said) in [
        ("apply Dec at X3", "both heads are `f`, which is associative and commutative"),
        ("apply Dec at X6", "the head `Z` is a free variable"),
        ("apply Dec at X7", "the heads `g` and `a` differ"),
        ("apply Sol at X4", "heads differ or are a free variable"),
        ("apply Abs", "an abstraction on both sides"),
        ("apply Dec-A-L at X3 k=1", "Ax(f) = {A}"),
        ("apply Dec-A-L k=2", "1 <= k <= 1"),
        ("apply Dec-C i=3", "i to be 1 or 2"),
        ("apply Dec-C k=1", "no such parameter"),
        ("apply Dec-AC-L {1,2,3} k=1", "neither empty nor all"),
        ("apply Dec-AC-L {4} k=1", "a subset of 1..3"),
        ("apply Dec-AC-L {1} k=3", "1 <= k <= 2"),
        ("apply Mer", "S has no two such"),
        ("apply Dec at X1", "is bound by now"),
        ("apply Dec-AL", "did you mean `Dec-A-L`?"),
    ] {
        let error = dialogue.refusal(command);
        assert!(error.message().contains(said), "{command}: {error}");
    }
    dialogue.ask("apply Sol at X7\napply Sol at X8");
    assert!(
        dialogue
            .refusal("apply Mer X9 X10 {x -> x, y -> y}")
            .message()
            .contains("takes both sides")
    );
    assert!(dialogue.refusal("apply Mer X9 X10 (1, 1)").message().contains("a bijection between"));
    assert_eq!(
        dialogue.json("apply Mer X10 X9 {x -> y, y -> x}\nstate")["store"][0]["variable"],
        "X10"
    );
}

#[test]
fn auto_is_undone_singly_or_in_one_go() {
    let mut dialogue = Dialogue::after("ac f\np(a, f(a, b, g(c))) =^= p(a, f(g(a), b, d))\nstep 2");
    let (end, _) = dialogue.ask("auto").position().unwrap();
    assert_eq!(dialogue.ask("undo").position(), Some((end - 1, false)));
    assert_eq!(dialogue.ask("undo auto").position(), Some((2, false)));
    assert_eq!(dialogue.ask("redo 99").position(), Some((end, true)));
}

#[test]
fn the_tree_marks_the_current_node_and_the_least_leaves() {
    let mut dialogue = Dialogue::after(
        "assoc f\nf(a, b, c, d) =^= f(a, d)\npick 1\nnext\ngoto 0\npick 2\nnext\ngoto 1",
    );
    let tree = dialogue.text("tree");
    assert!(
        tree.contains("1 Dec-A-L k=1 (a ≜ a) ◀ you are here")
            && tree.contains("✓ f(a, X3)")
            && tree.contains("✗ f(X3, X4)"),
        "{tree}"
    );
}

#[test]
fn a_proof_is_indented_when_it_is_too_wide() {
    let narrow = Dialogue::after("p(a, b) =^= p(a, c)\nstep 2").text("proof");
    assert!(
        narrow.contains("─ Dec open") && narrow.ends_with("─ Dec X0: p(a, b) ≜ p(a, c)"),
        "{narrow}"
    );
    let wide =
        Dialogue::after(&format!("p({0}, {0}) =^= p({0}, c)\nstep", "a".repeat(24))).text("proof");
    assert!(wide.contains("by Dec ├─ X1:") && wide.ends_with("≜ c open"), "{wide}");
}
