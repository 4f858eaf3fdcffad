use crate::base::Result;
use crate::linalg::{Stream, stencil};
use crate::problem::{Family, Problem, SIZE};
use crate::prox::{self, G};
use crate::schema::{Args, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Sun",
        "A nonlinear tridiagonal operator; no L, start 1",
        &[SIZE, Param::default("g", G, "Orthant", "the set or penalty")],
    )
    .listed("Variational inequalities", "Sun's problem")
    .rule("F_{i} = x_{i−1}^{2} + x_{i}^{2} + x_{i−1}x_{i} + x_{i}x_{i+1} + 4x_{i} + x_{i−1} − 2x_{i+1} − 1")
    .source("Sun 1994; Hieu, Cho and Xiao 2019, Example 4.2"),
    build,
);

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let size = args.count("size")?;
    let component =
        |[before, x, after]: [f64; 3]| before * (before + x + 1.0) + x * (x + after + 4.0) - (2.0 * after + 1.0);
    let problem = Problem::new(vec![1.0; size], move |x, out| {
        stencil(out, x, component);
        Ok(())
    });
    Ok(problem.on(prox::build(&args.call("g"), size, stream)?))
}
