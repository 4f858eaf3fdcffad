use crate::base::Result;
use crate::linalg::Stream;
use crate::problem::{Family, Problem};
use crate::prox::{self, G};
use crate::schema::{Args, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "KojimaShindo",
        "Four variables, not monotone, with several solutions; no L, start 1",
        &[Param::default("g", G, "Orthant", "the set or penalty")],
    )
    .listed("Variational inequalities", "Kojima–Shindo")
    .rule(
        "F_{1} = 3x_{1}^{2} + 2x_{1}x_{2} + 2x_{2}^{2} + x_{3} + 3x_{4} − 6\n\
             F_{2} = 2x_{1}^{2} + x_{1} + x_{2}^{2} + 10x_{3} + 2x_{4} − 2\n\
             F_{3} = 3x_{1}^{2} + x_{1}x_{2} + 2x_{2}^{2} + 2x_{3} + 9x_{4} − 9\n\
             F_{4} = x_{1}^{2} + 3x_{2}^{2} + 2x_{3} + 3x_{4} − 3",
    )
    .source("Kojima and Shindo 1986"),
    build,
);

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let problem = Problem::new(vec![1.0; 4], |x, out| {
        let a = x[0];
        let b = x[1];
        let c = x[2];
        let d = x[3];
        out[0] = 3.0 * a * a + 2.0 * a * b + 2.0 * b * b + c + 3.0 * d - 6.0;
        out[1] = 2.0 * a * a + a + b * b + 10.0 * c + 2.0 * d - 2.0;
        out[2] = 3.0 * a * a + a * b + 2.0 * b * b + 2.0 * c + 9.0 * d - 9.0;
        out[3] = a * a + 3.0 * b * b + 2.0 * c + 3.0 * d - 3.0;
        Ok(())
    });
    Ok(problem.on(prox::build(&args.call("g"), 4, stream)?))
}
