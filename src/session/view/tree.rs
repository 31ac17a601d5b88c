//! All that has been explored.

use std::convert::Infallible;

use super::{Viewer, round_label};
use crate::calculus::{Derivation, Edge, NodeId, Rule, State};
use crate::search::undominated;
use crate::session::report::{Label, Stretch, Tree};
use crate::term::matching::{generalizes, strictly_generalizes};
use crate::term::{Expr, TermId, Terms};
use crate::watch::Timed;

/// Work that comparing the results may take.
const COMPARING: usize = 5_000_000;

impl Viewer {
    /// For the step to the node at this depth. An equational one makes two problems: the pair that was chosen, and the rest.
    fn pairing(
        &self,
        terms: &Terms,
        derivation: &Derivation,
        depth: usize,
    ) -> (Label, Option<[Expr; 2]>) {
        let (round, state, steps) = derivation.at_depth(depth);
        let Some(step) = state.steps()[..steps].last() else {
            return (round_label(round), Some(self.aup(terms, state, State::ROOT).sides));
        };
        let label = self.label(terms, state, step);
        let is_plain =
            matches!(step.application.action.rule(), Rule::Dec | Rule::Abs | Rule::Sol | Rule::Mer);
        let pair = step.made().next().filter(|_| !is_plain);
        (label, pair.map(|made| self.aup(terms, state, made).sides))
    }

    /// The tree, and the result of each stretch that has one. `least` is the minimal complete set
    /// of the problem, if that is known.
    pub fn tree(
        &self,
        terms: &mut Terms,
        derivation: &Derivation,
        least: Option<&[TermId]>,
    ) -> Timed<(Tree, Vec<(usize, TermId)>)> {
        let mut cursor = derivation.clone();
        let (mut stretches, mut results) = (Vec::<Stretch>::new(), Vec::new());
        let mut shown_nodes = 0;
        let mut unvisited = vec![(0, None)];
        while let Some((first, parent)) = unvisited.pop() {
            terms.ticks(64)?;
            // Once the tree is full, only the way to the current node is followed, as one stretch.
            let full = stretches.len() >= self.rows(6);
            let on_path = derivation.is_on_path(first);
            if full && !on_path {
                continue;
            }
            let nodes = if full {
                derivation.path().iter().copied().skip_while(|&node| node != first).collect()
            } else {
                stretch(derivation, first)
            };
            let last = nodes[nodes.len() - 1];
            shown_nodes += nodes.len();
            cursor.goto(terms, last)?;
            let made_here = nodes.len() - usize::from(first == 0);
            let before = cursor.depth() - made_here;
            let label = |index: usize| {
                Ok::<_, Infallible>(self.pairing(terms, &cursor, before + index + 1))
            };
            let Ok(labels) = self.ends(made_here, 1, label);

            let mut result = None;
            if derivation.children(last).len() == 0 && cursor.is_finished() {
                let generalization = cursor.state().result(terms);
                result = Some((self.generalization(terms, &generalization), None));
                results.push((stretches.len(), generalization.term));
            }
            unvisited.extend(
                derivation.children(last).rev().map(|child| (child, Some(stretches.len()))),
            );
            let (on_path, current) = (derivation.is_on_path(last), last == derivation.current());
            stretches.push(Stretch {
                parent,
                nodes: first..=last,
                labels,
                on_path,
                current,
                result,
            });
        }

        let marks = marks(terms, &Vec::from_iter(results.iter().map(|&(_, term)| term)), least)?;
        for (&(index, _), is_least) in results.iter().zip(marks) {
            stretches[index].result.iter_mut().for_each(|(_, least)| *least = Some(is_least));
        }
        let problem = self.posed(terms, derivation, usize::MAX);
        Ok((
            Tree {
                problem,
                stretches,
                omitted_nodes: derivation.node_count() - shown_nodes,
                absolute: least.is_some(),
            },
            results,
        ))
    }
}

/// Whether each result is least, for as many as a little work can tell. Without the minimal complete set,
/// they are compared with each other.
fn marks(terms: &mut Terms, results: &[TermId], least: Option<&[TermId]>) -> Timed<Vec<bool>> {
    let Some(least) = least else {
        let marks = terms.within(COMPARING, |terms| undominated(terms, results))?;
        return Ok(marks.unwrap_or_default());
    };
    let mut marks = Vec::new();
    terms.within(COMPARING, |terms| {
        results.iter().try_for_each(|&result| {
            let or_above = |is, &other| Ok(is || strictly_generalizes(terms, result, other)?);
            least.iter().try_fold(false, or_above).map(|is_above| marks.push(!is_above))
        })
    })?;
    Ok(marks)
}

/// The nodes from `first` on that are numbered in a row, up to a fork, a choice or the current node.
fn stretch(derivation: &Derivation, first: NodeId) -> Vec<NodeId> {
    let next = |&node: &NodeId| {
        let goes_on =
            node != 0 && node != derivation.current() && derivation.children(node).eq([node + 1]);
        let is_plain = |(_, edge): &(NodeId, Edge)| matches!(edge, Edge::Rule(it) if it.action.parameters().is_empty());
        (goes_on && derivation.edge(node + 1).is_some_and(is_plain)).then_some(node + 1)
    };
    std::iter::successors(Some(first), next).collect()
}

/// The covering pairs of the generality order. An equivalent result is linked to the first of its
/// class only.
pub fn generality_order(
    terms: &mut Terms,
    results: &[(usize, TermId)],
) -> Timed<Vec<(usize, usize, bool)>> {
    let mut order = Vec::new();
    let mut distinct: Vec<(usize, TermId)> = Vec::new();
    'results: for &(index, term) in results {
        for &(first, known) in &distinct {
            if crate::term::matching::equivalent(terms, term, known)? {
                order.push((first, index, true));
                continue 'results;
            }
        }
        distinct.push((index, term));
    }
    let mut below = Vec::new();
    for &(index, general) in &distinct {
        let strictly = |&(other, special): &(usize, TermId)| {
            Ok(other != index && generalizes(terms, general, special)?)
        };
        below.push(distinct.iter().map(strictly).collect::<Timed<Vec<bool>>>()?);
    }
    for (a, b) in (0..distinct.len()).flat_map(|a| (0..distinct.len()).map(move |b| (a, b))) {
        terms.ticks(distinct.len() / 8)?;
        if below[a][b] && !(0..distinct.len()).any(|between| below[a][between] && below[between][b])
        {
            order.push((distinct[a].0, distinct[b].0, false));
        }
    }
    Ok(order)
}
