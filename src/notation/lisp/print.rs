//! A term as an S-expression.

use std::borrow::Cow;

use super::binding::{
    BEGIN, BindingForm, LAMBDAS, MOST_CURRIED, Quoting, is_bindable, is_keyword, is_marker,
    keyword_of, lambda_outline, lambda_symbol,
};
use super::datum::Data;
use super::reader::index_of;
use super::token::{PREFIXES, Spelling, Token};
use crate::error::Span;
use crate::notation::builder::Tally;
use crate::notation::dialect::{Edition, Habits};
use crate::notation::expr::{Expr, Role, Sub};
use crate::notation::look_alikes::survives_cleaning;
use crate::notation::mark::{Mark, Print};
use crate::notation::name::{
    APPLIED, APPLY, Constant, DOTTED, LAMBDA, as_atom, quoted, quoted_with, unquoted,
};

pub fn marks(expr: &Expr, mut out: impl FnMut(Mark)) {
    let mut printer = Printer { out: &mut out, habits: expr.dialect.habits };
    printer.term(expr.root(), Surroundings { is_root: true, quoting: Quoting::Code, levels: None });
}

/// The name, with the bars or the `?` that it needs.
#[inline]
pub fn spelled(role: Role, name: &str) -> Cow<'_, str> {
    match name.as_bytes() {
        _ if role == Role::Variable => format!("?{name}").into(),
        [b'?', _, ..] if role == Role::Free || role == Role::Bound => variable(&name[1..]).into(),
        _ if role == Role::Free => variable(name).into(),
        [b'a'..=b'z', rest @ ..] if rest.iter().all(u8::is_ascii_alphanumeric) => name.into(),
        // Only a word in bars can be bound whatever it looks like.
        _ if role == Role::Bound && (!is_bindable(name) || is_marker(name)) => in_bars(name).into(),
        _ => unusual(name),
    }
}

fn in_bars(text: &str) -> String {
    quoted(text, '|', ';')
}

fn variable(word: &str) -> String {
    Some(format!("?{word}"))
        .filter(|it| !word.is_empty() && is_one_atom(it))
        .unwrap_or_else(|| format!("?{}", in_bars(word)))
}

/// Whether the text is read as one atom that has just this text.
fn is_one_atom(text: &str) -> bool {
    let is_visible = |it: char| it.is_ascii_graphic() || it.is_alphanumeric() || it > '\u{2100}';
    // `#\(`, `#{a b}#` and `#rx"a b"` quote what they have.
    let quotes_itself = text.starts_with('#') && text.contains(['\\', '{', '"']);
    matches!(Spelling::new(Edition::Current, &format!("({text}"), 1).next(), Some(Ok((Token::Atom, span))) if span.len() == text.len())
        && !text.starts_with(['|', '"'])
        && !text.starts_with("?|")
        && !text.contains("=^=")
        && !text.contains('≜')
        && (quotes_itself || !text.contains("'#"))
        && match quotes_itself {
            true => {
                !text.contains(char::is_control) && !text.ends_with([' ', '\\']) || text == r"#\\"
            }
            false => text.chars().all(is_visible) && survives_cleaning(text) && text != "#lang",
        }
}

fn unusual(name: &str) -> Cow<'_, str> {
    let text = match Constant::of(name) {
        Constant::Numeral | Constant::Cons | Constant::Nullary("") => return name.into(),
        Constant::Nil => return "()".into(),
        Constant::Nullary(head) if let Some(tag) = vector_tag(head) => {
            return format!("{tag}()").into();
        }
        Constant::Nullary(head) => return format!("({})", unusual(&as_atom(head))).into(),
        // Not every Lisp reads `\x1b;`.
        Constant::String => {
            let text = unquoted(name, '\\').unwrap_or_default();
            return quoted_with(&text, '"', |number| format!("\\u{number:04x}")).into();
        }
        Constant::Atom(text) => text,
    };
    let is_bare = text == name
        && (text == "?" || !text.starts_with('?'))
        && index_of(text).is_none()
        && is_one_atom(text);
    if is_bare { text.into() } else { in_bars(text).into() }
}

/// The `#vu8` of the symbol `(#vu8)`.
fn vector_tag(name: &str) -> Option<&str> {
    let tag = name.strip_prefix('(')?.strip_suffix(')').filter(|tag| tag.starts_with('#'))?;
    tag[1..].bytes().all(|byte| byte.is_ascii_alphanumeric()).then_some(tag)
}

struct Printer<'o> {
    out: &'o mut dyn FnMut(Mark),
    habits: Habits,
}

#[derive(Clone, Copy)]
struct Surroundings {
    is_root: bool,
    quoting: Quoting,
    /// In a sketch, how many levels of lists are still written out.
    levels: Option<usize>,
}

/// A term with the binders that it begins with taken off.
struct Opened<'e> {
    names: Vec<&'e str>,
    body: Sub<'e>,
    /// How many of the abstractions a step has changed.
    changes: usize,
}

impl<'e> Opened<'e> {
    fn of(term: Sub<'e>) -> Self {
        let mut scope = Self { names: Vec::new(), body: term, changes: 0 };
        while let Some(((name, _), body)) = scope.body.as_lambda() {
            scope.names.push(name);
            scope.changes += usize::from(scope.body.is_marked());
            scope.body = body;
        }
        scope
    }
}

/// Whether the term has a binder or a bound variable where a reader would find data.
fn binds_in_data(term: Sub, quoting: Quoting) -> bool {
    let mut unvisited = vec![(term, quoting)];
    while let Some((term, quoting)) = unvisited.pop() {
        match term.role() {
            _ if quoting == Quoting::Code || term.role().is_variable() => {}
            Role::Bound | Role::Lambda => return true,
            _ if let Some([inner]) = term.exactly() => {
                unvisited.push((inner, quoting.under(term.label())))
            }
            _ => unvisited.extend(term.children().map(|child| (child, quoting))),
        }
    }
    false
}

/// Whether the list is no binding form, and yet would be read as one. A sketch of it tells.
fn seems_to_bind(list: Sub) -> bool {
    let mut text = String::new();
    let sketch =
        Surroundings { is_root: false, quoting: Quoting::Code, levels: Some(MOST_CURRIED + 2) };
    Printer { out: &mut |mark| mark.write_plainly(&mut text), habits: Habits::default() }
        .bare(list, Some(sketch));
    let data = Data::read(
        Edition::Current,
        &text,
        &mut Tally::default(),
        Span::within(&text, &text),
        false,
    );
    let members = data.iter().flat_map(Data::roots).find_map(|root| root.list());
    members.is_some_and(|members| {
        BindingForm::of(&members).is_some()
            || (members.len() == 2 && LAMBDAS.contains(&members[0].opening()))
    })
}

impl Printer<'_> {
    fn members<'e>(
        &mut self,
        members: impl Iterator<Item = Sub<'e>>,
        after_head: bool,
        place: Surroundings,
    ) {
        for (index, member) in members.enumerate() {
            self.part(member, after_head || index > 0, place);
        }
    }

    fn dot(&mut self) {
        self.mark(Mark::Infix(Role::Constant, "."));
    }

    /// `'t` and its likes. False if the term is none of them, or cannot be written so here.
    fn prefixed(&mut self, term: Sub, is_root: bool, place: Surroundings) -> bool {
        let prefix = PREFIXES.iter().find(|(_, symbol)| term.is(symbol));
        let (Some(&(sign, symbol)), Some([inner])) = (prefix, term.exactly()) else { return false };
        let quoting = place.quoting.under(symbol);
        // A comma also parts the terms of a list.
        let is_comma = sign.starts_with(',') && is_root
            || sign.ends_with(',') && inner.is_leaf() && inner.label().starts_with('@');
        if place.quoting == Quoting::Code && place.levels.is_none() && binds_in_data(inner, quoting)
        {
            self.call(term, &in_bars(symbol), place);
        } else if is_comma || sign == "#'" && !self.habits.has_sharp_quotes {
            self.call(term, symbol, Surroundings { quoting, ..place });
        } else {
            self.mark(if sign == "'" {
                Mark::Sign('\'')
            } else {
                Mark::Name(Role::Constant, sign)
            });
            self.part(inner, false, Surroundings { quoting, ..place });
        }
        true
    }

    fn call(&mut self, term: Sub, head: &str, place: Surroundings) {
        self.sign('(');
        self.mark(Mark::Name(term.role(), head));
        self.members(term.children(), true, place);
        self.sign(')');
    }

    /// Fills an outline in. False if the parts do not fit it, as when one is a variable of a state.
    fn binding_form(&mut self, outline: &str, parts: &[Opened], place: Surroundings) -> bool {
        let names =
            parts.iter().map(|part| &part.names[..]).max_by_key(|it| it.len()).unwrap_or_default();
        let is_elided =
            names.contains(&"") || parts.iter().any(|part| part.body.role() == Role::Gap);
        let fits = parts.len() == outline.matches('?').count()
            && names.len() == outline.matches('_').count()
            && parts.iter().all(|part| names.starts_with(&part.names));
        if !fits && !is_elided {
            return false;
        }
        let (mut names, mut parts) = (names.iter(), parts.iter().peekable());
        // For each open list, whether it has a member yet.
        let mut open: Vec<bool> = Vec::new();
        for token in outline
            .split_inclusive(['(', ' '])
            .flat_map(|it| it.split_inclusive(['_', '?', ')']))
            .map(str::trim)
        {
            let (word, closes) =
                token.strip_suffix(')').map_or((token, false), |word| (word, true));
            let depth = open.len();
            let spaced =
                !word.is_empty() && open.last_mut().is_some_and(|it| std::mem::replace(it, true));
            match word {
                "" => {}
                "(" if depth == 0 => self.sign('('),
                // What follows the keyword stays on its line.
                "(" => {
                    let is_header = depth == 1 && spaced;
                    is_header.then(|| self.sign(' '));
                    self.mark(Mark::Begin { spaced: spaced && !is_header });
                    self.sign('(');
                }
                "?" if let Some(part) = parts.next() => {
                    let is_wrapped = part.changes > 0;
                    is_wrapped.then(|| self.mark(Mark::Begin { spaced }));
                    (0..part.changes).for_each(|_| self.mark(Mark::Changed(true)));
                    self.body(
                        part.body,
                        spaced && !is_wrapped,
                        depth == 1 && parts.peek().is_none(),
                        place,
                    );
                    (0..part.changes).for_each(|_| self.mark(Mark::Changed(false)));
                    is_wrapped.then(|| self.mark(Mark::End));
                }
                _ => {
                    let name = (word == "_")
                        .then(|| names.next())
                        .flatten()
                        .filter(|name| !name.is_empty());
                    self.mark(Mark::Begin { spaced });
                    match (word, name) {
                        (_, Some(name)) => {
                            self.mark(Mark::Name(Role::Bound, &spelled(Role::Bound, name)))
                        }
                        ("_" | "?", None) => self.mark(Mark::Gap("")),
                        _ => self.mark(Mark::Name(
                            if spaced || depth > 1 { Role::Constant } else { Role::Lambda },
                            word,
                        )),
                    }
                    self.mark(Mark::End);
                }
            }
            open.extend((word == "(").then_some(false));
            if closes && open.pop().is_some() {
                self.sign(')');
                (!open.is_empty()).then(|| self.mark(Mark::End));
            }
        }
        true
    }

    /// A part of a binding form. The terms of a body stand there without `begin`.
    fn body(&mut self, term: Sub, spaced: bool, is_body: bool, place: Surroundings) {
        let is_several = term.is(BEGIN) && term.children().nth(1).is_some() && !term.is_marked();
        match is_body && is_several && (self.habits.omits_begin || !self.habits.spells_begin) {
            true => self.members(term.children(), spaced, place),
            false => self.part(term, spaced, place),
        }
    }

    /// A list whose first member is the first child.
    fn headless(&mut self, term: Sub, place: Surroundings) {
        let is_leaf = |member: Sub, fits: fn(Role) -> bool| member.is_leaf() && fits(member.role());
        let looks_applied = term.children().nth(1).is_some()
            && term.children().take(1).all(|head| is_leaf(head, Role::is_variable))
            && term.children().skip(1).all(|member| is_leaf(member, |role| role == Role::Bound));
        self.sign('(');
        match term.children().next() {
            Some(head) if head.is_leaf() && needs_bars(term, head.label(), place) => {
                self.mark(Mark::Name(head.role(), &in_bars(head.label())));
            }
            _ => self.members(term.children().take(1), false, place),
        }
        // `(?X m)` would apply the variable, so the list of `?X` and `m` is written `(?X . (m))`.
        if looks_applied {
            self.dot();
            self.mark(Mark::Begin { spaced: true });
            self.sign('(');
            self.members(term.children().skip(1), false, place);
            self.sign(')');
            self.mark(Mark::End);
        } else {
            self.members(term.children().skip(1), true, place);
        }
        self.sign(')');
    }

    fn dotted(&mut self, term: Sub, place: Surroundings) {
        let proper = term.children().count() - 1;
        self.sign('(');
        self.members(term.children().take(proper), false, place);
        self.dot();
        self.members(term.children().skip(proper), true, place);
        self.sign(')');
    }
}

/// A keyword in bars is a word like any other, so `(|let| ((a 1)) a)` binds nothing.
fn needs_bars(list: Sub, head: &str, place: Surroundings) -> bool {
    place.quoting == Quoting::Code
        && place.levels.is_none()
        && is_keyword(head)
        && seems_to_bind(list)
}

impl Print for Printer<'_> {
    type Surroundings = Surroundings;

    #[inline]
    fn mark(&mut self, mark: Mark) {
        (self.out)(mark);
    }

    fn needs_brackets(&self, _: Sub, _: Surroundings) -> bool {
        false
    }

    fn bare(&mut self, term: Sub, place: Option<Surroundings>) {
        let (role, name) = (term.role(), term.label());
        let Some(Surroundings { is_root, quoting, levels }) = place.filter(|_| !term.is_leaf())
        else {
            return self.mark(Mark::Name(role, &spelled(role, name)));
        };
        if levels == Some(0) {
            return self.mark(Mark::Name(role, "()"));
        }
        let place =
            Surroundings { is_root: false, quoting, levels: levels.map(|levels| levels - 1) };
        let parts = || term.children().map(Opened::of).collect::<Vec<_>>();
        let is_written = match name {
            _ if role == Role::Lambda => {
                let mut scope = Opened::of(term);
                scope.changes -= usize::from(term.is_marked());
                self.binding_form(&lambda_outline(scope.names.len()), &[scope], place)
            }
            _ if !role.is_constant() => false,
            // What Abs has just made is the whole `lambda`, and no argument of it.
            _ if let Some([inner]) = term.exactly()
                && inner.is_marked()
                && inner.role() == Role::Lambda
                && name == lambda_symbol(Opened::of(inner).names.len()) =>
            {
                return self.term(inner, place);
            }
            LAMBDA => self.binding_form(&lambda_outline(1), &parts(), place),
            APPLY | APPLIED => return self.headless(term, place),
            DOTTED if term.children().nth(1).is_some() => return self.dotted(term, place),
            "(#+)" | "(#-)" if let Some([feature, form]) = term.exactly() => {
                self.mark(Mark::Name(role, &name[1..3]));
                self.part(feature, false, Surroundings { quoting: Quoting::Quoted, ..place });
                self.sign(' ');
                return self.part(form, false, place);
            }
            _ if let Some(tag) = vector_tag(name) => {
                self.mark(Mark::Name(role, tag));
                self.sign('(');
                self.members(
                    term.children(),
                    false,
                    Surroundings { quoting: quoting.in_vector(), ..place },
                );
                return self.sign(')');
            }
            _ if keyword_of(name).is_some() => self.binding_form(name, &parts(), place),
            _ => self.prefixed(term, is_root, place),
        };
        if !is_written {
            let head = match keyword_of(name).or((name == LAMBDA).then_some("lambda")) {
                Some(keyword) => keyword.into(),
                None if !role.is_variable() && needs_bars(term, name, place) => {
                    in_bars(name).into()
                }
                None => spelled(role, name),
            };
            self.call(term, &head, place);
        }
    }
}
