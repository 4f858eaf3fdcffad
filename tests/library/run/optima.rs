//! J\* is called converged only on evidence that survives bad scaling.

use super::{assert_near, ending, problem, single, solve, solve_one};
use phibench::internals::InsideProblem;
use phibench::internals::linalg::Stream;
use phibench::internals::problem::Evidence;
use phibench::internals::run::Status;
use phibench::internals::run::optimum::Optimum;
use phibench::internals::run::optimum::reference;

/// The value, and the evidence and accuracy where the solve converged.
fn optimum(text: &str) -> (f64, Option<(Evidence, f64)>) {
    let Optimum::Reference { value, converged, accuracy } = reference::solve(&problem(text).unwrap()).unwrap() else {
        panic!("a reference solve gives its own kind of optimum")
    };
    (value, accuracy.filter(|_| converged).map(|accuracy| (accuracy.evidence, accuracy.within)))
}

/// Gives `read` the text of `problem`, with DATA standing for a file that holds `table`.
fn with_table<T>(table: &str, problem: &str, read: impl Fn(&str) -> T) -> T {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), table).unwrap();
    read(&problem.replace("DATA", &format!("data: File({:?})", file.path())))
}

fn on_table(table: &str, problem: &str) -> (f64, Option<(Evidence, f64)>) {
    with_table(table, problem, optimum)
}

#[test]
fn columns_of_very_different_scales_are_warned_of() {
    let warnings =
        |table| with_table(table, "Lasso(DATA)", |text| problem(text).unwrap().parts().presentation.warnings.concat());
    assert!(
        warnings("0,2e9,2,1\n0,1e9,-1,5\n").contains("9 orders: that of x[2] reaches 2e9, and that of x[3] only 2")
    );
    assert_eq!(warnings("0,900,2,1\n0,100,-1,5e9\n"), "");
}

#[test]
fn timestamps_beside_small_numbers_do_not_hide_an_exact_fit() {
    let table = "time,u,y\n1700000000,1,3\n1700086400,-1,-3\n1700172800,2,6\n1700259200,0,0\n";
    let (value, proof) = on_table(table, "Lasso(DATA, l1: 0)");
    assert!(value < 1e-25 && proof.is_some(), "{value}");
}

#[test]
fn without_a_penalty_the_optimum_is_the_same_for_any_scaling_of_the_columns() {
    let table = |scales: [f64; 3]| {
        let mut stream = Stream::new(1);
        let mut row = |_| {
            let [a, b, c] = scales.map(|scale| scale * stream.uniform(-1.0, 1.0));
            // The fourth column repeats the first.
            format!("{a:e},{b:e},{c:e},{a:e},{}\n", stream.uniform(-1.0, 1.0).signum())
        };
        (0..40).map(&mut row).collect::<String>()
    };
    for problem in ["Lasso(DATA, l1: 0)", "Logistic(DATA, l1: 0)"] {
        let (plain, _) = on_table(&table([1.0; 3]), problem);
        let (scaled, proof) = on_table(&table([1e9, 1.0, 1e-9]), problem);
        assert_eq!(proof.unwrap().0, Evidence::DirectSolve);
        assert_near(&[scaled], &[plain], 1e-12 * plain);
    }
}

#[test]
fn the_dual_bound_encloses_an_optimum_that_is_known() {
    // Orthogonal columns, γ = 0.25·‖Aᵀb‖∞ = 2: x = (1.5, 0), and J* = ½(1² + 1² + 7²) + 3.
    let (value, proof) = on_table("2,0,4\n0,1,1\n0,0,7\n", "Lasso(DATA, l1: 0.25)");
    let (evidence, within) = proof.unwrap();
    assert!(evidence == Evidence::DualBound && (value - 28.5).abs() <= within && within < 1e-12, "{value} ± {within}");
    // Separable classes have no minimiser, but J falls to 0.
    let (value, proof) = on_table("1,1\n2,1\n-1,0\n", "Logistic(DATA, l1: 0)");
    assert!(value < 1e-20 && proof.is_some(), "{value}");
}

#[test]
fn a_typed_problem_with_bad_scaling_is_solved_or_not_called_converged() {
    for scale in ["1", "1e2", "1e5", "1e9", "1e12"] {
        let text = r#"Formula(size: 2, operator: ["S*(S*x[1] - 1)", "x[2] - 3"], objective: "(S*x[1] - 1)^2/2 + (x[2] - 3)^2/2 + 5")"#;
        let (value, proof) = optimum(&text.replace('S', scale));
        assert!(proof.is_none_or(|(_, within)| (value - 5.0).abs() <= within), "{scale}: {value}");
        assert!(proof.is_some() || !["1", "1e2"].contains(&scale));
    }
}

#[test]
fn typed_problems_reach_their_optima() {
    let cases = [
        (r#""log(x[i]) + 6", objective: "sum(j, x[j]*log(x[j]) + 5*x[j])", g: Orthant"#, -3.0 * (-6f64).exp()),
        (r#""10 - 1/x[i]", objective: "sum(j, 10*x[j] - log(x[j]))", g: Orthant"#, 3.0 + 3.0 * 10f64.ln()),
        (r#""4*x[i]^3", objective: "sum(j, x[j]^4)""#, 0.0),
        (r#""x[i] - i", objective: "sum(j, (x[j] - j)^2)/2", g: Simplex(2)"#, 2.75),
        (r#""1", objective: "sum(j, x[j])", g: Ball(2)"#, -2.0 * 3f64.sqrt()),
        (r#""x[i] - i", objective: "sum(j, (x[j] - j)^2)/2", g: L1(2)"#, 6.5),
        (r#""x[i] - i", objective: "sum(j, (x[j] - j)^2)/2", g: Polyhedron([[1, 1, 1]], [3])"#, 1.5),
    ];
    for (fields, expected) in cases {
        let (value, proof) = optimum(&format!("Formula(size: 3, operator: {fields})"));
        assert!(proof.is_some() && (value - expected).abs() < 1e-13, "{fields}: {value}, {proof:?}");
    }
}

#[test]
fn no_run_stops_on_the_gap_to_an_optimum_that_is_not_one() {
    let rest = "stop: (iterations: 50, metric: Gap, below: 1e-8)";
    let unbounded = r#"Formula(size: 1, operator: "1", objective: "x[1]")"#;
    let nowhere = r#"Formula(size: 1, operator: "x[i]", objective: "log(-1 - x[1]^2)")"#;
    let infinite = r#"Script(size: 1, code: "optimum = inf function F(x) return x end function f(x) return 0 end")"#;
    for problem in [unbounded, nowhere, infinite] {
        let summary = solve_one(problem, "Grads()", rest).summary;
        assert_eq!(summary.status, Some(Status::IterationLimit), "{problem}: {}", ending(&summary));
        assert!(summary.warnings.iter().any(|warning| warning.contains("does not stop on `Gap`")), "{problem}");
    }
}

#[test]
fn a_run_that_beats_a_local_minimum_does_not_stop_there_and_the_note_says_so() {
    let wells = r#"Formula(size: 1, operator: "4*x[i]*(x[i]^2 - 1) + 1", objective: "(x[1]^2 - 1)^2 + x[1]")"#;
    let rest = "start: Constant(-1), stop: (iterations: 50, metric: Gap, below: 1e-8)";
    let results = solve(&single(wells, "ForwardBackward(step: 0.01)", rest));
    assert_eq!(results.status(0), Some(Status::IterationLimit));
    assert!(results.optimum_note(0..1).unwrap().contains("beat the reference solve"));
}
