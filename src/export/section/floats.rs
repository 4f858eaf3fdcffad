//! The tables and the figures of an example, with their captions.

use crate::base::{escape, label, text};
use crate::export::Size;
use crate::figure::{Figure, Plot};
use crate::metric::Metric;
use crate::preset::tables::TableRequest;
use crate::preset::{Axis, FigureKind, Measure};
use crate::results::table::Table;
use crate::results::{paper_table, ranking};
use crate::run::Results;

/// The text width of `main.tex`, in points.
const PAGE: f64 = 470.0;
/// The lines of a table that fit on a page, and how many of them a heading takes.
const MOST_LINES: usize = 44;
const HEADING_LINES: usize = 4;
/// Figures up to this wide, in millimetres, stand in pairs, and so many in one float.
const NARROW: f64 = 90.0;
const MOST_IN_FLOAT: usize = 6;

/// A figure's file, with what its caption needs.
#[derive(Clone)]
pub struct Placed {
    /// Its name in the folder `figures`, without the ending.
    pub name: String,
    /// Its place in the preset's `figures`.
    pub request: usize,
    /// The length of its TeX.
    pub bytes: usize,
    is_narrow: bool,
    subject: String,
    title: String,
    /// Those that do not stand under it.
    notes: Vec<String>,
}

impl Placed {
    pub fn new(figure: &Figure, size: Size, bytes: usize) -> Self {
        // Laying a figure out may add a note.
        let notes = if figure.look.has_notes { Vec::new() } else { Plot::new(figure.clone()).figure.notes };
        Self {
            name: String::new(),
            request: 0,
            bytes,
            is_narrow: size.sides[0] <= NARROW,
            subject: subject(figure),
            title: figure.title.clone(),
            notes,
        }
    }

    pub fn named(self, name: String, request: usize) -> Self {
        Self { name, request, ..self }
    }
}

/// What a figure shows, as a label.
fn subject(figure: &Figure) -> String {
    let [across, up] = figure.axes.each_ref().map(|axis| label::with_mathematics(&axis.label));
    match figure.name.as_str() {
        "images" => "the truth, the data and the pictures that the methods end at".to_owned(),
        "stability" => "the rate of convergence on $F(z) = az$".to_owned(),
        "grid" => text::distinct(figure.panels.iter().map(subject)).join("; "),
        name if across.is_empty() || up.is_empty() => name.replace('-', " "),
        _ => format!("{up} against {across}"),
    }
}

pub struct Float {
    pub is_table: bool,
    pub name: String,
    pub caption: String,
    pub contents: Contents,
}

pub enum Contents {
    Tabulars(Vec<String>),
    /// They stand in pairs if there are several.
    Figures(Vec<Placed>),
}

/// The preset's own tables. Without any, the costs of converging, or else how far the runs have come.
fn requests(results: &Results) -> Vec<TableRequest> {
    let plan = &results.plan;
    if !plan.tables.is_empty() || plan.preset.leaves_out("problems") {
        return plan.tables.clone();
    }
    let is_had = |metric: &Metric| (0..plan.jobs.len()).any(|job| results.last(job, *metric).is_some());
    let shown = plan.figure_kinds().filter_map(FigureKind::plotted_metric).find(is_had);
    let first = match shown.unwrap_or(Metric::NaturalResidual) {
        _ if plan.has_target() => Measure::Cost(Axis::Iteration),
        metric => Measure::Final(metric),
    };
    let measures = vec![first, Measure::Cost(Axis::Time)];
    vec![TableRequest {
        name: "main".to_owned(),
        measures,
        caption: String::new(),
        is_transposed: false,
        has_spread: false,
    }]
}

/// A table that is too long for a page goes on in further floats.
fn table(name: &str, table: &Table) -> Vec<Float> {
    let mut pages: Vec<Vec<String>> = Vec::new();
    let mut lines = MOST_LINES;
    for rows in table.rows.chunks(MOST_LINES - HEADING_LINES) {
        for tabular in (Table { rows: rows.to_vec(), ..table.clone() }).tabulars(PAGE) {
            lines += rows.len() + HEADING_LINES;
            match pages.last_mut() {
                Some(page) if lines <= MOST_LINES => page.push(tabular),
                _ => {
                    pages.push(vec![tabular]);
                    lines = rows.len() + HEADING_LINES;
                }
            }
        }
    }
    let name = escape::slug(name);
    let float = |(place, tabulars): (usize, Vec<String>)| Float {
        is_table: true,
        name: if place == 0 { name.clone() } else { format!("{name}:{}", place + 1) },
        caption: if place == 0 { label::latex(&table.caption) } else { "The table before, continued.".to_owned() },
        contents: Contents::Tabulars(tabulars),
    };
    pages.into_iter().enumerate().map(float).collect()
}

/// `example` stands for the titles of many figures, each of which has its own above it.
fn figure(placed: &[Placed], example: &str) -> Float {
    let distinct = |texts: Vec<&String>| {
        text::distinct(texts)
            .into_iter()
            .filter(|text| !text.is_empty())
            .map(|text| label::latex(text))
            .collect::<Vec<_>>()
    };
    let mut caption = distinct(placed.iter().map(|figure| &figure.subject).collect()).join("; ");
    if let Some(initial) = caption.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    let titles = distinct(placed.iter().map(|figure| &figure.title).collect());
    caption += &format!(": {}", if let [only] = &titles[..] { only.clone() } else { label::latex(example) });
    caption = format!("{}.", caption.trim_end_matches('.'));
    caption.extend(
        distinct(placed.iter().flat_map(|figure| &figure.notes).collect()).iter().map(|note| format!(" {note}")),
    );
    Float { is_table: false, name: placed[0].name.clone(), caption, contents: Contents::Figures(placed.to_vec()) }
}

pub fn all(results: &Results, figures: &[Placed]) -> Vec<Float> {
    let of_request = |mut request: TableRequest| {
        if request.caption.trim().is_empty() {
            request.caption = results.plan.preset.title();
        }
        table(&request.name, &paper_table::table(results, &request))
    };
    let mut floats: Vec<Float> = match ranking::cost_of(&results.plan).and(ranking::profiled_cost(&results.plan)) {
        // A suite has too many methods and problems for a table of them all.
        Some(cost) if results.plan.tables.is_empty() => table("ranking", &ranking::table(results, cost)),
        _ => requests(results).into_iter().flat_map(of_request).collect(),
    };
    // With one instance, the figures of different requests are each other's neighbours.
    let belong_together = |a: &Placed, b: &Placed| {
        let is_of_runs = |placed: &Placed| !results.plan.figures[placed.request].kind.is_of_methods_alone();
        let are_neighbours = results.plan.instances.len() == 1 && is_of_runs(a) == is_of_runs(b);
        a.is_narrow && b.is_narrow && (a.request == b.request || are_neighbours)
    };
    floats.extend(
        figures
            .chunk_by(belong_together)
            .flat_map(|alike| alike.chunks(MOST_IN_FLOAT))
            .map(|placed| figure(placed, &results.plan.preset.title())),
    );
    floats
}
