//! Generalizations as JSON. They can have millions of symbols, so they go straight into the line.

use serde_json::{Value, json};

use super::json::number;
use super::text::caveat;
use crate::parallel::both;
use crate::session::report::{Answer, AnswerSet, Provenance};
use crate::term::Expr;

/// Symbols in one answer.
const WORTH_A_THREAD: usize = 20_000;

/// Adds what `write` writes, as a JSON string.
fn string(out: &mut String, write: impl FnOnce(&mut String)) {
    let start = out.len();
    out.push('"');
    write(out);
    let written = &out[start + 1..];
    // No early exit, so that the loop is vectorized.
    if written.bytes().fold(false, |any, byte| any | matches!(byte, b'"' | b'\\' | ..b' ')) {
        let escaped = serde_json::Value::from(written).to_string();
        out.replace_range(start.., &escaped);
    } else {
        out.push('"');
    }
}

fn term(out: &mut String, expr: &Expr) {
    string(out, |out| expr.write_prefix(out));
}

/// An object for each term of the problem.
fn substitutions(answer: &Answer) -> Vec<String> {
    let mut objects = vec![String::from("{"); answer.columns];
    for (row, (variable, values)) in answer.variables.shown().enumerate() {
        for (object, value) in objects.iter_mut().zip(values) {
            object.extend([if row == 0 { "\"" } else { ",\"" }, variable, "\":"]);
            term(object, value);
        }
    }
    objects.iter_mut().for_each(|object| object.push('}'));
    objects
}

/// The fields of the reply that come before its generalizations.
pub fn fields(set: &AnswerSet) -> Value {
    let mut fields = json!({});
    if set.source == Provenance::Count {
        fields["count"] = number(&set.total);
    }
    // A program can count the answers of `all`, unless it has not got them all.
    if set.source == Provenance::Count || set.total != set.answers.head.len().into() {
        fields["count_exact"] = set.total.to_string().into();
    }
    match set.source {
        Provenance::All | Provenance::Count => {
            fields["complete"] = (set.stop.is_none() && set.caveat.is_none()).into()
        }
        Provenance::Best { has_most, .. } => fields["most"] = has_most.into(),
        _ => {}
    }
    if !set.kept.is_empty() {
        fields["keep"] = set.kept.iter().map(|name| &**name).collect();
    }
    if let Some(name) = &set.lost {
        fields["lost"] = (**name).into();
    }
    if let Some(cause) = &set.caveat {
        fields["reason"] = caveat(cause).into();
    }
    fields
}

/// Adds the field `generalizations` to an object that is still open.
pub fn write(out: &mut String, set: &AnswerSet) {
    if set.source == Provenance::Count {
        return;
    }
    *out += r#","generalizations":["#;
    for (index, answer) in set.answers.head.iter().enumerate() {
        let is_large = answer.term.size() > WORTH_A_THREAD;
        *out += if index == 0 { r#"{"term":"# } else { r#",{"term":"# };
        let start = out.len();
        let text = || {
            let mut text = String::new();
            if !answer.term.is_all_prefix() {
                string(&mut text, |text| *text += &answer.term.text());
            }
            text
        };
        let (((), objects), text) = both(
            is_large,
            || both(is_large, || term(out, &answer.term), || substitutions(answer)),
            text,
        );
        let prefix = start..out.len();
        *out += r#","text":"#;
        if text.is_empty() {
            out.extend_from_within(prefix)
        } else {
            *out += &text
        }
        if !answer.heads.is_empty() {
            let heads: Value = answer
                .heads
                .iter()
                .map(|(name, axioms)| (name.to_string(), axioms.letters()))
                .collect();
            out.extend([r#","heads":"#, &heads.to_string()]);
        }
        out.extend([r#","least":"#, if answer.is_least { "true" } else { "false" }]);
        out.extend([
            r#","left":"#,
            &objects[0],
            r#","right":"#,
            &objects[1],
            r#","substitutions":"#,
        ]);
        for (index, object) in objects.iter().enumerate() {
            out.extend([if index == 0 { "[" } else { "," }, object]);
        }
        *out += "]}";
    }
    out.push(']');
}
