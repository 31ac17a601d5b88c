//! What the page says of itself: examples to click, the course, and its limits.

use super::shelf;
use crate::english::digits;
use crate::limits;
use crate::render::html::{Html, button, math, row, tag};
use crate::session::Session;
use crate::session::report::Report;
use crate::shell::course::{LESSONS, Lesson};
use crate::shell::{Tutor, ask};
use crate::watch::Watch;

/// Each with its title, and a script that ends in its problem.
pub const EXAMPLES: [(&str, &str); 8] = [
    ("The same difference twice", "p(a, g(a)) =^= p(b, g(b))"),
    ("Under binders", r"\x,y. h(g(x), g(y)) =^= \x,y. h(k(y), k(x))"),
    ("Associative: sequences", "assoc f\nf(a, b, g(c), d) =^= f(e, g(a), d)"),
    ("Commutative, with three terms", "comm m\nm(g(a), b) =^= m(b, g(c)) =^= m(g(d), d)"),
    ("Both: sums", "ac +\n\\x. g(x) + a + b =^= \\x. b + c + g(a)"),
    ("Arguments in any order", "comm t\nt(a, g(b), c) =^= t(g(d), e, a)"),
    ("Head variables", "set heads on\nmax(max(a, b), c) =^= min(min(a, d), c)"),
    ("Prolog clauses", "notation prolog\nac ','\np(a) :- q(a), r =^= p(b) :- r, q(b)"),
];

/// Each begins a session of its own, so it finds nothing declared.
pub fn examples() -> Html {
    let example = |&(title, script): &(&str, &str)| {
        let mut session = Session::new(Watch::default());
        let replies = script.lines().filter_map(|line| ask(&mut session, line).ok());
        let Report::Posed(posed) = replies.last()? else { return None };
        let shown = tag("span.math").of(math::terms(&posed.problem));
        let card = row![tag("span.title").of(title), " ", shown];
        Some(tag("li").of(button("button.card", script).with("data-origin", "Example").of(card)))
    };
    EXAMPLES.iter().filter_map(example).collect()
}

pub fn course(tutor: &Tutor) -> Html {
    let lesson = |lesson: &Lesson| {
        let number = lesson.number();
        let done = tutor.done.contains(lesson.name).then(|| tag("span.good").of(" ✓ done"));
        let title = tag("span").of(row![lesson.title(), done]);
        let content = row![tag("span.number").of(number.to_string()), " ", title];
        tag("li").of(button("button.line", &format!("lesson {number}")).of(content))
    };
    LESSONS.iter().map(lesson).collect()
}

/// The rows of a table.
pub fn limits() -> Html {
    let rows = [
        ("Nesting of a term, or length of a list", format!("{} levels", digits(limits::NESTING))),
        ("Memory for one problem and its searches", format!("{} MiB", limits::MEMORY >> 20)),
        ("Symbols in one command", digits(limits::SYMBOLS)),
        ("Files in the page", format!("{} MiB", shelf::CAPACITY >> 20)),
    ];
    let limit = |(what, bound): (&str, String)| {
        tag("tr").of(row![tag("th").with("scope", "row").of(what), tag("td").of(bound)])
    };
    rows.into_iter().map(limit).collect()
}
