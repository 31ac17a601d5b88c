//! Any text as the terms of a problem, in the notation that `NOTATION` names. Its lgg must read back in
//! every notation, and its session must keep its meaning when it is saved, also from format 2.

#![no_main]

use std::time::Duration;

use hopau::Session;

/// The lgg in prefix form, and as the notation writes it.
fn lgg(session: &mut Session) -> Option<(String, String)> {
    let answer = session.run("lgg").ok()?.pop()?.generalizations().pop()?;
    Some((answer.term, answer.text))
}

fn posed(script: &str) -> Option<Session> {
    let mut session = Session::new();
    session.set_timeout(Some(Duration::from_secs(1)));
    match session.run(script) {
        Ok(replies) => replies.iter().for_each(|reply| drop((reply.to_string(), reply.json()))),
        Err(error) => {
            assert!(!error.to_string().contains("a bug in hopau"));
            return None;
        }
    }
    Some(session)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A second line would be a command of its own.
    if text.contains(|it: char| it.is_control() || "\u{2028}\u{2029}".contains(it)) {
        return;
    }
    let notation = std::env::var("NOTATION").unwrap_or("default".into());
    let sides = if text.contains("=^=") { text.into() } else { format!("{text} =^= {text}") };
    let commands = format!("notation {notation}\nac +\nunit + 0\nproblem {sides}");
    for header in ["", "# hopau session, format 2\n"] {
        let Some(mut session) = posed(&format!("{header}{commands}")) else { continue };
        let answer = lgg(&mut session);
        let mut again = posed(&session.script()).expect("a saved session replays");
        assert_eq!(lgg(&mut again), answer);
        for other in ["default", "prolog", "lisp"].into_iter().filter(|_| header.is_empty()) {
            session.run(&format!("notation {other}")).expect("a notation can be chosen");
            let Some((_, shown)) = lgg(&mut session) else { continue };
            if let Err(error) = session.run(&format!("expect {shown}")) {
                panic!("{error}");
            }
        }
    }
});
