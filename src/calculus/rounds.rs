//! More than two terms. For p(a, c) ≜ p(b, c) ≜ p(d, d), the first round ends in p(X3, c), and the
//! second is p(Y3, c) ≜ p(d, d), where Y3 is a free variable like those of the input.
//!
//! So the rules stay two-sided. A variable of the last result stands for a term over the Y's on the
//! left, and putting in their values gives what it stands for in each earlier term.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Generalization, Variable};
use crate::term::{Args, Head, TermId, Terms};

/// What a variable stands for in each term, in their order.
pub type Values = SmallVec<[TermId; 2]>;

impl Variable {
    fn carried(&self, terms: &mut Terms) -> Head {
        let ty = self.clash.ty(terms);
        Head::Free(terms.signature.carried(self.alias, ty))
    }
}

impl Generalization {
    /// The left side of the next round.
    pub fn carried(&self, terms: &mut Terms) -> TermId {
        let heads: FxHashMap<Head, Head> =
            self.variables.iter().map(|it| (Head::Var(it.var), it.carried(terms))).collect();
        let term = terms.with_carried_heads(self.term);
        terms.replace_variables(term, &mut FxHashMap::default(), &mut |terms, head, occurrence| {
            let args = Args::from_slice(terms.args(occurrence));
            terms.app(heads[&head], &args)
        })
    }

    /// Its head variables, each with its values, which are symbols without arguments.
    pub fn head_values(&self, terms: &mut Terms) -> Vec<(Head, Values)> {
        let heads = terms.head_variables(self.term);
        let values = |variable: Head| {
            let (mut left, mut row) = (variable, Values::new());
            for _ in 0..=self.earlier.len() {
                let pair = terms.values_of_head(left).unwrap_or([left; 2]);
                row.push(terms.app(pair[1], &[]));
                left = pair[0];
            }
            row.push(terms.app(left, &[]));
            row.reverse();
            (variable, row)
        };
        heads.into_iter().map(values).collect()
    }

    /// The values of some of its variables.
    pub fn values(&self, terms: &mut Terms, variables: &[&Variable]) -> Vec<Values> {
        // Each row grows from the last term backwards, and ends in what is still to be taken apart.
        let mut rows: Vec<Values> = variables
            .iter()
            .map(|it| [1, 0].map(|side| it.clash.value(terms, side)).into())
            .collect();
        let (mut clashes, mut done) =
            (FxHashMap::default(), [FxHashMap::default(), FxHashMap::default()]);
        for round in self.earlier.iter().rev() {
            clashes.clear();
            clashes.extend(round.result.variables.iter().map(|it| (it.carried(terms), &it.clash)));
            done.iter_mut().for_each(FxHashMap::clear);
            for row in &mut rows {
                let Some(so_far) = row.pop() else { continue };
                row.extend([1, 0].map(|side| {
                    let so_far = terms.with_head_values(so_far, side);
                    terms.replace_variables(
                        so_far,
                        &mut done[side],
                        &mut |terms, head, occurrence| {
                            let body = clashes[&head].body(terms, side);
                            terms.applied(body, &terms.arguments_of(occurrence))
                        },
                    )
                }));
            }
        }
        rows.iter_mut().for_each(|row| row.reverse());
        rows
    }
}
