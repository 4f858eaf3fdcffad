//! Words for the commonest mistake in a script: a vector where a number is needed, as from `abs` in place of `norm`.

use mlua::{Error, Lua};

/// The line that last took `abs` of a vector.
struct LineOfAbs(usize);

/// How Lua itself, and our own functions, complain of a vector.
const COMPLAINTS: [&str; 5] = ["with vector", "vector with", "two vector values", "got vector", "must be a number"];

/// Notes that the script is taking `abs` of a vector.
pub(super) fn note_abs(lua: &Lua) {
    if let Some(line) = lua.inspect_stack(1, |caller| caller.current_line()).flatten() {
        lua.set_app_data(LineOfAbs(line));
    }
}

/// Why an argument of one of our functions could not be read, without the names of Rust's types.
pub(super) fn of_argument(place: usize, cause: &Error) -> String {
    match cause {
        Error::FromLuaConversionError { from, to, .. } => {
            let wanted = if to == "String" { "a text" } else { "a number" };
            let found = match *from {
                "userdata" => "a vector".to_owned(),
                "nil" => "missing".to_owned(),
                other => format!("a {other}"),
            };
            format!("argument {place} must be {wanted}, and is {found}")
        }
        Error::RuntimeError(message) => format!("argument {place}: {message}"),
        other => format!("argument {place}: {other}"),
    }
}

/// What to add to `message`. The vector may travel far before it fails, so this names the line that made it.
pub(super) fn advice(lua: &Lua, message: &str) -> String {
    let is_about_vector = COMPLAINTS.iter().any(|complaint| message.contains(complaint));
    match lua.app_data_ref::<LineOfAbs>() {
        Some(line) if is_about_vector => {
            format!("; `abs` in line {} gives a vector, and its length would be `norm`", line.0)
        }
        _ => String::new(),
    }
}
