//! States and the transitions between them.

use crate::calculus::Rule;
use crate::english::{count, digits, list, quote};
use crate::notation::Notation;
use crate::render::page::{Doc, Printout, fill, then, verbatim};
use crate::render::{Look, Style};
use crate::session::report::*;
use crate::syntax::Name;
use crate::term::Axioms;

impl Look {
    /// The members of a listing, with a note for those that are left out.
    pub fn members<'l, T>(
        &'l self,
        listing: &'l Abridged<T>,
        doc: impl Fn(&T) -> Doc + 'l,
    ) -> impl Iterator<Item = Doc> + 'l {
        listing.rows().map(move |row| row.map_or_else(|count| self.omitted(count), &doc))
    }

    fn so_far(&self, so_far: &SoFar) -> Doc {
        self.term(&so_far.variable)
            .append(self.sign(Style::Dim, "σ = "))
            .append(self.term(&so_far.instance))
    }

    /// A; S; σ
    fn triple(&self, snapshot: &Snapshot, sigma: Doc) -> Doc {
        let [pending, store] = [&snapshot.pending, &snapshot.store]
            .map(|set| self.set(self.members(set, |aup| self.aup(aup))));
        fill([pending, store, sigma], ";")
    }
}

/// "`f` is associative, and `g` is commutative"
pub fn theory(symbols: &Assumptions) -> String {
    let clauses = Axioms::EQUATIONAL.into_iter().filter_map(|axioms| {
        let names: Vec<_> = symbols
            .iter()
            .filter(|(_, its)| *its == axioms)
            .take(12)
            .map(|(name, _)| quote(name))
            .collect();
        let verb = if names.len() == 1 { "is" } else { "are" };
        (!names.is_empty()).then(|| format!("{} {verb} {}", list(names, "and"), axioms.adjective()))
    });
    let units =
        symbols.units.iter().map(|[f, e]| format!("{} has the unit {}", quote(f), quote(e)));
    clauses.chain(units.take(12)).collect::<Vec<_>>().join("; ")
}

impl Printout {
    /// The name of a part of the state, and what has happened to it.
    fn part(&mut self, (style, sign): (Style, &str), name: &str, body: Doc) {
        let width = self.look.spell("σ").chars().count();
        let lead = verbatim(style, &format!("  {sign} {:width$}  ", self.look.spell(name)));
        self.hang(lead, body);
    }

    fn axioms(&mut self, symbols: &Assumptions) {
        if !symbols.is_empty() {
            self.indented(2, self.look.prose(Style::Dim, &format!("where {}", theory(symbols))));
        }
    }

    pub(super) fn posed(&mut self, posed: &Posed) {
        let look = self.look;
        if posed.normalized {
            self.say(Style::Dim, "In normal form:");
        }
        self.indented(2, look.aup(&posed.problem));
        self.axioms(&posed.theory);
        let typed = |(name, ty): &(Name, String)| {
            verbatim(Style::Plain, name)
                .append(" : ")
                .append(fill(ty.split(' ').map(|word| verbatim(Style::Plain, word)), "").nest(2))
        };
        if posed.types.total() > 0 {
            self.hang(
                verbatim(Style::Dim, "  types "),
                fill(look.members(&posed.types, typed), ","),
            );
        }
        if let Some(RoundOf(_, rounds)) = posed.position.round {
            let rounds =
                format!("in {}, of which the first has terms 1 and 2", count(rounds, "round"));
            self.indented(2, look.prose(Style::Dim, &rounds));
        }
        for note in &posed.notes {
            self.hang(verbatim(Style::Notice, "note: "), look.prose(Style::Plain, note));
        }
        match &posed.exercise {
            Some((again, answers)) => {
                let task = if *answers == 1 {
                    "its least general generalization".into()
                } else {
                    format!("its {answers} least general generalizations")
                };
                let variables = match posed.problem.variable.dialect.notation {
                    Notation::Lisp => "?X, ?Y or (?Z x)",
                    Notation::Prolog => "X, Y or Z",
                    Notation::Default => "X, Y or Z(x)",
                };
                self.say(Style::Plain, &format!("Find {task}, and try each answer with `check`. Write variables as {variables}."));
                self.say(Style::Dim, &format!("`hint` helps, and `practice` goes step by step. `{again}` poses this problem again."));
            }
            None => self.ahead(&posed.position),
        }
    }

    pub(super) fn state(&mut self, state: &StateView) {
        let look = self.look;
        let Snapshot { pending, store } = &state.snapshot;
        let parts: [(&str, Vec<Doc>); 3] = [
            ("A", look.members(pending, |aup| look.aup(aup)).collect()),
            ("S", look.members(store, |aup| look.aup(aup)).collect()),
            ("σ", look.members(&state.bindings, |binding| look.binding(binding)).collect()),
        ];
        for (mut name, members) in parts {
            for member in if members.is_empty() { vec![look.set([])] } else { members } {
                if self.is_stopped() {
                    return;
                }
                self.part((Style::Strong, " "), std::mem::take(&mut name), member);
            }
        }
        if state.bindings.total() > 0 {
            self.indented(4, look.so_far(&state.so_far));
        }
        self.axioms(&state.theory);
        if let Some(RoundOf(round, rounds)) = state.round {
            self.indented(
                2,
                look.prose(Style::Dim, &format!("in round {round} of {}", digits(rounds))),
            );
        }
    }

    fn transition(&mut self, transition: &Transition) {
        let look = self.look;
        let node = then(verbatim(Style::Dim, &format!(" (node {})", transition.node)));
        self.hang(look.sign(Style::Rule, "⟹  "), look.label(&transition.label).append(node));
        let (gone, new) = ((Style::Bad, "-"), (Style::Good, "+"));
        let rule = transition.label.rule;
        let Some(binding) = &transition.binding else {
            let lead = look.prose(
                Style::Plain,
                "The result so far meets the next term, with its variables renamed and free:",
            );
            self.indented(4, lead.append(then(look.term(&transition.so_far.instance))));
            return transition.made.shown().for_each(|made| self.part(new, "A", look.aup(made)));
        };
        if let Some(kept) = &transition.kept {
            self.part((Style::Dim, " "), "S", look.aup(kept));
        }
        self.part(gone, if rule == Rule::Mer { "S" } else { "A" }, look.aup(&transition.consumed));
        for made in look.members(&transition.made, |aup| look.aup(aup)) {
            self.part(new, if rule == Rule::Sol { "S" } else { "A" }, made);
        }
        self.part(new, "σ", look.binding(binding));
        self.indented(4, look.so_far(&transition.so_far));
    }

    /// A step in one line: its node, its rule, its problem and, if there is room, its binding.
    fn brief_transition(&mut self, transition: &Transition, label_columns: usize) {
        let look = self.look;
        let label = look.label(&transition.label);
        let padding = " ".repeat(label_columns.saturating_sub(look.flat(&label).1) + 2);
        let step = verbatim(Style::Dim, &format!("{:>3}  ", transition.node))
            .append(label)
            .append(padding)
            .append(look.aup(transition.subject()));
        let binding = transition
            .binding
            .as_ref()
            .map(|it| verbatim(Style::Dim, ", so ").append(look.binding(it)));
        let whole = step.clone().append(binding);
        let (line, columns) = look.flat(&whole);
        self.out += &if columns <= look.width { line } else { look.clipped(&step) };
        self.out.push('\n');
    }

    /// The width of the column of labels in brief steps. A long label sticks out of it.
    fn label_columns<'t>(&self, steps: impl Iterator<Item = &'t Transition>) -> usize {
        let columns = steps.map(|step| self.look.flat(&self.look.label(&step.label)).1);
        columns.filter(|&columns| columns <= self.look.width / 4).max().unwrap_or(0)
    }

    pub(super) fn moved(&mut self, moved: &Moved) {
        let mut decision = moved.decision.as_ref();
        let mut passed = 0;
        let brief = moved.is_brief.then(|| self.label_columns(moved.transitions.shown()));
        for row in moved.transitions.rows() {
            if self.is_stopped() {
                return;
            }
            if let Some((_, made)) = decision.take_if(|(before, _)| *before <= passed) {
                self.decision(made);
                self.blank();
            }
            match row {
                Ok(transition) if let Some(columns) = brief => {
                    self.brief_transition(transition, columns)
                }
                Ok(transition) => self.transition(transition),
                Err(omitted) => self.say(Style::Dim, &format!("… {}", count(omitted, "more step"))),
            }
            passed += row.err().unwrap_or(1);
            if brief.is_none() {
                self.blank();
            }
        }
        if let Some(note) = &moved.note {
            self.say(Style::Plain, note);
        }
        if let Some(state) = &moved.state {
            self.say(Style::Plain, &format!("At node {}:", state.node));
            self.state(state);
        }
        if let Some(stop) = moved.stop {
            self.say(Style::Notice, &format!("Not done: {stop}. The steps so far are kept."));
        }
        match &moved.branches {
            Some(list) => self.branches(list),
            None => self.ahead(&moved.position),
        }
        moved.coaching.iter().for_each(|coaching| self.coaching(coaching));
        self.out.truncate(self.out.trim_end().len() + usize::from(!self.out.is_empty()));
    }

    pub(super) fn coaching(&mut self, Coaching { text, problems }: &Coaching) {
        let look = self.look;
        self.say(Style::Notice, text);
        look.members(problems, |aup| look.aup(aup)).for_each(|row| self.indented(2, row));
    }

    /// Says so, if the cursor is at a branching point or at the end.
    fn ahead(&mut self, position: &Standpoint) {
        match &position.ahead {
            Ahead::Step { at, branches: Some(branches) }
                if branches.bits() > 1 && !position.is_left_to_the_user =>
            {
                self.say(
                    Style::Plain,
                    &format!(
                        "{at} has {}: `branches` lists them, and `choose` takes one.",
                        count(branches, "branch")
                    ),
                );
            }
            Ahead::Step { .. } => {}
            Ahead::Round => self.say(
                Style::Plain,
                "This round is finished: `step` poses its result against the next term.",
            ),
            Ahead::End(None) => {
                self.say(Style::Good, "Finished: `result` shows the generalization.")
            }
            Ahead::End(Some(answer)) => {
                self.say(Style::Good, "Finished, with the generalization");
                self.answer("  ", answer);
            }
        }
    }

    pub(super) fn rules(&mut self, rules: &Abridged<Applicable>) {
        let look = self.look;
        if rules.total() == 0 {
            return self.say(Style::Plain, "No rule applies: the derivation is finished.");
        }
        for row in rules.rows() {
            let Ok(Applicable { rules, problem, partner, branches }) = row else {
                return self.indented(2, look.omitted(row.err().unwrap_or(0)));
            };
            let mut heading =
                fill(rules.iter().map(|rule| verbatim(Style::Rule, rule.name())), ",");
            if let Some(partner) = partner {
                heading = heading.append(format!(" with {partner}"));
            }
            if let Some(branches) = branches.as_ref().filter(|branches| branches.bits() > 1) {
                heading = heading.append(format!(" ({})", count(branches, "branch")));
            }
            self.indented(2, heading.append(" at").append(then(look.aup(problem)).nest(4)));
        }
    }

    pub(super) fn trace(&mut self, chain: &Trace) {
        let look = self.look;
        let steps = chain.links.shown().map(|link| &link.transition);
        let brief = chain.is_brief.then(|| self.label_columns(steps));
        if brief.is_none() {
            self.indented(4, look.triple(&chain.start, look.set([])));
        }
        for row in chain.links.rows() {
            if self.is_stopped() {
                return;
            }
            match row {
                Ok(link) if let Some(columns) = brief => {
                    self.brief_transition(&link.transition, columns)
                }
                Ok(Link { transition, after, .. }) => {
                    let sigma = transition.binding.as_ref().map_or_else(
                        || look.set([]),
                        |binding| {
                            look.sign(Style::Plain, "σ").append(look.set([look.binding(binding)]))
                        },
                    );
                    self.hang(look.sign(Style::Rule, "⟹  "), look.label(&transition.label));
                    self.indented(4, look.triple(after, sigma));
                }
                Err(omitted) => self.say(Style::Dim, &format!("… {}", count(omitted, "more step"))),
            }
        }
        self.blank();
        let summary = format!(
            "{} {}, ",
            if chain.finished { "In" } else { "So far, after" },
            count(chain.links.total(), "step")
        );
        self.indented(0, Doc::text(summary).append(look.so_far(&chain.so_far).nest(2)));
    }
}
