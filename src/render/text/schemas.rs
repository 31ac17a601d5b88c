//! Schemas, each with a table of its members.

use crate::english::{count, digits, list};
use crate::render::page::{Doc, Printout, verbatim};
use crate::render::{Look, Style};
use crate::schemas::Reservation;
use crate::session::report::{FilePlace, SchemaList, SchemaView};
use crate::term::Role;

const INDENT: usize = 4;
/// Between columns.
const GAP: usize = 2;
/// No value is cut to fewer columns.
const NARROWEST: usize = 8;
const FILES_NAMED: usize = 3;
const SKIPPED_NAMED: usize = 10;

/// The sentence for a term that could not be read.
pub fn skipped((place, cause): &(FilePlace, String)) -> String {
    format!("{}:{}:{}: skipped: {cause}", place.file, place.line, place.column)
}

/// The folder that all files are in, with its last separator.
fn common_folder(found: &SchemaList) -> &str {
    let first = found.files.first().map_or("", |file| file);
    let mut folders = first.rmatch_indices(['/', '\\']).map(|(at, _)| &first[..=at]);
    folders.find(|folder| found.files.iter().all(|file| file.starts_with(folder))).unwrap_or("")
}

/// Widths that fit the room together. Narrow columns stay whole, and the wide share the rest.
fn fitted(widths: &[usize], room: usize) -> Vec<usize> {
    let fits = |&most: &usize| widths.iter().map(|&it| it.min(most) + GAP).sum::<usize>() <= room;
    let widest = widths.iter().copied().max().unwrap_or(0).min(room);
    let most = (NARROWEST..=widest).rev().find(fits).unwrap_or(NARROWEST);
    widths.iter().map(|&width| width.min(most)).collect()
}

impl Printout {
    pub(super) fn schemas(&mut self, found: &SchemaList) {
        let named = found.skipped.iter().take(SKIPPED_NAMED);
        named.for_each(|it| self.indented(0, self.look.prose(Style::Dim, &skipped(it))));
        let folder = common_folder(found);
        let source = match (&found.files[..], folder) {
            ([only], _) => format!("`{only}`"),
            (files, "") => count(files.len(), "file"),
            (files, _) => format!("{} in `{folder}`", count(files.len(), "file")),
        };
        let source = format!("the {} of {source}", count(found.terms, "term"));
        let mut summary = match (found.schemas.len(), found.stop) {
            (0, Some(stop)) => format!("The search was {stop} before it found a schema."),
            (0, None) if found.terms == 0 => "There is no term to look for schemas in.".into(),
            (0, None) => format!("No schema was found that saves a symbol in {source}."),
            (schemas, _) => format!("{} in {source}.", count(schemas, "schema")),
        };
        if found.unread > 0 {
            summary += &format!(" {} could not be read.", digits(found.unread));
        }
        self.say(Style::Plain, &summary);
        for (index, schema) in found.schemas.iter().enumerate() {
            self.blank();
            self.schema(index + 1, schema, folder.len());
        }
        if !found.schemas.is_empty() {
            self.blank();
            self.proof_of_schemas(found);
        }
    }

    fn proof_of_schemas(&mut self, found: &SchemaList) {
        let why = match (found.stop, found.doubt) {
            (Some(stop), _) => {
                let text =
                    format!("The search was {stop}, so there may be more and better schemas.");
                return self.say(Style::Notice, &text);
            }
            (None, None) => {
                return self.say(Style::Dim, "No such schema saves more than the first.");
            }
            (None, Some(Reservation::Effort)) => "the search has left out what would take too long",
            (None, Some(Reservation::Axioms)) => "not every way to use the axioms is tried",
            (None, Some(Reservation::Binders)) => {
                "a variable is not tried twice with different bound variables"
            }
        };
        self.say(Style::Dim, &format!("The first is not proven to be the best: {why}."));
    }

    /// File names are shown without their first so many bytes.
    fn schema(&mut self, number: usize, schema: &SchemaView, folder: usize) {
        let look = self.look;
        let lead = verbatim(Style::Strong, &format!("{:INDENT$}", format!("{number}. ")));
        self.hang(lead, look.term(&schema.term));
        let (members, saving) = (schema.members.total(), count(schema.saving, "symbol"));
        let mut summary = format!("saves {saving} in {}", count(members, "place"));

        // The variables that only rename have their columns if there is room.
        let place = |(place, _): &(FilePlace, _)| {
            verbatim(Style::Dim, &format!("{}:{}", &place.file[folder..], place.line))
        };
        let places = [Doc::nil()].into_iter().chain(schema.members.shown().map(place)).collect();
        let mut columns: Vec<(bool, Vec<Doc>)> = Vec::new();
        for (index, variable) in schema.variables.iter().enumerate() {
            let name = schema.term.dialect.spell(Role::Variable, &variable.name);
            let values = schema.members.shown().map(|(_, values)| look.term(&values[index]));
            let cells = [verbatim(Style::Variable, &name)].into_iter().chain(values);
            columns.push((variable.is_renaming, cells.collect()));
        }
        let width = |cells: &Vec<Doc>| cells.iter().map(|it| look.flat(it).1).max().unwrap_or(0);
        let room = look.width.saturating_sub(INDENT + width(&places));
        let all: usize = columns.iter().map(|(_, cells)| width(cells) + GAP).sum();
        if all > room && columns.iter().any(|&(is_renaming, _)| is_renaming) {
            columns.retain(|&(is_renaming, _)| !is_renaming);
            let other = if columns.is_empty() { "" } else { "other " };
            summary += &format!("; the {other}variables stand for variables");
        }
        self.indented(INDENT, look.prose(Style::Plain, &summary));

        let widths = fitted(&columns.iter().map(|it| width(&it.1)).collect::<Vec<_>>(), room);
        let mut table = vec![(width(&places), places)];
        table.extend(widths.into_iter().zip(columns.into_iter().map(|(_, cells)| cells)));
        let rows = schema.members.head.len();
        for row in usize::from(table.len() == 1 || rows == 0)..=rows {
            let cells = table.iter().map(|(width, cells)| {
                let cell = Look { width: *width, ..look }.clipped(&cells[row]);
                let padding = width.saturating_sub(look.flat(&cells[row]).1) + GAP;
                cell + &" ".repeat(padding)
            });
            self.out += format!("{:INDENT$}{}", "", cells.collect::<String>()).trim_end();
            self.out.push('\n');
        }
        if schema.members.omitted > 0 {
            let mut files: Vec<String> =
                schema.further_files.iter().map(|file| file[folder..].into()).collect();
            if files.len() > FILES_NAMED + 1 {
                let others = files.split_off(FILES_NAMED).len();
                files.push(count(others, "other file"));
            }
            let more = if rows == 0 {
                "all".into()
            } else {
                format!("and {} more", digits(schema.members.omitted))
            };
            self.indented(
                INDENT,
                look.prose(Style::Dim, &format!("{more} in {}", list(files, "and"))),
            );
        }
    }
}
