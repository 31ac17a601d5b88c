//! `notation prolog`, held to SWI-Prolog.

use std::process::Command;

use fastrand::Rng;
use hopau::{Mode, Notation, Problem};

use crate::notations::{PROLOG_FORMS, PROLOG_LEAVES, random_term};
use crate::support::{finish, one_line, project, seeds};

/// The lines that a goal of `swipl.pl` writes for this input.
fn swipl(goal: &str, input: &str) -> Vec<String> {
    let mut command = Command::new("swipl");
    command
        .env("LC_ALL", "C.UTF-8")
        .args(["-q", "-g", goal, "-t", "halt"])
        .arg(project("tests/suite/swipl.pl"));
    let run = finish(&mut command, input);
    assert_eq!(run.status, Some(0), "{:.2000}", run.errors);
    run.out.lines().map(String::from).collect()
}

fn lgg(left: &str, right: &str) -> Result<String, hopau::Error> {
    let reply = Problem::new(left, right).notation(Notation::Prolog).solve(Mode::Lgg)?;
    Ok(reply.generalizations().remove(0).text)
}

/// For each two terms and hopau's lgg of them: `same`, `other`, or `unread` if SWI-Prolog refuses them.
fn verdicts(triples: &[[String; 3]]) -> Vec<String> {
    let verdicts = swipl("judge", &(triples.concat().join("\n") + "\n"));
    assert_eq!(verdicts.len(), triples.len());
    verdicts
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn neighbouring_clauses_of_its_library_have_the_lgg_that_swi_prolog_finds() {
    let lines = swipl("neighbours", "");
    let (mut triples, mut with_dicts) = (Vec::new(), 0);
    for [kind, left, right] in lines.as_chunks().0 {
        // A clause comes on one line, with a unit separator where it was broken.
        match lgg(&left.replace('\x1f', "\n"), &right.replace('\x1f', "\n")) {
            Ok(text) => triples.push([left.clone(), right.clone(), text]),
            Err(error) => {
                let is_clear = one_line(&error.to_string()).contains("dicts are not read");
                assert!(kind == "dicts" && is_clear, "{error}");
                with_dicts += 1;
            }
        }
    }
    for (verdict, triple) in verdicts(&triples).iter().zip(&triples) {
        assert_eq!(verdict, "same", "{triple:#?}");
    }
    println!("{} pairs of clauses agree, and {with_dicts} are refused for dicts", triples.len());
    assert!(triples.len() >= 2000);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn swi_prolog_reads_random_terms_as_hopau_does() {
    let tokens = [
        PROLOG_LEAVES,
        &[
            "-",
            "- ",
            " - ",
            "+",
            " = ",
            "\\+ ",
            " dynamic ",
            " mod ",
            ",",
            "|",
            ":- ",
            "^",
            "**",
            "(",
            ")",
            "f(",
            "[",
            "]",
            "{",
            "}",
            " ",
            "0'a",
            "1e3",
            "$",
        ],
    ];
    let mut triples = Vec::new();
    for seed in seeds(30_000) {
        let mut rng = Rng::with_seed(seed);
        let text: String = match seed % 10 {
            0 => random_term(&mut rng, PROLOG_LEAVES, PROLOG_FORMS, 3),
            _ => (0..rng.usize(2..7))
                .map(|_| *rng.choice(tokens[usize::from(rng.clone().bool())]).unwrap())
                .collect(),
        };
        match lgg(&text, &text) {
            Ok(shown) => triples.push([text.clone(), text, shown]),
            Err(error) => assert!(seed % 10 != 0, "{error}"),
        }
    }
    let verdicts = verdicts(&triples);
    let misread: Vec<_> = verdicts.iter().zip(&triples).filter(|(it, _)| *it == "other").collect();
    assert!(misread.is_empty(), "{misread:?}");
    assert!(verdicts.iter().filter(|verdict| *verdict == "same").count() > 4000);
}
