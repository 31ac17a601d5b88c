//! The page without a browser: requests in, and HTML out. `web/tests/` has those in a browser.

use std::cell::{Cell, RefCell};

use serde_json::{Value, json};

use super::{Host, Page, welcome};
use crate::session::report::Report;
use crate::shell::course::LESSONS;

thread_local! {
    static NEWS: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
    static TIME: Cell<f64> = const { Cell::new(0.0) };
    /// Milliseconds that pass at each look at the clock.
    static PACE: Cell<f64> = const { Cell::new(0.0) };
    /// While this is set, time flies and Stop is pressed.
    static IS_IMPATIENT: Cell<bool> = const { Cell::new(false) };
}

struct Tab {
    page: Page,
    kept: Value,
}

/// The text of some HTML.
fn text(html: &str) -> String {
    let pieces = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
    pieces.collect::<String>().replace('\u{a0}', " ").replace("&quot;", "\"").replace("&gt;", ">")
}

/// The values of an attribute.
fn values(html: &str, attribute: &str) -> Vec<String> {
    let value = |rest: &str| text(rest.split('"').next().unwrap());
    html.split(&format!(" {attribute}=\"")).skip(1).map(value).collect()
}

fn news(kind: &str) -> Vec<Value> {
    NEWS.with_borrow(|news| news.iter().filter_map(|it| it.get(kind).cloned()).collect())
}

fn blocks() -> String {
    news("block").iter().filter_map(Value::as_str).collect()
}

impl Tab {
    fn from(kept: Value) -> Self {
        let host = Host {
            now: || TIME.replace(TIME.get() + if IS_IMPATIENT.get() { 100.0 } else { PACE.get() }),
            tell: |json| NEWS.with_borrow_mut(|news| news.push(json.parse().unwrap())),
            is_stopped: || IS_IMPATIENT.get(),
        };
        let mut tab = Self { page: Page::new(host), kept: Value::Null };
        tab.ask(json!({"do": "start", "kept": kept, "done": []}));
        assert_eq!(blocks(), "");
        tab
    }

    fn after(lines: &str) -> Self {
        let mut tab = Self::from(Value::Null);
        let said = tab.enter(lines);
        assert!(!said.contains("error"), "{said}");
        tab
    }

    fn reloaded(&self) -> Self {
        Self::from(self.kept.clone())
    }

    fn ask(&mut self, request: Value) -> Value {
        NEWS.take();
        let answer: Value = self.page.answer(&request.to_string()).parse().unwrap();
        answer.get("kept").into_iter().for_each(|kept| self.kept = kept.clone());
        answer
    }

    /// What the log has gained.
    fn enter(&mut self, lines: &str) -> String {
        self.ask(json!({"do": "enter", "text": lines}));
        text(&blocks())
    }

    fn open(&mut self, name: &str, script: &str) {
        self.ask(json!({"do": "files", "files": [{"name": name, "bytes": script}]}));
    }

    fn share(&mut self, what: &str) -> String {
        self.ask(json!({"do": "share", "what": what}))["bytes"].as_str().unwrap().into()
    }

    /// The text of the file that a command downloads.
    fn download(&mut self, command: &str) -> String {
        self.enter(command);
        news("download")[0]["text"].as_str().unwrap().into()
    }

    fn part(&mut self, id: &str) -> String {
        self.ask(json!({"do": "look"}))["parts"][id].as_str().unwrap().into()
    }

    fn select(&mut self, selection: Value) -> String {
        let answer = self.ask(json!({"do": "select", "selection": selection.to_string()}));
        answer["parts"]["pairing"].as_str().unwrap().into()
    }

    /// For each input, what the variables of the first answer stand for there. They are numbered
    /// as they come.
    fn lit(&mut self) -> Vec<String> {
        let html = self.part("now");
        let answer = html.split("<li class=\"answer\">").nth(1).unwrap();
        let mut seen = Vec::new();
        let input = |rest: &str| {
            let (mut marked, mut open) = (String::new(), Vec::new());
            for piece in rest.split("</dd>").next().unwrap().split('<') {
                let variable = values(piece, "data-variable").pop().map(|variable| {
                    seen.extend((!seen.contains(&variable)).then(|| variable.clone()));
                    seen.iter().take_while(|&other| *other != variable).count()
                });
                if piece.starts_with("span") {
                    marked.extend(variable.iter().map(|number| format!("[{number}:")));
                    open.push(variable);
                } else if piece.starts_with("/span") {
                    marked.extend(open.pop().flatten().map(|_| ']'));
                }
                marked += &text(piece);
            }
            marked
        };
        answer.split("<dd class=\"math input\">").skip(1).map(input).collect()
    }
}

#[test]
fn every_button_of_the_board_is_a_command_that_works() {
    let others = [
        "notation lisp\nassoc f\n(f a (lambda (x) x) b) =^= (f (lambda (y) c) b)",
        "comm f\nf(a, a) =^= f(b, c)",
        "ac +\nunit + 0\np(a + b + c, g(a), d) =^= p(a + b, g(a) + d, 0)",
        "unit f e\nf(a, b) =^= f(a, c)",
        "assoc ∘\nconst g, h, k : i -> i\n(g ∘ h ∘ k)(a) =^= (g ∘ k)(b)",
    ];
    for script in welcome::EXAMPLES.map(|(_, script)| script).into_iter().chain(others) {
        let mut tab = Tab::after(script);
        while !tab.part("now").contains("No rule applies") {
            let board = ["now", "proof", "tree"].map(|id| tab.part(id)).concat();
            for command in values(&board, "data-command") {
                let said = tab.reloaded().enter(&command);
                assert!(said.starts_with(&command) && !said.contains("error"), "{script}: {said}");
            }
            tab.enter(if board.contains("next round") { "step" } else { "pick 1" });
        }
    }
}

#[test]
fn an_example_finds_nothing_declared() {
    let mut tab = Tab::after("notation lisp\nac p\ncomm g");
    let script = welcome::EXAMPLES[0].1;
    let standing = tab.ask(json!({"do": "enter", "text": script, "origin": "Example"}));
    assert_eq!(news("begin"), ["Example"]);
    assert_eq!(standing["kept"], Tab::after(script).kept);
}

#[test]
fn looking_changes_nothing() {
    let mut tab = Tab::after("ac +\na + g(b) =^= g(c) + a\nauto\nlgg\ngoto 0\nlgg");
    tab.part("now");
    tab.select(json!(["X0", [[0], [1]]]));
    assert!(!tab.enter("expect X + Y").contains("error"));
    assert!(tab.enter("goto 99").contains("the last is 4"));
}

#[test]
fn a_selection_shows_its_lgg_and_gives_its_command() {
    let mut tab = Tab::after("ac +\na + g(b) + c =^= g(d) + e + a");
    let pairing = tab.select(json!(["X0", [[1], [0]]]));
    assert!(text(&pairing).contains("syntactic lgg g(X3) + X4 + X5"), "{}", text(&pairing));
    assert_eq!(values(&pairing, "data-command"), ["pair g(b), g(d) at X0"]);
    for refused in [json!([[0, 1, 2], [0]]), json!([[7], [0]])] {
        let pairing = tab.select(json!(["X0", refused]));
        assert!(pairing.contains("refusal") && !pairing.contains("data-command"));
    }
}

#[test]
fn any_arguments_can_be_paired_in_any_notation() {
    let large = format!("{}a{}", "g(".repeat(100), ")".repeat(100));
    for script in [
        "ac +\n\\x. x * 2 + (\\y. y)(-1) + h(\\y. [x, y]) + V =^= \\z. (z, z) + \"a, b\" + -z\nstep",
        "assoc f\nf(a, a, b, a) =^= f(a, c, a)",
        "assoc f\nunit f e\nf(a, b, c, d) =^= f(a, c, d)",
        "assoc ∘\nconst g, h, k : i -> i\n(g ∘ h ∘ k ∘ k)(a) =^= (g ∘ k ∘ h)(b)\nstep",
        "notation prolog\nac ','\n((a :- b), X is 1 + Y, (c ; d), 'x y') =^= (\\+ a, [_|T], f(T))",
        "notation lisp\nac and\n(and a (lambda (x) x) (f ?v) |b c|) =^= (and (g 1) () c)",
        &format!("ac +\n{large} + b + c + d =^= e + {large} + k"),
    ] {
        let mut tab = Tab::after(script);
        let at = if script.ends_with("step") { "X1" } else { "X0" };
        for places in [json!([[0], [0]]), json!([[0, 1, 2], [0]]), json!([[0], [0, 1]])] {
            let pairing = tab.select(json!([at, places]));
            let [command] = &values(&pairing, "data-command")[..] else { panic!("{pairing}") };
            assert!(tab.reloaded().enter(command).contains("⟹  Dec-"), "{command}");
        }
    }
}

#[test]
fn a_variable_lights_up_its_own_places() {
    let lit = |script| Tab::after(script).lit();
    assert_eq!(
        lit("set heads on\nf(f(a, b), c) =^= g(g(a, d), c)\nlgg"),
        ["f(f(a, [0:b]), c)", "g(g(a, [0:d]), c)"]
    );
    assert_eq!(lit("comm t\nt(a, b, c) =^= t(c, d, a)\nall"), ["t(a, [0:b], c)", "t(c, [0:d], a)"]);
    // The second `a` is common, and so is no value of the variable.
    assert_eq!(lit("p(a, a, a) =^= p(b, a, b)\nlgg"), ["p([0:a], a, [0:a])", "p([0:b], a, [0:b])"]);
    assert_eq!(
        lit("ac +\nc + g(a) + b =^= g(d) + e\nall"),
        ["[0:c] + g([1:a]) + [0:b]", "g([1:d]) + [0:e]"]
    );
    assert_eq!(
        lit("comm f\nf(a, b) =^= f(c, a) =^= f(a, g(d))\nall"),
        ["f(a, [0:b])", "f([0:c], a)", "f(a, [0:g(d)])"]
    );
    assert_eq!(
        lit("assoc f\nunit f e\np(f(a, b, c, d), f(a, k)) =^= p(f(a, d), a)\nall"),
        ["p(f(a, [0:b], [0:c], d), f(a, [1:k]))", "p(f(a, d), a)"]
    );
    assert_eq!(
        lit("assoc ∘\nconst g, h, k : i -> i\n(g ∘ h ∘ k)(a) =^= (g ∘ g)(b)\nall"),
        ["(g ∘ [0:h] ∘ [0:k])([1:a])", "(g ∘ [0:g])([1:b])"]
    );
    assert_eq!(
        lit("assoc f\nf(a, b, c, d) =^= f(a, e, d)\nall"),
        ["f(a, [0:b], [0:c], d)", "f(a, [0:e], d)"]
    );
    assert_eq!(
        lit("\\x,y. p(g(x), g(y)) =^= \\u,v. p(h(v), h(u))\nall"),
        ["λx, y. p([0:g(x)], [0:g(y)])", "λu, v. p([0:h(v)], [0:h(u)])"]
    );
    assert_eq!(
        lit("\\k. p(k(a), q(\\z. k(z))) =^= \\k. p(b, c)\nall"),
        ["λk. p([0:k(a)], [1:q(λz. k(z))])", "λk. p([0:b], [1:c])"]
    );
}

#[test]
fn the_places_are_found_in_all_the_known_problems() {
    for line in include_str!("../../tests/data/pitfalls.jsonl").lines() {
        let case: Value = line.parse().unwrap();
        let (Some(theory), None) = (case["theory"].as_object(), case.get("declare")) else {
            continue;
        };
        let keyword = |axioms: &Value| match axioms.as_str() {
            Some("A") => "assoc",
            Some("C") => "comm",
            _ => "ac",
        };
        let declared = theory.iter().map(|(symbol, its)| format!("{} {symbol}\n", keyword(its)));
        let [left, right] = ["left", "right"].map(|side| case[side].as_str().unwrap());
        let mut tab =
            Tab::after(&format!("{}problem {left} =^= {right}\nall", String::from_iter(declared)));
        for answer in tab.part("now").split("<li class=\"answer\">").skip(1) {
            let inputs = answer.split("<dd class=\"math input\">").skip(1);
            for input in inputs.filter_map(|rest| rest.split("</dd>").next()) {
                assert_eq!(
                    input.contains("place"),
                    answer.contains("tabindex"),
                    "{}",
                    case["name"]
                );
            }
        }
    }
}

#[test]
fn every_lesson_can_be_done_with_a_reload_at_each_key() {
    for lesson in LESSONS {
        let mut tab = Tab::after(&format!("lesson {}", lesson.number()));
        let mut said = String::new();
        for part in lesson.parts() {
            while !tab.ask(json!({"do": "key", "key": "next"}))["place"].is_null() {
                assert!(!blocks().contains("failure"), "{}", blocks());
                tab = tab.reloaded();
            }
            tab = tab.reloaded();
            said = tab.enter(&part.question.answer);
        }
        assert!(said.contains(&format!("Lesson {} is done", lesson.number())), "{said}");
    }
}

#[test]
fn a_script_and_its_talk_each_have_a_session() {
    let mut tab = Tab::after("notation lisp\n(g a) =^= (g b)");
    tab.open("talk.hopau", "h(a) =^= h(b)\nstep\nnotation lisp");
    assert!(text(&blocks()).contains("X1: a ≜ b"));
    assert_eq!(news("begin"), ["talk.hopau"]);
    assert!(tab.ask(json!({"do": "present", "name": "talk.hopau"}))["status"].is_null());
    assert_eq!(news("begin"), ["Talk: talk.hopau"]);
    assert_eq!(tab.ask(json!({"do": "key", "key": "next"}))["status"], "node 0, 1 open");
    assert!(text(&blocks()).contains("X0: h(a) ≜ h(b)"));
    tab.ask(json!({"do": "key", "key": "end"}));
    assert_eq!(tab.ask(json!({"do": "enter", "text": "resume"}))["wish"], "resume");
}

#[test]
fn the_board_of_an_exercise_gives_no_answer() {
    for exercise in ["exercise A easy 12", "exercise AC hard 7", "exercise free 3"] {
        let mut tab = Tab::after(exercise);
        for command in ["state", "branches", "hint"] {
            tab.enter(command);
            let pairing = tab.select(json!(["X0", [[0], [0]]]));
            let board = [tab.part("moves"), tab.part("now"), pairing].concat();
            assert!(!["lgg", "✓", "★"].iter().any(|sign| text(&board).contains(sign)), "{board}");
            for command in values(&board, "data-command") {
                let mut copy = tab.reloaded();
                copy.enter(&command);
                assert!(!copy.page.prompt.shell.session.is_given_away(), "{exercise}: {command}");
            }
        }
    }
}

#[test]
fn in_practice_the_board_names_no_rule_and_makes_no_step() {
    let mut tab = Tab::after("ac +\ng(a + b) =^= g(a + c)\npractice");
    for step in ["try Dec at X0 {a + b ≜ a + c}", "try Dec-AC at X1 {a ≜ a, b ≜ c}"] {
        let board = ["now", "proof"].map(|id| tab.part(id)).concat();
        assert!(board.contains("<details open") && values(&board, "data-command").is_empty());
        assert!(tab.enter(step).contains("⟹  Dec"));
    }
}

#[test]
fn a_stopped_command_goes_no_further_after_a_reload() {
    let mut tab =
        Tab::after("ac +\na + b + c + d + e + f + g =^= h + i + j + k + l + m + n\npick 1");
    IS_IMPATIENT.set(true);
    let said = tab.enter("all exhaustive\npick 1");
    IS_IMPATIENT.set(false);
    assert!(said.contains("Incomplete") && !said.contains("pick"), "{said}");
    assert!(!news("progress").is_empty());
    assert_eq!(tab.reloaded().download("export a.md"), tab.download("export a.md"));
    assert!(tab.reloaded().enter("undo").contains("At node 0"));
}

#[test]
fn what_a_reload_passes_over_is_caught_up_on() {
    let mut tab = Tab::after("");
    tab.open("a.hopau", "assoc f\nf(a, b, c, d) =^= f(a, d)");
    PACE.set(6000.0);
    tab.enter("all");
    PACE.set(0.0);
    assert!(!tab.reloaded().enter("state").contains("done again"));
    let said = tab.reloaded().enter("derive 2");
    assert!(said.contains("done again") && said.contains("Finished"), "{said}");
    assert!(tab.reloaded().enter("load a.hopau").contains("Loaded"));
    tab.enter("derive 2\nundo");
    assert_eq!(tab.reloaded().kept, tab.kept);
    assert_eq!(tab.reloaded().download("export a.md"), tab.download("export a.md"));
}

#[test]
fn an_exercise_keeps_its_seed_over_a_reload() {
    let tab = Tab::after("exercise AC\nall");
    assert_eq!(tab.reloaded().kept, tab.kept);
    assert!(tab.reloaded().enter("derive 1").contains("Finished"));
}

#[test]
fn a_checkpoint_has_the_commands_before_it() {
    Tab::after("p(a, g(a)) =^= p(b, g(b))\nstep\nauto");
    let last = news("checkpoint").pop().unwrap();
    let mut tab = Tab::from(last["kept"].clone());
    tab.enter("step");
    assert_eq!(
        tab.reloaded().ask(json!({"do": "enter", "text": "state"}))["status"],
        "node 2, 1 open"
    );
}

#[test]
fn a_refused_file_changes_nothing() {
    let mut tab = Tab::after("ac +\nlet t = a + b\nt =^= a + c");
    let before = tab.kept.clone();
    for bytes in [
        "\u{89}PNG\r\n\u{1a}\n\0\0\0\rIHDR",
        "# hopau session, format 9\na =^= b",
        "# hopau session, format 1\na =^= b\ngoto 7",
        "Dear all, here is the sheet.",
        "a =^= b\n\0",
    ] {
        tab.open("a.hopau", bytes);
        assert!(blocks().contains("failure") && news("begin").is_empty(), "{bytes}");
        assert_eq!(tab.kept, before);
    }
}

#[test]
fn saving_keeps_an_opened_script_and_opening_does_not_double_a_session() {
    let mut tab = Tab::after("");
    tab.open("sheet.hopau", "# A title\n\nac +\na + b =^= a + c\nauto");
    let saved = tab.download("save sheet.hopau");
    assert!(!saved.contains("A title"));
    let file = tab.ask(json!({"do": "file", "name": "sheet.hopau"}));
    assert!(file["bytes"].as_str().unwrap().contains("A title"));
    tab.open("mine.hopau", &saved);
    assert_eq!(tab.download("save mine.hopau"), saved);
}

#[test]
fn a_link_has_the_current_problem_with_what_it_needs() {
    let earlier = "comm g\nsecret(a) =^= secret(b)\nauto\nreset\nnotation prolog\nac ','";
    let mut tab =
        Tab::after(&format!("{earlier}\nsecret =^= b\nstep\n(p, q) =^= (r, p)\nauto\ncomm h"));
    let (alone, worked) = (tab.share("problem"), tab.share("steps"));
    let commands: Vec<&str> = alone.lines().skip(1).collect();
    assert_eq!(commands, ["notation prolog", "ac ','", "(p, q) =^= (r, p)"]);
    assert!(worked.starts_with(&alone) && !worked.contains("secret"));
    let result = tab.enter("result");
    tab.open("link.hopau", &worked);
    assert_eq!(tab.enter("result"), result);
}

#[test]
fn the_key_of_a_typed_session_has_its_comments_and_answers() {
    let mut tab =
        Tab::after("# Mind the order.\nassoc f\nf(a, b, c) =^= f(a, c)\n# Both are least.\nall");
    tab.enter("no such command");
    let [sheet, key] = [false, true].map(|with| {
        tab.ask(json!({"do": "document", "extension": "md", "withSolutions": with}));
        news("download")[0]["text"].as_str().unwrap().to_owned()
    });
    assert!(sheet.contains("Mind the order.") && !sheet.contains("Both") && !sheet.contains("X1"));
    assert!(key.contains("Both are least.") && key.contains("X1"), "{key}");
    let link = tab.share("sheet");
    assert!(link.contains("Mind the order.") && !link.contains("Both") && !link.contains("all"));
}

#[test]
fn the_branches_that_lead_to_a_least_answer_come_first() {
    let mut tab = Tab::after("ac +\nf(a) + g(b) + c =^= e + g(d) + f(d) + c");
    let mut listed = |command: &str| {
        tab.enter(command);
        let Some(Report::Branches(list)) = tab.page.prompt.listing.as_deref() else { panic!() };
        Vec::from_iter(list.shown.iter().map(|it| (it.number.clone(), it.least == Some(true))))
    };
    let (mut all, best, least) =
        (listed("branches all"), listed("branches best all"), listed("branches least all"));
    assert!(best.len() == all.len() && best.starts_with(&least));
    assert_eq!([listed("branches least 1..2"), listed("more")].concat(), least);
    all.retain(|(_, is_least)| *is_least);
    assert!(all.len() > 2 && all.len() == least.len() && least.iter().all(|it| all.contains(it)));
}

#[test]
fn the_script_wins_over_acts_that_lead_elsewhere() {
    let mut kept = Tab::after("g(a) =^= g(b)\nnext").kept;
    kept["acts"] = json!([{"do": "enter", "text": "a =^= b"}, "nonsense"]);
    assert!(Tab::from(kept).enter("result").contains("g(X2)"));
}

#[test]
fn a_script_gives_only_text_and_starts_no_download() {
    let mut tab = Tab::after("save mine.hopau");
    assert_eq!(news("download").len(), 1);
    let script = "# <img src=x> `<b>`\nnotation prolog\n'<img>'(a) =^= '<img>'('\"><img>')\nauto\nexport a.html\nsave mine.hopau";
    tab.open("<img>\".hopau", script);
    let log = blocks();
    assert!(news("download").is_empty());
    assert_eq!(values(&log, "data-file"), ["a.html"]);
    assert!(text(&log).contains("a script may not overwrite"), "{}", text(&log));
    let board = ["posed", "now", "proof", "tree"].map(|id| tab.part(id)).concat();
    for html in [log, board] {
        assert!(html.contains("&lt;img") && !html.contains("<img"));
    }
}

#[test]
fn a_malformed_request_is_refused() {
    let mut tab = Tab::after("");
    for request in [json!(null), json!({"do": "enter"}), json!({"do": "select", "selection": "["})]
    {
        assert!(tab.ask(request)["error"].is_string());
    }
}
