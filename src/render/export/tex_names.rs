//! Names and characters in LaTeX, with no more than pdflatex and amssymb provide.

use unicode_normalization::UnicodeNormalization;

use crate::notation::name::is_numeral;
use crate::render::Look;
use crate::render::tex_signs::command as symbol;

/// Combining marks, each with its accent in text and in math.
const ACCENTS: [(char, &str, &str); 12] = [
    ('\u{300}', "`", "grave"),
    ('\u{301}', "'", "acute"),
    ('\u{302}', "^", "hat"),
    ('\u{303}', "~", "tilde"),
    ('\u{304}', "=", "bar"),
    ('\u{306}', "u", "breve"),
    ('\u{307}', ".", "dot"),
    ('\u{308}', "\"", "ddot"),
    ('\u{30A}', "r", "mathring"),
    ('\u{30B}', "H", "ddot"),
    ('\u{30C}', "v", "check"),
    ('\u{327}', "c", "underline"),
];

/// Beyond Latin-1, the signs that LaTeX reads as text, and the letters that it has only in the font
/// encoding T1.
const TEXT: &str = "€™№‰†‡‘’“”–—₤₩₦₫₱℃ȘșȚțĲĳ";
const IN_T1: &str = "«»‹›„‚ÐðÞþĐđŊŋĄąĘęĮįŲųǪǫ";

/// The character in text, if pdflatex has it there.
fn in_text(character: char) -> Option<String> {
    match character {
        _ if IN_T1.contains(character) => {
            Some(format!("{{\\fontencoding{{T1}}\\selectfont {character}}}"))
        }
        '×' | '÷' | '±' | '¬' | '·' | 'µ' | '²' | '³' | 'Ħ' | 'ħ' | 'ĸ' | 'Ŀ' | 'ŀ' | 'ŉ' | 'Ŧ'
        | 'ŧ' => None,
        '¡'..='ž' => Some(character.into()),
        _ => TEXT.contains(character).then(|| character.into()),
    }
}

/// A character in math mode. A letter that the standard fonts lack is given by its code point.
pub fn in_math(character: char) -> String {
    if character.is_ascii_alphanumeric() {
        return character.into();
    }
    if let Some(command) = symbol(character) {
        return format!("{{{command}}}");
    }
    let parts: Vec<char> = std::iter::once(character).nfd().collect();
    let accent = parts
        .get(1)
        .and_then(|mark| ACCENTS.iter().find(|(known, ..)| known == mark))
        .filter(|_| parts.len() == 2);
    match (parts[0], accent) {
        (base, Some((_, text, _))) if base.is_ascii_alphabetic() => {
            format!("\\textit{{\\{text}{{{base}}}}}")
        }
        (base, Some((_, _, math))) if symbol(base).is_some() => {
            format!("\\{math}{}", in_math(base))
        }
        _ if " _^~\"`".contains(character) => format!("\\texttt{{{}}}", typed(character)),
        _ if character.is_ascii() => format!("{{{character}}}"),
        _ if let Some(text) = in_text(character) => {
            format!("\\{}{{{text}}}", if character.is_alphabetic() { "textit" } else { "text" })
        }
        _ => format!("\\text{{\\scriptsize[U+{:04X}]}}", character as u32),
    }
}

fn spelled(text: &str) -> String {
    text.chars().map(in_math).collect()
}

/// About how many letters wide the character is set.
pub fn columns(character: char) -> usize {
    if !character.is_ascii() && in_math(character).contains("U+") { 8 } else { 1 }
}

/// A character beyond ASCII, in text. What pdflatex can read stays as it is.
pub fn foreign(character: char) -> String {
    match character {
        _ if let Some(text) = in_text(character) => text,
        '─' | '│' | '├' | '└' => {
            Look { ascii: true, ..Look::PLAIN }.spell(&character.to_string())
        }
        _ => {
            format!("\\({}\\)", symbol(character).map_or_else(|| in_math(character), String::from))
        }
    }
}

/// A character within `\texttt`. No line ends at such a space.
pub fn typed(character: char) -> String {
    match character {
        ' ' => "~".into(),
        '#' | '%' | '&' => format!("\\{character}"),
        '\\' | '{' | '}' | '_' | '^' | '~' | '`' | '$' => {
            format!("\\symbol{{{}}}", character as u8)
        }
        _ if character.is_ascii() => character.into(),
        _ => foreign(character),
    }
}

/// How a name of the default notation is set in math mode.
#[derive(Clone, Copy)]
pub enum Face {
    Quotation,
    Numeral,
    Word,
    Operator,
}

impl Face {
    pub fn of(name: &str) -> Self {
        match name.trim_start_matches('?').chars().next() {
            Some('"' | '\'') => Self::Quotation,
            _ if is_numeral(name) => Self::Numeral,
            Some(first) if first.is_alphanumeric() || first == '_' => Self::Word,
            _ => Self::Operator,
        }
    }

    /// Sets a name, or a piece of a long one.
    pub fn set(self, text: &str) -> String {
        match self {
            Self::Quotation => {
                format!("\\texttt{{{}}}", text.chars().map(typed).collect::<String>())
            }
            Self::Numeral if text.bytes().all(|byte| byte.is_ascii_digit()) => text.into(),
            Self::Numeral => format!("\\mathrm{{{}}}", spelled(text)),
            Self::Word => word(text),
            Self::Operator => operator(text),
        }
    }
}

/// Digits after a single letter are its subscript.
fn word(text: &str) -> String {
    let unprimed = text.trim_end_matches('\'');
    let primes = &text[unprimed.len()..];
    let stem = unprimed.trim_end_matches(|character: char| character.is_ascii_digit());
    let is_one_letter = stem.chars().count() == 1 && stem.starts_with(char::is_alphabetic);
    match &unprimed[stem.len()..] {
        _ if !is_one_letter => format!("\\mathit{{{}}}{primes}", spelled(unprimed)),
        "" => format!("{}{primes}", spelled(stem)),
        digit if digit.len() == 1 => format!("{}_{digit}{primes}", spelled(stem)),
        digits => format!("{}_{{{digits}}}{primes}", spelled(stem)),
    }
}

fn operator(text: &str) -> String {
    match text {
        "<=>" => r"{\Leftrightarrow}".into(),
        "=>" => r"{\Rightarrow}".into(),
        "<=" => r"{\leq}".into(),
        ">=" => r"{\geq}".into(),
        "!=" => r"{\neq}".into(),
        "++" => r"{+}\!\!{+}".into(),
        "[]" => r"[\,]".into(),
        _ => spelled(text),
    }
}
