//! Formulas in LaTeX, with enough places to break a line that none leaves the page.
//!
//! The default notation is set as mathematics, and Prolog and Lisp in typewriter type. Penalties
//! make a line end between A, S and σ if it can, else between problems, else at ≜, else between
//! arguments. `succ(succ(succ(…)))` and long names have no such place, so they get some, which
//! TeX takes last.

use super::formula::FormulaPart;
use super::tex_names::{Face, columns, typed};
use crate::notation::{Dialect, Mark, Notation};
use crate::session::report::Label;
use crate::term::{Expr, Role};

/// The most letters between two places to break. So many fit the narrowest paragraph.
const UNBROKEN: usize = 24;
/// TeX reads a line of its source into a buffer of fixed size.
const SOURCE_LINE: usize = 400;

/// What the source can count on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preamble {
    /// The packages alone, so each penalty is written out.
    Packages,
    /// That of a sheet, which lets the source be as plain as `$f(a, b)$`.
    Sheet,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TexMode {
    Text,
    Math,
    Typewriter,
}

/// Writes text that has formulas in it.
pub struct Setter {
    preamble: Preamble,
    out: String,
    mode: TexMode,
    /// The letters since the last place to break.
    run: usize,
}

impl Setter {
    pub fn new(preamble: Preamble) -> Self {
        Self { preamble, out: String::new(), mode: TexMode::Text, run: 0 }
    }

    pub fn finish(mut self) -> String {
        self.write(TexMode::Text, "");
        self.out
    }

    fn write(&mut self, mode: TexMode, tex: &str) {
        if mode != self.mode {
            self.out += ["", "$", "}"][self.mode as usize];
            self.out += ["", "$", "\\texttt{"][mode as usize];
            self.mode = mode;
        }
        self.out += tex;
    }

    fn penalty(&mut self, cost: u32) {
        let line = self.out.len() - self.out.rfind('\n').unwrap_or(0);
        self.out += &format!("\\penalty{cost}{}", if line > SOURCE_LINE { '\n' } else { ' ' });
        self.run = 0;
    }

    /// Writes something that cannot be broken.
    fn piece(&mut self, mode: TexMode, tex: &str, letters: usize) {
        if self.run + letters > UNBROKEN {
            self.penalty(2000);
        }
        self.write(mode, tex);
        self.run += letters;
    }

    /// A space in text, at which the line may end.
    fn space(&mut self, mode: TexMode, cost: u32) {
        self.write(mode, "");
        if self.preamble == Preamble::Packages {
            self.penalty(cost);
            self.out.push('\\');
        }
        self.out.push(' ');
        self.run = 0;
    }

    /// The place after a comma in math mode.
    fn after_comma(&mut self) {
        match self.preamble {
            Preamble::Packages => self.penalty(300),
            Preamble::Sheet => self.out.push(' '),
        }
        self.run = 0;
    }

    /// A name, in pieces if it is long.
    fn in_pieces(&mut self, mode: TexMode, mut name: &str, set: impl Fn(&str) -> String) {
        while !name.is_empty() {
            let mut letters = 0;
            let mut fitting = name.split(|character| {
                letters += columns(character);
                letters > UNBROKEN
            });
            let fits = fitting.next().unwrap_or(name);
            // A long string is cut after a space if it can be.
            let end = match fits.rfind(' ') {
                Some(space) if fits.len() < name.len() => space + 1,
                _ => fits.len(),
            };
            let (piece, rest) = name.split_at(end);
            self.piece(mode, &set(piece), piece.chars().map(columns).sum());
            name = rest;
        }
    }

    /// A bracket stays with the name before it.
    fn punctuation(&mut self, mode: TexMode, sign: char) {
        let is_call =
            sign == '(' && self.out.ends_with(|last: char| last.is_alphanumeric() || last == '}');
        let tex = if mode == TexMode::Math { sign.into() } else { typed(sign) };
        if is_call {
            self.write(mode, &tex);
            self.run += 1;
        } else {
            self.piece(mode, &tex, 1);
        }
    }

    fn math_name(&mut self, name: &str) {
        let face = Face::of(name);
        self.in_pieces(TexMode::Math, name, |piece| face.set(piece));
    }

    fn code(&mut self, text: &str) {
        self.in_pieces(TexMode::Typewriter, text, |piece| piece.chars().map(typed).collect());
    }

    fn operator(&mut self, name: &str) {
        match name {
            "+" | "-" | "*" => self.write(TexMode::Math, &format!(" {name} ")),
            _ if name.chars().map(columns).sum::<usize>() > UNBROKEN / 3 => {
                self.write(TexMode::Math, "\\;");
                self.math_name(name);
                self.write(TexMode::Math, "\\;");
                return;
            }
            _ => self.write(TexMode::Math, &format!(" \\mathbin{{{}}} ", Face::of(name).set(name))),
        }
        self.run = 0;
    }

    fn math_term(&mut self, term: &Expr) {
        let mut after_operator = false;
        term.marks(|mark| {
            match mark {
                Mark::Name(_, name) => self.math_name(name),
                Mark::Infix(_, name) => self.operator(name),
                // TeX sets the space after an operator itself.
                Mark::Sign(' ') | Mark::Begin { .. } if after_operator => {}
                Mark::Sign(' ') => self.write(TexMode::Math, "\\;"),
                Mark::Sign(sign @ (',' | '.')) => self.write(TexMode::Math, &sign.to_string()),
                Mark::Sign(sign) => self.punctuation(TexMode::Math, sign),
                Mark::Lambda => self.piece(TexMode::Math, "\\lambda ", 1),
                Mark::Gap(_) => self.piece(TexMode::Math, "\\ldots ", 2),
                Mark::Begin { spaced: true } if self.out.ends_with(',') => self.after_comma(),
                Mark::Begin { spaced: true } => {
                    self.write(TexMode::Math, "\\;");
                    if self.preamble == Preamble::Packages {
                        self.penalty(300);
                    }
                }
                Mark::Begin { .. } | Mark::End | Mark::Changed(_) => {}
            }
            after_operator = matches!(mark, Mark::Infix(..));
        });
    }

    fn code_term(&mut self, term: &Expr) {
        term.marks(|mark| match mark {
            Mark::Name(_, name) => self.code(name),
            Mark::Infix(_, name) => self.code(&format!(" {name}")),
            Mark::Sign(',') => self.write(TexMode::Typewriter, ","),
            Mark::Sign(sign) => self.punctuation(TexMode::Typewriter, sign),
            Mark::Lambda => self.code("λ"),
            Mark::Gap(_) => self.code("..."),
            Mark::Begin { spaced: true } => self.space(TexMode::Typewriter, 300),
            Mark::Begin { .. } | Mark::End | Mark::Changed(_) => {}
        });
    }

    /// A sign of [`FormulaPart::Sign`]. Between pieces of code, its spaces are those of text.
    fn sign(&mut self, sign: &str, is_in_code: bool) {
        let (tex, cost) = match sign.trim() {
            "≜" => (r"\triangleq", 100),
            "↦" => (r"\mapsto", 200),
            "{" => (r"\{", 0),
            "}" => (r"\}", 0),
            "∅" => (r"\emptyset ", 0),
            "…" => (r"\ldots ", 0),
            "σ" => (r"\sigma ", 0),
            "," => (",", 30),
            other => (other, 200),
        };
        match sign {
            _ if !sign.ends_with(' ') => return self.write(TexMode::Math, tex),
            " ≜ " if is_in_code => {
                self.space(TexMode::Text, cost);
                self.write(TexMode::Math, tex);
                self.write(TexMode::Text, "~");
            }
            _ if is_in_code => {
                self.write(TexMode::Text, if sign.starts_with(' ') { "~" } else { "" });
                self.write(TexMode::Math, tex);
                self.space(TexMode::Text, cost);
            }
            ", " if self.preamble == Preamble::Sheet => self.write(TexMode::Math, "\\comma "),
            ", " => self.write(TexMode::Math, ",\\;\\penalty30\n  "),
            " ≜ " if self.preamble == Preamble::Packages => {
                self.write(TexMode::Math, " \\penalty100\\triangleq ")
            }
            "≜ " => self.write(TexMode::Math, "{} \\triangleq "),
            _ => self.write(TexMode::Math, &format!(" {tex} ")),
        }
        self.run = 0;
    }

    pub fn math(mut self, tex: &str) -> Self {
        self.write(TexMode::Math, tex);
        self
    }

    pub fn name(mut self, role: Role, name: &str, dialect: &Dialect) -> Self {
        let name = dialect.spell(role, name);
        if is_code(dialect) {
            self.code(&name)
        } else {
            self.math_name(&name)
        }
        self
    }

    pub fn parts(mut self, parts: &[FormulaPart]) -> Self {
        let has_code =
            parts.iter().any(|it| matches!(it, FormulaPart::Term(it) if is_code(&it.dialect)));
        for part in parts {
            match *part {
                FormulaPart::Term(term) if is_code(&term.dialect) => self.code_term(term),
                FormulaPart::Term(term) => self.math_term(term),
                FormulaPart::Variable(name, dialect) => {
                    self = self.name(Role::Variable, name, dialect)
                }
                FormulaPart::Sign(sign) => self.sign(sign, has_code),
            }
        }
        self
    }
}

fn is_code(dialect: &Dialect) -> bool {
    dialect.notation != Notation::Default
}

pub fn formula(preamble: Preamble, parts: &[FormulaPart]) -> String {
    Setter::new(preamble).parts(parts).finish()
}

/// A rule with its parameters, such as `{1,3} k=2` or `X4 X7 {x -> y, y -> x}`.
pub fn label(preamble: Preamble, Label { rule, parameters }: &Label) -> String {
    let mut setter = Setter::new(preamble);
    setter.write(TexMode::Text, &format!("\\textsf{{{rule}}}"));
    let mut space = (TexMode::Text, " ");
    for word in parameters.split_whitespace() {
        if word == "->" {
            space = (TexMode::Math, " \\mapsto ");
            continue;
        }
        setter.write(space.0, space.1);
        space = (TexMode::Math, if word.ends_with(',') { "" } else { "\\;" });
        let opened = word.strip_prefix('{').inspect(|_| setter.sign("{", false)).unwrap_or(word);
        let inner = opened.strip_suffix('}').unwrap_or(opened);
        for (index, name) in inner.split(',').enumerate() {
            if index > 0 {
                setter.write(TexMode::Math, ",");
                setter.after_comma();
            }
            match name.split_once('=') {
                Some(("i" | "k", number)) if number.parse::<u64>().is_ok() => {
                    setter.piece(TexMode::Math, name, name.len())
                }
                _ => setter.math_name(name),
            }
        }
        if inner != opened {
            setter.sign("}", false);
        }
    }
    setter.finish()
}
