//! The window opens where it was left.

use std::path::PathBuf;

use super::Workbench;
use crate::gui::command::Source;
use crate::gui::files::Left;
use crate::preset::builtin;

impl Workbench {
    /// What was open last, if that is still there.
    pub(super) fn last_source(&self) -> Option<Source> {
        let source = &self.settings.left.as_ref()?.source;
        (source.exists() || builtin::find(&source.to_string_lossy()).is_some()).then(|| Source::Path(source.clone()))
    }

    /// Notes that `path` has been opened. Its kept curves come back, and its tab and instance if it was open last.
    pub(super) fn resume(&mut self, path: Option<PathBuf>) {
        self.source = path.map(|path| if path.exists() { std::path::absolute(&path).unwrap_or(path) } else { path });
        self.recall_kept();
        if let Some(left) = self.left.take().filter(|left| Some(&left.source) == self.source.as_ref()) {
            self.views.tab = left.tab;
            self.experiment.focus.instance = left.instance;
            self.experiment.focus.wants_all = left.wants_all;
        }
    }

    /// A window that is as tall as its screen has its last lines behind the task bar. So on a small screen, such as a
    /// laptop's at 150%, it is maximised. That is decided once, when the screen is first known.
    pub(super) fn fit_to_screen(&mut self) {
        const TITLE_AND_TASK_BAR: f32 = 80.0;
        let screen = self.context.input(|input| input.viewport().monitor_size);
        let Some(screen) = screen.filter(|_| !self.has_seen_screen) else { return };
        self.has_seen_screen = true;
        if self.context.viewport_rect().height() + TITLE_AND_TASK_BAR > screen.y {
            self.context.send_viewport_cmd(egui::ViewportCommand::Maximized(true));
        }
    }

    /// Brings the settings up to where the window is.
    pub(super) fn note_place(&mut self) {
        let focus = self.experiment.focus;
        if let Some(source) = self.source.clone().filter(|source| self.opening.is_none() && source.to_str().is_some()) {
            self.settings.left =
                Some(Left { source, tab: self.views.tab, instance: focus.instance, wants_all: focus.wants_all });
        }
        let is_maximised = self.context.input(|input| input.viewport().maximized == Some(true));
        if let Some(inner) = self.context.input(|input| input.viewport().inner_rect).filter(|_| !is_maximised) {
            self.settings.size = Some((inner.size() * self.context.zoom_factor()).round().into());
        }
    }
}
