//! The `parameters` table with which a script declares what a preset may set.

use mlua::{Lua, Table, Value};

use super::Sandbox;
use crate::base::text::{exact, excerpt, suggestion};
use crate::base::{Error, Result};
use crate::operator::{ANY_VALUE, OPERATOR};
use crate::schema::{Fallback, Interval, Kind, Param, Spec, quoted};

const FIELDS: [&str; 7] = ["default", "kind", "min", "max", "below", "symbol", "meaning"];

/// What a script says that a parameter must be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Any,
    Vector,
    Matrix,
}

#[derive(Clone, Debug)]
pub struct Declared {
    pub name: String,
    /// The default, as RON text.
    pub(super) default: Option<String>,
    /// The kind of a value like its default.
    pub kind: Kind,
    pub(super) form: Form,
    symbol: String,
    meaning: String,
    slider: Option<[f64; 2]>,
    /// The formula that the theory keeps it below.
    below: Option<String>,
    /// What it starts with when it is added, if it may be left without a value.
    example: Option<String>,
    /// Whether a theory bounds it.
    pub has_range: bool,
}

impl Declared {
    /// A parameter without a default, which takes any value.
    pub fn needed(name: String) -> Self {
        Self {
            name,
            default: None,
            kind: Kind::Schedule(Interval::FINITE),
            form: Form::Any,
            symbol: String::new(),
            meaning: String::new(),
            slider: None,
            below: None,
            example: None,
            has_range: false,
        }
    }

    /// A parameter of a rule.
    pub fn like(param: &Param, has_range: bool) -> Self {
        let text = Some(param.fallback.example().to_owned());
        Self {
            default: text.clone().filter(|_| matches!(param.fallback, Fallback::Default(_))),
            example: text.filter(|_| matches!(param.fallback, Fallback::Optional(_))),
            kind: param.kind,
            symbol: param.symbol.to_owned(),
            meaning: param.meaning.to_owned(),
            slider: param.slider,
            has_range,
            ..Self::needed(param.name.to_owned())
        }
    }

    #[cfg(feature = "python")]
    pub fn with_default(self, default: String, kind: Kind, slider: Option<[f64; 2]>) -> Self {
        Self { default: Some(default), kind, slider, ..self }
    }

    pub fn param(&self) -> Param<'_> {
        let needed = |kind, example| Param::required(&self.name, kind, example, &self.meaning);
        let param = match (&self.default, self.form) {
            (Some(default), _) => Param::default(&self.name, self.kind, default, &self.meaning),
            (None, _) if let Some(example) = &self.example => {
                Param::optional(&self.name, self.kind, example, &self.meaning)
            }
            (None, Form::Any) => needed(ANY_VALUE, "1"),
            (None, Form::Vector) => needed(Kind::VECTOR, "Drawn(2, 1, Normal(0, 1))"),
            (None, Form::Matrix) => needed(OPERATOR, "Drawn(2, 2, Normal(0, 1))"),
        };
        let param = Param { slider: self.slider, ..param.symbol(&self.symbol) };
        self.below.as_ref().map_or(param, |bound| param.theory("<", bound))
    }
}

/// Whether the script that runs in `lua` has so far declared a parameter of this name.
pub(super) fn is_declared(lua: &Lua, name: &str) -> bool {
    let Ok(parameters) = lua.globals().raw_get::<Table>("parameters") else { return false };
    parameters.sequence_values::<Table>().flatten().any(|entry| entry.raw_get::<String>(1).is_ok_and(|own| own == name))
}

pub(super) fn read(sandbox: &Sandbox, spec: &Spec) -> Result<Vec<Declared>> {
    let wrong_shape =
        || Error::input("`parameters` must be a list such as { {\"mu\", default = 0.5, min = 0, max = 1} }");
    let table = match sandbox.global("parameters") {
        Value::Nil => return Ok(Vec::new()),
        Value::Table(table) if table.pairs::<Value, Value>().count() == table.raw_len() => table,
        _ => return Err(wrong_shape()),
    };
    let mut parameters: Vec<Declared> = Vec::new();
    for entry in table.sequence_values::<Table>() {
        let entry = entry.map_err(|_| wrong_shape())?;
        let name = entry.raw_get::<String>(1).map_err(|_| wrong_shape())?;
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let is_taken = spec.param(&name).is_some()
            || !sandbox.global(&name).is_nil()
            || ["F", "L", "prox"].contains(&name.as_str());
        if !is_name || is_taken || parameters.iter().any(|earlier| earlier.name == name) {
            return Err(Error::input(format!(
                "a parameter cannot be called `{}`: that is no name, or is in use",
                excerpt(&name)
            )));
        }
        parameters.push(declaration(&entry, &name).map_err(|error| error.within(format!("parameter `{name}`")))?);
    }
    Ok(parameters)
}

fn declaration(entry: &Table, name: &str) -> Result<Declared> {
    let keys =
        entry.pairs::<Value, Value>().flatten().filter_map(|(key, _)| key.as_string().map(|key| key.to_string_lossy()));
    if let Some(key) = keys.into_iter().find(|key| !FIELDS.contains(&key.as_str())) {
        return Err(Error::input(format!("there is no field `{}`; {}", excerpt(&key), suggestion(&key, FIELDS))));
    }
    let text = |key: &str| entry.raw_get::<String>(key).ok();
    let number = |key: &str| entry.raw_get::<f64>(key).ok().filter(|value| value.is_finite());
    let default = number("default").map(exact).or_else(|| text("default").as_deref().map(quoted));
    let slider = match (number("min"), number("max")) {
        (Some(low), Some(high)) if low < high => Some([low, high]),
        (None, None) => None,
        _ => return Err(Error::input("a slider needs both `min` and a larger `max`")),
    };
    let form = match text("kind").as_deref() {
        None => Form::Any,
        Some("vector") => Form::Vector,
        Some("matrix") => Form::Matrix,
        Some(_) => return Err(Error::input("its `kind` is \"vector\" or \"matrix\", or is left out")),
    };
    if entry.contains_key("default").unwrap_or(false) && (default.is_none() || form != Form::Any) {
        return Err(Error::input("a `default` is a number or a formula in quotes; a vector or a matrix has none"));
    }
    Ok(Declared {
        default,
        form,
        symbol: text("symbol").unwrap_or_default(),
        meaning: text("meaning").unwrap_or_default(),
        slider,
        below: text("below"),
        has_range: text("below").is_some(),
        ..Declared::needed(name.to_owned())
    })
}
