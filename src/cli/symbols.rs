//! The options that declare symbols.

use clap::Args;

use crate::api::Problem;

#[derive(Debug, Args)]
pub struct SymbolArgs {
    /// Associative symbols, with commas between them
    #[arg(long, value_name = "SYMBOLS")]
    assoc: Vec<String>,
    /// Commutative symbols
    #[arg(long, value_name = "SYMBOLS")]
    comm: Vec<String>,
    /// Associative-commutative symbols
    #[arg(long, value_name = "SYMBOLS")]
    ac: Vec<String>,
    /// A symbol and its unit, such as +=0
    #[arg(long, value_name = "SYMBOL=UNIT", value_parser = symbol_and_unit, allow_hyphen_values = true)]
    unit: Vec<[String; 2]>,
}

impl SymbolArgs {
    /// The problem, with what the options say of its symbols.
    pub fn declared_in(&self, problem: Problem) -> Problem {
        let problem = symbols(&self.assoc).fold(problem, Problem::assoc);
        let problem = symbols(&self.comm).fold(problem, Problem::comm);
        let problem = symbols(&self.ac).fold(problem, Problem::ac);
        self.unit.iter().fold(problem, |problem, [f, e]| problem.unit(f, e))
    }
}

/// The symbols between the commas. The comma itself can be given alone, or in quotes.
fn symbols(lists: &[String]) -> impl Iterator<Item = &str> {
    lists.iter().flat_map(|list| {
        list.split(move |sign| sign == ',' && list != "," && !list.contains("','"))
    })
}

/// The symbol may have `=` in its name, and the unit only within quotation marks.
fn symbol_and_unit(word: &str) -> Result<[String; 2], &'static str> {
    let unquoted = word
        .char_indices()
        .skip(1)
        .find(|&(at, _)| word[at..].starts_with("=\"") || word[at..].starts_with("='"));
    let at = unquoted.map(|(at, _)| at).or_else(|| word.rfind('='));
    let parts = at.map(|at| [&word[..at], &word[at + 1..]]).filter(|parts| !parts.contains(&""));
    parts
        .map(|parts| parts.map(String::from))
        .ok_or("expected a symbol, `=` and its unit, such as +=0")
}
