//! What a method in Lua may ask of its problem.

use std::sync::Arc;

use mlua::{Error, Function, Lua, Result};

use crate::base::Halt;
use crate::method::Start;
use crate::problem::{Oracle, OracleSlot};
use crate::script::{self, Vector, carried};

const MOST_COSTS: usize = 64;

/// A question that sets its last argument to the image of a vector.
type Map = fn(&mut Oracle, &[f64], &mut [f64]) -> std::result::Result<(), Halt>;

pub fn provide(lua: &Lua, start: &Start, slot: &OracleSlot) -> Result<()> {
    let size = start.problem.size;
    let globals = lua.globals();
    globals.set("F", map(lua, slot, [size, size], Oracle::operator)?)?;
    globals.set("trial", map(lua, slot, [size, size], Oracle::trial)?)?;
    globals.set("prox", prox(lua, slot, size)?)?;
    let own = slot.clone();
    let objective = move |_: &Lua, x| fitting(x, size).and_then(|x| ask(&own, |oracle| oracle.objective(&x)));
    globals.set("f", lua.create_function(objective)?)?;
    script::offer(lua, "count", count(lua, slot)?)?;

    let problem = Arc::clone(start.problem);
    let receipt = start.receipt.clone();
    let no_constant = || Error::runtime("it uses L, and this problem has no known Lipschitz constant");
    script::on_unknown_name(lua, move |_, name| {
        (name == "L").then(|| receipt.lipschitz(&problem).map_err(carried)?.ok_or_else(no_constant))
    })
}

fn ask<T>(slot: &OracleSlot, question: impl FnOnce(&mut Oracle) -> std::result::Result<T, Halt>) -> Result<T> {
    question(&mut slot.borrow().expect("a problem cannot call back into a method's script")).map_err(carried)
}

fn fitting(x: Vector, size: usize) -> Result<Vector> {
    match x.len() {
        length if length == size => Ok(x),
        length => Err(Error::runtime(format!("expected a vector of {size} components, not {length}"))),
    }
}

/// A function from vectors of the first size to vectors of the second.
fn map(lua: &Lua, slot: &OracleSlot, [from, to]: [usize; 2], question: Map) -> Result<Function> {
    let slot = slot.clone();
    lua.create_function(move |lua, x| {
        let x = fitting(x, from)?;
        Vector::new(lua, to, |out| ask(&slot, |oracle| question(oracle, &x, out)))
    })
}

fn prox(lua: &Lua, slot: &OracleSlot, size: usize) -> Result<Function> {
    let slot = slot.clone();
    lua.create_function(move |lua, (z, step): (Vector, Option<f64>)| {
        let z = fitting(z, size)?;
        let step = step.filter(|step| *step >= 0.0);
        let step = step.ok_or_else(|| Error::runtime("prox(z, lambda) needs a step lambda ≥ 0"))?;
        Vector::new(lua, size, |out| {
            out.copy_from_slice(&z);
            ask(&slot, |oracle| oracle.prox(out, step))
        })
    })
}

fn count(lua: &Lua, slot: &OracleSlot) -> Result<Function> {
    let slot = slot.clone();
    lua.create_function(move |_, (name, amount): (String, Option<f64>)| {
        ask(&slot, |oracle| {
            oracle.count(&name, amount.unwrap_or(1.0));
            // The oracle's list lies outside Lua's limit on memory.
            if oracle.cost_names().len() > MOST_COSTS || name.len() > 200 {
                return Err(Halt::Failed(format!("a script may count {MOST_COSTS} costs, with short names")));
            }
            Ok(())
        })
    })
}
