//! A term as it is shown: with names, free of capture, and perhaps with parts left out.
//!
//! It is flat, in prefix order, so it needs no arena and dropping it takes no stack.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Constant,
    /// A constant that is commutative and not associative.
    Commutative,
    /// A constant that is associative, and so has any number of arguments.
    Associative,
    Bound,
    /// A free variable that the user wrote.
    Free,
    /// A generalization variable.
    Variable,
    /// The label is the binder's name. The children are its type, if that is shown, and the body.
    Lambda,
    Type,
    /// What is left out. The label is empty, or the number of arguments.
    Gap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    /// Its label begins where that of the node before it ends.
    pub label_end: u32,
    /// This node and all under it.
    pub extent: u32,
    pub role: Role,
    pub marked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expr {
    pub(super) nodes: Vec<Node>,
    pub(super) labels: String,
    pub(super) has_gaps: bool,
}

/// A subterm of an [`Expr`].
#[derive(Clone, Copy, Debug)]
pub struct Sub<'e> {
    expr: &'e Expr,
    index: usize,
}

pub enum View<'e> {
    /// The names and shown types of a run of binders. An empty name stands for several.
    Lambda(Vec<(&'e str, Option<&'e str>)>, Sub<'e>),
    Application(Vec<Sub<'e>>),
}

impl Expr {
    pub fn root(&self) -> Sub<'_> {
        Sub { expr: self, index: 0 }
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Roughly, the memory that it takes.
    pub fn bytes(&self) -> usize {
        128 + size_of_val(&self.nodes[..]) + self.labels.len()
    }

    /// Whether nothing is left out.
    pub fn is_whole(&self) -> bool {
        !self.has_gaps
    }

    /// The name at the head.
    pub fn name(&self) -> &str {
        self.root().label()
    }

    /// The form that programs get: prefix, with `\` and `->`.
    pub fn prefix(&self) -> String {
        let mut out = String::with_capacity(self.labels.len() + 2 * self.nodes.len());
        let mut closings = Vec::new();
        let (mut label_start, mut after_binder) = (0, false);
        for (index, node) in self.nodes.iter().enumerate() {
            let label = &self.labels[label_start..node.label_end as usize];
            label_start = node.label_end as usize;
            if node.role == Role::Lambda && !after_binder {
                out.push('\\');
            }
            out.push_str(if node.role == Role::Gap || label.is_empty() { "..." } else { label });
            after_binder = matches!(node.role, Role::Lambda | Role::Type);
            if after_binder {
                out.push_str(match self.nodes[index + 1].role {
                    Role::Type => ":",
                    Role::Lambda => ", ",
                    _ => ". ",
                });
            } else if node.extent > 1 {
                out.push('(');
                closings.push(index + node.extent as usize);
            } else {
                while closings.pop_if(|end| *end == index + 1).is_some() {
                    out.push(')');
                }
                if !closings.is_empty() {
                    out.push_str(", ");
                }
            }
        }
        out
    }
}

impl<'e> Sub<'e> {
    fn node(self) -> Node {
        self.expr.nodes[self.index]
    }

    pub fn label(self) -> &'e str {
        let start = self.expr.nodes[..self.index].last().map_or(0, |before| before.label_end);
        &self.expr.labels[start as usize..self.node().label_end as usize]
    }

    pub fn role(self) -> Role {
        self.node().role
    }

    /// Whether this is what a step changed.
    pub fn is_marked(self) -> bool {
        self.node().marked
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.index + self.node().extent as usize;
        let within = move |index| (index < end).then_some(Self { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| {
            within(child.index + child.node().extent as usize)
        })
    }

    pub fn view(mut self) -> View<'e> {
        let mut binders = Vec::new();
        while self.role() == Role::Lambda && (binders.is_empty() || !self.is_marked()) {
            let ty = self.children().find(|child| child.role() == Role::Type);
            binders.push((self.label(), ty.map(Self::label)));
            self.index += 1 + usize::from(ty.is_some());
        }
        if binders.is_empty() {
            View::Application(self.children().collect())
        } else {
            View::Lambda(binders, self)
        }
    }
}
