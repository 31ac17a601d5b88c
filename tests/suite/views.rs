//! The short views of a derivation.

use crate::support::Dialogue;

const PROBLEM: &str =
    "ac +\n\\x, y. p(g(x) + h(b) + c, q(x, y), q(y, x)) =^= \\x, y. p(h(c) + g(y) + e + d, a, a)";

#[test]
fn a_brief_step_takes_one_line() {
    let mut dialogue = Dialogue::after(PROBLEM);
    let moved = dialogue.ask("auto brief").to_string();
    let trace = dialogue.ask("trace brief").to_string();
    let steps: Vec<&str> = trace.lines().take_while(|line| !line.is_empty()).collect();
    assert_eq!(dialogue.json("trace brief")["step_count"], steps.len());
    assert_eq!(
        steps[4],
        "  5  Dec               X6(x, y): g(x) ≜ g(y), so X6 ↦ λx, y. g(X8(x, y))"
    );
    assert!(steps.iter().all(|step| step.chars().count() <= 80));
    assert!(moved.starts_with(&(steps.join("\n") + "\nFinished")), "{moved}");
}

#[test]
fn a_proof_is_shown_from_a_variable_up() {
    let mut dialogue = Dialogue::after(&format!("{PROBLEM}\nauto"));
    let part = dialogue.text("proof at X6").replace('─', "");
    assert_eq!(part, "X9(x, y) ∈ S  Sol X8(x, y): x ≜ y  Dec X6(x, y): g(x) ≜ g(y)");
    assert_eq!(dialogue.text("proof at X0"), dialogue.text("proof"));
    assert!(dialogue.refusal("proof at X99").to_string().contains("from X0 to X16"));
}

#[test]
fn the_tree_says_what_was_paired_and_labels_mer_as_the_proof_does() {
    let mut dialogue = Dialogue::after(&format!("{PROBLEM}\nauto"));
    let (tree, mer) = (dialogue.text("tree"), "Mer X15 X16 {x -> y, y -> x}");
    assert!(tree.contains("Dec-AC-L {1} k=2 (g(x) ≜ g(y)), Dec, Sol"), "{tree}");
    assert!(tree.contains(mer) && dialogue.text("proof").contains(mer));
}

#[test]
fn clearing_the_screen_is_not_taken_for_forgetting_the_declarations() {
    let advice = Dialogue::after("set").refusal("clear").to_string();
    assert!(advice.contains("Ctrl-L") && !advice.contains("reset"), "{advice}");
}

#[test]
fn abs_shows_one_lambda_in_lisp() {
    let mut dialogue = Dialogue::after("notation lisp\n(lambda (x) a) =^= (lambda (x) b)\nstep");
    let step = dialogue.text("step");
    assert!(step.contains("?X0σ = ⟦(lambda (x) (?X2 x))⟧"), "{step}");
}
