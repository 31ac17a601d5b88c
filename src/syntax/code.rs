//! The grammar's tree, laid out flat in postfix order.
//!
//! A reader keeps a stack: each operation pops its operands and pushes one term or type.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use super::operator::{Grouping, fixity};
use super::token::too_many_symbols;
use super::words::{Argument, Word};
use super::{Name, is_variable_name};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::hash::clustered;
use crate::limits;

/// An index into [`Code::names`].
pub type NameId = u32;

#[derive(Clone, Copy, Debug)]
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
    BaseType {
        name: NameId,
    },
    Arrow,
}

impl Op {
    fn name_mut(&mut self) -> Option<&mut NameId> {
        match self {
            Self::Symbol { name, .. } | Self::Bind { name, .. } | Self::BaseType { name } => {
                Some(name)
            }
            _ => None,
        }
    }
}

/// One or more terms, or a type.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// In two runs, so that the two sides of a problem are joined without a copy.
    runs: [Vec<(Op, Span)>; 2],
    pub names: Vec<Name>,
}

impl Code {
    pub fn ops(&self) -> impl Iterator<Item = (Op, Span)> {
        self.runs[0].iter().chain(&self.runs[1]).copied()
    }

    pub fn size(&self) -> usize {
        self.runs[0].len() + self.runs[1].len()
    }

    /// Gives each of the terms free variables of its own, under the same names.
    pub fn separate_variables(&mut self) {
        // Read backwards, a term is over when none of its operands is missing.
        let (mut missing, mut own) = (0, FxHashMap::<NameId, NameId>::default());
        for (op, _) in self.runs.iter_mut().flatten().rev() {
            if missing == 0 {
                own.clear();
                missing = 1;
            }
            missing -= 1;
            missing += match *op {
                Op::Symbol { arity, .. } | Op::Bound { arity, .. } => arity,
                Op::Apply { arity, .. } => arity + 1,
                Op::Abstract { count } => count + 1,
                Op::Bind { typed, .. } => typed.into(),
                Op::BaseType { .. } => 0,
                Op::Arrow => 2,
            };
            if let Op::Symbol { name, .. } = op
                && is_variable_name(&self.names[*name as usize])
            {
                *name = *own.entry(*name).or_insert_with_key(|&shared| {
                    self.names.push(self.names[shared as usize].clone());
                    self.names.len() as NameId - 1
                });
            }
        }
    }

    pub fn name(&self, id: NameId) -> &Name {
        &self.names[id as usize]
    }

    /// Puts the term of each `let` in the place of its name. Bound variables are nameless by now,
    /// so nothing is captured.
    pub fn expand<'d>(self, definition: impl Fn(&str) -> Option<&'d Code>) -> Result<Self> {
        let bodies: Vec<_> = self.names.iter().map(|name| definition(name)).collect();
        if bodies.iter().all(Option::is_none) {
            return Ok(self);
        }
        let mut expanded = Code::default();
        let mut ids = FxHashMap::default();
        let mut copy = |from: &Code, mut op: Op, span: Span| {
            if let Some(name) = op.name_mut() {
                *name = *ids.entry(from.name(*name).clone()).or_insert_with_key(|new| {
                    expanded.names.push(new.clone());
                    expanded.names.len() as NameId - 1
                });
            }
            expanded.runs[0].push((op, span));
            let fits = expanded.size() <= limits::SYMBOLS as usize;
            fits.then_some(()).ok_or_else(|| too_many_symbols().at(span))
        };
        for (op, span) in self.ops() {
            if let Op::Symbol { name, arity } = op
                && let Some(body) = bodies[name as usize]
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

/// The operators of one infix expression that still wait for their right operands.
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    base: u32,
}

/// Collects [`Code`] from the actions of the grammar.
pub struct Builder<'s> {
    text: &'s str,
    pub code: Code,
    /// A name of up to eight bytes is its own key, which saves a visit to its text.
    short_ids: HashTable<(u64, NameId)>,
    long_ids: FxHashMap<Name, NameId>,
    /// For each name, the depth of the innermost open binder with that name.
    binder_of: Vec<Option<u32>>,
    /// The open binders, each with the one that it shadows.
    scopes: Vec<(NameId, Option<u32>)>,
    waiting: Vec<Span>,
    /// The names of the list that is being read.
    pub members: Vec<Span>,
    pub words: Vec<Argument>,
}

fn short_key(name: &str) -> Option<u64> {
    (name.len() <= 8).then(|| name.bytes().fold(0, |key, byte| key << 8 | u64::from(byte)))
}

impl<'s> Builder<'s> {
    pub fn new(text: &'s str) -> Self {
        Self {
            text,
            code: Code::default(),
            short_ids: HashTable::new(),
            long_ids: FxHashMap::default(),
            members: Vec::new(),
            words: Vec::new(),
            binder_of: Vec::new(),
            scopes: Vec::new(),
            waiting: Vec::new(),
        }
    }

    pub fn word(&mut self, word: Word, span: Span) {
        self.words.push(Argument { word, span, members: std::mem::take(&mut self.members) });
    }

    /// The code so far and then that of another builder, unless that is past the limit.
    pub fn followed_by(mut self, other: Code) -> Option<Code> {
        let ids: Vec<NameId> = other
            .names
            .into_iter()
            .map(|name| self.id_of(short_key(&name), &name, || name.clone()))
            .collect();
        [self.code.runs[1], _] = other.runs;
        self.code.runs[1]
            .iter_mut()
            .filter_map(|(op, _)| op.name_mut())
            .for_each(|name| *name = ids[*name as usize]);
        (self.code.size() <= limits::SYMBOLS as usize).then_some(self.code)
    }

    #[inline]
    fn intern(&mut self, span: Span) -> NameId {
        let name = span.of(self.text);
        // One load and a shift are quicker than a copy of varying length.
        let key = match self.text.as_bytes()[span.start as usize..].first_chunk() {
            Some(&ahead) if name.len() <= 8 => {
                Some(u64::from_be_bytes(ahead) >> (64 - 8 * name.len()))
            }
            _ => short_key(name),
        };
        self.id_of(key, name, || name.into())
    }

    #[inline]
    fn id_of(&mut self, key: Option<u64>, name: &str, owned: impl Fn() -> Name) -> NameId {
        let new = self.code.names.len() as NameId;
        let id = match key {
            Some(key) => {
                let hash = |key: u64| clustered(key >> 8, key as u8);
                let entry = self.short_ids.entry(
                    hash(key),
                    |&(other, _)| other == key,
                    |&(other, _)| hash(other),
                );
                entry.or_insert((key, new)).get().1
            }
            None => self.long_ids.get(name).copied().unwrap_or(new),
        };
        if id == new {
            self.code.names.push(owned());
            self.long_ids
                .extend(key.is_none().then(|| (self.code.names[new as usize].clone(), new)));
            self.binder_of.push(None);
        }
        id
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.code.runs[0].push((op, span));
    }

    pub fn call(&mut self, head: Span, arity: u32, end: u32) {
        let name = self.intern(head);
        let op = match self.binder_of[name as usize] {
            Some(depth) => Op::Bound { index: self.scopes.len() as u32 - 1 - depth, arity },
            None => Op::Symbol { name, arity },
        };
        self.emit(op, Span::new(head.start, end));
    }

    pub fn apply(&mut self, arity: u32, span: Span) {
        self.emit(Op::Apply { arity, function_first: true }, span);
    }

    pub fn bind(&mut self, span: Span, typed: bool) {
        let name = self.intern(span);
        let shadowed = self.binder_of[name as usize].replace(self.scopes.len() as u32);
        self.scopes.push((name, shadowed));
        self.emit(Op::Bind { name, typed }, span);
    }

    pub fn abstraction(&mut self, count: u32, span: Span) {
        for (name, shadowed) in self.scopes.drain(self.scopes.len() - count as usize..).rev() {
            self.binder_of[name as usize] = shadowed;
        }
        self.emit(Op::Abstract { count }, span);
    }

    pub fn base_type(&mut self, span: Span) {
        let name = self.intern(span);
        self.emit(Op::BaseType { name }, span);
    }

    pub fn arrow(&mut self, span: Span) {
        self.emit(Op::Arrow, span);
    }

    pub fn start_chain(&mut self, operator: Span) -> Chain {
        self.waiting.push(operator);
        Chain { base: self.waiting.len() as u32 - 1 }
    }

    /// Applies the waiting operators that bind tighter than `operator`, which then waits in turn.
    pub fn extend_chain(&mut self, chain: Chain, operator: Span) -> Result<Chain> {
        while let Some(&earlier) = self.waiting[chain.base as usize..].last()
            && let Some(old) = fixity(earlier.of(self.text))
            && let Some(new) = fixity(operator.of(self.text))
        {
            if old == new && new.grouping == Grouping::Neither {
                let [old, new] = [earlier, operator].map(|span| quote(span.of(self.text)));
                return Err(Error::new(format!("{new} after {old} needs brackets")).at(operator));
            }
            if old.precedence < new.precedence || (old == new && new.grouping == Grouping::Right) {
                break;
            }
            self.waiting.pop();
            self.call(earlier, 2, earlier.end);
        }
        self.waiting.push(operator);
        Ok(chain)
    }

    pub fn end_chain(&mut self, chain: Chain) {
        for operator in self.waiting.split_off(chain.base as usize).into_iter().rev() {
            self.call(operator, 2, operator.end);
        }
    }
}
