//! The words that begin a form or go on with one: quantifiers, `fun`, `if` and `let`.

use super::ahead::ending_comma;
use super::{Expecting, Tokens};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::default::keywords;
use crate::notation::default::operators::{self, QUANTIFIERS};
use crate::notation::default::token::Token;

impl Tokens<'_, '_> {
    /// The token of a word that begins a form or goes on with one, if it does so here.
    pub(super) fn keyword(&mut self, span: Span) -> Result<Option<Token>> {
        let text = self.spelling.text();
        let word = span.of(text);
        self.has_form |= word == "begin";
        let token = match word {
            _ if QUANTIFIERS.contains(&word) => return self.quantifier(span),
            "fun" | "fn" if self.binders_follow(false).is_some() => Token::Lambda,
            _ if keywords::FOREIGN_LAMBDAS.contains(&word)
                && !text[span.end as usize..].starts_with('(')
                && self.binders_follow(false).is_some_and(|end| end.of(text) != ":")
                && self.is_current() =>
            {
                let error = Error::new(format!("{} binds nothing here", quote(word)));
                return Err(error.at(span).help(keywords::ABSTRACTION));
            }
            "if" if self.is_conditional(span) && self.is_current() => Token::If,
            "let" if text[span.end as usize..].starts_with([' ', '\n']) && self.is_current() => {
                let Some(sign) = keywords::definition_sign(&self.spelling)? else {
                    return Ok(None);
                };
                self.binders_end = Some(sign);
                Token::Let
            }
            _ => match keywords::continuation(word) {
                Some(token) if self.is_after_operand() && self.is_current() => token,
                _ => return Ok(None),
            },
        };
        match token {
            Token::Lambda | Token::Let => self.start_binders(),
            _ => (self.place, self.negation) = (Expecting::Operand, None),
        }
        self.has_form |= token != Token::Lambda;
        Ok(Some(token))
    }

    fn is_conditional(&mut self, word: Span) -> bool {
        let all =
            self.conditionals.get_or_insert_with(|| keywords::conditionals(&self.spelling, word));
        all.contains(&word.start)
    }

    /// `None` for a constant that has the name of a quantifier, as in `exists p l`.
    fn quantifier(&mut self, word: Span) -> Result<Option<Token>> {
        if self.find_ending_comma() || self.binders_follow(false).is_some() {
            self.start_binders();
            return Ok(Some(Token::Quantifier));
        }
        let (text, dialect) = (self.spelling.text(), self.spelling.dialect);
        let mut ahead = self.spelling.clone().map_while(Result::ok);
        // `exists p l < n` applies a constant.
        let most = if word.of(text).is_ascii() { 1 } else { 8 };
        if let Some((Token::Name, _)) = ahead.next()
            && let Some((_, sign)) = ahead.take(most).find(|(token, _)| *token != Token::Name)
            && operators::infix(dialect, sign.of(text))
                .is_some_and(|it| it.level() == operators::RELATIONS)
            && !sign.of(text).contains('=')
            && self.is_current()
        {
            return Err(Error::new("a quantifier with a bound is not read")
                .at(word.to(sign))
                .help("write the bound in its body, as in `∀x, x ∈ s -> p x`"));
        }
        Ok(None)
    }

    /// Whether a comma ends the binders of the quantifier that has just come.
    pub(super) fn find_ending_comma(&mut self) -> bool {
        let comma = ending_comma(&self.spelling, &mut self.tally.remarks.doubts)
            .filter(|_| self.is_current());
        self.binders_end = comma.map(|at| Span::new(at, at + 1));
        comma.is_some()
    }
}
