//! The actions of `grammar.lalrpop`.

use std::borrow::Cow;

use super::operators;
use crate::error::Span;
use crate::notation::builder::{Builder, Operator};
use crate::notation::code::{NameId, Op};
use crate::notation::dialect::{Dialect, Fixity, Position};
use crate::notation::name::{self, LET, TUPLE, unquoted};
use crate::version::Version;

/// An argument of a command that takes no terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Name,
    /// `1..5`
    Range,
    /// `(a, b)`
    Sequence,
    /// `{1, 3}`
    Set,
    /// `{x -> y, y -> x}`
    Map,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub word: Word,
    pub span: Span,
    /// The names within it, unless it is one itself.
    pub members: Vec<Span>,
}

/// `f (a) b`, as far as it has been read.
#[derive(Clone, Copy, Debug)]
pub struct Spine {
    /// Without a name, the function is a term whose code has been written.
    pub head: Option<NameId>,
    pub arity: u32,
}

pub struct Reader<'b, 's> {
    pub code: &'b mut Builder<'s>,
    dialect: &'b Dialect,
    /// The names of the list that is being read.
    pub members: Vec<Span>,
    pub words: Vec<Argument>,
}

/// The name that a token stands for, and whether its quotes make it a constant.
pub fn name_of(token: &str) -> (Cow<'_, str>, bool) {
    let text = |quotation| unquoted(quotation, '\\').unwrap_or_default();
    match token.as_bytes() {
        [b'"', ..] => (name::string(&text(token)).into(), true),
        [b'\'', ..] => (name::atom(&text(token)).into_owned().into(), true),
        [b'?', b'\'', ..] => (name::variable(&text(&token[1..])).into_owned().into(), false),
        [b'?', _, ..] => (name::variable(&token[1..]), false),
        // `List.rev`
        _ => (token.into(), token.contains('.')),
    }
}

impl<'b, 's> Reader<'b, 's> {
    pub fn new(code: &'b mut Builder<'s>, dialect: &'b Dialect) -> Self {
        Self { code, dialect, members: Vec::new(), words: Vec::new() }
    }

    pub fn word(&mut self, word: Word, span: Span) {
        self.words.push(Argument { word, span, members: std::mem::take(&mut self.members) });
    }

    /// Notes a form that format 1 does not have.
    pub fn novel(&mut self) {
        self.code.code.remarks.version.raise_to(Version::Two);
    }

    pub fn needs_format_3(&mut self) {
        self.code.code.remarks.version.raise_to(Version::Three);
    }

    #[inline]
    pub fn name(&mut self, span: Span) -> NameId {
        if self.code.text.as_bytes()[span.start as usize].is_ascii_lowercase() {
            return self.code.spelled(span);
        }
        let token = span.of(self.code.text);
        match name_of(token) {
            (name, true) => self.code.constant(&name),
            _ if self.dialect.declares_constant(token) => self.code.constant(token),
            (name, false) => self.code.named(&name),
        }
    }

    #[inline]
    pub fn call(&mut self, head: Span, arity: u32, end: u32) {
        let name = self.name(head);
        self.code.call(name, arity, Span::new(head.start, end));
    }

    pub fn nullary(&mut self, head: Span, end: u32) {
        let name = self.name(head);
        self.code.nullary(name, Span::new(head.start, end));
        self.novel();
    }

    /// `(a)` is `a`, and `()` a constant.
    pub fn tuple(&mut self, size: u32, span: Span) {
        if size != 1 {
            self.code.built_in(if size == 0 { "()" } else { TUPLE }, size, span);
            self.novel();
        }
    }

    pub fn spine(&mut self, head: Span) -> Spine {
        Spine { head: Some(self.name(head)), arity: 0 }
    }

    /// Adds the arguments between a pair of brackets.
    pub fn curry(&mut self, spine: Spine, arity: u32) -> Spine {
        if let Some(head) = spine.head.filter(|_| spine.arity > 0) {
            let name = self.code.code.name(head).clone();
            self.code.code.remarks.curried.push(name);
        }
        Spine { arity: spine.arity + arity, ..spine }
    }

    pub fn apply(&mut self, Spine { head, arity }: Spine, span: Span) {
        match head {
            Some(name) => self.code.call(name, arity, span),
            None => self.code.emit(Op::Apply { arity, function_first: true }, span),
        }
    }

    pub fn operator(&mut self, span: Span, position: Position) -> Operator {
        let table = if position == Position::Prefix { operators::prefix } else { operators::infix };
        let tightest = Fixity::prefix(operators::HIGHEST_LEVEL);
        let fixity = table(self.dialect, span.of(self.code.text)).unwrap_or(tightest);
        Operator { name: self.name(span), span, fixity, position, binders: 0 }
    }

    /// In TPTP it reaches over an equation, and not over a connective.
    pub fn tptp_quantifier(&mut self, span: Span, binders: u32) -> Operator {
        let name =
            self.code.named(if span.of(self.code.text).starts_with('!') { "∀" } else { "∃" });
        let fixity = Fixity::prefix(operators::RELATIONS - 1);
        Operator { name, span, fixity, position: Position::Prefix, binders }
    }

    /// After the value of a `let`, which has so many parameters.
    pub fn define(&mut self, name: Span, parameters: u32) {
        if parameters > 0 {
            self.code.abstraction(parameters, name);
        }
        let id = self.name(name);
        self.code.bind(id, false, name);
    }

    pub fn end_let(&mut self, span: Span) {
        self.code.abstraction(1, span);
        self.code.built_in(LET, 2, span);
    }

    /// Binds the names that have been listed, and gives their number. If they have a type, its code
    /// begins at `ty`, and each gets a copy.
    pub fn bind(&mut self, ty: Option<usize>) -> Result<u32, crate::error::Error> {
        let names = std::mem::take(&mut self.members);
        let ty = ty.map(|start| self.code.written().split_off(start));
        if names.len() > 1 {
            self.novel();
        }
        for &span in &names {
            self.code.written().extend(ty.iter().flatten());
            if names.len() > 1 && self.code.code.size() > crate::limits::SYMBOLS as usize {
                return Err(crate::notation::code::too_many_symbols().at(span));
            }
            let name = self.name(span);
            self.code.bind(name, ty.is_some(), span);
        }
        Ok(names.len() as u32)
    }

    pub fn quantify(&mut self, quantifier: Span, count: u32, end: u32) {
        let span = Span::new(quantifier.start, end);
        let name = match quantifier.of(self.code.text) {
            "\\forall" => self.code.named("∀"),
            "\\exists" => self.code.named("∃"),
            _ => self.name(quantifier),
        };
        self.code.quantify(name, count, span);
    }

    pub fn base_type(&mut self, span: Span) {
        let name = self.code.spelled(span);
        self.code.emit(Op::BaseType { name }, span);
    }
}
