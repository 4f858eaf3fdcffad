//! The further metrics and costs, on runs that can be worked by hand.

use super::{assert_near, ending, plan, single, solve, solve_one};
use phibench::internals::metric::Metric;
use phibench::internals::preset::Axis;
use phibench::internals::results::CsvFile;
use phibench::internals::run::{Record, Status, Workers};

/// With [`HALVING`], the iterates are (4, −8, 0)/2ⁿ.
const IDENTITY: &str = r#"Formula(size: 3, operator: "x[i]", objective: "sum(j, x[j]^2)/2", truth: [1, -2, 2])"#;
const HALVING: &str = "ForwardBackward(step: 0.5)";

fn halve(rest: &str) -> Record {
    solve_one(IDENTITY, HALVING, &format!("start: Point([4, -8, 0]), {rest}"))
}

fn values(record: &Record, metric: Metric) -> Vec<f64> {
    record.series(metric, Axis::Iteration, None).iter().map(|point| point[1]).collect()
}

#[test]
fn the_further_metrics_are_those_worked_by_hand() {
    let record = halve("stop: (iterations: 2), record: [Change, RelativeChange, Mse, Snr, Nonzeros]");
    assert_near(&values(&record, Metric::Change), &[20f64.sqrt(), 5f64.sqrt()], 1e-15);
    assert_near(&values(&record, Metric::RelativeChange), &[0.5, 0.5], 1e-15);
    assert_near(&values(&record, Metric::Mse), &[49.0 / 3.0, 3.0, 4.0 / 3.0], 1e-14);
    assert_near(&values(&record, Metric::Snr)[1..], &[0.0, 20.0 * 1.5f64.log10()], 1e-14);
    assert_eq!(values(&record, Metric::Nonzeros), [2.0; 3]);

    let outside = r#"Formula(size: 2, operator: "x[i]", g: Ball(1))"#;
    let record = solve_one(outside, HALVING, "start: Point([3, 4]), stop: (iterations: 1), record: [Infeasibility]");
    assert_near(&values(&record, Metric::Infeasibility), &[4.0, 0.0], 1e-15);
}

#[test]
fn the_duality_gap_bounds_the_gap_and_closes() {
    let lasso = "Lasso(data: (Drawn(20, 30, Normal(0, 1)), Drawn(20, 1, Normal(0, 1))), weight: 2)";
    let results = solve(&single(lasso, "Fista()", "stop: (iterations: 3000), record: [Gap, DualityGap]"));
    let [gaps, bounds] = [Metric::Gap, Metric::DualityGap].map(|y| results.series(0, y, Axis::Iteration).unwrap());
    assert!(gaps.iter().zip(&bounds).all(|(gap, bound)| gap[1] <= bound[1] + 1e-13));
    assert!(bounds[0][1] > 1.0 && bounds[3000][1] < 1e-6, "{:?}", bounds[3000]);
}

#[test]
fn a_formula_reads_metrics_counts_variables_and_the_iterate() {
    let formulas = r#"{"squared": "norm^2", "mixed": "squared + k*f_evals + x[1] + sum(j, abs(x[j]))/size"}"#;
    let record = halve(&format!(r#"sweep: {{"k": [100]}}, stop: (iterations: 1), metrics: {formulas}"#));
    assert_near(&values(&record, Metric::Own("mixed")), &[80.0 + 4.0 + 4.0, 20.0 + 100.0 + 2.0 + 2.0], 1e-13);
}

#[test]
fn what_nothing_can_give_is_refused_at_its_place() {
    for (rest, complaint) in [
        (r#"metrics: {"a": "natural_residul"}"#, "did you mean `natural_residual`"),
        (r#"metrics: {"a": "b", "b": "1"}"#, "`b` must be given before"),
        (r#"metrics: {"dn": "1"}"#, "a built-in metric has that name"),
        (r#"record: [Own("a")]"#, r#"nothing gives the metric "a""#),
    ] {
        let error =
            plan(&single(IDENTITY, HALVING, &format!("stop: (iterations: 1), {rest}"))).unwrap_err().to_string();
        assert!(error.contains(complaint) && error.contains("line 1"), "{error}");
    }
}

#[test]
fn a_run_stops_above_a_bound() {
    let record = halve("stop: (iterations: 9, metric: Snr, above: 3)");
    assert_eq!(ending(&record.summary), "converged after 2: SNR (dB) ≥ 3");
}

#[test]
fn measuring_seldom_keeps_the_multiples_and_the_last() {
    let record = halve("stop: (iterations: 10), measure_every: 4, record: [Norm, Change]");
    assert_eq!(record.trace.iter().map(|row| row.iteration).collect::<Vec<_>>(), [0, 4, 8, 10]);
    let norm = |n: i32| 80f64.sqrt() / 2f64.powi(n);
    assert_near(&values(&record, Metric::Norm), &[0, 4, 8, 10].map(norm), 1e-15);
    assert_near(&values(&record, Metric::Change), &[4, 8, 10].map(norm), 1e-15);

    // The natural residual is ‖x‖, and the own residual comes for nothing.
    for (metric, iterations) in [("NaturalResidual", 8), ("OwnResidual", 5)] {
        let summary = halve(&format!("stop: (iterations: 99, metric: {metric}, below: 0.3), measure_every: 4")).summary;
        assert_eq!((summary.status, summary.last.iteration), (Some(Status::Converged), iterations));
    }
}

#[test]
fn an_average_is_weighted_by_the_steps() {
    // w₁ = 8 − 8/2 and w₂ = 4 − 4/4.
    let method = r#"ForwardBackward(step: "0.5/n", average: true)"#;
    let record = solve_one(r#"Formula(size: 1, operator: "x[1]")"#, method, "start: Point([8]), stop: (iterations: 2)");
    let mean = (0.5 * 4.0 + 0.25 * 3.0) / 0.75;
    assert_near(&[record.solution[0], record.summary.last.value(Metric::Norm)], &[mean, mean], 1e-15);
}

#[test]
fn further_columns_come_last_and_give_way_to_variables() {
    let rest = r#"sweep: {"mse": [2]}, stop: (iterations: 0), start: Point([1, 1, 2]), record: [Mse], metrics: {"a,b": "mse"}"#;
    let mut text = Vec::new();
    let workers = Workers::new(None, Default::default()).unwrap();
    CsvFile::Summary.write(&mut text, &solve(&single(IDENTITY, HALVING, rest)), &|_| true, &workers).unwrap();
    let text = String::from_utf8(text).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    assert!(lines[0].starts_with("problem,method,seed,mse,"), "{text}");
    assert!(lines[0].ends_with(r#"step,stop_reason,mse_metric,"a,b""#) && lines[1].ends_with(",3.0,2.0"), "{text}");
}
