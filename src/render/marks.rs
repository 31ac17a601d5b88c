//! The marks of a class, as a table, as CSV and as JSON.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::page::{Printout, verbatim};
use super::{Look, Style};

/// The answers of one student to one problem.
#[derive(Clone, Copy, Debug)]
pub struct AnswerCount {
    /// Of those that are asked for.
    pub found: usize,
    pub wrong: usize,
}

/// How one student has done on one problem.
#[derive(Clone, Debug)]
pub struct Grade {
    /// Missing if the file could not be read.
    pub tally: Option<AnswerCount>,
    /// The answers that are asked for. Missing if the problem was not solved in time.
    pub total: Option<usize>,
    /// What the sheet says that the problem is worth.
    pub points: Option<f64>,
    pub faults: Vec<String>,
}

impl Grade {
    fn out_of(&self) -> Option<f64> {
        self.points.or(self.total.map(|total| total as f64))
    }

    /// A wrong answer cancels a right one.
    fn score(&self) -> Option<f64> {
        let net = self.tally.map(|it| it.found.saturating_sub(it.wrong))? as f64;
        self.points.map_or(Some(net), |points| Some(points * net / self.total?.max(1) as f64))
    }
}

/// One answer file, with a mark for each problem.
#[derive(Clone, Debug)]
pub struct Paper {
    pub file: String,
    /// The name in the roster, if there is one.
    pub student: Option<String>,
    pub marks: Vec<Grade>,
}

impl Paper {
    /// The score and what it is out of, for each problem and then for all.
    fn scores(&self) -> impl Iterator<Item = [Option<f64>; 2]> {
        let sum = [Grade::score, Grade::out_of].map(|it| self.marks.iter().map(it).sum());
        self.marks.iter().map(|mark| [mark.score(), mark.out_of()]).chain([sum])
    }
}

fn rows(class: &[Paper]) -> impl Iterator<Item = (&Paper, usize, &Grade)> {
    class
        .iter()
        .flat_map(|paper| paper.marks.iter().zip(1..).map(move |(mark, n)| (paper, n, mark)))
}

fn rounded(score: f64) -> f64 {
    (score * 100.0).round() / 100.0
}

/// A number, or `missing`.
fn shown(score: Option<f64>, missing: &str) -> String {
    score.map_or(missing.into(), |score| rounded(score).to_string())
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

pub fn csv(class: &[Paper]) -> String {
    let row = |(paper, problem, mark): (&Paper, usize, &Grade)| {
        let [found, total] = [mark.tally.map(|it| it.found), mark.total]
            .map(|number| number.map(|it| it.to_string()).unwrap_or_default());
        let faults = field(&mark.faults.join("; "));
        format!("{},{problem},{found},{total},{faults}\n", field(&paper.file))
    };
    rows(class).map(row).fold("file,problem,found,total,faults\n".into(), |all, row| all + &row)
}

/// It opens with a byte-order mark, without which Excel does not take it for UTF-8.
pub fn grades(class: &[Paper]) -> String {
    let has_names = class.iter().any(|paper| paper.student.is_some());
    let problems = 1..=class.first().map_or(0, |paper| paper.marks.len());
    let columns: String = problems.map(|problem| format!("{problem},")).collect();
    let mut out =
        format!("\u{FEFF}file,{columns}score,out_of{}\n", if has_names { ",name" } else { "" });
    for paper in class {
        let scores = paper.scores().map(|[score, _]| shown(score, ""));
        let out_of = paper.scores().last().map(|[_, out_of]| shown(out_of, ""));
        let name = has_names.then(|| field(paper.student.as_deref().unwrap_or_default()));
        let cells: Vec<_> =
            [field(&paper.file)].into_iter().chain(scores).chain(out_of).chain(name).collect();
        out += &(cells.join(",") + "\n");
    }
    out
}

pub fn json(class: &[Paper]) -> String {
    let number = |score: Option<f64>| serde_json::from_str::<Value>(&shown(score, "null")).ok();
    let row = |(paper, problem, mark): (&Paper, usize, &Grade)| {
        let mut row = json!({
            "command": "mark", "file": paper.file, "problem": problem,
            "found": mark.tally.map(|it| it.found), "total": mark.total, "faults": mark.faults,
            "wrong": mark.tally.map(|it| it.wrong), "score": number(mark.score()), "out_of": number(mark.out_of()),
        });
        paper.student.iter().for_each(|name| row["name"] = json!(name));
        format!("{row}\n")
    };
    rows(class).map(row).collect()
}

/// A score as `1/2`.
fn fraction([score, out_of]: [Option<f64>; 2]) -> (String, Style) {
    let style = if score.is_some() && score == out_of { Style::Good } else { Style::Plain };
    (format!("{}/{}", shown(score, "?"), shown(out_of, "?")), style)
}

pub fn table(look: Look, class: &[Paper]) -> String {
    let problems = class.first().map_or(0, |paper| paper.marks.len());
    let titles = ["file".into()].into_iter().chain((1..=problems).map(|n| n.to_string()));
    let mut cells: Vec<Vec<(String, Style)>> =
        vec![titles.chain(["all".into()]).map(|title| (title, Style::Strong)).collect()];
    let title = |paper: &Paper| match &paper.student {
        Some(name) => format!("{} ({name})", paper.file),
        None => paper.file.clone(),
    };
    for paper in class {
        let scores = paper.scores().map(fraction);
        cells.push([(title(paper), Style::Plain)].into_iter().chain(scores).collect());
    }
    let widest = |column: usize| cells.iter().map(|row| row[column].0.width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..problems + 2).map(widest).collect();

    let mut page = Printout::new(look);
    for row in &cells {
        for (column, ((text, style), width)) in row.iter().zip(&widths).enumerate() {
            let (text, gap) = (look.paint(*style, text), " ".repeat(width - text.width()));
            page.out += &if column == 0 { text + &gap } else { format!("  {gap}{text}") };
        }
        page.out.push('\n');
    }
    for paper in class.iter().filter(|paper| paper.marks.iter().any(|it| !it.faults.is_empty())) {
        page.blank();
        page.indented(0, verbatim(Style::Strong, &title(paper)));
        if let Some(Grade { tally: None, faults, .. }) = paper.marks.first() {
            let lead = verbatim(Style::Notice, "  not marked  ");
            page.hang(lead, look.prose(Style::Plain, &faults.concat()));
            continue;
        }
        for (mark, problem) in paper.marks.iter().zip(1..) {
            let cancelled = mark.tally.filter(|it| it.found > 0 && it.wrong > 0);
            let sum = cancelled.map(|it| format!("{} right, less {} wrong", it.found, it.wrong));
            for fault in mark.faults.iter().chain(&sum) {
                let lead = verbatim(Style::Dim, &format!("  problem {problem}  "));
                page.hang(lead, look.prose(Style::Plain, fault));
            }
        }
    }
    page.out
}
