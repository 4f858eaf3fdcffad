//! Malitsky's data can be drawn again, so his counts are held to the digit or to a tolerance.

use super::published::Published;
use super::runs::count;
use super::{Finding, NOT_RUN, Runs, Verdict};
use crate::base::text::short;
use crate::preset::{Instance, Metric};
use crate::report::statistics::median;
use crate::run::Status;

/// One ulp of noise in F moves single counts of these methods by 30%.
const SENSITIVE: [&str; 2] = ["Alg.1", "FBF"];

pub(super) fn judge(runs: Runs, cells: &[Published]) -> Vec<Finding> {
    if cells.is_empty() {
        return runs.instances().iter().flat_map(|instance| figure(runs, instance)).collect();
    }
    let problems = runs.0.plan.problems.iter().map(|problem| &*problem.label).collect::<Vec<_>>().join(" and ");
    let medians = SENSITIVE.into_iter().filter_map(|method| {
        let own: Vec<&Published> = cells.iter().filter(|cell| cell.text("method").starts_with(method)).collect();
        let deviations: Option<Vec<f64>> = own.iter().map(|cell| deviation(runs, cell)).collect();
        let (ours, verdict) = match deviations.map(|mut deviations| median(&mut deviations)) {
            Some(middle) => (
                format!("median deviation {}", percent(middle)),
                if middle <= 0.1 {
                    (Verdict::Close, "tolerance 10%")
                } else {
                    (Verdict::Differs, "tolerance 10%; the method amplifies rounding")
                },
            ),
            None => (String::new(), NOT_RUN),
        };
        (!own.is_empty()).then(|| Finding {
            is_claim: true,
            ..Finding::cell(format!("{method} on {problems}"), "its iterations".to_owned(), ours, verdict)
        })
    });
    medians.chain(cells.iter().map(|cell| counts(runs, cell))).collect()
}

fn percent(share: f64) -> String {
    format!("{}%", short(100.0 * share, 2))
}

fn deviation(runs: Runs, cell: &Published) -> Option<f64> {
    let summary = runs.ended(runs.of(cell)?).filter(|summary| summary.status != Some(Status::TimeLimit))?;
    Some(if summary.status == Some(Status::Converged) {
        (summary.last.iteration as f64 / cell.number("iterations")? - 1.0).abs()
    } else {
        f64::INFINITY
    })
}

fn counts(runs: Runs, cell: &Published) -> Finding {
    let method = cell.text("method");
    let words = |[iterations, prox, values]: [f64; 3]| {
        format!("{} iterations, {} prox, {} F", count(iterations), count(prox), count(values))
    };
    let theirs = ["iterations", "prox_evals", "f_evals"].map(|column| cell.number(column).unwrap_or(f64::NAN));
    let Some((last, deviation)) =
        runs.of(cell).and_then(|job| runs.ended(job)).map(|summary| summary.last).zip(deviation(runs, cell))
    else {
        return Finding::cell(cell.subject(), words(theirs), String::new(), NOT_RUN);
    };
    let ours = [last.iteration, last.prox_evals, last.f_evals].map(|count| count as f64);
    let tolerance = if SENSITIVE.iter().any(|name| method.starts_with(name)) { 0.5 } else { 0.03 };
    let verdict = match deviation {
        0.0 if ours == theirs => (Verdict::Exact, String::new()),
        0.0 if method == "FB" && ours == [theirs[0], theirs[1], theirs[2] + 1.0] => {
            (Verdict::Exact, "the paper leaves out the first F".to_owned())
        }
        0.0 if method.starts_with("FBF") => {
            (Verdict::Close, "the same iterations; the paper leaves out the last one's counts".to_owned())
        }
        _ => (
            if deviation <= tolerance { Verdict::Close } else { Verdict::Differs },
            format!("iterations off by {}; tolerance {}", percent(deviation), percent(tolerance)),
        ),
    };
    Finding::cell(cell.subject(), words(theirs), words(ours), verdict)
}

fn figure(runs: Runs, instance: &Instance) -> Vec<Finding> {
    let ranked = |ahead: &str, behind: &str, factor: f64| {
        let [first, second] =
            [runs.one(instance, ahead)?, runs.one(instance, behind)?].map(|job| runs.reaching(job, Metric::Gap, 1e-8));
        Some((
            factor * first < second,
            format!("iterations to J − J* ≤ 1e-8: {ahead} {}, {behind} {}", count(first), count(second)),
        ))
    };
    let subject = |method: &str| format!("{}: {method}", instance.title);
    let far = ["FBF", "FISTA"].map(|method| {
        Finding::claim(
            subject(method),
            "far behind Alg.3",
            ranked("Alg.3", method, 2.0),
            "it takes less than twice the iterations",
        )
    });
    [Finding::claim(subject("Alg.2"), "behind Alg.3", ranked("Alg.3", "Alg.2", 1.0), "Alg.2 is ahead")]
        .into_iter()
        .chain(far)
        .collect()
}
