//! Builds the figures that a preset or the window asks for, from results.
//!
//! [`Sources::figures`] takes a request, and hands it to the file of its kind, which turns records into the series of a
//! [`Figure`]. What all kinds share is done here: hidden methods, titles, notes, and the user's overrides.

mod comparison;
mod contours;
mod curves;
mod functions;
mod guides;
mod images;
mod iterates;
mod kept;
mod network;
mod profiles;
mod signal;
mod slice;
pub mod stability;
mod surface;
mod witness;
mod worst_case;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

pub use kept::Kept;

use super::{Figure, Series};
use crate::base::Result;
use crate::base::text::{counted, grouped};
use crate::preset::{Axis, Curve, FigureKind, FigureRequest, Instance, figure};
use crate::problem::Problem;
use crate::results::{leaders, ranking, time_notes};
use crate::run::{Record, Results, Row};
use crate::theory::{Answers, Candidate};

const MOST_PANELS: usize = 24;

/// What figures are made from.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub results: &'a Results,
    /// A job's problem, for contours and fields. Stored results may have lost its data.
    pub problem: &'a (dyn Fn(usize) -> Option<Arc<Problem>> + Sync),
    /// A job's run from before the last edit.
    pub former: &'a (dyn Fn(usize) -> Option<Arc<Record>> + Sync),
    pub kept: &'a [Kept],
    /// The labels of the methods to leave out.
    pub hidden: &'a [String],
    /// The iteration at which iterates are shown, in place of the last.
    pub cursor: Option<u64>,
    /// The worst cases and the maps, as far as they have been worked out.
    pub answers: Option<&'a Answers>,
}

impl<'a> Sources<'a> {
    /// All of the results, and nothing besides.
    pub fn of(results: &'a Results) -> Self {
        Self { results, problem: &|_| None, former: &|_| None, kept: &[], hidden: &[], cursor: None, answers: None }
    }

    fn shows(&self, method: usize) -> bool {
        !self.hidden.contains(&self.results.plan.methods[method].label)
    }

    /// The methods that a figure without runs shows.
    fn candidates(&self) -> Result<Vec<Candidate<'a>>> {
        Candidate::shown(&self.results.plan, self.hidden)
    }

    /// The curves to draw, each with a series that has its label and style.
    fn curves<'i>(&self, instance: &'i Instance) -> impl Iterator<Item = (&'i Curve, Series)> {
        let curves = instance.curves.iter().filter(|curve| self.shows(curve.method));
        curves.map(|curve| (curve, series_of(curve)))
    }

    /// The figures of a request: for this instance, unless it compares instances. Where there is nothing to show, as
    /// for the gap of a problem without an objective, there are none.
    pub fn figures(&self, request: &FigureRequest, place: usize) -> Result<Vec<Figure>> {
        let trailing =
            request.overrides.leaders.map_or(Vec::new(), |count| leaders::trailing(self.results, &request.kind, count));
        let hidden = [self.hidden, &trailing].concat();
        let mut figures = Sources { hidden: &hidden, ..*self }.figures_of_shown(request, place)?;
        if !trailing.is_empty() {
            let note = format!("The ranking has {}, which come after these.", counted(trailing.len(), "more method"));
            let own = ranking::newcomers(&self.results.plan);
            let curves = self.results.plan.instances[place].curves.iter();
            let styles: Vec<usize> =
                curves.filter(|curve| own.contains(&curve.method)).map(|curve| curve.style).collect();
            for figure in &mut figures {
                figure.notes.push(note.clone());
                figure.emphasise(&styles);
            }
        }
        Ok(figures.into_iter().map(|figure| figure.with_look(self.results.plan.look)).collect())
    }

    fn figures_of_shown(&self, request: &FigureRequest, place: usize) -> Result<Vec<Figure>> {
        let instance = &self.results.plan.instances[place];
        let mut figures: Vec<Figure> = match request.kind {
            FigureKind::Grid(figure::Grid { columns, ref panels, has_all_instances }) => {
                let instances = if has_all_instances { 0..self.results.plan.instances.len() } else { place..place + 1 };
                let grid = Figure::grid(self.panels(panels, instances)?, columns);
                return Ok(Some(grid.with(&request.overrides)).into_iter().filter(Figure::has_content).collect());
            }
            FigureKind::Curves(ref request @ figure::Curves { y, x, repetitions, shows_rate, ref guides }) => {
                let mut figure = curves::figure(self, instance, y, x, repetitions, shows_rate)?;
                guides::add(&mut figure, guides);
                figure.series.extend(kept::series(self, instance, request)?);
                vec![figure]
            }
            FigureKind::Images(ref request) => vec![images::figure(self, instance, request)?],
            FigureKind::Signal(_) => vec![signal::figure(self, instance)?],
            FigureKind::Network(_) => vec![network::figure(self, instance)?],
            FigureKind::Path(figure::Path { coordinates, over }) => {
                vec![iterates::paths(self, instance, coordinates, over)?]
            }
            FigureKind::Surface(figure::Surface { coordinates, azimuth, elevation }) => {
                vec![surface::figure(self, instance, coordinates, [azimuth, elevation])?]
            }
            FigureKind::Coordinates(figure::Coordinates { ref coordinates, x }) => {
                vec![iterates::coordinates(self, instance, coordinates, x)?]
            }
            FigureKind::Solution(_) if let Some(mesh) = self.results.plan.mesh(instance) => {
                vec![functions::solution(self, instance, mesh)?]
            }
            FigureKind::Control(_) => vec![functions::control(self, instance)?],
            FigureKind::Solution(_) => vec![iterates::solution(self, instance)?],
            FigureKind::Profile(figure::Profile { cost }) => vec![profiles::performance(self, cost)],
            FigureKind::DataProfile(figure::DataProfile { cost }) => vec![profiles::data(self, cost)],
            FigureKind::Sweep(figure::Sweep { variable, measure }) => comparison::sweeps(self, variable, measure),
            FigureKind::HeatMap(figure::HeatMap { variables, measure }) => {
                comparison::heat_maps(self, variables, measure)
            }
            FigureKind::WorstCase(ref request) => vec![worst_case::figure(self, request)?],
            FigureKind::Witness(ref request) => witness::figures(self, instance, request)?,
            FigureKind::Stability(_) => vec![stability::figure(self)?],
        };
        let notes = if request.kind.is_of_methods_alone() { Vec::new() } else { self.notes(request, instance) };
        figures.iter_mut().for_each(|figure| figure.notes.extend_from_slice(&notes));
        let titled = |figure: Figure| {
            if request.kind.is_per_instance() { Figure { title: instance.title.clone(), ..figure } } else { figure }
        };
        Ok(figures
            .into_iter()
            // Where every bound is ∞, the notes of an empty plot say so.
            .filter(|figure| figure.has_content() || request.kind.is_of_methods_alone() && self.answers.is_some())
            .map(|figure| titled(figure).with(&request.overrides))
            .collect())
    }

    /// A figure that compares instances comes once, with the first.
    fn panels(&self, requests: &[FigureRequest], instances: Range<usize>) -> Result<Vec<Figure>> {
        let mut figures = Vec::new();
        for place in instances.clone() {
            // One too many lets the grid say that it leaves some out.
            if figures.len() > super::grid::MOST_PANELS {
                break;
            }
            for (origin, request) in requests.iter().enumerate() {
                if request.kind.is_per_instance() || place == instances.start {
                    figures.extend(
                        self.figures(request, place)?
                            .into_iter()
                            .map(|figure| Figure { origin: Some(origin), ..figure }),
                    );
                }
            }
        }
        Ok(figures)
    }

    /// What a reader must know of the problems and the times in a figure.
    fn notes(&self, request: &FigureRequest, instance: &Instance) -> Vec<String> {
        let plan = &self.results.plan;
        let instances = if request.kind.is_per_instance() { std::slice::from_ref(instance) } else { &plan.instances };
        let shown = || instances.iter().flat_map(Instance::jobs).filter(|&job| self.shows(plan.jobs[job].method));
        let of_problems = shown().filter_map(|job| self.results.summary(job)).map(|summary| &summary.note);
        let distinct: BTreeSet<&String> = of_problems.filter(|note| !note.is_empty()).collect();
        let mut notes: Vec<String> = distinct.into_iter().cloned().collect();
        if let Some(cursor) = self.cursor.filter(|_| request.kind.shows_iterates()) {
            let is_short_of_it =
                |record: Arc<Record>| record.checkpoints.is_empty() && cursor < record.summary.last.iteration;
            let mut records = instance.curves.iter().filter_map(|curve| self.results.record(curve.jobs.start).ok()?);
            let is_path = !request.kind.coordinates().is_empty();
            notes.push(if !is_path && records.any(is_short_of_it) {
                "These runs keep only their last iterate, which is shown.".to_owned()
            } else {
                format!("The iterates are those up to iteration {}.", grouped(cursor))
            });
        }
        if request.kind.profiled_cost().is_some() {
            notes.extend(ranking::caveats(plan).into_iter().map(str::to_owned));
        }
        if request.kind.shows_times() {
            notes.extend(time_notes::of(self.results, shown()));
        }
        notes
    }

    /// The problem of the instance's first seed.
    fn problem_of(&self, instance: &Instance) -> Option<Arc<Problem>> {
        (self.problem)(instance.curves[0].jobs.start)
    }

    /// A run's x at the cursor, with the iteration if that is not its last.
    fn iterate_of(&self, record: &Record) -> (Arc<Vec<f64>>, Option<u64>) {
        match self.cursor.and_then(|cursor| record.checkpoint_at(cursor)) {
            Some(checkpoint) => (Arc::clone(&checkpoint.x), Some(checkpoint.iteration)),
            None => (Arc::new(record.solution.clone()), None),
        }
    }

    /// What a run had cost at the cursor.
    fn cost_at_cursor(&self, job: usize, cost: Axis) -> Option<f64> {
        let cursor = self.cursor.filter(|_| cost != Axis::Iteration)?;
        let record = self.results.record(job).ok()??;
        record.row_at(cursor).filter(|_| cursor <= record.summary.last.iteration).map(|row| row.cost(cost))
    }

    /// The first seed of each curve that has an iterate.
    fn iterates(&self, instance: &Instance, problem: &Problem) -> Result<Vec<Iterate>> {
        let mut iterates = Vec::new();
        for (curve, series) in self.curves(instance) {
            let record = self.results.record(curve.jobs.start)?.or_else(|| (self.former)(curve.jobs.start));
            let Some(record) = record.filter(|record| record.solution.len() == problem.size) else { continue };
            let (x, iteration) = self.iterate_of(&record);
            let label = match (iteration, record.summary.status) {
                (Some(iteration), _) => format!("{} at {}", series.label, grouped(iteration)),
                (None, Some(status)) if status.is_breakdown() => format!("{} ({status})", series.label),
                _ => series.label.clone(),
            };
            let row = iteration.and_then(|iteration| record.row_at(iteration)).unwrap_or(&record.summary.last).clone();
            iterates.push(Iterate { series: Series { label, ..series }, x, job: curve.jobs.start, row });
        }
        Ok(iterates)
    }
}

/// A series without points that has a curve's title and style.
fn series_of(curve: &Curve) -> Series {
    let Curve { style, chosen, .. } = *curve;
    Series { label: curve.title.clone(), style, chosen, style_key: Some(curve.label.clone()), ..Series::default() }
}

struct Iterate {
    /// It has no points.
    series: Series,
    x: Arc<Vec<f64>>,
    job: usize,
    /// What was measured at x.
    row: Row,
}

fn first_seed_note(instance: &Instance) -> Option<String> {
    (instance.repetitions() > 1).then(|| "The first seed is shown.".to_owned())
}

fn panels_of(name: &str, mut panels: Vec<Figure>, instance: &Instance) -> Figure {
    let mut notes = Vec::new();
    if panels.len() > MOST_PANELS {
        notes.push(format!("The first {MOST_PANELS} of {} panels are shown.", panels.len()));
        panels.truncate(MOST_PANELS);
    }
    notes.extend(first_seed_note(instance));
    Figure { name: name.to_owned(), notes, panels, is_frameless: true, ..Figure::default() }
}
