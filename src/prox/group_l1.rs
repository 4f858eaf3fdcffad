use super::interface::{Set, indicator};
use super::l2::shortening;
use super::{Family, Prox, WEIGHT, divisor};
use crate::base::Halt;
use crate::linalg::{norm, vectorised};
use crate::schema::{Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "GroupL1",
        "The penalty weight·Σ‖group‖, over groups of consecutive components",
        &[WEIGHT, Param::required("size", Kind::COUNT, "1", "of each group")],
    )
    .listed("Penalties", "Group ℓ₁ (group lasso)"),
    build: |args, size, _| Ok(group_l1(args.number("weight")?, divisor(args, "size", size)?)),
};

pub fn group_l1(weight: f64, size: usize) -> Box<dyn Prox> {
    Box::new(GroupL1 { weight, size })
}

/// Multiplies each group by `factor` of its length.
fn scale_groups(z: &mut [f64], size: usize, factor: impl Fn(f64) -> f64) {
    if size == 2 {
        // The gradient of an image has a million pairs, which need a loop without calls.
        return vectorised!(for [a, b] in z.as_chunks_mut().0 {
            let factor = factor((*a * *a + *b * *b).sqrt());
            *a *= factor;
            *b *= factor;
        });
    }
    for group in z.chunks_exact_mut(size) {
        let factor = factor(norm(group));
        group.iter_mut().for_each(|component| *component *= factor);
    }
}

#[derive(Clone)]
struct GroupL1 {
    weight: f64,
    size: usize,
}

impl Prox for GroupL1 {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        let threshold = step * self.weight;
        scale_groups(z, self.size, move |length| shortening(length, threshold));
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        let lengths: f64 = match self.size {
            2 => x.as_chunks().0.iter().map(|[a, b]| (a * a + b * b).sqrt()).sum(),
            size => x.chunks_exact(size).map(norm).sum(),
        };
        Ok(self.weight * lengths)
    }

    fn known_conjugate(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(indicator(Balls { radius: self.weight, size: self.size }))
    }
}

/// The set in which each group lies in a ball.
#[derive(Clone)]
struct Balls {
    radius: f64,
    size: usize,
}

impl Set for Balls {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        let radius = self.radius;
        scale_groups(z, self.size, move |length| if length <= radius { 1.0 } else { radius / length });
        Ok(())
    }

    fn support(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(group_l1(self.radius, self.size))
    }
}
