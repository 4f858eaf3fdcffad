use super::{Family, LinearMap};
use crate::base::Result;
use crate::schema::Args;
use crate::schema::python::{self, Hook};

pub static BUILD: Hook<fn(&Args) -> Result<LinearMap>> = Hook::new();

pub(super) static FAMILY: Family = Family {
    spec: python::spec("A Python object with `shape`, `matvec` and `rmatvec`"),
    build: |args, _| BUILD.get()?(args),
};
