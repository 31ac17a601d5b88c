//! Terms, equality, matching and generalization from their definitions. It is slow, knows no rules,
//! and shares no code with hopau.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    Lambda(Box<Term>),
    /// A bound variable, by the number of binders between it and its own.
    Bound(usize, Vec<Term>),
    /// A constant, or if capitalized a free variable.
    Named(String, Vec<Term>),
}

use Term::{Bound, Lambda, Named};

/// The one symbol that may have axioms at a function type, (i -> i) -> (i -> i) -> i -> i. Its last
/// argument is no operand.
pub const COMPOSITION: &str = "comp";

/// Which symbols are associative, which commutative, and which have a unit.
#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub associative: BTreeSet<String>,
    pub commutative: BTreeSet<String>,
    pub units: BTreeMap<String, Term>,
}

type Values = BTreeMap<String, Term>;

fn is_variable(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Reads a term in prefix form. Types are skipped.
pub fn parse(text: &str) -> Term {
    fn term(rest: &mut &str, scope: &mut Vec<String>) -> Term {
        *rest = rest.trim_start();
        if let Some((binders, body)) =
            rest.strip_prefix('\\').and_then(|after| after.split_once('.'))
        {
            let outer = scope.len();
            scope.extend(
                binders
                    .split(',')
                    .map(|binder| binder.split(':').next().unwrap().trim().to_owned()),
            );
            *rest = body;
            let body = term(rest, scope);
            return scope.drain(outer..).fold(body, |body, _| Lambda(body.into()));
        }
        let (name, after) = rest.split_at(rest.find(['(', ')', ',']).unwrap_or(rest.len()));
        *rest = after;
        let mut args = Vec::new();
        while let Some(after) = rest.strip_prefix('(') {
            *rest = after;
            args.push(term(rest, scope));
            while let Some(after) = rest.strip_prefix(',') {
                *rest = after;
                args.push(term(rest, scope));
            }
            *rest = rest.strip_prefix(')').unwrap();
        }
        match scope.iter().rev().position(|bound| bound == name) {
            Some(index) => Bound(index, args),
            None => Named(name.into(), args),
        }
    }
    let mut rest = text;
    let whole = term(&mut rest, &mut Vec::new());
    assert_eq!(rest, "", "in {text}");
    whole
}

impl Term {
    /// `None` if `index` has no image for some loose variable.
    pub fn rename(&self, depth: usize, index: &impl Fn(usize) -> Option<usize>) -> Option<Term> {
        let all =
            |args: &[Term]| args.iter().map(|arg| arg.rename(depth, index)).collect::<Option<_>>();
        Some(match self {
            Lambda(body) => Lambda(body.rename(depth + 1, index)?.into()),
            Bound(inner, args) if *inner < depth => Bound(*inner, all(args)?),
            Bound(loose, args) => Bound(index(loose - depth)? + depth, all(args)?),
            Named(name, args) => Named(name.clone(), all(args)?),
        })
    }

    /// The bound variable of which this is the η-long form.
    pub fn as_bound(&self) -> Option<usize> {
        let (mut body, mut binders) = (self, 0);
        while let Lambda(inner) = body {
            (body, binders) = (inner, binders + 1);
        }
        let Bound(index, args) = body else { return None };
        index
            .checked_sub(binders)
            .filter(|_| args.iter().map(Term::as_bound).eq((0..binders).rev().map(Some)))
    }

    pub fn is_pattern(&self) -> bool {
        match self {
            Lambda(body) => body.is_pattern(),
            Named(name, args) if is_variable(name) => {
                args.iter().filter_map(Term::as_bound).collect::<BTreeSet<_>>().len() == args.len()
            }
            Named(_, args) | Bound(_, args) => args.iter().all(Term::is_pattern),
        }
    }

    /// Replaces each variable of a pattern by `value` of its name and arguments.
    pub fn replace(&self, value: &mut impl FnMut(&str, &[Term]) -> Term) -> Term {
        match self {
            Lambda(body) => Lambda(body.replace(value).into()),
            Named(name, args) if is_variable(name) => value(name, args),
            Named(name, args) => {
                Named(name.clone(), args.iter().map(|arg| arg.replace(value)).collect())
            }
            Bound(index, args) => {
                Bound(*index, args.iter().map(|arg| arg.replace(value)).collect())
            }
        }
    }

    /// The instance of a pattern under a substitution that is given as text.
    pub fn instance(&self, values: &BTreeMap<String, String>) -> Term {
        self.replace(&mut |name, args| {
            let body = args.iter().fold(parse(&values[name]), |value, _| match value {
                Lambda(body) => *body,
                other => panic!("{other:?} takes too few arguments for {name}"),
            });
            body.rename(0, &|index| args[args.len() - 1 - index].as_bound()).unwrap()
        })
    }
}

fn group(name: &str, mut args: Vec<Term>) -> Term {
    if args.len() == 1 { args.remove(0) } else { Named(name.into(), args) }
}

/// λy. comp(operands)(y), or the only operand.
fn composition(mut operands: Vec<Term>) -> Term {
    if operands.len() == 1 {
        return operands.remove(0);
    }
    let shifted = operands.iter().map(|it| it.rename(0, &|index| Some(index + 1)).unwrap());
    Lambda(Named(COMPOSITION.into(), shifted.chain([Bound(0, Vec::new())]).collect()).into())
}

/// The inverse of [`composition`].
fn composed(function: Term) -> Vec<Term> {
    let operands = || {
        let Lambda(body) = &function else { return None };
        let Named(name, args) = &**body else { return None };
        let (last, operands) = args.split_last().filter(|_| name == COMPOSITION)?;
        last.as_bound().filter(|&index| index == 0)?;
        operands.iter().map(|it| it.rename(0, &|index| index.checked_sub(1))).collect()
    };
    operands().unwrap_or(vec![function])
}

/// Every way to take one member from each list.
fn product<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.into_iter().fold(vec![Vec::new()], |rows, list| {
        rows.iter()
            .flat_map(|row| {
                list.iter().map(move |last| [&row[..], std::slice::from_ref(last)].concat())
            })
            .collect()
    })
}

impl Theory {
    /// The theory that a script declares.
    pub fn of(script: &str) -> Self {
        let mut theory = Self::default();
        for (keyword, names) in script.lines().filter_map(|line| line.split_once(' ')) {
            let names = || names.split(", ").map(String::from);
            theory.associative.extend(names().filter(|_| ["assoc", "ac"].contains(&keyword)));
            theory.commutative.extend(names().filter(|_| ["comm", "ac"].contains(&keyword)));
            if let Some((f, e)) = names()
                .next()
                .filter(|_| keyword == "unit")
                .as_ref()
                .and_then(|it| it.split_once(' '))
            {
                theory.units.insert(f.into(), parse(e));
            }
        }
        theory
    }

    /// Flattened and sorted, with no unit under its symbol.
    pub fn canonical(&self, term: &Term) -> Term {
        let all = |args: &[Term]| args.iter().map(|arg| self.canonical(arg)).collect::<Vec<_>>();
        match term {
            Lambda(body) => Lambda(self.canonical(body).into()),
            Bound(index, args) => Bound(*index, all(args)),
            Named(name, args) if name == COMPOSITION => {
                let (mut args, is_flat) = (all(args), self.associative.contains(name));
                let further = args.pop();
                let spliced = |operand| if is_flat { composed(operand) } else { vec![operand] };
                let mut args: Vec<Term> = args.into_iter().flat_map(spliced).collect();
                if self.commutative.contains(name) {
                    args.sort();
                }
                Named(name.clone(), args.into_iter().chain(further).collect())
            }
            Named(name, args) => {
                let spliced = |arg| match arg {
                    Named(inner, args) if inner == *name && self.associative.contains(name) => args,
                    other => vec![other],
                };
                let mut args: Vec<Term> = all(args).into_iter().flat_map(spliced).collect();
                if self.commutative.contains(name) {
                    args.sort();
                }
                let Some(unit) = self.units.get(name) else { return Named(name.clone(), args) };
                args.retain(|arg| arg != unit);
                if args.is_empty() { unit.clone() } else { group(name, args) }
            }
        }
    }

    /// Every way for the axioms of `name` to take a first group from `args`, with what is left.
    fn first_groups(&self, name: &str, args: &[Term]) -> BTreeSet<(Vec<Term>, Vec<Term>)> {
        let allowed = |set: &u32| {
            (self.associative.contains(name) || set.count_ones() == 1)
                && (self.commutative.contains(name) || (set + 1).is_power_of_two())
        };
        let members = |set: u32| {
            (0..args.len())
                .filter(|index| set >> index & 1 == 1)
                .map(|index| args[index].clone())
                .collect()
        };
        (1..1u32 << args.len()).filter(allowed).map(|set| (members(set), members(!set))).collect()
    }

    fn matches(&self, mut goals: Vec<(Term, Term)>, mut values: Values) -> bool {
        let Some(goal) = goals.pop() else { return true };
        match goal {
            (Lambda(pattern), Lambda(term)) => goals.push((*pattern, *term)),
            (Named(name, args), term) if is_variable(&name) => {
                let Some(body) = term
                    .rename(0, &|index| args.iter().position(|arg| arg.as_bound() == Some(index)))
                else {
                    return false;
                };
                let body = self.canonical(&body);
                if *values.entry(name).or_insert_with(|| body.clone()) != body {
                    return false;
                }
            }
            (Bound(index, patterns), Bound(other, args)) if index == other => {
                goals.extend(patterns.into_iter().zip(args))
            }
            (Named(name, patterns), term) if self.units.contains_key(&name) => {
                let unit = &self.units[&name];
                let mut splits = vec![[unit.clone(), term.clone()], [term.clone(), unit.clone()]];
                if let Named(other, args) = &term
                    && *other == name
                {
                    let proper =
                        self.first_groups(&name, args).into_iter().filter(|it| !it.1.is_empty());
                    splits.extend(
                        proper.map(|(first, rest)| [first, rest].map(|it| group(&name, it))),
                    );
                }
                return splits.into_iter().any(|[first, rest]| {
                    let both = [
                        (group(&name, patterns[1..].to_vec()), rest),
                        (patterns[0].clone(), first),
                    ];
                    self.matches([&goals[..], &both].concat(), values.clone())
                });
            }
            (Named(name, mut patterns), Named(other, mut args))
                if name == COMPOSITION && other == name =>
            {
                goals.extend(patterns.pop().zip(args.pop()));
                let mut ways =
                    self.first_groups(&name, &args).into_iter().filter(|it| !it.1.is_empty());
                return ways.any(|(first, rest)| {
                    let both = [
                        (composition(patterns[1..].to_vec()), composition(rest)),
                        (patterns[0].clone(), composition(first)),
                    ];
                    self.matches([&goals[..], &both].concat(), values.clone())
                });
            }
            (Named(name, patterns), Named(other, args)) if name == other => {
                if self.associative.contains(&name) || self.commutative.contains(&name) {
                    let mut ways = self
                        .first_groups(&name, &args)
                        .into_iter()
                        .filter(|(_, rest)| rest.len() + 1 >= patterns.len());
                    return ways.any(|(first, rest)| {
                        let both = [
                            (group(&name, patterns[1..].to_vec()), group(&name, rest)),
                            (patterns[0].clone(), group(&name, first)),
                        ];
                        self.matches([&goals[..], &both].concat(), values.clone())
                    });
                }
                goals.extend(patterns.into_iter().zip(args));
            }
            _ => return false,
        }
        self.matches(goals, values)
    }

    pub fn generalizes(&self, pattern: &Term, term: &Term) -> bool {
        // Sorting would put the variables first, where they have the most ways to go wrong.
        fn rigid_first(theory: &Theory, term: Term) -> Term {
            match term {
                Lambda(body) => Lambda(rigid_first(theory, *body).into()),
                Named(name, args) if theory.commutative.contains(&name) && name != COMPOSITION => {
                    Named(name, args.into_iter().rev().collect())
                }
                other => other,
            }
        }
        self.matches(
            vec![(rigid_first(self, self.canonical(pattern)), self.canonical(term))],
            Values::new(),
        )
    }

    pub fn equivalent(&self, a: &Term, b: &Term) -> bool {
        self.generalizes(a, b) && self.generalizes(b, a)
    }

    /// Every pattern that generalizes `term` and has the one variable `H` in all its holes, each taken
    /// for a variable of its own. Bound variables have base types.
    fn outlines(&self, term: &Term, depth: usize) -> BTreeSet<Term> {
        let (name, args) = match term {
            Lambda(body) => {
                return self
                    .outlines(body, depth + 1)
                    .into_iter()
                    .map(|body| Lambda(body.into()))
                    .collect();
            }
            Bound(..) => ("", &[][..]),
            Named(name, args) => (name.as_str(), &args[..]),
        };
        let arguments = (0..1 << depth)
            .map(|set| (0..depth).filter(|index| set >> index & 1 == 1).collect::<Vec<_>>());
        let covering = arguments.filter(|indices| {
            term.rename(0, &|index| indices.contains(&index).then_some(0)).is_some()
        });
        let mut found: BTreeSet<Term> = covering
            .map(|indices| {
                Named(
                    "H".into(),
                    indices.into_iter().map(|index| Bound(index, Vec::new())).collect(),
                )
            })
            .collect();
        let all = |parts: &[Term]| {
            product(parts.iter().map(|part| self.outlines(part, depth).into_iter().collect()))
        };
        if self.associative.contains(name) {
            for (first, rest) in
                self.first_groups(name, args).into_iter().filter(|(_, rest)| !rest.is_empty())
            {
                found.extend(
                    all(&[group(name, first), group(name, rest)])
                        .into_iter()
                        .map(|args| self.canonical(&Named(name.into(), args))),
                );
            }
        } else if name.is_empty() {
            found.insert(term.clone());
        } else if !is_variable(name) {
            found.extend(all(args).into_iter().map(|args| Named(name.into(), args)));
        }
        found
    }

    /// Every pattern that generalizes both terms, up to the names of its variables.
    pub fn generalizations(&self, left: &Term, right: &Term) -> Vec<Term> {
        let mut found = Vec::new();
        for outline in self.outlines(&self.canonical(left), 0) {
            let mut holes: Vec<Vec<Term>> = Vec::new();
            let linear = outline.replace(&mut |_, args| {
                holes.push(args.to_vec());
                Named(format!("X{}", holes.len()), args.to_vec())
            });
            if !self.generalizes(&linear, right) {
                continue;
            }
            // Each hole has a variable of its own, or that of an earlier hole with its arguments in any order.
            let fillers = holes.iter().enumerate().map(|(hole, args)| {
                let orders = product(vec![args.clone(); args.len()])
                    .into_iter()
                    .filter(|order| args.iter().all(|arg| order.contains(arg)));
                let earlier = (0..hole).filter(|&other| holes[other].len() == args.len());
                let shared = earlier.flat_map(|other| {
                    orders.clone().map(move |order| Named(format!("X{other}"), order))
                });
                shared.chain([Named(format!("X{hole}"), args.clone())]).collect()
            });
            for fillers in product(fillers) {
                let mut fillers = fillers.into_iter();
                let pattern = outline.replace(&mut |_, _| fillers.next().unwrap());
                if self.generalizes(&pattern, left) && self.generalizes(&pattern, right) {
                    found.push(pattern);
                }
            }
        }
        found
    }
}
