//! Holds a method's parameters to the bounds that its convergence theory sets.

use super::Warning;
use crate::base::Result;
use crate::base::text::short;
use crate::formula::Schedule;
use crate::schema::{Args, Node, Param, Theory, Value};
use crate::script::Script;

/// A warning for each parameter that lies outside its theory.
pub(super) fn warnings(args: &Args, script: Option<&Script>) -> Result<Vec<Warning>> {
    let mut parameters: Vec<(Param, Schedule)> = Vec::new();
    for declared in script.iter().flat_map(|script| &script.parameters) {
        parameters.extend(declared.number(args, true)?.map(|schedule| (declared.param(), schedule)));
    }
    for param in args.spec.params.iter().filter(|param| param.theory.is_some() && args.has(param.name)) {
        parameters.push((*param, args.schedule(param.name)?));
    }

    // A bound may name the method's other parameters. A script's may also name the preset's variables, which win.
    let is_variable = |name: &str| script.is_some() && args.scope.is_variable(name);
    let parameter = |name: &str| {
        let found = parameters.iter().find(|(param, _)| param.name == name && !is_variable(name));
        found.map(|(_, schedule)| schedule.0.clone())
    };
    let is_lifted_by = |other| args.node.get(other).is_some_and(|node| !matches!(node.value, Value::Flag(false)));
    let mut warnings = Vec::new();
    for (param, schedule) in &parameters {
        let Some(theory) = param.theory.filter(|theory| !theory.unless.is_some_and(is_lifted_by)) else { continue };
        match args.scope.bind(&Node { value: Value::Text(theory.bound.to_owned()), span: 0..0 }, parameter) {
            Ok(bound) => warnings.extend(first_breach(param.name, schedule, theory, &Schedule(bound))),
            Err(error) if error.is_cancelled() => return Err(error),
            // The bound needs an L that this problem does not have.
            Err(_) => {}
        }
    }
    Ok(warnings)
}

/// The iterations at which a formula in n is checked: each of the first thousand, and then every 2% up to 10⁹.
pub(super) fn checked_iterations() -> impl Iterator<Item = f64> {
    let next = |&n: &f64| Some(if n < 1000.0 { n + 1.0 } else { (1.02 * n).round() });
    std::iter::successors(Some(1.0), next).take_while(|&n| n <= 1e9)
}

/// The warning for the first iteration at which the parameter is on the wrong side of its bound.
fn first_breach(name: &str, parameter: &Schedule, theory: Theory, bound: &Schedule) -> Option<Warning> {
    let varies = parameter.constant().is_none() || bound.constant().is_none();
    let breaks = |&n: &f64| match theory.relation {
        "<" => parameter.at(n) >= bound.at(n),
        ">" => parameter.at(n) <= bound.at(n),
        _ => parameter.at(n) > bound.at(n) * (1.0 + 1e-12),
    };
    let n = checked_iterations().take(if varies { usize::MAX } else { 1 }).find(breaks)?;
    let when = if varies { format!(" at n = {n}") } else { String::new() };
    let is_number = theory.bound.parse::<f64>().is_ok();
    let worked_out = if is_number { String::new() } else { format!(" = {}", short(bound.at(n), 4)) };
    let condition = format!("{name} {} {}{worked_out}", theory.relation, theory.bound);
    Some(Warning::OutsideTheory { value: format!("{name} = {}{when}", short(parameter.at(n), 4)), condition })
}
