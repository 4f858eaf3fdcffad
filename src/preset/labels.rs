//! Warns of what stands between dollars in a preset's labels, and is no mathematics that we know.

use super::{PRESET, Preset};
use crate::base::label;
use crate::base::text::position;
use crate::schema::{self, Kind, Node};

/// The fields whose keys are shown in figures and tables.
const LABELLED: [&str; 4] = ["problems", "methods", "cases", "starts"];

/// To find a warning's line takes a pass over the preset, and nobody reads more of them than this.
const MOST: usize = 100;

pub(super) fn warnings(preset: &Preset) -> Vec<String> {
    let mut texts: Vec<&Node> =
        LABELLED.iter().flat_map(|field| preset.tree.entries_of(field)).map(|(key, _)| key).collect();
    schema::walk(&preset.tree, Kind::Record(&PRESET), "", &mut |node, kind, name| {
        let is_shown = ["title", "notes", "label", "caption", "x_label", "y_label"].contains(&name);
        texts.extend((matches!(kind, Kind::Text) && is_shown).then_some(node));
    });
    let of_text = |node: &Node| {
        let start = node.span.start;
        let located = move |fault| format!("in line {}, {fault}", position(&preset.text, start).0);
        label::faults(node.text().unwrap_or_default()).into_iter().map(located)
    };
    texts.into_iter().flat_map(of_text).take(MOST).collect()
}
