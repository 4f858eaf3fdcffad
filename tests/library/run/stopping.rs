//! "Converged" means converged.

use super::{assert_near, ending, plan, single, solve_one};
use phibench::internals::metric::Metric;
use phibench::internals::run::Status;

const METHODS: [&str; 3] = ["Egraal(lambda_max: 1e30)", "Pegm2()", "TsengLinesearch()"];

#[test]
fn a_problem_without_a_solution_never_converges() {
    for method in METHODS {
        for metric in ["NaturalResidual", "OwnResidual", "Dn"] {
            let rest = format!("stop: (iterations: 5000, metric: {metric}, below: 1e-9)");
            let summary = solve_one("Affine(matrix: [[0]], offset: [1])", method, &rest).summary;
            assert_eq!(summary.status, Some(Status::IterationLimit), "{method}: {}", ending(&summary));
            if metric == "NaturalResidual" {
                assert!(summary.reason.contains("rounding swallowed F"), "{method}: {}", summary.reason);
                assert_near(&[summary.last.value(Metric::NaturalResidual)], &[1.0], 1e-3);
            }
        }
    }
}

#[test]
fn a_start_so_large_that_no_step_moves_it_is_no_solution() {
    for problem in ["offset: [1]", "offset: [0], g: L1(1)", "offset: [1], g: Orthant"] {
        for metric in ["NaturalResidual", "OwnResidual", "Dn"] {
            let rest = format!("start: Constant(1e20), stop: (iterations: 9, metric: {metric}, below: 1e-9)");
            let summary = solve_one(&format!("Affine(matrix: [[0]], {problem})"), "Graal(step: 1)", &rest).summary;
            assert!(summary.reason.contains("rounding swallowed F"), "{problem}, {metric}: {}", ending(&summary));
        }
    }
}

#[test]
fn a_large_solution_is_still_reached() {
    let cases = [
        ("matrix: [[1]], offset: [-1e12]", 1e12),
        ("matrix: [[0.3]], offset: [-1e12]", 1e12 / 0.3),
        ("matrix: [[1]], offset: [-1e12], g: L1(3)", 1e12 - 3.0),
        ("matrix: [[0]], offset: [-1], g: Box(0, 1e18)", 1e18),
    ];
    for (problem, solution) in cases {
        let rest = "stop: (iterations: 5000, metric: OwnResidual, below: 1e-9)";
        // A method that averages keeps an own residual of one last digit, which here is above the tolerance.
        let record = solve_one(&format!("Affine({problem})"), "ForwardBackwardLinesearch()", rest);
        assert_eq!(record.summary.status, Some(Status::Converged), "{problem}: {}", ending(&record.summary));
        assert_near(&record.solution, &[solution], 1e-13 * solution);
    }
    // A last digit of x is 10⁻⁴, so only a method that lands on the solution gets below that.
    for (method, below) in METHODS.map(|method| (method, 1e-3)).into_iter().chain([("ForwardBackward(step: 1)", 1e-9)])
    {
        let rest = format!("stop: (iterations: 5000, metric: NaturalResidual, below: {below})");
        let summary = solve_one("Affine(matrix: [[1]], offset: [-1e12])", method, &rest).summary;
        assert_eq!(summary.status, Some(Status::Converged), "{method}: {}", ending(&summary));
    }
}

#[test]
fn small_units_get_a_warning_and_a_relative_rule_solves_them() {
    for unit in ["e-12", "e-30"] {
        let problem = "Affine(matrix: [[2U, 0], [0, 1U]], offset: [-6U, 4U])".replace('U', unit);
        let stop = |more| format!("stop: (iterations: 5000, metric: NaturalResidual, below: 1e-9, {more})");
        let summary = solve_one(&problem, METHODS[0], &stop("")).summary;
        assert!(summary.warnings[0].contains("at its start") && summary.warnings[0].contains("`relative: true`"));

        let record = solve_one(&problem, "Agraal(lambda_max: 1e40)", &stop("relative: true"));
        assert_eq!(ending(&record.summary).split_once(": ").unwrap().1, "natural residual ≤ 1e-9 × its first value");
        assert_near(&record.solution, &[3.0, -4.0], 1e-8);
    }
}

#[test]
fn a_relative_rule_compares_with_the_first_value_that_the_metric_has() {
    // Each step halves x: ‖x‖ begins at 8, and the own residual at 4, one iteration later.
    for (metric, iterations) in [("Norm", 3), ("OwnResidual", 4)] {
        let rest = format!("start: Constant(8), stop: (iterations: 9, metric: {metric}, below: 0.125, relative: true)");
        let summary = solve_one("Affine(matrix: [[1]], offset: [0])", "ForwardBackward(step: 0.5)", &rest).summary;
        assert_eq!(summary.last.iteration, iterations);
    }
    let error = plan(&single("Sun(size: 1)", "Grads()", "stop: (iterations: 1, relative: true)")).unwrap_err();
    assert!(error.to_string().contains("`relative` needs `metric`"));
}
