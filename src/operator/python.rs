//! A linear map that Python defines.

use super::{Family, LinearMap};
use crate::base::Result;
use crate::schema::{Args, python};

/// The package's builder, which the preset's host carries.
pub struct FromPython(pub fn(&Args) -> Result<LinearMap>);

pub(super) static FAMILY: Family = Family {
    spec: python::spec("A Python object with `shape`, `matvec` and `rmatvec`"),
    build: |args, _| args.host().builder::<FromPython>()?.0(args),
};
