use super::{Family, Prox};
use crate::base::Result;
use crate::schema::Args;
use crate::schema::python::{self, Hook};

type Build = fn(&Args, usize) -> Result<Box<dyn Prox>>;

pub static BUILD: Hook<Build> = Hook::new();

pub(super) static FAMILY: Family = Family {
    spec: python::spec("A Python function of z and the step, or an object with `prox(z, step)`"),
    build: |args, size, _| BUILD.get()?(args, size),
};
