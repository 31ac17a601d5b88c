//! S-expressions as they are written, before any word in them has a meaning.

use smallvec::SmallVec;

use super::token::{SCANNER, Spelling, Token};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::builder::{Tally, open_bracket};
use crate::notation::dialect::Edition;
use crate::notation::failure::unbalanced;
use crate::version::Version;

#[derive(Clone, Copy, Debug)]
struct DatumNode {
    /// Its first token.
    token: Token,
    first: Span,
    end: u32,
    /// This node and all under it.
    extent: u32,
}

/// Some S-expressions, flat and in prefix order. The dot of a list is one of its children.
pub struct Data<'s> {
    text: &'s str,
    nodes: Vec<DatumNode>,
}

#[derive(Clone, Copy)]
pub struct Datum<'d> {
    data: &'d Data<'d>,
    index: usize,
}

/// A list, a vector or a prefix that is not complete yet.
struct Unfinished {
    index: usize,
    members: u32,
    /// How many members came before its dot.
    dot: Option<u32>,
}

impl<'s> Data<'s> {
    /// Reads one S-expression, or if `is_list` several, which may have commas between them.
    pub fn read(
        edition: Edition,
        text: &'s str,
        tally: &mut Tally,
        span: Span,
        is_list: bool,
    ) -> Result<Self> {
        let mut data = Self { text, nodes: Vec::new() };
        let (mut open, mut roots, mut has_backquote) = (Vec::<Unfinished>::new(), 0, false);
        let unexpected = |place: Span, wanted: &str| {
            let error = || crate::notation::failure::unexpected(text, place, wanted);
            unbalanced(SCANNER, text, span).unwrap_or_else(error)
        };
        for token in Spelling::new(edition, &text[..span.end as usize], span.start as usize) {
            let (token, place) = token?;
            let word = place.of(text);
            let opening = open.last().map(|open| data.nodes[open.index]);
            let after_dot = open.last().and_then(|open| Some(open.members - open.dot?));
            has_backquote |= token == Token::Prefix && word.ends_with('`');
            match token {
                Token::Prefix if word == "," && is_list && open.is_empty() => continue,
                Token::Prefix if word == "," && text[place.end as usize..].starts_with(' ') => {
                    if !has_backquote {
                        return Err(Error::new("unexpected `,`")
                            .at(place)
                            .help("spaces part the members of a list"));
                    }
                    tally.remarks.version.raise_to(Version::Three);
                }
                Token::Close => {
                    let partner = if word == "]" { '[' } else { '(' };
                    if after_dot == Some(0)
                        || !opening.is_some_and(|it| it.first.of(text).ends_with(partner))
                    {
                        return Err(unexpected(place, "a term"));
                    }
                }
                Token::Dot => match (open.last_mut(), opening.map(|it| it.token)) {
                    (Some(Unfinished { members, dot: dot @ None, .. }), Some(Token::Open))
                        if *members > 0 =>
                    {
                        *dot = Some(*members)
                    }
                    _ => return Err(unexpected(place, "a term")),
                },
                Token::Omission => {}
                _ if after_dot == Some(1) => {
                    return Err(unexpected(place, "`)`").help("one term follows a dot"));
                }
                _ if open.is_empty() && roots == 1 && !is_list => {
                    return Err(unexpected(place, "")
                        .help("a side is one term, and an application is `(f a b)`"));
                }
                _ => {}
            }
            let mut done = data.nodes.len();
            if token == Token::Close {
                done = open.pop().map_or(0, |open| open.index);
            } else {
                tally.count_symbol(place)?;
                data.nodes.push(DatumNode { token, first: place, end: place.end, extent: 1 });
            }
            match token {
                Token::Atom | Token::Close => {
                    roots += u32::from(data.complete(&mut open, done, place.end))
                }
                Token::Dot => {}
                _ => open_bracket(
                    &mut open,
                    Unfinished { index: done, members: 0, dot: None },
                    place,
                )?,
            }
            // Format 2 has none of these forms, and only an atom or a list after a dot.
            let is_new = matches!(token, Token::OpenVector | Token::Omission)
                || word.starts_with("#{")
                || (token == Token::Prefix && after_dot == Some(0));
            tally.remarks.version.raise_if(is_new, Version::Three);
        }
        if roots == 0 || !open.is_empty() {
            return Err(unexpected(span.after(), "a term"));
        }
        Ok(data)
    }

    /// Ends the datum at `index`, and the prefixes that have waited for it. True if that is a root.
    fn complete(&mut self, open: &mut Vec<Unfinished>, mut index: usize, end: u32) -> bool {
        loop {
            let extent = (self.nodes.len() - index) as u32;
            self.nodes[index] = DatumNode { end, extent, ..self.nodes[index] };
            let Some(outer) = open.last_mut() else { return true };
            outer.members += 1;
            index = outer.index;
            match (self.nodes[index].token, outer.members) {
                (Token::Prefix, 1) | (Token::Condition, 2) => _ = open.pop(),
                (Token::Omission, _) => {
                    open.pop();
                    self.nodes.truncate(index);
                    return false;
                }
                _ => return false,
            }
        }
    }

    pub fn roots(&self) -> impl Iterator<Item = Datum<'_>> {
        self.row(0, self.nodes.len())
    }

    fn row(&self, first: usize, end: usize) -> impl Iterator<Item = Datum<'_>> {
        let within = move |index| (index < end).then_some(Datum { data: self, index });
        std::iter::successors(within(first), move |it| within(it.index + it.node().extent as usize))
    }
}

/// The members of a list.
#[derive(Default)]
pub struct ListMembers<'d> {
    pub proper: SmallVec<[Datum<'d>; 4]>,
    /// What follows the dot.
    pub tail: Option<Datum<'d>>,
    /// Whether a dot has come, as it also has in `(f . (a b))`.
    pub has_dot: bool,
}

impl<'d> Datum<'d> {
    fn node(self) -> DatumNode {
        self.data.nodes[self.index]
    }

    pub fn token(self) -> Token {
        self.node().token
    }

    pub fn span(self) -> Span {
        Span::new(self.node().first.start, self.node().end)
    }

    /// The text of its first token.
    pub fn opening(self) -> &'d str {
        self.node().first.of(self.data.text)
    }

    /// An atom as it is written.
    pub fn word(self) -> Option<&'d str> {
        (self.token() == Token::Atom).then(|| self.opening())
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.data.row(self.index + 1, self.index + self.node().extent as usize)
    }

    /// `None` unless it is a list. A list after the dot gives more members, unless it `stays_whole`.
    pub fn members_but(self, mut stays_whole: impl FnMut(Self) -> bool) -> Option<ListMembers<'d>> {
        let (mut members, mut rest) = (ListMembers::default(), self);
        while rest.token() == Token::Open && !(members.has_dot && stays_whole(rest)) {
            let mut children = rest.children();
            members.proper.extend(children.by_ref().take_while(|it| it.token() != Token::Dot));
            let Some(tail) = children.next() else { return Some(members) };
            (rest, members.has_dot) = (tail, true);
        }
        members.has_dot.then_some(ListMembers { tail: Some(rest), ..members })
    }

    pub fn members(self) -> Option<ListMembers<'d>> {
        self.members_but(|_| false)
    }

    /// The members of a list that has no tail.
    pub fn list(self) -> Option<SmallVec<[Self; 4]>> {
        self.members().filter(|members| members.tail.is_none()).map(|members| members.proper)
    }

    pub fn error(self, fault: &str) -> Error {
        Error::new(format!("{} {fault}", quote(self.span().of(self.data.text)))).at(self.span())
    }
}

/// The place of each form of a file. From a bracket on that is never closed, a `(` in the first
/// column begins a form.
pub fn forms(text: &str) -> Vec<Span> {
    let (mut forms, unclosed) = forms_from(text, 0, false);
    if let Some(unclosed) = unclosed {
        let (more, last) = forms_from(text, unclosed.start as usize, true);
        forms.extend(more.into_iter().chain(last));
    }
    forms
}

/// With them comes the form that the text ends in the middle of.
fn forms_from(text: &str, from: usize, by_column: bool) -> (Vec<Span>, Option<Span>) {
    let (mut forms, mut open) = (Vec::new(), None::<Span>);
    // `missing` counts the data that the form still needs, and `omitted` those that `#;` does.
    let (mut depth, mut missing, mut omitted) = (0usize, 1, 0);
    for token in Spelling::new(Edition::Current, text, from) {
        let (token, span) =
            token.unwrap_or_else(|error| (Token::Atom, error.span.unwrap_or_default()));
        if by_column
            && depth > 0
            && token == Token::Open
            && text[..span.start as usize].ends_with('\n')
        {
            forms.extend(open.take());
            (depth, missing, omitted) = (0, 1, 0);
        }
        if omitted == 0 && (token != Token::Omission || depth > 0) {
            open = Some(open.map_or(span, |so_far| so_far.to(span)));
        }
        match token {
            Token::Open | Token::OpenVector => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        let needs = if omitted > 0 { &mut omitted } else { &mut missing };
        match token {
            _ if depth > 0 => {}
            Token::Omission => omitted += 1,
            Token::Condition => *needs += 1,
            // `f(a)` is no two forms, but a term of another notation.
            Token::Atom if text[span.end as usize..].starts_with('(') && *needs == 1 => {}
            Token::Prefix => {}
            _ => *needs -= 1,
        }
        if missing == 0 {
            forms.extend(open.take());
            missing = 1;
        }
    }
    (forms, open)
}
