//! Iterates that are functions of t: those of a function space, and controls with their states.

use std::sync::Arc;

use super::Sources;
use crate::base::Result;
use crate::figure::style::Tint;
use crate::figure::{Axis, Figure, Point, Series, Shape, thinned};
use crate::formula::Mesh;
use crate::preset::Instance;
use crate::problem::catalogue::functions::control::Control;
use crate::run::Status;

const MOST_POINTS: usize = 4000;
/// More states than this would not be told apart.
const MOST_STATES: usize = 6;

/// The graph of a function with these values at the nodes.
pub(super) fn graph(values: &[f64], mesh: Mesh) -> Vec<Point> {
    thinned(values.iter().zip(1..).map(|(&value, i)| [mesh.node(i), value]).collect(), MOST_POINTS)
}

pub(super) fn axis_of_t(mesh: Mesh) -> Axis {
    Axis { limits: Some(mesh.interval), ..Axis::new("t", false) }
}

/// Each method's x(t).
pub(super) fn solution(sources: &Sources, instance: &Instance, mesh: Mesh) -> Result<Figure> {
    let axes = [axis_of_t(mesh), Axis::new("x_{n}(t)", false)];
    let mut figure = Figure { name: "solution".to_owned(), axes, ..Figure::default() };
    for (curve, series) in sources.curves(instance) {
        let Some(record) = sources.results.record(curve.jobs.start)? else { continue };
        let is_runaway = record.summary.status == Some(Status::Diverged);
        figure.series.push(Series { points: graph(&sources.iterate_of(&record).0, mesh), is_runaway, ..series });
    }
    figure.notes.extend(super::first_seed_note(instance));
    Ok(figure)
}

/// The graph of a control, which is constant on each cell.
fn stairs(control: &[f64], cells: Mesh) -> Vec<Point> {
    let step = |(&value, cell): (&f64, usize)| [cell, cell + 1].map(|edge| [edge as f64 * cells.width(), value]);
    thinned(control.iter().zip(0..).flat_map(step).collect(), MOST_POINTS)
}

/// The graph of each state.
fn states(system: &Arc<Control>, control: &[f64]) -> Result<Vec<Vec<Point>>> {
    let mut graphs: Vec<Vec<Point>> = Vec::new();
    system.follow(control, |state| {
        graphs.resize(state.len().min(MOST_STATES), Vec::new());
        for (graph, &value) in graphs.iter_mut().zip(state) {
            graph.push([graph.len() as f64 * system.cells.width(), value]);
        }
    })?;
    Ok(graphs.into_iter().map(|graph| thinned(graph, MOST_POINTS)).collect())
}

/// The range of these graphs' finite values, with a margin.
fn limits<'a>(graphs: impl Iterator<Item = &'a Vec<Point>>) -> Option<[f64; 2]> {
    let values = graphs.flatten().map(|point| point[1]).filter(|value| value.is_finite());
    let [low, high] =
        values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
    (low < high).then_some([low - 0.08 * (high - low), high + 0.08 * (high - low)])
}

/// The name of each state, just above its graph. The names stand at different times, so that they do not meet.
fn names(graphs: &[Vec<Point>]) -> Vec<Shape> {
    let Some([low, high]) = limits(graphs.iter()) else { return Vec::new() };
    let name = |(graph, number): (&Vec<Point>, usize)| {
        let middle = graph.len() * number / (graphs.len() + 1);
        let near = &graph[middle.saturating_sub(graph.len() / 20)..=middle + graph.len() / 20];
        let top = near.iter().map(|point| point[1]).fold(low, f64::max);
        Shape::Text {
            at: [graph[middle][0], top + 0.035 * (high - low)],
            text: format!("s_{{{number}}}"),
            tint: Tint::Grey(0.9),
        }
    };
    graphs.iter().zip(1..).map(name).collect()
}

/// The first control and each method's last, and beside them the states that those lead to.
pub(super) fn control(sources: &Sources, instance: &Instance) -> Result<Figure> {
    let Some(problem) = sources.problem_of(instance) else { return Ok(Figure::default()) };
    let Some(system) = &problem.presentation.control else { return Ok(Figure::default()) };
    let mut panels = [("the control", "p(t)"), ("the states", "s(t)")].map(|(title, label)| Figure {
        title: title.to_owned(),
        axes: [axis_of_t(system.cells), Axis::new(label, false)],
        ..Figure::default()
    });
    let [controls, paths] = &mut panels;
    for result in sources.iterates(instance, &problem)? {
        let series = |points| Series { points, ..result.series.blank() };
        controls.series.push(series(stairs(&result.x, system.cells)));
        let graphs = states(system, &result.x)?;
        if paths.shapes.is_empty() {
            paths.shapes = names(&graphs);
        }
        paths.series.extend(graphs.into_iter().map(series));
    }
    let mut summaries = instance.curves.iter().filter_map(|curve| sources.results.summary(curve.jobs.start));
    let first = summaries.find_map(|summary| summary.first_control.as_ref()).map(|first| stairs(first, system.cells));
    controls.axes[1].limits = limits(controls.series.iter().map(|series| &series.points).chain(&first));
    paths.axes[1].limits = limits(paths.series.iter().map(|series| &series.points));
    controls.shapes.extend(first.map(|points| Shape::Line { points, tint: Tint::Grey(0.35), width: 0.5 }));
    controls.notes.push("The first control is in grey.".to_owned());
    paths.notes.extend((system.states() > MOST_STATES).then(|| format!("The first {MOST_STATES} states are shown.")));
    paths.notes.extend(super::first_seed_note(instance));
    Ok(Figure { name: "control".to_owned(), ..Figure::grid(panels.into(), 2) })
}
