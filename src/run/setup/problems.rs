//! Problems are built once, and shared by the runs that need them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use crate::base::{Error, Once, Result, lock};
use crate::linalg::Stream;
use crate::preset::{Inputs, Key, Plan};
use crate::problem::{self, Problem};
use crate::run::optimum::Optimum;
use crate::run::optimum::reference_solution;
use crate::run::optimum::reference_solution::{Obstacle, Solution};

pub(crate) struct Built {
    pub problem: Arc<Problem>,
    /// Where the problem's draws left off, if it made any.
    pub stream: Option<Stream>,
    reference: Once<Optimum>,
    solution: Once<Result<Solution, Obstacle>>,
}

impl Built {
    pub fn reference(&self) -> Result<Optimum> {
        self.reference.get(|| crate::run::optimum::reference::solve(&self.problem))
    }

    /// The known x\*, or else a reference solve's. It is a misfit where there is neither.
    pub fn solution(&self) -> Result<Arc<Vec<f64>>> {
        match &self.problem.known.solution {
            Some(known) => Ok(Arc::new(known.clone())),
            None => self
                .reference_solution()?
                .map(|solved| solved.x)
                .map_err(|obstacle| Error::misfit(obstacle.replacen("`Distance`", "it", 1))),
        }
    }

    pub fn reference_solution(&self) -> Result<Result<Solution, Obstacle>> {
        Ok(self.solution.get(|| reference_solution::solve(&self.problem))?)
    }
}

/// The problems that have been built.
#[derive(Default)]
pub struct Problems(Mutex<HashMap<Key, Arc<Once<Arc<Built>>>>>);

impl Problems {
    pub(crate) fn built(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Result<Arc<Built>> {
        let slot = Arc::clone(lock(&self.0).entry(inputs.problem_key(plan, job)).or_default());
        slot.get(|| {
            let job = plan.jobs[job];
            let instance = &plan.instances[job.instance];
            let variables = plan.variables.bound(job.combination);
            let mut stream = Stream::new(job.seed);
            let problem = Arc::new(problem::build(&plan.problem_args(instance.problem, &variables), &mut stream)?);
            Ok(Arc::new(Built {
                problem,
                stream: instance.is_random.then_some(stream),
                reference: Once::default(),
                solution: Once::default(),
            }))
        })
    }

    pub fn problem(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Result<Arc<Problem>> {
        self.built(plan, inputs, job).map(|built| Arc::clone(&built.problem)).map_err(|error| plan.preset.locate(error))
    }

    /// Builds the problem of this job if need be, and lets go of all others.
    pub(crate) fn only(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Result<Arc<Built>> {
        let wanted = inputs.problem_key(plan, job);
        self.retain(|key| *key == wanted);
        self.built(plan, inputs, job)
    }

    /// Lets go of the problems that no run will need again.
    pub fn retain(&self, is_needed: impl Fn(&Key) -> bool) {
        lock(&self.0).retain(|key, _| is_needed(key));
    }
}

/// Builds the problems of finished runs again, to draw them. It keeps only the one that was last asked for.
pub struct Rebuilt<'a> {
    plan: &'a Plan,
    /// None where the files cannot be read.
    inputs: OnceLock<Option<Inputs>>,
    problems: Problems,
}

impl<'a> Rebuilt<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self { plan, inputs: OnceLock::new(), problems: Problems::default() }
    }

    pub fn problem(&self, job: usize) -> Option<Arc<Problem>> {
        let inputs = self.inputs.get_or_init(|| Inputs::read(self.plan).ok()).as_ref()?;
        self.problems.only(self.plan, inputs, job).ok().map(|built| Arc::clone(&built.problem))
    }
}
