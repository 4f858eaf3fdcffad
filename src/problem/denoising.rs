//! Denoising by total variation: J = ½‖x − b‖² + h(∇x) on a set. The fit joins g, which is then strongly convex.

use std::mem::swap;
use std::sync::Arc;

use super::Problem;
use super::composite::Composite;
use super::saddle::{Halves, Steps};
use crate::base::Halt;
use crate::linalg::{combine, distance, dot, square};
use crate::operator::{Gradient, Linear};
use crate::prox::{self, Prox};

pub(super) struct Denoising {
    pub shape: [usize; 2],
    /// b
    pub data: Arc<[f64]>,
    /// h, which treats every pixel alike.
    pub penalty: Box<dyn Prox>,
    pub set: Box<dyn Prox>,
    /// The set treats every pixel alike too, and each on its own.
    pub is_pixelwise: bool,
}

impl Denoising {
    pub fn problem(self) -> Result<Problem, Halt> {
        let composite = Composite {
            map: Box::new(self.gradient()),
            h: self.penalty.clone(),
            g: self.fit(),
            fit: None,
            convexity: 1.0,
            sweep: self.is_pixelwise.then(|| Sweep::new(&self)),
        };
        Ok(composite.problem()?.with_duality_gap(self.duality_gap()))
    }

    fn gradient(&self) -> Gradient {
        Gradient::new(self.shape[0], self.shape[1])
    }

    fn fit(&self) -> Box<dyn Prox> {
        prox::with_fit(self.set.clone(), 1.0, Arc::clone(&self.data))
    }

    /// The dual objective is finite at every feasible y.
    fn duality_gap(self) -> impl FnMut(&[f64]) -> Result<f64, Halt> + Clone {
        let mut gradient = self.gradient();
        let mut g = self.fit();
        let Self { data: b, penalty: mut h, mut set, .. } = self;
        let mut differences = vec![0.0; 2 * b.len()];
        move |z| {
            let (x, y) = z.split_at(b.len());
            gradient.apply(x, &mut differences)?;
            let primal = g.value(x)? + h.value(&differences)?;
            // The x that answers y best minimises g(x) + ⟨Kᵀy, x⟩.
            let (pull, reply) = differences.split_at_mut(b.len());
            gradient.apply_transposed(y, pull)?;
            combine(reply, [&b, pull], |[b, pull]| b - pull);
            set.prox(reply, 1.0)?;
            let dual = 0.5 * square(distance(reply, &b)) + set.value(reply)? + dot(pull, reply);
            Ok(primal - dual)
        }
    }
}

/// A step of Chambolle and Pock's method, row by row. It gives the same bits as six passes over the whole image, but
/// what lies between them stays in the cache.
#[derive(Clone)]
pub struct Sweep {
    gradient: Gradient,
    /// b
    data: Arc<[f64]>,
    set: Box<dyn Prox>,
    /// h\*
    dual_penalty: Box<dyn Prox>,
    /// A row of Kᵀy, and then of x̄.
    x_bar: Vec<f64>,
    /// The row of x̄ above that.
    above: Vec<f64>,
    /// A row of Kx̄.
    image: Vec<f64>,
}

impl Sweep {
    fn new(denoising: &Denoising) -> Self {
        let width = denoising.shape[1];
        Self {
            gradient: denoising.gradient(),
            data: Arc::clone(&denoising.data),
            set: denoising.set.clone(),
            dual_penalty: prox::conjugate(denoising.penalty.clone(), 2 * width),
            x_bar: vec![0.0; width],
            above: vec![0.0; width],
            image: vec![0.0; 2 * width],
        }
    }

    pub fn step(&mut self, halves: Halves, Steps { tau, theta, sigma }: Steps) -> Result<(), Halt> {
        let Halves { x, y, x_next, y_next } = halves;
        let width = self.x_bar.len();
        let rows = x.len() / width;
        let share = 1.0 / (1.0 + tau);
        // A row of y⁺ needs the row of x̄ below it, and so follows one row behind.
        for row in 0..=rows {
            if row < rows {
                let first = row * width;
                let x_next = &mut x_next[first..][..width];
                self.gradient.transposed_row(y, row, &mut self.x_bar);
                let inputs = [&x[first..], &self.x_bar, &self.data[first..]];
                combine(x_next, inputs, move |[x, pull, b]| share * ((x - tau * pull) + tau * b));
                self.set.project(x_next)?;
                combine(&mut self.x_bar, [x_next, &x[first..]], move |[next, x]| next + theta * (next - x));
            }
            if row > 0 {
                let first = 2 * (row - 1) * width;
                let y_next = &mut y_next[first..][..2 * width];
                let below = if row < rows { &self.x_bar } else { &self.above };
                Gradient::differences_of_row(&self.above, below, &mut self.image);
                combine(y_next, [&y[first..], &self.image], move |[y, image]| y + sigma * image);
                self.dual_penalty.prox(y_next, sigma)?;
            }
            swap(&mut self.above, &mut self.x_bar);
        }
        Ok(())
    }
}
