use std::sync::Arc;

use super::samples::{self, DATA, L1, LABEL, Samples};
use super::{Family, Problem, Stream};
use crate::base::Result;
use crate::linalg::{add_scaled, distance, square};
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new("Lasso", "Sparse least squares; affine, L = ‖A‖², start 0", &[DATA, L1, LABEL])
        .rule("f(x) = ½‖Ax − b‖^{2}\ng(x) = γ‖x‖_{1}")
        .source("Tibshirani 1996"),
    build,
)
.on_samples();

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let Samples { features, labels, g, description } =
        samples::load(args, stream, |labels| Ok((labels.targets()?, "real targets".to_owned())))?;
    let (height, size) = features.shape();

    let (a, b, mut scratch) = (Arc::clone(&features), Arc::clone(&labels), features.scratch());
    let mut problem = Problem::new(vec![0.0; size], move |x, out| {
        a.pull_back(x, out, &mut scratch, |first, ax| add_scaled(ax, -1.0, &b[first..]));
        Ok(())
    });
    problem.is_affine = true;
    let (a, mut ax) = (Arc::clone(&features), vec![0.0; height]);
    let problem = problem.on(g).with_objective(move |x| {
        a.multiply(x, &mut ax);
        Ok(0.5 * square(distance(&ax, &labels)))
    });
    Ok(problem
        .costing(features.work())
        .described(description)
        .with_lazy_lipschitz(move || square(features.spectral_norm())))
}
