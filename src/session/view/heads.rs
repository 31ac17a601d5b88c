//! What an answer says of head variables that it lacks.

use crate::calculus::Generalization;
use crate::english::quote;
use crate::term::{Head, TermId, Terms};

/// The variables of an answer that are looked at, and the pairs of subterms under each.
const LOOKED_AT: usize = 64;

/// Whether the two terms would keep a symbol or a bound variable in common under head variables.
fn share_something(terms: &Terms, sides: [TermId; 2]) -> bool {
    let mut unvisited = vec![sides];
    for _ in 0..LOOKED_AT {
        let Some(pair) = unvisited.pop() else { break };
        let ([f, g], [t, s]) = (pair.map(|it| terms.head(it)), pair.map(|it| terms.args(it)));
        let (t, s) =
            (t.iter().copied().take(LOOKED_AT.isqrt()), s.iter().copied().take(LOOKED_AT.isqrt()));
        if f == g && f.is_rigid() {
            return true;
        } else if terms.are_alike([f, g]) && terms.axioms(f).has_choice() {
            unvisited.extend(t.flat_map(|t| s.clone().map(move |s| [t, s])));
        } else if terms.are_alike([f, g]) || matches!(f, Head::Lambda(_)) {
            unvisited.extend(t.zip(s).map(<[TermId; 2]>::from));
        }
    }
    false
}

/// With the setting off, where it would have helped. With it on, where only axioms keep two heads apart.
pub fn remark(terms: &Terms, answer: &Generalization) -> Option<String> {
    answer.variables.iter().take(LOOKED_AT).find_map(|variable| {
        let [Head::Const(f), Head::Const(g)] = variable.clash.sides.map(|side| terms.head(side))
        else {
            return None;
        };
        let [left, right] = [f, g].map(|id| terms.signature.get(id));
        if !terms.allows_head_variables() {
            let helps = f != g && share_something(terms, variable.clash.sides);
            let sentence = || {
                format!(
                    "`set heads on` lets a variable stand for {} and {}.",
                    quote(&left.name),
                    quote(&right.name)
                )
            };
            return helps.then(sentence);
        }
        let [first, second] = [f, g].map(|id| match terms.signature.unit_of(Head::Const(id)) {
            Some(_) => "has a unit".into(),
            None => format!("is {}", terms.signature.get(id).axioms.adjective()),
        });
        let takes_arguments = terms.types.size(left.ty) > 1;
        (left.ty == right.ty && takes_arguments && first != second).then(|| {
            format!(
                "No head variable stands for both: {} {first}, and {} {second}.",
                quote(&left.name),
                quote(&right.name)
            )
        })
    })
}
