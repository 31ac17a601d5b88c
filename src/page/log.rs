//! The log of commands and replies. A reply is the terminal's text, with its colours as classes.

use serde_json::{Value, json};

use super::host::Host;
use super::shelf::{WrittenFile, file_argument};
use crate::english::{abridge, digits, list};
use crate::notation::Dialect;
use crate::render::html::{Html, button, narration, row, tag};
use crate::render::picture::svg;
use crate::render::prose::{Paragraph, paragraphs, spans};
use crate::render::{Diagnostic, Look, Style, highlight, text};
use crate::session::Session;
use crate::session::report::Report;
use crate::syntax::command::{Command, Instruction, Request};
use crate::syntax::parse;
use crate::watch::Watch;

/// Characters of a command that are echoed.
const ECHOED: usize = 2000;
/// Bytes of one reply, with its colours, that a browser lays out without a pause.
const LONGEST: usize = 200_000;
const WIDE: [char; 8] = ['⟹', '↦', '…', '≜', '★', '○', '✓', '✗'];

#[derive(Debug)]
pub struct Screen {
    host: Host,
    /// In characters.
    pub width: usize,
    /// Set while acts are done again, since the page has their replies already.
    pub is_muted: bool,
}

/// The class for a parameter of the escape sequence `ESC [ ... m`.
fn class(parameter: &str) -> Option<&'static str> {
    Some(match parameter {
        "1" => "bold",
        "2" => "dim",
        "4" => "changed",
        "31" | "91" => "bad",
        "32" | "92" => "good",
        "33" | "93" => "bound",
        "34" | "94" => "rule",
        "35" | "95" => "theory",
        "36" | "96" => "variable",
        _ => return None,
    })
}

/// The command that a reply proposes in this piece, such as `` `goto 0` ``. It writes no file.
fn proposal(piece: &str) -> Option<&str> {
    let command = piece.strip_prefix('`')?.strip_suffix('`')?;
    match parse(&Dialect::default(), command).1.ok()? {
        Command::Session(Instruction::Move(_) | Instruction::Query(_))
        | Command::Shell(Request::Lesson(_) | Request::Resume) => Some(command),
        _ => None,
    }
}

/// Text for a terminal, in pieces that each have their classes.
fn pieces(text: &str) -> impl Iterator<Item = (&str, String)> {
    let (mut pieces, mut classes) = (text.split("\x1b["), Vec::new());
    let first = pieces.next().map(|plain| (plain, String::new()));
    let rest = pieces.map(move |piece| {
        let (parameters, text) = piece.split_once('m').unwrap_or_default();
        for parameter in parameters.split(';') {
            match parameter {
                "" | "0" => classes.clear(),
                _ => classes.extend(class(parameter)),
            }
        }
        (text, classes.join(" "))
    });
    first.into_iter().chain(rest).filter(|(text, _)| !text.is_empty())
}

fn classed(content: Html, classes: &str) -> Html {
    if classes.is_empty() { content } else { tag("span").with("class", classes).of(content) }
}

/// The text with each wide sign held to the one column that the layout has counted for it.
fn in_cells(text: &str) -> Html {
    let part = |part: &str| match part.strip_suffix(WIDE) {
        Some(before) => {
            let sign = &part[before.len()..];
            let cell = match sign {
                "⟹" => "span.cell.long",
                "↦" | "…" => "span.cell.wide",
                _ => "span.cell",
            };
            row![before, tag(cell).of(sign)]
        }
        None => part.into(),
    };
    text.split_inclusive(WIDE).map(part).collect()
}

fn reply(text: &str) -> Html {
    // A terminal's spaces have no colour, and would cut up the ground of what a step has changed.
    let mut is_in_a_change = false;
    let piece = |(text, classes): (&str, String)| {
        let classes = if is_in_a_change && text == " " { "changed" } else { &classes };
        is_in_a_change = classes.contains("changed") && text != "⟧";
        match proposal(text).filter(|_| !classes.is_empty()) {
            Some(command) => button("span.bold", command).of(text),
            None => classed(in_cells(text), classes),
        }
    };
    pieces(text).map(piece).collect()
}

/// A command in the colours that it has at the terminal.
pub fn command(session: &Session, text: &str, mut cursor: Option<usize>) -> Html {
    let look = Look { colour: true, ..Look::PLAIN };
    let line = |line: &str| {
        let here = cursor.filter(|&cursor| cursor <= line.len());
        cursor = cursor.and_then(|cursor| cursor.checked_sub(line.len() + 1));
        let has_axioms = |name: &str| session.has_axioms(name);
        let line = highlight::command(&look, session.notation(), line, here, has_axioms);
        pieces(&line).map(|(text, classes)| classed(text.into(), &classes)).collect()
    };
    Html::joined(text.split('\n').map(line), "\n")
}

/// Words, with what stands in backticks as code.
pub fn prose(text: &str) -> Html {
    spans(text)
        .map(|(span, is_code)| if is_code { tag("code").of(span) } else { span.into() })
        .collect()
}

fn paragraph(paragraph: &Paragraph) -> Html {
    match paragraph {
        Paragraph::Heading(title) => tag("h3").of(narration(title)),
        Paragraph::Text(text) => tag("p").of(narration(text)),
        Paragraph::List(items) => {
            let item = |(number, text): &(Option<u8>, String)| {
                let value = number.unwrap_or_default().to_string();
                tag("li").with_if(number.is_some(), "value", value).of(narration(text))
            };
            let is_numbered = items.iter().any(|(number, _)| number.is_some());
            tag(if is_numbered { "ol" } else { "ul" }).of(items.iter().map(item).collect::<Html>())
        }
        Paragraph::Verbatim(lines) => tag("pre").of(lines.join("\n")),
    }
}

impl Screen {
    pub fn new(host: Host) -> Self {
        Self { host, width: Look::PLAIN.width, is_muted: false }
    }

    fn look(&self) -> Look {
        Look { colour: true, width: self.width, ..Look::PLAIN }
    }

    fn send(&self, news: impl FnOnce() -> Value) {
        if !self.is_muted {
            self.host.send(news());
        }
    }

    fn add(&self, block: impl FnOnce() -> Html) {
        self.send(|| json!({"block": Value::from(block())}));
    }

    fn print(&self, selector: &'static str, text: &str) {
        let shown = &text[..text.floor_char_boundary(LONGEST)];
        if !shown.trim().is_empty() {
            self.add(|| tag(selector).of(reply(shown.trim_end())));
        }
        if shown.len() < text.len() {
            let left_out = digits(text[shown.len()..].lines().count());
            let note = format!(
                "The reply is too long for the page, so its last {left_out} lines are left out. The program in a terminal shows it whole."
            );
            self.remark(Style::Notice, &note);
        }
    }

    pub fn echo(&self, session: &Session, text: &str) {
        self.add(|| tag("pre.command").of(command(session, &abridge(text.trim(), ECHOED), None)));
    }

    pub fn reply(&self, report: &Report, watch: &Watch) {
        if let Report::Drawn(picture) = report {
            self.add(|| tag("div.drawn").of(svg(picture, self.width)));
        } else if !self.is_muted {
            let (text, _) = text::stoppable_report(self.look(), report, Some(watch.clone()));
            self.print("pre.reply", &text);
        }
    }

    pub fn fail(&self, diagnostic: &Diagnostic) {
        self.print("pre.reply.failure", &diagnostic.text(self.look(), false));
    }

    pub fn remark(&self, style: Style, sentence: &str) {
        self.print("pre.reply", &text::remark(self.look(), style, sentence));
    }

    /// Comments of a script. If `is_opening`, a first line that stands alone is their title.
    pub fn narrate(&self, comments: &[String], is_opening: bool) {
        let comments: Vec<String> = comments.iter().map(|line| abridge(line, ECHOED)).collect();
        let mut all = paragraphs(&comments[..comments.len().min(LONGEST / ECHOED)]);
        if let Some(first) = all.first_mut().filter(|_| is_opening)
            && matches!(first, Paragraph::Text(text) if *text == comments[0] && !text.ends_with('.'))
        {
            *first = Paragraph::Heading(comments[0].clone());
        }
        if !all.is_empty() {
            self.add(|| tag("div.narration").of(all.iter().map(paragraph).collect::<Html>()));
        }
    }

    /// Marks where a beat begins, for [`Self::rewind`].
    pub fn begin_beat(&self, beat: usize) {
        self.add(|| tag("div.beat").with("data-beat", beat.to_string()).of(""));
    }

    /// Takes a beat off the screen, with all that has followed it.
    pub fn rewind(&self, beat: usize) {
        self.send(|| json!({"rewind": beat}));
    }

    pub fn download(&self, name: &str, text: &str) {
        self.send(|| json!({"download": {"name": name, "text": text}}));
    }

    /// Downloads what the user has written, and offers what a script has.
    pub fn hand_over(&self, WrittenFile { name, text, by_script, is_shadowed }: &WrittenFile) {
        if *by_script {
            return self.offer(name);
        }
        self.download(name, text);
        if *is_shadowed {
            let note = format!(
                "That is a download. In the page, `{name}` is still the file that you have opened."
            );
            self.remark(Style::Notice, &note);
        }
    }

    /// A button that downloads a file of the page.
    fn offer(&self, name: &str) {
        let button = tag("button.plain").with("data-file", name).of(format!("Download {name}"));
        self.add(|| tag("p.offer").of(row![button, " A script wrote it, so it waits for you."]));
    }

    /// For files of terms that have come in.
    pub fn offer_schemas(&self, names: &[String]) {
        let files = names.iter().map(|name| file_argument(name)).collect::<Vec<_>>().join(" ");
        let find = button("button.primary", &format!("schemas {files}")).of("Find what recurs");
        let words = format!(" The page has {} now.", abridge(&list(names, "and"), ECHOED));
        self.add(|| tag("p.offer").of(row![find, words]));
    }

    pub fn offer_to_examine(&self, schemas: usize) {
        let one = |number| {
            button("button.plain", &format!("examine {number}")).of(format!("Examine {number}"))
        };
        if schemas > 0 {
            self.add(|| tag("p.offer").of(Html::joined((1..=schemas).map(one), " ")));
        }
    }

    pub fn offer_to_present(&self, name: &str) {
        let button = tag("button.plain").with("data-present", name).of(format!("Present {name}"));
        self.add(|| tag("p.offer").of(button));
    }
}
