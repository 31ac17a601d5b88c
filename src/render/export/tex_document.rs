//! A document in LaTeX that can be edited by hand: its look is in the preamble, and its body is
//! short lines of plain commands.

use super::formula::FormulaPart;
use super::markup::Markup;
use super::tex::trees;
use super::tex_formula::{Preamble, formula, label};
use super::tex_names::{columns, foreign, in_math, typed};
use super::tikz;
use crate::session::report::{Label, Picture, Proof};

const PREAMBLE: &str = include_str!("preamble.tex");
/// Columns of a line of the source.
const LINE: usize = 96;
/// Characters of a word, or of a line of typewriter text, after which it may be broken.
const UNBROKEN: usize = 30;
const TYPED: usize = 80;

pub struct Tex(pub Preamble);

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

    /// It stays as it was written, but for what would end in an error: `\x.` is λx.
    fn math(&self, tex: &str) -> String {
        if tex.matches('{').count() != tex.matches('}').count() || tex.ends_with('\\') {
            return self.words(&format!("${tex}$"));
        }
        let set = |(at, character): (usize, char)| {
            let (is_escaped, after) =
                (tex[..at].ends_with('\\'), &tex[at + character.len_utf8()..]);
            match (character, after.as_bytes()) {
                ('\\', [b'a'..=b'z', b'.' | b',' | b' ' | b':', ..]) if !is_escaped => {
                    "\\lambda ".into()
                }
                ('%' | '#' | '&', _) if !is_escaped => format!("\\{character}"),
                _ if character.is_ascii() => character.into(),
                _ => in_math(character),
            }
        };
        format!("${}$", tex.char_indices().map(set).collect::<String>())
    }

    fn emphasis(&self, set: &str) -> String {
        format!("\\emph{{{set}}}")
    }

    fn strong(&self, set: &str) -> String {
        format!("\\textbf{{{set}}}")
    }

    fn formula(&self, parts: &[FormulaPart]) -> String {
        formula(self.0, parts)
    }

    fn label(&self, rule: &Label) -> String {
        label(self.0, rule)
    }

    fn line_break(&self) -> &'static str {
        " \\\\*\n"
    }

    fn page_break(&self) -> &'static str {
        "\\nextversion\n\n"
    }

    fn title(&self, set: &str) -> String {
        format!("\\sheettitle{{{set}}}\n\n")
    }

    fn heading(&self, set: &str) -> String {
        format!("\\section*{{{set}}}\n\n")
    }

    fn paragraph(&self, set: &str) -> String {
        wrapped(set, "") + "\n"
    }

    fn display(&self, set: &str) -> String {
        let name = if self.0 == Preamble::Sheet { "formula" } else { "quote" };
        environment(name, "", &wrapped(set, "  ")).trim_end().to_owned() + "\n"
    }

    fn list(&self, items: &[(Option<String>, String)]) -> String {
        let is_numbered = items.iter().any(|(number, _)| number.is_some());
        let one = |((number, text), place): (&(Option<String>, String), usize)| match number {
            Some(number) if *number != place.to_string() => {
                item(&format!("\\item[{number}.]"), text)
            }
            None if is_numbered => item("\\item[]", text),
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
        trees(&mut out, proof, self.0);
        out + "\n"
    }

    fn picture(&self, picture: &Picture) -> String {
        tikz::picture(picture) + "\n"
    }

    fn problem(&self, _: usize, worth: Option<&str>, set: &str) -> String {
        environment("problem", &worth.map(|worth| format!("[ ({worth})]")).unwrap_or_default(), set)
    }

    fn solution(&self, set: &str) -> String {
        environment("solution", "", set)
    }

    fn document(&self, _: Option<&str>, set: &str) -> String {
        let tikz = if set.contains("\\tikzpicture") { tikz::PACKAGE } else { "" };
        format!("{PREAMBLE}{tikz}\n\\begin{{document}}\n\n{set}\\end{{document}}\n")
    }

    fn remark(&self, text: &str) -> String {
        format!("% {text}\n")
    }
}
