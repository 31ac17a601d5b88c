//! Generalizes a program's own syntax tree, and gets the answer back as one.
//!
//! ```sh
//! cargo run --example syntax_tree
//! ```

use std::fmt;

use hopau::{Query, Signature, Term, Theory, View};

/// Arithmetic with sums over an index. A hole is what two expressions do not have in common.
#[derive(Clone, Debug, PartialEq)]
enum Expr {
    Number(i64),
    Index(String),
    Add(Vec<Expr>),
    Multiply(Vec<Expr>),
    Sum(String, Box<Expr>),
    Hole(String, Vec<Expr>),
}

fn encode(expr: &Expr) -> Term {
    match expr {
        Expr::Number(number) => Term::constant(&number.to_string()),
        Expr::Index(name) => Term::bound(name, []),
        Expr::Add(operands) => Term::apply("+", operands.iter().map(encode)),
        Expr::Multiply(operands) => Term::apply("*", operands.iter().map(encode)),
        Expr::Sum(index, body) => Term::apply("sum", [Term::lambda(index, encode(body))]),
        Expr::Hole(name, arguments) => Term::variable(name, arguments.iter().map(encode)),
    }
}

fn decode(term: &Term) -> Option<Expr> {
    let all = |terms: &[Term]| terms.iter().map(decode).collect::<Option<Vec<_>>>();
    Some(match term.view() {
        View::Apply("+", operands) => Expr::Add(all(operands)?),
        View::Apply("*", operands) => Expr::Multiply(all(operands)?),
        View::Apply("sum", [function]) => match function.view() {
            View::Lambda(index, body) => Expr::Sum(index.into(), decode(body)?.into()),
            _ => return None,
        },
        View::Apply(digits, []) => Expr::Number(digits.parse().ok()?),
        View::Bound(name, []) => Expr::Index(name.into()),
        View::Variable(name, arguments) => Expr::Hole(name.into(), all(arguments)?),
        _ => return None,
    })
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined =
            |parts: &[Self], sign| Vec::from_iter(parts.iter().map(Self::to_string)).join(sign);
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Index(name) => f.write_str(name),
            Self::Add(operands) => write!(f, "({})", joined(operands, " + ")),
            Self::Multiply(operands) => f.write_str(&joined(operands, "·")),
            Self::Sum(index, body) => write!(f, "Σ{index} {body}"),
            Self::Hole(name, arguments) => write!(f, "{name}[{}]", joined(arguments, ", ")),
        }
    }
}

fn report() -> Result<Vec<String>, Box<dyn std::error::Error>> {
    use Expr::{Add, Multiply, Number, Sum};

    let [i, k] = ["i", "k"].map(|name| Expr::Index(name.into()));
    let expressions = [
        Sum("i".into(), Add(vec![Multiply(vec![i.clone(), i.clone()]), Number(1)]).into()),
        Sum("k".into(), Add(vec![Number(1), Multiply(vec![Number(3), k])]).into()),
    ];
    let signature = Signature::new().symbol("+", Theory::AC).symbol("*", Theory::AC);
    let answer = Query::new(&signature, expressions.iter().map(encode)).best()?;
    let mut lines = vec![decode(&answer.term).ok_or("the answer is no expression")?.to_string()];
    for (expression, substitution) in expressions.iter().zip(&answer.substitutions) {
        for (hole, value) in substitution {
            let ty = value.ty().ok_or("a value has no type")?;
            lines.push(format!("  is {expression} where {hole} : {ty} is {value}"));
        }
    }
    Ok(lines)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    report().map(|lines| println!("{}", lines.join("\n")))
}

#[test]
fn the_common_part_is_an_expression() {
    let expected = [
        "Σi (i·X1[i] + 1)",
        r"  is Σi (i·i + 1) where X1 : i -> i is \i. i",
        r"  is Σk (1 + 3·k) where X1 : i -> i is \i. 3",
    ];
    assert_eq!(report().unwrap(), expected);
}
