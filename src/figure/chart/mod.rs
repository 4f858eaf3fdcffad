//! Builds the figures that a preset or the window asks for, from results.

mod comparison;
mod contours;
mod curves;
mod iterates;
mod slice;
mod surface;

use std::sync::Arc;

use super::{Figure, Series};
use crate::base::Result;
use crate::preset::{Curve, FigureKind, FigureRequest, Instance};
use crate::problem::Problem;
use crate::results::time_notes;
use crate::run::{Record, Results};

/// What figures are made from.
pub struct Sources<'a> {
    pub results: &'a Results,
    /// A job's problem, for contours and fields. Stored results may have lost its data.
    pub problem: &'a (dyn Fn(usize) -> Option<Arc<Problem>> + Sync),
    /// A job's run from before the last edit.
    pub former: &'a (dyn Fn(usize) -> Option<Arc<Record>> + Sync),
    /// The labels of the methods to leave out.
    pub hidden: &'a [String],
}

impl Sources<'_> {
    fn shows(&self, method: usize) -> bool {
        !self.hidden.contains(&self.results.plan.methods[method].label)
    }

    /// The curves to draw, each with a series that has its label and style.
    fn curves<'i>(&self, instance: &'i Instance) -> impl Iterator<Item = (&'i Curve, Series)> {
        let curves = instance.curves.iter().filter(|curve| self.shows(curve.method));
        curves.map(|curve| (curve, Series { label: curve.label.clone(), style: curve.style, ..Series::default() }))
    }

    /// The figures of a request: for this instance, unless it compares instances. Where there is nothing to show, as
    /// for the gap of a problem without an objective, there are none.
    pub fn figures(&self, request: &FigureRequest, instance: usize) -> Result<Vec<Figure>> {
        let instance = &self.results.plan.instances[instance];
        let mut figures: Vec<Figure> = match request.kind {
            FigureKind::Curves { y, x, repetitions, shows_rate } => {
                vec![curves::figure(self, instance, y, x, repetitions, shows_rate)?]
            }
            FigureKind::Path { coordinates, over } => vec![iterates::paths(self, instance, coordinates, over)?],
            FigureKind::Surface { coordinates, azimuth, elevation } => {
                vec![surface::figure(self, instance, coordinates, [azimuth, elevation])?]
            }
            FigureKind::Coordinates { ref coordinates, x } => {
                vec![iterates::coordinates(self, instance, coordinates, x)?]
            }
            FigureKind::Solution => vec![iterates::solution(self, instance)?],
            FigureKind::Profile { cost } => vec![comparison::profile(self, cost)],
            FigureKind::Sweep { variable, measure } => comparison::sweeps(self, variable, measure),
            FigureKind::HeatMap { variables, measure } => comparison::heat_maps(self, variables, measure),
        };
        if request.kind.shows_times() {
            let plan = &self.results.plan;
            let instances =
                if request.kind.is_per_instance() { std::slice::from_ref(instance) } else { &plan.instances };
            let shown = instances.iter().flat_map(Instance::jobs).filter(|&job| self.shows(plan.jobs[job].method));
            let notes = time_notes::of(self.results, shown);
            figures.iter_mut().for_each(|figure| figure.notes.extend_from_slice(&notes));
        }
        let has_content =
            |figure: &Figure| !figure.shapes.is_empty() || figure.series.iter().any(|series| !series.points.is_empty());
        let titled = |figure: Figure| {
            if request.kind.is_per_instance() { Figure { title: instance.title.clone(), ..figure } } else { figure }
        };
        Ok(figures.into_iter().filter(has_content).map(|figure| titled(figure).with(&request.overrides)).collect())
    }
}
