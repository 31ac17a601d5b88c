//! The commands that ask for answers.

#[derive(Clone, Debug)]
pub enum Solving {
    Lgg,
    Greedy,
    All { exhaustive: bool },
}
