//! Terms and problems, set as in the paper.

use super::{Html, Tag, row, tag};
use crate::english::{abridge, digits};
use crate::notation::{Dialect, Expr, Mark, Notation, Role};
use crate::render::tex_signs::{argument, plain};
use crate::session::report::{Abridged, Aup, Binding, Label};

/// A larger term is given as the beginning of its text.
const LARGEST: usize = 1000;

/// A name as its notation spells it. A letter is in italics, and the number of X3 is a subscript.
fn spelled(dialect: &Dialect, role: Role, name: &str) -> Html {
    let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let is_letter = stem.trim_end_matches('\'').chars().count() == 1
        && stem.starts_with(char::is_alphabetic)
        && dialect.notation == Notation::Default;
    let set = match &name[stem.len()..] {
        // A browser would run the spaces of a string together.
        _ if !is_letter => name.replace(' ', "\u{a0}").into(),
        "" => tag("i").of(stem),
        number => row![tag("i").of(stem), tag("sub").of(number)],
    };
    match role {
        Role::Constant => set,
        Role::Commutative | Role::Associative => tag("span.theory").of(set),
        Role::Bound | Role::Lambda => tag("span.bound").of(set),
        Role::Free | Role::Variable => tag("span.variable").of(set),
        Role::Type | Role::Gap => tag("span.dim").of(set),
    }
}

/// Prolog and Lisp are set as code.
fn in_its_face(dialect: &Dialect, set: Html) -> Html {
    if dialect.notation == Notation::Default { set } else { tag("span.code").of(set) }
}

/// Mathematics that a comment has written in LaTeX.
pub fn written(tex: &str) -> Html {
    fn level(tex: &str) -> Html {
        let text: Vec<char> = plain(&format!("${tex}$")).chars().collect();
        let run = |run: &[char]| match String::from_iter(run) {
            letters if run[0].is_alphabetic() => tag("i").of(letters),
            others => others.into(),
        };
        text.chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic()).map(run).collect()
    }
    let (mut html, mut rest) = (Html::default(), tex);
    let is_script = |&(at, _): &(usize, &str), tex: &str| !tex[..at].ends_with('\\');
    while let Some((at, sign)) = rest.match_indices(['_', '^']).find(|it| is_script(it, rest)) {
        let after = &rest[at + 1..];
        let command = after.strip_prefix('\\').map(|it| it.trim_start_matches(char::is_alphabetic));
        let length = command
            .map_or(after.chars().next().map_or(0, char::len_utf8), |it| after.len() - it.len());
        let (script, after) = argument(after).unwrap_or(after.split_at(length));
        html.push(row![
            level(&rest[..at]),
            tag(if sign == "_" { "sub" } else { "sup" }).of(level(script))
        ]);
        rest = after;
    }
    tag("span.math").of(row![html, level(rest)])
}

pub fn variable(dialect: &Dialect, name: &str) -> Html {
    in_its_face(dialect, spelled(dialect, Role::Variable, &dialect.spell(Role::Variable, name)))
}

pub fn term(expr: &Expr) -> Html {
    term_with(expr, &[], |_| tag("span"))
}

/// The term with some subterms in elements of their own. `nodes` has their indices in prefix order,
/// ascending, and `wrapper` gets a place in that list.
pub fn term_with(expr: &Expr, nodes: &[usize], wrapper: impl Fn(usize) -> Tag) -> Html {
    if expr.size() > LARGEST {
        return abridge(&expr.text(), 2 * LARGEST).into();
    }
    let mut expr = expr.clone();
    for (index, node) in expr.nodes.iter_mut().enumerate() {
        node.marked = nodes.contains(&index);
    }
    marked(&expr, wrapper)
}

/// The term at any size, with what a step has changed in it marked.
pub fn whole(expr: &Expr) -> Html {
    marked(expr, |_| tag("mark"))
}

fn marked(expr: &Expr, wrapper: impl Fn(usize) -> Tag) -> Html {
    let (mut html, mut around, mut places) = (Html::default(), Vec::new(), 0..);
    let name = |role, name: &str| spelled(&expr.dialect, role, name);
    let is_mathematics = expr.dialect.notation == Notation::Default;
    expr.marks(|mark| match mark {
        Mark::Name(role, text) => html.push(name(role, text)),
        Mark::Infix(role, "-") if is_mathematics => html.push(row!["\u{a0}", name(role, "−")]),
        Mark::Infix(role, "*") if is_mathematics => html.push(row!["\u{a0}", name(role, "∗")]),
        Mark::Infix(role, text) => html.push(row!["\u{a0}", name(role, text)]),
        Mark::Sign(sign) => html.push(sign.to_string()),
        Mark::Lambda => html.push(tag("i").of("λ")),
        Mark::Gap(_) => html.push(name(Role::Gap, "…")),
        Mark::Begin { spaced: true } => html.push(" "),
        Mark::Begin { .. } | Mark::End => {}
        Mark::Changed(true) => around.push((std::mem::take(&mut html), places.next())),
        Mark::Changed(false) => {
            let (before, place) = around.pop().unwrap_or_default();
            let inside = std::mem::replace(&mut html, before);
            html.push(place.map_or(tag("span"), &wrapper).of(inside));
        }
    });
    in_its_face(&expr.dialect, html)
}

/// The name at an index of the prefix order.
pub fn name_at(expr: &Expr, node: usize) -> &str {
    let start = expr.nodes[..node].last().map_or(0, |before| before.label_end);
    &expr.labels[start as usize..expr.nodes[node].label_end as usize]
}

/// The indices of the arguments of a term, in prefix order.
pub fn arguments(expr: &Expr, node: usize) -> impl Iterator<Item = usize> {
    let after = |index: usize| index + expr.nodes[index].extent as usize;
    let within = move |index: usize| (index < after(node)).then_some(index);
    std::iter::successors(within(node + 1), move |&index| within(after(index)))
}

fn related(terms: impl Iterator<Item = Html>) -> Html {
    let side = |(index, term)| {
        let sign = (index > 0).then(|| tag("span.relation").of("≜\u{a0}"));
        tag("span.side").of(row![sign, term])
    };
    Html::joined(terms.enumerate().map(side), " ")
}

/// t ≜ s
pub fn sides(sides: &[Expr; 2]) -> Html {
    related(sides.iter().map(term))
}

/// The same, with any further terms.
pub fn terms(aup: &Aup) -> Html {
    related(aup.terms().map(|row| row.map_or_else(omitted, term)))
}

pub fn aup(aup: &Aup) -> Html {
    row![term(&aup.variable), " : ", terms(aup)]
}

pub fn maps(name: &str, value: &Expr) -> Html {
    row![variable(&value.dialect, name), tag("span.relation").of("\u{a0}↦ "), term(value)]
}

pub fn binding(binding: &Binding) -> Html {
    maps(&binding.variable, &binding.value)
}

pub fn label(label: &Label) -> Html {
    let parameters = abridge(&label.parameters.replace("->", "↦"), 60);
    let parameters = (!parameters.is_empty()).then(|| row![" ", tag("small").of(parameters)]);
    tag("span.label").of(row![tag("b").of(label.rule.name()), parameters])
}

/// What stands for the members of a list that are left out.
pub fn omitted(count: usize) -> Html {
    tag("span.dim").of(format!("… {} more", digits(count)))
}

pub fn members<T>(listing: &Abridged<T>, set: impl Fn(&T) -> Html) -> impl Iterator<Item = Html> {
    listing.rows().map(move |row| row.map_or_else(omitted, &set))
}
