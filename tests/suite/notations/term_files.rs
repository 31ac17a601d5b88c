//! Files of terms, as `hopau solve --terms` reads them.

use crate::support::{Folder, Run};

fn solve(notation: &str, name: &str, content: &str) -> Run {
    Folder::new()
        .write(name, content)
        .hopau(&["solve", "--notation", notation, "--terms", name], "")
}

#[track_caller]
fn assert_answer(notation: &str, content: &str, answer: &str) {
    let run = solve(notation, "terms", content);
    assert!(run.out.contains(&format!("1. {answer}\n")), "{run:?}");
}

#[test]
fn a_prolog_file_has_its_clauses_for_terms() {
    for (file, answer) in [
        (
            ":- module(m, [p/1]).\n:- dynamic p/1.\np(a).\n?- p(_).\np(b).\nend_of_file.\nq(",
            "p(X1)",
        ),
        (
            ":- module(m, [op(700, xfx, is_a)]).\na is_a b.\n:- op(200, xfy, &).\nc & d is_a b.",
            "X1 is_a b",
        ),
        ("p :- a = 0'+.\np :- b = 0'+ /* c */.\np :- c = 43/* c *//* d */.", "p :- X1 = 43"),
        ("p(\"a\n– x₁\", ’b’).\np(\"a\\n– x₁\", c).", "p(\"a\\n– x₁\", X1)"),
    ] {
        assert_answer("prolog", file, answer);
    }
    let imports = ":- use_module(library(record), [op(_, _, record)]).\n".repeat(20);
    assert_answer("prolog", &format!("{imports}p(a). % \0\np(b)."), "p(X1)");
    solve("prolog", "p.pl", "p(a).\0").assert_refused("binary data");
    solve("prolog", "p.pl", "p(a).\n:- op(1300, xfx, b).\np(c).")
        .assert_refused("a priority is from 0 to 1200 --> p.pl:2:7");
}

#[test]
fn a_lisp_file_has_its_forms_for_terms() {
    for lead in
        ["#lang racket", "#!r6rs", "#!/bin/sh\nexec guile \"$0\n!#", "#;(old\n form) #;#;a 'b"]
    {
        assert_answer("lisp", &format!("{lead}\n#+sbcl (f a)\n#+sbcl\n(f b)"), "#+sbcl (f ?X1)");
    }
    solve("lisp", "terms", "(f a)\n(f (b)\n(f c)").assert_refused("never closed --> terms:2:1");
    solve("lisp", "terms", "g(a)\ng(b)").assert_refused("give `--notation default`");
}

#[test]
fn a_json_list_of_strings_is_a_file_of_terms() {
    assert_answer("lisp", r#"["(f \"é\" a) ; why", "(f\n\"\u00e9\" b)"]"#, "(f \"é\" ?X1)");
    assert_answer(
        "default",
        "\u{FEFF}[\n \"\\\\x. g(x, a)\",\n \"λy. g(y, b)\"\n]",
        "λx. g(x, X1)",
    );
    assert_answer("default", "[\"a\", \"b\"]\n[\"a\", \"c\"]", "[\"a\", X1]");
    solve("default", "t.json", "[\n  \"g(a)\", \"g(b,)\"\n]").assert_refused("--> t.json:2:16");
    solve("default", "t.json", "[\"g(a)\",\n 7]").assert_refused(
        "not a JSON list of strings: invalid type: integer `7`, expected a string --> t.json:2:2",
    );
}

#[test]
fn a_file_in_another_notation_is_said_to_be() {
    for (notation, file, meant) in [
        ("default", "% two\np(a) :- q.\np(b) :- q.\n", "prolog"),
        ("default", "p(a).\np(b).\n", "prolog"),
        ("default", "; two\n(define (f x) (* x 2))\n(define (g x) (* x 3))", "lisp"),
        ("default", r#"["(T l (/ pi 2))", "(T c (/ pi 4))"]"#, "lisp"),
        ("prolog", "(f a b)\n(f a c)", "lisp"),
        ("prolog", "f a b\nf a c", "default"),
        ("lisp", "p(a, b).\np(a, c).", "prolog"),
        ("lisp", "p(a, b)\np(a, c)", "default"),
    ] {
        solve(notation, "terms", file).assert_refused(&format!("give `--notation {meant}`"));
    }
    assert!(!solve("default", "terms", "g(a)\ng(b,)\ng(c)").errors.contains("--notation"));
}
