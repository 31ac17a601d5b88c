//! A picture as SVG, for a page that may set the colours `--ink`, `--dim`, `--paper` and `--hue-N`.

use super::HUES;
use super::layout::{Graphic, GridLayout, Tone};
use crate::render::html::{Html, row, tag};
use crate::session::report::Picture;
use crate::term::Role;

/// A cell, where the type has the size 16.
const WIDE: f32 = 10.0;
const HIGH: f32 = 21.0;
const MARGIN: f32 = 8.0;

fn x(column: usize) -> f32 {
    MARGIN + WIDE * (column as f32 + 0.5)
}

fn y(row: usize) -> f32 {
    MARGIN + HIGH * (row as f32 + 0.5)
}

fn words([x, y]: [f32; 2], style: &str, content: Html) -> Html {
    let text = tag("text").with("x", x.to_string()).with("y", (y + 5.0).to_string());
    text.with("style", style).of(content)
}

/// A letter is in italics, and the number of X3 is a subscript.
fn name(text: &str, role: Role) -> Html {
    let after = text.trim_start_matches(|it: char| it.is_ascii_uppercase());
    let rest = after.trim_start_matches(|it: char| it.is_ascii_digit());
    if role != Role::Variable || text.len() != after.len() + 1 {
        return text.into();
    }
    let number = tag("tspan").with("dy", "3").with("font-size", "11");
    let (digits, arguments) = (&after[..after.len() - rest.len()], tag("tspan").with("dy", "-3"));
    row![&text[..1], number.of(digits), arguments.of(rest)]
}

fn shape(shape: &Graphic) -> Html {
    match *shape {
        Graphic::Label { row, ref text, role, tone, .. } => {
            let slant = if text.starts_with(char::is_alphabetic) { "italic" } else { "normal" };
            let style = match tone {
                Tone::Title => "fill:var(--dim,#61666f);font:13px system-ui,sans-serif".into(),
                Tone::Kept => format!("font-weight:bold;font-style:{slant}"),
                Tone::Variable(_) => format!("font-style:{slant}"),
                Tone::Faint => format!("fill:var(--dim,#61666f);font-style:{slant}"),
            };
            words([x(0) + WIDE * shape.middle(), y(row)], &style, name(text, role))
        }
        Graphic::Fork { column, row, ref children } => {
            let (top, bottom) = (y(row) - HIGH / 2.0, y(row) + HIGH / 2.0);
            let edge = |&(to, _): &(usize, _)| format!("M{} {top}L{} {bottom}", x(column), x(to));
            let edges = tag("path").with("d", children.iter().map(edge).collect::<String>());
            let pairing = |&(to, number): &(usize, Option<usize>)| {
                let at = [0.25 * x(column) + 0.75 * x(to), 0.25 * top + 0.75 * bottom - 2.0];
                let disc =
                    tag("circle").with("cx", at[0].to_string()).with("cy", at[1].to_string());
                let style = "fill:var(--paper,#fff);stroke:var(--dim,#61666f)";
                let number = number?.to_string().into();
                let number = words([at[0], at[1] - 1.5], "font:10px system-ui,sans-serif", number);
                Some(row![disc.with("r", "6.5").with("style", style).of(""), number])
            };
            let pairings: Html = children.iter().filter_map(pairing).collect();
            row![edges.with("style", "stroke:var(--dim,#61666f)").of(""), pairings]
        }
        Graphic::Region { ref columns, ref rows, variable, name: ref label, shift } => {
            let (hue, pad) = (variable % HUES.len(), if label.is_some() { 0.0 } else { 3.0 });
            let (left, width) =
                (x(columns.start) + WIDE * (shift - 0.5), WIDE * columns.len() as f32);
            let region = tag("rect")
                .with("x", (left - pad).to_string())
                .with("y", (y(rows.start) - HIGH / 2.0).to_string())
                .with("width", (width + 2.0 * pad).to_string())
                .with("height", (HIGH * rows.len() as f32).to_string())
                .with("rx", "6")
                .with("style", format!("fill:var(--hue-{hue},#{})", HUES[hue]));
            let label = label.as_ref().map(|label| {
                let at = [left + width / 2.0, y(rows.end - 1) - 1.0];
                words(at, "font-style:italic;font-size:13px", name(label, Role::Variable))
            });
            row![region.of(""), label]
        }
    }
}

/// The picture in about so many columns of characters, with its notes as a caption. It shrinks to
/// fit what it is put in.
pub fn svg(picture: &Picture, columns: usize) -> Html {
    let layout = GridLayout::of(picture, columns);
    let [width, height] =
        [WIDE * layout.columns as f32, HIGH * layout.rows as f32].map(|it| it + 2.0 * MARGIN);
    let style = format!(
        "width:{}em;max-width:100%;height:auto;stroke:none;stroke-width:1;fill:var(--ink,#1d2129)",
        width / 16.0
    );
    let shapes = tag("g").with("text-anchor", "middle").with("font-size", "16");
    let trees = tag("svg")
        .with("xmlns", "http://www.w3.org/2000/svg")
        .with("viewBox", format!("0 0 {width} {height}"))
        .with("role", "img")
        .with("aria-label", "The terms as trees, under their generalization")
        .with("style", style)
        .of(shapes.of(layout.shapes.iter().map(shape).collect::<Html>()));
    let notes = tag("figcaption.dim").with("style", "font-size:.8em").of(picture.notes.join(" "));
    let figure = tag("figure.picture.math").with("style", "margin:0;text-align:center");
    figure.of(row![trees, (!picture.notes.is_empty()).then_some(notes)])
}
