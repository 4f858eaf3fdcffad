use std::sync::Arc;

use super::polyhedral_affine::{footprint, random_polyhedron};
use crate::base::Result;
use crate::linalg::{Matrix, Stream, dot, gram, update};
use crate::problem::{Family, Problem, SIZE};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "ScaledAffine",
        "Pseudomonotone but not monotone, on a random polyhedron; every draw U(0, 1), no L, start 1",
        &[
            SIZE,
            Param::default("constraints", Kind::COUNT, "10", "the rows of Bx ≤ b").symbol("k"),
            Param::default("beta", Kind::POSITIVE, "0.1", "the factor's floor").symbol("β"),
        ],
    )
    .listed("Variational inequalities", "Scaled affine")
    .rule("F(x) = (exp(−x^{T}(H^{T}H + I)x) + β)(G^{T}Gx + q)")
    .source("Zhang and Chu 2023, Example 5.1"),
    build,
)
.random(footprint);

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let m = args.count("size")?;
    let beta = args.number("beta")?;
    let linear = Matrix::Dense(gram(stream.matrix(m, m, 0.0, 1.0).t()));
    let data = Arc::new((linear, Matrix::Dense(stream.matrix(m, m, 0.0, 1.0)), stream.vector(m, 0.0, 1.0)));
    let problem = Problem::new(vec![1.0; m], move |x, out| {
        let (linear, h, q) = &*data;
        let mut exponent = dot(x, x);
        // Far from 0 the exponential is lost in β whatever H adds, which saves a product.
        if libm::exp(-exponent) + beta > beta {
            h.multiply(x, out);
            exponent += dot(out, out);
        }
        let factor = libm::exp(-exponent) + beta;
        linear.multiply(x, out);
        update(out, [q], move |gx, [q]| factor * (gx + q));
        Ok(())
    });
    Ok(problem.on(random_polyhedron(args, stream)?).costing(2 * m * m))
}
