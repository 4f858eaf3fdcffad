//! A set or a penalty that Python defines.

use super::{Family, Prox};
use crate::base::Result;
use crate::schema::{Args, python};

type Build = fn(&Args, usize) -> Result<Box<dyn Prox>>;

/// The package's builder, which the preset's host carries.
pub struct FromPython(pub Build);

pub(super) static FAMILY: Family = Family {
    spec: python::spec("A Python function of z and the step, or an object with `prox(z, step)`"),
    build: |args, size, _| args.host().builder::<FromPython>()?.0(args, size),
};
