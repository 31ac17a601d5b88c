//! Characters that are read as others: `𝑥₁` is `x1`, and `’` is `'`. A name that has one needs quotes.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_compatible;

/// A character that a terminal would obey is replaced by one that it shows.
pub fn shown(character: char) -> char {
    match character {
        '\n' => '\n',
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{FFFD}'),
        '\x7f'..='\u{9f}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    }
}

/// Which letters are the same as others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Letters {
    Current,
    /// Every mathematical alphabet is the plain one, and µ is not μ.
    OfFormat1,
}

/// Whether it is a letter or a digit of a mathematical alphabet, as 𝑥, 𝐱 and 𝟙 are.
pub fn is_styled(character: char) -> bool {
    ('\u{1D400}'..='\u{1D7FF}').contains(&character)
}

/// Whether the name is read as it is, where it stands without quotes.
pub fn survives_cleaning(name: &str) -> bool {
    name.is_ascii() || {
        let mut cleaned = String::new();
        push_simplified(
            &name.chars().map(straighten).collect::<String>(),
            Letters::Current,
            &mut cleaned,
        );
        cleaned == name
    }
}

pub fn straighten(character: char) -> char {
    match character {
        '“' | '”' | '„' => '"',
        '’' | '‘' => '\'',
        _ => character,
    }
}

pub fn push_simplified(text: &str, letters: Letters, out: &mut String) {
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
        _ if character.is_whitespace() && character != '\n' => out.push(' '),
        _ => out.push(shown(character)),
    }
}
