//! Which vertices of a tree are shown in the room that there is.
//!
//! A tree that does not fit grows from its root, for as long as it fits: first the ways to the
//! variables, then the rest, each from the top down.

use unicode_width::UnicodeWidthStr;

use crate::english::abridge;
use crate::session::report::{Drawing, Fate, Picture, Vertex};
use crate::term::Role;

/// The most levels of a folded tree, and the most characters of one of its labels.
const LEVELS: usize = 9;
const LABEL: usize = 24;
/// Columns between siblings.
pub const GAP: usize = 2;

/// A vertex that is shown.
pub struct Twig {
    pub label: String,
    pub role: Role,
    pub fate: Fate,
    pub pairing: Option<usize>,
    pub children: Vec<Siblings>,
    pub width: usize,
}

/// Siblings that one variable stands for, or else a single one.
pub struct Siblings {
    pub twigs: Vec<Twig>,
    pub variable: Option<usize>,
    pub width: usize,
}

/// The width of things that stand side by side.
pub fn across(widths: impl Iterator<Item = usize>) -> usize {
    widths.map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
}

struct Folder<'f> {
    picture: &'f Picture,
    vertices: &'f [Vertex],
    /// The first variable at each vertex or below it.
    variables: Vec<Option<usize>>,
    is_shown: Vec<bool>,
}

impl Folder<'_> {
    /// What stands for these vertices, which are not shown: `…`, or `…X1…` if X1 is among them.
    fn ellipsis(&self, hidden: &[usize]) -> String {
        let variable = hidden.iter().find_map(|&index| self.variables[index]);
        variable.map_or("…".into(), |variable| format!("…{}…", self.picture.variables[variable]))
    }

    fn twig(&self, index: usize) -> Twig {
        let Vertex { ref label, role, ref children, fate, pairing } = self.vertices[index];
        let mut label = if self.picture.may_fold { abridge(label, LABEL) } else { label.clone() };
        let mut twigs = Vec::new();
        for run in children.chunk_by(|&a, &b| !self.is_shown[a] && !self.is_shown[b]) {
            if self.is_shown[run[0]] {
                twigs.push(self.twig(run[0]));
            } else if run.len() == children.len() {
                label += &format!("({})", self.ellipsis(run));
            } else {
                let (label, children) = (self.ellipsis(run), Vec::new());
                let (role, fate, width) = (Role::Gap, Fate::Lost, label.width());
                twigs.push(Twig { label, role, fate, pairing: None, children, width });
            }
        }
        let children = self.bunches(twigs);
        let number = pairing.map_or(0, |number| number.to_string().len() + 2);
        let width = across(children.iter().map(|it| it.width)).max(label.width()).max(number);
        Twig { label, role, fate, pairing, children, width }
    }

    fn bunches(&self, twigs: Vec<Twig>) -> Vec<Siblings> {
        let mut bunches: Vec<Siblings> = Vec::new();
        for twig in twigs {
            let variable = match twig.fate {
                Fate::Replaced { variable, .. } => Some(variable),
                _ => None,
            };
            match bunches.last_mut() {
                Some(last) if variable.is_some() && last.twigs[0].fate == twig.fate => {
                    last.twigs.push(twig);
                }
                _ => bunches.push(Siblings { twigs: vec![twig], variable, width: 0 }),
            }
        }
        for bunch in &mut bunches {
            let inner = across(bunch.twigs.iter().map(|twig| twig.width));
            // The brace has a corner on each side.
            bunch.width = bunch
                .variable
                .map_or(inner, |variable| inner.max(self.picture.variables[variable].width()) + 2);
        }
        bunches
    }

    fn root(&self) -> Siblings {
        self.bunches(vec![self.twig(0)]).remove(0)
    }
}

/// The tree, in at most so many columns if it may be folded.
pub fn folded(picture: &Picture, Drawing { vertices, .. }: &Drawing, columns: usize) -> Siblings {
    let mut variables = vec![None; vertices.len()];
    let mut places = vec![(0, 0); vertices.len()];
    for (index, vertex) in vertices.iter().enumerate().rev() {
        variables[index] = match vertex.fate {
            Fate::Variable(variable) | Fate::Replaced { variable, .. } => Some(variable),
            _ => vertex.children.iter().find_map(|&child| variables[child]),
        };
    }
    for (index, vertex) in vertices.iter().enumerate() {
        let level = places[index].0 + 1;
        vertex.children.iter().for_each(|&child| places[child] = (level, index));
    }
    let is_whole = |(vertex, &(level, _)): (&Vertex, &(usize, usize))| {
        vertex.role != Role::Gap && (level < LEVELS || !picture.may_fold)
    };
    let is_shown: Vec<bool> = vertices.iter().zip(&places).map(is_whole).collect();
    let mut order: Vec<usize> = (1..vertices.len()).filter(|&index| is_shown[index]).collect();
    let mut folder = Folder { picture, vertices, variables, is_shown };
    if picture.may_fold && folder.root().width > columns {
        order.sort_by_key(|&index| (folder.variables[index].is_none(), places[index].0));
        folder.is_shown.fill(false);
        folder.is_shown[0] = true;
        for index in order {
            folder.is_shown[index] = folder.is_shown[places[index].1];
            folder.is_shown[index] = folder.is_shown[index] && folder.root().width <= columns;
        }
    }
    folder.root()
}
