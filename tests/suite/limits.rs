//! Past a limit, a refusal. Below it, everything works.

use crate::support::{Dialogue, Folder, Run, finish};

/// Runs a script with at most 2 GB of address space, where the system can enforce that.
fn capped(folder: &Folder, flags: &str, script: &str) -> Run {
    if !cfg!(target_os = "linux") {
        return folder.hopau(&crate::support::words(flags), script);
    }
    let line = format!("ulimit -v 2000000; exec \"$0\" {flags}");
    finish(
        std::process::Command::new("sh")
            .args(["-c", &line, env!("CARGO_BIN_EXE_hopau")])
            .current_dir(folder.path("")),
        script,
    )
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let two = "let two = \\f, x. f(f(x))\n";
    let doubled: String = (0..40).map(|i| format!("V{}(V{i}, V{i}), ", i + 1)).collect();
    let lets: String = (0..40).map(|i| format!("let t{} = p(t{i}, t{i})\n", i + 1)).collect();
    for (script, said) in [
        (format!("{two}two(two)(two)(two)(two)(g, a) =^= a"), "the limit is"),
        (format!("{two}two(two)(two)(two)(\\x. p(x, x), a) =^= a"), "the normal form is too large"),
        (format!("q({doubled}a) =^= a"), "is too large: the limit is 4,000,000 symbols"),
        (lets, "too large"),
        ("(".repeat(1_000_000), "never closed"),
        (format!("{} =^= a", "g(".repeat(1_300_000)), "nested too deeply"),
        (format!("{} =^= a", "a".repeat(2000)), "the name is too long"),
        ("a ".repeat(34 << 20), "the limit is 64 MiB"),
    ] {
        capped(&Folder::new(), "", &script).assert_refused(said);
    }
}

#[test]
fn a_term_nested_100_000_deep_goes_through_everything() {
    for (declaration, wrapper) in [("", "cons(a, "), ("comm cons", "cons(a, "), ("", "bind(\\x. ")]
    {
        let [left, right] = ["f(a, b, c)", "f(c, b)"]
            .map(|core| format!("{}{core}{}", wrapper.repeat(100_000), ")".repeat(100_000)));
        let commands = "step 3\nlgg\ngreedy\nall\nclassify\nauto\nstate\ntrace\nproof\ntree\nresult\nundo\nexport it.html\nexport it.tex\nsave it.hopau";
        let script = format!("ac f\n{declaration}\n{left} =^= {right}\n{commands}");
        let (text, json) = (Folder::new(), Folder::new());
        let run = capped(&text, "", &script);
        assert!(
            run.status == Some(0) && run.out.len() < 200_000,
            "{wrapper}: {:?} {:.500}",
            run.status,
            run.errors
        );
        let replies = capped(
            &json,
            "--json",
            &format!("ac f\nload \"{}\"\nall", text.path("it.hopau").display()),
        )
        .replies();
        assert!(replies[2]["generalizations"][0]["term"].as_str().unwrap().len() > 800_000);
    }
}

#[test]
fn a_long_nest_of_an_associative_symbol_is_flattened_and_stepped() {
    let nest: String =
        (0..50_000).map(|i| format!("f(c{i}, ")).collect::<String>() + "z" + &")".repeat(50_000);
    for keyword in ["assoc", "ac"] {
        let mut dialogue =
            Dialogue::after(&format!("{keyword} f\n{nest} =^= {}", nest.replace('z', "y")));
        assert_eq!(dialogue.json("auto")["step_count"], 100_001);
    }
}

#[test]
fn ten_thousand_binders_are_stepped_through() {
    let variables = (0..10_000).map(|i| format!("x{i}")).collect::<Vec<_>>().join(", ");
    let mut dialogue = Dialogue::after(&format!(
        "\\{variables}. p(g({variables}), g({variables})) =^= \\{variables}. p(a, a)"
    ));
    assert_eq!(dialogue.ask("next").position(), Some((10_004, true)));
    assert_eq!(dialogue.ask("all").generalizations()[0].left.len(), 1);
}

#[test]
fn a_mer_over_thirty_symmetric_variables_is_counted_and_its_search_is_stopped() {
    let variables = (0..30).map(|i| format!("x{i}")).collect::<Vec<_>>().join(", ");
    let mut dialogue = Dialogue::after(&format!(
        "ac f\n\\{variables}. p(f({variables}), f({variables})) =^= \\{variables}. p(a, a)\nnext"
    ));
    let factorial = (1..=30u128).product::<u128>().to_string();
    assert_eq!(dialogue.json("branches")["total"], factorial);
    assert!(
        dialogue.json(&format!("pick {factorial}"))["steps"][0]["apply"]
            .as_str()
            .unwrap()
            .contains("(30, 29, 28,")
    );
    dialogue.session.set_timeout(Some(std::time::Duration::from_millis(200)));
    assert!(!dialogue.ask("undo\nall").is_complete());
}

#[test]
#[ignore = "takes 1 GB of memory, and a minute unless built with --release"]
fn a_search_that_would_fill_the_memory_stops_as_incomplete() {
    // Each of the forty places has two answers.
    let side = |swap: usize| {
        (0..40)
            .map(|i| format!("e(g(a{i}, b{i}{swap}), g(c{i}, b{i}{}))", 1 - swap))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let run = capped(
        &Folder::new(),
        "--json",
        &format!("comm e\nq({}) =^= q({})\nall\nlgg", side(0), side(1)),
    );
    let replies = run.replies();
    assert_eq!(
        (run.status, &replies[2]["complete"], &replies[2]["stopped"]),
        (Some(3), &false.into(), &"stopped at the memory limit".into())
    );
    assert!(replies[3]["generalizations"].is_array());
}

#[test]
fn a_wide_sum_of_equal_arguments_is_classified() {
    let sum = format!("f({})", vec!["g(e(a, b))"; 10_000].join(", "));
    let text = Dialogue::after(&format!("ac f\ncomm e\n{sum} =^= {sum}")).text("classify");
    assert!(text.contains("(10000,1)-distinct") && text.contains("strict 1-determined"), "{text}");
}

#[test]
fn a_reply_that_is_shown_whole_is_stopped_like_a_search() {
    let deep = "g(".repeat(5000) + "a" + &")".repeat(5000);
    let script = format!("{deep} =^= {deep}\nset elide off\nnext");
    let run = Folder::new().hopau(&["--timeout", "0.2"], script);
    assert!(
        run.status == Some(3) && run.out.contains("stopped by the timeout"),
        "{:?}",
        run.status
    );
}

#[test]
fn what_is_elided_can_be_shown_whole() {
    let wide = format!("p({})", (0..500).map(|i| format!("c{i}")).collect::<Vec<_>>().join(", "));
    let mut dialogue = Dialogue::after(&format!("{wide} =^= {wide}"));
    let short = dialogue.text("state");
    assert!(!short.contains("c499") && short.contains("set elide off"), "{short}");
    assert!(dialogue.json("state")["pending"][0]["left"].is_null());
    assert!(dialogue.text("next\ntrace").contains("441 more steps"));
    assert_eq!(dialogue.json("set elide off\ntrace")["steps"].as_array().unwrap().len(), 501);
    assert_eq!(dialogue.json("goto 0\nstate")["pending"][0]["left"], wide);
}

/// Proving such an answer least would take far longer than finding it.
#[test]
fn greedy_answers_for_a_long_sequence_without_judging_it() {
    let side = |every: usize| {
        let kept = (0..20_000).filter(|i| i % every != 3);
        kept.map(|i| format!("g{}(c{})", i * i / 7 % 8, i % 3)).collect::<Vec<_>>().join(", ")
    };
    let reply =
        Dialogue::after(&format!("assoc f\nf({}) =^= f({})", side(11), side(13))).json("greedy");
    assert_eq!(reply["generalizations"][0]["least"], false);
}
