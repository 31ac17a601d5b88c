//! The search tree and the generality order among its results, for Graphviz.

use std::fmt::Write;

use crate::english::{abridge, count};
use crate::render::Look;
use crate::render::page::Doc;
use crate::session::report::{Story, Stretch};

const LOOK: Look = Look { width: 44, ..Look::PLAIN };

/// A quoted label with its lines set flush left. Graphviz reads entities even here.
fn label(doc: &Doc) -> String {
    let escape = |line: &str| {
        abridge(line, 200).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;") + "\\l"
    };
    format!("\"{}\"", LOOK.render(doc).lines().take(60).map(escape).collect::<String>())
}

fn colours(stretch: &Stretch) -> &'static str {
    match stretch.result {
        Some((_, Some(true))) => ", fillcolor=\"#d9f2dc\", color=\"#1a7f37\"",
        Some(_) => ", fillcolor=\"#f0f0f0\"",
        None => "",
    }
}

fn result(stretch: &Stretch) -> Option<Doc> {
    let (term, least) = stretch.result.as_ref()?;
    Some(Doc::text(if *least == Some(true) { "✓ " } else { "" }).append(LOOK.term(term)))
}

pub fn graph(story: &Story) -> String {
    let tree = &story.tree;
    let mut out = String::from(concat!(
        "digraph hopau {\n",
        "  graph [fontname=\"Helvetica\", fontsize=14, labeljust=l, color=\"#bbbbbb\", style=rounded];\n",
        "  node [shape=box, style=\"rounded,filled\", fillcolor=white, color=\"#888888\", fontname=\"DejaVu Sans\", fontsize=11, margin=\"0.15,0.08\"];\n",
        "  edge [color=\"#888888\", arrowsize=0.7, fontname=\"Helvetica\", fontsize=10];\n",
        "  subgraph cluster_search {\n",
    ));
    let omitted = if tree.omitted_nodes > 0 {
        format!(", without {}", count(tree.omitted_nodes, "more node"))
    } else {
        String::new()
    };
    let _ = writeln!(out, "    label=\"Search tree{omitted}\";");
    for (index, stretch) in tree.stretches.iter().enumerate() {
        let mut text = Doc::text(format!("{}: ", LOOK.nodes(stretch)));
        text = text.append(
            if stretch.parent.is_some() { LOOK.labels(stretch) } else { LOOK.terms(&tree.problem) }
                .nest(2),
        );
        text = text.append(result(stretch).map(|result| Doc::hardline().append(result)));
        let current = if stretch.current { ", penwidth=2.5, color=\"#0550ae\"" } else { "" };
        let _ =
            writeln!(out, "    n{index} [label={}{}{current}];", label(&text), colours(stretch));
        if let Some(parent) = stretch.parent {
            let _ = writeln!(
                out,
                "    n{parent} -> n{index}{};",
                if stretch.on_path { " [color=\"#0550ae\", penwidth=2]" } else { "" }
            );
        }
    }
    out += "  }\n";
    if tree.stretches.iter().any(|stretch| stretch.result.is_some()) {
        out += "  subgraph cluster_order {\n    label=\"Results, from general to specific (✓ least)\";\n";
        for (index, stretch) in tree.stretches.iter().enumerate() {
            let Some(result) = result(stretch)
                .filter(|_| !story.order.iter().any(|&(_, other, same)| same && other == index))
            else {
                continue;
            };
            let alike = story
                .order
                .iter()
                .filter(|&&(first, _, same)| same && first == index)
                .map(|&(_, other, _)| other);
            let nodes: Vec<_> = std::iter::once(index)
                .chain(alike)
                .map(|leaf| tree.stretches[leaf].nodes.end())
                .collect();
            let heading = format!(
                "{} {}",
                if nodes.len() > 1 { "nodes" } else { "node" },
                crate::english::commas(nodes)
            );
            let text = LOOK
                .prose(crate::render::Style::Plain, &heading)
                .append(Doc::hardline())
                .append(result);
            let _ = writeln!(out, "    r{index} [label={}{}];", label(&text), colours(stretch));
        }
        for (general, special, _) in story.order.iter().filter(|(.., same)| !same) {
            let _ = writeln!(out, "    r{general} -> r{special};");
        }
        out += "  }\n";
    }
    out + "}\n"
}
