//! How a preset writes g.

use super::Prox;
use crate::base::{Result, limits};
use crate::schema::{Args, Interval, Kind, Param, Spec};

pub const G: Kind = Kind::Choice(|| SPECS.iter().collect());

static BLOCK: Spec = Spec::positional(
    "",
    "A part of x",
    &[
        Param::required("size", Kind::Count(Interval::NATURAL), "1", "how many consecutive components"),
        Param::required("g", G, "Free", "their set or penalty"),
    ],
);

static SPECS: [Spec; 8] = [
    Spec::positional("Free", "No constraint and no penalty", &[]),
    Spec::positional("Orthant", "x ≥ 0", &[]),
    Spec::positional(
        "Box",
        "low ≤ x ≤ high in every component",
        &[
            Param::required("low", Kind::Number(Interval::EXTENDED), "-1", "the lower bound, or -inf"),
            Param::required("high", Kind::Number(Interval::EXTENDED), "1", "the upper bound, or inf"),
        ],
    ),
    Spec::positional(
        "Ball",
        "‖x‖ ≤ radius",
        &[Param::required("radius", Kind::Number(Interval::POSITIVE), "1", "the radius about 0")],
    ),
    Spec::positional(
        "Simplex",
        "x ≥ 0 with Σx = total",
        &[Param::required("total", Kind::Number(Interval::POSITIVE), "1", "the sum of the components")],
    ),
    Spec::positional(
        "L1",
        "The penalty weight·‖x‖₁",
        &[Param::required("weight", Kind::Number(Interval::NON_NEGATIVE), "1", "the penalty's weight")],
    ),
    Spec::positional(
        "Polyhedron",
        "Bx ≤ b; rows may be repeated or dependent",
        &[
            Param::required("matrix", Kind::Matrix, "[[1, 1]]", "B, a row per constraint"),
            Param::required("bound", Kind::Vector, "[1]", "b"),
        ],
    ),
    Spec::positional(
        "Blocks",
        "A set or penalty for each consecutive part of x",
        &[Param::required(
            "blocks",
            Kind::List(&Kind::Record(&BLOCK)),
            "[(1, Free), (1, Orthant)]",
            "pairs of size and g",
        )],
    ),
];

/// The g that `args` describes, for `size` unknowns.
pub fn build(args: &Args, size: usize) -> Result<Prox> {
    Ok(match args.name() {
        "Orthant" => Prox::ORTHANT,
        "Box" => {
            let (low, high) = (args.number("low")?, args.number("high")?);
            if low > high || low == f64::INFINITY || high == f64::NEG_INFINITY {
                return Err(args.error("high", format!("the box from {low} to {high} is empty")));
            }
            Prox::Box { low, high }
        }
        "Ball" => Prox::Ball { radius: args.number("radius")? },
        "Simplex" => Prox::simplex(args.number("total")?),
        "L1" => Prox::L1 { weight: args.number("weight")? },
        "Polyhedron" => {
            let matrix = args.matrix("matrix")?;
            let (height, width) = matrix.shape();
            if width != size {
                return Err(
                    args.error("matrix", format!("the matrix has {width} columns, but there are {size} unknowns"))
                );
            }
            let bounds = args.vector_of("bound", height, "rows")?;
            limits::reserve(7.0 * height as f64 * width as f64, "the polyhedron")
                .and_then(|()| super::polyhedron(matrix.into_entries(), bounds))
                .map_err(|error| error.at(&args.node.span))?
        }
        "Blocks" => {
            let blocks = args.calls("blocks");
            let sizes = blocks.iter().map(|block| block.count("size")).collect::<Result<Vec<_>>>()?;
            let total = sizes.iter().fold(0, |total: usize, size| total.saturating_add(*size));
            if total != size {
                return Err(
                    args.error("blocks", format!("the blocks cover {total} components, but there are {size} unknowns"))
                );
            }
            let built = blocks.iter().zip(sizes).map(|(block, size)| Ok((size, build(&block.call("g"), size)?)));
            Prox::Blocks(built.collect::<Result<_>>()?)
        }
        _ => Prox::Free,
    })
}
