//! A user's problem, written in Lua.

use std::sync::Arc;

use crate::base::{Halt, Result};
use crate::linalg::Stream;
use crate::operator::ANY_VALUE;
use crate::problem::{Family, Problem, SIZE, gradient_check};
use crate::prox::{self, G, Prox, VANISHING_STEP};
use crate::schema::{Args, Param, Spec};
use crate::script::{self, Role, Sandbox, Script};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Script",
        "Your own F, and perhaps f and the prox of g, in Lua; further fields set the script's parameters",
        &[
            SIZE,
            script::FILE,
            script::code(concat!("r#\"", include_str!("../../../../assets/templates/problem.lua"), "\"#")),
            Param::default("g", G, "Free", "the set or penalty"),
        ],
    )
    .listed("Your own", "Script (Lua)")
    .open(ANY_VALUE),
    build,
)
.random_if(Script::may_draw);

/// A Lua state in which the script has run. A clone starts afresh, so runs cannot see each other.
struct Fresh {
    start: Arc<dyn Fn() -> Result<Sandbox, Halt> + Send + Sync>,
    sandbox: Result<Sandbox, Halt>,
}

impl Clone for Fresh {
    /// The top level runs now, and not in a method's first step, on its clock.
    fn clone(&self) -> Self {
        Self { start: Arc::clone(&self.start), sandbox: (self.start)() }
    }
}

impl Fresh {
    fn get(&self) -> Result<&Sandbox, Halt> {
        self.sandbox.as_ref().map_err(Halt::clone)
    }
}

/// The g that a script gives by its `prox`, and perhaps by its value `g`.
#[derive(Clone)]
struct ScriptedG {
    state: Fresh,
    is_set: bool,
    has_function: bool,
}

impl ScriptedG {
    fn new(state: Fresh, start: &[f64]) -> Result<Self, Halt> {
        let sandbox = state.get()?;
        let has_function = sandbox.function("g").is_some();
        let is_set = prox::is_projection(start, |z, step| sandbox.prox(z, step))?;
        Ok(Self { state, is_set, has_function })
    }
}

impl Prox for ScriptedG {
    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        self.prox(z, VANISHING_STEP)
    }

    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        self.state.get()?.prox(z, step)
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        if self.has_function { self.state.get()?.number_at("g", x) } else { Ok(0.0) }
    }

    fn is_set(&self) -> bool {
        self.is_set
    }

    fn constrains(&self) -> bool {
        true
    }

    fn has_value(&self) -> bool {
        self.is_set || self.has_function
    }
}

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let size = args.count("size")?;
    let script = Script::load(args)?;
    let values = script.values(args, Role::Problem, stream)?;
    let work = 1000 + 50 * size + values.iter().map(|(_, value)| value.work()).sum::<usize>();
    let before = stream.clone();
    let run_top_level = move || script.start(size, Role::Problem, &before, &values, |_| Ok(()));
    let state = Fresh { sandbox: run_top_level(), start: Arc::new(run_top_level) };
    let sandbox = state.get()?;
    sandbox.require("F", "function F(x)")?;
    *stream = sandbox.stream();

    let start = sandbox.global_vector("start")?.unwrap_or_else(|| vec![1.0; size]);
    let own = state.clone();
    let mut problem = Problem::new(start, move |x, out| own.get()?.operator(x, out)).costing(work);
    problem.known.truth = sandbox.global_vector("truth").ok().flatten();
    for name in sandbox.metric_names() {
        let own = state.clone();
        problem = problem.with_metric(&name.clone(), move |x| own.get()?.metric_at(&name, x));
    }
    problem.known.solution = sandbox.global_vector("solution")?;
    problem.known.optimum = sandbox.global_number("optimum")?;
    if let Some(lipschitz) = sandbox.global_number("lipschitz")? {
        problem = problem.with_lipschitz(lipschitz);
    }
    if sandbox.function("f").is_some() {
        let own = state.clone();
        problem = problem.with_objective(move |x| own.get()?.number_at("f", x));
    }

    let g = args.call("g");
    problem.g = prox::build(&g, size, stream)?;
    if sandbox.function("prox").is_some() {
        if g.name() == "Free" {
            problem.g = Box::new(ScriptedG::new(state, &problem.start)?);
        } else {
            problem
                .presentation
                .warnings
                .push("the script's `prox` is not used, since the preset gives `g`".to_owned());
        }
    }
    if problem.objective.is_some() && !problem.g.has_value() {
        problem
            .presentation
            .warnings
            .push("J is not measured: the script's `prox` is a penalty's, so define function g(x)".to_owned());
    }
    gradient_check::checked(problem)
}
