use std::sync::Arc;

use super::{Family, Problem, SIZE, Stream, gradient_check};
use crate::base::{Halt, Result};
use crate::prox::{self, G};
use crate::schema::{Args, Param, Spec};
use crate::script::{self, Sandbox, Script, Seed};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Script",
        "Your own F, and perhaps f, in Lua; further fields set the script's parameters",
        &[
            SIZE,
            script::FILE,
            script::code(concat!("r#\"", include_str!("../../assets/templates/problem.lua"), "\"#")),
            Param::default("g", G, "Free", "the set or penalty"),
        ],
    )
    .open(),
    build,
)
.random_if(Script::may_draw);

/// A Lua state that is made on first use. A clone starts afresh, so runs cannot see each other.
struct Fresh {
    make: Arc<dyn Fn() -> Result<Sandbox, Halt> + Send + Sync>,
    sandbox: Option<Sandbox>,
}

impl Clone for Fresh {
    fn clone(&self) -> Self {
        Self { make: Arc::clone(&self.make), sandbox: None }
    }
}

impl Fresh {
    fn get(&mut self) -> Result<&Sandbox, Halt> {
        let sandbox = self.sandbox.take().map_or_else(|| (self.make)(), Ok)?;
        Ok(self.sandbox.insert(sandbox))
    }
}

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    let seed = Seed::Problem(stream.seed());
    let (size, script) = (args.count("size")?, Script::load(args)?);
    let values = script.values(args, false)?;
    let fresh = Fresh { make: Arc::new(move || script.start(size, seed, &values, |_| Ok(()))), sandbox: None };
    let (mut for_operator, mut for_objective, mut first) = (fresh.clone(), fresh.clone(), fresh);
    let sandbox = first.get()?;
    sandbox.require("F", "function F(x)")?;
    let start = sandbox.global_vector("start")?.unwrap_or_else(|| vec![1.0; size]);
    let mut problem = Problem::new(start, move |x, out| for_operator.get()?.operator(x, out));
    problem = problem.on(prox::build(&args.call("g"), size)?).costing(1000 + 50 * size);
    problem.solution = sandbox.global_vector("solution")?;
    problem.optimum = sandbox.global_number("optimum")?;
    if let Some(lipschitz) = sandbox.global_number("lipschitz")? {
        problem = problem.with_lipschitz(lipschitz);
    }
    if sandbox.function("f").is_some() {
        problem = problem.with_objective(move |x| for_objective.get()?.objective(x));
    }
    gradient_check::checked(problem)
}
