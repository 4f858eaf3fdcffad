//! What the literature proves of a method, and for which problems.
//!
//! The manual, the window's list of methods and Python's help all show this. The tests hunt for a counterexample among
//! the problems that it names.

/// The problems that a theorem is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Assumption {
    Monotone,
    /// With a g that is no set, only a monotone F is covered.
    Pseudomonotone,
    /// F is the gradient of a convex f.
    Convex,
    /// F is the gradient of any f.
    Smooth,
    /// The problem is f(x) + g(x) + h(Kx), with convex terms.
    Split,
}

#[derive(Clone, Copy, Debug)]
pub struct Guarantee {
    pub assumption: Assumption,
    /// Whether F need only be Lipschitz near each point, as it is for a polynomial.
    is_local: bool,
    /// What follows, as a clause.
    conclusion: &'static str,
}

pub(super) const CONVERGES: &str = "the iterates converge to a solution";
pub(super) const CONVERGES_WITH_GAP: &str =
    "the iterates converge to a solution, and the gap of their weighted mean is O(1/n)";
pub(super) const CONVERGES_TO_LEAST_NORM: &str = "the iterates converge in norm to the solution of least norm";
pub(super) const RESIDUAL_FALLS: &str = "the natural residual is O(1/n)";
pub(super) const LIMITS_ARE_STATIONARY: &str = "every limit point is stationary, and so a solution if f is convex";

impl Assumption {
    /// The guarantee that `conclusion` holds under this assumption, for a Lipschitz F.
    pub(super) const fn gives(self, conclusion: &'static str) -> Guarantee {
        Guarantee { assumption: self, is_local: false, conclusion }
    }

    /// The same, for an F that is locally Lipschitz.
    pub(super) const fn locally_gives(self, conclusion: &'static str) -> Guarantee {
        Guarantee { is_local: true, ..self.gives(conclusion) }
    }
}

impl Guarantee {
    /// The theorem, as a sentence.
    pub(super) fn statement(self) -> String {
        let lipschitz = if self.is_local { "locally Lipschitz" } else { "Lipschitz" };
        let condition = match self.assumption {
            Assumption::Monotone => format!("F is monotone and {lipschitz}"),
            Assumption::Pseudomonotone => {
                format!("F is pseudomonotone (monotone, where g is a penalty) and {lipschitz}")
            }
            Assumption::Convex => format!("f is convex and ∇f is {lipschitz}"),
            Assumption::Smooth => format!("∇f is {lipschitz}"),
            Assumption::Split => format!("the terms are convex, and any ∇f is {lipschitz}"),
        };
        format!("If {condition}, then {}.", self.conclusion)
    }
}
