//! Scripts that are given vectors and matrices, draw numbers, and have metrics and costs.

use super::{assert_near, solve_one};
use phibench::internals::metric::Metric;
use phibench::internals::preset::Axis;
use phibench::internals::run::Record;

fn script(code: &str, fields: &str) -> String {
    format!("Script(code: r#\"{code}\"#, {fields})")
}

/// One step of a method that returns `expression`, which has `size` components.
fn evaluate(expression: &str, size: usize, matrix: &str) -> Record {
    let code = format!("parameters = {{ {{'A'}} }}\nfunction step(x) return {expression} end");
    solve_one(&format!("Sun(size: {size})"), &script(&code, &format!("A: {matrix}")), "stop: (iterations: 1)")
}

#[test]
fn products_and_slices_are_those_worked_by_hand() {
    // Both are ((−1, 1, 0), (0, −1, 1)): one is stored, and the other never is.
    for matrix in ["[[-1, 1, 0], [0, -1, 1]]", "Difference(3)"] {
        for (expression, expected) in [
            ("A * {1, 3, 9}", &[2.0, 6.0][..]),
            ("A.T * {1, 3}", &[-1.0, -2.0, 3.0]),
            ("A:rows(2, 2) * {1, 3, 9}", &[6.0]),
            ("A:columns(2, 3) * {3, 9}", &[3.0, 6.0]),
            ("A:columns(2, 3).T * {1, 3}", &[-2.0, 3.0]),
            ("A.T:rows(2, 3):rows(2, 2) * {1, 3}", &[3.0]),
            ("join(A:row(2), A:column(1))", &[0.0, -1.0, 1.0, -1.0, 0.0]),
            ("join(A.height, A.width, slice({4, 5, 6}, 2, 3), sign({-2, 0}))", &[2.0, 3.0, 5.0, 6.0, -1.0, 0.0]),
            ("{A:norm()^2, A:rows(1, 1):norm()^2}", &[3.0, 2.0]),
        ] {
            let record = evaluate(expression, expected.len(), matrix);
            assert_near(&record.solution, expected, 1e-9);
        }
    }
}

#[test]
fn a_misused_matrix_is_named_with_its_line() {
    for (expression, complaint) in [
        ("A * {1, 2, 3}", "line 2: a 2×2 matrix cannot multiply a vector of 3 components"),
        ("2 * A", "line 2: a matrix multiplies a vector"),
        ("x * A", "line 2: expected a vector, not a matrix"),
        ("A:rows(2, 3) * x", "line 2: the index 3 is not in 1…2"),
        ("A.t * x", "line 2: a matrix has no `t`"),
    ] {
        let reason = evaluate(expression, 2, "Identity(2)").summary.reason;
        assert!(reason.contains(complaint), "{reason}");
    }
}

#[test]
fn a_lasso_in_lua_takes_the_steps_of_the_built_in_one() {
    let [a, b] = ["Drawn(20, 30, Normal(0, 1))", "Drawn(20, 1, Normal(0, 1))"];
    let code = "parameters = { {'A'}, {'b'} }
        lipschitz = A:norm()^2
        function F(x) return A.T * (A * x - b) end
        function f(x) return norm(A * x - b)^2 / 2 end";
    let problems =
        [script(code, &format!("size: 30, A: {a}, b: {b}, g: L1(2)")), format!("Lasso(data: ({a}, {b}), weight: 2)")];
    let rest = "start: Uniform(0, 1), stop: (iterations: 50), figures: []";
    let [scripted, built_in] = problems.map(|problem| solve_one(&problem, "Fista()", rest));
    assert_eq!(built_in.solution.len(), 30);
    assert_near(&scripted.solution, &built_in.solution, 1e-10);
}

#[test]
fn a_method_draws_numpy_s_numbers() {
    // RandomState(1).standard_normal(3)
    let record = evaluate("join(randn(), randn(2))", 3, "1");
    assert_near(
        &record.solution,
        &[1.624_345_363_663_241_7, -0.611_756_413_650_075_4, -0.528_171_752_263_455_7],
        1e-15,
    );
}

#[test]
fn a_problem_s_metric_is_plotted_against_a_method_s_cost() {
    let problem = script("function F(x) return x end metrics = { first = function(x) return x[1] end }", "size: 2");
    let rest = r#"stop: (iterations: 2), figures: [(y: Own("first"), x: Own("epochs"))]"#;
    let series = |record: &Record| record.series(Metric::Own("first"), Axis::Recorded(Metric::Own("epochs")), None);
    let counting = script("function step(x) count('epochs', 0.25) return x / 2 end", "");
    assert_eq!(series(&solve_one(&problem, &counting, rest)), [[0.0, 1.0], [0.25, 0.5], [0.5, 0.25]]);

    let silent = solve_one(&problem, "ForwardBackward(step: 0.5)", rest);
    assert!(series(&silent).is_empty() && silent.summary.warnings.concat().contains(r#"it has no "epochs""#));
    let with_formula =
        solve_one(&problem, "ForwardBackward(step: 0.5)", &format!(r#"{rest}, metrics: {{"epochs": "f_evals"}}"#));
    assert_eq!(series(&with_formula), [[0.0, 1.0], [1.0, 0.5], [2.0, 0.25]]);
}

#[test]
fn a_script_s_own_names_win_over_new_ones() {
    let code = "parameters = { {'count', default = 2}, {'average', default = 3} }
        function step(x) slice = 5 return {count, average, slice} end";
    assert_eq!(
        solve_one("Sun(size: 3)", &script(code, "average: 4"), "stop: (iterations: 1)").solution,
        [2.0, 4.0, 5.0]
    );
}

#[test]
fn a_method_reads_the_problem_s_matrix_and_pays_for_each_slice_its_share() {
    // Kaczmarz's method on x₁ + x₂ = 3, x₁ − x₂ = 1. The rows are orthogonal, so two steps solve it.
    let kaczmarz = "function step(x, n) local i = (n - 1) % 2 + 1; local row = matrix:row(i)
                    return x - (dot(row, x) + offset[i]) / dot(row, row) * row end";
    let equations = "Affine(matrix: [[1, 1], [1, -1]], offset: [-3, -1])";
    let record = solve_one(equations, &script(kaczmarz, ""), "stop: (iterations: 5)");
    assert_near(&record.solution, &[2.0, 1.0], 1e-15);
    assert_eq!(record.trace.iter().map(|row| row.f_evals).collect::<Vec<_>>(), [0, 1, 1, 2, 2, 3]);

    // The gradient of a lasso takes two products, and is then the built-in method's in values and in counts.
    let by_hand = "function step(x) return prox(x - 0.1 * (matrix.T * (matrix * x - labels)), 0.1) end";
    let lasso = "Lasso(data: ([[1, 2], [0, 1], [3, 1]], [1, 0, 2]), l1: 0.2)";
    let [own, built_in] = [&script(by_hand, ""), "ForwardBackward(step: 0.1)"]
        .map(|method| solve_one(lasso, method, "stop: (iterations: 7)"));
    assert_near(&own.solution, &built_in.solution, 1e-14);
    assert_eq!(own.summary.last.f_evals, built_in.summary.last.f_evals);
}
