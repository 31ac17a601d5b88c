//! The way to the current node, as a chain and as a proof.

use num_bigint::BigUint;

use super::{PAGE, Viewer, name};
use crate::calculus::{Action, Application, Branches, Derivation, Edge, State};
use crate::english::quote;
use crate::error::{Error, Result};
use crate::session::report::{BranchList, Conclusion, Label, Link, Proof, ProofStep, Trace, Via};
use crate::syntax::command::Ident;
use crate::term::{Terms, Var};
use crate::watch::Timed;

/// Work that listing the branches at one step of an export may take.
const BRANCHING: usize = 200_000;
/// When that has been too little so many times, the other steps go without their branches too.
const ATTEMPTS: usize = 3;

impl Viewer {
    /// If `with_choices`, each step at a branching point comes with the branches that there were.
    pub fn chain(
        &self,
        terms: &mut Terms,
        derivation: &Derivation,
        with_choices: bool,
    ) -> Timed<Trace> {
        let mut earlier = derivation.clone();
        let mut attempts = if with_choices { ATTEMPTS } else { 0 };
        let links = self.ends(derivation.depth(), 6, |index| {
            terms.ticks(256)?;
            earlier.goto(terms, derivation.path()[index + 1])?;
            let (transition, after) =
                (self.transition(terms, &earlier, index), self.snapshot(terms, earlier.state()));
            earlier.undo();
            let mut choice = None;
            if attempts > 0
                && let Some((_, Edge::Rule(taken))) = derivation.edge(derivation.path()[index + 1])
            {
                match terms.within(BRANCHING, |terms| self.choice(terms, &mut earlier, taken))? {
                    Some(listed) => choice = listed,
                    None => attempts -= 1,
                }
            }
            Ok(Link { transition, after, choice })
        })?;
        earlier.goto(terms, 0)?;
        Ok(Trace {
            start: self.snapshot(terms, earlier.state()),
            links,
            is_brief: false,
            so_far: self.so_far(terms, derivation.state(), derivation.state().steps().len(), false),
            finished: derivation.is_finished(),
        })
    }

    /// The first branches, and always the one that was taken.
    fn choice(
        &self,
        terms: &mut Terms,
        derivation: &mut Derivation,
        taken: &Application,
    ) -> Timed<Option<(BranchList, Option<BigUint>)>> {
        let branches = match taken.action {
            Action::Mer { into, .. } => {
                Branches::merging(terms, derivation.state(), into, taken.at)?
            }
            Action::DecU { .. } => Branches::with_every_unit(terms, derivation.state(), taken.at)?,
            _ => Branches::at(terms, derivation.state(), taken.at)?,
        };
        if !branches.is_choice() {
            return Ok(None);
        }
        let mut ranked = Vec::new();
        for rank in (0..2 * PAGE).map(BigUint::from) {
            ranked.extend(branches.nth(terms, &rank)?.map(|application| (rank, application)));
        }
        let rank = match taken.action {
            Action::Mer { .. } => {
                ranked.iter().find(|(_, listed)| listed == taken).map(|(rank, _)| rank.clone())
            }
            _ => branches.rank(&taken.action),
        };
        if let Some(rank) =
            rank.as_ref().filter(|rank| ranked.iter().all(|(listed, _)| listed != *rank))
        {
            ranked.push((rank.clone(), taken.clone()));
        }
        Ok(Some((
            self.branches(terms, derivation, &branches, ranked)?,
            rank.map(|rank| rank + 1u8),
        )))
    }

    /// After the first round, its premises are the proofs of the rounds.
    pub fn proof(&self, terms: &mut Terms, derivation: &Derivation) -> Timed<Proof> {
        let (rounds, mut proof) = (derivation.round() + 1, Vec::new());
        if rounds > 1 {
            proof.push(ProofStep {
                conclusion: Conclusion::Problem(self.posed(terms, derivation, rounds)),
                label: Some(Label { rule: Via::Round, parameters: format!("1..{rounds}") }),
                premises: Vec::new(),
            });
        }
        for (state, done) in derivation.states().zip(0..) {
            if done > 0 && proof.len() >= self.rows(8) {
                let index = proof.len();
                proof[0].premises.push(index);
                proof.push(ProofStep {
                    conclusion: Conclusion::Omitted(rounds - done),
                    label: None,
                    premises: Vec::new(),
                });
                break;
            }
            self.add_proof(terms, state, State::ROOT, (rounds > 1).then_some(0), &mut proof)?;
        }
        Ok(Proof(proof))
    }

    /// The part of the proof above the problem of the named variable, or else the whole.
    pub fn proof_at(
        &self,
        terms: &mut Terms,
        derivation: &Derivation,
        at: Option<Ident>,
    ) -> Result<Proof> {
        let Some(Ident { name: written, span }) = at else {
            return Ok(self.proof(terms, derivation)?);
        };
        let (state, mut proof) = (derivation.state(), Vec::new());
        let root = terms.signature.variable_named(&written.to_uppercase());
        let Some(root) = root.filter(|&var| var < state.fresh()) else {
            let [first, last] = [State::ROOT, Var(state.fresh().0 - 1)].map(|var| name(terms, var));
            return Err(Error::new(format!(
                "{} is no generalization variable here",
                quote(&written)
            ))
            .at(span)
            .help(format!("those of this derivation go from {first} to {last}")));
        };
        self.add_proof(terms, state, root, None, &mut proof)?;
        Ok(Proof(proof))
    }

    /// Adds the proof of `root`, as a premise of the inference `below` if there is one.
    fn add_proof(
        &self,
        terms: &mut Terms,
        state: &State,
        root: Var,
        below: Option<usize>,
        proof: &mut Vec<ProofStep>,
    ) -> Timed<()> {
        // The premises that are still to show, with the index of their conclusion.
        let mut unvisited = vec![(root.0..root.0 + 1, below)];
        while let Some((mut premises, below)) = unvisited.pop() {
            terms.ticks(256)?;
            let Some(var) = premises.next().map(Var) else { continue };
            let index = proof.len();
            below.inspect(|&below: &usize| proof[below].premises.push(index));
            if index >= self.rows(8).max(1) {
                proof.push(ProofStep {
                    conclusion: Conclusion::Omitted(premises.len() + 1),
                    label: None,
                    premises: Vec::new(),
                });
                continue;
            }
            unvisited.push((premises, below));
            let step = state.binding(var, state.steps().len());
            let aup = self.aup(terms, state, var);
            let conclusion = if state.clash(var).is_some() {
                Conclusion::Stored(aup.variable)
            } else {
                Conclusion::Problem(aup)
            };
            proof.push(ProofStep {
                conclusion,
                label: step.map(|step| self.label(terms, state, step)),
                premises: Vec::new(),
            });
            let Some(step) = step else { continue };
            if let Action::Mer { into, bijection } = &step.application.action
                && let Some(clash) = state.clash(var)
            {
                let arguments: Vec<u32> =
                    bijection.iter().map(|&place| clash.parameters[place as usize]).collect();
                let mut printer = self.printer(terms, clash.scope);
                printer.variable(*into, Some(&arguments), self.budget());
                proof[index].premises.push(index + 1);
                proof.push(ProofStep {
                    conclusion: Conclusion::Stored(printer.finish()),
                    label: None,
                    premises: Vec::new(),
                });
            }
            unvisited.push((
                step.first_made().0..step.first_made().0 + step.made().len() as u32,
                Some(index),
            ));
        }
        Ok(())
    }
}
