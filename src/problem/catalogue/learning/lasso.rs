use super::loss::Loss;
use super::samples::{self, DATA, IGNORE, INTERCEPT, L1, L2, LABEL, OWN_G, STANDARDISE, WEIGHT};
use crate::base::Result;
use crate::linalg::Stream;
use crate::problem::{Family, Problem};
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Lasso",
        "Sparse least squares; affine, L = ‖A‖², start 0",
        &[DATA, L1, WEIGHT, L2, OWN_G, INTERCEPT, STANDARDISE, LABEL, IGNORE],
    )
    .listed("Learning from data", "Lasso")
    .rule("f(x) = ½‖Ax − b‖^{2}\ng(x) = γ‖x‖_{1}")
    .source("Tibshirani 1996"),
    build,
)
.on_samples();

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    samples::build(args, Loss::Squared, &|labels| Ok((labels.targets()?, "real targets".to_owned())), stream)
}
