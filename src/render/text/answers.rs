//! Generalizations.

use std::iter::once;

use num_bigint::BigUint;

use crate::english::{commas, count, digits, list, quote};
use crate::render::Style;
use crate::render::page::{Doc, Printout, fill, verbatim};
use crate::search::Caveat;
use crate::session::report::*;
use crate::term::Role;

/// In a brief list, an answer with more symbols is cut to one line.
const LONGEST_WRAPPED: usize = 60;
/// The names of places line up to so many columns.
const WIDEST_NAMES: usize = 12;

/// Why a search claims no completeness, as a clause.
pub fn caveat(caveat: &Caveat) -> String {
    match caveat {
        Caveat::TwoUnits([first, second]) if first == second => format!(
            "{} is the unit of two symbols, and then a minimal complete set need not exist",
            quote(first)
        ),
        Caveat::TwoUnits([first, second]) => format!(
            "{} and {} are units at one type, and then a minimal complete set need not exist",
            quote(first),
            quote(second)
        ),
        Caveat::UnitsAndFunctions => {
            "with a unit, two groups of functions can meet in ways that the rules do not try".into()
        }
    }
}

/// "`a` and `d`"
fn kept(set: &AnswerSet) -> String {
    list(set.kept.iter().map(|name| quote(name)), "and")
}

fn heading(set: &AnswerSet) -> String {
    let from = if set.node == 0 { String::new() } else { format!(" from node {}", set.node) };
    let (is_empty, is_kept) = (set.total == BigUint::ZERO, !set.kept.is_empty());
    let keeping = if is_kept { format!(" keeping {}", kept(set)) } else { String::new() };
    let found = count(&set.total, "generalization") + &keeping;
    let is_sure =
        set.caveat.is_none() && !matches!(set.source, Provenance::Best { is_least: false, .. });
    match (set.source, set.stop) {
        (Provenance::Result, _) => "The generalization:".into(),
        (Provenance::Lgg, _) if let Some(lost) = &set.lost => {
            format!("The syntactic lgg{from} does not keep {}.", quote(lost))
        }
        (Provenance::Lgg, _) => format!("The syntactic lgg{from}:"),
        (Provenance::Greedy { .. }, _) if is_empty => {
            format!("No generalization{from} is found that keeps {}.", kept(set))
        }
        (Provenance::Greedy { .. }, _) => format!("The greedy generalization{from}{keeping}:"),
        (_, None) if is_empty && is_sure => {
            format!("No answer is left: no generalization{from} keeps {}.", kept(set))
        }
        (Provenance::Best { .. }, _) if is_empty => {
            format!(
                "No generalization{from} is found that keeps {}, though one may exist.",
                kept(set)
            )
        }
        (Provenance::Best { is_least: true, has_most: true }, _) => {
            format!("A least general generalization{from}{keeping}, with the most rigid symbols:")
        }
        (Provenance::Best { is_least: true, .. }, _) => {
            format!("A least general generalization{from}{keeping}:")
        }
        (Provenance::Best { .. }, _) => format!("The best generalization found{from}{keeping}:"),
        (Provenance::Count, Some(stop)) => format!("Incomplete: {stop}, with {found} found."),
        (_, Some(stop)) => {
            let leastness = match set.answers.shown().all(|it| it.is_least) {
                _ if is_empty => "",
                true => " Each is least general.",
                false => " They are not known to be least.",
            };
            format!("Incomplete: {stop}, with {found} found.{leastness}")
        }
        (_, None) if let Some(cause) = &set.caveat => format!(
            "A bounded search{from} finds {found}, none less general than another. The set is not known to be complete: {}.",
            caveat(cause)
        ),
        (Provenance::Count, None) => format!("The minimal complete set{from} has {found}."),
        (Provenance::All, None) if set.factored.is_some() => {
            format!("The minimal complete set{from} has {found}, of one shape:")
        }
        (Provenance::All, None) => format!("The minimal complete set{from} has {found}:"),
    }
}

/// What is not proven of the answers, or how to see more of them.
fn remark(set: &AnswerSet) -> Option<(Style, String)> {
    let dim = |text: &str| Some((Style::Dim, text.into()));
    let is_cut = set.stop.is_some() && set.skipped == BigUint::ZERO;
    let best = if is_cut { " `best` proves one answer without the others." } else { "" };
    match set.source {
        Provenance::Result => {
            let lost = quote(set.lost.as_ref()?);
            Some((Style::Notice, format!("It does not keep {lost}, so it does not count.")))
        }
        _ if set.total == BigUint::ZERO && set.stop.is_none() => dim("`keep` alone lifts that."),
        Provenance::Greedy { syntactic_won: true } => Some((
            Style::Plain,
            "The syntactic derivation ends better than the choice function's, so this is its result."
                .into(),
        )),
        Provenance::Best { is_least: false, has_most } => {
            let cause = match (&set.caveat, set.stop) {
                (Some(cause), _) => caveat(cause),
                (_, Some(stop)) => format!("the proof was {stop}"),
                _ => "the proof takes more work than `best` allows".into(),
            };
            let most = if has_most { "None has more rigid symbols, but it" } else { "It" };
            Some((Style::Notice, format!("{most} is not proven least general: {cause}.")))
        }
        Provenance::Best { has_most: false, .. } => dim("It is not proven that none has more rigid symbols."),
        Provenance::All if let Some(Factored { places, .. }) = &set.factored => {
            let choices = match places.omitted {
                0 => format!(", or choose at each place: `derive 2{}`", " 1".repeat(places.total() - 1)),
                _ => String::new(),
            };
            dim(&format!("`more` lists the answers. `all N` shows one, and `derive N` derives it{choices}."))
        }
        Provenance::All if set.remaining() != BigUint::ZERO && (set.is_brief || is_cut) => dim(&format!(
            "… {} more: `more` goes on, and `all N` shows one with its substitutions.{best}",
            digits(set.remaining())
        )),
        Provenance::All if set.is_brief => dim(&format!("`all N` shows one with its substitutions.{best}")),
        Provenance::All | Provenance::Count if is_cut => dim(best.trim_start()),
        _ => None,
    }
}

impl Printout {
    pub(super) fn answer(&mut self, lead: &str, answer: &Answer) {
        let look = self.look;
        self.hang(verbatim(Style::Strong, lead), look.term(&answer.term));
        if answer.variables.total() == 0 {
            return;
        }
        if answer.inputs > 2 {
            return self.table_of_values(lead.len() + 2, answer);
        }
        for (side, name) in ["left", "right"].into_iter().enumerate() {
            let members = look.members(&answer.variables, |(variable, values)| {
                look.maps(variable, &values[side])
            });
            self.hang(
                verbatim(Style::Dim, &format!("{:1$}  {name:6} ", "", lead.len())),
                look.set(members),
            );
        }
    }

    /// A row for each variable, and a column for each term. If that is too wide, a row wraps, and each
    /// value has the number of its term.
    fn table_of_values(&mut self, indent: usize, answer: &Answer) {
        let look = self.look;
        let more =
            (answer.columns < answer.inputs).then(|| look.omitted(answer.inputs - answer.columns));
        let name = |name: &str| {
            verbatim(Style::Variable, &answer.term.dialect.spell(Role::Variable, name))
        };
        let headings = (0..answer.columns)
            .map(|index| verbatim(Style::Dim, &input_name(index, answer.inputs)));
        let flat = |cells: &mut dyn Iterator<Item = Doc>| {
            cells.map(|it| look.flat(&it)).collect::<Vec<_>>()
        };
        let mut rows = vec![flat(&mut once(Doc::nil()).chain(headings).chain(more.clone()))];
        rows.extend(answer.variables.shown().map(|(variable, values)| {
            flat(&mut once(name(variable)).chain(values.iter().map(|it| look.term(it))))
        }));
        let width = |column| {
            rows.iter().filter_map(|row| row.get(column)).map(|it: &(String, usize)| it.1).max()
        };
        let widths: Vec<usize> = (0..).map_while(width).collect();
        if indent + widths.iter().map(|width| width + 2).sum::<usize>() <= look.width + 2 {
            for row in &rows {
                let cells = row
                    .iter()
                    .zip(&widths)
                    .map(|((text, own), width)| format!("{text}{:1$}", "", width - own + 2));
                self.out += format!("{:indent$}{}", "", cells.collect::<String>()).trim_end();
                self.out.push('\n');
            }
        } else {
            for ((variable, values), row) in answer.variables.shown().zip(&rows[1..]) {
                let numbered = values.iter().zip(1..).map(|(value, number)| {
                    verbatim(Style::Dim, &format!("{number}: ")).append(look.term(value).nest(2))
                });
                let lead = Doc::text(" ".repeat(indent))
                    .append(name(variable))
                    .append(" ".repeat(widths[0] - row[0].1 + 2));
                self.hang(lead, fill(numbered.chain(more.clone()), ";"));
            }
        }
        if answer.variables.omitted > 0 {
            self.indented(indent, look.omitted(answer.variables.omitted));
        }
    }

    /// The answers, without their substitutions if they are many.
    fn members(&mut self, set: &AnswerSet) {
        let width = (&set.skipped + set.answers.head.len()).to_string().len();
        for (answer, number) in set.answers.head.iter().zip(1usize..) {
            if self.is_stopped() {
                return;
            }
            let lead = match set.source {
                Provenance::All => format!("  {:>width$}. ", &set.skipped + number),
                _ => "  ".into(),
            };
            if !set.is_brief {
                self.answer(&lead, answer);
            } else if set.stop.is_none() && answer.term.size() <= LONGEST_WRAPPED {
                self.hang(verbatim(Style::Strong, &lead), self.look.term(&answer.term));
            } else {
                let line = verbatim(Style::Strong, &lead).append(self.look.term(&answer.term));
                self.out += &(self.look.clipped(&line) + "\n");
            }
        }
    }

    fn factored(&mut self, Factored { shape, places }: &Factored) {
        let look = self.look;
        self.indented(2, look.term(shape));
        let name = |place: &PlaceView| {
            commas(place.names.iter().map(|name| shape.dialect.spell(Role::Variable, name)))
        };
        let width = places.shown().map(|it| name(it).len()).max().unwrap_or(0).min(WIDEST_NAMES);
        self.say(Style::Plain, "Each place takes any one of its alternatives:");
        for place in places.shown() {
            let alternatives = place.alternatives.rows().zip(1..).map(|(row, number)| match row {
                Ok(terms) => verbatim(Style::Strong, &format!("{number}. "))
                    .append(fill(terms.iter().map(|it| look.term(it)), ",").nest(3)),
                Err(omitted) => look.omitted(omitted),
            });
            let lead = verbatim(Style::Variable, &format!("  {:width$}  ", name(place)));
            self.hang(lead, fill(alternatives, ";"));
        }
        if places.omitted > 0 {
            self.indented(2, look.omitted(places.omitted));
        }
    }

    pub(super) fn answers(&mut self, set: &AnswerSet) {
        self.say(if set.stop.is_some() { Style::Notice } else { Style::Strong }, &heading(set));
        match &set.factored {
            Some(factored) => self.factored(factored),
            None => self.members(set),
        }
        if let Some((style, remark)) = remark(set) {
            self.say(style, &remark);
        }
        set.on_heads.iter().for_each(|sentence| self.say(Style::Dim, sentence));
        if set.is_after_choice && set.source != Provenance::Result {
            self.say(
                Style::Dim,
                "The choices made so far stand. For the whole problem, `goto 0` first.",
            );
        }
    }
}
