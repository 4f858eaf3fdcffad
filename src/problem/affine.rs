use ndarray::{Array2, ArrayView1, Axis, Zip};

use super::{Family, Problem, scales};
use crate::base::Result;
use crate::linalg::Stream;
use crate::prox::{self, G};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Affine",
        "Your own matrix and offset; L = ‖M‖, start 1",
        &[
            Param::required("matrix", Kind::Matrix, "[[0, 1], [-1, 0]]", "a square matrix; a sparse one stays sparse")
                .symbol("M"),
            Param::required("offset", Kind::Vector, "[0, 0]", "a vector").symbol("q"),
            Param::default("g", G, "Free", "the set or penalty"),
        ],
    )
    .rule("F(x) = Mx + q"),
    build,
);

fn build(args: &Args, _: &mut Stream) -> Result<Problem> {
    let matrix = args.matrix("matrix")?;
    let (height, width) = matrix.shape();
    if height != width {
        return Err(args.error("matrix", format!("the matrix must be square, but is {height}×{width}")));
    }
    let warning = scales::warning(&matrix);
    let mut problem = Problem::affine(matrix, args.vector_of("offset", height, "rows")?);
    problem.warnings.extend(warning);
    Ok(problem.on(prox::build(&args.call("g"), height)?))
}

/// Adds S − Sᵀ, in bands narrow enough for the transposed reads to stay in cache.
pub(super) fn add_skew(matrix: &mut Array2<f64>, s: &Array2<f64>) {
    let bands = s.axis_chunks_iter(Axis(1), 32).zip(s.axis_chunks_iter(Axis(0), 32));
    for (band, (columns, rows)) in matrix.axis_chunks_iter_mut(Axis(1), 32).zip(bands) {
        Zip::from(band).and(columns).and(rows.t()).for_each(|entry, s, transposed| *entry += s - transposed);
    }
}

pub(super) fn add_diagonal(matrix: &mut Array2<f64>, diagonal: &[f64]) {
    matrix.diag_mut().scaled_add(1.0, &ArrayView1::from(diagonal));
}
