//! `draw`: what it shows is what the generalization keeps and replaces.

use crate::support::random::{self, Style};
use crate::support::typed::Family;
use crate::support::{Dialogue, seeds};

fn drawn(dialogue: &mut Dialogue, command: &str) -> String {
    dialogue.json(command)["text"].as_str().unwrap().into()
}

/// For each tree: how many symbols it keeps.
fn kept(dialogue: &mut Dialogue, command: &str) -> Vec<usize> {
    let svg = dialogue.json(command)["svg"].as_str().unwrap().to_owned();
    // A title comes after its tree.
    let trees = svg.split_inclusive("font:13px").filter(|tree| tree.ends_with("font:13px"));
    trees.map(|tree| tree.matches("bold").count()).collect()
}

#[test]
fn each_term_keeps_what_the_generalization_has_at_every_step() {
    for seed in seeds(40) {
        let problem = random::problem(seed, Style::MIXED);
        let mut dialogue = Dialogue::after(&format!("set elide off\n{problem}"));
        let rng = &mut fastrand::Rng::with_seed(seed);
        for command in ["draw", "draw", "draw", "draw", "greedy\ndraw 1"] {
            dialogue.wander(rng, 2);
            let kept = kept(&mut dialogue, command);
            assert_eq!(kept, [kept[0]; 3], "{problem}\n{}", drawn(&mut dialogue, command));
        }
    }
}

#[test]
fn a_head_variable_is_named_at_its_symbols_and_pairs_their_operands() {
    let script = "set heads on\nac +, *\ng(a) + b + c =^= d * g(e)";
    let picture = drawn(&mut Dialogue::after(script), "best\ndraw");
    assert!(picture.contains("F1=+") && picture.contains("F1=*"), "{picture}");
    assert!(picture.contains("(1)─") && picture.contains("─(1)"), "{picture}");
}

#[test]
fn under_composition_one_variable_takes_several_functions() {
    let script = "assoc ∘\nconst f, g : i -> i\n(f ∘ g ∘ f)(a) =^= (f ∘ f)(a)";
    assert!(drawn(&mut Dialogue::after(script), "greedy\ndraw").contains("─X1─"));
}

#[test]
fn with_a_unit_each_variable_has_a_brace_or_stands_for_the_unit() {
    let family = Family { axioms: "ac f\nunit f e", heads: &["f", "f", "g", "a", "b"], size: 6 };
    for script in seeds(20).map(|seed| family.problem(seed).script) {
        let mut dialogue = Dialogue::after(&script);
        let answer = dialogue.terms("greedy").remove(0);
        let picture = drawn(&mut dialogue, "draw");
        let (_, below) = picture.split_once("left").unwrap();
        for variable in
            answer.split(|it: char| !it.is_alphanumeric()).filter(|it| it.starts_with('X'))
        {
            assert!(below.matches(variable).count() >= 2, "{script}\n{picture}");
        }
    }
}

#[test]
fn large_terms_fold_and_keep_the_way_to_their_variables() {
    let row = |odd: &str| {
        let each =
            (0..300).map(|it| if it == 200 { format!("h({odd})") } else { format!("g(c{it})") });
        format!("p({})", each.collect::<Vec<_>>().join(", "))
    };
    let deep = |leaf: &str| format!("{}{leaf}{}", "s(".repeat(50_000), ")".repeat(50_000));
    for (sides, shown) in [(["a", "b"].map(row), "╰X1╯"), (["a", "b"].map(deep), "s(…")] {
        let picture = drawn(&mut Dialogue::after(&sides.join(" =^= ")), "lgg\ndraw");
        assert!(picture.contains(shown) && picture.lines().count() < 44, "{picture}");
        assert!(picture.lines().all(|line| line.chars().count() <= 80), "{picture}");
    }
}

#[test]
fn an_answer_is_drawn_by_its_number_and_names_are_escaped() {
    let mut dialogue = Dialogue::after("assoc f\nf(a, \"<b>\", c) =^= f(a, c) =^= f(a, d, c)");
    assert!(drawn(&mut dialogue, "draw").contains("term 3, to come"));
    assert!(dialogue.refusal("draw 2").to_string().contains("no list of answers"));
    assert!(drawn(&mut dialogue, "best\ndraw").contains("answer 1"));
    let svg = dialogue.json("all\ndraw 2")["svg"].to_string();
    assert!(svg.contains("answer 2") && svg.contains("&lt;b&gt;") && !svg.contains("<b>"));
}
