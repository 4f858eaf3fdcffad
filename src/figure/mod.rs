//! A figure is described once. The window and the exporters draw the same [`Scene`] of it.

pub mod chart;
mod plot;
mod scene;
pub mod style;
mod thin;
pub mod ticks;

pub use plot::{Plot, View};
pub use scene::{Frame, Ink, Scene};
use style::Tint;
pub use thin::clipped;

use crate::preset::{Legend, Overrides};

pub type Point = [f64; 2];

#[derive(Clone, Debug, Default)]
pub struct Figure {
    /// For its file; unique among the figures of one request and instance.
    pub name: String,
    pub title: String,
    /// What a reader must know, such as where J\* came from.
    pub notes: Vec<String>,
    /// x, then y.
    pub axes: [Axis; 2],
    pub series: Vec<Series>,
    /// Drawn behind the series. Only figures with linear axes have any.
    pub shapes: Vec<Shape>,
    pub legend: Option<Legend>,
    /// A surface draws its own axes.
    pub is_frameless: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Axis {
    /// With sub- and superscripts marked.
    pub label: String,
    pub is_log: bool,
    pub limits: Option<[f64; 2]>,
    /// Names for the places 0, 1, 2, …, instead of numbers.
    pub categories: Vec<String>,
    pub quantity: Quantity,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Quantity {
    #[default]
    Number,
    /// Its ticks are whole.
    Count,
    /// Its values and limits are in seconds, and its ticks read in µs, ms or s.
    Time,
}

impl Axis {
    pub fn new(label: impl Into<String>, is_log: bool) -> Self {
        Self { label: label.into(), is_log, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mark {
    /// x never falls along it. A few markers tell it from the others.
    #[default]
    Curve,
    /// One of many thin curves.
    Strand,
    /// A marker at each point.
    Joined,
    /// From a star to a dot.
    Path,
    Stems,
}

#[derive(Clone, Debug, Default)]
pub struct Series {
    /// Series that share a style share the first one's entry in the legend.
    pub label: String,
    pub style: usize,
    pub mark: Mark,
    pub points: Vec<Point>,
    /// x with a lower and an upper value.
    pub band: Vec<[f64; 3]>,
    /// A curve from before the last edit.
    pub is_former: bool,
    /// It blows up, so the axes fit the others.
    pub is_runaway: bool,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Line {
        points: Vec<Point>,
        tint: Tint,
        width: f64,
    },
    /// Convex.
    Patch {
        points: Vec<Point>,
        tint: Tint,
    },
    Arrow {
        from: Point,
        to: Point,
    },
    /// Centred, with sub- and superscripts marked.
    Text {
        at: Point,
        text: String,
        tint: Tint,
    },
}

impl Figure {
    pub fn with(mut self, overrides: &Overrides) -> Self {
        self.title = overrides.title.clone().unwrap_or(self.title);
        self.legend = overrides.legend.or(self.legend);
        for (place, axis) in self.axes.iter_mut().enumerate() {
            axis.label = overrides.labels[place].clone().unwrap_or_else(|| axis.label.clone());
            axis.limits = overrides.limits[place].or(axis.limits);
            if self.shapes.is_empty() {
                axis.is_log = overrides.is_log[place].unwrap_or(axis.is_log);
            }
        }
        self
    }

    /// The series that the legend names.
    pub fn legend_entries(&self) -> Vec<&Series> {
        let mut seen = std::collections::HashSet::new();
        self.series
            .iter()
            .filter(|series| !series.is_former && !series.label.is_empty() && seen.insert(series.style))
            .collect()
    }
}

/// A curve along which x never falls, with at most about `most` points and its extremes kept.
pub fn thinned(points: Vec<Point>, most: usize) -> Vec<Point> {
    match points[..] {
        [first, .., last] if points.len() > most && last[0] > first[0] => {
            thin::by_columns(&points, [first[0], last[0]], (most / 4) as f64)
        }
        _ => points,
    }
}
