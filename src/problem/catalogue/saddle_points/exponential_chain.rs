use crate::base::Result;
use crate::linalg::{Stream, add_scaled, combine, exp, update};
use crate::problem::{Family, Problem, SIZE};
use crate::prox;
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "ExponentialChain",
        "The saddle point (x, y) of a Lagrangian; c ~ U(0, 10), no L, start x = 10, y = 0",
        &[SIZE],
    )
    .listed("Saddle points", "Exponential chain")
    .rule("min ⟨c, x⟩ over x ≥ −10\nwith exp(x_{i}) − x_{i+1} − 2 ≤ 0")
    .source("Malitsky 2018, Example 1"),
    build,
)
.random(|args| Ok([2.0 * args.number("size")? - 1.0, 0.0]));

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let d = args.count("size")?;
    let c = stream.vector(d, 0.0, 10.0);
    let problem = Problem::new([vec![10.0; d], vec![0.0; d - 1]].concat(), move |z, out| {
        let (x, y) = z.split_at(d);
        let (fx, fy) = out.split_at_mut(d);
        combine(fy, [x], |[x]| exp(x));
        combine(&mut fx[..d - 1], [&c, y, fy], |[c, y, exp_x]| c + y * exp_x);
        fx[d - 1] = c[d - 1];
        add_scaled(&mut fx[1..], -1.0, y);
        update(fy, [&x[1..]], |exp_x, [next]| -(exp_x - next - 2.0));
        Ok(())
    });
    Ok(problem.on(prox::blocks(vec![(d, prox::interval(-10.0, f64::INFINITY)), (d - 1, prox::orthant())])))
}
