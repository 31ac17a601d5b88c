//! Where each part of a picture goes, on a grid of character cells.
//!
//! A level of a tree takes two rows: its labels, and the edges below them. No two subtrees share a
//! column, so the brace of a variable can go right under what it stands for.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::fold::{GAP, Siblings, Twig, across, folded};
use crate::english::count;
use crate::session::report::{Drawing, Fate, Picture};
use crate::term::Role;

/// Columns between trees.
const APART: usize = 5;
/// Trees are folded to stand side by side only if each gets so many columns.
const NARROWEST: usize = 32;

/// How a label looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Title,
    Kept,
    /// The variable with this index, or a part of what it stands for.
    Variable(usize),
    Faint,
}

#[derive(Clone, Debug)]
pub enum Graphic {
    /// Its middle is at the column.
    Label { column: usize, row: usize, text: String, role: Role, tone: Tone },
    /// The edges from a vertex, which is just above `row`, to its children just below. Each child
    /// has its column, and the number of its pairing.
    Fork { column: usize, row: usize, children: Vec<(usize, Option<usize>)> },
    /// The cells of a variable, or of what it stands for. Then its name is in the last row. Off
    /// the grid it moves by `shift` columns, to be centred on what it holds.
    Region {
        columns: Range<usize>,
        rows: Range<usize>,
        variable: usize,
        name: Option<String>,
        shift: f32,
    },
}

impl Graphic {
    /// Where its text is centred, for type that is not bound to the cells.
    pub fn middle(&self) -> f32 {
        match self {
            Self::Label { column, text, role: Role::Variable, .. } => {
                *column as f32 + if text.width().is_multiple_of(2) { 0.5 } else { 0.0 }
            }
            Self::Label { column, .. } | Self::Fork { column, .. } => *column as f32,
            Self::Region { columns, shift, .. } => {
                (columns.start + columns.end - 1) as f32 / 2.0 + shift
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct GridLayout {
    /// Each region comes before what is in it.
    pub shapes: Vec<Graphic>,
    pub columns: usize,
    pub rows: usize,
}

/// The column at which a text of this width begins, if its middle is to be at `column`.
pub fn start(column: usize, width: usize) -> usize {
    column.saturating_sub(width.saturating_sub(1) / 2)
}

/// A tree with its title.
struct Figure<'p> {
    title: &'p str,
    root: Siblings,
}

impl Figure<'_> {
    fn width(&self) -> usize {
        self.root.width.max(self.title.width())
    }
}

fn breadth(figures: &[Figure]) -> usize {
    figures.iter().map(|it| it.width() + APART).sum::<usize>().saturating_sub(APART)
}

struct Placer<'p> {
    picture: &'p Picture,
    shapes: Vec<Graphic>,
}

impl Placer<'_> {
    /// Puts the text as near to `column` as it can be within `room`, and gives its middle.
    fn label(
        &mut self,
        room: Range<usize>,
        at: [usize; 2],
        text: &str,
        look: (Role, Tone),
    ) -> usize {
        let ([column, row], (role, tone), width) = (at, look, text.width().max(1));
        let first = start(column, width).min(room.end.saturating_sub(width)).max(room.start);
        let column = first + (width - 1) / 2;
        if let (Role::Variable, Tone::Variable(variable)) = look {
            let (columns, rows) = (first..first + width, row..row + 1);
            self.shapes.push(Graphic::Region { columns, rows, variable, name: None, shift: 0.0 });
        }
        self.shapes.push(Graphic::Label { column, row, text: text.into(), role, tone });
        column
    }

    /// Gives the column of its label, and the first row below it that is free.
    fn twig(&mut self, twig: &Twig, left: usize, row: usize, within: Option<usize>) -> [usize; 2] {
        let below = across(twig.children.iter().map(|it| it.width));
        let mut next = left + start(twig.width.saturating_sub(1) / 2, below);
        let (mut children, mut end) = (Vec::new(), row + 1);
        for bunch in &twig.children {
            end = end.max(self.bunch(bunch, next, row + 2, within, &mut children));
            next += bunch.width + GAP;
        }
        let middle = match children[..] {
            [] => left + twig.width.saturating_sub(1) / 2,
            // An edge straight down reads best.
            _ if children.len() % 2 == 1 => children[children.len() / 2].0,
            [(first, _), .., (last, _)] | [(first @ last, _)] => first.midpoint(last),
        };
        let tone = match (twig.fate, within) {
            (Fate::Variable(variable), _) | (_, Some(variable)) => Tone::Variable(variable),
            (Fate::Kept, _) => Tone::Kept,
            _ => Tone::Faint,
        };
        let room = left..left + twig.width;
        let column = self.label(room, [middle, row], &twig.label, (twig.role, tone));
        if !children.is_empty() {
            self.shapes.push(Graphic::Fork { column, row: row + 1, children });
        }
        [column, end]
    }

    /// Adds the columns of its roots to `roots`, and gives the first row below it that is free.
    fn bunch(
        &mut self,
        bunch: &Siblings,
        left: usize,
        row: usize,
        within: Option<usize>,
        roots: &mut Vec<(usize, Option<usize>)>,
    ) -> usize {
        let margin = bunch.width - across(bunch.twigs.iter().map(|it| it.width));
        let mut next = left + margin / 2;
        let (first, mut end) = (self.shapes.len(), row);
        for twig in &bunch.twigs {
            let [column, below] = self.twig(twig, next, row, bunch.variable.or(within));
            roots.push((column, twig.pairing));
            (next, end) = (next + twig.width + GAP, end.max(below));
        }
        let Some(variable) = bunch.variable else { return end };
        let (columns, rows) = (left..left + bunch.width, row..end + 1);
        let name = Some(self.picture.variables[variable].clone());
        let shift = if margin % 2 == 1 { -0.5 } else { 0.0 };
        self.shapes.insert(first, Graphic::Region { columns, rows, variable, name, shift });
        end + 1
    }

    /// Centres the figures in so many columns, and gives the first row below them that is free.
    fn shelf(&mut self, figures: &[Figure], columns: usize, row: usize) -> usize {
        let (mut left, mut end) = ((columns - breadth(figures)) / 2, row);
        for figure in figures {
            let (room, mut roots) = (left..left + figure.width(), Vec::new());
            let indent = (figure.width() - figure.root.width) / 2;
            end = end.max(self.bunch(&figure.root, left + indent, row + 1, None, &mut roots));
            self.label(room, [roots[0].0, row], figure.title, (Role::Type, Tone::Title));
            left += figure.width() + APART;
        }
        end
    }
}

impl GridLayout {
    /// The generalization, and under it the terms, side by side as far as the columns allow.
    pub fn of(picture: &Picture, columns: usize) -> Self {
        fn figure<'p>(picture: &Picture, drawing: &'p Drawing, columns: usize) -> Figure<'p> {
            Figure { title: &drawing.title, root: folded(picture, drawing, columns) }
        }
        let figures = |columns| picture.terms.shown().map(move |it| figure(picture, it, columns));
        let mut terms: Vec<Figure> = figures(columns).collect();
        // Folding to half the width must not hide a variable that the whole width shows.
        let half = columns.saturating_sub(APART) / 2;
        if breadth(&terms) > columns && half >= NARROWEST {
            let halved: Vec<Figure> = figures(half).collect();
            let shown =
                |figures: &[Figure]| figures.iter().map(|it| braces(&it.root)).sum::<usize>();
            if shown(&halved) == shown(&terms)
                && terms.iter().any(|it| it.width() > columns * 3 / 4)
            {
                terms = halved;
            }
        }
        let mut shelves = vec![vec![figure(picture, &picture.generalization, columns)], Vec::new()];
        for term in terms {
            match shelves.last_mut() {
                Some(last)
                    if last.is_empty() || breadth(last) + APART + term.width() <= columns =>
                {
                    last.push(term);
                }
                _ => shelves.push(vec![term]),
            }
        }
        let more = format!("and {}", count(picture.terms.omitted, "more term"));
        let mut columns = shelves.iter().map(|shelf| breadth(shelf)).max().unwrap_or(0);
        let mut placer = Placer { picture, shapes: Vec::new() };
        let mut rows = shelves.iter().fold(0, |row, shelf| placer.shelf(shelf, columns, row) + 1);
        if picture.terms.omitted > 0 {
            columns = columns.max(more.len());
            placer.label(0..columns, [columns / 2, rows], &more, (Role::Type, Tone::Title));
            rows += 2;
        }
        Self { shapes: placer.shapes, columns, rows: rows - 1 }
    }
}

/// How many braces are shown.
fn braces(bunch: &Siblings) -> usize {
    let below = bunch.twigs.iter().flat_map(|twig| &twig.children).map(braces);
    usize::from(bunch.variable.is_some()) + below.sum::<usize>()
}
