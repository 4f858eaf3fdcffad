//! The methods that have no reference: a step worked by hand, and convergence.

use super::{assert_near, ending, solve_one};
use phibench::internals::metric::Metric;
use phibench::internals::run::{Record, Status};

/// f = (x₁² + 4x₂²)/2, from (1, 1).
const VALLEY: &str = "Affine(matrix: [[1, 0], [0, 4]], offset: 0, minimise: true)";

fn after(problem: &str, method: &str, iterations: u32) -> Record {
    solve_one(problem, method, &format!("stop: (iterations: {iterations})"))
}

#[test]
fn fast_extragradient_has_the_iterates_of_its_paper_on_a_rotation() {
    let rotation = "Affine(matrix: [[0, 1], [-1, 0]], offset: 0)";
    for k in 0..4 {
        let rest = format!("start: Point([1, 0]), stop: (iterations: {})", 4 * k + 2);
        let record = solve_one(rotation, "FastExtragradient(step: 1)", &rest);
        assert_near(&record.solution, &[0.0, 1.0 / f64::from(2 * k + 1)], 1e-15);
    }
}

#[test]
fn graal_averages_by_its_ratio() {
    // x₂ = (0.9, 0.6); x̄ = (x₂/2 + x₁)/1.5 = (29/30, 26/30); x₃ = x̄ − 0.1·(0.9, 2.4).
    let record = after(VALLEY, "Graal(step: 0.1, ratio: 1.5)", 2);
    assert_near(&record.solution, &[29.0 / 30.0 - 0.09, 26.0 / 30.0 - 0.24], 1e-15);
    assert!(after(VALLEY, "Graal(step: 0.2, ratio: 1.5)", 1).summary.warnings[0].contains("ratio/(2*L) = 0.1875"));
}

#[test]
fn mirror_prox_multiplies_and_rescales() {
    // F(x) = (x₁, 0) on the simplex of total 2, from (1, 1), with e^λ = 3: w = (1/2, 3/2), and x⁺ ∝ (1/√3, 1).
    let record =
        after("Affine(matrix: [[1, 0], [0, 0]], offset: 0, g: Simplex(2))", r#"MirrorProx(step: "log(3)")"#, 1);
    let first = 2.0 / (1.0 + 3f64.sqrt());
    assert_near(&record.solution, &[first, 2.0 - first], 1e-15);
    assert_near(&[record.summary.last.value(Metric::OwnResidual)], &[2f64.sqrt() * (1.0 - first)], 1e-15);
    assert_eq!((record.summary.last.f_evals, record.summary.last.prox_evals), (2, 2));
}

#[test]
fn the_average_of_mirror_prox_keeps_nemirovskis_bound() {
    let game = "MatrixGame(matrix: Drawn(30, 20, Uniform(-1, 1)))";
    let record = solve_one(game, "MirrorProx(step: 1, average: true)", "record: [Gap], stop: (iterations: 500)");
    let bound = |n: u64| (30f64.ln() + 20f64.ln()) / n as f64;
    assert!(record.trace[1..].iter().all(|row| row.value(Metric::Gap) <= bound(row.iteration)));
    assert_eq!(record.summary.warnings, [""; 0]);
    assert!(after(game, "MirrorProx(step: 1.1)", 1).summary.warnings[0].contains("λ·max|A|"));
}

#[test]
fn mirror_prox_brings_back_a_component_that_underflowed() {
    // The first step makes x₁ about e⁻⁸⁰⁰. From then on F favours it by 1, so it is back after 800 more.
    let problem = r#"Formula(size: 2, operator: ["min(800, 1e9*x[1] - 1)", "0"], g: Simplex(1))"#;
    let record = solve_one(problem, "MirrorProx(step: 1)", "start: Constant(0.5), stop: (iterations: 1000)");
    assert_eq!(record.summary.status, Some(Status::IterationLimit));
    assert!(record.solution[0] > 0.0);
    let refused =
        super::solve_or_refuse_one(problem, "MirrorProx(step: 1)", "start: Point([1, 0]), stop: (iterations: 1)");
    assert!(refused.summary.reason.contains("component 2 is 0"));
    assert!(
        super::solve_or_refuse_one(VALLEY, "MirrorProx(step: 1)", "stop: (iterations: 1)")
            .summary
            .reason
            .contains("made of simplices")
    );
}

#[test]
fn panoc_takes_a_plain_step_and_then_that_of_lbfgs() {
    // With λ = 0.1, r = (0.1x₁, 0.4x₂) and T(x) = (0.9x₁, 0.6x₂). H is I at first, so x₂ = T(x₁) = (0.9, 0.6).
    assert_near(&after(VALLEY, "Panoc(step: 0.1)", 1).solution, &[0.81, 0.36], 1e-15);
    // s = (−0.1, −0.4), y = (−0.01, −0.16), ⟨s, y⟩ = 0.065, ‖y‖² = 0.0257, r = (0.09, 0.24), α = ⟨s, r⟩/⟨s, y⟩.
    let alpha = -0.105 / 0.065;
    let scaled = [0.09 + 0.01 * alpha, 0.24 + 0.16 * alpha].map(|q| q * 0.065 / 0.0257);
    let beta = (-0.01 * scaled[0] - 0.16 * scaled[1]) / 0.065;
    let x = [0.9 - scaled[0] + 0.1 * (alpha - beta), 0.6 - scaled[1] + 0.4 * (alpha - beta)];
    let record = after(VALLEY, "Panoc(step: 0.1)", 2);
    assert_near(&record.solution, &[0.9 * x[0], 0.6 * x[1]], 1e-14);
    assert_eq!((record.summary.last.f_evals, record.summary.last.prox_evals), (3, 3));
}

#[test]
fn panoc_halves_its_step_until_it_fits() {
    // Along the first step the curvature is 65/17, so λ must be at most 0.95·17/65. At the next point it is near 4.
    let record = after(VALLEY, "Panoc(step: 1, search: true)", 1);
    assert_eq!((record.summary.last.value(Metric::Step), record.summary.warnings.len()), (0.125, 0));
}

#[test]
fn anderson_mixes_the_last_two_points() {
    // u₁ = (0.9, 0.6) and u₂ = (0.81, 0.36), with r₁ = (−0.1, −0.4) and r₂ = (−0.09, −0.24).
    // ‖r₂ + c(r₁ − r₂)‖ is least at c = −⟨r₂, r₁ − r₂⟩/‖r₁ − r₂‖².
    let c = -0.0393 / 0.0257;
    let record = after(VALLEY, "AndersonForwardBackward(step: 0.1)", 2);
    assert_near(&record.solution, &[0.81 + 0.09 * c, 0.36 + 0.24 * c], 1e-8);
    assert_near(&after(VALLEY, "AndersonForwardBackward(step: 0.1, memory: 0)", 2).solution, &[0.81, 0.36], 1e-15);
}

#[test]
fn anderson_never_lets_j_rise() {
    let problem = "Lasso(data: Random(samples: 20, features: 60), l1: 0.05)";
    let trace = solve_one(problem, "AndersonForwardBackward()", "record: [Objective], stop: (iterations: 300)").trace;
    let falls = |pair: &[phibench::internals::run::Row]| {
        pair[1].value(Metric::Objective) <= pair[0].value(Metric::Objective) + 1e-13
    };
    assert!(trace.windows(2).all(falls));
}

#[test]
fn the_quasi_newton_methods_need_far_fewer_values_than_plain_steps() {
    let rest = "stop: (iterations: 100000, metric: NaturalResidual, below: 1e-8)";
    for problem in
        ["Logistic(data: Random(samples: 60, features: 30))", "Lasso(data: Random(samples: 40, features: 35))"]
    {
        let plain = solve_one(problem, r#"ForwardBackward(step: "1/L")"#, rest);
        for method in ["Panoc()", "Panoc(search: true)", "AndersonForwardBackward()"] {
            let record = solve_one(problem, method, rest);
            assert!(
                3 * record.summary.last.f_evals < plain.summary.last.f_evals,
                "{method}: {}",
                ending(&record.summary)
            );
            assert_near(&record.solution, &plain.solution, 1e-5);
        }
    }
}

#[test]
fn sparsa_may_start_outside_its_set() {
    let problem = "Affine(matrix: [[1]], offset: 0, minimise: true, g: Box(2, 3))";
    assert_eq!(solve_one(problem, "Sparsa()", "start: Constant(0), stop: (iterations: 5)").solution, [2.0]);
}
