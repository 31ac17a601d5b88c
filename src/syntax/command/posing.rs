//! What the commands that prepare a problem declare.

use super::Ident;
use crate::notation::{Code, DeclaredOperator, Fixity};
use crate::term::Axioms;

#[derive(Clone, Debug)]
pub enum Declaration {
    Axioms(Axioms, Vec<Ident>),
    /// A symbol and its unit.
    Unit([Ident; 2]),
    /// `const` or `var`.
    Type {
        names: Vec<Ident>,
        are_variables: bool,
        ty: Option<Code>,
    },
    Operators {
        names: Vec<Ident>,
        fixity: Fixity,
        is_prefix: bool,
    },
    PrologOperators(Vec<DeclaredOperator>),
    Let(Ident, Code),
    Reset,
}
