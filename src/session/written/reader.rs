//! Reads a term that the user has written as a part of the current problem.
//!
//! At `X1(x): g(x, Z) ≜ h(x)`, the text `g(x, Z)` is to be that very subterm, with the problem's g, its
//! bound x and its free Z. It is read as `λx. g(x, Z)`, at the type that the place calls for.

use crate::error::{Result, Span};
use crate::notation::code::Op;
use crate::notation::{Code, Name, read};
use crate::term::{
    Declarations, Head, Indices, Printer, Scope, TermId, Terms, Type, TypeId, Variables, elaborate,
};

/// The bound variables that a written term may use.
#[derive(Clone, Debug)]
pub struct Binders {
    pub scope: Scope,
    /// Some of the scope, outermost first.
    pub indices: Indices,
    pub names: Vec<Name>,
}

impl Binders {
    /// Under the names that they are shown with.
    pub fn new(terms: &Terms, scope: Scope, indices: Indices) -> Self {
        let printer = Printer::new(terms, scope);
        let names = indices.iter().map(|&index| printer.bound_name(index).clone()).collect();
        Self { scope, indices, names }
    }

    pub fn all(terms: &Terms, scope: Scope) -> Self {
        Self::new(terms, scope, (0..terms.scopes.depth(scope)).rev().collect())
    }
}

/// The type of an η-long term.
pub fn type_of(terms: &mut Terms, mut scope: Scope, mut term: TermId) -> TypeId {
    let mut parameters = Vec::new();
    let of_head = loop {
        match terms.head(term) {
            Head::Lambda(binder) => {
                parameters.push(terms.scopes.ty(binder));
                (scope, term) = (terms.scopes.extend(scope, binder), terms.args(term)[0]);
            }
            Head::Const(symbol) | Head::Free(symbol) => break terms.signature.get(symbol).ty,
            Head::Bound(index) => break terms.scopes.ty(terms.scopes.get(scope, index)),
            Head::Var(_) | Head::Wildcard => unreachable!("a search makes it, so no side has it"),
        }
    };
    function_type(terms, &parameters, terms.types.result(of_head))
}

fn function_type(terms: &mut Terms, parameters: &[TypeId], result: TypeId) -> TypeId {
    parameters.iter().rev().fold(result, |to, &from| terms.types.intern(Type::Arrow(from, to)))
}

pub struct StepReader<'r> {
    /// The whole command.
    pub text: &'r str,
    declarations: Declarations,
}

impl<'r> StepReader<'r> {
    /// A name of the problem means what it means there, whatever `let` has said since.
    pub fn new(terms: &Terms, declarations: &Declarations, text: &'r str) -> Self {
        let mut declarations = declarations.clone();
        declarations.definitions.retain(|name, _| !terms.signature.has(name));
        Self { text, declarations }
    }

    /// The abstraction of the term at `span` over these names.
    pub fn code(&self, span: Span, names: &[Name]) -> Result<Code> {
        read::term_under(&self.declarations.dialect, self.text, span, names)
    }

    /// The constants of the code that neither the problem nor `let` knows, each once.
    pub fn strangers(&self, terms: &Terms, code: &Code) -> Vec<Name> {
        let mut found = Vec::new();
        for (op, _) in code.ops() {
            if let Op::Symbol { name: id, .. } = op
                && let name = code.name(id)
                && name.starts_with(char::is_alphabetic)
                && !code.is_variable(id)
                && !terms.signature.has(name)
                && !self.declarations.definitions.contains_key(name)
                && !found.contains(name)
            {
                found.push(name.clone());
            }
        }
        found
    }

    /// The closed term that the code spells, if it can have this type. Its free variables are those
    /// of `whole`.
    pub fn typed(
        &self,
        terms: &mut Terms,
        code: Code,
        ty: TypeId,
        whole: TermId,
    ) -> Result<Option<TermId>> {
        terms.ticks(64 + code.size())?;
        match elaborate(terms, &self.declarations, self.text, code, Variables::Parts(ty, whole)) {
            Ok(read) => Ok(Some(read.terms[0].0)),
            Err(error) if error.message.starts_with("type clash") => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// The same for code that was read under the binders, as a term of their scope.
    pub fn part(
        &self,
        terms: &mut Terms,
        (code, binders): (&Code, &Binders),
        ty: TypeId,
        whole: TermId,
    ) -> Result<Option<TermId>> {
        let of_binder = |&index: &u32| terms.scopes.ty(terms.scopes.get(binders.scope, index));
        let parameters: Vec<TypeId> = binders.indices.iter().map(of_binder).collect();
        let ty = function_type(terms, &parameters, ty);
        Ok(self.typed(terms, code.clone(), ty, whole)?.map(|closed| {
            let body = parameters.iter().fold(closed, |term, _| terms.args(term)[0]);
            terms.applied(body, &binders.indices)
        }))
    }
}
