//! The default operators of SWI-Prolog 9, but for the `.` of its dicts.

use crate::notation::dialect::{Fixity, Grouping};

/// In Prolog a higher priority binds less tightly.
pub const fn priority(priority: u16, grouping: Grouping) -> Fixity {
    Fixity { precedence: 1200 - priority, grouping }
}

#[inline]
pub fn infix(name: &str) -> Option<Fixity> {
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
pub fn prefix(name: &str) -> Option<Fixity> {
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
