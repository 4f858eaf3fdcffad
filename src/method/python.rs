use super::{Build, Family};
use crate::operator::ANY_VALUE;
use crate::schema::python::{self, Hook};

pub static BUILD: Hook<Build> = Hook::new();

pub(super) static FAMILY: Family = Family::new(
    python::spec("Your own method, as a Python generator; further fields are its keywords").open(ANY_VALUE),
    |args, start| BUILD.get()?(args, start),
);
