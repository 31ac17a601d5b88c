//! The words for a command that does not parse.

use lalrpop_util::ParseError;

use super::table;
use super::token::{Token, tokens};
use crate::english::{list, nearest, quote};
use crate::error::{Error, Span};

const ABSTRACTION: &str = r"an abstraction is written `\x, y. t`";

/// What other programs call a command, which no spelling distance would find.
const SYNONYMS: [(&str, &str); 11] = [
    ("associative", "assoc"),
    ("back", "undo"),
    ("commutative", "comm"),
    ("continue", "next"),
    ("generalize", "lgg"),
    ("list", "branches"),
    ("open", "load"),
    ("print", "state"),
    ("show", "state"),
    ("solve", "all"),
    ("write", "save"),
];

/// The command that `word` is most likely meant for.
fn meant(word: &str) -> &'static str {
    let synonym = SYNONYMS.iter().find(|(other, _)| other.eq_ignore_ascii_case(word));
    let names = table::COMMANDS.iter().map(|entry| entry.name);
    synonym.map(|&(_, name)| name).or_else(|| nearest(word, names)).unwrap_or("help")
}

/// For a command whose first word, at `span`, is not in the table.
pub fn unknown_command(text: &str, span: Span) -> Error {
    let word = span.of(text);
    let message = format!("unknown command {}", quote(word));
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        let command = quote(&format!("pick {word}"));
        return Error::new(message).at(span).help(format!("to take a branch, say {command}"));
    }
    if ["clear", "cls"].contains(&word.to_lowercase().as_str()) {
        return Error::new(message).at(span).help("Ctrl-L clears the screen");
    }
    if ["dec", "abs", "sol", "mer"].contains(&word.to_lowercase().as_str()) {
        let command = quote(&format!("apply {}", text.trim()));
        return Error::new(message).at(span).help(format!("to use a rule, say {command}"));
    }
    Error::new(format!("{message}; did you mean `{}`?", meant(word)))
        .at(span)
        .help("`help` lists the commands")
}

/// For the parser's failure on `text[from..]`.
pub fn explain(text: &str, from: usize, error: ParseError<u32, Token, Error>) -> Error {
    let token = |start, end| (quote(Span::new(start, end).of(text)), Span::new(start, end));
    let ((found, span), expected) = match error {
        ParseError::User { error } => return error,
        ParseError::InvalidToken { location } => {
            (("text".into(), Span::new(location, location)), Vec::new())
        }
        ParseError::UnrecognizedEof { expected, .. } => {
            let end = text.len() as u32;
            (("end of the command".into(), Span::new(end, end)), expected)
        }
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            (token(start, end), expected)
        }
        ParseError::ExtraToken { token: (start, _, end) } => (token(start, end), Vec::new()),
    };
    if let Some(error) = unbalanced(text, from) {
        return error;
    }
    let has = |token: &str| expected.iter().any(|name| name.trim_matches('"') == token);
    let wanted: Vec<String> = if has("name") {
        vec![if has("¬") { "a term" } else { "a name" }.into()]
    } else {
        let signs = [",", ")", "}", ".", ":", "=^="].into_iter().filter(|sign| has(sign));
        signs.chain((has("=") && !has("operator")).then_some("=")).map(quote).collect()
    };
    let error = Error::new(match wanted.is_empty() {
        true => format!("unexpected {found}"),
        false => format!("unexpected {found}: expected {}", list(wanted, "or")),
    })
    .at(span);

    if has(".") {
        return error.help(ABSTRACTION);
    }
    if has("name") || !has("(") || !span.of(text).starts_with(char::is_alphanumeric) {
        return error;
    }
    // A name follows a term, in the notation of some other language.
    let earlier = tokens(&text[..span.start as usize], from).map_while(Result::ok).last();
    match earlier.map(|(start, token, end)| (token, Span::new(start, end).of(text))) {
        Some((_, "lambda" | "fun" | "fn")) => error.help(ABSTRACTION),
        Some((_, name @ ("∀" | "∃" | "forall" | "exists"))) => {
            error.help(format!(r"a quantifier is applied to an abstraction: `{name}(\x. p(x))`"))
        }
        Some((Token::Operator, _)) => {
            error.help("only `¬` is a prefix operator; for another, use a name: `neg(a)`")
        }
        _ => error.help("application is written with brackets: `f(a, b)`"),
    }
}

/// A bracket without a partner explains a syntax error better than the token that showed it.
fn unbalanced(text: &str, from: usize) -> Option<Error> {
    let fault = |span: Span, fault| {
        Error::new(format!("unbalanced brackets: this {} {fault}", quote(span.of(text)))).at(span)
    };
    let mut open = Vec::new();
    for token in tokens(text, from) {
        let (start, token, end) = token.ok()?;
        let span = Span::new(start, end);
        match token {
            Token::Open | Token::OpenSet => open.push(span),
            Token::Close | Token::CloseSet if open.pop().is_none() => {
                return Some(fault(span, "closes nothing"));
            }
            Token::Versus if !open.is_empty() => break,
            _ => {}
        }
    }
    open.pop().map(|span| fault(span, "is never closed"))
}
