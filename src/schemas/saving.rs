//! How many symbols a schema saves, and the most that a draft can come to save.

use super::draft::Draft;
use super::forest::At;
use super::matches::{Match, SchemaMatcher};

/// The best choice of matches to replace.
#[derive(Clone, Debug)]
pub struct Cover {
    /// The symbols before, less the symbols after, less the size of the schema.
    pub saving: i64,
    pub members: Vec<Match>,
}

/// Matches can overlap, as the two of `f(f(X1))` do in `f(f(f(a)))`. Then only one is replaced,
/// unless the inner lies in the value of a variable. `matches` are in the order of their roots.
pub fn cover(matcher: &SchemaMatcher, draft: &Draft, matches: &[Match]) -> Cover {
    let forest = matcher.forest;
    let first_from = |at: At| matches.partition_point(|found| found.root < at);
    let within = |at: At| first_from(at)..first_from(forest.node(at).end);
    // What the matches from each on can save together.
    let mut saved = vec![0; matches.len() + 1];
    for (index, found) in matches.iter().enumerate().rev() {
        let (end, mut with) = (forest.node(found.root).end, i64::from(found.gain));
        if matches.get(index + 1).is_some_and(|next| next.root < end) {
            let inner = matcher.kept(draft, found).into_iter().map(within);
            with += inner.map(|range| saved[range.start] - saved[range.end]).sum::<i64>();
            with += saved[first_from(end)];
        } else {
            with += saved[index + 1];
        }
        saved[index] = with.max(saved[index + 1]);
    }
    let (mut members, mut unvisited) = (Vec::new(), Vec::from_iter(Some(0..matches.len())));
    while let Some(mut range) = unvisited.pop() {
        if let Some(index) = range.find(|&index| saved[index] > saved[index + 1]) {
            let found = matches[index];
            members.push(found);
            unvisited.push(within(found.root).end..range.end);
            unvisited.extend(matcher.kept(draft, &found).into_iter().map(within));
        }
    }
    members.sort_by_key(|found| found.root);
    Cover { saving: saved[0] - draft.size, members }
}

/// No schema with some of these matches saves more, before its own size is paid. A node saves at
/// most the gain of its best match, and nested matches together at most what the outermost is worth.
pub fn bound(matcher: &SchemaMatcher, matches: &[Match]) -> i64 {
    let (mut total, mut end, mut room) = (0, 0, 0);
    for ways in matches.chunk_by(|a, b| a.root == b.root) {
        if ways[0].root >= end {
            let outermost = matcher.forest.subterm(ways[0].root);
            (end, room) = (outermost.end, matcher.worth.of(outermost));
        }
        let gain = ways.iter().map(|found| found.gain).fold(0, i32::max).min(room);
        room -= gain;
        total += i64::from(gain);
    }
    total
}

/// No schema that grows from the draft, and has some of these matches, is smaller. If they differ
/// only in the names of variables, it must spell them out whole: any other variable would be idle.
pub fn least_size(matcher: &SchemaMatcher, draft: &Draft, matches: &[Match]) -> i64 {
    let (forest, first) = (matcher.forest, matches[0].root);
    let is_clone =
        |found: &Match| forest.shapes[found.root as usize] == forest.shapes[first as usize];
    match !forest.label(first).axioms.has_groups() && matches.iter().all(is_clone) {
        true => matcher.worth.of(forest.subterm(first)).into(),
        false => draft.size,
    }
}
