//! From text to [`Code`], in whichever notation it is.

use super::builder::{Builder, Tally};
use super::code::{Code, Op, Symbols, too_many_symbols};
use super::dialect::{Dialect, Notation};
use super::expr::Role;
use super::file::FileTerm;
use super::name::{Constant, Name};
use super::prolog::directive::{self, DeclaredOperator};
use super::versus::ProblemText;
use super::{default, lisp, prolog};
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::parallel::both;
use crate::version::Version;

/// Bytes of text.
const WORTH_A_THREAD: usize = 200_000;
/// Bytes of a term that is read again, to see whether it is in another notation.
const WORTH_A_GUESS: usize = 100_000;

struct Reading<'s> {
    dialect: &'s Dialect,
    code: Builder<'s>,
    tally: Tally,
}

impl<'s> Reading<'s> {
    fn new(dialect: &'s Dialect, text: &'s str) -> Self {
        let mut code = Builder::new(text);
        code.code.notation = dialect.notation;
        code.code.symbols = match dialect.notation {
            Notation::Default => Symbols::Typed,
            Notation::Prolog => Symbols::ByArity,
            Notation::Lisp => Symbols::ByArityUnlessAxioms,
        };
        Self { dialect, code, tally: Tally::default() }
    }

    /// One term, or if `is_list` several.
    fn terms(&mut self, span: Span, is_list: bool) -> Result<u32> {
        let (code, tally) = (&mut self.code, &mut self.tally);
        match self.dialect.notation {
            Notation::Default => default::terms(code, tally, self.dialect, span, is_list),
            Notation::Prolog => prolog::terms(code, tally, self.dialect, span, is_list),
            Notation::Lisp => lisp::terms(code, tally, self.dialect.edition, span, is_list),
        }
    }

    /// The same, with advice if the text is in another notation.
    fn advised(&mut self, span: Span, is_list: bool) -> Result<u32> {
        let (dialect, text) = (self.dialect, self.code.text);
        let so_far = std::mem::take(&mut self.tally.remarks.version);
        let count = self.terms(span, is_list).map_err(|error| {
            match guess(dialect, text, span, is_list) {
                Some(other) => error.advise_first(switch_to(other)),
                None => error,
            }
        })?;
        // With juxtaposition, `(lambda (x) (f x))` is a term too, but not the one that was meant.
        let may_be_lisp = self.tally.remarks.version > Version::One
            && dialect.notation == Notation::Default
            && guess(dialect, text, span, is_list) == Some(Notation::Lisp);
        self.tally.remarks.depends_on_edition |= may_be_lisp;
        if may_be_lisp && lisp::has_false_friend(dialect, text, span) {
            return Err(Error::new("this is an S-expression, which means something else here")
                .at(Span::within(text, span.of(text).trim()))
                .help(format!(
                    "{}; if it is not, leave out the outer brackets",
                    switch_to(Notation::Lisp)
                )));
        }
        self.tally.remarks.version.raise_to(so_far);
        Ok(count)
    }

    /// One of so many sides of a problem.
    fn side(&mut self, span: Span, index: usize, count: usize) -> Result<()> {
        self.advised(span, false).map_err(|error| error.in_term(index, count))?;
        let outermost = self.code.written().iter().rev();
        let binders = outermost
            .map_while(|&(op, _)| if let Op::Abstract { count } = op { Some(count) } else { None });
        self.tally.remarks.note_binders(binders.sum());
        Ok(())
    }

    /// Reads some sides of a problem. The first of them has the index `first`.
    fn sides(mut self, frame: &ProblemText, first: usize, count: usize) -> Result<Self> {
        for (index, &side) in frame.sides.iter().enumerate().skip(first).take(count) {
            let binders = frame.binders.map(|span| self.binders(span)).transpose()?;
            self.side(side, index, frame.sides.len())?;
            match (binders, self.dialect.notation) {
                (None, _) => {}
                (Some(count), Notation::Lisp) => {
                    lisp::close_binders(&mut self.code, self.dialect.edition, count, side)
                }
                (Some(count), _) => self.code.abstraction(count, side),
            }
        }
        Ok(self)
    }

    fn binders(&mut self, span: Span) -> Result<u32> {
        match self.dialect.notation {
            Notation::Lisp => {
                lisp::open_binders(&mut self.code, &mut self.tally, self.dialect.edition, span)
            }
            _ => default::binders(&mut self.code, &mut self.tally, self.dialect, span),
        }
    }

    fn finish(mut self) -> Builder<'s> {
        let has_long_name = self.code.code.names.iter().any(|name| name.len() > limits::NAME_BYTES);
        let remarks = &mut self.code.code.remarks;
        remarks.version.raise_if(has_long_name, Version::Three);
        remarks.join(self.tally.remarks);
        remarks.version.raise_if(self.dialect.notation != Notation::Default, Version::Two);
        self.code
    }
}

fn switch_to(notation: Notation) -> String {
    format!("if this is {}, say `notation {}` first", notation.title(), notation.word())
}

/// Another notation that the text seems to be in.
fn guess(dialect: &Dialect, text: &str, span: Span, is_list: bool) -> Option<Notation> {
    let term = Some(span.of(text).trim()).filter(|term| term.len() <= WORTH_A_GUESS)?;
    // A clause that ends in a full stop has taken the next command along.
    let term = term.split_once(".\n").map_or(term, |(clause, _)| clause);
    let is_read = |notation: Notation| {
        notation != dialect.notation
            && (notation != Notation::Lisp || term.starts_with(['(', '\'']))
            && Reading::new(&dialect.with(notation), text)
                .terms(Span::within(text, term), is_list)
                .is_ok()
    };
    let is_clause = dialect.notation != Notation::Prolog && term.contains(":-");
    let order = match is_clause {
        true => [Notation::Prolog, Notation::Lisp, Notation::Default],
        false => [Notation::Lisp, Notation::Default, Notation::Prolog],
    };
    order.into_iter().find(|&notation| is_read(notation)).or(is_clause.then_some(Notation::Prolog))
}

/// The sides of the problem in `text[from..]`.
pub fn problem(dialect: &Dialect, text: &str, from: usize) -> Result<Code> {
    let frame = ProblemText::of(dialect.notation, text, from);
    let (count, half) = (frame.sides.len(), frame.sides.len().div_ceil(2));
    let sides = |first, count| Reading::new(dialect, text).sides(&frame, first, count);
    let mut code = if text.len() > WORTH_A_THREAD {
        let (first, second) = both(true, || sides(0, half), || sides(half, count));
        let (first, second) = (first?, second?);
        if first.tally.symbols + second.tally.symbols > limits::SYMBOLS {
            return Err(too_many_symbols().at(frame.sides[half]));
        }
        first.finish().followed_by(second.finish().code)
    } else {
        sides(0, count)?.finish().code
    };
    if count == 1 {
        return Err(
            Error::new("unexpected end of the command: expected `=^=`").at(frame.sides[0].after())
        );
    }
    code.remarks.version.raise_if(frame.needs_format_2, Version::Two);
    code.sides = frame.sides;
    Ok(code)
}

/// The problem whose sides are the terms of a file.
pub fn file(text: &str, entries: &[FileTerm]) -> Result<Code> {
    let dialects = entries.iter().map(|entry| entry.dialect.as_ref().map_err(Error::clone));
    let dialects: Vec<&Dialect> = dialects.collect::<Result<_>>()?;
    let Some(first) = dialects.first() else { return Ok(Code::default()) };
    let mut reading = Reading::new(first, text);
    for (index, (entry, dialect)) in entries.iter().zip(&dialects).enumerate() {
        (reading.dialect, reading.code.text) = (dialect, &text[..entry.span.end as usize]);
        reading.side(entry.span, index, entries.len())?;
    }
    let sides = entries.iter().map(|entry| entry.span).collect();
    Ok(Code { sides, ..reading.finish().code })
}

/// The operators that a directive of Prolog declares.
pub fn prolog_operators(
    dialect: &Dialect,
    text: &str,
    span: Span,
) -> Result<Vec<DeclaredOperator>> {
    let mut reading = Reading::new(dialect, text);
    reading.terms(span, false)?;
    directive::operators(&reading.finish().code, text)
}

/// One term, or if `is_list` several with commas between them.
pub fn terms(dialect: &Dialect, text: &str, span: Span, is_list: bool) -> Result<Code> {
    let mut reading = Reading::new(dialect, text);
    reading.advised(span, is_list)?;
    Ok(reading.finish().code)
}

/// One term that stands under binders with these names, as the abstraction over them.
pub fn term_under(dialect: &Dialect, text: &str, span: Span, binders: &[Name]) -> Result<Code> {
    let mut reading = Reading::new(dialect, text);
    for name in binders {
        // In Lisp a capital makes no variable.
        let name = match dialect.notation == Notation::Lisp && !name.starts_with('?') {
            true => reading.code.constant(name),
            false => reading.code.named(name),
        };
        reading.code.bind(name, false, span);
    }
    reading.advised(span, false)?;
    if !binders.is_empty() {
        reading.code.abstraction(binders.len() as u32, span);
    }
    Ok(reading.finish().code)
}

/// The name that a constant comes back as, if it is shown in a notation that has no spelling for it
/// alone. Lisp shows `[]` as `()`, and Prolog shows `1.50` as the atom `'1.50'`.
pub fn back(notation: Notation, name: &str, is_applied: bool) -> Option<Name> {
    if notation == Notation::Prolog && is_applied && super::name::is_literal(name) {
        return Some(super::name::as_atom(name).into());
    }
    if notation == Notation::Default
        || matches!(Constant::of(name), Constant::Atom(_) | Constant::String)
    {
        return None;
    }
    let dialect = Dialect::default().with(notation);
    let shown = dialect.spell(Role::Constant, name);
    let mut reading = Reading::new(&dialect, &shown);
    reading.terms(Span::within(&shown, &shown), false).ok()?;
    reading.finish().code.names.pop()
}

/// The names in a declaration of axioms.
pub fn symbols(dialect: &Dialect, text: &str, span: Span) -> Result<Vec<(Name, Span)>> {
    match dialect.notation {
        Notation::Prolog => prolog::symbols(text, span),
        Notation::Lisp => lisp::symbols(dialect.edition, text, span),
        Notation::Default => match default::symbols(dialect, text, span)? {
            (names, None) => Ok(names),
            (_, Some(ty)) => Err(Error::new("unexpected `:`: expected `,`")
                .at(Span::new(ty.start - 1, ty.start))
                .help("`const` declares a type")),
        },
    }
}
