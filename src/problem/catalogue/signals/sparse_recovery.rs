//! Compressed sensing: a sparse signal from few noisy measurements.

use std::sync::Arc;

use crate::base::Result;
use crate::linalg::{Matrix, Stream, orthonormalise_rows};
use crate::operator::{stored, with_norm};
use crate::problem::catalogue::learning::loss::Loss;
use crate::problem::catalogue::learning::regression::Regression;
use crate::problem::catalogue::learning::samples::OWN_G;
use crate::problem::{Family, Problem};
use crate::prox;
use crate::schema::{Args, Interval, Kind, LAW, Law, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "SparseRecovery",
        "A sparse truth t from b = At + noise·e, with A and e drawn from N(0, 1); affine, L = ‖A‖², start 0",
        &[
            Param::required("samples", Kind::COUNT, "100", "the rows of A"),
            Param::required("features", Kind::COUNT, "300", "the columns of A"),
            Param::required("nonzeros", Kind::Count(Interval::closed(0.0, 1e15)), "5", "of the truth"),
            Param::default("noise", Kind::NON_NEGATIVE, "0.1", "its standard deviation").slider(1e-3, 1.0),
            Param::default("weight", Kind::NON_NEGATIVE, "0.1", "of the ℓ₁ term").slider(1e-3, 100.0),
            Param::default("values", LAW, "Uniform(-10, 10)", "of the truth's nonzeros"),
            Param::default("orthonormal", Kind::Flag, "false", "make the rows of A orthonormal"),
            OWN_G,
        ],
    )
    .listed("Signals and images", "Sparse recovery (compressed sensing)")
    .rule("f(x) = ½‖Ax − b‖^{2}\ng(x) = weight·‖x‖_{1}")
    .source("Figueiredo, Nowak and Wright 2007; Malitsky and Pock 2018"),
    build,
)
.random(|args| {
    let copies = if args.flag("orthonormal") { 4.0 } else { 1.0 };
    Ok([args.number("features")?, copies * args.number("samples")? * args.number("features")?])
});

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let height = args.count("samples")?;
    let width = args.count("features")?;
    let mut a = ndarray::Array2::from_shape_simple_fn((height, width), || stream.normal());
    let truth = sparse_signal(args, width, stream)?;
    let mut features = if args.flag("orthonormal") {
        if height > width {
            return Err(args.error("orthonormal", format!("{height} rows of length {width} cannot be orthonormal")));
        }
        orthonormalise_rows(&mut a)?;
        with_norm(stored(Matrix::Dense(a)), 1.0)
    } else {
        stored(Matrix::Dense(a))
    };
    let noise = args.number("noise")?;
    let mut b = vec![0.0; height];
    features.apply(&truth, &mut b)?;
    b.iter_mut().for_each(|b| *b += noise * stream.normal());

    let mut g = args.optional("g", |args, name| prox::build(&args.call(name), width, stream))?;
    let mut is_truth_optimal = false;
    if let Some(set) = g.as_mut().filter(|g| g.is_set() && noise == 0.0) {
        let mut nearest = truth.clone();
        set.project(&mut nearest)?;
        is_truth_optimal = nearest == truth;
    }
    let l1 = args.number("weight")?;
    let regression = Regression { features, labels: Arc::new(b), loss: Loss::Squared, l1, l2: 0.0, penalised: width };
    let mut problem = regression.problem(g).with_truth(truth);
    problem.known.optimum = is_truth_optimal.then_some(0.0);
    Ok(problem)
}

/// One uniform draw for each component, of which the smallest mark the support; then its values, by rising index.
fn sparse_signal(args: &Args, size: usize, stream: &mut Stream) -> Result<Vec<f64>> {
    let nonzeros = args.count("nonzeros")?;
    if nonzeros > size {
        return Err(args.error("nonzeros", format!("there are {nonzeros} nonzeros, but only {size} features")));
    }
    let marks = stream.vector(size, 0.0, 1.0);
    let mut support: Vec<usize> = (0..size).collect();
    support.sort_by(|&a, &b| marks[a].total_cmp(&marks[b]));
    support.truncate(nonzeros);
    support.sort_unstable();
    let mut signal = vec![0.0; size];
    for (place, value) in support.into_iter().zip(Law::read(&args.call("values"))?.draw(nonzeros, stream)) {
        signal[place] = value;
    }
    Ok(signal)
}
