//! The derivation in LaTeX: the chain of states as the paper sets it, and a bussproofs tree.

use std::collections::VecDeque;
use std::fmt::Write;

use super::formula::{Part, aup, maps, set, side_by_side};
use super::tex_formula::{Preamble, Setter, formula, label};
use crate::english::{abridge, count, digits};
use crate::render::Look;
use crate::session::report::*;
use crate::term::Role;

const PACKAGES: &str = "\\usepackage{amsmath,amssymb,bussproofs,graphicx}";

/// A tree is cut into parts of at most this many characters across, and this many lines high.
const WIDTH: usize = 104;
const HEIGHT: usize = 14;
/// A longer judgement is set as a paragraph.
const LINE: usize = 84;
/// Characters of a rule's parameters that stand beside a bar.
const PARAMETERS: usize = 48;
/// All that bussproofs can put on one bar.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/// Scales box 0 down to the page, if it must be, and sets it.
const FITTED: &str = r"\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\dimexpr\ht0+\dp0>.9\textheight\resizebox*{!}{.9\textheight}{\usebox0}\else\usebox0\fi";

fn setter() -> Setter {
    Setter::new(Preamble::Packages)
}

fn chain(out: &mut String, chain: &Chain) {
    let state = |snapshot: &Snapshot| {
        [&snapshot.pending, &snapshot.store].map(|part| setter().parts(&set(part, aup)).finish())
    };
    *out += "\\begin{list}{}{\\setlength{\\leftmargin}{2.6em}\\setlength{\\labelwidth}{2em}\\setlength{\\itemsep}{2pt}\\raggedright\\interlinepenalty=2000}\n";
    let [pending, store] = state(&chain.start);
    let _ = writeln!(out, "\\item {pending};\\quad {store};\\quad $\\emptyset$");
    for (row, number) in chain.links.rows().zip(numbers(&chain.links)) {
        let _ = match row {
            Ok(Link { transition, after, .. }) => {
                let [pending, store] = state(after);

                let earlier =
                    if number > 1 { format!("\\sigma_{{{}}}", number - 1) } else { String::new() };
                let sigma = setter().math(&format!("\\sigma_{{{number}}} = "));
                let sigma = match &transition.binding {
                    Some(it) => sigma
                        .math(&format!("{earlier}\\{{"))
                        .parts(&maps(&it.variable, &it.value))
                        .math("\\}"),
                    None => sigma.math("\\emptyset"),
                };
                writeln!(
                    out,
                    "\\item[$\\Longrightarrow$] {}\\\\*\n  {pending};\\quad\n  {store};\\quad\n  {}",
                    label(Preamble::Packages, &transition.label),
                    sigma.finish()
                )
            }
            Err(omitted) => writeln!(
                out,
                "\\item[$\\Longrightarrow^{{*}}$] \\emph{{{}}}",
                count(omitted, "more step")
            ),
        };
    }
    *out += "\\end{list}\n";
}

/// The number of the step that each row ends in.
fn numbers<T>(links: &Listing<T>) -> impl Iterator<Item = usize> {
    links.rows().scan(0, |number, row| {
        *number += row.err().unwrap_or(1);
        Some(*number)
    })
}

/// Cuts a proof into trees that each fit a page. The others stand in them as 𝒟1, 𝒟2, ...
struct Cutter<'p> {
    proof: &'p [Inference],
    preamble: Preamble,
    is_cut: Vec<bool>,
    /// The roots of the trees that have a number, and are still to be written.
    waiting: VecDeque<usize>,
    numbered: usize,
}

fn columns(judgement: &Judgement) -> usize {
    Look::PLAIN.flat(&Look::PLAIN.judgement(judgement)).1
}

impl<'p> Cutter<'p> {
    fn new(proof: &'p [Inference], preamble: Preamble) -> Self {
        const REFERENCE: usize = 5;
        let mut is_cut = vec![false; proof.len()];
        let mut sizes = vec![(0, 0); proof.len()];
        for (index, inference) in proof.iter().enumerate().rev() {
            let own = columns(&inference.conclusion);
            let lines = own.div_ceil(LINE);
            let bar = inference.label.as_ref().map_or(0, |label| {
                (label.rule.name().len() + label.parameters.len().min(PARAMETERS)) * 3 / 4
            });
            let mut premises = inference.premises.clone();
            premises.sort_by_key(|&premise| std::cmp::Reverse(sizes[premise].0));
            let mut across: usize = premises.iter().map(|&premise| sizes[premise].0 + 2).sum();
            let mut height = 0;
            for &premise in &premises {
                let (width, tall) = sizes[premise];
                is_cut[premise] =
                    premises.len() > INFERENCES.len() || across > WIDTH || tall + lines > HEIGHT;
                across = if is_cut[premise] { across + REFERENCE - width } else { across };
                height = height.max(if is_cut[premise] { 1 } else { tall });
            }
            sizes[index] = (across.max(own.min(LINE) + bar), height + lines);
        }
        Self { proof, preamble, is_cut, waiting: VecDeque::new(), numbered: 0 }
    }

    fn reference(&mut self, root: usize) -> String {
        self.waiting.push_back(root);
        self.numbered += 1;
        format!("\\mathcal{{D}}_{{{}}}", self.numbered)
    }

    fn write(&mut self, out: &mut String, index: usize) {
        let Inference { conclusion, label: rule, premises } = &self.proof[index];
        let mut text = match conclusion {
            Judgement::Problem(problem) => formula(self.preamble, &aup(problem)),
            Judgement::Stored(variable) => {
                Setter::new(self.preamble).parts(&[Part::Term(variable)]).math("{} \\in S").finish()
            }
            Judgement::Omitted(omitted) => format!("\\emph{{{} more}}", digits(omitted)),
        };
        if columns(conclusion) > LINE {
            text = format!("\\parbox[b]{{0.75\\linewidth}}{{\\centering {text}}}");
        }
        let Some(rule) = rule else {
            let _ = match conclusion {
                Judgement::Problem(_) => {
                    writeln!(out, "\\AxiomC{{\\emph{{open}}}}\\noLine\\UnaryInfC{{{text}}}")
                }
                _ => writeln!(out, "\\AxiomC{{{text}}}"),
            };
            return;
        };
        let mut above = premises.len();
        if above == 0 || above > INFERENCES.len() {
            let references: Vec<String> =
                premises.iter().map(|&premise| self.reference(premise)).collect();
            let range = references
                .first()
                .zip(references.last())
                .map(|(first, last)| format!("${first} \\quad\\cdots\\quad {last}$"));
            let _ = writeln!(out, "\\AxiomC{{{}}}", range.unwrap_or_default());
            above = 1;
        } else {
            for &premise in premises {
                match self.is_cut[premise] {
                    true => _ = writeln!(out, "\\AxiomC{{${}$}}", self.reference(premise)),
                    false => self.write(out, premise),
                }
            }
        }
        let _ = writeln!(
            out,
            "\\RightLabel{{\\scriptsize {}}}\n\\{}InfC{{{text}}}",
            label(
                self.preamble,
                &Label { parameters: abridge(&rule.parameters, PARAMETERS), ..rule.clone() }
            ),
            INFERENCES[above - 1]
        );
    }
}

pub fn trees(out: &mut String, Proof(proof): &Proof, preamble: Preamble) {
    let mut cutter = Cutter::new(proof, preamble);
    let (begin, end) = match preamble {
        Preamble::Packages => (
            "\\begin{center}\\small\n\\sbox0{%\n",
            format!("\\DisplayProof}}%\n{FITTED}\n\\end{{center}}\n"),
        ),
        Preamble::Sheet => ("\\begin{tree}\n", "\\end{tree}\n".into()),
    };
    let mut next = Some(0);
    for number in 0.. {
        let Some(root) = next else { break };
        *out += begin;
        if number > 0 {
            let _ = writeln!(out, "$\\mathcal{{D}}_{{{number}}} =$\\quad");
        }
        cutter.write(out, root);
        *out += &end;
        next = cutter.waiting.pop_front();
    }
}

fn body(story: &Story) -> String {
    // No sectioning command, since a fragment can be in any class. The macro keeps the next list here.
    let keep = "\\nopagebreak\\csname @afterheading\\endcsname";
    let heading =
        |title: &str| format!("\n\\par\\bigskip\\noindent\\textbf{{{title}}}\\par{keep}\n");
    let quote = |set: String| format!("\\begin{{quote}}\\raggedright {set}\\end{{quote}}\n");
    let line = |parts: &[Part]| formula(Preamble::Packages, parts);
    let display = |parts: &[Part]| quote(line(parts));
    let problem = &story.tree.problem;
    let lines: Vec<String> = side_by_side(problem).iter().map(|side| line(side)).collect();
    let mut out = heading("Problem") + &quote(lines.join("\\\\\n"));
    let axioms = story.theory.iter().map(|(f, axioms)| {
        let letters: Vec<String> =
            axioms.letters().chars().map(|letter| format!("\\mathsf{{{letter}}}")).collect();
        let ax = setter().math("\\mathit{Ax}(").name(Role::Constant, f, &problem.variable.dialect);
        ax.math(&format!(") = \\{{{}\\}}", letters.join(","))).finish()
    });
    let units = story.theory.units.iter().map(|[f, e]| {
        let dialect = &problem.variable.dialect;
        let unit = setter().math("\\mathit{unit}(").name(Role::Constant, f, dialect);
        unit.math(") = ").name(Role::Constant, e, dialect).finish()
    });
    let axioms = axioms.chain(units);
    if !story.theory.is_empty() {
        let _ =
            writeln!(out, "{{\\raggedright where {}.\\par}}", crate::english::list(axioms, "and"));
    }
    out += &heading("Derivation");
    chain(&mut out, &story.chain);
    match &story.result {
        Some(answer) => {
            out += &(heading("Generalization") + &display(&[Part::Term(&answer.term)]));
            for side in 0..answer.columns {
                let input = input_phrase(side, answer.inputs).replacen('t', "T", 1);
                let substitution =
                    set(&answer.variables, |(variable, values)| maps(variable, &values[side]));
                let _ = write!(
                    out,
                    "\\noindent {input} is its instance under\\nopagebreak\n{}",
                    display(&substitution)
                );
            }
        }
        None => {
            let SoFar { variable, instance } = &story.chain.so_far;
            let image = setter().parts(&[Part::Term(variable)]).math("\\sigma = {}");
            out += &(heading("So far") + &quote(image.parts(&[Part::Term(instance)]).finish()));
        }
    }
    out += &heading("Inference tree");
    trees(&mut out, &story.proof, Preamble::Packages);
    out
}

pub fn fragment(story: &Story) -> String {
    format!("% A derivation by hopau, for \\input. It needs\n% {PACKAGES}\n{}", body(story))
}

pub fn document(story: &Story) -> String {
    let preamble = format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n{PACKAGES}\n\\raggedbottom\n"
    );
    format!("{preamble}\\begin{{document}}\n{}\\end{{document}}\n", body(story))
}
