//! The points that a run starts from.

use crate::base::Result;
use crate::data::{Request, Wanted};
use crate::linalg::Stream;
use crate::schema::{Args, Kind, LAWS, Law, Param, Spec, has_draws};

const FORMULA: Kind = Kind::Formula(&["i", "size"]);

static CONSTANT: Spec = Spec::positional(
    "Constant",
    "The same in every component",
    &[Param::required("value", Kind::NUMBER, "1", "the value")],
);
static POINT: Spec =
    Spec::positional("Point", "Written out", &[Param::required("point", Kind::VECTOR, "[1, 1]", "the components")]);

pub(super) const START: Kind = Kind::Either(
    || [&CONSTANT].into_iter().chain(&LAWS).chain([&POINT]).chain(Kind::VECTOR.calls()).collect(),
    &FORMULA,
);

impl super::Plan {
    /// Whether the seed changes the points that runs start from.
    pub fn has_random_start(&self) -> bool {
        let mut points = ["start", "previous"].into_iter().filter_map(|name| self.preset.tree.get(name));
        points.any(|point| has_draws(point) || LAWS.iter().any(|law| law.name == point.name()))
    }
}

/// The vector that the preset's field `name` describes. It has `size` components unless it is given by its own.
pub fn start_vector(preset: &Args, name: &str, size: usize, stream: &mut Stream) -> Result<Vec<f64>> {
    if preset.is_number(name) {
        let formula = preset.scope.formula(preset.get(name), FORMULA)?;
        let vector: Vec<f64> = (1..=size).map(|i| formula.value(&[i as f64, size as f64])).collect();
        return match vector.iter().position(|value| !value.is_finite()) {
            Some(place) => Err(preset.error(name, format!("at i = {} the formula is {}", place + 1, vector[place]))),
            None => Ok(vector),
        };
    }
    let args = preset.call(name);
    match args.name() {
        "Constant" => Ok(vec![args.number("value")?; size]),
        "Point" => args.vector("point", stream),
        law if LAWS.iter().any(|spec| spec.name == law) => Ok(Law::read(&args)?.draw(size, stream)),
        _ => Ok(args.array(Request::of(Wanted::Vector), stream)?.into_entries()),
    }
}
