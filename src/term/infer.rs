//! The typing rules, and what they say when a term has no type.

use rustc_hash::FxHashMap;

use super::TypeId;
use super::forest::{Cell, TypeForest};
use super::types::{Type, Types};
use crate::english::{count, quote};
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::Name;
use crate::notation::code::{Code, NameId, Op};
use crate::term::Axioms;

/// The axioms and the type that a name has been declared with.
pub type Declared = (Axioms, Option<TypeId>);

/// A constant or free variable of the code, with the place of its first use.
#[derive(Clone, Copy, Debug)]
pub struct FirstUse {
    pub name: NameId,
    pub axioms: Axioms,
    pub cell: Cell,
    pub span: Span,
    pub arity: u32,
}

impl FirstUse {
    /// How many arguments its axioms speak of, or all if it has none.
    pub fn operands(self) -> u32 {
        self.axioms.parameters(self.arity)
    }
}

pub struct Inference<'a> {
    text: &'a str,
    pub forest: TypeForest<'a>,
    /// The first sign of a variable that was meant for a constant, to be told if the types turn out cyclic.
    uneven: Option<Error>,
    /// The types of the finished terms.
    pub stack: Vec<(Cell, Span)>,
    /// The binders, in the order of their opening.
    pub binders: Vec<(Cell, Span)>,
    pub uses: Vec<FirstUse>,
}

impl<'a> Inference<'a> {
    pub fn new(text: &'a str, types: &'a mut Types) -> Self {
        Self {
            text,
            forest: TypeForest::new(types),
            uneven: None,
            stack: Vec::new(),
            binders: Vec::new(),
            uses: Vec::new(),
        }
    }

    /// Makes `found`, the type of the term at `span`, the `wanted` one. `reason` says who wants it.
    #[inline]
    pub fn require(
        &mut self,
        (found, span): (Cell, Span),
        wanted: Cell,
        reason: impl FnOnce() -> String,
    ) -> Result<()> {
        if self.forest.unify(found, wanted) {
            Ok(())
        } else {
            Err(self.clash(found, wanted, span, reason()))
        }
    }

    /// Fails if the type of a binder or a symbol contains itself.
    pub fn require_finite(&mut self) -> Result<()> {
        let symbols = self.uses.iter().map(|symbol| (symbol.cell, symbol.span));
        let all: Vec<(Cell, Span)> = self.binders.iter().copied().chain(symbols).collect();
        match self.forest.first_cyclic(all.iter().map(|it| it.0)) {
            Some(place) => Err(self.cyclic(all[place].1)),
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
        self.forest.undo();
        let [own, other] = [found, wanted].map(|cell| {
            let rest = |&cell: &Cell| self.forest.as_arrow(cell).map(|(_, to)| to);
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
        let (term, found, wanted) =
            (quote(span.of(self.text)), self.forest.show(found), self.forest.show(wanted));
        Error::new(format!("type clash: {term} has type `{found}`, but {reason} `{wanted}`"))
            .at(span)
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
                    let cell = annotation.unwrap_or_else(|| self.forest.unknown());
                    scope.push(cell);
                    self.binders.push((cell, span));
                    continue;
                }
                Op::Abstract { count } => {
                    let body = self.pop();
                    let binders = scope.drain(scope.len() - count as usize..);
                    (binders.rev().fold(body, |to, from| self.forest.arrow(from, to)), span)
                }
                Op::Ascribe => {
                    let (ty, term) = (self.pop(), self.stack[self.stack.len() - 1]);
                    self.require(term, ty, || "it is said to have type".into())?;
                    continue;
                }
                Op::BaseType { name } => {
                    let ty = self.forest.types.intern(Type::Base(code.name(name).clone()));
                    (self.forest.import(ty), span)
                }
                Op::Arrow => {
                    let (to, from) = (self.pop(), self.pop());
                    (self.forest.arrow(from, to), span)
                }
            };
            self.stack.push(inferred);
        }
        Ok(())
    }

    fn pop(&mut self) -> Cell {
        self.stack.pop().expect("the grammar writes an operand before its use").0
    }

    /// Gives each commutative symbol the type b -> b -> b where nothing speaks against it, and b is not
    /// known to be a function type. Says whether all have it.
    pub fn prefer_operations(&mut self) -> Result<bool> {
        let mut all = true;
        let symbols: Vec<FirstUse> =
            self.uses.iter().copied().filter(|it| it.axioms.can_be_orderless()).collect();
        for symbol in symbols {
            let Some((operand, _)) = self.forest.as_arrow(symbol.cell) else { continue };
            let binary = self.forest.operation(operand, symbol.operands(), operand);
            all &= self.forest.as_arrow(operand).is_none()
                && self.forest.try_to_join(symbol.cell, binary)?;
        }
        Ok(all)
    }

    /// Gives a symbol that has a unit the type b -> b -> b, and the unit b, where nothing speaks against it.
    pub fn prefer_units(&mut self, code: &Code, units: &FxHashMap<Name, Name>) -> Result<()> {
        let constants =
            self.uses.iter().filter(|it| !units.is_empty() && !code.is_variable(it.name));
        let constants: Vec<FirstUse> = constants.copied().collect();
        for (symbol, unit) in
            constants.iter().filter_map(|it| Some((it, units.get(code.name(it.name))?)))
        {
            let base = self.forest.unknown();
            let binary = self.forest.operation(base, 2, base);
            if self.forest.try_to_join(symbol.cell, binary)? {
                for element in constants.iter().filter(|it| code.name(it.name) == unit) {
                    self.forest.try_to_join(element.cell, base)?;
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
            Some(ty) => self.forest.import(ty),
            None => self.forest.unknown(),
        };
        let symbol = FirstUse { name, axioms, cell, span, arity };
        if axioms.has_choice() {
            let base = self.forest.unknown();
            let result = if axioms.has_groups() { base } else { self.forest.unknown() };
            let wanted = self.forest.operation(base, symbol.operands(), result);
            let declared = self.forest.show(cell);
            if !self.forest.unify(cell, wanted) {
                return Err(misfit(code.name(name), symbol, &declared));
            }
        }
        self.uses.push(symbol);
        Ok(self.uses.len() as u32 - 1)
    }

    fn call(
        &mut self,
        name: &str,
        symbol: FirstUse,
        arity: usize,
        span: Span,
    ) -> Result<(Cell, Span)> {
        if symbol.axioms.has_groups()
            && arity > 0
            && let Some((base, _)) = self.forest.as_arrow(symbol.cell)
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
            result = match self.forest.as_function_of(result, argument.0) {
                Some((from, to)) => {
                    self.require(argument, from, || {
                        format!("argument {} of {} has type", index - first + 1, callee())
                    })?;
                    to
                }
                None => {
                    let mut used = self.forest.unknown();
                    for index in (first..first + arity).rev() {
                        used = self.forest.arrow(self.stack[index].0, used);
                    }
                    let (callee, has, used) =
                        (callee(), self.forest.show(function), self.forest.show(used));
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
        let Some(ty) = self.forest.read(cell) else {
            return Err(self.cyclic(span));
        };
        if self.forest.types.size(ty) > limits::TYPE_SIZE {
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

fn misfit(name: &str, symbol: FirstUse, ty: &str) -> Error {
    let (name, adjective) = (quote(name), symbol.axioms.adjective());
    let wanted = "a -> ".repeat(symbol.operands() as usize)
        + if symbol.axioms.has_groups() { "a" } else { "b" };
    Error::new(format!("{name} is {adjective}, so its type must be `{wanted}`, not `{ty}`"))
        .at(symbol.span)
}
