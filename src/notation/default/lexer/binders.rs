//! The tokens from a λ to the end of its binders, and those of a type.

use super::ahead::recurs;
use super::{Expecting, Tokens};
use crate::error::{Error, Result, Span};
use crate::notation::builder::open_bracket;
use crate::notation::default::token::{Token, is_new_name};
use crate::notation::doubt::Doubt;
use crate::notation::name::is_variable_name;
use crate::version::Version;

impl Tokens<'_, '_> {
    pub(super) fn start_binders(&mut self) {
        self.tally.remarks.version.raise_if(
            self.is_after_operand() || matches!(self.last.0, Token::Infix | Token::Prefix),
            Version::Two,
        );
        self.place = Expecting::Binders { depth: self.open.len() as u32, in_type: false };
        self.negation = None;
    }

    /// LaTeX's `\lambda x` and `\forall x` have a binder after the word, and `\lambda. t` has none.
    pub(super) fn lambda(&mut self, span: &mut Span) -> Token {
        let text = self.spelling.text();
        self.start_binders();
        let mut ahead = self.spelling.clone();
        // Lean 3 has `λ x, t`.
        if text[span.start as usize..].starts_with("λ ") {
            self.find_ending_comma();
        } else if let Some(Ok((Token::Name, word))) = ahead.next()
            && let both @ ("\\lambda" | "\\forall" | "\\exists") = span.to(word).of(text)
            && let Some((Token::Name | Token::Open | Token::Decimal, _)) = ahead.peek()
        {
            (self.spelling, *span) = (ahead, span.to(word));
            if both == "\\lambda" {
                return self.novel(Token::Lambda);
            }
            self.find_ending_comma();
            return self.novel(Token::Quantifier);
        }
        Token::Lambda
    }

    /// The `.`, `:` or arrow, if names and then one of those come next. That tells `fun x => t` from `fun x`
    /// and from `fun(x) => t`, where `fun` is a constant.
    pub(super) fn binders_follow(&mut self, after_backslash: bool) -> Option<Span> {
        let text = self.spelling.text();
        let mut ahead = self.spelling.clone().map_while(Result::ok).skip(after_backslash.into());
        let (mut is_bracketed, mut has_name) = (false, false);
        while let Some((token, span)) =
            ahead.next().filter(|(_, it)| it.start >= self.no_binders_before)
        {
            match token {
                Token::Name => has_name = true,
                Token::Comma if has_name && !is_bracketed => {}
                Token::Open if !is_bracketed => (is_bracketed, has_name) = (true, false),
                Token::Colon if has_name => return Some(span),
                Token::Decimal if !is_bracketed && !has_name => return Some(span),
                Token::Dot | Token::Arrow if has_name && !is_bracketed => return Some(span),
                _ if has_name && !is_bracketed && span.of(text) == "=>" => return Some(span),
                _ => {
                    // A later keyword among these names need not look again.
                    self.no_binders_before = if is_bracketed { 0 } else { span.start };
                    return None;
                }
            }
        }
        if ahead.next().is_none() {
            self.no_binders_before = text.len() as u32;
        }
        None
    }

    /// Tells λProlog's `x\ t` from `f \x. t`.
    pub(super) fn binds_before_backslash(&mut self, name: Span) -> Result<bool> {
        let text = self.spelling.text();
        let rest = &text[name.end as usize..];
        let Some(after) = rest.trim_start_matches(' ').strip_prefix('\\') else { return Ok(false) };
        match (rest.starts_with(' '), after.starts_with([' ', '\n'])) {
            _ if after.starts_with([',', ';']) => Ok(false),
            // `p\/q` is a disjunction.
            _ if after.starts_with('/') && self.is_current() => Ok(false),
            (true, false) => Ok(false),
            (false, true) => Ok(true),
            (is_spaced, _) => match self.binders_follow(true) {
                // The arrow of `x \ p x => q` is an implication.
                Some(end) => Ok(!matches!(end.of(text), "." | ":")
                    && (end.of(text) == "=>" || recurs(&text[..end.start as usize], name))
                    && recurs(text, name)
                    && self.is_current()),
                None if !is_spaced => Ok(true),
                None if !recurs(text, name) && is_variable_name(name.of(text)) => {
                    Err(Error::new("a `\\` between spaces is not an operator")
                        .at(name.to(Span::within(text, &after[..0])))
                        .help(r"an abstraction is written `\x. t` or `x\ t`, and a difference of sets `A ∖ B`"))
                }
                None => {
                    self.tally.remarks.version.raise_to(Version::Three);
                    if !recurs(text, name) {
                        self.tally.remarks.doubts.add(Doubt::IdleBinder, name);
                    }
                    Ok(true)
                }
            },
        }
    }

    /// A token among binders or in a type.
    pub(super) fn outside_terms(&mut self, token: Token, span: &mut Span) -> Result<Token> {
        let (text, level) = (self.spelling.text(), self.open.len() as u32);
        if let Some(end) = self.binders_end.take_if(|end| end.start == span.start) {
            return Ok(self.end_binders(span, end));
        }
        match (token, self.place) {
            // TPTP's binders end in `]:`.
            (Token::CloseList, Expecting::Binders { .. })
                if let Some(colon) = Some(text[span.end as usize..].trim_start())
                    .filter(|it| it.starts_with(':')) =>
            {
                self.end_binders(span, span.to(Span::within(text, &colon[..1])));
            }
            (Token::Open, _) => {
                return open_bracket(&mut self.open, (token, false), *span).map(|()| token);
            }
            (Token::Close | Token::CloseList, Expecting::Type { depth }) if depth == level => {
                return Ok(self.close(token));
            }
            (Token::Close, _) => _ = self.open.pop(),
            (Token::Comma, Expecting::Type { .. }) => self.place = Expecting::Operand,
            // `\1.2` binds `1`.
            (Token::Decimal, _) => {
                span.end = span.start + span.of(text).find('.').unwrap_or_default() as u32;
                self.spelling.go_to(span.end);
                return self.outside_terms(Token::Name, span);
            }
            (Token::Name, _) => {
                self.tally.count_symbol(*span)?;
                self.tally.remarks.version.raise_if(is_new_name(span.of(text)), Version::Two);
            }
            (Token::Colon | Token::Comma, Expecting::Binders { depth, .. }) if depth == level => {
                self.place = Expecting::Binders { depth, in_type: token == Token::Colon };
            }
            (Token::Arrow, Expecting::Binders { depth, in_type: false }) if depth == level => {
                self.place = Expecting::Operand;
                return Ok(self.novel(token));
            }
            (Token::Operator, _) if span.of(text) == "=>" => {
                self.place = Expecting::Operand;
                return Ok(self.novel(Token::DoubleArrow));
            }
            // A declared operator can begin with the dot.
            _ if token == Token::Dot
                || (token == Token::Operator && span.of(text).starts_with('.')) =>
            {
                return Ok(self.end_binders(span, Span::new(span.start, span.start + 1)));
            }
            _ => {}
        }
        Ok(token)
    }

    /// Takes `sign` for the token at `span`, as if it were the dot after binders.
    fn end_binders(&mut self, span: &mut Span, sign: Span) -> Token {
        (*span, self.place) = (sign, Expecting::Operand);
        self.spelling.go_to(sign.end);
        Token::Dot
    }
}
