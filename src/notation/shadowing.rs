//! Binders under the names that they were written with.
//!
//! A binder is primed if an outer one or any constant of the problem has its name. Programs use a name
//! again all the time, as in `(let ((x (f x))) x)`, so in Lisp the prime goes unless it prevents a capture.

use rustc_hash::FxHashMap;

use super::expr::{Expr, Role};
use super::name::{Name, as_atom};

/// How many times over a term may be searched. Binders that would take more keep their primes.
const PASSES: usize = 50;

impl Expr {
    /// `renamed` has the nodes of binders, in order, each with the name that it was written with.
    pub fn restore_names(&mut self, renamed: &[(usize, Name)]) {
        let end = |node: usize| node + self.nodes[node].extent as usize;
        let ends = self.nodes.iter().map(|node| node.label_end as usize);
        let mut labels: Vec<&str> = ends
            .scan(0, |start, end| Some(&self.labels[std::mem::replace(start, end)..end]))
            .collect();

        // A `let*` has a binder once for each part that sees it. Those have one form above them.
        let mut forms = vec![0; self.nodes.len()];
        for node in 0..self.nodes.len() {
            let form = if self.nodes[node].role == Role::Lambda { forms[node] } else { node };
            let children = std::iter::successors(Some(node + 1), |&child| {
                (child < end(node)).then(|| end(child))
            });
            children.filter(|&child| child < end(node)).for_each(|child| forms[child] = form);
        }
        let mut copies: FxHashMap<(usize, &str), Vec<usize>> = FxHashMap::default();
        for &(node, _) in renamed {
            copies.entry((forms[node], labels[node])).or_default().push(node);
        }

        let mut work = PASSES * self.nodes.len();
        for (node, written) in renamed {
            let given = labels[*node];
            let Some(copies) = copies.remove(&(forms[*node], given)) else { continue };
            let scope = || copies.iter().flat_map(|&copy| copy..end(copy));
            let Some(left) = work.checked_sub(copies.iter().map(|&copy| end(copy) - copy).sum())
            else {
                break;
            };
            work = left;
            if scope()
                .all(|within| as_atom(labels[within].trim_end_matches("()")) != as_atom(written))
            {
                let is_own =
                    |within: &usize| matches!(self.nodes[*within].role, Role::Bound | Role::Lambda);
                for within in scope().filter(is_own) {
                    labels[within] = if labels[within] == given { written } else { labels[within] };
                }
            }
        }

        let mut text = String::with_capacity(self.labels.len());
        for (node, label) in self.nodes.iter_mut().zip(labels) {
            text += label;
            node.label_end = text.len() as u32;
        }
        self.labels = text;
    }
}
