//! Several figures as the lettered panels of one, as papers print them.

use std::collections::HashSet;

use super::{Figure, Series};
use crate::base::text::distinct;

/// A grid has at most as many panels as there are letters.
pub(super) const MOST_PANELS: usize = 26;

impl Figure {
    /// The title that all these figures have, or else none.
    pub fn shared_title<'a>(mut figures: impl Iterator<Item = &'a Figure>) -> &'a str {
        figures
            .next()
            .filter(|first| figures.all(|figure| figure.title == first.title))
            .map_or("", |first| &first.title)
    }

    /// A figure that has panels itself gives each of them a letter.
    pub fn grid(figures: Vec<Figure>, columns: usize) -> Self {
        let mut notes = Vec::new();
        let mut panels = Vec::new();
        for mut figure in figures {
            notes.append(&mut figure.notes);
            if figure.panels.is_empty() { panels.push(figure) } else { panels.extend(figure.into_panels()) }
        }
        if panels.len() > MOST_PANELS {
            notes.push(format!("Only the first {MOST_PANELS} panels are shown."));
            panels.truncate(MOST_PANELS);
        }
        let notes = distinct(notes);
        // A title that all share is said once.
        let title = Self::shared_title(panels.iter()).to_owned();
        if !title.is_empty() {
            panels.iter_mut().for_each(|panel| panel.title.clear());
        }
        let columns = Some(columns.min(panels.len()).max(1));
        let look = panels.first().map(|panel| panel.look).unwrap_or_default();
        Self { name: "grid".to_owned(), title, notes, panels, columns, look, is_frameless: true, ..Self::default() }
    }

    /// Makes each panel a figure of its own. One without a title takes that of the whole.
    pub fn into_panels(self) -> Vec<Self> {
        let titled = |panel: Self| Self { title: self.title.clone(), ..panel };
        self.panels.into_iter().map(|panel| if panel.title.is_empty() { titled(panel) } else { panel }).collect()
    }
}

/// The title of the panel at this place.
pub fn lettered(place: usize, title: &str) -> String {
    format!("({}) {title}", char::from(b'a' + place as u8)).trim_end().to_owned()
}

/// What the legends of `panels` name, each once.
pub fn common_legend<'a>(panels: impl Iterator<Item = &'a Figure>) -> Vec<&'a Series> {
    let mut seen = HashSet::new();
    panels.flat_map(Figure::legend_entries).filter(|series| seen.insert((series.style, &series.label))).collect()
}
