//! The table that nearly every paper has: several measures side by side under each instance.

use super::curves::{curve_labels, curve_titles, quartiles_over_seeds};
use super::table::{Cell, Grouping, Table};
use super::time_notes;
use crate::base::markup;
use crate::base::text::{grouped, time_unit};
use crate::metric::Metric;
use crate::preset::tables::TableRequest;
use crate::preset::{Axis, Measure};
use crate::run::Results;

const MISS: &str = "–";

/// The lower quartile, the median and the upper quartile over the seeds. None until all of those runs have ended.
type Quartiles = Option<[f64; 3]>;

/// How all values of one measure are written, so that their digits line up.
struct Format {
    heading: String,
    /// What a value is multiplied by, to be in the heading's unit.
    scale: f64,
    style: Style,
}

#[derive(Clone, Copy)]
enum Style {
    Count,
    /// With so many decimals.
    Fixed(usize),
    Scientific(usize),
}

impl Format {
    fn new(measure: Measure, values: impl Iterator<Item = f64>) -> Self {
        let sizes = values.map(f64::abs).filter(|size| size.is_normal());
        let [least, most] = sizes.fold([f64::INFINITY, 0.0], |[least, most], size| [size.min(least), size.max(most)]);
        let (heading, scale) = match measure {
            Measure::Cost(Axis::Time) => {
                let (unit, scale) = time_unit(most);
                (format!("time ({unit})"), scale)
            }
            Measure::Cost(axis) => (axis.label().to_owned(), 1.0),
            Measure::Final(metric) => (markup::plain(metric.label()), 1.0),
        };
        // Methods differ in the last digits of J, and pictures in the hundredths of a decibel.
        let digits = match measure {
            Measure::Final(Metric::Objective) => 8.0,
            Measure::Final(metric) if metric.rises() => 4.0,
            _ => 3.0,
        };
        let decimals = (digits - 1.0 - libm::log10(least * scale).floor()).max(0.0);
        let style = match measure {
            Measure::Cost(axis) if axis.is_count() => Style::Count,
            _ if decimals <= digits + 2.0 && most * scale < 1e5 => Style::Fixed(decimals as usize),
            _ => Style::Scientific(digits as usize - 1),
        };
        Self { heading, scale, style }
    }

    fn cell(&self, value: f64) -> Cell {
        let value = value * self.scale;
        let text = match self.style {
            _ if !value.is_finite() => return Cell::text(MISS),
            Style::Count => grouped(value.round() as u64),
            Style::Fixed(decimals) => format!("{value:.decimals$}"),
            Style::Scientific(_) if value == 0.0 => "0".to_owned(),
            Style::Scientific(decimals) => format!("{value:.decimals$e}"),
        };
        Cell { text, number: Some(value), is_best: false }
    }
}

/// One measure of every method on every instance.
struct Block {
    format: Format,
    /// By instance, and then by the place of the method's label.
    values: Vec<Vec<Quartiles>>,
    /// The best median on each instance, where methods are compared.
    best: Vec<Option<f64>>,
}

impl Block {
    fn new(results: &Results, measure: Measure) -> Self {
        let plan = &results.plan;
        let labels = curve_labels(plan);
        let mut values = vec![vec![None; labels.len()]; plan.instances.len()];
        for (instance, values) in plan.instances.iter().zip(&mut values) {
            for curve in &instance.curves {
                values[labels[curve.label.as_str()]] = quartiles_over_seeds(results, curve, measure);
            }
        }
        let better = if plan.rises(measure) { f64::max } else { f64::min };
        let best = |row: &Vec<Quartiles>| {
            row.iter()
                .flatten()
                .map(|[_, median, _]| *median)
                .reduce(better)
                .filter(|best| best.is_finite() && row.len() > 1)
        };
        Self {
            format: Format::new(measure, values.iter().flatten().flatten().flatten().copied()),
            best: values.iter().map(best).collect(),
            values,
        }
    }

    fn headings(&self, has_spread: bool) -> Vec<String> {
        [self.format.heading.as_str(), "Q1", "Q3"]
            .iter()
            .take(if has_spread { 3 } else { 1 })
            .map(|&name| name.to_owned())
            .collect()
    }

    /// A cell under each of its headings.
    fn cells(&self, instance: usize, method: usize, has_spread: bool) -> Vec<Cell> {
        let count = if has_spread { 3 } else { 1 };
        let Some([lower, median, upper]) = self.values[instance][method] else { return vec![Cell::default(); count] };
        let mut cells: Vec<Cell> =
            [median, lower, upper].iter().take(count).map(|&value| self.format.cell(value)).collect();
        cells[0].is_best = self.best[instance] == Some(median);
        cells
    }
}

pub fn table(results: &Results, request: &TableRequest) -> Table {
    let plan = &results.plan;
    let methods: Vec<String> = curve_titles(plan).into_iter().map(str::to_owned).collect();
    let instances: Vec<String> = plan.instances.iter().map(|instance| instance.title.clone()).collect();
    let (corner, down, across) =
        if request.is_transposed { ("problem", instances, methods) } else { ("method", methods, instances) };

    let blocks: Vec<Block> = request.measures.iter().map(|&measure| Block::new(results, measure)).collect();
    let row = |(line, name): (usize, &String)| {
        let mut cells = vec![Cell::text(name)];
        for group in 0..across.len() {
            let [instance, method] = if request.is_transposed { [line, group] } else { [group, line] };
            cells.extend(blocks.iter().flat_map(|block| block.cells(instance, method, request.has_spread)));
        }
        cells
    };
    let rows: Vec<Vec<Cell>> = down.iter().enumerate().map(row).collect();
    let columns: Vec<String> = blocks.iter().flat_map(|block| block.headings(request.has_spread)).collect();
    let flat = across.iter().flat_map(|group| columns.iter().map(move |column| format!("{group}: {column}")));
    let has_miss = rows.iter().flatten().any(|cell| cell.text == MISS);
    let footnote =
        if has_miss { format!("A dash marks a run that {}.", miss(results, request)) } else { String::new() };
    Table {
        caption: caption(results, request, &footnote),
        header: [corner.to_owned()].into_iter().chain(flat).collect(),
        rows,
        key_columns: 1,
        grouping: Some(Grouping { titles: across, columns, footnote }),
    }
}

fn miss(results: &Results, request: &TableRequest) -> &'static str {
    let has_cost = request.measures.iter().any(|measure| matches!(measure, Measure::Cost(_)));
    if has_cost && results.plan.has_target() { "did not converge" } else { "broke down" }
}

fn caption(results: &Results, request: &TableRequest, footnote: &str) -> String {
    let plan = &results.plan;
    let own = request.caption.trim();
    let mut sentences = vec![if own.is_empty() || own.ends_with('.') { own.to_owned() } else { format!("{own}.") }];
    if plan.instances.iter().any(|instance| instance.repetitions() > 1) {
        let spread = if request.has_spread { ", with the quartiles Q1 and Q3" } else { "" };
        sentences.push(format!("Medians over the seeds{spread}."));
    }
    sentences.extend(["The best is in bold.", footnote].map(str::to_owned));
    if request.measures.contains(&Measure::Cost(Axis::Time)) {
        sentences.extend(time_notes::of(results, 0..plan.jobs.len()));
    }
    sentences.retain(|sentence| !sentence.is_empty());
    sentences.join(" ")
}
