//! Lua's `pairs` follows hashes that change from launch to launch. Ours follows the keys, so that a run can be repeated.

use std::cmp::Ordering;

use mlua::{Function, Lua, Result, Table, Value};

use super::vector::number;

/// A key that is removed on the way is passed over, as by Lua's own.
const PAIRS: &str = "
    local sorted_keys = ...
    return function(table)
        local keys, place = sorted_keys(table), 0
        return function()
            repeat place = place + 1 until keys[place] == nil or table[keys[place]] ~= nil
            if keys[place] ~= nil then return keys[place], table[keys[place]] end
        end
    end";

pub(super) fn install(lua: &Lua) -> Result<()> {
    let sorted_keys = |lua: &Lua, table: Table| {
        let mut keys = table.pairs::<Value, Value>().map(|pair| Ok(pair?.0)).collect::<Result<Vec<_>>>()?;
        keys.sort_by(compare);
        lua.create_sequence_from(keys)
    };
    let pairs: Function = lua.load(PAIRS).set_name("=pairs").call(lua.create_function(sorted_keys)?)?;
    lua.globals().set("pairs", pairs)
}

/// Numbers, then texts, then false and true. Tables and functions have no order of their own.
fn compare(a: &Value, b: &Value) -> Ordering {
    let rank = |key: &Value| match key {
        Value::Integer(_) | Value::Number(_) => 0,
        Value::String(_) => 1,
        Value::Boolean(flag) => 2 + u8::from(*flag),
        _ => 4,
    };
    match (a, b, number(a).zip(number(b))) {
        (_, _, Some((a, b))) => a.total_cmp(&b),
        (Value::String(a), Value::String(b), _) => a.as_bytes()[..].cmp(&b.as_bytes()[..]),
        _ => rank(a).cmp(&rank(b)),
    }
}
