use std::sync::Arc;

use super::conjugate::conjugate;
use super::{Family, G, Prox};
use crate::base::{Halt, Result};
use crate::linalg::{Stream, add_scaled, combine, dot, update};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Shifted",
        "g(x − centre)",
        &[
            Param::required("g", G, "L1(1)", "a set or penalty"),
            Param::required("centre", Kind::VECTOR, "1", "a vector"),
        ],
    )
    .listed("Built from others", "Shifted"),
    build,
};

fn build(args: &Args, size: usize, stream: &mut Stream) -> Result<Box<dyn Prox>> {
    let g = super::build(&args.call("g"), size, stream)?;
    Ok(shifted(g, args.vector_of("centre", size, "unknowns", stream)?))
}

pub fn shifted(g: Box<dyn Prox>, centre: Vec<f64>) -> Box<dyn Prox> {
    Box::new(Shifted { g, moved: centre.clone(), centre: centre.into() })
}

#[derive(Clone)]
struct Shifted {
    g: Box<dyn Prox>,
    centre: Arc<[f64]>,
    /// x − centre
    moved: Vec<f64>,
}

impl Prox for Shifted {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        add_scaled(z, -1.0, &self.centre);
        self.g.prox(z, step)?;
        add_scaled(z, 1.0, &self.centre);
        Ok(())
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        combine(&mut self.moved, [z, &self.centre], |[z, centre]| z - centre);
        self.g.project(&mut self.moved)?;
        // A component that stays must not take on the rounding of the way there and back.
        let back = |z: f64, [moved, centre]: [f64; 2]| if moved == z - centre { z } else { moved + centre };
        update(z, [&self.moved, &self.centre], back);
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        combine(&mut self.moved, [x, &self.centre], |[x, centre]| x - centre);
        self.g.value(&self.moved)
    }

    fn is_set(&self) -> bool {
        self.g.is_set()
    }

    fn constrains(&self) -> bool {
        self.g.constrains()
    }

    fn has_value(&self) -> bool {
        self.g.has_value()
    }

    fn known_conjugate(&self, size: usize) -> Option<Box<dyn Prox>> {
        Some(Box::new(Tilted { g: conjugate(self.g.clone(), size), slope: Arc::clone(&self.centre) }))
    }
}

/// g(y) + ⟨slope, y⟩
#[derive(Clone)]
struct Tilted {
    g: Box<dyn Prox>,
    slope: Arc<[f64]>,
}

impl Prox for Tilted {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        add_scaled(z, -step, &self.slope);
        self.g.prox(z, step)
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        self.g.project(z)
    }

    fn value(&mut self, y: &[f64]) -> Result<f64, Halt> {
        Ok(self.g.value(y)? + dot(&self.slope, y))
    }

    fn constrains(&self) -> bool {
        self.g.constrains()
    }

    fn has_value(&self) -> bool {
        self.g.has_value()
    }

    fn known_conjugate(&self, size: usize) -> Option<Box<dyn Prox>> {
        Some(shifted(conjugate(self.g.clone(), size), self.slope.to_vec()))
    }
}
