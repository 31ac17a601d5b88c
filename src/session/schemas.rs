//! `schemas` and `examine`.

use std::sync::Arc;

use super::Session;
use super::report::{Abridged, FilePlace, Posed, SchemaList, SchemaView};
use crate::english::count;
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::{Dialect, Notation, read};
use crate::schemas::{self, Collection, Criteria, FoundSchemas, Member, Origin, Schema, Smallest};
use crate::syntax::command::{Ident, SchemaOptions};
use crate::term::{Declarations, Printer, Scope, WHOLE};

/// How many members of a schema are shown, unless that leaves out just one.
const MEMBERS_SHOWN: usize = 5;

/// The schemas that `examine` chooses from.
#[derive(Debug)]
pub struct LastSchemas {
    schemas: Vec<Schema>,
    notation: Notation,
}

/// What a session needs to know of the files that a collection was read from.
pub trait Sources {
    fn place(&self, origin: Origin) -> FilePlace;

    /// With the operators that the file declares.
    fn dialect(&self, file: usize) -> &Dialect;
}

impl Session {
    /// What has been declared, for reading files in this notation.
    pub fn declarations_in(&self, notation: Notation) -> Declarations {
        Declarations { dialect: self.dialect().with(notation), ..(*self.declarations).clone() }
    }

    /// The list has no files yet, and nothing skipped.
    pub fn schemas(
        &mut self,
        collection: &Collection,
        sources: &impl Sources,
        notation: Notation,
        asked: SchemaOptions,
    ) -> SchemaList {
        let usual = Criteria::default();
        let options = Criteria {
            top: asked.top.unwrap_or(usual.top),
            variables: asked.variables.unwrap_or(usual.variables),
            smallest: asked.smallest.map_or(usual.smallest, Smallest::RigidSymbols),
            heads: asked.heads || self.declarations.allows_heads,
        };
        let FoundSchemas { schemas, doubt, stop } = schemas::find(collection, options, &self.watch);
        let view = |schema| self.schema_view(schema, sources, notation, asked.members);
        let views = schemas.iter().map(view).collect();
        self.last_schemas = Some(Arc::new(LastSchemas { schemas, notation }));
        let (terms, files, skipped) = (collection.terms(), Vec::new(), Vec::new());
        SchemaList { terms, files, unread: 0, skipped, schemas: views, doubt, stop }
    }

    fn schema_view(
        &self,
        schema: &Schema,
        sources: &impl Sources,
        notation: Notation,
        members: Option<usize>,
    ) -> SchemaView {
        let (is_data, total) = (self.detail.data, schema.members.len());
        let is_whole = is_data || !self.elide;
        let (plain, own) = (self.dialect().with(notation), schema.members[0].origin.file);
        let dialect = if is_data { &plain } else { sources.dialect(own) };
        let printer = Printer::new(&schema.terms, Scope::EMPTY).with_types(is_data);
        let mut printer = printer.in_dialect(dialect);
        let term = printer.show(schema.term, WHOLE);

        let usual = if is_whole || total == MEMBERS_SHOWN + 1 { total } else { MEMBERS_SHOWN };
        let shown = members.filter(|_| !is_data).unwrap_or(usual).min(total);
        let budget = if is_whole { WHOLE } else { self.detail.symbols };
        let row = |member: &Member| {
            let values = member.values.iter().map(|&value| printer.show(value, budget));
            (sources.place(member.origin), values.collect())
        };
        let head = schema.members[..shown].iter().map(row).collect();
        let further = schema.members[shown..].chunk_by(|a, b| a.origin.file == b.origin.file);
        SchemaView {
            term,
            saving: schema.saving,
            variables: schema.variables.clone(),
            members: Abridged { head, omitted: total - shown, tail: Vec::new() },
            further_files: further.map(|some| sources.place(some[0].origin).file).collect(),
        }
    }

    /// The problem is posed as if it had been typed, so a saved session does not need the files.
    pub(super) fn examine(&mut self, number: usize, span: Span) -> Result<Posed> {
        let last = self.last_schemas.clone().ok_or_else(|| {
            Error::new("there are no schemas yet").help("`schemas FILE...` finds some")
        })?;
        let schema = number.checked_sub(1).and_then(|index| last.schemas.get(index));
        let schema = schema.ok_or_else(|| {
            let found = count(last.schemas.len(), "schema");
            Error::new(format!("there is no schema {number}: the last search found {found}"))
                .at(span)
        })?;
        let (dialect, mut text) = (self.dialect().with(last.notation), String::from("problem"));
        let from = text.len();
        for member in schema.member_texts(&dialect) {
            text.extend([if text.len() == from { " " } else { " =^= " }, &member]);
            if text.len() > limits::COMMAND_BYTES {
                let bound = limits::COMMAND_BYTES >> 20;
                return Err(Error::limit("the members are too long together", bound, "MiB"));
            }
        }
        let code = read::problem(&dialect, &text, from).map_err(Error::unplaced)?;
        let mut posing = self.clone();
        posing.choose_notation(Some(last.notation));
        let needs_heads = schema.variables.iter().any(|variable| variable.axioms.is_some())
            && !self.declarations.allows_heads;
        if needs_heads {
            let [name, value] = ["heads", "on"].map(|word| Ident { name: word.into(), span });
            posing.set(Some((name, value)))?;
        }
        let mut posed = posing.pose(code, &text).map_err(Error::unplaced)?;
        if last.notation != self.notation() {
            posed.notes.push(format!("Terms are now read and shown in {}.", last.notation.title()));
        }
        posed.notes.extend(needs_heads.then(|| "Head variables are now allowed.".into()));
        *self = posing;
        Ok(posed)
    }
}
