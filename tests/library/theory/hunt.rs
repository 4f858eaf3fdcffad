use phibench::Metric;
use phibench::internals::InsideProblem;
use phibench::internals::linalg::{Stream, distance, dot, norm};
use phibench::internals::method::{self, guarantee::Assumption};
use phibench::internals::preset::Term;
use phibench::internals::run::{Tally, Workers};
use phibench::internals::schema::Fallback;
use phibench::internals::theory::hunt::specimen::Specimen;
use phibench::internals::theory::hunt::{BUDGET, Class, Failure, Finding, Hunt};
use phibench::internals::theory::{Candidate, Team};

use super::{of_method, rule};
use crate::run::{problem, solve};

const TERMS: [Term; 3] = [Term::Free, Term::Set, Term::Convex];

fn among(class: Class, g: Term) -> Hunt {
    Hunt { class, mu: 0.0, g, budget: BUDGET }
}

fn pursue(method: &str, hunt: Hunt) -> Finding {
    let (plan, workers) = (of_method(method), Workers::new(None, Default::default()).unwrap());
    hunt.pursue(&Candidate::all(&plan).unwrap()[0], &Team::new(&workers, &plan), &Tally::default()).unwrap()
}

/// The failure, once its preset has been run as a user would, and has been seen not to converge.
fn failure(method: &str, hunt: Hunt) -> Failure {
    let finding = pursue(method, hunt);
    let found = finding.counterexample().unwrap_or_else(|| panic!("{method}: {finding:?}"));
    let residual = solve(&found.preset.text).last(0, Metric::NaturalResidual).unwrap_or(f64::NAN);
    assert!(residual > 1e-6 || residual.is_nan(), "{}", found.preset.text);
    found.failure
}

#[test]
fn every_specimen_is_in_its_class() {
    let mut stream = Stream::new(1);
    let classes =
        [(Class::Monotone, 0.0), (Class::Monotone, 0.3), (Class::Convex, 1.0 / 30.0), (Class::Pseudomonotone, 0.0)];
    for ((class, mu), trial) in classes.into_iter().flat_map(|class| (1..=300).map(move |trial| (class, trial))) {
        let specimen = Specimen::draw(&Hunt { mu, ..among(class, TERMS[trial as usize % 3]) }, trial);
        let problem = problem(&specimen.problem).unwrap();
        assert_eq!(problem.parts().presentation.warnings, [""; 0], "F is the gradient of f");
        let mut oracle = problem.oracle();
        for _ in 0..100 {
            let reach = stream.uniform(0.1, 3.0).powi(2);
            let [x, y] = [0; 2].map(|_| stream.vector(specimen.start.len(), -reach, reach));
            let [fx, fy] = [&x, &y].map(|point| {
                let mut value = point.clone();
                oracle.operator(point, &mut value).map(|()| value).unwrap()
            });
            let d: Vec<f64> = y.iter().zip(&x).map(|(y, x)| y - x).collect();
            let (at_x, at_y) = (dot(&fx, &d), dot(&fy, &d));
            let holds = if class == Class::Pseudomonotone {
                at_x < 0.0 || at_y >= -1e-12
            } else {
                at_y - at_x >= mu * dot(&d, &d) - 1e-12
            };
            assert!(holds && distance(&fx, &fy) <= norm(&d) + 1e-12, "{} at {x:?} and {y:?}", specimen.problem);
        }
    }
}

#[test]
fn the_solution_of_a_specimen_lies_within_its_reach() {
    for trial in 1..=150 {
        let specimen = Specimen::draw(&among(Class::Monotone, TERMS[trial as usize % 3]), trial);
        let solver =
            phibench::Solver::new(std::sync::Arc::into_inner(problem(&specimen.problem).unwrap()).unwrap(), 200_000);
        let outcome = solver.until(Metric::NaturalResidual, 1e-10).run_builtin("Extragradient(step: 0.7)").unwrap();
        assert_eq!(outcome.status(), phibench::Status::Converged, "{}", specimen.problem);
        assert!(norm(outcome.solution()) <= specimen.reach + 1e-6, "{}", specimen.problem);
    }
}

#[test]
fn the_known_counterexamples_are_found() {
    let monotone = among(Class::Monotone, Term::Free);
    assert!(matches!(failure("ForwardBackward(step: 0.5)", monotone), Failure::Diverges { .. }));
    assert!(matches!(failure(r#"Extragradient(step: "1.02/L")"#, monotone), Failure::Diverges { .. }));
    // On F = x its two steps undo each other.
    assert!(matches!(failure("Extragradient(step: 1)", monotone), Failure::Cycles { .. }));
    failure("Grads()", among(Class::Pseudomonotone, Term::Convex));

    // Lessard, Recht and Packard 2016, section 4.6.
    let heavy_ball = rule("x_{n+1} = x_n - (4/1.2^2) F(x_n) + (0.8/1.2)^2 (x_n - x_{n-1})");
    let found = failure(&heavy_ball, Hunt { mu: 0.04, ..among(Class::Convex, Term::Free) });
    assert!(matches!(found, Failure::Cycles { period: 3.., .. }), "{found:?}");
}

#[test]
fn slow_convergence_and_a_wide_detour_are_no_counterexamples() {
    let methods = [
        "Extragradient(step: 1e-4)".to_owned(),
        "Extragradient(step: 1e-13)".to_owned(),
        "Grads(lambda0: 1e9)".to_owned(),
        rule("y_n = x_n - 0.5 F(x_n)\nx_{n+1} = 3 x_n if n < 30 else x_n - 0.5 F(y_n)"),
    ];
    for method in methods {
        let finding = pursue(&method, Hunt { budget: 24, ..among(Class::Monotone, Term::Free) });
        assert!(finding.trials == 24 && finding.counterexample().is_none(), "{method}: {finding:?}");
    }
}

#[test]
fn an_iterate_that_a_fading_anchor_holds_on_the_boundary_is_no_counterexample() {
    // The weights of the anchor tend to 0 and have no finite sum, so this converges by Halpern's theorem. With so short a
    // step, the anchor outweighs F for millions of iterations.
    let anchored = rule("x_{n+1} = P_C(x_n + (x_1 - x_n)/(n + 1) - 2e-6 F(x_n))");
    let finding = pursue(&anchored, Hunt { budget: 16, ..among(Class::Convex, Term::Set) });
    assert!(finding.trials == 16 && finding.counterexample().is_none(), "{finding:?}");

    // On the last of these problems it stays at the lower end of a box for some 400,000 iterations.
    let hunt = Hunt { budget: 1679, ..among(Class::Monotone, Term::Set) };
    let finding = pursue(r#"AcceleratedReflectedGradient(step: "0.0833/L")"#, hunt);
    assert!(finding.trials == 1679 && finding.counterexample().is_none(), "{finding:?}");

    // An anchor that does not fade holds it for ever.
    let held = rule("x_{n+1} = P_C(x_n + 0.5 (x_1 - x_n) - 0.01 F(x_n))");
    assert!(matches!(failure(&held, among(Class::Convex, Term::Set)), Failure::Cycles { period: 1, .. }));
}

#[test]
fn a_method_that_cannot_run_on_the_class_is_not_said_to_have_been_tried() {
    let finding = pursue("Fista()", among(Class::Monotone, Term::Free));
    assert!(finding.trials == 0 && finding.remark().contains("needs an objective"), "{finding:?}");
}

/// `PHIBENCH_HUNT_BUDGET` sets a larger budget.
#[test]
fn nothing_is_found_against_a_built_in_method_within_its_theory() {
    let budget = std::env::var("PHIBENCH_HUNT_BUDGET").map_or(60, |budget| budget.parse().unwrap());
    let (mut hunts, mut refuted) = (0, Vec::new());
    for family in method::ALL.iter().filter(|family| !family.spec.is_user_defined()) {
        let required = family.spec.params.iter().filter_map(|param| match param.fallback {
            Fallback::Required(value) => Some(format!("{}: {value}", param.name)),
            _ => None,
        });
        let method = format!("{}({})", family.spec.name, required.collect::<Vec<_>>().join(", "));
        for (class, g) in [Class::Monotone, Class::Convex, Class::Pseudomonotone]
            .into_iter()
            .flat_map(|class| TERMS.map(|g| (class, g)))
        {
            let hunt = Hunt { budget, ..among(class, g) };
            let fits = |trial| family.misfit(&problem(&Specimen::draw(&hunt, trial).problem).unwrap()).is_none();
            let assumption = family.guarantee.map(|guarantee| guarantee.assumption);
            let is_claimed =
                class != Class::Pseudomonotone || g != Term::Convex && assumption == Some(Assumption::Pseudomonotone);
            if is_claimed && (1..=4).all(fits) {
                hunts += 1;
                let finding = pursue(&method, hunt);
                refuted.extend(finding.counterexample().map(|found| found.preset.text.clone()));
                refuted.extend(finding.found.err().map(|reason| format!("{method} on {hunt:?}: {reason}")));
            }
        }
    }
    assert!(refuted.is_empty() && hunts > 250, "{hunts} hunts:\n{}", refuted.join("\n"));
}

#[test]
fn only_our_own_variants_lack_a_guarantee() {
    let unproved = method::ALL.iter().filter(|family| !family.spec.is_user_defined() && family.guarantee.is_none());
    let names: Vec<&str> = unproved.map(|family| family.spec.name).collect();
    assert_eq!(names, ["AndersonExtragradient", "AnchoredExtragradient", "AlternatingInertialSubgradient"]);
}
