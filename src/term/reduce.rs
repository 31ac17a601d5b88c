//! β-reduction and η-expansion, by hereditary substitution: the parts are normal, and so is what
//! is built from them.

use super::{Args, Head, TermId, Terms, TypeId};
use crate::error::{Error, Result};
use crate::limits::{self, deep};
use crate::notation::code::too_deep;

/// Builds normal forms, within the limits.
pub struct Reducer<'t> {
    pub terms: &'t mut Terms,
    fuel: u32,
    /// Levels of recursion in the running substitution.
    level: u32,
    /// Whether anything was reduced or expanded.
    pub changed: bool,
}

impl<'t> Reducer<'t> {
    pub fn new(terms: &'t mut Terms) -> Self {
        Self { terms, fuel: limits::REDUCTION_WORK, level: 0, changed: false }
    }

    fn spend(&mut self, work: u32) -> Result<()> {
        let left = self.fuel.checked_sub(work).filter(|_| !self.terms.is_full());
        let too_long = || {
            Error::limit("the normal form takes too long to reach", limits::REDUCTION_WORK, "steps")
        };
        left.map(|left| self.fuel = left).ok_or_else(too_long)
    }

    #[inline]
    pub fn app(&mut self, head: Head, args: &[TermId]) -> Result<TermId> {
        let known = self.terms.count();
        let term = self.terms.app(head, args);
        if self.terms.count() == known {
            return Ok(term);
        }
        if self.terms.size(term) > limits::SYMBOLS {
            return Err(Error::limit("the normal form is too large", limits::SYMBOLS, "symbols"));
        }
        if self.terms.depth(term) > limits::NESTING { Err(too_deep()) } else { Ok(term) }
    }

    fn shift(&mut self, term: TermId, by: u32) -> Result<TermId> {
        if by == 0 || self.terms.reach(term) == 0 {
            return Ok(term);
        }
        self.spend(self.terms.size(term))?;
        Ok(self.terms.rename(term, &|index| index + by))
    }

    /// The η-long form of `head(args)`, where the head has the type `ty`.
    #[inline]
    pub fn call(&mut self, head: Head, ty: TypeId, args: &[TermId]) -> Result<TermId> {
        let applier = self.terms.signature.applier_of(head);
        if let Some(applier @ Head::Const(id)) = applier.filter(|_| args.len() > 1) {
            let core = self.app(head, args)?;
            return self.call(applier, self.terms.signature.get(id).ty, &[core]);
        }
        if self.terms.types.parameters(ty).nth(args.len()).is_none() {
            return self.app(head, args);
        }
        self.changed = true;
        self.spend(self.terms.types.size(ty))?;
        let missing: Vec<TypeId> = self.terms.types.parameters(ty).skip(args.len()).collect();
        let count = missing.len() as u32;
        let (binders, fresh) = self.terms.fresh_parameters(&missing);
        let mut all = args.iter().map(|&arg| self.shift(arg, count)).collect::<Result<Args>>()?;
        all.extend(fresh);
        let head = if let Head::Bound(index) = head { Head::Bound(index + count) } else { head };
        if applier.is_some() {
            all[1] = self.app(head, &all[..2])?;
            all.remove(0);
        }
        let body = self.app(applier.unwrap_or(head), &all)?;
        binders.iter().rev().try_fold(body, |body, &binder| self.app(Head::Lambda(binder), &[body]))
    }

    /// The normal form of `function(args)`. Being η-long, the function has a λ for each argument.
    pub fn apply(&mut self, function: TermId, args: &[TermId]) -> Result<TermId> {
        if args.is_empty() {
            return Ok(function);
        }
        self.changed = true;
        let body = args.iter().fold(function, |term, _| self.terms.args(term)[0]);
        self.substitute(body, 0, args)
    }

    /// Puts `values` for the indices from `depth` up, the last value for the least index.
    fn substitute(&mut self, term: TermId, depth: u32, values: &[TermId]) -> Result<TermId> {
        if self.terms.reach(term) <= depth {
            return Ok(term);
        }
        let head = self.terms.head(term);
        let inner = depth + u32::from(matches!(head, Head::Lambda(_)));
        let mut args = Args::from_slice(self.terms.args(term));
        self.spend(1 + args.len() as u32 / 4)?;
        if self.level > limits::NESTING {
            return Err(too_deep());
        }
        self.level += 1;
        let result = deep(|| {
            for arg in &mut args {
                *arg = self.substitute(*arg, inner, values)?;
            }
            match head {
                Head::Bound(index) if index >= depth => {
                    match values.iter().rev().nth((index - depth) as usize) {
                        Some(&value) => {
                            self.shift(value, depth).and_then(|value| self.apply(value, &args))
                        }
                        None => self.app(Head::Bound(index - values.len() as u32), &args),
                    }
                }
                _ => self.app(head, &args),
            }
        });
        self.level -= 1;
        result
    }
}
