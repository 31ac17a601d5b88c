//! The operators of Prolog: those that `op/3` has declared, and the default ones of SWI-Prolog 9, but
//! for the `.` of its dicts.

use crate::notation::dialect::{Dialect, Fixity, Grouping, Position};
use crate::notation::name::atom;

/// In Prolog a higher priority binds less tightly.
pub const fn priority(priority: u16, grouping: Grouping) -> Fixity {
    Fixity { precedence: 1200 - priority, grouping }
}

/// `None` for a word that is no operator in this position.
#[inline]
pub fn fixity(dialect: &Dialect, position: Position, word: &str) -> Option<Fixity> {
    let own = dialect.vocabulary().and_then(|own| own.prolog[position as usize].get(&*atom(word)));
    match (own, position) {
        (Some(&declared), _) => declared,
        (None, Position::Prefix) => default_prefix(word),
        (None, Position::Infix) => default_infix(word),
        (None, Position::Postfix) => None,
    }
}

#[inline]
pub fn default_infix(name: &str) -> Option<Fixity> {
    use Grouping::{Left, Neither, Right};
    Some(match name {
        ":-" | "-->" | "=>" => priority(1200, Neither),
        "|" => priority(1105, Right),
        ";" => priority(1100, Right),
        "->" | "*->" => priority(1050, Right),
        "," => priority(1000, Right),
        ":=" => priority(800, Neither),
        "=" | "\\=" | "==" | "\\==" | "=@=" | "\\=@=" | "=.." | "is" | "as" | "=:=" | "=\\="
        | "<" | ">" | "=<" | ">=" | "@<" | "@>" | "@=<" | "@>=" | ":<" | ">:<" => {
            priority(700, Neither)
        }
        ":" => priority(600, Right),
        "+" | "-" | "/\\" | "\\/" => priority(500, Left),
        "*" | "/" | "//" | "<<" | ">>" | "div" | "mod" | "rdiv" | "rem" | "xor" => {
            priority(400, Left)
        }
        "**" => priority(200, Neither),
        "^" => priority(200, Right),
        _ => return None,
    })
}

#[inline]
fn default_prefix(name: &str) -> Option<Fixity> {
    use Grouping::{Neither, Right};
    Some(match name {
        ":-" | "?-" => priority(1200, Neither),
        "discontiguous"
        | "dynamic"
        | "initialization"
        | "meta_predicate"
        | "module_transparent"
        | "multifile"
        | "public"
        | "table"
        | "thread_initialization"
        | "thread_local"
        | "volatile" => priority(1150, Neither),
        "\\+" => priority(900, Right),
        "+" | "-" | "\\" => priority(200, Right),
        "$" => priority(1, Neither),
        _ => return None,
    })
}
