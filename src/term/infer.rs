//! Type inference, by unification on a union-find forest.
//!
//! Types stay shared until the end, so one that doubles forty times is forty cells. The occurs
//! check and the limit on size come when a type is read off.

use rustc_hash::FxHashMap;

use super::TypeId;
use super::types::{Type, Types, Written, write_type};
use crate::english::{count, quote};
use crate::error::{Error, Result, Span};
use crate::limits::{self, deep};
use crate::notation::Name;
use crate::notation::code::{Code, NameId, Op};
use crate::term::Axioms;

/// The axioms and the type that a name has been declared with.
pub type Declared = (Axioms, Option<TypeId>);

/// A type that is being inferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(u32);

#[derive(Clone, Copy, Debug)]
enum Content {
    Unknown,
    Same(Cell),
    Base(TypeId),
    Arrow(Cell, Cell),
}

#[derive(Clone, Copy)]
enum Reading {
    NotBegun,
    Begun,
    Done(TypeId),
}

/// A constant or free variable of the code, with the place of its first use.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub name: NameId,
    pub axioms: Axioms,
    pub cell: Cell,
    pub span: Span,
    pub arity: u32,
}

pub struct Inference<'a> {
    text: &'a str,
    types: &'a mut Types,
    cells: Vec<Content>,
    /// What the running unification overwrote, so that a clash can show the types as they were.
    trail: Vec<(Cell, Content)>,
    imported: FxHashMap<TypeId, Cell>,
    readings: Vec<Reading>,
    /// For each cell, the last search for a cycle that has come to it, and whether it has left again.
    visits: Vec<(u32, bool)>,
    searches: u32,
    /// Cells that those searches may still visit.
    fuel: u32,
    /// The first sign of a variable that was meant for a constant, to be told if the types turn out cyclic.
    uneven: Option<Error>,
    /// The types of the finished terms.
    pub stack: Vec<(Cell, Span)>,
    /// The binders, in the order of their opening.
    pub binders: Vec<(Cell, Span)>,
    pub uses: Vec<Use>,
}

impl<'a> Inference<'a> {
    pub fn new(text: &'a str, types: &'a mut Types) -> Self {
        Self {
            text,
            types,
            cells: Vec::new(),
            trail: Vec::new(),
            imported: FxHashMap::default(),
            readings: Vec::new(),
            visits: Vec::new(),
            searches: 0,
            fuel: 4 * limits::REDUCTION_WORK,
            uneven: None,
            stack: Vec::new(),
            binders: Vec::new(),
            uses: Vec::new(),
        }
    }

    fn cell(&mut self, content: Content) -> Cell {
        self.cells.push(content);
        Cell(self.cells.len() as u32 - 1)
    }

    pub fn import(&mut self, ty: TypeId) -> Cell {
        if let Some(&known) = self.imported.get(&ty) {
            return known;
        }
        let content = match *self.types.get(ty) {
            Type::Base(_) => Content::Base(ty),
            Type::Arrow(from, to) => deep(|| Content::Arrow(self.import(from), self.import(to))),
        };
        let cell = self.cell(content);
        self.imported.insert(ty, cell);
        cell
    }

    fn root(&self, mut cell: Cell) -> (Cell, Content) {
        loop {
            match self.cells[cell.0 as usize] {
                Content::Same(next) => cell = next,
                content => return (cell, content),
            }
        }
    }

    fn set(&mut self, cell: Cell, content: Content) {
        self.trail.push((cell, std::mem::replace(&mut self.cells[cell.0 as usize], content)));
    }

    /// [`Self::root`], which also shortens the way there.
    #[inline]
    fn find(&mut self, mut cell: Cell) -> (Cell, Content) {
        let (root, content) = self.root(cell);
        while let Content::Same(next) = self.cells[cell.0 as usize]
            && next != root
        {
            self.set(cell, Content::Same(root));
            cell = next;
        }
        (root, content)
    }

    fn join(&mut self, a: Cell, b: Cell) -> bool {
        let ((a, a_content), (b, b_content)) = (self.find(a), self.find(b));
        match (a_content, b_content) {
            _ if a == b => {}
            (Content::Unknown, _) => self.set(a, Content::Same(b)),
            (_, Content::Unknown) => self.set(b, Content::Same(a)),
            (Content::Base(a), Content::Base(b)) => return a == b,
            (Content::Arrow(a_from, a_to), Content::Arrow(b_from, b_to)) => {
                self.set(a, Content::Same(b));
                return deep(|| self.join(a_from, b_from) && self.join(a_to, b_to));
            }
            _ => return false,
        }
        true
    }

    /// Makes `found`, the type of the term at `span`, the `wanted` one. `reason` says who wants it.
    #[inline]
    pub fn require(
        &mut self,
        (found, span): (Cell, Span),
        wanted: Cell,
        reason: impl FnOnce() -> String,
    ) -> Result<()> {
        if self.find(found).0 == self.find(wanted).0 {
            return Ok(());
        }
        self.trail.clear();
        if self.join(found, wanted) {
            Ok(())
        } else {
            Err(self.clash(found, wanted, span, reason()))
        }
    }

    fn undo(&mut self) {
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
        let (root, Content::Arrow(from, to)) = self.find(cell) else { return true };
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

    /// Fails if the type of a binder or a symbol contains itself.
    pub fn require_finite(&mut self) -> Result<()> {
        self.searches += 1;
        let symbols = self.uses.iter().map(|symbol| (symbol.cell, symbol.span));
        let all: Vec<(Cell, Span)> = self.binders.iter().copied().chain(symbols).collect();
        match all.into_iter().find(|&(cell, _)| !self.is_finite(cell)) {
            Some((_, span)) => Err(self.cyclic(span)),
            None => Ok(()),
        }
    }

    fn cyclic(&mut self, span: Span) -> Error {
        let what = quote(span.of(self.text));
        let error =
            Error::new(format!("type clash: the type of {what} would have to contain itself"));
        let help = "a variable has one simple type; under `notation lisp`, terms have none";
        self.uneven.take().unwrap_or(error.at(span).help(help))
    }

    /// Why the term at `span` cannot have the type of `owner`.
    pub fn mismatch(&mut self, (found, span): (Cell, Span), wanted: Cell, owner: &str) -> Error {
        if let Err(clash) = self.require((found, span), wanted, || format!("{owner} has type")) {
            return clash;
        }
        // They fit only in a type without end, as `a -> a` and `a -> b -> a` do.
        self.undo();
        let [own, other] = [found, wanted].map(|cell| {
            let rest = |&cell: &Cell| {
                if let Content::Arrow(_, to) = self.root(cell).1 { Some(to) } else { None }
            };
            std::iter::successors(Some(cell), rest).count() - 1
        });
        let term = quote(span.of(self.text));
        let cause = match own == other {
            true => format!("no simple type fits both {term} and {owner}"),
            false => format!("{term} takes {}, but {owner} takes {other}", count(own, "argument")),
        };
        self.uneven.take().unwrap_or(Error::new(format!("type clash: {cause}")).at(span))
    }

    #[cold]
    fn clash(&mut self, found: Cell, wanted: Cell, span: Span, reason: String) -> Error {
        self.undo();
        let (term, found, wanted) =
            (quote(span.of(self.text)), self.show(found), self.show(wanted));
        Error::new(format!("type clash: {term} has type `{found}`, but {reason} `{wanted}`"))
            .at(span)
    }

    fn show(&self, cell: Cell) -> String {
        write_type(cell, 80, &|cell| match self.root(cell).1 {
            Content::Base(ty) => Written::Name(self.types.show(ty, 80)),
            Content::Arrow(from, to) => Written::Arrow(from, to),
            Content::Unknown | Content::Same(_) => Written::Name("_".into()),
        })
    }

    /// Infers the types of all the terms in `code`. `declared` gives the axioms and the type of a
    /// name.
    pub fn run(&mut self, code: &Code, declared: &[Declared]) -> Result<()> {
        if let Some(long) = code.names.iter().find(|name| crate::notation::name::is_too_long(name))
        {
            let place = self
                .text
                .find(&**long)
                .map(|at| Span::within(self.text, &self.text[at..at + long.len()]));
            return Err(Error::limit("the name is too long", limits::NAME_BYTES, "bytes")
                .at(place.unwrap_or_default()));
        }
        let mut use_of: Vec<Option<u32>> = vec![None; code.names.len()];
        let mut scope: Vec<Cell> = Vec::new();
        for (op, span) in code.ops() {
            let inferred = match op {
                Op::Symbol { name, arity } => {
                    let index = match use_of[name as usize] {
                        Some(index) => index,
                        None => *use_of[name as usize].insert(self.first_use(
                            code,
                            name,
                            declared[name as usize],
                            arity,
                            span,
                        )?),
                    };
                    let symbol = self.uses[index as usize];
                    if arity != symbol.arity && code.is_variable(name) && self.uneven.is_none() {
                        self.uneven = Some(uneven(code.name(name), [symbol.arity, arity], span));
                    }
                    self.call(code.name(name), symbol, arity as usize, span)?
                }
                Op::Bound { index, arity } => {
                    self.apply(scope[scope.len() - 1 - index as usize], arity as usize, span)?
                }
                Op::Apply { arity, function_first } => {
                    let below = if function_first { arity as usize } else { 0 };
                    let (function, _) = self.stack.remove(self.stack.len() - 1 - below);
                    self.apply(function, arity as usize, span)?
                }
                Op::Bind { typed, .. } => {
                    let annotation = self.stack.pop_if(|_| typed).map(|(cell, _)| cell);
                    let cell = annotation.unwrap_or_else(|| self.cell(Content::Unknown));
                    scope.push(cell);
                    self.binders.push((cell, span));
                    continue;
                }
                Op::Abstract { count } => {
                    let body = self.pop();
                    let binders = scope.drain(scope.len() - count as usize..);
                    (binders.rev().fold(body, |to, from| self.cell(Content::Arrow(from, to))), span)
                }
                Op::Ascribe => {
                    let (ty, term) = (self.pop(), self.stack[self.stack.len() - 1]);
                    self.require(term, ty, || "it is said to have type".into())?;
                    continue;
                }
                Op::BaseType { name } => {
                    let ty = self.types.intern(Type::Base(code.name(name).clone()));
                    (self.import(ty), span)
                }
                Op::Arrow => {
                    let (to, from) = (self.pop(), self.pop());
                    (self.cell(Content::Arrow(from, to)), span)
                }
            };
            self.stack.push(inferred);
        }
        Ok(())
    }

    fn pop(&mut self) -> Cell {
        self.stack.pop().expect("the grammar writes an operand before its use").0
    }

    /// operand -> operand -> result
    fn binary(&mut self, operand: Cell, result: Cell) -> Cell {
        let unary = self.cell(Content::Arrow(operand, result));
        self.cell(Content::Arrow(operand, unary))
    }

    /// Gives each commutative symbol the type b -> b -> b where nothing speaks against it, and b is not
    /// known to be a function type. Says whether all have it.
    pub fn prefer_operations(&mut self) -> Result<bool> {
        let mut all = true;
        let symbols: Vec<Use> =
            self.uses.iter().copied().filter(|it| it.axioms == Axioms::C).collect();
        for symbol in symbols {
            let (_, Content::Arrow(operand, _)) = self.root(symbol.cell) else { continue };
            let binary = self.binary(operand, operand);
            all &= !matches!(self.root(operand).1, Content::Arrow(..))
                && self.try_to_join(symbol.cell, binary)?;
        }
        Ok(all)
    }

    /// Gives a symbol that has a unit the type b -> b -> b, and the unit b, where nothing speaks against it.
    pub fn prefer_units(&mut self, code: &Code, units: &FxHashMap<Name, Name>) -> Result<()> {
        let constants =
            self.uses.iter().filter(|it| !units.is_empty() && !code.is_variable(it.name));
        let constants: Vec<Use> = constants.copied().collect();
        for (symbol, unit) in
            constants.iter().filter_map(|it| Some((it, units.get(code.name(it.name))?)))
        {
            let base = self.cell(Content::Unknown);
            let binary = self.binary(base, base);
            if self.try_to_join(symbol.cell, binary)? {
                for element in constants.iter().filter(|it| code.name(it.name) == unit) {
                    self.try_to_join(element.cell, base)?;
                }
            }
        }
        Ok(())
    }

    fn first_use(
        &mut self,
        code: &Code,
        name: NameId,
        (axioms, ty): Declared,
        arity: u32,
        span: Span,
    ) -> Result<u32> {
        let cell = match ty {
            Some(ty) => self.import(ty),
            None => self.cell(Content::Unknown),
        };
        let symbol = Use { name, axioms, cell, span, arity };
        if axioms != Axioms::FREE {
            let base = self.cell(Content::Unknown);
            let result = if axioms.associative { base } else { self.cell(Content::Unknown) };
            let binary = self.binary(base, result);
            let declared = self.show(cell);
            if !self.join(cell, binary) {
                return Err(not_binary(code.name(name), symbol, &declared));
            }
        }
        self.uses.push(symbol);
        Ok(self.uses.len() as u32 - 1)
    }

    fn call(&mut self, name: &str, symbol: Use, arity: usize, span: Span) -> Result<(Cell, Span)> {
        if symbol.axioms == Axioms::C && arity > 2 {
            let message =
                format!("{} is commutative, so it takes 2 arguments, not {arity}", quote(name));
            return Err(Error::new(message)
                .at(span)
                .help(format!("for any number, declare {}", quote(&format!("ac {name}")))));
        }
        if symbol.axioms.associative
            && arity > 0
            && let (_, Content::Arrow(base, _)) = self.find(symbol.cell)
        {
            let first = self.stack.len() - arity;
            let whole = span.to(self.stack[first].1).to(self.stack[first + arity - 1].1);
            for index in first..first + arity {
                self.require(self.stack[index], base, || {
                    format!("the arguments of {} have type", quote(name))
                })?;
            }
            self.stack.truncate(first);
            return Ok((base, whole));
        }
        self.apply(symbol.cell, arity, span)
    }

    /// The type and place of a function applied to the last `arity` terms, which are consumed.
    #[inline]
    fn apply(&mut self, function: Cell, arity: usize, span: Span) -> Result<(Cell, Span)> {
        let first = self.stack.len() - arity;
        let (mut result, mut whole) = (function, span);
        for index in first..first + arity {
            let argument = self.stack[index];
            whole = whole.to(argument.1);
            let text = self.text;
            let callee = || match span.of(text).split_once(['(', ' ']) {
                Some(("", _)) => "the function".into(),
                found => quote(found.map_or(span.of(text), |(name, _)| name.trim_end())),
            };
            result = match self.find(result) {
                (_, Content::Arrow(from, to)) => {
                    self.require(argument, from, || {
                        format!("argument {} of {} has type", index - first + 1, callee())
                    })?;
                    to
                }
                (root, Content::Unknown) => {
                    let to = self.cell(Content::Unknown);
                    self.cells[root.0 as usize] = Content::Arrow(argument.0, to);
                    to
                }
                _ => {
                    let mut used = self.cell(Content::Unknown);
                    for index in (first..first + arity).rev() {
                        used = self.cell(Content::Arrow(self.stack[index].0, used));
                    }
                    let (callee, has, used) = (callee(), self.show(function), self.show(used));
                    let message = format!(
                        "type clash: {callee} has type `{has}`, but here it is used with type `{used}`"
                    );
                    return Err(Error::new(message).at(span));
                }
            };
        }
        self.stack.truncate(first);
        Ok((result, whole))
    }

    /// The finished type of what stands at `span`.
    pub fn read(&mut self, (cell, span): (Cell, Span)) -> Result<TypeId> {
        self.readings.resize(self.cells.len(), Reading::NotBegun);
        let Some(ty) = read(&self.cells, &mut self.readings, self.types, cell) else {
            return Err(self.cyclic(span));
        };
        if self.types.size(ty) > limits::TYPE_SIZE {
            return Err(Error::limit(
                &format!("the type of {} is too large", quote(span.of(self.text))),
                limits::TYPE_SIZE,
                "symbols",
            )
            .at(span));
        }
        Ok(ty)
    }
}

/// `None` for a cyclic type.
fn read(
    cells: &[Content],
    readings: &mut [Reading],
    types: &mut Types,
    cell: Cell,
) -> Option<TypeId> {
    let index = cell.0 as usize;
    match std::mem::replace(&mut readings[index], Reading::Begun) {
        Reading::Begun => None,
        Reading::Done(ty) => Some(ty),
        Reading::NotBegun => match cells[index] {
            Content::Unknown => Some(TypeId::DEFAULT),
            Content::Base(ty) => Some(ty),
            Content::Same(next) => deep(|| read(cells, readings, types, next)),
            Content::Arrow(from, to) => deep(|| {
                let arrow = Type::Arrow(
                    read(cells, readings, types, from)?,
                    read(cells, readings, types, to)?,
                );
                Some(types.intern(arrow))
            }),
        },
    }
    .inspect(|&ty| readings[index] = Reading::Done(ty))
}

/// For a free variable with two numbers of arguments.
#[cold]
fn uneven(name: &str, [before, here]: [u32; 2], span: Span) -> Error {
    let (variable, here) = (quote(name), count(here, "argument"));
    let error = Error::new(format!(
        "type clash: the free variable {variable} has {here} here, and {before} elsewhere"
    ));
    match name.starts_with('?') {
        true => error.at(span),
        false => {
            error.at(span).help(format!("{} makes it a constant", quote(&format!("const {name}"))))
        }
    }
}

fn not_binary(name: &str, symbol: Use, ty: &str) -> Error {
    let (name, adjective) = (quote(name), symbol.axioms.adjective());
    let wanted = if symbol.axioms.associative { "a -> a -> a" } else { "a -> a -> b" };
    Error::new(format!("{name} is {adjective}, so its type must be `{wanted}`, not `{ty}`"))
        .at(symbol.span)
}
