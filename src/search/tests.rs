//! What can be tested only from inside: the search with a shortcut switched off, and stopped after a
//! given amount of work. Here the [`Threshold`]s are lowered, unless a test says otherwise.

#[expect(dead_code, reason = "the suite uses the rest")]
#[path = "../../tests/suite/support/oracle.rs"]
mod oracle;
#[expect(dead_code, reason = "the suite uses the rest")]
#[path = "../../tests/suite/support/random.rs"]
mod random;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use fastrand::Rng;
use serde_json::Value;

use self::oracle::{Theory, parse};
use self::random::{DECLARATIONS, Style};
use super::shortcut::{OFF, Shortcut};
use super::threshold::{REACHED, Threshold};
use crate::render::json;
use crate::shell::{Author, Script, Shell};
use crate::watch::{Clock, Watch};

/// Stops each command after so many ticks.
#[derive(Clone, Debug)]
struct Fuse(Arc<AtomicU64>);

impl Clock for Fuse {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn interrupts(&self, work: u64) -> bool {
        work > self.0.load(Relaxed)
    }
}

struct Bench {
    shell: Shell,
    fuse: Fuse,
    problem: String,
}

impl Bench {
    fn new(sides: &[String; 2]) -> Self {
        Self::with("", sides)
    }

    fn with(units: &str, sides: &[String; 2]) -> Self {
        let fuse = Fuse(Arc::new(u64::MAX.into()));
        let shell = Shell::new(true, Watch::new(fuse.clone()), BTreeMap::new());
        let problem = format!("{DECLARATIONS}{units}problem {} =^= {}\n", sides[0], sides[1]);
        let mut bench = Self { shell, fuse, problem };
        bench.ask(&bench.problem.clone());
        bench
    }

    fn ask(&mut self, commands: &str) -> Value {
        self.ask_within(u64::MAX, commands)
    }

    fn ask_within(&mut self, work: u64, commands: &str) -> Value {
        self.fuse.0.store(work, Relaxed);
        let mut last = Value::Null;
        for item in Script::from_text(Vec::from(commands)) {
            let outcome = item.and_then(|item| self.shell.take(&item, Author::Program));
            let failed = |error| panic!("{error:?}\nin\n{}{commands}", self.problem);
            if let Some(outcome) = outcome.unwrap_or_else(failed) {
                last =
                    serde_json::from_str(&json::reply(outcome.command, &outcome.report)).unwrap();
            }
        }
        self.shell.watch.take_interrupt();
        last
    }
}

fn answers(reply: &Value) -> &[Value] {
    reply["generalizations"].as_array().unwrap()
}

fn terms(reply: &Value) -> Vec<&str> {
    answers(reply).iter().map(|answer| answer["term"].as_str().unwrap()).collect()
}

/// Problems in which differences recur.
fn problem(seed: u64) -> [String; 2] {
    let sums = Style {
        size: (9, 15),
        heads: &["sum", "sum", "sum", "p", "g"],
        binders: 2,
        ..Style::MIXED
    };
    let wide =
        Style { size: (7, 10), heads: &["sum"], constants: &["a", "b", "c"], binders: 2, arity: 7 };
    match seed % 4 {
        0 => random::sides(seed / 4, Style { size: (10, 22), ..Style::MIXED }),
        1 => random::sides(seed / 4, sums),
        2 => random::sides(seed / 4, wide),
        _ => random::formulas(10 + seed as usize / 4 % 10, &mut Rng::with_seed(seed)),
    }
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("HOPAU_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

/// Work after which a problem is passed over.
const MOST_WORK: u64 = 500_000;

/// A small problem, and a unit for one of its symbols.
fn with_unit(seed: u64) -> (String, [String; 2]) {
    let heads = &["sum", "seq", "eq", "p", "g"];
    let style = Style { size: (4, 7), heads, constants: &["a", "b", "c"], binders: 1, arity: 3 };
    (format!("unit {} c\n", heads[seed as usize % 4]), random::sides(seed, style))
}

/// The reply to `all` in a new session, and the work that it has taken.
fn solved(units: &str, sides: &[String; 2], off: Option<Shortcut>) -> (Bench, Value, u64) {
    let mut bench = Bench::with(units, sides);
    OFF.set(off);
    let reply = bench.ask_within(MOST_WORK, "all");
    OFF.set(None);
    let work = bench.shell.watch.work();
    (bench, reply, work)
}

/// Switches each off in turn. A shortcut has fired where the search takes more work without it.
fn change_no_answer(shortcuts: &[Shortcut], problems: impl Iterator<Item = (String, [String; 2])>) {
    let mut fired = Vec::from_iter(shortcuts.iter().map(|&shortcut| (shortcut, 0)));
    for (units, sides) in problems {
        let (_, with_all, least_work) = solved(&units, &sides, None);
        for (shortcut, count) in fired.iter_mut().filter(|_| with_all["complete"] == true) {
            let (mut bench, without, work) = solved(&units, &sides, Some(*shortcut));
            if without["complete"] == true {
                let counts = [&without, &with_all].map(|reply| terms(reply).len());
                assert_eq!(counts[0], counts[1], "{shortcut:?}: {}", bench.problem);
                bench.ask(&format!("expect {}", terms(&with_all).join(", ")));
                *count += usize::from(work > least_work + least_work / 100);
            }
        }
    }
    assert!(fired.iter().all(|&(_, count)| count >= 3), "some have hardly fired: {fired:?}");
}

#[test]
fn each_shortcut_fires_and_changes_no_answer() {
    let words = Style { size: (6, 10), heads: &["seq"], binders: 0, arity: 9, ..Style::MIXED };
    let problems = seeds(160).map(problem).chain(seeds(20).map(|seed| random::sides(seed, words)));
    change_no_answer(&Shortcut::WITHOUT_UNITS, problems.map(|sides| (String::new(), sides)));
}

#[test]
fn each_shortcut_for_units_fires_and_changes_no_answer() {
    // Sums and words on which the greedy answer does not settle the matter.
    let harder = seeds(60).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let sides = [false, true].map(|is_right| {
            let mut letters = ['a', 'b', 'd', 'e', 'q'];
            rng.shuffle(&mut letters);
            let [w, x, y, z, _] = letters;
            match (seed % 3, is_right) {
                (0, false) => format!("p(sum(prod({w}, m, n, o), {w}), eq(r, s))"),
                (0, true) => format!("p(sum(prod({w}, {x}), {x}), eq(s, u))"),
                (1, false) => format!("sum(prod({w}, {x}, {y}, {z}), m)"),
                (1, true) => format!("sum(prod({w}, {x}, {y}), n)"),
                _ => format!("seq(g(seq({w}, {x})), {y}, g(seq({x}, {z})))"),
            }
        });
        (format!("unit {} c\n", if seed % 3 == 2 { "seq" } else { "sum" }), sides)
    });
    change_no_answer(&Shortcut::WITH_UNITS, seeds(120).map(with_unit).chain(harder));
}

/// A tree of commutative symbols, whose leaves recur.
fn tree(leaves: usize, rng: &mut Rng) -> String {
    match leaves {
        1 => rng.char('a'..='f').into(),
        _ => format!("eq({}, {})", tree(leaves / 2, rng), tree(leaves - leaves / 2, rng)),
    }
}

/// Problems that reach the thresholds which users have, and that the exhaustive method can still finish.
fn large_problems() -> Vec<(&'static str, [String; 2])> {
    let seeded = |seed, side: fn(&mut Rng) -> String| {
        let mut rng = Rng::with_seed(seed);
        ("", [(); 2].map(|()| side(&mut rng)))
    };
    let deep = |rng: &mut Rng| {
        let deep = format!("{}{}{}", "g(".repeat(260), tree(4, rng), ")".repeat(260));
        format!("eq(eq(h({deep}), {}), {})", tree(1, rng), tree(2, rng))
    };
    // Any two operands of the sums also meet under t, so every way to pair them awaits something.
    let pairs = [|n| n / 5, |n| n % 5].map(|letter: fn(usize) -> usize| {
        let letters = Vec::from_iter((0..25).map(|n| ["a", "b", "d", "e", "f"][letter(n)]));
        format!("p(t({}), sum(a, b, d, e, f))", letters.join(", "))
    });
    // Each a ≜ a can also be the two variables that a ≜ b and b ≜ a have.
    let copies = ["a, b", "b, a"].map(|last| format!("(t({}{last}, c) : o)", "a, ".repeat(10)));
    let apart = ["sum(seq(a, b, d, e), m)", "seq(a, e, o, b)"].map(String::from);
    (seeds(5).map(|seed| seeded(seed, |rng| tree(14, rng))))
        .chain(seeds(3).map(|seed| seeded(seed, deep)))
        .chain([("", pairs), ("unit sum c\n", copies), ("unit sum c\n", apart)])
        .collect()
}

#[test]
fn all_is_exhaustive_at_the_real_thresholds() {
    REACHED.set(Some(Vec::new()));
    for (units, sides) in large_problems() {
        let mut bench = Bench::with(units, &sides);
        let fast = bench.ask("all");
        // The steps that have no choice are made only once.
        let plain =
            bench.ask(if units.is_empty() { "next\nall exhaustive" } else { "all exhaustive" });
        assert_eq!(terms(&fast).len(), terms(&plain).len(), "{}", bench.problem);
        bench.ask(&format!("expect {}", terms(&fast).join(", ")));
    }

    // No exhaustive search of all the places would end, but they share no variable.
    let place = |i, more| format!("sum(a{i}, b{i}{more})");
    let whole =
        |more| format!("seq({})", Vec::from_iter((0..20).map(|i| place(i, more))).join(", "));
    let mut bench = Bench::new(&["", ", c"].map(whole));
    let stopped = bench.ask_within(12 * MOST_WORK, "all");
    assert!(answers(&stopped).len() > 1 && answers(&stopped).iter().all(|it| it["least"] == true));
    assert_eq!(bench.shell.watch.answers(), answers(&stopped).len());
    for i in 0..20 {
        let own = Bench::new(&["", ", c"].map(|more| place(i, more))).ask("all exhaustive");
        let kept = |term: &str| {
            ["a", "b"]
                .map(|it| term.split(['(', ' ', ',', ')']).any(|word| word == format!("{it}{i}")))
        };
        for answer in terms(&stopped) {
            assert!(terms(&own).iter().any(|it| kept(it) == kept(answer)), "{answer}");
        }
    }

    let reached = REACHED.take().unwrap();
    for (threshold, ..) in Threshold::TABLE {
        assert!(reached.contains(&threshold), "no problem has reached {threshold:?}");
    }
}

/// Neither the exhaustive method nor `compare` asks the judge.
#[test]
fn the_judge_finds_least_just_what_the_exhaustive_method_does() {
    let mut verdicts = [0, 0];
    for seed in seeds(120) {
        let (mut bench, mut rng) = (Bench::new(&problem(seed)), Rng::with_seed(seed));
        let set = bench.ask_within(MOST_WORK / 4, "all exhaustive");
        if set["complete"] == false {
            continue;
        }
        for shortcut in [None, Some(Shortcut::Listing)].repeat(2) {
            bench.ask("goto 0");
            while let Some(total) = bench.ask("rules")["rules"][0]["total"].as_u64() {
                bench.ask(&if rng.bool() {
                    "choose".into()
                } else {
                    format!("pick {}", rng.u64(1..=total))
                });
            }
            OFF.set(shortcut);
            let result = bench.ask("result");
            OFF.set(None);
            let mut relation =
                |it| bench.ask(&format!("compare {it}, {}", terms(&result)[0]))["relation"].take();
            let is_least = terms(&set).into_iter().any(|it| relation(it) == "equivalent");
            assert_eq!(answers(&result)[0]["least"], is_least, "{result} for {}", bench.problem);
            verdicts[usize::from(is_least)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn the_judge_merges_variables_of_one_type_only() {
    for (ty, is_least) in [("j", true), ("i", false)] {
        let place = |body| format!(r"p(u(\k:{ty}->i, x:{ty}. {body}), v(\k:i->i, x:i. {body}))");
        let mut bench = Bench::new(&["sum(k(x), a)", "sum(z, a)"].map(place));
        let apart = place("sum(X(k, x), a)").replacen('X', "Y", 1);
        assert_eq!(bench.ask(&format!("check {apart}"))["least"], is_least, "{apart}");
    }
}

/// The cores share out the candidates differently in each run.
#[test]
fn a_search_goes_alike_in_every_run() {
    for seed in seeds(40) {
        let [first, second] =
            [(); 2].map(|()| Bench::new(&problem(seed)).ask_within(MOST_WORK, "all"));
        assert_eq!(first["generalizations"], second["generalizations"], "{:?}", problem(seed));
    }
}

/// Two places that look alike, but for the type of a variable in scope.
fn two_scopes() -> [String; 2] {
    ["sum(k(x), a, b, c, d, e)", "sum(z, b, c, d, e, a)"]
        .map(|body| format!(r"p(u(\k:j->i, x:j. {body}), v(\k:i->i, x:i. {body}))"))
}

#[test]
fn a_stopped_search_gives_right_answers_that_can_be_derived() {
    let mut proven = 0;
    for seed in seeds(300) {
        let (units, sides) = match seed % 25 {
            0 => (String::new(), two_scopes()),
            1..6 => with_unit(seed),
            _ => (String::new(), problem(seed)),
        };
        let (mut bench, mut rng) = (Bench::with(&units, &sides), Rng::with_seed(seed));
        let theory = Theory::of(&bench.problem);
        if seed % 3 == 0 {
            bench.ask("next\nchoose");
        }
        let method = if seed % 7 == 0 { "all exhaustive" } else { "all" };
        let work = 1 << rng.u32(4..17);
        let stopped = bench.ask_within(work + rng.u64(..work), method);
        for (answer, number) in answers(&stopped).iter().zip(1..=4) {
            let text = answer["term"].as_str().unwrap();
            for (values, side) in [&answer["left"], &answer["right"]].into_iter().zip(&sides) {
                let instance =
                    parse(text).instance(&serde_json::from_value(values.clone()).unwrap());
                assert_eq!(theory.canonical(&instance), theory.canonical(&parse(side)), "{answer}");
            }
            // `expect` types the term, and the kernel checks each step.
            bench.ask(&format!("derive {number}\nresult\nexpect {text}"));
        }
        let claimed = answers(&stopped).iter().filter(|answer| answer["least"] == true);
        let whole = bench.ask_within(MOST_WORK, "goto 0\nall");
        for answer in claimed.take(8).filter(|_| whole["complete"] == true) {
            let verdict = bench.ask(&format!("check {}", answer["term"].as_str().unwrap()));
            assert_eq!(verdict["least"], true, "{answer} for {}", bench.problem);
            proven += usize::from(stopped["complete"] == false);
        }
    }
    assert!(proven > 20, "stopped searches proved only {proven} answers");
}

/// With a unit, the choice function would find more in a variable of an answer that is not least.
#[test]
fn an_answer_that_is_not_least_is_derived_as_it_is() {
    let sides = ["x", "c"].map(|last| format!(r"\x. g(eq(eq(a, x), {last}))"));
    let (mut bench, mut others) = (Bench::with("unit eq c\n", &sides), 0);
    for work in (0..60).map(|step| 1.15f64.powi(step) as u64 * 8) {
        for method in ["all", "all exhaustive"] {
            bench.ask("goto 0");
            let stopped = bench.ask_within(work, method);
            for (answer, number) in answers(&stopped).iter().zip(1..) {
                let text = answer["term"].as_str().unwrap();
                bench.ask(&format!("derive {number}\nresult\nexpect {text}"));
                others += usize::from(bench.ask(&format!("check {text}"))["least"] == false);
            }
        }
    }
    assert!(others > 0, "every answer was least");
}
