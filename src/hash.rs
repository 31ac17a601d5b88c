//! Hashes of numbers, for the tables that work by hash alone.

/// Mixes a value into a hash. Sums of its results make good hashes of multisets.
#[inline]
pub fn mix(hash: u64, value: u64) -> u64 {
    let product =
        u128::from(hash ^ 0x9E37_79B9_7F4A_7C15) * u128::from(value ^ 0xD6E8_FEB8_6659_FD93);
    product as u64 ^ (product >> 64) as u64
}

/// A short hash as a table wants it: with its bits at both ends.
#[inline]
pub fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A hash under which keys that differ only in `low` lie side by side in a table. Numbered names
/// then cost one cache miss for many.
#[inline]
pub fn clustered(high: u64, low: u8) -> u64 {
    // A table takes its place from the low bits, and tells neighbours apart by the top seven.
    mix(high, 0).wrapping_add(u64::from(low).wrapping_mul(1 << 57 | 1))
}

/// The 64-bit FNV-1a hash, for what must be the same in every release.
pub fn lasting(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}
