//! Searches for the smallest problem on which the choice function does not end in a least answer.
//!
//! ```sh
//! cargo run --release --example greedy_misses
//! ```

use hopau::{Error, Judgement, Query, Signature, Term, Theory};

/// The lists of arguments with so many symbols in all. An argument is a, b or g(a).
fn lists(size: usize) -> Vec<Vec<Term>> {
    if size == 0 {
        return vec![Vec::new()];
    }
    let [a, b] = ["a", "b"].map(Term::constant);
    let mut all = Vec::new();
    for (last, own) in [(a.clone(), 1), (b, 1), (Term::apply("g", [a]), 2)] {
        for others in size.checked_sub(own).map(lists).unwrap_or_default() {
            all.push([others, vec![last.clone()]].concat());
        }
    }
    all
}

/// The terms f(…) whose arguments have so many symbols.
fn terms(size: usize) -> Vec<Term> {
    lists(size).into_iter().filter(|list| list.len() > 1).map(|it| Term::apply("f", it)).collect()
}

/// A problem, its greedy answer, and a less general one.
struct Miss {
    sides: [Term; 2],
    greedy: Term,
    better: Term,
}

/// The first miss among the problems with up to so many symbols in their arguments, the small ones first.
fn smallest_miss(signature: &Signature, most: usize) -> Result<Option<Miss>, Error> {
    for (total, size) in (2..=most).flat_map(|total| (1..total).map(move |size| (total, size))) {
        let rights = terms(total - size);
        for left in terms(size) {
            for right in &rights {
                let sides = [left.clone(), right.clone()];
                let query = Query::new(signature, sides.clone());
                let greedy = query.greedy()?;
                if !greedy.least
                    && let Judgement::NotLeast(better) = query.judge(&greedy.term)?
                {
                    return Ok(Some(Miss { sides, greedy: greedy.term, better }));
                }
            }
        }
    }
    Ok(None)
}

fn main() -> Result<(), Error> {
    const MOST: usize = 10;
    for theory in [Theory::A, Theory::AC] {
        match smallest_miss(&Signature::new().symbol("f", theory), MOST)? {
            Some(Miss { sides: [left, right], greedy, better }) => {
                println!(
                    "{theory:?}: {left} ≜ {right} gets {greedy}, but {better} is less general"
                );
            }
            None => println!("{theory:?}: no problem with up to {MOST} symbols is missed"),
        }
    }
    Ok(())
}

#[test]
fn the_smallest_miss_under_associativity_is_one() {
    let signature = Signature::new().symbol("f", Theory::A);
    let Miss { sides, greedy, better } = smallest_miss(&signature, 10).unwrap().unwrap();
    let is_instance = |pattern: &Term, term: &Term| {
        Query::new(&signature, [term.clone()]).matches(pattern).unwrap()[0].is_some()
    };
    assert!(sides.iter().all(|side| is_instance(&better, side)));
    assert!(is_instance(&greedy, &better) && !is_instance(&better, &greedy));
}
