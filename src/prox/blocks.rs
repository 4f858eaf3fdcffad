use super::conjugate::conjugate;
use super::{Family, G, Prox};
use crate::base::{Halt, Result};
use crate::linalg::Stream;
use crate::schema::{Args, Kind, Param, Spec};

static BLOCK: Spec = Spec::positional(
    "",
    "A part of x",
    &[
        Param::required("size", Kind::COUNT, "1", "how many consecutive components"),
        Param::required("g", G, "Free", "their set or penalty"),
    ],
);

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Blocks",
        "A set or penalty for each consecutive part of x",
        &[Param::required(
            "blocks",
            Kind::List(&Kind::Record(&BLOCK)),
            "[(1, Free), (1, Orthant)]",
            "pairs of size and g",
        )],
    )
    .listed("Built from others", "Blocks (separable sum)"),
    build,
};

fn build(args: &Args, size: usize, stream: &mut Stream) -> Result<Box<dyn Prox>> {
    let written = args.calls("blocks");
    let sizes = written.iter().map(|block| block.count("size")).collect::<Result<Vec<_>>>()?;
    let total = sizes.iter().fold(0, |total: usize, size| total.saturating_add(*size));
    if total != size {
        return Err(args.error("blocks", format!("the blocks cover {total} components, but there are {size} unknowns")));
    }
    let built =
        written.iter().zip(sizes).map(|(block, size)| Ok((size, super::build(&block.call("g"), size, stream)?)));
    Ok(blocks(built.collect::<Result<_>>()?))
}

/// The sum of several g on consecutive blocks of x. Each comes with the number of its components.
pub fn blocks(parts: Vec<(usize, Box<dyn Prox>)>) -> Box<dyn Prox> {
    Box::new(Blocks(parts))
}

#[derive(Clone)]
struct Blocks(Vec<(usize, Box<dyn Prox>)>);

impl Blocks {
    /// Each g with its components' places.
    fn parts(&mut self) -> impl Iterator<Item = (&mut Box<dyn Prox>, std::ops::Range<usize>)> {
        self.0.iter_mut().scan(0, |end, (size, g)| {
            *end += *size;
            Some((g, *end - *size..*end))
        })
    }
}

impl Prox for Blocks {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        self.parts().try_for_each(|(g, part)| g.prox(&mut z[part], step))
    }

    fn descend(&mut self, out: &mut [f64], base: &[f64], step: f64, direction: &[f64]) -> Result<(), Halt> {
        self.parts()
            .try_for_each(|(g, part)| g.descend(&mut out[part.clone()], &base[part.clone()], step, &direction[part]))
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        self.parts().try_for_each(|(g, part)| g.project(&mut z[part]))
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.parts().map(|(g, part)| g.value(&x[part])).sum()
    }

    fn is_set(&self) -> bool {
        self.0.iter().all(|(_, g)| g.is_set())
    }

    fn constrains(&self) -> bool {
        self.0.iter().any(|(_, g)| g.constrains())
    }

    fn has_value(&self) -> bool {
        self.0.iter().all(|(_, g)| g.has_value())
    }

    fn simplices(&self, _: usize) -> Option<Vec<(usize, f64)>> {
        let of_parts: Option<Vec<_>> = self.0.iter().map(|(size, g)| g.simplices(*size)).collect();
        of_parts.map(|parts| parts.concat())
    }

    fn known_conjugate(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(blocks(self.0.iter().map(|(size, g)| (*size, conjugate(g.clone(), *size))).collect()))
    }
}
