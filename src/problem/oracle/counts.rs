//! What a method has asked of its oracle, and the costs that follow from that.

use crate::problem::{OwnMatrix, Problem};

/// Each call adds to one of these, whatever language the method is written in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Values of the whole F.
    pub(super) operators: u64,
    /// Proximal maps of the whole problem's g.
    pub(super) proxes: u64,
    /// Values of f.
    pub(super) objectives: u64,
    /// Products with K or Kᵀ that were asked for by themselves. So are the three below.
    pub(super) products: u64,
    pub(super) gradients: u64,
    pub(super) primal_proxes: u64,
    pub(super) dual_proxes: u64,
    /// Products with the problem's own matrix, in halves of a value of F.
    matrix_halves: u64,
    /// The entries of the last whole product that have been counted, and that no slice has used yet.
    entries_ahead: u64,
}

impl Counts {
    /// Counts a product with a slice of `entries`, as its share of one with the whole matrix, rounded up.
    pub(super) fn add_slice(&mut self, entries: u64, matrix: &OwnMatrix) {
        if self.entries_ahead < entries {
            let (height, width) = matrix.map.shape();
            self.entries_ahead += height as u64 * width as u64;
            self.matrix_halves += if matrix.is_whole_operator { 2 } else { 1 };
        }
        self.entries_ahead -= entries;
    }

    /// Two products make one value of F. A gradient is part of such a value, so it adds nothing.
    pub fn f_evals(&self) -> u64 {
        self.operators + (self.products + self.matrix_halves).div_ceil(2)
    }

    /// A primal and a dual proximal map make one.
    pub fn prox_evals(&self) -> u64 {
        self.proxes + (self.primal_proxes + self.dual_proxes).div_ceil(2)
    }

    pub fn objective_evals(&self) -> u64 {
        self.objectives
    }

    /// Values of ∇f. Each value of F holds one, where the problem has an f.
    pub fn gradient_evals(&self, problem: &Problem) -> u64 {
        self.gradients + self.operators * u64::from(problem.has_gradient())
    }

    /// Products with K or Kᵀ. Each value of F holds two.
    pub fn operator_products(&self) -> u64 {
        self.products + self.matrix_halves + 2 * self.operators
    }

    /// Proximal maps of h\*. Each of the whole problem holds one, where the unknown is (x, y).
    pub fn dual_prox_evals(&self, problem: &Problem) -> u64 {
        self.dual_proxes + self.proxes * u64::from(problem.primal_size < problem.size)
    }
}
