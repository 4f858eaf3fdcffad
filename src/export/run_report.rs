//! `report.html`: the ranking, verdicts, figures and tables of one experiment, in a file that needs no other.

use base64::Engine;

use super::report::{document, verdicts_html};
use super::{Format, Sheet, encode};
use crate::base::escape::xml;
use crate::base::text::counted;
use crate::base::{Result, label};
use crate::figure::Figure;
use crate::figure::chart::Sources;
use crate::preset::{FigureKind, figure};
use crate::results::ranking;
use crate::results::table::Table;
use crate::results::tables::{self, Which};
use crate::run::Results;
use crate::study;

pub const NAME: &str = "report.html";
pub const MOST_FIGURES: usize = 48;
/// Past this many, rows and warnings are left to the other files.
const MOST_ROWS: usize = 400;

/// A figure as an image within the page.
pub struct Embedded {
    description: String,
    bytes: Vec<u8>,
    is_svg: bool,
}

impl Embedded {
    pub fn of(figure: &Figure) -> Result<Self> {
        Ok(Self::drawn(figure, Format::Png, encode(figure, Format::Png, Sheet::default())?))
    }

    /// Embeds a figure from the bytes of its PNG or SVG file.
    pub(super) fn drawn(figure: &Figure, format: Format, bytes: Vec<u8>) -> Self {
        Self { description: format!("{} {}", figure.title, figure.name), bytes, is_svg: format == Format::Svg }
    }

    fn html(&self) -> String {
        let kind = if self.is_svg { "svg+xml" } else { "png" };
        let data = base64::engine::general_purpose::STANDARD.encode(&self.bytes);
        format!("<img alt=\"{}\" src=\"data:image/{kind};base64,{data}\">\n", xml(self.description.trim()))
    }
}

fn table_html(mut table: Table) -> String {
    let hidden = table.rows.len().saturating_sub(MOST_ROWS);
    table.rows.truncate(MOST_ROWS);
    let rest = if hidden > 0 { format!("<p>… and {}.</p>\n", counted(hidden, "more row")) } else { String::new() };
    format!("<p>{}</p>\n<div class=\"wide\">{}</div>\n{rest}", xml(&label::plain(&table.caption)), table.html())
}

fn folded(heading: &str, contents: &str) -> String {
    format!("<details><summary>{}</summary>\n{contents}</details>\n", xml(heading))
}

fn section(heading: &str, contents: String) -> String {
    if contents.is_empty() { contents } else { format!("<h2>{heading}</h2>\n{contents}") }
}

/// The two profiles, where there is a race and no figure of the preset shows them.
fn missing_profiles(results: &Results) -> Result<Vec<Embedded>> {
    let plan = &results.plan;
    let has_many = plan.instances.iter().map(|instance| instance.repetitions()).sum::<usize>() > 1;
    let Some(cost) = ranking::cost_of(plan).filter(|_| has_many) else { return Ok(Vec::new()) };
    let mut profiles = Vec::new();
    for kind in [FigureKind::Profile(figure::Profile { cost }), FigureKind::DataProfile(figure::DataProfile { cost })] {
        if plan.figure_kinds().all(|shown| *shown != kind) {
            profiles.extend(Sources::of(results).figures(&kind.into(), 0)?);
        }
    }
    profiles.iter().map(Embedded::of).collect()
}

pub fn html(results: &Results, figures: &[Embedded]) -> Result<String> {
    let plan = &results.plan;
    let title = plan.preset.title();
    let mut body = format!("<h1>{}</h1>\n<p>{}</p>\n", xml(&title), xml(&plan.preset.notes()));
    let rankings = [Which::rankings(plan), Vec::from_iter(ranking::cost_of(plan).map(Which::Account))].concat();
    body += &section("Ranking", rankings.iter().map(|which| table_html(which.of(results))).collect());
    body += &section("Verdicts", verdicts_html(&study::judge(&plan.claims, results)));
    let profile = if figures.is_empty() { Vec::new() } else { missing_profiles(results)? };
    body += &section("Figures", profile.iter().chain(figures).map(Embedded::html).collect());
    let comparisons = Which::comparisons(plan).into_iter().filter(|which| !rankings.contains(which));
    let mut tables: String =
        comparisons.map(|which| folded(&which.title(plan), &table_html(which.of(results)))).collect();
    let mut runs = tables::summary(results, 0..plan.jobs.len().min(MOST_ROWS));
    runs.caption = format!("{} of {}.", runs.rows.len(), counted(plan.jobs.len(), "run"));
    tables += &folded(&Which::Runs.title(plan), &table_html(runs));
    body += &section("Tables", tables);
    let mut warnings = results.warnings();
    warnings.dedup();
    let warnings =
        warnings.iter().take(MOST_ROWS).map(|warning| format!("<p class=\"warning\">{}</p>\n", xml(warning)));
    body += &section("Warnings", warnings.collect());
    let made_by = concat!("Solved by phibench ", env!("CARGO_PKG_VERSION"), " from this preset");
    let lines: Vec<String> = plan.preset.text.lines().map(xml).collect();
    body += &section("Source", folded(made_by, &format!("<pre>{}</pre>\n", lines.join("\n"))));
    Ok(document(&title, "", &body))
}
