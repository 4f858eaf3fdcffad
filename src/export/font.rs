//! The one font of exported figures, and the room that text takes in it.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::base::markup::{self, Level};

pub const FAMILY: &str = "DejaVu Sans";
/// The size of sub- and superscripts.
pub const SMALL: f64 = 0.72;

static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the built-in font is sound"));

/// The width of `text`, in units of the font's size.
pub fn width(text: &str) -> f64 {
    let advance =
        |c: char| FACE.glyph_index(c).and_then(|glyph| FACE.glyph_hor_advance(glyph)).unwrap_or(FACE.units_per_em());
    text.chars().map(|c| f64::from(advance(c))).sum::<f64>() / f64::from(FACE.units_per_em())
}

pub fn marked_width(text: &str) -> f64 {
    markup::spans(text)
        .into_iter()
        .map(|(level, span)| width(span) * if level == Level::Base { 1.0 } else { SMALL })
        .sum()
}

/// `text` cut to fit in `room`.
pub fn fitted(text: &str, room: f64) -> String {
    if width(text) <= room {
        return text.to_owned();
    }
    let mut used = width("…");
    let fits = |c: &char| {
        used += width(c.encode_utf8(&mut [0; 4]));
        used <= room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// `text` broken into at most `most` lines that fit in `room`.
pub fn wrapped(text: &str, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace().take(500) {
        let is_last = lines.len() == most;
        match lines.last_mut() {
            Some(line) if is_last || width(line) + width(" ") + width(word) <= room => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| fitted(line, room)).collect()
}
