//! Claims that set runs against each other: who is ahead, an order, a trend.

use std::collections::BTreeMap;

use super::finding::{Finding, Verdict};
use super::race::{Race, Score};
use super::runs::Scorer;
use crate::base::text::listed;
use crate::metric::Metric;
use crate::preset::claim::Case;
use crate::preset::{Measure, Target};

const OUT_OF_TIME: &str = "the time limit leaves it open";

/// A score for each of the case's methods.
fn scores(scorer: Scorer, case: &Case) -> Option<Vec<Score>> {
    case.jobs.iter().map(|jobs| scorer.of(jobs)).collect()
}

pub(super) fn ahead(scorer: Scorer, cases: &[Case], [method, rival]: [&String; 2], factor: f64) -> Finding {
    let scored: Vec<(&Case, Vec<Score>)> =
        cases.iter().filter_map(|case| Some((case, scores(scorer, case)?))).collect();
    let decide = |(case, scores): &(&Case, Vec<Score>)| {
        let race = scorer.race(scores[0], scores[1], factor)?;
        Some((race, objection(scorer, case, race)))
    };
    let decided: Vec<(Race, &str)> = scored.iter().filter_map(decide).collect();
    let wins = decided.iter().filter(|(race, _)| *race == Race::Won).count();
    let ours = match (&scored[..], cases.len()) {
        ([(_, scores)], 1) => {
            let [first, second] = [0, 1].map(|place| scorer.words(scores[place], 2));
            format!("{}: {first} against {second}", scorer.heading())
        }
        _ => format!("in {wins} of the {} rows that are decided", decided.len()),
    };
    let mut objections: Vec<&str> = decided.iter().map(|(_, words)| *words).filter(|words| !words.is_empty()).collect();
    objections.sort_unstable();
    objections.dedup();

    let failure = scorer.runs.failure(cases.iter().flat_map(Case::all_jobs));
    let finding = if scored.is_empty() {
        scorer.missing(cases.iter().flat_map(Case::all_jobs))
    } else if let Some(failure) = failure.filter(|_| wins == decided.len()) {
        Finding { ours, ..failure }
    } else if decided.is_empty() {
        Finding::new(ours, Verdict::NotJudged, OUT_OF_TIME)
    } else {
        scorer.unless_timed(Finding::whether(wins == decided.len(), ours, objections.join("; ")))
    };
    finding.against(format!("{method} is ahead of {rival}"))
}

/// A stopping rule may stop two methods at different accuracies, which a reader should know of a lost race.
fn objection(scorer: Scorer, case: &Case, race: Race) -> &'static str {
    let residuals = scores(scorer.runs.by(Measure::Final(Metric::NaturalResidual), None), case);
    let is_rival_rougher = residuals.is_some_and(|residuals| residuals[1].value() > residuals[0].value());
    let stop = scorer.runs.0.plan.stop_of(case.jobs[0].start).ok();
    let is_common = |target: Target| matches!(target.metric, Metric::NaturalResidual | Metric::Gap);
    let has_common_finish = stop.and_then(|stop| stop.target).is_some_and(is_common);
    if race == Race::Lost && scorer.is_at_stopping_rule() && is_rival_rougher && !has_common_finish {
        return "the rival stops sooner, at a larger natural residual";
    }
    race.objection()
}

/// Whether the first score of each pair is ahead of the second. None where the time limit leaves that open.
fn are_all_won(scorer: Scorer, pairs: impl Iterator<Item = (Score, Score)>) -> Option<bool> {
    let races: Vec<Option<Race>> = pairs.map(|(ahead, behind)| scorer.race(ahead, behind, 1.0)).collect();
    if races.iter().flatten().any(|race| *race != Race::Won) {
        return Some(false);
    }
    races.iter().all(Option::is_some).then_some(true)
}

fn conclude(scorer: Scorer, holds: Option<bool>, values: &[String], if_not: &str) -> Finding {
    let ours = format!("{}: {}", scorer.heading(), values.join("; "));
    match holds {
        Some(holds) => scorer.unless_timed(Finding::whether(holds, ours, if_not)),
        None => Finding::new(ours, Verdict::NotJudged, OUT_OF_TIME),
    }
}

pub(super) fn order(scorer: Scorer, cases: &[Case], groups: &[Vec<String>]) -> Finding {
    let of_case = |case: &Case| {
        let Some(scores) = scores(scorer, case) else { return scorer.missing(case.all_jobs()) };
        let mut rest = scores.into_iter();
        let grouped: Vec<Vec<Score>> = groups.iter().map(|group| rest.by_ref().take(group.len()).collect()).collect();
        let mut pairs = Vec::new();
        for neighbours in grouped.windows(2) {
            for &ahead in &neighbours[0] {
                pairs.extend(neighbours[1].iter().map(|&behind| (ahead, behind)));
            }
        }
        let words = |group: &Vec<Score>| listed(&group.iter().map(|&score| scorer.words(score, 2)).collect::<Vec<_>>());
        let values: Vec<String> = grouped.iter().map(words).collect();
        conclude(scorer, are_all_won(scorer, pairs.into_iter()), &values, "the order is another")
    };
    let claimed: Vec<String> = groups.iter().map(|group| listed(group)).collect();
    Finding::worst(cases.iter().map(of_case)).against(claimed.join("; then "))
}

/// The cases that differ in one variable alone, each with its value.
type Line<'a> = Vec<(f64, &'a Case)>;

pub(super) fn trend(scorer: Scorer, cases: &[Case], variable: usize) -> Finding {
    let plan = &scorer.runs.0.plan;
    let mut lines: BTreeMap<(usize, Vec<u64>), Line> = BTreeMap::new();
    for case in cases {
        let mut values = plan.variables.values(case.combination);
        let along = values.remove(variable);
        let problem = plan.instances[plan.jobs[case.jobs[0].start].instance].problem;
        lines.entry((problem, values.into_iter().map(f64::to_bits).collect())).or_default().push((along, case));
    }
    let name = &plan.variables.names[variable];
    let of_line = |mut line: Line| {
        if line.len() < 2 {
            return Finding::unjudged(format!("no two runs differ in {name} alone"));
        }
        line.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(scores) = line.iter().map(|(_, case)| scorer.of(&case.jobs[0])).collect::<Option<Vec<_>>>() else {
            return scorer.missing(line.iter().flat_map(|(_, case)| case.all_jobs()));
        };
        let holds = are_all_won(scorer, scores.windows(2).map(|pair| (pair[1], pair[0])));
        let values: Vec<String> = scores.iter().map(|&score| scorer.words(score, 2)).collect();
        conclude(scorer, holds, &values, "it does not keep getting better")
    };
    Finding::worst(lines.into_values().map(of_line)).against(format!("a larger {name} is better"))
}
