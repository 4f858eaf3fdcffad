//! Claims that hold runs to a number: one that is reported, a bound, a solution.

use super::finding::{Finding, Verdict};
use super::race::Score;
use super::runs::{Runs, Scorer};
use crate::base::text::{grouped, short};
use crate::base::{Result, markup};
use crate::preset::claim::{Case, Level, Tolerance};
use crate::preset::{Axis, Measure, Side};

const OUT_OF_TIME: &str = "hit the time limit, which --full lifts";

pub(super) fn percent(share: f64) -> String {
    format!("{}%", short(100.0 * share, 2))
}

/// By what share of `theirs` ours is off.
pub(super) fn deviation(ours: f64, theirs: f64) -> f64 {
    if ours == theirs { 0.0 } else { (ours - theirs).abs() / theirs.abs() }
}

/// Ours against a published number, or against the dash of a run that did not converge.
pub(super) fn compare(measure: Measure, ours: Score, theirs: Option<f64>, tolerance: Tolerance) -> (Verdict, String) {
    let Tolerance { within, factor } = tolerance;
    let most = |theirs: f64| theirs * factor.unwrap_or(1.0).max(1.0 + within.unwrap_or(0.0));
    let (verdict, remark) = match (ours, theirs) {
        (Score::Over(ours), Some(theirs)) if ours > most(theirs) => (Verdict::Differs, "ours takes too many already"),
        (Score::Over(_), _) => (Verdict::NotJudged, OUT_OF_TIME),
        (Score::Exactly(ours), None) if ours.is_finite() => (Verdict::Differs, "ours has a result"),
        (Score::Exactly(_), None) => (Verdict::SameConclusion, "neither converges"),
        (Score::Exactly(ours), Some(theirs)) if ours.is_finite() => return compare_finite(ours, theirs, tolerance),
        _ if matches!(measure, Measure::Cost(_)) => (Verdict::Differs, "ours does not converge"),
        _ => (Verdict::Differs, "ours breaks down"),
    };
    (verdict, remark.to_owned())
}

fn compare_finite(ours: f64, theirs: f64, Tolerance { within, factor }: Tolerance) -> (Verdict, String) {
    let off = deviation(ours, theirs);
    let against = |within: f64| format!("off by {}; tolerance {}", percent(off), percent(within));
    match (within, factor) {
        // On other data, the same number is luck.
        (_, None) if off == 0.0 => (Verdict::Exact, String::new()),
        (Some(within), _) if off <= within => (Verdict::Close, against(within)),
        (_, Some(factor)) if off == 0.0 || (1.0 / factor..=factor).contains(&(ours / theirs)) => {
            (Verdict::SameConclusion, format!("within a factor of {}", short(factor, 4)))
        }
        (_, Some(factor)) => (Verdict::Differs, format!("off by more than a factor of {}", short(factor, 4))),
        (within, None) => (Verdict::Differs, against(within.unwrap_or(0.0))),
    }
}

pub(super) fn reported(scorer: Scorer, cases: &[Case], value: f64, tolerance: Tolerance) -> Finding {
    let of_case = |case: &Case| {
        let Some(score) = scorer.of(&case.jobs[0]) else { return scorer.missing(case.all_jobs()) };
        let (verdict, remark) = compare(scorer.measure, score, Some(value), tolerance);
        scorer.unless_timed(Finding::new(scorer.words(score, 5), verdict, remark))
    };
    let published = format!("{}: {}", scorer.heading(), scorer.words(Score::Exactly(value), 15));
    Finding::worst(cases.iter().map(of_case)).against(published)
}

pub(super) fn bound(scorer: Scorer, cases: &[Case], side: Side, bound: f64) -> Finding {
    let claimed = format!("{} {}", side.symbol(), short(bound, 6));
    let jobs = || cases.iter().flat_map(Case::all_jobs);
    let Some(mut scores) = jobs().map(|job| scorer.of_run(job)).collect::<Option<Vec<Score>>>() else {
        return scorer.missing(jobs()).against(format!("{} {claimed}", scorer.heading()));
    };
    scores.sort_by(|a, b| a.value().total_cmp(&b.value()));
    // A run that broke down keeps no bound.
    let broken = scores.iter().find(|score| score.value() == scorer.worst());
    let worst = *broken.unwrap_or(&scores[if side == Side::Below { scores.len() - 1 } else { 0 }]);
    let at_worst = if scores.len() > 1 { " at worst" } else { "" };
    let ours = format!("{}: {}{at_worst}", scorer.heading(), scorer.words(worst, 4));
    let holds = broken.is_none() && side.holds(worst.value(), bound);
    // More time could only raise a cost.
    let is_open = scores.iter().any(|score| score.exactly().is_none()) && holds == (side == Side::Below);
    let finding = if is_open {
        Finding::new(ours, Verdict::NotJudged, OUT_OF_TIME)
    } else {
        scorer.unless_timed(Finding::whether(holds, ours, format!("it is not {claimed}")))
    };
    finding.against(format!("{} {claimed}", scorer.heading()))
}

/// A thinned trace keeps the extremes of each stretch, so no measured value that breaks the bound is missed.
pub(super) fn bound_throughout(runs: Runs, cases: &[Case], Level { metric, side, bound }: Level) -> Result<Finding> {
    let label = markup::plain(metric.label());
    let claimed = format!("{} {}", side.symbol(), short(bound, 6));
    let badness = |value: f64| match side {
        _ if value.is_nan() => f64::INFINITY,
        Side::Below => value,
        Side::Above => -value,
    };
    let mut findings = Vec::new();
    for job in cases.iter().flat_map(Case::all_jobs) {
        let points = runs.0.merits(job, metric, Axis::Iteration)?;
        let worst = points.into_iter().rev().max_by(|a, b| badness(a[1]).total_cmp(&badness(b[1])));
        let Some((summary, [iteration, value])) = runs.ended(job).zip(worst) else {
            findings.push((0.0, runs.by(Measure::Final(metric), None).missing(job..job + 1)));
            continue;
        };
        let ours = format!("{label}: {} at worst, at iteration {}", short(value, 4), grouped(iteration as u64));
        let finding = match summary.status.filter(|status| status.is_breakdown()) {
            Some(status) => Finding::new(ours, Verdict::Differs, format!("a run {status}")),
            None => Finding::whether(side.holds(value, bound), ours, format!("it is not always {claimed}")),
        };
        findings.push((badness(value), finding));
    }
    findings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let worst = Finding::worst(findings.into_iter().map(|(_, finding)| finding));
    Ok(worst.against(format!("{label} {claimed} throughout")))
}

fn components(x: &[f64], digits: usize) -> String {
    let first: Vec<String> = x.iter().take(20).map(|&value| short(value, digits)).collect();
    first.join(", ") + if x.len() > first.len() { ", …" } else { "" }
}

pub(super) fn solution(runs: Runs, cases: &[Case], theirs: &[f64], within: f64) -> Result<Finding> {
    let mut findings = Vec::new();
    for job in cases.iter().flat_map(Case::all_jobs) {
        let Some(record) = runs.0.record(job)?.filter(|_| runs.ended(job).is_some()) else {
            findings.push(runs.unfinished(job..job + 1));
            continue;
        };
        // A paper prints x, and seldom the y of z = (x, y).
        let primal_size = record.summary.primal_size.filter(|_| theirs.len() != record.solution.len());
        let ours = primal_size.and_then(|size| record.solution.get(..size)).unwrap_or(&record.solution);
        let (verdict, remark) = if ours.len() != theirs.len() {
            (Verdict::Differs, format!("ours has {} components", ours.len()))
        } else if ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() <= within) {
            (Verdict::Close, format!("within {}", short(within, 4)))
        } else {
            (Verdict::Differs, format!("by more than {}", short(within, 4)))
        };
        findings.push(Finding::new(components(ours, 5), verdict, remark));
    }
    Ok(Finding::worst(findings.into_iter()).against(components(theirs, 15)))
}

pub(super) fn proved(scorer: Scorer, cases: &[Case]) -> Finding {
    let scores = cases.iter().filter_map(|case| scorer.of(&case.jobs[0]));
    let values: Vec<String> = scores.take(20).map(|score| scorer.words(score, 2)).collect();
    let ours = if values.is_empty() { String::new() } else { format!("{}: {}", scorer.heading(), values.join("; ")) };
    Finding::new(ours, Verdict::NotJudged, "a proof cannot be checked by a run").against("a theorem")
}
