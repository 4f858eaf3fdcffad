//! What the lines of a rule mean, on steps worked by hand.

use phibench::internals::metric::Metric;
use phibench::internals::run::Status;

use super::{TURNING, rule, turn};
use crate::run::{assert_near, solve_one, solve_or_refuse_one};

#[test]
fn one_step_gives_what_a_hand_gives() {
    // x = (1, 2), and F(x) = (3, 1).
    for (lines, expected) in [
        ("x_{n+1} = x - 0.5 F(x)", [-0.5, 1.5]),
        ("x_{n+1} = x .* F(x) ./ 2 + x.^2", [2.5, 5.0]),
        ("x_{n+1} = max(min(F(x), x, 1.5), 1.25)", [1.25, 1.25]),
        ("x_{n+1} = (dot(x, F(x)) + sum(x) + max(x) - min(F(x))) abs(-x)", [9.0, 18.0]),
        ("h(z, t) = z - t F(z)\nx_{n+1} = h(h(x, 1), 1)", [-1.0, -2.0]),
        ("x_{n+1} = x + x + x + x + x + x + x + x + (x - F(x)) + 2 (x - (x - F(x)))", [12.0, 19.0]),
        ("x_{n+1} = -2^2 x + 2^-1 x", [-3.5, -7.0]),
        ("x_{n+1} = halfspace(F(x), x - 0, x)", [3.0, 1.0]),
        ("x_{n+1} = halfspace(F(x), x, 0)", [2.0, -1.0]),
        // A number over 0 is ∞, and ∞ times a zero vector is zero, though its terms are not.
        ("x_{n+1} = x + (0/0) (x + x - 2 x) + (x - x)/0", [1.0, 2.0]),
        ("x_{n+1} = min(1, -1/0) x", [1.0, 2.0]),
        ("given L = 4\ngiven f = 2\nx_{n+1} = f (x)/L", [0.5, 1.0]),
        ("z_1 = 0\nz_{n+1} = z_n + F(x)\nx_{n+1} = z_{n+1}", [3.0, 1.0]),
        ("x_{n+1} = x if 0 < n < 1 or x == 0 else F(x) if not even(n) and x != F(x) else 0", [3.0, 1.0]),
    ] {
        assert_near(&turn(lines, 1, "").solution, &expected, 1e-15);
    }
}

#[test]
fn earlier_members_and_start_values_can_be_read() {
    // The numbers of Fibonacci, times x₁.
    let fibonacci = "a_0 = 1\na_{-1} = 0\na_n = a_{n-1} + a_{n-2}\nx_{n+1} = a_n x_1";
    assert_eq!(turn(fibonacci, 6, "").solution, [13.0, 26.0]);
    assert_eq!(turn("x_{n+1} = x_{n-2}", 2, "previous: Point([5, 6])").solution, [5.0, 6.0]);
    // Two sequences that trade their values must not see each other's new ones.
    assert_eq!(
        turn("a_1 = x\nb_1 = 2 x\na_{n+1} = b\nb_{n+1} = a\nx_{n+1} = a_{n+1} - b_{n+1}", 2, "").solution,
        [-1.0, -2.0]
    );
    assert_eq!(turn("a_0 = 0\na_n = n\nx_{n+1} = a_{n-1} x_1", 4, "").solution, [3.0, 6.0]);
    assert_eq!(turn("a_1 = 0\na_{n+1} = n\nx_{n+1} = a_n x_1", 4, "").solution, [3.0, 6.0]);
    assert_eq!(turn("given c_n = 10 n\nx_{n+1} = (c_{n+1} + c_{n-1} + c_1) x_1", 3, "").solution, [70.0, 140.0]);
}

#[test]
fn a_value_of_f_is_computed_when_first_needed_and_stays_with_its_vector() {
    for (lines, values) in [
        ("x_{n+1} = x - 0.1 (2 F(x) - F(x_{n-1}))", 4),
        ("y_n = x_n\nx_{n+1} = y - 0.1 F(y) - 0.1 F(x)", 4),
        ("w = 0.5 x\nx_{n+1} = F(w) - F(0.5 x) + x", 4),
        ("x_{n+1} = x - 0.1 F(x) if n == 3 else x", 1),
        ("x_{n+1} = x_1 - F(x_1)/n", 1),
        ("a = norm(F(2 x)) if odd(n) else 0\nx_{n+1} = x + 0 a F(2 x)", 4),
        (
            "x_{n+1} = x - 0.1 F(x)\nwatch a = F(x_{n+1})\ncheck norm(F(2 x)) >= 0\nreport residual = norm(F(x_{n+1}))",
            4,
        ),
        ("t_1 = slope(1e-6)\nx_{n+1} = x - 0.1 t_1 F(x) + 0 F(probe(1e-6))", 5),
    ] {
        assert_eq!(turn(lines, 4, "").summary.last.f_evals, values, "{lines}");
    }
}

#[test]
fn an_iterate_that_is_the_image_of_the_last_holds_no_chain_of_vectors() {
    let record = turn("x_{n+1} = F(x_n)\ny = x_1 - x_n", 80, "");
    // F turns by 45° and stretches by √2.
    assert_eq!(record.solution, [2f64.powi(40), 2f64.powi(41)]);
    assert_eq!(record.summary.last.f_evals, 80);
}

/// Each line may or may not make a new vector, so the buffers can be in 2²⁴ states. They cannot all be planned.
#[test]
fn a_rule_with_millions_of_ways_takes_the_right_one() {
    const LINES: u32 = 24;
    const ITERATIONS: u32 = 2000;
    let line = |k: u32| format!("w{k} = sqrt(0.5) F(w{0}) if sin({k} n^2) > 0 else w{0}\n", k - 1);
    let code = format!("w0 = x\n{}x_{{n+1}} = w{LINES}\nreport base = w3", String::from_iter((1..=LINES).map(line)));
    let record = turn(&code, ITERATIONS.into(), "");

    let is_taken = |n: u32| (1..=LINES).filter(move |k| f64::from(k * n * n).sin() > 0.0);
    let turns = (1..=ITERATIONS).flat_map(is_taken).count() as u64;
    let (sine, cosine) = ((turns % 8) as f64 * std::f64::consts::FRAC_PI_4).sin_cos();
    assert_eq!(record.summary.last.f_evals, turns);
    assert_near(&record.solution, &[cosine + 2.0 * sine, 2.0 * cosine - sine], 1e-10);
}

#[test]
fn a_search_keeps_its_last_trial_and_passes_nothing_that_is_not_finite() {
    let halving = turn("search t from 8 by 0.5\n y = x - t F(x)\nuntil norm(y) < norm(x)\nx_{n+1} = y", 1, "");
    assert_eq!((halving.solution, halving.summary.last.f_evals), (vec![-0.5, 1.5], 1));

    let root = r#"Formula(size: 1, operator: "sqrt(x[1])")"#;
    let lenient = rule("search t from 8 by 0.5\n y = x - t F(x)\n v = F(y)\nuntil t > 0\nx_{n+1} = y", "");
    assert_eq!(solve_one(root, &lenient, "start: Constant(4), stop: (iterations: 1)").solution, [0.0]);

    assert_eq!(turn("search t from 1 by 0.5\nuntil t < 0\nx_{n+1} = x", 1, "").summary.status, Some(Status::Stalled));
    assert_eq!(turn("search t from 1 by 2\nuntil t < 0\nx_{n+1} = x", 1, "").summary.status, Some(Status::Stalled));
    // At rest the step does not grow.
    let resting = turn("lambda_0 = 1\nsearch lambda from 2 lambda_{n-1} by 0.5\nuntil lambda > 0\nx_{n+1} = x", 9, "");
    assert_eq!(resting.summary.last.value(Metric::Step), 2.0);
}

#[test]
fn an_endless_search_ends_at_the_limit_on_time() {
    let endless = rule("search t from 1 by 0.999999999\nuntil norm(F(x - t F(x))) < 0\nx_{n+1} = x", "");
    let record = solve_one("Sun(size: 100000)", &endless, "stop: (iterations: 9, seconds: 0.01)");
    assert_eq!(record.summary.status, Some(Status::TimeLimit));
}

#[test]
fn what_a_rule_uses_says_which_problems_it_fits() {
    let on_penalty = |lines: &str, fields: &str| {
        let problem = r#"Formula(size: 1, operator: "x[1]", g: L1(1))"#;
        solve_or_refuse_one(problem, &rule(lines, fields), "stop: (iterations: 1)").summary.reason
    };
    assert!(on_penalty("x_{n+1} = P(x)", "").contains("needs g to be a set"));
    assert!(on_penalty("x_{n+1} = f(x) x", "").contains("needs an objective"));
    assert!(on_penalty("x_{n+1} = KT(y)\ny_{n+1} = y", "").contains("this problem has no K"));
    assert!(on_penalty("given t = 1/L\nx_{n+1} = t x", "").contains("no known Lipschitz constant"));
    let elsewhere = "given t = 1/L in (0, 2/L)\nx_{n+1} = t x\ncheck t <= 1/L";
    assert!(on_penalty(elsewhere, "t: 0.5").starts_with("reached the limit"));
}

#[test]
fn a_parameter_is_held_to_its_range_and_to_its_kind() {
    let lines = "given mu = 0.5 in (0, 1/L]\ngiven nu_n = mu/n in (0.001, 1)\ngiven twice = false\nx_{n+1} = (2 if twice else 1) nu x";
    let with = |fields: &str| {
        solve_or_refuse_one(TURNING, &rule(lines, fields), "start: Point([1, 2]), stop: (iterations: 1)")
    };
    assert_eq!(with("mu: 0.25, twice: true").solution, [0.5, 1.0]);
    assert_eq!(with("nu: 0.5").summary.warnings, [""; 0]);
    assert_eq!(
        with("mu: 0.6").summary.warnings,
        [
            "mu = 0.6 is outside the theory, which needs mu in (0, 1/L] = (0, 0.5]",
            "nu = 9.983e-4 at n = 601 is outside the theory, which needs nu in (0.001, 1)"
        ]
    );
    assert!(with("mue: 1").summary.reason.contains("no parameter `mue`; did you mean `mu`?"));
    assert!(with("twice: 1").summary.reason.contains("`twice` is true or false"));
    assert!(with("mu: [1, 2]").summary.reason.contains("`mu` is a number"));
}

#[test]
fn a_primal_dual_rule_has_the_value_of_g_whatever_h_is() {
    let problem = "Composite(operator: [[1, 0], [0, 1]], g: L1(1), h: Polyhedron([[1, 1]], [1]))";
    let lines = "x_{n+1} = g(x) x\ny_{n+1} = dual_prox(y + K(x), 1)";
    let record = solve_one(problem, &rule(lines, ""), "start: Point([1, -2]), stop: (iterations: 1)");
    assert_eq!(record.solution[..2], [3.0, -6.0]);
}
