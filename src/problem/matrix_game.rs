use super::{Family, Problem};
use crate::base::Result;
use crate::linalg::{Stream, largest, update};
use crate::operator::{self, OPERATOR, spectral_norm};
use crate::prox;
use crate::schema::{Args, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "MatrixGame",
        "A zero-sum game in mixed strategies (x, y); affine, its gap is the duality gap, start uniform",
        &[Param::required("matrix", OPERATOR, "[[0, 1, -2], [-1, 0, 3], [2, -3, 0]]", "what x pays to y").symbol("A")],
    )
    .rule("min_{x} max_{y} x^{T}Ay\nF(x, y) = (Ay, −A^{T}x)"),
    build,
);

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let matrix = operator::build(args, "matrix", stream)?;
    let (height, width) = matrix.shape();
    let mut a = matrix.clone();
    let mut operator = move |z: &[f64], out: &mut [f64]| {
        let (x, y) = z.split_at(height);
        let (fx, fy) = out.split_at_mut(height);
        a.apply(y, fx)?;
        a.apply_transposed(x, fy)?;
        update(fy, [], |payoff, []| -payoff);
        Ok(())
    };
    let uniform = |count: usize| vec![1.0 / count as f64; count];
    let mut problem = Problem::new([uniform(height), uniform(width)].concat(), operator.clone());
    problem.is_affine = true;
    let mut losses = vec![0.0; height + width];
    let problem = problem.with_duality_gap(move |z| {
        operator(z, &mut losses)?;
        update(&mut losses, [], |value, []| -value);
        Ok(largest(&losses[height..]) + largest(&losses[..height]))
    });
    let simplices = prox::blocks(vec![(height, prox::simplex(1.0)), (width, prox::simplex(1.0))]);
    Ok(problem.on(simplices).costing(2 * matrix.work()).with_lazy_lipschitz(move || spectral_norm(&matrix)))
}
