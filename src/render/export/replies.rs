//! Replies as the running text of a document, whose reader has no prompt.

use super::answers;
use super::formula::{Formula, FormulaPart, aup, maps, set, side_by_side, terms};
use super::markup::Markup;
use super::story::{Listener, sigma, tell_steps};
use crate::calculus::Rule;
use crate::english::{count, list};
use crate::render::{Look, text};
use crate::session::report::*;
use crate::syntax::table;
use crate::term::Expr;

pub struct Composer<'m> {
    markup: &'m dyn Markup,
    out: String,
    /// The steps of the moves that have come in a row, which are set as one derivation.
    steps: Vec<(String, String)>,
}

/// A text without its sentences that name a command.
fn without_advice(text: &str) -> String {
    let names_a_command = |sentence: &&str| {
        let mut quoted = sentence.split('`').skip(1).step_by(2);
        quoted.any(|it| table::find(it.split(' ').next().unwrap_or(it)).is_some())
    };
    text.split_inclusive(". ")
        .filter(|it| !names_a_command(it))
        .collect::<String>()
        .trim_end()
        .into()
}

impl Listener for Composer<'_> {
    fn problem(&mut self, problem: &Aup, theory: &Assumptions) {
        self.display(&side_by_side(problem));
        if !theory.is_empty() {
            self.say(&format!("where {}.", text::theory(theory)));
        }
    }

    fn start(&mut self, state: &Snapshot, _: Option<&Link>) {
        self.paragraph(&format!("From {}:", self.snapshot(state, vec![FormulaPart::Sign("∅")])));
    }

    fn step(&mut self, _: usize, Link { transition, after, .. }: &Link, _: Option<&Link>) {
        let state = self.snapshot(after, sigma(vec![FormulaPart::Sign("σ")], transition));
        self.steps.push((self.markup.label(&transition.label), state));
    }

    fn skip(&mut self, steps: usize) {
        self.steps
            .push((self.markup.formula(&[FormulaPart::Sign("…")]), count(steps, "more step")));
    }

    fn end(&mut self, outcome: Result<&Answer, &SoFar>, picture: Option<&Picture>) {
        self.paragraph(&match outcome {
            Ok(answer) => format!("This ends in {}", answers::answer(self.markup, answer)),
            Err(so_far) => format!("So far there is {}.", self.term(&so_far.instance)),
        });
        picture.into_iter().for_each(|picture| self.add(&self.markup.picture(picture)));
    }

    fn answers(&mut self, set: &AnswerSet) {
        self.add(&answers::whole(self.markup, set));
    }
}

impl<'m> Composer<'m> {
    pub fn new(markup: &'m dyn Markup) -> Self {
        Self { markup, out: String::new(), steps: Vec::new() }
    }

    pub fn add(&mut self, block: &str) {
        if !self.steps.is_empty() {
            self.out += &self.markup.steps(&std::mem::take(&mut self.steps));
        }
        self.out += block;
    }

    pub fn finish(mut self) -> String {
        self.add("");
        self.out
    }

    fn paragraph(&mut self, set: &str) {
        self.add(&self.markup.paragraph(set));
    }

    fn bullets(&mut self, items: impl Iterator<Item = String>) {
        self.add(&self.markup.list(&items.map(|item| (None, item)).collect::<Vec<_>>()));
    }

    fn display(&mut self, lines: &[Formula]) {
        let lines: Vec<String> = lines.iter().map(|line| self.markup.formula(line)).collect();
        self.add(&self.markup.display(&lines.join(self.markup.line_break())));
    }

    fn snapshot(&self, state: &Snapshot, sigma: Formula) -> String {
        let parts = [set(&state.pending, aup), set(&state.store, aup), sigma];
        parts.map(|part| self.markup.formula(&part)).join("; ")
    }

    fn say(&mut self, sentence: &str) {
        if !sentence.is_empty() {
            self.paragraph(&self.markup.text(sentence));
        }
    }

    fn term(&self, term: &Expr) -> String {
        self.markup.formula(&[FormulaPart::Term(term)])
    }

    fn transition(&self, step: &Transition, is_brief: bool) -> (String, String) {
        let markup = self.markup;
        let Some(binding) = &step.binding else {
            let (result, posed) =
                (self.term(&step.so_far.instance), markup.formula(&aup(step.subject())));
            return (
                markup.label(&step.label),
                format!("the result {result} meets the next term in {posed}."),
            );
        };
        let [problem, binding] = [aup(&step.consumed), maps(&binding.variable, &binding.value)]
            .map(|formula| markup.formula(&formula));
        let made = markup.formula(&set(&step.made, aup));
        let effect = match step.label.rule {
            _ if is_brief || step.made.total() == 0 => format!("{problem} gives {binding}."),
            Via::Rule(Rule::Sol) => format!("{problem} gives {binding}, and stores {made}."),
            _ => format!("{problem} gives {binding}, and leaves {made}."),
        };
        (markup.label(&step.label), effect)
    }

    fn transitions<'t>(
        &mut self,
        rows: impl Iterator<Item = Result<&'t Transition, usize>>,
        is_brief: bool,
    ) {
        for row in rows {
            match row {
                Ok(step) => self.steps.push(self.transition(step, is_brief)),
                Err(steps) => self.skip(steps),
            }
        }
    }

    fn decision(&mut self, decision: &DecisionView) {
        let markup = self.markup;
        let problem = markup.formula(&terms(&decision.problem));
        if decision.candidates.total() > 0 {
            let [left, right] = decision.heads.each_ref().map(|heads| {
                let heads: Vec<_> = heads.rows().map(|row| row.map_or("…", |it| it)).collect();
                markup.code(&format!("({})", heads.join(", ")))
            });
            self.paragraph(&format!(
                "In {problem} the heads of the arguments are {left} and {right}. The choice function has these candidates, where {} aligns a head at position i on the left with one at j on the right:",
                markup.code("a[i,j]")
            ));
            let candidate = |row: Result<&CandidateView, usize>| match row {
                Ok(CandidateView { alignments, lgg, .. }) => {
                    let lgg = match lgg {
                        Ok((lgg, _)) => format!("has the lgg {}", self.term(lgg)),
                        Err(why) => markup.text(&format!("is infeasible: {why}")),
                    };
                    format!("{} {lgg}.", markup.code(alignments))
                }
                Err(more) => count(more, "more candidate"),
            };
            let candidates: Vec<String> = decision.candidates.rows().map(candidate).collect();
            self.bullets(candidates.into_iter());
        }
        let winner = decision.candidates.shown().find(|candidate| candidate.won);
        let reason = text::reason(decision);
        self.say(&winner.map_or(reason.clone(), |CandidateView { alignments, .. }| {
            reason.replacen(alignments, &format!("`{alignments}`"), 1)
        }));
    }

    fn moved(&mut self, moved: &Moved) {
        let before = moved.decision.as_ref().map_or(0, |(before, _)| *before);
        self.transitions(moved.transitions.rows().take(before), moved.is_brief);
        moved.decision.iter().for_each(|(_, decision)| self.decision(decision));
        self.transitions(moved.transitions.rows().skip(before), moved.is_brief);
        match &moved.state {
            Some(state) if state.node == 0 => self.say("From the problem as it was posed:"),
            Some(state) => {
                let so_far = self.term(&state.so_far.instance);
                self.add(
                    &self.markup.paragraph(&format!("From the state that has {so_far} so far:")),
                );
            }
            None => {}
        }
        if let Some(stop) = moved.stop {
            self.say(&format!("The derivation is not done: {stop}."));
        }
        match (&moved.branches, &moved.position.ahead) {
            (Some(list), _) => self.branches(list),
            (None, Ahead::End(Some(answer))) if moved.transitions.total() > 0 => {
                self.end(Ok(answer), None);
            }
            _ => {}
        }
    }

    fn trace(&mut self, chain: &Trace) {
        if chain.is_brief {
            self.start(&chain.start, None);
            self.transitions(chain.links.rows().map(|row| row.map(|it| &it.transition)), true);
        } else {
            tell_steps(chain, self);
        }
        let opening = if chain.finished { "This ends in" } else { "So far there is" };
        self.paragraph(&format!("{opening} {}.", self.term(&chain.so_far.instance)));
    }

    fn state(&mut self, state: &StateView) {
        let sigma = set(&state.bindings, |it| maps(&it.variable, &it.value));
        let (parts, so_far) =
            (self.snapshot(&state.snapshot, sigma), self.term(&state.so_far.instance));
        self.paragraph(&format!("The state is {parts}, with {so_far} so far."));
    }

    fn rules(&mut self, rules: &Abridged<Applicable>) {
        let markup = self.markup;
        let item = |row: Result<&Applicable, usize>| match row {
            Ok(Applicable { rules, problem, .. }) => {
                let rules = list(rules.iter().map(|rule| rule.name()), "or");
                format!("{rules} applies to {}.", markup.formula(&aup(problem)))
            }
            Err(more) => count(more, "more problem"),
        };
        match rules.total() {
            0 => self.say("No rule applies."),
            _ => self.bullets(rules.rows().map(item)),
        }
    }

    /// Each stretch has its place in an outline, such as 2.1.
    fn tree(&mut self, tree: &Tree) {
        let markup = self.markup;
        let step = |row: Result<&(Label, Option<[Expr; 2]>), usize>| match row {
            Ok((label, None)) => markup.label(label),
            Ok((label, Some([left, right]))) => {
                let pair = markup.formula(&[
                    FormulaPart::Term(left),
                    FormulaPart::Sign(" ≜ "),
                    FormulaPart::Term(right),
                ]);
                format!("{} on {pair}", markup.label(label))
            }
            Err(more) => count(more, "more step"),
        };
        let (mut places, mut items) = (vec![(String::new(), 0)], Vec::new());
        for stretch in &tree.stretches[1..] {
            let (above, children) = &mut places[stretch.parent.unwrap_or(0)];
            *children += 1;
            let place = format!("{above}.{children}").trim_start_matches('.').to_owned();
            let steps: Vec<String> = stretch.labels.rows().map(step).collect();
            let result = stretch.result.as_ref().map(|(term, is_least)| {
                let rank = match (is_least, tree.absolute) {
                    (Some(true), true) => ", which is least general",
                    (Some(true), false) => ", which is least general among these",
                    (Some(false), _) => ", which is not least general",
                    (None, _) => "",
                };
                format!(" This ends in {}{rank}.", self.term(term))
            });
            items.push((
                None,
                format!(
                    "{} {}.{}",
                    markup.strong(&place),
                    steps.join(", "),
                    result.unwrap_or_default()
                ),
            ));
            places.push((place, 0));
        }
        if !items.is_empty() {
            self.say("These derivations have been followed, where 1.2 is the second way to go on from 1:");
            self.add(&markup.list(&items));
        }
    }

    fn bindings(&self, bindings: &[Binding]) -> String {
        let bindings = Abridged::from(bindings.to_vec());
        self.markup.formula(&set(&bindings, |it| maps(&it.variable, &it.value)))
    }

    fn comparison(&mut self, comparison: &Comparison) {
        let [first, second] = comparison.terms.each_ref().map(|term| self.term(term));
        let relation = comparison.relation();
        let link = match relation {
            "equivalent" => "to",
            "incomparable" => "with",
            _ => "than",
        };
        let ways =
            comparison.substitutions.iter().zip(["first to the second", "second to the first"]);
        let ways: String = ways
            .filter_map(|(it, way)| {
                Some(format!(" {} takes the {way}.", self.bindings(it.as_ref()?)))
            })
            .collect();
        self.paragraph(&format!("{first} is {relation} {link} {second}.{ways}"));
    }

    fn verdict(&mut self, verdict: &Verdict) {
        let fault =
            text::fault(verdict).filter(|_| !matches!(verdict.finding, Finding::Least { .. }));
        let finding = fault.unwrap_or("it is a least general generalization".into());
        self.paragraph(&format!("{}: {}.", self.term(&verdict.term), self.markup.text(&finding)));
    }

    fn branches(&mut self, list: &BranchList) {
        let markup = self.markup;
        let problem = markup.formula(&terms(&list.problem));
        let some = if list.total > list.shown.len().into() { ", among them these" } else { "" };
        self.add(
            &markup.paragraph(&format!("{problem} has {}{some}:", count(&list.total, "branch"))),
        );
        let item = |branch: &BranchView| {
            let made = markup.formula(&set(&branch.made, terms));
            let behind = match branch.least {
                Some(true) => " It leads to a least general generalization.",
                Some(false) => " It leads to no least general generalization.",
                None => "",
            };
            let lgg = branch.has_lgg().then(|| self.term(&branch.lgg));
            let lgg = lgg.map(|lgg| format!(", with the syntactic lgg {lgg}")).unwrap_or_default();
            let label = markup.label(&branch.label);
            (Some(branch.number.to_string()), format!("{label} leaves {made}{lgg}.{behind}"))
        };
        self.add(&markup.list(&list.shown.iter().map(item).collect::<Vec<_>>()));
    }

    /// The terms that a `compare` or a `check` is about.
    pub fn question(&mut self, report: &Report) {
        let terms: Vec<&Expr> = match report {
            Report::Compared(comparison) => comparison.terms.iter().collect(),
            Report::Checked(verdicts) => verdicts.iter().map(|verdict| &verdict.term).collect(),
            _ => return,
        };
        self.display(
            &terms.into_iter().map(|term| vec![FormulaPart::Term(term)]).collect::<Vec<_>>(),
        );
    }

    pub fn reply(&mut self, report: &Report) {
        match report {
            Report::Posed(posed) => self.problem(&posed.problem, &posed.theory),
            Report::State(state) => self.state(state),
            Report::Rules(rules) => self.rules(rules),
            Report::Moved(moved) => self.moved(moved),
            Report::Trace(chain) => self.trace(chain),
            Report::Branches(list) => self.branches(list),
            Report::Tree(tree) => self.tree(tree),
            Report::Answers(set) => self.answers(set),
            Report::Proof(proof) => self.add(&self.markup.proof(proof)),
            Report::Drawn(picture) => self.add(&self.markup.picture(picture)),
            Report::Compared(comparison) => self.comparison(comparison),
            Report::Checked(verdicts) => verdicts.iter().for_each(|it| self.verdict(it)),
            Report::Schemas(found) => self.add(&super::schemas::list(self.markup, found)),
            Report::Note(note) => self.say(&without_advice(note)),
            _ => self.add(&self.markup.verbatim(&text::report(Look::PLAIN, report))),
        }
    }
}
