//! The forms that bind names.
//!
//! Such a form is one constant, which is named by its *outline*: the form with `_` for each binder
//! and `?` for each part. Its arguments are the parts, each under the binders that it can see. So
//! `(let* ((a 1) (b a)) (f b))` is `(let* ((_ ?) (_ ?)) ?)` applied to 1, λa. a and λa, b. f(b).
//! Two forms have more in common than a variable just if they have one outline, and each answer can
//! be written as the form that it came from. A list that fits no outline is a list like any other.

use super::datum::Datum;
use super::reader::index_of;
use crate::notation::name::{LAMBDA, is_numeral};

pub const LAMBDAS: [&str; 3] = ["lambda", "lam", "λ"];

/// How many lists can stand around the name in `(define ((f a) b) t)`.
pub const MOST_CURRIED: usize = 3;

/// What stands between a keyword and its body.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Header {
    /// `(x y . r)`
    Parameters,
    /// `(f x y)`
    Call,
    /// `f (x y)`. A parameter is never the head of a list there, since functions have their own names.
    NameAndParameters,
    /// `f ((x Int)) Int`
    Signature,
    /// `((x 1))`, where no value sees a binder. A name for the loop can come first.
    Parallel,
    /// The same, where each value sees the binders before it.
    Sequential,
    /// The same, where each value sees all.
    Recursive,
    /// `((x Int))`
    Sorted,
}

fn header(keyword: &str) -> Option<Header> {
    Some(match keyword {
        "lambda" | "lam" | "λ" | "lambda*" => Header::Parameters,
        "define" | "define*" | "define-public" | "define*-public" | "define-inlinable"
        | "define-macro" => Header::Call,
        "defun" | "defmacro" => Header::NameAndParameters,
        "define-fun" | "define-fun-rec" => Header::Signature,
        "let" => Header::Parallel,
        "let*" => Header::Sequential,
        "letrec" | "letrec*" => Header::Recursive,
        "forall" | "exists" => Header::Sorted,
        _ => return None,
    })
}

pub fn is_keyword(word: &str) -> bool {
    header(word).is_some()
}

/// The keyword of an outline. `None` for any other name.
pub fn keyword_of(name: &str) -> Option<&str> {
    let (keyword, _) = name.strip_prefix('(')?.strip_suffix(" ?)")?.split_once(' ')?;
    (is_keyword(keyword) && name.bytes().all(|byte| matches!(byte, b' '..=b'~'))).then_some(keyword)
}

/// The outline of a `lambda` with so many plain parameters.
pub fn lambda_outline(parameters: usize) -> String {
    format!("(lambda ({}) ?)", vec!["_"; parameters].join(" "))
}

/// The name of its symbol.
pub fn lambda_symbol(parameters: usize) -> String {
    if parameters == 1 { LAMBDA.into() } else { lambda_outline(parameters) }
}

/// Whether the name is that of a `lambda` with plain parameters, as a typed abstraction has.
pub fn is_plain_lambda(name: &str) -> bool {
    let parameters = name.strip_prefix("(lambda (").and_then(|rest| rest.strip_suffix(") ?)"));
    name == LAMBDA || parameters.is_some_and(|it| it.split(' ').all(|parameter| parameter == "_"))
}

/// A part of a header.
#[derive(Clone, Copy)]
pub enum HeaderPart<'d> {
    /// A term that sees so many binders, counted from the first.
    Term(Datum<'d>, usize),
    /// The name that is defined.
    Name(Datum<'d>),
    /// A keyword parameter. Callers know it by its name, so it is a constant.
    Key(Datum<'d>),
}

/// A binding form, taken apart.
#[derive(Default)]
pub struct BindingForm<'d> {
    pub outline: String,
    pub binders: Vec<Datum<'d>>,
    pub parts: Vec<HeaderPart<'d>>,
    /// It sees all binders.
    pub body: Vec<Datum<'d>>,
    /// Whether the head of a list in it names a function, and never a parameter.
    pub has_function_names: bool,
}

pub fn is_bindable(word: &str) -> bool {
    !word.starts_with(['"', '#']) && word != "..." && !is_numeral(word) && index_of(word).is_none()
}

pub fn is_marker(word: &str) -> bool {
    let name = ["&", "#:", "#!"].iter().find_map(|sign| word.strip_prefix(sign));
    let names =
        ["optional", "rest", "key", "body", "aux", "whole", "environment", "allow-other-keys"];
    name.is_some_and(|name| names.iter().any(|known| known.eq_ignore_ascii_case(name)))
}

impl<'d> BindingForm<'d> {
    /// `None` unless these are the members of a binding form.
    pub fn of(members: &[Datum<'d>]) -> Option<Self> {
        let (keyword, rest) = members.split_first()?;
        let (keyword, mut form) = (keyword.word()?, Self::default());
        let header = header(keyword)?;
        form.write("(");
        form.write(if LAMBDAS.contains(&keyword) { "lambda" } else { keyword });
        let body = match (header, rest) {
            // `(lam x t)` is `(lambda (x) t)`, and `(lambda x t)` takes any number of arguments.
            (Header::Parameters, [one, body @ ..]) if one.word().is_some() => {
                let is_sole = !keyword.starts_with("lambda");
                is_sole.then(|| form.write("("));
                form.binder(*one)?;
                is_sole.then(|| form.write(")"));
                body
            }
            (Header::Parameters, [parameters, body @ ..]) => {
                form.parameters(*parameters, 0).map(|()| body)?
            }
            (Header::Call, [call, body @ ..]) => {
                form.parameters(*call, MOST_CURRIED).map(|()| body)?
            }
            (Header::NameAndParameters, [name, parameters, body @ ..]) => {
                // Guile has `defmacro` too.
                form.has_function_names = keyword == "defun";
                form.part(HeaderPart::Name(*name));
                form.parameters(*parameters, 0).map(|()| body)?
            }
            (Header::Signature, [name, parameters, sort, body @ ..]) => {
                form.part(HeaderPart::Name(*name));
                form.pairs(*parameters, Header::Sorted)?;
                form.part(HeaderPart::Term(*sort, 0));
                body
            }
            (Header::Parallel, [name, pairs, body @ ..]) if name.word().is_some() => {
                form.binder(*name)?;
                form.pairs(*pairs, header).map(|()| body)?
            }
            (
                Header::Parallel | Header::Sequential | Header::Recursive | Header::Sorted,
                [pairs, body @ ..],
            ) => form.pairs(*pairs, header).map(|()| body)?,
            _ => return None,
        };
        form.outline += " ?)";
        if is_plain_lambda(&form.outline) {
            form.outline = lambda_symbol(form.binders.len());
        }
        let binds = !form.binders.is_empty()
            || form.parts.iter().any(|it| matches!(it, HeaderPart::Key(_)));
        (binds && !body.is_empty()).then(|| Self { body: body.into(), ..form })
    }

    fn write(&mut self, token: &str) {
        if token != ")" && self.outline.ends_with(|last| last != '(') {
            self.outline.push(' ');
        }
        self.outline += token;
    }

    fn binder(&mut self, name: Datum<'d>) -> Option<()> {
        name.word().filter(|word| is_bindable(word))?;
        self.binders.push(name);
        self.write("_");
        Some(())
    }

    fn part(&mut self, part: HeaderPart<'d>) {
        self.parts.push(part);
        self.write("?");
    }

    /// `((x 1) (y 2))`. Common Lisp also has `x` and `(x)` there.
    fn pairs(&mut self, list: Datum<'d>, header: Header) -> Option<()> {
        let pairs = list.list()?;
        self.write("(");
        for &pair in &pairs {
            let sees = match header {
                Header::Sequential => self.binders.len(),
                Header::Recursive => pairs.len(),
                _ => 0,
            };
            match (pair.list().as_deref(), header) {
                (Some(&[name, value]), _) => {
                    self.write("(");
                    self.binder(name)?;
                    self.part(HeaderPart::Term(value, sees));
                    self.write(")");
                }
                (Some(&[name]), Header::Parallel | Header::Sequential) => {
                    self.write("(");
                    self.binder(name)?;
                    self.write(")");
                }
                (None, Header::Parallel | Header::Sequential) => self.binder(pair)?,
                _ => return None,
            }
        }
        self.write(")");
        Some(())
    }

    /// `(x (y 1) #:key z . r)`. Unless `curried` is 0, the name that is defined comes first, within
    /// up to so many lists.
    fn parameters(&mut self, list: Datum<'d>, curried: usize) -> Option<()> {
        let members = list.members()?;
        let mut parameters = members.proper.iter().copied();
        self.write("(");
        if curried > 0 {
            match parameters.next()? {
                name if name.word().is_some() => self.part(HeaderPart::Name(name)),
                call if curried > 1 => self.parameters(call, curried - 1)?,
                _ => return None,
            }
        }
        let mut are_keys = false;
        for parameter in parameters {
            match (parameter.word(), parameter.list().as_deref()) {
                (Some(marker), _) if is_marker(marker) => {
                    are_keys = marker.to_ascii_lowercase().ends_with("key");
                    self.write(marker);
                }
                // Racket has `#:size n`.
                (Some(key), _) if key.starts_with("#:") => self.part(HeaderPart::Name(parameter)),
                (Some(_), _) => self.parameter(parameter, are_keys)?,
                // A default or a sort, and in Common Lisp a name for whether the argument was given.
                (_, Some(&[name, default, ref given @ ..])) if given.len() < 2 => {
                    let sees = self.binders.len();
                    self.write("(");
                    self.parameter(name, are_keys)?;
                    self.part(HeaderPart::Term(default, sees));
                    given.iter().try_for_each(|&name| self.binder(name))?;
                    self.write(")");
                }
                _ => return None,
            }
        }
        if let Some(rest) = members.tail {
            self.write(".");
            self.binder(rest)?;
        }
        self.write(")");
        Some(())
    }

    fn parameter(&mut self, name: Datum<'d>, is_key: bool) -> Option<()> {
        match is_key {
            true => name
                .word()
                .filter(|word| is_bindable(word))
                .map(|_| self.part(HeaderPart::Key(name))),
            false => self.binder(name),
        }
    }
}

/// The symbol for a body of several terms.
pub const BEGIN: &str = "begin";

/// Whether a term is code, in which names can be bound, or data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    Code,
    Quoted,
    /// Within so many more backquotes than commas.
    Quasi(u32),
}

impl Quoting {
    /// That of the one argument of this symbol.
    pub fn under(self, symbol: &str) -> Self {
        match (self, symbol) {
            (Self::Code, "quote") => Self::Quoted,
            (Self::Code, "quasiquote") => Self::Quasi(1),
            (Self::Quasi(level), "quasiquote") => Self::Quasi(level + 1),
            (Self::Quasi(1), "unquote" | "unquote-splicing") => Self::Code,
            (Self::Quasi(level), "unquote" | "unquote-splicing") => Self::Quasi(level - 1),
            _ => self,
        }
    }

    /// That of the members of a vector. They are data, and one that is shown alone can have commas.
    pub fn in_vector(self) -> Self {
        if self == Self::Code { Self::Quasi(1) } else { self }
    }
}
