//! A document as one page, with nothing to fetch.

use super::formula::FormulaPart;
use super::markup::Markup;
use crate::render::html::{escaped, math};
use crate::render::picture::svg;
use crate::session::report::{Label, Picture};
use crate::term::Expr;

pub const COLOURS: &str = include_str!("colours.css");
/// Of a picture.
const COLUMNS: usize = 84;

pub fn term(expr: &Expr) -> String {
    math::whole(expr).to_string()
}

pub fn formula(parts: &[FormulaPart]) -> String {
    let part = |part: &FormulaPart| match *part {
        FormulaPart::Term(expr) => term(expr),
        FormulaPart::Variable(name, dialect) => math::variable(dialect, name).to_string(),
        FormulaPart::Sign(sign) => sign.into(),
    };
    parts.iter().map(part).collect()
}

pub fn label(label: &Label) -> String {
    format!(
        "<b class=\"rule\">{}</b> {}",
        label.rule,
        escaped(&label.parameters.replace(" -> ", " ↦ "))
    )
}

pub struct HtmlMarkup;

impl Markup for HtmlMarkup {
    fn words(&self, text: &str) -> String {
        escaped(text)
    }

    fn code(&self, text: &str) -> String {
        format!("<code>{}</code>", escaped(text))
    }

    fn math(&self, tex: &str) -> String {
        math::written(tex).to_string()
    }

    fn emphasis(&self, set: &str) -> String {
        format!("<em>{set}</em>")
    }

    fn strong(&self, set: &str) -> String {
        format!("<strong>{set}</strong>")
    }

    fn formula(&self, parts: &[FormulaPart]) -> String {
        format!("<span class=\"math\">{}</span>", formula(parts))
    }

    fn label(&self, rule: &Label) -> String {
        label(rule).trim_end().into()
    }

    fn line_break(&self) -> &'static str {
        "<br>\n"
    }

    fn page_break(&self) -> &'static str {
        "<hr>\n"
    }

    fn title(&self, set: &str) -> String {
        format!("<h1>{set}</h1>\n")
    }

    fn heading(&self, set: &str) -> String {
        format!("<h2>{set}</h2>\n")
    }

    fn paragraph(&self, set: &str) -> String {
        format!("<p>{set}</p>\n")
    }

    fn display(&self, set: &str) -> String {
        format!("<p class=\"display\">{set}</p>\n")
    }

    fn list(&self, items: &[(Option<String>, String)]) -> String {
        let item = |(number, text): &(Option<String>, String)| match number {
            Some(number) => format!("<li style=\"list-style-type: '{number}. '\">{text}</li>\n"),
            None => format!("<li>{text}</li>\n"),
        };
        let tag = if items.iter().any(|(number, _)| number.is_some()) { "ol" } else { "ul" };
        format!("<{tag}>\n{}</{tag}>\n", items.iter().map(item).collect::<String>())
    }

    fn steps(&self, steps: &[(String, String)]) -> String {
        let step = |(rule, effect): &(String, String)| format!("<li>{rule}&emsp;{effect}</li>\n");
        format!("<ol class=\"steps\">\n{}</ol>\n", steps.iter().map(step).collect::<String>())
    }

    fn verbatim(&self, text: &str) -> String {
        format!("<pre>{}</pre>\n", escaped(text))
    }

    fn picture(&self, picture: &Picture) -> String {
        format!("{}\n", svg(picture, COLUMNS))
    }

    fn problem(&self, number: usize, worth: Option<&str>, set: &str) -> String {
        let worth = worth.map(|worth| format!(" ({worth})")).unwrap_or_default();
        format!("<section class=\"problem\">\n<h3>Problem {number}{worth}</h3>\n{set}</section>\n")
    }

    fn solution(&self, set: &str) -> String {
        format!("<section class=\"solution\">\n<h4>Solution</h4>\n{set}</section>\n")
    }

    fn document(&self, name: Option<&str>, set: &str) -> String {
        include_str!("document.html")
            .replacen("/* colours */", COLOURS, 1)
            .replacen("<!-- body -->", set, 1)
            .replacen("<!-- title -->", &escaped(name.unwrap_or("Anti-unification")), 1)
    }

    fn remark(&self, text: &str) -> String {
        format!("<!-- {text} -->\n")
    }
}
