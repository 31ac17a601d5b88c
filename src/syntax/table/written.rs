//! The problems of `try`, the terms of `pair`, and the substitutions of `check … with`.
//!
//! Only their frames are read here. The terms in them may have the bound variables of a problem, so
//! the session reads them, from their places.

use crate::error::{Error, Result, Span};
use crate::notation::{Name, Notation, is_variable_name, read};
use crate::syntax::command::{
    AppliedVariable, Bijection, Command, Ident, Instruction, WrittenProblem, WrittenStep,
    WrittenSubstitution,
};
use crate::syntax::rest::Rest;
use crate::syntax::words::ident;

/// What may stand between a variable and its value. Each comes before those that it ends in.
const ARROWS: [&str; 7] = ["↦", "|->", "->", "→", "\\mapsto", ":=", "="];

impl<'s> Rest<'s> {
    fn place(self, part: &str) -> Span {
        Span::within(self.text, part.trim())
    }

    /// The characters that are in no bracket, quotation or comment, each with its place. The
    /// outermost brackets are among them.
    fn outermost(self) -> impl Iterator<Item = (usize, char)> + 's {
        let stretches = self.dialect.notation.scanner().stretches(self.text, self.from);
        let characters = stretches.flat_map(move |(code, _)| {
            let start = Span::within(self.text, code).start as usize;
            code.char_indices().map(move |(at, character)| (start + at, character))
        });
        let mut depth = 0;
        characters.filter(move |&(_, character)| {
            depth -= i32::from(")]}".contains(character));
            let is_outermost = depth == 0;
            depth += i32::from("([{".contains(character));
            is_outermost
        })
    }

    /// What is in the braces that it begins with, and what follows them. `∅` is `{}`.
    fn braces(self) -> Result<(Self, Self)> {
        let rest = self.remainder().trim_start();
        if let Some(after) = rest.strip_prefix('∅') {
            return Ok((self.part(&after[..0]), self.part(after)));
        }
        let Some(inner) = rest.strip_prefix('{') else {
            return Err(Error::new("expected `{`").at(self.place(rest)));
        };
        let opening = self.place(&rest[..1]);
        match self.part(rest).outermost().nth(1) {
            Some((end, '}')) => {
                let (inside, after) = inner.split_at(end - opening.end as usize);
                Ok((self.part(inside), self.part(&after[1..])))
            }
            _ => Err(Error::new("unbalanced brackets: this `{` is never closed").at(opening)),
        }
    }

    /// `Y`, `Y(x, y)`, or in Lisp `(?Y x y)`.
    fn applied(self) -> Option<AppliedVariable> {
        let is_sign = |it: char| it.is_whitespace() || "(),".contains(it);
        let mut words = self.remainder().split(is_sign).filter(|word| !word.is_empty());
        let variable = words.next().filter(|word| is_variable_name(word))?;
        let span = self.place(variable);
        let name = self.name(variable)?;
        let arguments = words.map(|word| self.name(word)).collect::<Option<_>>()?;
        Some(AppliedVariable { variable: Ident { name, span }, arguments })
    }

    /// The name that this slice spells, if it is one.
    fn name(self, word: &str) -> Option<Name> {
        let code = read::terms(self.dialect, self.text, self.place(word), false).ok()?;
        (code.size() == 1).then(|| code.names.first().cloned())?
    }

    /// The label that it begins with, if any, and the place of the term after that.
    fn labelled(self) -> (Option<AppliedVariable>, Span) {
        let whole = self.remainder();
        let label = self.dialect.notation.label(whole).and_then(|(_, term)| {
            let label = &whole[..whole.len() - term.len() - ":".len()];
            Some((self.part(label).applied()?, self.place(term)))
        });
        label.map_or((None, self.place(whole)), |(label, term)| (Some(label), term))
    }

    /// Cuts it between two terms, of which `next_term` finds the second. Not every comma will do, since
    /// `\x, y. t` has one of its own.
    fn cut_after_a_term(self, next_term: impl Fn(Self) -> Span) -> Result<(Span, Self)> {
        let is_term = |span| read::terms(self.dialect, self.text, span, false).is_ok();
        let cut = |(at, _): (usize, char)| {
            (self.place(&self.text[self.from..at]), self.part(&self.text[at + 1..]))
        };
        let mut separators: Vec<_> = self.outermost().filter(|it| ",;\n ".contains(it.1)).collect();
        // Only in Lisp does a space part two terms.
        separators.retain(|it| it.1 != ' ' || self.dialect.notation == Notation::Lisp);
        // In Prolog a comma is an operator too, and then a label shows where the next problem begins.
        separators.sort_by_cached_key(|&it| (it.1 != ',', cut(it).1.labelled().0.is_none()));
        let mut cuts = separators.into_iter().map(cut);
        let sound = cuts.clone().find(|(first, next)| is_term(*first) && is_term(next_term(*next)));
        sound.or(cuts.next()).ok_or_else(|| {
            Error::new("expected a comma between two terms").at(self.place(self.remainder()))
        })
    }

    /// What stands in the braces of `try`.
    fn problems(self) -> Result<Vec<WrittenProblem>> {
        let signs: Vec<Span> = self.dialect.notation.signs(self.text, self.from).collect();
        let Some(first) = signs.first() else {
            let error = Error::new("expected problems, each with `=^=` between its sides");
            let error = error.at(self.place(self.remainder()));
            return if self.is_empty() { Ok(Vec::new()) } else { Err(error) };
        };
        let mut beginning = self.part(&self.text[self.from..first.start as usize]);
        let mut problems = Vec::new();
        for (index, sign) in signs.iter().enumerate() {
            let (label, left) = beginning.labelled();
            let end = signs.get(index + 1).map_or(self.text.len(), |next| next.start as usize);
            let after = self.part(&self.text[sign.end as usize..end]);
            let right;
            (right, beginning) = match index + 1 < signs.len() {
                true => after.cut_after_a_term(|next| next.labelled().1)?,
                false => (self.place(after.remainder()), after),
            };
            problems.push(WrittenProblem { label, sides: [left, right] });
        }
        Ok(problems)
    }

    /// For what Mer adds to σ, `{X6 ↦ λx, y. X5(y, x)}`: the variable that stays and the one that is
    /// bound, and the place of each argument among the binders, counted from 1.
    fn merging_binding(self) -> Option<([Ident; 2], Vec<usize>)> {
        let (inside, _) = self.braces().ok().filter(|(_, after)| after.is_empty())?;
        let (AppliedVariable { variable, arguments: mut binders }, value) =
            inside.bound_by_an_arrow()?;
        let mut stretches = value.remainder().split('.');
        let stays = self.part(stretches.next_back()?).applied()?;
        let is_sign = |it: char| it.is_whitespace() || "λ\\,".contains(it);
        let names = stretches.flat_map(|it| it.split(is_sign)).filter(|name| !name.is_empty());
        binders.extend(names.map(Name::from));
        let place = |name| binders.iter().position(|it| it == name).map_or(0, |index| index + 1);
        let places = stays.arguments.iter().map(place).collect();
        Some(([stays.variable, variable], places))
    }

    /// What follows `try`.
    pub fn written_step(self) -> Result<Command> {
        let all = self.remainder();
        let (lead, braces) = all.split_at(all.find(['{', '∅']).unwrap_or(all.len()));
        let (rule, words) =
            self.part(lead).raw_word().ok_or_else(|| self.missing("the name of a rule"))?;
        // These two make no problem, and Mer may have a bijection in the braces.
        let makes_none = ["Mer", "Round"].iter().any(|it| it.eq_ignore_ascii_case(&rule.name));
        let binding = self.part(braces).merging_binding().filter(|_| makes_none);
        let (words, problems) = if makes_none && !self.dialect.notation.has_sign(braces) {
            let is_empty = binding.is_some() || braces.chars().all(|it| "{ }∅".contains(it));
            (if is_empty { words } else { Self { from: words.from, ..self } }, Vec::new())
        } else if braces.is_empty() {
            return Err(self.missing("the new problems in braces, or `{}` if there are none"));
        } else {
            let (inside, after) = self.part(braces).braces()?;
            if !after.is_empty() {
                let error = Error::new("unexpected text after the braces");
                return Err(error.at(self.place(after.remainder())));
            }
            (words, inside.problems()?)
        };
        let span = self.place(braces);
        words.words(|words| {
            let mut apply = words.parameters(rule)?;
            if let Some((pair, places)) = binding {
                (apply.at, apply.bijection) =
                    (pair.into(), Some((Bijection::Positions(places), span)));
            }
            Ok(Instruction::Try(WrittenStep { apply, problems, span }).into())
        })
    }

    /// `T, S [at X]`
    pub fn pair(self) -> Result<Command> {
        let is_variable = |word: &str| {
            let number = word.trim_start_matches('?').strip_prefix(['X', 'x']);
            number.is_some_and(|number| number.parse::<u32>().is_ok())
        };
        let (terms, at) = match self.remainder().trim_end().rsplit_once(" at ") {
            Some((terms, word)) if is_variable(word.trim()) => {
                (terms, Some(word.trim().trim_start_matches('?')))
            }
            _ => (self.remainder(), None),
        };
        let placed = |part: &str| ident(self.text, Span::within(self.text, part.trim()));
        let count = self.part(terms).terms()?.terms();
        if count != 2 {
            return Err(
                Error::new(format!("`pair` takes two terms, not {count}")).at(placed(terms).span)
            );
        }
        let (first, second) =
            self.part(terms).cut_after_a_term(|next| next.place(next.remainder()))?;
        Ok(Instruction::Pair {
            terms: [first, second.place(second.remainder())],
            at: at.map(placed),
        }
        .into())
    }

    /// The variable that it begins with, and what follows the arrow after that.
    fn bound_by_an_arrow(self) -> Option<(AppliedVariable, Self)> {
        let arrow_at = |(at, _): (usize, char)| {
            Some((at, ARROWS.iter().find_map(|arrow| self.text[at..].strip_prefix(arrow))?))
        };
        let (at, value) = self.outermost().take_while(|it| it.1 != ',').find_map(arrow_at)?;
        Some((self.part(&self.text[self.from..at]).applied()?, self.part(value)))
    }

    /// What stands in the braces of a substitution.
    fn bindings(mut self) -> Result<Vec<(AppliedVariable, Span)>> {
        let mut bindings = Vec::new();
        while !self.is_empty() {
            let (variable, rest) = self.bound_by_an_arrow().ok_or_else(|| {
                Error::new("expected a variable and its value, as in `X -> g(a)`")
                    .at(self.place(self.remainder()))
            })?;
            let from = |at: usize| Self { from: at.min(self.text.len()), ..self };
            let mut commas = rest.outermost().filter(|it| ",;".contains(it.1)).map(|it| it.0);
            let end = commas.find(|at| from(at + 1).bound_by_an_arrow().is_some());
            let end = end.unwrap_or(self.text.len());
            bindings.push((variable, self.place(&self.text[rest.from..end])));
            self = from(end + 1);
        }
        Ok(bindings)
    }

    /// What follows `check`.
    pub fn proposal(self) -> Result<Command> {
        let before_with = |(at, character): (usize, char)| {
            let lead = self.text[self.from..at].trim_end().strip_suffix("with")?;
            ("{∅".contains(character) && lead.ends_with([' ', '\n'])).then_some((lead, at))
        };
        let Some((term, at)) = self.outermost().find_map(before_with) else {
            return Ok(Instruction::Check(self.terms()?, Vec::new()).into());
        };
        let (mut rest, mut substitutions) = (Self { from: at, ..self }, Vec::new());
        while !rest.is_empty() {
            let (inside, after) = rest.braces()?;
            let span = self.place(&self.text[rest.from..after.from]);
            substitutions.push(WrittenSubstitution { bindings: inside.bindings()?, span });
            let next = after.remainder().trim_start_matches([' ', '\n', ',']);
            rest = self.part(next.strip_prefix("and").unwrap_or(next));
        }
        let code = self.part(term).terms()?;
        if code.terms() > 1 {
            let error = Error::new("substitutions go with one term, and not with a list");
            return Err(error.at(self.place(term)));
        }
        Ok(Instruction::Check(code, substitutions).into())
    }
}
