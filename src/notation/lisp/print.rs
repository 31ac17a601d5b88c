//! A term as an S-expression.

use std::borrow::Cow;

use super::reader::index_of;
use super::token::{LAMBDAS, Spelling, Token};
use crate::notation::expr::{Expr, Parameter, Role, Sub};
use crate::notation::mark::{Mark, Print};
use crate::notation::name::{APPLIED, APPLY, Constant, DOTTED, LAMBDA, quoted};

pub fn marks(expr: &Expr, out: impl FnMut(Mark)) {
    Printer(out).term(expr.root(), ());
}

/// The name, with the bars or the `?` that it needs.
#[inline]
pub fn spelled(role: Role, name: &str) -> Cow<'_, str> {
    match name.as_bytes() {
        [b'?', ..] if role.is_variable() || role == Role::Bound => name.into(),
        _ if role.is_variable() => format!("?{name}").into(),
        [b'a'..=b'z', rest @ ..] if rest.iter().all(u8::is_ascii_alphanumeric) => name.into(),
        _ => unusual(name),
    }
}

fn unusual(name: &str) -> Cow<'_, str> {
    let text = match Constant::of(name) {
        Constant::Numeral | Constant::Cons | Constant::Nullary("") => return name.into(),
        Constant::Nil => return "()".into(),
        Constant::Nullary(head) => return format!("({})", unusual(head)).into(),
        Constant::String => {
            let text = crate::notation::name::unquoted(name, '\\').unwrap_or_default();
            return quoted(&text, '"', ';').into();
        }
        Constant::Atom(text) => text,
    };
    let is_one_atom = matches!(Spelling::new(text, 0).next(), Some(Ok((Token::Atom, span))) if span.len() == text.len());
    let is_bare = is_one_atom
        && text == name
        && !text.starts_with(['|', '"'])
        && (text == "?" || !text.starts_with('?'))
        && index_of(text).is_none()
        && !text.contains("=^=")
        && !text.contains('≜')
        && text.chars().all(|character| {
            character.is_ascii_graphic() || character.is_alphanumeric() || character > '\u{2100}'
        });
    if is_bare { text.into() } else { quoted(text, '|', ';').into() }
}

struct Printer<F>(F);

/// The first binder of an abstraction, whether that is typed or not.
fn binder(term: Sub<'_>) -> Option<(Parameter<'_>, Sub<'_>)> {
    match term.is(LAMBDA).then(|| term.exactly()).flatten() {
        Some([inner]) => inner.as_lambda().filter(|_| !inner.is_marked()),
        None => term.as_lambda(),
    }
}

impl<F: FnMut(Mark)> Printer<F> {
    fn members<'e>(&mut self, members: impl Iterator<Item = Sub<'e>>, after_head: bool) {
        for (index, member) in members.enumerate() {
            self.part(member, after_head || index > 0, ());
        }
    }

    fn dot(&mut self) {
        self.mark(Mark::Infix(Role::Constant, "."));
    }

    fn lambda(&mut self, term: Sub) {
        // The value of a variable is an abstraction whose body can be a `lambda`. They stay apart.
        let (binders, body) =
            term.binders(|inner| binder(inner).filter(|_| inner.role() == term.role()));
        self.mark(Mark::Name(Role::Lambda, "lambda"));
        [' ', '('].into_iter().for_each(|sign| self.sign(sign));
        for (index, (name, _)) in binders.into_iter().enumerate() {
            self.mark(Mark::Begin { spaced: index > 0 });
            match name {
                "" => self.mark(Mark::Gap("")),
                _ => self.mark(Mark::Name(Role::Bound, &spelled(Role::Bound, name))),
            }
            self.mark(Mark::End);
        }
        self.sign(')');
        self.part(body, true, ());
    }

    /// `(?X m)` would apply the variable, so the list of `?X` and `m` is written `(?X . (m))`.
    fn headless(&mut self, term: Sub) {
        let is_leaf = |member: Sub, fits: fn(Role) -> bool| member.is_leaf() && fits(member.role());
        let looks_applied = term.children().nth(1).is_some()
            && term.children().take(1).all(|head| is_leaf(head, Role::is_variable))
            && term.children().skip(1).all(|member| is_leaf(member, |role| role == Role::Bound));
        if !looks_applied {
            return self.members(term.children(), false);
        }
        self.members(term.children().take(1), false);
        self.dot();
        self.mark(Mark::Begin { spaced: true });
        self.sign('(');
        self.members(term.children().skip(1), false);
        self.sign(')');
        self.mark(Mark::End);
    }
}

impl<F: FnMut(Mark)> Print for Printer<F> {
    type Place = ();

    #[inline]
    fn mark(&mut self, mark: Mark) {
        self.0(mark);
    }

    fn needs_brackets(&self, _: Sub, (): ()) -> bool {
        false
    }

    fn bare(&mut self, term: Sub, _: Option<()>) {
        let (role, name) = (term.role(), term.label());
        if term.is_leaf() {
            return self.mark(Mark::Name(role, &spelled(role, name)));
        }
        if let Some([quoted]) = term.is("quote").then(|| term.exactly()).flatten() {
            self.sign('\'');
            return self.part(quoted, false, ());
        }
        // What Abs has just made is the whole `lambda`, and no argument of it.
        if let Some([inner]) = term.is(LAMBDA).then(|| term.exactly()).flatten()
            && inner.is_marked()
            && inner.role() == Role::Lambda
        {
            return self.term(inner, ());
        }
        self.sign('(');
        if binder(term).is_some() {
            self.lambda(term);
        } else if term.is(APPLY) || term.is(APPLIED) {
            self.headless(term);
        } else if term.is(DOTTED) {
            let proper = term.children().count() - 1;
            self.members(term.children().take(proper), false);
            self.dot();
            self.members(term.children().skip(proper), true);
        } else {
            let binds_nothing = term.children().take(1).all(|first| first.is("()"))
                && term.children().nth(1).is_some();
            let head = match name {
                LAMBDA => "lambda".into(),
                _ if LAMBDAS.contains(&name) && !binds_nothing => quoted(name, '|', ';').into(),
                _ => spelled(role, name),
            };
            self.mark(Mark::Name(role, &head));
            self.members(term.children(), true);
        }
        self.sign(')');
    }
}
