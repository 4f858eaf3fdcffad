//! Another editor may save the preset or the script that is open here. Neither side's work must be lost.

use std::path::PathBuf;

use super::Workbench;
use super::questions::Question;
use crate::data;
use crate::gui::dialogs::ask_warily;

/// What the window edits.
#[derive(Clone, Copy)]
pub enum Edited {
    Preset,
    Script,
}

/// A file that is no longer as the window has read or written it.
pub struct OutsideChange {
    edited: Edited,
    path: PathBuf,
    theirs: String,
}

impl OutsideChange {
    pub fn pose(&self, context: &egui::Context) -> Option<usize> {
        let text = format!(
            "{} has been saved by another program since it was opened here. Which version should stay?",
            self.path.display()
        );
        ask_warily(context, "Changed on disk", &text, &["Overwrite it with mine", "Load the one on disk", "Cancel"])
    }
}

/// What the window knows of a file.
struct Versions<'a> {
    path: &'a PathBuf,
    /// Its text as it was last read or written here.
    saved: Option<&'a str>,
    ours: &'a str,
}

impl Workbench {
    /// None where it has no file.
    fn versions(&self, edited: Edited) -> Option<Versions<'_>> {
        let document = &self.experiment.document;
        Some(match edited {
            Edited::Preset => {
                Versions { path: document.path.as_ref()?, saved: document.saved.as_deref(), ours: document.text() }
            }
            Edited::Script => {
                let script = self.script.as_ref()?;
                Versions { path: script.file.as_ref()?, saved: Some(&script.saved), ours: &script.text }
            }
        })
    }

    /// Reads the file in the background. Then it gives `act` the change, if there is one.
    fn look_on_disk(&mut self, edited: Edited, act: impl FnOnce(&mut Self, Option<OutsideChange>) + Send + 'static) {
        let Some(path) = self.versions(edited).map(|versions| versions.path.clone()) else { return act(self, None) };
        // A file that is gone holds nothing to lose.
        let read = move || Ok((data::read_text(&path).ok(), path));
        self.in_background("Cannot read the file", read, move |window, (theirs, path)| {
            // Something else may have been opened meanwhile.
            let Some(Versions { saved, ours, .. }) = window.versions(edited).filter(|now| *now.path == path) else {
                return;
            };
            let is_known =
                |theirs: &String| saved.into_iter().chain([ours]).any(|known| known.lines().eq(theirs.lines()));
            let change = theirs.filter(|theirs| !is_known(theirs)).map(|theirs| OutsideChange { edited, path, theirs });
            act(window, change);
        });
    }

    fn has_own_changes(&self, edited: Edited) -> bool {
        self.versions(edited).is_some_and(|versions| versions.saved != Some(versions.ours))
    }

    /// Loads what has changed on disk, where nothing has changed here.
    pub(super) fn follow_outside_changes(&mut self) {
        for edited in [Edited::Preset, Edited::Script] {
            self.look_on_disk(edited, move |window, change| {
                if let Some(change) = change.filter(|_| !window.has_own_changes(edited)) {
                    window.load(change);
                }
            });
        }
    }

    pub(super) fn save_unless_changed(&mut self, edited: Edited) {
        self.look_on_disk(edited, move |window, change| match change {
            None => window.overwrite(edited),
            Some(change) if window.has_own_changes(edited) => window.question = Some(Question::Changed(change)),
            Some(change) => window.load(change),
        });
    }

    pub(super) fn answer_about_change(&mut self, change: OutsideChange, answer: usize) {
        match answer {
            0 => return self.overwrite(change.edited),
            1 => self.load(change),
            _ => {}
        }
        // Nothing was saved, so what waited for that does not happen.
        self.after_saving = None;
    }

    fn overwrite(&mut self, edited: Edited) {
        match edited {
            Edited::Preset => self.experiment.document.path.clone().into_iter().for_each(|path| self.save(path)),
            Edited::Script => self.save_script(),
        }
    }

    fn load(&mut self, OutsideChange { edited, path, theirs }: OutsideChange) {
        self.notice = format!("Loaded {}, which another program has saved", path.display());
        match (edited, &mut self.script) {
            (Edited::Preset, _) => {
                self.experiment.set_text(theirs.clone(), None);
                self.experiment.document.saved = Some(theirs);
            }
            (Edited::Script, Some(script)) => {
                script.saved.clone_from(&theirs);
                script.text = theirs;
            }
            (Edited::Script, None) => {}
        }
    }
}
