//! Users' Lua scripts and formulas.

use super::{assert_near, ending, plan, prepare, problem, single, solve, solve_one};
use phibench::internals::InsideProblem;
use phibench::internals::base::interrupt::{Cancel, watching};
use phibench::internals::metric::Metric;
use phibench::internals::run::Status;
use phibench::internals::schema::quoted;

const TEMPLATE: &str = include_str!("../../../assets/templates/method.lua");

fn script(code: &str) -> String {
    format!("Script(code: {})", quoted(code))
}

#[test]
fn scripted_grads_matches_the_built_in() {
    let rest = "start: Uniform(0, 1), previous: Uniform(0, 1), record: [Dn, Step], stop: (iterations: 100)";
    for problem in ["Sun(size: 50)", "Logistic(data: Random(samples: 30, features: 20))"] {
        let [ours, built_in] = [&script(TEMPLATE), "Grads()"].map(|method| solve_one(problem, method, rest));
        assert_near(&ours.solution, &built_in.solution, 1e-9);
        for (a, b) in ours.trace.iter().zip(&built_in.trace).skip(1) {
            assert_eq!((a.f_evals, a.prox_evals), (b.f_evals, b.prox_evals));
            let [a, b] = [a, b].map(|row| [row.value(Metric::Dn), row.value(Metric::Step)]);
            assert_near(&a, &b, 1e-9);
        }
        assert_eq!(ours.trace.len(), 101);
    }
}

#[test]
fn a_script_takes_part_in_sweeps_and_warns_outside_its_theory() {
    let method = format!("Script(code: {}, mu: \"k\")", quoted(TEMPLATE));
    let results = solve(&single("Sun(size: 9)", &method, r#"sweep: {"k": [0.3, 0.9]}, stop: (iterations: 30)"#));
    let built_in = solve_one("Sun(size: 9)", "Grads(mu: 0.3)", "stop: (iterations: 30)");
    assert_near(&results.record(0).unwrap().unwrap().solution, &built_in.solution, 1e-9);
    assert_eq!([0, 1].map(|job| results.summary(job).unwrap().warnings.len()), [0, 1]);
}

#[test]
fn a_typed_and_a_scripted_problem_match_the_built_in() {
    let typed = r#"Formula(size: 700, g: Orthant, operator: "x[i-1]^2 + x[i]^2 + x[i-1]*x[i] + x[i]*x[i+1] + 4*x[i] + x[i-1] - 2*x[i+1] - 1")"#;
    let code =
        "function F(x) local a, b = shift(x, -1), shift(x, 1) return a^2 + x^2 + a*x + x*b + 4*x + a - 2*b - 1 end";
    let scripted = format!("Script(size: 700, g: Orthant, code: {})", quoted(code));
    let solution =
        |problem: &str| solve_one(problem, "Grads()", "start: Uniform(0, 1), stop: (iterations: 20)").solution;
    assert_near(&solution(typed), &solution("Sun(size: 700)"), 1e-12);
    assert_near(&solution(&scripted), &solution("Sun(size: 700)"), 1e-12);
}

#[test]
fn an_operator_that_is_not_the_gradient_is_warned_of() {
    let warnings = |operator: &str| {
        problem(&format!(r#"Formula(size: 5, operator: "{operator}", objective: "sum(j, x[j]^4)")"#))
            .unwrap()
            .parts()
            .presentation
            .warnings
            .clone()
    };
    assert!(warnings("4*x[i]^3").is_empty());
    assert!(warnings("3*x[i]^3")[0].starts_with("F is not the gradient of f"));
}

#[test]
fn a_fault_names_its_line_and_nothing_reaches_outside() {
    let cases = [
        ("return x +", "line 3"),
        ("return x + lamda", "line 2: `lamda` has no value"),
        ("return x[4]", "line 2: the index 4 is not in 1…3"),
        ("return x + zeros(2)", "line 2: vectors of 3 and 2 components"),
        ("return 1", "must return the next iterate"),
        ("error('mine')", "line 2: mine"),
        ("return step(x, n) + 1", "overflow"),
        ("local t = 'x' while true do t = t .. t end", "MB of memory"),
        ("local t = {} while true do t[#t + 1] = zeros(1000000) end", "MB of memory"),
        ("return ('x'):rep(9)", "line 2"),
    ];
    let outside =
        ["io", "os", "require", "load", "dofile", "loadfile", "package", "debug", "pcall", "coroutine", "setmetatable"];
    let outside = outside.map(|name| (format!("return {name}"), format!("`{name}` has no value")));
    for (body, expected) in
        cases.map(|(body, expected)| (body.to_owned(), expected.to_owned())).into_iter().chain(outside)
    {
        let ended = ending(
            &super::solve_or_refuse_one(
                "Sun(size: 3)",
                &script(&format!("function step(x, n)\n{body}\nend")),
                "stop: (iterations: 5)",
            )
            .summary,
        );
        assert!(ended.starts_with("failed") && ended.contains(&expected), "{body}: {ended}");
    }
}

#[test]
fn an_endless_loop_ends_on_a_stop_and_at_the_time_limit() {
    let endless = script("function step(x, n) while true do end end");
    assert_eq!(
        solve_one("Sun(size: 3)", &endless, "stop: (iterations: 5, seconds: 0.01)").summary.status,
        Some(Status::TimeLimit)
    );
    let run = prepare(&plan(&single("Sun(size: 3)", &endless, "stop: (iterations: 5)")).unwrap(), 0).unwrap();
    let cancel = Cancel::default();
    let status = std::thread::scope(|scope| {
        let running = scope.spawn(|| watching(&cancel, || run.finish().summary.status));
        std::thread::sleep(std::time::Duration::from_millis(50));
        cancel.raise();
        running.join().unwrap()
    });
    assert_eq!(status, Some(Status::Cancelled));
}

#[test]
fn a_multiple_of_a_vector_is_a_vector_of_its_own() {
    let code = "function step(x) local y = 2 * x; y[1] = 7; x[2] = 5; return -(y * 3) + 0.5 * x - 1 + (4 * x)[2] end";
    assert_eq!(solve_one("Sun(size: 3)", &script(code), "stop: (iterations: 1)").solution, [-1.5, 15.5, 13.5]);
}

#[test]
fn random_numbers_follow_the_seed_in_methods_and_in_problems() {
    let noisy = script("math.randomseed() function step(x, n) return x - 0.1 * (F(x) + math.random()) end");
    let drawn = r#"Script(size: 1, code: "local c = math.random() function F(x) return x - c end")"#;
    for (problem, method) in [("Sun(size: 1)", &*noisy), (drawn, "Grads()")] {
        let results = solve(&single(problem, method, "seed: 7, repetitions: 3, stop: (iterations: 10)"));
        let ends = [0, 1, 2].map(|job| results.record(job).unwrap().unwrap().solution[0]);
        assert!(ends[0] != ends[1] && ends[1] != ends[2] && ends[0] != ends[2], "{method} on {problem}: {ends:?}");
        assert_eq!(solve_one(problem, method, "seed: 8, stop: (iterations: 10)").solution, [ends[1]]);
    }
}

#[test]
fn nan_passes_through_min_and_max() {
    let bodies = [
        "max(x * (0/0), 0)",
        "min(0, x * (0/0))",
        "x * max(vector{1, 0/0, 2})",
        "x * min(1, 0/0)",
        "x * math.max(1, 0/0)",
        "x * math.min(1, 0/0)",
        "x * min(1, ratio(0/0, 0))",
    ];
    for body in bodies {
        let method = script(&format!("function step(x, n) return {body} end"));
        let summary = solve_one("Sun(size: 2)", &method, "stop: (iterations: 5, metric: Dn, below: 1e-9)").summary;
        assert_eq!(summary.status, Some(Status::Diverged), "{body}");
    }
}

#[test]
fn powers_of_n_and_of_the_size_do_not_wrap_around() {
    let method = script("function step(x, n) return x, 1/(n*n*n*n) end");
    let step = solve_one("Sun(size: 1)", &method, "stop: (iterations: 60000)").summary.last.value(Metric::Step);
    assert_eq!(step, 1.0 / 1.296e19);

    let method = script("function step(x, n) return zeros(size), size*size*size*size + #x*#x*#x*#x end");
    let step = solve_one("Sun(size: 60000)", &method, "stop: (iterations: 1)").summary.last.value(Metric::Step);
    assert_eq!(step, 2.592e19);
}

#[test]
fn the_prox_of_a_problem_is_used_and_its_value_is_never_guessed() {
    let solved = |more: &str, fields: &str| {
        let code = format!("function F(x) return x - 1 end function f(x) return sum((x - 1)^2)/2 end {more}");
        let problem = format!("Script(size: 1, {fields} code: {})", quoted(&code));
        let record = solve_one(&problem, "Agraal()", "stop: (iterations: 500)");
        (record.solution[0], record.summary.last.value(Metric::Objective), record.summary.warnings.concat())
    };
    let set = "function prox(z, step) return min(z, 0.25) end";
    assert_eq!(solved(set, ""), (0.25, 0.28125, String::new()));
    assert!(solved(set, "g: Orthant,").2.contains("`prox` is not used"));

    // g = |x|/4, whose minimum with f is 7/32 at 3/4.
    let penalty = "function prox(z, step) return z - min(max(z, -step/4), step/4) end";
    let (x, objective, warnings) = solved(penalty, "");
    assert_near(&[x], &[0.75], 1e-12);
    assert!(objective.is_nan() && warnings.contains("define function g(x)"));
    let (_, objective, _) = solved(&format!("{penalty} function g(x) return sum(abs(x))/4 end"), "");
    assert_near(&[objective], &[7.0 / 32.0], 1e-12);
}

#[test]
fn pairs_goes_through_a_table_in_the_order_of_its_keys() {
    let code = "function step(x) local digits, t = 0, {e = 7, b = 4, d = 6, a = 3, c = 5, f = 9, [2] = 2, [-1] = 1} \
                for _, digit in pairs(t) do digits = 10*digits + digit; t.f = nil end return {digits} end";
    let record = solve_one("Sun(size: 1)", &format!("Script(code: {code:?})"), "stop: (iterations: 1)");
    assert_eq!(record.solution, [1234567.0]);
}
