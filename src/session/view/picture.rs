//! Terms as trees, with a generalization [laid over](super::overlay) them.

use rustc_hash::FxHashMap;

use super::Viewer;
use super::overlay::Overlay;
use crate::calculus::{Generalization, Variable};
use crate::english::list;
use crate::notation::Notation;
use crate::notation::name::{APPLIED, APPLY, LAMBDA};
use crate::session::report::{Drawing, Fate, Picture, Vertex, input_name, input_phrase};
use crate::term::{Head, Role, Scope, TermId, Terms, Var, WHOLE};
use crate::watch::Timed;

/// The most vertices of a tree, roughly, and its most levels. The layout folds it further.
const VERTICES: usize = 400;
const VERTICES_UNELIDED: usize = 5000;
const LEVELS: usize = 100;
/// The most terms, and the most variables that a note names.
const NAMED: usize = 6;

/// What lies over a subterm.
#[derive(Clone, Copy)]
enum Covering {
    /// This part of the generalization, with a number that no other part has been given.
    Part(TermId, usize),
    Nothing,
}

/// A subterm that is to be drawn.
#[derive(Clone, Copy)]
struct ToDraw {
    term: TermId,
    cover: Covering,
    pairing: Option<usize>,
}

struct Drawer<'d> {
    viewer: &'d Viewer,
    terms: &'d mut Terms,
    aliases: FxHashMap<Var, Var>,
    /// The variables that have been drawn, with their names.
    drawn: Vec<(Head, String)>,
    /// For the term that is being drawn.
    overlay: Overlay,
    parts: usize,
    vertices: Vec<Vertex>,
}

impl Drawer<'_> {
    fn index(&mut self, variable: Head) -> usize {
        self.drawn.iter().position(|&(drawn, _)| drawn == variable).unwrap_or_else(|| {
            let name = match variable {
                Head::Var(var) => super::name(self.terms, self.aliases[&var]),
                _ => super::head_name(self.terms, Scope::EMPTY, variable),
            };
            self.drawn.push((variable, self.viewer.dialect.spell(Role::Variable, &name).into()));
            self.drawn.len() - 1
        })
    }

    fn cover(&mut self, part: TermId) -> Covering {
        self.parts += 1;
        Covering::Part(part, self.parts)
    }

    /// The arguments of the term, each with the argument of `part` that lies over it.
    fn arguments(&mut self, term: TermId, part: Option<TermId>) -> Vec<ToDraw> {
        let bare = |&term: &TermId| ToDraw { term, cover: Covering::Nothing, pairing: None };
        let mut subjects: Vec<ToDraw> = self.terms.args(term).iter().map(bare).collect();
        let Some(part) = part else { return subjects };
        let (axioms, mut pairings) = (self.terms.axioms(self.terms.head(term)), 1..);
        for (part, positions) in self.overlay.arguments(self.terms, part, term) {
            let is_variable = matches!(self.terms.inner_head(part), Head::Var(_));
            let is_numbered = axioms.can_reorder() && !is_variable;
            let (cover, pairing) =
                (self.cover(part), is_numbered.then(|| pairings.next()).flatten());
            for position in positions {
                if let Some(subject) = subjects.get_mut(position as usize) {
                    *subject = ToDraw { cover, pairing, ..*subject };
                }
            }
        }
        subjects
    }

    fn label(&self, scope: Scope, term: TermId) -> (String, Role) {
        let mut printer = self.viewer.printer(self.terms, scope);
        if let Head::Var(var) = self.terms.head(term) {
            printer.variable(self.aliases[&var], Some(&self.terms.arguments_of(term)), 24);
            return (printer.finish().text(), Role::Variable);
        }
        printer.head(self.terms.head(term), |_| {});
        let expr = printer.finish();
        let label = match (expr.root().role(), expr.name()) {
            (Role::Lambda, name) => format!("λ{}", expr.dialect.spell(Role::Bound, name)),
            (_, APPLIED | APPLY) => "@".into(),
            (_, LAMBDA) => "lambda".into(),
            (_, sign) if !sign.contains(char::is_alphanumeric) && !sign.trim().is_empty() => {
                sign.into()
            }
            (role, name) => expr.dialect.spell(role, name).into(),
        };
        (label, expr.root().role())
    }

    fn add(&mut self, (label, role): (String, Role), fate: Fate, pairing: Option<usize>) -> usize {
        self.vertices.push(Vertex { label, role, children: Vec::new(), fate, pairing });
        self.vertices.len() - 1
    }

    /// Adds the vertices of a subterm, about `budget` at most, and gives the index of its root.
    fn tree(&mut self, mut scope: Scope, subject: ToDraw, budget: usize, level: usize) -> usize {
        let ToDraw { mut term, cover, pairing } = subject;
        let (fate, mut part) = match cover {
            Covering::Nothing => (Fate::Lost, None),
            Covering::Part(part, occurrence) => {
                match self.terms.head(self.overlay.collapsed(self.terms, part)) {
                    var @ Head::Var(_) if part == term => (Fate::Variable(self.index(var)), None),
                    var @ Head::Var(_) => {
                        (Fate::Replaced { variable: self.index(var), occurrence }, None)
                    }
                    head if self.terms.is_head_variable(head) => (
                        Fate::Variable(self.index(head)),
                        Some(self.overlay.collapsed(self.terms, part)),
                    ),
                    _ => (Fate::Kept, Some(self.overlay.collapsed(self.terms, part))),
                }
            }
        };
        let label = match (self.label(scope, term), fate) {
            ((symbol, _), Fate::Variable(variable)) if part.is_some_and(|part| part != term) => {
                (format!("{}={symbol}", self.drawn[variable].1), Role::Variable)
            }
            (label, _) => label,
        };
        let vertex = self.add(label, fate, pairing);
        // Binders in a row are one vertex, as far as they have one fate.
        let is_lambda = |terms: &Terms, term| matches!(terms.head(term), Head::Lambda(_));
        for count in 1.. {
            let Head::Lambda(binder) = self.terms.head(term) else { break };
            scope = self.terms.scopes.extend(scope, binder);
            let body = self.terms.args(term)[0];
            let inner = part.and_then(|part| self.terms.args(part).first().copied());
            if count == NAMED || !inner.iter().chain([&body]).all(|&it| is_lambda(self.terms, it)) {
                break;
            }
            let (next, _) = self.label(scope, body);
            self.vertices[vertex].label += &next.replacen('λ', ", ", 1);
            (term, part) = (body, inner);
        }
        if !matches!(self.terms.head(term), Head::Var(_)) {
            let arguments = self.arguments(term, part);
            let budget = if level < LEVELS { budget.saturating_sub(1) } else { 0 };
            self.vertices[vertex].children = self.forest(scope, &arguments, budget, level + 1);
        }
        vertex
    }

    /// Of too many subterms, those with a variable over them are drawn first.
    fn forest(&mut self, scope: Scope, all: &[ToDraw], budget: usize, level: usize) -> Vec<usize> {
        let size = |it: &ToDraw| self.terms.size(it.term) as usize;
        let is_dull = |it: &ToDraw| !matches!(it.cover, Covering::Part(part, _) if self.terms.has_variable(part));
        let mut order: Vec<usize> = (0..all.len()).collect();
        order.sort_by_key(|&index| is_dull(&all[index]));
        let fits = budget > 0 && all.iter().map(size).sum::<usize>() <= budget;
        order.truncate(if fits { all.len() } else { budget.isqrt() * 2 });
        let large = order.iter().filter(|&&index| size(&all[index]) > 1).count();
        let share = if fits { budget } else { budget / large.max(1) };
        order.sort_unstable();
        let mut children = Vec::new();
        let mut next = 0;
        for index in order.into_iter().chain([all.len()]) {
            if index > next {
                children.push(self.add(("…".into(), Role::Gap), Fate::Lost, None));
            }
            children.extend(all.get(index).map(|&it| self.tree(scope, it, share, level)));
            next = index + 1;
        }
        children
    }

    fn drawing(&mut self, title: String, term: TermId, pattern: Option<TermId>) -> Drawing {
        let cover = pattern.map_or(Covering::Nothing, |pattern| self.cover(pattern));
        let budget = if self.viewer.budget() == WHOLE { VERTICES_UNELIDED } else { VERTICES };
        self.tree(Scope::EMPTY, ToDraw { term, cover, pairing: None }, budget, 0);
        Drawing { title, vertices: std::mem::take(&mut self.vertices) }
    }

    /// The variables among these that have been drawn, as the subject of a sentence.
    fn named(&self, is_meant: impl Fn(Head) -> bool) -> Option<(String, bool)> {
        let mut names: Vec<&str> =
            self.drawn.iter().filter(|it| is_meant(it.0)).map(|it| &*it.1).collect();
        if names.len() > NAMED {
            names.splice(NAMED - 1.., ["others"]);
        }
        (!names.is_empty()).then(|| (list(&names, "and"), names.len() > 1))
    }
}

impl Viewer {
    /// `inputs` are the terms of the problem, and `open` the variables whose problems are not solved.
    pub fn picture(
        &self,
        terms: &mut Terms,
        title: String,
        generalization: &Generalization,
        inputs: &[TermId],
        open: &[Var],
    ) -> Timed<Picture> {
        let variables: Vec<&Variable> = generalization.variables.iter().collect();
        let values = generalization.values(terms, &variables);
        let pattern = generalization.term;
        let mut drawer = Drawer {
            viewer: self,
            terms,
            aliases: variables.iter().map(|it| (it.var, it.alias)).collect(),
            drawn: Vec::new(),
            overlay: Overlay::default(),
            parts: 0,
            vertices: Vec::new(),
        };
        let above = drawer.drawing(title, pattern, Some(pattern));
        let (mut drawings, mut notes) = (Vec::new(), Vec::new());
        let most = if self.budget() == WHOLE { self.rows(1) } else { NAMED };
        for (side, &input) in inputs.iter().enumerate().take(most) {
            drawer.terms.visit(input)?;
            let title = input_name(side, inputs.len());
            if side >= generalization.earlier.len() + 2 {
                drawings.push(drawer.drawing(format!("{title}, to come"), input, None));
                continue;
            }
            drawer.overlay = Overlay::new(drawer.terms, generalization, &values, side);
            drawings.push(drawer.drawing(title, input, Some(pattern)));
            let terms = &*drawer.terms;
            let brace = |vertex: &Vertex| match vertex.fate {
                Fate::Replaced { variable, .. } => Some(drawer.drawn[variable].0),
                _ => None,
            };
            let braced: Vec<Head> = drawings[side].vertices.iter().filter_map(brace).collect();
            let is_unit = |var| {
                let row = variables.iter().position(|it| Head::Var(it.var) == var);
                let value = row.map(|row| terms.inner_head(values[row][side]));
                value.is_some_and(|value| terms.signature.is_unit(value)) && !braced.contains(&var)
            };
            notes.extend(drawer.named(is_unit).map(|(names, several)| {
                let (verb, place) =
                    (if several { "stand" } else { "stands" }, input_phrase(side, inputs.len()));
                format!("In {place}, {names} {verb} for the unit.")
            }));
        }
        notes.extend(drawer.named(|it| matches!(it, Head::Var(var) if open.contains(&var))).map(
            |(names, several)| {
                format!("{names} {} still open.", if several { "are" } else { "is" })
            },
        ));
        if above.vertices.iter().any(|vertex| vertex.pairing.is_some()) {
            notes.push("Operands with the same number are paired.".into());
        }
        let omitted = inputs.len() - drawings.len();
        Ok(Picture {
            generalization: above,
            terms: super::Abridged { head: drawings, omitted, tail: Vec::new() },
            variables: drawer.drawn.into_iter().map(|(_, name)| name).collect(),
            notes,
            is_code: self.dialect.notation != Notation::Default,
            may_fold: self.budget() != WHOLE,
        })
    }
}
