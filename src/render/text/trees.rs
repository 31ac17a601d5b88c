//! The tree of what has been explored, and a derivation as an inference tree.

use crate::english::count;
use crate::render::page::{Doc, Printout, fill, then, verbatim};
use crate::render::{Look, Style};
use crate::session::report::{Conclusion, Label, Proof, ProofStep, Stretch, Tree};
use crate::term::Expr;

/// Deeper levels of an outline are indented no further.
const DEEPEST: usize = 12;
/// No proof with more inferences fits a screen side by side.
const MOST_SIDE_BY_SIDE: usize = 200;

/// The guide lines of an outline, whose rows come in prefix order.
#[derive(Default)]
struct Guides(Vec<bool>);

impl Guides {
    /// What stands before a row's first line, and before its others. `level` counts the forks above
    /// it, and `fork` is set if it begins a branch: to whether another follows.
    fn before(&mut self, look: &Look, level: usize, fork: Option<bool>) -> [Doc; 2] {
        self.0.truncate(level - usize::from(fork.is_some()));
        self.0.extend(fork);
        let shown = &self.0[self.0.len().saturating_sub(DEEPEST)..];
        let mut lines: Vec<&str> =
            shown.iter().map(|&goes_on| if goes_on { "│  " } else { "   " }).collect();
        let under = lines.concat();
        if let Some((goes_on, last)) = fork.zip(lines.last_mut()) {
            *last = if goes_on { "├─ " } else { "└─ " };
        }
        [lines.concat(), under].map(|guide| look.sign(Style::Dim, &guide))
    }
}

/// For rows in prefix order: the number of forks above each, and whether it begins a branch.
fn outline(parents: &[Option<usize>]) -> Vec<(usize, Option<bool>)> {
    let mut children = vec![0; parents.len()];
    parents.iter().flatten().for_each(|&parent| children[parent] += 1);
    let mut left = children.clone();
    let mut rows: Vec<(usize, Option<bool>)> = Vec::new();
    for parent in parents {
        rows.push(parent.map_or((0, None), |parent| {
            left[parent] -= 1;
            let forks = children[parent] > 1;
            (rows[parent].0 + usize::from(forks), forks.then_some(left[parent] > 0))
        }));
    }
    rows
}

impl Look {
    pub fn judgement(&self, judgement: &Conclusion) -> Doc {
        match judgement {
            Conclusion::Problem(aup) => self.aup(aup),
            Conclusion::Stored(variable) => {
                self.term(variable).append(self.sign(Style::Dim, " ∈ S"))
            }
            Conclusion::Omitted(count) => self.omitted(*count),
        }
    }

    /// The nodes of a stretch.
    pub fn nodes(&self, stretch: &Stretch) -> String {
        let (first, last) = (stretch.nodes.start(), stretch.nodes.end());
        if first == last { first.to_string() } else { format!("{first}-{last}") }
    }

    pub fn labels(&self, stretch: &Stretch) -> Doc {
        let step = |(label, pair): &(Label, Option<[Expr; 2]>)| {
            let pair =
                pair.as_ref().map(|pair| Doc::text("(").append(self.sides(pair)).append(")"));
            self.label(label).append(pair.map(|pair| then(pair).nest(2)))
        };
        fill(self.members(&stretch.labels, step), ",")
    }
}

/// A rectangle of text, from its bottom line up.
struct TextBox {
    /// Each line, with its indent and the columns that it takes.
    lines: Vec<(usize, String, usize)>,
    width: usize,
    /// The columns of the bottom line.
    base: (usize, usize),
}

impl TextBox {
    fn line(look: &Look, doc: &Doc) -> Self {
        let (text, width) = look.flat(doc);
        Self { lines: vec![(0, text, width)], width, base: (0, width) }
    }

    fn shift(&mut self, by: usize) {
        self.lines.iter_mut().for_each(|(indent, ..)| *indent += by);
        (self.width, self.base) = (self.width + by, (self.base.0 + by, self.base.1 + by));
    }

    fn beside(mut self, mut right: Self) -> Self {
        right.shift(self.width + 2);
        self.lines.resize(self.lines.len().max(right.lines.len()), (0, String::new(), 0));
        for ((start, text, columns), (indent, more, more_columns)) in
            self.lines.iter_mut().zip(right.lines)
        {
            *text += &format!("{:1$}{more}", "", indent - *start - *columns);
            *columns = indent - *start + more_columns;
        }
        Self { lines: self.lines, width: right.width, base: (self.base.0, right.base.1) }
    }

    fn of(look: &Look, proof: &[ProofStep], index: usize) -> Self {
        let ProofStep { conclusion, label, premises } = &proof[index];
        let mut below = Self::line(look, &look.judgement(conclusion));
        let mut above = match (label, conclusion) {
            (Some(_), _) => {
                premises.iter().map(|&premise| Self::of(look, proof, premise)).reduce(Self::beside)
            }
            (None, Conclusion::Problem(_)) => {
                Some(Self::line(look, &verbatim(Style::Notice, "open")))
            }
            (None, _) => return below,
        }
        .unwrap_or(Self { lines: Vec::new(), width: 0, base: (0, 0) });
        let (upper, lower) = (above.base.0.midpoint(above.base.1), below.width / 2);
        above.shift(lower.saturating_sub(upper));
        below.shift(upper.saturating_sub(lower));
        let (start, end) = (above.base.0.min(below.base.0), above.base.1.max(below.base.1));
        let bar = label.iter().map(|label| {
            let (text, columns) = look.flat(
                &look
                    .sign(Style::Dim, &"─".repeat(end - start))
                    .append(" ")
                    .append(look.label(label)),
            );
            (start, text, columns)
        });
        let lines: Vec<_> = below.lines.into_iter().chain(bar).chain(above.lines).collect();
        Self {
            width: lines.iter().map(|(indent, _, columns)| indent + columns).max().unwrap_or(0),
            lines,
            base: below.base,
        }
    }
}

impl Printout {
    pub(super) fn tree(&mut self, tree: &Tree) {
        let look = self.look;
        let mut guides = Guides::default();
        let parents: Vec<_> = tree.stretches.iter().map(|stretch| stretch.parent).collect();
        for (stretch, (level, fork)) in tree.stretches.iter().zip(outline(&parents)) {
            if self.is_stopped() {
                return;
            }
            let [lead, under] = guides.before(&look, level, fork);
            let mut body = if stretch.parent.is_none() {
                look.aup(&tree.problem)
            } else {
                look.labels(stretch)
            };
            if stretch.current {
                body = body.append(then(look.sign(Style::Notice, "◀ you are here")));
            }
            if let Some((result, least)) = &stretch.result {
                let sign = match least {
                    Some(true) => look.sign(Style::Good, "✓ "),
                    Some(false) => look.sign(Style::Dim, "✗ "),
                    None => look.sign(Style::Dim, "? "),
                };
                body = body.append(Doc::hardline()).append(sign).append(look.term(result));
            }
            let nodes = format!("{}  ", look.nodes(stretch));
            let under = under.append(" ".repeat(nodes.len()));
            self.guided(
                lead.append(verbatim(
                    if stretch.on_path { Style::Strong } else { Style::Plain },
                    &nodes,
                )),
                Some(under),
                body,
            );
        }
        if tree.omitted_nodes > 0 {
            self.say(Style::Dim, &format!("… {}", count(tree.omitted_nodes, "more node")));
        }
        let mut footer = "`goto N` goes to node N.".to_owned();
        if tree.stretches.iter().any(|stretch| stretch.result.is_some()) {
            footer += if tree.absolute {
                " ✓ marks a least general result, and ✗ one that is not."
            } else {
                " ✓ marks the least general of these results."
            };
        }
        if tree.stretches.iter().any(|stretch| matches!(stretch.result, Some((_, None)))) {
            footer += " Those with ? would take long to compare.";
        }
        self.say(Style::Dim, &footer);
    }

    pub(super) fn proof(&mut self, Proof(proof): &Proof) {
        let look = self.look;
        let figure = (proof.len() <= MOST_SIDE_BY_SIDE).then(|| TextBox::of(&look, proof, 0));
        if let Some(figure) = figure.filter(|figure| figure.width <= look.width) {
            return figure
                .lines
                .iter()
                .rev()
                .for_each(|(indent, text, _)| self.out += &format!("{:indent$}{text}\n", ""));
        }
        let mut parents = vec![None; proof.len()];
        for (index, inference) in proof.iter().enumerate() {
            inference.premises.iter().for_each(|&premise| parents[premise] = Some(index));
        }
        let mut guides = Guides::default();
        for (inference, (level, fork)) in proof.iter().zip(outline(&parents)) {
            if self.is_stopped() {
                return;
            }
            let [lead, under] = guides.before(&look, level, fork);
            let reason = match (&inference.label, &inference.conclusion) {
                (Some(label), _) => then(verbatim(Style::Dim, " by ").append(look.label(label))),
                (None, Conclusion::Problem(_)) => then(verbatim(Style::Notice, " open")),
                (None, _) => Doc::nil(),
            };
            self.guided(
                lead,
                Some(under),
                look.judgement(&inference.conclusion).append(reason).nest(2),
            );
        }
    }
}
