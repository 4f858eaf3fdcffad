//! What a rule reports, watches and checks.

use phibench::internals::metric::Metric;
use phibench::internals::run::{Record, Row};

use super::{rule, turn};
use crate::run::{assert_near, solve_one};

fn column(record: &Record, metric: Metric) -> Vec<f64> {
    record.trace[1..].iter().map(|row: &Row| row.value(metric)).collect()
}

#[test]
fn every_name_is_a_metric_at_index_n() {
    let lines =
        "given c_n = 1/n\nlambda_1 = 8\nlambda_{n+1} = lambda/2\nx_{n+1} = 2 x\nwatch d = norm(x_{n+1})^2 - norm(x)^2";
    let record = turn(lines, 3, r#"record: [Step, Own("lambda"), Own("c"), Own("x"), Own("d")]"#);
    assert_eq!(column(&record, Metric::Own("lambda")), [8.0, 4.0, 2.0]);
    assert_eq!(column(&record, Metric::Step), [8.0, 4.0, 2.0]);
    assert_eq!(column(&record, Metric::Own("c")), [1.0, 0.5, 1.0 / 3.0]);
    assert_near(&column(&record, Metric::Own("x")), &[1.0, 2.0, 4.0].map(|factor| factor * 5f64.sqrt()), 1e-15);
    assert_near(&column(&record, Metric::Own("d")), &[15.0, 60.0, 240.0], 1e-12);
    assert_eq!(record.summary.warnings, [""; 0]);
    // A preset's own formula keeps its name.
    assert_eq!(column(&turn(lines, 1, r#"metrics: {"c": "7"}"#), Metric::Own("c")), [7.0]);
}

#[test]
fn the_names_of_a_built_in_rule_are_metrics_too() {
    let rest = r#"stop: (iterations: 2), record: [Own("lambda")]"#;
    let record = solve_one(super::TURNING, r#"Extragradient(step: "0.25/n")"#, rest);
    assert_eq!(column(&record, Metric::Own("lambda")), [0.25, 0.125]);
}

#[test]
fn without_a_lambda_the_step_is_that_of_the_first_prox() {
    let record = turn("y = prox(x, 1/n)\nx_{n+1} = prox(y, 5)", 2, "record: [Step]");
    assert_eq!(column(&record, Metric::Step), [1.0, 0.5]);

    let by_branch = turn("x_{n+1} = prox(x, 3) if n == 1 else prox(x, 4) if n == 2 else x", 3, "record: [Step]");
    assert_eq!(format!("{:?}", column(&by_branch, Metric::Step)), "[3.0, 4.0, NaN]");
    // This problem has no L, and the branch that would need it never runs.
    let lines = "optional s\nx_{n+1} = prox(x - F(x)/L, 1/L) if not has(s) else prox(x - s F(x), s)";
    let given = solve_one("Sun(size: 3)", &rule(lines, "s: 0.01"), "stop: (iterations: 1), record: [Step]");
    assert_eq!(column(&given, Metric::Step), [0.01]);
}

#[test]
fn a_check_holds_fails_or_is_not_judged() {
    let lines = "x_{n+1} = x/2
        watch a = norm(x)^2
        watch b = a_{n-1} - a
        check a <= a_{n-1}
        check b_{n-1} >= 1
        check a <= 0 when n > 9
        check 1 + 1e-10 <= 1
        check sqrt(2 - n) >= 0
        check f(x) >= Jstar";
    let summary = turn(lines, 5, "").summary;
    let verdicts: Vec<&str> = summary.checks.iter().map(|check| check.verdict()).collect();
    assert_eq!(verdicts, ["holds", "fails", "not judged", "holds", "fails", "not judged"]);
    // a is 5, 5/4, 5/16, so b₃ = 15/16 is the first below 1.
    let failure = summary.checks[1].failure.unwrap();
    assert_eq!(failure.iteration, 4);
    assert_near(&[failure.left, failure.right], &[15.0 / 16.0, 1.0], 1e-15);
    assert_eq!(summary.checks[4].failure.unwrap().iteration, 3);
    assert!(summary.warnings.iter().any(|warning| warning.starts_with("check 2 fails at iteration 4")));
    assert!(summary.warnings.iter().any(|warning| warning.contains("no objective, and so no J*")));
}

#[test]
fn the_solution_comes_from_a_reference_solve_and_changes_nothing() {
    let step = "x_{n+1} = prox(x - F(x)/L, 1/L)";
    let checks =
        "check norm(x_{n+1} - xstar) <= norm(x - xstar)\ncheck f(x) + g(x) >= Jstar\ncheck norm(x - xstar) <= 1e-3";
    let lasso = "Lasso(data: Random(samples: 12, features: 5))";
    let [plain, checked] = [step.to_owned(), format!("{step}\n{checks}")]
        .map(|lines| solve_one(lasso, &rule(&lines, ""), "stop: (iterations: 30)"));
    let verdicts: Vec<&str> = checked.summary.checks.iter().map(|check| check.verdict()).collect();
    assert_eq!(verdicts, ["holds", "holds", "fails"]);
    assert_eq!((checked.solution, checked.summary.last.f_evals), (plain.solution, plain.summary.last.f_evals));
}
