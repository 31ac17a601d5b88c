//! `notation lisp`, held to Guile and its library.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Folder, finish, project};

fn guile(expression: &str, input: &str) -> String {
    let mut command = Command::new("guile");
    command.env("LC_ALL", "C.UTF-8").args(["--no-auto-compile", "-l"]);
    let run = finish(
        command.arg(project("tests/suite/notations/guile.scm")).args(["-c", expression]),
        input,
    );
    assert_eq!(run.status, Some(0), "{:.2000}", run.errors);
    run.out
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|it| it == "scm")).collect()
}

/// The forms of a file as hopau prints them, on one line, or why it refuses the file.
fn printed(file: &Path) -> Result<String, String> {
    // The lgg of a term and itself is that term.
    let all = format!("(all\n{}\n)\n", String::from_utf8_lossy(&std::fs::read(file).unwrap()));
    let folder = Folder::new();
    folder.write("twice", all.repeat(2));
    let run = folder
        .hopau(&["solve", "--json", "--mode", "lgg", "--notation", "lisp", "--terms", "twice"], "");
    let reply = run.replies().remove(0);
    let text = reply["generalizations"][0]["text"].as_str().ok_or(format!("{file:?}: {reply}"))?;
    Ok(text["(all".len()..text.len() - 1].into())
}

#[test]
#[ignore = "needs Guile"]
fn guile_reads_its_library_back_as_hopau_prints_it() {
    let files = sources(Path::new(&guile("(display (%library-dir))", "")));
    let (mut input, mut refusals) = (String::new(), Vec::new());
    for file in &files {
        match printed(file) {
            Ok(text) => input += &format!("{}\n{text}\n", file.display()),
            Err(refusal) => refusals.push(refusal),
        }
    }
    println!("{} of {} files are read: {refusals:#?}", files.len() - refusals.len(), files.len());
    assert!(files.len() > 200 && 100 * refusals.len() <= 3 * files.len());
    let verdict = guile("(judge)", &input);
    assert!(verdict.trim().parse::<u32>().is_ok_and(|same| same > 5000), "{verdict}");
    println!("{} forms come back", verdict.trim());
}
