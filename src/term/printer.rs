//! Makes an [`Expr`] of a term, and leaves out what exceeds a budget.

use super::names::Names;
use super::{Binder, Head, Scope, TermId, Terms, TypeId, Var};
use crate::limits::{self, deep};
use crate::notation::expr::{Expr, ExprNode, Role};
use crate::notation::name::is_built_in;
use crate::notation::{Dialect, Name, Notation};

/// The budget that leaves nothing out.
pub const WHOLE: usize = usize::MAX;

/// In a term that is too large, this many binders in a row are shown.
const BINDERS_SHOWN: usize = 6;

fn binders_shown(count: usize, budget: usize) -> usize {
    if count > (budget / 4).max(BINDERS_SHOWN + 1) { BINDERS_SHOWN } else { count }
}

pub struct Printer<'t> {
    pub terms: &'t Terms,
    /// Whether binders show their types, where those are not `i`.
    typed: bool,
    out: Expr,
    /// Bytes of labels that may still be written. Then all is left out, whatever the budget.
    room: usize,
    names: Names,
    /// For each variable, the one whose name it is shown under. Those beyond have their own.
    aliases: Vec<Var>,
    /// The binders of `out` that have another name than they were written with, and that one.
    renamed: Vec<(usize, Name)>,
}

impl<'t> Printer<'t> {
    /// A printer for terms that stand under `scope`.
    pub fn new(terms: &'t Terms, scope: Scope) -> Self {
        let names = terms.names.take(&terms.scopes, &terms.signature, scope);
        Self {
            terms,
            typed: false,
            out: Expr::default(),
            room: limits::SHOWN_BYTES,
            names,
            aliases: Vec::new(),
            renamed: Vec::new(),
        }
    }

    pub fn with_types(mut self, typed: bool) -> Self {
        self.typed = typed;
        self
    }

    /// Prolog has no binders, so a problem that has some is shown in the default notation.
    pub fn in_dialect(mut self, dialect: &Dialect) -> Self {
        let writing = self.terms.signature.writing;
        self.out.dialect = match dialect.notation {
            Notation::Prolog if writing.is_higher_order => dialect.with(Notation::Default),
            _ => dialect.clone(),
        };
        self.out.dialect.habits = writing.habits;
        self
    }

    /// The term, in about `budget` symbols.
    pub fn show(&mut self, term: TermId, budget: usize) -> Expr {
        let size = budget.min(self.terms.size(term) as usize);
        self.out.nodes.reserve_exact(size);
        self.out.labels.reserve(4 * size);
        self.term(term, budget);
        self.finish()
    }

    /// What has been written since the last time.
    pub fn finish(&mut self) -> Expr {
        if !self.renamed.is_empty()
            && self.out.dialect.notation == Notation::Lisp
            && self.out.is_whole()
        {
            self.out.restore_names(&self.renamed);
        }
        self.renamed.clear();
        self.room = self.room.saturating_sub(self.out.labels.len());
        let next = Expr { dialect: self.out.dialect.clone(), ..Expr::default() };
        std::mem::replace(&mut self.out, next)
    }

    /// How many symbols have been written.
    pub fn written(&self) -> usize {
        self.out.nodes.len()
    }

    /// Marks the subterm that began when [`Self::written`] was `start`.
    pub fn mark(&mut self, start: usize) {
        self.out.nodes[start].marked = true;
    }

    pub fn bound_name(&self, index: u32) -> &Name {
        self.names.get(index)
    }

    /// Shows `var` under the name of `alias`.
    pub fn alias(&mut self, var: Var, alias: Var) {
        self.aliases.extend((self.aliases.len() as u32..=var.0).map(Var));
        self.aliases[var.index()] = alias;
    }

    /// The label has been written.
    #[inline]
    fn labelled(&mut self, role: Role, children: impl FnOnce(&mut Self)) {
        let start = self.out.nodes.len();
        self.out.nodes.push(ExprNode {
            label_end: self.out.labels.len() as u32,
            role,
            marked: false,
            extent: 1,
        });
        children(self);
        self.out.nodes[start].extent = (self.out.nodes.len() - start) as u32;
    }

    fn leaf(&mut self, label: &str, role: Role) {
        self.out.has_gaps |=
            role == Role::Gap || label.is_empty() || (role == Role::Type && label.contains("..."));
        self.out.labels.push_str(label);
        self.labelled(role, |_| {});
    }

    /// Stands for a term, or for several arguments.
    pub fn gap(&mut self, arguments: usize) {
        self.leaf(&if arguments > 1 { arguments.to_string() } else { String::new() }, Role::Gap);
    }

    /// Writes a head, or a binder, over whatever `children` writes.
    #[inline]
    pub fn head(&mut self, head: Head, children: impl FnOnce(&mut Self)) {
        match head {
            _ if self.out.labels.len() > self.room => self.gap(1),
            Head::Lambda(binder) => self.lambdas(&[binder], WHOLE, children),
            _ => {
                let role = self.label(head);
                self.labelled(role, children);
            }
        }
    }

    fn label(&mut self, head: Head) -> Role {
        let signature = &self.terms.signature;
        let (name, role) = match head {
            Head::Const(symbol) => {
                let symbol = signature.get(symbol);
                let is_variable = self.terms.is_head_variable(head);
                let role = if is_variable { Role::Variable } else { symbol.axioms.role() };
                (&symbol.name, role)
            }
            Head::Free(symbol) => (&signature.get(symbol).name, Role::Free),
            Head::Bound(index) => (self.names.get(index), Role::Bound),
            Head::Lambda(_) => return Role::Lambda,
            Head::Wildcard => return Role::Gap,
            Head::Var(var) => {
                signature.write_variable(
                    self.aliases.get(var.index()).copied().unwrap_or(var),
                    &mut self.out.labels,
                );
                return Role::Variable;
            }
        };
        self.out.labels.push_str(name);
        role
    }

    /// Writes λ`binders` over whatever `body` writes.
    #[inline(never)]
    pub fn lambdas(&mut self, binders: &[Binder], budget: usize, body: impl FnOnce(&mut Self)) {
        let shown = binders_shown(binders.len(), budget);
        let mut starts = Vec::new();
        for (index, &binder) in binders.iter().enumerate() {
            let name = self.names.enter(&self.terms.scopes, &self.terms.signature, binder);
            let ty = self.terms.scopes.ty(binder);
            if let Some(written) =
                self.terms.scopes.name(binder).filter(|written| **written != name)
            {
                self.renamed.push((self.out.nodes.len(), written.clone()));
            }
            if index <= shown {
                starts.push(self.out.nodes.len());
                self.leaf(if index < shown { &name } else { "" }, Role::Lambda);
            }
            if index < shown && self.typed && ty != TypeId::DEFAULT {
                let room = self.room.saturating_sub(self.out.labels.len());
                self.leaf(&self.terms.types.show(ty, budget.min(room)), Role::Type);
            }
        }
        body(self);
        binders.iter().for_each(|_| self.names.leave());
        for start in starts {
            self.out.nodes[start].extent = (self.out.nodes.len() - start) as u32;
        }
    }

    #[inline]
    pub fn term(&mut self, term: TermId, budget: usize) {
        match (self.terms.head(term), self.terms.args(term)) {
            (head, []) => self.head(head, |_| {}),
            (Head::Lambda(_), _) => self.abstraction(term, budget),
            _ if budget < 2 => self.gap(1),
            (head, args) if self.terms.signature.applier_of(head).is_some() => {
                let budget = if budget >= self.terms.size(term) as usize { WHOLE } else { budget };
                deep(|| self.application(head, args.iter().copied(), args.len(), budget))
            }
            (head, args @ [_, .., last])
                if budget >= self.terms.size(term) as usize
                    && self.is_binding_form(head, *last) =>
            {
                deep(|| self.binding_form(head, args));
            }
            (head, args) if budget >= self.terms.size(term) as usize => {
                deep(|| {
                    self.head(head, |printer| args.iter().for_each(|&arg| printer.term(arg, WHOLE)))
                });
            }
            (head, args) => {
                deep(|| self.application(head, args.iter().copied(), args.len(), budget))
            }
        }
    }

    #[inline]
    fn is_binding_form(&self, head: Head, body: TermId) -> bool {
        let signature = &self.terms.signature;
        !signature.writing.is_typed
            && matches!((head, self.terms.head(body)), (Head::Const(id), Head::Lambda(_)) if is_built_in(&signature.get(id).name))
    }

    /// Lisp writes each binder of a `let*` once, so every part is given those of the body.
    #[inline(never)]
    fn binding_form(&mut self, head: Head, parts: &[TermId]) {
        let (shared, _) = self.opened(parts[parts.len() - 1]);
        self.head(head, |printer| {
            for &part in parts {
                let (own, body) = printer.opened(part);
                let binders = shared.get(..own.len()).unwrap_or(&own);
                printer.lambdas(binders, WHOLE, |printer| printer.term(body, WHOLE));
            }
        });
    }

    /// The binders that the term begins with, and what stands under them.
    fn opened(&self, mut term: TermId) -> (Vec<Binder>, TermId) {
        let mut binders = Vec::new();
        while let Head::Lambda(binder) = self.terms.head(term) {
            binders.push(binder);
            term = self.terms.args(term)[0];
        }
        (binders, term)
    }

    #[inline(never)]
    fn abstraction(&mut self, term: TermId, budget: usize) {
        let terms = self.terms;
        let budget = if terms.size(term) as usize <= budget { WHOLE } else { budget };
        let (binders, term) = self.opened(term);
        let inner = if budget == WHOLE {
            WHOLE
        } else {
            budget.saturating_sub(binders.len().min(BINDERS_SHOWN))
        };
        self.lambdas(&binders, budget, |printer| printer.term(term, inner));
    }

    /// Writes `head` with its `arity` arguments. Small ones are shown whole, and the large share
    /// the rest of the budget.
    #[inline(never)]
    pub fn application(
        &mut self,
        head: Head,
        args: impl Iterator<Item = TermId>,
        arity: usize,
        budget: usize,
    ) {
        if budget == WHOLE {
            return self
                .head(head, |printer| args.for_each(|arg| printer.operand(head, arg, WHOLE)));
        }
        let count = if arity > (budget / 2).max(3) { (budget / 6).max(2) } else { arity };
        let shown: Vec<TermId> = args.take(count).collect();
        let sizes = || shown.iter().map(|&arg| self.terms.size(arg) as usize);
        // Where the term goes on and on, each level costs extra, lest the brackets fill the screen.
        let toll =
            if count < arity || sizes().sum::<usize>() >= budget { 1 + budget / 8 } else { 1 };
        let budget = budget.saturating_sub(toll);
        let even = (budget / count).max(1);
        let (small, large): (Vec<usize>, Vec<usize>) = sizes().partition(|&size| size <= even);
        let share = even.max(budget.saturating_sub(small.iter().sum()) / large.len().max(1));
        let share = if toll == 1 && sizes().sum::<usize>() <= budget { WHOLE } else { share };
        self.head(head, |printer| {
            shown.iter().for_each(|&arg| printer.operand(head, arg, share));
            if count < arity {
                printer.gap(arity - count);
            }
        });
    }

    /// A reader is shown f ∘ g, and not (λx. f(x)) ∘ (λx. g(x)).
    fn operand(&mut self, f: Head, term: TermId, budget: usize) {
        let terms = self.terms;
        let is_shortened = !self.typed && terms.signature.applier_of(f).is_some();
        let Some((binders, body)) = is_shortened.then(|| terms.as_expansion(term)).flatten() else {
            return self.term(term, budget);
        };
        binders
            .iter()
            .for_each(|&binder| _ = self.names.enter(&terms.scopes, &terms.signature, binder));
        match (terms.head(body), &terms.args(body)[..terms.args(body).len() - binders.len()]) {
            (head, &[core]) if terms.signature.is_applier(head) => self.term(core, budget),
            (head, []) => self.head(head, |_| {}),
            (head, args) => {
                deep(|| self.application(head, args.iter().copied(), args.len(), budget))
            }
        }
        binders.iter().for_each(|_| self.names.leave());
    }

    /// Writes X(x⃗) for the whole scope, or X(`arguments`). As in the paper, the variables are not
    /// η-expanded.
    pub fn variable(&mut self, var: Var, arguments: Option<&[u32]>, budget: usize) {
        let count = arguments.map_or(self.names.depth(), <[u32]>::len);
        let shown = binders_shown(count, budget);
        self.head(Head::Var(var), |printer| {
            for place in 0..shown {
                let index =
                    arguments.map_or((count - 1 - place) as u32, |arguments| arguments[place]);
                printer.head(Head::Bound(index), |_| {});
            }
            if shown < count {
                printer.gap(count - shown);
            }
        });
    }

    /// Writes λ over some of the open binders, by the names that they have.
    pub fn over(&mut self, indices: &[u32], budget: usize, body: impl FnOnce(&mut Self)) {
        let shown = binders_shown(indices.len(), budget);
        let first = self.out.nodes.len();
        for (place, &index) in indices.iter().enumerate().take(shown + 1) {
            let name = if place < shown { self.bound_name(index).clone() } else { "".into() };
            self.leaf(&name, Role::Lambda);
        }
        let last = self.out.nodes.len();
        body(self);
        for start in first..last {
            self.out.nodes[start].extent = (self.out.nodes.len() - start) as u32;
        }
    }
}

impl Drop for Printer<'_> {
    fn drop(&mut self) {
        self.terms.names.keep(&mut self.names);
    }
}
