//! A Newton step for Beckmann's sum in the flows of all used paths at once (Bertsekas and Gafni 1983).
//!
//! Each trip's busiest path carries what its other paths leave, so their flows are the unknowns. The Hessian is BᵀSB,
//! where S holds the links' slopes, and a column of B is a path's links less those of the busiest path.

use super::loads::{Loads, Path, for_each_unshared};
use crate::base::{Result, interrupt};
use crate::linalg::{Matrix, SparseBuilder, add_scaled, dot, update};

/// Of conjugate gradients, which end sooner once the residual has fallen to the given share of the gradient.
const MOST_ITERATIONS: usize = 300;
const RESIDUAL_SHARE: f64 = 0.01;
/// How often the step is solved for again, after the flows that it would make negative have been pinned at 0.
const MOST_PASSES: usize = 6;
const LEAST_DAMPING: f64 = 0.1;

pub struct Newton {
    /// Many path flows give the same link flows, so the Hessian is singular. Its diagonal is raised by this share of
    /// itself, times the relative gap, after Levenberg and Marquardt.
    damping: f64,
}

impl Default for Newton {
    fn default() -> Self {
        Self { damping: LEAST_DAMPING }
    }
}

impl Newton {
    /// Moves the flows, and never raises Beckmann's sum. Gives its work, in visits to a link.
    pub fn step(&mut self, loads: &mut Loads, paths: &mut [Vec<Path>], relative_gap: f64) -> Result<usize> {
        let mut model = Model::new(loads, paths, self.damping * relative_gap);
        let mut changes = vec![0.0; model.detours.len()];
        for _ in 0..MOST_PASSES {
            model.minimise(&mut changes)?;
            if !model.pin_at_bounds(paths, &mut changes) {
                break;
            }
        }
        let length = model.best_length(loads, &changes);
        // A short step shows that the model promised too much.
        if length < 0.3 {
            self.damping *= 10.0;
        } else if length > 0.7 {
            self.damping = LEAST_DAMPING.max(self.damping / 3.0);
        }
        for (detour, change) in model.detours.iter().zip(changes) {
            for (place, sign) in [(detour.path, 1.0), (detour.busiest, -1.0)] {
                paths[detour.trip][place].flow += sign * length * change;
            }
        }
        paths.iter_mut().flatten().for_each(|path| path.flow = path.flow.max(0.0));
        loads.recount(paths);
        Ok(model.work)
    }
}

/// A used path that is not its trip's busiest. Both are given by their place among the trip's paths.
struct Detour {
    trip: usize,
    path: usize,
    busiest: usize,
    /// The entry of the gradient: what it costs more than the busiest path.
    extra_cost: f64,
    /// The entry on the Hessian's diagonal.
    curvature: f64,
    /// Its change of flow is settled.
    is_pinned: bool,
}

/// The quadratic model of Beckmann's sum, in the changes of the detours' flows.
struct Model {
    detours: Vec<Detour>,
    /// Bᵀ: a row for each detour.
    differences: Matrix,
    slopes: Vec<f64>,
    damping: f64,
    /// Room for a value of each link.
    on_links: Vec<f64>,
    work: usize,
}

impl Model {
    fn new(loads: &Loads, paths: &[Vec<Path>], damping: f64) -> Self {
        let mut detours = Vec::new();
        let mut differences = SparseBuilder::new();
        for (trip, paths) in paths.iter().enumerate() {
            let busiest = (0..paths.len()).max_by(|&a, &b| paths[a].flow.total_cmp(&paths[b].flow)).unwrap_or(0);
            for path in (0..paths.len()).filter(|&path| path != busiest && paths[path].flow > 0.0) {
                let mut detour = Detour { trip, path, busiest, extra_cost: 0.0, curvature: 0.0, is_pinned: false };
                for_each_unshared(&paths[busiest].links, &paths[path].links, |link, sign| {
                    detour.extra_cost += sign * loads.costs[link];
                    detour.curvature += loads.slopes[link];
                    differences.push(link as u32, sign);
                });
                differences.end_row();
                // Where the costs are constant, one sweep has moved all that should move.
                detour.is_pinned = detour.curvature == 0.0;
                detours.push(detour);
            }
        }
        let links = loads.flows.len();
        let differences = Matrix::Sparse(differences.finish(links, 0));
        Self { detours, differences, slopes: loads.slopes.clone(), damping, on_links: vec![0.0; links], work: 0 }
    }

    /// The damped Hessian times `changes`.
    fn multiply(&mut self, changes: &[f64], out: &mut [f64]) {
        self.differences.multiply_transposed(changes, &mut self.on_links);
        self.on_links.iter_mut().zip(&self.slopes).for_each(|(change, slope)| *change *= slope);
        self.differences.multiply(&self.on_links, out);
        for ((out, detour), change) in out.iter_mut().zip(&self.detours).zip(changes) {
            *out += self.damping * detour.curvature * change;
        }
        self.work += self.differences.work();
    }

    /// `residual` over the diagonal, and 0 for the pinned detours, so that they never move.
    fn preconditioned(&self, residual: &[f64]) -> Vec<f64> {
        let scaled =
            |(detour, residual): (&Detour, &f64)| if detour.is_pinned { 0.0 } else { residual / detour.curvature };
        self.detours.iter().zip(residual).map(scaled).collect()
    }

    /// Improves the `changes` that are not pinned, by conjugate gradients.
    fn minimise(&mut self, changes: &mut [f64]) -> Result<()> {
        let gradient: Vec<f64> = self.detours.iter().map(|detour| detour.extra_cost).collect();
        let enough = RESIDUAL_SHARE * RESIDUAL_SHARE * dot(&gradient, &self.preconditioned(&gradient));
        let mut product = vec![0.0; changes.len()];
        self.multiply(changes, &mut product);
        let mut residual: Vec<f64> =
            gradient.iter().zip(&product).map(|(gradient, product)| -gradient - product).collect();
        let mut direction = self.preconditioned(&residual);
        let mut size = dot(&residual, &direction);
        for _ in 0..MOST_ITERATIONS {
            interrupt::check()?;
            self.multiply(&direction, &mut product);
            let length = size / dot(&direction, &product);
            if size <= enough || !length.is_finite() {
                break;
            }
            add_scaled(changes, length, &direction);
            add_scaled(&mut residual, -length, &product);
            let scaled = self.preconditioned(&residual);
            let earlier = std::mem::replace(&mut size, dot(&residual, &scaled));
            update(&mut direction, [&scaled], |direction, [scaled]| scaled + size / earlier * direction);
        }
        Ok(())
    }

    /// Cuts back and pins the changes that would make a flow negative. Tells whether there were any.
    fn pin_at_bounds(&mut self, paths: &[Vec<Path>], changes: &mut [f64]) -> bool {
        let mut pairs: Vec<(&mut Detour, &mut f64)> = self.detours.iter_mut().zip(changes).collect();
        let mut has_cut = false;
        for of_trip in pairs.chunk_by_mut(|(a, _), (b, _)| a.trip == b.trip) {
            let paths = &paths[of_trip[0].0.trip];
            for (detour, change) in of_trip.iter_mut().filter(|(detour, change)| **change < -paths[detour.path].flow) {
                **change = -paths[detour.path].flow;
                detour.is_pinned = true;
                has_cut = true;
            }
            // What the detours gain, the busiest path loses.
            let overdraft = of_trip.iter().map(|(_, change)| **change).sum::<f64>() / paths[of_trip[0].0.busiest].flow;
            if overdraft > 1.0 {
                for (detour, change) in of_trip {
                    has_cut |= !std::mem::replace(&mut detour.is_pinned, true);
                    **change /= overdraft;
                }
            }
        }
        has_cut
    }

    /// The share of `changes`, from 0 to 1, at which Beckmann's sum is least.
    ///
    /// It bisects the derivative, because the sum's own changes are lost in its rounding.
    fn best_length(&mut self, loads: &Loads, changes: &[f64]) -> f64 {
        self.differences.multiply_transposed(changes, &mut self.on_links);
        let at_start: f64 = self.detours.iter().zip(changes).map(|(detour, change)| detour.extra_cost * change).sum();
        let falls_at = |length: f64| {
            let rise = |(link, change): (usize, &f64)| {
                change * (loads.functions[link].at(loads.flows[link] + length * change) - loads.costs[link])
            };
            at_start + self.on_links.iter().enumerate().map(rise).sum::<f64>() < 0.0
        };
        if falls_at(1.0) {
            return 1.0;
        }
        (1..=20).fold(0.0, |length, halvings| {
            let further = length + 0.5_f64.powi(halvings);
            if falls_at(further) { further } else { length }
        })
    }
}
