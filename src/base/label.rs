//! A label, a title or a caption: text that may hold mathematics between dollars, and `_{…}` and `^{…}` outside them.
//!
//! A closing dollar follows no space and precedes no digit, so "$5 to $10" is text. So is `\$`, and so is whatever
//! [`mathematics`] does not know.

use super::markup::{self, Level};
use super::text::excerpt;
use super::{escape, latex, mathematics};

#[derive(Clone, Debug, PartialEq)]
pub enum Piece<'a> {
    Text(Level, String),
    /// What stands between the dollars.
    Formula(&'a str),
}

/// What stands between the dollar that begins `text` and its closing one, if it has one.
fn between_dollars(text: &str) -> Option<&str> {
    let after = text.strip_prefix('$')?;
    let (end, _) = after.match_indices('$').find(|&(place, _)| !after[..place].ends_with('\\'))?;
    let is_closing = !after[..end].ends_with(char::is_whitespace)
        && !after[end + 1..].starts_with(|next: char| next.is_ascii_digit());
    (is_closing && end > 0).then(|| &after[..end])
}

/// The script that begins `text`, with its mark and braces.
fn script(text: &str) -> Option<&str> {
    // Without a bound, a label of nothing but `_{` would be searched to its end from each of them.
    const MOST_BYTES: usize = 400;
    let inside = text.strip_prefix(['_', '^'])?.strip_prefix('{')?;
    let end = inside.bytes().take(MOST_BYTES).position(|byte| byte == b'}')? + 2;
    Some(&text[..=end]).filter(|script| !script.contains('$'))
}

/// The parts of a label that cannot be cut: a formula, a script, or one character.
pub fn units(label: &str) -> impl Iterator<Item = &str> {
    let mut rest = label;
    // What we do not know is cut like any text, but the dollar that closes it opens nothing.
    let mut plain_bytes = 0;
    std::iter::from_fn(move || {
        let letter = rest.chars().next()?.len_utf8();
        let length = match between_dollars(rest) {
            _ if rest.starts_with("\\$") => 2,
            _ if plain_bytes > 0 => letter,
            Some(formula) if mathematics::read(formula).is_ok() => formula.len() + 2,
            Some(unknown) => {
                plain_bytes = unknown.len() + 2;
                letter
            }
            None => script(rest).map_or(letter, str::len),
        };
        plain_bytes = plain_bytes.saturating_sub(length);
        let unit;
        (unit, rest) = rest.split_at(length);
        Some(unit)
    })
}

pub fn pieces(label: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    for unit in units(label) {
        let unit = if unit == "\\$" { "$" } else { unit };
        match (between_dollars(unit), markup::spans(unit).first(), pieces.last_mut()) {
            (Some(formula), ..) => pieces.push(Piece::Formula(formula)),
            (_, Some((Level::Base, _)), Some(Piece::Text(Level::Base, text))) => text.push_str(unit),
            (_, Some(&(level, span)), _) => pieces.push(Piece::Text(level, span.to_owned())),
            (_, None, _) => {}
        }
    }
    pieces
}

/// Why each thing between dollars that is no formula stays text.
pub fn faults(label: &str) -> Vec<String> {
    let mut faults = Vec::new();
    let mut offset = 0;
    let mut next_opening = 0;
    for unit in units(label) {
        if let Some(unknown) = between_dollars(&label[offset..]).filter(|_| unit == "$" && offset >= next_opening) {
            next_opening = offset + unknown.len() + 2;
            let cause = mathematics::read(unknown).err().unwrap_or_default();
            faults.push(format!("${}$ stays text, since {cause}", excerpt(unknown)));
        }
        offset += unit.len();
    }
    faults
}

/// The label, with each kind of piece written in its own way.
fn written(label: &str, text: impl Fn(Level, &str) -> String, formula: impl Fn(&str) -> String) -> String {
    let write = |piece: Piece| match piece {
        Piece::Text(level, words) => text(level, &words),
        Piece::Formula(source) => formula(source),
    };
    pieces(label).into_iter().map(write).collect()
}

fn with_mark(level: Level, text: &str) -> String {
    match level {
        Level::Base => text.to_owned(),
        Level::Sub => format!("_{{{text}}}"),
        Level::Super => format!("^{{{text}}}"),
    }
}

/// As near as Unicode with `_{…}` and `^{…}` comes.
pub fn marked(label: &str) -> String {
    written(label, with_mark, |formula| mathematics::read(formula).unwrap_or_default())
}

/// As near as plain text comes.
pub fn plain(label: &str) -> String {
    markup::plain(&marked(label))
}

pub fn markdown(label: &str) -> String {
    // A bar would end the cell of a table, and the other two might be taken for HTML.
    let commands = [("\\|", "\\Vert "), ("|", "\\vert "), ("<", "\\lt "), (">", "\\gt ")];
    let formula = |formula: &str| {
        let safe =
            commands.iter().fold(mathematics::for_tex(formula), |text, (sign, command)| text.replace(sign, command));
        format!("${}$", safe.trim())
    };
    written(label, |level, text| escape::markdown(&markup::plain(&with_mark(level, text))), formula)
}

pub fn latex(label: &str) -> String {
    let text = |level, text: &str| match level {
        Level::Base => latex::text(text),
        Level::Sub => format!("\\textsubscript{{{}}}", latex::text(text)),
        Level::Super => format!("\\textsuperscript{{{}}}", latex::text(text)),
    };
    written(label, text, |formula| format!("${}$", mathematics::for_tex(formula)))
}

/// One of our own formulas, which are Unicode with `_{…}` and `^{…}`, as a label that sets it as mathematics.
pub fn of_formula(formula: &str) -> String {
    let mut source = String::new();
    let mut rest = formula;
    let mut follows_word = false;
    while let Some(letter) = rest.chars().next() {
        let run = rest.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(rest.len());
        let (part, after) = rest.split_at(run.max(letter.len_utf8()));
        let is_word = |part: &str| {
            let word = part.split(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap_or_default();
            word.len() > 2 && word.chars().all(|letter| letter.is_ascii_lowercase()) && !mathematics::is_function(word)
        };
        source += &match letter {
            _ if mathematics::is_function(part) => format!("\\{part} "),
            _ if is_word(part) => format!("\\mathrm{{{part}}}"),
            ' ' if follows_word || is_word(after) && !source.ends_with(['−', '+', '=']) || after.starts_with(' ') => {
                "\\ ".to_owned()
            }
            '½' => "\\frac12 ".to_owned(),
            'Σ' => "\\sum ".to_owned(),
            '*' if !source.ends_with('{') => "^*".to_owned(),
            _ if after.starts_with('\u{304}') => format!("\\bar{{{part}}}"),
            '\u{304}' => String::new(),
            _ if let Some((level, base)) = latex::script_of(letter) => with_mark(level, &base.to_string()),
            _ => part.to_owned(),
        };
        follows_word = is_word(part);
        rest = after;
    }
    let source = source.trim_end();
    if mathematics::read(source).is_ok() && !source.is_empty() { format!("${source}$") } else { formula.to_owned() }
}

/// One of our own labels, which is set as mathematics unless it is words.
pub fn with_mathematics(label: &str) -> String {
    let has_word = label.split(|letter: char| !letter.is_ascii_alphabetic()).any(|run| run.len() > 2);
    if has_word { label.to_owned() } else { of_formula(label) }
}
