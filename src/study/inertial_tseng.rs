//! The inertial Tseng paper gives neither its starts nor its random data.

use super::published::Published;
use super::{Finding, NOT_RUN, Runs, Verdict};
use crate::base::text::{duration, short};
use crate::metric::Metric;
use crate::preset::Instance;
use crate::run::Status;

const OURS: &str = "Algorithm 1";
const RIVALS: [&str; 6] = ["EGM", "MEGM", "SEGM", "HSEM", "Y-EAPM (stand-in)", "L-EAPM (stand-in)"];

pub(super) fn judge(preset: &str, runs: Runs, cells: &[Published]) -> Vec<Finding> {
    let instance = &runs.instances()[0];
    let mut findings = match preset.trim_start_matches("inertial-tseng-") {
        "figure1" | "figure2" | "figure3" => {
            runs.0.plan.methods.iter().map(|method| arrival(runs, instance, &method.label)).collect()
        }
        "figure4" => {
            let outcome = largest(runs, instance, OURS, Metric::Objective)
                .map(|value| (value <= 1.05, format!("at most {} at the end", short(value, 4))));
            vec![Finding::claim(
                "the condition number",
                "falls to 1 from every start",
                outcome,
                "it ends more than 5% above 1",
            )]
        }
        // A figure and a table show each of these two experiments, and a claim is counted with one of them.
        "figure5" => vec![inertia(runs, instance)],
        "table1" => limit(runs, instance),
        "figure6" => vec![ranking(runs, instance)],
        _ => vec![prescribed_step(runs, instance)],
    };
    findings.extend(cells.iter().map(|cell| value(runs, cell)));
    findings
}

fn finals(runs: Runs, instance: &Instance, method: &str, metric: Metric) -> Option<Vec<f64>> {
    runs.all(instance, method)?.into_iter().map(|job| runs.last(job, metric)).collect()
}

fn largest(runs: Runs, instance: &Instance, method: &str, metric: Metric) -> Option<f64> {
    finals(runs, instance, method, metric)?.into_iter().max_by(f64::total_cmp)
}

fn arrival(runs: Runs, instance: &Instance, method: &str) -> Finding {
    let outcome = largest(runs, instance, method, Metric::Distance)
        .map(|distance| (distance <= 0.01, format!("ends up to {} from it", short(distance, 2))));
    Finding::claim(
        method,
        "arrives at (0, 0)",
        outcome,
        "it does not come within 0.01; our reading: the step is too short for these iterations",
    )
}

fn listed(values: &[f64], digits: usize) -> String {
    values.iter().map(|&value| short(value, digits)).collect::<Vec<_>>().join(", ")
}

fn inertia(runs: Runs, instance: &Instance) -> Finding {
    let faster = finals(runs, instance, OURS, Metric::NaturalResidual).map(|residuals| {
        (residuals.is_sorted_by(|a, b| a > b), format!("final natural residuals {}", listed(&residuals, 2)))
    });
    Finding::claim("θ from 0 to 0.23", "a larger θ is faster", faster, "the residuals do not fall with θ")
}

fn limit(runs: Runs, instance: &Instance) -> Vec<Finding> {
    let mut findings = Vec::new();
    let solution = runs
        .all(instance, OURS)
        .and_then(|jobs| runs.0.record(*jobs.last()?).ok()?)
        .map(|record| record.solution.clone());
    let norm = solution.as_ref().map(|x| vec![crate::linalg::norm(x)]);
    for (subject, theirs, ours) in
        [("the solution", &[0.3815, 0.1274, 0.0, 0.0][..], solution), ("its norm", &[0.4022], norm)]
    {
        let verdict = match &ours {
            Some(ours) if ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() <= 1e-4) => {
                (Verdict::Close, "within 0.0001; our reading: the paper solves m = 4, though it says m = 8")
            }
            Some(_) => (Verdict::Differs, "by more than 0.0001"),
            None => NOT_RUN,
        };
        findings.push(Finding {
            is_claim: true,
            ..Finding::cell(subject.to_owned(), listed(theirs, 4), listed(&ours.unwrap_or_default(), 5), verdict)
        });
    }
    findings
}

fn ranking(runs: Runs, instance: &Instance) -> Finding {
    let last = |method: &str| largest(runs, instance, method, Metric::NaturalResidual);
    let outcome = RIVALS.into_iter().map(last).collect::<Option<Vec<f64>>>().zip(last(OURS)).map(|(rivals, ours)| {
        let span =
            |values: &[f64]| [values.iter().copied().fold(f64::INFINITY, f64::min), crate::linalg::largest(values)];
        let (plain, anchored) = (span(&rivals[..3]), span(&rivals[3..]));
        let [plain_words, anchored_words] =
            [plain, anchored].map(|[low, high]| format!("{} to {}", short(low, 2), short(high, 2)));
        (
            ours < plain[0] && plain[1] < anchored[0],
            format!("{}; {plain_words}; {anchored_words}, at step 0.3/L", short(ours, 2)),
        )
    });
    let order = "Algorithm 1; then EGM, MEGM and SEGM; then the anchored three (two are stand-ins)";
    Finding::claim("the order of E₁₀₀", order, outcome, "the order is another")
}

fn prescribed_step(runs: Runs, instance: &Instance) -> Finding {
    let residual = largest(runs, instance, "Algorithm 1, step 0.01", Metric::NaturalResidual);
    Finding::claim(
        "the paper's step 0.01",
        "converges, to E₁₀₀ = 0.0028",
        residual.map(|residual| (residual < 0.01, format!("E₁₀₀ = {}", short(residual, 2)))),
        "it does not get below 0.01; our reading: the step is far above 1/L",
    )
}

fn value(runs: Runs, cell: &Published) -> Finding {
    let metric = if cell.number("norm").is_some() { Metric::Norm } else { Metric::NaturalResidual };
    let (theirs, iteration) =
        (cell.number(metric.column()).unwrap_or(f64::NAN), cell.number("iteration").unwrap_or(0.0));
    let record = runs.of(cell).and_then(|job| runs.0.record(job).ok()?);
    let row = record.as_ref().and_then(|record| record.trace.get(iteration as usize).cloned());
    let timed = |value: f64, seconds: f64| format!("{} in {}", short(value, 4), duration(seconds));
    let verdict = match row.as_ref().map(|row| row.value(metric) / theirs) {
        None if record.is_some_and(|record| record.summary.status != Some(Status::TimeLimit)) => {
            (Verdict::Differs, "ours ends before that iteration")
        }
        None => NOT_RUN,
        Some(ratio) if metric == Metric::Norm && (ratio - 1.0).abs() <= 0.01 => (Verdict::Close, "within 1%"),
        Some(_) if !cell.text("note").is_empty() => (Verdict::Differs, cell.text("note")),
        Some(_) if metric == Metric::Norm => {
            (Verdict::Differs, "by more than 1%; our reading: the paper's start, which it does not give, is not our 0")
        }
        Some(ratio) if (1.0 / 3.0..=3.0).contains(&ratio) => {
            (Verdict::SameConclusion, "within a factor of 3, on other random data")
        }
        Some(_) => (Verdict::Differs, "by more than a factor of 3, on other random data"),
    };
    let ours = row.map(|row| timed(row.value(metric), row.seconds)).unwrap_or_default();
    Finding::cell(
        format!("{}, k = {iteration}", cell.subject()),
        timed(theirs, cell.number("seconds").unwrap_or(f64::NAN)),
        ours,
        verdict,
    )
}
