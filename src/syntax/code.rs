//! The grammar's tree, laid out flat in postfix order.
//!
//! A reader keeps a stack: each operation pops its operands and pushes one term or type.

use rustc_hash::FxHashMap;

use super::Name;
use super::operator::{Grouping, fixity};
use super::token::too_many_symbols;
use crate::english::quote;
use crate::error::{Error, Result, Span};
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

/// One or more terms, or a type.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub ops: Vec<(Op, Span)>,
    pub names: Vec<Name>,
}

impl Code {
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
            if let Op::Symbol { name, .. } | Op::Bind { name, .. } | Op::BaseType { name } = &mut op
            {
                *name = *ids.entry(from.name(*name).clone()).or_insert_with_key(|new| {
                    expanded.names.push(new.clone());
                    expanded.names.len() as NameId - 1
                });
            }
            expanded.ops.push((op, span));
            let fits = expanded.ops.len() <= limits::SYMBOLS as usize;
            fits.then_some(()).ok_or_else(|| too_many_symbols().at(span))
        };
        for &(op, span) in &self.ops {
            if let Op::Symbol { name, arity } = op
                && let Some(body) = bodies[name as usize]
            {
                body.ops.iter().try_for_each(|&(part, _)| copy(body, part, span))?;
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
    code: Code,
    ids: FxHashMap<&'s str, NameId>,
    /// For each name, the depth of the innermost open binder with that name.
    binder_of: Vec<Option<u32>>,
    /// The open binders, each with the one that it shadows.
    scopes: Vec<(NameId, Option<u32>)>,
    waiting: Vec<Span>,
}

impl<'s> Builder<'s> {
    pub fn new(text: &'s str) -> Self {
        Self {
            text,
            code: Code::default(),
            ids: FxHashMap::default(),
            binder_of: Vec::new(),
            scopes: Vec::new(),
            waiting: Vec::new(),
        }
    }

    pub fn finish(self) -> Code {
        self.code
    }

    fn intern(&mut self, name: Span) -> NameId {
        *self.ids.entry(name.of(self.text)).or_insert_with_key(|&new| {
            self.code.names.push(new.into());
            self.binder_of.push(None);
            self.code.names.len() as NameId - 1
        })
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.code.ops.push((op, span));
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
