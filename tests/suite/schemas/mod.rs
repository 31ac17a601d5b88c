//! `hopau schemas`, `schemas` and `examine`, on clones that are planted here.

mod exhaustive;

use serde_json::{Value, json};

use crate::support::{Folder, one_line, seeds, words};

/// The schemas of one file.
#[track_caller]
fn schemas(name: &str, text: &str, options: &str) -> Vec<Value> {
    let line = format!("schemas --json {name} {options}");
    let run = Folder::new().write(name, text).hopau(&words(&line), "");
    assert_eq!((run.status, &*run.errors), (Some(0), ""), "{text}");
    run.replies()
}

fn places(schema: &Value) -> Vec<[u64; 2]> {
    let place = |member: &Value| ["line", "column"].map(|key| member[key].as_u64().unwrap());
    schema["members"].as_array().unwrap().iter().map(place).collect()
}

const FOLDS: &str = "\
:- module(folds, [sum/2]).
sum([H|T], S) :- sum(T, R), check(R, number), S is H + R.
% Another.
prod([A|B], P) :- prod(B, Q), check(Q, number), P is A * Q.
most([X|Xs], M) :-
    most(Xs, N), check(N, number), M is max(X, N).
";

#[test]
fn clauses_that_differ_in_their_variables_are_one_clone() {
    let text = "p(A, B) :- q(B, C), r(C, A, a).\nother.\np(X, Y) :- q(Y, Z), r(Z, X, a).\n\
                p(B, A) :- q(A, C), r(C, B, a).\n";
    let found = schemas("a.pl", text, "--variables 0");
    assert_eq!(found.len(), 1);
    assert_eq!(found[0]["text"], "p(X1, X2) :- q(X2, X3), r(X3, X1, a)");
    assert_eq!((&found[0]["saving"], &found[0]["best"]), (&json!(3 * (12 - 4) - 12), &json!(true)));
    let substitution = json!({"X1": "X", "X2": "Y", "X3": "Z"});
    let member = json!({"file": "a.pl", "line": 3, "column": 1, "substitution": substitution});
    assert_eq!(found[0]["members"][1], member);
}

#[test]
fn a_run_of_goals_is_found_inside_longer_bodies() {
    let text = "a(F) :- one, open(F, read, S), read(S, T), close(S), use(T).\n\
                b(G) :-\n  open(G, read, I), read(I, U), close(I), two(U), three.\n\
                c :- x, y(Z), z, open(Z, read, J), read(J, V), close(J).\n";
    let found = schemas("a.pl", text, "--assoc ,");
    assert_eq!(found[0]["text"], "(open(X1, read, X2), read(X2, X3), close(X2))");
    assert_eq!(places(&found[0]), [[1, 14], [3, 3], [4, 18]]);
    assert_eq!(found[0]["best"], false);
}

#[test]
fn a_variable_stands_for_the_goals_in_a_gap() {
    let clause =
        |(name, gap)| format!("{name} :- lock(db, write, M), {gap}, unlock(db, write, M).\n");
    let gaps = [("a", "x"), ("b", "y, z"), ("c", "u, v, w"), ("d", "t")];
    let found = schemas("a.pl", &gaps.map(clause).concat(), "--assoc , --variables 1");
    assert_eq!(found[0]["text"], "(lock(db, write, X1), X2, unlock(db, write, X1))");
    assert_eq!(places(&found[0]).len(), 4);
}

#[test]
fn clauses_that_differ_in_the_order_of_their_goals_are_one_clone() {
    for seed in seeds(30) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let goal = |_| {
            let [x, y] = [(); 2].map(|()| rng.usize(..4));
            (rng.choice(["p", "q", "r", "s"]).unwrap(), x, y, rng.choice(["a", "b"]).unwrap())
        };
        let (mut goals, mut names): (Vec<_>, _) =
            ((0..3 + seed % 5).map(goal).collect(), ["A", "B", "C", "D"]);
        let mut clause = |_| {
            rng.shuffle(&mut goals);
            rng.shuffle(&mut names);
            let body =
                goals.iter().map(|&(p, x, y, c)| format!("{p}({}, {}, {c})", names[x], names[y]));
            format!("h({}) :- {}.\n", names[0], body.collect::<Vec<_>>().join(", "))
        };
        let text: String = (0..4).map(&mut clause).collect();
        let found = schemas("a.pl", &text, "--ac , --top 1 --variables 0");
        assert_eq!(places(&found[0]), [[1, 1], [2, 1], [3, 1], [4, 1]], "{text}{}", found[0]);
    }
}

#[test]
fn the_arguments_of_a_commutative_symbol_may_be_swapped() {
    let text = "eq(f(a, b, 1), g(c))\neq(g(c), f(a, b, 2))\neq(f(a, b, 3), g(c))\n";
    let found = schemas("terms.txt", text, "--comm eq");
    assert_eq!(
        (&found[0]["text"], &found[0]["saving"]),
        (&json!("eq(f(a, b, X1), g(c))"), &json!(8))
    );
}

#[test]
fn head_variables_find_the_fold() {
    let found = schemas("folds.pl", FOLDS, "--heads --assoc ,");
    assert_eq!(places(&found[0]), [[2, 1], [4, 1], [5, 1]]);
    assert_eq!(found[0]["heads"], json!({"F1": "", "F2": ""}));
    let values = &found[0]["members"][2]["substitution"];
    assert_eq!([&values["F1"], &values["F2"]], ["most", "max"]);
}

#[test]
fn a_head_variable_has_the_axioms_of_its_symbols() {
    let text = "\\x. p(x + g(a) + b, q(c, x))\n\\y. p(b * y * g(a), q(c, y))\n";
    let found = schemas("a.txt", text, "--heads --ac +,*");
    assert_eq!(found[0]["heads"], json!({"F1": "AC"}));
    assert_eq!(found[0]["members"][1]["substitution"], json!({"F1": "*"}));
}

#[test]
fn an_orderless_symbol_has_its_arguments_in_any_order() {
    let text = "(set a (f b) c 1)\n(set c 2 a (f b))\n(set (f b) c a 3)\n";
    assert_eq!(places(&schemas("a.lisp", text, "--comm set")[0]).len(), 3);
}

#[test]
fn examine_allows_the_head_variables_that_its_schema_has() {
    let folder = Folder::new();
    folder.write("folds.pl", FOLDS);
    for asking in ["schemas folds.pl --heads", "set heads on\nschemas folds.pl"] {
        let script = format!("{asking}\nexamine 1\nlgg");
        let replies = folder.hopau(&["run", "--json", "-"], script).replies();
        let [.., found, _, lgg] = &replies[..] else { panic!("{replies:?}") };
        for text in [&found["schemas"][0]["text"], &lgg["generalizations"][0]["text"]] {
            assert_eq!(text.as_str().unwrap().matches("call(F").count(), 3, "{text}");
        }
    }
}

#[test]
fn a_variable_under_a_binder_takes_only_what_it_needs() {
    let form =
        |body| format!("(lambda (k) (walk k (lambda (x y) (if (null? x) (stop k y) {body}))))\n");
    let found = schemas("a.scm", &["(f y)", "y", "(g y y)"].map(form).concat(), "");
    let schema = "(lambda (k) (walk k (lambda (x y) (if (null? x) (stop k y) (?X1 y)))))";
    assert_eq!(found[0]["text"], schema);
}

#[test]
fn a_variable_that_is_bound_around_a_member_does_not_count() {
    let form = |x| format!("(top{x} (lambda ({x}) (if (pair? {x}) (car {x}) (fail {x} 0))))\n");
    let text = ["a", "b", "c"].map(form).concat().replacen("(if", "0 (if", 1);
    let found =
        schemas("a.scm", &text.replacen("(lambda (b)", "(lambda (b z)", 1), "--variables 0");
    assert_eq!(found[0]["text"], "(if (pair? ?X1) (car ?X1) (fail ?X1 0))");
    assert_eq!(found[0]["members"][1]["substitution"], json!({"X1": "b"}));
}

#[test]
fn a_later_schema_is_no_near_copy_of_an_earlier_one() {
    let rows = |row: &str, count| (0..count).map(|n| row.replace('#', &n.to_string())).collect();
    let parts: [String; 3] = [
        rows("(p (q a b c) (r d e #))\n", 9),
        rows("(p (q a b z) (r d e #))\n", 3),
        rows("(s (t u v) #)\n", 5),
    ];
    let found = schemas("a.lisp", &parts.concat(), "--variables 1");
    let texts: Vec<&Value> = found.iter().map(|schema| &schema["text"]).collect();
    assert_eq!(texts, ["(p (q a b c) (r d e ?X1))", "(s (t u v) ?X1)"]);
}

#[test]
fn the_same_symbols_in_another_order_are_no_near_copy() {
    let text = ["(f (g a b) (g c (h d)))\n".repeat(4), "(g (h c) (f d (g b a)))\n".repeat(3)];
    assert_eq!(schemas("a.lisp", &text.concat(), "").len(), 2);
}

#[test]
fn what_cannot_be_read_is_named_and_skipped() {
    let folder = Folder::new();
    folder.write("a.pl", FOLDS.replace("% Another.", "broken(a b).")).write("b.scm", "(a)");
    let run = folder.hopau(&["schemas", "--heads", "a.pl"], "");
    assert_eq!(run.status, Some(0));
    assert!(run.errors.contains("a.pl:3:10: skipped: unexpected `b`"), "{}", run.errors);
    assert!(
        run.out.starts_with("1 schema in the 3 terms of `a.pl`. 1 could not be read."),
        "{}",
        run.out
    );
    let run =
        folder.write("zeros.pl", [0; 9]).hopau(&["schemas", "--heads", "zeros.pl", "a.pl"], "");
    assert!(run.errors.contains("zeros.pl:1:1: skipped: this is binary data"), "{}", run.errors);
    assert!(run.out.contains("a.pl:5"), "{}", run.out);

    let run = folder.hopau(&["schemas", "b.scm"], "");
    assert_eq!(run.out, "No schema was found that saves a symbol in the 1 term of `b.scm`.\n");
    folder.hopau(&["schemas", "a.pl", "b.scm"], "").assert_refused("`b.scm` is Lisp");
    folder.hopau(&["schemas", "a.pl", "c.pl"], "").assert_refused("cannot read `c.pl`");
    folder.run("schemas a.pl --top 0").assert_refused("expected a number from 1 up");
    folder.run("examine 1").assert_refused("there are no schemas yet");
    folder.run("schemas b.scm\nexamine 1").assert_refused("the last search found 0 schemas");
}

#[test]
fn examine_leads_to_the_schema_and_needs_the_files_no_more() {
    let folder = Folder::new();
    folder.write("a.json", r#"["(f (g a b) 1)", "(h (f (g a b) 2))", "(f (g a b) (k 3))"]"#);
    let run = folder.hopau(&["run", "--json", "-"], "schemas a.json\nexamine 1\nlgg\nsave s.hopau");
    let replies = run.replies();
    assert_eq!(replies[0]["schemas"][0]["text"], "(f (g a b) ?X1)");
    assert_eq!(replies[2]["generalizations"][0]["text"], "(f (g a b) ?X1)");
    let again = Folder::new().run(folder.read("s.hopau") + "lgg\n");
    assert!(one_line(&again.out).contains("(f (g a b) ?X1)"), "{again:?}");
}

/// The collection is large enough for two threads.
#[test]
fn a_large_search_gives_the_same_each_time_and_can_be_stopped() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let goal = |_| format!("p{}(X{}, c{})", rng.u8(..4), rng.u8(..3), rng.u8(..3));
    let goals: Vec<String> = (0..1500).map(goal).collect();
    let text: String = goals.chunks(5).map(|body| format!("h :- {}.\n", body.join(", "))).collect();
    let found = schemas("a.pl", &text, "--assoc , --top 2 --variables 1");
    assert_eq!(found.len(), 2);
    assert_eq!(found, schemas("a.pl", &text, "--assoc , --top 2 --variables 1"));

    let line = "schemas a.pl --ac , --heads --top 1000 --variables 6 --timeout 0.5";
    let run = Folder::new().write("a.pl", text).hopau(&words(line), "");
    assert_eq!(run.status, Some(3));
    assert!((run.out + &run.errors).contains("stopped by the timeout"));
}

#[test]
fn a_deep_clone_is_ordinary_input() {
    let depth = 5_000;
    let term: String = (0..depth).map(|level| format!("f{level}(")).collect();
    let text = format!("{term}a{}.\n", ")".repeat(depth)).repeat(2);
    assert_eq!(schemas("a.pl", &text, "--top 1 --variables 0")[0]["saving"], depth - 1);
}
