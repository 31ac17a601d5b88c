//! Schemas in a document, each with its members and what its variables stand for there.

use super::formula::{Formula, FormulaPart, maps, set};
use super::markup::Markup;
use crate::english::count;
use crate::session::report::{Abridged, FilePlace, SchemaList, SchemaView};
use crate::term::Expr;

fn schema(markup: &dyn Markup, number: usize, schema: &SchemaView) -> String {
    let member = |row: Result<&(FilePlace, Vec<Expr>), usize>| {
        let Ok((FilePlace { file, line, .. }, values)) = row else {
            return (None, count(row.err().unwrap_or(0), "more place"));
        };
        let bindings = schema.variables.iter().zip(values).map(|(it, value)| maps(&it.name, value));
        let bindings = Abridged::from(bindings.collect::<Vec<_>>());
        let place = markup.code(&format!("{file}:{line}"));
        (None, format!("{place} {}", markup.formula(&set(&bindings, Formula::clone))))
    };
    let (saving, places) = (count(schema.saving, "symbol"), count(schema.members.total(), "place"));
    let name = markup.strong(&format!("Schema {number}"));
    [
        markup.paragraph(&format!("{name} saves {saving} in {places}.")),
        markup.display(&markup.formula(&[FormulaPart::Term(&schema.term)])),
        markup.list(&schema.members.rows().map(member).collect::<Vec<_>>()),
    ]
    .concat()
}

pub fn list(markup: &dyn Markup, found: &SchemaList) -> String {
    let (schemas, terms) = (count(found.schemas.len(), "schema"), count(found.terms, "term"));
    let mut summary = format!("{schemas} in {terms} of {}.", count(found.files.len(), "file"));
    if !found.skipped.is_empty() {
        summary += &format!(" {} could not be read.", count(found.skipped.len(), "other term"));
    }
    match (found.stop, found.doubt) {
        (Some(stop), _) => summary += &format!(" The search was {stop}, so there may be more."),
        (None, Some(_)) if !found.schemas.is_empty() => {
            summary += " The first is not proven to be the best.";
        }
        _ => {}
    }
    let each = found.schemas.iter().zip(1..).map(|(it, number)| schema(markup, number, it));
    markup.paragraph(&markup.words(&summary)) + &each.collect::<String>()
}
