//! The comments of a script as paragraphs, for the terminal and for every document.

use super::tex_signs;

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

/// A piece of a comment, without the signs around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inline<'t> {
    Words(&'t str),
    Code(&'t str),
    /// `$x_1$`
    Math(&'t str),
    /// `*word*` and `**word**`. They may have spans within them.
    Emphasis(&'t str),
    Strong(&'t str),
}

/// The span that the text begins with, and what follows it. As in Markdown, a sign opens and closes
/// only with no space on its inner side, so `a * b * c` and `$5 or $6` are words.
fn leading(text: &str, follows_a_word: bool) -> Option<(Inline<'_>, &str)> {
    let sign = ["`", "$$", "$", "**", "*"].into_iter().find(|sign| text.starts_with(sign))?;
    let rest = &text[sign.len()..];
    let closes = |&end: &usize| {
        let (inner, after) = (&rest[..end], &rest[end + sign.len()..]);
        let is_paired = |sign| inner.matches(sign).count().is_multiple_of(2);
        let is_tight = inner.trim() == inner;
        match sign {
            "`" | "$$" => true,
            "$" => is_tight && !after.starts_with(|it: char| it.is_ascii_digit()),
            _ => {
                let is_whole = is_paired("`") && is_paired("$") && is_paired("**");
                let is_free = !follows_a_word
                    && !after.starts_with(|it: char| it.is_alphanumeric() || it == '*');
                is_tight && is_whole && is_free && !inner.starts_with([',', ')', '.'])
            }
        }
    };
    let mut ends =
        (0..rest.len()).filter(|&end| rest.as_bytes()[end..].starts_with(sign.as_bytes()));
    let end =
        if sign.starts_with('*') { ends.take(8).find(closes) } else { ends.next().filter(closes) };
    let inner = Some(&rest[..end?]).filter(|inner| !inner.is_empty())?;
    let span = match sign {
        "`" => Inline::Code(inner),
        "*" => Inline::Emphasis(inner),
        "**" => Inline::Strong(inner),
        _ => Inline::Math(inner),
    };
    Some((span, &rest[inner.len() + sign.len()..]))
}

/// The pieces of a comment. A backslash takes the meaning from a `$` or a `*`.
pub fn styled(mut text: &str) -> Vec<Inline<'_>> {
    let (mut spans, mut from) = (Vec::new(), 0);
    while let Some(at) = text[from..].find(['`', '$', '*']).map(|offset| from + offset) {
        let (before, ahead) = text.split_at(at);
        let follows_a_word = before.ends_with(|it: char| it.is_alphanumeric() || ")*".contains(it));
        if let Some(before) = before.strip_suffix('\\').filter(|_| !ahead.starts_with('`')) {
            spans.push(Inline::Words(before));
            (text, from) = (ahead, 1);
        } else if let Some((span, after)) = leading(ahead, follows_a_word) {
            spans.extend([Inline::Words(before), span]);
            (text, from) = (after, 0);
        } else {
            from = at + 1;
        }
    }
    spans.push(Inline::Words(text));
    spans.retain(|span| *span != Inline::Words(""));
    spans
}

/// A comment for a terminal: with its backticks, and without its other signs.
pub fn unstyled(text: &str) -> String {
    let span = |span| match span {
        Inline::Words(words) => words.into(),
        Inline::Code(code) => format!("`{code}`"),
        Inline::Math(tex) => tex_signs::plain(&format!("${tex}$")),
        Inline::Emphasis(inner) | Inline::Strong(inner) => unstyled(inner),
    };
    styled(text).into_iter().map(span).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_make_spans_only_where_they_enclose_something() {
        use Inline::*;
        assert_eq!(
            styled("*all* of $a * b$, **not `*` or *x***"),
            [Emphasis("all"), Words(" of "), Math("a * b"), Words(", "), Strong("not `*` or *x*")]
        );
        for words in ["a * b * c", "a*b*c and f(x)*y*z", "$5 or $6", "ac *, +, *", "one ` only"] {
            assert_eq!(styled(words), [Words(words)]);
        }
        assert_eq!(unstyled(r"\*a* \$b$ $\lambda x. X_1$"), "*a* $b$ λx. X1");
    }
}
