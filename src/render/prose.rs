//! The comments of a script as paragraphs, for the terminal and for every document.

/// A line that is shorter than this was ended on purpose, and not by wrapping.
const WRAPPED: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Paragraph {
    /// `## Title`
    Heading(String),
    Text(String),
    /// Each item with its number, unless it has a bullet.
    List(Vec<(Option<u8>, String)>),
    /// Indented lines, which keep their shape.
    Verbatim(Vec<String>),
}

/// The number and the text of `- text` or `2. text`. A year is no such number.
fn item(line: &str) -> Option<(Option<u8>, &str)> {
    let (mark, text) = line.split_once(' ')?;
    let digits = mark.strip_suffix(['.', ')']).filter(|digits| !digits.starts_with('+'));
    let number = digits.and_then(|digits| digits.parse().ok());
    (number.is_some() || ["-", "*", "•"].contains(&mark)).then(|| (number, text.trim_start()))
}

pub fn paragraphs<S: AsRef<str>>(comments: &[S]) -> Vec<Paragraph> {
    let mut paragraphs = Vec::new();
    let mut previous = "";
    for line in comments.iter().map(AsRef::as_ref) {
        let open = paragraphs.last_mut().filter(|_| !previous.is_empty());
        let is_indented = line.starts_with(' ');
        let is_wrapped = previous.chars().count() >= WRAPPED && !previous.ends_with(':');
        let heading = line.strip_prefix('#').map(|rest| rest.trim_start_matches('#'));
        match (open, item(line)) {
            _ if line.is_empty() => {}
            _ if let Some(title) = heading.and_then(|rest| rest.strip_prefix(' ')) => {
                paragraphs.push(Paragraph::Heading(title.trim().into()));
            }
            // A sentence may wrap just before a number.
            (Some(Paragraph::Text(text)), Some((Some(2..), _))) if is_wrapped => {
                text.extend([" ", line]);
            }
            (Some(Paragraph::List(items)), Some((number, text)))
                if items[0].0.is_some() == number.is_some() =>
            {
                items.push((number, text.into()));
            }
            (_, Some((number, text))) => {
                paragraphs.push(Paragraph::List(vec![(number, text.into())]))
            }
            (Some(Paragraph::List(items)), None)
                if is_indented || is_wrapped || line.starts_with(char::is_lowercase) =>
            {
                items.last_mut().into_iter().for_each(|(_, text)| text.extend([" ", line.trim()]));
            }
            (Some(Paragraph::Verbatim(lines)), None) if is_indented => lines.push(line.into()),
            _ if is_indented => paragraphs.push(Paragraph::Verbatim(vec![line.into()])),
            (Some(Paragraph::Text(text)), None) => text.extend([" ", line]),
            _ => paragraphs.push(Paragraph::Text(line.into())),
        }
        previous = line;
    }
    paragraphs
}

/// The pieces of a text, each with whether it stands in backticks.
pub fn spans(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let is_balanced = text.matches('`').count().is_multiple_of(2) && !text.contains("``");
    let pieces = text.split(move |character| is_balanced && character == '`');
    pieces.zip([false, true].into_iter().cycle()).filter(|(piece, _)| !piece.is_empty())
}
