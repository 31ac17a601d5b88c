//! A saved session keeps its meaning where a text is read otherwise today.

use crate::support::Dialogue;

/// A notation, a term, and what format 2 reads it as.
const CHANGED: &[(&str, &str, &str)] = &[
    ("default", "forall u, owns u -> rich", r"forall(\u. forall(\owns. forall(\u'. rich)))"),
    ("default", "g(forall x, p)", "g(forall(x), p)"),
    ("default", "if a then b else c", "if(a, then, b, else, c)"),
    ("default", "let x = a in x", "=(let(x), a(in, x))"),
    ("default", "a ∷ b ∷ c", "∷(∷(a, b), c)"),
    ("default", "a == (b, c)", "=(a, =(b, c))"),
    ("default", "a → b ↔ c", "→(a, ↔(b, c))"),
    ("lisp", "(let ((x 1)) x)", "let('(@)'(x(1)), x)"),
    ("lisp", "(lambda (x y) 'x)", r"'(λ)'(\x. '(λ)'(\y. quote(x)))"),
    ("lisp", "(lambda (&rest r) r)", r"'(λ)'(\'&rest'. '(λ)'(\r. r))"),
    ("lisp", r#"(k "a""b")"#, r#"k("a\"b")"#),
    ("lisp", "(k #+a b)", "k('#+a', b)"),
    ("lisp", "(lambda (x) (k . (?Y x)))", r"'(λ)'(\x. k(Y, x))"),
];

fn left(dialogue: &mut Dialogue) -> String {
    dialogue.json("problem")["problem"]["left"].as_str().unwrap().into()
}

fn format(dialogue: &Dialogue) -> char {
    dialogue.session.script().lines().next().unwrap().chars().last().unwrap()
}

#[test]
fn an_old_session_keeps_its_reading_through_saving() {
    for &(notation, term, meant) in CHANGED {
        let commands = format!("notation {notation}\nlet t = {term}\n{term} =^= t\nauto");
        let mut old = Dialogue::after(&format!("# hopau session, format 2\n{commands}"));
        let trace = old.text("trace");
        for (more, expected) in [("set", '2'), ("notation default\nac Nat.add", '3')] {
            old.ask(&format!("{more}\nnotation {notation}"));
            let mut again = Dialogue::after(&old.session.script());
            assert!(format(&old) <= expected && format(&again) == format(&old), "{term}");
            assert_eq!(again.text("trace"), trace);
            assert_eq!(left(&mut again), meant);
        }
        assert!(old.text("problem").contains("read as format 2 read it"));

        let mut new = Dialogue::after(&commands);
        assert_eq!(format(&new), '3', "{term}");
        assert_eq!(Dialogue::after(&new.session.script()).text("trace"), new.text("trace"));
        assert_ne!(left(&mut new), meant);
    }
}

#[test]
fn what_is_refused_today_still_opens() {
    for commands in [
        "case n of z =^= f x where y",
        r"a /\x. x =^= a",
        r"g(x\/) =^= a",
        "problem ==^=a",
        "notation lisp\n#\\ =^= #\\",
        "notation lisp\n(f a#;b) =^= a",
        "notation prolog\n:- op(700, xfx, a).\n=^= :- op(700, xfx, b).",
    ] {
        let mut old = Dialogue::after(&format!("# hopau session, format 2\n{commands}\nstep"));
        let trace = old.text("trace");
        old.ask("notation prolog\n:- op(700, xfx, c).");
        let mut again = Dialogue::after(&old.session.script());
        assert_eq!(again.text("trace"), old.text("trace"));
        assert!(trace.contains("X0"));
    }
}

#[test]
fn a_session_says_format_3_just_if_it_needs_to() {
    for (commands, expected) in [
        ("if(a, in, of) =^= a", '1'),
        ("a ∷ b =^= forall x, y. a ↔ b", '2'),
        ("infix 4 ==, ->\na == b =^= a -> b", '2'),
        ("notation lisp\n(lambda (x) (define a 'b) \"c\") =^= (let () #t)", '2'),
        ("a -> b =^= a", '3'),
        ("~ a =^= a", '3'),
        ("f . g =^= a", '3'),
        ("List.rev =^= a", '3'),
        ("+() =^= a", '3'),
        (r"f (x \ x) =^= a", '3'),
        ("![X]: p =^= a", '3'),
        ("comm ==", '3'),
        ("notation prolog\n1 000 =^= a", '3'),
        ("notation prolog\np(\"a\n–\") =^= a", '3'),
        ("notation lisp\n#(a) =^= a", '3'),
        ("notation lisp\n(a #;b) =^= a", '3'),
        ("notation lisp\n(a . 'b) =^= a", '3'),
        ("notation lisp\n(lambda (1) a) =^= a", '3'),
        ("# hopau session, format 2\na -> b =^= a", '3'),
    ] {
        let dialogue = Dialogue::after(commands);
        assert_eq!(format(&dialogue), expected, "{commands}");
        let saved = dialogue.session.script();
        assert_eq!(Dialogue::after(&saved).session.script(), saved);
    }
}

#[test]
fn a_space_that_ends_a_term_is_saved() {
    for commands in ["notation prolog\n32 =^= 0' ", "notation lisp\n#\\space =^= #\\ "] {
        let mut dialogue = Dialogue::after(commands);
        let lgg = dialogue.terms("lgg");
        assert_ne!(lgg, ["X1"]);
        assert_eq!(Dialogue::after(&dialogue.session.script()).terms("lgg"), lgg);
    }
}
