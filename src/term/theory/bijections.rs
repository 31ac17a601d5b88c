//! The bijections π of Mer: the renamings that take one solved problem to another modulo the
//! theory.
//!
//! Under C and AC this is graph isomorphism, and it is solved in the usual way. Variables are
//! coloured by the places where they occur, until the colours tell no more of them apart; then one
//! is singled out and the colours are refined again. Colours are the same for problems that are
//! equal up to renaming, so no bijection is lost, and each one found is checked by renaming.
//!
//! The bijections are a coset of a group. So the number of images open to a variable does not depend
//! on the images of those before it: the count is a product, and the n-th is found digit by digit.

use std::hash::BuildHasher;

use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::invariants::colouring::{Bone, recolour};
use crate::hash::mix;
use crate::limits::deep;
use crate::term::{Clash, Head, Terms};
use crate::watch::Timed;

/// For each parameter of one problem, the place of its image among those of another.
pub type Permutation = SmallVec<[u32; 4]>;

type Colours = Vec<u64>;

/// The parts of a solved problem that lead to its parameters.
#[derive(Clone, Debug)]
struct Skeleton {
    bones: Vec<Bone>,
    types: Colours,
}

impl Skeleton {
    fn new(terms: &Terms, clash: &Clash) -> Self {
        let mut bones = vec![Bone { label: 0, parent: 0, slot: 0, variable: None }];
        let mut unvisited = vec![(clash.sides[0], 0, 0, 1), (clash.sides[1], 0, 0, 2)];
        while let Some((term, depth, parent, slot)) = unvisited.pop() {
            let head = terms.head(term);
            let open = terms.reach(term) > depth;
            let (label, parameter) = match head {
                _ if !open => (FxBuildHasher.hash_one(terms.class(term)), None),
                Head::Bound(index) if index >= depth => {
                    (1, Some(clash.parameters.partition_point(|&other| other > index - depth)))
                }
                Head::Lambda(_) => (2, None),
                _ => (mix(3, head.code()), None),
            };
            if open {
                let inner = depth + u32::from(matches!(head, Head::Lambda(_)));
                let axioms = terms.axioms(head);
                let args = terms.args(term).iter().zip(1..);
                unvisited.extend(
                    args.map(|(&arg, slot)| (arg, inner, bones.len() as u32, axioms.slot(slot))),
                );
            }
            bones.push(Bone { label, parent, slot, variable: parameter.map(|it| it as u32) });
        }
        let types =
            clash.binders(terms).into_iter().map(|binder| terms.scopes.ty(binder).number().into());
        Self { bones, types: types.collect() }
    }
}

/// A hash that problems share if some bijection takes one to the other.
pub fn clash_invariant(terms: &Terms, clash: &Clash) -> u64 {
    let skeleton = Skeleton::new(terms, clash);
    let mut colours = skeleton.types.clone();
    (0..3).fold(0, |_, _| recolour(&skeleton.bones, &mut colours))
}

/// The places of the parameters, by colour and then by place.
fn by_colour(colours: &Colours) -> Vec<usize> {
    let mut places: Vec<usize> = (0..colours.len()).collect();
    places.sort_by_key(|&place| colours[place]);
    places
}

/// Colours for the parameters of both problems, which a bijection must respect.
#[derive(Clone, Debug)]
struct Colouring {
    colours: [Colours; 2],
    /// The bijection that pairs equal colours in the order of their places.
    guess: Permutation,
    /// The places that share their colour with another.
    ambiguous: Vec<usize>,
}

/// The bijections from one solved problem to another, in lexicographic order.
#[derive(Clone, Debug)]
pub struct Bijections {
    clashes: [Clash; 2],
    skeletons: [Skeleton; 2],
    /// Each place that has more than one image, given those before it, with their number.
    choices: Vec<(usize, usize)>,
}

impl Bijections {
    fn uncounted(terms: &Terms, from: &Clash, to: &Clash) -> Self {
        let skeletons = [from, to].map(|clash| Skeleton::new(terms, clash));
        Self { clashes: [from.clone(), to.clone()], skeletons, choices: Vec::new() }
    }

    /// Some bijection, if there is one.
    pub fn any(terms: &mut Terms, from: &Clash, to: &Clash) -> Timed<Option<Permutation>> {
        let search = Self::uncounted(terms, from, to);
        search.start(terms)?.map_or(Ok(None), |start| search.complete(terms, &start))
    }

    /// All the bijections between two problems of one kind.
    pub fn between(terms: &mut Terms, from: &Clash, to: &Clash) -> Timed<Self> {
        let mut all = Self::uncounted(terms, from, to);
        let mut here = all.start(terms)?;
        while let Some(colouring) = here.take()
            && let Some(&place) = colouring.ambiguous.first()
        {
            let mut count = 0;
            for image in colouring.images(place) {
                if let Some(narrowed) = all.feasible(terms, &colouring, place, image)? {
                    here.get_or_insert(narrowed);
                    count += 1;
                }
            }
            all.choices.extend((count > 1).then_some((place, count)));
        }
        Ok(all)
    }

    pub fn count(&self) -> BigUint {
        self.choices.iter().map(|&(_, count)| count).product()
    }

    /// The bijection with this rank, counted from 0. `None` from [`Self::count`] on.
    pub fn nth(&self, terms: &mut Terms, rank: &BigUint) -> Timed<Option<Permutation>> {
        let mut rank = rank.clone();
        let mut digits = Vec::new();
        for &(place, count) in self.choices.iter().rev() {
            digits.push((place, count, usize::try_from(&rank % count).unwrap_or(0)));
            rank /= count;
        }
        let Some(mut here) = self.start(terms)?.filter(|_| rank == BigUint::ZERO) else {
            return Ok(None);
        };
        for (place, count, digit) in digits.into_iter().rev() {
            let images: Vec<usize> = here.images(place).collect();
            let known_to_fit = if images.len() == count { digit } else { 0 };
            let mut skip = digit - known_to_fit;
            for &image in &images[known_to_fit..] {
                match self.feasible(terms, &here, place, image)? {
                    Some(narrowed) if skip == 0 => {
                        here = narrowed;
                        break;
                    }
                    Some(_) => skip -= 1,
                    None => {}
                }
            }
        }
        self.complete(terms, &here)
    }

    /// Whether `bijection` preserves types and takes both sides of `from` to those of `to`.
    pub fn fits(terms: &mut Terms, from: &Clash, to: &Clash, bijection: &[u32]) -> bool {
        let types = |clash: &Clash| -> Vec<_> {
            clash.binders(terms).into_iter().map(|binder| terms.scopes.ty(binder)).collect()
        };
        let (from_types, to_types) = (types(from), types(to));
        let images: Permutation =
            bijection.iter().map(|&place| to.parameters[place as usize]).collect();
        bijection.iter().zip(from_types).all(|(&place, ty)| to_types[place as usize] == ty)
            && (0..2).all(|side| {
                let place = |index| from.parameters.partition_point(|&other| other > index);
                let renamed = terms.rename(from.sides[side], &|index| images[place(index)]);
                terms.class(renamed) == terms.class(to.sides[side])
            })
    }

    fn start(&self, terms: &mut Terms) -> Timed<Option<Colouring>> {
        let colours = [0, 1].map(|side| self.skeletons[side].types.clone());
        if colours[0].len() == colours[1].len() { self.refine(terms, colours) } else { Ok(None) }
    }

    /// `None` if the colours show that there is no bijection.
    fn refine(&self, terms: &mut Terms, mut colours: [Colours; 2]) -> Timed<Option<Colouring>> {
        let mut known_cells = 0;
        loop {
            terms.ticks(self.skeletons[0].bones.len())?;
            let wholes =
                [0, 1].map(|side| recolour(&self.skeletons[side].bones, &mut colours[side]));
            let [from, to] = colours.each_ref().map(by_colour);
            if wholes[0] != wholes[1]
                || from.iter().zip(&to).any(|(&a, &b)| colours[0][a] != colours[1][b])
            {
                return Ok(None);
            }
            let cells = || from.chunk_by(|&a, &b| colours[0][a] == colours[0][b]);
            if cells().count() > known_cells && cells().count() < from.len() {
                known_cells = cells().count();
                continue;
            }
            let mut ambiguous: Vec<usize> =
                cells().filter(|cell| cell.len() > 1).flatten().copied().collect();
            ambiguous.sort_unstable();
            let mut guess = Permutation::from_elem(0, from.len());
            from.iter().zip(&to).for_each(|(&place, &image)| guess[place] = image as u32);
            return Ok(Some(Colouring { colours, guess, ambiguous }));
        }
    }

    fn narrow(
        &self,
        terms: &mut Terms,
        colouring: &Colouring,
        place: usize,
        image: usize,
    ) -> Timed<Option<Colouring>> {
        let mut colours = colouring.colours.clone();
        colours[0][place] = mix(colours[0][place], 0);
        colours[1][image] = colours[0][place];
        self.refine(terms, colours)
    }

    /// [`Self::narrow`], if some bijection does take `place` to `image`.
    fn feasible(
        &self,
        terms: &mut Terms,
        colouring: &Colouring,
        place: usize,
        image: usize,
    ) -> Timed<Option<Colouring>> {
        let Some(narrowed) = self.narrow(terms, colouring, place, image)? else { return Ok(None) };
        Ok(self.complete(terms, &narrowed)?.map(|_| narrowed))
    }

    fn complete(&self, terms: &mut Terms, colouring: &Colouring) -> Timed<Option<Permutation>> {
        if Self::fits(terms, &self.clashes[0], &self.clashes[1], &colouring.guess) {
            return Ok(Some(colouring.guess.clone()));
        }
        let Some(&place) = colouring.ambiguous.first() else { return Ok(None) };
        for image in colouring.images(place) {
            if let Some(narrowed) = self.narrow(terms, colouring, place, image)?
                && let Some(found) = deep(|| self.complete(terms, &narrowed))?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

impl Colouring {
    fn images(&self, place: usize) -> impl Iterator<Item = usize> {
        (0..self.colours[1].len())
            .filter(move |&image| self.colours[1][image] == self.colours[0][place])
    }
}
