//! Python cannot be confined, so the window asks before it first runs a file.

use std::path::{Path, PathBuf};

use super::Workbench;
use super::questions::Question;
use crate::gui::dialogs::ask_warily;

/// The Python files that the user is asked about.
pub struct Request {
    files: Vec<PathBuf>,
    /// The one file was dropped, and its methods and problems are to be added.
    was_dropped: bool,
}

/// What keeps the window from asking the same question twice.
#[derive(Default)]
pub struct Consents {
    /// The document's revision when it was last looked through, and the files that were then refused.
    asked: Option<u64>,
    refused: Vec<PathBuf>,
}

impl Consents {
    pub fn ask_again(&mut self) {
        self.asked = None;
        self.refused.clear();
    }
}

impl Request {
    pub fn pose(&self, context: &egui::Context) -> Option<usize> {
        let absolute = |file: &PathBuf| file.canonicalize().unwrap_or_else(|_| file.clone()).display().to_string();
        let files: Vec<String> = self.files.iter().map(absolute).collect();
        let text = format!(
            "{}\n\nPython can do anything that you can, such as read or delete your files. Run it only if you trust it.",
            files.join("\n")
        );
        ask_warily(context, "Run this Python?", &text, &["Run it", "Do not run it"])
    }
}

impl Workbench {
    /// Asks about the files that the open preset names, unless it only shows stored results.
    pub(super) fn ask_about_python(&mut self) {
        let revision = self.experiment.document.revision;
        if self.question.is_some() || self.experiment.fault().is_none() || self.consents.asked == Some(revision) {
            return;
        }
        self.consents.asked = Some(revision);
        let files = self.experiment.document.unapproved_python();
        if files.iter().any(|file| !self.consents.refused.contains(file)) {
            self.question = Some(Question::Python(Request { files, was_dropped: false }));
        }
    }

    pub(super) fn offer_python(&mut self, file: &Path) {
        let request = Request { files: vec![file.to_owned()], was_dropped: true };
        match self.host.interpreter() {
            Err(error) => self.fail("Cannot run Python", &error),
            Ok(_) if self.host.allows(file) => self.answer_about_python(request, true),
            Ok(_) => self.question = Some(Question::Python(request)),
        }
    }

    pub(super) fn answer_about_python(&mut self, Request { mut files, was_dropped }: Request, is_allowed: bool) {
        if !is_allowed {
            return self.consents.refused.append(&mut files);
        }
        self.host.allow(&files);
        let Some(file) = files.pop().filter(|_| was_dropped) else { return self.experiment.run() };
        let host = self.host.clone();
        let list = move || Ok(((host.interpreter()?.contents)(&file)?, file));
        self.in_background("Cannot add this file", list, |window, (contents, file)| {
            let gesture = egui::Id::unique((&file, window.experiment.document.revision));
            for (field, name) in contents {
                let call =
                    format!("Python(file: {}, name: {})", window.written_path(&file), crate::schema::quoted(&name));
                window.append(&field, &name, &call, Some(gesture));
            }
        });
    }
}
