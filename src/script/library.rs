//! The functions and constants that every script has.

use mlua::{Error, Function, Lua, MultiValue, Result, Table, Value, Variadic};

use super::globals::offer;
use super::term::{broadcast, map};
use super::vector::{Vector, number, places};
use super::{mistakes, printing};
use crate::base::text::{exact, printable};
use crate::formula::PHI;
use crate::linalg;

pub(super) fn install(lua: &Lua, size: usize) -> Result<()> {
    let globals = lua.globals();
    for (name, value) in [("phi", PHI), ("pi", std::f64::consts::PI), ("inf", f64::INFINITY)] {
        globals.set(name, value)?;
    }
    // Not one of Lua's integers, whose products wrap around.
    globals.set("size", size as f64)?;
    let math: Table = globals.get("math")?;
    keep_nan(lua, &math, "min", |a, b| b < a)?;
    keep_nan(lua, &math, "max", |a, b| b > a)?;

    macro_rules! define {
        ($name:expr, $function:expr) => {
            globals.set($name, lua.create_function($function)?)?
        };
    }
    define!("abs", |lua, a: Value| {
        if number(&a).is_none() {
            mistakes::note_abs(lua);
        }
        map(lua, a, f64::abs)
    });
    define!("sqrt", |lua, a| map(lua, a, f64::sqrt));
    define!("exp", |lua, a| map(lua, a, linalg::exp));
    let others = [
        ("log", libm::log as fn(f64) -> f64),
        ("sin", libm::sin),
        ("cos", libm::cos),
        ("atan", libm::atan),
        ("tanh", libm::tanh),
    ];
    for (name, function) in others {
        define!(name, move |lua, a| map(lua, a, function));
    }
    define!("min", |lua, arguments| extreme(lua, arguments, linalg::lesser));
    define!("max", |lua, arguments| extreme(lua, arguments, linalg::greater));
    define!("ratio", |_, (a, b): (f64, f64)| Ok(if b == 0.0 && !a.is_nan() { f64::INFINITY } else { a / b }));
    define!("norm", |_, a: Vector| Ok(linalg::norm(&a)));
    define!("sum", |_, a: Vector| Ok(linalg::sum([&a], |[a]| a)));
    define!("dot", |_, (a, b): (Vector, Vector)| a.require_length_of(&b).map(|()| linalg::dot(&a, &b)));
    define!("vector", |_, a: Vector| Ok(a));
    define!("zeros", move |lua, length: Option<usize>| Vector::computed(lua, length.unwrap_or(size), |out| out
        .fill(0.0)));
    define!("shift", |lua, (a, offset): (Vector, i32)| {
        let from = |place: usize| place.checked_add_signed(offset as isize).and_then(|place| a.get(place));
        Vector::computed(lua, a.len(), |out| {
            out.iter_mut().enumerate().for_each(|(i, out)| *out = *from(i).unwrap_or(&0.0))
        })
    });
    define!("print", |_, values: Variadic<Value>| {
        if printing::is_silent() {
            return Ok(());
        }
        let words = values.iter().map(printed).collect::<Result<Vec<_>>>()?;
        printing::print(&words.join("  ")).map_err(Error::runtime)
    });
    offer(lua, "slice", lua.create_function(slice)?)?;
    offer(lua, "join", lua.create_function(join)?)?;
    offer(lua, "sign", lua.create_function(|lua, a| map(lua, a, |a| if a == 0.0 { 0.0 } else { a.signum() }))?)
}

fn slice(lua: &Lua, (vector, first, last): (Vector, Value, Value)) -> Result<Vector> {
    Vector::copy_of(lua, &vector[places(&first, &last, vector.len())?])
}

/// Vectors and numbers, one after another.
fn join(lua: &Lua, parts: Variadic<Value>) -> Result<Vector> {
    let as_vector = |part: Value| match number(&part) {
        Some(number) => Vector::copy_of(lua, &[number]),
        None => Vector::from_value(lua, part),
    };
    let parts = parts.into_iter().map(as_vector).collect::<Result<Vec<_>>>()?;
    Vector::computed(lua, parts.iter().map(|part| part.len()).sum(), |mut rest| {
        for part in &parts {
            rest.split_off_mut(..part.len()).expect("the lengths add up").copy_from_slice(part);
        }
    })
}

fn printed(value: &Value) -> Result<String> {
    match *value {
        Value::Number(whole) if whole.fract() == 0.0 => Ok(exact(whole)),
        _ => Ok(printable(&value.to_string()?)),
    }
}

/// Lua's `math.min` and `math.max` drop a NaN unless it comes first.
fn keep_nan(lua: &Lua, math: &Table, name: &str, prefers_second: fn(f64, f64) -> bool) -> Result<()> {
    let original: Function = math.get(name)?;
    let extreme = move |_: &Lua, values: MultiValue| {
        if values.iter().any(|value| number(value).is_some_and(f64::is_nan)) {
            return Ok(Value::Number(f64::NAN));
        }
        match (values.front(), values.get(1), values.len()) {
            // The usual case spares the call back into Lua.
            (Some(&Value::Number(a)), Some(&Value::Number(b)), 2) => {
                Ok(Value::Number(if prefers_second(a, b) { b } else { a }))
            }
            _ => original.call(values),
        }
    };
    math.set(name, lua.create_function(extreme)?)
}

/// Of one vector, its extreme component; of several values, the extreme in each component.
fn extreme(lua: &Lua, arguments: Variadic<Value>, pick: fn(f64, f64) -> f64) -> Result<Value> {
    let mut arguments = arguments.into_iter();
    let first = arguments.next().unwrap_or(Value::Nil);
    if arguments.len() == 0 && number(&first).is_none() {
        let extreme = Vector::from_value(lua, first)?.iter().copied().reduce(pick);
        return Ok(Value::Number(extreme.unwrap_or(f64::NAN)));
    }
    arguments.try_fold(first, |best, next| broadcast(lua, (best, next), pick))
}
