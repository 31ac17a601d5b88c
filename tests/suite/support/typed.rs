//! Seeded problems over two base types, and their generalizations found without any rule.
//!
//! Every instance of a pattern is reached by steps of three sorts: a variable gets a head, becomes another
//! variable, or loses an argument. A random walk takes those that lead to a generalization again.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::oracle::Term::{Bound, Lambda, Named};
use super::oracle::{COMPOSITION, Term, Theory};

/// The base types are `i` and `j`. Among parameters, `F` is `i -> i`.
type Type = char;

/// Each constant with its parameters and its result.
const SIGNATURE: [(&str, &str, Type); 15] = [
    ("a", "", 'i'),
    ("b", "", 'i'),
    ("e", "", 'i'),
    ("m", "", 'j'),
    ("n", "", 'j'),
    ("nil", "", 'j'),
    ("g", "i", 'i'),
    ("h", "j", 'i'),
    ("p", "ii", 'i'),
    ("f", "ii", 'i'),
    ("s", "ii", 'i'),
    ("cat", "jj", 'j'),
    ("eq", "jj", 'i'),
    ("same", "FF", 'j'),
    (COMPOSITION, "FFi", 'i'),
];

fn entry(name: &str) -> (&'static str, Type) {
    SIGNATURE.iter().find(|it| it.0 == name).map(|it| (it.1, it.2)).unwrap()
}

/// Some problems: their axioms, and the heads to draw from. A repeated head is likelier.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub axioms: &'static str,
    pub heads: &'static [&'static str],
    /// Symbols a side, at most.
    pub size: usize,
}

pub struct Problem {
    pub script: String,
    pub sides: [String; 2],
    pub theory: Theory,
    terms: [Term; 2],
    binders: Vec<Type>,
}

fn size(term: &Term) -> usize {
    match term {
        Lambda(body) => size(body),
        Named(name, _) if name.starts_with('X') => 1,
        Bound(_, args) | Named(_, args) => 1 + args.iter().map(size).sum::<usize>(),
    }
}

pub fn text(term: &Term, depth: usize) -> String {
    let all = |args: &[Term]| args.iter().map(|it| text(it, depth)).collect::<Vec<_>>().join(", ");
    match term {
        Lambda(body) => format!("\\x{depth}. {}", text(body, depth + 1)),
        Bound(index, _) => format!("x{}", depth - 1 - index),
        Named(name, args) if args.is_empty() => name.clone(),
        Named(name, args) if name == COMPOSITION => {
            let (operands, further) = args.split_at(args.len() - 1);
            format!("{name}({})({})", all(operands), all(further))
        }
        Named(name, args) => format!("{name}({})", all(args)),
    }
}

impl Family {
    /// `scope` has the innermost binder first.
    fn grow(&self, rng: &mut Rng, ty: Type, size: usize, scope: &[Type]) -> Term {
        if ty == 'F' {
            let inner = [&['i'], scope].concat();
            let innermost = || Bound(0, Vec::new());
            let body = match rng.u8(..4) {
                0 => Named("g".into(), vec![innermost()]),
                1 if size > 2 && self.heads.contains(&COMPOSITION) => {
                    let operands = [(); 2].map(|()| self.grow(rng, 'F', size / 2, &inner));
                    Named(COMPOSITION.into(), operands.into_iter().chain([innermost()]).collect())
                }
                _ => self.grow(rng, 'i', size.min(3), &inner),
            };
            return Lambda(body.into());
        }
        let fits = |name: &&&str| entry(name).1 == ty && entry(name).0.len() < size;
        let inner = self.heads.iter().filter(fits).filter(|name| !entry(name).0.is_empty());
        let Some(&name) = rng.choice(inner.collect::<Vec<_>>()) else {
            let bound =
                (0..scope.len()).filter(|&it| scope[it] == ty).map(|it| Bound(it, Vec::new()));
            let constants = self.heads.iter().filter(fits).map(|&it| Named(it.into(), Vec::new()));
            return rng.choice(bound.chain(constants).collect::<Vec<_>>()).unwrap();
        };
        let parameters = entry(name).0;
        let mut sizes = vec![1; parameters.len()];
        (parameters.len() + 1..size).for_each(|_| sizes[rng.usize(..parameters.len())] += 1);
        let args = parameters.chars().zip(sizes).map(|(ty, size)| self.grow(rng, ty, size, scope));
        Named(name.into(), args.collect())
    }

    /// A copy with some subterms drawn anew, and some arguments exchanged.
    fn vary(&self, rng: &mut Rng, term: &Term, ty: Type, scope: &[Type]) -> Term {
        match term {
            _ if rng.usize(..2 + size(term)) == 0 => {
                let size = rng.usize(1..=size(term) + 1);
                self.grow(rng, ty, size, scope)
            }
            Lambda(body) => Lambda(self.vary(rng, body, 'i', &[&['i'], scope].concat()).into()),
            Bound(..) => term.clone(),
            Named(name, args) => {
                let types = entry(name).0.chars();
                let mut args: Vec<_> =
                    args.iter().zip(types).map(|(it, ty)| self.vary(rng, it, ty, scope)).collect();
                if args.len() > 1 && rng.u8(..3) == 0 {
                    args.swap(0, 1);
                }
                Named(name.clone(), args)
            }
        }
    }

    pub fn problem(&self, seed: u64) -> Problem {
        let rng = &mut Rng::with_seed(seed);
        let binders: Vec<Type> =
            (0..rng.usize(..3)).map(|_| ['i', 'i', 'j'][rng.usize(..3)]).collect();
        let scope: Vec<Type> = binders.iter().rev().copied().collect();
        let size = rng.usize(self.size / 2..=self.size);
        let left = self.grow(rng, 'i', size, &scope);
        let right = match seed % 3 {
            0 => self.grow(rng, 'i', size - 1, &scope),
            _ => self.vary(rng, &left, 'i', &scope),
        };
        let lambdas: String =
            binders.iter().enumerate().map(|(at, ty)| format!("\\x{at}:{ty}. ")).collect();
        let sides = [&left, &right].map(|side| lambdas.clone() + &text(side, binders.len()));
        let declare = |&(name, parameters, result): &(&str, &str, Type)| {
            let arrows: String = parameters.chars().map(|ty| format!("{ty} -> ")).collect();
            format!("const {name} : {}{result}\n", arrows.replace('F', "(i -> i)"))
        };
        let types: String = SIGNATURE.iter().map(declare).collect();
        let script = format!("{}\n{types}problem {} =^= {}\n", self.axioms, sides[0], sides[1]);
        // A unit counts only if it or its symbol occurs.
        let mut theory = Theory::of(self.axioms);
        let words: Vec<&str> =
            sides.iter().flat_map(|it| it.split(|sign: char| !sign.is_alphanumeric())).collect();
        theory
            .units
            .retain(|f, e| words.contains(&f.as_str()) || words.contains(&text(e, 0).as_str()));
        let terms =
            [left, right].map(|body| binders.iter().fold(body, |body, _| Lambda(body.into())));
        Problem { script, sides, theory, terms, binders }
    }
}

/// The types of the arguments of each variable, and its own.
type Variables = BTreeMap<String, (Vec<Type>, Type)>;

/// A new variable over these indices.
fn fresh(variables: &mut Variables, over: Vec<(usize, Type)>, result: Type) -> Term {
    let (name, (indices, types)): (_, (Vec<_>, _)) =
        (format!("X{}", variables.len()), over.into_iter().unzip());
    variables.insert(name.clone(), (types, result));
    Named(name, indices.into_iter().map(|index| Bound(index, Vec::new())).collect())
}

/// A value for a variable with these parameters, without its λs.
fn step(rng: &mut Rng, variables: &mut Variables, present: &[String], name: &str) -> Option<Term> {
    let (types, result) = variables[name].clone();
    let mut parameters: Vec<(usize, Type)> = (0..types.len()).rev().zip(types).collect();
    Some(match rng.u8(..8) {
        0 => {
            parameters.remove(rng.choice(0..parameters.len())?);
            fresh(variables, parameters, result)
        }
        1 => Bound(rng.choice(&parameters).filter(|it| it.1 == result)?.0, Vec::new()),
        2 | 3 => {
            rng.shuffle(&mut parameters);
            let (indices, types): (Vec<_>, _) = parameters.into_iter().unzip();
            let other = rng.choice(present).filter(|&other| variables[other] == (types, result))?;
            Named(
                other.clone(),
                indices.into_iter().map(|index| Bound(index, Vec::new())).collect(),
            )
        }
        _ => {
            let &(head, types, _) = rng.choice(&SIGNATURE).filter(|it| it.2 == result)?;
            let argument = |ty| match ty {
                'F' => {
                    let shifted = parameters.iter().map(|&(index, ty)| (index + 1, ty));
                    Lambda(fresh(variables, shifted.chain([(0, 'i')]).collect(), 'i').into())
                }
                _ => fresh(variables, parameters.clone(), ty),
            };
            Named(head.into(), types.chars().map(argument).collect())
        }
    })
}

impl Problem {
    pub fn is_generalization(&self, pattern: &Term) -> bool {
        self.terms.iter().all(|side| self.theory.generalizes(pattern, side))
    }

    /// The end of a random walk from the most general pattern.
    pub fn some_generalization(&self, rng: &mut Rng) -> Term {
        let mut variables = Variables::new();
        let over = (0..self.binders.len()).rev().zip(self.binders.iter().copied()).collect();
        let mut pattern = self
            .binders
            .iter()
            .fold(fresh(&mut variables, over, 'i'), |body, _| Lambda(body.into()));
        let largest = 4 + self.terms.iter().map(size).max().unwrap();
        for _ in 0..400 {
            let mut present = Vec::new();
            pattern.replace(&mut |name, _| {
                present.push(name.to_owned());
                Bound(0, Vec::new())
            });
            let Some(name) = rng.choice(&present) else { break };
            let Some(body) = step(rng, &mut variables, &present, name) else { continue };
            let instance = self.theory.canonical(&pattern.replace(&mut |other, args| match other
                == name
            {
                true => body.rename(0, &|index| args[args.len() - 1 - index].as_bound()).unwrap(),
                false => Named(other.into(), args.to_vec()),
            }));
            if size(&instance) <= largest && self.is_generalization(&instance) {
                pattern = instance;
            }
        }
        pattern
    }
}
