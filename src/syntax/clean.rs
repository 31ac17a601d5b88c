//! Text as people save and paste it, made into the text that they meant.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_compatible;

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
/// copy from a PDF brings. A quoted file name keeps its spelling.
pub fn clean(line: &str) -> Cow<'_, str> {
    if is_plain(line) {
        return line.into();
    }
    let mut cleaned = String::with_capacity(line.len());
    for (index, part) in line.split(['"', '“', '”', '„']).enumerate() {
        if index > 0 {
            cleaned.push('"');
        }
        if index % 2 == 1 {
            cleaned.extend(part.chars().map(shown));
        } else {
            let mut plain = String::with_capacity(part.len());
            part.chars().for_each(|character| simplify(character, &mut plain));
            cleaned.extend(plain.nfc());
        }
    }
    cleaned.into()
}

fn simplify(character: char, out: &mut String) {
    match character {
        // Zero-width marks, the soft hyphen, and the end-of-file mark of DOS.
        '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' | '\u{AD}' | '\x1a' => {}
        '’' | '‘' | '′' | 'ʹ' | 'ʼ' | '´' => out.push('\''),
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
        assert_eq!(clean("𝜆𝑥₁:i\u{a0}−>\ti. e\u{301}’\u{200b}"), "λx1:i -> i. é'");
        assert_eq!(clean("save “x₁”"), "save \"x₁\"");
        assert_eq!(clean("# \x1b[2J\u{9b}"), "# ␛[2J\u{FFFD}");
    }
}
