//! From code to typed terms in normal form.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::infer::Inference;
use super::reduce::Reducer;
use super::signature::Symbol;
use super::types::{Type, Types};
use super::typing::{Typing, first_order, infer};
use super::{Binder, Head, SymbolId, TermId, Terms, TypeId};
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::syntax::code::{Code, Op};
use crate::syntax::command::Axioms;
use crate::syntax::operator::fixity;
use crate::syntax::{Name, is_variable_name};

/// What the user has said of names. It lasts from one problem to the next.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub axioms: FxHashMap<Name, Axioms>,
    pub types: FxHashMap<Name, Arc<Code>>,
    pub definitions: FxHashMap<Name, Arc<Code>>,
}

impl Declarations {
    /// Whether a declaration makes the name other than a free symbol of any type.
    pub fn constrains(&self, name: &str) -> bool {
        let has_axioms = self.axioms.get(name).is_some_and(|&axioms| axioms != Axioms::FREE);
        has_axioms || self.types.contains_key(name) || self.definitions.contains_key(name)
    }

    /// `let`. The term, which was read from `text`, must have a type.
    pub fn define(&mut self, name: Name, code: Code, text: &str) -> Result<()> {
        let code = self.expand(code)?;
        let others = self.definitions.iter().filter(|(other, _)| **other != name);
        if others.map(|(_, code)| code.size()).sum::<usize>() + code.size()
            > limits::SYMBOLS as usize
        {
            return Err(Error::limit(
                "the definitions are too large together",
                limits::SYMBOLS,
                "symbols",
            ));
        }
        let mut types = Types::default();
        let declared: Vec<_> = code.names.iter().map(|name| self.of(name, &mut types)).collect();
        Inference::new(text, &mut types).run(&code, &declared)?;
        self.definitions.insert(name, Arc::new(code));
        Ok(())
    }

    /// The axioms and the type of a name.
    fn of(&self, name: &str, types: &mut Types) -> (Axioms, Option<TypeId>) {
        (
            self.axioms.get(name).copied().unwrap_or_default(),
            self.types.get(name).map(|code| declared_type(code, types)),
        )
    }

    /// The code with each name that `let` gave replaced by its term.
    fn expand(&self, code: Code) -> Result<Code> {
        code.expand(|name| self.definitions.get(name).map(Arc::as_ref))
    }
}

/// Whose free variables a capitalized name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variables {
    /// These terms are the two sides of a new problem, and share them.
    Shared,
    /// These terms are new, and each has its own.
    Apart,
    /// These terms are answers to the problem in the arena, which has this type. Each has its own
    /// variables, and their constants are the problem's.
    Answers(TypeId),
}

/// Terms of one type.
#[derive(Clone, Debug)]
pub struct Elaborated {
    pub terms: Vec<(TermId, Span)>,
    pub ty: TypeId,
    /// Whether a normal form differs from what was written.
    pub normalized: bool,
}

/// The type that the code of a `const` or `var` declaration spells.
pub fn declared_type(code: &Code, types: &mut Types) -> TypeId {
    let mut stack = Vec::new();
    for (op, _) in code.ops() {
        if let Op::BaseType { name } = op {
            stack.push(types.intern(Type::Base(code.name(name).clone())));
        } else if let (Some(to), Some(from)) = (stack.pop(), stack.pop()) {
            stack.push(types.intern(Type::Arrow(from, to)));
        }
    }
    stack.pop().unwrap_or(TypeId::DEFAULT)
}

/// Infers one type for the terms in `code`, which was read from `text`, and normalizes them.
pub fn elaborate(
    terms: &mut Terms,
    declarations: &Declarations,
    text: &str,
    code: Code,
    variables: Variables,
) -> Result<Elaborated> {
    let mut code = declarations.expand(code)?;
    if variables != Variables::Shared {
        code.separate_variables();
    }
    let mut symbols: Vec<Option<SymbolId>> = vec![None; code.names.len()];
    let mut declared = vec![(Axioms::FREE, None); code.names.len()];
    if let Variables::Answers(_) = variables {
        let ids: FxHashMap<&str, usize> = code.names.iter().map(Name::as_ref).zip(0..).collect();
        for (id, symbol) in
            terms.signature.inputs().filter(|(_, symbol)| !is_variable_name(&symbol.name))
        {
            if let Some(&name) = ids.get(&*symbol.name) {
                (symbols[name], declared[name]) = (Some(id), (symbol.axioms, Some(symbol.ty)));
            }
        }
    }
    for ((name, declared), _) in
        code.names.iter().zip(&mut declared).zip(&symbols).filter(|(_, known)| known.is_none())
    {
        if !(matches!(variables, Variables::Answers(_)) && is_variable_name(name)) {
            *declared = declarations.of(name, &mut terms.types);
        }
    }

    let plain =
        (variables == Variables::Shared).then(|| first_order(&code, &declared, &mut terms.types));
    let Typing { symbols: typed, binders, ty, spans } = match plain.flatten() {
        Some(typing) => typing,
        None => infer(&mut terms.types, text, &code, &declared, variables)?,
    };
    for (name, ty) in typed {
        let new = Symbol { name: code.name(name).clone(), axioms: declared[name as usize].0, ty };
        symbols[name as usize].get_or_insert_with(|| terms.signature.add(new));
    }

    if !matches!(variables, Variables::Answers(_)) {
        terms.signature.close(&code.names);
    }
    let mut reducer = Reducer::new(terms);
    let built = build(&mut reducer, &code, &symbols, &binders)?;
    let mut normalized = reducer.changed;
    // `a + b + c` is read as a nest, and yet its writer has flattened it.
    let is_chained = declared
        .iter()
        .zip(&code.names)
        .any(|((axioms, _), name)| axioms.associative && fixity(name).is_some());
    let mut flatten = |(term, span)| {
        let flat = terms.flatten(term);
        normalized |= flat != term && !is_chained;
        (flat, span)
    };
    let terms = built.into_iter().zip(spans).map(&mut flatten).collect();
    Ok(Elaborated { terms, ty, normalized })
}

/// Runs the code again, this time for its terms.
fn build(
    reducer: &mut Reducer,
    code: &Code,
    symbols: &[Option<SymbolId>],
    binder_types: &[TypeId],
) -> Result<Vec<TermId>> {
    let head = |(name, symbol): (&Name, &Option<SymbolId>)| {
        let head = if is_variable_name(name) { Head::Free } else { Head::Const };
        symbol.map(|id| (head(id), reducer.terms.signature.get(id).ty))
    };
    let heads: Vec<_> = code.names.iter().zip(symbols).map(head).collect();
    let mut binder_types = binder_types.iter();
    let mut stack: Vec<TermId> = Vec::new();
    let mut scope: Vec<Binder> = Vec::new();
    // Half of all symbols are leaves, and a leaf is the same term wherever it stands.
    let mut leaves: Vec<Option<TermId>> = vec![None; code.names.len()];
    for (op, span) in code.ops() {
        let top = stack.len();
        let (operands, term) = match op {
            Op::Symbol { name, arity: 0 } if let Some(leaf) = leaves[name as usize] => {
                stack.push(leaf);
                continue;
            }
            Op::Symbol { name, arity } => {
                let (head, ty) = heads[name as usize].expect("inference has seen every symbol");
                if arity == 1 && reducer.terms.axioms(head).associative {
                    reducer.changed = true;
                    continue;
                }
                (arity, reducer.call(head, ty, &stack[top - arity as usize..]))
            }
            Op::Bound { index, arity } => {
                let ty = reducer.terms.scopes.ty(scope[scope.len() - 1 - index as usize]);
                (arity, reducer.call(Head::Bound(index), ty, &stack[top - arity as usize..]))
            }
            Op::Apply { arity, function_first } => {
                let operands = &mut stack[top - 1 - arity as usize..];
                if !function_first {
                    operands.rotate_right(1);
                }
                (arity + 1, reducer.apply(operands[0], &operands[1..]))
            }
            Op::Bind { name, .. } => {
                let ty = *binder_types.next().expect("inference has seen every binder");
                scope.push(reducer.terms.scopes.binder(Some(code.name(name).clone()), ty));
                continue;
            }
            Op::Abstract { count } => {
                let mut binders = scope.drain(scope.len() - count as usize..).rev();
                (
                    1,
                    binders.try_fold(stack[top - 1], |body, binder| {
                        reducer.app(Head::Lambda(binder), &[body])
                    }),
                )
            }
            Op::BaseType { .. } | Op::Arrow => continue,
        };
        let term = term.map_err(|error| error.at(span))?;
        if let Op::Symbol { name, arity: 0 } = op {
            leaves[name as usize] = Some(term);
        }
        stack.truncate(top - operands as usize);
        stack.push(term);
    }
    Ok(stack)
}
