//! Holds every number of a plan to its range, for all values of the variables.

use super::plan::INSTANCE_FIELDS;
use super::{PRESET, Plan};
use crate::base::text::excerpt;
use crate::base::{Error, Result};
use crate::formula;
use crate::method::METHOD;
use crate::problem::{self, PROBLEM};
use crate::schema::{self, Args, Gives, Kind, Node, Scope};

impl Plan {
    pub(super) fn check_values(&self) -> Result<()> {
        let mut is_checked = vec![false; self.problems.len()];
        for instance in &self.instances {
            let variables = self.variables.bound(instance.combination);
            let problem = self.problem_args(instance.problem, &variables);
            let preset = self.preset.args(&variables).with_mesh(problem::mesh(&problem)?);
            let is_first = !std::mem::replace(&mut is_checked[instance.problem], true);
            if is_first || !self.problems[instance.problem].uses.is_empty() {
                check_numbers(problem.node, PROBLEM, "", &preset.scope)?;
            }
            // The starts are those of all problems, and one in t may fit only the others.
            let differs = preset.scope.mesh.is_none() && self.preset.any_mesh(&variables).is_some();
            let label = &self.problems[instance.problem].label;
            let name_it =
                |error: Error| if differs { error.within(format!("for \"{}\"", excerpt(label))) } else { error };
            check_fields(&preset, &INSTANCE_FIELDS).map_err(name_it)?;
            for curve in instance.curves.iter().filter(|curve| is_first || !self.methods[curve.method].uses.is_empty())
            {
                let variables = self.variables.bound(curve.combination);
                let method = self.method_args(curve.method, &variables);
                check_numbers(method.node, METHOD, "", &method.scope)?;
                check_fields(&self.preset.args(&variables), &["stop", "residual_step", "measure_every", "trace_rows"])?;
                self.stop(&variables)?;
            }
        }
        check_fields(&self.preset.args(&[]), &["tuning"])?;
        self.check_own_metrics()
    }
}

fn check_fields(preset: &Args, names: &[&str]) -> Result<()> {
    let given = names.iter().filter_map(|name| Some((preset.node.get(name)?, PRESET.param(name)?)));
    given.into_iter().try_for_each(|(node, param)| check_numbers(node, param.kind, param.name, &preset.scope))
}

/// Evaluates every number in `node`, except those that need L or t, which only a built problem has.
fn check_numbers(node: &Node, kind: Kind, name: &str, scope: &Scope) -> Result<()> {
    let mut outcome = Ok(());
    schema::walk(node, kind, name, &mut |node, kind, name| {
        let needs_problem = || {
            node.text().and_then(|text| formula::parse(text).ok()).is_some_and(|formula| formula.names().contains(&"L"))
        };
        if outcome.is_ok() && kind.is_formula() {
            outcome = match kind {
                Kind::Field if name == "operator" => scope.field(node, 1, Gives::Component).map(drop),
                Kind::Field if name == "upper" => scope.field(node, 1, Gives::Vector).map(drop),
                Kind::Field => scope.field(node, 1, Gives::Number).map(drop),
                Kind::Formula(_) => scope.formula(node, kind).map(drop),
                _ if needs_problem() || scope.is_function_of_t(node) => Ok(()),
                _ => scope.schedule(node, kind, name).map(drop),
            };
        }
    });
    outcome
}
