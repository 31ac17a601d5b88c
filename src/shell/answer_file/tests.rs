use super::*;

/// The answers as `problem: term`, with `?` after a mention, and prose in quotes.
fn read(notation: Notation, symbols: &str, text: &str) -> Vec<String> {
    let vocabulary =
        AnswerWords { notation, symbols: symbols.split(' ').map(Into::into).collect() };
    let lines = Lines::read(std::io::Cursor::new(text.to_owned())).unwrap();
    let shown = |StudentAnswer { problem, text, reading, .. }| match reading {
        TakenFor::Answer => format!("{problem}: {text}"),
        TakenFor::Mention => format!("{problem}: {text}?"),
        TakenFor::Prose => format!("{problem}: \"{text}\""),
    };
    let file = AnswerFile::of(&lines, &vec![vocabulary; 3]).unwrap();
    file.written.into_iter().map(shown).collect()
}

#[track_caller]
fn assert_cut(notation: Notation, symbols: &str, text: &str, terms: [&str; 2]) {
    let expected = terms.map(|term| format!("1: {term}"));
    assert_eq!(read(notation, symbols, &format!("1: {text}")), expected, "{text}");
}

#[test]
fn a_list_is_cut_at_the_commas_between_its_terms() {
    for terms in [
        ["f(a, X)", "f(X, d)"],
        [r"\x, y. X(x, y)", "λx:i -> i, y. y"],
        [r"\x -> x'", r"x\ f x'"],
        ["forall x, y. p(x)", "[a, b | T]"],
        ["f(a))", r#""a\", #""#],
        [r"\_, y. y", "'a,b'"],
        [r"\acc. f (g X) acc", "Rest + a"],
        [r"f(a) /\ X", r"f(a) \/ X"],
        ["X = a", "f(X) or f(Y)"],
    ] {
        let text = format!("{}. # why, then", terms.join(", "));
        assert_cut(Notation::Default, "f a :: + = or", &text, terms);
    }
}

#[test]
fn separators_names_substitutions_and_explanations_are_no_terms() {
    for text in [
        "f(a, X); a + Y",
        "f(a, X) or a + Y.",
        "either f(a, X), or a + Y",
        "f(a, X) and a + Y",
        "f(a, X) | a + Y",
        "f(a, X)/a + Y",
        "f(a, X) as well as a + Y ✓",
        "(a) f(a, X) (b) a + Y -- by symmetry",
        "1) f(a, X), 2) a + Y?",
        "f(a, X) ✓\na + Y - as above",
        "f(a, X)   a + Y",
        "{f(a, X), a + Y}",
        "mcsg = {\n f(a, X),\n a + Y\n}",
        "[f(a, X), a + Y]",
        "\n- f(a, X)\n* a + Y",
        "\n• f(a, X)\n•a + Y",
        "\n  1. f(a, X)\n  2. a + Y",
        "\na) f(a, X)\nb) a + Y",
        "\n(i) f(a, X)\n(ii) a + Y",
        "f(a,\n X), a +\n Y",
        "`f(a, X)`, **a + Y**",
        "\n```\nf(a, X)\na + Y\n```",
        r"$f(a, X)$ and \(a + Y\)",
        r"$\{ f(a, X),\ a + Y \}$",
        "g1 = f(a, X), g2 = a + Y",
        "G = f(a, X); lgg(s, t) = a + Y",
        "X0 ↦ f(a, X)\nX0σ = a + Y",
        "The lggs are f(a, X) and a + Y.",
        "Answers: f(a, X), a + Y",
        "\nlgg 1: f(a, X)\nlgg 2: a + Y",
        "f(a, X) with {X ↦ b}, {X ↦ f(b, c)}, a + Y with σ1 = {Y -> b}, σ2 = {Y := c}",
        "f(a, X) where X = b\na + Y {b/Y}",
        "f(a, X)\n  σ1 = {X ↦ b}\n  left: X ↦ c\na + Y\n  Y: b ≜ c",
        "f(a, X) (by Dec-A), a + Y (from the left)",
        "f(a, X), a + Y because f(X, Y) is too general",
        "f(a, X), a + Y, but not f(X, Y)",
    ] {
        assert_cut(Notation::Default, "f a b c +", text, ["f(a, X)", "a + Y"]);
    }
}

#[test]
fn prose_is_kept_apart_from_answers() {
    let text = "1: f(X)\nI am not sure\nHere g(a) meets g(b)\nf(Y) is too general\nJo Smith\nit is a guess";
    let expected = [
        "1: f(X)",
        "1: \"I am not sure\"",
        "1: g(a)?",
        "1: g(b)?",
        "1: \"f(Y) is too general\"",
        "1: \"Jo Smith\"",
        "1: \"it is a guess\"",
    ];
    assert_eq!(read(Notation::Default, "f g a b", text), expected);
}

#[test]
fn labels_are_read_in_many_styles() {
    let styles = [
        "N:",
        "N.",
        "N)",
        "(N)",
        "[N]",
        "N.)",
        "N :",
        "N -",
        "N\t",
        "N,",
        "#N",
        "QN",
        "QN:",
        "q.N)",
        "Na:",
        "N(a)",
        "N a)",
        "N.1",
        "7.N",
        "Problem N\n",
        "problem N.",
        "Exercise N:",
        "Ex. N -",
        "Task #N:",
        "## Problem N\n",
        "**N.**",
        "**Problem N:**",
        "- N:",
        "| N |",
        "Answer N:",
        "Answer to problem N:",
        "Tehtävä N:",
        r"\item[N.]",
        r"\item",
        r"\textbf{Problem N:}",
        "\\section*{Exercise N}\n",
        "Problem N\n1.",
        "Problem N\nAnswer 1:",
        "N\n",
    ];
    for style in styles {
        let line = |n: usize| format!("{} f{n}(X)\n", style.replace('N', &n.to_string()));
        let text = format!("Sheet 2: my answers\n{}{}{}", line(1), line(2), line(3));
        let expected = ["1: f1(X)", "2: f2(X)", "3: f3(X)"];
        assert_eq!(read(Notation::Default, "f", &text), expected, "{text}");
    }
    for text in [
        "1: f(X) 2: 2 * X; 3: g(X)",
        "Exercise 1\n1.f(X)\n2:\n2 * X\n3)g(X)",
        "I. f(X)\nII. 2 * X\nIII. g(X)",
    ] {
        assert_eq!(
            read(Notation::Default, "*", text),
            ["1: f(X)", "2: 2 * X", "3: g(X)"],
            "{text}"
        );
    }
}

#[test]
fn clauses_end_in_full_stops_and_s_expressions_in_spaces() {
    for terms in [["p(X) :- q, r", "s --> a, b"], ["{X}", r"\+ 'a. b'"], ["X =.. [0'(]", "{1.5}"]] {
        for between in [". ", ".\n", ". /* or, */ "] {
            let text = format!("{}. % why, then", terms.join(between));
            assert_cut(Notation::Prolog, ":- {} , =..", &text, terms);
        }
    }
    assert_cut(Notation::Prolog, "f", "lgg = f(X), or g(Y)", ["f(X)", "g(Y)"]);
    for terms in [["(f 'a ?X)", "(f ?X 'b)"], [r"(g |)| #\( ,x)", "set!"], ["'?X", "(g #t)"]] {
        for between in [" ", ", ", "\n  ", " or "] {
            assert_cut(Notation::Lisp, "f", &format!("{} ; why, then", terms.join(between)), terms);
        }
    }
    assert_cut(Notation::Lisp, "a", "lgg = (g\n#t) a", ["(g #t)", "a"]);
}
