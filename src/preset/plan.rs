//! A preset expanded into instances, their curves, and the runs behind those.

use std::collections::HashMap;
use std::ops::Range;

use super::variables::{Variables, check_runs};
use super::{Axis, FigureKind, FigureRequest, PRESET, Preset, Stop, measured};
use crate::base::Result;
use crate::base::text::short;
use crate::method::METHOD;
use crate::metric::{Metric, Metrics};
use crate::problem::{self, PROBLEM};
use crate::schema::{Args, Kind};

/// The fields whose variables tell instances apart, besides the problem.
pub(super) const INSTANCE_FIELDS: [&str; 5] = ["start", "previous", "seed", "repetitions", "optimum"];
/// The fields whose variables count as used by every method.
pub(super) const RUN_FIELDS: [&str; 4] = ["stop", "residual_step", "metrics", "measure_every"];

/// A problem or a method.
#[derive(Debug)]
pub struct Entry {
    pub label: String,
    /// The variables that its definition uses.
    pub uses: Vec<usize>,
}

/// A problem with values for the variables that it, the start or the seed use.
#[derive(Debug)]
pub struct Instance {
    pub problem: usize,
    pub title: String,
    /// The first combination that belongs to it.
    pub combination: usize,
    pub curves: Vec<Curve>,
    pub is_random: bool,
    /// Shared by the instances whose problem is the same, up to the seed.
    pub definition: usize,
    /// The numbers that one of its runs holds, as far as known.
    pub footprint: f64,
    seeds: (u32, usize),
}

/// A method on an instance, with values for the variables that only methods use.
#[derive(Debug)]
pub struct Curve {
    pub method: usize,
    pub label: String,
    /// Its colour and dashes. A method keeps its own when another is swept.
    pub style: usize,
    pub combination: usize,
    /// One for each repetition.
    pub jobs: Range<usize>,
}

/// One run.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    pub instance: usize,
    pub method: usize,
    pub combination: usize,
    pub seed: u32,
}

#[derive(Debug)]
pub struct Plan {
    pub preset: Preset,
    pub variables: Variables,
    pub problems: Vec<Entry>,
    pub methods: Vec<Entry>,
    pub instances: Vec<Instance>,
    /// Stored results list their runs in this order, so it must not change.
    pub jobs: Vec<Job>,
    /// The rows of the result files: every combination, with the job that serves it.
    pub rows: Vec<(usize, usize)>,
    pub figures: Vec<FigureRequest>,
    /// What the figures, `stop` and `record` ask to be traced.
    pub metrics: Metrics,
    pub warnings: Vec<String>,
    /// The variables of the fields that all problems share.
    shared_uses: Vec<usize>,
}

impl Plan {
    /// Checks all that can be checked without reading a file or building a problem.
    pub fn new(preset: Preset) -> Result<Self> {
        let mut plan = Self::outline(preset)?;
        match plan.expand().and_then(|()| plan.check_values()) {
            Ok(()) => Ok(plan),
            Err(error) => Err(plan.preset.locate(error)),
        }
    }

    fn outline(preset: Preset) -> Result<Self> {
        let args = preset.args(&[]);
        let read = || {
            args.count("version")?;
            let variables = Variables::read(&args)?;
            let fields = |names: &'static [&str]| {
                names.iter().filter_map(|name| Some((args.node.get(name)?, PRESET.param(name)?.kind)))
            };
            let entries = |field: &str, kind: Kind, also: &'static [&str]| match args.get(field).entries() {
                [] => Err(args.error(field, format!("`{field}` is empty"))),
                entries => Ok(entries
                    .iter()
                    .map(|(label, node)| Entry {
                        label: label.text().unwrap_or_default().to_owned(),
                        uses: variables.used_by(fields(also).chain([(node, kind)])),
                    })
                    .collect::<Vec<_>>()),
            };
            let (problems, methods) = (entries("problems", PROBLEM, &[])?, entries("methods", METHOD, &RUN_FIELDS)?);
            // Repetitions that depend on a variable are counted as they are expanded.
            let repetitions = args.count("repetitions").unwrap_or(1);
            check_runs(
                [problems.len(), methods.len(), repetitions]
                    .into_iter()
                    .fold(variables.combinations(), usize::saturating_mul),
                &args,
            )?;
            let figures = args
                .calls("figures")
                .iter()
                .map(|figure| FigureRequest::read(figure, &variables.names))
                .collect::<Result<Vec<_>>>()?;
            Ok((variables.used_by(fields(&INSTANCE_FIELDS)), variables, problems, methods, figures))
        };
        let (shared_uses, variables, problems, methods, mut figures) = read().map_err(|error| preset.locate(error))?;
        if !args.has("figures") {
            figures.extend(
                [Metric::Dn, Metric::Gap]
                    .into_iter()
                    .flat_map(|y| [Axis::Iteration, Axis::Time].map(|x| FigureKind::curves(y, x).into())),
            );
        }
        let metrics =
            measured::traced(&preset.args(&variables.bound(0)), &figures).map_err(|error| preset.locate(error))?;

        let is_used = |place: &usize| {
            shared_uses.contains(place) || problems.iter().chain(&methods).any(|entry| entry.uses.contains(place))
        };
        let unused = (0..variables.names.len()).filter(|place| !is_used(place));
        let warnings = unused.map(|place| format!("the variable `{}` is never used", variables.names[place])).collect();
        let (instances, jobs, rows) = (Vec::new(), Vec::new(), Vec::new());
        Ok(Self {
            preset,
            variables,
            problems,
            methods,
            instances,
            jobs,
            rows,
            figures,
            metrics,
            warnings,
            shared_uses,
        })
    }

    fn expand(&mut self) -> Result<()> {
        let pick = |values: &[f64], places: &[usize]| {
            places.iter().map(|&place| (values[place] + 0.0).to_bits()).collect::<Vec<_>>()
        };
        let (mut instances, mut definitions, mut curves) = (HashMap::new(), HashMap::new(), HashMap::new());
        for problem in 0..self.problems.len() {
            let uses = self.instance_uses(problem);
            for combination in 0..self.variables.combinations() {
                let values = self.variables.values(combination);
                let instance = *instances.entry((problem, pick(&values, &uses))).or_insert(self.instances.len());
                if instance == self.instances.len() {
                    let definition =
                        *definitions.entry((problem, pick(&values, &self.problems[problem].uses))).or_insert(instance);
                    self.instances.push(self.instance(problem, combination, definition)?);
                }
                let (first_seed, repetitions) = self.instances[instance].seeds;
                check_runs(self.rows.len() + repetitions * self.methods.len(), &self.preset.args(&[]))?;
                let mut first_jobs = Vec::new();
                for (method, entry) in self.methods.iter().enumerate() {
                    let first =
                        *curves.entry((instance, method, pick(&values, &entry.uses))).or_insert(self.jobs.len());
                    if first == self.jobs.len() {
                        let own = entry.uses.iter().copied().filter(|place| !uses.contains(place));
                        let label = self.labelled(&entry.label, own, &values);
                        let style = self.instances[instance].curves.len();
                        self.instances[instance].curves.push(Curve {
                            method,
                            label,
                            style,
                            combination,
                            jobs: first..first + repetitions,
                        });
                        self.jobs.extend((0..repetitions).map(|k| Job {
                            instance,
                            method,
                            combination,
                            seed: first_seed + k as u32,
                        }));
                    }
                    first_jobs.push(first);
                }
                self.rows.extend(
                    (0..repetitions).flat_map(|k| first_jobs.iter().map(move |first| (combination, first + k))),
                );
            }
        }
        self.instances.iter_mut().for_each(|instance| instance.curves.sort_by_key(|curve| curve.method));
        Ok(())
    }

    /// The variables that tell this problem's instances apart.
    pub fn instance_uses(&self, problem: usize) -> Vec<usize> {
        (0..self.variables.names.len())
            .filter(|place| self.shared_uses.contains(place) || self.problems[problem].uses.contains(place))
            .collect()
    }

    /// `label`, followed by the values of these variables.
    pub fn labelled(&self, label: &str, places: impl IntoIterator<Item = usize>, values: &[f64]) -> String {
        places.into_iter().fold(label.to_owned(), |text, place| {
            format!("{text}, {} = {}", self.variables.names[place], short(values[place], 7))
        })
    }

    fn instance(&self, problem: usize, combination: usize, definition: usize) -> Result<Instance> {
        let variables = self.variables.bound(combination);
        let (preset, args) = (self.preset.args(&variables), self.problem_args(problem, &variables));
        let (seed, repetitions) = (preset.count("seed")?, preset.count("repetitions")?);
        check_runs(repetitions, &preset)?;
        if seed as u64 + repetitions as u64 > 1 << 32 {
            return Err(preset.error("seed", "the last repetition's seed would pass 2^32 − 1"));
        }
        Ok(Instance {
            problem,
            title: self.labelled(
                &self.problems[problem].label,
                self.instance_uses(problem),
                &self.variables.values(combination),
            ),
            combination,
            curves: Vec::new(),
            is_random: problem::is_random(&args),
            definition,
            footprint: problem::footprint(&args)?,
            seeds: (seed as u32, repetitions),
        })
    }

    pub fn problem_args<'a>(&'a self, problem: usize, variables: &'a [(String, f64)]) -> Args<'a> {
        let preset = self.preset.args(variables);
        preset.nested(&preset.get("problems").entries()[problem].1, PROBLEM)
    }

    pub fn method_args<'a>(&'a self, method: usize, variables: &'a [(String, f64)]) -> Args<'a> {
        let preset = self.preset.args(variables);
        preset.nested(&preset.get("methods").entries()[method].1, METHOD)
    }

    pub fn stop(&self, variables: &[(String, f64)]) -> Result<Stop> {
        Stop::read(&self.preset.args(variables))
    }

    pub fn stop_of(&self, job: usize) -> Result<Stop> {
        self.stop(&self.variables.bound(self.jobs[job].combination)).map_err(|error| self.preset.locate(error))
    }

    /// Whether a job's method or problem is a script.
    pub fn has_script(&self, job: usize) -> bool {
        let Job { instance, method, .. } = self.jobs[job];
        self.method_args(method, &[]).spec.is_open()
            || self.problem_args(self.instances[instance].problem, &[]).spec.is_open()
    }

    pub fn shows_times(&self) -> bool {
        self.figures.iter().any(|figure| figure.kind.shows_times())
    }

    /// Whether runs can converge, rather than only use up their iterations.
    pub fn has_target(&self) -> bool {
        self.preset.args(&[]).get("stop").get("metric").is_some()
    }

    /// Equal for the jobs that solve one and the same problem, from whatever start.
    pub fn data_of(&self, job: usize) -> (usize, Option<u32>) {
        let (instance, seed) = (&self.instances[self.jobs[job].instance], self.jobs[job].seed);
        (instance.definition, instance.is_random.then_some(seed))
    }

    /// The components of x that the figures need traced.
    pub fn coordinates(&self) -> Vec<usize> {
        let mut coordinates: Vec<usize> =
            self.figures.iter().flat_map(|figure| figure.kind.coordinates()).copied().collect();
        coordinates.sort_unstable();
        coordinates.dedup();
        coordinates
    }

    pub fn curve_of(&self, job: usize) -> &Curve {
        let Job { instance, method, .. } = self.jobs[job];
        let curves = &self.instances[instance].curves;
        &curves[curves.partition_point(|curve| (curve.method, curve.jobs.end) <= (method, job))]
    }

    /// A run's name in a message.
    pub fn describe(&self, job: usize) -> String {
        format!("{} on {}", self.curve_of(job).label, self.instances[self.jobs[job].instance].title)
    }
}

impl Instance {
    pub fn jobs(&self) -> impl Iterator<Item = usize> {
        self.curves.iter().flat_map(|curve| curve.jobs.clone())
    }

    pub fn repetitions(&self) -> usize {
        self.seeds.1
    }
}
