//! The tree of all that has been derived from one problem, with a cursor in it.
//!
//! A node holds only the application that leads to it. One [`State`] follows the cursor.

use smallvec::SmallVec;

use super::{Application, State};
use crate::error::{Error, Result};
use crate::limits;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// Nodes are numbered in the order of their making. The root is 0.
pub type NodeId = usize;

#[derive(Clone, Debug, Default)]
struct Node {
    edge: Option<(NodeId, Application)>,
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
}

impl Derivation {
    pub fn new(sides: [TermId; 2]) -> Self {
        Self { nodes: vec![Node::default()], path: vec![0], state: State::new(sides) }
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    /// The nodes from the root to the current one. Step i of the state leads to the node i + 1.
    pub fn path(&self) -> &[NodeId] {
        &self.path
    }

    pub fn current(&self) -> NodeId {
        self.path[self.path.len() - 1]
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The parent of a node other than the root, and the application that leads from there.
    pub fn edge(&self, node: NodeId) -> Option<&(NodeId, Application)> {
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
        let parent = self.current();
        let same =
            |&child: &NodeId| self.edge(child).is_some_and(|(_, known)| *known == application);
        let known = self.children(parent).find(same);
        if let Some(child) = known {
            return Ok(self.descend(terms, child)?);
        }
        if self.nodes.len() >= limits::NODES {
            let error = Error::limit("the tree of derivations is full", limits::NODES, "nodes");
            return Err(error.help("`lgg`, `greedy` and `all` answer without making nodes"));
        }
        self.state.apply(terms, application.clone())?;
        let child = self.nodes.len();
        self.nodes.push(Node {
            edge: Some((parent, application)),
            depth: self.path.len() as u32,
            ..Node::default()
        });
        self.nodes[parent].children.push(child as u32);
        self.enter(child);
        Ok(())
    }

    fn enter(&mut self, child: NodeId) {
        let parent = self.current();
        self.nodes[parent].visited_last = Some(child as u32);
        self.path.push(child);
    }

    fn descend(&mut self, terms: &mut Terms, child: NodeId) -> Timed<()> {
        if let Some((_, application)) = self.edge(child).cloned() {
            self.state.apply(terms, application)?;
            self.enter(child);
        }
        Ok(())
    }

    /// Goes to the parent. False at the root.
    pub fn undo(&mut self) -> bool {
        let has_parent = self.path.len() > 1;
        if has_parent {
            self.path.pop();
            self.state.revert();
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
