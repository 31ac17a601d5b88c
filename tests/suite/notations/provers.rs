//! The forms that provers and functional programs have, in the default notation.

use super::{assert_read_and_shown, prefix};
use crate::support::{Dialogue, one_line};

#[test]
fn their_forms_are_read() {
    assert_read_and_shown(
        &mut Dialogue::after("set"),
        &[
            (
                "forall u v, owns u v -> rich",
                r"forall(\u. forall(\v. ->(owns(u, v), rich)))",
                "forall u v. owns(u, v) -> rich",
            ),
            ("∃ k : int, k + 4 = 9", r"∃(\k:int. =(+(k, 4), 9))", "∃(k:int). k + 4 = 9"),
            (
                r"~ a /\ b \/ c -> d <-> e",
                r"<->(->(\/(/\(~(a), b), c), d), e)",
                r"~a /\ b \/ c -> d <-> e",
            ),
            ("a → b ↔ c", "↔(→(a, b), c)", "(a → b) ↔ c"),
            ("a ∷ b ∷ t == u", "==(∷(a, ∷(b, t)), u)", "a ∷ b ∷ t == u"),
            ("map (f . g . h) l", "map('.'(f, '.'(g, h)), l)", "map(f . g . h, l)"),
            (
                "Data.Map.insert k (List.rev l)",
                "Data.Map.insert(k, List.rev(l))",
                "Data.Map.insert(k, List.rev(l))",
            ),
            ("if a >= b then a else b", "if(>=(a, b), a, b)", "if(a >= b, a, b)"),
            (
                "let w = side in area w + 1",
                r"let(side, \w. +(area(w), 1))",
                "let w = side in area(w) + 1",
            ),
            (r"each (v \ likes v tea)", r"each(\v. likes(v, tea))", "each(λv. likes(v, tea))"),
        ],
    );
}

#[test]
fn an_operator_needs_no_spaces() {
    let mut dialogue = Dialogue::after("set");
    for operator in
        r"\/ /\ -> <-> == /= != => <=> & && | || <= >= ++ :: ∷ → ∧ ∨ + - * / ^".split(' ')
    {
        for [left, right] in [["p", "q"], ["P", "Q"], ["1", "2"], ["p x", "~q"], ["p(x)", "(q)"]] {
            let [tight, spaced] = ["", " "].map(|space| [left, operator, right].join(space));
            assert_eq!(prefix(&mut dialogue, &tight), prefix(&mut dialogue, &spaced), "{tight}");
        }
    }
}

#[test]
fn each_form_means_what_its_language_means() {
    let mut dialogue = Dialogue::after("set");
    for (written, meant) in [
        ("forall x, exists y, p x y", "forall x. exists y. p(x, y)"),
        ("∀x, ∃y. p x y", "∀x. ∃y. p(x, y)"),
        ("forall x, y. p x y", "forall x y. p(x, y)"),
        ("∀Xs,Ys.p(Xs,Ys)", "∀Xs Ys. p(Xs, Ys)"),
        ("forall (x y : t) (f : t -> t), f x = y", "forall (x y : t) (f : t -> t). f(x) = y"),
        ("forall f : (t -> t) -> t, y : t, p f y", "forall (f : (t -> t) -> t) (y : t). p(f, y)"),
        ("forall x, p x => q", "forall x. (p(x) => q)"),
        ("λ x y, p x y", r"\x, y. p(x, y)"),
        ("λ x, y. p x y", r"\x, y. p(x, y)"),
        ("forall x, (p x)", "forall x. p(x)"),
        ("forall l, List.rev l = l", "forall l. 'List.rev'(l) = l"),
        ("forall n, Z.add n 0 = n", "forall n. 'Z.add'(n, 0) = n"),
        ("forall f g, f . g = g", "forall f g. '.'(f, g) = g"),
        (r"\forall x, p x", "∀x. p(x)"),
        ("g(forall x, p x, a)", "g((forall x. p(x)), a)"),
        ("![X, Y]: p(X) = Y & ? [Z] : ~ q(Z)", "(∀X Y. p(X) = Y) & (∃Z. ~(q(Z)))"),
        ("if (a) then if b then c else d else(e)", "if(a, if(b, c, d), e)"),
        ("if if(a, b, c) then -1 else x + 1", "if(if(a, b, c), -1, x + 1)"),
        ("(if a b c)", "if(a, b, c)"),
        ("1 + let x := a in let x = g x in x", r"1 + let(a, \x. let(g(x), \x. x))"),
        ("let f x y = g y x in f a b", r"let(\x, y. g(y, x), \f. f(a, b))"),
        (r"pi x \ p x => q x", r"pi(\x. p(x) => q(x))"),
        (r"map \ x -> g x", r"map(\x. g(x))"),
        (
            "p(if, then, in(of), do(with), where)",
            "p('if', 'then', 'in'('of'), 'do'('with'), 'where')",
        ),
        ("f 'of' end", "f(of, end)"),
        ("exists p l = b", "exists(p, l) = b"),
    ] {
        assert_eq!(prefix(&mut dialogue, written), prefix(&mut dialogue, meant), "{written}");
    }
    assert_eq!(
        dialogue.terms("keep (odd . size) a =^= keep (odd . size) b\nall"),
        ["keep('.'(odd, size), X1)"]
    );
    let sum = "ac Nat.add\nNat.add a b =^= Nat.add b c\nall";
    assert_eq!(dialogue.terms(sum), ["Nat.add(X1, b)"]);
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (term, said) in [
        ("case n of zero", "`case ... of` is not read"),
        ("match n with | z => a", "`match ... with` is not read"),
        ("f x where x = 1", "`where` is not read"),
        ("do x <- m", "`do` is not read"),
        ("if a then b", "expected `else`"),
        ("if a then b else c fi", "this kind of `if`"),
        ("a then b", "`if c then t else s`"),
        ("x in s", "`infix 4 in`"),
        ("let x = 1", "expected `in`"),
        ("let rec f x = f x in f a", "`let rec` is not read"),
        ("let x = 1 in x end", "`end` is not read"),
        ("let x : t := 1 in x", "a type in a `let`"),
        ("let (a, b) = p in a", "`let x = t in s`"),
        ("function x -> x", "`function` binds nothing"),
        ("lambda x . x", "`lambda` binds nothing"),
        ("g(∀ x y ∈ s, p x)", "a quantifier with a bound"),
        ("[x | x <- l]", "`infixl 6 <-`"),
        ("m >> (n)", "`infixl 6 >>`"),
        ("f (x : y : zs)", "`x :: xs`"),
        ("f (x : g xs)", "`x :: xs`"),
        ("l.length", "`List.rev`"),
        (r"\x. f(x x)", "a comma may be missing before `x`"),
    ] {
        let error = Dialogue::after("set").refusal(&format!("problem {term} =^= a"));
        assert!(one_line(&error.to_string()).contains(said), "{error}");
    }
}

#[test]
fn a_doubtful_reading_gets_one_note() {
    let mut dialogue = Dialogue::after("comm =\nconst c : money");
    for (problem, note) in [
        ("total (p : ps) =^= total (p : ps)", "`ps` is read as a type"),
        (r"\x,y. x+y = y+x =^= \x. x+0 = x", "The numbers of binders differ"),
        ("quit ExitSuccess a =^= quit ExitSuccess b", "`const ExitSuccess`"),
        ("f(a b, c) =^= f(a, c)", "Is a comma missing?"),
        ("![X]: p(X) => q(X) =^= a", "up to the next connective"),
        ("n mod 2 =^= a", "`infixl 7 mod`"),
        (r"f (s \ t) =^= a", "never used"),
        ("forall x, f . g = h x =^= a", "`(f . g)`"),
        ("forall g, f . g = g . f =^= a", "`(f . g)`"),
        ("~ a = b =^= a", "`~(a = b)`"),
    ] {
        let notes = dialogue.json(problem)["notes"].as_array().unwrap().clone();
        assert!(notes.len() == 1 && notes[0].as_str().unwrap().contains(note), "{notes:?}");
    }
    let plain = "f (a : nat) (b : T) (c : money) Xs (~ p a ∧ b = d) (zip l div) =^= g Xs Once";
    assert!(dialogue.json(plain)["notes"].is_null());
    assert!(dialogue.json("forall x, y . p x y =^= forall x, (f . g) = h")["notes"].is_null());
}
