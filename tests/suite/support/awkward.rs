//! Random problems whose names mean something to LaTeX, HTML, Markdown or Graphviz, or are too long
//! for a line.

use fastrand::Rng;

/// The ways to write a term in one notation. Each `@` of a form stands for a subterm.
#[derive(Clone, Copy)]
pub struct Notation {
    declarations: &'static str,
    leaves: &'static [&'static str],
    quotes: &'static [char],
    forms: &'static [&'static str],
    /// A form that has no space in it, or as few as can be.
    successor: &'static str,
    binders: &'static [&'static str],
    /// A problem of two sides `@` that ends in Mer, with the binders `§` and `¶` in its label.
    frame: &'static str,
}

pub const NOTATIONS: [Notation; 3] = [
    Notation {
        declarations: "ac &\ninfixl 6 <+>\ncomm <+>\ninfixl 7 mod\nprefix 7 ~~\ncomm 'a%b'",
        leaves: &[
            "_", "_1", "x''", "β_1'", "größe", "名前", "∞", "⊥", "-7", "1.5e3", "?v", "Z9", "[]",
            "ǘ", "?'a b'",
        ],
        quotes: &['"', '\''],
        forms: &[
            "(@ & @ & @)",
            "(@ <+> @)",
            "(@ mod @)",
            "(@ % @)",
            "(@ ^ @)",
            "(@ ⊔ @)",
            "(@ ⨝ @)",
            "(@ ++ @)",
            "(~~ @)",
            "(-(@))",
            "(¬(@))",
            "[@, @ | @]",
            "[@]",
            "(@, @)",
            "(∀x y. @)",
            "(exists z. @)",
            "'a%b'(@, @)",
            "snake_case(@)",
        ],
        successor: "succ(@)",
        binders: &["_", "∞", "x'", "α_1", "名", "⊤", "a_long_name_for_a_bound_variable"],
        frame: "λ§, ¶. q(g(§), g(¶), @) =^= λu, v. q(h(v), h(u), @)",
    },
    Notation {
        declarations: "notation prolog\nac ','\ncomm =",
        leaves: &[
            "_", "_G1", "Xs", "!", "[]", "{}", "0'a", "-7", "1.0Inf", "($)", "(#=)", "(~)",
            "größe", "名前",
        ],
        quotes: &['"', '\''],
        forms: &[
            "(@ :- @, @)",
            r"(\+ @)",
            "(@ ; @)",
            "(@ -> @)",
            "(@ --> @)",
            "(@ = @)",
            r"(@ \== @)",
            "(@ is @)",
            "(@ ^ @)",
            "(@ << @)",
            "[@, @|@]",
            "{@}",
            "(lists:member/2:(@))",
            "'$VAR'(@)",
        ],
        successor: "s(@)",
        binders: &["a", "'%'"],
        frame: "q(§, §, @) =^= q(¶, ¶, @)",
    },
    Notation {
        declarations: "notation lisp\nac +\ncomm =",
        leaves: &[
            "#t", r"#\a", "&rest", "*x*", "set!", "?v", "$x", "%", "^", "~", "a->b", "()", "1/2",
            "größe", "名前",
        ],
        quotes: &['"', '|'],
        forms: &[
            "(+ @ @ @)",
            "(= @ @)",
            "'@",
            "`(a ,@)",
            "(@ @ . z)",
            "(lambda (x y) @)",
            "(lam (f $0 @))",
            "(null? @)",
            "((f @) @)",
            "(<b> @)",
        ],
        successor: "'@",
        binders: &["_", "∞", "a->b", "%", "|a b|", "|{,}|", "k=", "->", "&rest", "$", "^"],
        frame: "(lambda (§ ¶) (q (g §) (g ¶) @)) =^= (lambda (u v) (q (h v) (h u) @))",
    },
];

/// What a quotation can have in it. The last ones have no place to break.
const TEXTS: &[&str] = &[
    " ",
    "  ",
    "#",
    "$",
    "$$",
    "%",
    "&",
    "_",
    "^",
    "~",
    "{",
    "}",
    "[",
    "]",
    r"\\",
    r"\n",
    "`",
    "!`",
    "<b>",
    "--",
    "*",
    "λ",
    "≜",
    "é",
    "名",
    "😀",
    r"\\end{document}",
    "[a](b)",
    "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW",
    "名名名名名名名名名名名名名名名名",
];

fn pick(rng: &mut Rng, among: &[&'static str]) -> &'static str {
    among[rng.usize(..among.len())]
}

fn leaf(rng: &mut Rng, notation: Notation) -> String {
    match rng.u8(..12) {
        0 => format!("m{}", pick(rng, &["m", "W", "_", "9", "名"]).repeat(rng.usize(20..90))),
        1 => "8".repeat(rng.usize(20..120)),
        2..6 => {
            let quote = notation.quotes[rng.usize(..2)];
            let text: String = (0..rng.u8(1..5)).map(|_| pick(rng, TEXTS)).collect();
            format!("{quote}{text}{quote}")
        }
        _ => pick(rng, notation.leaves).into(),
    }
}

/// The form, with a subterm for each `@`.
fn filled(form: &str, mut subterm: impl FnMut() -> String) -> String {
    form.chars().map(|sign| if sign == '@' { subterm() } else { sign.into() }).collect()
}

/// `shape` chooses the forms and `names` the leaves, so that two sides can share their shape.
fn term(shape: &mut Rng, names: &mut Rng, notation: Notation, depth: u8) -> String {
    match shape.u8(..10) {
        _ if depth == 0 => leaf(names, notation),
        0 => (0..names.u8(16..40))
            .fold(leaf(names, notation), |inner, _| notation.successor.replace('@', &inner)),
        1 => term(&mut names.fork(), names, notation, depth - 1),
        _ => filled(pick(shape, notation.forms), || term(shape, names, notation, depth - 1)),
    }
}

/// A comment, the declarations and a problem.
pub fn problem(rng: &mut Rng, notation: Notation) -> String {
    let mut binders = notation.binders.to_vec();
    rng.shuffle(&mut binders);
    let frame = notation.frame.replace('§', binders[0]).replace('¶', binders[1]);
    let shape = rng.fork();
    let problem = filled(&frame, || term(&mut shape.clone(), rng, notation, 3));
    let comment: String = (0..8).map(|_| pick(rng, TEXTS)).collect();
    format!("{}\n# A {comment}\nproblem {problem}", notation.declarations)
}
