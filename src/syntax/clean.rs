//! Text as people save and paste it, made into the text that they meant.

use std::borrow::Cow;

use crate::notation::Notation;
use crate::notation::look_alikes::{Letters, push_simplified, shown, straighten};

fn is_plain(text: &str) -> bool {
    // No early exit within a chunk, so that the loop is vectorized.
    let plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n');
    text.as_bytes().chunks(256).all(|chunk| chunk.iter().fold(true, |all, byte| all & plain(byte)))
}

/// The text with nothing in it that a terminal would obey.
pub fn visible(text: &str) -> String {
    text.chars().map(shown).collect()
}

/// A line that has this comment keeps µ apart from μ, as format 1 did.
const MICRO: &str = " # with the micro sign of format 1";

/// [`clean`] for a line of a session of format 1, whose steps must still apply. Where that reads the
/// line in another way, it gains a comment that says so, and can be saved in any format.
pub fn clean_format_1(notation: Notation, line: &str) -> Cow<'_, str> {
    let cleaned = clean_with(notation, line, Letters::OfFormat1);
    let has_micro =
        matches!(cleaned, Cow::Owned(_)) && notation.scanner().uncommented(&cleaned).contains('µ');
    if has_micro && !cleaned.contains(MICRO) { cleaned + MICRO } else { cleaned }
}

/// The text, with ordinary spaces, composed accents, and plain forms for the look-alikes that a
/// copy from a PDF brings. What stands in quotes keeps its spelling.
pub fn clean(notation: Notation, line: &str) -> Cow<'_, str> {
    let is_old = !line.is_ascii() && line.contains(MICRO);
    clean_with(notation, line, if is_old { Letters::OfFormat1 } else { Letters::Current })
}

fn clean_with(notation: Notation, line: &str, letters: Letters) -> Cow<'_, str> {
    if is_plain(line) {
        return line.into();
    }
    // Curly quotes are quotes, unless they stand within straight ones.
    let mut straight = String::with_capacity(line.len());
    for (code, aside) in notation.scanner().stretches(line, 0) {
        straight.extend(code.chars().map(straighten));
        let Some(aside) = aside else { break };
        let text = &line[aside.range.clone()];
        // A curly quote can close a straight one, but not one that an earlier line has opened.
        let can_close = |it: char| {
            aside.unclosed.is_some() && aside.range.start > 0 && text.starts_with(straighten(it))
        };
        straight.extend(
            text.chars()
                .map(|it| if aside.is_comment || can_close(it) { straighten(it) } else { it }),
        );
    }
    let mut cleaned = String::with_capacity(line.len());
    for (code, aside) in notation.scanner().stretches(&straight, 0) {
        push_simplified(code, letters, &mut cleaned);
        match aside.map(|aside| (aside.is_comment, &straight[aside.range])) {
            Some((true, comment)) => push_simplified(comment, letters, &mut cleaned),
            Some((false, quotation)) => {
                cleaned.extend(quotation.replace('\t', "\\t").chars().map(shown))
            }
            None => {}
        }
    }
    cleaned.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn look_alikes_become_plain() {
        assert_eq!(clean(Notation::Prolog, "p(’x₁’,\t'–’\t')"), "p('x₁', '–’\\t')");
        let clean = |line| clean(Notation::Default, line);
        assert_eq!(clean("𝜆𝑥₁:i\u{a0}−>\ti. e\u{301}’\u{200b}"), "λx1:i -> i. é'");
        assert_eq!(clean("save “x₁”"), "save \"x₁\"");
        assert_eq!(clean("# \x1b[2J\u{9b}"), "# ␛[2J\u{FFFD}");
    }
}
