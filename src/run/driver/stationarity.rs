//! Judges, component by component, whether x is a solution as far as rounding can tell.
//!
//! The plain residual x − P(x − tF(x)) cannot: it is 0 wherever tF is below the last digit of x, and its norm is
//! ruled by the components with the largest scale.

use crate::base::Halt;
use crate::linalg::{Stream, largest_magnitude, norm_of};
use crate::problem::Oracle;

/// The step grows a thousandfold up to this, which makes a component of F count in whatever units it is.
const LONGEST_STEP: f64 = 1e305;

/// The gradient mapping G = (x − P_t(x − tF(x)))/t, and its buffers.
struct Mapping {
    g: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// P_t(x − tF(x))
    image: Vec<f64>,
}

impl Mapping {
    fn new(size: usize) -> Self {
        Self { g: vec![0.0; size], fx: vec![0.0; size], image: vec![0.0; size] }
    }

    /// Takes each component at the first of t, 10³t, 10⁶t, … at which rounding cannot have swallowed it.
    fn evaluate(&mut self, oracle: &mut Oracle, x: &[f64], mut t: f64) -> Result<(), Halt> {
        oracle.operator(x, &mut self.fx)?;
        let is_set = oracle.g.is_set();
        self.g.fill(f64::NAN);
        while t < LONGEST_STEP {
            oracle.descend(&mut self.image, x, t, &self.fx)?;
            for (i, g) in self.g.iter_mut().enumerate().filter(|(_, g)| g.is_nan()) {
                let moved = x[i] - self.image[i];
                let has_moved = moved.abs() >= 1e3 * f64::EPSILON * x[i].abs();
                let was_pushed = t * self.fx[i].abs() >= 1e-3 * x[i].abs();
                // A penalty pushes even where F does not.
                let feels_nothing = is_set && self.fx[i] == 0.0;
                if has_moved || was_pushed || feels_nothing {
                    *g = moved / t;
                }
            }
            if !self.g.iter().any(|g| g.is_nan()) {
                return Ok(());
            }
            t *= 1e3;
        }
        self.g.iter_mut().filter(|g| g.is_nan()).for_each(|g| *g = 0.0);
        Ok(())
    }
}

pub struct Stationarity {
    at_x: Mapping,
    nearby: Mapping,
    /// x, nudged.
    near: Vec<f64>,
    /// How much each component of G changes when x is nudged.
    noise: Vec<f64>,
}

impl Stationarity {
    pub fn new(size: usize) -> Self {
        Self { at_x: Mapping::new(size), nearby: Mapping::new(size), near: vec![0.0; size], noise: vec![0.0; size] }
    }

    /// Finds G at x, and how much it changes when each x_i moves by up to `reach(i)`.
    fn examine(&mut self, oracle: &mut Oracle, x: &[f64], t: f64, reach: impl Fn(usize) -> f64) -> Result<(), Halt> {
        self.at_x.evaluate(oracle, x, t)?;
        for (noise, fx) in self.noise.iter_mut().zip(&self.at_x.fx) {
            *noise = 1e-12 * fx.abs();
        }
        // Several directions, since along one the changes may cancel by chance.
        for (seed, side) in [(1, 1.0), (1, -1.0), (2, 1.0), (3, -1.0)] {
            let mut stream = Stream::new(seed);
            for (i, near) in self.near.iter_mut().enumerate() {
                let draw = stream.uniform(-0.5, 0.5);
                *near = x[i] + side * reach(i) * (draw + 0.5f64.copysign(draw));
            }
            oracle.g.project(&mut self.near)?;
            match self.nearby.evaluate(oracle, &self.near, t) {
                Err(Halt::Undefined(_) | Halt::Diverged(_)) => continue,
                outcome => outcome?,
            }
            for (i, noise) in self.noise.iter_mut().enumerate() {
                *noise = noise.max((self.nearby.g[i] - self.at_x.g[i]).abs());
            }
        }
        Ok(())
    }

    /// The part of the residual with step t that rounding hides. What a change in the last digits of x would remove
    /// does not count, since no method could do better.
    pub fn swallowed(&mut self, oracle: &mut Oracle, x: &[f64], t: f64) -> Result<f64, Halt> {
        self.examine(oracle, x, t, |i| 1e-13 * x[i].abs())?;
        Ok(norm_of([x, &self.at_x.g, &self.noise], |[x, g, noise]| {
            let is_hidden = t * g.abs() <= 4.0 * f64::EPSILON * x.abs();
            if is_hidden && g.abs() > noise { t * g } else { 0.0 }
        }))
    }

    /// Whether a change in the tenth digit of x would make up for every component of G; and if so, how much that
    /// change could alter J. No rescaling of the unknowns affects this. A solution at 0 is judged on the scale of `start`.
    pub fn accuracy(&mut self, oracle: &mut Oracle, x: &[f64], start: &[f64]) -> Result<Option<f64>, Halt> {
        oracle.operator(x, &mut self.at_x.fx)?;
        let balanced = 1e-3 * largest_magnitude(x) / largest_magnitude(&self.at_x.fx);
        let t = if balanced.is_normal() { balanced } else { 1.0 };
        let reach = |i: usize| 1e-10 * x[i].abs() + 4.0 * f64::EPSILON * start[i].abs();
        self.examine(oracle, x, t, reach)?;
        let is_stationary = self.at_x.g.iter().zip(&self.noise).all(|(g, noise)| g.abs() <= *noise);
        Ok(is_stationary.then(|| self.at_x.g.iter().enumerate().map(|(i, g)| g.abs() * reach(i)).sum()))
    }
}
