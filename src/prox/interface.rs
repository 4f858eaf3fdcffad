//! What a method and a metric ask of g.

use std::any::Any;

use dyn_clone::DynClone;

use crate::base::Halt;
use crate::linalg::combine;

/// As its step vanishes, a prox tends to the projection onto the points where g is finite. A user's prox may divide
/// by its step, so this stands for 0.
pub(crate) const VANISHING_STEP: f64 = 1e-100;

/// A convex g of your own: a penalty, or a set to stay in. Each run gets its own clone, which may keep scratch space.
///
/// ```
/// use phibench::{Halt, Problem, Prox, Solver};
///
/// /// g(x) = Σ max(x_i, 0)
/// #[derive(Clone)]
/// struct Hinge;
///
/// impl Prox for Hinge {
///     fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
///         z.iter_mut().for_each(|z| *z -= z.clamp(0.0, step));
///         Ok(())
///     }
///
///     fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
///         Ok(x.iter().map(|x| x.max(0.0)).sum())
///     }
/// }
///
/// let problem = Problem::new(vec![0.0], |x, out| Ok(out[0] = x[0] - 3.0)).with_prox(Hinge);
/// assert_eq!(Solver::new(problem, 1).run_builtin("ForwardBackward(step: 1)")?.solution(), [2.0]);
/// # Ok::<(), phibench::Error>(())
/// ```
pub trait Prox: Any + DynClone + Send + Sync {
    /// Replaces `z` by the proximal point of `step`·g, the x with the least `step`·g(x) + ½‖x − z‖².
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt>;

    /// g(x), at an x where it is finite. For a set that is 0.
    fn value(&mut self, x: &[f64]) -> Result<f64, Halt>;

    /// Whether g is 0 on a set and infinite elsewhere, so that [`Self::prox`] projects. Some methods need that.
    fn is_set(&self) -> bool {
        false
    }

    /// Replaces `z` by the nearest point where g is finite. Only a penalty that is infinite somewhere must define it.
    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        if self.is_set() { self.prox(z, 1.0) } else { Ok(()) }
    }

    /// Sets `out` to the proximal point of `base − step·direction`. Some g can do that in one pass.
    #[doc(hidden)]
    fn descend(&mut self, out: &mut [f64], base: &[f64], step: f64, direction: &[f64]) -> Result<(), Halt> {
        combine(out, [base, direction], move |[x, d]| x - step * d);
        self.prox(out, step)
    }

    /// Whether g may be infinite somewhere, so that [`Self::project`] can move a point.
    #[doc(hidden)]
    fn constrains(&self) -> bool {
        self.is_set()
    }

    /// Whether [`Self::value`] is known. Without it there is no J.
    #[doc(hidden)]
    fn has_value(&self) -> bool {
        true
    }

    /// Where g is made of simplices on `size` components, the components and the total of each.
    #[doc(hidden)]
    fn simplices(&self, _size: usize) -> Option<Vec<(usize, f64)>> {
        None
    }

    /// g\* on `size` components, where more is known of it than Moreau's identity tells.
    #[doc(hidden)]
    fn known_conjugate(&self, _size: usize) -> Option<Box<dyn Prox>> {
        None
    }
}

dyn_clone::clone_trait_object!(Prox);

impl dyn Prox {
    pub(crate) fn downcast<G: Prox>(&self) -> Option<&G> {
        (self as &dyn Any).downcast_ref()
    }
}

/// A closed convex set. Each is a [`Prox`] of value 0.
pub(crate) trait Set: Clone + Send + Sync + 'static {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt>;

    fn is_whole_space(&self) -> bool {
        false
    }

    /// As [`Prox::simplices`].
    fn as_simplices(&self, _size: usize) -> Option<Vec<(usize, f64)>> {
        None
    }

    /// Its support function, which is its conjugate, where that is known.
    fn support(&self, _size: usize) -> Option<Box<dyn Prox>> {
        None
    }
}

#[derive(Clone)]
pub(crate) struct Indicator<S>(pub S);

impl<S: Set> Prox for Indicator<S> {
    fn prox(&mut self, z: &mut [f64], _: f64) -> Result<(), Halt> {
        self.0.project_onto(z)
    }

    fn value(&mut self, _: &[f64]) -> Result<f64, Halt> {
        Ok(0.0)
    }

    fn is_set(&self) -> bool {
        true
    }

    fn constrains(&self) -> bool {
        !self.0.is_whole_space()
    }

    fn simplices(&self, size: usize) -> Option<Vec<(usize, f64)>> {
        self.0.as_simplices(size)
    }

    fn known_conjugate(&self, size: usize) -> Option<Box<dyn Prox>> {
        self.0.support(size)
    }
}

pub(crate) fn indicator(set: impl Set) -> Box<dyn Prox> {
    Box::new(Indicator(set))
}
