//! Finds the faults of a plan before any time is spent on solving.

use crate::base::text::counted;
use crate::base::{Error, ErrorKind, Result};
use crate::data::Reading;
use crate::method::{SetupCost, rule};
use crate::preset::{Inputs, Plan};
use crate::run::Problems;

/// What building the first instance of each problem, and each method on it, brought to light.
#[derive(Default)]
pub struct Preflight {
    pub problems: Vec<Described>,
    pub warnings: Vec<String>,
    /// Faults that fail one method's runs and leave the others.
    pub faults: Vec<Error>,
    /// The most multiplications in a value of F.
    pub largest_work: usize,
}

pub struct Described {
    /// The problem's title, size and description.
    pub line: String,
    pub readings: Vec<Reading>,
}

/// A method that fits none of the problems is a fault of the plan.
pub fn preflight(plan: &Plan, inputs: &Inputs, problems: &Problems) -> Result<Preflight> {
    let mut found = Preflight { warnings: plan.warnings.clone(), ..Preflight::default() };
    let mut misfits = vec![0; plan.methods.len()];
    for instances in plan.instances.chunk_by(|a, b| a.problem == b.problem) {
        let instance = &instances[0];
        let (problem, readings) = match problems.check(plan, inputs, instance.curves[0].jobs.start) {
            Err(error) if error.kind == ErrorKind::Raised => {
                found.faults.push(error);
                continue;
            }
            checked => checked?,
        };
        found.largest_work = found.largest_work.max(problem.work);
        let read = if problem.presentation.description.is_empty() {
            String::new()
        } else {
            format!("; {}", problem.presentation.description)
        };
        let line = format!("{}: {}{read}", instance.title, counted(problem.size, "unknown"));
        found.problems.push(Described { line, readings });
        found
            .warnings
            .extend(problem.presentation.warnings.iter().map(|warning| format!("{}: {warning}", instance.title)));
        for curve in instance.curves.chunk_by(|a, b| a.method == b.method).map(|curves| &curves[0]) {
            let job = curve.jobs.start;
            let variables = plan.variables.bound(curve.combination);
            let point = problems.starting_point(plan, inputs, job, &plan.preset.args(&variables))?;
            match point.method(&plan.method_args(curve.method, &variables), &SetupCost::default(), None) {
                Ok((_, warnings)) => {
                    found.warnings.extend(warnings.iter().map(|warning| format!("{}: {warning}", plan.describe(job))))
                }
                Err(error) => {
                    misfits[curve.method] += usize::from(error.kind == ErrorKind::Misfit);
                    // A script's fault may show only on some problems, and a rule's is wrong on all.
                    let spec = plan.method_args(curve.method, &variables).spec;
                    let is_own = error.kind == ErrorKind::Misfit || spec.is_user_defined() && spec.name != rule::NAME;
                    let is_excused =
                        error.kind == ErrorKind::Misfit && problem.lipschitz.is_none() && plan.excuses_lack_of_l();
                    let error = plan.preset.locate(error.within(plan.describe(job)));
                    if !is_own || error.is_cancelled() || misfits[curve.method] == plan.problems.len() {
                        return Err(error);
                    }
                    found.faults.extend((!is_excused).then_some(error));
                }
            }
        }
        // A large problem is built again in its turn, rather than held while all the others run.
        if plan.problems.len() > 1 && problem.work + problem.size > 1 << 24 {
            problems.retain(|key| *key != inputs.problem_key(plan, instance.curves[0].jobs.start));
        }
    }
    Ok(found)
}
