use std::sync::Arc;

use super::interface::{Set, indicator};
use super::{Family, Prox, free};
use crate::base::{Halt, Result};
use crate::linalg::{Stream, add_scaled, dot, norm, update};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Halfspace",
        "⟨normal, x⟩ ≤ bound",
        &[
            Param::required("normal", Kind::VECTOR, "1", "a vector"),
            Param::required("bound", Kind::NUMBER, "1", "a number"),
        ],
    )
    .listed("Sets", "Half-space"),
    build,
};

fn build(args: &Args, size: usize, stream: &mut Stream) -> Result<Box<dyn Prox>> {
    let mut normal = args.vector_of("normal", size, "unknowns", stream)?;
    let bound = args.number("bound")?;
    let length = norm(&normal);
    if length == 0.0 {
        return if bound >= 0.0 {
            Ok(free())
        } else {
            Err(args.error("normal", "the half-space is empty: its normal is 0"))
        };
    }
    update(&mut normal, [], move |entry, []| entry / length);
    Ok(indicator(Halfspace { normal: normal.into(), bound: bound / length }))
}

#[derive(Clone)]
struct Halfspace {
    /// The normal, of length 1.
    normal: Arc<[f64]>,
    bound: f64,
}

impl Set for Halfspace {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        let excess = dot(&self.normal, z) - self.bound;
        if excess > 0.0 {
            add_scaled(z, -excess, &self.normal);
        }
        Ok(())
    }
}
