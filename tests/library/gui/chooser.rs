//! What becomes of the answer of the system's file dialog.

use std::path::{Path, PathBuf};
use std::task::Poll;

use egui::Context;
use phibench::internals::gui::files::{Chooser, Purpose};
use phibench::internals::gui::task::Task;
use phibench::internals::gui::theme;

/// What comes of `name` as the answer of the system's dialog.
fn chosen(folder: &Path, name: &str) -> Result<PathBuf, String> {
    let context = Context::default();
    let mut chooser = Chooser::new(&context, Purpose::Export, &folder.join("figure.png"), false);
    let answer = folder.join(name);
    chooser.dialog = Some(Task::spawn(&context, move || Some(Some(answer))));
    let mut outcome = Poll::Pending;
    while chooser.dialog.is_some() {
        theme::install(&context);
        context.run_ui(Default::default(), |_| {}).textures_delta.clear();
        context.run_ui(Default::default(), |ui| outcome = chooser.show(ui.ctx())).textures_delta.clear();
    }
    if let Poll::Ready(Some(path)) = outcome { Ok(path) } else { Err(chooser.typed) }
}

#[test]
fn the_dialogs_answer_gets_its_extension_and_replaces_nothing_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (answer, written) in [("mine", "mine.png"), ("mu 0.5", "mu 0.5.png"), ("mine.PNG", "mine.PNG")] {
        assert_eq!(chosen(folder, answer), Ok(folder.join(written)));
    }
    std::fs::write(folder.join("old.png"), "").unwrap();
    assert_eq!(chosen(folder, "old"), Err(folder.join("old.png").display().to_string()));
}
