//! Types that are being inferred, as a union-find forest.
//!
//! They stay shared until the end, so a type that doubles forty times is forty cells. The occurs check
//! comes when a type is read off, or when a join is only tried.

use rustc_hash::FxHashMap;

use super::TypeId;
use super::types::{Type, TypeView, Types, write_type};
use crate::error::{Error, Result};
use crate::limits::{self, deep};

/// A type that is being inferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(u32);

#[derive(Clone, Copy, Debug)]
enum CellContent {
    Unknown,
    Same(Cell),
    Base(TypeId),
    Arrow(Cell, Cell),
}

#[derive(Clone, Copy)]
enum ReadOff {
    NotBegun,
    Begun,
    Done(TypeId),
}

pub struct TypeForest<'t> {
    pub types: &'t mut Types,
    cells: Vec<CellContent>,
    /// What the running unification overwrote, so that a clash can show the types as they were.
    trail: Vec<(Cell, CellContent)>,
    imported: FxHashMap<TypeId, Cell>,
    readings: Vec<ReadOff>,
    /// For each cell, the last search for a cycle that has come to it, and whether it has left again.
    visits: Vec<(u32, bool)>,
    searches: u32,
    /// Cells that those searches may still visit.
    fuel: u32,
}

impl<'t> TypeForest<'t> {
    pub fn new(types: &'t mut Types) -> Self {
        let (cells, trail, imported, readings, visits) = Default::default();
        Self {
            types,
            cells,
            trail,
            imported,
            readings,
            visits,
            searches: 0,
            fuel: 4 * limits::REDUCTION_WORK,
        }
    }

    pub fn unknown(&mut self) -> Cell {
        self.cell(CellContent::Unknown)
    }

    pub fn arrow(&mut self, from: Cell, to: Cell) -> Cell {
        self.cell(CellContent::Arrow(from, to))
    }

    /// operand -> ... -> operand -> result, with so many operands.
    pub fn operation(&mut self, operand: Cell, operands: u32, result: Cell) -> Cell {
        (0..operands).fold(result, |to, _| self.arrow(operand, to))
    }

    /// The two parts of a type that is known to be a function's.
    pub fn as_arrow(&self, cell: Cell) -> Option<(Cell, Cell)> {
        if let (_, CellContent::Arrow(from, to)) = self.root(cell) {
            Some((from, to))
        } else {
            None
        }
    }

    /// The same, where a type that is still unknown becomes that of a function of `argument`.
    #[inline]
    pub fn as_function_of(&mut self, cell: Cell, argument: Cell) -> Option<(Cell, Cell)> {
        match self.find(cell) {
            (_, CellContent::Arrow(from, to)) => Some((from, to)),
            (root, CellContent::Unknown) => {
                let to = self.unknown();
                self.cells[root.0 as usize] = CellContent::Arrow(argument, to);
                Some((argument, to))
            }
            _ => None,
        }
    }

    /// Makes two types one, or else changes nothing.
    #[inline]
    pub fn unify(&mut self, a: Cell, b: Cell) -> bool {
        if self.find(a).0 == self.find(b).0 {
            return true;
        }
        self.trail.clear();
        let is_joined = self.join(a, b);
        if !is_joined {
            self.undo();
        }
        is_joined
    }

    /// The place of the first of these types that contains itself.
    pub fn first_cyclic(&mut self, mut cells: impl Iterator<Item = Cell>) -> Option<usize> {
        self.searches += 1;
        cells.position(|cell| !self.is_finite(cell))
    }

    /// The finished type, with `i` for what is still unknown. `None` if it contains itself.
    pub fn read(&mut self, cell: Cell) -> Option<TypeId> {
        self.readings.resize(self.cells.len(), ReadOff::NotBegun);
        read(&self.cells, &mut self.readings, self.types, cell)
    }

    fn cell(&mut self, content: CellContent) -> Cell {
        self.cells.push(content);
        Cell(self.cells.len() as u32 - 1)
    }

    pub fn import(&mut self, ty: TypeId) -> Cell {
        if let Some(&known) = self.imported.get(&ty) {
            return known;
        }
        let content = match *self.types.get(ty) {
            Type::Base(_) => CellContent::Base(ty),
            Type::Arrow(from, to) => {
                deep(|| CellContent::Arrow(self.import(from), self.import(to)))
            }
        };
        let cell = self.cell(content);
        self.imported.insert(ty, cell);
        cell
    }

    fn root(&self, mut cell: Cell) -> (Cell, CellContent) {
        loop {
            match self.cells[cell.0 as usize] {
                CellContent::Same(next) => cell = next,
                content => return (cell, content),
            }
        }
    }

    fn set(&mut self, cell: Cell, content: CellContent) {
        self.trail.push((cell, std::mem::replace(&mut self.cells[cell.0 as usize], content)));
    }

    /// [`Self::root`], which also shortens the way there.
    #[inline]
    fn find(&mut self, mut cell: Cell) -> (Cell, CellContent) {
        let (root, content) = self.root(cell);
        while let CellContent::Same(next) = self.cells[cell.0 as usize]
            && next != root
        {
            self.set(cell, CellContent::Same(root));
            cell = next;
        }
        (root, content)
    }

    fn join(&mut self, a: Cell, b: Cell) -> bool {
        let ((a, a_content), (b, b_content)) = (self.find(a), self.find(b));
        match (a_content, b_content) {
            _ if a == b => {}
            (CellContent::Unknown, _) => self.set(a, CellContent::Same(b)),
            (_, CellContent::Unknown) => self.set(b, CellContent::Same(a)),
            (CellContent::Base(a), CellContent::Base(b)) => return a == b,
            (CellContent::Arrow(a_from, a_to), CellContent::Arrow(b_from, b_to)) => {
                self.set(a, CellContent::Same(b));
                return deep(|| self.join(a_from, b_from) && self.join(a_to, b_to));
            }
            _ => return false,
        }
        true
    }

    /// Takes back the last unification.
    pub fn undo(&mut self) {
        for (cell, content) in self.trail.drain(..).rev() {
            self.cells[cell.0 as usize] = content;
        }
    }

    /// Makes two types one if that gives a finite type, and else changes nothing.
    pub fn try_to_join(&mut self, a: Cell, b: Cell) -> Result<bool> {
        self.trail.clear();
        self.searches += 1;
        let is_joined = self.join(a, b) && self.is_finite(a);
        if !is_joined {
            self.undo();
        }
        let too_many = || {
            Error::limit(
                "the constants are used at too many types",
                4 * limits::REDUCTION_WORK,
                "steps",
            )
        };
        self.fuel = self.fuel.checked_sub(1).ok_or_else(too_many)?;
        Ok(is_joined)
    }

    /// Whether the cell could be given this type.
    pub fn admits(&mut self, cell: Cell, ty: TypeId) -> bool {
        let ty = self.import(ty);
        self.trail.clear();
        let fits = self.join(cell, ty);
        self.undo();
        fits
    }

    /// The occurs check, as part of the running search.
    fn is_finite(&mut self, cell: Cell) -> bool {
        let (root, CellContent::Arrow(from, to)) = self.find(cell) else { return true };
        self.fuel = self.fuel.saturating_sub(1);
        self.visits.resize(self.cells.len(), (0, false));
        let visit = &mut self.visits[root.0 as usize];
        if visit.0 == self.searches {
            return visit.1;
        }
        *visit = (self.searches, false);
        let is_finite = deep(|| self.is_finite(from) && self.is_finite(to));
        self.visits[root.0 as usize].1 = is_finite;
        is_finite
    }

    pub fn show(&self, cell: Cell) -> String {
        write_type(cell, 80, &|cell| match self.root(cell).1 {
            CellContent::Base(ty) => TypeView::Name(self.types.show(ty, 80)),
            CellContent::Arrow(from, to) => TypeView::Arrow(from, to),
            CellContent::Unknown | CellContent::Same(_) => TypeView::Name("_".into()),
        })
    }
}

fn read(
    cells: &[CellContent],
    readings: &mut [ReadOff],
    types: &mut Types,
    cell: Cell,
) -> Option<TypeId> {
    let index = cell.0 as usize;
    match std::mem::replace(&mut readings[index], ReadOff::Begun) {
        ReadOff::Begun => None,
        ReadOff::Done(ty) => Some(ty),
        ReadOff::NotBegun => match cells[index] {
            CellContent::Unknown => Some(TypeId::DEFAULT),
            CellContent::Base(ty) => Some(ty),
            CellContent::Same(next) => deep(|| read(cells, readings, types, next)),
            CellContent::Arrow(from, to) => deep(|| {
                let arrow = Type::Arrow(
                    read(cells, readings, types, from)?,
                    read(cells, readings, types, to)?,
                );
                Some(types.intern(arrow))
            }),
        },
    }
    .inspect(|&ty| readings[index] = ReadOff::Done(ty))
}
