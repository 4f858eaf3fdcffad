//! What a method has asked of its oracle, and the costs that follow from that.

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
}

impl Counts {
    /// Two products make one value of F. A gradient is part of such a value, so it adds nothing.
    pub fn f_evals(&self) -> u64 {
        self.operators + self.products.div_ceil(2)
    }

    /// A primal and a dual proximal map make one.
    pub fn prox_evals(&self) -> u64 {
        self.proxes + (self.primal_proxes + self.dual_proxes).div_ceil(2)
    }

    pub fn objective_evals(&self) -> u64 {
        self.objectives
    }
}
