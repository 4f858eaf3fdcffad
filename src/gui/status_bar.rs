//! Progress, faults and warnings.

use egui::{Label, ProgressBar, RichText, Ui};

use super::experiment::Experiment;
use super::theme;
use crate::base::text::counted;
use crate::run::session::Activity;

/// `opening` is the report of a file that is being opened. `notice` is the latest news, such as what was saved.
pub fn show(ui: &mut Ui, experiment: &Experiment, opening: Option<String>, notice: &str) {
    let snapshot = experiment.snapshot.as_deref();
    let trials = experiment.tuner.as_ref().map(|tuner| tuner.progress());
    if trials.is_some() || opening.is_some() || experiment.is_preparing() {
        ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
    }
    let words = match snapshot.map(|snapshot| (snapshot, snapshot.ended)) {
        _ if let Some(report) = opening => format!("Opening… {report}").trim_end().to_owned(),
        _ if let Some([done, all]) = trials => format!("Tuning: {done} of {}", counted(all, "trial")),
        _ if experiment.is_preparing() => format!("Setting up… {}", experiment.set_up_report()).trim_end().to_owned(),
        Some((snapshot, _)) if snapshot.prepared.stored.is_some() => "Stored results; Run solves them again".to_owned(),
        Some((snapshot, [ended, all])) => match snapshot.activity {
            Activity::Idle => format!("{} ended", counted(all, "run")),
            Activity::Running if ended == all => "Timing the short runs again…".to_owned(),
            Activity::Running => format!("Running: {ended} of {} ended", counted(all, "run")),
            Activity::Paused => format!("Paused: {ended} of {} ended", counted(all, "run")),
        },
        None => String::new(),
    };
    ui.horizontal(|ui| {
        let done = snapshot.map_or(0.0, |snapshot| snapshot.fraction_done as f32);
        let done = trials.map_or(done, |[done, all]| done as f32 / all.max(1) as f32);
        ui.add(ProgressBar::new(done).desired_width(110.0).desired_height(7.0)).accessible_name("Progress");
        ui.label(RichText::new(words).small());
        ui.add_space(12.0);
        if !notice.is_empty() {
            ui.add(Label::new(theme::faint(notice)).truncate());
        }
        if let Some((text, is_fault)) = complaint(experiment) {
            let colour = if is_fault { ui.visuals().error_fg_color } else { ui.visuals().warn_fg_color };
            ui.add(Label::new(RichText::new(text).small().color(colour)).truncate());
        }
    });
}

/// The fault, or else the warnings, and which of the two it is.
fn complaint(experiment: &Experiment) -> Option<(String, bool)> {
    let kept = if experiment.snapshot.is_some() { " The plots show the last preset that ran." } else { "" };
    let fault = experiment.fault().map(|fault| (format!("✖ {}.{kept}", fault.on_one_line()), true));
    let warnings = experiment
        .snapshot
        .as_ref()
        .map(|snapshot| &snapshot.prepared.warnings)
        .filter(|warnings| !warnings.is_empty());
    fault.or_else(|| warnings.map(|warnings| (format!("⚠ {}", warnings.join("; ")), false)))
}
