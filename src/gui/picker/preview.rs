//! The gallery's picture of a preset: one of its figures, after a short run of its first instance.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{ColorImage, TextureHandle, TextureOptions, Ui};

use crate::base::{Result, interrupt};
use crate::export::{self, Format, Sheet, Size};
use crate::figure::Figure;
use crate::figure::chart::Sources;
use crate::gui::task::Task;
use crate::gui::theme;
use crate::metric::Metric;
use crate::preset::{Axis, FigureKind, Inputs, Look, Plan, builtin};
use crate::run::timing::slice::Slice;
use crate::run::{Conditions, Launcher, Problems, Results, SystemClock, Tally, Tracing, Workers};
use crate::theory::{Answers, Candidate, Team};

/// The slices that all runs share, of some 50 ms each, and the most curves.
const SLICES: usize = 16;
const MOST_CURVES: usize = 8;
const SHEET: Sheet = Sheet { size: Size::exact([96.0, 64.0]), dpi: 190 };

/// None where the preset has nothing to show.
pub fn figure(name: &str) -> Result<Option<Figure>> {
    let Some(builtin) = builtin::find(name) else { return Ok(None) };
    let plan = Arc::new(Plan::new(builtin.preset())?);
    if let Some(request) = plan.figures.first().filter(|request| request.kind.is_of_methods_alone()) {
        let (answers, workers) = (Answers::default(), Workers::new(None, interrupt::current())?);
        answers.work_out(&[&request.kind], &Candidate::all(&plan)?, &Team::new(&workers, &plan), &Tally::default())?;
        let results = Results::in_memory(Arc::clone(&plan), vec![None; plan.jobs.len()]);
        return Ok(Sources { answers: Some(&answers), ..Sources::of(&results) }.figures(request, 0)?.pop().map(bare));
    }
    let (inputs, problems) = (Inputs::read(&plan)?, Problems::default());
    let clock = SystemClock::of(&plan.preset.host);
    let launcher = Launcher {
        plan: &plan,
        inputs: &inputs,
        problems: &problems,
        clock: &clock,
        conditions: Conditions::default(),
    };
    // J* and x* may take longer than all the runs, and times would mean nothing here.
    let is_quick = |kind: &&FigureKind| {
        let needs_reference = kind.metrics().iter().any(|metric| [Metric::Gap, Metric::Distance].contains(metric));
        kind.is_per_instance() && !kind.shows_times() && !needs_reference
    };
    let quick: Vec<&FigureKind> = plan.figure_kinds().filter(is_quick).collect();
    let usual = FigureKind::curves(Metric::NaturalResidual, Axis::Iteration);
    let kind = quick.iter().find(|kind| kind.shows_iterates()).or(quick.first()).map_or(&usual, |kind| kind);
    let metrics = kind.metrics().into_iter().chain([Metric::NaturalResidual]).collect();
    let tracing = Tracing { metrics, seeks_solution: false, watches: false, ..Tracing::of(&plan) };

    let curves = &plan.instances[0].curves;
    let curves = &curves[..curves.len().min(if matches!(kind, FigureKind::Images(_)) { 1 } else { MOST_CURVES })];
    let mut records = vec![None; plan.jobs.len()];
    for job in curves.iter().map(|curve| curve.jobs.start).take_while(|_| !interrupt::is_cancelled()) {
        let Ok(mut run) = launcher.start(job, &tracing, plan.stop_of(job)?)? else { continue };
        (0..SLICES / curves.len()).for_each(|_| run.advance(Slice::Timed));
        records[job] = Some(Arc::new(run.record()));
    }
    let results = Results::in_memory(Arc::clone(&plan), records);
    let sources = Sources { problem: &|job| problems.problem(&plan, &inputs, job).ok(), ..Sources::of(&results) };
    let mut request = crate::preset::FigureRequest::from(kind.clone());
    if let FigureKind::Curves(curves) = &mut request.kind {
        curves.repetitions = crate::preset::Repetitions::Each;
    }
    let figure = sources.figures(&request, 0)?.pop().or(sources.figures(&usual.clone().into(), 0)?.pop());
    Ok(figure.map(bare))
}

fn bare(figure: Figure) -> Figure {
    Figure { title: String::new(), ..figure }.with_look(Look { has_notes: false, ..Look::default() })
}

fn picture(name: &str) -> Option<ColorImage> {
    let (size, pixels) = export::pixels(&figure(name).ok()??, Format::Png, SHEET).ok()?;
    Some(ColorImage::from_rgba_premultiplied(size, &pixels))
}

#[derive(Default)]
pub(super) struct Previews {
    made: HashMap<&'static str, Option<TextureHandle>>,
    /// Going on to another preset drops it, and so stops it.
    making: Option<(&'static str, Task<Option<ColorImage>>)>,
}

impl Previews {
    pub fn show(&mut self, ui: &mut Ui, name: &'static str) {
        if let Some((name, image)) = self.making.as_ref().and_then(|(name, task)| Some((*name, task.poll()?))) {
            let load = |image| ui.ctx().load_texture(name, image, TextureOptions::LINEAR);
            self.made.insert(name, image.ok().flatten().map(load));
        }
        if !self.made.contains_key(name) && self.making.as_ref().is_none_or(|(making, _)| *making != name) {
            self.making = Some((name, Task::spawn(ui.ctx(), move || picture(name))));
        }
        let [width, height] = SHEET.size.sides.map(|side| side as f32);
        let (_, rect) = ui.allocate_space(ui.available_width() * egui::vec2(1.0, height / width));
        match self.made.get(name) {
            Some(Some(texture)) => {
                let image = egui::Image::new(texture).fit_to_exact_size(rect.size()).corner_radius(6);
                ui.place(rect, image.alt_text(format!("A picture of {name}")));
            }
            waiting => {
                ui.painter().rect_filled(rect, 6.0, ui.visuals().extreme_bg_color);
                let words =
                    if waiting.is_some() { "Open it to see its figures." } else { "Running it for a moment…" };
                ui.place(rect, egui::Label::new(theme::faint(words)));
            }
        }
    }
}
