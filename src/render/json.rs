//! Reports as JSON, one line each.

use std::fmt::Write;

use num_bigint::BigUint;
use serde_json::{Map, Value, json};

use super::Diagnostic;
use super::text::{fragment_bound, reason};
use crate::search::determinate::Level;
use crate::search::fragments::{Measure, Parameters};
use crate::session::report::*;
use crate::syntax::table::commands;
use crate::term::Expr;

/// `null` for a term that has been elided, so that no program takes a part for the whole.
pub(super) fn term(expr: &Expr) -> Value {
    if expr.is_whole() { expr.prefix().into() } else { Value::Null }
}

/// A string, where the number is beyond 64 bits.
pub(super) fn number(number: &BigUint) -> Value {
    u64::try_from(number).map_or_else(|_| number.to_string().into(), Value::from)
}

fn each<T>(listing: &Abridged<T>, value: impl Fn(&T) -> Value) -> Value {
    listing.shown().map(value).collect()
}

fn aup(aup: &Aup) -> Value {
    let arguments = aup
        .variable
        .is_whole()
        .then(|| aup.variable.root().children().map(|name| name.label()).collect::<Vec<_>>());
    let mut problem = json!({"variable": aup.variable.name(), "arguments": arguments, "left": term(&aup.sides[0]), "right": term(&aup.sides[1])});
    if aup.further.total() > 0 {
        problem["further"] = each(&aup.further, term);
        problem["further_count"] = aup.further.total().into();
    }
    problem
}

fn substitution(bindings: &Option<Vec<Binding>>) -> Value {
    let entry = |binding: &Binding| (binding.variable.to_string(), term(&binding.value));
    bindings.as_ref().map_or(Value::Null, |bindings| bindings.iter().map(entry).collect())
}

fn step(transition: &Transition) -> Value {
    json!({"node": transition.node, "rule": transition.label.rule.name(), "apply": transition.command})
}

fn branches(list: &BranchList) -> Value {
    let branch = |branch: &BranchView| {
        json!({
            "index": number(&branch.number),
            "index_exact": branch.number.to_string(),
            "rule": branch.label.rule.name(),
            "lgg": term(&branch.lgg),
            "best": branch.best,
            "least": branch.least,
            "apply": branch.command,
            "problems": each(&branch.made, aup),
        })
    };
    let ranked =
        if let Selection::Best { ranked, .. } = list.selection { Some(ranked) } else { None };
    json!({
        "at": list.problem.variable.name(),
        "total": number(&list.total),
        "total_exact": list.total.to_string(),
        "ranked": ranked,
        "branches": list.shown.iter().map(branch).collect::<Value>(),
    })
}

fn coaching(Coaching { text, problems }: &Coaching) -> Value {
    json!({"practice": {"message": text, "problems": each(problems, aup)}})
}

fn position(position: &Standpoint) -> Value {
    let place = json!({"node": position.node, "finished": matches!(position.ahead, Ahead::End(_))});
    in_round(place, position.round)
}

fn in_round(mut fields: Value, round: Option<RoundOf>) -> Value {
    if let Some(RoundOf(round, rounds)) = round {
        fields["round"] = round.into();
        fields["rounds"] = rounds.into();
    }
    fields
}

fn decision(decision: &DecisionView) -> Value {
    let candidate = |candidate: &CandidateView| {
        let lgg = candidate.lgg.as_ref().ok().map(|(lgg, _)| term(lgg));
        json!({"alignment": candidate.alignments, "lgg": lgg, "infeasible": candidate.lgg.as_ref().err(), "chosen": candidate.won})
    };
    json!({"decision": {
        "rigidity": decision.rigidity,
        "heads": decision.heads.each_ref().map(|heads| each(heads, |head| head.as_ref().into())),
        "alignments": each(&decision.candidates, candidate),
        "reason": reason(decision),
    }})
}

fn fragment(fragment: &FragmentView) -> Value {
    let has_l = Measure::of(fragment.axioms) == Measure::Distinct;
    let parameters = |Parameters { k, l }| json!({"k": k, "l": has_l.then_some(l)});
    json!({
        "theory": fragment.axioms.letters(),
        "outermost": fragment.outermost.flatten().map(parameters),
        "total": fragment.total.map(parameters),
        "witness": fragment.k_witness.each_ref().map(term),
        "bound": fragment_bound(fragment),
    })
}

fn verdict(verdict: &Verdict) -> Value {
    let generalizes = verdict.substitutions.iter().all(Option::is_some);
    let (least, less_general) = match &verdict.finding {
        Finding::Undecided => (None, None),
        Finding::NotLeast(better) => (Some(false), better.as_ref().map(term)),
        finding => (Some(matches!(finding, Finding::Least { .. })), None),
    };
    let is_pattern = !matches!(verdict.finding, Finding::NoPattern(_) | Finding::IllTyped { .. });
    let mut fields = json!({
        "pattern": is_pattern,
        "generalization": is_pattern.then_some(generalizes),
        "refined": generalizes && verdict.unrefined.is_none(),
        "least": least,
        "less_general": less_general,
        "mismatch": if let Finding::NoGeneralization { mismatch, .. } = &verdict.finding { mismatch.as_deref() } else { None },
        "left": substitution(&verdict.substitutions[0]),
        "right": substitution(&verdict.substitutions[1]),
        "substitutions": verdict.substitutions.iter().map(substitution).collect::<Value>(),
        "remaining": verdict.tally.map(|(remaining, _)| remaining),
    });
    if !verdict.applied.is_empty() {
        fields["substitution_faults"] =
            verdict.applied.iter().map(|it| it.as_ref().err().cloned()).collect();
    }
    if let Finding::Loses(name) = &verdict.finding {
        (fields["loses"], fields["refined"]) = (name.as_ref().into(), Value::Null);
    }
    if let Finding::IllTyped { cause, .. } = &verdict.finding {
        fields["type_error"] = cause.as_str().into();
    }
    fields
}

/// The fields of a reply, as some objects.
fn fields(report: &Report) -> Vec<Value> {
    let only = match report {
        Report::Note(text) => json!({"message": text}),
        Report::Table(rows) => json!({"entries": rows.iter().cloned().collect::<Value>()}),
        Report::Posed(posed) => {
            let types: Value =
                posed.types.shown().map(|(name, ty)| (name.to_string(), ty.clone())).collect();
            let problem = json!({"problem": aup(&posed.problem), "types": types});
            let exercise = posed
                .exercise
                .as_ref()
                .map(|(again, answers)| json!({"exercise": again, "remaining": answers}));
            let notes = (!posed.notes.is_empty()).then(|| json!({"notes": posed.notes}));
            return [position(&posed.position), problem]
                .into_iter()
                .chain(exercise)
                .chain(notes)
                .collect();
        }
        Report::Moved(moved) => {
            let steps = json!({"steps": each(&moved.transitions, step), "step_count": moved.transitions.total()});
            let extras = [
                moved.branches.as_ref().map(branches),
                moved.decision.as_ref().map(|(_, made)| decision(made)),
                moved.coaching.as_ref().map(coaching),
                moved.note.as_ref().map(|note| json!({"message": note})),
            ];
            return [position(&moved.position), steps]
                .into_iter()
                .chain(extras.into_iter().flatten())
                .collect();
        }
        Report::State(state) => in_round(
            json!({
                "node": state.node,
                "finished": state.finished,
                "pending": each(&state.snapshot.pending, aup),
                "pending_count": state.snapshot.pending.total(),
                "store": each(&state.snapshot.store, aup),
                "store_count": state.snapshot.store.total(),
                "sigma": each(&state.bindings, |binding| json!([binding.variable.as_ref(), term(&binding.value)])),
                "sigma_count": state.bindings.total(),
            }),
            state.round,
        ),
        Report::Rules(rules) => json!({"rules": each(rules, |one| json!({
            "at": one.problem.variable.name(),
            "rules": one.rules.iter().map(|rule| rule.name()).collect::<Vec<_>>(),
            "total": one.branches.as_ref().map(number),
            "total_exact": one.branches.as_ref().map(BigUint::to_string),
        }))}),
        Report::Coached(said) => coaching(said),
        Report::Branches(list) => branches(list),
        Report::Tree(tree) => json!({"stretches": tree.stretches.iter().map(|stretch| json!({
            "first": stretch.nodes.start(),
            "last": stretch.nodes.end(),
            "parent": stretch.parent.map(|parent| tree.stretches[parent].nodes.end()),
            "current": stretch.current,
            "result": stretch.result.as_ref().map(|(result, _)| term(result)),
            "least": stretch.result.as_ref().map(|(_, least)| *least == Some(true)),
        })).collect::<Value>()}),
        Report::Drawn(picture) => {
            let svg = super::picture::svg(picture, 100).to_string();
            json!({"text": super::text::report(super::Look::PLAIN, report), "svg": svg})
        }
        Report::Trace(chain) => {
            json!({"steps": each(&chain.links, |link| step(&link.transition)), "step_count": chain.links.total()})
        }
        Report::Proof(Proof(inferences)) => {
            json!({"inferences": inferences.iter().map(|inference| json!({
            "conclusion": match &inference.conclusion {
                Conclusion::Problem(problem) => aup(problem),
                Conclusion::Stored(variable) => json!({"variable": variable.name()}),
                Conclusion::Omitted(_) => Value::Null,
            },
            "rule": inference.label.as_ref().map(|label| label.rule.name()),
            "premises": inference.premises,
        })).collect::<Value>()})
        }
        Report::Answers(set) => super::json_answers::fields(set),
        Report::Classified(fragments) => {
            json!({"fragments": fragments.iter().map(fragment).collect::<Value>()})
        }
        Report::Determinate { written, heads } => {
            json!({"set": written.set, "heads": heads.as_ref().map(|heads| heads.each_ref().map(|side| each(side, |head| head.as_ref().into()))), "cause": match written.level {
                Some(Level::Nothing) => Some("nothing to align"),
                Some(Level::TooMany) => Some("too many choices"),
                Some(Level::Ambiguous) => Some("a single symbol has two partners"),
                _ => None,
            }})
        }
        Report::Schemas(list) => super::json_schemas::reply(list),
        Report::Compared(comparison) => json!({
            "relation": comparison.relation(),
            "substitution": substitution(&comparison.substitutions[0]),
            "converse": substitution(&comparison.substitutions[1]),
        }),
        Report::Checked(verdicts) if let [only] = &verdicts[..] => verdict(only),
        Report::Checked(verdicts) => {
            json!({"verdicts": verdicts.iter().map(verdict).collect::<Value>(), "remaining": report.remaining()})
        }
        Report::Help(_) => json!({
            "commands": commands().map(|entry| entry.name).collect::<Vec<_>>(),
            "message": super::text::report(super::Look::PLAIN, report),
        }),
    };
    vec![only]
}

/// The line for a command that was carried out, without its newline.
pub fn reply(command: &str, report: &Report) -> String {
    let stopped = report.stop().map(|stop| json!({"stopped": stop.to_string()}));
    let objects = std::iter::once(json!({"command": command})).chain(fields(report)).chain(stopped);
    let all = objects
        .flat_map(|object| if let Value::Object(fields) = object { fields } else { Map::new() });
    let mut line = Value::Object(all.collect()).to_string();
    if let Report::Answers(set) = report {
        line.pop();
        super::json_answers::write(&mut line, set);
        line.push('}');
    }
    line
}

/// The line for a command that failed.
pub fn failure(diagnostic: &Diagnostic) -> String {
    let place = |location: &super::Location| json!({"file": location.file, "line": location.line, "column": location.column});
    let Diagnostic { command, error, location, loaded_from, note, .. } = diagnostic;
    let mut message = error.message.clone();
    note.inspect(|note| _ = write!(message, " ({note})"));
    json!({"command": command, "error": {
        "message": message,
        "line": location.line,
        "column": location.column,
        "file": location.file,
        "help": error.help,
        "loaded_from": loaded_from.iter().map(place).collect::<Value>(),
    }})
    .to_string()
}
