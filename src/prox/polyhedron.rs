//! The projection onto Bx ≤ b by the dual active-set method of Goldfarb and Idnani, started from the constraints
//! that were active last time.

use std::sync::Arc;

use super::active_set::ActiveSet;
use super::interface::{Set, indicator};
use super::{Family, Prox, constraints, free};
use crate::base::{Error, Halt, Result, interrupt};
use crate::linalg::{Stream, add_scaled, dot, is_finite, norm, update};
use crate::schema::{Args, Interval, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Polyhedron",
        "Bx ≤ b; rows may be repeated or dependent",
        &[
            Param::required("matrix", Kind::Matrix, "[[1, 1]]", "B, a row per constraint"),
            Param::required("bound", Kind::Vector(Interval::EXTENDED), "[1]", "b, in which inf lifts a constraint"),
        ],
    )
    .listed("Sets", "Polyhedron"),
    build,
};

fn build(args: &Args, size: usize, stream: &mut Stream) -> Result<Box<dyn Prox>> {
    let matrix = constraints(args, size, stream)?;
    let mut bounds = args.vector_of("bound", matrix.shape().0, "rows", stream)?;
    if let Some(row) = bounds.iter().position(|&bound| bound == f64::NEG_INFINITY) {
        return Err(args.error("bound", format!("the polyhedron is empty: row {} has the bound -inf", row + 1)));
    }
    if bounds.iter().all(|bound| bound.is_infinite()) {
        return Ok(free());
    }
    // A row that binds nothing becomes 0 ≤ 0, so that the others keep their numbers in a message.
    let mut rows = matrix.into_entries();
    for (row, bound) in rows.chunks_exact_mut(size).zip(&mut bounds).filter(|(_, bound)| bound.is_infinite()) {
        row.fill(0.0);
        *bound = 0.0;
    }
    polyhedron(rows, bounds)
}

/// `rows` holds B row by row.
pub fn polyhedron(rows: Vec<f64>, bounds: Vec<f64>) -> Result<Box<dyn Prox>> {
    Polyhedron::new(rows, bounds).map(indicator)
}

/// A unit normal this close to the span of the active ones counts as dependent on them.
const DEPENDENT: f64 = 1e-11;

#[derive(Clone, Debug)]
struct Polyhedron {
    /// The rows of B, scaled to length 1.
    normals: Arc<Vec<f64>>,
    bounds: Arc<Vec<f64>>,
    active: ActiveSet,
    /// Whether a constraint is active, or is implied by the active ones up to rounding.
    is_settled: Vec<bool>,
    /// Violation and number of the constraints to look at next; only as scratch.
    candidates: Vec<(f64, usize)>,
    /// Since the factorisation was last built from nothing.
    updates: usize,
}

impl Set for Polyhedron {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        self.project(z)
    }
}

impl Polyhedron {
    fn new(mut rows: Vec<f64>, mut bounds: Vec<f64>) -> Result<Self> {
        let count = bounds.len();
        let size = rows.len() / bounds.len();
        for (row, bound) in rows.chunks_exact_mut(size).zip(&mut bounds) {
            let length = norm(row);
            if length > 0.0 {
                update(row, [], |entry, []| entry / length);
                *bound /= length;
            } else {
                *bound = if *bound < 0.0 { -1.0 } else { 0.0 };
            }
        }
        let mut polyhedron = Self {
            normals: Arc::new(rows),
            bounds: Arc::new(bounds),
            active: ActiveSet::new(size, count),
            is_settled: vec![false; count],
            candidates: vec![(0.0, 0); count],
            updates: 0,
        };
        polyhedron.project(&mut vec![0.0; size]).map_err(Error::from)?;
        Ok(polyhedron)
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        if !is_finite(z) {
            z.fill(f64::NAN);
            return Ok(());
        }
        // Each rotation adds a rounding error to the factorisation, so it is renewed now and then.
        if self.updates > 2000 + 20 * self.bounds.len().min(z.len()) {
            self.active.clear();
            self.updates = 0;
        }
        // Rounding is relative to the largest point on the way.
        let mut scale = norm(z);
        self.warm_start(z);
        let normals = Arc::clone(&self.normals);
        let bounds = Arc::clone(&self.bounds);
        let size = z.len();
        let normal = |constraint: usize| &normals[constraint * size..][..size];
        for _ in 0..100 + 10 * bounds.len() {
            scale = scale.max(norm(z));
            let violation = |constraint: usize, x: &[f64]| {
                let excess = dot(normal(constraint), x) - bounds[constraint];
                (excess > 4e-15 * (scale + bounds[constraint].abs())).then_some(excess)
            };
            let mut count = 0;
            for constraint in (0..bounds.len()).filter(|&constraint| !self.is_settled[constraint]) {
                if let Some(excess) = violation(constraint, z) {
                    self.candidates[count] = (excess, constraint);
                    count += 1;
                }
            }
            if count == 0 {
                return Ok(());
            }
            self.candidates[..count].sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            for place in 0..count {
                let constraint = self.candidates[place].1;
                if let Some(excess) = violation(constraint, z) {
                    interrupt::check()?;
                    self.enforce(constraint, normal(constraint), excess, scale, z)?;
                }
            }
        }
        Err(Halt::Failed("the projection onto the polyhedron does not settle; its rows are nearly dependent".into()))
    }

    /// Projects `z` onto those of the last active constraints that still push outwards.
    fn warm_start(&mut self, z: &mut [f64]) {
        self.active.split(z, true);
        loop {
            let weights = self.active.weights[..self.active.members().len()].iter().enumerate();
            let Some((place, _)) = weights.filter(|(_, weight)| **weight < 0.0).min_by(|a, b| a.1.total_cmp(b.1))
            else {
                break;
            };
            self.active.remove(place);
            self.updates += 1;
        }
        self.active.multipliers.copy_from_slice(&self.active.weights);
        z.copy_from_slice(&self.active.remainder);
        self.settle_only_active();
    }

    fn settle_only_active(&mut self) {
        self.is_settled.fill(false);
        self.active.members().iter().for_each(|&constraint| self.is_settled[constraint] = true);
    }

    /// Moves `x` onto a violated constraint, releasing those whose multipliers reach zero on the way.
    fn enforce(
        &mut self,
        constraint: usize,
        normal: &[f64],
        mut excess: f64,
        scale: f64,
        x: &mut [f64],
    ) -> Result<(), Halt> {
        let mut multiplier = 0.0;
        self.active.split(normal, false);
        loop {
            let active = &mut self.active;
            let count = active.members().len();
            let length = norm(&active.remainder);
            let is_dependent = length <= DEPENDENT || active.is_full();
            // The active constraints carry their rounding into one that is a combination of them.
            let amplification = 1.0 + active.weights[..count].iter().map(|weight| weight.abs()).sum::<f64>();
            if is_dependent
                && multiplier == 0.0
                && excess <= 1e-14 * amplification * (scale + self.bounds[constraint].abs())
            {
                self.is_settled[constraint] = true;
                return Ok(());
            }
            let full_step = if is_dependent { f64::INFINITY } else { excess / (length * length) };
            let blocking = (0..count)
                .filter(|&k| active.weights[k] > 1e-13 * amplification)
                .map(|k| (active.multipliers[k].max(0.0) / active.weights[k], k))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|&(step, _)| step < full_step);
            let step = blocking.map_or(full_step, |(step, _)| step);
            if !step.is_finite() {
                return Err(Halt::Failed(format!(
                    "the polyhedron is empty: row {} cannot hold with the others",
                    constraint + 1
                )));
            }
            add_scaled(x, -step, &active.remainder);
            add_scaled(&mut active.multipliers[..count], -step, &active.weights);
            multiplier += step;
            excess -= step * length * length;
            self.updates += 1;
            let Some((_, place)) = blocking else {
                active.add(constraint, self.bounds[constraint], multiplier);
                self.is_settled[constraint] = true;
                return Ok(());
            };
            active.remove(place);
            self.settle_only_active();
        }
    }
}
