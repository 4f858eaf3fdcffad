//! A vector as Lua sees it, with its arithmetic.

use mlua::{Error, FromLua, IntoLua, Lua, MetaMethod, Result, UserData, UserDataFields, UserDataMethods, Value};

use super::small;
use super::vector::{Vector, number, place};
use crate::base::text::short;
use crate::linalg::combine;

/// What Lua's own errors call a vector.
const NAME: &str = "vector";

/// A vector that is not [`small`]. A product with a number is put off, so that `x - lambda * y` takes one pass.
/// The result is the same to the bit.
#[derive(Clone)]
pub(super) struct Term {
    pub factor: f64,
    pub vector: Vector,
}

impl Term {
    fn of(value: &Value) -> Option<Self> {
        Some(value.as_userdata()?.borrow::<Self>().ok()?.clone())
    }

    pub fn settled(&mut self, lua: &Lua) -> Result<&mut Vector> {
        if self.factor != 1.0 {
            let Self { factor, ref vector } = *self;
            let vector = Vector::computed(lua, vector.len(), |out| combine(out, [vector], move |[a]| factor * a))?;
            *self = Self { factor: 1.0, vector };
        }
        Ok(&mut self.vector)
    }
}

impl Vector {
    /// A vector, or a Lua list of numbers.
    pub(super) fn from_value(lua: &Lua, value: Value) -> Result<Self> {
        match value {
            Value::UserData(data) if let Some(copy) = small::read(&data, |values| Self::copy_of(lua, values)) => copy,
            Value::UserData(term) if term.is::<Term>() => Ok(term.borrow_mut::<Term>()?.settled(lua)?.clone()),
            Value::UserData(_) => Err(Error::runtime("expected a vector, not a matrix")),
            Value::Table(list) => Self::copy_of(lua, &list.sequence_values().collect::<Result<Vec<f64>>>()?),
            other => Err(Error::runtime(format!("expected a vector, not {}", other.type_name()))),
        }
    }
}

impl FromLua for Vector {
    fn from_lua(value: Value, lua: &Lua) -> Result<Self> {
        Self::from_value(lua, value)
    }
}

impl IntoLua for Vector {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        if self.len() <= small::MOST {
            small::copy_of(lua, &self)
        } else {
            lua.pack(Term { factor: 1.0, vector: self })
        }
    }
}

/// Applies `op` component by component; a number stands for a constant vector.
pub(super) fn broadcast(
    lua: &Lua,
    (left, right): (Value, Value),
    op: impl Fn(f64, f64) -> f64 + Sync,
) -> Result<Value> {
    match (number(&left), number(&right)) {
        (Some(a), Some(b)) => Ok(Value::Number(op(a, b))),
        (Some(a), None) => map(lua, right, move |b| op(a, b)),
        (None, Some(b)) => map(lua, left, move |a| op(a, b)),
        (None, None) => {
            let a = Vector::from_value(lua, left)?;
            let b = Vector::from_value(lua, right)?;
            a.require_length_of(&b)?;
            lua.pack(Vector::computed(lua, a.len(), |out| combine(out, [&a, &b], |[a, b]| op(a, b)))?)
        }
    }
}

/// Applies `function` to a number, or to each component.
pub(super) fn map(lua: &Lua, argument: Value, function: impl Fn(f64) -> f64 + Sync) -> Result<Value> {
    if let Some(a) = number(&argument) {
        return Ok(Value::Number(function(a)));
    }
    let a = Vector::from_value(lua, argument)?;
    lua.pack(Vector::computed(lua, a.len(), |out| combine(out, [&a], move |[a]| function(a)))?)
}

fn add(lua: &Lua, (left, right): (Value, Value), sign: f64) -> Result<Value> {
    let Some((a, b)) = Term::of(&left).zip(Term::of(&right)) else {
        return broadcast(lua, (left, right), move |a, b| a + sign * b);
    };
    a.vector.require_length_of(&b.vector)?;
    let p = a.factor;
    let q = sign * b.factor;
    lua.pack(Vector::computed(lua, a.vector.len(), |out| {
        combine(out, [&a.vector, &b.vector], move |[a, b]| p * a + q * b)
    })?)
}

fn multiply(lua: &Lua, (left, right): (Value, Value)) -> Result<Value> {
    // A small vector and a number never come here.
    match (number(&left), number(&right)) {
        (Some(factor), None) => lua.pack(Term { factor, vector: Vector::from_value(lua, right)? }),
        (None, Some(factor)) => lua.pack(Term { factor, vector: Vector::from_value(lua, left)? }),
        _ => broadcast(lua, (left, right), |a, b| a * b),
    }
}

fn power(lua: &Lua, (base, power): (Value, Value)) -> Result<Value> {
    match number(&power) {
        Some(2.0) => map(lua, base, |a| a * a),
        _ => broadcast(lua, (base, power), libm::pow),
    }
}

fn shown(factor: f64, vector: &[f64]) -> String {
    let first: Vec<String> = vector.iter().take(8).map(|&value| short(factor * value, 6)).collect();
    format!("({}{})", first.join(", "), if vector.len() > 8 { ", …" } else { "" })
}

/// Gives small vectors the operations that a [`Term`] has.
pub(super) fn install_small(lua: &Lua) -> Result<()> {
    let metatable = lua.create_table_from([("__name", NAME)])?;
    let operations = [
        ("__add", lua.create_function(|lua, pair| add(lua, pair, 1.0))?),
        ("__sub", lua.create_function(|lua, pair| add(lua, pair, -1.0))?),
        ("__mul", lua.create_function(multiply)?),
        ("__div", lua.create_function(|lua, pair| broadcast(lua, pair, |a, b| a / b))?),
        ("__pow", lua.create_function(power)?),
        ("__unm", lua.create_function(|lua, a| map(lua, a, |a| -a))?),
        ("__len", lua.create_function(|_, a: Vector| Ok(a.len() as f64))?),
        ("__tostring", lua.create_function(|_, a: Vector| Ok(shown(1.0, &a)))?),
        ("__index", lua.create_function(|_, (a, index): (Vector, Value)| Ok(a[place(&index, a.len())?]))?),
        // This one is reached only to say what is wrong with the index or the value.
        ("__newindex", lua.create_function(|_, (a, index, _): (Vector, Value, f64)| place(&index, a.len()))?),
    ];
    operations.into_iter().try_for_each(|(name, function)| metatable.raw_set(name, function))?;
    small::install(lua, metatable)
}

impl UserData for Term {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_meta_field(MetaMethod::Type, NAME);
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_function(MetaMethod::Add, |lua, pair| add(lua, pair, 1.0));
        methods.add_meta_function(MetaMethod::Sub, |lua, pair| add(lua, pair, -1.0));
        methods.add_meta_function(MetaMethod::Mul, multiply);
        methods.add_meta_function(MetaMethod::Div, |lua, pair| broadcast(lua, pair, |a, b| a / b));
        methods.add_meta_function(MetaMethod::Pow, power);
        methods.add_meta_method(MetaMethod::Unm, |_, term, ()| Ok(Self { factor: -term.factor, ..term.clone() }));
        methods.add_meta_method(MetaMethod::Len, |_, term, ()| Ok(term.vector.len() as f64));
        methods.add_meta_method(MetaMethod::Index, |_, term, index: Value| {
            Ok(term.factor * term.vector[place(&index, term.vector.len())?])
        });
        methods.add_meta_method_mut(MetaMethod::NewIndex, |lua, term, (index, value): (Value, f64)| {
            term.settled(lua)?.set(lua, &index, value)
        });
        methods.add_meta_method(MetaMethod::ToString, |_, term, ()| Ok(shown(term.factor, &term.vector)));
    }
}
