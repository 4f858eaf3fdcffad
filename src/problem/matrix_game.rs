use std::sync::Arc;

use super::{Family, Problem};
use crate::base::Result;
use crate::linalg::{Stream, largest, update};
use crate::prox::Prox;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "MatrixGame",
        "A zero-sum game in mixed strategies (x, y); affine, its gap is the duality gap, start uniform",
        &[Param::required("matrix", Kind::Matrix, "[[0, 1, -2], [-1, 0, 3], [2, -3, 0]]", "what x pays to y")
            .symbol("A")],
    )
    .rule("min_{x} max_{y} x^{T}Ay\nF(x, y) = (Ay, −A^{T}x)"),
    build,
);

fn build(args: &Args, _: &mut Stream) -> Result<Problem> {
    let matrix = args.matrix("matrix")?;
    let ((height, width), work, matrix) = (matrix.shape(), 2 * matrix.work(), Arc::new(matrix));
    let a = Arc::clone(&matrix);
    let operator = move |z: &[f64], out: &mut [f64]| {
        let ((x, y), (fx, fy)) = (z.split_at(height), out.split_at_mut(height));
        a.multiply(y, fx);
        a.multiply_transposed(x, fy);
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
    let simplices = Prox::Blocks(vec![(height, Prox::simplex(1.0)), (width, Prox::simplex(1.0))]);
    Ok(problem.on(simplices).costing(work).with_lazy_lipschitz(move || matrix.spectral_norm()))
}
