use crate::base::Result;
use crate::linalg::{Stream, combine, exp, sum, update};
use crate::problem::{Family, Problem, SIZE};
use crate::prox::{self, G};
use crate::schema::{Args, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "ExponentialBudget",
        "The saddle point (x, y) of a Lagrangian; c ~ U(0, 10), α, β ~ U(0, 1), no L, start x = 10, y = 0",
        &[SIZE, Param::required("g", G, "Ball(10)", "the set for x")],
    )
    .listed("Saddle points", "Exponential budget")
    .rule("min ⟨c, x⟩ over the set\nwith Σ α_{i}exp(−β_{i}x_{i}) ≤ m")
    .source("Malitsky 2018, Example 3"),
    build,
)
.random(|args| Ok([args.number("size")? + 1.0, 6.0 * args.number("size")?]));

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let d = args.count("size")?;
    let c = stream.vector(d, 0.0, 10.0);
    let alpha = stream.vector(d, 0.0, 1.0);
    let beta = stream.vector(d, 0.0, 1.0);
    let problem = Problem::new([vec![10.0; d], vec![0.0]].concat(), move |z, out| {
        let x = &z[..d];
        let y = z[d];
        let (fx, fy) = out.split_at_mut(d);
        combine(fx, [x, &alpha, &beta], |[x, alpha, beta]| alpha * exp(-beta * x));
        fy[0] = d as f64 - sum([fx], |[cost]| cost);
        update(fx, [&c, &beta], move |cost, [c, beta]| c - y * beta * cost);
        Ok(())
    });
    Ok(problem.on(prox::blocks(vec![(d, prox::build(&args.call("g"), d, stream)?), (1, prox::orthant())])))
}
