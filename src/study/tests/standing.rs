//! A verdict must not favour a run for breaking down, for lying outside its set, or for having a broken rival.

use super::{Verdict, judge, judged};
use crate::figure::chart::Sources;
use crate::preset::Measure;
use crate::results::tables;
use crate::run::Status;
use crate::run::tests::solve_fault;

fn verdicts_of_fault(name: &str) -> Vec<Verdict> {
    let results = solve_fault(name);
    judge(&results.plan.claims, &results).iter().map(|judgement| judgement.whole.verdict).collect()
}

#[test]
fn a_seed_that_diverged_is_the_worst_of_a_metric_that_rises() {
    assert_eq!(verdicts_of_fault("nan-median"), [Verdict::SameConclusion]);

    let results = solve_fault("diverged-band");
    let flaky = results.plan.instances[0].curves[1].jobs.clone();
    let (diverged, sound): (Vec<usize>, Vec<usize>) =
        flaky.partition(|&job| results.status(job) == Some(Status::Diverged));
    assert_eq!((diverged.len(), sound.len()), (1, 2));
    let figure = Sources::of(&results).figures(&results.plan.figures[0], 0).unwrap().remove(0);
    let [_, low, high] = *figure.series[1].band.last().unwrap();
    let [a, b] = [0, 1].map(|place| results.last(sound[place], crate::Metric::Psnr).unwrap());
    assert_eq!((low, figure.series[1].points.last().unwrap()[1]), (f64::NEG_INFINITY, a.min(b)));
    assert!(high.is_finite() && high < a.max(b));
}

#[test]
fn an_exact_recovery_is_the_best_psnr_and_an_own_metric_rises_with_its_stopping_rule() {
    let judgements = judged(
        r#"Preset(version: 1, problems: {"p": Formula(size: 1, operator: "x[1] - 2", truth: 2)},
            methods: {"exact": ForwardBackward(step: 1), "slow": ForwardBackward(step: 0.1)},
            metrics: {"height": "x[1]"}, stop: (iterations: 3, metric: Own("height"), above: 9), figures: [],
            claims: [Bound(method: "exact", by: Psnr, above: 99), Ahead(method: "exact", of: "slow", by: Own("height"))])"#,
    );
    assert!(judgements.iter().all(|judgement| judgement.whole.verdict == Verdict::SameConclusion), "{judgements:?}");
}

#[test]
fn a_run_gains_nothing_by_staying_outside_its_set() {
    assert_eq!(verdicts_of_fault("infeasible-wins"), [Verdict::Differs; 2]);

    let others = r#"claims: [Ahead(method: "slow", of: "cv", by: Objective),
        Ahead(method: "slow", of: "cv", to: (metric: Objective, below: 2.001)),"#;
    let text = include_str!("../../../tests/faults/infeasible-wins.ron").replace("claims: [", others);
    for text in [text.clone(), text.replace("figures: [(y: Gap)]", "figures: [], optimum: BestSeen")] {
        let judgements = judged(&text);
        assert!(judgements[..3].iter().all(|judgement| judgement.whole.verdict == Verdict::Differs), "{judgements:?}");
    }

    let table = tables::comparison(&solve_fault("infeasible-wins"), Measure::Final(crate::Metric::Gap));
    assert_eq!([1, 2].map(|column| table.rows[0][column].is_best), [true, false]);
}

#[test]
fn a_rival_that_an_error_ended_is_not_beaten() {
    assert_eq!(verdicts_of_fault("rival-never-ran"), [Verdict::NotJudged]);

    // The rival has an error only in its third step, and only on the second problem.
    let judgements = judged(
        r#"Preset(version: 1, problems: {"a": Sun(size: 2), "b": Sun(size: 3)}, methods: {"mine": Agraal(),
            "rival": Script(code: "function step(x, n) if n == size and n > 2 then typo() end return x end")},
            stop: (iterations: 999, metric: NaturalResidual, below: 1e-8), figures: [], claims: [
                Ahead(method: "mine", of: "rival", on: "a"), Ahead(method: "mine", of: "rival"),
                Order(groups: [["mine"], ["rival"]]), Table(rows: "problem,method,iterations\nb,rival,")])"#,
    );
    let verdicts: Vec<Verdict> = judgements.iter().map(|judgement| judgement.whole.verdict).collect();
    assert_eq!(verdicts, [Verdict::SameConclusion, Verdict::NotJudged, Verdict::NotJudged, Verdict::NotJudged]);
    assert!(judgements[1].whole.remark.starts_with("rival on b failed: "));
}
