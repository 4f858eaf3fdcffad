//! The exact prox of the total variation of a signal, by the direct algorithm of Condat 2013.
//!
//! The result is constant on pieces, and the running sum u of z − x stays within ±λ. A piece is lengthened for as long
//! as some value for it keeps u there. When none does, it ends where that value was last forced.

use super::conjugate::Moreau;
use super::{Family, Prox, WEIGHT};
use crate::base::Halt;
use crate::linalg::{is_finite, sum};
use crate::schema::Spec;

pub static FAMILY: Family = Family {
    spec: Spec::positional("TotalVariation", "The penalty weight·Σ|x[i+1] − x[i]|", &[WEIGHT])
        .listed("Penalties", "Total variation (TV, fused lasso)"),
    build: |args, _, _| Ok(Box::new(TotalVariation { weight: args.number("weight")? })),
};

#[derive(Clone, Copy)]
struct TotalVariation {
    weight: f64,
}

/// The least or the greatest value that the open piece may have.
#[derive(Clone, Copy)]
struct Candidate {
    value: f64,
    /// u at the end of the piece so far, if it had that value.
    running_sum: f64,
    /// The piece's length when the value was last forced.
    length: usize,
}

/// The value and length of the first piece of `z`, and u after it. `entering` is u before it.
fn first_piece(z: &[f64], lambda: f64, entering: f64) -> (f64, usize, f64) {
    let mut low = Candidate { value: z[0] + entering - lambda, running_sum: lambda, length: 1 };
    let mut high = Candidate { value: z[0] + entering + lambda, running_sum: -lambda, length: 1 };
    for (length, next) in (2..).zip(&z[1..]) {
        low.running_sum += next - low.value;
        high.running_sum += next - high.value;
        if low.running_sum < -lambda {
            return (low.value, low.length, lambda);
        }
        if high.running_sum > lambda {
            return (high.value, high.length, -lambda);
        }
        if low.running_sum >= lambda {
            low = Candidate {
                value: low.value + (low.running_sum - lambda) / length as f64,
                running_sum: lambda,
                length,
            };
        }
        if high.running_sum <= -lambda {
            high = Candidate {
                value: high.value + (high.running_sum + lambda) / length as f64,
                running_sum: -lambda,
                length,
            };
        }
    }
    // After the last component u must be 0.
    if low.running_sum < 0.0 {
        (low.value, low.length, lambda)
    } else if high.running_sum > 0.0 {
        (high.value, high.length, -lambda)
    } else {
        (low.value + low.running_sum / z.len() as f64, z.len(), 0.0)
    }
}

impl Prox for TotalVariation {
    fn prox(&mut self, mut z: &mut [f64], step: f64) -> Result<(), Halt> {
        if !is_finite(z) {
            z.fill(f64::NAN);
            return Ok(());
        }
        // Any λ past this gives the mean, and a huge one would cancel it.
        let lambda = (step * self.weight).min(2.0 * sum([z], |[z]| z.abs()));
        let mut entering = 0.0;
        while !z.is_empty() {
            let (value, length, leaving) = first_piece(z, lambda, entering);
            z.split_off_mut(..length).unwrap_or_default().fill(value);
            entering = leaving;
        }
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        Ok(self.weight * sum([&x[1..], x], |[next, x]| (next - x).abs()))
    }

    fn known_conjugate(&self, size: usize) -> Option<Box<dyn Prox>> {
        Some(Moreau::of(Box::new(*self), size).into_set())
    }
}
