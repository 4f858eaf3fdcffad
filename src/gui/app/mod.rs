//! The window's state, and the course of a frame.
//!
//! [`Workbench::show`] is one frame. It takes in what the background has finished, has `layout` draw the parts, and then
//! carries out their commands in `actions`. `questions` shows the open dialog. `editing`, `saving`, `keeping`,
//! `outside_changes` and `python` each hold one conversation with the user, and `resuming` remembers where they were.

mod actions;
mod detour;
mod editing;
pub mod examples;
mod keeping;
mod layout;
mod outside_changes;
mod python;
mod questions;
mod resuming;
mod saving;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use egui::{Context, ThemePreference, Ui, ViewportCommand};
use questions::Question;

use super::command::{self, Command, Source};
use super::document::Document;
use super::experiment::Experiment;
use super::export::{Export, Product};
use super::files::{self, Chooser, Left, Opened, Orphan, Recovery, Settings, Unsaved};
use super::form::Drafts;
use super::panels::Panels;
use super::picker::Picker;
use super::pointing::Pointing;
use super::rule_editor::RuleEditor;
use super::script_editor::ScriptEditor;
use super::task::{self, Derived, Task};
use super::theme;
use super::view::Views;
use crate::base::Result;
use crate::preset::builtin;
use crate::run::session::{Activity, Session};
use crate::schema::Host;

/// What the window may use of the system.
pub struct Surroundings {
    /// The folder for settings and unsaved work.
    pub home: Option<PathBuf>,
    /// Whether the system has file dialogs. Otherwise paths are typed.
    pub has_dialogs: bool,
}

impl Surroundings {
    pub(super) fn of_user() -> Self {
        let home = std::env::var_os("PHIBENCH_HOME")
            .map(PathBuf::from)
            .or_else(|| Some(dirs::data_local_dir()?.join("phibench")));
        Self { home, has_dialogs: files::may_have_dialogs() }
    }
}

/// What background work has the window do when it is done.
type Callback = Box<dyn FnOnce(&mut Workbench) + Send>;

/// The window, apart from the system that shows it.
pub struct Workbench {
    context: Context,
    surroundings: Surroundings,
    /// Every preset that is opened gets it, so a Python file that is allowed stays so while the window is open.
    host: Host,
    settings: Settings,
    stored_settings: Derived<Settings, ()>,
    recovery: Option<Recovery>,
    pub experiment: Experiment,
    /// The file, folder or built-in name by which the experiment can be opened again.
    source: Option<PathBuf>,
    has_seen_screen: bool,
    /// The experiment over which a counterexample or the like has opened.
    waiting: Option<detour::Waiting>,
    /// Where the window was left, until it has gone back there.
    left: Option<Left>,
    examples: Derived<(Option<PathBuf>, bool), Option<Vec<PathBuf>>>,
    opening: Option<(Source, Task<Result<Opened>>)>,
    callbacks: (Sender<Callback>, Receiver<Callback>),
    /// How many pieces of background work have yet to report.
    awaited: usize,
    picker: Option<Picker>,
    panels: Panels,
    pub views: Views,
    drafts: Drafts,
    script: Option<ScriptEditor>,
    rule_editor: RuleEditor,
    export: Export,
    question: Option<Question>,
    consents: python::Consents,
    chooser: Option<Chooser>,
    /// What the chooser's path is for, where that is an export.
    product: Option<Product>,
    /// What to go on with once saving has succeeded.
    after_saving: Option<Command>,
    notice: String,
    title: String,
    is_closing: bool,
}

fn new_session(context: &Context, settings: &Settings, host: &Host) -> Session {
    let context = context.clone();
    let session = Session::new(host, move || context.request_repaint_after(Duration::from_millis(16)));
    session.set_pace(settings.pace);
    session
}

impl Workbench {
    /// Opens `first`, or else what was open last, or else the first figure of the first paper.
    #[cfg(feature = "internals")]
    pub fn new(context: &Context, surroundings: Surroundings, first: Option<&std::path::Path>) -> Self {
        Self::opening(context, surroundings, Host::default(), first.map(|path| Source::Path(path.to_owned())))
    }

    pub(super) fn opening(context: &Context, surroundings: Surroundings, host: Host, first: Option<Source>) -> Self {
        theme::install(context);
        let settings = surroundings.home.as_deref().map(Settings::read).unwrap_or_default();
        context.set_zoom_factor(settings.zoom);
        let callbacks = mpsc::channel::<Callback>();
        let sender = callbacks.0.clone();
        let report = move |error| {
            drop(sender.send(Box::new(move |window| window.notice = format!("Unsaved work is not kept: {error}"))))
        };
        let mut window = Self {
            context: context.clone(),
            stored_settings: Derived::default(),
            recovery: surroundings.home.clone().map(|home| Recovery::new(home, report)),
            experiment: Experiment::new(
                Document::builtin(&builtin::ALL[0]).hosted_by(&host),
                new_session(context, &settings, &host),
            ),
            source: Some(builtin::ALL[0].name.into()),
            has_seen_screen: false,
            left: settings.left.clone().filter(|_| first.is_none()),
            waiting: None,
            examples: Derived::default(),
            opening: None,
            callbacks,
            awaited: 0,
            picker: None,
            panels: Panels::default(),
            views: Views::default(),
            drafts: Drafts::new(),
            script: None,
            rule_editor: RuleEditor::default(),
            export: Export::default(),
            question: surroundings.home.as_deref().and_then(Orphan::find).map(Question::Recover),
            consents: python::Consents::default(),
            chooser: None,
            product: None,
            after_saving: None,
            notice: String::new(),
            title: String::new(),
            is_closing: false,
            settings,
            surroundings,
            host,
        };
        match first.or_else(|| window.last_source()) {
            Some(source) => window.open(source),
            None => window.experiment.run(),
        }
        window
    }

    /// Whether all runs have ended or are paused, and all that is shown is up to date.
    #[cfg_attr(not(feature = "internals"), expect(dead_code, reason = "tests and benchmarks wait for it"))]
    pub fn is_at_rest(&self) -> bool {
        let is_exporting = self.export.is_busy() && self.chooser.is_none() && self.question.is_none();
        let is_drawing = self.views.is_busy()
            || self.panels.is_busy()
            || self.examples.is_busy()
            || is_exporting
            || self.rule_editor.is_waiting();
        let is_solving = self.experiment.is_preparing() || self.experiment.activity() == Activity::Running;
        !is_drawing && !is_solving && self.opening.is_none() && self.experiment.tuner.is_none() && self.awaited == 0
    }

    #[cfg(feature = "internals")]
    pub fn are_settings_stored(&self) -> bool {
        !self.stored_settings.is_busy()
    }

    /// The time that each run shows.
    #[cfg(feature = "internals")]
    pub fn seconds_of_runs(&self) -> Vec<f64> {
        let Some(snapshot) = &self.experiment.snapshot else { return Vec::new() };
        let summaries = (0..snapshot.results.plan.jobs.len()).filter_map(|job| snapshot.results.summary(job));
        summaries.map(|summary| summary.last.seconds).collect()
    }

    /// Comes before each frame, and also while the window is hidden and gets none.
    pub fn answer_request_to_close(&mut self) {
        if !self.context.input(|input| input.viewport().close_requested()) || self.is_closing {
            return;
        }
        self.ask_for(Command::Quit);
        self.keep_up();
        if !self.is_closing {
            // The question about unsaved work must be seen.
            for command in [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus] {
                self.context.send_viewport_cmd(command);
            }
        }
    }

    /// Shows one frame, and carries out what the user asked for in it.
    pub fn show(&mut self, ui: &mut Ui) {
        // Fonts that were installed in this frame arrive with the next.
        if !ui.ctx().fonts(|fonts| fonts.families().contains(&theme::bold_font().family)) {
            return ui.ctx().request_repaint();
        }
        while let Ok(callback) = self.callbacks.1.try_recv() {
            callback(self);
        }
        self.fit_to_screen();
        self.finish_opening();
        self.finish_tuning();
        self.experiment.update(&self.context);
        self.ask_about_python();
        let is_asking =
            self.question.is_some() || self.chooser.is_some() || self.picker.is_some() || self.export.is_open();
        let asked = if is_asking { Vec::new() } else { self.input() };
        if asked.iter().any(|command| matches!(command, Command::Save | Command::SaveAs | Command::Run)) {
            self.leave_form();
        }
        let mut commands = Vec::new();
        let pace = self.settings.pace;
        self.lay_out(ui, &mut commands);
        Pointing::pass_on(&self.context);
        // It may fail again with every frame, so it must not be a dialog.
        if let Some(failure) = task::take_failure(&self.context) {
            self.notice = format!("Cannot show this: {failure}");
        }
        self.show_dialogs();
        for command in commands.into_iter().chain(asked) {
            self.ask_for(command);
            self.context.request_repaint();
        }
        self.follow_rule();
        if pace != self.settings.pace {
            self.experiment.session.set_pace(self.settings.pace);
        }
        self.experiment.update(&self.context);
        self.keep_up();
    }

    /// Applies a value that is still being typed.
    fn leave_form(&mut self) {
        let focused = self.context.memory(|memory| memory.focused());
        if let Some(id) = focused.filter(|id| self.drafts.keys().any(|key| egui::Id::unique(key) == *id)) {
            self.context.memory_mut(|memory| memory.surrender_focus(id));
        }
    }

    fn input(&mut self) -> Vec<Command> {
        let mut commands = command::pressed(&self.context);
        let (dropped, is_back) = self.context.input(|input| {
            let dropped = input.raw.dropped_files.first().map(|file| file.path().to_owned());
            (dropped, input.events.contains(&egui::Event::WindowFocused(true)))
        });
        commands.extend(dropped.map(|path| Command::Open(Source::Path(path))));
        // A script or data file may have been changed in another program.
        let has_files = || self.experiment.document.preset.as_ref().is_some_and(|preset| !preset.paths().is_empty());
        if is_back && has_files() && !self.experiment.is_preparing() {
            self.experiment.reload();
        }
        if is_back {
            self.follow_outside_changes();
        }
        commands
    }

    /// Brings the title, the theme and what is stored up to date.
    fn keep_up(&mut self) {
        self.note_place();
        let document = &self.experiment.document;
        let title = format!("{}{} – phibench", document.name(), if document.is_unsaved() { " •" } else { "" });
        if title != self.title {
            self.title.clone_from(&title);
            self.context.send_viewport_cmd(ViewportCommand::Title(title));
        }
        let by_darkness = |is_dark| if is_dark { ThemePreference::Dark } else { ThemePreference::Light };
        self.context.set_theme(self.settings.is_dark.map_or(ThemePreference::System, by_darkness));
        self.settings.zoom = self.context.zoom_factor();
        if let Some(home) = self.surroundings.home.clone() {
            // Settings that cannot be kept are not worth an interruption.
            let write =
                move |settings: Settings| drop((settings != Settings::read(&home)).then(|| settings.write(&home)));
            self.stored_settings.get(&self.context, self.settings.clone(), write);
        }
        if let Some(recovery) = &mut self.recovery {
            let of_waiting = self.waiting.as_ref().and_then(|waiting| Unsaved::of(&waiting.document, None));
            let unsaved = of_waiting.or_else(|| Unsaved::of(document, self.script.as_ref()));
            recovery.keep(unsaved.filter(|_| !self.is_closing), None);
        }
    }
}
