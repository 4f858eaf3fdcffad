//! A verdict must not favour a run for breaking down, for lying outside its set, or for having a broken rival.

use super::{Race, Score, Verdict, judge, judged};
use crate::run::{plan, single, solve_fault};
use phibench::internals::figure::chart::Sources;
use phibench::internals::preset::Measure;
use phibench::internals::results::tables;
use phibench::internals::run::Status;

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
    let [a, b] = [0, 1].map(|place| results.last(sound[place], phibench::Metric::Psnr).unwrap());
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
    let text = include_str!("../../faults/infeasible-wins.ron").replace("claims: [", others);
    for text in [text.clone(), text.replace("figures: [(y: Gap)]", "figures: [], optimum: BestSeen")] {
        let judgements = judged(&text);
        assert!(judgements[..3].iter().all(|judgement| judgement.whole.verdict == Verdict::Differs), "{judgements:?}");
    }

    let table = tables::comparison(&solve_fault("infeasible-wins"), Measure::Final(phibench::Metric::Gap));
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

#[test]
fn a_factor_is_a_ratio_of_magnitudes_on_either_side_of_0() {
    let races = [[-10.0, -9.0], [-10.0, -4.0], [-1.0, 1.0], [4.0, 10.0], [9.0, 10.0], [-9.0, -10.0]]
        .map(|[ours, rival]| Race::between(Score::Exactly(ours), Score::Exactly(rival), 2.0).unwrap());
    assert_eq!(races, [Race::Narrow, Race::Won, Race::Won, Race::Won, Race::Narrow, Race::Lost]);
}

#[test]
fn a_bound_is_about_the_end_unless_it_says_always() {
    // |x| is 1, then 3 after one step of 4, and 0 after a step of 1.
    let with_claims = |claims: &str| {
        let rest = format!("stop: (iterations: 2), figures: [], claims: [{claims}]");
        single(r#"Formula(size: 1, operator: "x[1]")"#, r#"ForwardBackward(step: "4/n^2")"#, &rest)
    };
    let judgements = judged(&with_claims(
        r#"Bound(method: "m", by: Norm, below: 2), Bound(method: "m", by: Norm, below: 2, always: true),
           Bound(method: "m", by: Norm, below: 3, always: true), Bound(method: "m", by: Step, above: 2, always: true)"#,
    ));
    let verdicts: Vec<Verdict> = judgements.iter().map(|judgement| judgement.whole.verdict).collect();
    assert_eq!(verdicts, [Verdict::SameConclusion, Verdict::Differs, Verdict::SameConclusion, Verdict::Differs]);
    assert_eq!(judgements[1].whole.ours, "‖xₙ‖: 3 at worst, at iteration 1");
    let refusal = plan(&with_claims(r#"Bound(method: "m", below: 2, always: true)"#)).unwrap_err();
    assert!(refusal.to_string().contains("`always` goes with a metric"));
}

#[test]
fn a_printed_solution_of_a_composite_is_its_x() {
    // The nearest point of the box to (3, 0.5) is (1, 0.5), where the dual variable is (2, 0).
    let claims = ["[1, 0.5]", "[1, 0.5, 2, 0]", "[1, 0.6]"]
        .map(|x| format!(r#"Solution(method: "m", value: {x}, within: 1e-6)"#));
    let rest = format!("stop: (iterations: 300), figures: [], claims: [{}]", claims.join(", "));
    let problem = "Composite(operator: Identity(2), h: Box(0, 1), fit: (Identity(2), [3, 0.5]))";
    let verdicts: Vec<Verdict> =
        judged(&single(problem, "CondatVu()", &rest)).iter().map(|one| one.whole.verdict).collect();
    assert_eq!(verdicts, [Verdict::Close, Verdict::Close, Verdict::Differs]);
}
