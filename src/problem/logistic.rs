use std::sync::Arc;

use super::regression::Loss;
use super::samples::{self, DATA, IGNORE, L1, LABEL};
use super::{Family, Problem};
use crate::base::Result;
use crate::linalg::{Stream, exp, softplus, square, sum, update};
use crate::schema::{Args, Kind, Param, Spec};

const POSITIVE: Param =
    Param::optional("positive", Kind::Name, "1", "the class that counts as +1; of two, by default the larger or later");

pub static FAMILY: Family = Family::new(
    Spec::new("Logistic", "Sparse logistic regression; L = ‖A‖²/4, start 0", &[DATA, L1, LABEL, IGNORE, POSITIVE])
        .rule("f(x) = Σ log(1 + exp(−b_{i}⟨a_{i}, x⟩))\ng(x) = γ‖x‖_{1}")
        .source("Hieu, Cho and Xiao 2019, Example 4.1"),
    build,
)
.on_samples();

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let samples = samples::load(args, stream, |labels| labels.signs(args.text("positive").as_deref()))?;
    let (height, size) = samples.features.shape();

    let a = Arc::clone(&samples.features);
    let b = Arc::clone(&samples.labels);
    let mut scratch = a.scratch();
    let gradient = move |x: &[f64], out: &mut [f64]| {
        // Where exp overflows the quotient is 0, as it should be.
        a.pull_back(x, out, &mut scratch, |first, ax| update(ax, [&b[first..]], |ax, [b]| -b / (1.0 + exp(b * ax))));
        Ok(())
    };

    let a = Arc::clone(&samples.features);
    let b = Arc::clone(&samples.labels);
    let mut ax = vec![0.0; height];
    let objective = move |x: &[f64]| {
        a.multiply(x, &mut ax);
        update(&mut ax, [&b], |ax, [b]| softplus(-b * ax));
        Ok(sum([&ax], |[loss]| loss))
    };

    let a = Arc::clone(&samples.features);
    let problem = Problem::new(vec![0.0; size], gradient)
        .with_objective(objective)
        .with_lazy_lipschitz(move || square(a.spectral_norm()) / 4.0);
    Ok(samples.complete(problem, Loss::Logistic))
}
