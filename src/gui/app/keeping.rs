//! Keeps curves behind later runs, from one launch to the next. They are stored as a results folder in the window's home.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Button, Context, Key, TextEdit};

use super::Workbench;
use crate::base::{Result, atomic};
use crate::figure::chart::Kept;
use crate::gui::files::Pinned;
use crate::gui::{dialogs, theme};
use crate::preset::{self, Inputs};
use crate::results::Manifest;
use crate::results::folder::{self, Folder};
use crate::run::{Results, Tracing};

const FOLDER: &str = "kept";

/// Asks for the name. 0 keeps the curves under it, and 1 does not.
pub(super) fn pose(context: &Context, name: &mut String) -> Option<usize> {
    let mut answer = None;
    let is_dismissed = dialogs::modal(context, "Keep these curves", 420.0, |ui| {
        let field = TextEdit::singleline(name).hint_text("A name, such as: before tuning").desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name("Name of the kept curves");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        ui.label(theme::faint(
            "They stay behind later runs of this preset, until you let go of them at the bottom right.",
        ));
        ui.horizontal(|ui| {
            if ui.add(Button::new("Keep").min_size(egui::vec2(70.0, 24.0))).clicked() || is_entered {
                answer = Some(0);
            }
            answer = answer.or(ui.add(Button::new("Cancel").min_size(egui::vec2(70.0, 24.0))).clicked().then_some(1));
        });
    });
    answer.or(is_dismissed.then_some(1))
}

/// Writes the runs into a new folder within `parent`.
fn store(results: &Results, parent: &Path) -> Result<PathBuf> {
    atomic::create_folder(parent)?;
    let made = tempfile::Builder::new().prefix("curves-").tempdir_in(parent);
    let made = made.map_err(|cause| crate::base::Error::cannot_write(parent, cause))?;
    let plan = &results.plan;
    let (inputs, tracing) = (Inputs::read(plan)?, Tracing::of(plan));
    let keys: Vec<preset::Key> = (0..plan.jobs.len()).map(|job| tracing.key(plan, &inputs, job)).collect();
    let folder = Folder::claim(made.path(), Manifest::new(plan, &inputs, &keys, made.path(), None, 1))?;
    for (job, &key) in keys.iter().enumerate() {
        results.record(job)?.map_or(Ok(()), |record| folder.store.write(key, &record))?;
    }
    Ok(made.keep())
}

impl Workbench {
    /// `wanted`, or a numbered form of it that no kept results have.
    fn unused_name(&self, wanted: &str) -> String {
        let wanted = if wanted.trim().is_empty() { "kept" } else { wanted.trim() };
        let mut names = [wanted.to_owned()].into_iter().chain((2..).map(|number| format!("{wanted} {number}")));
        names.find(|name| self.views.kept.iter().all(|kept| kept.name != *name)).unwrap_or_default()
    }

    pub(super) fn keep(&mut self, name: &str) {
        let Some(results) = self.experiment.snapshot.as_ref().map(|snapshot| Arc::clone(&snapshot.results)) else {
            return;
        };
        let name = self.unused_name(name);
        self.views.kept.push(Kept { name: name.clone(), results: Arc::clone(&results) });
        let Some((home, source)) = self.surroundings.home.clone().zip(self.source.clone()) else {
            return self.notice = "This preset has no file, so the curves are kept only until it is closed".to_owned();
        };
        let write = move || store(&results, &home.join(FOLDER));
        self.in_background("The curves are kept only until this preset is closed", write, |window, folder| {
            window.settings.pin(Pinned { source, name, folder });
        });
    }

    pub(super) fn lay_over(&mut self, path: &Path) {
        let folder = if path.ends_with(Manifest::NAME) { path.parent().unwrap_or(path) } else { path };
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        let host = self.host.clone();
        let read = move || Ok((Arc::new(folder::open(&folder, &host)?), folder));
        self.in_background("Cannot lay this over the preset", read, |window, (results, folder)| {
            let name = window.unused_name(&folder.file_name().unwrap_or_default().to_string_lossy());
            window.views.kept.push(Kept { name: name.clone(), results });
            if let Some(source) = window.source.clone() {
                window.settings.pin(Pinned { source, name, folder });
            }
        });
    }

    /// A folder of the user's own stays as it is.
    pub(super) fn let_go(&mut self, name: &str) {
        self.views.kept.retain(|kept| kept.name != name);
        let own = self.surroundings.home.as_ref().map(|home| home.join(FOLDER));
        let is_it = |pinned: &mut Pinned| pinned.name == name && Some(&pinned.source) == self.source.as_ref();
        for Pinned { folder, .. } in self.settings.kept.extract_if(.., is_it) {
            if folder.parent() == own.as_deref() && folder.file_name().is_some() {
                std::thread::spawn(move || std::fs::remove_dir_all(folder));
            }
        }
    }

    /// Brings back what was kept for the preset that has just been opened.
    pub(super) fn recall_kept(&mut self) {
        let own = self.settings.kept.iter().filter(|pinned| Some(&pinned.source) == self.source.as_ref());
        for pinned in own.cloned().collect::<Vec<_>>() {
            let host = self.host.clone();
            let read = move || Ok((folder::open(&pinned.folder, &host).map(Arc::new), pinned));
            self.in_background("Cannot read the kept curves", read, |window, (results, pinned)| match results {
                _ if window.source.as_ref() != Some(&pinned.source) => {}
                Ok(results) => window.views.kept.push(Kept { name: pinned.name, results }),
                Err(error) => {
                    window.notice = format!("The curves kept as {} are gone: {error}", pinned.name);
                    window.settings.kept.retain(|other| *other != pinned);
                }
            });
        }
    }
}
