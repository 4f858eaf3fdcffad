//! Each published number or claim beside ours, with a verdict computed from the run.

mod hieu;
mod inertial_tseng;
mod malitsky;
mod published;
mod race;
mod runs;
#[cfg(test)]
mod tests;
mod zhang;

use runs::Runs;

use crate::preset::builtin::Builtin;
use crate::results::table::{Cell, Table};
use crate::run::Results;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Exact,
    Close,
    /// For where the paper's data cannot be recovered.
    SameConclusion,
    Differs,
    NotJudged,
}

impl Verdict {
    pub const ALL: [Self; 5] = [Self::Exact, Self::Close, Self::SameConclusion, Self::Differs, Self::NotJudged];

    pub fn words(self) -> &'static str {
        ["exact", "close", "same conclusion", "differs", "not judged"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub subject: String,
    pub published: String,
    pub ours: String,
    pub verdict: Verdict,
    /// The tolerance or the reason.
    pub remark: String,
    /// A statement, rather than a cell of a table.
    pub is_claim: bool,
}

impl Finding {
    fn cell(subject: String, published: String, ours: String, (verdict, remark): (Verdict, impl Into<String>)) -> Self {
        Self { subject, published, ours, verdict, remark: remark.into(), is_claim: false }
    }

    /// `outcome` is whether the claim holds and what we measured, once the runs that it needs have ended.
    fn claim(subject: impl Into<String>, published: &str, outcome: Option<(bool, String)>, if_not: &str) -> Self {
        let (ours, verdict) = match outcome {
            Some((true, ours)) => (ours, (Verdict::SameConclusion, "")),
            Some((false, ours)) => (ours, (Verdict::Differs, if_not)),
            None => (String::new(), NOT_RUN),
        };
        Self { is_claim: true, ..Self::cell(subject.into(), published.to_owned(), ours, verdict) }
    }
}

const NOT_RUN: (Verdict, &str) = (Verdict::NotJudged, "not run to its end");

/// A figure or table of a paper, reproduced.
pub struct Item {
    pub builtin: &'static Builtin,
    pub findings: Vec<Finding>,
    /// Paths within its results folder.
    pub figures: Vec<String>,
}

/// The findings for results of the built-in preset of this name. A preset of no paper has none.
pub fn judge(preset: &str, results: &Results) -> Vec<Finding> {
    let (runs, cells) = (Runs(results), published::cells(preset));
    match preset.split('-').next() {
        Some("hieu2019") => hieu::judge(preset, runs),
        Some("malitsky2018") => malitsky::judge(runs, &cells),
        Some("inertial") => inertial_tseng::judge(preset, runs, &cells),
        Some("zhang2023") => zhang::judge(preset, runs, &cells),
        _ => Vec::new(),
    }
}

/// How many there are of each verdict, in words.
pub fn tally<'a>(findings: impl IntoIterator<Item = &'a Finding> + Clone) -> String {
    let counts = Verdict::ALL
        .map(|verdict| (findings.clone().into_iter().filter(|finding| finding.verdict == verdict).count(), verdict));
    counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, verdict)| format!("{count} {}", verdict.words()))
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn table<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Table {
    let row = |finding: &Finding| {
        [&finding.subject, &finding.published, &finding.ours, finding.verdict.words(), &finding.remark]
            .map(Cell::text)
            .to_vec()
    };
    Table {
        caption: String::new(),
        header: ["", "the paper", "ours", "verdict", "remark"].map(str::to_owned).to_vec(),
        rows: findings.into_iter().map(row).collect(),
    }
}
