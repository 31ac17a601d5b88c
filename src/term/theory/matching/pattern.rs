//! A pattern, prepared for matching.

use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::limits::deep;
use crate::term::arena::has;
use crate::term::{Axioms, Binder, Head, Indices, TermId, Terms};

/// The number of a part. The whole pattern is 0, and parts come in prefix order.
pub(super) type PartId = u32;

#[derive(Clone, Debug)]
pub(super) enum Content {
    /// No variable to instantiate: it matches its own class.
    Fixed(TermId),
    Variable(Occurrence),
    Rigid {
        head: Head,
        axioms: Axioms,
        children: Range<u32>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Occurrence {
    pub variable: u32,
    pub arguments: Indices,
    /// The arguments that are below 32, as bits.
    mask: u32,
}

impl Occurrence {
    /// Whether the arguments include all that is loose in `term`.
    #[inline]
    pub fn can_take(&self, terms: &Terms, term: TermId) -> bool {
        if let Some(loose) = terms.mask(term) {
            return loose & !self.mask == 0;
        }
        let mut arguments = self.arguments.clone();
        arguments.sort_unstable();
        terms.loose(&[term]).iter().all(|index| arguments.binary_search(index).is_ok())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Subpattern {
    pub content: Content,
    /// The number of the variable, if its head is a head variable.
    pub head_variable: Option<u32>,
    /// The size of its smallest instance.
    pub least_size: u32,
    /// It has a variable that also occurs outside it.
    pub shared: bool,
    /// An instance can be smaller than it is, or be flattened: it has a unit, a head variable, or
    /// associativity at a function type.
    pub collapses: bool,
    /// It takes backtracking: it collapses, or is not shared though some of its children are.
    pub is_hard: bool,
    /// It can match one term in several ways.
    pub branches: bool,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) term: TermId,
    pub(super) parts: Vec<Subpattern>,
    pub(super) children: Vec<PartId>,
    /// In the order of their first occurrence.
    pub(super) variables: Vec<Head>,
}

/// A variable that is applied to something other than distinct bound variables.
#[derive(Clone, Copy, Debug)]
pub struct NotPattern(pub Head);

struct Compiler<'c> {
    terms: &'c Terms,
    is_frozen: &'c mut dyn FnMut(Head) -> bool,
    pattern: Pattern,
    numbers: FxHashMap<Head, u32>,
    /// The first and the last occurrence of each variable.
    ranges: Vec<(PartId, PartId)>,
    /// For each part, the last part within it.
    ends: Vec<PartId>,
}

impl Pattern {
    /// Frozen variables are constants.
    pub fn new(
        terms: &Terms,
        term: TermId,
        is_frozen: &mut dyn FnMut(Head) -> bool,
    ) -> Result<Self, NotPattern> {
        // Room for a small pattern at once: searches compile very many.
        let room = (terms.size(term) as usize).min(128);
        let (parts, children, variables) =
            (Vec::with_capacity(room), Vec::with_capacity(room), Vec::with_capacity(room / 2));
        let pattern = Self { term, parts, children, variables };
        let mut compiler = Compiler {
            terms,
            is_frozen,
            pattern,
            numbers: FxHashMap::with_capacity_and_hasher(room / 2, FxBuildHasher),
            ranges: Vec::with_capacity(room / 2),
            ends: Vec::with_capacity(room),
        };
        compiler.add(term)?;
        if compiler.ranges.iter().any(|(first, last)| first != last) {
            compiler.find_sharing();
        }
        Ok(compiler.pattern)
    }

    /// In the order of their first occurrence.
    pub fn variables(&self) -> &[Head] {
        &self.variables
    }

    pub(super) fn part(&self, part: PartId) -> &Subpattern {
        &self.parts[part as usize]
    }

    pub(super) fn children(&self, range: &Range<u32>) -> &[PartId] {
        &self.children[range.start as usize..range.end as usize]
    }

    /// For each variable, the binders of the arguments at its first occurrence.
    pub(super) fn binders_of_variables(&self, terms: &Terms) -> Vec<Vec<Binder>> {
        let mut found = Vec::new();
        let mut scope = Vec::new();
        let mut unvisited = vec![(self.term, 0)];
        while let Some((term, depth)) = unvisited.pop() {
            scope.truncate(depth);
            let head = terms.head(term);
            if let Head::Lambda(binder) = head {
                scope.push(binder);
            } else if self.variables.get(found.len()) == Some(&head) {
                // The value of a head variable is a symbol alone.
                let arguments =
                    if head.is_rigid() { Indices::new() } else { terms.arguments_of(term) };
                found.push(
                    arguments.iter().map(|&index| scope[depth - 1 - index as usize]).collect(),
                );
            }
            unvisited.extend(terms.args(term).iter().rev().map(|&arg| (arg, scope.len())));
        }
        found
    }
}

impl Compiler<'_> {
    fn add(&mut self, term: TermId) -> Result<PartId, NotPattern> {
        let terms = self.terms;
        let id = self.pattern.parts.len() as PartId;
        let content = Content::Fixed(terms.class(term));
        let mut part = Subpattern {
            content,
            head_variable: None,
            least_size: terms.size(term),
            shared: false,
            collapses: false,
            is_hard: false,
            branches: false,
        };
        self.pattern.parts.push(part.clone());
        self.ends.push(id);
        match terms.head(term) {
            _ if !terms.has(term, has::VARIABLE) => return Ok(id),
            head if head.is_variable() && (self.is_frozen)(head) => return Ok(id),
            head if head.is_variable() => {
                (part.content, part.least_size) = (Content::Variable(self.occurrence(term, id)?), 1)
            }
            head => {
                if terms.is_head_variable(head) && !(self.is_frozen)(head) {
                    part.head_variable = Some(self.number(head, id));
                }
                let add = |&arg| deep(|| self.add(arg));
                let children: Indices =
                    terms.args(term).iter().map(add).collect::<Result<_, _>>()?;
                let parts = || children.iter().map(|&child| self.pattern.part(child));
                let is_fixed = |child: &Subpattern| matches!(child.content, Content::Fixed(_));
                if part.head_variable.is_none() && parts().all(is_fixed) {
                    return Ok(id);
                }
                let axioms = terms.axioms(head);
                part.least_size =
                    parts().fold(1, |size, child| size.saturating_add(child.least_size));
                part.branches = axioms != Axioms::FREE || parts().any(|child| child.branches);
                part.collapses = part.head_variable.is_some()
                    || terms.has(term, has::COLLAPSING)
                    || parts().any(|child| child.collapses);
                part.is_hard = part.collapses;
                let first = self.pattern.children.len() as u32;
                part.content =
                    Content::Rigid { head, axioms, children: first..first + children.len() as u32 };
                self.pattern.children.extend(children);
                self.ends[id as usize] = self.pattern.parts.len() as PartId - 1;
            }
        }
        self.pattern.parts[id as usize] = part;
        Ok(id)
    }

    fn occurrence(&mut self, term: TermId, id: PartId) -> Result<Occurrence, NotPattern> {
        let head = self.terms.head(term);
        let arguments = self.terms.arguments_of(term);
        let mut distinct = arguments.clone();
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.len() < self.terms.args(term).len() {
            return Err(NotPattern(head));
        }
        let variable = self.number(head, id);
        let mask = arguments.iter().fold(0, |mask, &index| mask | 1u32.unbounded_shl(index));
        Ok(Occurrence { variable, arguments, mask })
    }

    /// The number of a variable, which occurs at this part.
    fn number(&mut self, head: Head, id: PartId) -> u32 {
        let fresh = self.ranges.len() as u32;
        let is_wildcard = head == Head::Wildcard;
        let variable = if is_wildcard { fresh } else { *self.numbers.entry(head).or_insert(fresh) };
        if variable == fresh {
            self.pattern.variables.push(head);
            self.ranges.push((id, id));
        }
        self.ranges[variable as usize].1 = id;
        variable
    }

    fn find_sharing(&mut self) {
        // For each part, the range of all occurrences of its variables.
        let mut spans = vec![(PartId::MAX, 0); self.pattern.parts.len()];
        for id in (0..self.pattern.parts.len()).rev() {
            let mut shared_child = false;
            match &self.pattern.parts[id].content {
                Content::Fixed(_) => {}
                Content::Variable(occurrence) => {
                    spans[id] = self.ranges[occurrence.variable as usize]
                }
                Content::Rigid { children, .. } => {
                    if let Some(variable) = self.pattern.parts[id].head_variable {
                        spans[id] = self.ranges[variable as usize];
                    }
                    for &child in self.pattern.children(children) {
                        let (first, last) = spans[child as usize];
                        spans[id] = (spans[id].0.min(first), spans[id].1.max(last));
                        shared_child |= self.pattern.part(child).shared;
                    }
                }
            }
            let part = &mut self.pattern.parts[id];
            part.shared = spans[id].0 < id as PartId || spans[id].1 > self.ends[id];
            part.is_hard |= shared_child && !part.shared;
        }
    }
}
