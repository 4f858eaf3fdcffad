//! Zhang and Chu's data cannot be recovered, so counts can agree in scale only.

use super::published::Published;
use super::race::Race;
use super::runs::count;
use super::{Finding, NOT_RUN, Runs, Verdict};
use crate::base::text::{duration, short};
use crate::metric::Metric;
use crate::preset::Instance;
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

fn trend(runs: Runs, instance: &Instance, claim: &str) -> Finding {
    let counts: Option<Vec<f64>> =
        instance.jobs().map(|job| runs.ended(job).and(runs.converging(job).exactly())).collect();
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
    let decide = |(_, instance): (usize, &Instance)| {
        let jobs = [runs.one(instance, ahead)?, runs.one(instance, behind)?];
        Some((Race::between(runs.converging(jobs[0]), runs.converging(jobs[1]), 1.0)?, jobs))
    };
    let races: Vec<(Race, [usize; 2])> = instances.filter_map(decide).collect();
    let wins = races.iter().filter(|(race, _)| *race == Race::Won).count();
    let words = match races[..] {
        [] => None,
        [(_, jobs)] => Some(jobs.map(|job| runs.converging(job).words()).join(" against ")),
        _ => Some(format!("in {wins} of the {} rows that are decided", races.len())),
    };
    let outcome = words.map(|words| (wins == races.len(), words));
    Finding::claim(format!("{ahead} against {behind}"), "stops in fewer iterations", outcome, &objections(runs, &races))
}

/// What happened in the rows that were not won.
fn objections(runs: Runs, races: &[(Race, [usize; 2])]) -> String {
    let is_rougher = |jobs: [usize; 2]| {
        let [ours, rival] = jobs.map(|job| runs.last(job, Metric::NaturalResidual));
        rival > ours
    };
    let mut objections: Vec<&str> = Vec::new();
    for &(race, jobs) in races.iter().filter(|(race, _)| *race != Race::Won) {
        let objection = match race {
            Race::Lost if is_rougher(jobs) => "the rival stops sooner, at a larger natural residual",
            _ => race.objection(),
        };
        objections.extend((!objections.contains(&objection)).then_some(objection));
    }
    objections.join("; ")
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
