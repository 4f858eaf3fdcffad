use crate::base::Result;
use crate::linalg::{Matrix, Stream, gram, square};
use crate::operator::stored;
use crate::problem::catalogue::own::affine::{add_diagonal, add_skew};
use crate::problem::{Family, Problem, SIZE};
use crate::prox;
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new("HarkerPang", "A random affine operator on the box [−4, 4]; start 1", &[SIZE])
        .listed("Variational inequalities", "Harker–Pang")
        .rule("F(x) = (UU^{T} + S − S^{T} + D)x + q")
        .source("Inertial Tseng paper, Example 5.4"),
    build,
)
.random(|args| Ok([args.number("size")?, 2.0 * square(args.number("size")?)]));

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let m = args.count("size")?;
    let mut matrix = gram(stream.matrix(m, m, -10.0, 10.0).view());
    let mut upper = stream.matrix(m, m, -10.0, 10.0);
    upper.indexed_iter_mut().filter(|((i, j), _)| i >= j).for_each(|(_, entry)| *entry = 0.0);
    add_skew(&mut matrix, &upper);
    add_diagonal(&mut matrix, &stream.vector(m, 0.0, 2.0));
    Ok(Problem::affine(stored(Matrix::Dense(matrix)), stream.vector(m, 0.0, 2.0)).on(prox::interval(-4.0, 4.0)))
}
