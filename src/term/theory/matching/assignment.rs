//! Bipartite matching, by augmenting paths.

use smallvec::{SmallVec, smallvec};

use crate::limits::deep;
use crate::watch::Timed;

/// The partner of each vertex on one side.
pub type Partners = SmallVec<[Option<u32>; 12]>;

struct Bipartite<'f> {
    partners: [Partners; 2],
    /// The round in which each vertex was last tried.
    tried: [SmallVec<[u32; 12]>; 2],
    round: u32,
    /// On each side, the vertices before this one all have partners.
    settled: [usize; 2],
    fits: &'f mut dyn FnMut(usize, usize) -> Timed<bool>,
}

/// Gives each of `takers` its own item among `items`, such that `fits(taker, item)` and each item in
/// `needed` is taken. The result has the taker of each item.
///
/// An augmenting path leaves no vertex without a partner that had one. So the needed items are served
/// first and the takers after, and if either fails there is no assignment.
pub fn assign(
    takers: usize,
    items: usize,
    needed: &[usize],
    fits: &mut dyn FnMut(usize, usize) -> Timed<bool>,
) -> Timed<Option<Partners>> {
    let partners = [smallvec![None; takers], smallvec![None; items]];
    let tried = [smallvec![0; takers], smallvec![0; items]];
    let mut assignment = Bipartite { partners, tried, round: 0, settled: [0, 0], fits };
    for (side, vertex) in
        needed.iter().map(|&item| (1, item)).chain((0..takers).map(|taker| (0, taker)))
    {
        assignment.round += 1;
        if assignment.partners[side][vertex].is_none() && !assignment.serve(side, vertex)? {
            return Ok(None);
        }
    }
    let [_, takers_of_items] = assignment.partners;
    Ok(Some(takers_of_items))
}

impl Bipartite<'_> {
    fn fits(&mut self, side: usize, vertex: usize, other: usize) -> Timed<bool> {
        if side == 0 { (self.fits)(vertex, other) } else { (self.fits)(other, vertex) }
    }

    fn serve(&mut self, side: usize, vertex: usize) -> Timed<bool> {
        let far = 1 - side;
        let count = self.partners[far].len();
        while self.partners[far].get(self.settled[far]).is_some_and(Option::is_some) {
            self.settled[far] += 1;
        }
        for other in self.settled[far]..count {
            if self.partners[far][other].is_none() && self.fits(side, vertex, other)? {
                return Ok(self.join(side, vertex, other));
            }
        }
        for other in 0..count {
            if let Some(rival) = self.partners[far][other]
                && self.tried[far][other] != self.round
                && self.fits(side, vertex, other)?
            {
                self.tried[far][other] = self.round;
                if deep(|| self.serve(side, rival as usize))? {
                    return Ok(self.join(side, vertex, other));
                }
            }
        }
        Ok(false)
    }

    fn join(&mut self, side: usize, vertex: usize, other: usize) -> bool {
        self.partners[side][vertex] = Some(other as u32);
        self.partners[1 - side][other] = Some(vertex as u32);
        true
    }
}
