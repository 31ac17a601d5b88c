//! Declarations and settings: what lasts from one problem to the next.

use std::sync::Arc;

use super::Session;
use super::report::Report;
use crate::english::{list, quote};
use crate::error::{Error, Result};
use crate::notation::default::is_in_format_1;
use crate::notation::{DeclaredOperator, Grouping, Notation, is_variable_name};
use crate::syntax::command::{Declaration, Ident};
use crate::syntax::{is_in_format_2, marked};
use crate::term::{Axioms, Terms, declared_type};
use crate::version::Version;

/// "`f` is", or "`f` and `g` are"
fn subject(names: &[Ident], singular: &str, plural: &str) -> String {
    let verb = if names.len() == 1 { singular } else { plural };
    format!("{} {verb}", list(names.iter().map(|ident| quote(&ident.name)), "and"))
}

const COMES_LATE: &str = " The current problem stays as it was posed: `problem` poses it again.";

fn switch(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

fn only_in_default(notation: Notation) -> &'static str {
    if notation == Notation::Default { "" } else { " That holds in the default notation only." }
}

fn prolog_note(declared: &[DeclaredOperator]) -> String {
    let sentence = |are_removed: bool, [singular, plural]: [&str; 2]| {
        let names = declared.iter().filter(|it| it.is_removed() == are_removed);
        let mut names: Vec<String> = names.map(|it| quote(&it.name)).collect();
        names.dedup();
        let predicate = if names.len() == 1 { singular } else { plural };
        (!names.is_empty()).then(|| format!("{} {predicate}.", list(names, "and")))
    };
    let added = sentence(false, ["is an operator", "are operators"]);
    let removed =
        sentence(true, ["is no such operator any more", "are no such operators any more"]);
    let both = added.into_iter().chain(removed).reduce(|first, second| first + " " + &second);
    both.unwrap_or_else(|| "This declares no operator.".into())
}

/// Whether a session of format 1 can have the declaration, which was read from `text`.
fn fits_format_1(declaration: &Declaration, text: &str) -> bool {
    let fit = |names: &[Ident], are_variables: bool| {
        let mut written = names.iter().map(|ident| ident.span.of(text));
        written.all(|name| is_in_format_1(name) && is_variable_name(name) == are_variables)
    };
    match declaration {
        Declaration::Axioms(_, names) => fit(names, false) && !text.trim_start().starts_with("Ax"),
        Declaration::Type { names, are_variables, ty } => {
            fit(names, *are_variables)
                && ty.as_ref().is_some_and(|ty| ty.remarks.version == Version::One)
        }
        Declaration::Operators { .. } | Declaration::PrologOperators(_) | Declaration::Unit(_) => {
            false
        }
        Declaration::Let(..) | Declaration::Reset => true,
    }
}

impl Session {
    pub(super) fn declare(&mut self, declaration: Declaration, text: &str) -> Result<Report> {
        let comes_late = self.would_change_the_problem(&declaration);
        let mut version =
            if fits_format_1(&declaration, text) { Version::One } else { Version::Two };
        let logged = match &declaration {
            Declaration::Let(_, code) => marked(text, &code.remarks),
            _ => text.into(),
        };
        let is_new = matches!(declaration, Declaration::PrologOperators(_));
        version.raise_if(
            is_new || version > Version::One && !is_in_format_2(self.dialect(), text),
            Version::Three,
        );
        let notation = self.notation();
        let declarations = Arc::make_mut(&mut self.declarations);
        let mut note = match declaration {
            Declaration::Axioms(axioms, names) => {
                let mut note = format!("{} {}.", subject(&names, "is", "are"), axioms.adjective());
                for Ident { name, .. } in &names {
                    match (declarations.set_axioms(name, axioms), axioms) {
                        (_, Axioms::FREE) => {
                            declarations.types.remove(name);
                            declarations.units.forget(name);
                            declarations.dialect.forget_operator(name);
                        }
                        (Some(lost), _) if ![lost, axioms].contains(&lost.union(axioms)) => {
                            let (name, lost) = (quote(name), lost.adjective());
                            note += &format!(" {name} is no longer {lost}: `ac` declares both.");
                        }
                        _ => {}
                    }
                }
                note
            }
            Declaration::Unit([f, e]) => {
                declarations.set_unit(&f.name, &e.name);
                format!("{} has the unit {}.", quote(&f.name), quote(&e.name))
            }
            Declaration::Type { names, are_variables, ty } => {
                let ty = ty.map(Arc::new);
                for Ident { name, .. } in &names {
                    declarations.definitions.remove(name);
                    if !are_variables {
                        declarations.make_constant(name);
                    } else if declarations.variables.insert(name.clone())
                        && declarations.dialect.declares_constant(name)
                    {
                        declarations.dialect.vocabulary_mut().constants.remove(name);
                        declarations.axioms.remove(name);
                        declarations.types.remove(name);
                    }
                    declarations.types.extend(ty.clone().map(|ty| (name.clone(), ty)));
                }
                let mut types = Terms::default().types;
                let note = match ty.map(|ty| declared_type(&ty, &mut types)) {
                    Some(ty) => {
                        format!("{} type `{}`", subject(&names, "has", "have"), types.show(ty, 200))
                    }
                    None if are_variables => {
                        subject(&names, "is a free variable", "are free variables")
                    }
                    None => subject(&names, "is a constant", "are constants"),
                };
                note + "." + only_in_default(notation)
            }
            Declaration::Operators { names, fixity, is_prefix } => {
                for Ident { name, .. } in &names {
                    declarations.make_constant(name);
                    let own = declarations.dialect.vocabulary_mut();
                    if is_prefix { &mut own.prefix } else { &mut own.infix }
                        .insert(name.clone(), fixity);
                }
                let kind = match fixity.grouping {
                    _ if is_prefix => "prefix",
                    Grouping::Left => "infix and grouped to the left",
                    Grouping::Right => "infix and grouped to the right",
                    Grouping::Neither => "infix",
                };
                let (names, level) = (subject(&names, "is", "are"), fixity.level());
                format!("{names} {kind}, at level {level}.{}", only_in_default(notation))
            }
            Declaration::PrologOperators(declared) => {
                declared.iter().for_each(|operator| operator.add_to(&mut declarations.dialect));
                prolog_note(&declared)
            }
            Declaration::Let(ident, code) => {
                version.raise_to(declarations.define(ident.name.clone(), code, text)?.version);
                format!("{} is defined.", quote(&ident.name))
            }
            Declaration::Reset => {
                (*declarations, self.bounds) = Default::default();
                declarations.dialect.notation = notation;
                "Nothing is declared.".into()
            }
        };
        if comes_late {
            note += COMES_LATE;
        }
        self.log.declare(&logged);
        self.log.version.raise_to(version);
        Ok(Report::Note(note))
    }

    /// Prolog has no binders, so a problem that has some is shown in the default notation.
    pub fn shows_default_for_prolog(&self) -> bool {
        self.notation() == Notation::Prolog
            && self.work.as_ref().is_some_and(|work| work.terms.signature.writing.is_higher_order)
    }

    /// With `None`, it only names the notation in force.
    pub fn choose_notation(&mut self, notation: Option<Notation>) -> Report {
        if let Some(notation) = notation.filter(|&notation| notation != self.notation()) {
            Arc::make_mut(&mut self.declarations).dialect.notation = notation;
            self.log.note(&format!("notation {}", notation.word()));
            self.log.version.raise_to(Version::Two);
        }
        let exception = match self.shows_default_for_prolog() {
            true => " The current problem is higher-order, so it is shown in the default notation.",
            false => "",
        };
        Report::Note(format!("Terms are read and shown in {}.{exception}", self.notation().title()))
    }

    /// Whether the declaration says something new of a symbol of the current problem.
    fn would_change_the_problem(&self, declaration: &Declaration) -> bool {
        let Some(work) = &self.work else { return false };
        let (names, axioms) = match declaration {
            Declaration::Axioms(axioms, names) => (&names[..], Some(*axioms)),
            Declaration::Unit([f, e])
                if work.theory.units.contains(&[f.name.clone(), e.name.clone()]) =>
            {
                return false;
            }
            Declaration::Unit(names) => (&names[..], None),
            Declaration::Type { names, .. } => (&names[..], None),
            Declaration::Operators { .. } | Declaration::PrologOperators(_) => return false,
            Declaration::Let(name, _) => (std::slice::from_ref(name), None),
            Declaration::Reset => return !work.theory.is_empty(),
        };
        let names: rustc_hash::FxHashSet<&str> = names.iter().map(|ident| &*ident.name).collect();
        let mut symbols = work.terms.signature.inputs();
        let mut units = work.theory.units.iter().flatten();
        symbols.any(|(_, symbol)| names.contains(&*symbol.name) && axioms != Some(symbol.axioms))
            || (axioms == Some(Axioms::FREE) && units.any(|name| names.contains(&**name)))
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
                "heads" if word == "on" || word == "off" => {
                    return Ok(self.allow_heads(word == "on"));
                }
                "elide" | "heads" => return Err(wrong("`on` or `off`")),
                _ => {
                    return Err(Error::new(format!("there is no setting {}", quote(&name.name)))
                        .at(name.span)
                        .help("the settings are `k`, `l`, `elide` and `heads`"));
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
            ("elide", switch(self.elide).into()),
            ("heads", switch(self.declarations.allows_heads).into()),
        ];
        Ok(Report::Table(values.map(|(name, value)| (name.into(), value)).into()))
    }

    /// A problem that has just been posed is posed again, so that the setting holds for it.
    pub fn allow_heads(&mut self, is_on: bool) -> Report {
        let differs = self.work.as_ref().filter(|work| work.terms.allows_head_variables() != is_on);
        let is_untouched =
            differs.map(|work| work.derivation.node_count() == 1 && !work.is_exercise);
        let is_posed_again = is_untouched == Some(true) && self.log.ends_in_its_problem();
        Arc::make_mut(&mut self.declarations).allows_heads = is_on;
        self.log.declare(&format!("set heads {}", switch(is_on)));
        self.log.version.raise_to(Version::Three);
        let mut note = format!("Head variables are {}allowed.", if is_on { "" } else { "not " });
        if is_posed_again && self.pose_again().is_ok() {
            self.log.drop_the_problem_before_last();
        } else if is_untouched.is_some() {
            note += COMES_LATE;
        }
        Report::Note(note)
    }

    /// Forgets all declarations and the notation, so that a saved session means what it meant when it was saved.
    pub fn start_afresh(&mut self) {
        let start = self.log.entries.len();
        self.choose_notation(Some(Notation::Default));
        if self.log.has_declarations() {
            (self.declarations, self.bounds) = Default::default();
            self.log.declare("reset");
        }
        self.log.opening = Some(start..self.log.entries.len());
    }
}
