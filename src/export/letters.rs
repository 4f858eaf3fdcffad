//! The letters of a page, and the room that a label takes in them.

use crate::base::label;
use crate::figure::lettering::Lettering;
use crate::preset::{Font, Look};

#[derive(Clone, Copy)]
pub struct Letters {
    pub font: Font,
    /// In points.
    pub size: f64,
}

/// The letters of each part of a page.
#[derive(Clone, Copy)]
pub struct Typography {
    /// The labels of the axes. The page's spacing follows their size.
    pub label: Letters,
    pub title: Letters,
    pub tick: Letters,
    /// Also the headings of panels, and what is written within a plot.
    pub legend: Letters,
    pub note: Letters,
}

impl Typography {
    /// A size that the look asks for is that of all but the notes. Otherwise the sizes vary about `fitting`.
    pub fn new(look: Look, fitting: f64) -> Self {
        // Computer Modern looks smaller than DejaVu at the same size.
        let fitting = fitting * if look.font == Font::Serif { 1.12 } else { 1.0 };
        let letters = |scale: f64| Letters { font: look.font, size: look.size.unwrap_or(scale * fitting) };
        let note = Letters { size: 0.8 * letters(1.0).size, ..letters(1.0) };
        Self { label: letters(1.0), title: letters(1.1), tick: letters(0.92), legend: letters(0.9), note }
    }

    /// Among the letters of a paper, a label such as D_{n} is mathematics.
    pub fn axis_label(self, text: &str) -> String {
        if self.label.font == Font::Serif { label::with_mathematics(text) } else { text.to_owned() }
    }
}

impl Letters {
    /// The distance from one line to the next.
    pub fn line(self) -> f64 {
        1.3 * self.size
    }

    pub fn width(self, label: &str) -> f64 {
        self.size * Lettering::new(label, self.font).width
    }

    pub fn widest<'a>(self, labels: impl IntoIterator<Item = &'a String>) -> f64 {
        labels.into_iter().map(|label| self.width(label)).fold(0.0, f64::max)
    }

    /// `label`, cut to fit in `room`.
    pub fn fitted(self, label: &str, room: f64) -> String {
        if self.width(label) <= room {
            return label.to_owned();
        }
        let mut used = self.width("…");
        let fits = |unit: &&str| {
            used += self.width(unit);
            used <= room
        };
        label::units(label).take_while(fits).chain(["…"]).collect()
    }

    /// `label`, broken into at most `most` lines that fit in `room`.
    pub fn wrapped(self, label: &str, room: f64, most: usize) -> Vec<String> {
        // No figure has room for more.
        let units: Vec<&str> = label::units(label).take(10_000).collect();
        let words = units.split(|unit| unit.trim().is_empty()).filter(|word| !word.is_empty());
        let mut lines: Vec<String> = Vec::new();
        let mut used = 0.0;
        for word in words.take(500).map(<[&str]>::concat) {
            let is_last = lines.len() == most;
            used += self.width(" ") + self.width(&word);
            match lines.last_mut() {
                Some(line) if is_last || used <= room => *line += &format!(" {word}"),
                _ => {
                    used = self.width(&word);
                    lines.push(word);
                }
            }
        }
        lines.iter().map(|line| self.fitted(line, room)).collect()
    }
}
