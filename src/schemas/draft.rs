//! A schema that is being written, from left to right.
//!
//! `f(X1, g(X1))` is the steps `Symbol(f) Variable Symbol(g) Again(0)`.

use super::forest::{Forest, LabelId};
use crate::term::Head;

/// The operands of a commutative symbol are written in this order, so that no schema is tried once
/// for each order of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stroke {
    Symbol(LabelId),
    /// A new head variable, of this family.
    Head(LabelId),
    /// The variable with this number, once more.
    Again(u32),
    /// A new variable that stands only for variables of the input.
    Name,
    /// A new variable that stands for any term.
    Variable,
    /// The symbol with axioms has no more operands.
    Close,
}

/// A symbol with axioms whose operands are being written.
#[derive(Clone, Copy, Debug)]
pub struct OpenSymbol {
    pub label: LabelId,
    pub operands: u32,
    /// The first step of the last operand.
    pub last: Option<Stroke>,
    /// The label of the last operand that began with a symbol.
    pub greatest: LabelId,
    /// At the root of a schema, an associative symbol need not take all operands.
    pub is_root: bool,
}

/// Where the next step goes.
#[derive(Clone, Copy, Debug, Default)]
pub struct NextPlace {
    /// How many of the schema's binders are around it.
    pub binders: u32,
    pub under: Option<OpenSymbol>,
}

#[derive(Clone, Debug)]
pub struct Draft {
    pub steps: Vec<Stroke>,
    /// The next is the last.
    pub holes: Vec<NextPlace>,
    /// The step that has brought in each variable.
    pub variables: Vec<Stroke>,
    /// The variables other than those of [`Stroke::Name`].
    pub counted: usize,
    pub size: i64,
    pub rigid: usize,
    /// The rigid symbols that are no punctuation.
    pub words: usize,
}

impl Draft {
    pub fn new() -> Self {
        let (steps, holes, variables) = (Vec::new(), vec![NextPlace::default()], Vec::new());
        Self { steps, holes, variables, counted: 0, size: 0, rigid: 0, words: 0 }
    }

    /// The label that says how many arguments follow the step, if it is no plain variable.
    pub fn label_of(&self, step: Stroke) -> Option<LabelId> {
        match step {
            Stroke::Symbol(label) | Stroke::Head(label) => Some(label),
            Stroke::Again(variable) => self.label_of(self.variables[variable as usize]),
            Stroke::Name | Stroke::Variable | Stroke::Close => None,
        }
    }

    /// Whether the schema is whole after this step.
    pub fn ends_with(&self, forest: &Forest, step: Stroke) -> bool {
        let is_leaf = self.label_of(step).is_none_or(|id| forest.labels[id as usize].arity == 0);
        matches!(self.holes[..], [last] if is_leaf && (last.under.is_none() || step == Stroke::Close))
    }

    pub fn take(&mut self, forest: &Forest, step: Stroke) {
        let is_root = self.steps.is_empty();
        let NextPlace { binders, under } = self.holes.pop().expect("a whole schema takes no step");
        self.steps.push(step);
        if step == Stroke::Close {
            return;
        }
        if let Some(open) = under {
            // As everywhere, a flattened f with n operands is n - 1 rigid symbols.
            self.rigid += usize::from(open.operands >= 2);
            let greatest = if let Stroke::Symbol(label) = step { label } else { open.greatest };
            let open =
                OpenSymbol { operands: open.operands + 1, last: Some(step), greatest, ..open };
            self.holes.push(NextPlace { binders, under: Some(open) });
        }
        if let Stroke::Head(_) | Stroke::Name | Stroke::Variable = step {
            self.variables.push(step);
            self.counted += usize::from(step != Stroke::Name);
        }
        let Some(id) = self.label_of(step) else { return self.size += 1 };
        let label = &forest.labels[id as usize];
        self.size += i64::from(label.size);
        if let Stroke::Symbol(_) = step {
            self.rigid += usize::from(label.head.is_rigid() && label.size > 0);
            self.words += usize::from(label.is_word);
        }
        let binders = binders + u32::from(matches!(label.head, Head::Lambda(_)));
        if label.axioms.has_choice() {
            let open = OpenSymbol { label: id, operands: 0, last: None, greatest: 0, is_root };
            self.holes.push(NextPlace { binders, under: Some(open) });
        } else {
            self.holes.extend((0..label.arity).map(|_| NextPlace { binders, under: None }));
        }
    }
}
