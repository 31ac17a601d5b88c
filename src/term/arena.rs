//! The interning arena. Equal terms have one id, and terms equal modulo the theory one class.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::meter::Meter;
use super::names::NameCache;
use super::scope::Scopes;
use super::signature::Signature;
use super::theory::HeadVariables;
use super::types::Types;
use super::{Head, SymbolId};
use crate::hash::{mix, spread};
use crate::term::Axioms;
use crate::watch::{Stop, Timed, Watch};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    /// No term: the mark of an empty slot.
    pub const NONE: Self = Self(u32::MAX);

    pub fn number(self) -> u32 {
        self.0
    }
}

pub type Args = SmallVec<[TermId; 4]>;

/// What occurs somewhere in a term.
pub(super) mod has {
    pub const NAMED_BINDER: u8 = 1;
    pub const COMMUTATIVE: u8 = 2;
    pub const ASSOCIATIVE: u8 = 4;
    /// An associative symbol directly under itself, or a unit directly under its symbol.
    pub const UNFLATTENED: u8 = 8;
    pub const VARIABLE: u8 = 16;
    /// A de Bruijn index too large for `Node::mask`.
    pub const FAR_INDEX: u8 = 32;
    pub const WILDCARD: u8 = 64;
    /// A symbol that has a unit, or is associative at a function type.
    pub const COLLAPSING: u8 = 128;
}

/// Half a cache line. On a large problem the time goes in fetching these.
#[derive(Clone, Copy, Debug)]
struct ArenaNode {
    /// [`Head::code`].
    head: u32,
    /// Its arguments end where those of the next node begin.
    first: u32,
    class: TermId,
    size: u32,
    /// The depth, above eight bits of flags.
    depth_and_flags: u32,
    /// One more than the greatest loose index.
    reach: u32,
    /// The loose indices as bits.
    mask: u32,
    /// See [`Terms::app`].
    first_parent: TermId,
}

const VACANT: TermId = TermId::NONE;

#[inline]
fn wide_hash(code: u32, args: &[TermId]) -> u32 {
    args.iter().fold(mix(code.into(), 0), |hash, arg| mix(hash, arg.0.into())) as u32
}

/// The terms of one problem, with its signature. All long work passes through here, so this is
/// also where it is metered.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: Vec<ArenaNode>,
    arguments: Vec<TermId>,
    /// For each kind of head, by its number: the first term with that head.
    first_uses: [Vec<TermId>; 6],
    /// Terms with up to two arguments are their own keys, so finding one visits no node. The
    /// smallest recur the most, and have a table apart that stays in the cache.
    narrow: [FxHashMap<(u32, [TermId; 2]), TermId>; 2],
    /// The others, with their hashes.
    wide: HashTable<(u32, TermId)>,
    pub signature: Signature,
    pub types: Types,
    pub scopes: Scopes,
    pub(super) heads: HeadVariables,
    pub(super) names: NameCache,
    pub(super) meter: Meter,
    /// See [`Self::keep`].
    pub(super) kept: Vec<SymbolId>,
}

impl Terms {
    pub fn new(watch: Watch) -> Self {
        Self { meter: Meter::new(watch), ..Self::default() }
    }

    pub(super) fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn node(&self, term: TermId) -> &ArenaNode {
        &self.nodes[term.0 as usize]
    }

    #[inline]
    pub fn head(&self, term: TermId) -> Head {
        Head::decode(self.node(term).head)
    }

    #[inline]
    pub fn args(&self, term: TermId) -> &[TermId] {
        let end = self
            .nodes
            .get(term.0 as usize + 1)
            .map_or(self.arguments.len(), |next| next.first as usize);
        &self.arguments[self.node(term).first as usize..end]
    }

    /// The representative of the term's class modulo α and the theory. The term must be flat.
    #[inline]
    pub fn class(&self, term: TermId) -> TermId {
        self.node(term).class
    }

    #[inline]
    pub fn size(&self, term: TermId) -> u32 {
        self.node(term).size
    }

    pub fn depth(&self, term: TermId) -> u32 {
        self.node(term).depth_and_flags >> 8
    }

    /// How many of the binders around the term reach the outermost one that it mentions.
    #[inline]
    pub fn reach(&self, term: TermId) -> u32 {
        self.node(term).reach
    }

    /// The loose indices as bits, if they are known to fit.
    #[inline]
    pub fn mask(&self, term: TermId) -> Option<u32> {
        (!self.has(term, has::FAR_INDEX)).then_some(self.node(term).mask)
    }

    #[inline]
    pub(super) fn has(&self, term: TermId, flags: u8) -> bool {
        self.node(term).depth_and_flags as u8 & flags != 0
    }

    /// Whether a symbol with axioms occurs in the term.
    pub fn is_equational(&self, term: TermId) -> bool {
        self.has(term, has::ASSOCIATIVE | has::COMMUTATIVE)
    }

    /// Whether an instance of a generalization of these terms can be smaller than it is.
    pub fn can_collapse(&self, mut terms: impl Iterator<Item = TermId>) -> bool {
        self.signature.has_units() || terms.any(|term| self.has(term, has::COLLAPSING))
    }

    /// Whether a free variable, a generalization variable or a head variable occurs in the term.
    pub fn has_variable(&self, term: TermId) -> bool {
        self.has(term, has::VARIABLE)
    }

    pub fn has_wildcard(&self, term: TermId) -> bool {
        self.has(term, has::WILDCARD)
    }

    /// Whether a commutative symbol occurs in the term.
    pub fn has_commutative(&self, term: TermId) -> bool {
        self.has(term, has::COMMUTATIVE)
    }

    #[inline]
    pub fn axioms(&self, head: Head) -> Axioms {
        match head {
            Head::Const(symbol) => self.signature.get(symbol).axioms,
            _ => Axioms::FREE,
        }
    }

    /// The term `head(args)`, just as it is given.
    ///
    /// A term is kept in the first of three places that was vacant when it was made: the slot of its
    /// head, the slot of its newest argument, and a hash table. So a vacant slot shows that the term
    /// is new. Most terms find a slot, next to something just used, and never cost a random access.
    #[inline]
    pub fn app(&mut self, head: Head, args: &[TermId]) -> TermId {
        let (code, new) = (head.code() as u32, TermId(self.nodes.len() as u32));
        let (uses, number) = (&mut self.first_uses[code as usize & 7], code as usize >> 3);
        if uses.len() <= number {
            uses.resize(number + 1, VACANT);
        }
        let known = uses[number];
        if known == VACANT {
            uses[number] = new;
            self.create(head, args)
        } else if self.is(known, code, args) {
            known
        } else {
            self.app_again(head, args)
        }
    }

    fn app_again(&mut self, head: Head, args: &[TermId]) -> TermId {
        let (code, new) = (head.code() as u32, TermId(self.nodes.len() as u32));
        if let Some(newest) = args.iter().max() {
            match self.node(*newest).first_parent {
                VACANT => {
                    self.nodes[newest.0 as usize].first_parent = new;
                    return self.create(head, args);
                }
                known if self.is(known, code, args) => return known,
                _ => {}
            }
        }
        if args.len() <= 2 {
            let (table, key) = self.narrow_key(code, args);
            let known = *self.narrow[table].entry(key).or_insert(new);
            return if known == new { self.create(head, args) } else { known };
        }
        let hash = wide_hash(code, args);
        if let Some(&(_, known)) =
            self.wide.find(spread(hash), |&(other, id)| other == hash && self.is(id, code, args))
        {
            return known;
        }
        self.wide.insert_unique(spread(hash), (hash, new), |&(hash, _)| spread(hash));
        self.create(head, args)
    }

    #[inline]
    fn narrow_key(&self, code: u32, args: &[TermId]) -> (usize, (u32, [TermId; 2])) {
        let is_small = args.iter().all(|&arg| self.size(arg) == 1);
        (is_small.into(), (code, [0, 1].map(|place| args.get(place).copied().unwrap_or(VACANT))))
    }

    #[inline]
    fn is(&self, term: TermId, head: u32, args: &[TermId]) -> bool {
        self.node(term).head == head && self.args(term).iter().eq(args)
    }

    fn create(&mut self, head: Head, args: &[TermId]) -> TermId {
        let id = TermId(self.nodes.len() as u32);
        let (code, axioms) = (head.code() as u32, self.axioms(head));
        let (mut size, mut depth, mut reach, mut mask, mut flags) = (1u32, 0, 0, 0, 0u8);
        let mut canonical = !axioms.can_reorder() || args.is_sorted();
        for &arg in args {
            let child = self.node(arg);
            size = size.saturating_add(child.size);
            depth = depth.max(child.depth_and_flags >> 8);
            reach = reach.max(child.reach);
            mask |= child.mask;
            flags |= child.depth_and_flags as u8;
            flags |= u8::from(axioms.has_groups() && child.head == code) * has::UNFLATTENED;
            canonical &= child.class == arg;
        }
        match head {
            Head::Const(_) => flags |= self.flags_by_theory(head, axioms, args),
            Head::Wildcard => flags |= has::VARIABLE | has::WILDCARD,
            Head::Var(_) | Head::Free(_) => flags |= has::VARIABLE,
            Head::Bound(index) => {
                reach = reach.max(index + 1);
                mask |= 1u32.unbounded_shl(index);
                flags |= u8::from(index >= u32::BITS) * has::FAR_INDEX;
            }
            Head::Lambda(binder) => {
                (reach, mask) = (reach.saturating_sub(1), mask >> 1);
                if reach == 0 {
                    flags &= !has::FAR_INDEX;
                }
                if self.scopes.name(binder).is_some() {
                    flags |= has::NAMED_BINDER;
                    canonical = false;
                }
            }
        }
        let depth_and_flags = (depth + 1).min(u32::MAX >> 8) << 8 | u32::from(flags);
        let first = self.arguments.len() as u32;
        self.nodes.push(ArenaNode {
            head: code,
            first,
            class: id,
            size,
            depth_and_flags,
            reach,
            mask,
            first_parent: VACANT,
        });
        self.arguments.extend(args.iter().copied());
        if !canonical && flags & has::UNFLATTENED == 0 {
            self.nodes[id.0 as usize].class = self.representative(head, args);
        }
        id
    }

    /// Runs `work`, then frees every term that it made except those that `roots` finds in its
    /// outcome. Whatever else `work` leaves behind must not mention a new term.
    pub fn scratch<R>(
        &mut self,
        work: impl FnOnce(&mut Self) -> R,
        roots: impl FnOnce(&mut R) -> Vec<&mut TermId>,
    ) -> R {
        let (old_nodes, old_arguments, held) =
            (self.nodes.len(), self.arguments.len(), self.meter.held);
        let mut outcome = work(self);
        self.meter.held = held;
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
        self.truncate(old_nodes, old_arguments);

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

    /// Forgets the terms after so many. A few are taken out of their places, and many by a sweep.
    fn truncate(&mut self, nodes: usize, arguments: usize) {
        let is_few = self.nodes.len() - nodes < nodes / 4;
        if is_few {
            (nodes..self.nodes.len()).for_each(|term| self.vacate(TermId(term as u32)));
        }
        self.nodes.truncate(nodes);
        self.arguments.truncate(arguments);
        if is_few {
            return;
        }
        self.nodes.shrink_to(2 * nodes);
        self.arguments.shrink_to(2 * arguments);
        let is_old = |term: TermId| (term.0 as usize) < nodes;
        let parents = self.nodes.iter_mut().map(|node| &mut node.first_parent);
        let slots = self.first_uses.iter_mut().flatten().chain(parents);
        slots.filter(|term| !is_old(**term)).for_each(|term| *term = VACANT);
        for table in &mut self.narrow {
            table.retain(|_, term| is_old(*term));
            table.shrink_to(nodes);
        }
        self.wide.retain(|(_, term)| is_old(*term));
        self.wide.shrink_to(2 * nodes, |&(hash, _)| spread(hash));
    }

    /// Takes a term out of the place where [`Self::app`] has put it.
    fn vacate(&mut self, term: TermId) {
        let (code, args) = (self.node(term).head, Args::from_slice(self.args(term)));
        let first_use = &mut self.first_uses[code as usize & 7][code as usize >> 3];
        if *first_use == term {
            *first_use = VACANT;
        } else if let Some(newest) =
            args.iter().max().filter(|&&it| self.node(it).first_parent == term)
        {
            self.nodes[newest.0 as usize].first_parent = VACANT;
        } else if args.len() <= 2 {
            let (table, key) = self.narrow_key(code, &args);
            self.narrow[table].remove(&key);
        } else if let Ok(entry) =
            self.wide.find_entry(spread(wide_hash(code, &args)), |it| it.1 == term)
        {
            entry.remove();
        }
    }

    /// Bytes that the terms take.
    pub(super) fn bytes(&self) -> usize {
        // A term in a table takes about 24 bytes there.
        self.nodes.len() * (size_of::<ArenaNode>() + 24) + size_of_val(&self.arguments[..])
    }

    /// Counts one unit of work, and says whether to go on.
    #[inline]
    pub fn tick(&mut self) -> Timed<()> {
        self.ticks(1)
    }

    #[inline]
    pub fn ticks(&mut self, work: usize) -> Timed<()> {
        if self.meter.is_due_after(work) { self.meter.report(self.bytes()) } else { Ok(()) }
    }

    /// Counts the work of a walk over the term.
    #[inline]
    pub fn visit(&mut self, term: TermId) -> Timed<()> {
        self.ticks(self.size(term) as usize)
    }

    /// Counts the work of making these values, and their memory until the end of the
    /// [`Self::scratch`] that they are made in.
    #[inline]
    pub fn hold<T>(&mut self, values: &[T]) -> Timed<()> {
        self.meter.held += size_of::<Vec<T>>() + size_of_val(values);
        self.ticks(1 + values.len())
    }

    /// [`Self::hold`] for so many values that are about to be made.
    pub fn reserve<T>(&mut self, count: usize) -> Timed<()> {
        self.charge(count.saturating_mul(size_of::<T>()));
        self.ticks(count)
    }

    /// Counts the memory alone.
    pub fn charge(&mut self, bytes: usize) {
        self.meter.held += bytes;
    }

    pub(super) fn is_full(&self) -> bool {
        self.meter.is_full(self.bytes())
    }

    /// All the ticks so far.
    pub fn work(&self) -> u64 {
        self.meter.work()
    }

    pub fn watch(&self) -> &Watch {
        &self.meter.watch
    }

    /// Runs optional `work`, and gives `None` if it takes more than `allowance` ticks. That does
    /// not depend on the clock, so output is the same on every machine.
    pub fn within<R>(
        &mut self,
        allowance: usize,
        work: impl FnOnce(&mut Self) -> Timed<R>,
    ) -> Timed<Option<R>> {
        let outer = self.meter.allow(allowance, false);
        let outcome = work(self);
        self.meter.resume(outer);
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
        let outer = self.meter.allow(allowance, true);
        let outcome = work(self);
        self.meter.resume(outer);
        outcome.ok()
    }
}
