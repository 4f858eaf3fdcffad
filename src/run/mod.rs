//! The one driver (stopping, counting, clock, metrics, trace), the workers around it, and the store of their results.

mod batch;
mod clock;
mod conditions;
mod driver;
mod experiment;
#[cfg(feature = "python")]
mod late_optimum;
mod meter;
mod optimum;
mod preflight;
mod problems;
mod record;
mod reference;
mod reference_saddle;
mod reference_solution;
mod results;
mod rivals;
mod row;
#[cfg(feature = "gui")]
pub mod session;
mod setup;
mod solver;
mod starting_point;
mod stationarity;
mod stills;
mod stopping;
pub mod store;
#[cfg(test)]
pub mod tests;
mod timing;
mod trace;
mod tracing;
mod trial;
mod workers;

use batch::Batch;
#[cfg(feature = "gui")]
pub use batch::Tally;
pub use batch::{Progress, Share};
pub use clock::SystemClock;
pub use conditions::Conditions;
pub use experiment::{Experiment, Selection};
pub use preflight::Described;
pub use problems::{Problems, Rebuilt};
pub use record::{Path, Record, Status, Summary};
pub use results::Results;
pub use row::Row;
pub use setup::Launcher;
pub use solver::{Outcome, Solver};
pub use store::Store;
#[cfg(any(test, fuzzing))]
pub use store::decode;
pub use tracing::Tracing;
pub use workers::Workers;
