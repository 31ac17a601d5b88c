//! What is printed reads back, whichever notation it came from.

use fastrand::Rng;

use super::{DEFAULT, LISP, PROLOG, Parts, is_refused_on_purpose, on_screen, random_term};
use crate::support::{Dialogue, one_line, seeds};

#[test]
fn an_answer_reads_back_in_each_pair_of_notations() {
    for (own, Parts { declarations, leaves, forms }) in
        [("default", DEFAULT), ("prolog", PROLOG), ("lisp", LISP)]
    {
        let mut dialogue = Dialogue::after(declarations);
        for seed in seeds(150) {
            // The sides have the same forms, and some other leaves.
            let mut others = leaves.to_vec();
            others[..leaves.len() / 2].rotate_left(1);
            let [left, right] = [leaves, &others].map(|leaves| {
                random_term(&mut Rng::with_seed(seed), leaves, forms, 1 + (seed % 3) as u8)
            });
            dialogue.said.clear();
            let posing = format!("notation {own}\nproblem {left} =^= {right}");
            if let Err(error) = dialogue.session.run(&posing) {
                assert!(is_refused_on_purpose(&error), "{error}");
                continue;
            }
            dialogue.said += &format!("{posing}\n");
            for other in ["default", "prolog", "lisp"] {
                let answer =
                    dialogue.ask(&format!("notation {other}\nlgg")).generalizations().remove(0);
                dialogue.ask(&format!("expect {}", answer.text));
            }
        }
    }
}

#[test]
fn these_once_did_not_read_back() {
    for (problem, answer) in [
        ("[a, b] =^= [a, c]\nnotation lisp", "(:: a (:: ?X1 ()))"),
        ("p([], (), a) =^= p([], (), b)\nnotation lisp", "(p () () ?X1)"),
        ("p(1.50, (), a) =^= p(1.50, (), b)\nnotation prolog", "p('1.50', '()', X1)"),
        ("ac +\nf(01) + f(1) + a =^= f(1) + f(01) + b\nnotation prolog", "f('01') + f(1) + X1"),
        ("notation prolog\np(a), [x] --> r =^= p(b), [x] --> r", "p(X1), [x] --> r"),
        ("notation prolog\np(a), q => r =^= p(b), q => r", "(p(X1), q) => r"),
        ("notation prolog\nq ; p(a), q :- r =^= q ; p(b), q :- r", "(q ; p(X1), q) :- r"),
        ("infixl 7 mod\n(a + b) mod -c =^= (a + d) mod -c", "(a + X1) mod -c"),
        ("\\x. f(x, a) =^= \\x. f(x, b)\nnotation prolog", "λx. f(x, X1)"),
        ("notation lisp\n(f (+) a) =^= (f (+) b)\nnotation default", "f(+(), X1)"),
        ("()((), a) =^= ()((), b)", "()((), X1)"),
        ("()((), a) =^= ()((), b)\nnotation lisp", "(() () ?X1)"),
        ("p(7(), a) =^= p(7(), b)\nnotation lisp", "(p (|7|) ?X1)"),
        ("p(7(), a) =^= p(7(), b)\nnotation prolog", "p('7'(), X1)"),
        ("notation prolog\nac +\n+a + b + c =^= +d + b + c\nnotation default", "+(X1) + b + c"),
        ("notation lisp\n(lam (x)) =^= (lam (x))", "(lambda (y) (x))"),
        ("notation lisp\n(= a +.) =^= (= b +.)\nnotation prolog", "X1 = (+.)"),
        (
            "\\1, '1'. f(1, '1', a) =^= \\x, y. f(x, y, b)\nnotation lisp",
            "(lambda (|1| |'1''|) (f |1| |'1''| ?X1))",
        ),
        ("\\_. _ =^= \\x. x\nnotation prolog", "\\_. _"),
        ("f(_a, g(\\x. a)) =^= f(_a, b)\nnotation prolog", "f(_a, X1)"),
        ("notation lisp\n(f 22r0 a) =^= (f 22r0 b)\nnotation prolog", "f('22r0', X1)"),
        ("notation lisp\n(f |a'#| a) =^= (f |a'#| b)", "(f |a'#| ?X1)"),
        (
            "notation lisp\n((wrap-up a)) =^= ((wrap-up b))\nnotation default",
            "'(@)'('wrap-up'(X1))",
        ),
        ("('wrap-up'(a), c) =^= ('wrap-up'(b), c)", "('wrap-up'(X1), c)"),
        ("3(a) =^= 3(b)\nnotation prolog", "'3'(X1)"),
        ("notation prolog\nac +\nunit + 0\nproblem + 0 =^= + 0\nnotation lisp", "(+ 0)"),
        ("notation prolog\nac -\nproblem -a - b =^= -c - b\nnotation lisp", "(- (- ?X1) b)"),
        ("assoc -\nproblem -a - b =^= -c - b\nnotation lisp", "(- (- ?X1) b)"),
    ] {
        let mut dialogue = Dialogue::after(problem);
        assert_eq!(dialogue.json(&format!("check {answer}"))["least"], true, "{answer}");
        let shown = dialogue.ask("lgg").generalizations().remove(0).text;
        dialogue.ask(&format!("expect {shown}"));
    }
}

#[test]
fn a_variable_is_shown_so_that_it_is_one_in_each_notation() {
    for (notation, shown) in [("lisp", "(f ?|a b| ?v)"), ("prolog", "f(_a_20_b, _v)")] {
        let mut dialogue = Dialogue::after(&format!("f(?'a b', ?v) =^= a\nnotation {notation}"));
        assert!(dialogue.text("state").contains(shown));
        assert!(one_line(&on_screen(&mut dialogue, shown)).ends_with(shown));
    }
}
