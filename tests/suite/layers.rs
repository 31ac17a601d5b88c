//! The layers of the architecture run one way.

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
