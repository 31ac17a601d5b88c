//! A term in the default notation: infix where it can be, and with the fewest brackets.

use super::keywords;
use super::names::{spelled, spelled_before_several};
use super::operators::{self, QUANTIFIERS};
use crate::notation::dialect::{Dialect, Fixity, Grouping};
use crate::notation::expr::{Expr, Parameter, Role, Sub};
use crate::notation::mark::{Mark, Print};
use crate::notation::name::{APPLIED, LET};

pub fn marks(expr: &Expr, out: impl FnMut(Mark)) {
    Printer { dialect: &expr.dialect, out }.term(expr.root(), Surroundings::FREE);
}

struct Printer<'d, F> {
    dialect: &'d Dialect,
    out: F,
}

#[derive(Clone, Copy)]
struct Surroundings {
    /// The operator that the term is an operand of.
    under: Option<Under>,
    /// Whether a `|` here would end the members of a list.
    in_list: bool,
    /// Whether a word such as `in` or `mod` comes next.
    before_word: bool,
}

#[derive(Clone, Copy)]
struct Under {
    fixity: Fixity,
    /// Whether the operator groups to the side of this operand.
    groups_here: bool,
    is_guessed: bool,
}

impl Surroundings {
    const FREE: Self = Self { under: None, in_list: false, before_word: false };
}

enum Syntax<'e> {
    Lambda,
    Quantifier,
    /// The name, its value and the body.
    Let(&'e str, Sub<'e>, Sub<'e>),
    List,
    Infix(Fixity),
    Prefix(Fixity, Sub<'e>),
    Call,
}

/// The binder and the body of `quantifier(λx. t)`.
fn quantified<'e>(term: Sub<'e>, quantifier: &str) -> Option<(Parameter<'e>, Sub<'e>)> {
    let [scope] = term.exactly().filter(|_| term.is(quantifier))?;
    scope.as_lambda().filter(|_| !scope.is_marked())
}

/// The constant `fun` of `fun mod x => y` would seem to bind what follows it.
fn ends_in_keyword(term: Sub) -> bool {
    let last = std::iter::successors(Some(term), |term| term.children().last()).last();
    last.is_some_and(|leaf| keywords::begins_a_form(leaf.label()))
}

impl<F: FnMut(Mark)> Printer<'_, F> {
    #[inline]
    fn form<'e>(&self, term: Sub<'e>) -> Syntax<'e> {
        let name = term.label();
        match term.role() {
            Role::Lambda => Syntax::Lambda,
            role if !role.is_constant() || term.is_leaf() => Syntax::Call,
            _ if QUANTIFIERS.contains(&name) && quantified(term, name).is_some() => {
                Syntax::Quantifier
            }
            _ if name == LET
                && let Some([value, scope]) = term.exactly()
                && let Some(((defined, None), body)) =
                    scope.as_lambda().filter(|_| !scope.is_marked())
                && !["", LET].contains(&defined)
                && ![LET, "in", defined]
                    .iter()
                    .any(|word| operators::is_operator(self.dialect, word)) =>
            {
                Syntax::Let(defined, value, body)
            }
            _ if self.dialect.habits.has_lists && term.as_cons().is_some() => Syntax::List,
            role => {
                match (operators::infix(self.dialect, name), operators::prefix(self.dialect, name))
                {
                    (Some(fixity), _) if term.exactly::<2>().is_some() => Syntax::Infix(fixity),
                    (Some(fixity), _)
                        if role == Role::Associative
                            && fixity.grouping != Grouping::Neither
                            && term.children().nth(1).is_some() =>
                    {
                        Syntax::Infix(fixity)
                    }
                    (infix, Some(fixity))
                        if let Some([operand]) = term.exactly()
                            && (infix.is_none() || self.is_plain(operand)) =>
                    {
                        Syntax::Prefix(fixity, operand)
                    }
                    _ => Syntax::Call,
                }
            }
        }
    }

    /// Whether the term can follow a `-` with no brackets: `-7` is a number, and `-(a, b)` a difference.
    fn is_plain(&self, term: Sub) -> bool {
        let name = term.label();
        term.role() != Role::Lambda
            && name.starts_with(|first: char| first.is_alphabetic() || first == '?')
            && !QUANTIFIERS.contains(&name)
            && name != LET
            && !operators::is_operator(self.dialect, name)
    }

    /// Whether nobody has said how tightly the operator binds. Brackets then show how it was read.
    fn is_guessed(&self, term: Sub) -> bool {
        let name = operators::like(self.dialect, term.label()).unwrap_or(term.label());
        (!operators::is_built_in(name) || name == "¬") && !self.dialect.declares_operator(name)
    }

    fn binders(&mut self, binders: Vec<Parameter>, is_quantified: bool) {
        for (index, (name, ty)) in binders.into_iter().enumerate() {
            let brackets = (is_quantified && ty.is_some()).then_some(['(', ')']);
            if index > 0 && !is_quantified {
                self.sign(',');
            }
            self.mark(Mark::Begin { spaced: index > 0 });
            brackets.inspect(|&[open, _]| self.sign(open));
            match name {
                "" => self.mark(Mark::Gap("")),
                _ => self.mark(Mark::Name(Role::Bound, &spelled(self.dialect, Role::Bound, name))),
            }
            if let Some(ty) = ty {
                self.sign(':');
                self.mark(Mark::Name(Role::Type, ty));
            }
            brackets.inspect(|&[_, close]| self.sign(close));
            self.mark(Mark::End);
        }
        self.sign('.');
    }

    fn infix(&mut self, term: Sub, fixity: Fixity, in_list: bool) {
        let (last, is_guessed) = (term.children().count() - 1, self.is_guessed(term));
        // A line that ends in a word ends its command, so none may end in `mod`.
        let is_word = term.label().starts_with(char::is_alphabetic);
        for (index, operand) in term.children().enumerate() {
            if index > 0 {
                self.mark(Mark::Infix(term.role(), term.label()));
                if is_word {
                    self.sign(' ');
                }
            }
            let groups_here = match fixity.grouping {
                Grouping::Left => index == 0,
                Grouping::Right => index == last,
                Grouping::Neither => false,
            };
            let under = Some(Under { fixity, groups_here, is_guessed });
            self.part(
                operand,
                index > 0 && !is_word,
                Surroundings { under, in_list, before_word: is_word && index < last },
            );
        }
    }
}

impl<F: FnMut(Mark)> Print for Printer<'_, F> {
    type Surroundings = Surroundings;

    #[inline]
    fn mark(&mut self, mark: Mark) {
        (self.out)(mark);
    }

    #[inline]
    fn needs_brackets(&self, term: Sub, place: Surroundings) -> bool {
        let is_lone_operator =
            || term.is_leaf() && operators::is_operator(self.dialect, term.label());
        if place.in_list && (term.is("|") || is_lone_operator())
            || place.before_word && ends_in_keyword(term)
        {
            return true;
        }
        let Some(under) = place.under else { return false };
        match self.form(term) {
            Syntax::Lambda | Syntax::Quantifier | Syntax::Let(..) => true,
            Syntax::Infix(inner) if inner == under.fixity => !under.groups_here,
            Syntax::Infix(inner) => {
                inner.precedence <= under.fixity.precedence
                    || under.is_guessed
                    || self.is_guessed(term)
            }
            Syntax::Prefix(inner, _) => inner.precedence < under.fixity.precedence,
            Syntax::List => false,
            Syntax::Call if operators::is_operator(self.dialect, term.label()) => {
                term.is_leaf() || operators::infix(self.dialect, term.label()).is_none()
            }
            // `-2 ^ x` would be taken for `-(2 ^ x)`.
            Syntax::Call => {
                term.label().starts_with('-')
                    && operators::prefix(self.dialect, "-")
                        .is_some_and(|minus| minus.precedence < under.fixity.precedence)
            }
        }
    }

    #[inline]
    fn bare(&mut self, term: Sub, place: Option<Surroundings>) {
        let in_list = place.is_some_and(|place| place.in_list);
        let (role, name) = (term.role(), term.label());
        match self.form(term) {
            Syntax::Call if term.is(APPLIED) && term.children().nth(1).is_some() => {
                for (index, child) in term.children().enumerate() {
                    let is_bracketed = index == 0 && !matches!(self.form(child), Syntax::Call);
                    if is_bracketed || index > 0 {
                        self.sign(if index < 2 { '(' } else { ',' });
                    }
                    self.part(child, index > 1, Surroundings::FREE);
                    if is_bracketed {
                        self.sign(')');
                    }
                }
                self.sign(')');
            }
            Syntax::Call if term.is_leaf() => {
                self.mark(Mark::Name(role, &spelled(self.dialect, role, name)))
            }
            Syntax::Call => {
                let head = match term.exactly::<1>() {
                    Some(_) => spelled(self.dialect, role, name),
                    None => spelled_before_several(self.dialect, role, name),
                };
                if !head.is_empty() {
                    self.mark(Mark::Name(role, &head));
                }
                self.arguments(term, Surroundings::FREE);
            }
            Syntax::Lambda => {
                let (binders, body) = term.binders(Sub::as_lambda);
                self.mark(Mark::Lambda);
                self.binders(binders, false);
                self.part(body, true, Surroundings { in_list, ..Surroundings::FREE });
            }
            Syntax::Quantifier => {
                let (binders, body) = term.binders(|inner| quantified(inner, name));
                self.mark(Mark::Name(role, name));
                if name.is_ascii() {
                    self.sign(' ');
                }
                self.binders(binders, true);
                self.part(body, true, Surroundings { in_list, ..Surroundings::FREE });
            }
            Syntax::Let(defined, value, body) => {
                self.mark(Mark::Name(role, name));
                self.sign(' ');
                self.mark(Mark::Name(Role::Bound, &spelled(self.dialect, Role::Bound, defined)));
                self.mark(Mark::Infix(Role::Constant, "="));
                self.part(
                    value,
                    true,
                    Surroundings { before_word: true, in_list, ..Surroundings::FREE },
                );
                // A line that ends in a word ends its command.
                self.mark(Mark::Infix(Role::Constant, "in"));
                self.sign(' ');
                self.part(body, false, Surroundings { in_list, ..Surroundings::FREE });
            }
            Syntax::List => {
                self.list(term, true, Surroundings { in_list: true, ..Surroundings::FREE })
            }
            Syntax::Infix(fixity) => self.infix(term, fixity, in_list),
            Syntax::Prefix(fixity, operand) => {
                self.mark(Mark::Name(role, name));
                if !operators::is_built_in(name) && operators::like(self.dialect, name).is_none() {
                    self.sign(' ');
                }
                let under = Some(Under { fixity, groups_here: true, is_guessed: false });
                self.part(operand, false, Surroundings { under, in_list, before_word: false });
            }
        }
    }
}
