use crate::base::Result;
use crate::linalg::Stream;
use crate::problem::{Family, Penalty, Problem};
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new("GaussianValley", "Two variables on the box [−2, 2]; L = 2, solution 0, start 1", &[])
        .listed("Minimisation", "Gaussian valley")
        .rule("f(x) = 1 + x_{1}^{2} − exp(−x_{2}^{2})")
        .source("Inertial Tseng paper, Example 5.1"),
    build,
);

fn build(_: &Args, _: &mut Stream) -> Result<Problem> {
    let problem = Problem::new(vec![1.0; 2], |x, out| {
        out.copy_from_slice(&[2.0 * x[0], 2.0 * x[1] * libm::exp(-x[1] * x[1])]);
        Ok(())
    });
    let problem = problem.with_objective(|x| Ok(x[0] * x[0] - libm::expm1(-x[1] * x[1])));
    Ok(problem.with_penalty(Penalty::Box(-2.0, 2.0)).with_lipschitz(2.0).with_solution(vec![0.0; 2]).with_optimum(0.0))
}
