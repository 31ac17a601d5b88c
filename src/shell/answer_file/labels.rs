//! Which problem each line of an answer file belongs to.
//!
//! A label such as `2:`, `(2)`, `2b.`, `Q2` or `## Problem 2` begins the answers to a problem, and
//! the lines up to the next label go on with them. What looks like a label may also count the
//! answers within one problem, so the labels of a file are settled together.

/// Words for a problem, which make a label even without a colon.
const PROBLEM: &str = "problem prob pb p exercise exer ex e question qn q task t no nr number item \
    part aufgabe übung frage exercice ejercicio problema esercizio exercício opgave uppgift zadanie";
/// Words for an answer. Under `Problem 4`, `Answer 2` is the second answer to that.
const ANSWER: &str = "answer ans a solution sol lösung antwort réponse";
/// Words that number something else.
const OTHER: &str = "sheet page week group step name id student homework hw assignment set lgg \
    tutorial lab date version line blatt generalization generalisation sigma result branch case";
const ROMAN: [&str; 12] =
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

pub fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word.to_lowercase())
}

/// Whether the word can count the answers to one problem, as in `b)` or `(ii)`.
pub fn is_counter(word: &str) -> bool {
    ROMAN.contains(&word) || matches!(word.as_bytes(), [b'1'..=b'9' | b'a'..=b'h'])
}

/// From the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    /// `\item`, `b)` or `ii.`: these number the problems only where nothing else does.
    Uncounted,
    /// `2 f(X)` or `2 - f(X)`: it could be the start of a term.
    Doubtful,
    Answer,
    Number,
    Problem,
}

#[derive(Clone, Copy, Debug)]
struct Numbering<'l> {
    strength: Strength,
    number: usize,
    /// The 1 of `4.1`.
    second: Option<usize>,
    indent: usize,
    rest: &'l str,
}

/// The line without the bullet, or the Markdown of a heading, a quotation or a table, that opens it.
pub fn unbulleted(line: &str) -> &str {
    let line = line.trim_start();
    let after = line.trim_start_matches(['-', '*', '+', '>', '|', '=', '→', '⇒', '·']);
    let after = if after.is_empty() || after.starts_with(' ') { after } else { line };
    after.trim_start_matches(['•', '◦', '▪', '‣', '●', '○', '■', '\u{F0B7}', ' '])
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(belongs).len())
}

/// What follows the `:`, `.` or `)` that ends a label.
fn after_end(text: &str) -> Option<&str> {
    let is_operator = text.trim_start().starts_with("::") || text.trim_start().starts_with(":-");
    let (end, rest) = split_while(text.trim_start_matches(['*', '_']), |it| ".:)]".contains(it));
    let rest = if end.is_empty() { rest.trim_start().strip_prefix([':', ')'])? } else { rest };
    (!is_operator).then(|| rest.strip_prefix("**").unwrap_or(rest))
}

/// What follows the `a`, `(a)`, `.a` or `(ii)` of `4a`, and else the text itself.
fn after_part(text: &str) -> &str {
    let opened = text.trim_start_matches([' ', '.', '(']);
    let (part, rest) = split_while(opened, |it| it.is_ascii_lowercase());
    let is_part = part.len() == 1 || ROMAN.contains(&part);
    let is_ended = match &text[..text.len() - opened.len()] {
        "" => rest.is_empty() || rest.starts_with([':', '.', ')', ' ']),
        _ => rest.starts_with([':', ')']),
    };
    if is_part && is_ended { rest } else { text }
}

fn numbered(line: &str) -> Option<Numbering<'_>> {
    let opened = unbulleted(line.trim_start().trim_start_matches('#'));
    let opened = opened.strip_prefix(r"\item").unwrap_or(opened);
    let opened = opened.trim_start_matches(['*', '_', '(', '[', '"', '#', '№', ' ']);
    let opened = ["answer to ", "solution to ", "answers to ", "solution of ", "ad ", "re "]
        .iter()
        .find_map(|lead| {
            opened.split_at_checked(lead.len()).filter(|it| it.0.eq_ignore_ascii_case(lead))
        })
        .map_or(opened, |(_, rest)| rest);
    let (word, rest) = split_while(opened, char::is_alphabetic);
    let (gap, rest) = split_while(rest, |it| " .#_-".contains(it));
    let (digits, rest) = split_while(rest, |it| it.is_ascii_digit());
    let number = digits.parse().ok().filter(|_| !word.is_empty() || gap.is_empty())?;
    let (second, rest) = match rest
        .strip_prefix('.')
        .map(|it| split_while(it, |it| it.is_ascii_digit()))
    {
        Some((digits, after)) if after.is_empty() || after.starts_with([':', '.', ')', ' ']) => {
            digits.parse().map_or((None, rest), |second| (Some(second), after))
        }
        _ => (None, rest),
    };
    let is_divided = second.is_some() || after_part(rest).len() < rest.len();
    let rest = after_part(rest);
    let ended = after_end(rest);
    // After a label that has no end of its own: a dash or the like, or a space and no operator.
    let (link, linked) =
        split_while(rest.trim_start_matches(['*', '"']), |it| " -=>→|,;".contains(it));
    let is_operand = linked.starts_with(['+', '*', '/', '^', '<', '·', '∧', '∨', '&']);
    let loose = (linked.is_empty() || (!link.is_empty() && !is_operand)).then_some(linked);
    let strength = match word {
        "" if ended.is_some() || is_divided => Strength::Number,
        "" => Strength::Doubtful,
        // `P1 = a` and `A1 + b` have a variable.
        _ if word.len() == 1 && ended.is_none() && word != "Q" && !linked.is_empty() => {
            Strength::Doubtful
        }
        _ if is_among(PROBLEM, word) => Strength::Problem,
        _ if is_among(ANSWER, word) => Strength::Answer,
        _ if !is_among(OTHER, word)
            && gap == " "
            && word.chars().count() > 3
            && ended.is_some() =>
        {
            Strength::Answer
        }
        _ => return None,
    };
    // In `(2 * X) + a` the bracket is of a term.
    let is_open = line.trim_start().starts_with(['(', '[']) && !rest.starts_with([')', ']', '.']);
    let indent = line.len() - line.trim_start().len();
    (!is_open).then_some(Numbering { strength, number, second, indent, rest: ended.or(loose)? })
}

/// `b)`, `(ii)`, `II.` or `\item`.
fn uncounted(line: &str) -> Option<Numbering<'_>> {
    let (text, indent) = (line.trim_start(), line.len() - line.trim_start().len());
    let (word, rest) = split_while(text.trim_start_matches('('), |it| it.is_ascii_alphabetic());
    let is_counter =
        (word.len() == 1 && !word.starts_with(['X', 'Y', 'Z'])) || is_among(&ROMAN.join(" "), word);
    let rest = match text.strip_prefix(r"\item") {
        Some(rest) => rest,
        None => rest.strip_prefix([')', '.']).filter(|rest| is_counter && rest.starts_with(' '))?,
    };
    Some(Numbering { strength: Strength::Uncounted, number: 0, second: None, indent, rest })
}

/// A line without its label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unlabelled<'l> {
    /// Counted from 1. The sheet need not have it.
    pub problem: Option<usize>,
    pub is_labelled: bool,
    pub text: &'l str,
}

/// For a sheet of so many problems.
pub fn place<'l>(lines: &[&'l str], problems: usize) -> Vec<Unlabelled<'l>> {
    let mut labels: Vec<Option<Numbering>> =
        lines.iter().map(|line| numbered(line).or_else(|| uncounted(line))).collect();
    let count = |is_meant: &dyn Fn(&Numbering) -> bool| {
        labels.iter().flatten().filter(|it| is_meant(it)).count()
    };
    let (sure, headings) = (
        count(&|it| it.strength > Strength::Doubtful),
        count(&|it| it.strength == Strength::Problem),
    );
    let is_unnumbered = count(&|it| it.strength > Strength::Uncounted) == 0;
    // If all are 3.1, 3.2 and so on, then 3 is the number of the sheet.
    let sheet = labels.iter().flatten().find(|it| it.second.is_some()).map(|it| it.number);
    let is_dotted = count(&|it| it.second.is_some() && Some(it.number) == sheet) == sure;
    if is_dotted && sure > 1 && problems > 1 {
        labels.iter_mut().flatten().for_each(|it| it.number = it.second.unwrap_or(it.number));
    }

    // The label of the current problem, and how many answers have been counted under it.
    let (mut current, mut counted): (Option<Numbering>, usize) = (None, 0);
    let place = |(line, label): (&&'l str, Option<Numbering<'l>>)| {
        let next = current.map_or(1, |it| it.number + 1);
        let is_under = |label: Numbering, above: Numbering| {
            let is_weaker = label.strength < above.strength
                && (headings > 1 || label.strength == Strength::Answer);
            let may_count = counted > 0 || label.number == 1;
            (label.indent > above.indent || is_weaker) && may_count && label.number == counted + 1
        };
        let mut is_labelled = false;
        let text = match label {
            None => line,
            Some(label @ Numbering { strength: Strength::Uncounted, .. }) => {
                if is_unnumbered
                    && problems > 1
                    && current.is_none_or(|it| label.indent <= it.indent)
                {
                    (current, is_labelled) = (Some(Numbering { number: next, ..label }), true);
                }
                label.rest
            }
            Some(label) if current.is_some_and(|above| is_under(label, above)) => {
                counted += 1;
                label.rest
            }
            Some(Numbering { strength: Strength::Doubtful, number, .. })
                if number > problems || (sure > 0 && (number != next || sure >= problems)) =>
            {
                line
            }
            Some(label) => {
                (current, counted, is_labelled) = (Some(label), 0, true);
                label.rest
            }
        };
        let only = (problems == 1 && is_unnumbered).then_some(1);
        Unlabelled { problem: current.map(|it| it.number).or(only), is_labelled, text }
    };
    lines.iter().zip(labels).map(place).collect()
}

/// The parts of a line such as `1: f(X)  2: g(X)`, which has the answers to several problems.
pub fn parted(mut line: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some(Numbering { number, rest, strength: Strength::Number, .. }) = numbered(line) {
        let is_outside =
            |&at: &usize| rest[..at].matches('(').count() == rest[..at].matches(')').count();
        let found = [":", ") ", ". "].iter().find_map(|end| {
            let next = format!(" {}{end}", number.saturating_add(1));
            let follows_a_term = |&at: &usize| {
                rest[..at]
                    .trim_end()
                    .ends_with(|it: char| it.is_alphanumeric() || "),;.".contains(it))
            };
            rest.find(&next).filter(follows_a_term).filter(is_outside)
        });
        // In `1: 1) f(X), 2) g(X)` the answers are counted.
        let Some(at) = found.filter(|_| numbered(rest).is_none()) else { break };
        let (first, others) = line.split_at(line.len() - rest.len() + at);
        parts.push(first);
        line = &others[1..];
    }
    parts.push(line);
    parts
}
