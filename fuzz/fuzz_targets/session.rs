//! Any text as a script: no command may panic, each reply must render, and whatever the session has
//! become must be saved and read back alike.

#![no_main]

use std::time::Duration;

use hopau::Session;
use unicode_normalization::UnicodeNormalization;

/// Commands that touch files are kept out, however they are spelled.
fn touches_files(text: &str) -> bool {
    let letters: String = text.nfkc().filter(char::is_ascii_alphabetic).collect();
    ["save", "load", "export"].iter().any(|word| letters.to_lowercase().contains(word))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    if touches_files(&text) {
        return;
    }
    let mut session = Session::new();
    session.set_timeout(Some(Duration::from_millis(50)));
    // A line at a time, so that an error does not hide what follows it. A form feed breaks
    // a line within one script.
    for line in text.lines() {
        match session.run(&line) {
            Ok(replies) => replies.iter().for_each(|reply| drop((reply.to_string(), reply.json()))),
            Err(error) => assert!(!error.to_string().contains("a bug in hopau")),
        }
    }
    let script = session.script();
    let mut again = Session::new();
    again.run(&script).expect("a saved session replays");
    assert_eq!(again.script(), script);
});
