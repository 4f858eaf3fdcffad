//! `Distance` on problems that give no x*.

use super::{assert_near, solve_one};
use phibench::internals::metric::Metric;
use phibench::internals::run::Status;
use phibench::{Problem, Solver};

const RECORDED: &str = "record: [Distance], start: Constant(0), stop: (iterations: 0), figures: []";

#[test]
fn a_unique_solution_is_solved_for() {
    // The solutions are (3, 4), (3, 4), (0.6, 0.8), (1, 0.5) and (1/3, 2/3, 1/3, 2/3).
    let cases = [
        ("Lasso(data: ([[1, 0], [0, 1]], [4, 5]), weight: 1)", 5.0),
        ("Affine(matrix: [[1, 2], [-2, 1]], offset: [-11, 2])", 5.0),
        (r#"Formula(size: 2, operator: ["x[1] - 3", "x[2] - 4"], g: Ball(1))"#, 1.0),
        ("Composite(operator: Identity(2), h: Box(0, 1), fit: (Identity(2), [3, 0.5]))", 1.25f64.sqrt()),
        ("MatrixGame(matrix: [[2, 0], [0, 1]])", (10.0f64 / 9.0).sqrt()),
    ];
    for (problem, length) in cases {
        let summary = solve_one(problem, "Agraal()", RECORDED).summary;
        assert_eq!(summary.warnings, [""; 0], "{problem}");
        assert_near(&[summary.last.value(Metric::Distance)], &[length], 1e-12);
    }
    let stop = "stop: (iterations: 9999, metric: Distance, below: 1e-11), figures: []";
    let summary =
        solve_one("Lasso(data: Random(samples: 20, features: 30), l1: 0.1)", "Fista(restart: true)", stop).summary;
    assert_eq!(summary.status, Some(Status::Converged), "{}", summary.reason);

    let problem = Problem::new(vec![0.0], |x, out| {
        out[0] = x[0] - 3.0;
        Ok(())
    });
    let outcome = Solver::new(problem, 0).record(Metric::Distance).run_builtin("Agraal()").unwrap();
    assert_near(&[outcome.value(Metric::Distance).unwrap()], &[3.0], 1e-14);
}

#[test]
fn without_a_unique_solution_the_message_names_the_field_that_gives_one() {
    let cases = [
        ("Lasso(data: ([[1, 1, 0], [2, 2, 1]], [4, 5]), weight: 0.1)", "not unique"),
        ("Lasso(data: Random(samples: 5, features: 9), weight: 0)", "not unique"),
        (r#"Formula(size: 2, operator: ["1", "0"], g: Box(0, 1))"#, "not unique"),
        (r#"Formula(size: 1, operator: "1")"#, "did not converge"),
    ];
    for (problem, cause) in cases {
        let summary = solve_one(problem, "Agraal()", RECORDED).summary;
        let stopped =
            super::solve_or_refuse_one(problem, "Agraal()", "stop: (iterations: 9, metric: Distance, below: 1e-3)")
                .summary;
        assert!(!summary.available.has(Metric::Distance));
        for message in [summary.warnings.concat(), stopped.reason] {
            assert!(message.contains(cause) && message.contains("`solution`"), "{problem}: {message}");
        }
    }
}
