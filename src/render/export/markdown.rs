//! Markdown, and a transcript in it: the commands with their replies, and the comments as prose.

use std::sync::Arc;

use super::formula::FormulaPart;
use super::markup::Markup;
use super::replies::Composer;
use super::story::tell;
use crate::render::prose::paragraphs;
use crate::render::{Look, text};
use crate::session::report::{Label, Report, Story};
use crate::term::Role;

/// A piece of a session, as it happened.
#[derive(Clone, Debug)]
pub enum Exchange {
    Comment(String),
    Command(String, Arc<Report>),
}

pub struct Markdown;

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

/// Text for the start of a line, where `2018.` or `-` would begin a list.
fn unlisted(set: &str) -> String {
    let digits = set.len() - set.trim_start_matches(|it: char| it.is_ascii_digit()).len();
    let marks: &[char] = if digits > 0 { &['.', ')'] } else { &['-', '+', '='] };
    let escape = if set[digits..].starts_with(marks) { "\\" } else { "" };
    format!("{}{escape}{}", &set[..digits], &set[digits..])
}

impl Markup for Markdown {
    fn words(&self, text: &str) -> String {
        let escaped = |character| {
            "\\*_<>&[]|~$#`".contains(character).then_some('\\').into_iter().chain([character])
        };
        text.chars().flat_map(escaped).collect()
    }

    fn code(&self, text: &str) -> String {
        match longest_run_of_backticks(text) {
            0 => format!("`{text}`"),
            longest => format!("{0} {text} {0}", "`".repeat(longest + 1)),
        }
    }

    /// Markdown viewers that set mathematics know it in this form.
    fn math(&self, tex: &str) -> String {
        format!("${}$", tex.trim().replace('<', "\\lt ").replace('>', "\\gt "))
    }

    fn emphasis(&self, set: &str) -> String {
        format!("*{set}*")
    }

    fn strong(&self, set: &str) -> String {
        format!("**{set}**")
    }

    fn formula(&self, parts: &[FormulaPart]) -> String {
        let part = |part: &FormulaPart| match *part {
            FormulaPart::Term(expr) => Look::PLAIN.flat(&Look::PLAIN.term(expr)).0,
            FormulaPart::Variable(name, dialect) => dialect.spell(Role::Variable, name).into(),
            FormulaPart::Sign(sign) => sign.into(),
        };
        self.code(&parts.iter().map(part).collect::<String>())
    }

    fn label(&self, label: &Label) -> String {
        format!("**{}** {}", label.rule, self.words(&label.parameters)).trim_end().into()
    }

    fn line_break(&self) -> &'static str {
        "\\\n"
    }

    fn page_break(&self) -> &'static str {
        "---\n\n"
    }

    fn title(&self, set: &str) -> String {
        format!("# {set}\n\n")
    }

    fn heading(&self, set: &str) -> String {
        format!("## {set}\n\n")
    }

    fn paragraph(&self, set: &str) -> String {
        unlisted(set) + "\n\n"
    }

    fn display(&self, set: &str) -> String {
        format!("> {}\n\n", set.replace('\n', "\n> "))
    }

    /// Markdown counts on from the first number, so numbers that do not run on are set as text.
    fn list(&self, items: &[(Option<String>, String)]) -> String {
        let number = |index: usize| items[index].0.as_ref()?.parse::<u16>().ok().map(usize::from);
        let runs_on = (0..items.len()).all(|index| {
            number(index).is_some_and(|n| Some(n) == number(0).map(|first| first + index))
        });
        let item = |(number, text): &(Option<String>, String)| {
            let (mark, text) = match number {
                Some(number) if runs_on => (format!("{number}. "), unlisted(text)),
                Some(number) => ("- ".into(), format!("{number}\\. {text}")),
                None => ("- ".into(), unlisted(text)),
            };
            format!("{mark}{}\n", text.replace('\n', &format!("\n{:1$}", "", mark.len())))
        };
        items.iter().map(item).collect::<String>() + "\n"
    }

    fn steps(&self, steps: &[(String, String)]) -> String {
        steps.iter().map(|(rule, effect)| format!("* ⟹ {rule}: {effect}\n")).collect::<String>()
            + "\n"
    }

    fn verbatim(&self, text: &str) -> String {
        fenced(text)
    }

    fn problem(&self, number: usize, worth: Option<&str>, set: &str) -> String {
        let worth = worth.map(|worth| format!(" ({worth})")).unwrap_or_default();
        format!("### Problem {number}{worth}\n\n{set}")
    }

    fn solution(&self, set: &str) -> String {
        format!("*Solution.*\n\n{set}")
    }

    fn document(&self, _: Option<&str>, set: &str) -> String {
        set.into()
    }

    fn remark(&self, text: &str) -> String {
        format!("[//]: # ({text})\n")
    }
}

/// The text between fences that are longer than any run of backticks in it.
fn fenced(text: &str) -> String {
    let fence = "`".repeat(3.max(longest_run_of_backticks(text) + 1));
    format!("{fence}text\n{text}{fence}\n\n")
}

pub fn transcript<'t>(story: &Story, exchanges: impl Iterator<Item = &'t Exchange>) -> String {
    let mut out = String::from("# A hopau session\n\n");
    let exchanges: Vec<&Exchange> = exchanges.collect();
    for run in
        exchanges.chunk_by(|a, b| matches!((a, b), (Exchange::Comment(_), Exchange::Comment(_))))
    {
        let mut comments = Vec::new();
        for exchange in run {
            match exchange {
                Exchange::Comment(comment) => comments.push(comment),
                Exchange::Command(command, report) => {
                    let reply = text::report(Look::PLAIN, report);
                    out += &fenced(&format!("> {}\n{reply}", command.replace('\n', "\n  ")));
                }
            }
        }
        out.extend(paragraphs(&comments).iter().map(|paragraph| Markdown.prose(paragraph)));
    }
    let mut derivation = Composer::new(&Markdown);
    tell(story, &mut derivation);
    format!("{out}## The derivation\n\n{}\n", derivation.finish().trim_end())
}
