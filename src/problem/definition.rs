//! What a problem consists of.

use std::sync::{Arc, LazyLock};
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::base::Halt;
use crate::data::Reading;
use crate::linalg::{Matrix, add_scaled};
use crate::prox::Prox;

/// One run's copy of F.
pub type Operator = Box<dyn FnMut(&[f64], &mut [f64]) -> Result<(), Halt> + Send>;
/// One run's copy of a function of x.
pub type Function = Box<dyn FnMut(&[f64]) -> Result<f64, Halt> + Send>;

/// Bounds J\* from a point near the solution. Its second argument is the multiplications that finding the point took,
/// in step with which it keeps its own.
pub type Certifier = Box<dyn FnMut(&[f64], f64) -> Result<Bounds, Halt>>;

/// J\* lies between `lower` and `upper`, give or take `rounding`.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub lower: f64,
    pub upper: f64,
    pub rounding: f64,
    pub evidence: Evidence,
}

/// What shows that a value is close to J\*.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Evidence {
    DualBound,
    DirectSolve,
    /// Every component of the gradient mapping vanishes to within the tenth digit of x.
    Stationarity,
}

/// A Lipschitz constant of F, and the seconds that computing it took: 0 where it was given.
#[derive(Clone, Copy)]
pub struct Lipschitz {
    pub value: f64,
    pub seconds: f64,
}

type Factory<T> = Box<dyn Fn() -> T + Send + Sync>;
type Lazy<T> = LazyLock<T, Box<dyn FnOnce() -> T + Send>>;

/// The convex function g of a [`Problem`]: a set to stay in, or a penalty.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Penalty {
    /// No constraint.
    Free,
    /// x ≥ 0.
    Orthant,
    /// Every component between a lower and an upper bound.
    Box(f64, f64),
    /// The ball of this radius about 0.
    Ball(f64),
    /// x ≥ 0 with this sum.
    Simplex(f64),
    /// This weight times ‖x‖₁.
    L1(f64),
}

/// Find x with ⟨F(x), y − x⟩ + g(y) − g(x) ≥ 0 for all y. Where F = ∇f, that minimises J = f + g.
///
/// Each run gets its own clone of the closures, so they may keep scratch space.
pub struct Problem {
    pub(crate) size: usize,
    pub(crate) operator: Factory<Operator>,
    pub(crate) objective: Option<Factory<Function>>,
    /// A gap that needs no J\*, as a function of a feasible point.
    pub(crate) duality_gap: Option<Factory<Function>>,
    pub(crate) certifier: Option<Factory<Certifier>>,
    pub(crate) g: Prox,
    lipschitz: Option<Lazy<Lipschitz>>,
    pub(crate) is_affine: bool,
    pub(crate) start: Vec<f64>,
    pub(crate) solution: Option<Vec<f64>>,
    pub(crate) optimum: Option<f64>,
    /// Roughly the multiplications in one value of F.
    pub(crate) work: usize,
    /// What was made of its files.
    pub(crate) readings: Vec<Reading>,
    /// What follows from its data, such as its classes.
    pub(crate) description: String,
    pub(crate) warnings: Vec<String>,
}

impl Problem {
    /// A problem without constraints that starts at `start`. `operator(x, out)` sets `out` to F(x).
    pub fn new<F>(start: Vec<f64>, operator: F) -> Self
    where
        F: FnMut(&[f64], &mut [f64]) -> Result<(), Halt> + Clone + Send + Sync + 'static,
    {
        Self {
            size: start.len(),
            operator: Box::new(move || Box::new(operator.clone())),
            objective: None,
            duality_gap: None,
            certifier: None,
            g: Prox::Free,
            lipschitz: None,
            is_affine: false,
            work: start.len(),
            start,
            solution: None,
            optimum: None,
            readings: Vec::new(),
            description: String::new(),
            warnings: Vec::new(),
        }
    }

    /// Sets g.
    pub fn with_penalty(self, g: Penalty) -> Self {
        self.on(match g {
            Penalty::Free => Prox::Free,
            Penalty::Orthant => Prox::ORTHANT,
            Penalty::Box(low, high) => Prox::Box { low, high },
            Penalty::Ball(radius) => Prox::Ball { radius },
            Penalty::Simplex(total) => Prox::simplex(total),
            Penalty::L1(weight) => Prox::L1 { weight },
        })
    }

    /// Gives the f whose gradient is F.
    pub fn with_objective<F>(self, objective: F) -> Self
    where
        F: FnMut(&[f64]) -> Result<f64, Halt> + Clone + Send + Sync + 'static,
    {
        Self { objective: Some(factory(objective)), ..self }
    }

    /// Gives a Lipschitz constant L of F.
    pub fn with_lipschitz(self, lipschitz: f64) -> Self {
        let given = move || Lipschitz { value: lipschitz, seconds: 0.0 };
        Self { lipschitz: Some(LazyLock::new(Box::new(given))), ..self }
    }

    /// Gives the unique solution, for [`Metric::Distance`](crate::Metric::Distance).
    pub fn with_solution(self, solution: Vec<f64>) -> Self {
        Self { solution: Some(solution), ..self }
    }

    /// Gives J\*, for [`Metric::Gap`](crate::Metric::Gap).
    pub fn with_optimum(self, optimum: f64) -> Self {
        Self { optimum: Some(optimum), ..self }
    }

    /// F = Mx + q, which starts at 1.
    pub(crate) fn affine(matrix: Matrix, offset: Vec<f64>) -> Self {
        let (matrix, offset) = (Arc::new(matrix), Arc::new(offset));
        let (normed, work) = (Arc::clone(&matrix), matrix.work());
        let problem = Self::new(vec![1.0; offset.len()], move |x, out| {
            matrix.multiply(x, out);
            add_scaled(out, 1.0, &offset);
            Ok(())
        });
        Self { is_affine: true, work, ..problem }.with_lazy_lipschitz(move || normed.spectral_norm())
    }

    /// Whether J = f + g can be evaluated.
    pub(crate) fn has_objective(&self) -> bool {
        self.objective.is_some() && self.g.has_value()
    }

    pub(crate) fn on(self, g: Prox) -> Self {
        Self { g, ..self }
    }

    pub(crate) fn costing(self, work: usize) -> Self {
        Self { work, ..self }
    }

    pub(crate) fn described(self, description: String) -> Self {
        Self { description, ..self }
    }

    pub(crate) fn with_duality_gap<F>(self, gap: F) -> Self
    where
        F: FnMut(&[f64]) -> Result<f64, Halt> + Clone + Send + Sync + 'static,
    {
        Self { duality_gap: Some(factory(gap)), ..self }
    }

    pub(crate) fn with_lazy_lipschitz(self, compute: impl FnOnce() -> f64 + Send + 'static) -> Self {
        let timed = || {
            let began = Instant::now();
            let value = compute();
            Lipschitz { value, seconds: began.elapsed().as_secs_f64() }
        };
        Self { lipschitz: Some(LazyLock::new(Box::new(timed))), ..self }
    }

    pub(crate) fn lipschitz(&self) -> Option<f64> {
        self.lipschitz_with_cost().map(|lipschitz| lipschitz.value)
    }

    pub(crate) fn lipschitz_with_cost(&self) -> Option<Lipschitz> {
        self.lipschitz.as_deref().copied()
    }
}

fn factory(function: impl FnMut(&[f64]) -> Result<f64, Halt> + Clone + Send + Sync + 'static) -> Factory<Function> {
    Box::new(move || Box::new(function.clone()))
}
