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

/// One line, with ordinary spaces, composed accents, and plain forms for the look-alikes that a
/// copy from a PDF brings. What stands in quotes keeps its spelling.
pub fn clean(notation: Notation, line: &str) -> Cow<'_, str> {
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
        push_simplified(code, &mut cleaned);
        match aside.map(|aside| (aside.is_comment, &straight[aside.range])) {
            Some((true, comment)) => push_simplified(comment, &mut cleaned),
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

fn push_simplified(text: &str, out: &mut String) {
    let mut plain = String::with_capacity(text.len());
    text.chars().for_each(|character| simplify(character, &mut plain));
    out.extend(plain.nfc());
}

fn simplify(character: char, out: &mut String) {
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
        // Subscripts, ligatures, full-width forms and mathematical alphabets.
        '₀'..='₉' | 'ℎ' | 'ﬀ'..='ﬆ' | '！'..='～' | '\u{1D400}'..='\u{1D7FF}' => {
            decompose_compatible(character, |plain| out.push(plain));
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
