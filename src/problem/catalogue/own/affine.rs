use ndarray::{Array2, ArrayView1, Axis, Zip};

use crate::base::Result;
use crate::linalg::{Stream, distance, norm, sum};
use crate::operator::{self, LinearMap, OPERATOR};
use crate::problem::catalogue::learning::scales;
use crate::problem::{Family, Problem};
use crate::prox::{self, G};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Affine",
        "Your own matrix and offset; L = ‖M‖, start 1",
        &[
            Param::required("matrix", OPERATOR, "[[0, 1], [-1, 0]]", "a square matrix; a sparse one stays sparse")
                .symbol("M"),
            Param::required("offset", Kind::VECTOR, "[0, 0]", "a vector").symbol("q"),
            Param::default("g", G, "Free", "the set or penalty"),
            Param::optional("minimise", Kind::Flag, "true", "take f = ½xᵀMx + qᵀx, for which M must be symmetric"),
        ],
    )
    .listed("Your own", "Affine (LCP)")
    .rule("F(x) = Mx + q"),
    build,
);

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let matrix = operator::build(args, "matrix", stream)?;
    let (height, width) = matrix.shape();
    if height != width {
        return Err(args.error("matrix", format!("the matrix must be square, but is {height}×{width}")));
    }
    let offset = args.vector_of("offset", height, "rows", stream)?;
    let mut problem = Problem::affine(matrix.clone(), offset.clone()).on(prox::build(&args.call("g"), height, stream)?);
    problem.presentation.warnings.extend(matrix.as_matrix().and_then(scales::warning));
    if !args.flag("minimise") {
        return Ok(problem);
    }
    if !is_symmetric(matrix.clone())? {
        return Err(args.error("minimise", "the matrix is not symmetric, so F is not the gradient of any f"));
    }
    let mut matrix = matrix;
    let mut product = vec![0.0; height];
    Ok(problem.with_objective(move |x| {
        matrix.apply(x, &mut product)?;
        Ok(sum([x, &product, &offset], |[x, product, q]| x * (0.5 * product + q)))
    }))
}

/// Mu = Mᵀu for a random u only where M = Mᵀ, up to rounding.
fn is_symmetric(mut matrix: LinearMap) -> Result<bool> {
    let size = matrix.shape().0;
    let u = Stream::new(123).vector(size, -1.0, 1.0);
    let mut image = vec![0.0; size];
    let mut transposed_image = vec![0.0; size];
    matrix.apply(&u, &mut image)?;
    matrix.apply_transposed(&u, &mut transposed_image)?;
    Ok(distance(&image, &transposed_image) <= 1e-12 * norm(&image))
}

/// Adds S − Sᵀ, in bands narrow enough for the transposed reads to stay in cache.
pub(crate) fn add_skew(matrix: &mut Array2<f64>, s: &Array2<f64>) {
    let bands = s.axis_chunks_iter(Axis(1), 32).zip(s.axis_chunks_iter(Axis(0), 32));
    for (band, (columns, rows)) in matrix.axis_chunks_iter_mut(Axis(1), 32).zip(bands) {
        Zip::from(band).and(columns).and(rows.t()).for_each(|entry, s, transposed| *entry += s - transposed);
    }
}

pub(crate) fn add_diagonal(matrix: &mut Array2<f64>, diagonal: &[f64]) {
    matrix.diag_mut().scaled_add(1.0, &ArrayView1::from(diagonal));
}
