//! Inputs on which a plausible shortcut gives a wrong number without a word.

use super::{assert_near, problem, solve_fault, solve_one};
use phibench::internals::InsideProblem;
use phibench::internals::base::Halt;
use phibench::internals::base::interrupt;
use phibench::internals::base::interrupt::Cancel;
use phibench::internals::linalg::{Stream, norm, spectral_norm};
use phibench::internals::method::SetupCost;
use phibench::internals::metric::Metric;
use phibench::internals::preset::Axis;
use phibench::internals::problem::gradient_check;
use phibench::internals::run::Status;
use phibench::{Penalty, Problem, Solver};

#[test]
fn a_set_that_holds_the_constant_vectors_is_still_a_constraint() {
    // The best rising fit to (4, 1, 2, 7) is (7/3, 7/3, 7/3, 7).
    assert_near(&[solve_fault("hidden-constraint").optimum(0).unwrap()], &[7.0 / 3.0], 1e-9);

    // Each h keeps x₁ − x₂ at or below 0, from which the start is √2 away.
    let cone = "Halfspace([1, -1], 0)";
    let conjugate_of_polar = "Conjugate(Polyhedron([[-1, 0], [1, 1], [-1, -1]], [0, 0, 0]))";
    for h in [cone, &format!("Shifted({cone}, 5)"), &format!("Blocks([(2, {cone})])"), conjugate_of_polar] {
        let rest = "start: Point([3, 1]), record: [Infeasibility], stop: (iterations: 0), figures: []";
        let record = solve_one(&format!("Composite(operator: Identity(2), h: {h})"), "CondatVu()", rest);
        assert_near(&[record.summary.last.value(Metric::Infeasibility)], &[2f64.sqrt()], 1e-12);
    }
}

#[test]
fn a_method_is_shown_the_cost_of_each_constant_once() {
    let problem = problem("Composite(operator: Difference(9), h: L1(1), fit: (Drawn(9, 9, Signs), 1))").unwrap();
    let saddle = problem.parts().saddle.unwrap();
    let cost = |constants: &[&phibench::internals::problem::Constant]| {
        let setup_cost = SetupCost::default();
        constants.iter().for_each(|constant| drop(setup_cost.hand_over(constant)));
        setup_cost.seconds().unwrap()
    };
    let [norm, smoothness, whole] = [&saddle.norm, &saddle.smoothness(), problem.parts().lipschitz.unwrap()];
    let of_both = cost(&[norm]) + cost(&[smoothness]);
    assert!(of_both > cost(&[norm]));
    assert_eq!([cost(&[norm, smoothness, norm]), cost(&[whole]), cost(&[norm, whole])], [of_both; 3]);
}

#[test]
fn the_search_for_a_norm_can_be_stopped_and_taken_up_again() {
    let problem = problem("Affine(matrix: [[3, 0], [0, 1]], offset: 0)").unwrap();
    let stop = Cancel::default();
    stop.raise();
    assert_eq!(interrupt::watching(&stop, || problem.lipschitz()), Err(Halt::Interrupted));
    assert_near(&[problem.lipschitz().unwrap().unwrap()], &[3.0], 1e-14);
}

#[test]
fn the_search_for_a_norm_ends_where_it_cannot_converge() {
    // Products that grow from call to call belong to no matrix, and keep the estimate rising.
    let mut calls = 0;
    let growing = |x: &[f64], out: &mut [f64], _| {
        calls += 1;
        out.iter_mut().zip(x).zip(1..).for_each(|((out, x), i)| *out = f64::from(calls * i) * x);
        Ok(())
    };
    spectral_norm(12, |x| Ok(norm(x)), growing).unwrap();
    assert!(calls <= 148, "{calls}");
}

#[test]
fn a_step_that_depends_on_n_is_held_to_the_theory_at_every_n() {
    let warnings = |method: &str| {
        let problem = r#"Formula(size: 1, operator: "2*x[i]", lipschitz: 2)"#;
        let summary = solve_one(problem, method, "stop: (iterations: 1)").summary;
        assert_eq!(summary.last.iteration, 1, "{}", summary.reason);
        summary.warnings.concat()
    };
    let of_step = |step: &str| warnings(&format!("Extragradient(step: {step:?})"));
    assert_eq!(of_step("2/L*(1 + 1e-9/n)"), "step = 1 at n = 1 is outside the theory, which needs step < 1/L = 0.5");
    assert!(of_step("(0.9 + n/995)/L").contains("at n = 100 is outside"));
    assert!(of_step("(0.9 + n/1e7)/L").contains("is outside"));
    assert_eq!(of_step("0.9/L*(1 + 1e-9/n)") + &of_step("n/(n + 1)/L"), "");

    let script = r#"parameters = {{"a", default = 1, below = "b"}, {"b", default = 2}} function step(x) return x end"#;
    assert!(warnings(&format!(r#"Script(code: {script:?}, b: "5/n")"#)).starts_with("a = 1 at n = 5 is outside"));
}

#[test]
fn no_scale_makes_a_run_converge_away_from_the_solution() {
    let results = solve_fault("tiny-scale");
    assert_eq!(results.status(0), Some(Status::Converged));
    assert_near(&results.record(0).unwrap().unwrap().solution, &[1.0, 1.0], 1e-8);

    let rules = ["NaturalResidual, below: 1e-9", "Dn, below: 1e-18", "Change, below: 1e-9", "OwnResidual, below: 1e-9"];
    for [slope, solution] in [[1e-290f64, 1.0], [1.0, 1e-200], [1e-100, 1e100], [1e100, 1e-100]] {
        let problem = format!(r#"Formula(size: 2, operator: "{slope:e}*i*(x[i] - {solution:e})")"#);
        for rule in rules {
            let rest = format!("start: Constant(0), stop: (iterations: 300, metric: {rule}, relative: true)");
            let record = solve_one(&problem, &format!("Extragradient(step: {:e})", 0.25 / slope), &rest);
            assert!(record.summary.last.iteration > 1, "{problem} with {rule}: {}", record.summary.reason);
            assert_near(&record.solution, &[solution; 2], 1e-7 * solution);
        }
    }
}

#[test]
fn a_rest_at_a_vertex_that_meets_a_bound_on_the_relative_change_is_warned_of() {
    let warnings = solve_fault("relative-change").warnings().concat();
    assert!(warnings.contains("but the natural residual is still"), "{warnings}");
}

#[test]
fn cancellation_in_f_does_not_shrink_a_backtracked_step() {
    let results = solve_fault("step-collapse");
    let inverse_l = results.last(2, Metric::Step).unwrap();
    for job in 0..3 {
        assert_eq!(results.status(job), Some(Status::Converged), "{}", results.plan.describe(job));
        assert!(results.summary(job).unwrap().last.iteration < 100);
        assert_near(&[results.last(job, Metric::Objective).unwrap()], &[16.04651783], 1e-8);
        let steps = results.series(job, Metric::Step, Axis::Iteration).unwrap();
        assert!(steps.iter().all(|[_, step]| *step >= 0.5 * inverse_l), "{steps:?}");
    }
}

/// ½‖Ax − b‖² + ‖x‖₁/10 with an exact fit of size `scale`, whose values pass through `round`. Its L is below 40.
fn rounded_lasso(seed: u32, scale: f64, round: fn(f64) -> f64) -> Problem {
    let mut stream = Stream::new(seed);
    let a = stream.matrix(30, 8, -1.0, 1.0);
    let b = a.dot(&ndarray::Array1::from(stream.vector(8, -scale, scale)));
    let transposed = a.t().to_owned();
    let miss = move |x: &[f64]| (a.dot(&ndarray::aview1(x).mapv(round)).mapv(round) - &b).mapv(round);
    let for_f = miss.clone();
    let problem = Problem::new(vec![1.0; 8], move |x, out| {
        out.iter_mut().zip(transposed.dot(&miss(x))).for_each(|(out, value)| *out = round(value));
        Ok(())
    });
    let objective = move |x: &[f64]| Ok(round(0.5 * for_f(x).mapv(|miss| miss * miss).sum()));
    problem.with_objective(objective).with_penalty(Penalty::L1(0.1))
}

#[test]
fn every_search_on_f_reaches_the_precision_of_its_problem_and_keeps_its_step_there() {
    let single: fn(f64) -> f64 = |value| f64::from(value as f32);
    for (scale, round, reachable) in [(1.0, single, 1e-4), (1e3, std::convert::identity, 1e-9)] {
        for seed in 1..=5 {
            for method in ["FistaBacktracking(restart: true)", "Panoc(search: true)", "Sparsa()"] {
                let solver = || Solver::new(rounded_lasso(seed, scale, round), 300);
                let outcome = solver().until(Metric::NaturalResidual, reachable).run_builtin(method).unwrap();
                assert_eq!(outcome.status(), Status::Converged, "{method} at the scale {scale}, seed {seed}");
                // SpaRSA's step starts afresh in each iteration.
                let step = solver().run_builtin(method).unwrap().value(Metric::Step).unwrap();
                assert!(step > 0.01 || method == "Sparsa()", "{method} at the scale {scale}, seed {seed}: {step}");
            }
        }
    }
}

#[test]
fn a_given_optimum_that_a_run_goes_below_is_warned_of() {
    assert!(solve_fault("below-given-optimum").warnings().concat().contains("below the given J* = 0"));

    // Both have J* = 2. On its way there the second has a J below that, outside its set.
    let plain = r#"Formula(size: 1, operator: "x[1]", objective: "x[1]^2/2 + 2")"#;
    let constrained = "Composite(operator: Identity(2), h: Box(0, 1), fit: (Identity(2), [3, 0.5]))";
    for (problem, method) in [(plain, "Agraal()"), (constrained, "CondatVu()")] {
        let warnings = |given: f64| {
            let rest = format!("optimum: Value({given}), stop: (iterations: 300), figures: []");
            solve_one(problem, method, &rest).summary.warnings.concat()
        };
        assert_eq!(warnings(2.0), "");
        assert!(warnings(2.001).contains("below the given J* = 2.001"), "{problem}");
    }
}

#[test]
fn the_check_of_a_gradient_stays_in_the_set_and_allows_for_single_precision() {
    let warnings = |text: &str| problem(text).unwrap().parts().presentation.warnings.concat();
    // f reads the lower triangle only, as an eigensolver does, so F is its gradient among symmetric matrices only.
    let on_spectrum = |factor: f64| {
        let objective = format!("(x[1]^2 + {factor}*x[3]^2 + x[4]^2)/2");
        format!(r#"Formula(size: 4, operator: "x[i]", objective: "{objective}", g: Spectrum(0, 9))"#)
    };
    assert_eq!(warnings(&on_spectrum(2.0)), "");
    assert!(warnings(&on_spectrum(1.0)).contains("along the set"));
    // On a simplex, F may differ from the gradient by a constant.
    assert_eq!(warnings(r#"Formula(size: 3, operator: "x[i] + 5", objective: "sum(j, x[j]^2)/2", g: Simplex(3))"#), "");
    let on_box = r#"Formula(size: 3, operator: "x[i] + 1e-3", objective: "sum(j, x[j]^2)/2", g: Box(0, 1))"#;
    assert!(warnings(on_box).contains("component 1 of F is"));

    for seed in 1..=20 {
        let problem = rounded_lasso(seed, 1.0, |value| f64::from(value as f32));
        assert_eq!(gradient_check::disagreement(&problem), Ok(None), "seed {seed}");
        let mut objective = problem.parts().objective.unwrap()();
        let doubled = std::sync::Arc::new(std::sync::Mutex::new(move |x: &[f64]| objective(x).map(|f| 2.0 * f)));
        let problem = problem.with_objective(move |x| doubled.lock().unwrap()(x));
        assert!(gradient_check::disagreement(&problem).unwrap().is_some(), "seed {seed}");
    }
}

#[test]
fn every_stage_of_a_decomposition_can_be_stopped() {
    // One row needs no rotation, so only the products before and after the rotations can notice.
    let mut singular = phibench::internals::linalg::Singular::new(1, 2);
    singular.decompose(&[3.0, 4.0]).unwrap();
    let stop = Cancel::default();
    stop.raise();
    interrupt::watching(&stop, || {
        assert_eq!(singular.recompose(&[1.0], &mut [0.0; 2]), Err(Halt::Interrupted));
        assert_eq!(singular.decompose(&[3.0, 4.0]), Err(Halt::Interrupted));
    });
}
