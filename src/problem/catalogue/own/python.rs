//! A problem that Python defines.

use crate::base::Result;
use crate::linalg::Stream;
use crate::operator::ANY_VALUE;
use crate::problem::{Family, Problem};
use crate::schema::python::{FILE, NAME, OBJECT};
use crate::schema::{Args, Kind, Param, Spec};

/// The package's builders, which the preset's host carries.
pub struct FromPython {
    pub build: fn(&Args, &mut Stream) -> Result<Problem>,
    /// Adds the metrics of a Python dict to a built-in problem.
    pub add_metrics: fn(&Args, &mut Problem) -> Result<()>,
}

const FIXED: Param = Param::optional("fixed", Kind::Flag, "true", "the seed does not change it, so it is built once");

pub(crate) static FAMILY: Family = Family::new(
    Spec::new(
        NAME,
        "Your own problem in Python, or a function of `rng` that returns one; further fields are its keywords",
        &[FILE, OBJECT, FIXED],
    )
    .listed("Your own", "Python (NumPy)")
    .open(ANY_VALUE),
    |args, stream| (args.host().builder::<FromPython>()?.build)(args, stream),
)
.random_if(|args| !args.flag(FIXED.name))
.sized(|_| Ok([0.0; 2]));
