//! Names in LaTeX's math mode, with no more than pdflatex and amssymb provide.

use unicode_normalization::UnicodeNormalization;

/// Characters, each followed by its command.
const SYMBOLS: &str = r"
    α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ϑ \vartheta
    ι \iota κ \kappa μ \mu µ \mu ν \nu ξ \xi ο o π \pi ϖ \varpi ρ \rho ϱ \varrho σ \sigma ς \varsigma
    τ \tau υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega
    Α A Β B Γ \Gamma Δ \Delta Ε E Ζ Z Η H Θ \Theta Ι I Κ K Λ \Lambda Μ M Ν N Ξ \Xi Ο O Π \Pi Ρ P
    Σ \Sigma Τ T Υ \Upsilon Φ \Phi Χ X Ψ \Psi Ω \Omega
    ℕ \mathbb{N} ℤ \mathbb{Z} ℚ \mathbb{Q} ℝ \mathbb{R} ℂ \mathbb{C} ℓ \ell ℵ \aleph
    ∀ \forall ∃ \exists ⊤ \top ⊥ \bot ∅ \emptyset ∞ \infty ¬ \neg
    ⇔ \Leftrightarrow ⇒ \Rightarrow ∨ \vee ∧ \wedge ≠ \neq ≤ \leq ≥ \geq ∈ \in ⊆ \subseteq
    ∪ \cup ∩ \cap ⊕ \oplus ⊗ \otimes · \cdot × \times ∘ \circ
    & \& % \% ^ \text{\texttt{\char94}} _ \text{\texttt{\char95}} ' {}^{\prime} { \{ } \}
    ß \textit{\ss} æ \textit{\ae} Æ \textit{\AE} ø \textit{\o} Ø \textit{\O} œ \textit{\oe}
    Œ \textit{\OE} ł \textit{\l} Ł \textit{\L} ı \imath";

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

fn symbol(character: char) -> Option<&'static str> {
    let mut words = SYMBOLS.split_whitespace();
    std::iter::from_fn(|| words.next().zip(words.next()))
        .find(|(key, _)| key.starts_with(character))
        .map(|(_, command)| command)
}

/// A letter that the standard fonts lack is given by its code point.
fn character(character: char) -> String {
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
        (base, Some((_, text, _))) if base.is_ascii() => format!("\\textit{{\\{text}{{{base}}}}}"),
        (base, Some((_, _, math))) if symbol(base).is_some() => {
            format!("\\{math}{}", self::character(base))
        }
        _ if character.is_ascii() => format!("{{{character}}}"),
        _ => format!("\\text{{\\scriptsize[U+{:04X}]}}", character as u32),
    }
}

pub fn spelled(text: &str) -> String {
    text.chars().map(character).collect()
}

/// Digits at the end of a one-letter name are its subscript.
pub fn name(text: &str) -> String {
    let unprimed = text.trim_end_matches('\'');
    let primes = "'".repeat(text.len() - unprimed.len());
    let stem = unprimed.trim_end_matches(|character: char| character.is_ascii_digit());
    match stem.chars().count() {
        0 => format!("{{{unprimed}}}{primes}"),
        1 if stem != unprimed => {
            format!("{}_{{{}}}{primes}", spelled(stem), &unprimed[stem.len()..])
        }
        1 => format!("{}{primes}", spelled(stem)),
        _ => format!("\\mathit{{{}}}{primes}", spelled(unprimed)),
    }
}

pub fn operator(text: &str) -> String {
    let known = [
        ("<=>", "\\Leftrightarrow"),
        ("=>", "\\Rightarrow"),
        ("<=", "\\leq"),
        (">=", "\\geq"),
        ("!=", "\\neq"),
        ("++", "{+}\\!\\!{+}"),
    ];
    known
        .iter()
        .find(|(plain, _)| *plain == text)
        .map_or_else(|| spelled(text), |(_, command)| format!("{{{command}}}"))
}
