//! The derivation in LaTeX: the chain of states as the paper sets it, and a bussproofs tree.

use std::collections::VecDeque;
use std::fmt::Write;

use super::tex_names::{name, operator, spelled};
use crate::english::{count, digits};
use crate::notation::Mark;
use crate::render::Look;
use crate::session::report::*;
use crate::term::{Expr, Role};

const PACKAGES: &str = "\\usepackage{amsmath,amssymb,bussproofs,graphicx}";

/// A tree is cut into parts of at most this many characters across, and this many lines high.
const WIDTH: usize = 104;
const HEIGHT: usize = 14;
/// A longer judgement is set as a paragraph.
const LINE: usize = 84;
/// All that bussproofs can put on one bar.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

fn symbol(text: &str) -> String {
    if text.starts_with(|first: char| first.is_alphanumeric() || first == '_') {
        name(text)
    } else {
        operator(text)
    }
}

/// The penalties make a line break between A, S and σ if it can, else between problems, else at ≜,
/// and within a term last.
pub fn term(expr: &Expr) -> String {
    let mut out = String::new();
    let mut after_operator = false;
    expr.marks(|mark| {
        match mark {
            Mark::Name(Role::Type, ty) => {
                out += &format!(
                    "\\mathit{{{}}}",
                    ty.split("->").map(spelled).collect::<Vec<_>>().join("\\to ")
                )
            }
            Mark::Name(_, text) => out += &symbol(text),
            Mark::Infix(_, text) => out += &format!(" \\mathbin{{{}}} ", symbol(text)),
            Mark::Sign(':') => out += "{:}",
            Mark::Sign('.') => out += ".\\,",
            Mark::Sign(' ') => out += "\\ ",
            Mark::Sign(sign @ ('{' | '}')) => out.extend(['\\', sign]),
            Mark::Sign('\'') => out += "\\text{'}",
            Mark::Sign(sign) => out.push(sign),
            Mark::Lambda => out += "\\lambda ",
            Mark::Gap(_) => out += "\\ldots ",
            // TeX reads a line at a time into a buffer of fixed size.
            Mark::Begin { spaced: true } if !after_operator => {
                // Math mode drops spaces, and between two names there is nothing else.
                if !out.ends_with(',') {
                    out += "\\;";
                }
                out += if line_length(&out) > 400 { "\\penalty300\n" } else { "\\penalty300 " }
            }
            Mark::Begin { .. } | Mark::End | Mark::Changed(_) => {}
        }
        after_operator = matches!(mark, Mark::Infix(..));
    });
    out
}

fn line_length(text: &str) -> usize {
    text.len() - text.rfind('\n').unwrap_or(0)
}

fn sides([left, right]: &[Expr; 2]) -> String {
    format!("{} \\penalty100\\triangleq {}", term(left), term(right))
}

fn aup(aup: &Aup) -> String {
    format!("{} : {}", term(&aup.variable), sides(&aup.sides))
}

fn maps(variable: &str, value: &Expr) -> String {
    format!("{} \\mapsto {}", symbol(&value.dialect.spell(Role::Variable, variable)), term(value))
}

fn set<T>(members: &Listing<T>, member: impl Fn(&T) -> String) -> String {
    let rows: Vec<String> =
        members.rows().map(|row| row.map_or_else(|_| "\\ldots".into(), &member)).collect();
    if rows.is_empty() {
        "\\emptyset".into()
    } else {
        format!("\\{{{}\\}}", rows.join(",\\;\\penalty30\n  "))
    }
}

pub fn label(label: &Label) -> String {
    let word = |word: &str| match word {
        "->" => "\\mapsto ".into(),
        _ if word.contains('=') || !word.contains(char::is_alphabetic) => {
            word.replace('{', "\\{").replace('}', "\\}") + "\\ "
        }
        _ => {
            let inner = word.trim_matches(['{', '}', ',']);
            let (before, after) = word.split_once(inner).unwrap_or_default();
            format!("{}{}{}\\,", spelled(before), name(inner), spelled(after))
        }
    };
    let parameters: String = label.parameters.split_whitespace().map(word).collect();
    format!(
        "\\textsf{{{}}}{}",
        label.rule,
        if parameters.is_empty() { String::new() } else { format!(" ${parameters}$") }
    )
}

fn chain(out: &mut String, chain: &Chain) {
    let state =
        |snapshot: &Snapshot| [&snapshot.pending, &snapshot.store].map(|part| set(part, aup));
    *out += "\\begin{list}{}{\\setlength{\\leftmargin}{2.6em}\\setlength{\\labelwidth}{2em}\\setlength{\\itemsep}{2pt}\\raggedright\\interlinepenalty=2000}\n";
    let [pending, store] = state(&chain.start);
    let _ = writeln!(out, "\\item ${pending}$;\\quad ${store}$;\\quad $\\emptyset$");
    for (row, number) in chain.links.rows().zip(numbers(&chain.links)) {
        let _ = match row {
            Ok(Link { transition, after, .. }) => {
                let [pending, store] = state(after);
                let binding = maps(&transition.binding.variable, &transition.binding.value);
                let earlier =
                    if number > 1 { format!("\\sigma_{{{}}}", number - 1) } else { String::new() };
                writeln!(
                    out,
                    "\\item[$\\Longrightarrow$] {}\\\\*\n  ${pending}$;\\quad\n  ${store}$;\\quad\n  $\\sigma_{{{number}}} = {earlier}\\{{{binding}\\}}$",
                    label(&transition.label)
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
    is_cut: Vec<bool>,
    /// The roots of the trees that have a number, and are still to be written.
    waiting: VecDeque<usize>,
    numbered: usize,
}

fn columns(judgement: &Judgement) -> usize {
    Look::PLAIN.flat(&Look::PLAIN.judgement(judgement)).1
}

impl<'p> Cutter<'p> {
    fn new(proof: &'p [Inference]) -> Self {
        const REFERENCE: usize = 5;
        let mut is_cut = vec![false; proof.len()];
        let mut sizes = vec![(0, 0); proof.len()];
        for (index, inference) in proof.iter().enumerate().rev() {
            let own = columns(&inference.conclusion);
            let lines = own.div_ceil(LINE);
            let bar = inference
                .label
                .as_ref()
                .map_or(0, |label| (label.rule.name().len() + label.parameters.len()) * 3 / 4);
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
        Self { proof, is_cut, waiting: VecDeque::new(), numbered: 0 }
    }

    fn reference(&mut self, root: usize) -> String {
        self.waiting.push_back(root);
        self.numbered += 1;
        format!("\\mathcal{{D}}_{{{}}}", self.numbered)
    }

    fn write(&mut self, out: &mut String, index: usize) {
        let Inference { conclusion, label: rule, premises } = &self.proof[index];
        let mut text = match conclusion {
            Judgement::Problem(problem) => format!("${}$", aup(problem)),
            Judgement::Stored(variable) => format!("${} \\in S$", term(variable)),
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
            label(rule),
            INFERENCES[above - 1]
        );
    }
}

pub fn trees(out: &mut String, Proof(proof): &Proof) {
    let mut cutter = Cutter::new(proof);
    let mut next = Some(0);
    for number in 0.. {
        let Some(root) = next else { break };
        *out += "\\begin{center}\\small\n\\sbox0{%\n";
        if number > 0 {
            let _ = writeln!(out, "$\\mathcal{{D}}_{{{number}}} =$\\quad");
        }
        cutter.write(out, root);
        *out += "\\DisplayProof}%\n\\ifdim\\wd0>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi\n\\end{center}\n";
        next = cutter.waiting.pop_front();
    }
}

fn body(story: &Story) -> String {
    // No sectioning command, since a fragment can be in any class. The macro keeps the next list here.
    let keep = "\\nopagebreak\\csname @afterheading\\endcsname";
    let heading =
        |title: &str| format!("\n\\par\\bigskip\\noindent\\textbf{{{title}}}\\par{keep}\n");
    let display = |math: &str| format!("\\begin{{quote}}\\raggedright ${math}$\\end{{quote}}\n");
    let mut out = heading("Problem") + &display(&sides(&story.tree.problem.sides));
    let axioms = story.theory.iter().map(|(f, axioms)| {
        let letters: Vec<String> =
            axioms.letters().chars().map(|letter| format!("\\mathsf{{{letter}}}")).collect();
        format!("$\\mathit{{Ax}}({}) = \\{{{}\\}}$", symbol(f), letters.join(","))
    });
    if !story.theory.is_empty() {
        let _ = writeln!(out, "\\noindent where {}.", crate::english::list(axioms, "and"));
    }
    out += &heading("Derivation");
    chain(&mut out, &story.chain);
    match &story.result {
        Some(answer) => {
            out += &(heading("Generalization") + &display(&term(&answer.term)));
            for (side, word) in ["left", "right"].into_iter().enumerate() {
                let substitution =
                    set(&answer.variables, |(variable, values)| maps(variable, &values[side]));
                let _ = write!(
                    out,
                    "\\noindent The {word} side is its instance under\\nopagebreak\n{}",
                    display(&substitution)
                );
            }
        }
        None => {
            let SoFar { variable, instance } = &story.chain.so_far;
            out += &(heading("So far")
                + &display(&format!("{}\\sigma = {}", term(variable), term(instance))));
        }
    }
    out += &heading("Inference tree");
    trees(&mut out, &story.proof);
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
