//! What a problem asks for, as the commands of its solution show it.

use crate::session::Session;
use crate::session::report::{Ahead, Report};

/// A later one takes the place of an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Asks {
    /// The solution gives no answer, or there is none. Then all are wanted.
    Nothing,
    /// The syntactic lgg.
    Lgg,
    /// One generalization: that of `greedy` or of a derivation, or any least general one.
    One,
    /// A least general one with the most rigid symbols.
    Best,
    All,
}

#[derive(Clone, Debug)]
pub struct SheetProblem {
    /// As it was when the problem was posed, or when its answers were asked for.
    pub session: Session,
    pub asks: Asks,
    /// The session just after each single answer that the solution gives, with what that answers.
    pub given: Vec<(Asks, Session)>,
    /// If the script says what it is worth.
    pub points: Option<f64>,
}

impl SheetProblem {
    pub fn new(session: Session) -> Self {
        Self { session, asks: Asks::Nothing, given: Vec::new(), points: None }
    }

    /// Takes note of a command of the solution, with its reply if it has been run.
    pub fn observe(&mut self, command: &str, report: Option<&Report>, session: &Session) {
        let asks = match (command, report) {
            ("all" | "count", _) => Asks::All,
            ("best", _) => Asks::Best,
            ("lgg", _) => Asks::Lgg,
            ("greedy", _) => Asks::One,
            (_, Some(Report::Moved(moved))) if matches!(moved.position.ahead, Ahead::End(_)) => {
                Asks::One
            }
            _ => return,
        };
        if asks > self.asks && session.notation() == self.session.notation() {
            self.session = session.clone();
        }
        self.asks = self.asks.max(asks);
        self.given.extend((asks != Asks::All).then(|| (asks, session.clone())));
    }
}
