//! A document in LaTeX that can be edited by hand: its look is in the preamble, and its body is
//! short lines of plain commands.

use super::formula::Part;
use super::markup::Markup;
use super::tex::trees;
use super::tex_formula::{Preamble, formula, label};
use super::tex_names::{columns, foreign, typed};
use crate::session::report::{Label, Proof};

const PREAMBLE: &str = include_str!("preamble.tex");
/// Columns of a line of the source.
const LINE: usize = 96;
/// Characters of a word, or of a line of typewriter text, after which it may be broken.
const UNBROKEN: usize = 30;
const TYPED: usize = 80;

pub struct Tex;

/// Escapes each character, and lets a line break within a long word.
fn escaped(text: &str, mut escape: impl FnMut(char) -> String) -> String {
    let (mut out, mut run) = (String::new(), 0);
    for character in text.chars() {
        run = if character == ' ' { 0 } else { run + columns(character) };
        if run > UNBROKEN {
            out += "\\allowbreak%\n";
            run = UNBROKEN - 10 + columns(character);
        }
        out += &if character.is_ascii() { escape(character) } else { foreign(character) };
    }
    out
}

/// The text in short lines, broken at spaces that no backslash escapes.
fn wrapped(text: &str, indent: &str) -> String {
    let mut out = String::new();
    for line in text.lines() {
        let mut column = 0;
        for word in line.split(' ').filter(|word| !word.is_empty()) {
            if column > 0 && column + word.len() >= LINE && !out.ends_with('\\') {
                out.push('\n');
                column = 0;
            }
            out.extend([if column == 0 { indent } else { " " }, word]);
            column += word.len() + 1;
        }
        // A line may have ended in an escaped space.
        out += if out.ends_with('\\') && !out.ends_with("\\\\") { " \n" } else { "\n" };
    }
    out
}

fn environment(name: &str, argument: &str, body: &str) -> String {
    format!("\\begin{{{name}}}{argument}\n{}\n\\end{{{name}}}\n\n", body.trim_end())
}

fn item(head: &str, text: &str) -> String {
    wrapped(&format!("{head} {text}"), "  ").trim_start().into()
}

impl Markup for Tex {
    fn words(&self, text: &str) -> String {
        let mut previous = ' ';
        escaped(text, |character| match (std::mem::replace(&mut previous, character), character) {
            (_, '#' | '$' | '%' | '&' | '_' | '{' | '}') => format!("\\{character}"),
            (_, '\\') => r"\textbackslash{}".into(),
            (_, '~') => r"\textasciitilde{}".into(),
            (_, '^') => r"\textasciicircum{}".into(),
            (_, '<' | '>' | '|') => format!("${character}$"),
            // After `\item`, a bracket would begin an argument.
            (' ', '[') => "{[}".into(),
            (' ' | '(', '"') => "``".into(),
            (_, '"') => "''".into(),
            _ => character.into(),
        })
    }

    fn code(&self, text: &str) -> String {
        let escape = |character| if character == ' ' { " ".into() } else { typed(character) };
        format!("\\texttt{{{}}}", escaped(text, escape))
    }

    fn formula(&self, parts: &[Part]) -> String {
        formula(Preamble::Sheet, parts)
    }

    fn label(&self, rule: &Label) -> String {
        label(Preamble::Sheet, rule)
    }

    fn line_break(&self) -> &'static str {
        " \\\\*\n"
    }

    fn heading(&self, set: &str) -> String {
        format!("\\section*{{{set}}}\n\n")
    }

    fn paragraph(&self, set: &str) -> String {
        wrapped(set, "") + "\n"
    }

    fn display(&self, set: &str) -> String {
        environment("formula", "", &wrapped(set, "  ")).trim_end().to_owned() + "\n"
    }

    fn list(&self, items: &[(Option<String>, String)]) -> String {
        let is_numbered = items.iter().any(|(number, _)| number.is_some());
        let one = |((number, text), place): (&(Option<String>, String), usize)| match number {
            Some(number) if *number != place.to_string() => {
                item(&format!("\\item[{number}.]"), text)
            }
            _ => item("\\item", text),
        };
        let body: String = items.iter().zip(1..).map(one).collect();
        match body.is_empty() {
            true => body,
            false => environment(if is_numbered { "enumerate" } else { "itemize" }, "", &body),
        }
    }

    fn steps(&self, steps: &[(String, String)]) -> String {
        let step = |(rule, effect): &(String, String)| item(&format!("\\step{{{rule}}}"), effect);
        environment("steps", "", &steps.iter().map(step).collect::<String>())
    }

    fn verbatim(&self, text: &str) -> String {
        let mut out = String::new();
        for line in text.lines() {
            let mut used = 0;
            for character in line.chars() {
                let set = match character {
                    '\\' | '{' | '}' => format!("\\symbol{{{}}}", character as u8),
                    _ if character.is_ascii() => character.into(),
                    _ => foreign(character),
                };
                if used + columns(character) > TYPED {
                    out.push('\n');
                    used = 0;
                }
                out += &set;
                used += columns(character);
            }
            out.push('\n');
        }
        environment("reply", "", &out)
    }

    fn proof(&self, proof: &Proof) -> String {
        let mut out = String::new();
        trees(&mut out, proof, Preamble::Sheet);
        out + "\n"
    }

    fn problem(&self, _: usize, set: &str) -> String {
        environment("problem", "", set)
    }

    fn solution(&self, set: &str) -> String {
        environment("solution", "", set)
    }

    fn document(&self, title: Option<&str>, set: &str) -> String {
        let title = title.map(|title| format!("\\sheettitle{{{}}}\n\n", self.text(title)));
        format!(
            "{PREAMBLE}\n\\begin{{document}}\n\n{}{set}\\end{{document}}\n",
            title.unwrap_or_default()
        )
    }

    fn remark(&self, text: &str) -> String {
        format!("% {text}\n")
    }
}
