//! From code to typed terms in normal form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Declarations;
use super::infer::{Declared, Inference};
use super::namesakes::{self, Uses};
use super::reduce::Reducer;
use super::resolve::{self, Candidates};
use super::signature::{Symbol, Writing};
use super::types::{Type, Types};
use super::typing::{Typing, Wanted, first_order, infer};
use super::{Binder, Head, SymbolId, TermId, Terms, TypeId, overload, units, written_heads};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::Name;
use crate::notation::code::{Code, NameId, Op, Remarks, Symbols};
use crate::notation::name::{APPLY, Constant, NAMELESS};
use crate::term::Axioms;
use crate::version::Version;

/// Whose free variables a capitalized name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variables {
    /// These terms are the sides of a new problem, and share them.
    Shared,
    /// These terms are new, and each has its own.
    Apart,
    /// These terms are answers to the problem in the arena, which has this type and this left side.
    /// Each has its own variables, and their constants are the problem's.
    Answers(TypeId, TermId),
    /// These terms have this type, and are written as parts of this term of the arena. Their
    /// constants are the problem's, and their variables are that term's.
    Parts(TypeId, TermId),
}

impl Variables {
    /// Whether the terms bring their own symbols, where others use those of a problem.
    fn are_input(self) -> bool {
        matches!(self, Self::Shared | Self::Apart)
    }
}

/// Terms of one type.
#[derive(Clone, Debug)]
pub struct Elaborated {
    pub terms: Vec<(TermId, Span)>,
    pub ty: TypeId,
    /// Whether a normal form differs from what was written.
    pub normalized: bool,
    /// Whether simple typing has failed, so that a constant has become several symbols.
    pub is_overloaded: bool,
    pub remarks: Remarks,
}

impl Declarations {
    /// `let`. The term, which was read from `text`, must have a type.
    pub fn define(&mut self, name: Name, code: Code, text: &str) -> Result<Remarks> {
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
        let (mut tried, mut types) = (code.clone(), Types::default());
        let uses = self.part(
            &mut tried,
            &mut types,
            |name| self.axioms_of(name),
            Variables::Shared,
            Vec::new(),
        );
        let mut declared = self.of(&tried, &uses, &mut types);
        let mut inference = Inference::new(text, &mut types);
        if inference.run(&tried, &declared).is_ok() {
            tried.remarks.version.raise_if(!inference.prefer_operations()?, Version::Two);
        } else {
            tried.remarks.version.raise_to(Version::Two);
            overload::isolate(&mut tried, &mut declared);
            Inference::new(text, &mut types).run(&tried, &declared)?;
        }
        self.definitions.insert(name, std::sync::Arc::new(code));
        Ok(tried.remarks)
    }

    /// Tells namesakes apart by their numbers of arguments. The names in `unary` are known to be another
    /// symbol with one argument.
    fn part(
        &self,
        code: &mut Code,
        types: &mut Types,
        axioms: impl Fn(&str) -> Axioms,
        variables: Variables,
        mut unary: Vec<NameId>,
    ) -> Vec<Uses> {
        // `-(a)` is a negation, and yet one symbol with the `-` of `map(-, l)`. It is another only
        // where something makes `-` a subtraction.
        let can_negate = |&id: &NameId| {
            code.symbols == Symbols::Typed && self.dialect.is_prefix_and_infix(code.name(id))
        };
        let mut negations: Vec<NameId> =
            (0..code.names.len() as NameId).filter(can_negate).collect();
        negations.retain(|&id| {
            let [unary, wider] = namesakes::is_unary_and_wider(code, id);
            let takes_two =
                self.type_of(code, id, types).is_some_and(|ty| types.parameters(ty).count() > 1);
            unary
                && (wider
                    || takes_two
                    || axioms(code.name(id)).has_choice()
                    || !variables.are_input())
        });
        let remarks = &mut code.remarks;
        if remarks.has_one_minus && remarks.version == Version::One {
            remarks.needs_one_minus |= !std::mem::take(&mut negations).is_empty();
        }
        remarks.version.raise_if(
            !negations.is_empty() || remarks.curried.iter().any(|name| axioms(name).has_groups()),
            Version::Two,
        );
        unary.extend(negations);
        let uses = namesakes::part(code, axioms, &unary, variables == Variables::Shared);
        let is_orderless = uses.iter().any(|it| matches!(it, Uses::Orderless(_)));
        code.remarks.version.raise_if(is_orderless, Version::Three);
        uses
    }

    /// The axioms and the type of each name.
    fn of(&self, code: &Code, uses: &[Uses], types: &mut Types) -> Vec<Declared> {
        let declared = |(id, uses): (NameId, &Uses)| {
            let axioms =
                if code.is_variable(id) { Axioms::FREE } else { self.axioms_of(code.name(id)) };
            match uses {
                Uses::Any | Uses::Orderless(_) if code.symbols == Symbols::Typed => {
                    (axioms, self.type_of(code, id, types))
                }
                Uses::Any | Uses::Equational | Uses::Orderless(_) => (axioms, None),
                Uses::With(_) => (Axioms::FREE, None),
            }
        };
        (0..).zip(uses).map(declared).collect()
    }
}

/// The types of some code, and what is known of each of its names.
struct Typed {
    typing: Typing,
    declared: Vec<Declared>,
    /// The symbol of the problem that a name means.
    known: Vec<Option<SymbolId>>,
    is_overloaded: bool,
}

fn type_new_terms(
    types: &mut Types,
    declarations: &Declarations,
    text: &str,
    code: &mut Code,
    variables: Variables,
) -> Result<Typed> {
    let uses =
        declarations.part(code, types, |name| declarations.axioms_of(name), variables, Vec::new());
    let mut declared = declarations.of(code, &uses, types);
    let wanted = if code.sides.len() == 2 { Wanted::LeftSide } else { Wanted::FirstTerm };
    let plain = (!code.sides.is_empty()).then(|| first_order(code, &declared, types));
    // Without types a unit says nothing of any, and the `+` of `(fold + 0 xs)` is an atom.
    let none = Default::default();
    let units = if code.symbols == Symbols::Typed { &declarations.units } else { &none };
    let simple =
        plain.flatten().or_else(|| infer(types, text, code, &declared, units, wanted).ok());
    let is_overloaded = simple.is_none();
    let typing =
        simple.map_or_else(|| overload::infer(types, text, code, &mut declared, wanted), Ok)?;
    Ok(Typed { typing, known: vec![None; declared.len()], declared, is_overloaded })
}

fn type_answers(
    terms: &mut Terms,
    declarations: &Declarations,
    text: &str,
    code: &mut Code,
    (ty, side): (TypeId, TermId),
    variables: Variables,
) -> Result<Typed> {
    if terms.signature.writing.is_typed && code.symbols != Symbols::Typed {
        code.make_typed();
    }
    code.apply_literals();
    let axioms: FxHashMap<Name, Axioms> = (resolve::namesakes(terms, code).into_iter())
        .map(|(name, symbols)| {
            let own = symbols
                .iter()
                .map(|&id| terms.signature.get(id).axioms)
                .max_by_key(|&it| it.has_choice());
            (name.into(), own.unwrap_or_else(|| declarations.axioms_of(name)))
        })
        .collect();
    let axioms = |name: &str| axioms.get(name).copied().unwrap_or_default();
    let unary = resolve::unary_namesakes(terms, code);
    let mut uses = declarations.part(code, &mut terms.types, axioms, variables, unary);
    let mut candidates: Vec<Candidates> = resolve::candidates(terms, side, code, &mut uses);
    if let Variables::Parts(..) = variables {
        resolve::share_variables(terms, side, code, &mut candidates);
    }
    let mut declared = declarations.of(code, &uses, &mut terms.types);
    let of_symbol = |id| (terms.signature.get(id).axioms, Some(terms.signature.get(id).ty));
    for ((id, declared), candidates) in (0..).zip(&mut declared).zip(&candidates) {
        match candidates[..] {
            [] if !code.is_variable(id) => {}
            [] => *declared = (Axioms::FREE, None),
            [only] => *declared = of_symbol(only),
            [first, ..] => *declared = (of_symbol(first).0, None),
        }
    }
    let mut inference = Inference::new(text, &mut terms.types);
    inference.run(code, &declared)?;
    let roots = Wanted::Problem(ty).impose(&mut inference, false)?;
    resolve::choose_by_type(&mut inference, code, &mut candidates, of_symbol)?;
    let typing = Typing::read(inference, &roots)?;
    let known = candidates.iter().map(|symbols| symbols.first().copied()).collect();
    Ok(Typed { typing, declared, known, is_overloaded: false })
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
    code.number_anonymous();
    if variables != Variables::Shared {
        code.separate_variables();
    }
    let has_heads = match variables {
        Variables::Answers(..) => terms.allows_head_variables(),
        Variables::Apart => declarations.allows_heads,
        Variables::Shared | Variables::Parts(..) => false,
    };
    if has_heads {
        written_heads::prepare(&mut code, |name| {
            variables == Variables::Apart || terms.signature.has(name)
        });
    }
    let typed = match variables {
        Variables::Answers(ty, side) | Variables::Parts(ty, side) => {
            type_answers(terms, declarations, text, &mut code, (ty, side), variables)
        }
        _ => type_new_terms(&mut terms.types, declarations, text, &mut code, variables),
    };
    let Typed { typing, declared, known: mut symbols, is_overloaded } =
        typed.map_err(|error| code.remarks.doubts.blame(error, text))?;
    let Typing { symbols: typed, binders, ty, spans } = typing;
    let first_new = terms.signature.count();
    let mut classes: FxHashMap<(Name, TypeId, Axioms), SymbolId> = FxHashMap::default();
    for (id, ty) in typed {
        let (name, axioms, is_variable) =
            (code.name(id), declared[id as usize].0, code.is_variable(id));
        let mut add =
            || terms.signature.add(Symbol { name: name.clone(), axioms, ty, is_variable });
        symbols[id as usize].get_or_insert_with(|| match is_overloaded && !is_variable {
            true => *classes.entry((name.clone(), ty, axioms)).or_insert_with(add),
            false => add(),
        });
    }

    let orderless = orderless_symbols(terms, declarations, &code, &symbols)?;
    let is_input = variables.are_input();
    units::link(terms, declarations, &code, text, (!is_input).then_some(first_new))?;
    if is_input {
        terms.signature.close(&code.names);
    }
    for id in
        (first_new..terms.signature.count()).map(SymbolId).filter(|it| !orderless.contains(it))
    {
        let &Symbol { axioms, ty, .. } = terms.signature.get(id);
        if let Some([_, _, result]) =
            axioms.has_choice().then(|| terms.types.as_binary(ty)).flatten()
        {
            code.remarks.version.raise_if(terms.types.as_operation(ty).is_none(), Version::Two);
            if terms.types.size(result) > 1 {
                terms.signature.add_applier(id, terms.types.intern(Type::Arrow(result, result)));
            }
        }
    }
    let mut reducer = Reducer::new(terms);
    let built = build(&mut reducer, &code, &symbols, &binders)?;
    let mut normalized = reducer.changed;
    // `a + b + c` is read as a nest, and yet its writer has flattened it.
    let is_chained = declared.iter().zip(&code.names).any(|((axioms, _), name)| {
        axioms.has_groups()
            && (!name.starts_with(char::is_alphanumeric)
                || declarations.dialect.declares_operator(name))
    });
    if is_input {
        let is_applied_variable =
            |symbol: &Symbol| symbol.is_variable && terms.types.size(symbol.ty) > 1;
        terms.signature.writing = Writing {
            is_typed: code.symbols == Symbols::Typed,
            habits: code.remarks.habits,
            is_higher_order: terms.scopes.has_binders()
                || terms.signature.inputs().any(|(_, symbol)| is_applied_variable(symbol)),
        };
    }
    let mut flatten = |(term, span)| {
        let flat = terms.flatten(term);
        normalized |= flat != term && !is_chained;
        (flat, span)
    };
    let mut flat: Vec<_> = built.into_iter().zip(spans).map(&mut flatten).collect();
    if code.symbols == Symbols::ByArityUnlessAxioms
        && code.names.iter().any(|name| &**name == APPLY)
    {
        flat.iter().try_for_each(|&(term, span)| {
            refuse_collapsed_heads(terms, term).map_err(|it| it.at(span))
        })?;
    }
    if variables == Variables::Shared && declarations.allows_heads {
        terms.allow_head_variables(flat.iter().map(|&(term, _)| term).collect());
    }
    for index in (0..flat.len()).filter(|_| has_heads) {
        let targets = match variables {
            Variables::Apart => vec![flat[(index + 1) % flat.len()].0],
            _ => terms.heads.inputs.clone(),
        };
        flat[index].0 = terms.with_written_heads(flat[index].0, &targets)?;
    }
    code.remarks.version.raise_if(is_overloaded, Version::Two);
    Ok(Elaborated { terms: flat, ty, normalized, is_overloaded, remarks: code.remarks })
}

/// The commutative symbols that are given three arguments or more. Those must be all that they take.
fn orderless_symbols(
    terms: &Terms,
    declarations: &Declarations,
    code: &Code,
    symbols: &[Option<SymbolId>],
) -> Result<FxHashSet<SymbolId>> {
    let mut found = FxHashSet::default();
    for (op, span) in code.ops() {
        if let Op::Symbol { name, arity: arity @ 3.. } = op
            && let Some(id) = symbols[name as usize]
            && let Symbol { name, axioms, ty, .. } = terms.signature.get(id)
            && axioms.can_be_orderless()
            && found.insert(id)
        {
            let fault = match declarations.units.get(name) {
                Some(unit) => {
                    format!("has the unit {}, so it takes 2 arguments, not {arity}", quote(unit))
                }
                None if terms.types.parameters(*ty).count() == arity as usize => continue,
                None => format!(
                    "is commutative in {arity} arguments, so its result cannot be a function"
                ),
            };
            return Err(Error::new(format!("{} {fault}", quote(name))).at(span));
        }
    }
    Ok(found)
}

/// The normal form of the untyped `((compose f) x)` would look like `(f x)`, and yet be another term,
/// since there `f` is a symbol with one argument.
fn refuse_collapsed_heads(terms: &Terms, term: TermId) -> Result<()> {
    let name = |term| {
        if let Head::Const(id) = terms.head(term) { &*terms.signature.get(id).name } else { "" }
    };
    for term in terms.subterms(&[term]) {
        if let (APPLY, &[first, ..]) = (name(term), terms.args(term))
            && terms.args(first).is_empty()
            && matches!(Constant::of(name(first)), Constant::Atom(text) if !text.is_empty())
        {
            let atom = quote(name(first));
            return Err(Error::new(format!(
                "a list at the head of a list is just {atom} by its axioms"
            ))
            .help(format!(
                "write {atom} there, since an atom at the head is a symbol of its own"
            )));
        }
    }
    Ok(())
}

/// Runs the code again, this time for its terms.
fn build(
    reducer: &mut Reducer,
    code: &Code,
    symbols: &[Option<SymbolId>],
    binder_types: &[TypeId],
) -> Result<Vec<TermId>> {
    let head = |id: SymbolId| {
        let symbol = reducer.terms.signature.get(id);
        (if symbol.is_variable { Head::Free(id) } else { Head::Const(id) }, symbol.ty)
    };
    let heads: Vec<_> = symbols.iter().map(|symbol| symbol.map(head)).collect();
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
                if arity == 1 && reducer.terms.axioms(head).has_groups() {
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
                let name = Some(code.name(name).clone()).filter(|name| &**name != NAMELESS);
                scope.push(reducer.terms.scopes.binder(name, ty));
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
            Op::BaseType { .. } | Op::Arrow | Op::Ascribe => continue,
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
