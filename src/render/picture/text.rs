//! A picture in the characters of a terminal.

use owo_colors::{AnsiColors, OwoColorize, Style};
use unicode_width::UnicodeWidthStr;

use super::layout::{Graphic, GridLayout, Tone, start};
use crate::render::Look;
use crate::render::page::Printout;
use crate::session::report::{Drawing, Picture};

const HUES: [AnsiColors; 5] =
    [AnsiColors::Cyan, AnsiColors::Magenta, AnsiColors::Green, AnsiColors::Yellow, AnsiColors::Red];
const INDENT: usize = 2;

fn style(tone: Tone) -> Style {
    match tone {
        Tone::Title | Tone::Faint => Style::new().dimmed(),
        Tone::Kept => Style::new().bold(),
        Tone::Variable(variable) => Style::new().color(HUES[variable % HUES.len()]),
    }
}

/// `┌──┴──┐` with the column where it begins. A pairing stands where its edge would turn down.
fn fork(parent: usize, children: &[(usize, Option<usize>)]) -> (usize, String) {
    let ends = || children.iter().map(|&(column, _)| column).chain([parent]);
    let (first, last) = (ends().min().unwrap_or(0), ends().max().unwrap_or(0));
    let mut cells = vec![' '; last + 8];
    for (column, cell) in (first..=last).zip(&mut cells[first..]) {
        let down = children.iter().any(|child| child.0 == column);
        *cell = match (column == parent, down, column > first, column < last) {
            (true, true, true, true) => '┼',
            (true, true, true, false) => '┤',
            (true, true, false, true) => '├',
            (true, true, false, false) => '│',
            (true, false, true, true) => '┴',
            (true, false, true, false) => '┘',
            (true, false, false, _) => '└',
            (false, true, true, true) => '┬',
            (false, true, true, false) => '┐',
            (false, true, false, _) => '┌',
            (false, false, ..) => '─',
        };
    }
    for (column, number) in children.iter().filter_map(|&(column, it)| Some((column, it?))) {
        let number = format!("({number})");
        let from = start(column, number.len());
        cells.splice(from..from + number.len(), number.chars());
    }
    let line: String = cells.into_iter().collect();
    (line.len() - line.trim_start().len(), line.trim().into())
}

fn in_ascii(line: &str) -> String {
    let plain = |character| match character {
        '─' => '-',
        '│' => '|',
        '╰' => '\\',
        '╯' => '/',
        '┌'..='┼' => '+',
        other => other,
    };
    line.chars().map(plain).collect()
}

impl Printout {
    pub fn picture(&mut self, picture: &Picture) {
        self.out += &trees(self.look, picture);
        if !picture.notes.is_empty() {
            self.say(crate::render::Style::Dim, &picture.notes.join(" "));
        }
    }
}

fn trees(look: Look, picture: &Picture) -> String {
    let mut picture = picture.clone();
    let drawings = picture.terms.head.iter_mut().chain([&mut picture.generalization]);
    for vertex in drawings.flat_map(|Drawing { vertices, .. }| vertices) {
        if vertex.role == crate::term::Role::Lambda {
            vertex.label = vertex.label.replacen('λ', &look.spell("λ"), 1);
        }
    }
    let layout = GridLayout::of(&picture, look.width.saturating_sub(INDENT));
    let mut rows: Vec<Vec<(usize, String, Tone)>> = vec![Vec::new(); layout.rows];
    let lines = |line: String| if look.ascii { in_ascii(&line) } else { line };
    for shape in layout.shapes {
        match shape {
            Graphic::Label { column, row, text, tone, .. } => {
                // One character for another, so that nothing moves.
                let text = if look.ascii { text.replace('…', "~") } else { text };
                rows[row].push((start(column, text.width()), text, tone));
            }
            Graphic::Fork { column, row, children } => {
                let (column, line) = fork(column, &children);
                rows[row].push((column, lines(line), Tone::Faint));
            }
            Graphic::Region { columns, rows: within, variable, name: Some(name), .. } => {
                let rest = columns.len() - 2 - name.width();
                let [before, after] = [rest / 2, rest - rest / 2].map(|length| "─".repeat(length));
                let brace = lines(format!("╰{before}{name}{after}╯"));
                rows[within.end - 1].push((columns.start, brace, Tone::Variable(variable)));
            }
            Graphic::Region { name: None, .. } => {}
        }
    }
    let mut out = String::new();
    for mut row in rows {
        row.sort_by_key(|&(column, ..)| column);
        let mut used = 0;
        for (column, text, tone) in row {
            let gap = (INDENT + column).saturating_sub(used);
            used += gap + text.width();
            out += &" ".repeat(gap);
            out += &if look.colour { text.style(style(tone)).to_string() } else { text };
        }
        out.push('\n');
    }
    out
}
