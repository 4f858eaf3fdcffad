//! F, g and f. Each built-in problem is one file with its declaration, and one entry in [`ALL`].

mod affine;
mod arctan_tridiagonal;
mod blur;
mod bounds;
mod composite;
mod condition_number;
mod constant;
mod definition;
mod denoising;
mod exponential_budget;
mod exponential_chain;
mod formula;
mod gaussian_valley;
mod geometric;
pub mod gradient_check;
mod harker_pang;
mod hp_hard;
mod kojima_shindo;
mod lasso;
mod logistic;
mod loss;
mod matrix_game;
mod nash_cournot;
mod one_pass;
mod oracle;
mod penalty;
mod phantom;
mod polyhedral_affine;
pub mod python;
mod quartic_chain;
mod regression;
mod regression_bounds;
mod restoration;
mod saddle;
mod samples;
mod scaled_affine;
mod scales;
mod script;
mod shared;
mod sparse_recovery;
mod standardise;
mod sun;
#[cfg(test)]
pub mod tests;
pub mod traffic;

pub use bounds::{Bounds, Certifier, Evidence};
pub use constant::Constant;
pub use definition::{Function, Operator, Problem};
pub use oracle::Oracle;
pub use penalty::Penalty;
pub use saddle::{Halves, Parts, Saddle, Steps};

use crate::base::{Result, limits};
use crate::linalg::Stream;
use crate::schema::{Args, Kind, Param, Readings, Spec, has_draws};

pub static ALL: &[&Family] = &[
    &logistic::FAMILY,
    &sun::FAMILY,
    &exponential_chain::FAMILY,
    &quartic_chain::FAMILY,
    &exponential_budget::FAMILY,
    &hp_hard::FAMILY,
    &geometric::FAMILY,
    &gaussian_valley::FAMILY,
    &condition_number::FAMILY,
    &arctan_tridiagonal::FAMILY,
    &harker_pang::FAMILY,
    &scaled_affine::FAMILY,
    &polyhedral_affine::FAMILY,
    &affine::FAMILY,
    &formula::FAMILY,
    &lasso::FAMILY,
    &sparse_recovery::FAMILY,
    &restoration::FAMILY,
    &composite::FAMILY,
    &traffic::FAMILY,
    &matrix_game::FAMILY,
    &kojima_shindo::FAMILY,
    &nash_cournot::FAMILY,
    &script::FAMILY,
    &python::FAMILY,
];

pub const PROBLEM: Kind = Kind::Choice(|| ALL.iter().map(|family| &family.spec).collect());

/// How many vectors as long as x a run holds at most: a method's, its metrics' and the starts.
pub const VECTORS_PER_RUN: f64 = 14.0;

const SIZE: Param = Param::required("size", Kind::COUNT, "100", "the dimension").symbol("m");

/// A problem as a preset names it.
pub struct Family {
    pub spec: Spec,
    /// Whether the seed changes it.
    is_random: fn(&Args) -> bool,
    /// The unknowns, and the further numbers that it stores, as far as they are known before any file is read.
    footprint: fn(&Args) -> Result<[f64; 2]>,
    build: fn(&Args, &mut Stream) -> Result<Problem>,
}

impl Family {
    const fn new(spec: Spec, build: fn(&Args, &mut Stream) -> Result<Problem>) -> Self {
        let footprint = |args: &Args| Ok([args.optional("size", Args::number)?.unwrap_or(0.0), 0.0]);
        let shared =
            if spec.extras.is_some() { shared::PARAMS.split_last().expect("it has some").1 } else { shared::PARAMS };
        Self { spec: Spec { shared, ..spec }, is_random: |_| false, footprint, build }
    }

    const fn random_if(self, is_random: fn(&Args) -> bool) -> Self {
        Self { is_random, ..self }
    }

    const fn sized(self, footprint: fn(&Args) -> Result<[f64; 2]>) -> Self {
        Self { footprint, ..self }
    }

    const fn random(self, footprint: fn(&Args) -> Result<[f64; 2]>) -> Self {
        self.random_if(|_| true).sized(footprint)
    }
}

fn family(args: &Args) -> &'static Family {
    ALL.iter().find(|family| family.spec.name == args.name()).expect("completion checked the name")
}

pub fn is_random(args: &Args) -> bool {
    (family(args).is_random)(args) || has_draws(args.node)
}

/// The numbers that a run of this problem holds, or a refusal where that is past a limit.
pub fn footprint(args: &Args) -> Result<f64> {
    let [unknowns, stored] = (family(args).footprint)(args)?;
    fit(args, unknowns, stored)
}

fn fit(args: &Args, unknowns: f64, stored: f64) -> Result<f64> {
    let numbers = VECTORS_PER_RUN * unknowns + stored;
    let checked = limits::check_unknowns(unknowns).and_then(|()| limits::reserve(numbers, args.name()));
    checked.map(|()| numbers).map_err(|error| error.at(&args.node.span))
}

pub fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    footprint(args)?;
    let readings = Readings::default();
    let reading = args.with_readings(&readings);
    let mut problem = (family(args).build)(&reading, stream).map_err(|error| error.at(&args.node.span))?;
    shared::apply(&reading, &mut problem, stream)?;
    problem.readings = readings.into_list();
    // The work of a stored matrix is its entries. That of a blur takes no memory.
    let stored = if problem.shape.is_some() { 0.0 } else { problem.work as f64 };
    fit(args, problem.size as f64, stored).map(|_| problem)
}
