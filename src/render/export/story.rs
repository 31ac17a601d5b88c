//! The one walk through a derivation. Each format says only how a stage of it looks.

use super::formula::{Formula, FormulaPart, maps};
use crate::session::report::*;

pub trait Listener {
    fn problem(&mut self, problem: &Aup, theory: &Assumptions);
    /// `next` is the step that follows, unless that is left out.
    fn start(&mut self, state: &Snapshot, next: Option<&Link>);
    /// The steps are counted from 1.
    fn step(&mut self, number: usize, link: &Link, next: Option<&Link>);
    /// So many steps are left out.
    fn skip(&mut self, steps: usize);
    /// The generalization, or what there is so far.
    fn end(&mut self, outcome: Result<&Answer, &SoFar>, picture: Option<&Picture>);
    /// Those of the last `all` or `best`.
    fn answers(&mut self, set: &AnswerSet);
    fn proof(&mut self, _: &Proof) {}
}

pub fn tell_steps(Trace { start, links, .. }: &Trace, audience: &mut impl Listener) {
    let rows: Vec<_> = links.rows().collect();
    let link = |index: usize| rows.get(index).and_then(|row| row.ok());
    audience.start(start, link(0));
    let mut number = 0;
    for (index, &row) in rows.iter().enumerate() {
        number += row.err().unwrap_or(1);
        match row {
            Ok(this) => audience.step(number, this, link(index + 1)),
            Err(steps) => audience.skip(steps),
        }
    }
}

pub fn tell(story: &Story, audience: &mut impl Listener) {
    audience.problem(&story.tree.problem, &story.theory);
    // Where the answers have been asked for at once, there is no derivation to speak of.
    if story.chain.links.total() > 0 || story.answers.is_none() {
        tell_steps(&story.chain, audience);
        audience.end(story.result.as_ref().ok_or(&story.chain.so_far), story.picture.as_ref());
        audience.proof(&story.proof);
    }
    story.answers.iter().for_each(|set| audience.answers(set));
}

/// For each term of the problem that is shown, the bindings that take the answer to it.
pub fn substitutions(answer: &Answer) -> impl Iterator<Item = (usize, Abridged<Formula<'_>>)> {
    (0..answer.columns).map(move |side| {
        let Abridged { head, omitted, tail } = &answer.variables;
        let [head, tail] = [head, tail].map(|rows| {
            rows.iter().map(|(variable, values)| maps(variable, &values[side])).collect()
        });
        (side, Abridged { head, omitted: *omitted, tail })
    })
}

/// The binding of a step, in braces after the σ so far. A round begins with none.
pub fn sigma<'r>(earlier: Formula<'r>, step: &'r Transition) -> Formula<'r> {
    let Some(Binding { variable, value }) = &step.binding else {
        return vec![FormulaPart::Sign("∅")];
    };
    [earlier, vec![FormulaPart::Sign("{")], maps(variable, value), vec![FormulaPart::Sign("}")]]
        .concat()
}
