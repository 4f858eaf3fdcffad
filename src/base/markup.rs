//! `_{…}` and `^{…}` in labels and update rules.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Base,
    Sub,
    Super,
}

pub fn spans(mut text: &str) -> Vec<(Level, &str)> {
    let mut spans = Vec::new();
    while let Some(start) = text.as_bytes().windows(2).position(|pair| matches!(pair, b"_{" | b"^{"))
        && let Some((inside, after)) = text[start + 2..].split_once('}')
    {
        spans.extend([
            (Level::Base, &text[..start]),
            (if text[start..].starts_with('_') { Level::Sub } else { Level::Super }, inside),
        ]);
        text = after;
    }
    spans.push((Level::Base, text));
    spans.retain(|(_, span)| !span.is_empty());
    spans
}

/// As near as plain text comes: D_{n} becomes Dₙ.
pub fn plain(text: &str) -> String {
    let convert = |(level, span): (Level, &str)| {
        let (mark, from, to) = match level {
            Level::Base => return span.to_owned(),
            Level::Sub => ('_', "0123456789+−-inx", "₀₁₂₃₄₅₆₇₈₉₊₋₋ᵢₙₓ"),
            Level::Super => ('^', "0123456789+−-T*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻ᵀ*"),
        };
        let shifted: Option<String> =
            span.chars().map(|c| to.chars().nth(from.chars().position(|known| known == c)?)).collect();
        shifted.unwrap_or_else(|| {
            if span.chars().count() == 1 { format!("{mark}{span}") } else { format!("{mark}({span})") }
        })
    };
    spans(text).into_iter().map(convert).collect()
}
