//! From S-expressions to code.
//!
//! Untyped terms must still be simply typed ones for the calculus. So a `lambda` is a constant that
//! is applied to an abstraction, and a list whose head is no constant is a constant that is applied
//! to all its members. `(lambda (n) (n n))` is `(λ)(λn. (@)(n, n))`, and every subterm has one type.

use rustc_hash::FxHashMap;

use super::binding::{BEGIN, BindingForm, HeaderPart, LAMBDAS, Quoting, is_keyword};
use super::datum::{Datum, ListMembers};
use super::token::{PREFIXES, Token};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::builder::Builder;
use crate::notation::code::{NameId, Op, too_many_symbols};
use crate::notation::dialect::Edition;
use crate::notation::failure::quotation;
use crate::notation::name::{self, APPLY, Constant, DOTTED, LAMBDA, NAMELESS};

/// What one must know of the surroundings of a datum.
#[derive(Clone, Copy)]
struct Enclosure {
    quoting: Quoting,
    /// See [`BindingForm::has_function_names`].
    has_function_names: bool,
    /// It is a clause of `case`, whose first member is data.
    is_clause: bool,
}

/// What is still to be done. A stack of these stands in for recursion.
enum Chore<'d> {
    Read(Datum<'d>, Enclosure),
    Apply(NameId, usize, Span),
    Bind(NameId, Span),
    Abstract(usize, Span),
    /// The start and the end of the scope of a keyword parameter.
    Hide(NameId),
    Reveal(NameId),
    EndNameless,
}

pub struct Reader<'b, 's, 'd> {
    code: &'b mut Builder<'s>,
    edition: Edition,
    tasks: Vec<Chore<'d>>,
    /// The depth of each open binder without a name.
    nameless: Vec<u32>,
    /// For a keyword parameter, how many binders were open each time that it hid them.
    hidden: FxHashMap<NameId, Vec<u32>>,
}

/// The symbol that a token stands for.
#[inline]
pub fn symbol(code: &mut Builder, edition: Edition, span: Span) -> Result<NameId> {
    let token = span.of(code.text);
    let in_bars = |skip| quotation(code.text, Span::new(span.start + skip, span.end), ';');
    Ok(match token.as_bytes() {
        [b'a'..=b'z', ..] => code.spelled(span),
        [b'?', b'|', ..] => code.named(&name::variable(&in_bars(1)?)),
        [b'?', _, ..] => code.named(&name::variable(&token[1..])),
        [b'"', ..] => {
            let text = (edition == Edition::Current).then(|| string(token)).flatten();
            code.constant(&name::string(&text.map_or_else(|| in_bars(0), Ok)?))
        }
        [b'|', ..] => code.constant(&name::atom(&in_bars(0)?)),
        br"#\ " if edition == Edition::Current => code.constant(r"#\space"),
        _ => code.constant(token),
    })
}

/// The text of a string. A backslash before a sign is dropped, and `\x` without `;` has two digits.
fn string(token: &str) -> Option<String> {
    let (mut plain, mut rest) = (String::new(), token);
    while let Some((before, after)) = rest.split_once('\\') {
        let digits = after
            .strip_prefix('x')
            .map(|it| it.trim_start_matches(|it: char| it.is_ascii_hexdigit()));
        let length = match digits {
            Some(end) if !end.starts_with(';') && after.len() - end.len() > 3 => 3,
            _ => after.chars().next()?.len_utf8(),
        };
        let is_dropped = after.starts_with(|it: char| {
            (it.is_ascii_punctuation() || it == ' ') && !"\"\\".contains(it)
        });
        let is_cut = digits.is_some() && length == 3;
        plain.extend([
            before,
            if is_dropped { "" } else { "\\" },
            &after[..length],
            if is_cut { ";" } else { "" },
        ]);
        rest = &after[length..];
    }
    name::unquoted(&(plain + rest), ';').ok()
}

/// The 3 of `$3`.
pub fn index_of(token: &str) -> Option<&str> {
    token
        .strip_prefix('$')
        .filter(|rest| !rest.is_empty() && rest.bytes().all(|it| it.is_ascii_digit()))
}

impl<'b, 's, 'd> Reader<'b, 's, 'd> {
    pub fn new(code: &'b mut Builder<'s>, edition: Edition) -> Self {
        Self {
            code,
            edition,
            tasks: Vec::new(),
            nameless: Vec::new(),
            hidden: FxHashMap::default(),
        }
    }

    pub fn term(&mut self, root: Datum<'d>) -> Result<()> {
        let context =
            Enclosure { quoting: Quoting::Code, has_function_names: false, is_clause: false };
        self.tasks.push(Chore::Read(root, context));
        while let Some(task) = self.tasks.pop() {
            match task {
                Chore::Read(datum, context) => {
                    // What it leaves to be done is listed from first to last.
                    let first = self.tasks.len();
                    self.datum(datum, context)?;
                    self.tasks[first..].reverse();
                }
                Chore::Apply(name, arity, span) => {
                    self.code.emit(Op::Symbol { name, arity: arity as u32 }, span)
                }
                Chore::Bind(name, span) => self.code.bind(name, false, span),
                Chore::Abstract(count, span) => self.code.abstraction(count as u32, span),
                Chore::Hide(name) => self.hidden.entry(name).or_default().push(self.code.depth()),
                Chore::Reveal(name) => _ = self.hidden.entry(name).or_default().pop(),
                Chore::EndNameless => _ = self.nameless.pop(),
            }
        }
        Ok(())
    }

    fn symbol(&mut self, atom: Datum) -> Result<NameId> {
        symbol(self.code, self.edition, atom.span())
    }

    fn apply(&mut self, symbol: &str, arity: usize, span: Span) {
        let name = self.code.constant(symbol);
        self.tasks.push(Chore::Apply(name, arity, span));
    }

    fn read_all(&mut self, data: impl IntoIterator<Item = Datum<'d>>, context: Enclosure) {
        self.tasks.extend(data.into_iter().map(|datum| Chore::Read(datum, context)));
    }

    /// The context of what the symbol is applied to. In format 2, names are bound under quotes too.
    fn under(&mut self, symbol: &str, context: Enclosure) -> Enclosure {
        let quoting = context.quoting.under(symbol);
        let is_changed = quoting != context.quoting && self.code.is_current(self.edition);
        Enclosure { quoting: if is_changed { quoting } else { context.quoting }, ..context }
    }

    fn datum(&mut self, datum: Datum<'d>, context: Enclosure) -> Result<()> {
        let (span, opening) = (datum.span(), datum.opening());
        let inner = Enclosure { is_clause: false, ..context };
        self.code.code.remarks.depends_on_edition |=
            opening.starts_with(['#', '"']) || opening.starts_with("?|");
        match datum.token() {
            Token::Atom if opening == ";" && self.code.is_current(self.edition) => {
                return Err(Error::new("this `;` touches a name that ends in `#`").at(span).help(
                    "put a space before `;` for a comment, or before `#;` to leave out a form",
                ));
            }
            Token::Atom => {
                let op = match self.bound(datum, context.quoting)? {
                    Some(index) => Op::Bound { index, arity: 0 },
                    None => Op::Symbol { name: self.symbol(datum)?, arity: 0 },
                };
                self.code.emit(op, span);
            }
            Token::Open => self.list(datum, context)?,
            Token::OpenVector => {
                let (name, length) =
                    (format!("({})", opening.trim_end_matches('(')), datum.children().count());
                self.read_all(
                    datum.children(),
                    Enclosure { quoting: context.quoting.in_vector(), ..inner },
                );
                self.apply(&if length == 0 { name + "()" } else { name }, length, span);
            }
            Token::Condition => {
                self.read_all(
                    datum.children().take(1),
                    Enclosure { quoting: Quoting::Quoted, ..inner },
                );
                self.read_all(datum.children().skip(1), context);
                self.apply(&format!("({opening})"), 2, span);
            }
            _ => {
                let symbol =
                    PREFIXES.iter().find(|(sign, _)| *sign == opening).map_or("", |it| it.1);
                self.code.code.remarks.habits.has_sharp_quotes |= opening == "#'";
                let inner = self.under(symbol, inner);
                self.read_all(datum.children(), inner);
                self.apply(symbol, 1, span);
            }
        }
        Ok(())
    }

    /// The de Bruijn index of a datum that is a bound variable.
    fn bound(&mut self, datum: Datum, quoting: Quoting) -> Result<Option<u32>> {
        let Some(word) = datum.word().filter(|_| quoting == Quoting::Code) else { return Ok(None) };
        let level = match index_of(word) {
            Some(index) => {
                let level =
                    index.parse().ok().and_then(|index| self.nameless.iter().nth_back(index));
                let constant =
                    || format!("as a constant, it is written {}", quote(&format!("|{word}|")));
                Some(*level.ok_or_else(|| datum.error("is bound by no `lam`").help(constant()))?)
            }
            None if self.code.depth() == 0 => None,
            None => {
                let name = self.symbol(datum)?;
                let hidden = self.hidden.get(&name).and_then(|depths| depths.last());
                self.code.level_of(name).filter(|level| hidden.is_none_or(|depth| level >= depth))
            }
        };
        Ok(level.map(|level| self.code.depth() - 1 - level))
    }

    /// Whether it is `(?X m n)`, which is how a pattern applies its variable, also among data.
    fn is_applied_variable(&mut self, list: Datum) -> bool {
        let mut members = list.children();
        let mut is_bound = |datum| matches!(self.bound(datum, Quoting::Code), Ok(Some(_)));
        let is_variable = |word: &str| word.len() > 1 && word.starts_with('?');
        members.next().is_some_and(|head| head.word().is_some_and(is_variable) && !is_bound(head))
            && members.next().is_some_and(&mut is_bound)
            && members.all(is_bound)
    }

    fn list(&mut self, list: Datum<'d>, context: Enclosure) -> Result<()> {
        let (span, inner) = (list.span(), Enclosure { is_clause: false, ..context });
        let stays_whole =
            |tail| self.is_applied_variable(tail) && self.code.is_current(self.edition);
        let ListMembers { proper, tail, .. } = list.members_but(stays_whole).unwrap_or_default();
        let Some((&head, arguments)) = proper.split_first() else {
            self.apply("()", 0, span);
            return Ok(());
        };
        let (keyword, is_code) =
            (head.word().unwrap_or_default(), context.quoting == Quoting::Code);
        if is_code
            && !context.is_clause
            && is_keyword(keyword)
            && self.binding_form(&proper, tail, span, inner)?
        {
            return Ok(());
        }
        if self.is_applied_variable(list) {
            let name = self.symbol(head)?;
            self.read_all(arguments.iter().copied(), Enclosure { quoting: Quoting::Code, ..inner });
            self.tasks.push(Chore::Apply(name, arguments.len(), span));
            return Ok(());
        }
        let of_head = if context.is_clause { Quoting::Quoted } else { context.quoting };
        match self
            .function(head, Enclosure { quoting: of_head, ..context })?
            .filter(|_| tail.is_none())
        {
            Some(name) if arguments.is_empty() => self.code.nullary(name, span),
            Some(name) => {
                let inner = if arguments.len() == 1 { self.under(keyword, inner) } else { inner };
                let is_clause = is_code && keyword == "case" && self.code.is_current(self.edition);
                self.read_all([arguments[0]], inner);
                self.read_all(arguments[1..].iter().copied(), Enclosure { is_clause, ..inner });
                self.tasks.push(Chore::Apply(name, arguments.len(), span));
            }
            None => {
                self.read_all([head], Enclosure { quoting: of_head, ..inner });
                self.read_all(arguments.iter().copied().chain(tail), inner);
                let symbol = if tail.is_some() { DOTTED } else { APPLY };
                self.apply(symbol, proper.len() + usize::from(tail.is_some()), span);
            }
        }
        Ok(())
    }

    /// The constant at the head of a list, if there is one that can take arguments.
    fn function(&mut self, head: Datum, context: Enclosure) -> Result<Option<NameId>> {
        if head.word().is_none()
            || (!context.has_function_names && self.bound(head, context.quoting)?.is_some())
        {
            return Ok(None);
        }
        self.code.code.remarks.depends_on_edition |= head.opening().starts_with('#');
        let name = self.symbol(head)?;
        let is_literal = name::is_literal(self.code.code.name(name));
        Ok((!is_literal && !self.code.code.is_variable(name)).then_some(name))
    }

    /// False if the list binds nothing after all.
    fn binding_form(
        &mut self,
        members: &[Datum<'d>],
        tail: Option<Datum>,
        span: Span,
        context: Enclosure,
    ) -> Result<bool> {
        let is_lambda = LAMBDAS.contains(&members[0].opening());
        if let (&[keyword, body], true, None) = (members, is_lambda, tail) {
            self.nameless.push(self.code.depth());
            let name = self.code.constant(NAMELESS);
            self.tasks.extend([Chore::Bind(name, keyword.span()), Chore::Read(body, context)]);
            self.tasks.extend([Chore::Abstract(1, span), Chore::EndNameless]);
            self.apply(LAMBDA, 1, span);
            return Ok(true);
        }
        if !self.code.is_current(self.edition) {
            return if is_lambda {
                self.lambda_of_format_2(members, tail, span, context)
            } else {
                Ok(false)
            };
        }
        let Some(form) = BindingForm::of(members).filter(|_| tail.is_none()) else {
            return Ok(false);
        };
        let has_function_names = context.has_function_names || form.has_function_names;
        let context = Enclosure { has_function_names, ..context };
        let binders = self.binders(&form.binders)?;
        let mut keys = Vec::new();
        for &part in &form.parts {
            match part {
                HeaderPart::Term(term, sees) => self.scope(&binders[..sees], &[term], context)?,
                HeaderPart::Name(name) | HeaderPart::Key(name) => {
                    self.read_all([name], Enclosure { quoting: Quoting::Quoted, ..context });
                }
            }
            if let HeaderPart::Key(key) = part {
                keys.push(self.symbol(key)?);
                self.tasks.extend(keys.last().copied().map(Chore::Hide));
            }
        }
        self.note_body(&form.body);
        self.scope(&binders, &form.body, context)?;
        self.tasks.extend(keys.into_iter().map(Chore::Reveal));
        self.apply(&form.outline, form.parts.len() + 1, span);
        Ok(true)
    }

    /// There `(lambda (x y) t)` is `(lambda (x) (lambda (y) t))`, and every word is a parameter.
    fn lambda_of_format_2(
        &mut self,
        members: &[Datum<'d>],
        tail: Option<Datum>,
        span: Span,
        context: Enclosure,
    ) -> Result<bool> {
        let [keyword, parameters, body @ ..] = members else { return Ok(false) };
        let names = parameters.list().unwrap_or_else(|| [*parameters][..].into());
        let is_plain = names.iter().all(|name| name.word().is_some())
            && (parameters.word().is_none() || keyword.opening() != "lambda");
        if names.is_empty() {
            return Ok(false);
        } else if !is_plain || tail.is_some() || body.is_empty() {
            return Err(parameters.error("is no list of plain parameters"));
        }
        let binders = self.binders(&names)?;
        self.tasks.extend(binders.iter().map(|&(name, span)| Chore::Bind(name, span)));
        self.note_body(body);
        self.scope(&[], body, context)?;
        for _ in &binders {
            self.tasks.push(Chore::Abstract(1, span));
            self.apply(LAMBDA, 1, span);
        }
        Ok(true)
    }

    fn binders(&mut self, names: &[Datum]) -> Result<Vec<(NameId, Span)>> {
        let binder = |&datum: &Datum| {
            let name = self.symbol(datum)?;
            match Constant::of(self.code.code.name(name)) {
                Constant::Atom(_) => Ok((name, datum.span())),
                _ => Err(datum.error("cannot be bound")),
            }
        };
        names.iter().map(binder).collect()
    }

    fn note_body(&mut self, body: &[Datum]) {
        let habits = &mut self.code.code.remarks.habits;
        habits.omits_begin |= body.len() > 1;
        habits.spells_begin |= body[0].token() == Token::Open
            && body[0].children().next().and_then(Datum::word) == Some(BEGIN);
    }

    /// The terms under the binders. Several terms are `(begin ...)`.
    fn scope(
        &mut self,
        binders: &[(NameId, Span)],
        terms: &[Datum<'d>],
        context: Enclosure,
    ) -> Result<()> {
        let span = terms[0].span().to(terms[terms.len() - 1].span());
        // Each value of a `let*` has the binders before it once more.
        if self.code.code.size() + self.tasks.len() + binders.len() > 3 * limits::SYMBOLS as usize {
            return Err(too_many_symbols().at(span));
        }
        self.tasks.extend(binders.iter().map(|&(name, span)| Chore::Bind(name, span)));
        self.read_all(terms.iter().copied(), context);
        if terms.len() > 1 {
            self.apply(BEGIN, terms.len(), span);
        }
        self.tasks.extend((!binders.is_empty()).then_some(Chore::Abstract(binders.len(), span)));
        Ok(())
    }
}
