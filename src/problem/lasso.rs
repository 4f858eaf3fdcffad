use std::sync::Arc;

use super::regression::Loss;
use super::samples::{self, DATA, IGNORE, L1, LABEL};
use super::{Family, Problem};
use crate::base::Result;
use crate::linalg::{Stream, add_scaled, distance, square};
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new("Lasso", "Sparse least squares; affine, L = ‖A‖², start 0", &[DATA, L1, LABEL, IGNORE])
        .rule("f(x) = ½‖Ax − b‖^{2}\ng(x) = γ‖x‖_{1}")
        .source("Tibshirani 1996"),
    build,
)
.on_samples();

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let samples = samples::load(args, stream, |labels| Ok((labels.targets()?, "real targets".to_owned())))?;
    let (height, size) = samples.features.shape();

    let a = Arc::clone(&samples.features);
    let b = Arc::clone(&samples.labels);
    let mut scratch = a.scratch();
    let gradient = move |x: &[f64], out: &mut [f64]| {
        a.pull_back(x, out, &mut scratch, |first, ax| add_scaled(ax, -1.0, &b[first..]));
        Ok(())
    };

    let a = Arc::clone(&samples.features);
    let b = Arc::clone(&samples.labels);
    let mut ax = vec![0.0; height];
    let objective = move |x: &[f64]| {
        a.multiply(x, &mut ax);
        Ok(0.5 * square(distance(&ax, &b)))
    };

    let a = Arc::clone(&samples.features);
    let mut problem = Problem::new(vec![0.0; size], gradient)
        .with_objective(objective)
        .with_lazy_lipschitz(move || square(a.spectral_norm()));
    problem.is_affine = true;
    Ok(samples.complete(problem, Loss::Squared))
}
