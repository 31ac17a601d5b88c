//! Where the terms of a file are: one a line, or Prolog's clauses, or Lisp's forms.

use super::dialect::{Dialect, Notation};
use super::prolog::directive;
use super::{lisp, prolog, read};
use crate::error::{Result, Span};

/// So many terms tell which notation a file is in.
const SAMPLE: usize = 40;

/// A term of a file that is still to be read.
#[derive(Clone, Debug)]
pub struct FileTerm {
    pub span: Span,
    /// With the operators that the file has declared before it. The error is that of a directive.
    pub dialect: Result<Dialect>,
}

/// The place of each term. A bracket that is never closed spoils no more than its own term.
pub fn spans(notation: Notation, text: &str) -> Vec<Span> {
    match notation {
        Notation::Lisp => lisp::forms(text),
        Notation::Prolog if let Some(clauses) = prolog::clauses(text) => clauses,
        Notation::Prolog | Notation::Default => lines(notation, text),
    }
}

/// A term goes on while a bracket is open, and after a comma, a dot or an infix operator.
fn lines(notation: Notation, text: &str) -> Vec<Span> {
    // Each line without its comment, and how many more brackets it opens than it closes.
    let (mut lines, mut open, mut balance) = (Vec::new(), None::<Span>, 0isize);
    for (code, aside) in notation.scanner().stretches(text, 0) {
        for piece in code.split_inclusive('\n') {
            let span = Some(Span::within(text, piece.trim())).filter(|span| !span.is_empty());
            open = open.into_iter().chain(span).reduce(Span::to);
            balance += piece.matches(['(', '[', '{']).count() as isize;
            balance -= piece.matches([')', ']', '}']).count() as isize;
            if let Some(line) = open.take_if(|_| piece.ends_with('\n')) {
                lines.push((line, std::mem::take(&mut balance)));
            }
        }
        let quotation = aside.filter(|it| !it.is_comment || it.unclosed.is_some());
        open =
            open.into_iter().chain(quotation.map(|it| Span::of_range(it.range))).reduce(Span::to);
    }
    lines.extend(open.map(|line| (line, balance)));

    // The brackets that the lines after each one close without having opened them.
    let mut closed_later = vec![0; lines.len() + 1];
    for (index, (_, balance)) in lines.iter().enumerate().rev() {
        closed_later[index] = (closed_later[index + 1] - balance).max(0);
    }
    let (mut terms, mut open, mut depth) = (Vec::new(), None::<Span>, 0);
    for (&(line, balance), &closed_later) in lines.iter().zip(&closed_later[1..]) {
        open = Some(open.map_or(line, |so_far| so_far.to(line)));
        depth += balance;
        let dangles =
            line.of(text).ends_with([',', '.']) || notation.ends_in_operator(line.of(text));
        if !dangles && (depth <= 0 || depth > closed_later) {
            terms.extend(open.take());
            depth = 0;
        }
    }
    terms.extend(open);
    terms
}

/// The terms among these places. Prolog's directives are none, and they can change the dialect.
pub fn entries(dialect: &mut Dialect, text: &str, spans: Vec<Span>) -> Vec<FileTerm> {
    let mut entries = Vec::with_capacity(spans.len());
    for span in spans {
        let clause = if dialect.notation == Notation::Prolog { span.of(text) } else { "" };
        if clause.trim_end_matches([' ', '.']) == "end_of_file" {
            break;
        }
        if !directive::is_directive(clause) {
            entries.push(FileTerm { span, dialect: Ok(dialect.clone()) });
        } else if directive::may_declare_operators(clause) {
            match read::prolog_operators(dialect, &text[..span.end as usize], span) {
                Ok(declared) => declared.iter().for_each(|operator| operator.add_to(dialect)),
                Err(error) if clause.contains("op(") => {
                    entries.push(FileTerm { span, dialect: Err(error) })
                }
                Err(_) => {}
            }
        }
    }
    entries
}

/// Another notation, in which the file can be read far better. `spans` finds its terms in a notation.
pub fn other_notation(
    dialect: &Dialect,
    text: &str,
    spans: impl Fn(Notation) -> Vec<Span>,
) -> Option<Notation> {
    // Of the first terms, the percentage of the bytes that can be read.
    let share = |notation: Notation| {
        let entries = entries(&mut dialect.with(notation), text, spans(notation));
        let (mut read, mut all) = (0, 0);
        for FileTerm { span, dialect } in entries.into_iter().take(SAMPLE) {
            // Any word is a term of Lisp.
            let is_telling = notation != Notation::Lisp || span.of(text).starts_with('(');
            let code =
                dialect.and_then(|it| read::terms(&it, &text[..span.end as usize], span, false));
            read += if is_telling && code.is_ok() { span.len() } else { 0 };
            all += span.len();
        }
        100 * read / all.max(1)
    };
    let own = share(dialect.notation);
    let others = [Notation::Prolog, Notation::Default, Notation::Lisp].map(|it| (share(it), it));
    let (best, notation) = others.into_iter().max_by_key(|&(share, _)| share)?;
    (best > own && best >= 80).then_some(notation)
}
