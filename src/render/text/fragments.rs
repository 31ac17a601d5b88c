//! The special fragments, and determinate sets.

use crate::english::list;
use crate::render::Style;
use crate::render::page::{Printout, fill, then, verbatim};
use crate::search::determinate::{DeterminateSet, Level};
use crate::search::fragments::{Measure, Parameters};
use crate::session::report::FragmentView;
use crate::term::Axioms;

const AMBIGUOUS: &str =
    "the choice is not determined: one sequence has a single symbol, and the other has it twice";

/// The time within which the paper finds an E-refined generalization, if it proves any.
pub fn fragment_bound(fragment: &FragmentView) -> Option<String> {
    match (Measure::of(fragment.axioms), fragment.total) {
        (_, Some(Parameters { k: 1, .. })) => Some("O(n)".into()),
        (Measure::Determined, None) => Some("O(n³)".into()),
        (Measure::Distinct, None) => None,
        (Measure::Distinct, Some(Parameters { k, l })) => Some(format!("O({k}^{} · n²)", 2 * l)),
        _ => Some("O(n²)".into()),
    }
}

fn name(axioms: Axioms, parameters: Option<Parameters>) -> String {
    let (k, l) =
        parameters.map_or(("k".into(), "l".into()), |it| (it.k.to_string(), it.l.to_string()));
    match Measure::of(axioms) {
        Measure::Determined => format!("{k}-determined"),
        Measure::StrictlyDetermined => format!("strict {k}-determined"),
        Measure::Distinct => format!("({k},{l})-distinct"),
    }
}

impl Printout {
    pub(super) fn fragments(&mut self, fragments: &[FragmentView]) {
        if fragments.is_empty() {
            let text = "No symbol with axioms heads both sides of a subproblem, so the problem is total 1-determined, and the paper's bound is O(n).";
            return self.say(Style::Plain, text);
        }
        for fragment in fragments {
            let (look, axioms) = (self.look, fragment.axioms);
            let claim = |total: &str, parameters: Option<Parameters>| match parameters {
                Some(_) => format!("{total}{}", name(axioms, parameters)),
                None => format!(
                    "not {total}{} for any {}",
                    name(axioms, None),
                    if Measure::of(axioms) == Measure::Distinct { "k and l" } else { "k" }
                ),
            };
            let claims = fragment
                .outermost
                .map(|own| claim("", own))
                .into_iter()
                .chain([claim("total ", fragment.total)]);
            let lead = verbatim(Style::Rule, &format!("{:4}", axioms.letters()));
            self.hang(
                lead,
                look.prose(Style::Strong, &format!("The problem is {}.", list(claims, "and"))),
            );

            let mut witness = |text: String, sides| {
                self.indented(
                    4,
                    look.prose(Style::Plain, &text).append(then(look.sides(sides)).nest(2)),
                )
            };
            match (fragment.total, Measure::of(axioms)) {
                (None, Measure::Distinct) => {
                    witness("Only one side has arguments left over in".into(), &fragment.k_witness)
                }
                (None, _) => witness("The determinate set is ∅ for".into(), &fragment.k_witness),
                (Some(Parameters { k, l }), _) => {
                    if k > 1 {
                        witness(format!("k = {k} is needed for"), &fragment.k_witness);
                    }
                    if l > 0 {
                        witness(format!("l = {l} is needed for"), &fragment.l_witness);
                    }
                }
            }
            let bound = fragment_bound(fragment).map(|bound| {
                format!("The paper finds an E-refined generalization here in time {bound}.")
            });
            self.indented(
                4,
                look.prose(
                    Style::Plain,
                    bound.as_deref().unwrap_or("The paper proves no polynomial bound here."),
                ),
            );
        }
    }

    pub(super) fn determinate(&mut self, written: &DeterminateSet) {
        let look = self.look;
        let piece = |piece: &str| match look.ascii {
            true => verbatim(Style::Plain, &piece.replace('∅', "{}")),
            false => verbatim(Style::Plain, piece),
        };
        let blocks =
            written.set.split(", ").map(|block| fill(block.split(" ; ").map(piece), " ;").nest(2));
        self.indented(2, fill(blocks, ","));
        let cause = match &written.level {
            Some(Level::Uneven) => "One sequence is empty, and the other is not.".into(),
            Some(Level::Nothing) => "There is nothing to align.".into(),
            Some(Level::TooMany) => "There are too many choices.".into(),
            Some(Level::Ambiguous) => format!("Whatever k is, {AMBIGUOUS}."),
            _ if written.set == "∅" => {
                "Every choice uses up one sequence before the other.".into()
            }
            _ => {
                let causes = [
                    (&written.too_many_at, "there are too many choices"),
                    (&written.ambiguous_at, AMBIGUOUS),
                ];
                let sentence = |(places, cause): (&Vec<[usize; 2]>, &str)| {
                    let listed = list(places.iter().map(|[i, j]| format!("[{i},{j}]")), "and");
                    (!places.is_empty()).then(|| format!("After {listed} {cause}. "))
                };
                match causes.into_iter().filter_map(sentence).collect::<String>() {
                    none if none.is_empty() => return,
                    some => some + "Any other {∅} has nothing to align.",
                }
            }
        };
        self.say(Style::Plain, &cause);
    }
}
