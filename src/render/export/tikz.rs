//! A picture in TikZ. A document that has not loaded TikZ goes without it.

use std::fmt::Write;

use super::markup::Markup;
use super::tex::FITTED;
use super::tex_document::Tex;
use super::tex_formula::Preamble;
use super::tex_names::{Face, typed};
use crate::render::picture::{Graphic, GridLayout, HUES, Tone};
use crate::session::report::Picture;

pub const PACKAGE: &str = "\\IfFileExists{tikz.sty}{\\usepackage{tikz}}{}\n";
const WORDS: Tex = Tex(Preamble::Packages);
const COLUMNS: usize = 96;

/// A label in math mode, or else in typewriter type.
fn label(text: &str, is_code: bool) -> String {
    if is_code || text.starts_with(['"', '\'']) {
        return format!("\\texttt{{{}}}", text.chars().map(typed).collect::<String>());
    }
    let characters: Vec<char> = text.chars().filter(|&it| it != ' ').collect();
    let is_of_a_name = |it: &char| *it != 'λ' && (it.is_alphanumeric() || "_'".contains(*it));
    let run = |run: &[char]| match String::from_iter(run) {
        signs if signs.contains(['(', ')', ',', 'λ']) => Face::Operator.set(&signs),
        name => Face::of(&name).set(&name),
    };
    let runs = characters.chunk_by(|a, b| is_of_a_name(a) == is_of_a_name(b));
    format!("${}$", runs.map(run).collect::<String>())
}

fn shape(out: &mut String, shape: &Graphic, is_code: bool) -> std::fmt::Result {
    match *shape {
        Graphic::Label { row, ref text, tone, .. } => {
            let (options, text) = match tone {
                Tone::Title => ("gray,font=\\footnotesize\\sffamily", WORDS.words(text)),
                Tone::Kept => ("font=\\boldmath", label(text, is_code)),
                Tone::Variable(_) => ("", label(text, is_code)),
                Tone::Faint => ("gray", label(text, is_code)),
            };
            writeln!(out, "  \\node[{options}] at ({},{row}) {{{text}}};", shape.middle())
        }
        Graphic::Fork { column, row, ref children } => {
            let (top, bottom) = (row as f32 - 0.5, row as f32 + 0.5);
            children.iter().try_for_each(|&(to, number)| {
                let number = number.map(|number| format!(" node[pairing] {{{number}}}"));
                let number = number.unwrap_or_default();
                writeln!(out, "  \\draw[gray] ({column},{top}) --{number} ({to},{bottom});")
            })
        }
        Graphic::Region { ref columns, ref rows, variable, ref name, shift } => {
            let [left, right, top, bottom] =
                [columns.start, columns.end, rows.start, rows.end].map(|it| it as f32 - 0.5);
            let pad = if name.is_some() { 0.0 } else { 0.25 };
            let (left, right) = (left + shift - pad, right + shift + pad);
            let hue = variable % HUES.len();
            writeln!(
                out,
                "  \\fill[hue{hue},rounded corners=3pt] ({left},{top}) rectangle ({right},{bottom});"
            )?;
            name.iter().try_for_each(|name| {
                let (middle, row, name) = (shape.middle(), rows.end - 1, label(name, is_code));
                writeln!(out, "  \\node[font=\\footnotesize] at ({middle},{row}) {{{name}}};")
            })
        }
    }
}

pub fn picture(picture: &Picture) -> String {
    // TeX has a largest length.
    let layout = GridLayout::of(&Picture { may_fold: true, ..picture.clone() }, COLUMNS);
    let mut out = String::from("\\ifdefined\\tikzpicture\\begin{center}\n");
    for (index, hue) in HUES.iter().enumerate().take(picture.variables.len()) {
        let _ = writeln!(out, "\\definecolor{{hue{index}}}{{HTML}}{{{}}}", hue.to_uppercase());
    }
    out += "\\sbox0{\\begin{tikzpicture}[x=.6em,y=-1.35em,inner sep=0pt,text height=1.5ex,text depth=.3ex,\n  \
        pairing/.style={pos=.65,circle,draw,fill=white,text=black,inner sep=.6pt,text height=,text depth=,font=\\tiny}]\n";
    let _ = layout.shapes.iter().try_for_each(|it| shape(&mut out, it, picture.is_code));
    let notes = Some(WORDS.words(&picture.notes.join(" "))).filter(|notes| !notes.is_empty());
    let notes = notes.map(|notes| format!("\\par\\nopagebreak{{\\footnotesize {notes}}}\n"));
    format!(
        "{out}\\end{{tikzpicture}}}}%\n{FITTED}\n{}\\end{{center}}\\fi\n",
        notes.unwrap_or_default()
    )
}
