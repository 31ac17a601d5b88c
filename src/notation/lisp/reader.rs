//! The actions of Lisp's grammar.
//!
//! Untyped terms must still be simply typed ones for the calculus. So a `lambda` is a constant that
//! is applied to an abstraction, and a list whose head is no constant is a constant that is applied
//! to all its members. `(lambda (n) (n n))` is `(λ)(λn. (@)(n, n))`, and every subterm has one type.

use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::builder::Builder;
use crate::notation::code::{NameId, Op};
use crate::notation::failure::quotation;
use crate::notation::name::{self, APPLY, Constant, DOTTED, LAMBDA};

/// Operations that may have to make room for the head of a dotted list.
const LONGEST_DOTTED: usize = 10_000;

/// The first member of a list.
#[derive(Clone, Copy, Debug)]
pub enum Head {
    /// With the place where the code of its arguments begins.
    Constant(NameId, u32),
    /// These two have their code written.
    Variable(NameId),
    Other,
}

/// The other members.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tail {
    pub length: u32,
    /// Whether the last comes after a dot.
    pub is_improper: bool,
    /// Whether a dot has come, as in `(f . (a b))`.
    pub has_dot: bool,
}

pub struct Reader<'b, 's> {
    pub code: &'b mut Builder<'s>,
    /// The depth of each open binder without a name.
    nameless: Vec<u32>,
}

/// The symbol that a token stands for.
#[inline]
pub fn symbol(code: &mut Builder, span: Span) -> Result<NameId> {
    let token = span.of(code.text);
    Ok(match token.as_bytes() {
        [b'a'..=b'z', ..] => code.spelled(span),
        [b'?', _, ..] => code.named(&name::variable(&token[1..])),
        [b'"', ..] => code.constant(&name::string(&quotation(code.text, span, ';')?)),
        [b'|', ..] => code.constant(&name::atom(&quotation(code.text, span, ';')?)),
        _ => code.constant(token),
    })
}

/// The 3 of `$3`.
pub fn index_of(token: &str) -> Option<&str> {
    token
        .strip_prefix('$')
        .filter(|rest| !rest.is_empty() && rest.bytes().all(|it| it.is_ascii_digit()))
}

impl<'b, 's> Reader<'b, 's> {
    pub fn new(code: &'b mut Builder<'s>) -> Self {
        Self { code, nameless: Vec::new() }
    }

    pub fn leaf(&mut self, span: Span) -> Result<()> {
        let token = span.of(self.code.text);
        let Some(index) = index_of(token) else {
            let name = symbol(self.code, span)?;
            self.code.call(name, 0, span);
            return Ok(());
        };
        let depth =
            index.parse().ok().and_then(|index: usize| self.nameless.iter().nth_back(index));
        let Some(depth) = depth else {
            return Err(Error::new(format!("{} is bound by no `lam`", quote(token)))
                .at(span)
                .help(format!("as a constant, it is written {}", quote(&format!("|{token}|")))));
        };
        self.code.emit(Op::Bound { index: self.code.depth() - 1 - depth, arity: 0 }, span);
        Ok(())
    }

    pub fn head(&mut self, span: Span) -> Result<Head> {
        let name = symbol(self.code, span)?;
        let is_literal =
            matches!(Constant::of(self.code.code.name(name)), Constant::Numeral | Constant::String);
        let head = match () {
            () if is_literal || self.code.is_bound(name) => Head::Other,
            () if index_of(span.of(self.code.text)).is_some() => Head::Other,
            () if self.code.code.is_variable(name) => Head::Variable(name),
            () => return Ok(Head::Constant(name, self.code.written().len() as u32)),
        };
        self.leaf(span).map(|()| head)
    }

    pub fn list(
        &mut self,
        head: Head,
        Tail { length, is_improper, has_dot }: Tail,
        span: Span,
    ) -> Result<()> {
        match head {
            Head::Constant(name, start) if is_improper => {
                if self.code.written().len() - start as usize > LONGEST_DOTTED {
                    return Err(Error::limit(
                        "the dotted list is too large",
                        LONGEST_DOTTED,
                        "symbols",
                    )
                    .at(span));
                }
                self.code.written().insert(start as usize, (Op::Symbol { name, arity: 0 }, span));
                self.code.built_in(DOTTED, length + 1, span);
            }
            _ if is_improper => self.code.built_in(DOTTED, length + 1, span),
            Head::Constant(name, _) if length == 0 => self.code.nullary(name, span),
            Head::Constant(name, _) => self.code.call(name, length, span),
            // `(?X m n)` is how a pattern applies its variable.
            Head::Variable(name)
                if !has_dot && length > 0 && self.ends_in_bound_variables(length) =>
            {
                let own = self.code.written().len() - 1 - length as usize;
                self.code.written().remove(own);
                self.code.call(name, length, span);
            }
            Head::Variable(_) | Head::Other => self.code.built_in(APPLY, length + 1, span),
        }
        Ok(())
    }

    fn ends_in_bound_variables(&mut self, count: u32) -> bool {
        let mut last = self.code.written().iter().rev().take(count as usize);
        last.all(|(op, _)| matches!(op, Op::Bound { .. }))
    }

    /// `'t` is `(quote t)`.
    pub fn quote(&mut self, sign: Span, end: u32) {
        let name = match sign.of(self.code.text) {
            "'" => "quote",
            "`" => "quasiquote",
            "," => "unquote",
            ",@" => "unquote-splicing",
            _ => "function",
        };
        self.code.built_in(name, 1, Span::new(sign.start, end));
    }

    pub fn bind(&mut self, span: Span) -> Result<()> {
        let name = symbol(self.code, span)?;
        if !matches!(Constant::of(self.code.code.name(name)), Constant::Atom(_)) {
            let message = format!("{} cannot be bound", quote(span.of(self.code.text)));
            return Err(Error::new(message).at(span));
        }
        self.code.bind(name, false, span);
        Ok(())
    }

    pub fn bind_nameless(&mut self, span: Span) {
        self.nameless.push(self.code.depth());
        let name = self.code.constant(name::NAMELESS);
        self.code.bind(name, false, span);
    }

    pub fn end_nameless(&mut self, span: Span) {
        self.nameless.pop();
        self.lambda(1, 1, span);
    }

    /// A body of several terms is `(begin ...)`.
    pub fn lambda(&mut self, binders: u32, body: u32, span: Span) {
        if body > 1 {
            self.code.built_in("begin", body, span);
        }
        for _ in 0..binders {
            self.code.abstraction(1, span);
            self.code.built_in(LAMBDA, 1, span);
        }
    }
}
