//! The special fragments: k-determined for A, strict k-determined for C, (k,l)-distinct for AC.
//!
//! A pair is k-determined here when its determinate set is not ∅ and no level of it has more than k
//! choices. It is totally so when the same holds of every pair that its alignments lead to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::determinate::{Determinate, Level};
use super::heads::{Alignment, Heads, Multisets};
use crate::calculus::Form;
use crate::term::{Arrangement, Axioms, Head, Scope, TermId, Terms};
use crate::watch::Timed;

/// A pair of subterms.
pub type Witness = (Scope, [TermId; 2]);

/// The least parameters of a fragment. Only AC has l.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    pub k: usize,
    pub l: usize,
}

/// The paper's way to bound the choices at a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Determined,
    StrictlyDetermined,
    Distinct,
}

impl Measure {
    pub fn of(axioms: Axioms) -> Self {
        match axioms.arrangement(2) {
            Arrangement::InPlace | Arrangement::Sequence => Self::Determined,
            Arrangement::Pair | Arrangement::Orderless => Self::StrictlyDetermined,
            Arrangement::Sum => Self::Distinct,
        }
    }
}

/// Where a problem stands for the symbols of one theory.
#[derive(Clone, Debug)]
pub struct Fragment {
    pub axioms: Axioms,
    /// For the problem itself, if its head is of this theory. The inner `None`: in no fragment.
    pub outermost: Option<Option<Parameters>>,
    pub total: Option<Parameters>,
    /// The pair that makes k as large as it is, or that is in no fragment.
    pub k_witness: Witness,
    pub l_witness: Witness,
}

/// One entry for each theory whose symbols the rules can meet on both sides at once.
pub fn classify(terms: &mut Terms, sides: [TermId; 2]) -> Timed<Vec<Fragment>> {
    let mut fragments: Vec<Fragment> = Vec::new();
    let mut seen = FxHashSet::default();
    let mut unvisited = vec![(Scope::EMPTY, sides, true)];
    while let Some((mut scope, sides, outermost)) = unvisited.pop() {
        terms.tick()?;
        if !terms.is_equational(sides[0]) || !seen.insert(sides) {
            continue;
        }
        terms.charge(64);
        let mut aligned: Vec<Alignment> = Vec::new();
        let form = Form::of(terms, sides);
        match form {
            Form::Clash | Form::Alike(_) => {}
            Form::Abstractions | Form::Decomposable(Axioms::FREE) => {
                aligned.extend((0..terms.args(sides[0]).len()).map(|position| [position; 2]));
                if let Head::Lambda(binder) = terms.head(sides[0]) {
                    scope = terms.scopes.extend(scope, binder);
                }
            }
            Form::Decomposable(axioms) => {
                let heads = Heads::of(terms, sides);
                let parameters = match Measure::of(axioms) {
                    Measure::Distinct => distinct(terms, sides, &heads, &mut aligned)?,
                    measure => determined(
                        terms,
                        heads,
                        measure == Measure::StrictlyDetermined,
                        &mut aligned,
                    )?,
                };
                note(&mut fragments, axioms, parameters, (scope, sides), outermost);
            }
        }
        let inner =
            |alignment: Alignment| [0, 1].map(|side| terms.args(sides[side])[alignment[side]]);
        let still_outermost = outermost && form == Form::Abstractions;
        unvisited.extend(
            aligned.into_iter().rev().map(|alignment| (scope, inner(alignment), still_outermost)),
        );
    }
    Ok(fragments)
}

fn note(
    fragments: &mut Vec<Fragment>,
    axioms: Axioms,
    parameters: Option<Parameters>,
    pair: Witness,
    outermost: bool,
) {
    let Some(fragment) = fragments.iter_mut().find(|fragment| fragment.axioms == axioms) else {
        let outermost = outermost.then_some(parameters);
        return fragments.push(Fragment {
            axioms,
            outermost,
            total: parameters,
            k_witness: pair,
            l_witness: pair,
        });
    };
    match (&mut fragment.total, parameters) {
        (None, _) => {}
        (total, None) => (*total, fragment.k_witness) = (None, pair),
        (Some(total), Some(Parameters { k, l })) => {
            if k > total.k {
                (total.k, fragment.k_witness) = (k, pair);
            }
            if l > total.l {
                (total.l, fragment.l_witness) = (l, pair);
            }
        }
    }
}

fn determined(
    terms: &mut Terms,
    heads: Heads,
    strict: bool,
    aligned: &mut Vec<Alignment>,
) -> Timed<Option<Parameters>> {
    let mut sets = Determinate::new(heads, usize::MAX, strict);
    if sets.is_empty(terms, [0, 0])? {
        return Ok(None);
    }
    let mut k = 1;
    let mut seen = FxHashSet::default();
    let mut unvisited = vec![[0, 0]];
    while let Some(from) = unvisited.pop() {
        let Level::Choices(choices) = sets.level(terms, from)? else { continue };
        let partners = |choice: &Alignment, side: usize| {
            choices.iter().filter(|other| other[side] == choice[side]).count()
        };
        let most_partners =
            || choices.iter().map(|choice| partners(choice, 0).max(partners(choice, 1))).max();
        k = k.max(if strict { most_partners().unwrap_or(0) } else { choices.len() });
        for choice in choices {
            if seen.insert(choice) && sets.keeps(terms, choice)? {
                terms.charge(96);
                aligned.push(choice);
                unvisited.push(choice.map(|position| position + 1));
            }
        }
    }
    Ok(Some(Parameters { k, l: 0 }))
}

fn distinct(
    terms: &mut Terms,
    sides: [TermId; 2],
    heads: &Heads,
    aligned: &mut Vec<Alignment>,
) -> Timed<Option<Parameters>> {
    // An argument without axioms in it, or like an earlier one, leads to no new pair with any.
    let [left, right] = sides.map(|side| {
        let (args, mut seen) = (terms.args(side), FxHashSet::default());
        let leads_on = |&at: &usize| terms.is_equational(args[at]) && seen.insert(args[at]);
        (0..args.len()).filter(leads_on).collect::<Vec<_>>()
    });
    let mut positions = FxHashMap::<u32, Vec<usize>>::default();
    right.into_iter().for_each(|j| positions.entry(heads.sequences[1][j]).or_default().push(j));
    for i in left {
        let partners = positions.get(&heads.sequences[0][i]).map_or(&[][..], Vec::as_slice);
        terms.charge(48 * partners.len());
        terms.ticks(1 + partners.len())?;
        aligned.extend(partners.iter().map(|&j| [i, j]));
    }
    Ok(Multisets::new(heads).distinctness().map(|(k, l)| Parameters { k, l }))
}
