//! The projection onto Ax = b, through an orthonormal basis of A's rows.

use std::sync::Arc;

use super::interface::{Set, indicator};
use super::{Family, Prox, constraints};
use crate::base::{Error, Halt, Result, interrupt};
use crate::linalg::{Stream, add_scaled, dot, norm, update};
use crate::schema::{Args, Kind, Param, Spec};

/// A row with less than this share of it outside the span of the earlier ones depends on them.
const DEPENDENT: f64 = 1e-11;

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Hyperplanes",
        "Ax = b; rows may be repeated or dependent",
        &[
            Param::required("matrix", Kind::Matrix, "[[1, 1]]", "A, a row per equation"),
            Param::required("values", Kind::VECTOR, "[1]", "b"),
        ],
    )
    .listed("Sets", "Hyperplanes (affine set)"),
    build,
};

/// ⟨normal, x⟩ = value
struct Plane {
    normal: Vec<f64>,
    value: f64,
}

fn build(args: &Args, size: usize, stream: &mut Stream) -> Result<Box<dyn Prox>> {
    let matrix = constraints(args, size, stream)?;
    let values = args.vector_of("values", matrix.shape().0, "rows", stream)?;
    let mut planes: Vec<Plane> = Vec::new();
    for (row, (normal, mut value)) in matrix.into_entries().chunks_exact(size).zip(values).enumerate() {
        interrupt::check()?;
        let mut normal = normal.to_vec();
        let length = norm(&normal);
        let mut largest_term = value.abs();
        // Gram and Schmidt's method. The second sweep removes what rounding left of the first.
        for earlier in planes.iter().chain(&planes) {
            let along = dot(&earlier.normal, &normal);
            add_scaled(&mut normal, -along, &earlier.normal);
            value -= along * earlier.value;
            largest_term = largest_term.max((length * earlier.value).abs());
        }
        let rest = norm(&normal);
        if rest > DEPENDENT * length {
            update(&mut normal, [], move |entry, []| entry / rest);
            planes.push(Plane { normal, value: value / rest });
        } else if value.abs() > 100.0 * DEPENDENT * largest_term {
            return Err(Error::input(format!("the set is empty: row {} cannot hold with those before it", row + 1)));
        }
    }
    Ok(indicator(Hyperplanes(planes.into())))
}

/// Planes with orthonormal normals, so that they can be projected onto in turn.
#[derive(Clone)]
struct Hyperplanes(Arc<[Plane]>);

impl Set for Hyperplanes {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        for Plane { normal, value } in self.0.iter() {
            add_scaled(z, value - dot(normal, z), normal);
        }
        Ok(())
    }
}
