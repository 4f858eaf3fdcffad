//! Opens the editor, and runs a rule as it is typed.

use super::Workbench;
use crate::gui::rule_editor::RuleEditor;
use crate::gui::script_editor::ScriptEditor;
use crate::schema::edit::{Change, Place};
use crate::schema::quoted;

impl Workbench {
    pub(super) fn open_editor(&mut self, place: Place) {
        self.close_editor();
        let preset = self.experiment.document.current();
        let read = move || ScriptEditor::read(&preset?, &place);
        self.in_background("Cannot open the script", read, |window, script| {
            // The method's parameters and its runs belong with its text.
            window
                .panels
                .open_form(window.experiment.document.preset.as_ref().and_then(|preset| script.method(preset)));
            window.script = Some(script);
        });
    }

    pub(super) fn close_editor(&mut self) {
        self.panels.open_form(None);
        self.script = None;
        self.rule_editor = RuleEditor::default();
        self.run_unsaved_rule(None);
    }

    /// Keeps the open rule and the preset in step. It is called once a frame.
    pub(super) fn follow_rule(&mut self) {
        let Some(script) = self.script.as_mut().filter(|script| script.is_rule) else { return };
        let has_paused = self.rule_editor.has_paused(&self.context);
        if let Some(file) = &script.file {
            // The user's file is written only when they save it.
            let unsaved = script.is_unsaved().then(|| (file.clone(), script.text.clone()));
            if has_paused || unsaved.is_none() {
                self.run_unsaved_rule(unsaved);
            }
            return;
        }
        let document = &self.experiment.document;
        let Some(preset) = document.preset.clone().filter(|_| document.fault.is_none()) else { return };
        if !script.follow(&preset) && !script.is_unsaved() {
            return self.close_editor();
        }
        if has_paused && script.is_unsaved() {
            let change = Change::Set(quoted(&script.text));
            match script.place(&preset).and_then(|place| self.experiment.edit(&place, &change, None)) {
                Ok(()) => script.saved.clone_from(&script.text),
                Err(error) => self.notice = format!("The rule cannot run: {error}"),
            }
        }
    }

    fn run_unsaved_rule(&mut self, unsaved: Option<(std::path::PathBuf, String)>) {
        if self.experiment.document.unsaved_rule != unsaved {
            self.experiment.document.unsaved_rule = unsaved;
            self.experiment.reload();
        }
    }
}
