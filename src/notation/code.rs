//! What every reader ends in: the grammar's tree, laid out flat in postfix order.
//!
//! `f(a, g(b))` is `a b g/1 f/2`. Whoever runs the code keeps a stack: each operation pops its
//! operands and pushes one term or type.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::{Edition, Habits, Notation};
use super::doubt::Doubts;
use super::lisp::binding::is_plain_lambda;
use super::name::{ANONYMOUS, APPLY, Constant, Name};
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::version::Version;

/// An index into [`Code::names`].
pub type NameId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// A constant or a free variable, applied to the last `arity` terms.
    Symbol {
        name: NameId,
        arity: u32,
    },
    /// A bound variable, by de Bruijn index, applied to the last `arity` terms.
    Bound {
        index: u32,
        arity: u32,
    },
    /// A term applied to `arity` others, which stand after it, or else before it.
    Apply {
        arity: u32,
        function_first: bool,
    },
    /// Opens the scope of a binder. If `typed`, it pops the binder's type.
    Bind {
        name: NameId,
        typed: bool,
    },
    /// Closes the last `count` scopes around the last term.
    Abstract {
        count: u32,
    },
    /// Pops a type, which the last term must have.
    Ascribe,
    BaseType {
        name: NameId,
    },
    Arrow,
}

impl Op {
    pub(super) fn name_mut(&mut self) -> Option<&mut NameId> {
        match self {
            Self::Symbol { name, .. } | Self::Bind { name, .. } | Self::BaseType { name } => {
                Some(name)
            }
            _ => None,
        }
    }

    /// How many terms, types and binders stand directly under it.
    pub fn operands(self) -> u32 {
        match self {
            Self::Symbol { arity, .. } | Self::Bound { arity, .. } => arity,
            Self::Apply { arity, .. } => arity + 1,
            Self::Abstract { count } => count + 1,
            Self::Bind { typed, .. } => typed.into(),
            Self::BaseType { .. } => 0,
            Self::Arrow | Self::Ascribe => 2,
        }
    }
}

/// Which uses of a name are one symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Symbols {
    /// All of them, if they can have one simple type.
    #[default]
    Typed,
    /// Those with one number of arguments. An associative symbol takes two or more.
    ByArity,
    /// The same, but an associative symbol takes one argument too.
    ByArityUnlessAxioms,
}

/// What a reader has noticed of how the terms were written.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// The oldest format of a session that can have it.
    pub version: Version,
    /// The names in `f (a) (b)`. Format 1 cannot have that for an associative f.
    pub curried: Vec<Name>,
    /// It is to be read as in format 1, where `-(a)` is a subtraction that lacks an argument.
    pub has_one_minus: bool,
    /// It has been read so, and would otherwise mean something else.
    pub needs_one_minus: bool,
    /// It comes from a session of format 1 or 2.
    pub is_old: bool,
    /// It has a form that another [`Edition`] may read otherwise.
    pub depends_on_edition: bool,
    /// It has been read as in format 2, and would otherwise mean something else.
    pub needs_format_2_reading: bool,
    pub habits: Habits,
    pub doubts: Doubts,
    /// The fewest and the most binders that a side of the problem begins with.
    pub binders: Option<[u32; 2]>,
}

impl Remarks {
    /// For a form that format 2 reads otherwise. It notes that such a form has come.
    pub(super) fn is_current(&mut self, edition: Edition) -> bool {
        self.depends_on_edition = true;
        edition == Edition::Current
    }

    pub(super) fn join(&mut self, other: Self) {
        self.version.raise_to(other.version);
        self.curried.extend(other.curried);
        self.depends_on_edition |= other.depends_on_edition;
        self.habits.join(other.habits);
        other.doubts.iter().for_each(|(doubt, span)| self.doubts.add(doubt, span));
        other.binders.into_iter().flatten().for_each(|count| self.note_binders(count));
    }

    pub(super) fn note_binders(&mut self, count: u32) {
        let [fewest, most] = self.binders.unwrap_or([count; 2]);
        self.binders = Some([fewest.min(count), most.max(count)]);
    }
}

/// One or more terms, or a type.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// In two runs, so that what two threads have read is joined without a copy.
    pub(super) runs: [Vec<(Op, Span)>; 2],
    pub names: Vec<Name>,
    /// For each name, whether it is a free variable where no λ binds it.
    pub(super) variables: Vec<bool>,
    pub notation: Notation,
    pub symbols: Symbols,
    /// For a problem, the place of each side.
    pub sides: Vec<Span>,
    pub remarks: Remarks,
}

pub fn too_deep() -> Error {
    Error::limit("the term is nested too deeply", limits::NESTING, "levels")
}

pub fn too_many_symbols() -> Error {
    Error::limit("the command is too large", limits::SYMBOLS, "symbols")
}

impl Code {
    pub fn ops(&self) -> impl DoubleEndedIterator<Item = (Op, Span)> {
        self.runs[0].iter().chain(&self.runs[1]).copied()
    }

    pub fn size(&self) -> usize {
        self.runs[0].len() + self.runs[1].len()
    }

    pub fn has_binders(&self) -> bool {
        self.ops().any(|(op, _)| matches!(op, Op::Bind { .. }))
    }

    /// Whether the two have the same terms, wherever they are written.
    pub fn is_same(&self, other: &Self) -> bool {
        fn meaning(code: &Code) -> impl Iterator<Item = (Op, Option<(&Name, bool)>)> {
            code.ops().map(|(mut op, _)| {
                let id = op.name_mut().map(std::mem::take);
                (op, id.map(|id| (code.name(id), code.is_variable(id))))
            })
        }
        meaning(self).eq(meaning(other))
    }

    /// How many terms it is the code of.
    pub fn terms(&self) -> usize {
        self.size() - self.ops().map(|(op, _)| op.operands() as usize).sum::<usize>()
    }

    /// The code of each of its terms.
    pub fn into_terms(mut self) -> Vec<Self> {
        let mut ops = std::mem::take(&mut self.runs).concat();
        let mut terms = Vec::new();
        while !ops.is_empty() {
            // Read backwards, a term is over when none of its operands is missing.
            let (mut start, mut missing) = (ops.len(), 1);
            while missing > 0 {
                start -= 1;
                missing = missing - 1 + ops[start].0.operands();
            }
            terms.push(Self { runs: [ops.split_off(start), Vec::new()], ..self.clone() });
        }
        terms.reverse();
        terms
    }

    pub fn name(&self, id: NameId) -> &Name {
        &self.names[id as usize]
    }

    pub fn is_variable(&self, id: NameId) -> bool {
        self.variables[id as usize]
    }

    pub(super) fn add_name(&mut self, name: Name, is_variable: bool) -> NameId {
        self.names.push(name);
        self.variables.push(is_variable);
        self.names.len() as NameId - 1
    }

    /// Another symbol with the same name.
    pub fn namesake(&mut self, id: NameId) -> NameId {
        self.add_name(self.name(id).clone(), self.is_variable(id))
    }

    /// Puts the symbol that `choose` gives in the place of each use of one, from first to last.
    /// `choose` gets the symbol and its number of arguments, and can add names.
    pub fn rename(&mut self, mut choose: impl FnMut(&mut Self, NameId, u32) -> NameId) {
        let mut runs = std::mem::take(&mut self.runs);
        for (op, _) in runs.iter_mut().flatten() {
            if let Op::Symbol { name, arity } = op {
                *name = choose(self, *name, *arity);
            }
        }
        self.runs = runs;
    }

    /// Makes `p(_, _)` into `p(_1, _2)`, with numbers that no variable has.
    pub fn number_anonymous(&mut self) {
        let is_anonymous = |code: &Self, id| code.is_variable(id) && &**code.name(id) == ANONYMOUS;
        if !(0..self.names.len() as NameId).any(|id| is_anonymous(self, id)) {
            return;
        }
        let taken: FxHashSet<Name> = self.names.iter().cloned().collect();
        let mut unused = (1u64..)
            .map(|number| Name::from(format!("{ANONYMOUS}{number}")))
            .filter(|name| !taken.contains(name));
        self.rename(|code, id, _| match is_anonymous(code, id).then(|| unused.next()).flatten() {
            Some(name) => code.add_name(name, true),
            None => id,
        });
    }

    /// Gives each of the terms free variables of its own, under the same names.
    pub fn separate_variables(&mut self) {
        // Read backwards, a term is over when none of its operands is missing.
        let (mut missing, mut own) = (0, FxHashMap::<NameId, NameId>::default());
        let mut runs = std::mem::take(&mut self.runs);
        for (op, _) in runs.iter_mut().flatten().rev() {
            if missing == 0 {
                own.clear();
                missing = 1;
            }
            missing = missing - 1 + op.operands();
            if let Op::Symbol { name, .. } = op
                && self.is_variable(*name)
            {
                *name = *own.entry(*name).or_insert_with_key(|&shared| self.namesake(shared));
            }
        }
        self.runs = runs;
    }

    /// Makes `call(F, a)` into `F(a)`, for each variable whose name `is_meant`.
    pub fn apply_called_variables(&mut self, call: &str, is_meant: impl Fn(&str) -> bool) {
        self.apply_first_operands(|code, op, first| {
            matches!(op, Op::Symbol { name, arity: 2.. } if &**code.name(name) == call)
                && code.is_variable(first)
                && is_meant(code.name(first))
        });
    }

    /// Makes the application of `()` to `a` into the symbol `()` with an argument, and so for each constant
    /// that is no atom.
    pub fn apply_literals(&mut self) {
        self.apply_first_operands(|code, op, first| {
            matches!(op, Op::Apply { arity: 1.., function_first: true })
                && !matches!(Constant::of(code.name(first)), Constant::Atom(_))
        });
    }

    /// Where an operation begins with a bare symbol and `is_meant`, that symbol takes its other operands.
    fn apply_first_operands(&mut self, is_meant: impl Fn(&Self, Op, NameId) -> bool) {
        // Each finished operand, by the place of its last operation.
        let (mut ops, mut operands) = (Vec::<Option<(Op, Span)>>::new(), Vec::<usize>::new());
        for (mut op, span) in self.ops() {
            let first = operands.drain(operands.len() - op.operands() as usize..).next();
            if let Some(first) = first
                && let Some((Op::Symbol { name, arity: 0 }, _)) = ops[first]
                && is_meant(self, op, name)
            {
                (op, ops[first]) = (Op::Symbol { name, arity: op.operands() - 1 }, None);
            }
            operands.push(ops.len());
            ops.push(Some((op, span)));
        }
        self.runs = [ops.into_iter().flatten().collect(), Vec::new()];
    }

    /// Takes untyped abstractions and applications for typed ones.
    pub fn make_typed(&mut self) {
        self.symbols = Symbols::Typed;
        for run in &mut self.runs {
            run.retain_mut(|(op, _)| {
                let Op::Symbol { name, arity: arity @ 1.. } = *op else { return true };
                let name = &*self.names[name as usize];
                if name == APPLY {
                    *op = Op::Apply { arity: arity - 1, function_first: true };
                }
                arity != 1 || !is_plain_lambda(name)
            });
        }
    }

    /// Puts the term of each `let` in the place of its name. Bound variables are nameless by now,
    /// so nothing is captured.
    pub fn expand<'d>(self, definition: impl Fn(&str) -> Option<&'d Code>) -> Result<Self> {
        let bodies: Vec<_> = self.names.iter().map(|name| definition(name)).collect();
        if bodies.iter().all(Option::is_none) {
            return Ok(self);
        }
        let (sides, remarks) = (self.sides.clone(), self.remarks.clone());
        let mut expanded = Code {
            notation: self.notation,
            symbols: self.symbols,
            sides,
            remarks,
            ..Code::default()
        };
        for body in bodies.iter().flatten() {
            expanded.remarks.join(Remarks { doubts: Doubts::default(), ..body.remarks.clone() });
        }
        let mut ids = FxHashMap::default();
        let mut copy = |from: &Code, mut op: Op, span: Span| {
            if let Some(name) = op.name_mut() {
                *name = *ids
                    .entry((from.name(*name).clone(), from.is_variable(*name)))
                    .or_insert_with_key(|new| expanded.add_name(new.0.clone(), new.1));
            }
            expanded.runs[0].push((op, span));
            let fits = expanded.size() <= limits::SYMBOLS as usize;
            fits.then_some(()).ok_or_else(|| too_many_symbols().at(span))
        };
        for (op, span) in self.ops() {
            // Without types nothing is reduced, and `t(a)` is another symbol than `t`.
            if let Op::Symbol { name, arity } = op
                && let Some(body) = bodies[name as usize]
                && (arity == 0 || self.symbols == Symbols::Typed)
            {
                body.ops().try_for_each(|(part, _)| copy(body, part, span))?;
                if arity > 0 {
                    copy(&self, Op::Apply { arity, function_first: false }, span)?;
                }
            } else {
                copy(&self, op, span)?;
            }
        }
        Ok(expanded)
    }
}
