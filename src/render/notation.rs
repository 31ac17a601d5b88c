//! A term as a row of marks, infix where it can be and with the fewest brackets. Each format only
//! says how a mark looks.

use crate::limits::deep;
use crate::syntax::operator::{Fixity, Grouping, NOT, fixity};
use crate::term::{Expr, Role, Sub, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark<'e> {
    Name(Role, &'e str),
    /// With a space before it. A [`Mark::Begin`] follows.
    Infix(Role, &'e str),
    /// One of `(`, `)`, `,`, `.` and `:`.
    Sign(char),
    Lambda,
    /// What is left out, with the number of arguments if that is several.
    Gap(&'e str),
    /// A part that is best kept on one line. If `spaced`, a space or a line break comes first.
    Begin {
        spaced: bool,
    },
    End,
    /// The start or the end of what a step has changed.
    Changed(bool),
}

pub fn marks<'e>(expr: &'e Expr, out: &mut impl FnMut(Mark<'e>)) {
    write(expr.root(), false, out);
}

fn infix(term: Sub) -> Option<Fixity> {
    let fixity =
        fixity(term.label()).filter(|_| !matches!(term.role(), Role::Lambda | Role::Gap))?;
    let chains = term.role() == Role::Associative && fixity.grouping != Grouping::Neither;
    let arity = term.children().take(3).count();
    (arity == 2 || (arity > 2 && chains)).then_some(fixity)
}

/// Whether the term needs brackets as an operand. `bare` says which infix terms do not.
fn is_loose(term: Sub, bare: impl Fn(Fixity) -> bool) -> bool {
    let lone_operator = fixity(term.label()).is_some() && term.children().next().is_none();
    term.role() == Role::Lambda || lone_operator || infix(term).is_some_and(|fixity| !bare(fixity))
}

fn part<'e>(term: Sub<'e>, spaced: bool, bracketed: bool, out: &mut impl FnMut(Mark<'e>)) {
    out(Mark::Begin { spaced });
    deep(|| write(term, bracketed, out));
    out(Mark::End);
}

fn write<'e>(term: Sub<'e>, bracketed: bool, out: &mut impl FnMut(Mark<'e>)) {
    let around = [
        (term.is_marked(), Mark::Changed(true), Mark::Changed(false)),
        (bracketed, Mark::Sign('('), Mark::Sign(')')),
    ];
    around.iter().filter(|(wanted, ..)| *wanted).for_each(|(_, before, _)| out(*before));
    match (term.view(), infix(term)) {
        (View::Lambda(binders, body), _) => {
            out(Mark::Lambda);
            for (index, (name, ty)) in binders.into_iter().enumerate() {
                if index > 0 {
                    out(Mark::Sign(','));
                }
                out(Mark::Begin { spaced: index > 0 });
                out(if name.is_empty() { Mark::Gap("") } else { Mark::Name(Role::Bound, name) });
                ty.into_iter()
                    .flat_map(|ty| [Mark::Sign(':'), Mark::Name(Role::Type, ty)])
                    .for_each(&mut *out);
                out(Mark::End);
            }
            out(Mark::Sign('.'));
            part(body, true, false, out);
        }
        _ if term.role() == Role::Gap => out(Mark::Gap(term.label())),
        (View::Application(operands), Some(outer)) => {
            let bare_at = match outer.grouping {
                Grouping::Left => Some(0),
                Grouping::Right => Some(operands.len() - 1),
                Grouping::Neither => None,
            };
            for (index, operand) in operands.into_iter().enumerate() {
                if index > 0 {
                    out(Mark::Infix(term.role(), term.label()));
                }
                let bare = |inner: Fixity| {
                    inner.precedence > outer.precedence
                        || (inner == outer && bare_at == Some(index))
                };
                part(operand, index > 0, is_loose(operand, bare), out);
            }
        }
        (View::Application(args), None) => {
            out(Mark::Name(term.role(), term.label()));
            match args[..] {
                [] => {}
                [operand] if term.label() == NOT => {
                    part(operand, false, is_loose(operand, |_| false), out)
                }
                _ => {
                    for (index, &arg) in args.iter().enumerate() {
                        out(Mark::Sign(if index == 0 { '(' } else { ',' }));
                        part(arg, index > 0, false, out);
                    }
                    out(Mark::Sign(')'));
                }
            }
        }
    }
    around.iter().rev().filter(|(wanted, ..)| *wanted).for_each(|(_, _, after)| out(*after));
}
