use crate::base::Result;
use crate::linalg::{Stream, combine, square, update};
use crate::problem::{Family, Problem, SIZE};
use crate::prox;
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "QuarticChain",
        "The saddle point (x, y) of a Lagrangian; c ~ U(−10, 10), no L, start x = 10, y = 0",
        &[SIZE],
    )
    .listed("Saddle points", "Quartic chain")
    .rule("min ‖x‖_{1}\nwith x_{i}^{4} − c_{i}x_{i+1} ≤ 0")
    .source("Malitsky 2018, Example 2"),
    build,
)
.random(|args| Ok([2.0 * args.number("size")? - 1.0, 0.0]));

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let d = args.count("size")?;
    let c = stream.vector(d - 1, -10.0, 10.0);
    let problem = Problem::new([vec![10.0; d], vec![0.0; d - 1]].concat(), move |z, out| {
        let (x, y) = z.split_at(d);
        let (fx, fy) = out.split_at_mut(d);
        combine(&mut fx[..d - 1], [x, y], |[x, y]| 4.0 * y * (x * x * x));
        fx[d - 1] = 0.0;
        update(&mut fx[1..], [&c, y], |fx, [c, y]| fx - c * y);
        combine(fy, [x, &x[1..], &c], |[x, next, c]| c * next - square(x * x));
        Ok(())
    });
    Ok(problem.on(prox::blocks(vec![(d, prox::l1(1.0)), (d - 1, prox::orthant())])))
}
