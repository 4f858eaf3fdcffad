//! Malitsky's data can be drawn again, so his counts are held to the digit or to a tolerance.

use super::published::Published;
use super::race::Race;
use super::runs::count;
use super::{Finding, NOT_RUN, Runs, Verdict};
use crate::base::text::short;
use crate::metric::Metric;
use crate::preset::Instance;
use crate::results::statistics::median;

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
            Some(middle) if !middle.is_finite() => ("most do not converge".to_owned(), (Verdict::Differs, "")),
            Some(middle) => (
                format!("median deviation {}", percent(middle)),
                if middle <= 0.1 {
                    (Verdict::Close, "tolerance 10%")
                } else {
                    (Verdict::Differs, "tolerance 10%; our reading: the method amplifies rounding")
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
    Some((runs.converging(runs.of(cell)?).exactly()? / cell.number("iterations")? - 1.0).abs())
}

fn counts(runs: Runs, cell: &Published) -> Finding {
    let method = cell.text("method");
    let words = |[iterations, prox, values]: [f64; 3]| {
        format!("{} iterations, {} prox, {} F", count(iterations), count(prox), count(values))
    };
    let theirs = ["iterations", "prox_evals", "f_evals"].map(|column| cell.number(column).unwrap_or(f64::NAN));
    let Some((last, deviation)) =
        runs.of(cell).and_then(|job| runs.ended(job)).map(|summary| &summary.last).zip(deviation(runs, cell))
    else {
        return Finding::cell(cell.subject(), words(theirs), String::new(), NOT_RUN);
    };
    let ours = [last.iteration, last.prox_evals, last.f_evals].map(|count| count as f64);
    let tolerance = if SENSITIVE.iter().any(|name| method.starts_with(name)) { 0.5 } else { 0.03 };
    let verdict = match deviation {
        0.0 if ours == theirs => (Verdict::Exact, String::new()),
        0.0 if method == "FB" && ours == [theirs[0], theirs[1], theirs[2] + 1.0] => {
            (Verdict::Exact, "one more F; our reading: the paper leaves out the first".to_owned())
        }
        0.0 if method.starts_with("FBF") => {
            (Verdict::Close, "the same iterations; our reading: the paper leaves out the last one's counts".to_owned())
        }
        f64::INFINITY => (Verdict::Differs, "ours does not converge".to_owned()),
        _ => (
            if deviation <= tolerance { Verdict::Close } else { Verdict::Differs },
            format!("iterations off by {}; tolerance {}", percent(deviation), percent(tolerance)),
        ),
    };
    Finding::cell(cell.subject(), words(theirs), words(ours), verdict)
}

fn figure(runs: Runs, instance: &Instance) -> Vec<Finding> {
    let behind = |method: &str, published: &str, factor: f64| {
        let race = || {
            let jobs = [runs.one(instance, "Alg.3")?, runs.one(instance, method)?];
            let [first, second] = jobs.map(|job| runs.reaching(job, Metric::Gap, 1e-8));
            let words = format!("iterations to J − J* ≤ 1e-8: Alg.3 {}, {method} {}", first.words(), second.words());
            Some((Race::between(first, second, factor)?, words))
        };
        let outcome = race();
        let objection = outcome.as_ref().map_or("", |(race, _)| race.objection());
        let outcome = outcome.map(|(race, words)| (race == Race::Won, words));
        Finding::claim(format!("{}: {method}", instance.title), published, outcome, objection)
    };
    vec![
        behind("Alg.2", "behind Alg.3", 1.0),
        behind("FBF", "far behind Alg.3", 2.0),
        behind("FISTA", "far behind Alg.3", 2.0),
    ]
}
