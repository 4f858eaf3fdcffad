//! A Lua state that reaches nothing outside itself, has a memory cap, and can be stopped.

use mlua::{Function, HookTriggers, Lua, LuaOptions, StdLib, Table, Value, VmState};

use super::random::{self, Role};
use super::vector::{Pool, Vector};
use super::{library, mistakes, order, term};
use crate::base::text::printable;
use crate::base::{Halt, interrupt};
use crate::linalg::Stream;
use crate::linalg::is_finite;

/// The memory for Lua's own values. Vectors have a cap of their own.
const MEMORY_BYTES: usize = 256 << 20;

/// Everything else is removed. What is missing could reach outside (`load`), swallow a stop (`pcall`), or run on
/// where no hook sees it (`__gc`, patterns, `table.move`).
const KEPT: &[&str] = &["assert", "error", "ipairs", "math", "next", "pairs", "select", "tonumber", "tostring", "type"];

pub struct Sandbox {
    lua: Lua,
    name: String,
    size: usize,
}

/// Takes a [`Halt`] through Lua and out again unchanged.
pub fn carried(halt: Halt) -> mlua::Error {
    mlua::Error::external(halt)
}

impl Sandbox {
    pub(super) fn new(name: &str, size: usize, role: Role, stream: &Stream) -> Result<Self, Halt> {
        let lua =
            Lua::new_with(StdLib::MATH, LuaOptions::default()).map_err(|error| Halt::Failed(error.to_string()))?;
        let sandbox = Self { lua, name: name.to_owned(), size };
        sandbox.attempt(|lua| {
            let globals = lua.globals();
            let names = globals.pairs::<String, Value>().map(|pair| Ok(pair?.0)).collect::<mlua::Result<Vec<_>>>()?;
            names
                .into_iter()
                .filter(|name| !KEPT.contains(&name.as_str()))
                .try_for_each(|name| globals.raw_remove(name))?;
            lua.set_app_data(Pool::new(size));
            super::globals::install(lua)?;
            library::install(lua, size)?;
            term::install_small(lua)?;
            random::install(lua, role, stream)?;
            order::install(lua)?;
            lua.set_memory_limit(MEMORY_BYTES)?;
            lua.set_global_hook(HookTriggers::new().every_nth_instruction(1000), |_, _| {
                interrupt::check().map(|()| VmState::Continue).map_err(carried)
            })
        })?;
        Ok(sandbox)
    }

    pub(super) fn run(&self, code: &str) -> Result<(), Halt> {
        self.attempt(|lua| lua.load(code).set_name("=script").set_mode(mlua::chunk::ChunkMode::Text).exec())
    }

    /// Does `work`, and words whatever goes wrong with the script's name and line.
    pub fn attempt<T>(&self, work: impl FnOnce(&Lua) -> mlua::Result<T>) -> Result<T, Halt> {
        work(&self.lua).map_err(|error| self.explain(&error, ""))
    }

    fn explain(&self, error: &mlua::Error, traceback: &str) -> Halt {
        let message = match error {
            mlua::Error::CallbackError { cause, traceback } => return self.explain(cause, traceback),
            mlua::Error::ExternalError(cause) if let Some(halt) = cause.downcast_ref::<Halt>() => return halt.clone(),
            mlua::Error::MemoryError(_) => format!("it needs more than its {} MB of memory", MEMORY_BYTES >> 20),
            mlua::Error::SyntaxError { message, .. } | mlua::Error::RuntimeError(message) => message.clone(),
            mlua::Error::BadArgument { cause, .. } if cause.downcast_ref::<Halt>().is_some() => {
                return self.explain(cause, traceback);
            }
            mlua::Error::BadArgument { pos, cause, .. } => mistakes::of_argument(*pos, cause),
            other => other.to_string(),
        };
        let (message, own_traceback) = message.split_once("\nstack traceback:").unwrap_or((&message, ""));
        let line = [message, own_traceback, traceback].into_iter().find_map(|text| {
            text.split("script:").skip(1).find_map(|rest| rest.split_once(':')?.0.parse::<u32>().ok())
        });
        let message = printable(message).chars().take(400).collect::<String>() + &mistakes::advice(&self.lua, message);
        Halt::Failed(match line {
            Some(line) => {
                format!("{}, line {line}: {}", self.name, message.trim_start_matches(&format!("script:{line}: ")))
            }
            None => format!("{}: {message}", self.name),
        })
    }

    pub(super) fn global(&self, name: &str) -> Value {
        self.lua.globals().raw_get(name).unwrap_or(Value::Nil)
    }

    pub(super) fn global_text(&self, name: &str) -> String {
        self.global(name)
            .as_string()
            .map(|text| text.to_string_lossy().chars().take(1000).collect())
            .unwrap_or_default()
    }

    pub fn global_number(&self, name: &str) -> Result<Option<f64>, Halt> {
        self.attempt(|lua| {
            lua.unpack(self.global(name)).map_err(|_| mlua::Error::runtime(format!("`{name}` must be a number")))
        })
    }

    pub fn global_vector(&self, name: &str) -> Result<Option<Vec<f64>>, Halt> {
        match self.global(name) {
            Value::Nil => Ok(None),
            value => Ok(Some(self.vector(value, &format!("`{name}` must be"))?.to_vec())),
        }
    }

    /// The run's stream, after what the script has drawn.
    pub fn stream(&self) -> Stream {
        self.lua.app_data_ref::<Stream>().expect("every sandbox has a stream").clone()
    }

    pub fn set_number(&self, name: &str, value: f64) -> Result<(), Halt> {
        self.attempt(|lua| lua.globals().raw_set(name, value))
    }

    pub fn function(&self, name: &str) -> Option<Function> {
        self.global(name).as_function().cloned()
    }

    pub fn require(&self, name: &str, form: &str) -> Result<Function, Halt> {
        self.function(name).ok_or_else(|| Halt::Failed(format!("{}: it must define {form}", self.name)))
    }

    /// `value` as a vector with a component per unknown. `demand` begins the complaint if it is none.
    pub fn vector(&self, value: Value, demand: &str) -> Result<Vector, Halt> {
        let found = value.type_name();
        self.attempt(|lua| match Vector::from_value(lua, value) {
            Ok(vector) if vector.len() == self.size => Ok(vector),
            Ok(vector) => Err(mlua::Error::runtime(format!(
                "{demand} a vector of {} components, not {}",
                self.size,
                vector.len()
            ))),
            Err(error @ mlua::Error::ExternalError(_)) => Err(error),
            Err(_) => Err(mlua::Error::runtime(format!("{demand} a vector, not {found}"))),
        })
    }

    /// Calls a problem's `F`.
    pub fn operator(&self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let function = self.require("F", "function F(x)")?;
        match self.attempt(|lua| function.call::<(Value, Option<String>)>(Vector::copy_of(lua, x)?))? {
            (Value::Nil, Some(reason)) if is_finite(x) => {
                Err(Halt::Undefined(format!("F is undefined here: {}", printable(&reason))))
            }
            (value, _) => self.vector(value, "F must return").map(|value| out.copy_from_slice(&value)),
        }
    }

    /// Calls a problem's `prox`.
    pub fn prox(&self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        let function = self.require("prox", "function prox(z, step)")?;
        let point = self.attempt(|lua| function.call((Vector::copy_of(lua, z)?, step)))?;
        self.vector(point, "prox must return").map(|point| z.copy_from_slice(&point))
    }

    /// Calls a problem's function from vectors to numbers, such as `f`.
    pub fn number_at(&self, name: &str, x: &[f64]) -> Result<f64, Halt> {
        self.call_for_number(&self.require(name, name)?, name, x)
    }

    /// The names in a problem's table `metrics`, in order. A script may have another use for that name.
    pub fn metric_names(&self) -> Vec<String> {
        let Value::Table(metrics) = self.global("metrics") else { return Vec::new() };
        let mut names: Vec<String> = metrics.pairs::<String, Function>().flatten().map(|(name, _)| name).collect();
        names.sort();
        names
    }

    pub fn metric_at(&self, name: &str, x: &[f64]) -> Result<f64, Halt> {
        let function = self.attempt(|lua| lua.globals().get::<Table>("metrics")?.get(name))?;
        self.call_for_number(&function, name, x)
    }

    fn call_for_number(&self, function: &Function, name: &str, x: &[f64]) -> Result<f64, Halt> {
        self.attempt(|lua| {
            let value: Value = function.call(Vector::copy_of(lua, x)?)?;
            lua.unpack(value).map_err(|_| mlua::Error::runtime(format!("{name} must return a number")))
        })
    }
}
