//! The layers of the architecture run one way, and its names mean one thing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::support::{project, read};

/// The files of a module, without its tests.
fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => {
            Vec::from_iter((path.is_file() && !path.ends_with("tests.rs")).then(|| path.into()))
        }
    }
}

#[test]
fn no_layer_uses_a_later_one() {
    let root = read(project("src/lib.rs"));
    let (_, declarations) = root.split_once("// Each layer uses only those above it.").unwrap();
    let layers = Vec::from_iter(declarations.lines().filter_map(|line| {
        line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')
    }));
    assert!(layers.len() > 10, "{layers:?}");
    for (index, layer) in layers.iter().enumerate() {
        let files = ["", ".rs"].map(|end| sources(&project(&format!("src/{layer}{end}")))).concat();
        assert!(!files.is_empty(), "{layer}");
        for file in files {
            let text = read(&file);
            let (code, _tests) =
                text.split_once("#[cfg(test)]\nmod tests {").unwrap_or((&text, ""));
            for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
                let later =
                    layers[index + 1..].iter().find(|it| line.contains(&format!("crate::{it}::")));
                assert_eq!(later, None, "{file:?}: {line}");
            }
        }
    }
}

/// The laws of a symbol are private to the theory, so its constants are the only other way to tell them.
#[test]
fn a_law_is_named_only_by_the_theory_the_rules_and_what_declares_it() {
    let allowed = ["term/theory", "calculus/rule.rs", "syntax", "api", "session/exercise"];
    let names_a_law = |file: &PathBuf| {
        let text = read(file);
        ["Axioms::A", "Axioms::C"].iter().any(|law| text.contains(law))
    };
    let naming = Vec::from_iter(sources(&project("src")).into_iter().filter(names_a_law));
    assert!(!naming.is_empty());
    for file in naming {
        assert!(allowed.iter().any(|it| file.starts_with(project("src").join(it))), "{file:?}");
    }
}

/// The public library has its own face for some types, and each notation its own lexer, reader and printer.
#[test]
fn no_two_types_have_one_name() {
    let parallel = [
        "api",
        "notation/default",
        "notation/prolog",
        "notation/lisp",
        "search/collapsing/workspace.rs",
    ];
    let mut homes = BTreeMap::new();
    for file in sources(&project("src")) {
        let is_parallel = parallel.iter().any(|it| file.starts_with(project("src").join(it)));
        for line in read(&file).lines().filter(|line| !is_parallel && !line.starts_with([' ', '/']))
        {
            let mut words = line.split(|it: char| !it.is_alphanumeric() && it != '_');
            let keyword = words.find(|word| ["struct", "enum", "trait", "type"].contains(word));
            if let Some(name) = keyword.and(words.next()).filter(|_| !line.contains('"')) {
                assert_eq!(homes.insert(name.to_owned(), file.clone()), None, "{name} in {file:?}");
            }
        }
    }
    assert!(homes.len() > 400, "{}", homes.len());
}
