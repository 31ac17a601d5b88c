//! Where in an input each variable of an answer stands.
//!
//! Take the answer g(X) + Y, with X ↦ a and Y ↦ b + c for the input c + g(a) + b. Putting the values
//! in gives g(a) + b + c, where `a` remembers X, and `b` and `c` remember Y. That instance equals the
//! input modulo the theory, so each of its arguments has an equal one there, whose place it takes.
//!
//! This works on terms as they are shown, since the places are those of the shown input.

use crate::notation::name::APPLIED;
use crate::notation::{Expr, Name, Role};
use crate::render::html::math::{arguments, name_at};
use crate::session::report::{Answer, Assumptions};
use crate::term::Axioms;

/// Deeper terms are not looked into.
const DEEPEST: usize = 200;

/// A term, flattened and without units.
struct FlatTerm {
    /// A bound variable goes by the number of binders above its own.
    head: String,
    is_commutative: bool,
    arguments: Vec<FlatTerm>,
    /// Equal for terms that are equal modulo the theory.
    class: String,
    /// Its index in the term that it was read from.
    node: usize,
    /// The variable whose value it is part of.
    variable: Option<usize>,
}

fn constant(name: &str) -> String {
    format!("{name:?}")
}

impl FlatTerm {
    fn classified(mut self) -> Self {
        let mut classes: Vec<&str> = self.arguments.iter().map(|it| &*it.class).collect();
        if self.is_commutative {
            classes.sort_unstable();
        }
        self.class = format!("{}({})", self.head, classes.join(","));
        self
    }

    fn occurrences(&self, head: &str) -> usize {
        let below = self.arguments.iter().map(|argument| argument.occurrences(head));
        usize::from(self.head == head) + below.sum::<usize>()
    }

    /// An operand of ∘ as it is shown, g for λx. g(x), where so many binders are open.
    fn contracted(mut self, binders: usize) -> Self {
        let Some(body) = self.arguments.pop_if(|_| self.head == "λ") else { return self };
        let (mut body, own) = (body.contracted(binders + 1), binders.to_string());
        let is_alone = body.occurrences(&own) == 1;
        if body.arguments.pop_if(|last| is_alone && last.head == own).is_none() {
            self.arguments.push(body);
            return self.classified();
        }
        match body.arguments.len() {
            1 if body.head == constant(APPLIED) => body.arguments.remove(0),
            _ => body.classified(),
        }
    }
}

/// The names of the binders that are open, each with the head that it stands for.
type OpenBinders<'e> = Vec<(&'e str, String)>;

struct TreeReader<'r> {
    theory: &'r Assumptions,
    /// The head variables, with their axioms.
    heads: &'r [(Name, Axioms)],
    /// To be put in for the variables.
    values: Vec<(&'r str, &'r Expr)>,
}

/// What stands under the binder at `node`, past its type.
fn body(expr: &Expr, node: usize) -> Option<usize> {
    (expr.nodes[node].role == Role::Lambda).then(|| arguments(expr, node).last())?
}

fn bound(scope: &OpenBinders, name: &str) -> Option<String> {
    scope.iter().rfind(|(bound, _)| *bound == name).map(|(_, head)| head.clone())
}

/// Where the reader is.
#[derive(Clone, Copy)]
struct Cursor<'e> {
    expr: &'e Expr,
    node: usize,
    binders: usize,
    depth: usize,
    variable: Option<usize>,
}

impl<'r> TreeReader<'r> {
    fn whole(&self, expr: &'r Expr) -> Option<FlatTerm> {
        self.read(
            Cursor { expr, node: 0, binders: 0, depth: 0, variable: None },
            &mut OpenBinders::new(),
        )
    }

    fn read(&self, cursor: Cursor<'r>, scope: &mut OpenBinders<'r>) -> Option<FlatTerm> {
        let Cursor { expr, node, binders, depth, variable } = cursor;
        let (role, name) = (expr.nodes[node].role, name_at(expr, node));
        let inner = |node| Cursor { node, depth: depth + 1, ..cursor };
        let mut axioms = Axioms::FREE;
        let head = match role {
            _ if depth > DEEPEST => return None,
            Role::Gap | Role::Type => return None,
            Role::Variable if let Some((_, its)) = self.heads.iter().find(|it| *it.0 == *name) => {
                axioms = *its;
                constant(self.values.iter().find(|(known, _)| *known == name)?.1.name())
            }
            Role::Variable if variable.is_none() => return self.value(cursor, scope),
            Role::Lambda => "λ".into(),
            Role::Bound => bound(scope, name)?,
            Role::Variable | Role::Free => format!("?{name:?}"),
            Role::Constant => constant(name),
            Role::Commutative | Role::Associative => {
                axioms = self.theory.axioms.iter().find(|(symbol, _)| **symbol == *name)?.1;
                constant(name)
            }
        };
        let mut members = Vec::new();
        if let Some(body) = body(expr, node) {
            scope.push((name, binders.to_string()));
            members.push(self.read(Cursor { binders: binders + 1, ..inner(body) }, scope)?);
            scope.pop();
        } else {
            for argument in arguments(expr, node) {
                let member = self.read(inner(argument), scope)?;
                match if axioms.has_choice() { member.contracted(binders) } else { member } {
                    same if axioms.has_groups() && same.head == head => {
                        members.extend(same.arguments)
                    }
                    other => members.push(other),
                }
            }
        }
        let unit = self.theory.units.iter().find(|[symbol, _]| constant(symbol) == head);
        if let Some([_, unit]) = unit {
            let is_unit = |member: &FlatTerm| member.head == constant(unit);
            if members.iter().all(is_unit) {
                return members.pop();
            }
            members.retain(|member| !is_unit(member));
            if members.len() == 1 {
                return members.pop();
            }
        }
        let (is_commutative, class) = (axioms.can_reorder(), String::new());
        Some(
            FlatTerm { head, is_commutative, arguments: members, class, node, variable }
                .classified(),
        )
    }

    /// The value of X(x, y), with x and y for its first binders.
    fn value(&self, cursor: Cursor<'r>, scope: &OpenBinders) -> Option<FlatTerm> {
        let name = name_at(cursor.expr, cursor.node);
        let variable = self.values.iter().position(|(known, _)| *known == name)?;
        let (expr, mut node, mut own) = (self.values[variable].1, 0, OpenBinders::new());
        for argument in arguments(cursor.expr, cursor.node) {
            // An argument is η-long: λz. x(z) stands for x.
            let head = std::iter::successors(Some(argument), |&it| body(cursor.expr, it)).last()?;
            own.push((name_at(expr, node), bound(scope, name_at(cursor.expr, head))?));
            node = body(expr, node)?;
        }
        self.read(Cursor { expr, node, variable: Some(variable), ..cursor }, &mut own)
    }
}

/// Notes the nodes of `input` that variables of its equal `instance` stand for.
fn align(instance: &FlatTerm, input: &FlatTerm, found: &mut Vec<(usize, usize)>) -> Option<()> {
    if let Some(variable) = instance.variable {
        found.push((input.node, variable));
        return Some(());
    }
    let mut left: Vec<&FlatTerm> = input.arguments.iter().collect();
    for argument in &instance.arguments {
        let is_equal = |other: &&FlatTerm| other.class == argument.class;
        let place = if input.is_commutative { left.iter().position(is_equal)? } else { 0 };
        align(argument, left.remove(place), found)?;
    }
    Some(())
}

/// The nodes of input number `side`, ascending, each with the index of the variable that stands
/// for it. `None` if a term is not shown whole.
pub fn places(
    answer: &Answer,
    side: usize,
    input: &Expr,
    theory: &Assumptions,
) -> Option<Vec<(usize, usize)>> {
    let values = answer.variables.shown().map(|(name, values)| Some((&**name, values.get(side)?)));
    let reader =
        TreeReader { theory, heads: &answer.heads, values: values.collect::<Option<_>>()? };
    let (instance, input) = (reader.whole(&answer.term)?, reader.whole(input)?);
    let mut found = Vec::new();
    (instance.class == input.class).then(|| align(&instance, &input, &mut found))??;
    found.sort_unstable();
    Some(found)
}
