//! Schemas as JSON.

use serde_json::{Map, Value, json};

use super::json::term;
use crate::session::report::{FilePlace, SchemaList, SchemaView};

fn place(place: &FilePlace) -> Value {
    json!({"file": &*place.file, "line": place.line, "column": place.column})
}

fn schema(schema: &SchemaView, is_proven: bool) -> Value {
    let names = || schema.variables.iter().map(|variable| variable.name.to_string());
    let members = schema.members.shown().map(|(written, values)| {
        let mut member = place(written);
        member["substitution"] = names().zip(values.iter().map(term)).collect();
        member
    });
    let heads = schema.variables.iter().filter_map(|variable| {
        Some((variable.name.to_string(), variable.axioms?.letters().into()))
    });
    json!({
        "term": term(&schema.term),
        "text": schema.term.text(),
        "saving": schema.saving,
        "best": is_proven,
        "heads": heads.collect::<Map<_, _>>(),
        "members": members.collect::<Value>(),
    })
}

/// An object for each schema.
pub fn schemas(list: &SchemaList) -> impl Iterator<Item = Value> {
    let is_proven = list.doubt.is_none() && list.stop.is_none();
    list.schemas.iter().enumerate().map(move |(index, it)| schema(it, is_proven && index == 0))
}

/// The fields of the reply to the command.
pub fn reply(list: &SchemaList) -> Value {
    let skipped = list.skipped.iter().map(|(written, cause)| {
        let mut skipped = place(written);
        skipped["message"] = cause.as_str().into();
        skipped
    });
    json!({"schemas": schemas(list).collect::<Value>(), "skipped": skipped.collect::<Value>()})
}
