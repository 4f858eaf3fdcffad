//! The built-in presets, by paper.

use std::sync::LazyLock;

use egui::{CollapsingHeader, ScrollArea, TextEdit, Ui};

use super::command::Command;
use super::files::Source;
use super::theme;
use crate::preset::builtin::{self, Builtin};

struct Entry {
    builtin: &'static Builtin,
    title: String,
    notes: String,
    /// All that a filter looks through, in lower case.
    words: String,
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |builtin: &'static Builtin| {
        let preset = builtin.preset();
        let words = format!("{} {} {}", builtin.name, builtin.group, builtin.text);
        Entry { builtin, title: preset.title(), notes: preset.notes(), words: words.to_lowercase() }
    };
    builtin::ALL.iter().map(entry).collect()
});

#[derive(Default)]
pub struct Gallery {
    filter: String,
    /// The open preset that was last scrolled to.
    revealed: &'static str,
}

impl Gallery {
    pub fn show(&mut self, ui: &mut Ui, open: Option<&Builtin>, commands: &mut Vec<Command>) {
        ui.horizontal(|ui| {
            ui.label(theme::bold("Presets"));
            let filter = TextEdit::singleline(&mut self.filter).hint_text("filter").desired_width(f32::INFINITY);
            ui.add(filter).accessible_name("Filter the presets");
        });
        let filter = self.filter.to_lowercase();
        let matches: Vec<&Entry> =
            ENTRIES.iter().filter(|entry| filter.split_whitespace().all(|word| entry.words.contains(word))).collect();
        ScrollArea::vertical().id_salt("gallery").auto_shrink(false).show(ui, |ui| {
            if matches.is_empty() {
                ui.label(theme::faint("No preset has these words."));
            }
            for group in matches.chunk_by(|a, b| a.builtin.group == b.builtin.group) {
                let heading = group[0].builtin.group;
                // Opening a preset of another group unfolds that one instead.
                let unfolded = open.map(|builtin: &Builtin| builtin.group);
                let header =
                    CollapsingHeader::new(heading).id_salt((heading, unfolded)).default_open(Some(heading) == unfolded);
                header.open((!filter.is_empty()).then_some(true)).show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    for entry in group {
                        let is_open = open.is_some_and(|open| open.name == entry.builtin.name);
                        let response = ui.add(egui::Button::selectable(is_open, &entry.title).truncate());
                        if is_open && std::mem::replace(&mut self.revealed, entry.builtin.name) != entry.builtin.name {
                            response.scroll_to_me(None);
                        }
                        let response = response.on_hover_ui(|ui| {
                            ui.label(theme::bold(&entry.title));
                            ui.label(&entry.notes);
                            ui.label(theme::faint(entry.builtin.name));
                        });
                        commands
                            .extend(response.clicked().then(|| Command::Open(Source::Path(entry.builtin.name.into()))));
                    }
                });
            }
        });
    }
}
