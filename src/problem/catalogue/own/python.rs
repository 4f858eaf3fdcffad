use crate::base::Result;
use crate::linalg::Stream;
use crate::operator::ANY_VALUE;
use crate::problem::{Family, Problem};
use crate::schema::python::{FILE, Hook, NAME, OBJECT};
use crate::schema::{Args, Kind, Param, Spec};

pub static BUILD: Hook<fn(&Args, &mut Stream) -> Result<Problem>> = Hook::new();

pub static ADD_METRICS: Hook<fn(&Args, &mut Problem) -> Result<()>> = Hook::new();

const FIXED: Param = Param::optional("fixed", Kind::Flag, "true", "the seed does not change it, so it is built once");

pub(crate) static FAMILY: Family = Family::new(
    Spec::new(
        NAME,
        "Your own problem in Python, or a function of `rng` that returns one; further fields are its keywords",
        &[FILE, OBJECT, FIXED],
    )
    .listed("Your own", "Python (NumPy)")
    .open(ANY_VALUE),
    |args, stream| BUILD.get()?(args, stream),
)
.random_if(|args| !args.flag(FIXED.name))
.sized(|_| Ok([0.0; 2]));
