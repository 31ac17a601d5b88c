//! The derivation in LaTeX: the chain of states as the paper sets it, and a bussproofs tree.

use std::collections::VecDeque;
use std::fmt::Write;

use super::formula::{Formula, FormulaPart, aup, set, side_by_side};
use super::story::{Listener, sigma, substitutions, tell};
use super::tex_document::Tex;
use super::tex_formula::{Preamble, Setter, formula, label};
use super::{answers, tikz};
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
pub const FITTED: &str = r"\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\dimexpr\ht0+\dp0>.9\textheight\resizebox*{!}{.9\textheight}{\usebox0}\else\usebox0\fi";

fn setter() -> Setter {
    Setter::new(Preamble::Packages)
}

/// Cuts a proof into trees that each fit a page. The others stand in them as 𝒟1, 𝒟2, ...
struct ProofCutter<'p> {
    proof: &'p [ProofStep],
    preamble: Preamble,
    is_cut: Vec<bool>,
    /// The roots of the trees that have a number, and are still to be written.
    waiting: VecDeque<usize>,
    numbered: usize,
}

fn columns(judgement: &Conclusion) -> usize {
    Look::PLAIN.flat(&Look::PLAIN.judgement(judgement)).1
}

impl<'p> ProofCutter<'p> {
    fn new(proof: &'p [ProofStep], preamble: Preamble) -> Self {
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
        let ProofStep { conclusion, label: rule, premises } = &self.proof[index];
        let mut text = match conclusion {
            Conclusion::Problem(problem) => formula(self.preamble, &aup(problem)),
            Conclusion::Stored(variable) => Setter::new(self.preamble)
                .parts(&[FormulaPart::Term(variable)])
                .math("{} \\in S")
                .finish(),
            Conclusion::Omitted(omitted) => format!("\\emph{{{} more}}", digits(omitted)),
        };
        if columns(conclusion) > LINE {
            text = format!("\\parbox[b]{{0.75\\linewidth}}{{\\centering {text}}}");
        }
        let Some(rule) = rule else {
            let _ = match conclusion {
                Conclusion::Problem(_) => {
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
    let mut cutter = ProofCutter::new(proof, preamble);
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

/// The body of the document.
#[derive(Default)]
struct Handout(String);

fn line(parts: &[FormulaPart]) -> String {
    formula(Preamble::Packages, parts)
}

fn state(snapshot: &Snapshot) -> [String; 2] {
    [&snapshot.pending, &snapshot.store].map(|part| line(&set(part, aup)))
}

impl Handout {
    /// No sectioning command, since a fragment can be in any class. The macro keeps the next list here.
    fn heading(&mut self, title: &str) {
        let keep = "\\nopagebreak\\csname @afterheading\\endcsname";
        let _ = writeln!(self.0, "\n\\par\\bigskip\\noindent\\textbf{{{title}}}\\par{keep}");
    }

    fn quote(&mut self, set: &str) {
        let _ = writeln!(self.0, "\\begin{{quote}}\\raggedright {set}\\end{{quote}}");
    }
}

impl Listener for Handout {
    fn problem(&mut self, problem: &Aup, theory: &Assumptions) {
        let lines: Vec<String> = side_by_side(problem).iter().map(|side| line(side)).collect();
        self.heading("Problem");
        self.quote(&lines.join("\\\\\n"));
        let dialect = &problem.variable.dialect;
        let axioms = theory.iter().map(|(f, axioms)| {
            let letters: Vec<String> =
                axioms.letters().chars().map(|letter| format!("\\mathsf{{{letter}}}")).collect();
            let ax = setter().math("\\mathit{Ax}(").name(Role::Constant, f, dialect);
            ax.math(&format!(") = \\{{{}\\}}", letters.join(","))).finish()
        });
        let units = theory.units.iter().map(|[f, e]| {
            let unit = setter().math("\\mathit{unit}(").name(Role::Constant, f, dialect);
            unit.math(") = ").name(Role::Constant, e, dialect).finish()
        });
        if !theory.is_empty() {
            let all = crate::english::list(axioms.chain(units), "and");
            let _ = writeln!(self.0, "{{\\raggedright where {all}.\\par}}");
        }
    }

    fn start(&mut self, snapshot: &Snapshot, _: Option<&Link>) {
        self.heading("Derivation");
        self.0 += "\\begin{list}{}{\\setlength{\\leftmargin}{2.6em}\\setlength{\\labelwidth}{2em}\\setlength{\\itemsep}{2pt}\\raggedright\\interlinepenalty=2000}\n";
        let [pending, store] = state(snapshot);
        let _ = writeln!(self.0, "\\item {pending};\\quad {store};\\quad $\\emptyset$");
    }

    fn step(&mut self, number: usize, Link { transition, after, .. }: &Link, _: Option<&Link>) {
        let [pending, store] = state(after);
        let mut named = format!("\\sigma_{{{number}}} = ");
        if number > 1 && transition.binding.is_some() {
            let _ = write!(named, "\\sigma_{{{}}}", number - 1);
        }
        let _ = writeln!(
            self.0,
            "\\item[$\\Longrightarrow$] {}\\\\*\n  {pending};\\quad\n  {store};\\quad\n  {}",
            label(Preamble::Packages, &transition.label),
            setter().math(&named).parts(&sigma(Vec::new(), transition)).finish()
        );
    }

    fn skip(&mut self, steps: usize) {
        let steps = count(steps, "more step");
        let _ = writeln!(self.0, "\\item[$\\Longrightarrow^{{*}}$] \\emph{{{steps}}}");
    }

    fn end(&mut self, outcome: Result<&Answer, &SoFar>, picture: Option<&Picture>) {
        self.0 += "\\end{list}\n";
        match outcome {
            Ok(answer) => {
                self.heading("Generalization");
                self.quote(&line(&[FormulaPart::Term(&answer.term)]));
                for (side, bindings) in substitutions(answer) {
                    let input = input_phrase(side, answer.inputs).replacen('t', "T", 1);
                    let _ =
                        writeln!(self.0, "\\noindent {input} is its instance under\\nopagebreak");
                    self.quote(&line(&set(&bindings, Formula::clone)));
                }
            }
            Err(SoFar { variable, instance }) => {
                let image = setter().parts(&[FormulaPart::Term(variable)]).math("\\sigma = {}");
                self.heading("So far");
                self.quote(&image.parts(&[FormulaPart::Term(instance)]).finish());
            }
        }
        self.0.extend(picture.map(tikz::picture));
    }

    fn answers(&mut self, set: &AnswerSet) {
        self.heading("Answers");
        let set = answers::whole(&Tex(Preamble::Packages), set);
        let _ = writeln!(self.0, "{{\\raggedright {set}\\par}}");
    }

    fn proof(&mut self, proof: &Proof) {
        self.heading("Inference tree");
        trees(&mut self.0, proof, Preamble::Packages);
    }
}

fn body(story: &Story) -> String {
    let mut handout = Handout::default();
    tell(story, &mut handout);
    handout.0
}

pub fn fragment(story: &Story) -> String {
    format!(
        "% A derivation by hopau, for \\input. It has a picture if tikz is loaded, and it needs\n% {PACKAGES}\n{}",
        body(story)
    )
}

pub fn document(story: &Story) -> String {
    let preamble = format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n{PACKAGES}\n{}\\raggedbottom\n",
        tikz::PACKAGE
    );
    format!("{preamble}\\begin{{document}}\n{}\\end{{document}}\n", body(story))
}
