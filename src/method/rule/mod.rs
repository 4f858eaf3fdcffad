//! A method that is a rule: the user's own, or a built-in one.
//!
//! This file gives the rule its parameters and its problem, and has it compiled. `declared` shows a user's parameters to
//! the forms and the tuner, and `builtin` puts together the texts of the built-in methods.

mod builtin;
mod declared;

use std::cell::RefCell;
use std::sync::Arc;

#[cfg(feature = "gui")]
pub use builtin::latex;
pub(super) use builtin::lines;
pub use builtin::mathematics;
pub use declared::declarations;

use super::{Family, Method, Need, Points, Start, Warning, theory};
use crate::base::text::suggestion;
use crate::base::{Error, Halt, Result};
use crate::formula::{Expr, Schedule};
use crate::operator::ANY_VALUE;
use crate::problem::{Oracle, Problem};
use crate::rule::{self, Beginning, Constant, Machine, Rule, Setting, Target, Uses};
use crate::schema::{Args, Interval, Kind, NO_LIPSCHITZ, Node, Param, Spec, Value};
use crate::script::Script;

pub const NAME: &str = "Rule";

const TEMPLATE: &str = concat!("r#\"", include_str!("../../../assets/templates/method.rule"), "\"#");

pub static FAMILY: Family = Family::new(
    Spec::new(
        NAME,
        "A method as its paper prints it, in plain text or LaTeX; further fields set the rule's parameters",
        &[
            Param::optional("file", Kind::Path, r#""mine.rule""#, "the rule, relative to the preset"),
            Param::optional("code", Kind::Code, TEMPLATE, "the rule itself, in place of a file"),
        ],
    )
    .listed("Your own", "Your own method (a rule)")
    .open(ANY_VALUE),
    |args, start| {
        let rule = load(args)?;
        let fields = || rule.parameters().into_iter().map(|parameter| parameter.given.field.as_str());
        let is_known = |name: &str| fields().chain(rule::words::TAKEN_FIELDS).any(|field| field == name);
        if let Some(stray) = args.node.args().iter().find(|arg| !is_known(&arg.name)) {
            let hint = suggestion(&stray.name, fields());
            return Err(args.error(&stray.name, format!("the rule has no parameter `{}`; {hint}", stray.name)));
        }
        build(&rule, args, start)
    },
);

/// What a `watch` or a `check` compares the iterates with. Each gives a misfit where it cannot be had.
pub struct References<'a> {
    pub solution: &'a dyn Fn() -> Result<Arc<Vec<f64>>>,
    pub optimum: &'a dyn Fn() -> Result<f64>,
}

/// Reads and checks the rule that a `Rule(…)` gives.
pub fn load(args: &Args) -> Result<Rule> {
    let (name, text) = Script::text(args)?;
    Rule::parse(&text).map_err(|fault| fault.into_error(&text).within(name).at(&args.node.span))
}

/// What the preset gives each of the rule's parameters.
fn settings(rule: &Rule, args: &Args) -> Result<Vec<Option<Setting>>> {
    let setting = |parameter: &rule::Described| {
        let given = parameter.given;
        let field = &given.field;
        let interval = args.spec.param(field).map_or(Interval::EXTENDED, Param::interval);
        let schedule = match args.node.get(field) {
            None if given.default.is_some() || given.is_optional => return Ok(None),
            None => return Err(args.error(field, format!("the rule needs a value for `{field}`"))),
            Some(Node { value: Value::Flag(flag), .. }) if parameter.is_flag => Schedule(Expr::Number((*flag).into())),
            Some(_) if parameter.is_flag => return Err(args.error(field, format!("`{field}` is true or false"))),
            Some(node) if args.is_number(field) => {
                let kind =
                    if given.name.offset().is_some() { Kind::Schedule(interval) } else { Kind::Number(interval) };
                args.scope.schedule(node, kind, field)?
            }
            Some(_) => return Err(args.error(field, format!("`{field}` is a number, or a formula in quotes"))),
        };
        Ok(Some(Setting { schedule, interval }))
    };
    rule.parameters().iter().map(setting).collect()
}

/// A number of the problem. Where `is_help`, the method is noted to have been handed it.
fn constant(start: &Start, which: Constant, is_help: bool) -> Result<f64> {
    let problem = start.problem;
    let value = |constant: &crate::problem::Constant| {
        if is_help { start.setup_cost.hand_over(constant) } else { constant.value() }
    };
    let saddle =
        || problem.saddle.as_ref().ok_or_else(|| Error::misfit(format!("it {}", Need::Operator.unmet(problem))));
    Ok(match which {
        Constant::Lipschitz => {
            let unknown = || Error::misfit(format!("{NO_LIPSCHITZ}; give a number"));
            value(problem.lipschitz.as_ref().ok_or_else(unknown)?)?
        }
        // Where K = 0 any step will do, so its norm is taken for 1.
        Constant::OperatorNorm => Some(value(&saddle()?.norm)?).filter(|norm| *norm > 0.0).unwrap_or(1.0),
        Constant::Smoothness => saddle()?.smooth.as_ref().map_or(Ok(0.0), |smooth| value(&smooth.lipschitz))?,
        Constant::IsAffine => problem.is_affine.into(),
        Constant::Optimum => start.references.map_or(Ok(f64::NAN), |references| (references.optimum)())?,
    })
}

/// What a rule uses says which problems it fits.
fn unmet_need(rule: &Rule, uses: Uses, problem: &Problem) -> Option<String> {
    let needs = [
        (uses.objective, Need::Objective),
        (uses.set, Need::Set),
        (uses.upper, Need::Upper),
        (rule.is_primal_dual() && !uses.gradient, Need::TwoTerms),
    ];
    let unmet =
        needs.iter().find(|(is_used, need)| *is_used && !need.is_met(problem)).map(|(_, need)| need.unmet(problem));
    let saddle = problem.saddle.as_ref().filter(|_| rule.is_primal_dual());
    let lacks_value = uses.value_of_g && !saddle.map_or(&problem.g, |saddle| &saddle.g).has_value();
    unmet.or(lacks_value.then(|| "needs the value of g, and here g has only its prox".to_owned()))
}

pub(super) fn build(rule: &Rule, args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let problem = start.problem;
    let misfit = |need: String| Error::misfit(format!("the rule {need}"));
    if rule.is_primal_dual() && !Need::Operator.is_met(problem) {
        return Err(misfit(Need::Operator.unmet(problem)));
    }
    let settings = settings(rule, args)?;
    let solution = RefCell::new(None);
    let find_solution = || {
        let found = start.references.map(|references| (references.solution)()).transpose()?;
        if !rule.is_primal_dual() && found.as_ref().is_some_and(|found| found.len() < problem.size) {
            return Err(Error::misfit("x* is known without its dual part, which this rule's x has"));
        }
        solution.replace(found);
        Ok(())
    };
    let target = Target {
        settings: &settings,
        constants: &|which| constant(start, which, true),
        constants_aside: &|which| constant(start, which, false),
        find_solution: start.references.map(|_| &find_solution as _),
    };
    let program = rule::compile(rule, &target)?;
    if let Some(need) = unmet_need(rule, program.uses, problem) {
        return Err(misfit(need));
    }

    // A built-in method's declaration has its theory, and the warnings that go with that.
    let is_declared = |field: &str| args.spec.param(field).is_some_and(|param| param.theory.is_some());
    if start.checks_bounds {
        for breach in rule.breaches(&target, &theory::checked_iterations().collect::<Vec<_>>(), is_declared)? {
            start.warn(Warning::OutsideTheory { value: breach.value, condition: breach.condition });
        }
    }
    if program.uses.components {
        start.warn_of_components("the rule works by component");
    }
    program.notices.iter().for_each(|notice| start.warn(Warning::Other(notice.clone())));
    let solution = solution.take();
    let beginning =
        Beginning { first: start.first, previous: start.previous, solution: solution.as_deref().map(Vec::as_slice) };
    Ok(Box::new(Machine::new(rule, program, problem, &beginning)?))
}

impl Method for Machine {
    /// Its step size is reported later, off the clock.
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        self.iterate(oracle, n).map(|()| f64::NAN)
    }

    fn points(&self) -> Points<'_> {
        let [next, auxiliary, base] = self.shown_points();
        let points = Points { has_only_hidden_moved: self.has_only_hidden_moved, ..Points::new(next, auxiliary, base) };
        self.residual.map_or(points, |residual| points.with_residual(residual))
    }

    fn machine(&self) -> Option<&Machine> {
        Some(self)
    }

    fn machine_mut(&mut self) -> Option<&mut Machine> {
        Some(self)
    }
}
