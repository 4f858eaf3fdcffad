//! A vector as Lua sees it, with its arithmetic.

use mlua::{Error, FromLua, IntoLua, Lua, MetaMethod, Result, UserData, UserDataFields, UserDataMethods, Value};

use super::vector::{Vector, number, place};
use crate::base::text::short;
use crate::linalg::combine;

/// A product with a number is put off, so that `x - lambda * y` takes one pass. The result is the same to the bit.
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
        lua.pack(Term { factor: 1.0, vector: self })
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
    match (number(&left), number(&right)) {
        (Some(factor), None) => lua.pack(Term { factor, vector: Vector::from_value(lua, right)? }),
        (None, Some(factor)) => lua.pack(Term { factor, vector: Vector::from_value(lua, left)? }),
        _ => broadcast(lua, (left, right), |a, b| a * b),
    }
}

impl UserData for Term {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        // Lua's own errors call it by this name.
        fields.add_meta_field(MetaMethod::Type, "vector");
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_function(MetaMethod::Add, |lua, pair| add(lua, pair, 1.0));
        methods.add_meta_function(MetaMethod::Sub, |lua, pair| add(lua, pair, -1.0));
        methods.add_meta_function(MetaMethod::Mul, multiply);
        methods.add_meta_function(MetaMethod::Div, |lua, pair| broadcast(lua, pair, |a, b| a / b));
        methods.add_meta_function(MetaMethod::Pow, |lua, (base, power): (Value, Value)| match number(&power) {
            Some(2.0) => map(lua, base, |a| a * a),
            _ => broadcast(lua, (base, power), libm::pow),
        });
        methods.add_meta_method(MetaMethod::Unm, |_, term, ()| Ok(Self { factor: -term.factor, ..term.clone() }));
        methods.add_meta_method(MetaMethod::Len, |_, term, ()| Ok(term.vector.len() as f64));
        methods.add_meta_method(MetaMethod::Index, |_, term, index: Value| {
            Ok(term.factor * term.vector[place(&index, term.vector.len())?])
        });
        methods.add_meta_method_mut(MetaMethod::NewIndex, |lua, term, (index, value): (Value, f64)| {
            term.settled(lua)?.set(lua, &index, value)
        });
        methods.add_meta_method(MetaMethod::ToString, |_, term, ()| {
            let first: Vec<String> = term.vector.iter().take(8).map(|&value| short(term.factor * value, 6)).collect();
            Ok(format!("({}{})", first.join(", "), if term.vector.len() > 8 { ", …" } else { "" }))
        });
    }
}
