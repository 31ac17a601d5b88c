//! The commands by which LaTeX knows signs, in both directions.

/// Characters, each followed by its command.
const SIGNS: &str = r"
    α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ϑ \vartheta
    ι \iota κ \kappa λ \lambda μ \mu µ \mu ν \nu ξ \xi ο o π \pi ϖ \varpi ρ \rho ϱ \varrho σ \sigma ς \varsigma
    τ \tau υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega
    Α A Β B Γ \Gamma Δ \Delta Ε E Ζ Z Η H Θ \Theta Ι I Κ K Λ \Lambda Μ M Ν N Ξ \Xi Ο O Π \Pi Ρ P
    Σ \Sigma Τ T Υ \Upsilon Φ \Phi Χ X Ψ \Psi Ω \Omega
    ℕ \mathbb{N} ℤ \mathbb{Z} ℚ \mathbb{Q} ℝ \mathbb{R} ℂ \mathbb{C} ℓ \ell ℵ \aleph
    ∀ \forall ∃ \exists ⊤ \top ⊥ \bot ∅ \emptyset ∞ \infty ¬ \neg
    ⇔ \Leftrightarrow ⇒ \Rightarrow ∨ \vee ∧ \wedge ≠ \neq ≤ \leq ≥ \geq ∈ \in ⊆ \subseteq
    ∪ \cup ∩ \cap ⊕ \oplus ⊗ \otimes · \cdot × \times ∘ \circ
    → \to ← \leftarrow ↔ \leftrightarrow ⇐ \Leftarrow ⟶ \longrightarrow ⟹ \Longrightarrow ↦ \mapsto
    ⟺ \Longleftrightarrow ↑ \uparrow ↓ \downarrow ⇝ \rightsquigarrow ⊸ \multimap ↪ \hookrightarrow
    ≡ \equiv ≈ \approx ≃ \simeq ≅ \cong ∼ \sim ≜ \triangleq ≺ \prec ≻ \succ ⪯ \preceq ⪰ \succeq
    ≪ \ll ≫ \gg ∉ \notin ∋ \ni ⊂ \subset ⊃ \supset ⊇ \supseteq ⊏ \sqsubset ⊑ \sqsubseteq
    ⊒ \sqsupseteq ⊢ \vdash ⊣ \dashv ⊨ \vDash ∣ \mid ∥ \parallel ⊓ \sqcap ⊔ \sqcup ⊎ \uplus ⊖ \ominus
    ⊙ \odot ⊞ \boxplus ⊠ \boxtimes ± \pm ∓ \mp ÷ \div ∖ \setminus ∗ \ast ⋅ \cdot ⋆ \star ⋄ \diamond
    ∙ \bullet ⋈ \bowtie ◁ \lhd ▷ \rhd □ \square ◇ \lozenge ∂ \partial ∇ \nabla √ \surd ∑ \sum
    ∏ \prod ∫ \int ⟨ \langle ⟩ \rangle ⟦ [\![ ⟧ ]\!] ★ \star ○ \circ • \bullet ◀ \blacktriangleleft
    ✓ \checkmark ✗ \times ² {}\sp2 ³ {}\sp3 … \ldots
    & \& % \% # \# $ \$ { \{ } \} \ \backslash ' {}^{\prime}
    ß \textit{\ss} æ \textit{\ae} Æ \textit{\AE} ø \textit{\o} Ø \textit{\O} œ \textit{\oe}
    Œ \textit{\OE} ł \textit{\l} Ł \textit{\L} ı \imath";

/// Other commands that people write, each after its text.
const SYNONYMS: &str = r"
    ε \epsilon φ \phi ≤ \le ≥ \ge ≠ \ne ∧ \land ∨ \lor ¬ \lnot → \rightarrow ↦ \longmapsto ∅ \varnothing
    … \dots … \cdots * \ast { \lbrace } \rbrace \ \textbackslash ' \prime ⇒ \implies ⇔ \iff , \comma";

/// Commands that say only how their argument looks.
const FACES: &str = "mathit mathrm mathsf mathtt mathbf mathcal mathbin operatorname text textit \
    textrm textsf texttt textbf emph underline mbox boxed ensuremath section subsection paragraph";
/// Commands that say only how much room there is.
const SPACES: &str = "quad qquad newline par noindent";
const SIZES: &str = "left right big Big bigl bigr Bigl Bigr displaystyle allowbreak";

fn pairs(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut words = table.split_whitespace();
    std::iter::from_fn(move || words.next().zip(words.next()))
}

/// The command for a character, in math mode.
pub fn command(character: char) -> Option<&'static str> {
    pairs(SIGNS).find(|(sign, _)| sign.starts_with(character)).map(|(_, command)| command)
}

fn sign(name: &str) -> Option<&'static str> {
    let mut all = pairs(SYNONYMS).chain(pairs(SIGNS));
    all.find(|(_, command)| command.strip_prefix('\\') == Some(name)).map(|(sign, _)| sign)
}

/// What is in the braces that the text begins with, and what follows them.
pub fn argument(text: &str) -> Option<(&str, &str)> {
    let (inner, mut depth) = (text.trim_start_matches('*').strip_prefix('{')?, 1);
    let end = inner.find(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        depth == 0
    })?;
    Some((&inner[..end], &inner[end + 1..]))
}

/// LaTeX as plain text: `$\lambda x.\, \mathit{foo}(X_{1})$` is `λx. foo(X1)`. A command that is not
/// known stays, and so does `\x.` with a name that is known, since that is a λ.
pub fn plain(mut tex: &str) -> String {
    let is_among = |names: &str, name| names.split(' ').any(|it| it == name);
    let (mut out, is_math) = (String::new(), tex.contains('$'));
    // What is still to come after the argument that is being read, innermost last.
    let mut outer: Vec<&str> = Vec::new();
    loop {
        let mut characters = tex.chars();
        let Some(first) = characters.next() else {
            let Some(after) = outer.pop() else { return out };
            tex = after;
            continue;
        };
        tex = characters.as_str();
        let rest = tex.trim_start_matches(|it: char| it.is_ascii_alphabetic());
        let name = &tex[..tex.len() - rest.len()];
        match (first, characters.next()) {
            ('$', _) => {}
            ('~', _) if is_math => out.push(' '),
            ('_', _) if let Some((index, after)) = argument(tex) => {
                outer.push(after);
                tex = index;
            }
            ('_', Some('0'..='9')) if is_math => {}
            ('^', _) if let Some((prime @ (r"\prime" | "'"), after)) = argument(tex) => {
                outer.push(after);
                tex = prime;
            }
            ('\\', Some(next @ (',' | ';' | ':' | '!' | ' ' | '\\' | '(' | ')' | '[' | ']')))
                if next != ' ' || is_math =>
            {
                out += if ",;: \\".contains(next) && !out.ends_with(' ') { " " } else { "" };
                tex = characters.as_str().trim_start();
            }
            // `\_. t` is a λ.
            ('\\', Some(next @ ('{' | '}' | '%' | '&' | '#' | '$' | '_')))
                if is_math || next != '_' =>
            {
                out.push(next);
                tex = characters.as_str();
            }
            ('\\', _) if !is_math && name != "lambda" && rest.starts_with('.') => out.push('\\'),
            ('\\', _) if let Some((inner, after)) = argument(rest) => match name {
                "begin" | "end" | "label" | "usepackage" | "documentclass" => tex = after,
                _ if is_among(FACES, name) => {
                    outer.push(after);
                    tex = inner;
                }
                _ => (out, tex) = (out + sign(name).unwrap_or(&["\\", name].concat()), rest),
            },
            ('\\', _) if is_among(SIZES, name) => tex = rest,
            ('\\', _) if is_among(SPACES, name) => (out, tex) = (out + " ", rest),
            ('\\', _) if let Some(sign) = sign(name) => {
                out += sign;
                tex = if ["λ", "∀", "∃", "¬"].contains(&sign) {
                    rest.trim_start()
                } else {
                    rest
                };
            }
            _ => out.push(first),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latex_becomes_the_text_that_it_shows() {
        for (tex, text) in [
            (r"$\lambda x.\, \mathit{foo}(X_{12}, Y_1)$", "λx. foo(X12, Y1)"),
            (r"\(\left\{X \mapsto a \cdot \alpha\right\}\)", "{X ↦ a · α}"),
            (r"\x. \pi. \y -> snake_1", r"\x. \pi. \y -> snake_1"),
            (r"\textbf{Problem 2:} $a \text{ or } b^{\prime}$", "Problem 2: a  or  b'"),
        ] {
            assert_eq!(plain(tex), text);
        }
    }
}
