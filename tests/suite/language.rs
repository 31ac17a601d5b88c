//! Terms, types, operators and their errors.

use fastrand::Rng;

use crate::support::random::{self, Style};
use crate::support::{Dialogue, one_line, seeds};

/// The left side of a problem, in prefix form.
fn normal_form(dialogue: &mut Dialogue, term: &str) -> String {
    dialogue.json(&format!("problem {term} =^= {term}"))["problem"]["left"].as_str().unwrap().into()
}

/// The left side of the problem as the screen shows it.
fn shown(dialogue: &mut Dialogue, term: &str) -> String {
    let text = dialogue.text(&format!("problem {term} =^= {term}"));
    text.split_once("X0: ").unwrap().1.split_once(" ≜").unwrap().0.into()
}

#[test]
fn printing_and_then_parsing_is_the_identity() {
    for seed in seeds(300) {
        let style = Style { size: (3, 40), ..Style::MIXED };
        let mut dialogue = Dialogue::after(&random::problem(seed, style));
        let term = normal_form(&mut dialogue, &random::sides(seed, style)[0]);
        assert_eq!(normal_form(&mut dialogue, &term), term);
        let on_screen = shown(&mut dialogue, &term);
        assert_eq!(normal_form(&mut dialogue, &on_screen), term);
    }
}

/// A declared type sends the problem through inference, which first-order ones are spared.
#[test]
fn first_order_problems_get_the_types_that_inference_gives() {
    let style = Style { binders: 0, heads: &["seq", "eq", "sum", "p", "g", "Z"], ..Style::MIXED };
    for seed in seeds(200) {
        let script = random::problem(seed, style);
        let [spared, inferred] = ["", "const a, b, c, d : i\n"].map(|declaration| {
            let mut dialogue = Dialogue::after(&format!("{declaration}{script}"));
            [dialogue.json("problem"), dialogue.json("all"), dialogue.json(r"check X")]
        });
        assert_eq!(spared, inferred);
    }
}

fn infix_term(rng: &mut Rng, depth: u8) -> String {
    let operator =
        ["+", "-", "*", "^", "++", "=", "<", "&", "∨", "=>", "·", "¬", "g"][rng.usize(..13)];
    match operator {
        _ if depth == 0 => rng.char('a'..='c').into(),
        "¬" | "g" => format!("{operator}({})", infix_term(rng, depth - 1)),
        _ => format!("{operator}({}, {})", infix_term(rng, depth - 1), infix_term(rng, depth / 2)),
    }
}

#[test]
fn operators_print_with_the_fewest_brackets_that_parse_back() {
    let mut dialogue = Dialogue::after("ac +\nassoc ++, &\ncomm =");
    for seed in seeds(300) {
        let term = normal_form(&mut dialogue, &infix_term(&mut Rng::with_seed(seed), 4));
        let infix = shown(&mut dialogue, &term);
        assert_eq!(normal_form(&mut dialogue, &infix), term);
        let mut open = Vec::new();
        for (index, bracket) in infix.match_indices(['(', ')']) {
            let Some(start) = (if bracket == "(" {
                open.push(index);
                None
            } else {
                open.pop()
            }) else {
                continue;
            };
            if infix[..start].ends_with('g') {
                continue;
            }
            let without =
                format!("{} {} {}", &infix[..start], &infix[start + 1..index], &infix[index + 1..]);
            if dialogue.session.run(&format!("problem {without} =^= {without}")).is_ok() {
                assert_ne!(
                    normal_form(&mut dialogue, &without),
                    term,
                    "{infix} has needless brackets"
                );
            }
        }
    }
}

#[test]
fn terms_reach_their_normal_forms() {
    let mut dialogue = Dialogue::after(
        "assoc f\nac +, *\nconst bind : (i -> i) -> i\nlet twice = \\h, x. h(h(x))\nlet y = c",
    );
    for (written, normal) in [
        ("2*x + 1 + f(a)", "+(*(2, x), 1, a)"),
        ("a - b - c ^ d ^ e", "-(-(a, b), ^(c, ^(d, e)))"),
        ("¬p ∧ q ∨ r = s", "∨(∧(¬(p), q), =(r, s))"),
        ("f", "\\x, y. f(x, y)"),
        ("fold(+, 0)", "fold(\\x, y. +(x, y), 0)"),
        ("bind(g)", "bind(\\x. g(x))"),
        ("(\\x. f(x, c))(f(a, b))", "f(a, b, c)"),
        ("λk:i → j. k", "\\k:i -> j, x. k(x)"),
        ("twice(twice)(g, a)", "g(g(g(g(a))))"),
        ("\\c. p(y, c)", "\\c'. p(c, c')"),
        ("\\y. (\\x. bind(\\y. p(x, y)))(y)", "\\y. bind(\\y'. p(y, y'))"),
        ("größe(α', _1,\n  # why\n  名)", "größe(α', _1, 名)"),
    ] {
        assert_eq!(normal_form(&mut dialogue, written), normal);
    }
}

#[test]
fn command_words_are_names_in_a_problem() {
    let mut dialogue = Dialogue::after("set");
    for left in ["step", "problem", "save(load)", "problem(ac)", "problem + a", "quit"] {
        assert_eq!(
            dialogue.json(&format!("{left} =^=\n  b"))["problem"]["left"],
            normal_form(&mut Dialogue::after("set"), &format!("({left})"))
        );
    }
}

#[test]
fn declarations_last_and_inferred_types_do_not() {
    let mut dialogue =
        Dialogue::after("comm f\ng(a) =^= g(b)\ng(f(a, b), c) =^= g(f(b, a), c)\nassoc f");
    assert_eq!(dialogue.terms("all"), ["g(f(a, b), c)"]);
    assert_eq!(dialogue.terms("f(a, b) =^= f(b, a)\nall"), ["f(X1, X2)"]);
    assert_eq!(normal_form(&mut dialogue, "f(a, f(b, c))"), "f(a, b, c)");
    dialogue.ask("free f");
    assert_eq!(normal_form(&mut dialogue, "f(a, f(b, c))"), "f(a, f(b, c))");
}

#[test]
fn a_late_declaration_says_so_and_the_problem_is_posed_again() {
    let mut dialogue = Dialogue::after("assoc f\nf(a, b) =^= f(b, a) # why");
    assert_eq!(dialogue.text("comm g"), "`g` is commutative.");
    let note = dialogue.text("comm f");
    assert!(note.contains("no longer associative") && note.contains("`problem` poses it again"));
    assert_eq!(dialogue.terms("problem\nall"), ["f(a, b)"]);
    dialogue.ask("const f : i -> i");
    assert_eq!(dialogue.refusal("problem").column(), 1);
    assert!(dialogue.text("pick 1\nall").contains("`goto 0` first"));
}

#[test]
fn a_newcomer_gets_advice() {
    let mut dialogue = Dialogue::after("a =^= b");
    assert!(dialogue.text("check x").contains("no constant `x`"));
    assert!(dialogue.text("help e-refined").contains("than the syntactic lgg"));
    assert_eq!(dialogue.text("?"), dialogue.text("help"));
}

#[test]
fn posing_tells_what_is_new_and_no_more() {
    let mut dialogue = Dialogue::after("set");
    assert_eq!(dialogue.text("p(a, X0) =^= p(b, X2)"), "X1: p(a, X0) ≜ p(b, X2)");
    assert_eq!(dialogue.json("step\nstate")["pending"][0]["variable"], "X3");
    assert_eq!(
        dialogue.text("m(g) =^= m(\\x. x)"),
        "In normal form: X0: m(λx. g(x)) ≜ m(λx. x) types m : (i -> i) -> i"
    );
}

#[test]
fn errors_quote_the_source_with_a_caret() {
    let mut dialogue = Dialogue::after(
        "comm e\nac f, wide\nconst n : nat\nconst b : bool\nconst wide : i -> i\ng(a) =^= g(c)",
    );
    for (command, said, marked) in [
        ("g(a, h(b) =^= c", "this `(` is never closed", "("),
        ("g(a)) =^= c", "this `)` closes nothing", ")"),
        ("Z(n) =^= Z(b)", "`b` has type `bool`, but argument 1 of `Z` has type `nat`", "b"),
        ("n =^= \\x. b", "has type `_ -> bool`, but the left side has type `nat`", "\\x. b"),
        ("n(a) =^= n", "`n` has type `nat`, but here it is used with type `_ -> _`", "n(a)"),
        ("\\x. x(x) =^= c", "would have to contain itself", "x"),
        ("e(a, c, d)(a) =^= a", "its result cannot be a function", "e(a, c, d)"),
        ("wide(a, c) =^= a", "not `i -> i`", "wide(a, c)"),
        ("a = c = d =^= a", "needs brackets", "="),
        ("g(a, ) =^= c", "unexpected `)`: expected a term", ")"),
        ("g(a) =^= §", "unexpected character `§`", "§"),
        ("P(a, a, c) =^= P(c, a)", "`P` has 2 arguments here, and 3 elsewhere", "P(c, a)"),
        ("lgg(a, c)", "`lgg` takes no terms", "lgg"),
        ("save a#b", "cannot be in a bare file name", "#"),
        ("back", "did you mean `undo`?", "back"),
        ("brnaches", "did you mean `branches`?", "brnaches"),
        ("ac ?f", "free variable", "?f"),
        ("apply Sol", "both heads are the free constant `g`", "Sol"),
        ("goto 7", "there is no node 7", "7"),
        ("step twice", "unexpected `twice`", "twice"),
    ] {
        let error = dialogue.refusal(command);
        assert!(error.message().contains(said), "{error}");
        assert!(
            command.chars().skip(error.column() - 1).collect::<String>().starts_with(marked),
            "{error}"
        );
        assert!(
            one_line(&error.to_string())
                .contains(&format!("{command} | {}", "^".repeat(marked.chars().count()))),
            "{error}"
        );
    }
    let error = dialogue.refusal("# two lines\ng(a,\n   é, §) =^= a");
    assert_eq!((error.line(), error.column()), (3, 7));
}

/// A problem this large has its sides read on two threads.
#[test]
fn a_large_problem_is_read_like_a_small_one() {
    let padding = format!("# {}\n", "=^= ".repeat(60_000));
    let problem =
        "\\x. p(x, a_long_name, Z, b) =^= \\y. p(b, a_long_name + y, another_long_name, Z)";
    let mut dialogue = Dialogue::after("set");
    assert_eq!(
        dialogue.json(&problem.replace("p(x,", &format!("p(x, {padding}"))),
        dialogue.json(problem)
    );
    assert!(
        dialogue
            .refusal(&format!("p(a, {padding} b) =^= p(a. b)"))
            .message()
            .contains("unexpected `.`")
    );
}
