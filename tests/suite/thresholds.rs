//! The search against the exhaustive method, on problems so large that its later mechanisms set in: the
//! judge, the index of fingerprints, deferring and the second core. The unit tests reach those by lowering
//! their thresholds. Here the thresholds are those that users have.

use fastrand::Rng;

use crate::support::random::DECLARATIONS;
use crate::support::{Dialogue, seeds};

/// The number of answers, on which both methods agree.
fn agreed([left, right]: [String; 2]) -> usize {
    let mut dialogue = Dialogue::after(&format!("{DECLARATIONS}problem {left} =^= {right}"));
    let (fast, plain) = (dialogue.terms("all"), dialogue.terms("all exhaustive"));
    assert_eq!(fast.len(), plain.len(), "{}", dialogue.said);
    dialogue.ask(&format!("expect {}", fast.join(", ")));
    fast.len()
}

/// A tree of commutative symbols, whose leaves recur.
fn tree(leaves: usize, rng: &mut Rng) -> String {
    match leaves {
        1 => rng.char('a'..='f').into(),
        _ => format!("eq({}, {})", tree(leaves / 2, rng), tree(leaves - leaves / 2, rng)),
    }
}

#[test]
fn all_is_exhaustive_among_many_candidates() {
    let counts = seeds(5).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        agreed([0, 1].map(|_| tree(14, &mut rng)))
    });
    assert!(counts.max() > Some(12));
}

#[test]
fn all_is_exhaustive_where_candidates_are_large() {
    let counts = seeds(3).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let side = |_| {
            let deep = format!("{}{}{}", "g(".repeat(260), tree(4, &mut rng), ")".repeat(260));
            format!("eq(eq(h({deep}), {}), {})", tree(1, &mut rng), tree(2, &mut rng))
        };
        agreed([0, 1].map(side))
    });
    assert!(counts.max() > Some(1));
}
