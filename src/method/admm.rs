//! The alternating direction method of multipliers, where f is ½‖Ax − b‖² with or without a ridge.
//!
//! Each iteration solves (AᵀA + D)u = r, where the diagonal D is the penalty c plus the ridge. A tall A has that matrix
//! factored. A wide one has the smaller I + AD⁻¹Aᵀ factored, and Woodbury's identity gives u.

use std::mem::swap;

use ndarray::{Array2, ArrayView1};

use super::guarantee::Assumption;
use super::steps::written_zeros;
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result, interrupt, limits};
use crate::linalg::{Cholesky, Matrix, combine, gram, square, update};
use crate::operator::LinearMap;
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Admm",
        "The alternating direction method of multipliers; a solve counts as a value of F, and the factoring is only timed",
        &[Param::default("penalty", Kind::POSITIVE, "1", "of the augmented Lagrangian").symbol("c").slider(1e-3, 1e3)],
    )
    .listed("Splitting", "ADMM")
    .rule("(A^{T}A + cI)u = A^{T}b + cx − p\nx^{+} = P_{1/c}(u + p/c)\np ← p + c(u − x^{+})")
    .source("Boyd and others 2011, as given by later accounts"),
    build,
)
.needs(Need::LeastSquares).guarantees(Assumption::Convex.gives("for any penalty c the iterates converge to a solution"));

/// The linear system of an iteration.
struct System {
    /// A
    map: LinearMap,
    /// D
    diagonal: Vec<f64>,
    /// Made in the first iteration, so that it is on the clock.
    factor: Option<Cholesky>,
    /// Room for a vector as long as b, and for one as long as x.
    image: Vec<f64>,
    pull: Vec<f64>,
}

impl System {
    fn is_wide(&self) -> bool {
        self.image.len() < self.pull.len()
    }

    /// AD⁻¹Aᵀ where A is wide, and else AᵀA.
    fn products(&mut self) -> Result<Array2<f64>, Halt> {
        let is_wide = self.is_wide();
        if let Some(Matrix::Dense(a)) = self.map.as_matrix() {
            let roots = ArrayView1::from(&self.diagonal).sqrt();
            return Ok(if is_wide { gram((a / &roots).view()) } else { gram(a.t()) });
        }
        let side = self.image.len().min(self.pull.len());
        let mut entries = vec![0.0; side * side];
        let mut unit = vec![0.0; side];
        for (place, row) in entries.chunks_exact_mut(side).enumerate() {
            interrupt::check()?;
            unit.fill(0.0);
            unit[place] = 1.0;
            if is_wide {
                self.map.apply_transposed(&unit, &mut self.pull)?;
                update(&mut self.pull, [&self.diagonal], |pull, [d]| pull / d);
                self.map.apply(&self.pull, row)?;
            } else {
                self.map.apply(&unit, &mut self.image)?;
                self.map.apply_transposed(&self.image, row)?;
            }
        }
        Ok(Array2::from_shape_vec((side, side), entries).expect("it is square"))
    }

    fn factor(&mut self) -> Result<(), Halt> {
        let mut matrix = self.products()?;
        for (entry, &d) in matrix.diag_mut().iter_mut().zip(&self.diagonal) {
            *entry += if self.is_wide() { 1.0 } else { d };
        }
        let too_small = || Halt::Failed("`penalty` is so small against AᵀA that rounding loses it; raise it".into());
        self.factor = Some(Cholesky::of(matrix)?.ok_or_else(too_small)?);
        Ok(())
    }

    /// Replaces r by u.
    fn solve(&mut self, right: &mut [f64]) -> Result<(), Halt> {
        let factor = self.factor.as_ref().expect("the first iteration has factored it");
        if !self.is_wide() {
            factor.solve(right);
            return Ok(());
        }
        update(right, [&self.diagonal], |r, [d]| r / d);
        self.map.apply(right, &mut self.image)?;
        factor.solve(&mut self.image);
        self.map.apply_transposed(&self.image, &mut self.pull)?;
        update(right, [&self.pull, &self.diagonal], |scaled, [pull, d]| scaled - pull / d);
        Ok(())
    }
}

struct Admm {
    /// c
    penalty: f64,
    system: System,
    /// Aᵀb
    correlations: Vec<f64>,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    u: Vec<f64>,
    /// p, the multiplier.
    multiplier: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let fit = start.problem.least_squares.as_ref().expect("the method's need was checked");
    let penalty = args.number("penalty")?;
    let mut map = fit.features.clone();
    let (height, width) = map.shape();
    limits::reserve(
        square(height.min(width) as f64) + map.as_matrix().map_or(0, Matrix::work) as f64,
        "ADMM's factor",
    )?;
    let mut correlations = start.zeros();
    map.apply_transposed(&fit.labels, &mut correlations)?;
    let diagonal = (0..width).map(|i| if i < fit.penalised { penalty + fit.l2 } else { penalty }).collect();
    Ok(Box::new(Admm {
        penalty,
        system: System { map, diagonal, factor: None, image: written_zeros(height), pull: start.zeros() },
        correlations,
        x: start.x1(),
        x_old: start.zeros(),
        u: start.zeros(),
        multiplier: start.zeros(),
    }))
}

impl Method for Admm {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { system, correlations, x, x_old, u, multiplier, .. } = self;
        let c = self.penalty;
        if n == 1 {
            system.factor()?;
        }
        combine(u, [correlations, x, multiplier], move |[correlation, x, p]| correlation + c * x - p);
        system.solve(u)?;
        oracle.count_own_operator();
        swap(x, x_old);
        combine(x, [u, multiplier], move |[u, p]| u + p / c);
        oracle.prox(x, 1.0 / c)?;
        update(multiplier, [u, x], move |p, [u, x]| p + c * (u - x));
        Ok(1.0 / c)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.u, &self.x_old)
    }
}
