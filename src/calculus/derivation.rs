//! The tree of all that has been derived from one problem, with a cursor in it.
//!
//! A node holds only the edge that leads to it. One [`State`] for each round follows the cursor.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Application, Generalization, Round, Side, State};
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::Code;
use crate::term::{Declarations, Elaborated, TermId, Terms, Variables, elaborate};
use crate::watch::Timed;

/// Nodes are numbered in the order of their making. The root is 0.
pub type NodeId = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edge {
    Rule(Application),
    /// Poses the result of a finished round against the next term.
    Round,
}

impl Edge {
    /// The command that makes it.
    pub fn command(&self, terms: &Terms) -> String {
        match self {
            Self::Rule(application) => application.command(terms),
            Self::Round => "apply Round".into(),
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Node {
    edge: Option<(NodeId, Edge)>,
    depth: u32,
    /// In the order of their making.
    children: SmallVec<[u32; 4]>,
    /// The child that `redo` goes to.
    visited_last: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    nodes: Vec<Node>,
    /// From the root to the current node.
    path: Vec<NodeId>,
    state: State,
    /// The depth at which the round of that state began.
    start: usize,
    /// The same two for each earlier round.
    earlier: Vec<(State, usize)>,
    further: Arc<[TermId]>,
}

impl Derivation {
    pub fn new(state: State, further: Arc<[TermId]>) -> Self {
        Self {
            nodes: vec![Node::default()],
            path: vec![0],
            state,
            start: 0,
            earlier: Vec::new(),
            further,
        }
    }

    /// At the root of the problem that has these terms, which are two or more.
    pub fn of(inputs: &[TermId]) -> Self {
        Self::new(State::new([inputs[0], inputs[1]]), inputs[2..].into())
    }

    /// The same for the problem in `code`, which was read from `text`.
    pub fn pose(
        terms: &mut Terms,
        declarations: &Declarations,
        code: Code,
        text: &str,
    ) -> Result<(Self, Elaborated)> {
        let places = code.sides.clone();
        let in_term = |error: Error| {
            let holds = |side: &Span| error.span.is_some_and(|it| it.start <= side.end);
            match places.iter().position(holds) {
                Some(index) => error.in_term(index, places.len()),
                None => error,
            }
        };
        let read =
            elaborate(terms, declarations, text, code, Variables::Shared).map_err(in_term)?;
        terms.keep(&declarations.kept);
        Ok((Self::of(&Vec::from_iter(read.terms.iter().map(|&(term, _)| term))), read))
    }

    /// The terms of the problem.
    pub fn inputs(&self) -> Vec<TermId> {
        let sides = &self.at_depth(0).1.problem(State::ROOT).sides;
        sides.iter().filter_map(Side::as_whole).chain(self.further.iter().copied()).collect()
    }

    /// That of the current round.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// The state of each round so far.
    pub fn states(&self) -> impl Iterator<Item = &State> {
        self.earlier.iter().map(|(state, _)| state).chain([&self.state])
    }

    /// The current round, counted from 0.
    pub fn round(&self) -> usize {
        self.earlier.len()
    }

    /// The terms after the first two.
    pub fn further(&self) -> &[TermId] {
        &self.further
    }

    /// The terms that no round has met yet.
    pub fn later(&self) -> &[TermId] {
        &self.further[self.round()..]
    }

    /// Whether the next step is to begin another round.
    pub fn awaits_round(&self) -> bool {
        self.state.is_finished() && !self.later().is_empty()
    }

    pub fn is_finished(&self) -> bool {
        self.state.is_finished() && self.later().is_empty()
    }

    /// The steps from the root to the current node.
    pub fn depth(&self) -> usize {
        self.path.len() - 1
    }

    /// For the node of the path at this depth: its round, the state that this round has reached by
    /// now, and how many of that state's steps lead to the node.
    pub fn at_depth(&self, depth: usize) -> (usize, &State, usize) {
        if depth >= self.start {
            return (self.round(), &self.state, depth - self.start);
        }
        let round = self.earlier.partition_point(|&(_, start)| start <= depth) - 1;
        (round, &self.earlier[round].0, depth - self.earlier[round].1)
    }

    /// Puts the rounds before the current one in front of those that `answer` has.
    pub fn complete(&self, terms: &mut Terms, answer: &mut Generalization) {
        let round =
            |(state, _): &(State, usize)| Round { result: state.result(terms), solution: None };
        answer.earlier.splice(..0, self.earlier.iter().map(round));
    }

    /// The nodes from the root to the current one.
    pub fn path(&self) -> &[NodeId] {
        &self.path
    }

    pub fn current(&self) -> NodeId {
        self.path[self.path.len() - 1]
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The parent of a node other than the root, and the edge that leads from there.
    pub fn edge(&self, node: NodeId) -> Option<&(NodeId, Edge)> {
        self.nodes[node].edge.as_ref()
    }

    pub fn children(
        &self,
        node: NodeId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator {
        self.nodes[node].children.iter().map(|&child| child as NodeId)
    }

    pub fn is_on_path(&self, node: NodeId) -> bool {
        self.path.get(self.nodes[node].depth as usize) == Some(&node)
    }

    /// Applies a rule at the current node, and moves to the child, which may exist already.
    pub fn apply(&mut self, terms: &mut Terms, application: Application) -> Result<()> {
        self.state.check(terms, &application)?;
        self.take(terms, Edge::Rule(application))
    }

    /// The same for the step that begins the next round.
    pub fn next_round(&mut self, terms: &mut Terms) -> Result<()> {
        let lacking = match self.later() {
            [] => "a term that no round has met",
            _ if !self.state.is_finished() => "the current round to be finished",
            _ => return self.take(terms, Edge::Round),
        };
        Err(Error::new(format!("no round can begin: that needs {lacking}")))
    }

    fn take(&mut self, terms: &mut Terms, edge: Edge) -> Result<()> {
        let parent = self.current();
        let same = |&child: &NodeId| self.edge(child).is_some_and(|(_, known)| *known == edge);
        let known = self.children(parent).find(same);
        if let Some(child) = known {
            return Ok(self.descend(terms, child)?);
        }
        if self.nodes.len() >= limits::NODES {
            let error = Error::limit("the tree of derivations is full", limits::NODES, "nodes");
            return Err(error.help("`lgg`, `greedy` and `all` answer without making nodes"));
        }
        self.advance(terms, edge.clone())?;
        let child = self.nodes.len();
        self.nodes.push(Node {
            edge: Some((parent, edge)),
            depth: self.path.len() as u32,
            ..Node::default()
        });
        self.nodes[parent].children.push(child as u32);
        self.enter(child);
        Ok(())
    }

    /// Changes the state, and not yet the path.
    fn advance(&mut self, terms: &mut Terms, edge: Edge) -> Timed<()> {
        match edge {
            Edge::Rule(application) => self.state.apply(terms, application)?,
            Edge::Round => {
                terms.ticks(self.state.steps().len())?;
                let next = State::new([self.state.result(terms).carried(terms), self.later()[0]]);
                let start = std::mem::replace(&mut self.start, self.path.len());
                self.earlier.push((std::mem::replace(&mut self.state, next), start));
            }
        }
        Ok(())
    }

    fn enter(&mut self, child: NodeId) {
        let parent = self.current();
        self.nodes[parent].visited_last = Some(child as u32);
        self.path.push(child);
    }

    fn descend(&mut self, terms: &mut Terms, child: NodeId) -> Timed<()> {
        if let Some((_, edge)) = self.edge(child).cloned() {
            self.advance(terms, edge)?;
            self.enter(child);
        }
        Ok(())
    }

    /// Goes to the parent. False at the root.
    pub fn undo(&mut self) -> bool {
        let has_parent = self.path.len() > 1;
        if has_parent {
            self.path.pop();
            match self.earlier.pop_if(|_| self.start == self.path.len()) {
                Some(round) => (self.state, self.start) = round,
                None => self.state.revert(),
            }
        }
        has_parent
    }

    /// Goes to the child that was visited last. False at a leaf.
    pub fn redo(&mut self, terms: &mut Terms) -> Timed<bool> {
        let Some(child) = self.nodes[self.current()].visited_last else { return Ok(false) };
        self.descend(terms, child as NodeId).map(|()| true)
    }

    /// Goes to any node. If it is stopped, the cursor is somewhere on the way.
    pub fn goto(&mut self, terms: &mut Terms, mut node: NodeId) -> Timed<()> {
        let mut way_down = Vec::new();
        while !self.is_on_path(node)
            && let Some(&(parent, _)) = self.edge(node)
        {
            way_down.push(std::mem::replace(&mut node, parent));
        }
        while self.current() != node && self.undo() {}
        way_down.into_iter().rev().try_for_each(|child| self.descend(terms, child))
    }

    /// Shows `look` the state after an application, without making a node of it.
    pub fn preview<R>(
        &mut self,
        terms: &mut Terms,
        application: Application,
        look: impl FnOnce(&mut Terms, &State) -> Timed<R>,
    ) -> Timed<R> {
        self.state.apply(terms, application)?;
        let seen = look(terms, &self.state);
        self.state.revert();
        seen
    }
}
