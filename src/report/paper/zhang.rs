//! Zhang and Chu's data cannot be recovered, so counts can agree in scale only.

use super::published::Published;
use super::runs::count;
use super::{Finding, NOT_RUN, Runs, Verdict};
use crate::base::text::{duration, short};
use crate::preset::{Instance, Metric};
use crate::run::Status;

const RACES: [(&str, &str); 5] = [
    ("Alg 4.1", "Alg 3.1"),
    ("Alg 3.1", "Shehu-Iyiola"),
    ("Alg 4.1", "Shehu-Iyiola"),
    ("Alg 3.1", "Shehu-Dong-Liu (stand-in)"),
    ("Alg 4.1", "Shehu-Dong-Liu (stand-in)"),
];

pub(super) fn judge(preset: &str, runs: Runs, cells: &[Published]) -> Vec<Finding> {
    let mut findings: Vec<Finding> = match preset.trim_start_matches("zhang2023-") {
        "table2" | "table3" => {
            runs.instances().iter().map(|instance| trend(runs, instance, "a larger γ takes fewer iterations")).collect()
        }
        "figure3" | "figure4" => {
            runs.instances().iter().map(|instance| trend(runs, instance, "a larger ψ takes fewer iterations")).collect()
        }
        _ => RACES.into_iter().map(|(ahead, behind)| race(runs, cells, ahead, behind)).collect(),
    };
    findings.extend(cells.iter().map(|cell| iterations(runs, cell)));
    findings
}

/// The least and the most iterations that a run takes to converge, as far as it has shown.
fn bounds(runs: Runs, job: usize) -> Option<[f64; 2]> {
    let summary = runs.ended(job)?;
    let done = summary.last.iteration as f64;
    Some([done, if summary.status == Some(Status::Converged) { done } else { f64::INFINITY }])
}

fn trend(runs: Runs, instance: &Instance, claim: &str) -> Finding {
    let counts: Option<Vec<f64>> =
        instance.jobs().map(|job| Some(bounds(runs, job)?[1]).filter(|count| count.is_finite())).collect();
    let outcome = counts.map(|counts| {
        (counts.is_sorted_by(|a, b| a > b), counts.into_iter().map(count).collect::<Vec<_>>().join("; "))
    });
    Finding::claim(&instance.title, claim, outcome, "the iterations do not keep falling")
}

fn race(runs: Runs, cells: &[Published], ahead: &str, behind: &str) -> Finding {
    let published = |method: &str| -> Vec<f64> {
        cells
            .iter()
            .filter(|cell| cell.text("method") == method)
            .map(|cell| cell.number("iterations").unwrap_or(f64::INFINITY))
            .collect()
    };
    // In one row of its own Table 4 the paper has the order the other way round; nothing is claimed there.
    let is_claimed: Vec<bool> =
        published(ahead).into_iter().zip(published(behind)).map(|(first, second)| first < second).collect();
    let instances = runs.instances().iter().enumerate().filter(|(place, _)| is_claimed.get(*place) != Some(&false));
    let mut results = Vec::new();
    for (_, instance) in instances {
        let [Some(first), Some(second)] = [ahead, behind].map(|method| bounds(runs, runs.one(instance, method)?))
        else {
            continue;
        };
        results.extend((first[1] < second[0] || second[1] <= first[0]).then_some((
            first[1] < second[0],
            first[0],
            second[0],
        )));
    }
    let wins = results.iter().filter(|result| result.0).count();
    let outcome = match results[..] {
        [] => None,
        [(holds, first, second)] => Some((holds, format!("{} against {}", count(first), count(second)))),
        _ => Some((wins == results.len(), format!("in {wins} of the {} rows that are decided", results.len()))),
    };
    Finding::claim(
        format!("{ahead} against {behind}"),
        "stops in fewer iterations",
        outcome,
        "the rival stops sooner; the rule stops methods at different accuracies",
    )
}

fn iterations(runs: Runs, cell: &Published) -> Finding {
    let theirs = cell.number("iterations");
    let published = theirs.zip(cell.number("seconds")).map_or("no result".to_owned(), |(iterations, seconds)| {
        format!("{} in {}", count(iterations), duration(seconds))
    });
    let Some(summary) = runs.of(cell).and_then(|job| runs.ended(job)) else {
        return Finding::cell(cell.subject(), published, String::new(), NOT_RUN);
    };
    let (done, has_converged) = (summary.last.iteration as f64, summary.status == Some(Status::Converged));
    let verdict = match (theirs, summary.status) {
        (Some(theirs), _) if done > 3.0 * theirs => (Verdict::Differs, "over 3 times as many, on other random data"),
        (_, Some(Status::TimeLimit)) => (Verdict::NotJudged, "hit the time limit, which --full lifts"),
        (Some(theirs), _) if has_converged && 3.0 * done >= theirs => {
            (Verdict::SameConclusion, "within a factor of 3, on other random data")
        }
        (Some(_), _) if has_converged => (Verdict::Differs, "under a third as many, on other random data"),
        (Some(_), _) => (Verdict::Differs, "ours does not converge"),
        (None, _) if has_converged => (Verdict::Differs, "ours meets the stopping rule"),
        (None, _) => (Verdict::SameConclusion, "neither converges"),
    };
    let residual = short(summary.last.value(Metric::NaturalResidual), 2);
    let ours = format!(
        "{}{} in {}; natural residual {residual}",
        if has_converged { "" } else { "over " },
        count(done),
        duration(summary.last.seconds)
    );
    Finding::cell(cell.subject(), published, ours, verdict)
}
