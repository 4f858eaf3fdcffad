//! A constant of a problem, such as L or ‖K‖. It is computed when a method first asks for it, off that method's clock.

use std::sync::Arc;
use std::time::Instant;

use crate::base::{Halt, Once, interrupt};

/// A constant such as L, which may have to be computed. Its clones share one computation.
#[derive(Clone)]
pub struct Constant(Arc<Source>);

enum Source {
    Given(f64),
    Computed {
        compute: Box<dyn Fn() -> Result<f64, Halt> + Send + Sync>,
        /// The value, and the seconds that it took.
        result: Once<[f64; 2]>,
    },
    /// A formula in the sum of other constants, which costs what they cost.
    Derived {
        parts: Vec<Constant>,
        formula: Box<dyn Fn(f64) -> f64 + Send + Sync>,
    },
}

impl Constant {
    pub fn given(value: f64) -> Self {
        Self(Arc::new(Source::Given(value)))
    }

    pub fn computed(compute: impl Fn() -> Result<f64, Halt> + Send + Sync + 'static) -> Self {
        Self(Arc::new(Source::Computed { compute: Box::new(compute), result: Once::default() }))
    }

    pub fn sum(parts: Vec<Self>) -> Self {
        Self(Arc::new(Source::Derived { parts, formula: Box::new(|sum| sum) }))
    }

    pub fn map(&self, formula: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self(Arc::new(Source::Derived { parts: vec![self.clone()], formula: Box::new(formula) }))
    }

    pub fn value(&self) -> Result<f64, Halt> {
        self.value_with_costs(&mut |_, _| ())
    }

    /// Also calls `note` with each given or computed constant that goes into it, and with the seconds that it took.
    pub fn value_with_costs(&self, note: &mut dyn FnMut(&Self, f64)) -> Result<f64, Halt> {
        let [value, seconds] = match &*self.0 {
            Source::Given(value) => [*value, 0.0],
            Source::Computed { compute, result } => {
                let timed = || {
                    let began = Instant::now();
                    compute().map(|value| [value, began.elapsed().as_secs_f64()])
                };
                // The limit on a run's time is for the method's own work. Stop and Ctrl-C still end this.
                interrupt::until(None, || result.get(timed))?
            }
            Source::Derived { parts, formula } => {
                return parts.iter().map(|part| part.value_with_costs(note)).sum::<Result<f64, Halt>>().map(formula);
            }
        };
        note(self, seconds);
        Ok(value)
    }

    /// Whether the two are clones of one.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
