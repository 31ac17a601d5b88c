//! What the word that is being typed may become, and which command may come next.

use crate::calculus::Rule;
use crate::notation::Notation;
use crate::session::report::{Ahead, BranchList, Report};
use crate::session::{Session, Status, topics};
use crate::syntax::Name;
use crate::syntax::table::{self, Takes, commands};
use crate::term::Axioms;

/// The most variables, and the most symbols, that are offered.
const MOST: usize = 200;

/// The names that a session has at one moment.
#[derive(Debug, Default)]
pub struct KnownNames {
    pub notation: Notation,
    variables: Vec<Name>,
    symbols: Vec<(Name, Axioms)>,
}

/// What the command takes whose word is complete at the start of `line`.
pub fn takes(line: &str) -> Option<Takes> {
    let (word, _) = line.trim_start().split_once(char::is_whitespace)?;
    table::find(word).map(|entry| match entry.takes {
        Takes::Step if line.contains('{') => Takes::Terms,
        takes => takes,
    })
}

impl KnownNames {
    pub fn of(session: &Session) -> Self {
        Self {
            notation: session.notation(),
            variables: session.live_variables(MOST),
            symbols: session.symbols(MOST),
        }
    }

    pub fn has_axioms(&self, name: &str) -> bool {
        self.symbols.iter().any(|(known, axioms)| **known == *name && axioms.has_choice())
    }

    /// Where the word at the end of `command` begins, and what it may become. Each word comes with
    /// the space that follows it, but a symbol does not, since a bracket may.
    pub fn complete<'v>(&'v self, command: &str) -> (usize, Vec<String>) {
        let takes = takes(command).unwrap_or(Takes::Terms);
        let in_word = |character: char| match takes {
            Takes::Terms if self.notation == Notation::Lisp => {
                !character.is_whitespace() && !"()[]{}\"|,`".contains(character)
            }
            _ => {
                character.is_alphanumeric() && character != 'λ'
                    || "_'".contains(character)
                    || character == if takes == Takes::Terms { '?' } else { '-' }
            }
        };
        let word = command[command.trim_end_matches(in_word).len()..].trim_start_matches('\'');
        let start = command.len() - word.len();
        let earlier: Vec<&str> = command[..start].split_whitespace().collect();

        let variables = || self.variables.iter().map(|name| &**name);
        let words: Vec<&'v str> = match takes {
            _ if earlier.is_empty() => commands().map(|entry| entry.name).collect(),
            Takes::Terms | Takes::File => Vec::new(),
            _ if matches!(earlier[..], [.., "at"] | [.., "at", "?"]) => variables().collect(),
            Takes::Topic => topics().map(|topic| -> &'v str { topic }).collect(),
            Takes::Rule | Takes::Step if earlier.len() == 1 => Rule::ALL.map(Rule::name).into(),
            Takes::Rule | Takes::Step => variables().chain(["at"]).collect(),
            Takes::Words(words) => words.to_vec(),
            Takes::InTurn(lists) => {
                lists.get(earlier.len() - 1).map(|words| words.to_vec()).unwrap_or_default()
            }
        };
        let is_in_a_term = takes == Takes::Terms && !command.trim().is_empty();
        // Signs, and names that need quotes or stand for brackets, are not offered.
        let symbols =
            self.symbols.iter().filter(|(name, _)| is_in_a_term && name.chars().all(in_word));
        let begun = word.to_lowercase();
        let mut all: Vec<String> = (words.into_iter().map(|word| format!("{word} ")))
            .chain(symbols.map(|(name, _)| name.to_string()))
            .filter(|word| word.to_lowercase().starts_with(&begun))
            .collect();
        all.sort_unstable();
        all.dedup();
        (start, all)
    }
}

/// Where the derivation stands, as a prompt shows it.
pub fn whereabouts(status: &Status) -> String {
    match status.open {
        _ if status.finished => format!("node {}, finished", status.node),
        _ if status.awaits_round => format!("node {}, end of a round", status.node),
        0 => format!("node {}, merging", status.node),
        open => format!("node {}, {open} open", status.node),
    }
}

/// A sensible next command: one that the last reply calls for, or else one for where the
/// derivation stands.
pub fn suggestion(session: &Session, last: Option<&Report>) -> Option<String> {
    if session.is_practising() || session.is_exercise() {
        // Following suggestions must not solve it.
        let status = session.status()?;
        let is_stepping = session.is_practising() || (status.node > 0 && !status.finished);
        let next = if is_stepping { "try " } else { "check " };
        return Some(if status.awaits_round { "step" } else { next }.into());
    }
    let here = || {
        let status = session.status()?;
        Some(match (status.finished, status.equational) {
            (true, _) => "result".into(),
            (false, true) => "branches".into(),
            (false, false) => "next".into(),
        })
    };
    last.and_then(called_for).or_else(here)
}

fn called_for(report: &Report) -> Option<String> {
    let pick =
        |list: &BranchList| {
            let best = list.recommended()?;
            Some(list.pick_suffix.as_ref().map_or_else(
                || best.command.clone(),
                |suffix| format!("pick {}{suffix}", best.number),
            ))
        };
    let ahead = |ahead: &Ahead| match ahead {
        Ahead::Step { branches: Some(branches), .. } if branches.bits() == 1 => "next".to_owned(),
        Ahead::Step { .. } => "branches".into(),
        Ahead::Round => "next".into(),
        Ahead::End(None) => "result".into(),
        Ahead::End(Some(_)) => "tree".into(),
    };
    match report {
        Report::Branches(list) => pick(list),
        Report::Moved(moved) => {
            moved.branches.as_ref().map_or_else(|| Some(ahead(&moved.position.ahead)), pick)
        }
        Report::Posed(posed) => Some(ahead(&posed.position.ahead)),
        Report::Checked(_) if report.remaining() > Some(0) => Some("check ".into()),
        Report::Answers(set) if set.can_be_derived() => Some("derive 1".into()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::{Author, Script, Shell};

    #[test]
    fn words_are_completed_from_their_place() {
        let mut shell = Shell::of_this_system(false);
        for item in Script::from_text("ac sum\np(sum(a, b), c) =^= p(sum(b, a), d)\nstep") {
            shell.take(&item.unwrap(), Author::Script).unwrap();
        }
        let vocabulary = KnownNames::of(&shell.session);
        let completed = |line| vocabulary.complete(line).1;
        assert_eq!(completed("bra"), ["branches "]);
        assert_eq!(completed("apply dec-ac"), ["Dec-AC-L ", "Dec-AC-R "]);
        assert_eq!(completed("branches at "), ["X1 ", "X2 "]);
        assert_eq!(completed("check p(a,\n su"), ["sum"]);
        assert_eq!(completed("help Sol"), ["Sol "]);
        assert_eq!(completed("exercise h"), ["hard "]);
        assert_eq!(completed("set el"), ["elide "]);
        assert_eq!(completed("pick 3 a"), ["at "]);
    }

    #[test]
    fn symbols_are_completed_as_their_notation_spells_them() {
        let completed = |script: &'static str, line| {
            let mut shell = Shell::of_this_system(false);
            for item in Script::from_text(script) {
                shell.take(&item.unwrap(), Author::Script).unwrap();
            }
            let (start, words) = KnownNames::of(&shell.session).complete(line);
            words.iter().map(|word| format!("{}{word}", &line[..start])).collect::<Vec<_>>()
        };
        let lisp = "notation lisp\n(set-car! ?val a) =^= (lambda (x) (x . a))";
        assert_eq!(completed(lisp, "check '(set-c"), ["check '(set-car!"]);
        assert_eq!(completed(lisp, "check (f ?v"), ["check (f ?val"]);
        assert_eq!(completed(lisp, "branches at ?"), ["branches at ?X0 "]);
        assert_eq!(completed("([a], 'b c') =^= a", "check "), ["check a"]);
    }
}
