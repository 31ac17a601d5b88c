//! Finding the good branch, and being told why an answer is wrong.

use crate::support::Dialogue;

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
