use std::sync::Arc;

use crate::base::Result;
use crate::linalg::{Matrix, Stream, add_scaled, dot, exp, sum, update};
use crate::problem::{Family, Problem, SIZE};
use crate::prox;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Geometric",
        "A random geometric programme with an ℓ₁ term; no L, start 0",
        &[SIZE, Param::required("terms", Kind::COUNT, "50", "the number of exponentials")],
    )
    .listed("Minimisation", "Geometric programme")
    .rule("f(x) = Σ exp(⟨a_{i}, x⟩ + b_{i}) + ⟨c, x⟩\ng(x) = ‖x‖_{1}")
    .source("Malitsky 2018, Table 4"),
    build,
)
.random(|args| Ok([args.number("size")?, (args.number("size")? + 3.0) * args.number("terms")?]));

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let d = args.count("size")?;
    let terms = args.count("terms")?;
    let a = Matrix::Dense(stream.matrix(terms, d, 0.0, 1.0));
    let mut scratch = a.scratch();
    let mut ax = vec![0.0; terms];
    let data = Arc::new((a, stream.vector(terms, -1.0, 1.0), stream.vector(d, -1.0, 1.0)));
    let shared = Arc::clone(&data);
    let gradient = move |x: &[f64], out: &mut [f64]| {
        let (a, b, c) = &*shared;
        a.pull_back(x, out, &mut scratch, |first, ax| update(ax, [&b[first..]], |ax, [b]| exp(ax + b)));
        add_scaled(out, 1.0, c);
        Ok(())
    };
    let objective = move |x: &[f64]| {
        let (a, b, c) = &*data;
        a.multiply(x, &mut ax);
        Ok(sum([&ax, b], |[ax, b]| exp(ax + b)) + dot(c, x))
    };
    Ok(Problem::new(vec![0.0; d], gradient).with_objective(objective).on(prox::l1(1.0)).costing(d * terms))
}
