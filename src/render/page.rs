//! Lines for a terminal: laid out by `pretty`, coloured by `owo-colors`, in Unicode or ASCII.

use std::fmt::Write;

use owo_colors::OwoColorize;
use pretty::{RcDoc, Render, RenderAnnotated};

use crate::english::digits;
use crate::notation::Mark;
use crate::session::report::{Aup, Binding, Label};
use crate::term::{Expr, Role};
use crate::watch::{Stop, Watch};

/// A larger term is written on one line, for the terminal to wrap.
const LARGEST_LAID_OUT: usize = 1500;
/// Deeper subterms are indented no further, and just fill the lines.
const DEEPEST_INDENT: usize = 6;

const ASCII: [(char, &str); 32] = [
    ('λ', "\\"),
    ('≜', "=^="),
    ('⟹', "==>"),
    ('↦', "|->"),
    ('σ', "sigma"),
    ('π', "pi"),
    ('β', "beta"),
    ('η', "eta"),
    ('∅', "{}"),
    ('⊎', "+"),
    ('∪', "+"),
    ('∈', "in"),
    ('∉', "not in"),
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
    ('∞', "inf"),
    ('²', "^2"),
    ('³', "^3"),
    ('·', "*"),
    ('…', "..."),
    ('★', "*"),
    ('○', "o"),
    ('◀', "<-"),
    ('⟦', "<<"),
    ('⟧', ">>"),
    ('─', "-"),
    ('│', "|"),
    ('├', "|"),
    ('└', "`"),
    ('✓', "yes"),
    ('✗', "NO "),
];

/// How text is to look.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub ascii: bool,
    pub colour: bool,
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Dim,
    Strong,
    Rule,
    Command,
    Variable,
    Bound,
    /// A symbol with axioms.
    Theory,
    Good,
    Bad,
    Notice,
    Changed,
}

impl Style {
    pub fn of(role: Role) -> Self {
        match role {
            Role::Commutative | Role::Associative => Self::Theory,
            Role::Bound | Role::Lambda => Self::Bound,
            Role::Variable | Role::Free => Self::Variable,
            Role::Type | Role::Gap => Self::Dim,
            Role::Constant => Self::Plain,
        }
    }

    fn add_to(self, style: owo_colors::Style) -> owo_colors::Style {
        match self {
            Self::Plain => style,
            Self::Dim => style.dimmed(),
            Self::Strong | Self::Command => style.bold(),
            Self::Rule => style.blue().bold(),
            Self::Variable => style.cyan(),
            Self::Bound => style.yellow(),
            Self::Theory => style.magenta(),
            Self::Good => style.green().bold(),
            Self::Bad => style.red().bold(),
            Self::Notice => style.yellow().bold(),
            Self::Changed => style.bold().underline(),
        }
    }
}

pub type Doc = RcDoc<'static, Style>;

/// Joins documents as a balanced tree, so that dropping a long list takes little stack.
pub fn concat(docs: impl IntoIterator<Item = Doc>) -> Doc {
    let mut docs: Vec<Doc> = docs.into_iter().collect();
    while docs.len() > 1 {
        docs = docs.chunks(2).map(|pair| Doc::concat(pair.iter().cloned())).collect();
    }
    docs.pop().unwrap_or_else(Doc::nil)
}

/// The document after a space if it fits there, and else on a new line.
pub fn then(doc: Doc) -> Doc {
    Doc::line().append(doc).group()
}

/// The documents with `separator` between them, filling the lines.
pub fn fill(docs: impl IntoIterator<Item = Doc>, separator: &'static str) -> Doc {
    let joined =
        |(index, doc)| if index == 0 { doc } else { Doc::text(separator).append(then(doc)) };
    concat(docs.into_iter().enumerate().map(joined))
}

/// A name, or anything else of the user's, which keeps its spelling.
pub fn verbatim(style: Style, text: &str) -> Doc {
    let doc = Doc::text(text.to_owned());
    if style == Style::Plain { doc } else { doc.annotate(style) }
}

impl Look {
    pub const PLAIN: Self = Self { ascii: false, colour: false, width: 80 };

    /// Notation in the character set.
    pub fn spell(&self, text: &str) -> String {
        if !self.ascii {
            return text.into();
        }
        let mut spelled = String::new();
        for character in text.chars() {
            match ASCII.iter().find(|(fancy, _)| *fancy == character) {
                Some((_, plain)) => spelled.push_str(plain),
                None => spelled.push(character),
            }
        }
        spelled
    }

    pub fn paint(&self, style: Style, text: &str) -> String {
        if self.colour {
            text.style(style.add_to(owo_colors::Style::new())).to_string()
        } else {
            text.into()
        }
    }

    /// Notation that is not broken across lines.
    pub fn sign(&self, style: Style, text: &str) -> Doc {
        verbatim(style, &self.spell(text))
    }

    /// Words that fill the lines. What stands in backticks is something to type, and stays together.
    pub fn prose(&self, style: Style, text: &str) -> Doc {
        let mut words = vec![Doc::nil()];
        for (index, part) in text.split('`').enumerate() {
            let pieces: Vec<Doc> = match index % 2 {
                0 => part.split(' ').map(|word| self.sign(style, word)).collect(),
                _ if part.len() < self.width * 2 / 3 => {
                    vec![verbatim(Style::Command, &format!("`{part}`"))]
                }
                _ => format!("`{part}`")
                    .split(' ')
                    .map(|word| verbatim(Style::Command, word))
                    .collect(),
            };
            let last = words.pop().unwrap_or_else(Doc::nil);
            words.push(last.append(pieces[0].clone()));
            words.extend(pieces.into_iter().skip(1));
        }
        fill(words, "")
    }

    fn mark(&self, mark: Mark) -> (Style, String) {
        match mark {
            Mark::Name(role, name) => (Style::of(role), name.into()),
            Mark::Infix(role, operator) => (Style::of(role), format!(" {operator}")),
            Mark::Sign(sign) => (Style::Plain, sign.into()),
            Mark::Lambda => (Style::Plain, self.spell("λ")),
            Mark::Gap("") => (Style::Dim, self.spell("…")),
            Mark::Gap(count) => (Style::Dim, self.spell(&format!("… {} more", digits(count)))),
            Mark::Begin { spaced } => (Style::Plain, if spaced { " " } else { "" }.into()),
            Mark::End => (Style::Plain, String::new()),
            Mark::Changed(begins) => (Style::Plain, self.spell(if begins { "⟦" } else { "⟧" })),
        }
    }

    pub fn term(&self, expr: &Expr) -> Doc {
        if expr.size() > LARGEST_LAID_OUT {
            let mut flat = String::new();
            expr.marks(|mark| flat.push_str(&self.mark(mark).1));
            return Doc::text(flat);
        }
        // The parts that are open, each with whether it is spaced.
        let mut open: Vec<(bool, Vec<Doc>)> = vec![(false, Vec::new())];
        expr.marks(|mark| {
            let (style, text) = self.mark(mark);
            let doc = match mark {
                Mark::Begin { spaced } => return open.push((spaced, Vec::new())),
                Mark::Changed(true) => return open.push((false, vec![verbatim(style, &text)])),
                Mark::End | Mark::Changed(false) => {
                    let (spaced, docs) = open.pop().unwrap_or_default();
                    let inner = concat(docs);
                    let indent = if open.len() <= DEEPEST_INDENT { 2 } else { 0 };
                    match mark {
                        Mark::End if spaced && indent == 0 => Doc::softline().append(inner),
                        Mark::End if spaced => then(inner).nest(indent),
                        Mark::End => inner.nest(indent),
                        _ => inner.append(text).annotate(Style::Changed),
                    }
                }
                _ => verbatim(style, &text),
            };
            open.last_mut().into_iter().for_each(|(_, docs)| docs.push(doc.clone()));
        });
        concat(open.into_iter().flat_map(|(_, docs)| docs))
    }

    /// t ≜ s
    pub fn sides(&self, [left, right]: &[Expr; 2]) -> Doc {
        self.term(left).append(then(self.sign(Style::Dim, "≜ ").append(self.term(right))).nest(2))
    }

    pub fn aup(&self, aup: &Aup) -> Doc {
        self.term(&aup.variable).append(": ").append(self.terms(aup))
    }

    /// t ≜ s, and any further terms.
    pub fn terms(&self, aup: &Aup) -> Doc {
        let further = self.members(&aup.further, |term| self.term(term));
        let further = further.map(|term| then(self.sign(Style::Dim, "≜ ").append(term)).nest(2));
        self.sides(&aup.sides).append(concat(further))
    }

    pub fn maps(&self, variable: &str, value: &Expr) -> Doc {
        verbatim(Style::Variable, &value.dialect.spell(Role::Variable, variable))
            .append(self.sign(Style::Dim, " ↦ "))
            .append(self.term(value))
    }

    pub fn binding(&self, binding: &Binding) -> Doc {
        self.maps(&binding.variable, &binding.value)
    }

    pub fn label(&self, label: &Label) -> Doc {
        let words = label.parameters.split_whitespace().map(|word| verbatim(Style::Plain, word));
        fill(std::iter::once(verbatim(Style::Rule, label.rule.name())).chain(words), "")
    }

    /// {a, b}, or ∅.
    pub fn set(&self, members: impl IntoIterator<Item = Doc>) -> Doc {
        let members: Vec<Doc> = members.into_iter().collect();
        if members.is_empty() {
            self.sign(Style::Plain, "∅")
        } else {
            Doc::text("{").append(fill(members, ",").nest(1)).append("}")
        }
    }

    /// What stands for the members of a list that are left out.
    pub fn omitted(&self, count: usize) -> Doc {
        self.sign(Style::Dim, &format!("… {} more", digits(count)))
    }

    pub fn render(&self, doc: &Doc) -> String {
        let mut painter = Painter {
            out: String::new(),
            colour: self.colour,
            styles: vec![owo_colors::Style::new()],
        };
        let _ = doc.render_raw(self.width, &mut painter);
        painter.out
    }

    /// The document on one line, and the columns that it takes.
    pub fn flat(&self, doc: &Doc) -> (String, usize) {
        let wide = Self { width: 1 << 30, ..*self };
        (
            wide.render(doc),
            unicode_width::UnicodeWidthStr::width(
                Self { colour: false, ..wide }.render(doc).as_str(),
            ),
        )
    }

    /// The document on one line, without what goes past the width.
    pub fn clipped(&self, doc: &Doc) -> String {
        let (line, columns) = self.flat(doc);
        if columns <= self.width {
            return line;
        }
        let mut room = self.width.saturating_sub(3).checked_add(1);
        let fits = |character: &char| {
            let columns = unicode_width::UnicodeWidthChar::width(*character).unwrap_or(0);
            room = room.and_then(|room| room.checked_sub(columns));
            room > Some(0)
        };
        Self { colour: false, ..*self }.flat(doc).0.chars().take_while(fits).collect::<String>()
            + "..."
    }
}

struct Painter {
    out: String,
    colour: bool,
    styles: Vec<owo_colors::Style>,
}

impl Render for Painter {
    type Error = std::fmt::Error;

    fn write_str(&mut self, text: &str) -> Result<usize, Self::Error> {
        match self.styles.last() {
            Some(&style) if self.colour && !text.trim().is_empty() => {
                write!(self.out, "{}", text.style(style))?
            }
            _ => self.out.push_str(text),
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Self::Error {
        std::fmt::Error
    }
}

impl RenderAnnotated<'_, Style> for Painter {
    fn push_annotation(&mut self, style: &Style) -> Result<(), Self::Error> {
        self.styles.push(style.add_to(self.styles.last().copied().unwrap_or_default()));
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Self::Error> {
        self.styles.pop();
        Ok(())
    }
}

/// Text in the making.
pub struct Printout {
    pub look: Look,
    pub out: String,
    /// What can stop a long page, and why it has.
    pub watch: Option<Watch>,
    pub stop: Option<Stop>,
}

impl Printout {
    pub fn new(look: Look) -> Self {
        Self { look, out: String::new(), watch: None, stop: None }
    }

    /// Whether a long list is to end here.
    pub fn is_stopped(&mut self) -> bool {
        self.stop = self.stop.or_else(|| self.watch.as_ref()?.cuts_reply(self.out.len()));
        self.stop.is_some()
    }

    pub fn blank(&mut self) {
        if !self.out.is_empty() && !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }

    /// `body` after `lead`, with its further lines after `under`, which is as wide.
    pub fn guided(&mut self, lead: Doc, under: Option<Doc>, body: Doc) {
        let (mut lead, columns) = self.look.flat(&lead);
        let under = under.map_or_else(|| " ".repeat(columns), |under| self.look.flat(&under).0);
        let narrower = Look { width: self.look.width.saturating_sub(columns).max(16), ..self.look };
        for line in narrower.render(&body).split('\n') {
            self.out.push_str(format!("{lead}{line}").trim_end());
            self.out.push('\n');
            lead.clone_from(&under);
        }
    }

    /// `body` after `lead`, with its further lines under its first.
    pub fn hang(&mut self, lead: Doc, body: Doc) {
        self.guided(lead, None, body);
    }

    pub fn indented(&mut self, columns: usize, body: Doc) {
        self.hang(Doc::text(" ".repeat(columns)), body);
    }

    pub fn say(&mut self, style: Style, text: &str) {
        self.indented(0, self.look.prose(style, text));
    }
}
