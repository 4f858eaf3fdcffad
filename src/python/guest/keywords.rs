//! The keywords of a Python method or problem, as parameters of a preset.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::{guests, with_object};
use crate::base::Result;
use crate::python::arrays::{to_array, to_matrix};
use crate::schema::{Args, Interval, Kind};
use crate::script::{Declared, Given, Script, Values};

/// The package's `_keywords.Keyword`.
#[derive(FromPyObject)]
struct Keyword {
    name: String,
    /// The default, as a preset writes it.
    default: Option<String>,
    form: String,
    slider: Option<[f64; 2]>,
}

impl Keyword {
    fn declared(self) -> Declared {
        let kind = match self.form.as_str() {
            "flag" => Kind::Flag,
            "count" => Kind::Count(Interval::FINITE),
            _ => Kind::NUMBER,
        };
        match self.default {
            Some(default) => Declared::needed(self.name).with_default(default, kind, self.slider),
            None => Declared::needed(self.name),
        }
    }
}

pub fn declared(args: &Args) -> Result<Script> {
    let role = if args.spec.param("fixed").is_some() { "problem" } else { "method" };
    with_object(args, role, |object| {
        let (name, rule, keywords): (String, String, Vec<Keyword>) =
            guests(object.py())?.call_method1("declaration", (&object, role))?.extract()?;
        Ok(Script::declaring(name, keywords.into_iter().map(Keyword::declared).collect(), rule, String::new()))
    })
}

pub fn to_dict<'py>(py: Python<'py>, script: &Script, values: &Values) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    for (name, given) in values {
        let is_real = |declared: &Declared| declared.name == *name && matches!(declared.kind, Kind::Number(_));
        let value = match given {
            Given::Number(number) => match number.at(1.0) {
                // Sizes and counts must arrive as integers.
                whole if whole.fract() == 0.0 && whole.abs() < 1e15 && !script.parameters.iter().any(is_real) => {
                    (whole as i64).into_bound_py_any(py)?
                }
                number => number.into_bound_py_any(py)?,
            },
            Given::Flag(flag) => flag.into_bound_py_any(py)?,
            Given::Vector(vector) => to_array(py, vector, &[])?,
            Given::Matrix(map) => match map.as_matrix() {
                Some(matrix) => to_matrix(py, matrix)?,
                None => return Err(PyTypeError::new_err(format!("`{name}` can be a matrix, but not an operator"))),
            },
        };
        dict.set_item(name, value)?;
    }
    Ok(dict)
}
