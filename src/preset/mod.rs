//! The preset format, its checks, and its expansion into runs.

pub mod builtin;
mod choices;
mod figure;
mod format;
mod inputs;
mod plan;
mod source;
mod start;
#[cfg(test)]
mod tests;
mod values;
mod variables;

pub use choices::{Axis, Backdrop, Legend, Measure, Metric, Metrics, Repetitions};
pub use figure::{FigureKind, FigureRequest, Overrides};
pub use format::PRESET;
pub use inputs::{Inputs, Key};
pub use plan::{Curve, Instance, Plan, Stop, Target};
pub use source::{Origin, Preset};
pub use start::start_vector;
