//! The declarations, from which the package makes its classes, their signatures, docstrings and stubs.

use pyo3::prelude::*;

use super::errors::{Refusal, in_arguments};
use crate::base::{Result, markup, text};
use crate::metric::Metric;
use crate::preset::{Axis, PRESET};
use crate::schema::{self, Fallback, Scope, Value, python};

#[pyclass(frozen, module = "phibench._core")]
pub struct Kind(schema::Kind);

#[pymethods]
impl Kind {
    /// What a value is, unless it is one of the `calls`.
    #[getter]
    fn form(&self) -> &'static str {
        use schema::Kind::*;
        match self.0.written_out() {
            Number(_) | Schedule(_) | Field | Formula(_) => "number",
            Count(_) => "count",
            Flag => "flag",
            Text | Code => "text",
            Name => "name",
            Path => "path",
            Fields => "formulas",
            Vector(schema::Interval::EXTENDED) => "bounds",
            Vector(_) => "vector",
            Matrix => "matrix",
            Anything => "anything",
            Choice(_) | Either(..) | Record(_) => "call",
            List(_) | Nameable(_) => "list",
            Map(_) => "map",
        }
    }

    #[getter]
    fn takes_arrays(&self) -> bool {
        self.0.calls().iter().any(|spec| !spec.is_offered())
    }

    /// The kind of the items of a list or a map.
    #[getter]
    fn item(&self) -> Option<Self> {
        if let schema::Kind::List(item) | schema::Kind::Map(item) = self.0.written_out() {
            Some(Self(*item))
        } else {
            None
        }
    }

    #[getter]
    fn calls(&self) -> Vec<Spec> {
        if let schema::Kind::Record(spec) = self.0 {
            return vec![Spec(spec)];
        }
        self.0.offered().into_iter().map(Spec).collect()
    }
}

#[pyclass(frozen, get_all, module = "phibench._core")]
pub struct Param {
    name: &'static str,
    meaning: &'static str,
    is_required: bool,
    /// It may be left out, but is usually given.
    is_suggested: bool,
    /// The default, as a preset writes it.
    default: Option<&'static str>,
    /// The condition of the theory, or nothing.
    theory: String,
    kind: Py<Kind>,
}

impl Param {
    fn new(py: Python, param: &schema::Param<'static>) -> PyResult<Self> {
        Ok(Self {
            name: param.name,
            meaning: param.meaning,
            is_required: matches!(param.fallback, Fallback::Required(_)),
            is_suggested: param.is_suggested,
            default: if let Fallback::Default(text) = param.fallback { Some(text) } else { None },
            theory: param.theory.map(|theory| format!("{} {}", theory.relation, theory.bound)).unwrap_or_default(),
            kind: Py::new(py, Kind(param.kind))?,
        })
    }
}

#[pyclass(frozen, module = "phibench._core")]
pub struct Spec(&'static schema::Spec);

#[pymethods]
impl Spec {
    fn __eq__(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }

    fn __hash__(&self) -> usize {
        std::ptr::from_ref(self.0).addr()
    }

    #[getter]
    fn name(&self) -> &'static str {
        self.0.name
    }

    #[getter]
    fn is_positional(&self) -> bool {
        self.0.is_positional
    }

    /// Its summary, rule, guarantee and source, as far as it has them.
    #[getter]
    fn paragraphs(&self) -> Vec<String> {
        let schema::Spec { summary, source, .. } = self.0;
        let rule = crate::method::rule::mathematics(self.0);
        let source = if source.is_empty() { String::new() } else { format!("Source: {source}.") };
        let proved = crate::method::what_is_proved(self.0).unwrap_or_default();
        let all = [format!("{summary}."), markup::plain(rule), proved, source];
        all.into_iter().filter(|text| !text.is_empty()).collect()
    }

    #[getter]
    fn params(&self, py: Python) -> PyResult<Vec<Param>> {
        self.0.declared().map(|param| Param::new(py, param)).collect()
    }

    /// The kind of any further parameters.
    #[getter]
    fn extras(&self) -> Option<Kind> {
        self.0.extras.map(Kind)
    }
}

/// The declaration of a whole preset, from which all others can be reached.
#[pyfunction]
pub fn root() -> Spec {
    Spec(&PRESET)
}

/// Checks a call as far as that can be done without a problem or variables.
#[pyfunction]
pub fn check(text: &str, spec: &Spec) -> Result<(), Refusal> {
    let kind = schema::Kind::Record(spec.0);
    let check_numbers = |args: &schema::Args| {
        let mut outcome = Ok(());
        schema::walk(args.node, kind, "", &mut |node, kind, name| {
            if outcome.is_ok() && kind.is_formula() && matches!(node.value, Value::Number(_)) {
                outcome = Scope::new(&[], args.scope.folder).schedule(node, kind, name).map(drop);
            }
        });
        outcome
    };
    schema::with_args(text, kind, check_numbers).map_err(|error| Refusal(in_arguments(text, error)))
}

/// Whether solving one of these problems, a map as a preset writes it, calls Python. Its metrics do not count.
#[pyfunction]
pub fn solves_in_python(problems: &str) -> Result<bool, Refusal> {
    let is_called = |(_, problem): &(schema::Node, schema::Node)| {
        python::calls_in(problem).len() > problem.get("metrics").map_or(0, |metrics| python::calls_in(metrics).len())
    };
    Ok(schema::parse(problems)?.entries().iter().any(is_called))
}

/// Each built-in metric's column, its name in a preset, and whether every result file has it.
#[pyfunction]
pub fn metric_names() -> Vec<(&'static str, String, bool)> {
    Metric::BUILT_IN.iter().map(|metric| (metric.column(), metric.name(), metric.is_standard())).collect()
}

/// What a preset calls the cost of this name, unless that is a metric.
#[pyfunction]
pub fn cost_name(name: &str) -> Option<&'static str> {
    let place = Axis::BUILT_IN.iter().position(|&cost| Some(cost) == super::figure::standard_cost(name))?;
    Some(Axis::KIND.calls()[place].name)
}

/// What a preset calls the variable that sets the parameters of this name.
#[pyfunction]
pub fn variable(name: String) -> String {
    if crate::preset::is_taken(&name) { name + "_" } else { name }
}

#[pyfunction]
pub fn quoted(text: &str) -> String {
    schema::quoted(text)
}

/// Words that name what was probably meant.
#[pyfunction]
pub fn suggestion(unknown: &str, known: Vec<String>) -> String {
    text::suggestion(unknown, known.iter().map(String::as_str))
}
