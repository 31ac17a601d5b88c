//! Text as people save and paste it, made into the text that they meant.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_compatible;

use crate::notation::Notation;

fn is_plain(text: &str) -> bool {
    // No early exit within a chunk, so that the loop is vectorized.
    let plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n');
    text.as_bytes().chunks(256).all(|chunk| chunk.iter().fold(true, |all, byte| all & plain(byte)))
}

/// A character that a terminal would obey is replaced by one that it shows.
fn shown(character: char) -> char {
    match character {
        '\n' => '\n',
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{FFFD}'),
        '\x7f'..='\u{9f}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    }
}

/// The text with nothing in it that a terminal would obey.
pub fn visible(text: &str) -> String {
    text.chars().map(shown).collect()
}

/// A line that has this comment keeps µ apart from μ, as format 1 did.
const MICRO: &str = " # with the micro sign of format 1";

/// Which letters are the same as others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Letters {
    Current,
    /// Every mathematical alphabet is the plain one, and µ is not μ.
    OfFormat1,
}

/// Whether it is a letter or a digit of a mathematical alphabet, as 𝑥, 𝐱 and 𝟙 are.
pub fn is_styled(character: char) -> bool {
    ('\u{1D400}'..='\u{1D7FF}').contains(&character)
}

/// [`clean`] for a line of a session of format 1, whose steps must still apply. Where that reads the
/// line in another way, it gains a comment that says so, and can be saved in any format.
pub fn clean_format_1(notation: Notation, line: &str) -> Cow<'_, str> {
    let cleaned = clean_with(notation, line, Letters::OfFormat1);
    let has_micro =
        matches!(cleaned, Cow::Owned(_)) && notation.scanner().uncommented(&cleaned).contains('µ');
    if has_micro && !cleaned.contains(MICRO) { cleaned + MICRO } else { cleaned }
}

/// One line, with ordinary spaces, composed accents, and plain forms for the look-alikes that a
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
        match aside.map(|aside| (aside.is_comment || aside.unclosed.is_some(), &line[aside.range]))
        {
            Some((true, text)) => straight.extend(text.chars().map(straighten)),
            Some((false, text)) => straight += text,
            None => {}
        }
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

fn straighten(character: char) -> char {
    match character {
        '“' | '”' | '„' => '"',
        '’' | '‘' => '\'',
        _ => character,
    }
}

fn push_simplified(text: &str, letters: Letters, out: &mut String) {
    let mut plain = String::with_capacity(text.len());
    text.chars().for_each(|character| simplify(character, letters, &mut plain));
    out.extend(plain.nfc());
}

fn push_plain(character: char, out: &mut String) {
    decompose_compatible(character, |plain| out.push(plain));
}

fn simplify(character: char, letters: Letters, out: &mut String) {
    match character {
        // Zero-width marks, the soft hyphen, and the end-of-file mark of DOS.
        '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' | '\u{AD}' | '\x1a' => {}
        '′' | 'ʹ' | 'ʼ' | '´' => out.push('\''),
        '″' => out.push_str("''"),
        '−' | '‐' | '‑' | '‒' | '–' | '—' => out.push('-'),
        '∗' => out.push('*'),
        '⋅' | '∙' => out.push('·'),
        'ˆ' => out.push('^'),
        '⟶' => out.push('→'),
        // Subscripts, ligatures and full-width forms.
        '₀'..='₉' | 'ℎ' | 'ﬀ'..='ﬆ' | '！'..='～' => push_plain(character, out),
        _ if letters == Letters::OfFormat1 && is_styled(character) => push_plain(character, out),
        'µ' if letters == Letters::Current => out.push('μ'),
        // Italics are how any formula is set, but a paper tells 𝜙 from 𝜑, and 𝐱 from 𝑥.
        _ if let Some(place) = "𝛳𝜖𝜗𝜘𝜙𝜚𝜛".chars().position(|variant| variant == character) =>
        {
            out.extend("ϴϵϑϰϕϱϖ".chars().nth(place));
        }
        '𝐴'..='𝑧' | '𝚤' | '𝚥' | '𝛢'..='𝜕' | '𝛌' | '𝝀' | '𝝺' | '𝞴' => {
            push_plain(character, out)
        }
        _ if character.is_whitespace() => out.push(' '),
        _ => out.push(shown(character)),
    }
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
