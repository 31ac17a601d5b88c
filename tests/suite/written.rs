//! What a student writes out: the steps of `try`, and the substitutions of `check … with`.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::support::oracle::{COMPOSITION, Term, Theory, parse};
use crate::support::random::{self, Style};
use crate::support::typed::Family;
use crate::support::{Dialogue, seeds};

type Problems = Vec<[String; 2]>;

fn problems(list: &Value) -> Problems {
    let sides = |it: &Value| ["left", "right"].map(|hand| it[hand].as_str().unwrap().to_owned());
    list.as_array().unwrap().iter().map(sides).collect()
}

/// The same for problems that differ only in their order and by the theory.
fn canonical(theory: &Theory, problems: &Problems) -> Vec<[Term; 2]> {
    let sides = |sides: &[String; 2]| sides.each_ref().map(|side| theory.canonical(&parse(side)));
    let mut all: Vec<_> = problems.iter().map(sides).collect();
    all.sort();
    all
}

/// The operands of a term in prefix form, under `f` with the unit `e`.
fn operands(f: &str, term: &str) -> Vec<String> {
    let Some(inner) = term.strip_prefix(&format!("{f}(")).and_then(|it| it.strip_suffix(')'))
    else {
        return Vec::from_iter((term != "e").then(|| term.into()));
    };
    let mut depth = 0;
    let parts = inner.split(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && character == ','
    });
    parts.map(|part| part.trim().into()).collect()
}

/// Shares the operands out among a few problems. Now and then one is lost, doubled or moved.
fn guess(rng: &mut Rng, f: &str, sides: &[String; 2]) -> Problems {
    let count = [1, 2, 2, 2, 2, 2, 3][rng.usize(..7)];
    let groups = sides.each_ref().map(|side| {
        let mut all = operands(f, side);
        match rng.usize(..10) {
            0 => _ = all.pop(),
            1 => all.extend(all.first().cloned()),
            2..5 => rng.shuffle(&mut all),
            _ => {}
        }
        let mut groups: Vec<Vec<String>> = Vec::new();
        for later in (1..count).rev() {
            let spare = all.len().saturating_sub(later).max(1).min(all.len());
            let least = usize::from(rng.usize(..5) > 0).min(spare);
            groups.push(all.drain(..rng.usize(least..=spare)).collect());
        }
        groups.push(all);
        groups
    });
    let group = |members: &Vec<String>| match &members[..] {
        [] => "e".into(),
        [only] => only.clone(),
        _ => format!("{f}({})", members.join(", ")),
    };
    (0..count).map(|index| groups.each_ref().map(|side| group(&side[index]))).collect()
}

/// Writes the step, and takes it back. Gives A and S after it, unless it is refused.
fn attempt(dialogue: &mut Dialogue, rule: &str, at: &str, written: &Problems) -> Option<Value> {
    let each: Vec<String> = written.iter().map(|[t, s]| format!("{t} =^= {s}")).collect();
    let (command, before) =
        (format!("try {rule} at {at} {{{}}}", each.join(", ")), dialogue.session.script());
    dialogue.said += &format!("{command}\n");
    if dialogue.session.run(&command).is_err() {
        assert!(dialogue.session.script() == before, "{}", dialogue.said);
        return None;
    }
    let state = dialogue.json("state");
    dialogue.ask("undo");
    Some(state)
}

/// Walks a random derivation. At each node every branch must be taken when it is written out, and
/// a guess exactly if it is a branch. Gives how many guesses were refused, and how many taken.
fn agrees_with_the_kernel(script: &str, seed: u64) -> [usize; 2] {
    let (mut dialogue, theory) = (Dialogue::after(script), Theory::of(script));
    let (mut rng, mut outcomes) = (Rng::with_seed(seed), [0; 2]);
    while let Some(next) = dialogue.json("rules")["rules"].get(0).cloned() {
        let at = next["at"].as_str().unwrap();
        let (before, listed) = (dialogue.json("state"), dialogue.json("branches all"));
        let branches = listed["branches"].as_array().unwrap();
        let family = |branch: &Value| {
            branch["rule"]
                .as_str()
                .unwrap()
                .trim_end_matches("-L")
                .trim_end_matches("-R")
                .to_owned()
        };
        let mut steps = BTreeSet::new();
        for branch in branches {
            let (rule, mut made) = (family(branch), problems(&branch["problems"]));
            rng.shuffle(&mut made);
            let named = if rng.bool() { &rule } else { branch["rule"].as_str().unwrap() };
            let after = attempt(&mut dialogue, named, at, &made);
            let after = after.unwrap_or_else(|| panic!("{}is refused", dialogue.said));
            if rule.starts_with("Dec") && !script.contains(COMPOSITION) {
                let new = &problems(&after["pending"])[..made.len()];
                assert_eq!(canonical(&theory, &new.to_vec()), canonical(&theory, &made));
                steps.insert((rule, canonical(&theory, &made)));
            }
        }
        let rules: BTreeSet<String> = steps.iter().map(|(rule, _)| rule.clone()).collect();
        for rule in rules.iter().flat_map(|rule| [rule; 12]) {
            let sides = &problems(&before["pending"])[0];
            let f = if rule == "Dec-U" { "f" } else { sides[0].split('(').next().unwrap() };
            let written = guess(&mut rng, f, sides);
            let is_taken = attempt(&mut dialogue, rule, at, &written).is_some();
            let is_a_step = steps.contains(&(rule.clone(), canonical(&theory, &written)));
            assert_eq!(is_taken, is_a_step, "{}", dialogue.said);
            outcomes[usize::from(is_taken)] += 1;
        }
        dialogue.ask(&format!("pick {}", rng.usize(1..=branches.len())));
    }
    outcomes
}

#[test]
fn try_takes_exactly_the_steps_of_the_kernel() {
    const SUMS: &[&str] = &["a", "b", "m", "f", "f", "f", "g", "p"];
    const FUNCTIONS: &[&str] = &["a", "m", "n", "g", "h", "eq", "same", "cat", "comp", "comp"];
    let units = ["unit f e", "comm f\nunit f e", "assoc f\nunit f e", "ac f\nunit f e"];
    let others = ["assoc comp\nac cat", "ac comp\ncomm eq, same"];
    let families = (units.map(|axioms| Family { axioms, heads: SUMS, size: 6 }).into_iter())
        .chain(others.map(|axioms| Family { axioms, heads: FUNCTIONS, size: 8 }));
    let plain = seeds(40).map(|seed| (random::problem(seed, Style::MIXED), seed));
    let typed = families.flat_map(|it| seeds(6).map(move |seed| (it.problem(seed).script, seed)));
    let outcomes = plain.chain(typed).map(|(script, seed)| agrees_with_the_kernel(&script, seed));
    let [refused, taken] = outcomes.fold([0; 2], |sum, it| [sum[0] + it[0], sum[1] + it[1]]);
    assert!(refused > 500 && taken > 200, "{refused} refused, {taken} taken");
}

#[test]
fn a_step_may_be_written_in_many_ways() {
    let binders = r"\x, y. p(g(x), Z) =^= \u, v. p(h(u), Z)";
    let merging = "\\x, y. p(g(x), g(y)) =^= \\x, y. p(h(y), h(x))\nstep 5";
    for (script, step, made) in [
        ("p(a, b) =^= p(c, b)", "try dec{ b≜b ; a≜c }", "Dec at X0"),
        (
            "comm s\ns(a, b, c) =^= s(c, a, d)",
            "try Dec-C {c ≜ c, a ≜ a, b ≜ d}",
            "Dec-C at X0 (2, 3, 1)",
        ),
        ("p(a, b) =^= p(c, b)\nstep", "try Dec ∅", "Dec at X2"),
        (binders, r"try Abs {\y. p(g(x), Z) ≜ \y. p(h(x), Z)}", "Abs at X0"),
        (binders, r"try Abs {\y. p(g(u), Z) ≜ \v. p(h(u), Z)}", "Abs at X0"),
        (binders, r"try Abs {Y(w): \x. p(g(w), Z) ≜ \x. p(h(w), Z)}", "Abs at X0"),
        (&format!("{binders}\nstep 3"), "try Sol {Y(x): g(x) ≜ h(x)}", "Sol at X3"),
        (&format!("{binders}\nstep 3"), "try Sol {Z ≜ Z}", "Sol at X4"),
        (
            r"p(\x, y. x, g) =^= p(\x, y. y, h)",
            r"try Dec {\x, y. x ≜ \x, y. y, g ≜ h}",
            "Dec at X0",
        ),
        (merging, "try Mer {g(x) ≜ h(y)}", "Mer X5 X6 (2, 1)"),
        (merging, "try Mer {X6(x, y): g(y) ≜ h(x)}", "Mer X6 X5 (2, 1)"),
        (merging, "try Mer {X6 ↦ λx, y. X5(y, x)}", "Mer X5 X6 (2, 1)"),
        (merging, "try Mer {X5(u, v) -> X6(v, u)}", "Mer X6 X5 (2, 1)"),
        (merging, "try Mer X5 X6 {x -> y, y -> x}", "Mer X5 X6 (2, 1)"),
        (
            "ac +\ng(a) + b + c =^= d + g(b)",
            "try Dec-AC {c + b ≜ d, g(a) ≜ g(b)}",
            "Dec-AC-L at X0 {2,3} k=1",
        ),
        (
            "assoc ∘\n(f ∘ g ∘ h)(a) =^= (f ∘ h)(a)\nstep",
            "try Dec-A {f ∘ g ≜ f, h ≜ h}",
            "Dec-A-L at X1 k=2",
        ),
        ("g(a) =^= g(b) =^= g(c)\nnext\nundo 2", "try Dec {Y2 ≜ c}", "Dec at X0"),
        (
            "notation prolog\np(X, (a, b)) =^= p(Y, [c])",
            "try Dec {X =^= Y, (a, b) =^= [c]}.",
            "Dec at X0",
        ),
        (
            "notation lisp\n(lambda (x) (x a)) =^= (lambda (y) (y b))\nstep 2",
            "try Dec {x ≜ x, a ≜ b}",
            "Dec at X2",
        ),
    ] {
        let moved = Dialogue::after(script).json(step);
        assert_eq!(moved["steps"][0]["apply"], format!("apply {made}"), "{step}");
    }
    assert_eq!(Dialogue::after("a =^= b").terms("try Dec =^= try a\nlgg"), ["try(X1)"]);
    let mut dialogue = Dialogue::after("comm +\nunit + 0\na + b =^= c + d");
    assert!(dialogue.text("pair a + b, c").contains("a + b ≜ c"));
}

#[test]
fn a_wrong_step_is_refused_in_its_own_terms() {
    let (free, a) = ("p(g(a), b) =^= p(g(c), d)", "assoc f\nf(a, b, c, d) =^= f(a, k, d)");
    let ac = "ac +\na + b + c + d =^= a + b + k + m";
    let bound = "\\x, y. p(g(x), a) =^= \\x, y. p(h(x), a)";
    let [inside, solving] = [2, 3].map(|steps| format!("{bound}\nstep {steps}"));
    let merging = "p(a, a, b) =^= p(b, b, a)\nstep 4";
    for (script, step, reason) in [
        ("g(a) =^= h(a)", "Dec {a ≜ a}", "the heads `g` and `h` differ"),
        (free, "Sol {p(g(a), b) ≜ p(g(c), d)}", "both heads are the free constant `p`"),
        (free, "Dec {g(a) ≜ g(c)}", "`b` was lost from the left side"),
        (free, "Dec {a ≜ c, b ≜ d}", "this lies deeper"),
        (free, "Dec {g ≜ g, b ≜ d}", "`g` is no argument of the left side"),
        (free, "Dec {g(c) ≜ g(a), d ≜ b}", "one of the right side"),
        (free, "Dec {g(a) ≜ d, b ≜ g(c)}", "are not at the same position"),
        (free, "Dec {g(a) ≜ g(c), b ≜ d, b ≜ d}", "`b` is used more often"),
        (free, "Dec {g(a) ≜ g(c) b ≜ d}", "expected a comma"),
        (free, "Dec", "the new problems in braces"),
        (&format!("{free}\nstep"), "Dec {b ≜ d}", "Dec does not apply to X2"),
        (a, "Dec-A {a ≜ a, f(b, d) ≜ f(k, d)}", "`c` was lost"),
        (a, "Dec-A {a ≜ a, f(c, b, d) ≜ f(k, d)}", "the order matters"),
        (a, "Dec-A {a ≜ d, f(b, c, d) ≜ f(a, k)}", "the two problems cross"),
        (a, "Dec-A {f(a, b, c, d) ≜ a, ≜ f(k, d)}", "this group is empty"),
        (a, "Dec-A {f(a, b, c, d) ≜ f(a, k, d)}", "the second would be empty"),
        (a, "Dec-A {a ≜ a, f(b, c) ≜ k, d ≜ d}", "makes two problems, not 3"),
        (a, "Dec-A {f(a, b, c) ≜ f(a, k), d ≜ d}", "a group meets a group"),
        (a, "Dec-A-R {f(a, b) ≜ a, f(c, d) ≜ f(k, d)}", "this group is on the left"),
        (ac, "Dec-AC {a + b ≜ a + b, c + d ≜ k + m}", "a group meets a group"),
        (ac, "Dec-AC {c ≜ k, d ≜ m}", "`a` and `b` were lost"),
        (bound, r"Abs {Y: \y. p(g(x), a) ≜ \y. p(h(x), a)}", "`x` is missing from the scope"),
        (bound, r"Abs {\y. p(g(x), a) ≜ \y. p(h(z), a)}", "one name for the bound variable"),
        (bound, "Abs {p(g(x), a) ≜ p(h(x), a)}", "one binder off each side"),
        (&inside, "Dec {Y(x): g(x) ≜ h(x), a ≜ a}", "`y` is missing from the scope of `Y`"),
        (&inside, "Dec {Y(y, x): g(x) ≜ h(x), a ≜ a}", "in the order of their binders"),
        (&solving, "Sol {Y(y): g(x) ≜ h(x)}", "`x` is missing from the scope"),
        (&solving, "Sol {Y(x, y): g(x) ≜ h(x)}", "does not take `y`, since it occurs on neither"),
        (&solving, "Sol {h(x) ≜ g(x)}", "comes from the other side"),
        (merging, "Mer {b ≜ a}", "no other problem of S is equal to it"),
        (merging, "Mer {X6 ↦ X4}", "X4 and X6 are not"),
        (merging, "Mer X4 X6", "X4 and X6 are not"),
        (merging, "Mer {a ≜ a}", "S has no problem `a ≜ a`"),
    ] {
        let refusal = Dialogue::after(script).refusal(&format!("try {step}")).to_string();
        let refusal = crate::support::one_line(&refusal);
        assert!(refusal.contains(reason) && !refusal.contains("applies to"), "{step}: {refusal}");
    }
}

#[test]
fn written_substitutions_are_applied() {
    let mut dialogue = Dialogue::after("ac +\n\\x. p(g(x), a + b + Z) =^= \\x. p(x, a + c)");
    let mut check = |left: &str, right: &str| {
        dialogue.text(&format!("check \\x. p(X(x), a + Y) with {{{left}}}, {{{right}}}"))
    };
    let wrong = check("X ↦ g, Y ↦ b", r"X ↦ \x. x");
    assert!(wrong.contains(r"left side gives `\x. p(g(x), a + b)`"), "{wrong}");
    assert!(wrong.contains("gives `Y` no value") && wrong.contains("Still to find: 1"), "{wrong}");
    let right = check(r"Y := Z + b, X -> \y. g(y)", "X(x) |-> x; Y = c");
    assert!(!right.contains('✗') && right.contains("You have found"), "{right}");
    for (substitutions, cause) in [
        ("{X ↦ g}", "as many substitutions, not 1"),
        ("{W ↦ a}, {}", "`W` is no variable of the term"),
        ("{Y ↦ a, Y ↦ b}, {}", "has two values"),
        ("{X ↦ g(x)}, {}", "gets an abstraction"),
        ("{a}, {}", "expected a variable and its value"),
    ] {
        let refusal = dialogue.refusal(&format!("check \\x. p(X(x), Y) with {substitutions}"));
        assert!(crate::support::one_line(&refusal.to_string()).contains(cause), "{refusal}");
    }
}

#[test]
fn an_ill_typed_term_leaves_the_rest_of_its_list_judged() {
    let mut dialogue = Dialogue::after("assoc f\nf(a, b, c, d) =^= f(a, d)");
    let reply = dialogue.json(r"check f(a, X), \x. f(x, d), f(X, d)");
    assert!(reply["verdicts"][1]["type_error"].is_string(), "{reply}");
    assert_eq!(
        [&reply["verdicts"][2]["least"], &reply["remaining"]],
        [&Value::from(true), &0.into()]
    );
}

#[test]
fn practice_asks_hints_and_sums_up() {
    let mut dialogue = Dialogue::after("assoc f\nf(a, b, c) =^= f(a, c)");
    assert!(dialogue.text("practice").ends_with("X0: f(a, b, c) ≜ f(a, c)"));
    for wrong in ["Dec {a ≜ a}", "Dec-A {a ≜ a, b ≜ c}", "Dec-A {a ≜ a}"] {
        dialogue.refusal(&format!("try {wrong}"));
    }
    let hints = ["associative", "Dec-A applies", "{_ ≜ _, _ ≜ _}", "{a ≜ a, f(b, c) ≜ c}"];
    for (level, hint) in hints.into_iter().enumerate() {
        let reply = dialogue.text("hint");
        assert!(reply.contains(hint) && hints[level + 1..].iter().all(|it| !reply.contains(it)));
    }
    let asked = dialogue.json("try Dec-A {a ≜ a, f(b, c) ≜ c}\ntry Dec {}");
    assert_eq!(problems(&asked["practice"]["problems"]), [["f(b, c)", "c"]]);
    let summary = "You wrote 2 of 3 steps yourself, with 3 mistakes and 4 hints. What went wrong: \
        something was lost twice; the rule did not apply once. The result is least general.";
    let last = dialogue.text("try Sol {f(b, c) ≜ c}");
    assert!(last.ends_with(summary), "{last}");
    assert!(dialogue.refusal("practice off").message().contains("no practice"));
}

#[test]
fn the_steps_that_hints_spell_out_finish_a_derivation() {
    for seed in seeds(12) {
        let mut dialogue = Dialogue::after(&(random::problem(seed, Style::MIXED) + "practice"));
        while dialogue.json("state")["finished"] == false {
            let hint = dialogue.json("hint\nhint\nhint\nhint");
            dialogue.ask(hint["message"].as_str().unwrap().split('`').nth(1).unwrap());
        }
        assert!(dialogue.refusal("practice").message().contains("finished"));
    }
}

#[test]
fn check_respects_keep_and_needs_no_search_above_the_lgg() {
    let mut dialogue = Dialogue::after("assoc f\nf(a, b, c, d) =^= f(a, d)\nkeep d");
    let reply = dialogue.json("check f(a, X), f(X, d)");
    assert_eq!(
        [&reply["verdicts"][0]["loses"], &reply["remaining"]],
        [&Value::from("d"), &0.into()]
    );
    assert!(dialogue.text("keep a, d\ncheck f(X, d)").contains("It does not keep `a`"));
    let [left, right] = ["a, b", "c, d"].map(|pair| [pair; 12].join(", "));
    let words = format!("keep\nunit f e\nf({left}) =^= f({right})\ncheck X");
    assert_eq!(dialogue.json(&words)["least"], false);
}

#[test]
fn head_variables_are_written_too() {
    let mut dialogue = Dialogue::after("ac +, *\nset heads on\ng(a) + b + c =^= d * g(a)");
    assert!(dialogue.refusal("try Dec-H {g(a) ≜ g(a), b ≜ d}").message().contains("`c` was lost"));
    assert_eq!(dialogue.json("try Dec-H {c + b ≜ d, g(a) ≜ g(a)}")["steps"][0]["rule"], "Dec-H");
    let right = dialogue.text("check F(g(a), X) with {F -> +, X -> b + c}, {F -> (*), X -> d}");
    assert!(!right.contains('✗') && right.contains("{F ↦ +, X ↦ b + c}"), "{right}");
    let wrong = dialogue.text("check F(g(a), X) with {F -> *, X -> b + c}, {F -> *, X -> d}");
    assert!(wrong.contains("left side gives `g(a) * (b + c)`"), "{wrong}");
}
