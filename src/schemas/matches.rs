//! The places where a draft matches, and the steps by which it can go on at each.

use smallvec::SmallVec;

use super::Criteria;
use super::draft::{Draft, NextPlace, OpenSymbol, Stroke};
use super::forest::{At, Forest, Worth};
use crate::term::Head;

/// A variable in the midst of an associative symbol's operands takes at most so many of them.
const LONGEST_GAP: usize = 8;

/// A list of nodes in [`SchemaMatcher::links`], last first. Lists share their tails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct List(u32);

const EMPTY: List = List(u32::MAX);

/// One way in which a draft matches at a node. With axioms a node can have several.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub root: At,
    next: At,
    /// The most symbols that replacing this match can save. For a whole schema it saves just so many.
    pub gain: i32,
    /// For each variable, the node of its value.
    values: List,
    /// The operands that are in groups, or are left over at the root.
    spare: List,
    /// The node of each open symbol with axioms. A commutative one is followed by its used operands.
    /// For a whole schema, the operands that are left over.
    open: List,
}

/// What a variable stands for in a match.
#[derive(Clone, Copy, Debug)]
enum Filler {
    Subterm(At),
    /// Several operands of an associative symbol.
    Group,
}

#[derive(Clone, Debug)]
pub struct SchemaMatcher<'f> {
    pub forest: &'f Forest,
    pub worth: &'f Worth,
    pub options: &'f Criteria,
    /// The subterms that have been looked at.
    pub work: u64,
    /// Each is a node and the rest of its list.
    links: Vec<(At, List)>,
}

/// In a list of values, [`Filler::Group`].
const GROUP: At = At::MAX;

impl<'f> SchemaMatcher<'f> {
    pub fn new(forest: &'f Forest, worth: &'f Worth, options: &'f Criteria) -> Self {
        Self { forest, worth, options, work: 0, links: Vec::new() }
    }

    /// How much memory the matches so far share.
    pub fn links(&self) -> usize {
        self.links.len()
    }

    /// Forgets the matches that were made after [`Self::links`] gave this.
    pub fn rewind(&mut self, links: usize) {
        self.links.truncate(links);
    }

    fn push(&mut self, rest: List, node: At) -> List {
        self.links.push((node, rest));
        List(self.links.len() as u32 - 1)
    }

    fn links_of(&self, list: List) -> impl Iterator<Item = (At, List)> {
        let link = |list: List| self.links.get(list.0 as usize).copied();
        std::iter::successors(link(list), move |&(_, rest)| link(rest))
    }

    /// Each variable's number, the step that has brought it in, and its value.
    fn values<'m>(
        &'m self,
        draft: &'m Draft,
        found: &Match,
    ) -> impl Iterator<Item = (u32, Stroke, Filler)> + use<'m, 'f> {
        let variables = draft.variables.iter().enumerate().rev();
        variables.zip(self.links_of(found.values)).map(|((number, &step), (at, _))| {
            (number as u32, step, if at == GROUP { Filler::Group } else { Filler::Subterm(at) })
        })
    }

    /// The subterms that are still there when the match is replaced.
    pub fn kept(&self, draft: &Draft, found: &Match) -> SmallVec<[At; 8]> {
        let values = self.values(draft, found).filter_map(|value| match value {
            (_, Stroke::Name | Stroke::Variable, Filler::Subterm(at)) => Some(at),
            _ => None,
        });
        values.chain(self.links_of(found.spare).map(|(at, _)| at)).collect()
    }

    /// The nodes that are gone when the match is replaced.
    pub fn covered(&self, draft: &Draft, found: &Match) -> Vec<At> {
        let mut kept = self.kept(draft, found);
        kept.sort_unstable();
        let (mut covered, mut next) = (Vec::new(), found.root);
        for at in kept {
            covered.extend(next..at);
            next = self.forest.node(at).end;
        }
        covered.extend(next..self.forest.node(found.root).end);
        covered
    }

    /// The operands of the root that are no part of the match.
    pub fn left_over(&self, found: &Match) -> impl Iterator<Item = At> {
        self.links_of(found.open).map(|(at, _)| at)
    }

    /// Whether a variable stands for the same in all matches, but for the names of the input's
    /// variables. Then the schema is to spell that out, as a least general generalization would.
    pub fn has_idle_variable(&self, draft: &Draft, matches: &[Match]) -> bool {
        let shapes = |found: &Match| -> SmallVec<[Option<u64>; 4]> {
            let shapes = self.values(draft, found).filter_map(|value| match value {
                (_, Stroke::Name, _) => None,
                (_, _, Filler::Group) => Some(None),
                (_, Stroke::Head(_), Filler::Subterm(at)) => {
                    Some(Some(self.forest.node(at).label.into()))
                }
                (_, _, Filler::Subterm(at)) => Some(Some(self.forest.shapes[at as usize])),
            });
            shapes.collect()
        };
        let mut same = shapes(&matches[0]);
        matches[1..].iter().all(|found| {
            for (same, shape) in same.iter_mut().zip(shapes(found)) {
                *same = same.filter(|_| *same == shape);
            }
            same.iter().any(Option::is_some)
        })
    }

    /// The empty draft matches every subterm. A use of the schema costs one symbol.
    pub fn everywhere(&self) -> Vec<Match> {
        let at_root = |root| {
            let gain = self.worth.of(self.forest.subterm(root)) - 1;
            Match { root, next: root, gain, values: EMPTY, spare: EMPTY, open: EMPTY }
        };
        (0..self.forest.len()).map(at_root).filter(|found| found.gain > 0).collect()
    }

    /// Gives `out` each step that the draft can take at this match, with the match after it.
    pub fn extend(&mut self, draft: &Draft, found: Match, out: &mut impl FnMut(Stroke, Match)) {
        let hole = *draft.holes.last().expect("a whole schema takes no step");
        match hole.under {
            None => self.term(draft, hole, found, out),
            Some(open) if self.forest.labels[open.label as usize].has_joints() => {
                self.in_sequence(draft, hole, open, found, out);
            }
            Some(open) => self.in_any_order(draft, hole, open, found, out),
        }
    }

    fn has_room(&self, draft: &Draft) -> bool {
        draft.counted < self.options.variables
    }

    /// The steps that begin the subterm at `found.next`.
    #[inline]
    fn term(
        &mut self,
        draft: &Draft,
        hole: NextPlace,
        found: Match,
        out: &mut impl FnMut(Stroke, Match),
    ) {
        let (forest, at) = (self.forest, found.next);
        self.work += 1;
        let (node, label) = (forest.node(at), forest.label(at));
        let mut inside = Match { next: at + 1, ..found };
        if label.axioms.has_choice() {
            inside.open = self.push(found.open, at);
        }
        match label.head {
            // Terms are η-long, so no variable stands for an abstraction.
            Head::Lambda(_) if draft.steps.is_empty() && !forest.is_typed => return,
            Head::Lambda(_) => return out(Stroke::Symbol(node.label), inside),
            Head::Const(_) => out(Stroke::Symbol(node.label), inside),
            Head::Bound(index) if index < hole.binders => out(Stroke::Symbol(node.label), inside),
            _ => {}
        }
        if let Some(family) = label.family.filter(|_| self.options.heads) {
            for (number, step, value) in self.values(draft, &found) {
                if let (Stroke::Head(_), Filler::Subterm(first)) = (step, value)
                    && forest.node(first).label == node.label
                {
                    out(Stroke::Again(number), inside);
                }
            }
            if self.has_room(draft) {
                let gain = found.gain - self.worth.of(at..at + 1);
                let values = self.push(found.values, at);
                out(Stroke::Head(family), Match { gain, values, ..inside });
            }
        }
        if draft.steps.is_empty() {
            return;
        }
        let past = Match { next: node.end, ..found };
        if node.twin.is_some() {
            for (number, step, value) in self.values(draft, &found) {
                if let (Stroke::Name | Stroke::Variable, Filler::Subterm(first)) = (step, value)
                    && forest.node(first).twin == node.twin
                {
                    out(Stroke::Again(number), past);
                }
            }
        }
        if label.is_input_variable() || self.has_room(draft) {
            let gain = found.gain - self.worth.of(at..node.end);
            let new = Match { gain, values: self.push(found.values, at), ..past };
            if label.is_input_variable() {
                out(Stroke::Name, new);
            }
            if self.has_room(draft) {
                out(Stroke::Variable, new);
            }
        }
    }

    /// The match in which this operand, or tail of operands, stays.
    fn sparing(&mut self, found: Match, at: At) -> Match {
        self.work += 1;
        let gain = found.gain - self.worth.of(self.forest.subterm(at));
        Match { gain, spare: self.push(found.spare, at), ..found }
    }

    /// The match in which a new variable stands for the operands that have just been spared. That
    /// value has a symbol of its own.
    fn grouped(&mut self, found: Match) -> Match {
        Match { gain: found.gain - 1, values: self.push(found.values, GROUP), ..found }
    }

    /// The match of a schema whose root has taken only some operands. The symbol stays.
    fn leaving(&mut self, found: Match, left_over: &[At]) -> Match {
        let gain = found.gain - self.worth.of(found.root..found.root + 1);
        left_over.iter().fold(Match { gain, open: EMPTY, ..found }, |found, &at| Match {
            open: self.push(found.open, at),
            ..self.sparing(found, at)
        })
    }

    /// Under an associative symbol. `found.next` is the first operand, a joint, or the end.
    fn in_sequence(
        &mut self,
        draft: &Draft,
        hole: NextPlace,
        open: OpenSymbol,
        found: Match,
        out: &mut impl FnMut(Stroke, Match),
    ) {
        let (forest, (symbol, outer)) = (self.forest, self.links[found.open.0 as usize]);
        let end = forest.node(symbol).end;
        if found.next == end {
            if open.operands >= 2 {
                out(Stroke::Close, Match { open: outer, ..found });
            }
            return;
        }
        if open.operands >= 2 && open.is_root {
            out(Stroke::Close, self.leaving(found, &[found.next]));
        }
        let first = found.next + u32::from(open.operands > 0);
        self.term(draft, hole, Match { next: first, ..found }, out);

        // A run can begin later instead, and of two variables side by side the first can take more.
        let is_needless = open.last.map_or(open.is_root, |last| last == Stroke::Variable);
        if is_needless || !self.has_room(draft) {
            return;
        }
        let (mut gap, mut joint) = (self.sparing(found, first), forest.node(first).end);
        for _ in 1..LONGEST_GAP {
            if joint == end {
                return;
            }
            (gap, joint) = (self.sparing(gap, joint + 1), forest.node(joint + 1).end);
            out(Stroke::Variable, self.grouped(Match { next: joint, ..gap }));
        }
        if joint < end {
            let rest = self.sparing(gap, joint);
            out(Stroke::Variable, self.grouped(Match { next: end, ..rest }));
        }
    }

    /// Under a commutative symbol, which may be associative too.
    ///
    /// The operands that a schema spells out come in the order of their labels. So a match that takes
    /// g has *passed* an operand f that it has not taken, and no longer counts on saving that. A
    /// variable can still take it, and then it is counted again.
    fn in_any_order(
        &mut self,
        draft: &Draft,
        hole: NextPlace,
        open: OpenSymbol,
        found: Match,
        out: &mut impl FnMut(Stroke, Match),
    ) {
        let (forest, worth) = (self.forest, self.worth);
        let mut used: SmallVec<[(At, List); 8]> =
            self.links_of(found.open).take(open.operands as usize + 1).collect();
        let (symbol, outer) = used.pop().expect("the symbol comes before its operands");
        // The symbol itself among them says that a group has taken the rest.
        let is_free = |&at: &At| used.iter().all(|&(taken, _)| taken != at && taken != symbol);
        let mut free: SmallVec<[At; 8]> = forest.arguments(symbol).filter(is_free).collect();
        self.work += free.len() as u64;
        if free.is_empty() {
            return out(
                Stroke::Close,
                Match { next: forest.node(symbol).end, open: outer, ..found },
            );
        }
        free.sort_unstable_by_key(|&at| (forest.node(at).label, forest.node(at).twin, at));
        let is_associative = forest.label(symbol).axioms.has_groups();
        let at_stake = |at: At| match forest.label(at).head {
            Head::Const(_) if is_associative => worth.of(forest.subterm(at)),
            _ => 0,
        };
        let passed = free.partition_point(|&at| forest.node(at).label < open.greatest);
        let regained: i32 = free[..passed].iter().map(|&at| at_stake(at)).sum();
        let with_all = Match { gain: found.gain + regained, ..found };
        if is_associative && open.operands >= 2 && open.is_root {
            out(Stroke::Close, self.leaving(with_all, &free));
        }
        if is_associative && open.operands > 0 && free.len() > 1 && self.has_room(draft) {
            let rest = free.iter().fold(with_all, |found, &at| self.sparing(found, at));
            let open = self.push(found.open, symbol);
            out(Stroke::Variable, self.grouped(Match { open, ..rest }));
        }

        // A variable may have to be brought in before it comes again, as in X1 + X1.
        let is_in_order = |step| matches!(step, Stroke::Again(_)) || open.last <= Some(step);
        let mut passing = 0;
        for alike in free.chunk_by(|&a, &b| forest.node(a).label == forest.node(b).label) {
            let is_passed = forest.node(alike[0]).label < open.greatest;
            let twin = |at| forest.node(at).twin;
            for &at in
                alike.chunk_by(|&a, &b| twin(a).is_some() && twin(a) == twin(b)).map(|it| &it[0])
            {
                let gain = found.gain + if is_passed { at_stake(at) } else { 0 };
                let found = Match { next: at, gain, open: self.push(found.open, at), ..found };
                self.term(draft, hole, found, &mut |step, found| match step {
                    _ if !is_in_order(step) => {}
                    Stroke::Symbol(_) => out(step, Match { gain: found.gain - passing, ..found }),
                    _ => out(step, found),
                });
            }
            passing += if is_passed { 0 } else { alike.iter().map(|&at| at_stake(at)).sum() };
        }
    }
}
