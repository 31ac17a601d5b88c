//! The commands that use files, and the rest.

use super::{Entry, NOTHING, Section, Takes};
use crate::syntax::command::{Command, Instruction, Request};

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "save",
        section: Section::Files,
        usage: "save FILE",
        summary: "writes the session as a script",
        details: "It keeps the declarations, every problem, the whole explored tree and the current node. A name with spaces goes in double quotes.",
        takes: Takes::File,
        parse: |rest| rest.file_request("", |file, _| Request::Save(file)),
    },
    Entry {
        name: "load",
        section: Section::Files,
        usage: "load FILE",
        summary: "runs a script, silently",
        details: "If it fails, the session is as it was. Within a script, the path is taken from that script's folder.",
        takes: Takes::File,
        parse: |rest| rest.file_request("", |file, _| Request::Load(file)),
    },
    Entry {
        name: "export",
        section: Section::Files,
        usage: "export FILE [fragment]",
        summary: "writes the derivation as .tex, .dot, .html or .md",
        details: "The extension chooses the format. `fragment` leaves out the preamble of a .tex file, for `\\input`.",
        takes: Takes::File,
        parse: |rest| {
            rest.file_request("fragment", |file, fragment| Request::Export { file, fragment })
        },
    },
    Entry {
        name: "resume",
        section: Section::Files,
        usage: "resume",
        summary: "goes on with a lesson, or with work that was interrupted",
        details: "After a break in a lesson or a presentation, it returns to that place. At a question of a lesson it shows the answer and goes on. After a lesson, it brings back the session from before. Otherwise it brings back the last prompt that was killed.",
        takes: NOTHING,
        parse: |rest| rest.words(|_| Ok(Command::Shell(Request::Resume))),
    },
    Entry {
        name: "sessions",
        section: Section::Files,
        usage: "sessions",
        summary: "lists the sessions that the browser has kept",
        details: "It is for the page, where each has its last problem and its date. At a terminal, `save` keeps a session.",
        takes: NOTHING,
        parse: |rest| rest.words(|_| Ok(Command::Shell(Request::Sessions))),
    },
    Entry {
        name: "lesson",
        section: Section::Other,
        usage: "lesson [N | end]",
        summary: "lists the course, or starts lesson N",
        details: "At the prompt a lesson goes one command a key press, stops to ask for steps and answers, and ends in a task. `lesson end` ends one that waits, or a presentation. In a script it runs to its end.",
        takes: Takes::Words(&["end"]),
        parse: |rest| {
            rest.words(|words| {
                Ok(Command::Shell(match words.keyword("end") || words.keyword("off") {
                    true => Request::EndLesson,
                    false => Request::Lesson(words.optional_number()?),
                }))
            })
        },
    },
    Entry {
        name: "set",
        section: Section::Other,
        usage: "set [k N | l N | elide on | elide off | heads on | heads off]",
        summary: "shows or changes the settings",
        details: "k and l bound the rigidity functions, and `off` lifts a bound. `set elide off` shows large terms and long lists whole. `set heads on` allows head variables, as in `F1(a, F1(b, c))`, and with them Dec-H.",
        takes: Takes::InTurn(&[&["k", "l", "elide", "heads"], &["on", "off"]]),
        parse: |rest| rest.words(|words| words.setting().map(|it| Instruction::Set(it).into())),
    },
    Entry {
        name: "help",
        section: Section::Other,
        usage: "help [COMMAND | RULE | NOTION]",
        summary: "explains a command, a rule or a notion",
        details: "Alone, or as `?`, it lists them, those for a beginner first.",
        takes: Takes::Topic,
        parse: |rest| match rest.raw_word() {
            Some((topic, rest)) => rest.words(|_| Ok(Instruction::Help(Some(topic)).into())),
            None => Ok(Instruction::Help(None).into()),
        },
    },
    Entry {
        name: "quit",
        section: Section::Other,
        usage: "quit",
        summary: "leaves",
        details: "So do `exit` and Ctrl-D. In a loaded script it ends that script only.",
        takes: NOTHING,
        parse: |rest| rest.words(|_| Ok(Command::Shell(Request::Quit))),
    },
];
