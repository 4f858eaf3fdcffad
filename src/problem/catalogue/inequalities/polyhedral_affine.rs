use crate::base::Result;
use crate::linalg::{Matrix, Stream, gram};
use crate::operator::stored;
use crate::problem::catalogue::own::affine::{add_diagonal, add_skew};
use crate::problem::{Family, Problem, SIZE};
use crate::prox::{self, Prox};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "PolyhedralAffine",
        "A random linear operator on a random polyhedron; every draw U(0, 1), solution 0, start 1",
        &[SIZE, Param::required("constraints", Kind::COUNT, "30", "the rows of Bx ≤ b").symbol("k")],
    )
    .listed("Variational inequalities", "Polyhedral affine")
    .rule("F(x) = (M^{T}M + S − S^{T} + D)x")
    .source("Zhang and Chu 2023, Example 5.2"),
    build,
)
.random(footprint);

pub(crate) fn footprint(args: &Args) -> Result<[f64; 2]> {
    let m = args.number("size")?;
    let k = args.number("constraints")?;
    Ok([m, 2.0 * m * m + 7.0 * k * m])
}

pub(crate) fn random_polyhedron(args: &Args, stream: &mut Stream) -> Result<Box<dyn Prox>> {
    let m = args.count("size")?;
    let k = args.count("constraints")?;
    prox::polyhedron(stream.vector(k * m, 0.0, 1.0), stream.vector(k, 0.0, 1.0))
}

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let m = args.count("size")?;
    let mut matrix = gram(stream.matrix(m, m, 0.0, 1.0).t());
    add_skew(&mut matrix, &stream.matrix(m, m, 0.0, 1.0));
    add_diagonal(&mut matrix, &stream.vector(m, 0.0, 1.0));
    let problem = Problem::affine(stored(Matrix::Dense(matrix)), vec![0.0; m]).with_solution(vec![0.0; m]);
    Ok(problem.on(random_polyhedron(args, stream)?))
}
