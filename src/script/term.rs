//! A vector as Lua sees it, with its arithmetic.

use mlua::{Lua, MetaMethod, Result, UserData, UserDataMethods, Value};

use super::vector::{Vector, broadcast, map, number};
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

fn add(lua: &Lua, (left, right): (Value, Value), sign: f64) -> Result<Value> {
    let Some((a, b)) = Term::of(&left).zip(Term::of(&right)) else {
        return broadcast(lua, (left, right), move |a, b| a + sign * b);
    };
    a.vector.require_length_of(&b.vector)?;
    let (p, q) = (a.factor, sign * b.factor);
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
            Ok(term.factor * term.vector[term.vector.place(&index)?])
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
