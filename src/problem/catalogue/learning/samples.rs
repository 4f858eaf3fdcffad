//! What `Lasso` and `Logistic` share: their data and their options.

use std::sync::Arc;

use super::loss::Loss;
use super::regression::Regression;
use super::scales;
use super::standardise::standardise;
use crate::base::text::short;
use crate::base::{Error, Result};
use crate::data::{Labels, Request, Wanted};
use crate::linalg::{Matrix, Stream, largest_magnitude};
use crate::operator::{self, Centred, LinearMap, OPERATOR, stored};
use crate::problem::{Family, Problem};
use crate::prox::{self, G};
use crate::schema::{Args, FILE, Kind, Param, Spec};

static RANDOM: Spec = Spec::new(
    "Random",
    "A uniform on (−1, 1), and labels ±1 with equal chance",
    &[
        Param::required("samples", Kind::COUNT, "100", "the rows of A").symbol("N"),
        Param::required("features", Kind::COUNT, "300", "the columns of A").symbol("m"),
    ],
);

pub(crate) static PAIR: Spec = Spec::positional(
    "",
    "A and b, each on its own",
    &[
        Param::required("matrix", OPERATOR, "Drawn(20, 10, Normal(0, 1))", "A, a row per sample").symbol("A"),
        Param::required("labels", Kind::VECTOR, "Drawn(20, 1, Signs)", "b").symbol("b"),
    ],
);

const DEFAULT_L1: f64 = 0.005;

pub(crate) const DATA: Param = Param::required(
    "data",
    Kind::Choice(|| vec![&RANDOM, &FILE, &PAIR]),
    "Random(samples: 100, features: 300)",
    "A and b",
);
pub(crate) const L1: Param =
    Param::default("l1", Kind::NON_NEGATIVE, "0.005", "γ as a share of ‖Aᵀb‖∞").slider(1e-4, 1.0);
pub(crate) const WEIGHT: Param =
    Param::optional("weight", Kind::NON_NEGATIVE, "0.1", "γ itself, in place of `l1`").slider(1e-4, 100.0);
pub(crate) const L2: Param =
    Param::optional("l2", Kind::NON_NEGATIVE, "0.1", "adds (l2/2)‖x‖² to f").slider(1e-4, 100.0);
pub(crate) const OWN_G: Param = Param::optional("g", G, "Orthant", "a set or penalty in place of the ℓ₁ term");
pub(crate) const INTERCEPT: Param =
    Param::optional("intercept", Kind::Flag, "true", "one more unknown, last, and under no penalty");
pub(crate) const STANDARDISE: Param = Param::optional(
    "standardise",
    Kind::Flag,
    "true",
    "bring each column to mean 0 and deviation 1; sparse data stays sparse",
);
pub(crate) const LABEL: Param = Param::optional(
    "label",
    Kind::Name,
    r#""y""#,
    "the column that holds b, by name or number; else label, target, class, y or the last",
);
pub(crate) const IGNORE: Param =
    Param::optional("ignore", Kind::List(&Kind::Name), "[1]", "the columns to leave out, by name or number");

impl Family {
    pub(crate) const fn on_samples(self) -> Self {
        let footprint = |args: &Args| match args.call("data") {
            data if is_random(args) => {
                Ok([data.number("features")?, data.number("samples")? * (data.number("features")? + 3.0)])
            }
            _ => Ok([0.0; 2]),
        };
        self.random_if(is_random).sized(footprint)
    }
}

fn is_random(args: &Args) -> bool {
    args.get("data").name() == RANDOM.name
}

/// Turns a file's labels into b, and says how.
type ReadLabels<'a> = &'a dyn Fn(&Labels) -> Result<(Vec<f64>, String)>;

struct Samples {
    /// A
    features: LinearMap,
    /// b
    labels: Vec<f64>,
    /// How b was read.
    words: Option<String>,
}

pub(crate) fn build(args: &Args, loss: Loss, read_labels: ReadLabels, stream: &mut Stream) -> Result<Problem> {
    let Samples { features, labels, words } = load(args, read_labels, stream)?;
    let penalised = features.shape().1;
    crate::problem::fit(args, penalised as f64, 0.0)?;
    let mut warnings =
        Vec::from_iter(features.as_matrix().filter(|_| !args.flag("standardise")).and_then(scales::warning));
    let mut features = prepared(args, features)?;

    let mut correlations = vec![0.0; features.shape().1];
    features.apply_transposed(&labels, &mut correlations)?;
    let share = args.number("l1")?;
    let weight = args.optional("weight", Args::number)?;
    let l1 = weight.unwrap_or(share * largest_magnitude(&correlations[..penalised]));
    let g = args.optional("g", |args, name| prox::build(&args.call(name), penalised, stream))?;
    match (share != DEFAULT_L1, weight, &g) {
        (_, Some(_), Some(_)) => {
            warnings.push("`weight` is not used, since `g` stands in place of the ℓ₁ term".to_owned())
        }
        (true, Some(_), _) | (true, _, Some(_)) => {
            warnings.push("`l1` is not used, since `weight` or `g` is given".to_owned())
        }
        _ => {}
    }

    let facts: Vec<String> = words.into_iter().chain(g.is_none().then(|| format!("γ = {}", short(l1, 6)))).collect();
    let l2 = args.optional("l2", Args::number)?.unwrap_or(0.0);
    let mut problem = Regression { features, labels: Arc::new(labels), loss, l1, l2, penalised }.problem(g);
    problem.presentation.warnings.extend(warnings);
    Ok(problem.described(facts.join("; ")))
}

fn load(args: &Args, read_labels: ReadLabels, stream: &mut Stream) -> Result<Samples> {
    let source = args.call("data");
    if source.name() == FILE.name {
        let request =
            Request { label: args.text("label"), ignore: args.texts("ignore"), ..Request::of(Wanted::Samples) };
        let data = source.read_file(request)?;
        let in_file = |error: Error| error.within(source.path("path").display()).at(&source.node.span);
        let (labels, words) = read_labels(&data.labels).map_err(in_file)?;
        return Ok(Samples { features: stored(data.matrix), labels, words: Some(words) });
    }
    if args.has("ignore") {
        return Err(args.error("ignore", "only the columns of a `File` can be ignored"));
    }
    if is_random(args) {
        let height = source.count("samples")?;
        let features = stored(Matrix::Dense(stream.matrix(height, source.count("features")?, -1.0, 1.0)));
        return Ok(Samples { features, labels: (0..height).map(|_| stream.sign()).collect(), words: None });
    }
    let features = operator::build(&source, "matrix", stream)?;
    let labels = Labels::from_numbers(source.vector_of("labels", features.shape().0, "rows", stream)?);
    let (labels, words) = read_labels(&labels)?;
    Ok(Samples { features, labels, words: Some(words) })
}

/// The features, standardised and with an intercept if `args` asks for that.
fn prepared(args: &Args, mut features: LinearMap) -> Result<LinearMap> {
    let mut means = None;
    if args.flag("standardise") {
        let no_entries = || args.error("standardise", "only a matrix can be standardised, not an operator");
        let (matrix, rest) = standardise(features.as_matrix().ok_or_else(no_entries)?);
        features = stored(matrix);
        means = rest.map(Arc::new);
    }
    let has_intercept = args.flag("intercept");
    Ok(if means.is_some() || has_intercept { Box::new(Centred { features, means, has_intercept }) } else { features })
}
