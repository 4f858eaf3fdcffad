use super::loss::Loss;
use super::samples::{self, DATA, IGNORE, INTERCEPT, L1, L2, LABEL, OWN_G, STANDARDISE, WEIGHT};
use crate::base::Result;
use crate::linalg::Stream;
use crate::problem::{Family, Problem};
use crate::schema::{Args, Kind, Param, Spec};

const POSITIVE: Param =
    Param::optional("positive", Kind::Name, "1", "the class that counts as +1; of two, by default the larger or later");

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Logistic",
        "Sparse logistic regression; L = ‖A‖²/4, start 0",
        &[DATA, L1, WEIGHT, L2, OWN_G, INTERCEPT, STANDARDISE, LABEL, IGNORE, POSITIVE],
    )
    .listed("Learning from data", "Logistic regression")
    .rule("f(x) = Σ log(1 + exp(−b_{i}⟨a_{i}, x⟩))\ng(x) = γ‖x‖_{1}")
    .source("Hieu, Cho and Xiao 2019, Example 4.1"),
    build,
)
.on_samples();

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    samples::build(args, Loss::Logistic, &|labels| labels.signs(args.text("positive").as_deref()), stream)
}
