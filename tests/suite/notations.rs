//! Terms as people write them: the forms of the default notation, Prolog and Lisp.

mod editions;
mod guile;
mod lisp;
mod provers;
mod reading_back;
mod term_files;

use fastrand::Rng;

use crate::support::random::{self, Style};
use crate::support::{Dialogue, Folder, one_line, seeds};

/// The left side of a problem, in prefix form.
fn prefix(dialogue: &mut Dialogue, term: &str) -> String {
    dialogue.json(&format!("problem {term} =^= {term}"))["problem"]["left"].as_str().unwrap().into()
}

/// The problem as the screen has it, from its variable to its last line.
fn on_screen(dialogue: &mut Dialogue, term: &str) -> String {
    let reply = dialogue.ask(&format!("problem {term} =^= {term}")).to_string();
    let is_part = |line: &&str| {
        line.starts_with("  ") && !line.starts_with("  where ") && !line.starts_with("  types ")
    };
    reply
        .lines()
        .skip_while(|line| !is_part(line))
        .take_while(is_part)
        .collect::<Vec<_>>()
        .join("\n")
}

#[track_caller]
fn assert_read_and_shown(dialogue: &mut Dialogue, rows: &[(&str, &str, &str)]) {
    for &(written, meant, shown) in rows {
        assert_eq!(prefix(dialogue, written), meant, "{written}");
        let screen = one_line(&on_screen(dialogue, written));
        assert_eq!(screen.split_once("X0: ").unwrap().1, format!("{shown} ≜ {shown}"));
    }
}

#[test]
fn the_default_notation_takes_the_forms_of_papers_and_programs() {
    let mut dialogue =
        Dialogue::after("const Node\nac plus\ninfixr 5 <+>\ninfixl 7 mod\nprefix 3 not");
    assert_read_and_shown(
        &mut dialogue,
        &[
            ("f x (g y)", "f(x, g(y))", "f(x, g(y))"),
            ("f (g x) y + h a b", "+(f(g(x), y), h(a, b))", "f(g(x), y) + h(a, b)"),
            ("f x (a, b) g(c)", "f(x, (a, b), g(c))", "f(x, (a, b), g(c))"),
            ("plus (s a) (plus b c)", "plus(s(a), b, c)", "plus(s(a), b, c)"),
            (r"map l \x -> g x", r"map(l, \x. g(x))", "map(l, λx. g(x))"),
            (r"\x y. p y x", r"\x, y. p(y, x)", "λx, y. p(y, x)"),
            ("fun x (y z : t) => p x y z", r"\x, y:t, z:t. p(x, y, z)", "λx, y:t, z:t. p(x, y, z)"),
            (r"pi x\ sigma y\ p x y", r"pi(\x. sigma(\y. p(x, y)))", "pi(λx. sigma(λy. p(x, y)))"),
            (r"\lambda x.\, \forall y. p(x, y)", r"\x. ∀(\y. p(x, y))", "λx. ∀y. p(x, y)"),
            ("q ∧ ∀x y. ∃z. x < z", r"∧(q, ∀(\x. ∀(\y. ∃(\z. <(x, z)))))", "q ∧ (∀x y. ∃z. x < z)"),
            ("exists n : nat. p n", r"exists(\n:nat. p(n))", "exists (n:nat). p(n)"),
            ("[a, [], (b | c) | t]", "::(a, ::([], ::(|(b, c), t)))", "[a, [], (b | c) | t]"),
            ("a :: t", "::(a, t)", "a :: t"),
            ("((a, b), c, ())", "((a, b), c, ())", "((a, b), c, ())"),
            (
                r##"say("#\"(", -7, 1.5e-3)"##,
                r##"say("#\"(", -7, 1.5e-3)"##,
                r##"say("#\"(", -7, 1.5e-3)"##,
            ),
            ("-a * b - -c ^ d", "-(*(-(a), b), -(^(c, d)))", "-a * b - -(c ^ d)"),
            ("-(7) + (-7) ^ (-a)", "+(-(7), ^(-7, -(a)))", "-(7) + (-7) ^ (-a)"),
            ("(f a : t)", "f(a)", "f(a)"),
            ("(a * (- b) + (-(c + 1)))", "+(*(a, -(b)), -(+(c, 1)))", "a * -b + -(c + 1)"),
            ("p((f(a, b) : t), (c : u))", "p(f(a, b), c)", "p(f(a, b), c)"),
            ("f(a)(b, c)(d) [e]", "f(a, b, c, d, ::(e, []))", "f(a, b, c, d, [e])"),
            ("Node ?v ?Node 'Big Cat'", "Node(?v, ?Node, 'Big Cat')", "Node(?v, ?Node, 'Big Cat')"),
            ("a <+> b mod c <+> d", "<+>(a, <+>(mod(b, c), d))", "a <+> b mod c <+> d"),
            ("not a = b ∧ c", "∧(not(=(a, b)), c)", "not a = b ∧ c"),
            ("a ⊔ b ⊔ c ⊑ d → e", "→(⊑(⊔(⊔(a, b), c), d), e)", "((a ⊔ b ⊔ c) ⊑ d) → e"),
        ],
    );
}

#[test]
fn the_notation_of_the_paper_is_read() {
    let mut dialogue = Dialogue::after("Ax(f) = {A, C}\nAx(g) = {C}\nAx(g) = ∅");
    for problem in [
        "{X: f(a, g(b)) ≜ f(g(c), a)}",
        r"f(a, g(b)) \triangleq f(g(c), a)",
        "{X0: f(a, g(b))\n ≜ f(g(c), a)}; ∅; ∅",
    ] {
        assert_eq!(dialogue.terms(&format!("{problem}\nall")), ["f(a, g(X1))"]);
    }
    assert_eq!(dialogue.terms("X7(x, y):\n g(x) ≜ g(y)\nall"), [r"\x, y. g(X1(x, y))"]);
    assert_eq!(dialogue.text("det(1, (a, b), (b, a))"), dialogue.text("det 1 (a, b) (b, a)"));
}

#[test]
fn what_was_released_keeps_its_meaning() {
    let mut dialogue = Dialogue::after("set");
    for (written, meant) in [
        ("f (a, b)", "f(a, b)"),
        ("f (a) (b)(c)", "f(a, b, c)"),
        ("fun(x) => y", "=>(fun(x), y)"),
        ("fun (x) => y", "=>(fun(x), y)"),
        (r"\lambda. lambda", r"\lambda. lambda"),
        (r"\lambda, triangleq. g(\triangleq. a)", r"\lambda, triangleq. g(\triangleq'. a)"),
        ("a -1", "-(a, 1)"),
        (r"\∞, ∞. ∞", r"\∞, ∞'. ∞'"),
        (r"\1.2", r"\1. 2"),
        ("p(x', _, forall)", "p(x', _, forall)"),
        ("p(-(a), map(-))", r"p(-(a), map(\x. -(x)))"),
        ("-(a) ^ ¬(b)(c)", "^(-(a), ¬(b(c)))"),
        ("lgg (a)", "lgg(a)"),
    ] {
        assert_eq!(prefix(&mut dialogue, written), meant);
    }
    assert_eq!(dialogue.terms("lgg (a) =^= lgg (b)\nlgg"), ["lgg(X1)"]);
    assert_eq!(
        dialogue.json("ac f\nf(a, b, c) =^= f(d, e, g)\nbranches 1..4")["branches"][3]["index"],
        4
    );
    assert!(dialogue.session.script().starts_with("# hopau session, format 1\n"));
}

#[test]
fn a_session_says_format_2_just_if_it_needs_to() {
    for (script, format) in [
        ("p(-(a), ¬b) =^= f (a) (b)", 1),
        ("var Z : i\nlet n = -(a)\nnotation default\nZ =^= n\ncheck [a]\ndet(1, (a), (a))", 1),
        ("assoc f\nf (a) (b) =^= a", 2),
        ("-(a) - b =^= a", 2),
        ("f(a) =^= f(a, b)", 2),
        ("let t = g a", 2),
        ("const c", 2),
        ("comm F", 2),
        ("ac ⊔", 2),
        ("Ax(f) = {A}", 2),
        ("X: a =^= b", 2),
        ("notation lisp\nnotation default", 2),
    ] {
        let saved = Dialogue::after(script).session.script();
        assert!(saved.starts_with(&format!("# hopau session, format {format}\n")), "{saved}");
        assert_eq!(Dialogue::after(&format!("{saved}set")).session.script(), saved);
    }
}

#[test]
fn a_saved_session_of_format_1_keeps_its_one_minus() {
    let steps = "-(p) - r =^= -(q) - r\nstep 2\n";
    let mut dialogue = Dialogue::after(&format!("# hopau session, format 1\n{steps}"));
    let then = dialogue.terms("lgg");
    assert!(then[0].contains('\\'), "{then:?}");
    let alone = dialogue.session.script();
    assert!(alone.starts_with("# hopau session, format 1\n"));
    assert_eq!(Dialogue::after(&alone).terms("lgg"), then);
    // What is typed after it has a negation, and one file holds both.
    assert_eq!(dialogue.terms("-(p) - r =^= -(q) - r\nall"), ["-(-(X1), r)"]);
    assert_eq!(Dialogue::after(&dialogue.session.script()).terms("all"), ["-(-(X1), r)"]);
    let old = "# hopau session, format 1\nproblem -a =^= problem -b\nlgg";
    assert_eq!(Dialogue::after("set").terms(old), ["-(problem, X1)"]);
}

#[test]
fn a_constant_at_several_types_is_several_symbols() {
    let mut dialogue = Dialogue::after("const 1, 2 : int\nconst yes, no : bool");
    for (problem, note, answer) in [
        (
            "w(row(p), row(p)) =^= w(row(p, q), row(r))",
            "`row` is used with 1 and 2 arguments",
            "w(X1, row(X2))",
        ),
        ("f(f, f(a)) =^= f(f, f(b))", "with 0, 1 and 2 arguments", "f(f, f(X1))"),
        (
            "p(g(1), g(yes)) =^= p(g(2), g(no))",
            "`g` is used at the types `int -> i` and `bool -> i`",
            "p(g(X1), g(X2))",
        ),
        ("g(1) =^= g(no)", "each is a symbol of its own", "X1"),
    ] {
        assert!(dialogue.text(problem).contains(note), "{}", dialogue.text(problem));
        assert_eq!(dialogue.terms("all"), [answer]);
        assert_eq!(dialogue.json(&format!("check {answer}"))["least"], true);
    }
    dialogue.ask("ac &\ng(1) & g(yes) =^= g(no) & g(2)\nall\nexpect g((X : int)) & g((Y : bool))");
    assert!(dialogue.refusal("check g(X) & g(Y)").message().contains("more than one fits"));
    // Simple typing succeeds here, and so it stands.
    assert_eq!(prefix(&mut dialogue, "p(f(a), f(a, b))"), r"p(\x. f(a, x), f(a, b))");
}

#[test]
fn a_reading_that_may_not_be_meant_gets_a_note() {
    let mut dialogue = Dialogue::after("var Z");
    for (problem, note) in [
        ("Leaf(p) =^= Leaf(q)", "`const Leaf` makes it a constant"),
        ("p(_, _) =^= a", "`notation prolog`"),
        ("f(a b, c) =^= a", "`b` is an argument of the term before it. Is a comma missing?"),
        ("fun(x) => x =^= a", "an abstraction is `fun x => t`"),
    ] {
        assert!(dialogue.json(problem)["notes"][0].as_str().unwrap().contains(note), "{problem}");
        assert!(dialogue.text(problem).contains(note));
    }
    assert!(dialogue.json("f (g a) Z(b) ?Y(c) =^= -a - (b, (c, d, e))")["notes"].is_null());
}

#[test]
fn an_error_gives_the_true_cause_and_names_another_notation() {
    for (notation, command, said) in [
        ("default", "(* p (g p)) =^= (* q (g q))", "`notation lisp`"),
        ("default", "(lambda (x) (f x)) =^= a", "`notation lisp`"),
        ("default", "(let ((x 1)) x) =^= a", "`notation lisp`"),
        ("default", "(- a b) =^= a", "`notation lisp`"),
        ("default", "(wrap-up a) =^= a", "`notation lisp`"),
        ("default", "p(X) :- q(X) =^= p(a).\nall", "`notation prolog`"),
        ("default", "N is M + 1 =^= a", "`notation prolog`"),
        ("default", r"f(\+ a) =^= a", "`notation prolog`"),
        ("default", "f({a}) =^= a", "unexpected `{`"),
        ("default", "f(a =^= b)", "this `(` is still open at the `=^=`"),
        ("default", "f(a] =^= b", "this `]` cannot close a `(`"),
        ("default", "b =^= f(\"a)", "never closed"),
        ("default", r#"f("\q") =^= b"#, r"`\q` is no escape"),
        ("default", r"\m, n. m =^= \n. n", r"`\n. n` takes 1 argument, but the left side takes 2"),
        ("default", "Leaf(a) =^= Leaf(a, b)", "`const Leaf`"),
        ("default", "lgg f(a) =^= f(b)", "pose the problem first"),
        ("default", "a >>= f =^= a", "`infixl 6 >>=`"),
        ("default", r"a \wedge b =^= a", "of LaTeX's commands"),
        ("default", r"A \ B =^= a", "difference of sets"),
        ("default", "2 x =^= a", "`2 * x`"),
        ("default", "-2 ^ x =^= a", "`(-2) ^ x`"),
        ("default", "f[a, b] =^= a", "round brackets"),
        ("default", "a =^= b -- why", "a comment starts with `#`"),
        ("default", "lambda x. x =^= a", "`fun x y => t`"),
        ("default", "?x. g(x) =^= a", "a λ lost in saving"),
        ("default", "infixl 65 <+>", "from 0 to 9"),
        ("prolog", "(f a b) =^= (f a c)", "`notation lisp`"),
        ("prolog", r"\x. f(x) =^= a", "`notation default`"),
        ("prolog", "X #= 1 =^= a", "`#=(A, B)`"),
        ("prolog", "a = b = c =^= a", "needs brackets"),
        ("prolog", "F(a) =^= a", "`F` is no atom"),
        ("prolog", "_{a: 1} =^= a", "dicts are not read"),
        ("prolog", "greedy f(a) =^= f(b)", "pose the problem first"),
        ("prolog", "exercise hard", "Prolog has none"),
        ("lisp", "f(a, b) =^= f(a, c)", "`notation default`"),
        ("lisp", "(lam $1) =^= a", "bound by no `lam`"),
        ("lisp", "(f . a b) =^= a", "one term follows a dot"),
        ("lisp", "(f #;) =^= a", "unexpected `)`: expected a term"),
        ("lisp", "(f #(1 2]) =^= a", "this `]` cannot close a `(`"),
    ] {
        let error = Dialogue::after(&format!("notation {notation}")).refusal(command);
        assert!(one_line(&error.to_string()).contains(said), "{error}");
    }
}

#[test]
fn prolog_obeys_its_operators() {
    let mut dialogue = Dialogue::after(
        "notation prolog\n:- op(700, xfx, [likes, user:(===)]), op(200, fy, neg).\n:- module(m, [p/1,\n op(200, xfy, ::), op(100, yf, !)]).\n:- op(0, xfx, is).\n:- use_module(library(clpfd)).",
    );
    assert_read_and_shown(
        &mut dialogue,
        &[
            ("ann likes neg neg tea", "likes(ann, neg(neg(tea)))", "ann likes neg neg tea"),
            ("a :: b :: [] === c", "'==='('::'(a, '::'(b, [])), c)", "a :: b :: [] === c"),
            ("- n ! ! * 2", "*(-('!'('!'(n))), 2)", "-(!(!(n))) * 2"),
            ("is(a, likes)", "is(a, likes)", "is(a, likes)"),
            ("X #= 1, X in 1..9", "','('#='(X, 1), in(X, '..'(1, 9)))", "(X #= 1, X in 1 .. 9)"),
            ("n(1 000 000, 0xFF_FF)", "n(1000000, 65535)", "n(1000000, 65535)"),
            ("u('m²', 'µ', é)", "u(m², 'µ', é)", "u('m²', 'µ', é)"),
            ("s(\"a\n’x₁’\n–\")", "s(\"a\\n’x₁’\\n–\")", "s(\"a\\n’x₁’\\n–\")"),
        ],
    );
    let saved = dialogue.session.script();
    assert!(saved.starts_with("# hopau session, format 3\n"));
    assert_eq!(Dialogue::after(&saved).text("lgg"), dialogue.text("lgg"));
    for (command, said) in [
        ("a is b =^= c", ":- op(700, xfx, is)."),
        ("a likes b likes c =^= d", "needs brackets"),
        (":- op(700, xfz, a).", "xfx, xfy, yfx"),
        (":- op(700, xfx, 'a b').", "cannot be an operator"),
        ("reset\na likes b =^= c", "declare it"),
    ] {
        let error = dialogue.session.run(command).unwrap_err();
        assert!(one_line(&error.to_string()).contains(said), "{error}");
    }
}

#[test]
fn prolog_is_read_faithfully() {
    assert_read_and_shown(
        &mut Dialogue::after("notation prolog"),
        &[
            (
                "p(X, [1|T]) :- \\+ q, X is -1 - 2",
                "':-'(p(X, ::(1, T)), ','('\\\\+'(q), is(X, -(-1, 2))))",
                "p(X, [1|T]) :- \\+ q, X is -1 - 2",
            ),
            ("f(f, 'f'(a), f(), 'X', X)", "f(f, f(a), f(), 'X', X)", "f(f, f(a), f(), 'X', X)"),
            (
                "p(1, '1', \"1\", 1.0, 0'1, [], '[]')",
                "p(1, '1', \"1\", 1.0, 49, [], '[]')",
                "p(1, '1', \"1\", 1.0, 49, [], '[]')",
            ),
            (
                "p(- 1, -(a), - = +, `a`)",
                "p(-(1), -(a), =(-, +), ::(97, []))",
                "p(-(1), -a, (-) = (+), [97])",
            ),
            (
                "m:p /* a /* b */ */ --> {a, % c\n b}",
                "'-->'(':'(m, p), '{}'(','(a, b)))",
                "m:p --> {a, b}",
            ),
        ],
    );
    let mut dialogue = Dialogue::after("notation prolog\n% a remark\n/* of\nlines */\nac ','.");
    let clauses =
        "good(p, _, _) :-\n  tall(p),\n  old(p).\n=^=\ngood(q, a, a) :- old(q), tall(q).\nall.";
    assert_eq!(
        dialogue.ask(clauses).generalizations()[0].text,
        "good(X1, X2, X3) :- tall(X1), old(X1)"
    );
    dialogue.ask("expect good(A, B, C) :- old(A), tall(A).");
}

#[test]
fn lisp_is_read_faithfully() {
    assert_read_and_shown(
        &mut Dialogue::after("notation lisp"),
        &[
            ("(Wrap-up! ?v (f) f ())", "'Wrap-up!'(?v, f(), f, ())", "(Wrap-up! ?v (f) f ())"),
            (
                "[if #t '(1 . 2) #\\(]",
                "if('#t', quote('(.)'(1, 2)), '#\\\\(')",
                "(if #t '(1 . 2) #\\()",
            ),
            ("(lambda (n) (n n))", r"'(λ)'(\n. '(@)'(n, n))", "(lambda (n) (n n))"),
            (
                "(lam (lambda (p $1)))",
                r"'(λ)'(\x. '(λ)'(\y. p(x)))",
                "(lambda (x) (lambda (y) (p x)))",
            ),
            ("(lambda (x) a x)", r"'(λ)'(\x. begin(a, x))", "(lambda (x) a x)"),
        ],
    );
    let mut dialogue = Dialogue::after("notation lisp\n; a remark\nset ; why");
    let mut answer = |problem: &str| {
        let text = dialogue.ask(&format!("{problem}\nall")).generalizations().remove(0).text;
        dialogue.ask(&format!("expect {text}"));
        text
    };
    assert_eq!(answer("(f (lambda (x) x) (g a)) =^= (f id (g a b))"), "(f ?X1 ?X2)");
    assert_eq!(answer("(lambda (x) (g x)) =^= (lambda (y) (h y))"), "(lambda (x) (?X1 x))");
    assert_eq!(
        answer("(lambda (x) ((g a) x)) =^= (lambda (y) ((h a) y))"),
        "(lambda (x) (?X1 . (x)))"
    );
    assert_eq!(answer("((lambda (x) x) a) =^= ((lambda (y) y) b)"), "((lambda (x) x) ?X1)");
}

/// What random terms of a notation are made of. `_` stands for a subterm.
struct Parts {
    declarations: &'static str,
    leaves: &'static [&'static str],
    forms: &'static [&'static str],
}

const DEFAULT: Parts = Parts {
    declarations: "ac +\nassoc ++\nconst Node\ninfixr 6 <+>\ninfix 4 mod\nprefix 5 ~\nprefix 8 *",
    leaves: &[
        "a",
        "x",
        "x'",
        "7",
        "-7",
        "1.5",
        "[]",
        "()",
        r#""a \"b\" #""#,
        "Node",
        "'Leaf'",
        "'a b'",
        "'1'",
        "'[]'",
        "fun",
        "in",
        "if",
        "let",
        "of",
        "forall",
        "lambda",
        "'.'",
        "'µ'",
        "007",
        "+()",
        "A.b",
        "∅",
        "(^)",
        "(|)",
        "(¬)",
    ],
    forms: &[
        "f(_, _)",
        "g(_)",
        "+(_, _)",
        "++(_, _)",
        "-(_, _)",
        "-(_)",
        "*(_, _)",
        "*(_)",
        "^(_, _)",
        "∘(_, _)",
        "|(_, _)",
        "=(_, _)",
        "¬(_)",
        "'¬'(_, _)",
        "<+>(_, _)",
        "mod(_, _)",
        "(~ (_))",
        "⊔(_, _)",
        "→(_, _)",
        "[_, _]",
        "[_ | _]",
        "(_, _)",
        "(_, _, _)",
        "(∀x. _)",
        "(exists x y. _)",
        r"bind(\x. _)",
        r"/\(_, _)",
        "->(_, _)",
        "==(_, _)",
        "'.'(_, _)",
        "∷(_, _)",
        "List.map(_)",
        "(if (_) then (_) else (_))",
        "(let x = (_) in (_))",
        "(![X]: (_))",
    ],
};

pub const PROLOG_LEAVES: &[&str] = &[
    "a",
    "'A b'",
    "1",
    "-1",
    "1.5",
    "'1'",
    "[]",
    "'[]'",
    "{}",
    "\"s'\\\"\"",
    "(-)",
    "(dynamic)",
    "(mod)",
    "(:-)",
    "','",
    "'|'",
    "(;)",
    "!",
    "'\\n'",
    "''",
    "'.'",
    "'#'",
    "'/*'",
    "'=^='",
    "f()",
    "é",
    "'%'",
];
pub const PROLOG_FORMS: &[&str] = &[
    "f(_, _)",
    "f(_)",
    "-(_)",
    "-(_, _)",
    "+(_)",
    "\\(_)",
    "$(_)",
    "*(_, _)",
    "^(_, _)",
    "**(_, _)",
    "=(_, _)",
    "=(_, _, _)",
    "is(_, _)",
    "','(_, _)",
    ";(_, _)",
    "'|'(_, _)",
    "->(_, _)",
    ":-(_, _)",
    ":-(_)",
    "\\+(_)",
    "dynamic(_)",
    ":(_, _)",
    "/(_, _)",
    "[_, _]",
    "[_|_]",
    "{}(_)",
    "{}(_, _)",
    "'[|]'(_)",
    "'A'(_)",
];
const PROLOG: Parts =
    Parts { declarations: "notation prolog\nassoc ;", leaves: PROLOG_LEAVES, forms: PROLOG_FORMS };

const LISP: Parts = Parts {
    declarations: "notation lisp\nac +",
    leaves: &[
        "a",
        "x",
        "Y",
        "1",
        "-1.5",
        "1+",
        "()",
        "(f)",
        "|a b|",
        "|1|",
        "||",
        "|?a|",
        "|$0|",
        "|.|",
        "#t",
        "#\\)",
        "\"a;\\\"\"",
        "+",
        "lambda",
        "(lambda)",
        "(+)",
        "let",
        "quote",
        "@a",
        "#()",
    ],
    forms: &[
        "(f _ _)",
        "(f _)",
        "(+ _ _)",
        "(x _)",
        "(_ _)",
        "(_)",
        "'_",
        "`(a ,_)",
        "(a _ . b)",
        "(lambda (x) _)",
        "(lambda (x Y) _ _)",
        "(lam (p $0 _))",
        "(lambda () _)",
        "(|lambda| _)",
        "(1 _)",
        "(a . '_)",
        "#(_ _)",
        "#'_",
        "(f ,_)",
        "#+a _",
        "(let ((x _) (Y _)) _)",
        "(let* ((x _) (x _)) _ _)",
        "(let x ((Y _)) _)",
        "(letrec ((x _)) _)",
        "(let _ _)",
        "(define _ _)",
        "(define (f x . Y) _)",
        "(defun f (x &key (a _)) _)",
        "(forall ((x Int)) _)",
        "(case _ (_ _))",
    ],
};

pub fn random_term(rng: &mut Rng, leaves: &[&str], forms: &[&str], depth: u8) -> String {
    if depth == 0 {
        return leaves[rng.usize(..leaves.len())].into();
    }
    let mut pieces = forms[rng.usize(..forms.len())].split('_');
    let first = String::from(pieces.next().unwrap());
    pieces.fold(first, |term, piece| {
        let depth = rng.u8(depth / 2..depth);
        term + &random_term(rng, leaves, forms, depth) + piece
    })
}

/// `((+ a) b)` has a sum of one atom for its head, and `(let ((lam $0)) a)` binds `lam`.
fn is_refused_on_purpose(error: &hopau::Error) -> bool {
    ["a list at the head of a list is just", "`$0` is bound by no"]
        .iter()
        .any(|it| error.message().starts_with(it))
}

#[test]
fn what_is_printed_reads_back_in_each_notation() {
    for Parts { declarations, leaves, forms } in [DEFAULT, PROLOG, LISP] {
        let mut dialogue = Dialogue::after(declarations);
        for seed in seeds(300) {
            let written =
                random_term(&mut Rng::with_seed(seed), leaves, forms, 1 + (seed % 4) as u8);
            if let Err(error) = dialogue.session.run(&format!("problem {written} =^= a"))
                && is_refused_on_purpose(&error)
            {
                continue;
            }
            let term = prefix(&mut dialogue, &written);
            let answer = dialogue.ask("lgg").generalizations().remove(0);
            assert_eq!(prefix(&mut dialogue, &answer.text), term, "{written} as {}", answer.text);
            assert_eq!(dialogue.json("lgg")["generalizations"][0]["text"], answer.text);
            let screen = on_screen(&mut dialogue, &written);
            let pasted = dialogue.json(&screen);
            assert_eq!(
                [&pasted["problem"]["left"], &pasted["problem"]["right"]],
                [&term; 2],
                "{screen}"
            );
            if !declarations.starts_with("notation") {
                assert_eq!(prefix(&mut dialogue, &term), term);
            }
            dialogue.said.clear();
        }
    }
}

#[test]
fn a_problem_has_the_same_answers_in_each_notation() {
    const HEADS: &[&str] = &["seq", "eq", "sum", "sum", "prod", "p", "g", "h", "bind"];
    for seed in seeds(200) {
        let (notation, binders, heads) =
            if seed % 2 == 0 { ("prolog", 0, &HEADS[..8]) } else { ("lisp", 2, HEADS) };
        let style = Style { binders, heads, ..Style::MIXED };
        let mut typed =
            Dialogue::after(&format!("{}notation {notation}", random::problem(seed, style)));
        let texts = |dialogue: &mut Dialogue| {
            dialogue
                .ask("all")
                .generalizations()
                .into_iter()
                .map(|it| it.text)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let answers = texts(&mut typed);
        let posed = typed.ask("state").to_string();
        let problem = posed.split_once("  S  ").unwrap().0.trim().strip_prefix("A").unwrap();
        let mut untyped =
            Dialogue::after(&format!("{}notation {notation}\n{problem}", random::DECLARATIONS));
        let own = texts(&mut untyped);
        untyped.ask(&format!("expect {answers}"));
        typed.ask(&format!("expect {own}"));

        untyped.wander(&mut Rng::with_seed(seed), 100);
        let mut again = Dialogue::after(&untyped.session.script());
        assert_eq!(again.text("result"), untyped.text("result"));
    }
}

#[test]
fn every_command_works_in_each_notation() {
    for (notation, problem, answer, shown) in [
        ("prolog", "g(a) + 'B' =^= 'B' + g(c)", "g(A) + 'B'", "g(X3) + 'B'"),
        ("lisp", "(+ (g a) B) =^= (+ B (g c))", "(+ (g ?a) B)", "(+ (g ?X3) B)"),
    ] {
        let mut dialogue = Dialogue::after(&format!("notation {notation}\nac +\n{problem}"));
        dialogue.ask(&format!("branches\nrules\nhint\nclassify\nchoose\nundo auto\nall\nexpect {answer}\ncheck {answer}\nderive 1"));
        for command in ["state", "trace", "tree", "result"] {
            let text = dialogue.text(command).replace(char::is_numeric, "3");
            assert!(text.contains(shown), "{text}");
        }
        assert_eq!(
            dialogue.json(&format!("let t = {answer}\ncompare t, {answer}"))["relation"],
            "equivalent"
        );
        let answer = dialogue.ask("exercise AC 5\nall").generalizations().remove(0).text;
        assert_eq!(dialogue.json(&format!("check {answer}"))["least"], true);
        assert_eq!(Dialogue::after(&dialogue.session.script()).text("all"), dialogue.text("all"));
    }
}

#[test]
fn the_limits_and_the_encodings_hold_in_each_notation() {
    for (notation, open, close) in [
        ("default", "[a, ", "]"),
        ("default", "f a (", ")"),
        ("default", "∀x. -", ""),
        ("prolog", "[a|", "]"),
        ("prolog", "a, \\+ (", ")"),
        ("lisp", "(f '", ")"),
        ("lisp", "(lambda (x) (x ", "))"),
    ] {
        let script = |depth| {
            let [left, right] = ["b", "c"]
                .map(|core| format!("{}{core}{}", open.repeat(depth), close.repeat(depth)));
            format!("problem {left} =^= {right}\nlgg")
        };
        let flags = ["run", "--json", "--notation", notation, "-"];
        let replies = Folder::new().hopau(&flags, script(100_000)).replies();
        assert!(
            replies[1]["generalizations"][0]["text"].as_str().unwrap().len() > 200_000,
            "{open}"
        );
        if !close.is_empty() && open.len() < 5 {
            Folder::new()
                .hopau(&["run", "--notation", notation, "-"], script(1_300_000))
                .assert_refused("nested too deeply");
        }
    }
    for (notation, problem) in [
        ("prolog", "p('é – x',\u{a0}e\u{301}, a) ≜ p(’é – x’, é, b)"),
        ("lisp", "(p “é – x”\te\u{301} a) ≜ (p \"é – x\" é b)"),
    ] {
        let script = format!("\u{FEFF}notation {notation}\r\n{problem}\r\nlgg");
        let wide: Vec<u8> = script.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let run = Folder::new().hopau(&["run", "--json", "-"], wide);
        let answer = &run.replies()[2]["generalizations"][0];
        assert!(
            answer["left"].as_object().unwrap().len() == 1
                && answer["text"].as_str().unwrap().contains("é – x"),
            "{answer}"
        );
    }
}

#[test]
fn the_command_line_and_the_library_take_a_notation() {
    let run = Folder::new().hopau(
        &["solve", "--notation", "prolog", "--ac", ",", "p :- a, b.", "p :- c, a. % why"],
        "",
    );
    assert!(run.out.contains("p :- a, X1"), "{run:?}");
    let problem =
        hopau::Problem::new("(+ a (f b))", "(+ (f c) a)").notation(hopau::Notation::Lisp).ac("+");
    assert_eq!(problem.solve(hopau::Mode::All).unwrap().generalizations()[0].text, "(+ a (f ?X1))");
    assert_eq!(
        hopau::Problem::new("-a", "-b").solve(hopau::Mode::Lgg).unwrap().generalizations()[0].text,
        "-X1"
    );
}

#[test]
fn letters_are_one_just_if_a_paper_means_them_to_be() {
    let mut dialogue = Dialogue::after("𝛌𝑣. p(𝜙, 𝜑, µ, 𝑥, 𝐱, 𝜙) =^= λv. p(ϕ, φ, μ, x, 𝑥, 𝜑)");
    let now = dialogue.terms("lgg");
    assert_eq!(now, [r"\v. p(ϕ, φ, μ, x, X1, X2)"]);
    assert_eq!(Dialogue::after(&dialogue.session.script()).terms("lgg"), now);

    let old = "# hopau session, format 1\np(µ, 𝐱) =^= p(μ, x)\napply Dec at X0\napply Sol at X1\napply Dec at X2";
    let mut dialogue = Dialogue::after(old);
    for (more, format) in [("set", 1), ("const c", 2)] {
        dialogue.ask(more);
        let saved = dialogue.session.script();
        assert!(saved.starts_with(&format!("# hopau session, format {format}\n")));
        assert_eq!(Dialogue::after(&saved).terms("result"), ["p(X3, x)"]);
    }
}

#[test]
fn lisp_stays_untyped_and_faithful_under_axioms() {
    let mut dialogue =
        Dialogue::after("notation lisp\nunit + 0\nassoc compose, append\nunit append ()");
    let mut answer =
        |problem: &str| dialogue.ask(&format!("{problem}\nall")).generalizations().remove(0).text;
    assert_eq!(
        answer("(lambda (l) (fold + l)) =^= (lambda (l) (fold * l))"),
        "(lambda (l) (fold ?X1 l))"
    );
    assert_eq!(answer("(append a () b) =^= (append a b c)"), "(append a b ?X1)");
    assert!(dialogue.refusal("((compose f) x) =^= (f x)").message().contains("is just `f`"));
    assert!(dialogue.text("(f a) =^= (f b)\ncheck (f X)").contains("A variable starts with `?`"));
    assert!(!dialogue.text("check (f ?X ?Y)").contains("no constant"));
}
