//! The derivation as an inference tree, and the tree of all that has been explored.

use super::state::{action, applicable};
use super::unfold;
use crate::calculus::NodeId;
use crate::english::count;
use crate::notation::Expr;
use crate::render::html::{Html, button, math, row, sign, tag};
use crate::session::report::{
    Abridged, Applicable, Conclusion, Label, Proof, ProofStep, StateView, Stretch, Tree, Via,
};

pub fn proof(Proof(proof): &Proof, rules: &Abridged<Applicable>, state: &StateView) -> Html {
    // Each round has variables of the same names, and only those of the last are open.
    let rounds = proof[0].label.as_ref().filter(|label| label.rule == Via::Round);
    let first = rounds.and(proof[0].premises.last()).copied().unwrap_or(0);
    let open = |index, name: &str| {
        applicable(rules, name).filter(|_| index >= first).map(|at| action(at).0)
    };
    // Each step binds the variable of the problem that it is applied to.
    let bound = state.bindings.shown().last().map(|binding| &*binding.variable);
    let is_latest = |inference: &ProofStep| {
        let variable = match &inference.conclusion {
            Conclusion::Problem(aup) => &aup.variable,
            Conclusion::Stored(variable) => variable,
            Conclusion::Omitted(_) => return false,
        };
        inference.label.is_some() && Some(variable.name()) == bound
    };
    tag("div").of(inference(proof, 0, proof.iter().rposition(is_latest), &open))
}

/// The conclusion comes first, as a screen reader needs it, and is drawn under its premises.
/// `open` gives the command for a leaf that a rule applies to.
fn inference(
    proof: &[ProofStep],
    index: usize,
    latest: Option<usize>,
    open: &impl Fn(usize, &str) -> Option<String>,
) -> Html {
    let ProofStep { conclusion, label, premises } = &proof[index];
    let (set, variable) = match conclusion {
        Conclusion::Problem(aup) => (math::aup(aup), Some(&aup.variable)),
        Conclusion::Stored(variable) => {
            (row![math::term(variable), " ∈ ", tag("i").of("S")], Some(variable))
        }
        Conclusion::Omitted(count) => (unfold(*count), None),
    };
    let set = match variable.filter(|_| label.is_none()).and_then(|it| open(index, it.name())) {
        Some(command) => button("button.open.math", &command).of(set),
        None => tag("span.math").of(set),
    };
    let by = label
        .as_ref()
        .map(|it| tag("div.by").of(row![tag("span.unseen").of("by "), math::label(it)]));
    let premises: Html =
        premises.iter().map(|&premise| inference(proof, premise, latest, open)).collect();
    let conclusion = if latest == Some(index) { "div.conclusion.latest" } else { "div.conclusion" };
    tag("div.inference").of(row![tag(conclusion).of(set), by, premises])
}

/// A node of the explored tree, and whether it begins a line, as the outcome of a choice does.
type TreeItem = (Html, bool);

fn node(stretch: &Stretch, number: NodeId, content: Html) -> Html {
    let is_current = stretch.current && number == *stretch.nodes.end();
    button(
        if stretch.on_path { "button.node.taken" } else { "button.node" },
        &format!("goto {number}"),
    )
    .with_if(is_current, "aria-current", "step")
    .of(row![tag("span.unseen").of("Node "), tag("b").of(number.to_string()), " ", content])
}

/// The nodes of a stretch, each with the step that has made it.
fn nodes(stretch: &Stretch) -> Vec<TreeItem> {
    let (mut number, last) = (*stretch.nodes.start(), *stretch.nodes.end());
    // The numbers are known only if the nodes were made one after the other.
    if stretch.labels.total() != last + 1 - number {
        let words = if last == 0 { "start".into() } else { count(stretch.labels.total(), "step") };
        return vec![(node(stretch, last, words.into()), false)];
    }
    let step = |row: Result<&(Label, Option<[Expr; 2]>), usize>| {
        let this = number;
        number += row.err().unwrap_or(1);
        match row {
            Ok((label, pair)) => {
                let paired =
                    pair.as_ref().map(|it| row![" ", tag("span.math").of(math::sides(it))]);
                (node(stretch, this, row![label.rule.name(), paired]), pair.is_some())
            }
            Err(omitted) => (unfold(omitted), false),
        }
    };
    stretch.labels.rows().map(step).collect()
}

/// The class, the sign and the meaning of the mark at a result.
fn verdict(
    is_least: Option<bool>,
    is_absolute: bool,
) -> (&'static str, &'static str, &'static str) {
    match is_least {
        Some(true) if is_absolute => ("span.good", "✓", "least general"),
        Some(true) => ("span.good", "✓", "least general of these"),
        Some(false) => ("span.dim", "✗", "not least general"),
        None => ("span.dim", "?", "not compared, as that would take long"),
    }
}

/// A stretch with all that comes after it.
fn subtree(tree: &Tree, mut index: usize) -> Html {
    let mut way: Vec<TreeItem> = Vec::new();
    let forks = loop {
        way.extend(nodes(&tree.stretches[index]));
        let is_child = |&child: &usize| tree.stretches[child].parent == Some(index);
        match (index..tree.stretches.len()).filter(is_child).collect::<Vec<_>>() {
            children if children.len() == 1 => index = children[0],
            children => break children,
        }
    };
    // The node that forks is to stand where its branches begin.
    way.last_mut().into_iter().for_each(|(_, begins_a_line)| *begins_a_line |= !forks.is_empty());
    let line = |line: &[TreeItem]| {
        tag("div.line").of(line.iter().map(|(it, _)| it.clone()).collect::<Html>())
    };
    let result = tree.stretches[index].result.as_ref().map(|(term, is_least)| {
        let (class, mark, meaning) = verdict(*is_least, tree.absolute);
        tag("div.result.math").of(row![sign(class, mark, meaning), " ", math::term(term)])
    });
    let branches: Html = forks.iter().map(|&fork| tag("li").of(subtree(tree, fork))).collect();
    row![
        way.chunk_by(|_, (_, begins_a_line)| !begins_a_line).map(line).collect::<Html>(),
        result,
        (!forks.is_empty()).then(|| tag("ul").of(branches)),
    ]
}

pub fn explored(tree: &Tree) -> Html {
    let omitted = (tree.omitted_nodes > 0).then(|| tag("p").of(unfold(tree.omitted_nodes)));
    let is_used = |&mark: &Option<bool>| {
        tree.stretches.iter().any(|it| it.result.as_ref().is_some_and(|(_, its)| *its == mark))
    };
    let explain = |mark| {
        let (_, mark, meaning) = verdict(mark, tree.absolute);
        format!("{mark} {meaning}")
    };
    let legend: Vec<_> =
        [Some(true), Some(false), None].into_iter().filter(is_used).map(explain).collect();
    let legend = (!legend.is_empty()).then(|| tag("p.legend.advice").of(legend.join("\u{2003}")));
    row![subtree(tree, 0), omitted, legend]
}
