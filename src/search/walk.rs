//! One pass over both terms that makes one generalization. With arguments paired in their written
//! order it gives the syntactic lgg.

use crate::calculus::{Form, Goal, Pair, Solution};
use crate::limits::deep;
use crate::term::{Args, Axioms, Equality, Head, Kinds, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// Says how to pair the arguments of a symbol with axioms.
pub trait Strategy {
    /// `None` is the syntactic way.
    fn pairs(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        sides: [TermId; 2],
    ) -> Timed<Option<Vec<Pair>>>;

    /// Whether it is also to be asked where just one side has a head with a unit.
    fn uses_units(&self) -> bool {
        false
    }

    /// A generalization that is known without a walk.
    fn known(&self, _: &Terms, _sides: [TermId; 2]) -> Option<TermId> {
        None
    }
}

/// Reads f(t1, ..., tn) as f(t1, f(t2, ...)), with every symbol free.
pub struct Syntactic;

impl Strategy for Syntactic {
    fn pairs(&mut self, _: &mut Terms, _: Scope, _: [TermId; 2]) -> Timed<Option<Vec<Pair>>> {
        Ok(None)
    }
}

pub struct Walk<'w, S> {
    pub terms: &'w mut Terms,
    pub kinds: &'w mut Kinds,
    pub strategy: &'w mut S,
}

/// Sol and Mer at once: the variable of the problem's kind. Kind n has the variable n.
pub fn solve(
    terms: &mut Terms,
    kinds: &mut Kinds,
    scope: Scope,
    sides: [TermId; 2],
) -> Timed<TermId> {
    let (kind, arguments) = kinds.classify(terms, scope, sides)?;
    Ok(terms.variable(kind.var(), scope, &arguments))
}

/// The two terms that a pair of the arguments of `sides` makes.
pub fn paired(terms: &mut Terms, sides: [TermId; 2], pair: &Pair) -> [TermId; 2] {
    let groups = [0, 1].map(|side| {
        let args: Args =
            pair[side].iter().map(|&position| terms.args(sides[side])[position as usize]).collect();
        terms.group(terms.head(sides[side]), &args)
    });
    terms.facing(terms.head(sides[0]), groups)
}

/// The operands of each side under f, however few they are. These are lists, and not terms.
pub fn operand_lists(terms: &mut Terms, f: Head, sides: [TermId; 2]) -> [TermId; 2] {
    sides.map(|side| {
        let operands = Args::from_slice(terms.ungroup(f, &side));
        terms.app(f, &operands)
    })
}

impl<S: Strategy> Walk<'_, S> {
    pub fn goals(&mut self, goals: &[Goal]) -> Timed<Vec<TermId>> {
        let generalize = |&Goal { scope, sides, is_solved, .. }| match is_solved {
            true => solve(self.terms, self.kinds, scope, sides),
            false => self.generalize(scope, sides),
        };
        goals.iter().map(generalize).collect()
    }

    pub fn generalize(&mut self, scope: Scope, sides @ [t, s]: [TermId; 2]) -> Timed<TermId> {
        if t == s && !self.terms.has_variable(t) {
            return Ok(t);
        }
        self.terms.tick()?;
        if let Some(f) = self.terms.unit_head(sides).filter(|_| self.strategy.uses_units()) {
            return deep(|| self.with_unit(f, scope, sides));
        }
        let head = self.terms.head(t);
        match (Form::of(self.terms, sides), head) {
            (Form::Clash, _) => solve(self.terms, self.kinds, scope, sides),
            (_, Head::Lambda(binder)) => {
                let inner = self.terms.scopes.extend(scope, binder);
                deep(|| self.zip(inner, sides))
            }
            (Form::Decomposable(Axioms::FREE) | Form::Alike(Axioms::FREE), _) => {
                deep(|| self.zip(scope, sides))
            }
            _ => deep(|| self.equational(scope, sides)),
        }
    }

    /// Pairs the arguments in order. The last of the shorter side takes the rest of the longer.
    fn zip(&mut self, scope: Scope, sides: [TermId; 2]) -> Timed<TermId> {
        let head = self.terms.common_head(sides);
        let arities = sides.map(|side| self.terms.args(side).len());
        let count = arities[0].min(arities[1]);
        let mut parts = Args::new();
        for position in 0..count {
            let pair = match position + 1 < count || arities[0] == arities[1] {
                true => sides.map(|side| self.terms.args(side)[position]),
                false => self.tails(sides, position),
            };
            parts.push(self.generalize(scope, pair)?);
        }
        Ok(self.terms.app(head, &parts))
    }

    #[inline(never)]
    fn tails(&mut self, sides: [TermId; 2], from: usize) -> [TermId; 2] {
        let pair = sides.map(|side| (from as u32..self.terms.args(side).len() as u32).collect());
        paired(self.terms, sides, &pair)
    }

    #[inline(never)]
    fn equational(&mut self, scope: Scope, sides: [TermId; 2]) -> Timed<TermId> {
        if let Some(known) = self.strategy.known(self.terms, sides) {
            return Ok(known);
        }
        match self.strategy.pairs(self.terms, scope, sides)? {
            Some(pairs) => self.join(scope, sides, pairs),
            None => self.zip(scope, sides),
        }
    }

    #[inline(never)]
    fn with_unit(&mut self, f: Head, scope: Scope, sides: [TermId; 2]) -> Timed<TermId> {
        if let Some(known) = self.strategy.known(self.terms, sides) {
            return Ok(known);
        }
        let lists = operand_lists(self.terms, f, sides);
        match self.strategy.pairs(self.terms, scope, lists)? {
            Some(pairs) if pairs.len() > 1 => {
                self.join(scope, lists, pairs).map(|it| self.terms.flatten(it))
            }
            _ => solve(self.terms, self.kinds, scope, sides),
        }
    }

    /// The answer is written in the order of the left side.
    fn join(&mut self, scope: Scope, sides: [TermId; 2], mut pairs: Vec<Pair>) -> Timed<TermId> {
        if self.terms.axioms(self.terms.head(sides[0])).can_reorder() {
            pairs.sort_unstable_by_key(|pair| pair[0].first().copied().unwrap_or(u32::MAX));
        }
        let mut parts = Args::with_capacity(pairs.len());
        for pair in &pairs {
            let pair = paired(self.terms, sides, pair);
            parts.push(self.generalize(scope, pair)?);
        }
        let head = self.terms.common_head(sides);
        Ok(self.terms.app(head, &parts))
    }
}

/// One walk with a store of its own.
pub fn walk(
    terms: &mut Terms,
    goals: &[Goal],
    equality: Equality,
    strategy: &mut impl Strategy,
) -> Timed<Solution> {
    let mut kinds = Kinds::new(equality);
    let parts = Walk { terms, kinds: &mut kinds, strategy }.goals(goals)?;
    Ok(Solution::new(parts, (0..).map(Var).zip(kinds.members).collect()))
}

/// The syntactic lgg: every symbol is free, and Mer is up to renaming only.
pub fn syntactic(terms: &mut Terms, goals: &[Goal]) -> Timed<Solution> {
    walk(terms, goals, Equality::Syntactic, &mut Syntactic)
}

/// The syntactic lggs of some pairs of terms in one scope, with one store.
pub fn generalize_syntactically(
    terms: &mut Terms,
    scope: Scope,
    pairs: &[[TermId; 2]],
) -> Timed<Solution> {
    let goals: Vec<_> = pairs.iter().map(|&sides| Goal::new(scope, sides)).collect();
    syntactic(terms, &goals)
}
