//! Between a program's [`Term`]s and the engine's.
//!
//! On the way in they become the [`Code`] that every reader ends in, so they are typed and normalized as
//! any others are. On the way out the [`Printer`] names their variables, so that nothing is captured.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::term::{Term, Top, Type, View};
use crate::calculus::Variable;
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::limits::{self, deep};
use crate::notation::code::{Op, too_deep, too_many_symbols};
use crate::notation::expr::Sub;
use crate::notation::{Builder, Code, Role, name};
use crate::term::{self, Head, Printer, Scope, TermId, Terms, TypeId, WHOLE};

/// Makes code of terms, and with it a text in which an error can show its place.
pub struct Encoder<'t> {
    builder: Builder<'static>,
    pub text: String,
    binders: Vec<&'t str>,
}

impl<'t> Encoder<'t> {
    pub fn new() -> Self {
        Self { builder: Builder::new(""), text: String::new(), binders: Vec::new() }
    }

    /// Each term has a line of the text.
    pub fn terms(&mut self, terms: &'t [Term]) -> Result<Code> {
        for term in terms {
            let span = self.term(term, 0)?;
            self.builder.code.sides.push(span);
            self.text.push('\n');
        }
        Ok(std::mem::take(&mut self.builder.code))
    }

    fn write(&mut self, name: &str) -> Result<Span> {
        self.text += name;
        let span = Span::of_range(self.text.len() - name.len()..self.text.len());
        let is_reserved =
            name.contains(char::is_control) || name == name::APPLIED || name::is_built_in(name);
        if name.is_empty() || is_reserved {
            return Err(Error::new(format!("{name:?} cannot be a name")).at(span));
        }
        Ok(span)
    }

    fn term(&mut self, term: &'t Term, depth: u32) -> Result<Span> {
        let start = self.text.len();
        if depth > limits::NESTING {
            return Err(too_deep().at(Span::of_range(start..start)));
        } else if self.builder.code.size() > limits::SYMBOLS as usize
            || start > limits::COMMAND_BYTES
        {
            return Err(too_many_symbols().at(Span::of_range(start..start)));
        }
        let inner = |this: &mut Self, term| deep(|| this.term(term, depth + 1));
        let arity = |arguments: &[Term]| arguments.len() as u32;
        let (op, arguments) = match term.view() {
            View::Lambda(binder, body) => {
                self.text.push('\\');
                let (span, name) = (self.write(binder)?, self.builder.named(binder));
                self.builder.emit(Op::Bind { name, typed: false }, span);
                self.text += ". ";
                self.binders.push(binder);
                inner(self, body)?;
                self.binders.pop();
                (Op::Abstract { count: 1 }, &[][..])
            }
            View::Call(function, arguments) => {
                self.text.push('(');
                inner(self, function)?;
                self.text.push(')');
                (Op::Apply { arity: arity(arguments), function_first: true }, arguments)
            }
            View::Apply(name, arguments) => {
                self.write(name)?;
                (
                    Op::Symbol { name: self.builder.constant(name), arity: arity(arguments) },
                    arguments,
                )
            }
            View::Variable(name, arguments) => {
                self.write(name)?;
                (
                    Op::Symbol {
                        name: self.builder.named(&name::variable(name)),
                        arity: arity(arguments),
                    },
                    arguments,
                )
            }
            View::Bound(name, arguments) => {
                let (span, index) =
                    (self.write(name)?, self.binders.iter().rev().position(|it| *it == name));
                let unbound = || Error::new(format!("no λ binds {}", quote(name))).at(span);
                (
                    Op::Bound { index: index.ok_or_else(unbound)? as u32, arity: arity(arguments) },
                    arguments,
                )
            }
        };
        for (index, argument) in arguments.iter().enumerate() {
            self.text += if index == 0 { "(" } else { ", " };
            inner(self, argument)?;
        }
        self.text += if arguments.is_empty() { "" } else { ")" };
        let span = Span::of_range(start..self.text.len());
        self.builder.emit(op, span);
        Ok(span)
    }
}

pub fn encode_type(ty: &Type) -> Code {
    fn write(builder: &mut Builder, ty: &Type) {
        ty.parameters.iter().for_each(|parameter| deep(|| write(builder, parameter)));
        let name = builder.named(&ty.result);
        builder.emit(Op::BaseType { name }, Span::default());
        ty.parameters.iter().for_each(|_| builder.emit(Op::Arrow, Span::default()));
    }
    let mut builder = Builder::new("");
    write(&mut builder, ty);
    builder.code
}

pub struct Decoder<'d> {
    terms: &'d mut Terms,
    /// Those of the generalization that is being decoded.
    variables: &'d [Variable],
    /// The type of each of them.
    variable_types: FxHashMap<Head, TypeId>,
    types: FxHashMap<TypeId, Arc<Type>>,
}

impl<'d> Decoder<'d> {
    pub fn new(terms: &'d mut Terms, variables: &'d [Variable]) -> Self {
        let variable_types =
            variables.iter().map(|it| (Head::Var(it.var), it.clash.ty(terms))).collect();
        Self { terms, variables, variable_types, types: FxHashMap::default() }
    }

    /// The name of a variable, as a [`View`] has it.
    pub fn name(&self, variable: Head) -> String {
        let mut printer = Printer::new(self.terms, Scope::EMPTY);
        printer.head(variable, |_| {});
        without_its_mark(printer.finish().name()).into()
    }

    /// For a closed term.
    pub fn term(&mut self, term: TermId) -> Term {
        let mut printer = Printer::new(self.terms, Scope::EMPTY).with_types(true);
        if self.terms.has_variable(term) {
            self.variables.iter().for_each(|it| printer.alias(it.var, it.alias));
        }
        let shown = printer.show(term, WHOLE);
        drop(printer);
        self.named(Scope::EMPTY, term, shown.root()).0
    }

    /// The term with the names that it is shown with, and its type.
    fn named(&mut self, scope: Scope, term: TermId, shown: Sub) -> (Term, TypeId) {
        let head = self.terms.head(term);
        let inner = if let Head::Lambda(binder) = head {
            self.terms.scopes.extend(scope, binder)
        } else {
            scope
        };
        let args = self
            .terms
            .args(term)
            .to_vec()
            .into_iter()
            .zip(shown.children().filter(|it| it.role() != Role::Type));
        let (children, types): (Vec<Term>, Vec<TypeId>) =
            args.map(|(arg, shown)| deep(|| self.named(inner, arg, shown))).unzip();
        let Terms { signature, scopes, types: all, .. } = &mut *self.terms;
        let (top, ty) = match head {
            Head::Lambda(binder) => {
                (Top::Lambda, all.intern(term::Type::Arrow(scopes.ty(binder), types[0])))
            }
            Head::Bound(index) => (Top::Bound, all.result(scopes.ty(scopes.get(scope, index)))),
            Head::Var(_) => (Top::Variable, all.result(self.variable_types[&head])),
            Head::Wildcard => unreachable!("no answer has one"),
            Head::Const(id) | Head::Free(id) => {
                let ty = signature.get(id).ty;
                let top = match shown.role() {
                    _ if signature.is_applier(head) => Top::Call,
                    role if role.is_variable() => Top::Variable,
                    _ => Top::Constant,
                };
                match (all.as_binary(ty), signature.applier_of(head)) {
                    // The value of a head variable is a symbol alone.
                    _ if children.is_empty() => (top, ty),
                    (Some([.., function]), Some(_)) => (top, function),
                    _ => (top, all.result(ty)),
                }
            }
        };
        let name = match top {
            Top::Call => "",
            Top::Variable => without_its_mark(shown.label()),
            _ => shown.label(),
        };
        (Term::new(top, name, children, Some(self.ty(ty))), ty)
    }

    fn ty(&mut self, id: TypeId) -> Arc<Type> {
        fn decode(terms: &Terms, id: TypeId) -> Type {
            let parameters = terms.types.parameters(id).map(|it| deep(|| decode(terms, it)));
            Type::function(parameters, &terms.types.show(terms.types.result(id), usize::MAX))
        }
        self.types.entry(id).or_insert_with(|| decode(self.terms, id).into()).clone()
    }
}

/// Within the engine, the variable x is called `?x`.
fn without_its_mark(variable: &str) -> &str {
    variable.strip_prefix('?').unwrap_or(variable)
}
