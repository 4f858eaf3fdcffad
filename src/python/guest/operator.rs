//! A linear map that Python applies.

use pyo3::prelude::*;

use super::callback::Callback;
use super::{WORK_OF_A_CALL, with_object};
use crate::base::text::short;
use crate::base::{Error, Halt, Result};
use crate::linalg::{Stream, dot, norm};
use crate::operator::{Linear, LinearMap};
use crate::python::errors;
use crate::schema::Args;

const TRIALS: usize = 2;
/// Relative. An operator in single precision stays well within it.
const TOLERANCE: f64 = 1e-4;

#[derive(Clone)]
struct PythonMap {
    height: usize,
    width: usize,
    matvec: Callback,
    rmatvec: Callback,
}

pub fn build(args: &Args) -> Result<LinearMap> {
    let mut map = with_object(args, "operator", |object| {
        let (height, width) = object.getattr("shape")?.extract()?;
        let matvec = Callback::new("matvec", object.getattr("matvec")?.unbind(), &[width]);
        let rmatvec = Callback::new("rmatvec", object.getattr("rmatvec")?.unbind(), &[height]);
        Ok(PythonMap { height, width, matvec, rmatvec })
    })?;
    // An exception at vectors that we chose is left for the run to meet.
    match errors::catching(|| map.unequal_products()).0 {
        Err(Halt::Interrupted) => Err(Halt::Interrupted.into()),
        Ok(Some(products)) => {
            let [forward, backward] = products.map(|product| short(product, 6));
            Err(Error::input(format!(
                "`rmatvec` is not the adjoint of `matvec`: for random u and v, ⟨matvec(u), v⟩ is {forward}, but \
                 ⟨u, rmatvec(v)⟩ is {backward}"
            ))
            .at(&args.node.span))
        }
        _ => Ok(Box::new(map)),
    }
}

impl PythonMap {
    /// ⟨Ku, v⟩ and ⟨u, Kᵀv⟩, for random u and v at which they differ. A wrong adjoint leads a method to a wrong point.
    fn unequal_products(&mut self) -> Result<Option<[f64; 2]>, Halt> {
        let mut stream = Stream::new(1);
        for _ in 0..TRIALS {
            let [u, v] = [self.width, self.height].map(|size| stream.vector(size, -1.0, 1.0));
            let mut image = vec![0.0; self.height];
            let mut back = vec![0.0; self.width];
            self.apply(&u, &mut image)?;
            self.apply_transposed(&v, &mut back)?;
            let products = [dot(&image, &v), dot(&u, &back)];
            // A product with random signs is about as large as the other factor's norm.
            if (products[0] - products[1]).abs() > TOLERANCE * (norm(&image) + norm(&back)) {
                return Ok(Some(products));
            }
        }
        Ok(None)
    }
}

impl Linear for PythonMap {
    fn shape(&self) -> (usize, usize) {
        (self.height, self.width)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.matvec.vector(x, out, Some(&[self.height]))
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.rmatvec.vector(y, out, Some(&[self.width]))
    }

    fn work(&self) -> usize {
        WORK_OF_A_CALL + self.height + self.width
    }
}
