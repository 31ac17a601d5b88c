//! The terms in a line such as `lgg = f(a, X) with {X ↦ b}, or f(Y, d) since d is last`.
//!
//! A word or a sign that the problem has is always part of a term. The others may be separators,
//! names for an answer, or prose.

use std::collections::BTreeSet;

use super::labels::{is_among, is_counter};
use super::tokens::{AnswerToken, Sort, joined, tokens};
use crate::notation::Notation;

const SEPARATORS: &str = "or and also oder und ou et , ; | & ∪";
/// What comes after one of these is an explanation.
const REASONS: &str = "because since as but not weil da // -- %";
/// What comes after one of these is meant as an answer.
const ANNOUNCERS: &str = "is are be get gives answer answers ans solution solutions result lgg lggs \
    mcs mcsg generalization generalizations generalisation generalisations either both";
/// A term that is followed by one of these is talked about.
const DENIALS: &str = "not too no isn't doesn't fails wrong";
const BINDERS: &str = "\\ λ ∀ ∃ forall exists fun lambda";
/// Signs that bind a variable in a substitution, or pose a problem of the store.
const MAPPINGS: &str = "↦ |-> := <- ← -> → = / : ≜ =^=";
/// A line of more tokens than this is no list that was typed, and is not cut.
const LONGEST: usize = 2000;
/// Sets in sets are opened so deep.
const NESTING: usize = 3;

/// How the answers to one problem are written.
#[derive(Clone, Debug, Default)]
pub struct AnswerWords {
    pub notation: Notation,
    /// The symbols of the problem, and those that are declared.
    pub symbols: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CutTerm {
    pub text: String,
    /// It stands in a sentence, and may be only talked about.
    pub is_in_prose: bool,
}

/// Reads the lines of the answers to one problem.
pub struct Cutter<'v> {
    vocabulary: &'v AnswerWords,
    /// The words of the terms so far.
    used: BTreeSet<String>,
    terms: Vec<CutTerm>,
    /// Whether the line has had a substitution, or a word that announces answers.
    has_more_than_prose: bool,
    is_in_prose: bool,
}

/// `X`, `Y2` or `Z'`, and `x` too.
fn is_short(word: &str) -> bool {
    word.trim_end_matches(|it: char| it.is_ascii_digit() || "_'".contains(it)).chars().count() <= 1
}

impl<'v> Cutter<'v> {
    pub fn new(vocabulary: &'v AnswerWords) -> Self {
        let (used, terms) = Default::default();
        Self { vocabulary, used, terms, has_more_than_prose: false, is_in_prose: false }
    }

    /// The terms of a line, or `None` if nothing in it is understood.
    pub fn line(&mut self, line: &str) -> Option<Vec<CutTerm>> {
        (self.has_more_than_prose, self.is_in_prose) = (false, false);
        self.list(&line.replace(" as well as ", ", "), 0);
        let terms = std::mem::take(&mut self.terms);
        let is_blank = !line.contains(char::is_alphanumeric);
        (self.has_more_than_prose || is_blank || !terms.is_empty()).then_some(terms)
    }

    fn has(&self, symbol: &str) -> bool {
        let has = |symbol| self.vocabulary.symbols.contains(symbol);
        has(symbol) || (["->", "→"].contains(&symbol) && ["->", "→", "⇒"].into_iter().any(has))
    }

    /// Whether the token is one of these words or signs, and none of the problem's.
    fn is(&self, token: &AnswerToken, words: &str) -> bool {
        is_among(words, token.text) && (token.text == "," || !self.has(token.text))
    }

    /// Whether the first of `ahead` is a word of prose, after the tokens `term`.
    fn is_prose(&self, term: &[AnswerToken], ahead: &[AnswerToken]) -> bool {
        let (word, next) = (ahead[0].text, ahead.get(1));
        let is_operator =
            |it: &AnswerToken| it.sort == Sort::Sign && !self.is(it, ", ; . : = ! ? ... \\ λ - :=");
        let is_called = next.is_some_and(|it| it.sort == Sort::Group && !it.is_spaced);
        let is_keyword = is_among(BINDERS, word)
            || (self.has("if") && is_among("then else", word))
            || (word == "in" && term.iter().any(|it| it.text == "let"))
            || (word == "let" && ahead.iter().any(|it| it.text == "in"));
        let is_word = word.chars().all(|it| it.is_alphabetic() || it == '\'' || it == ':');
        let is_pronoun =
            word == "I" && term.is_empty() && next.is_some_and(|it| it.sort == Sort::Word);
        let is_argument = word.starts_with(char::is_uppercase) && !term.is_empty();
        ahead[0].sort == Sort::Word
            && (is_pronoun || (is_word && !is_short(word)))
            && !(self.has(word) || is_keyword || is_called || is_argument)
            && !term.iter().any(|bound| bound.text == word)
            && !term.last().is_some_and(|it| it.sort == Sort::Sign && !self.is(it, "- <- ← !"))
            && !next.is_some_and(is_operator)
    }

    /// How many tokens the binder has that these begin with, up to the `.` of `\x, y.`.
    fn binder(&self, term: &[AnswerToken], ahead: &[AnswerToken]) -> Option<usize> {
        let follows_a_name = !ahead[0].is_spaced
            && term.last().is_some_and(|it| it.sort != Sort::Sign || it.text == "/");
        let is_binder = self.vocabulary.notation == Notation::Default
            && is_among(BINDERS, ahead[0].text)
            && !follows_a_name
            && ahead.get(1).is_some_and(|it| it.sort != Sort::Sign);
        let end = |ends: &str| ahead.iter().position(|it| is_among(ends, it.text));
        // The arrow of a type does not end a binder.
        let is_typed = end(":").is_some_and(|colon| Some(colon) < end("."));
        is_binder
            .then(|| end(if is_typed { "." } else { ". -> => → ⇒ ↦" }).or(end(",")))?
            .map(|end| end + 1)
    }

    /// Whether a term ends before the first of `ahead`, with no separator.
    fn is_whole(&self, term: &[AnswerToken], ahead: &[AnswerToken]) -> bool {
        let is_call = matches!(term, [.., name, last] if name.sort == Sort::Word && last.sort == Sort::Group && !last.is_spaced);
        let is_infix = self.has(ahead[0].text)
            && ahead.get(1).is_some_and(|it| it.is_spaced && it.sort != Sort::Sign);
        let is_lambda =
            self.is(&ahead[0], "\\ λ") && ahead.get(1).is_some_and(|it| it.sort != Sort::Sign);
        let begins = (ahead[0].sort != Sort::Sign && !is_infix) || is_lambda;
        // As in `a+X b+X`.
        let is_tight = term.len() > 2 && term[1..].iter().all(|it| !it.is_spaced);
        let is_keyword = is_among("then else in", ahead[0].text) && !self.is_prose(term, ahead);
        let is_aside = ahead[0].inside().is_some_and(|inside| {
            let inner = tokens(self.vocabulary.notation, inside).0;
            let is_mapping =
                ahead[0].text.starts_with('{') || inner.iter().any(|it| self.is(it, "↦ |-> :="));
            is_mapping || (!inner.is_empty() && self.is_prose(&[], &inner))
        });
        let is_after_a_term = term.last().is_some_and(|last| last.sort != Sort::Sign);
        let is_apart = is_call || (is_after_a_term && (is_tight || ahead[0].is_far));
        let is_lisp = self.vocabulary.notation == Notation::Lisp;
        ahead[0].is_spaced
            && (is_lisp || (is_apart && begins && !is_keyword) || (is_after_a_term && is_aside))
    }

    /// How many tokens the separator has that `ahead` begins with, after the tokens `term`.
    fn separator(&self, term: &[AnswerToken], ahead: &[AnswerToken]) -> Option<usize> {
        let (token, notation) = (&ahead[0], self.vocabulary.notation);
        let is_set_off = |index: usize| ahead.get(index).is_none_or(|next| next.is_spaced);
        let follows = |sort| term.last().is_some_and(|last| last.sort == sort);
        let counts = |index| {
            let begins_a_term = ahead
                .get(index)
                .is_some_and(|it: &AnswerToken| it.sort != Sort::Sign || self.is(it, "\\ λ"));
            (token.is_spaced || term.is_empty())
                && !follows(Sort::Sign)
                && is_set_off(index)
                && begins_a_term
        };
        let is_one = match token.text {
            "." => {
                is_set_off(1)
                    && !(token.is_spaced && notation == Notation::Default && ahead.len() > 1)
            }
            _ if notation == Notation::Prolog
                && term.iter().any(|it| is_among(":- -->", it.text)) =>
            {
                false
            }
            _ if notation != Notation::Lisp && token.text.starts_with('(') => {
                token.inside().is_some_and(is_counter) && counts(1)
            }
            word if is_counter(word) && ahead.get(1).is_some_and(|it| it.text == ")") => {
                return counts(2).then_some(2);
            }
            // Not those of `/\` and `a/X`.
            "/" if !token.is_spaced => follows(Sort::Group) && self.is(token, "/"),
            "/" => is_set_off(1) && self.is(token, "/"),
            _ => self.is(token, SEPARATORS) && !(token.sort == Sort::Word && follows(Sort::Sign)),
        };
        is_one.then_some(1)
    }

    fn list(&mut self, text: &str, depth: usize) {
        let all = tokens(self.vocabulary.notation, text).0;
        let (mut start, mut at) = (0, if all.len() > LONGEST { all.len() } else { 0 });
        while let Some(token) = all.get(at) {
            let (term, ahead) = (&all[start..at], &all[at..]);
            if let Some(length) = self.binder(term, ahead).filter(|_| !self.is_whole(term, ahead)) {
                at += length;
                continue;
            } else if let Some(length) = self.separator(term, ahead) {
                self.item(term, depth);
                at += length - 1;
            } else if self.is_prose(term, ahead) || self.is(token, "// -- %") {
                let word = token.text.trim_end_matches(':');
                let is_denied = ahead
                    .iter()
                    .take(3)
                    .take_while(|it| it.sort == Sort::Word)
                    .any(|it| self.is(it, DENIALS));
                // `with` and `because` come after an answer, and other words may go on about it.
                self.is_in_prose |=
                    !is_among("with where by via using", word) && !is_among(REASONS, word);
                if !is_denied || is_among(REASONS, word) {
                    self.item(term, depth);
                }
                if is_among(REASONS, word) || is_denied {
                    return;
                }
                self.is_in_prose = !is_among(ANNOUNCERS, word);
                self.has_more_than_prose |=
                    !self.is_in_prose && ahead.len() <= 2 && token.text.len() > 2;
            } else if term.is_empty()
                && at > 0
                && (is_among(": = := ! ? ...", token.text)
                    || (token.text == "-" && !token.is_spaced))
            {
                // It ends the prose before it, or goes on with it as in `Dec-A`.
            } else if !term.is_empty() && self.is_whole(term, ahead) {
                self.item(term, depth);
                start = at;
                continue;
            } else {
                at += 1;
                continue;
            }
            at += 1;
            start = at;
        }
        self.item(&all[start..], depth);
    }

    /// What follows the name in `g1 = t`, `lgg(s, t) = t` or `X0 ↦ t`.
    fn unnamed<'a, 't>(
        &self,
        item: &'a [AnswerToken<'t>],
        depth: usize,
    ) -> Option<&'a [AnswerToken<'t>]> {
        let (name, rest) = item.split_first().filter(|(name, _)| name.sort == Sort::Word)?;
        let (sign, rest) = rest[usize::from(rest.first()?.sort == Sort::Group)..].split_first()?;
        let is_variable = name.text.starts_with(|it: char| it.is_uppercase() || it == '?');
        let is_naming = match sign.text {
            _ if name.text.starts_with("X0") => {
                is_among(MAPPINGS, sign.text) && !self.has(sign.text)
            }
            "=" | ":" | ":=" if is_variable => {
                depth == 0 && !self.has(sign.text) && !self.used.contains(name.text)
            }
            "=" => !self.has("=") || (!is_short(name.text) || name.text.starts_with('σ')),
            ":" | ":=" => !self.has(sign.text),
            _ => false,
        };
        (is_naming && !self.has(name.text)).then_some(rest)
    }

    /// Takes what stands between two separators.
    fn item(&mut self, mut item: &[AnswerToken], depth: usize) {
        while let [rest @ .., last] = item
            && self.is(last, "✓ ✔ ∎ □ ? ! - <- ← ...")
        {
            item = rest;
        }
        while let Some(rest) = self.unnamed(item, depth) {
            (item, self.has_more_than_prose) = (rest, true);
        }
        let outside_binders = item.iter().take_while(|it| !is_among(BINDERS, it.text));
        let is_mapping = outside_binders.take(3).any(|it| self.is(it, MAPPINGS))
            && item[0].sort == Sort::Word
            && (item[0].text.starts_with(|it: char| it.is_uppercase() || it == '?')
                || (depth > 0 && item.iter().any(|it| it.text == "/")));
        let is_punctuation = item.iter().all(|it| it.sort == Sort::Sign && !self.has(it.text));
        match item {
            _ if is_punctuation => {}
            // What follows may be its value on the other side.
            _ if is_mapping => (self.has_more_than_prose, self.is_in_prose) = (true, true),
            [group]
                if let Some(inside) =
                    group.inside().filter(|_| depth < NESTING && self.is_set(group)) =>
            {
                let (was_in_prose, terms) = (self.is_in_prose, self.terms.len());
                self.list(inside, depth + 1);
                // A substitution in braces ends what `with` has begun.
                self.is_in_prose = was_in_prose && self.terms.len() > terms;
            }
            [word] if self.is_in_prose && word.sort == Sort::Word => {}
            _ => {
                let text = self.respelled(joined(item));
                let words = text.split(|it: char| !it.is_alphanumeric() && !"_'?".contains(it));
                self.used.extend(words.map(String::from));
                self.terms.push(CutTerm { text, is_in_prose: self.is_in_prose });
            }
        }
    }

    /// Whether the brackets hold several things, and make no term of the problem's kind.
    fn is_set(&self, group: &AnswerToken) -> bool {
        use crate::notation::name::{CONS, NIL, TUPLE};

        match (self.vocabulary.notation, group.text.as_bytes()[0]) {
            (_, b'{') => !self.has("{}"),
            (Notation::Lisp, _) => false,
            (_, b'[') => !self.has(CONS) && !self.has(NIL),
            (Notation::Prolog, _) => ![",", ":-", ";"].iter().any(|it| self.has(it)),
            _ => !self.has(TUPLE),
        }
    }

    /// The term with the problem's own sign of multiplication, and with λ for `lambda`.
    fn respelled(&self, mut term: String) -> String {
        if self.vocabulary.notation == Notation::Default {
            let products = ["*", "·", "×"];
            if let Some(own) = products.iter().find(|it| self.has(it)) {
                let others = products.iter().filter(|it| !self.has(it));
                term = others.fold(term, |term, other| term.replace(other, own));
            }
            if !self.has("lambda") {
                term = term.replace("lambda ", "λ");
            }
        }
        term
    }
}
