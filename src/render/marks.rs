//! The marks of a class, as a table, as CSV and as JSON.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::page::{Page, verbatim};
use super::{Look, Style};

/// How one student has done on one problem.
#[derive(Clone, Debug)]
pub struct Mark {
    /// Of the least general generalizations.
    pub found: usize,
    /// Missing if the problem was not solved in time.
    pub total: Option<usize>,
    pub faults: Vec<String>,
}

/// Each answer file's name, with a mark for each problem.
pub type Class = [(String, Vec<Mark>)];

fn rows(class: &Class) -> impl Iterator<Item = (&str, usize, &Mark)> {
    class.iter().flat_map(|(file, marks)| marks.iter().zip(1..).map(|(mark, n)| (&**file, n, mark)))
}

/// A field that a spreadsheet takes for text, also where it splits at semicolons.
fn field(text: &str) -> String {
    let defused = |cell: &str| match cell.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{cell}"),
        false => cell.into(),
    };
    let text = text.split(';').map(defused).collect::<Vec<_>>().join(";");
    if text.contains([',', '"', ';', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

pub fn csv(class: &Class) -> String {
    let row = |(file, problem, mark): (&str, usize, &Mark)| {
        let total = mark.total.map(|total| total.to_string()).unwrap_or_default();
        let faults = field(&mark.faults.join("; "));
        format!("{},{problem},{},{total},{faults}\n", field(file), mark.found)
    };
    rows(class).map(row).fold("file,problem,found,total,faults\n".into(), |all, row| all + &row)
}

pub fn json(class: &Class) -> String {
    let row = |(file, problem, Mark { found, total, faults }): (&str, usize, &Mark)| {
        let row = json!({"command": "mark", "file": file, "problem": problem, "found": found, "total": total, "faults": faults});
        format!("{row}\n")
    };
    rows(class).map(row).collect()
}

/// A mark as `1/2`.
fn score(found: usize, total: Option<usize>) -> (String, Style) {
    let style = if total == Some(found) { Style::Good } else { Style::Plain };
    (format!("{found}/{}", total.map_or("?".into(), |total| total.to_string())), style)
}

pub fn table(look: Look, class: &Class) -> String {
    let problems = class.first().map_or(0, |(_, marks)| marks.len());
    let titles = ["file".into()].into_iter().chain((1..=problems).map(|n| n.to_string()));
    let mut cells: Vec<Vec<(String, Style)>> =
        vec![titles.chain(["all".into()]).map(|title| (title, Style::Strong)).collect()];
    for (file, marks) in class {
        let sum =
            score(marks.iter().map(|it| it.found).sum(), marks.iter().map(|it| it.total).sum());
        let scores = marks.iter().map(|mark| score(mark.found, mark.total));
        cells.push([(file.clone(), Style::Plain)].into_iter().chain(scores).chain([sum]).collect());
    }
    let widest = |column: usize| cells.iter().map(|row| row[column].0.width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..problems + 2).map(widest).collect();

    let mut page = Page::new(look);
    for row in &cells {
        for (column, ((text, style), width)) in row.iter().zip(&widths).enumerate() {
            let (text, gap) = (look.paint(*style, text), " ".repeat(width - text.width()));
            page.out += &if column == 0 { text + &gap } else { format!("  {gap}{text}") };
        }
        page.out.push('\n');
    }
    for (file, marks) in
        class.iter().filter(|(_, marks)| marks.iter().any(|it| !it.faults.is_empty()))
    {
        page.blank();
        page.indented(0, verbatim(Style::Strong, file));
        for (mark, problem) in marks.iter().zip(1..) {
            for fault in &mark.faults {
                let lead = verbatim(Style::Dim, &format!("  problem {problem}  "));
                page.hang(lead, look.prose(Style::Plain, fault));
            }
        }
    }
    page.out
}
