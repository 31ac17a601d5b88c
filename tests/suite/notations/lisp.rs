//! Lisp as it is written.

use super::{on_screen, prefix};
use crate::support::{Dialogue, one_line};

fn answer(dialogue: &mut Dialogue, problem: &str) -> String {
    let text = dialogue.ask(&format!("{problem}\nall")).generalizations().remove(0).text;
    dialogue.ask(&format!("expect {text}"));
    text
}

/// In each form `x` and `y` are bound wherever they stand, and no other name is.
const BINDING: &[&str] = &[
    "(lambda (x y) (f x y))",
    "(lambda (x) (lambda (y) (f x) y))",
    "(lambda x x)",
    "(lambda (x . y) (f x y))",
    "(lambda (x &optional (y (f x))) y)",
    "(lambda* (x #:key (k x) #:rest y) (f k y))",
    "(lambda ((x Int) (y (Array Int Int))) (select y x))",
    "(lambda (x) `(a ,x ,@x . ,x))",
    "(let ((x 1) (y 2)) (f x) y)",
    "(let (x (y)) (f x y))",
    "(let* ((x 1) (y x)) y)",
    "(let x ((y 1)) (x y))",
    "(letrec ((x (f y)) (y (f x))) (begin x y))",
    "(define (f x . y) (f x y))",
    "(define ((f x) y) (g x y))",
    "(defun f (x &rest y) \"Doc.\" (g x y))",
    "(define-fun f ((x Int)) Bool (forall ((y Int)) (> x y)))",
    "(exists ((x Int) (y Real)) (> x y))",
];

#[test]
fn binding_forms_bind_and_print_as_they_were_written() {
    let mut dialogue = Dialogue::after("notation lisp");
    for form in BINDING {
        let words = form.split_inclusive([' ', ')', '(', ',', '@']);
        let renamed: String = words
            .map(|word| {
                if word.len() == 2 { word.replace('x', "u").replace('y', "v") } else { word.into() }
            })
            .collect();
        assert_ne!(&renamed, form);
        assert_eq!(&answer(&mut dialogue, &format!("{form} =^= {renamed}")), form);
    }
}

#[test]
fn data_print_as_they_were_written() {
    let mut dialogue = Dialogue::after("notation lisp");
    for form in [
        "(k (a . 'b) `(c . ,d) #(1 #()) #vu8(1 2) #'f #`(g #,h #,@i) #+sbcl (a) #-(or a b) c)",
        r#"(k #\( #\space #{a b}# #rx"a b" #:key #!eof ?|a b|)"#,
        "(function f)",
        "(let* ((x (f x)) (x (g x)) (list x)) (lambda (x) (h x list)))",
        "'(let ((a 1)) (lambda (b) b))",
        "(let ((name value) ...) body ...)",
        "(let () (define a 1) (define (f) (lambda () a)))",
        "(|let| ((a 1)) a)",
    ] {
        let screen = one_line(&on_screen(&mut dialogue, form));
        assert_eq!(screen, format!("?X0: {form} ≜ {form}"));
    }
    let long = format!("\"{}\"", "a long text ".repeat(200));
    for (written, meant) in [
        (r#"(k "a""b" #;(old form) #;#;a b . #;c (d))"#, r#"(k "a" "b" d)"#),
        (r#"(#!r6rs "\x41B\x41;\(" #\ )"#, r#"("ABA(" #\space)"#),
        (&long, &long),
    ] {
        assert_eq!(prefix(&mut dialogue, written), prefix(&mut dialogue, meant));
    }
}

#[test]
fn a_name_is_bound_only_where_lisp_binds_it() {
    let mut dialogue = Dialogue::after("notation lisp");
    for (problem, expected) in [
        ("(lambda (x) 'x) =^= (lambda (y) 'y)", "(lambda (x) '?X1)"),
        ("(lambda (x) `(a x ,x)) =^= (lambda (y) `(a y ,y))", "(lambda (x) `(a ?X1 ,x))"),
        ("(lambda (x) `(a ,x)) =^= (lambda (y) `(a (b ,y)))", "(lambda (x) `(a (?X1 x)))"),
        (
            "(lambda (x) (case k ((x) x))) =^= (lambda (y) (case k ((y) y)))",
            "(lambda (x) (case k (?X1 . (x))))",
        ),
        ("(lambda (x &rest r) r) =^= (lambda (a b c) c)", "?X1"),
        ("(lambda (x y) x) =^= (lambda (x) (lambda (y) x))", "?X1"),
        ("(let ((x x)) x) =^= (let ((y y)) y)", "(let ((x ?X1)) x)"),
        (
            "(defun f (list) (list list)) =^= (defun g (l) (list l))",
            "(defun ?X1 (list') (list list'))",
        ),
        (
            "(lambda (a) (lambda* (#:key a) a)) =^= (lambda (b) (lambda* (#:key a) a))",
            "(lambda (a') (lambda* (#:key a) a))",
        ),
        ("(lambda (x) (k . x)) =^= (lambda (x) (k . 'b))", "(lambda (x) (k . (?X1 x)))"),
        ("(define (f x) (g x)) =^= (define (h y) (g y) y)", "(define (?X1 x) (?X2 x))"),
    ] {
        assert_eq!(answer(&mut dialogue, problem), expected);
    }
}

#[test]
fn a_derivation_goes_through_binding_forms() {
    let mut dialogue = Dialogue::after("notation lisp\nac +");
    dialogue.ask("(let* ((a 1) (b (+ a 2))) (f a b)) =^= (let* ((c 3) (d (+ 4 c))) (f c d))");
    assert!(dialogue.text("step").contains("(let* ?X1 ?X2 ?X3)"));
    dialogue.ask("auto\nexpect (let* ((a ?X) (b (+ a ?Y))) (f a b))");
    assert_eq!(Dialogue::after(&dialogue.session.script()).text("trace"), dialogue.text("trace"));
}

#[test]
fn a_semicolon_is_never_taken_for_a_name() {
    let mut dialogue = Dialogue::after("notation lisp");
    assert!(
        dialogue
            .refusal("(f a#;b) =^= a")
            .to_string()
            .contains("this `;` touches a name that ends in `#`")
    );
    assert_eq!(answer(&mut dialogue, "(f a# #;b c) =^= (f a# ;b\n c)"), "(f a# c)");
}
