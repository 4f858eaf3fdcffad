//! A published table beside ours, row by row.

use std::ops::Range;

use super::Judgement;
use super::finding::{Finding, Verdict, tally};
use super::numbers::{compare, deviation, percent};
use super::race::Score;
use super::runs::Runs;
use crate::base::text::{counted, duration, short};
use crate::metric::Metric;
use crate::preset::claim::{Claim, Published, PublishedRow, Tolerance};
use crate::preset::{Axis, Measure};
use crate::results::statistics::median;
use crate::run::Status;

/// Our side of a row.
struct Ours {
    /// A score for each of the table's measures.
    scores: Vec<Score>,
    seconds: f64,
}

pub(super) fn judge(
    claim: &Claim,
    table: &Published,
    tolerance: Tolerance,
    median_within: Option<f64>,
    runs: Runs,
) -> Judgement {
    let mut cells = Vec::new();
    let mut deviations = Vec::new();
    for row in &table.rows {
        let jobs = row.jobs(&runs.0.plan, &claim.selection).map_err(|error| Finding::unjudged(error.message));
        let mut cell = match jobs.and_then(|jobs| Ok((read(runs, table, row, &jobs)?, jobs))) {
            Ok((ours, jobs)) => {
                let pair = ours.scores[0].exactly().zip(row.values[0]);
                deviations.extend(pair.map(|(ours, theirs)| deviation(ours, theirs.meant)));
                let mut cell = judge_row(runs, table, row, &ours, tolerance);
                cell.ours += &accuracy(runs, table, &jobs);
                explain(&mut cell, row, claim);
                cell
            }
            Err(finding) => finding,
        };
        cell.subject = row.subject();
        let theirs: Option<Vec<Score>> = row.values.iter().map(|value| Some(Score::Exactly((*value)?.shown))).collect();
        cell.published = theirs.map_or("no result".to_owned(), |theirs| words(runs, table, &theirs, row.seconds));
        cells.push(cell);
    }

    let numbered = table.rows.iter().filter(|row| row.values[0].is_some()).count();
    let whole = match median_within {
        Some(within) if deviations.len() == numbered && numbered > 0 => by_median(median(&mut deviations), within),
        Some(_) => Finding::not_run(),
        None => Finding::new(tally(&cells), Finding::worst(cells.iter().cloned()).verdict, "as its worst row"),
    };
    Judgement { whole: whole.against(counted(cells.len(), "row")), cells, is_summary: median_within.is_none() }
}

fn by_median(deviation: f64, within: f64) -> Finding {
    if !deviation.is_finite() {
        return Finding::new("most do not converge".to_owned(), Verdict::Differs, "");
    }
    let verdict = if deviation <= within { Verdict::Close } else { Verdict::Differs };
    Finding::new(format!("median deviation {}", percent(deviation)), verdict, format!("tolerance {}", percent(within)))
}

/// The median over these jobs of what the row tells, or else the finding that says why there is none.
fn read(runs: Runs, table: &Published, row: &PublishedRow, jobs: &Range<usize>) -> Result<Ours, Finding> {
    let summaries: Vec<_> =
        jobs.clone().map(|job| runs.ended(job)).collect::<Option<_>>().ok_or_else(|| runs.unfinished(jobs.clone()))?;
    let Some(iteration) = row.iteration else {
        let score = |&measure: &Measure| {
            let scorer = runs.by(measure, None).literal();
            scorer.of(jobs).ok_or_else(|| scorer.missing(jobs.clone()))
        };
        let seconds = median(&mut summaries.iter().map(|summary| summary.last.seconds).collect::<Vec<_>>());
        return Ok(Ours { scores: table.measures.iter().map(score).collect::<Result<_, _>>()?, seconds });
    };

    let mut traced = Vec::new();
    for (job, summary) in jobs.clone().zip(summaries) {
        if (summary.last.iteration as f64) < iteration {
            let verdict = if summary.status == Some(Status::TimeLimit) { Verdict::NotJudged } else { Verdict::Differs };
            return Err(Finding::new(String::new(), verdict, "ours ends before that iteration"));
        }
        let record = runs.0.record(job).map_err(|error| Finding::unjudged(error.message))?;
        let found =
            record.and_then(|record| record.trace.iter().find(|ours| ours.iteration as f64 == iteration).cloned());
        traced.push((job, found.ok_or_else(|| Finding::unjudged("that iteration is not in the trace"))?));
    }
    let middle = |measure: Measure| {
        let values = traced.iter().map(|(job, ours)| match measure {
            Measure::Cost(axis) => ours.cost(axis),
            Measure::Final(metric) => ours.value_with(metric, runs.0.optimum(*job)),
        });
        runs.by(measure, None).median(values)
    };
    let scores = table.measures.iter().map(|&measure| Score::Exactly(middle(measure))).collect();
    Ok(Ours { scores, seconds: middle(Measure::Cost(Axis::Time)) })
}

/// The tolerance is for the first number. To be exact, all must be the same.
fn judge_row(runs: Runs, table: &Published, row: &PublishedRow, ours: &Ours, tolerance: Tolerance) -> Finding {
    let theirs = row.values[0].map(|printed| printed.meant);
    let (mut verdict, mut remark) = compare(table.measures[0], ours.scores[0], theirs, tolerance);
    let mut pairs = ours.scores.iter().zip(&row.values);
    if verdict == Verdict::Exact
        && pairs.any(|(ours, theirs)| theirs.is_some_and(|theirs| theirs.meant != ours.value()))
    {
        verdict = Verdict::Close;
        remark = "the first number is the same, and another is not".to_owned();
    }
    Finding::new(words(runs, table, &ours.scores, row.seconds.map(|_| ours.seconds)), verdict, remark)
}

/// A row's own note goes before its claim's reading.
fn explain(cell: &mut Finding, row: &PublishedRow, claim: &Claim) {
    let is_adjusted = row.values.iter().flatten().any(|printed| printed.shown != printed.meant);
    if !row.note.is_empty() {
        cell.add_remark(&row.note);
    } else if cell.verdict == Verdict::Differs || is_adjusted {
        cell.add_reading(claim.reading.as_deref());
    }
}

/// A stopping rule may stop methods at different accuracies, so a cost is shown with the one that it bought.
fn accuracy(runs: Runs, table: &Published, jobs: &Range<usize>) -> String {
    let residual = runs.by(Measure::Final(Metric::NaturalResidual), None).of(jobs).map(Score::value);
    match (table.measures[0], residual) {
        (Measure::Cost(_), Some(residual)) if residual.is_finite() => {
            format!("; natural residual {}", short(residual, 2))
        }
        _ => String::new(),
    }
}

fn words(runs: Runs, table: &Published, scores: &[Score], seconds: Option<f64>) -> String {
    let phrase = |(&measure, &score): (&Measure, &Score)| {
        let number = runs.by(measure, None).words(score, 4);
        match measure {
            Measure::Cost(axis) if score.value().is_finite() => format!("{number} {}", axis.label()),
            _ => number,
        }
    };
    let mut phrases: Vec<String> = table.measures.iter().zip(scores).map(phrase).collect();
    phrases.dedup_by(|later, earlier| later == "never" && earlier == "never");
    phrases.join(", ") + &seconds.map_or(String::new(), |seconds| format!(" in {}", duration(seconds)))
}
