//! A user's method, written in Lua.

use std::sync::Arc;

use mlua::{Function, Lua, Value};

use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::formula::Schedule;
use crate::operator::ANY_VALUE;
use crate::problem::Oracle;
use crate::schema::{Args, Spec};
use crate::script::{self, Role, Sandbox, Script, Vector, carried};

pub static SCRIPT: Family = Family::new(
    Spec::new(
        "Script",
        "Your own method in Lua; further fields set the script's parameters",
        &[script::FILE, script::code(concat!("r#\"", include_str!("../../assets/templates/method.lua"), "\"#"))],
    )
    .listed("Your own", "Script (Lua)")
    .open(ANY_VALUE),
    build,
);

const MOST_COSTS: usize = 64;

struct Scripted {
    sandbox: Sandbox,
    step: Function,
    /// The parameters that depend on n.
    varying: Vec<(String, Schedule)>,
    previous: Vector,
    /// x⁺, w and v.
    points: [Vector; 3],
    residual: Option<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let script = Script::load(args)?;
    let mut stream = start.stream.clone();
    let values = script.values(args, Role::Method, &mut stream)?;
    if script.code.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == "L") {
        // Computed now, or the first step that reads it would do that on the clock.
        start.problem.lipschitz()?;
    }
    let sandbox = script.start(start.first.len(), Role::Method, &stream, &values, |lua| provide(lua, start))?;
    let step = sandbox.require("step", "function step(x, n)")?;
    let first = sandbox.attempt(|lua| Vector::copy_of(lua, start.first))?;
    let previous = sandbox.attempt(|lua| Vector::copy_of(lua, &start.x0()))?;
    let mut varying = Vec::new();
    for declared in &script.parameters {
        let schedule = declared.number(args, true)?.filter(|schedule| schedule.constant().is_none());
        varying.extend(schedule.map(|schedule| (declared.name.clone(), schedule)));
    }
    Ok(Box::new(Scripted { sandbox, step, varying, previous, points: [(); 3].map(|()| first.clone()), residual: None }))
}

/// Gives the script F, prox, f, L and count. They go through an oracle of its own, whose counts each step passes on.
fn provide(lua: &Lua, start: &Start) -> mlua::Result<()> {
    fn ask<T>(lua: &Lua, question: impl FnOnce(&mut Oracle) -> Result<T, Halt>) -> mlua::Result<T> {
        question(&mut lua.app_data_mut::<Oracle>().expect("a scripted method has an oracle")).map_err(carried)
    }
    let problem = Arc::clone(start.problem);
    let size = problem.size;
    let fitting = move |x: Vector| match x.len() {
        length if length == size => Ok(x),
        length => Err(mlua::Error::runtime(format!("expected a vector of {size} components, not {length}"))),
    };
    lua.set_app_data(Oracle::for_method(&problem));
    let globals = lua.globals();
    for (name, evaluate) in [("F", Oracle::operator as fn(&mut _, &_, &mut _) -> _), ("trial", Oracle::trial)] {
        let function = move |lua: &Lua, x| {
            let x = fitting(x)?;
            Vector::new(lua, size, |out| ask(lua, |oracle| evaluate(oracle, &x, out)))
        };
        globals.set(name, lua.create_function(function)?)?;
    }
    let prox = move |lua: &Lua, (z, step): (Vector, Option<f64>)| {
        let z = fitting(z)?;
        let step = step.filter(|step| *step >= 0.0);
        let step = step.ok_or_else(|| mlua::Error::runtime("prox(z, lambda) needs a step lambda ≥ 0"))?;
        Vector::new(lua, size, |out| {
            out.copy_from_slice(&z);
            ask(lua, |oracle| oracle.prox(out, step))
        })
    };
    globals.set("prox", lua.create_function(prox)?)?;
    globals.set(
        "f",
        lua.create_function(move |lua, x| fitting(x).and_then(|x| ask(lua, |oracle| oracle.objective(&x))))?,
    )?;
    let count = |lua: &Lua, (name, amount): (String, Option<f64>)| {
        ask(lua, |oracle| {
            oracle.count(&name, amount.unwrap_or(1.0));
            // The oracle's list lies outside Lua's limit on memory.
            if oracle.cost_names().len() > MOST_COSTS || name.len() > 200 {
                return Err(Halt::Failed(format!("a script may count {MOST_COSTS} costs, with short names")));
            }
            Ok(())
        })
    };
    script::offer(lua, "count", lua.create_function(count)?)?;
    let receipt = start.receipt.clone();
    let no_constant = || mlua::Error::runtime("it uses L, and this problem has no known Lipschitz constant");
    script::on_unknown_name(lua, move |_, name| {
        (name == "L").then(|| receipt.lipschitz(&problem).map_err(carried)?.ok_or_else(no_constant))
    })
}

impl Scripted {
    fn advance(&mut self, n: u64) -> Result<f64, Halt> {
        let sandbox = &self.sandbox;
        let x = self.points[0].clone();
        self.varying.iter().try_for_each(|(name, value)| sandbox.set_number(name, value.at(n as f64)))?;
        if let Some(start) = (n == 1).then(|| sandbox.function("start")).flatten() {
            sandbox.attempt(|_| start.call::<()>((x.clone(), self.previous.clone())))?;
        }
        let (next, step, auxiliary, base, residual): (Value, Value, Value, Value, Value) =
            // As one of Lua's integers, n would make n*n*n*n wrap around.
            sandbox.attempt(|_| self.step.call((x.clone(), n as f64)))?;
        let point = |value: Value, default: &Vector, demand| {
            if value.is_nil() { Ok(default.clone()) } else { sandbox.vector(value, demand) }
        };
        let number = |value: Value, demand: &str| {
            sandbox.attempt(|lua| lua.unpack::<Option<f64>>(value).map_err(|_| mlua::Error::runtime(demand)))
        };
        let next = sandbox.vector(next, "step must return the next iterate:")?;
        let auxiliary = point(auxiliary, &next, "step's third result, w, must be")?;
        self.points = [next, auxiliary, point(base, &x, "step's fourth result, v, must be")?];
        self.residual = number(residual, "step's fifth result, its own residual, must be a number")?;
        Ok(number(step, "step's second result, the step size, must be a number")?.unwrap_or(f64::NAN))
    }
}

impl Method for Scripted {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let step = self.advance(n);
        self.sandbox.attempt(|lua| {
            lua.app_data_ref::<Oracle>().inspect(|own| oracle.copy_counts(own));
            Ok(())
        })?;
        step
    }

    fn points(&self) -> Points<'_> {
        let points = Points::new(&self.points[0], &self.points[1], &self.points[2]);
        self.residual.map_or(points, |residual| points.with_residual(residual))
    }
}
