//! Collects [`Code`] from the actions of a grammar: it interns names, resolves binders, and settles
//! the precedence of operators.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use super::code::{Code, NameId, Op, Remarks, too_deep, too_many_symbols};
use super::dialect::{Edition, Fixity, Grouping, Position};
use super::name::{CONS, NIL, Name, is_variable_name};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::hash::clustered;
use crate::limits;

/// What a lexer has seen so far. It is here that the limits on text hold.
#[derive(Debug, Default)]
pub struct Tally {
    pub symbols: u32,
    pub remarks: Remarks,
}

impl Tally {
    #[inline]
    pub fn count_symbol(&mut self, span: Span) -> Result<()> {
        self.symbols += 1;
        if self.symbols > limits::SYMBOLS { Err(too_many_symbols().at(span)) } else { Ok(()) }
    }
}

/// Notes an opening bracket among those that are open.
#[inline]
pub fn open_bracket<B>(open: &mut Vec<B>, bracket: B, span: Span) -> Result<()> {
    open.push(bracket);
    if open.len() > limits::NESTING as usize { Err(too_deep().at(span)) } else { Ok(()) }
}

/// An operator that has been read.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub name: NameId,
    pub span: Span,
    pub fixity: Fixity,
    pub position: Position,
    /// For a quantifier, how many binders it has opened.
    pub binders: u32,
}

/// The operators of one expression that still wait for their right operands.
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    base: u32,
}

pub struct Builder<'s> {
    /// The whole command.
    pub text: &'s str,
    pub code: Code,
    /// A name of up to eight bytes is its own key, which saves a visit to its text.
    short_ids: HashTable<(u64, NameId)>,
    long_ids: FxHashMap<Name, NameId>,
    /// The constants whose names a variable could have.
    capital_ids: FxHashMap<Name, NameId>,
    /// For each name, the depth of the innermost open binder with that name.
    binder_of: Vec<Option<u32>>,
    /// The open binders, each with the one that it shadows.
    scopes: Vec<(NameId, Option<u32>)>,
    waiting: Vec<Operator>,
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
            capital_ids: FxHashMap::default(),
            binder_of: Vec::new(),
            scopes: Vec::new(),
            waiting: Vec::new(),
        }
    }

    /// The code so far, and then that of another builder.
    pub fn followed_by(mut self, mut other: Code) -> Code {
        let ids: Vec<NameId> = (0..other.names.len() as NameId)
            .map(|id| match (other.name(id), other.is_variable(id)) {
                (name, false) if is_variable_name(name) => self.constant(name),
                (name, _) => self.id_of(short_key(name), name, || name.clone()),
            })
            .collect();
        self.code.runs[1] = std::mem::take(&mut other.runs[0]);
        self.code.runs[1]
            .iter_mut()
            .filter_map(|(op, _)| op.name_mut())
            .for_each(|name| *name = ids[*name as usize]);
        self.code.remarks.join(other.remarks);
        self.code
    }

    /// [`Self::named`] for a name that stands in the text just as it is.
    #[inline]
    pub fn spelled(&mut self, span: Span) -> NameId {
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

    /// The variable with this name if there can be one, and else the constant.
    pub fn named(&mut self, name: &str) -> NameId {
        self.id_of(short_key(name), name, || name.into())
    }

    pub fn constant(&mut self, name: &str) -> NameId {
        if !is_variable_name(name) {
            return self.named(name);
        }
        self.capital_ids.get(name).copied().unwrap_or_else(|| {
            let id = self.code.add_name(name.into(), false);
            self.binder_of.push(None);
            self.capital_ids.insert(self.code.name(id).clone(), id);
            id
        })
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
            self.code.add_name(owned(), is_variable_name(name));
            self.long_ids.extend(key.is_none().then(|| (self.code.name(new).clone(), new)));
            self.binder_of.push(None);
        }
        id
    }

    #[inline]
    pub fn emit(&mut self, op: Op, span: Span) {
        self.code.runs[0].push((op, span));
    }

    /// The operations so far.
    pub fn written(&mut self) -> &mut Vec<(Op, Span)> {
        &mut self.code.runs[0]
    }

    /// How many binders are open.
    pub fn depth(&self) -> u32 {
        self.scopes.len() as u32
    }

    /// How many binders stand around the innermost one with this name.
    pub fn level_of(&self, name: NameId) -> Option<u32> {
        self.binder_of[name as usize]
    }

    /// For a form that format 2 reads otherwise. It notes that such a form has come.
    pub fn is_current(&mut self, edition: Edition) -> bool {
        self.code.remarks.is_current(edition)
    }

    /// The name, applied to the last `arity` terms.
    #[inline]
    pub fn call(&mut self, name: NameId, arity: u32, span: Span) {
        let op = match self.binder_of[name as usize] {
            Some(depth) => Op::Bound { index: self.depth() - 1 - depth, arity },
            None => Op::Symbol { name, arity },
        };
        self.emit(op, span);
    }

    /// A constant that no λ can bind, applied to the last `arity` terms.
    pub fn built_in(&mut self, name: &str, arity: u32, span: Span) {
        let name = self.constant(name);
        self.emit(Op::Symbol { name, arity }, span);
    }

    /// The constant `f()`.
    pub fn nullary(&mut self, head: NameId, span: Span) {
        let name = format!("{}()", self.code.name(head));
        self.built_in(&name, 0, span);
    }

    /// The list of the last `length` terms. If it has a tail, that comes after them.
    pub fn list(&mut self, length: u32, has_tail: bool, span: Span) {
        self.code.remarks.habits.has_lists = true;
        if !has_tail {
            self.built_in(NIL, 0, span);
        }
        (0..length).for_each(|_| self.built_in(CONS, 2, span));
    }

    pub fn bind(&mut self, name: NameId, typed: bool, span: Span) {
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

    pub fn start_chain(&mut self, operator: Operator) -> Chain {
        let chain = Chain { base: self.waiting.len() as u32 };
        self.take_up(operator);
        chain
    }

    /// An operator waits for its right operand, if it has one.
    fn take_up(&mut self, operator: Operator) {
        match operator.position {
            Position::Postfix => self.operate(operator),
            Position::Prefix | Position::Infix => self.waiting.push(operator),
        }
    }

    fn operate(&mut self, Operator { name, span, position, binders, .. }: Operator) {
        match binders {
            0 => self.call(name, if position == Position::Infix { 2 } else { 1 }, span),
            _ => self.quantify(name, binders, span),
        }
    }

    /// `∀x y. t` is `∀(\x. ∀(\y. t))`.
    pub fn quantify(&mut self, quantifier: NameId, binders: u32, span: Span) {
        for _ in 0..binders {
            self.abstraction(1, span);
            self.call(quantifier, 1, span);
        }
    }

    /// Applies the waiting operators that bind tighter than `new`, which then waits in turn. A
    /// prefix operator has no left operand, so it applies none.
    pub fn extend_chain(&mut self, chain: Chain, new: Operator) -> Result<Chain> {
        while let Some(&old) = self.waiting[chain.base as usize..].last()
            && new.position != Position::Prefix
            && old.fixity.precedence >= new.fixity.precedence
        {
            if old.fixity.precedence == new.fixity.precedence {
                match (old.fixity.grouping, new.fixity.grouping) {
                    (Grouping::Right, Grouping::Right | Grouping::Neither) => break,
                    (Grouping::Left | Grouping::Neither, Grouping::Left) => {}
                    _ => {
                        let [before, after] = [old, new].map(|it| quote(it.span.of(self.text)));
                        let message = format!("{after} after {before} needs brackets");
                        return Err(Error::new(message).at(new.span));
                    }
                }
            }
            self.waiting.pop();
            self.operate(old);
        }
        self.take_up(new);
        Ok(chain)
    }

    pub fn end_chain(&mut self, chain: Chain) {
        for operator in self.waiting.split_off(chain.base as usize).into_iter().rev() {
            self.operate(operator);
        }
    }
}
