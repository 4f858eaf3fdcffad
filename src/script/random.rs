//! A script's random numbers. They follow the run's seed, so that a run can be repeated.

use mlua::{Function, Lua, MultiValue, Result, Table, Value};

use super::globals::offer;
use super::vector::Vector;
use crate::linalg::Stream;

/// Whose script it is. `math.random` has a stream for each.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    Problem = 0,
    Method = 1,
}

/// `rand` and `randn` go on from `stream`, the run's own.
pub(super) fn install(lua: &Lua, role: Role, stream: &Stream) -> Result<()> {
    seed_math_random(lua, (stream.seed(), role as u32))?;
    lua.set_app_data(stream.clone());
    offer(lua, "rand", lua.create_function(|lua, length| draw(lua, length, |stream| stream.uniform(0.0, 1.0)))?)?;
    offer(lua, "randn", lua.create_function(|lua, length| draw(lua, length, Stream::normal))?)
}

/// One number, or a vector of `length`.
fn draw(lua: &Lua, length: Option<usize>, law: fn(&mut Stream) -> f64) -> Result<Value> {
    let stream = || lua.app_data_mut::<Stream>().expect("every sandbox has a stream");
    let Some(length) = length else { return Ok(Value::Number(law(&mut stream()))) };
    let drawn = Vector::computed(lua, length, |out| {
        let mut stream = stream();
        out.fill_with(|| law(&mut stream));
    });
    lua.pack(drawn?)
}

/// `math.randomseed()` too takes these words, and not the time.
fn seed_math_random(lua: &Lua, words: (u32, u32)) -> Result<()> {
    let math: Table = lua.globals().get("math")?;
    let original: Function = math.get("randomseed")?;
    original.call::<()>(words)?;
    let reseed = move |_: &Lua, given: MultiValue| {
        if given.is_empty() { original.call::<MultiValue>(words) } else { original.call(given) }
    };
    math.set("randomseed", lua.create_function(reseed)?)
}
