//! What posing a problem points out: readings that are right, and may not be what was meant.

use rustc_hash::FxHashMap;

use crate::english::{list, quote};
use crate::notation::name::TUPLE;
use crate::term::{Declarations, Elaborated, Terms, TypeId};

/// Names in one note, and notes on constants that are several symbols.
const MOST: usize = 3;

/// For the problem that was read from `text`.
pub fn notes(
    terms: &Terms,
    declarations: &Declarations,
    read: &Elaborated,
    text: &str,
) -> Vec<String> {
    if !terms.signature.writing.is_typed {
        return Vec::new();
    }
    let has = |name: &str| terms.signature.inputs().any(|(_, symbol)| &*symbol.name == name);
    let mut notes = if read.is_overloaded { overloaded(terms) } else { Vec::new() };
    notes.extend(applied_capitals(terms, declarations, text));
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
    notes.extend(read.remarks.slip.map(|span| {
        format!(
            "{} is an argument of the term before it. Is a comma missing?",
            quote(span.of(text))
        )
    }));
    notes
}

fn applied_capitals(terms: &Terms, declarations: &Declarations, text: &str) -> Option<String> {
    let applied = terms.signature.inputs().map(|(_, symbol)| symbol).filter(|symbol| {
        symbol.is_variable && terms.types.size(symbol.ty) > 1 && !symbol.name.starts_with('?')
    });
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
