//! A schema and its members as terms, each member confirmed by the kernel's matcher.

use super::collection::{Collection, Origin};
use super::draft::{Draft, Stroke};
use super::forest::{At, Forest};
use super::matches::{Match, SchemaMatcher};
use super::saving::Cover;
use crate::limits::deep;
use crate::notation::{Dialect, Name};
use crate::term::matching::Pattern;
use crate::term::{
    Args, Axioms, Copier, Copies, Head, Loose, Printer, Scope, TermId, Terms, Var, WHOLE,
};

/// The work that the matcher may take on one member.
const MATCHING: usize = 2_000_000;

#[derive(Clone, Debug)]
pub struct Schema {
    /// The arena of all terms here.
    pub terms: Terms,
    pub term: TermId,
    pub saving: usize,
    /// In the order of their first occurrence.
    pub variables: Vec<SchemaVariable>,
    pub members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub struct SchemaVariable {
    pub name: Name,
    /// For a head variable, its axioms.
    pub axioms: Option<Axioms>,
    /// Whether it stands only for variables of the input.
    pub is_renaming: bool,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub origin: Origin,
    /// A variable that is bound around the member is a free one here.
    term: TermId,
    /// For each variable. That of a head variable is a symbol without arguments.
    pub values: Vec<TermId>,
}

/// Makes the term that some steps spell.
struct Speller<'s> {
    forest: &'s Forest,
    draft: &'s Draft,
    /// For each step that is a symbol, and for each variable, its head in the new arena.
    heads: Vec<Option<Head>>,
    variables: Vec<Head>,
    /// For each variable, the depths of the binders that it is applied to.
    parameters: Vec<Vec<u32>>,
}

impl Speller<'_> {
    /// The schema, and for each member the values that the kernel's matcher finds.
    fn matched(&self, terms: &mut Terms, members: &[TermId]) -> Option<(TermId, Vec<Vec<TermId>>)> {
        let schema = self.subterm(terms, &mut (0, 0), Scope::EMPTY);
        let pattern = Pattern::new(terms, schema, &mut |_| false).ok()?;
        let values = |&member| {
            let found = terms.wind_up(MATCHING, |terms| pattern.substitution(terms, member))??;
            let value = |&head: &Head| Some(found.iter().find(|it| it.0 == head)?.1);
            self.variables.iter().map(value).collect()
        };
        Some((schema, members.iter().map(values).collect::<Option<_>>()?))
    }

    /// `done` counts the steps and the variables so far.
    fn subterm(&self, terms: &mut Terms, done: &mut (usize, usize), scope: Scope) -> TermId {
        let (step, symbol) = (self.draft.steps[done.0], self.heads[done.0]);
        let variable = if let Stroke::Again(earlier) = step { earlier as usize } else { done.1 };
        done.0 += 1;
        done.1 += usize::from(matches!(step, Stroke::Head(_) | Stroke::Name | Stroke::Variable));
        let head = symbol.unwrap_or_else(|| self.variables[variable]);
        let Some(label) = self.draft.label_of(step).map(|id| self.forest.labels[id as usize])
        else {
            let index = |depth| terms.scopes.depth(scope) - 1 - depth;
            let indices: Vec<u32> = self.parameters[variable].iter().map(index).collect();
            return terms.applied_to_bound(head, scope, &indices);
        };
        let inner = match head {
            Head::Lambda(binder) => terms.scopes.extend(scope, binder),
            _ => scope,
        };
        let (mut args, is_closed) = (Args::new(), label.axioms.has_choice());
        while match is_closed {
            true => self.draft.steps[done.0] != Stroke::Close,
            false => args.len() < label.arity as usize,
        } {
            args.push(deep(|| self.subterm(terms, done, inner)));
        }
        done.0 += usize::from(is_closed);
        terms.app(head, &args)
    }
}

/// For each variable, all binders that are around each of its occurrences.
fn widest_parameters(forest: &Forest, steps: &[Stroke]) -> Vec<Vec<u32>> {
    let (mut draft, mut parameters) = (Draft::new(), Vec::<Vec<u32>>::new());
    for &step in steps {
        let binders = draft.holes.last().map_or(0, |hole| hole.binders);
        match step {
            Stroke::Again(variable) => parameters[variable as usize].truncate(binders as usize),
            Stroke::Head(_) | Stroke::Name | Stroke::Variable => {
                parameters.push((0..binders).collect())
            }
            Stroke::Symbol(_) | Stroke::Close => {}
        }
        draft.take(forest, step);
    }
    parameters
}

/// The operands that a match has, if its root is associative, and else the root alone.
fn operands(matcher: &SchemaMatcher, found: &Match) -> Vec<At> {
    let (forest, left_over) = (matcher.forest, Vec::from_iter(matcher.left_over(found)));
    if !forest.is_joint(found.root) && left_over.is_empty() {
        vec![found.root]
    } else if forest.label(found.root).has_joints() {
        let end = left_over.first().copied().unwrap_or(forest.node(found.root).end);
        let next = |&last: &At| Some(forest.node(last).end + 1).filter(|&next| next < end);
        std::iter::successors(Some(found.root + 1), next).collect()
    } else {
        forest.arguments(found.root).filter(|at| !left_over.contains(at)).collect()
    }
}

fn copy_member(copier: &mut Copier, forest: &Forest, root: At, operands: &[At]) -> TermId {
    let copy = |&at: &At| copier.term(forest.node(at).term, forest.node(at).scope);
    let operands: Args = operands.iter().map(copy).collect();
    let head = copier.head(forest.label(root).head);
    if let [whole] = operands[..] { whole } else { copier.to.terms.app(head, &operands) }
}

impl Schema {
    /// `None` unless the kernel's matcher confirms every member.
    pub(super) fn new(
        collection: &Collection,
        matcher: &SchemaMatcher,
        draft: &Draft,
        Cover { saving, members: matches }: &Cover,
    ) -> Option<Self> {
        let (forest, from, mut arena) =
            (matcher.forest, &collection.arena.terms, Copies::default());
        let parts: Vec<_> = matches.iter().map(|found| operands(matcher, found)).collect();
        let [shown, posed] = [Loose::Constant, Loose::Variable].map(|loose| {
            let mut copier = arena.from(from, loose);
            let copy = |(found, parts): (&Match, &Vec<At>)| {
                copy_member(&mut copier, forest, found.root, parts)
            };
            matches.iter().zip(&parts).map(copy).collect::<Vec<_>>()
        });

        // The binders get the names that they have in the first member.
        let mut copier = arena.from(from, Loose::Constant);
        let mut written = matcher.covered(draft, &matches[0]).into_iter();
        let heads = draft.steps.iter().map(|&step| {
            let Stroke::Symbol(id) = step else { return None };
            let head = forest.labels[id as usize].head;
            let is_binder = matches!(head, Head::Lambda(_));
            let named = is_binder.then(|| written.find(|&at| forest.node(at).label == id));
            Some(copier.head(named.flatten().map_or(head, |at| from.head(forest.node(at).term))))
        });
        let heads = heads.collect();
        let (variables, own) = name_variables(&mut copier, forest, draft);
        let parameters = widest_parameters(forest, &draft.steps);
        let mut speller = Speller { forest, draft, heads, variables: own, parameters };

        let mut terms = arena.finish();
        let (mut term, mut all) = speller.matched(&mut terms, &shown)?;
        if speller.parameters.iter().any(|depths| !depths.is_empty()) {
            for (variable, depths) in speller.parameters.iter_mut().enumerate() {
                if variables[variable].axioms.is_none() {
                    keep_used(&terms, depths, all.iter().map(|values| values[variable]));
                }
            }
            (term, all) = speller.matched(&mut terms, &shown)?;
        }
        let member = |((parts, term), values): ((&Vec<At>, _), _)| Member {
            origin: collection.origin(parts[0]),
            term,
            values,
        };
        let members = parts.iter().zip(posed).zip(all).map(member).collect();
        Some(Self { terms, term, saving: *saving as usize, variables, members })
    }

    /// The text of each member, to be read as a term of its own.
    pub fn member_texts(&self, dialect: &Dialect) -> impl Iterator<Item = String> {
        let printer = Printer::new(&self.terms, Scope::EMPTY).with_types(true);
        let mut printer = printer.in_dialect(dialect);
        self.members.iter().map(move |member| printer.show(member.term, WHOLE).text())
    }
}

/// X1, X2, ... and F1, F2, ..., each with its head in the new arena.
fn name_variables(
    copier: &mut Copier,
    forest: &Forest,
    draft: &Draft,
) -> (Vec<SchemaVariable>, Vec<Head>) {
    let mut numbers = [0, 0];
    let named = |&step: &Stroke| {
        let family = draft.label_of(step).map(|id| copier.head(forest.labels[id as usize].head));
        let likeness = family.and_then(|symbol| copier.to.terms.likeness(symbol));
        let (letter, number) = match likeness {
            Some(_) => ('F', &mut numbers[0]),
            None => ('X', &mut numbers[1]),
        };
        *number += 1;
        let name: Name = format!("{letter}{number}").into();
        let head = likeness.map_or(Head::Var(Var(*number)), |likeness| {
            copier.to.terms.add_head_variable(name.clone(), likeness, None)
        });
        let axioms = likeness.map(|(_, axioms)| axioms);
        (SchemaVariable { name, axioms, is_renaming: step == Stroke::Name }, head)
    };
    draft.variables.iter().map(named).unzip()
}

/// Keeps the parameters that one of these values uses.
fn keep_used(terms: &Terms, parameters: &mut Vec<u32>, values: impl Iterator<Item = TermId>) {
    let mut is_used = vec![false; parameters.len()];
    for value in values.filter(|&value| matches!(terms.head(value), Head::Lambda(_))) {
        let body = parameters.iter().fold(value, |value, _| terms.args(value)[0]);
        for index in terms.loose(&[body]) {
            is_used[parameters.len() - 1 - index as usize] = true;
        }
    }
    parameters.retain(|&depth| is_used[depth as usize]);
}
