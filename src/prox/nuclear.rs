//! The sum of a matrix's singular values, as a penalty and as a bound. Each acts on those values as its ℓ₁ twin would.

use super::interface::indicator;
use super::l1_ball::L1Ball;
use super::{Family, Prox, RADIUS, WEIGHT, divisor, l1};
use crate::base::{Halt, Result, limits};
use crate::linalg::{Singular, is_finite};
use crate::schema::{Args, Kind, Param, Spec};

const ROWS: Param = Param::required("rows", Kind::COUNT, "1", "of the matrix that lies in x row by row");

pub static NORM: Family = Family {
    spec: Spec::positional("Nuclear", "The penalty weight·(the sum of the singular values)", &[WEIGHT, ROWS])
        .listed("Matrices", "Nuclear norm (trace norm, low rank)"),
    build: |args, size, _| {
        let weight = args.number("weight")?;
        build(args, size, |_| l1(weight))
    },
};

pub static BALL: Family = Family {
    spec: Spec::positional("NuclearBall", "The singular values sum to at most the radius", &[RADIUS, ROWS])
        .listed("Matrices", "Nuclear ball"),
    build: |args, size, _| {
        let radius = args.number("radius")?;
        build(args, size, |rank| indicator(L1Ball::new(radius, rank)))
    },
};

fn build(args: &Args, size: usize, of_values: impl FnOnce(usize) -> Box<dyn Prox>) -> Result<Box<dyn Prox>> {
    let rows = divisor(args, "rows", size)?;
    limits::reserve(12.0 * size as f64, "the decomposition")?;
    let rank = rows.min(size / rows);
    Ok(Box::new(Spectral {
        of_values: of_values(rank),
        singular: Singular::new(rows, size / rows),
        values: vec![0.0; rank],
    }))
}

#[derive(Clone)]
struct Spectral {
    of_values: Box<dyn Prox>,
    singular: Singular,
    /// The new singular values.
    values: Vec<f64>,
}

impl Prox for Spectral {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        if !is_finite(z) {
            z.fill(f64::NAN);
            return Ok(());
        }
        self.singular.decompose(z)?;
        self.values.copy_from_slice(&self.singular.values);
        self.of_values.prox(&mut self.values, step)?;
        if self.values != self.singular.values {
            self.singular.recompose(&self.values, z)?;
        }
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        if self.is_set() {
            return Ok(0.0);
        }
        if !is_finite(x) {
            return Ok(f64::NAN);
        }
        self.singular.decompose(x)?;
        self.of_values.value(&self.singular.values)
    }

    fn is_set(&self) -> bool {
        self.of_values.is_set()
    }

    fn constrains(&self) -> bool {
        self.of_values.constrains()
    }

    fn known_conjugate(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(Box::new(Self { of_values: self.of_values.known_conjugate(self.values.len())?, ..self.clone() }))
    }
}
