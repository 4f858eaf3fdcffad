//! A user's text stays text in every format.

use crate::base::text::printable;

/// For SVG and HTML.
pub fn xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn markdown(text: &str) -> String {
    let escape = |c: char| if "\\`*_[]<>|&$~".contains(c) { format!("\\{c}") } else { c.to_string() };
    printable(text).chars().map(escape).collect()
}

/// One cell. A spreadsheet would run text that begins like a formula, so that gets an apostrophe.
pub fn csv(text: &str) -> String {
    let guard =
        if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    match text.contains([',', ';', '"', '\n', '\r', '\t']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho \
    σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega \
    ×times ≤leq ≥geq ≈approx ≠neq ∞infty ∇nabla √surd ‖Vert ⟨langle ⟩rangle ←leftarrow →rightarrow ℓell ·cdot ±pm";

/// Symbols become commands, since pdfLaTeX knows only Latin letters.
pub fn latex(text: &str) -> String {
    let escape = |c: char| {
        let digit = |digits: &str| digits.chars().position(|known| known == c);
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
            '\\' => "\\textbackslash{}".to_owned(),
            '~' => "\\textasciitilde{}".to_owned(),
            '^' => "\\textasciicircum{}".to_owned(),
            '<' | '>' | '|' => format!("\\ensuremath{{{c}}}"),
            // After \\ at the end of a table's row these would be read as its arguments.
            '[' | ']' | '*' => format!("{{{c}}}"),
            '−' => "\\ensuremath{-}".to_owned(),
            _ if let Some(digit) = digit("₀₁₂₃₄₅₆₇₈₉") => format!("\\textsubscript{{{digit}}}"),
            _ if let Some(digit) = digit("⁰¹²³⁴⁵⁶⁷⁸⁹") => format!("\\textsuperscript{{{digit}}}"),
            '⁻' => "\\textsuperscript{\\ensuremath{-}}".to_owned(),
            'ₙ' => "\\textsubscript{n}".to_owned(),
            _ => GREEK
                .split(' ')
                .find_map(|entry| entry.strip_prefix(c))
                .map_or_else(|| c.to_string(), |name| format!("\\ensuremath{{\\{name}}}")),
        }
    };
    printable(text).chars().map(escape).collect()
}

/// Part of a file's name: ASCII letters, digits and hyphens only.
pub fn slug(text: &str) -> String {
    let spell = |c: char| match GREEK.split(' ').find_map(|entry| entry.strip_prefix(c)) {
        Some(name) if c.is_alphabetic() => name.to_lowercase(),
        _ => c.to_ascii_lowercase().to_string(),
    };
    let spelled: String = text.chars().take(200).map(spell).collect();
    let words: Vec<&str> =
        spelled.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "figure".to_owned() } else { words.join("-").chars().take(80).collect() }
}
