//! What posing a problem points out: readings that are right, and may not be what was meant.

use rustc_hash::FxHashMap;

use crate::english::{list, quote};
use crate::notation::doubt::Doubt;
use crate::notation::name::TUPLE;
use crate::term::{Declarations, Elaborated, Terms, TypeId};

/// Names in one note, and notes on constants that are several symbols.
const MOST: usize = 3;
/// Variables that are sought in the text of each side.
const SOUGHT: usize = 100;

/// For the problem that was read from `text`.
pub fn notes(
    terms: &Terms,
    declarations: &Declarations,
    read: &Elaborated,
    text: &str,
) -> Vec<String> {
    let mut notes = Vec::new();
    if read.remarks.needs_format_2_reading {
        notes.push("This is read as format 2 read it, so that its steps still apply. Typed anew, it means something else.".into());
    }
    if !terms.signature.writing.is_typed {
        return notes;
    }
    let has = |name: &str| terms.signature.inputs().any(|(_, symbol)| &*symbol.name == name);
    let is_type =
        |name: &str| declarations.types.values().flat_map(|ty| &ty.names).any(|it| &**it == name);
    let doubts = read.remarks.doubts.iter().map(|(doubt, span)| (doubt, span.of(text)));
    let doubts = doubts.filter(|&(doubt, word)| match doubt {
        Doubt::TailAsType => !is_type(word),
        Doubt::ShortQuantifier => terms.signature.inputs().any(|(_, symbol)| symbol.is_variable),
        _ => true,
    });
    notes.extend(doubts.map(|(doubt, word)| doubt.note(word)));
    let uneven = read.remarks.binders.filter(|&[fewest, most]| 0 < fewest && fewest < most);
    notes.extend(uneven.map(|[fewest, most]| format!(
        "The numbers of binders differ: one side has {most}, and another {fewest}, so its body is taken for a function."
    )));
    // Both of those make constants seem to have several types.
    if read.is_overloaded
        && uneven.is_none()
        && read.remarks.doubts.place_of(Doubt::MissingComma).is_none()
    {
        notes.extend(overloaded(terms));
    }
    notes.extend(capitals(terms, declarations, read, text));
    if has("_") {
        notes.push(
            "`_` is a constant; under `notation prolog` it is a new variable each time.".into(),
        );
    }
    if has("fun") && has("=>") {
        notes.push(
            "`fun` is a constant here, and `=>` an operator: an abstraction is `fun x => t`."
                .into(),
        );
    }
    notes
}

/// The free variables that look like constructors: they are applied, or are words that two sides have.
fn capitals(
    terms: &Terms,
    declarations: &Declarations,
    read: &Elaborated,
    text: &str,
) -> Option<String> {
    let is_shared_word = |name: &str| {
        name.chars().filter(|it| it.is_alphabetic()).count() > 2
            && read.terms.iter().filter(|(_, side)| side.of(text).contains(name)).nth(1).is_some()
    };
    let variables = terms.signature.inputs().map(|(_, symbol)| symbol);
    let variables = variables.filter(|symbol| symbol.is_variable && !symbol.name.starts_with('?'));
    let applied = variables
        .enumerate()
        .filter(|(index, symbol)| {
            terms.types.size(symbol.ty) > 1 || (*index < SOUGHT && is_shared_word(&symbol.name))
        })
        .map(|(_, symbol)| symbol);
    let unsaid = applied.filter(|symbol| !declarations.variables.contains(&symbol.name)).take(MOST);
    let names: Vec<&str> = unsaid
        .map(|symbol| &*symbol.name)
        .filter(|name| !text.contains(&format!("?{name}")))
        .collect();
    let declaration = quote(&format!("const {}", names.join(", ")));
    match names[..] {
        [] => None,
        [name] => {
            Some(format!("{} is a free variable; {declaration} makes it a constant.", quote(name)))
        }
        _ => Some(format!(
            "{} are free variables; {declaration} makes them constants.",
            list(names.iter().map(|name| quote(name)), "and")
        )),
    }
}

fn overloaded(terms: &Terms) -> Vec<String> {
    let (mut order, mut uses) = (Vec::new(), FxHashMap::<&str, Vec<TypeId>>::default());
    for (_, symbol) in terms.signature.inputs().filter(|(_, symbol)| !symbol.is_variable) {
        let types = uses.entry(&symbol.name).or_default();
        types.push(symbol.ty);
        order.extend((types.len() == 2).then_some(&*symbol.name));
    }
    let note = |name: &str| {
        let mut arities: Vec<usize> =
            uses[name].iter().map(|&ty| terms.types.parameters(ty).count()).collect();
        arities.sort_unstable();
        let is_uneven = arities.windows(2).all(|pair| pair[0] < pair[1]);
        let ways: Vec<String> = match is_uneven {
            true if name == TUPLE || name == "-" && arities == [1, 2] => return None,
            true => arities.iter().map(usize::to_string).collect(),
            false => uses[name].iter().map(|&ty| quote(&terms.types.show(ty, 40))).collect(),
        };
        let more = (ways.len() > MOST).then(|| "more".into());
        let ways = list(ways.into_iter().take(MOST).chain(more), "and");
        let (subject, own) = (quote(name), "and each is a symbol of its own");
        Some(match is_uneven {
            true if arities[0] > 1 => {
                format!(
                    "{subject} is used with {ways} arguments, {own}; `assoc {name}` makes them one."
                )
            }
            true => format!("{subject} is used with {ways} arguments, {own}."),
            false => format!("{subject} is used at the types {ways}, {own}."),
        })
    };
    let mut notes: Vec<String> = order.into_iter().filter_map(note).take(MOST + 1).collect();
    if let Some(last) = notes.get_mut(MOST) {
        *last = "So it is with more constants.".into();
    }
    notes
}
