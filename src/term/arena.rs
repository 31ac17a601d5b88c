//! The interning arena. Equal terms have one id, and terms equal modulo the theory one class.

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::scope::Scopes;
use super::signature::Signature;
use super::types::Types;
use super::{Binder, SymbolId, Var, mix};
use crate::limits;
use crate::syntax::command::Axioms;
use crate::watch::{Stop, Timed, Watch};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

pub type Args = SmallVec<[TermId; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Const(SymbolId),
    /// A free variable that the user wrote.
    Free(SymbolId),
    /// A de Bruijn index.
    Bound(u32),
    Var(Var),
    /// Its one argument is the body.
    Lambda(Binder),
}

impl Head {
    /// Whether Dec or one of its equational kin can take two terms with this head apart.
    pub fn is_rigid(self) -> bool {
        matches!(self, Self::Const(_) | Self::Bound(_))
    }

    /// A number that no other head has.
    pub fn code(self) -> u64 {
        let (tag, number) = match self {
            Self::Const(symbol) => (0, symbol.0),
            Self::Free(symbol) => (1, symbol.0),
            Self::Bound(index) => (2, index),
            Self::Var(var) => (3, var.0),
            Self::Lambda(binder) => (4, binder.0),
        };
        u64::from(number) << 3 | tag
    }
}

/// What occurs somewhere in a term.
pub(super) mod has {
    pub const NAMED_BINDER: u8 = 1;
    pub const COMMUTATIVE: u8 = 2;
    pub const ASSOCIATIVE: u8 = 4;
    /// An associative symbol directly under itself.
    pub const UNFLATTENED: u8 = 8;
    pub const VARIABLE: u8 = 16;
    /// A de Bruijn index too large for `Node::mask`.
    pub const FAR_INDEX: u8 = 32;
}

#[derive(Clone, Copy, Debug)]
struct Node {
    head: Head,
    first: u32,
    arity: u32,
    class: TermId,
    size: u32,
    depth: u32,
    /// One more than the greatest loose index.
    reach: u32,
    /// The loose indices as bits.
    mask: u32,
    flags: u8,
}

const TICKS_PER_REPORT: usize = 1 << 12;

/// The terms of one problem, with its signature. All long work passes through here, so this is
/// also where it is metered.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<TermId>,
    table: HashTable<(u32, TermId)>,
    pub signature: Signature,
    pub types: Types,
    pub scopes: Scopes,
    watch: Watch,
    unreported: usize,
    allowance: Option<usize>,
    winding_up: bool,
    /// Bytes that the running search holds in tables of its own.
    borrowed: usize,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    pub fn new(watch: Watch) -> Self {
        Self { watch, ..Self::default() }
    }

    fn node(&self, term: TermId) -> &Node {
        &self.nodes[term.0 as usize]
    }

    pub fn head(&self, term: TermId) -> Head {
        self.node(term).head
    }

    pub fn args(&self, term: TermId) -> &[TermId] {
        let node = self.node(term);
        &self.arguments[node.first as usize..][..node.arity as usize]
    }

    /// The representative of the term's class modulo α and the theory. The term must be flat.
    pub fn class(&self, term: TermId) -> TermId {
        self.node(term).class
    }

    pub fn size(&self, term: TermId) -> u32 {
        self.node(term).size
    }

    pub fn depth(&self, term: TermId) -> u32 {
        self.node(term).depth
    }

    /// How many of the binders around the term reach the outermost one that it mentions.
    pub fn reach(&self, term: TermId) -> u32 {
        self.node(term).reach
    }

    /// The loose indices as bits, if they are known to fit.
    pub fn mask(&self, term: TermId) -> Option<u32> {
        let node = self.node(term);
        (node.flags & has::FAR_INDEX == 0).then_some(node.mask)
    }

    pub(super) fn has(&self, term: TermId, flags: u8) -> bool {
        self.node(term).flags & flags != 0
    }

    /// Whether a symbol with axioms occurs in the term.
    pub fn is_equational(&self, term: TermId) -> bool {
        self.has(term, has::ASSOCIATIVE | has::COMMUTATIVE)
    }

    /// Whether a free variable or a generalization variable occurs in the term.
    pub fn has_variable(&self, term: TermId) -> bool {
        self.has(term, has::VARIABLE)
    }

    /// Whether a commutative symbol occurs in the term.
    pub fn has_commutative(&self, term: TermId) -> bool {
        self.has(term, has::COMMUTATIVE)
    }

    pub fn axioms(&self, head: Head) -> Axioms {
        match head {
            Head::Const(symbol) => self.signature.get(symbol).axioms,
            _ => Axioms::FREE,
        }
    }

    /// The term `head(args)`, just as it is given.
    pub fn app(&mut self, head: Head, args: &[TermId]) -> TermId {
        let hash =
            args.iter().fold(mix(head.code(), 0), |hash, arg| mix(hash, arg.0.into())) as u32;
        let same = |&(other, id): &(u32, TermId)| {
            other == hash && self.head(id) == head && self.args(id) == args
        };
        match self.table.find(spread(hash), same) {
            Some(&(_, known)) => known,
            None => self.create(hash, head, args),
        }
    }

    /// f(args) for an associative f, where f(t) stands for t.
    pub fn group(&mut self, head: Head, args: &[TermId]) -> TermId {
        if let [only] = args { *only } else { self.app(head, args) }
    }

    /// The term as a list of arguments of the associative `head`: the inverse of [`Self::group`].
    pub fn ungroup<'t>(&'t self, head: Head, term: &'t TermId) -> &'t [TermId] {
        if self.head(*term) == head { self.args(*term) } else { std::slice::from_ref(term) }
    }

    fn create(&mut self, hash: u32, head: Head, args: &[TermId]) -> TermId {
        let id = TermId(self.nodes.len() as u32);
        let axioms = self.axioms(head);
        let (first, arity) = (self.arguments.len() as u32, args.len() as u32);
        let mut node =
            Node { head, first, arity, class: id, size: 1, depth: 1, reach: 0, mask: 0, flags: 0 };
        let mut canonical = !axioms.commutative || args.is_sorted();
        for &arg in args {
            let child = self.node(arg);
            node.size = node.size.saturating_add(child.size);
            node.depth = node.depth.max(child.depth + 1);
            node.reach = node.reach.max(child.reach);
            node.mask |= child.mask;
            node.flags |= child.flags;
            if axioms.associative && child.head == head {
                node.flags |= has::UNFLATTENED;
            }
            canonical &= child.class == arg;
        }
        match head {
            Head::Const(_) => {
                node.flags |= u8::from(axioms.associative) * has::ASSOCIATIVE;
                node.flags |= u8::from(axioms.commutative) * has::COMMUTATIVE;
            }
            Head::Free(_) | Head::Var(_) => node.flags |= has::VARIABLE,
            Head::Bound(index) => {
                node.reach = node.reach.max(index + 1);
                node.mask |= 1u32.unbounded_shl(index);
                node.flags |= u8::from(index >= u32::BITS) * has::FAR_INDEX;
            }
            Head::Lambda(binder) => {
                node.reach = node.reach.saturating_sub(1);
                node.mask >>= 1;
                if node.reach == 0 {
                    node.flags &= !has::FAR_INDEX;
                }
                if self.scopes.name(binder).is_some() {
                    node.flags |= has::NAMED_BINDER;
                    canonical = false;
                }
            }
        }
        self.nodes.push(node);
        self.arguments.extend(args.iter().copied());
        self.table.insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash));
        if !canonical && node.flags & has::UNFLATTENED == 0 {
            self.nodes[id.0 as usize].class = self.representative(head, args);
        }
        id
    }

    fn representative(&mut self, head: Head, args: &[TermId]) -> TermId {
        let mut classes: Args = args.iter().map(|&arg| self.class(arg)).collect();
        if self.axioms(head).commutative {
            classes.sort_unstable();
        }
        let head = match head {
            Head::Lambda(binder) => Head::Lambda(self.scopes.nameless(binder)),
            _ => head,
        };
        self.app(head, &classes)
    }

    /// Makes room for `count` more terms at once, which saves growing the table many times.
    pub(super) fn reserve(&mut self, count: usize) {
        self.table.reserve(count, |&(hash, _)| spread(hash));
    }

    /// Runs `work`, then frees every term that it made except those that `roots` finds in its
    /// outcome. Whatever else `work` leaves behind must not mention a new term.
    pub fn scratch<R>(
        &mut self,
        work: impl FnOnce(&mut Self) -> R,
        roots: impl FnOnce(&mut R) -> Vec<&mut TermId>,
    ) -> R {
        let (old_nodes, old_arguments, borrowed) =
            (self.nodes.len(), self.arguments.len(), self.borrowed);
        let mut outcome = work(self);
        self.borrowed = borrowed;
        let roots = roots(&mut outcome);

        let slot = |term: TermId| (term.0 as usize).checked_sub(old_nodes);
        let mut moved = vec![None; self.nodes.len() - old_nodes];
        let mut unvisited: Vec<TermId> = roots.iter().map(|root| **root).collect();
        let mut kept = Vec::new();
        while let Some(term) = unvisited.pop() {
            if slot(term).is_some_and(|slot| moved[slot].replace(term).is_none()) {
                unvisited.extend(self.args(term));
                kept.push((term, self.head(term), Args::from_slice(self.args(term))));
            }
        }
        self.nodes.truncate(old_nodes);
        self.nodes.shrink_to(2 * old_nodes);
        self.arguments.truncate(old_arguments);
        self.arguments.shrink_to(2 * old_arguments);
        self.table.retain(|(_, term)| slot(*term).is_none());
        self.table.shrink_to(2 * old_nodes, |&(hash, _)| spread(hash));

        // Arguments are older than the terms that they stand in.
        kept.sort_unstable_by_key(|(term, ..)| *term);
        let follow = |moved: &[Option<TermId>], term| {
            slot(term).and_then(|slot| moved[slot]).unwrap_or(term)
        };
        for (term, head, mut args) in kept {
            args.iter_mut().for_each(|arg| *arg = follow(&moved, *arg));
            moved[term.0 as usize - old_nodes] = Some(self.app(head, &args));
        }
        roots.into_iter().for_each(|root| *root = follow(&moved, *root));
        outcome
    }

    /// Counts one unit of work, and says whether to go on.
    #[inline]
    pub fn tick(&mut self) -> Timed<()> {
        self.ticks(1)
    }

    #[inline]
    pub fn ticks(&mut self, work: usize) -> Timed<()> {
        self.unreported += work;
        if self.unreported < TICKS_PER_REPORT { Ok(()) } else { self.report() }
    }

    #[cold]
    fn report(&mut self) -> Timed<()> {
        let work = std::mem::take(&mut self.unreported);
        if !self.winding_up {
            self.watch.report(work as u64)?;
            if self.is_full() {
                return Err(Stop::Memory);
            }
        }
        if let Some(allowance) = &mut self.allowance {
            *allowance = allowance.checked_sub(work).ok_or(Stop::Allowance)?;
        }
        Ok(())
    }

    pub(super) fn is_full(&self) -> bool {
        let nodes = self.nodes.len() * (size_of::<Node>() + 2 * size_of::<(u32, TermId)>());
        nodes + self.arguments.len() * size_of::<TermId>() + self.borrowed > limits::MEMORY
    }

    /// Counts memory that a search holds, until the end of its [`Self::scratch`].
    pub fn charge(&mut self, bytes: usize) {
        self.borrowed += bytes;
    }

    /// Runs optional `work`, and gives `None` if it takes more than `allowance` ticks. That does
    /// not depend on the clock, so output is the same on every machine.
    pub fn within<R>(
        &mut self,
        allowance: usize,
        work: impl FnOnce(&mut Self) -> Timed<R>,
    ) -> Timed<Option<R>> {
        let outer = (self.allowance.replace(allowance), std::mem::take(&mut self.unreported));
        let outcome = work(self);
        (self.allowance, self.unreported) = (outer.0, outer.1 + self.unreported);
        match outcome {
            Err(Stop::Allowance) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// [`Self::within`] for the little that is left to do after a stop, which does not hold here.
    pub fn wind_up<R>(
        &mut self,
        allowance: usize,
        work: impl FnOnce(&mut Self) -> Timed<R>,
    ) -> Option<R> {
        self.winding_up = true;
        let outcome = self.within(allowance, work);
        self.winding_up = false;
        outcome.ok().flatten()
    }
}
