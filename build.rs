//! Generates a parser from the grammar of each notation that has operators.

use std::path::Path;

/// Each grammar, with the folder that its parser goes to.
const GRAMMARS: [(&str, &str); 2] =
    [("grammar.lalrpop", ""), ("src/notation/prolog/grammar.lalrpop", "prolog")];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = std::env::var("OUT_DIR")?;
    for (grammar, folder) in GRAMMARS {
        println!("cargo::rerun-if-changed={grammar}");
        lalrpop::Configuration::new()
            .set_out_dir(Path::new(&out).join(folder))
            .process_file(grammar)?;
    }
    Ok(())
}
