//! The terms in which schemas are sought, and where each subterm was written.

use std::cmp::Reverse;

use super::forest::{At, Forest};
use crate::error::{Error, Result};
use crate::notation::Name;
use crate::notation::code::{Code, Op};
use crate::term::{Copies, Declarations, Head, Loose, Scope, Terms, Variables, elaborate};

const SYMBOLS: u32 = 8_000_000;

#[derive(Clone, Debug, Default)]
pub struct Collection {
    pub(super) arena: Copies,
    pub(super) forest: Forest,
    /// For each node, where its text begins.
    offsets: Vec<u32>,
    /// For each term, its first node and the number of its file.
    terms: Vec<(At, usize)>,
}

/// Where a subterm was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub file: usize,
    /// In bytes.
    pub offset: u32,
}

/// The symbols of the code in prefix order, each with where the text of its subterm begins.
fn symbols_in_prefix_order(code: &Code) -> Vec<(u32, &Name)> {
    let (mut starts, mut symbols) = (Vec::new(), Vec::new());
    for (op, span) in code.ops() {
        let start =
            starts.drain(starts.len() - op.operands() as usize..).fold(span.start, u32::min);
        starts.push(start);
        if let Op::Symbol { name, .. } = op {
            symbols.push((start, Reverse(symbols.len()), code.name(name)));
        }
    }
    symbols.sort_unstable();
    symbols.into_iter().map(|(start, _, name)| (start, name)).collect()
}

impl Collection {
    pub fn terms(&self) -> usize {
        self.terms.len()
    }

    /// Fails if no more terms are to be added.
    pub fn require_room(&self) -> Result<()> {
        match self.forest.len() {
            ..SYMBOLS => Ok(()),
            _ => Err(Error::limit("the files are too large together", SYMBOLS, "symbols")),
        }
    }

    /// Adds the term of some code, which was read from `text`, the text of this file. Each term is
    /// typed alone, and has its own variables.
    pub fn add(
        &mut self,
        declarations: &Declarations,
        file: usize,
        text: &str,
        mut code: Code,
    ) -> Result<()> {
        code.number_anonymous();
        let mut own = Terms::default();
        let read = elaborate(&mut own, declarations, text, code.clone(), Variables::Shared)?;
        let (term, span) = read.terms[0];
        let term = self.arena.from(&own, Loose::Constant).term(term, Scope::EMPTY);
        let (terms, forest) = (&mut self.arena.terms, &mut self.forest);
        if self.terms.is_empty() {
            forest.is_typed = own.signature.writing.is_typed;
            forest.with_units = declarations.units.keys().cloned().collect();
        }
        let first = forest.len();
        forest.add(terms, term);
        self.terms.push((first, file));

        // A normal form has the written symbols in their order, less those that flattening has
        // dropped. Where a β-reduction has changed more, the last known place has to do.
        let written = symbols_in_prefix_order(&code);
        let mut offset = written.first().map_or(span.start, |first| first.0.min(span.start));
        let mut written = written.into_iter();
        for at in first..forest.len() {
            if let Head::Const(id) | Head::Free(id) = forest.label(at).head
                && !forest.is_joint(at)
            {
                let name = &terms.signature.get(id).name;
                offset = written.find(|it| it.1 == name).map_or(offset, |it| it.0);
            }
            self.offsets.push(offset);
        }
        Ok(())
    }

    pub(super) fn origin(&self, at: At) -> Origin {
        let term = self.terms.partition_point(|&(first, _)| first <= at) - 1;
        Origin { file: self.terms[term].1, offset: self.offsets[at as usize] }
    }
}
