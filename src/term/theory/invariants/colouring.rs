//! Colour refinement: telling variables apart by where they occur, whatever their names.
//!
//! In p(X + Y, g(X)), both variables begin with one colour. A round hashes the term under the colours, and adds
//! to each the hash of each of its places. Then X and Y differ. Terms that are equal up to renaming and the
//! theory get the same hashes in each round.

use smallvec::SmallVec;

use crate::hash::mix;

/// A subterm. Its parent comes before it, and the first is the whole.
#[derive(Clone, Copy, Debug)]
pub struct Bone {
    pub label: u64,
    pub parent: u32,
    /// Which argument it is, unless order does not matter there.
    pub slot: u32,
    /// Where its colour is, if it is a variable.
    pub variable: Option<u32>,
}

/// For each bone, a hash of what is under it.
#[inline]
pub fn hashes(bones: &[Bone], colours: &[u64]) -> SmallVec<[u64; 64]> {
    let own = |bone: &Bone| mix(bone.label, bone.variable.map_or(0, |it| colours[it as usize]));
    let mut all: SmallVec<[u64; 64]> = bones.iter().map(own).collect();
    let hashes = &mut all[..];
    for (index, bone) in bones.iter().enumerate().skip(1).rev() {
        hashes[index] = mix(hashes[index], bone.slot.into());
        hashes[bone.parent as usize] = hashes[bone.parent as usize].wrapping_add(hashes[index]);
    }
    all
}

/// One round. Gives a hash of the whole under the old colours.
#[inline]
pub fn recolour(bones: &[Bone], colours: &mut [u64]) -> u64 {
    let hashes = &mut hashes(bones, colours)[..];
    for (index, bone) in bones.iter().enumerate().skip(1) {
        hashes[index] = mix(mix(hashes[bone.parent as usize], 1), hashes[index]);
        if let Some(variable) = bone.variable {
            colours[variable as usize] = colours[variable as usize].wrapping_add(hashes[index]);
        }
    }
    hashes[0]
}
