//! Hieu, Cho and Xiao publish figures only, so there are claims and no cells.

use super::race::{Needed, Race};
use super::{Finding, Runs, Verdict};
use crate::base::text::short;
use crate::metric::Metric;
use crate::preset::Instance;

pub(super) fn judge(preset: &str, runs: Runs) -> Vec<Finding> {
    let mut findings = Vec::new();
    for instance in runs.instances() {
        if preset.ends_with("diminishing") {
            let residuals = runs
                .all(instance, "Algorithm 2.1")
                .unwrap_or_default()
                .into_iter()
                .filter_map(|job| runs.last(job, Metric::NaturalResidual));
            let ours =
                format!("natural residuals {}", residuals.map(|value| short(value, 2)).collect::<Vec<_>>().join(", "));
            let verdict = (Verdict::NotJudged, "a proof of convergence cannot be checked by a run");
            findings.push(Finding {
                is_claim: true,
                ..Finding::cell(
                    "Algorithm 2.1, by p".to_owned(),
                    "proved to converge; never run".to_owned(),
                    ours,
                    verdict,
                )
            });
            continue;
        }
        for rival in runs.0.plan.methods.iter().map(|method| &method.label).filter(|label| *label != "GRADS") {
            let outcome = race(runs, instance, rival);
            let mut reason = outcome.as_ref().map_or("", |(race, _)| race.objection()).to_owned();
            if rival.ends_with("1.5") {
                reason += "; our reading: the paper tries only ratio φ, at which EGRAAL's step cannot grow";
            }
            findings.push(Finding::claim(
                format!("{}: against {rival}", instance.title),
                "GRADS is faster",
                outcome.map(|(race, ours)| (race == Race::Won, ours)),
                &reason,
            ));
        }
    }
    findings
}

/// By the final gap where there is one, and else by the iterations to a small D_n.
fn race(runs: Runs, instance: &Instance, rival: &str) -> Option<(Race, String)> {
    let jobs = [runs.one(instance, "GRADS")?, runs.one(instance, rival)?];
    if let [Some(ours), Some(theirs)] = jobs.map(|job| runs.last(job, Metric::Gap)) {
        let race = Race::between(Needed::Exactly(ours), Needed::Exactly(theirs), 1.0)?;
        return Some((race, format!("final J − J*: GRADS {}, rival {}", short(ours, 2), short(theirs, 2))));
    }
    let [ours, theirs] = jobs.map(|job| runs.reaching(job, Metric::Dn, 1e-16));
    let words = format!("iterations to Dₙ ≤ 1e-16: GRADS {}, rival {}", ours.words(), theirs.words());
    Some((Race::between(ours, theirs, 1.0)?, words))
}
