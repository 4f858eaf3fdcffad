//! The names that a script reads without having set them.
//!
//! They are looked up behind its globals. So a script's own parameter or variable wins over a function that a later
//! release adds.

use mlua::{Error, IntoLua, Lua, Result, Table, Value};

const BEHIND: &str = "the names behind the globals";

pub(super) fn install(lua: &Lua) -> Result<()> {
    let behind = lua.create_table()?;
    lua.globals().set_metatable(Some(lua.create_table_from([("__index", &behind)])?))?;
    lua.set_named_registry_value(BEHIND, behind)?;
    on_unknown_name(lua, |_, _| None)
}

/// Gives `name` a value, unless the script gives it another.
pub fn offer(lua: &Lua, name: &str, value: impl IntoLua) -> Result<()> {
    lua.named_registry_value::<Table>(BEHIND)?.raw_set(name, value)
}

/// Lua would read a misspelt name as nil. Here it is an error, unless `provide` has a value for it.
pub fn on_unknown_name(lua: &Lua, provide: impl Fn(&Lua, &str) -> Option<Result<f64>> + Send + 'static) -> Result<()> {
    let look_up = lua.create_function(move |lua, (_, name): (Value, String)| {
        let advice = "if it is spelt right, set it first, to false if need be";
        provide(lua, &name).unwrap_or_else(|| Err(Error::runtime(format!("`{name}` has no value here; {advice}"))))
    })?;
    lua.named_registry_value::<Table>(BEHIND)?.set_metatable(Some(lua.create_table_from([("__index", look_up)])?))
}
