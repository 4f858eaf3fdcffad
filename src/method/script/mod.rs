//! A user's method, written in Lua.
//!
//! Each iteration calls the script's `step`, with the run's oracle lent to the functions that `globals` gives the script.

mod globals;

use mlua::{Function, Value};

use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::formula::Schedule;
use crate::operator::ANY_VALUE;
use crate::problem::{Oracle, OracleSlot};
use crate::schema::{Args, Spec};
use crate::script::{self, Role, Sandbox, Script, Vector};

pub static SCRIPT: Family = Family::new(
    Spec::new(
        "Script",
        "Your own method in Lua; further fields set the script's parameters",
        &[script::FILE, script::code(concat!("r#\"", include_str!("../../../assets/templates/method.lua"), "\"#"))],
    )
    .listed("Your own", "Script (Lua)")
    .open(ANY_VALUE),
    build,
);

struct Scripted {
    sandbox: Sandbox,
    /// Where the script's functions find the run's oracle.
    slot: OracleSlot,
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
    // The constants are computed now, or the first step that reads one would do that on the clock.
    if script.mentions("L") {
        start.problem.lipschitz()?;
    }
    if let Some(saddle) = start.problem.saddle.as_ref().filter(|_| script.mentions("K_norm")) {
        saddle.norm.value()?;
    }
    let slot = OracleSlot::new(start.problem);
    let sandbox =
        script.start(start.first.len(), Role::Method, &stream, &values, |lua| globals::provide(lua, start, &slot))?;
    let step = sandbox.require("step", "function step(x, n)")?;
    let first = sandbox.attempt(|lua| Vector::copy_of(lua, start.first))?;
    let previous = sandbox.attempt(|lua| Vector::copy_of(lua, &start.x0()))?;
    let mut varying = Vec::new();
    for declared in &script.parameters {
        let schedule = declared.number(args, true)?.filter(|schedule| schedule.constant().is_none());
        varying.extend(schedule.map(|schedule| (declared.name.clone(), schedule)));
    }
    Ok(Box::new(Scripted {
        sandbox,
        slot,
        step,
        varying,
        previous,
        points: [(); 3].map(|()| first.clone()),
        residual: None,
    }))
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
        self.slot.clone().lend(oracle, n, || self.advance(n))
    }

    fn points(&self) -> Points<'_> {
        let points = Points::new(&self.points[0], &self.points[1], &self.points[2]);
        self.residual.map_or(points, |residual| points.with_residual(residual))
    }
}
