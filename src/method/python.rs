//! A method that Python defines.

use super::{Build, Family};
use crate::operator::ANY_VALUE;
use crate::schema::python;

/// The package's builder, which the preset's host carries.
pub struct FromPython(pub Build);

pub(super) static FAMILY: Family = Family::new(
    python::spec("Your own method, as a Python generator; further fields are its keywords").open(ANY_VALUE),
    |args, start| args.host().builder::<FromPython>()?.0(args, start),
);
