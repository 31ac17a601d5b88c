//! The bounds that keep every input within memory, and the recursion that survives depth.

use std::cell::Cell;

/// Bytes in one command.
pub const COMMAND_BYTES: usize = 64 << 20;
/// Bytes in one file.
pub const FILE_BYTES: u64 = 256 << 20;
/// Symbols in one command, and in the normal form of one term.
pub const SYMBOLS: u32 = 6_000_000;
/// Levels of nesting, in the text and in a normal form. A browser's stack is small, and cannot grow.
pub const NESTING: u32 = if cfg!(target_family = "wasm") { 1_000 } else { 1_200_000 };
/// Symbols in one type, written out.
pub const TYPE_SIZE: u32 = 4_000_000;
/// Subterms that β-reduction and η-expansion may visit in one command.
pub const REDUCTION_WORK: u32 = 10_000_000;
/// Files that may be loading one another.
pub const LOAD_DEPTH: usize = 16;
/// Nodes in the tree of derivations of one problem.
pub const NODES: usize = 2_000_000;
/// Branches, steps or problems in one listing.
pub const ROWS: usize = 100_000;
/// Bytes that the terms of one reply may take.
pub const SHOWN_BYTES: usize = 256 << 20;
/// Bytes of a reply that are made even after a stop, since a stopped command has a reply too.
pub const SHOWN_AFTER_STOP: usize = 200_000;
/// Bytes in the name of a symbol, a binder or a type.
pub const NAME_BYTES: usize = 1000;
/// Bytes that the terms of one problem, with the tables of a search, may take.
pub const MEMORY: usize = 640 << 20;
/// Bytes of stack that come on top of that.
const STACK: usize = 256 << 20;

/// The stack grows by a piece when less than the reserve is left.
const PIECE: usize = 4 << 20;
const RESERVE: usize = 128 << 10;

thread_local! {
    static GROWN: Cell<usize> = const { Cell::new(0) };
}

/// Runs one level of a recursion over a term, on a fresh piece of stack if this one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    match stacker::remaining_stack() {
        _ if cfg!(target_family = "wasm") => level(),
        Some(RESERVE..) => level(),
        _ => on_a_new_piece(level),
    }
}

#[cold]
fn on_a_new_piece<R>(level: impl FnOnce() -> R) -> R {
    let before = GROWN.replace(GROWN.get() + PIECE);
    let outcome = stacker::grow(PIECE, level);
    GROWN.set(before);
    outcome
}

/// Bytes of this thread's stack that count towards [`MEMORY`].
pub fn excess_stack() -> usize {
    GROWN.get().saturating_sub(STACK)
}
