//! The board beside the prompt: the state, the choice at hand, the answers, and both trees.
//!
//! It is made of the replies to ordinary commands. They are put to a copy of the session, so that
//! looking changes nothing, not even what `expect` compares with.

mod answers;
mod choice;
mod pairing;
mod state;
mod trees;
mod writing;

use std::time::Duration;

use serde_json::{Value, json};

use self::answers::Backdrop;
use super::log::prose;
use super::prompt::Prompt;
use super::request::Clicked;
use crate::english::digits;
use crate::error::Result;
use crate::render::html::{Html, button, math, row, tag};
use crate::render::picture::svg;
use crate::render::text::theory;
use crate::session::report::{
    Abridged, AnswerSet, Applicable, BranchList, Provenance, Report, StateView,
};
use crate::session::{Detail, Session};
use crate::shell::{Shell, ask};
use crate::watch::Watch;

/// For each command that the board asks, since the user's next one waits for it.
const LOOK_TIMEOUT: Duration = Duration::from_secs(1);
/// Symbols in one term of the proof, whose rows cannot be broken.
const IN_A_PROOF: usize = 24;

/// Characters across the picture of the terms, at least.
const COLUMNS: usize = 56;
/// A click on "30 more" makes the lists so many times as long, up to so many times.
const UNFOLDING: usize = 5;
const UNFOLDINGS: u32 = 4;

/// A copy of the session, whose replies fit a screen.
#[derive(Clone)]
struct Sandbox {
    session: Session,
    watch: Watch,
    may_search: bool,
}

impl Sandbox {
    fn of(prompt: &Prompt) -> Self {
        let mut session = prompt.shell.session.clone();
        session.detail.rows *= UNFOLDING.pow(prompt.unfolded.min(UNFOLDINGS));
        let _ = ask(&mut session, "set elide on");
        Self { session, watch: prompt.shell.watch.clone(), may_search: true }
    }

    fn ask(&mut self, command: &str) -> Result<Report> {
        self.watch.start(Some(LOOK_TIMEOUT));
        ask(&mut self.session, command)
    }

    /// For a command that the board can do without.
    fn search(&mut self, command: &str) -> Option<Report> {
        self.may_search.then(|| self.ask(command).ok())?
    }

    fn answers(&mut self, command: &str) -> Option<AnswerSet> {
        if let Ok(Report::Answers(set)) = self.ask(command) { Some(set) } else { None }
    }

    /// At the end of a round no rule applies, and the reply is a sentence.
    fn rules(&mut self) -> Abridged<Applicable> {
        if let Ok(Report::Rules(rules)) = self.ask("rules") { rules } else { Vec::new().into() }
    }
}

/// What stands in place of a part that has taken too long.
fn too_slow(command: &str) -> Html {
    let show = button("button.plain", command).of(tag("code").of(command));
    tag("p.dim").of(row!["This is too much to keep up to date. Ask for it: ", show])
}

/// Stands for the members of a list that are left out, and shows them at a click.
fn unfold(count: impl std::fmt::Display) -> Html {
    tag("button.more").with("data-unfold", "").of(format!("… {} more", digits(count)))
}

fn members<T>(listing: &Abridged<T>, set: impl Fn(&T) -> Html) -> impl Iterator<Item = Html> {
    listing.rows().map(move |row| row.map_or_else(unfold, &set))
}

/// The button that gives a pane the whole window.
fn enlarge(pane: &str) -> Html {
    let words = format!("Enlarge the {pane}");
    let button = tag("button.enlarge").with("data-enlarge", pane);
    button.with("aria-label", &words).with("title", &words).of("")
}

/// How much the board may give away.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stance {
    Open,
    /// In an exercise or a task, the answers are the student's to find.
    Withholding,
    /// So is each step.
    Asking,
}

impl Stance {
    fn of(Shell { session, tutor, .. }: &Shell) -> Self {
        if session.is_practising() || tutor.suggestion() == Some("try ") {
            Self::Asking
        } else if session.is_exercise() {
            Self::Withholding
        } else {
            Self::Open
        }
    }
}

fn moves(state: &StateView, can_redo: bool, stance: Stance) -> Html {
    let goes_on = !state.finished;
    let mut groups = vec![vec![("undo", state.node > 0), ("redo", can_redo)]];
    groups.extend(match stance {
        Stance::Open => vec![
            vec![("step", goes_on), ("next", goes_on), ("auto", goes_on)],
            vec![("lgg", true), ("greedy", true), ("best", true), ("all", true)],
        ],
        Stance::Withholding => vec![vec![("hint", true), ("practice", goes_on)]],
        Stance::Asking => vec![vec![("hint", true)]],
    });
    let one = |&(command, applies): &(&str, bool)| {
        let summary = crate::syntax::table::find(command).map_or("", |entry| entry.summary);
        let button = button("button", command).with("title", format!("It {summary}."));
        button.with_if(!applies, "disabled", "").of(command)
    };
    let group = |group: &[_]| tag("span.group").of(group.iter().map(one).collect::<Html>());
    groups.iter().map(|members| group(members)).collect()
}

/// The branches that the user has listed, if they still hold.
fn listed_branches(prompt: &Prompt) -> Option<&BranchList> {
    match prompt.listing.as_deref()? {
        Report::Branches(list) => Some(list),
        Report::Moved(moved) => moved.branches.as_ref(),
        _ => None,
    }
}

/// The choice that the user has asked about, or else the one that comes next.
fn choice(prompt: &Prompt, aside: &mut Sandbox, rules: &Abridged<Applicable>) -> Option<Html> {
    let (listed, is_open) = (listed_branches(prompt), Stance::of(&prompt.shell) == Stance::Open);
    let at = match listed {
        Some(list) => rules.shown().find(|it| it.problem.variable == list.problem.variable),
        None => rules.shown().next().filter(|it| state::is_choice(it)),
    };
    let unasked = match listed.is_none() && at.is_some() && is_open {
        true => aside.search("branches"),
        false => None,
    };
    let list = match &unasked {
        Some(Report::Branches(list)) => Some(list),
        _ => listed,
    };
    choice::section(at, list, listed.is_some(), is_open)
}

/// Sets the answers that were last listed, or else the result at the current node.
fn with_answers(
    prompt: &Prompt,
    aside: &mut Sandbox,
    set: impl FnOnce(&mut Sandbox, &AnswerSet, Backdrop) -> Html,
) -> Option<Html> {
    let (problem, Ok(Report::State(state))) = (aside.session.problem()?, aside.ask("state")) else {
        return None;
    };
    let result = state.finished.then(|| aside.answers("result")).flatten();
    let derived = prompt.derived.as_deref();
    let posed = Backdrop { problem: &problem, derived };
    let Some(Report::Answers(listed)) = prompt.listing.as_deref() else {
        return Some(set(aside, result.as_ref()?, posed));
    };
    // The list belongs to the node where it was asked for, which `derive` has left.
    let mut there = aside.clone();
    there.ask(&format!("goto {}", listed.node)).ok()?;
    let rows = there.session.detail.rows.min(answers::MOST_ANSWERS);
    let longer = match listed.factored {
        _ if prompt.unfolded == 0 || listed.source != Provenance::All => None,
        Some(_) => there.may_search.then(|| there.answers("all")).flatten(),
        None if rows <= listed.answers.head.len() => None,
        None => {
            there.answers(&format!("all {}..{}", &listed.skipped + 1u8, &listed.skipped + rows))
        }
    };
    Some(set(&mut there, longer.as_ref().unwrap_or(listed), posed))
}

/// A factored set shows the one member that has the `chosen` alternatives.
fn members_of(aside: &mut Sandbox, set: &AnswerSet, chosen: &[usize], posed: Backdrop) -> Html {
    let Some(factored) = &set.factored else { return answers::cards(set, posed) };
    // One number alone would name an answer, and not an alternative.
    let numbers =
        (0..chosen.len().max(2)).map(|place| chosen.get(place).map_or(1, |it| it + 1).to_string());
    let numbers: Vec<String> = numbers.take(factored.places.total()).collect();
    let member = aside.answers(&format!("all {}", numbers.join(" ")));
    answers::alternatives(factored, chosen, member.map(|it| answers::cards(&it, posed)).into())
}

/// The marks of the tree and the branches come from a search, whose outcome a session remembers. A
/// copy would make it again at every click, so the session itself is asked, for a reply of no size.
fn judge_once(Shell { session, watch, .. }: &mut Shell) {
    let detail = std::mem::replace(&mut session.detail, Detail::NONE);
    watch.start(Some(LOOK_TIMEOUT));
    let _ = ask(session, "tree");
    session.detail = detail;
}

/// Each with the id of its place.
fn parts<const N: usize>(parts: [(&str, Html); N]) -> Value {
    json!({"parts": Value::from_iter(parts)})
}

/// All parts of the board, or null if there is no problem.
pub fn look(prompt: &mut Prompt, may_search: bool) -> Value {
    if may_search {
        judge_once(&mut prompt.shell);
    }
    let prompt = &*prompt;
    let mut aside = Sandbox { may_search, ..Sandbox::of(prompt) };
    let (Some(problem), Ok(Report::State(state)), rules) =
        (aside.session.problem(), aside.ask("state"), aside.rules())
    else {
        return json!({"parts": null});
    };
    let explored = match aside.search("tree") {
        Some(Report::Tree(tree)) => Some(tree),
        _ => None,
    };
    let axioms =
        (!state.theory.is_empty()).then(|| prose(&format!("where {}", theory(&state.theory))));

    let answers = with_answers(prompt, &mut aside, |aside, set, posed| {
        answers::section(set, members_of(aside, set, &prompt.alternatives, posed))
    });
    let stance = Stance::of(&prompt.shell);
    let writing = writing::section(&state, &rules, stance == Stance::Asking);
    // A button would make the step that the student is asked for.
    let is_clickable = stance != Stance::Asking || rules.total() == 0;
    let rules = is_clickable.then_some(rules);
    let none = Vec::new().into();
    let choice = choice(prompt, &mut aside, rules.as_ref().unwrap_or(&none));

    aside.watch.start(Some(LOOK_TIMEOUT));
    let terms = may_search.then(|| aside.session.picture()).flatten().map(|picture| {
        let header = tag("header").of(row![tag("h2").of("The terms as trees"), enlarge("terms")]);
        tag("section.terms").of(row![header, svg(&picture, prompt.log.width.max(COLUMNS))])
    });

    aside.session.detail = Detail { symbols: IN_A_PROOF, ..aside.session.detail };
    let proof = match aside.ask("proof") {
        Ok(Report::Proof(proof)) => trees::proof(&proof, rules.as_ref().unwrap_or(&none), &state),
        _ => too_slow("proof"),
    };
    let can_redo = aside.ask("redo").is_ok();
    parts([
        ("posed", tag("span.math").of(math::terms(&problem))),
        ("axioms", axioms.into()),
        ("moves", moves(&state, can_redo, stance)),
        ("now", row![answers, state::section(&state, rules.as_ref()), choice, writing, terms]),
        ("proof", proof),
        ("tree", explored.as_ref().map_or_else(|| too_slow("tree"), trees::explored)),
    ])
}

/// The part of the board with the alternatives of a factored set.
pub fn alternatives(prompt: &Prompt) -> Value {
    let members = with_answers(prompt, &mut Sandbox::of(prompt), |aside, set, posed| {
        members_of(aside, set, &prompt.alternatives, posed)
    });
    parts([("members", members.into())])
}

pub fn select(prompt: &Prompt, selection: &Clicked) -> Value {
    let mut aside = Sandbox::of(prompt);
    let rules = aside.rules();
    let pairing = state::applicable(&rules, &selection.at).and_then(|at| {
        let pairing = pairing::Pairing::at(at)?;
        let mut preview = pairing.preview(selection, |command| aside.ask(command));
        if Stance::of(&prompt.shell) != Stance::Open {
            preview.iter_mut().flatten().for_each(|preview| preview.lgg = None);
        }
        Some(pairing.set(selection, preview))
    });
    parts([("pairing", pairing.into())])
}
