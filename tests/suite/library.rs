//! The library of data: signatures, terms and queries.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hopau::{Judgement, Query, Signature, Term, Theory, Type, View};

fn sum(names: &str) -> Term {
    Term::apply(
        "+",
        names.split(' ').map(|name| match name.starts_with(char::is_uppercase) {
            true => Term::variable(name, []),
            false => Term::constant(name),
        }),
    )
}

fn sums() -> Signature {
    Signature::new().symbol("+", Theory::AC)
}

#[test]
fn each_search_gives_terms_with_their_substitutions() {
    let signature = sums();
    let query = Query::new(&signature, [sum("a b c"), sum("b a")]);
    let set = query.all().unwrap();
    assert!(set.complete && set.answers.iter().all(|answer| answer.least));
    assert_eq!(
        Vec::from_iter(set.answers.iter().map(|it| it.term.clone())),
        [sum("a X1"), sum("X1 b")]
    );
    assert_eq!(set.answers[0].substitutions[0]["X1"], sum("b c"));
    let lgg = query.lgg().unwrap();
    assert_eq!((lgg.term, lgg.least), (sum("X1 X2"), false));
    for answer in [query.greedy().unwrap(), query.best().unwrap()] {
        assert!(answer.least && set.answers.iter().any(|it| it.term == answer.term));
    }
    let signature = signature.unit("+", "0");
    let answer = Query::new(&signature, [sum("a b c"), sum("b a"), sum("a d b")]).best().unwrap();
    assert_eq!(answer.term, sum("a b X1"));
    assert_eq!(
        Vec::from_iter(answer.substitutions.iter().map(|it| it["X1"].to_string())),
        ["c", "0", "d"]
    );
}

#[test]
fn terms_are_matched_and_judged() {
    let signature = sums();
    let query = Query::new(&signature, [sum("a b c"), sum("b a")]);
    let [left, right] = &query.matches(&sum("c X")).unwrap()[..] else {
        panic!("there are two terms")
    };
    assert_eq!((&left.as_ref().unwrap()["X"], right), (&sum("a b"), &None));
    assert_eq!(query.judge(&sum("X b")).unwrap(), Judgement::Least);
    assert_eq!(query.judge(&sum("X c")).unwrap(), Judgement::NoGeneralization);
    assert_eq!(query.judge(&Term::variable("X", [sum("a b")])).unwrap(), Judgement::NoPattern);
    let Judgement::NotLeast(better) = query.judge(&sum("X Y")).unwrap() else {
        panic!("it is not least")
    };
    assert_eq!(query.judge(&better).unwrap(), Judgement::Least);
}

#[test]
fn an_answer_has_its_types_and_captures_nothing() {
    let length = Type::function([Type::base("list")], "nat");
    let signature = Signature::new().typed("length", &length).typed("Zero", &Type::base("nat"));
    let body = |list| {
        Term::apply(
            "p",
            [Term::apply("length", [list]), Term::constant("x"), Term::constant("Zero")],
        )
    };
    let terms =
        [Term::bound("x", []), Term::variable("x", [])].map(|it| Term::lambda("x", body(it)));
    let answer = Query::new(&signature, terms).lgg().unwrap();
    assert_eq!(answer.term.ty().unwrap().to_string(), "list -> i");
    let View::Lambda(binder, body) = answer.term.view() else { panic!("{}", answer.term) };
    let View::Apply("p", [first, second, _]) = body.view() else { panic!("{body}") };
    assert_eq!((first.ty(), second.view()), (Some(&Type::base("nat")), View::Apply("x", &[])));
    assert_ne!(binder, "x");
    assert_eq!(answer.substitutions[1]["X1"], Term::lambda(binder, Term::variable("x", [])));
}

#[test]
fn head_variables_and_composed_functions_come_back_as_they_go_in() {
    let signature = Signature::new().head_variables();
    let query =
        Query::new(&signature, ["g", "h"].map(|head| Term::apply(head, [Term::constant("a")])));
    let answer = query.lgg().unwrap();
    assert_eq!(answer.term, Term::variable("F1", [Term::constant("a")]));
    assert_eq!(answer.substitutions[1]["F1"], Term::constant("h"));
    assert_eq!(query.judge(&answer.term).unwrap(), Judgement::Least);

    let signature = Signature::new().symbol("∘", Theory::A);
    let composed =
        |last| Term::call(Term::apply("∘", ["f", last].map(Term::constant)), [Term::constant("a")]);
    let query = Query::new(&signature, ["g", "h"].map(composed));
    let answer = query.best().unwrap();
    let View::Call(function, [_]) = answer.term.view() else { panic!("{}", answer.term) };
    assert_eq!(function.ty().unwrap().to_string(), "i -> i");
    assert_eq!(query.judge(&answer.term).unwrap(), Judgement::Least);
}

#[test]
fn a_faulty_term_is_refused_with_its_place() {
    let signature = Signature::new().typed("a", &Type::base("nat")).typed("b", &Type::base("bool"));
    let refusal = |term| Query::new(&signature, [Term::constant("a"), term]).lgg().unwrap_err();
    let unbound = refusal(Term::apply("g", [Term::bound("x", [])]));
    assert_eq!((unbound.message(), unbound.line(), unbound.column()), ("no λ binds `x`", 2, 3));
    assert!(refusal(Term::constant("b")).message().starts_with("type clash"));
    assert!(refusal(Term::constant("")).message().contains("cannot be a name"));
    assert!(Query::new(&signature, []).all().unwrap_err().message().contains("two terms or more"));
}

#[test]
fn a_deep_term_needs_no_large_stack() {
    let deep = |leaf| (0..50_000).fold(Term::constant(leaf), |inner, _| Term::apply("g", [inner]));
    let answer = Query::new(&Signature::new(), [deep("a"), deep("a")]).lgg().unwrap();
    assert!(answer.term == deep("a"));
}

#[test]
fn another_thread_can_cancel_a_search() {
    let (signature, flag) = (sums(), Arc::new(AtomicBool::new(false)));
    let side = |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut leaf = || Term::constant(&rng.char('a'..='f').to_string());
        Term::apply("+", (0..60).map(|_| Term::apply("p", [leaf(), leaf()])))
    };
    let query = Query::new(&signature, [side(1), side(2)]).cancel_with(flag.clone());
    std::thread::scope(|scope| {
        let search = scope.spawn(|| query.all().unwrap());
        flag.store(true, Relaxed);
        assert!(!search.join().unwrap().complete);
    });
}
