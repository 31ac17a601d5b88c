//! Each export, given to the program that is to read it.

mod pictures;

use std::process::Command;

use crate::support::awkward::{self, NOTATIONS};
use crate::support::{Folder, files, finish, one_line, read, seeds};

/// Names that mean something to LaTeX, Graphviz, HTML or Markdown. The last leaf is unfinished.
const ODD: &str = "# A <b>comment</b> with *stars* & x_1_ `a < b`

# 2018. That was 100% \"größer\" ~ {$ ^ \\ λ → 名}
# - [one] `\\x_1. {x} #`
# - two
# After the list.
#   laid \\ out ≜ {so}
ac &
comm <
\\α, x'. (snake_case(α) < x' % größe) & β_1'' & a ^ 名 =^= \\α, x'. a ^ b & (c < snake_case(x')) & Γ
next
pick 1
auto
goto 2
auto
trace
tree
classify
all";

fn exported(script: &str) -> Folder {
    let folder = Folder::new();
    let exports =
        "export it.tex\nexport part.tex fragment\nexport it.dot\nexport it.html\nexport it.md";
    let run = folder.run(format!("{script}\n{exports}"));
    assert_eq!(run.status, Some(0), "{}", run.errors);
    for name in ["whole.tex", "whole.html", "whole.md"] {
        let run = folder.hopau(&["export", "-", name], script);
        assert_eq!(run.status, Some(0), "{}", run.errors);
    }
    folder
}

/// The sample sessions, odd names, and derivations that are unfinished, wide, deep and long.
fn scripts() -> Vec<String> {
    let list = |name: &str| {
        (0..24).map(|i| format!("g{}({name}_{i})", i % 5)).collect::<Vec<_>>().join(", ")
    };
    let (left, right) = (list("left"), list("right"));
    let own = [
        ODD.into(),
        "comm e\np(e(a, b), c) =^= p(e(b, a), d)\nstep".into(),
        format!("p({left}) =^= p({right})\nauto"),
        format!("{0}zero{1} =^= {0}one{1}\nstep 2", "succ(".repeat(40), ")".repeat(40)),
        "ac +\np(a + b, c + d, e + f) =^= p(a + b + g, c + d + h, e + f + k)\nall\nderive 3".into(),
        "λ_, ∞. q(g(_), g(∞)) =^= λu, v. q(h(v), h(u))\nauto".into(),
        format!("assoc f\nf({left}) =^= f(a, {right})\nauto"),
    ];
    files("sessions", "hopau").iter().map(read).chain(own).collect()
}

/// The output of a program that must succeed without a complaint.
#[track_caller]
fn output(folder: &Folder, line: &str) -> String {
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap());
    let run = finish(command.args(words).current_dir(folder.path("")), "");
    assert!(run.status == Some(0) && run.errors.is_empty(), "{line}: {}{}", run.out, run.errors);
    run.out
}

#[test]
fn an_export_needs_a_known_format_and_a_problem() {
    let folder = Folder::new();
    folder.run("export it.tex").assert_refused("no problem yet");
    folder.run("a =^= b\nexport it.pdf").assert_refused(".tex, .dot, .html or .md");
    folder.run("a =^= b\nexport it.md fragment").assert_refused("only a .tex file");
    let folder = exported(ODD);
    assert!(
        folder.read("it.tex").contains(folder.read("part.tex").splitn(3, '\n').last().unwrap())
    );
    assert!(!folder.read("part.tex").contains("\\begin{document}"));
}

/// Compiles the derivation, the same as a fragment of a narrow article, and the whole script.
#[track_caller]
fn compiled(script: &str) -> Folder {
    let folder = exported(script);
    let fragment = folder.read("part.tex");
    let packages = fragment.lines().find(|line| line.starts_with("% \\usepackage")).unwrap();
    let body = "\\begin{document}\\input{part}\\end{document}";
    folder.write("notes.tex", format!("\\documentclass{{article}}{}{body}", &packages[2..]));
    for name in ["it", "notes", "whole"] {
        let mut latex = Command::new("pdflatex");
        latex.args(["-interaction=nonstopmode", "-halt-on-error", name]);
        let run = finish(latex.current_dir(folder.path("")), "");
        let log = std::fs::read(folder.path(&format!("{name}.log"))).unwrap();
        let log = String::from_utf8_lossy(&log);
        let faults = ["\n!", "Overfull", "Missing char", "invalid in math"];
        let fault = faults.into_iter().find_map(|fault| log.find(fault)).map(|at| &log[at..]);
        assert!(
            run.status == Some(0) && fault.is_none(),
            "{script}\n{name}: {:.900}",
            fault.unwrap_or(&log)
        );
    }
    folder
}

#[test]
#[ignore = "needs pdflatex with bussproofs, Graphviz and cmark"]
fn random_problems_with_awkward_names_stay_within_the_page() {
    for seed in seeds(12) {
        let notation = NOTATIONS[seed as usize % NOTATIONS.len()];
        let problem = awkward::problem(&mut fastrand::Rng::with_seed(seed), notation);
        let folder =
            compiled(&format!("{problem}\nbranches\nauto\nstate\ntrace\nproof\ntree\nresult"));
        assert!(output(&folder, "dot -Tsvg it.dot").contains("Search tree"));
        let page = output(&folder, "cmark whole.md");
        assert!(!page.contains("raw HTML") && !page.contains("<a "), "{page}");
    }
}

#[test]
#[ignore = "needs pdflatex with bussproofs, and pdftotext"]
fn latex_sets_programs_as_they_are_typed() {
    for (notation, left, right, shown) in [
        ("prolog", r"p([H|T]) :- \+ q(H, {_A})", "p([]) :- r", "p(X"),
        ("lisp", r#"(set! #t "a b" $x)"#, "(set! (f-1 x) y z)", "?X4"),
    ] {
        let folder = compiled(&format!("notation {notation}\n{left} =^= {right}\nauto"));
        for name in ["it", "whole"] {
            let text = one_line(&output(&folder, &format!("pdftotext -layout {name}.pdf -")));
            assert!([left, right, shown].iter().all(|it| text.contains(it)), "{text}");
        }
    }
}

#[test]
fn every_export_spells_a_variable_as_its_notation_does() {
    let folder = exported("notation lisp\n(f a) =^= (f b)\nauto");
    for name in ["it.tex", "it.html", "it.md", "it.dot", "whole.tex", "whole.html", "whole.md"] {
        let text = folder.read(name);
        assert!(text.contains("?X2") && text.matches("X2").count() == text.matches("?X2").count());
    }
}

#[test]
#[ignore = "needs pdflatex with bussproofs, and pdftotext"]
fn latex_compiles_and_stays_within_the_page() {
    for script in scripts() {
        let folder = compiled(&script);
        let text: String = output(&folder, "pdftotext it.pdf -").split_whitespace().collect();
        // Answers that no step has led to stand alone.
        let last = if text.contains("Derivation") { "Inferencetree" } else { "Answers" };
        assert!(text.contains(last), "{text}");
        if script == ODD {
            for name in ["snake_case(α)", "&", "<", "%", "[U+540D]"] {
                assert!(text.contains(name), "{name} is not in {text}");
            }
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_tree_and_the_order() {
    for script in scripts() {
        assert!(output(&exported(&script), "dot -Tsvg it.dot").contains("Search tree"));
    }
    let picture = output(&exported(ODD), "dot -Tsvg it.dot");
    for text in ["snake_case(α) &lt; x&#39;", "&amp; β_1&#39;&#39;", "Results, from general"] {
        assert!(picture.contains(text), "{text} is not in {picture}");
    }
}

#[test]
#[ignore = "needs cmark"]
fn markdown_keeps_comments_and_names_as_text() {
    let folder = exported(ODD);
    for name in ["it.md", "whole.md"] {
        let page = one_line(&output(&folder, &format!("cmark --unsafe {name}")));
        let list = "名}</p> <ul> <li>[one] <code>\\x_1. {x} #</code></li> <li>two</li> </ul> \
            <p>After the list.</p> <pre>";
        assert!(page.contains("<p>2018. That was") && page.contains(list), "{page}");
    }
    let page = one_line(&output(&folder, "cmark --unsafe it.md"));
    let comment =
        "<p>A &lt;b&gt;comment&lt;/b&gt; with <em>stars</em> &amp; x_1_ <code>a &lt; b</code></p>";
    assert!(page.contains(comment) && page.contains("&amp; β_1''"), "{page}");
}

#[cfg(unix)]
#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_by_keys_and_buttons_fits_any_screen_and_fetches_nothing() {
    use crate::support::browser::Browser;

    let folder = exported(ODD);
    let mut browser = Browser::open(&folder.path("it.html"));
    let shown = |browser: &mut Browser, selector: &str| {
        let all = format!("[...document.querySelectorAll('section:not([hidden]) {selector}')]");
        one_line(
            browser.value(&format!("{all}.map(it => it.innerText).join('; ')")).as_str().unwrap(),
        )
    };
    assert_eq!(shown(&mut browser, "h2"), "The problem");
    browser.press("ArrowRight");
    browser.click("forward");
    assert_eq!(shown(&mut browser, "h2"), "⟹ Abs node 2");
    assert_eq!(shown(&mut browser, "mark"), "λx'. X2(α, x')");
    assert!(shown(&mut browser, ".gone").contains("snake_case(α) < x' % größe & β_1'' & a ^ 名"));
    assert!(shown(&mut browser, "h3").contains("18 branches"));
    assert!(shown(&mut browser, ".taken").contains("lgg λα, x'."));
    browser.press("ArrowLeft");
    browser.click("back");
    assert_eq!(shown(&mut browser, "h2"), "The problem");

    for (width, height, least_font) in [(360, 640, 16), (1920, 1080, 30)] {
        let screen = serde_json::json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        browser.call("Emulation.setDeviceMetricsOverride", screen);
        browser.press("Home");
        while shown(&mut browser, "h2") != "The generalization" {
            let fits = "[...document.querySelectorAll('main, nav')].every(it => it.scrollWidth <= innerWidth)";
            assert_eq!(browser.value(fits), true);
            browser.press(" ");
        }
        let font = browser.value("parseInt(getComputedStyle(document.body).fontSize)");
        assert!(font.as_u64() >= Some(least_font));
    }
    for event in &browser.events {
        assert_ne!(event["method"], "Runtime.exceptionThrown", "{event}");
        let url = event["params"]["request"]["url"].as_str().unwrap_or("data:");
        assert!(url.starts_with("data:") || url.ends_with("/it.html"), "{url}");
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs Chromium"]
fn every_slide_fits_1280_by_720_in_colours_that_older_browsers_know() {
    for script in scripts() {
        let folder = exported(&script);
        assert!(!folder.read("it.html").contains("light-dark("));
        let mut browser = crate::support::browser::Browser::open(&folder.path("it.html"));
        let screen = serde_json::json!({"width": 1280, "height": 720, "deviceScaleFactor": 1, "mobile": false});
        browser.call("Emulation.setDeviceMetricsOverride", screen);
        let too_tall =
            "slides.map((_, index) => (show(index), main.scrollHeight - main.clientHeight))";
        let excess = browser.value(too_tall);
        assert!(excess.as_array().unwrap().iter().all(|pixels| pixels == 0), "{excess}\n{script}");
    }
}

#[test]
#[ignore = "needs pdflatex with bussproofs, and pdftotext"]
fn latex_sets_narration_and_european_letters() {
    let folder = compiled(
        "# Ștefan’s **5 €** at 20° in Łódź, «ą»: $\\x. α_1 % β$, *so*\nș(ę) =^= ș(ğ)\nauto\ndraw",
    );
    let source = one_line(&folder.read("whole.tex"));
    assert!(
        source.contains(r"Ștefan's \textbf{5 €} at 20° in Łódź") && source.contains(r"\emph{so}")
    );
    assert!(
        !source.contains("U+") && source.contains(r"$\lambda x. {\alpha}_1 \% {\beta}$"),
        "{source}"
    );
    assert!(output(&folder, "pdftotext whole.pdf -").contains("generalization"));
}

#[test]
fn schemas_are_exported_with_their_members() {
    let folder = Folder::new();
    folder.write("clones.txt", "p(g(a), h(b), c)\np(g(d), h(b), c)\np(g(e), h(b), c)\n");
    for name in ["it.tex", "it.html", "it.md"] {
        let at_the_prompt = folder.run(format!("schemas clones.txt\nexport {name}"));
        let whole = format!("whole-{name}");
        let run = folder.hopau(&["export", "-", &whole], "schemas clones.txt\nexamine 1\nlgg");
        for text in [name, &whole].map(|name| folder.read(name)) {
            let is_listed = text.contains("Schema 1") && text.contains("clones.txt:3");
            assert!(is_listed, "{at_the_prompt:?}{run:?}{text}");
        }
    }
}

#[test]
fn html_sets_the_mathematics_of_a_comment() {
    let folder = exported("# So $r\\sigma_1 =_{AC} t^* < \\_$.\na =^= b");
    let set = "<i>rσ</i><sub>1</sub> =<sub><i>AC</i></sub> <i>t</i><sup>*</sup> &lt; _</span>";
    assert!(folder.read("whole.html").contains(set), "{}", folder.read("whole.html"));
}

#[test]
fn the_answers_of_all_and_best_are_exported_and_a_product_as_its_shape() {
    let places =
        |operands: &dyn Fn(usize) -> String| (0..8).map(operands).collect::<Vec<_>>().join(", ");
    let (left, right) =
        (places(&|it| format!("a{it} + b{it}")), places(&|it| format!("a{it} + b{it} + c{it}")));
    for (script, words) in [
        ("ac +\na + b =^= a + b + c\nall".into(), ["has 2 generalizations", "right: "]),
        ("ac +\ng(a) + b =^= c + g(d)\nbest".into(), ["most rigid symbols", "left: "]),
        (format!("ac +\np({left}) =^= p({right})\nall"), ["has 256 generalizations", "; or "]),
    ] {
        let folder = exported(&script);
        for name in
            ["it.tex", "part.tex", "it.html", "it.md", "whole.tex", "whole.html", "whole.md"]
        {
            let text = one_line(&folder.read(name));
            assert!(words.iter().all(|word| text.contains(word)), "{name}: {text}");
        }
    }
}
