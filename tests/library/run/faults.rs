//! Faults that users of other tools have met.

use super::{assert_near, ending, plan, prepare, single, solve, solve_one};
use phibench::internals::InsideMetric;
use phibench::internals::metric::Metric;
use phibench::internals::preset::Axis;
use phibench::internals::run::Status;
use phibench::internals::run::timing::slice::Slice;
use phibench::{Problem, Solver};

#[test]
fn the_gap_is_the_true_one_when_all_stop_early() {
    let text = phibench::internals::preset::builtin::ALL[0].text.replace("iterations: 2400", "iterations: 5");
    let results = solve(&text);
    for job in 0..3 {
        let objective = results.last(job, Metric::Objective).unwrap();
        assert_near(
            &[results.series(job, Metric::Gap, Axis::Iteration).unwrap()[5][1]],
            &[objective - 5.97796369353],
            1e-9,
        );
    }
    let best_seen = solve(&text.replace("seed: 1,", "optimum: BestSeen,"));
    assert!(
        (0..3).any(|job| best_seen
            .series(job, Metric::Gap, Axis::Iteration)
            .unwrap()
            .iter()
            .any(|point| point[1] == 0.0))
    );
}

#[test]
fn a_linesearch_that_meets_only_nan_ends_with_a_reason() {
    for method in ["TsengLinesearch()", "ForwardBackwardLinesearch()", "Pegm1()", "Pegm2()", "FistaBacktracking()"] {
        let only_at_start = |x: &[f64], value: f64| if x == [0.0] { value } else { f64::NAN };
        let problem = Problem::new(vec![0.0], move |x, out| {
            out[0] = only_at_start(x, 1.0);
            Ok(())
        });
        let outcome =
            Solver::new(problem.with_objective(move |x| Ok(only_at_start(x, 0.0))), 100).run_builtin(method).unwrap();
        assert_eq!((outcome.status(), outcome.reason().contains("linesearch")), (Status::Stalled, true), "{method}");
    }
}

#[test]
fn a_tiny_step_that_meets_the_rule_is_warned_of() {
    let rest = "seed: 3, start: Constant(0.5), stop: (iterations: 5000, metric: OwnResidual, below: 1e-2)";
    let summary = solve_one("Geometric(size: 1000, terms: 100)", "FistaBacktracking()", rest).summary;
    assert_eq!(summary.status, Some(Status::Converged));
    assert!(summary.warnings[0].contains("the natural residual is still"), "{:?}", summary.warnings);
}

#[test]
fn metrics_are_off_the_clock_and_uncounted() {
    // Only the metric calls f, so none of the time spent in it may be in the method's.
    let asleep = std::sync::Arc::new(std::sync::Mutex::new(0.0));
    let tally = std::sync::Arc::clone(&asleep);
    let problem = Problem::new(vec![1.0], |x, out| {
        out[0] = x[0];
        Ok(())
    });
    let problem = problem.with_objective(move |x| {
        let began = std::time::Instant::now();
        std::thread::sleep(std::time::Duration::from_millis(2));
        *tally.lock().unwrap() += began.elapsed().as_secs_f64();
        Ok(x[0] * x[0] / 2.0)
    });
    let solver = Solver::new(problem, 20).record(Metric::Objective).record(Metric::NaturalResidual);
    let began = std::time::Instant::now();
    let outcome = solver.run_builtin("ForwardBackward(step: 0.5)").unwrap();
    assert!(outcome.seconds() + *asleep.lock().unwrap() <= began.elapsed().as_secs_f64());
    assert_eq!((outcome.f_evals(), outcome.prox_evals(), outcome.trace(Metric::Objective).len()), (20, 20, 21));
}

#[test]
fn fista_reports_its_iterates_and_not_the_extrapolated_points() {
    let problem = r#"Formula(size: 1, operator: "x[i] - 3", objective: "(x[1] - 3)^2/2", g: L1(1))"#;
    let iterate =
        |n| solve_one(problem, "Fista(step: 0.5)", &format!("start: Constant(0), stop: (iterations: {n})")).solution[0];
    assert_near(&[1, 2, 3, 4].map(iterate), &[1.0, 1.5, 1.8204, 1.9798], 5e-5);
}

#[test]
fn each_ending_has_its_status_and_reason() {
    let cases = [
        ("Sun(size: 3, g: Free)", "ForwardBackward(step: 10)", "", "diverged"),
        ("NashCournot()", "ForwardBackward(step: 0.1)", "start: Constant(0),", "failed after 0: F is undefined"),
        (
            r#"Formula(size: 1, operator: "log(x[i])")"#,
            "Grads()",
            "start: Constant(-1),",
            "failed after 0: F is undefined",
        ),
        ("Sun(size: 3)", "Graal(step: \"0.25 - 0.1*n\")", "", "failed after 2: `step` must be > 0"),
        ("Sun(size: 3)", "Fista(step: 1)", "", "needs an objective f"),
        ("Sun(size: 3)", "Extragradient(step: \"1/L\")", "", "no known Lipschitz constant"),
        ("Sun(size: 3, g: L1(1))", "SubgradientExtragradient(step: 0.1)", "", "needs g to be a set"),
        ("Geometric(size: 1000, terms: 100)", "Pegm2()", "start: Constant(0.5),", "iteration_limit after 50"),
    ];
    for (problem, method, start, expected) in cases {
        let ended =
            ending(&super::solve_or_refuse_one(problem, method, &format!("{start} stop: (iterations: 50)")).summary);
        assert!(ended.contains(expected), "{method} on {problem}: {ended}");
    }
    let timed = solve_one("Sun(size: 3)", "Grads()", "stop: (iterations: 1e15, seconds: 0.01)");
    assert_eq!(timed.summary.status, Some(Status::TimeLimit));
}

#[test]
fn a_value_outside_the_theory_runs_with_a_warning() {
    let summary = solve_one("GaussianValley()", "Extragradient(step: 0.6)", "stop: (iterations: 5)").summary;
    assert_eq!(summary.warnings, ["step = 0.6 is outside the theory, which needs step < 1/L = 0.5"]);
    assert_eq!(summary.last.iteration, 5);
}

#[test]
fn a_long_trace_is_bounded_and_keeps_a_spike() {
    let step = r#"ForwardBackward(step: "1e-9 + exp(-50*(n - 654321)^2)")"#;
    let trace = solve_one("GaussianValley()", step, "record: [Step], stop: (iterations: 1000000)").trace;
    assert!(trace.len() < 20_000 && trace.is_sorted_by_key(|row| row.iteration));
    assert_eq!([trace[10_000].iteration, trace[trace.len() - 1].iteration], [10_000, 1_000_000]);
    assert!(trace.iter().any(|row| row.iteration == 654_321 && row.value(Metric::Step) > 1.0));
}

#[test]
fn an_iteration_allocates_nothing() {
    let on_every_problem = crate::problem::examples().into_iter().map(|problem| (problem, "Pegm2()".to_owned()));
    let quadratic =
        r#"Formula(size: 40, operator: "x[i]", objective: "sum(j, x[j]^2)/2", lipschitz: 1, g: Simplex(1))"#;
    let every_method = super::properties::methods().into_iter().map(|method| (quadratic.to_owned(), method));
    let blurred = "Restoration(image: Phantom(8), prior: Isotropic(0.1), blur: Mean(3), keep: 0.9)";
    let primal_dual = super::properties::primal_dual_methods().into_iter().map(|method| (blurred.to_owned(), method));
    let metrics: Vec<String> = Metric::BUILT_IN.iter().map(|metric| metric.name()).collect();
    let rest = format!(
        r#"optimum: Value(0), record: [{}], metrics: {{"own": "norm + x[1]"}}, stop: (iterations: 13000), figures: [Path()]"#,
        metrics.join(", ")
    );
    let cases = on_every_problem.chain(every_method).chain(primal_dual);
    for (problem, method) in cases.filter(|(problem, _)| !problem.starts_with("Script")) {
        let mut run = prepare(&plan(&single(&problem, &method, &rest)).unwrap(), 0).unwrap();
        while run.summary.status.is_none() && run.summary.last.iteration < 2 {
            run.advance(Slice::Displayed(2))
        }
        let allocations = allocation_counter::measure(|| {
            while run.summary.status.is_none() && run.summary.last.iteration < 12_500 {
                run.advance(Slice::Displayed(12_500))
            }
        })
        .count_total;
        assert_eq!((allocations, run.summary.status), (0, None), "{method} on {problem}: {}", run.summary.reason);
    }
}

#[test]
fn a_panic_ends_its_run_or_its_task_with_a_message() {
    let problem = Problem::new(vec![1.0], |x, out| {
        assert!(x[0] > 0.2, "x is too small");
        out[0] = x[0];
        Ok(())
    });
    let outcome = Solver::new(problem, 9).run_builtin("ForwardBackward(step: 0.5)").unwrap();
    assert_eq!((outcome.status(), outcome.iterations()), (Status::Failed, 3));
    assert!(outcome.reason().ends_with("x is too small"));

    let workers = phibench::internals::run::Workers::new(Some(2), Default::default()).unwrap();
    let error = workers.map(4, |task| if task == 2 { panic!("task {task}") } else { Ok(task) }).unwrap_err();
    assert!(error.to_string().ends_with("task 2"));
}

#[test]
fn mutated_runs_are_read_or_refused() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/v2/results/runs");
    let mut files: Vec<Vec<u8>> =
        std::fs::read_dir(folder).unwrap().map(|entry| std::fs::read(entry.unwrap().path()).unwrap()).collect();
    files.iter_mut().for_each(|bytes| bytes.truncate(bytes.len() - 4));
    files.sort();
    crate::mutations::run(&files, phibench::fuzz::stored_run);
}
