//! First steps and defaults that must suit the problem and the other parameters.

use super::{assert_near, solve_one};
use phibench::internals::run::Status;

#[test]
fn the_adaptive_method_survives_a_start_where_the_operator_is_flat() {
    let problem = r#"Formula(size: 2, operator: "exp(x[i]) - 2", objective: "sum(j, exp(x[j]) - 2*x[j])")"#;
    let rest = "start: Constant(-7), stop: (iterations: 29, metric: NaturalResidual, below: 1e-9)";
    let record = solve_one(problem, "AdaptiveProximalGradient()", rest);
    assert_eq!(record.summary.status, Some(Status::Converged));
    assert_near(&record.solution, &[std::f64::consts::LN_2; 2], 1e-9);
}

#[test]
fn the_default_inertia_follows_the_relaxation_and_a_larger_one_is_warned_of() {
    let rest = "stop: (iterations: 20000, metric: NaturalResidual, below: 1e-6)";
    let summary = solve_one("HpHard(size: 30)", "AlternatingInertialContraction(gamma: 1.9)", rest).summary;
    assert_eq!((summary.status, summary.warnings.len()), (Some(Status::Converged), 0));

    let summary = solve_one("HpHard(size: 30)", "AlternatingInertialContraction(gamma: 1.9, theta: 0.3)", rest).summary;
    assert_eq!(summary.warnings, ["theta = 0.3 is outside the theory, which needs theta < (2-gamma)/gamma = 0.05263"]);
}

#[test]
fn agraal_arrives_where_a_blind_first_step_does_not() {
    let rest = "stop: (iterations: 1000, metric: NaturalResidual, below: 1e-6)";
    let status = |method| solve_one("ExponentialChain(size: 10)", method, rest).summary.status;
    assert_eq!(status("Agraal()"), Some(Status::Converged));
    assert_eq!(status("Egraal()"), Some(Status::IterationLimit));
}
