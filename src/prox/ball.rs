use super::interface::{Set, indicator};
use super::l2::L2;
use super::shifted::shifted;
use super::{Family, Prox, RADIUS};
use crate::base::{Halt, Result};
use crate::linalg::{Stream, norm, update};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Ball",
        "‖x − centre‖ ≤ radius",
        &[RADIUS, Param::optional("centre", Kind::VECTOR, "1", "a vector; 0 if left out")],
    )
    .listed("Sets", "Ball"),
    build,
};

fn build(args: &Args, size: usize, stream: &mut Stream) -> Result<Box<dyn Prox>> {
    let ball = ball(args.number("radius")?);
    Ok(if args.has("centre") { shifted(ball, args.vector_of("centre", size, "unknowns", stream)?) } else { ball })
}

pub fn ball(radius: f64) -> Box<dyn Prox> {
    indicator(Ball { radius })
}

#[derive(Clone)]
struct Ball {
    radius: f64,
}

impl Set for Ball {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        let scale = self.radius / norm(z);
        if scale < 1.0 {
            update(z, [], move |z, []| scale * z);
        }
        Ok(())
    }

    fn support(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(Box::new(L2 { weight: self.radius }))
    }
}
