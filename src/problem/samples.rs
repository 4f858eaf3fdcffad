//! What the regression problems share: their data and their ℓ₁ weight.

use std::sync::Arc;

use super::regression::{Loss, Regression};
use super::{Family, Problem, scales};
use crate::base::text::short;
use crate::base::{Error, Result};
use crate::data::{Labels, Request, Wanted};
use crate::linalg::{Matrix, Stream, largest_magnitude};
use crate::prox::Prox;
use crate::schema::{Args, FILE, Interval, Kind, Param, Spec};

static RANDOM: Spec = Spec::new(
    "Random",
    "A uniform on (−1, 1), and labels ±1 with equal chance",
    &[
        Param::required("samples", Kind::Count(Interval::NATURAL), "100", "the rows of A").symbol("N"),
        Param::required("features", Kind::Count(Interval::NATURAL), "300", "the columns of A").symbol("m"),
    ],
);

pub(super) const DATA: Param =
    Param::required("data", Kind::Choice(|| vec![&RANDOM, &FILE]), "Random(samples: 100, features: 300)", "A and b");
pub(super) const L1: Param =
    Param::default("l1", Kind::Number(Interval::NON_NEGATIVE), "0.005", "γ as a share of ‖Aᵀb‖∞").slider(1e-4, 1.0);
pub(super) const LABEL: Param = Param::optional(
    "label",
    Kind::Name,
    r#""y""#,
    "the column that holds b, by name or number; else label, target, class, y or the last",
);

pub(super) const IGNORE: Param =
    Param::optional("ignore", Kind::List(&Kind::Name), "[1]", "the columns to leave out, by name or number");

pub(super) struct Samples {
    pub features: Arc<Matrix>,
    pub labels: Arc<Vec<f64>>,
    /// γ
    weight: f64,
    description: String,
}

impl Samples {
    /// Gives `problem`, which has the F and f of this loss, all else that follows from the data.
    pub fn complete(self, problem: Problem, loss: Loss) -> Problem {
        let Self { features, labels, weight, description } = self;
        let mut problem = problem.on(Prox::L1 { weight }).costing(features.work()).described(description);
        problem.warnings.extend(scales::warning(&features));
        let regression = Regression { features, labels, loss, weight };
        if let Some(certifier) = regression.certifier() {
            problem.certifier = Some(Box::new(certifier));
        }
        problem
    }
}

impl Family {
    pub(super) const fn on_samples(self) -> Self {
        let footprint = |args: &Args| match args.call("data") {
            data if is_random(args) => {
                Ok([data.number("features")?, data.number("samples")? * (data.number("features")? + 3.0)])
            }
            _ => Ok([0.0; 2]),
        };
        Self { is_random, footprint, ..self }
    }
}

fn is_random(args: &Args) -> bool {
    args.get("data").name() == RANDOM.name
}

/// `read_labels` turns a file's labels into b, and says how.
pub(super) fn load(
    args: &Args,
    stream: &mut Stream,
    read_labels: impl Fn(&Labels) -> Result<(Vec<f64>, String)>,
) -> Result<Samples> {
    let source = args.call("data");
    let (features, labels, description) = if is_random(args) {
        if args.has("ignore") {
            return Err(args.error("ignore", "only the columns of a `File` can be ignored"));
        }
        let height = source.count("samples")?;
        let features = Matrix::Dense(stream.matrix(height, source.count("features")?, -1.0, 1.0));
        let labels = (0..height).map(|_| if stream.uniform(-1.0, 1.0) < 0.0 { -1.0 } else { 1.0 }).collect();
        (features, labels, String::new())
    } else {
        let request =
            Request { label: args.text("label"), ignore: args.texts("ignore"), ..Request::of(Wanted::Samples) };
        let data = source.read_file(request)?;
        let in_file = |error: Error| error.within(source.path("path").display()).at(&source.node.span);
        let (labels, words) = read_labels(&data.labels).map_err(in_file)?;
        (data.matrix, labels, format!("{words}; "))
    };
    let size = features.shape().1;
    super::fit(args, size as f64, 0.0)?;
    let mut correlations = vec![0.0; size];
    features.multiply_transposed(&labels, &mut correlations);
    let weight = args.number("l1")? * largest_magnitude(&correlations);
    let description = format!("{description}γ = {}", short(weight, 6));
    Ok(Samples { features: Arc::new(features), labels: Arc::new(labels), weight, description })
}
