//! Declarations and settings: what lasts from one problem to the next.

use std::sync::Arc;

use super::Session;
use super::report::Report;
use crate::english::{list, quote};
use crate::error::{Error, Result};
use crate::syntax::command::{Axioms, Declaration, Ident};
use crate::term::{Terms, declared_type};

/// "`f` is", or "`f` and `g` are"
fn subject(names: &[Ident], singular: &str, plural: &str) -> String {
    let verb = if names.len() == 1 { singular } else { plural };
    format!("{} {verb}", list(names.iter().map(|ident| quote(&ident.name)), "and"))
}

impl Session {
    pub(super) fn declare(&mut self, declaration: Declaration, text: &str) -> Result<Report> {
        let comes_late = self.would_change_the_problem(&declaration);
        let declarations = Arc::make_mut(&mut self.declarations);
        let mut note = match declaration {
            Declaration::Axioms(axioms, names) => {
                let mut note = format!("{} {}.", subject(&names, "is", "are"), axioms.adjective());
                for Ident { name, .. } in &names {
                    declarations.definitions.remove(name);
                    let earlier = declarations.axioms.insert(name.clone(), axioms);
                    match (earlier, axioms) {
                        (_, Axioms::FREE) => _ = declarations.types.remove(name),
                        (Some(lost @ (Axioms::A | Axioms::C)), Axioms::A | Axioms::C)
                            if lost != axioms =>
                        {
                            let (name, lost) = (quote(name), lost.adjective());
                            note += &format!(" {name} is no longer {lost}: `ac` declares both.");
                        }
                        _ => {}
                    }
                }
                note
            }
            Declaration::Type(names, code) => {
                let (mut terms, code) = (Terms::default(), Arc::new(code));
                let ty = declared_type(&code, &mut terms.types);
                for Ident { name, .. } in &names {
                    declarations.definitions.remove(name);
                    declarations.types.insert(name.clone(), code.clone());
                }
                format!("{} type `{}`.", subject(&names, "has", "have"), terms.types.show(ty, 200))
            }
            Declaration::Let(ident, code) => {
                declarations.define(ident.name.clone(), code, text)?;
                format!("{} is defined.", quote(&ident.name))
            }
            Declaration::Reset => {
                (*declarations, self.bounds) = Default::default();
                "Nothing is declared.".into()
            }
        };
        if comes_late {
            note += " The current problem stays as it was posed: `problem` poses it again.";
        }
        self.log.declare(text);
        Ok(Report::Note(note))
    }

    /// Whether the declaration says something new of a symbol of the current problem.
    fn would_change_the_problem(&self, declaration: &Declaration) -> bool {
        let Some(work) = &self.work else { return false };
        let (names, axioms) = match declaration {
            Declaration::Axioms(axioms, names) => (&names[..], Some(*axioms)),
            Declaration::Type(names, _) => (&names[..], None),
            Declaration::Let(name, _) => (std::slice::from_ref(name), None),
            Declaration::Reset => return !work.theory.is_empty(),
        };
        let names: rustc_hash::FxHashSet<&str> = names.iter().map(|ident| &*ident.name).collect();
        let mut symbols = work.terms.signature.inputs();
        symbols.any(|(_, symbol)| names.contains(&*symbol.name) && axioms != Some(symbol.axioms))
    }

    pub(super) fn set(&mut self, setting: Option<(Ident, Ident)>) -> Result<Report> {
        if let Some((name, value)) = setting {
            let (setting, word) = (name.name.to_lowercase(), value.name.to_lowercase());
            let wrong = |expected: &str| {
                Error::new(format!("{setting} is {expected}, not {}", quote(&value.name)))
                    .at(value.span)
            };
            let bound = || match word.as_str() {
                "off" | "none" | "unbounded" | "∞" => Ok(None),
                _ => word
                    .parse()
                    .ok()
                    .filter(|&bound| bound > 0)
                    .map(Some)
                    .ok_or_else(|| wrong("a number from 1 up, or `off`")),
            };
            match setting.as_str() {
                "k" => self.bounds.k = bound()?,
                "l" => self.bounds.l = bound()?,
                "elide" if word == "on" || word == "off" => self.elide = word == "on",
                "elide" => return Err(wrong("`on` or `off`")),
                _ => {
                    return Err(Error::new(format!("there is no setting {}", quote(&name.name)))
                        .at(name.span)
                        .help("the settings are `k`, `l` and `elide`"));
                }
            }
            if setting != "elide" {
                self.log.declare(&format!("set {setting} {word}"));
            }
        }
        let bound = |bound: Option<usize>| bound.map_or("off".into(), |bound| bound.to_string());
        let values = [
            ("k", bound(self.bounds.k)),
            ("l", bound(self.bounds.l)),
            ("elide", if self.elide { "on" } else { "off" }.into()),
        ];
        Ok(Report::Table(values.map(|(name, value)| (name.into(), value)).into()))
    }

    /// Forgets all declarations, so that a saved session means what it meant when it was saved.
    pub fn start_afresh(&mut self) {
        if self.log.has_declarations() {
            (self.declarations, self.bounds) = Default::default();
            self.log.declare("reset");
        }
    }
}
