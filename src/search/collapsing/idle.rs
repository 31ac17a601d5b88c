//! Operands that can change places. In a * b * c ≜ a * u, neither b nor c occurs again on the left, or at all on
//! the right. So each can only be part of the value of a variable that occurs once. To exchange the two in a
//! derivation gives the same answer up to renaming, and so such *idle* operands are taken in their order.

use super::workspace::Workspace;
use crate::search::shortcut::Shortcut;
use crate::term::{Head, TermId};

/// The idle operands of one side, each with the bound variables in it.
pub struct Idle(Vec<(TermId, u32)>);

impl Idle {
    /// For two terms with one commutative head.
    pub fn of(space: &mut Workspace, sides: [TermId; 2], side: usize) -> Self {
        let Workspace { terms, census, .. } = space;
        if !terms.axioms(terms.head(sides[side])).can_reorder()
            || terms.has_dec_h()
            || !Shortcut::Idle.is_on()
        {
            return Self(Vec::new());
        }
        let idle = |&operand: &TermId| {
            let mut body = operand;
            while let Head::Lambda(_) = terms.head(body) {
                body = terms.args(body)[0];
            }
            let mut others = terms.subterms(&[sides[1 - side]]);
            let head = terms.head(body);
            let is_idle = matches!(head, Head::Const(_))
                && terms.rigid_weight(head, 2) > 0
                && !census.recurs(terms, side, body)
                && others.all(|other| terms.head(other) != head);
            Some((operand, terms.mask(body).filter(|_| is_idle)?))
        };
        Self(terms.args(sides[side]).iter().filter_map(idle).collect())
    }

    /// Whether the group has no idle operand without the earlier ones that are like it.
    pub fn allows(&self, group: &[TermId]) -> bool {
        self.0.iter().enumerate().filter(|(_, it)| group.contains(&it.0)).all(|(at, (_, bound))| {
            self.0[..at].iter().all(|(earlier, other)| other != bound || group.contains(earlier))
        })
    }
}
