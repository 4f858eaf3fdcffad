use crate::base::Result;
use crate::linalg::{Stream, combine, dot};
use crate::problem::{Family, Penalty, Problem};
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "ConditionNumber",
        "The condition number of diag(a, b) on the box [0, 1]; not smooth, J* = 1, start 0",
        &[],
    )
    .listed("Minimisation", "Condition number")
    .rule("f(x) = max(a/b, b/a)\na = −2x_{1} − x_{2} + 2x_{3} + 4\nb = x_{1} − x_{2} + 2x_{3} + x_{4} + 2")
    .source("Inertial Tseng paper, Example 5.2"),
    build,
);

/// The larger and the smaller eigenvalue, each with its gradient.
fn eigenvalues(x: &[f64]) -> [(f64, [f64; 4]); 2] {
    let [a, b] = [([-2.0, -1.0, 2.0, 0.0], 4.0), ([1.0, -1.0, 2.0, 1.0], 2.0)]
        .map(|(slope, offset)| (dot(&slope, x) + offset, slope));
    if b.0 <= a.0 { [a, b] } else { [b, a] }
}

fn build(_: &Args, _: &mut Stream) -> Result<Problem> {
    let problem = Problem::new(vec![0.0; 4], |x, out| {
        let [(large, large_slope), (small, small_slope)] = eigenvalues(x);
        combine(out, [&large_slope, &small_slope], |[p, q]| (p * small - q * large) / (small * small));
        Ok(())
    });
    let problem = problem.with_objective(|x| {
        let [(large, _), (small, _)] = eigenvalues(x);
        Ok(large / small)
    });
    Ok(problem.with_penalty(Penalty::Box(0.0, 1.0)).with_optimum(1.0))
}
