//! Keeps the runs in step with the document. A text that cannot run leaves the last results as they are.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::document::Document;
use super::task::Task;
use super::tuning::Tuner;
use super::watch;
use crate::base::{Error, Result};
use crate::method::rule::declarations;
use crate::preset::Plan;
use crate::run::session::{Activity, Cause, Focus, Prepared, Session, Snapshot};
use crate::run::{Problems, Results, Summary};
use crate::schema::edit::{Change, Place};
use crate::script::Script;

/// Typed text is run after this much quiet.
pub const TYPING_PAUSE: Duration = Duration::from_millis(450);

/// What the scripts of a preset declare, by the place of their method or problem.
pub type Scripts = HashMap<Place, Script>;

pub struct Ready {
    pub prepared: Prepared,
    scripts: Scripts,
}

impl Ready {
    pub fn stored(results: Arc<Results>, focus: Focus) -> Self {
        Self { prepared: Prepared::stored(results, focus), scripts: Scripts::new() }
    }

    pub fn to_solve(plan: Arc<Plan>, focus: Focus, problems: &Problems) -> Result<Self> {
        let variables = plan.variables.bound(0);
        let methods = (0..plan.methods.len()).map(|k| (Place::of("methods").item(k), plan.method_args(k, &variables)));
        let all = (0..plan.problems.len()).map(|k| (Place::of("problems").item(k), plan.problem_args(k, &variables)));
        let scripted = all.chain(methods).filter(|(_, args)| args.spec.is_user_defined());
        let scripts = scripted.filter_map(|(place, args)| Some((place, declarations(&args).ok()??))).collect();
        Ok(Self { scripts, prepared: Prepared::new(plan, focus, problems)? })
    }
}

pub struct Experiment {
    pub document: Document,
    pub session: Session,
    pub snapshot: Option<Arc<Snapshot>>,
    pub scripts: Scripts,
    pub focus: Focus,
    /// The labels of the methods whose curves are left out.
    pub hidden: Vec<String>,
    pub tuner: Option<Tuner>,
    /// Why a text that can be read cannot run.
    refusal: Option<Error>,
    preparing: Option<Task<Result<Ready>>>,
    /// Why the plan that is being prepared was asked for.
    underway: Cause,
    /// The revision and focus that were last prepared.
    asked: Option<(u64, Focus)>,
    /// What caused the changes since then, such as an edit or a drag.
    cause: Option<Cause>,
    not_before: Instant,
    /// The revision whose scripts are watched, and what ends when one of them is saved.
    watching: Option<(u64, Option<Task<()>>)>,
}

impl Experiment {
    pub fn new(document: Document, session: Session) -> Self {
        let focus = Focus::default();
        Self {
            asked: Some((document.revision, focus)),
            document,
            session,
            snapshot: None,
            scripts: Scripts::new(),
            focus,
            hidden: Vec::new(),
            tuner: None,
            refusal: None,
            preparing: None,
            underway: Cause::Fresh,
            cause: None,
            not_before: Instant::now(),
            watching: None,
        }
    }

    pub fn fault(&self) -> Option<&Error> {
        self.document.fault.as_ref().or(self.refusal.as_ref())
    }

    pub fn is_preparing(&self) -> bool {
        self.preparing.is_some() || self.is_stale()
    }

    /// How far the set-up has come, if it says so.
    pub fn set_up_report(&self) -> String {
        self.preparing.as_ref().map(Task::last_report).unwrap_or_default()
    }

    fn is_stale(&self) -> bool {
        self.asked != Some((self.document.revision, self.focus))
    }

    pub fn activity(&self) -> Activity {
        self.snapshot.as_ref().map_or(Activity::Idle, |snapshot| snapshot.activity)
    }

    /// The runs of the method of this label, in the instance in focus.
    pub fn summaries_of<'a>(&'a self, label: &'a str) -> impl Iterator<Item = &'a Summary> {
        self.snapshot.iter().flat_map(move |snapshot| {
            let plan = &snapshot.results.plan;
            let jobs = plan.instances[snapshot.prepared.focus.instance].jobs();
            let own = jobs.filter(move |&job| plan.methods[plan.jobs[job].method].label == label);
            own.filter_map(|job| snapshot.results.summary(job))
        })
    }

    pub fn set_text(&mut self, text: String, gesture: Option<egui::Id>) {
        let goes_on = self.document.set_text(text, gesture);
        self.cause.get_or_insert(if goes_on { Cause::Drag } else { Cause::Edit });
    }

    pub fn type_text(&mut self, text: String, gesture: egui::Id) {
        self.set_text(text, Some(gesture));
        self.not_before = Instant::now() + TYPING_PAUSE;
    }

    pub fn edit(&mut self, place: &Place, change: &Change, gesture: Option<egui::Id>) -> Result<()> {
        self.document.changed(place, change).map(|text| self.set_text(text, gesture))
    }

    /// Reads the preset's files again, and reruns what they have changed.
    pub fn reload(&mut self) {
        self.asked = None;
    }

    pub fn run(&mut self) {
        let has_runs = self.snapshot.as_ref().is_some_and(|snapshot| snapshot.prepared.stored.is_none());
        if has_runs && self.refusal.is_none() {
            self.session.run();
        } else {
            self.asked = None;
            self.cause = Some(Cause::Fresh);
        }
    }

    pub fn stop(&mut self) {
        self.tuner = None;
        if self.preparing.take().is_some() {
            self.refusal = Some(Error::input("stopped while it was being set up; Run starts it"));
        }
        self.session.stop();
    }

    pub fn adopt(&mut self, ready: Ready, cause: Cause) {
        if !self.is_stale() {
            self.focus = ready.prepared.focus;
            self.asked = self.asked.map(|(revision, _)| (revision, self.focus));
        }
        self.scripts = ready.scripts;
        self.refusal = None;
        self.session.adopt(ready.prepared, cause);
    }

    /// Takes in what the background has done, and prepares a changed text. It is called once a frame.
    pub fn update(&mut self, context: &egui::Context) {
        self.watch_scripts(context);
        match Task::finish(&mut self.preparing).map(Result::flatten) {
            Some(Ok(ready)) => self.adopt(ready, self.underway),
            Some(Err(error)) => self.refusal = Some(error),
            None => {}
        }
        if self.is_stale() {
            match self.not_before.checked_duration_since(Instant::now()) {
                Some(wait) => context.request_repaint_after(wait),
                None => self.prepare(context),
            }
        }
        if let Some(snapshot) = self.session.snapshot_since(self.snapshot.as_ref().map(|snapshot| snapshot.revision)) {
            self.snapshot = Some(Arc::new(snapshot));
        }
    }

    fn watch_scripts(&mut self, context: &egui::Context) {
        if self.watching.take_if(|(_, task)| Task::finish(task).is_some()).is_some() {
            self.reload();
        }
        let Document { revision, preset, .. } = &self.document;
        if self.watching.as_ref().is_none_or(|(watched, _)| watched != revision) {
            self.watching = Some((*revision, preset.as_ref().and_then(|preset| watch::until_saved(context, preset))));
        }
    }

    fn prepare(&mut self, context: &egui::Context) {
        self.asked = Some((self.document.revision, self.focus));
        self.refusal = None;
        let cause = self.cause.take().unwrap_or(Cause::Edit);
        self.underway = if self.preparing.is_some() { self.underway.min(cause) } else { cause };
        let focus = self.focus;
        let problems = self.session.problems();
        let stored = self.snapshot.as_ref().and_then(|snapshot| snapshot.prepared.stored.clone());
        let stored = stored.filter(|_| self.underway != Cause::Fresh);
        self.preparing = self.document.current().ok().map(|preset| {
            Task::spawn(context, move || {
                if let Some(stored) = stored.as_ref().filter(|stored| stored.plan.preset.text == preset.text) {
                    return Ok(Ready::stored(Arc::clone(stored), focus));
                }
                let plan = Arc::new(Plan::new(preset)?);
                match stored.and_then(|stored| stored.under(&plan)) {
                    Some(stored) => Ok(Ready::stored(Arc::new(stored), focus)),
                    None => Ready::to_solve(plan, focus, &problems),
                }
            })
        });
    }
}
