//! Whether a problem has the properties that theorems assume of it.
//!
//! A property *holds* only by an argument, which `affine` gives from eigenvalues. It *fails* by a witness, which is a pair
//! of points that `search` has found and `evidence` has shown to break it beyond rounding. Otherwise no violation was
//! found, and that proves nothing.

mod affine;
mod evidence;
mod search;

use affine::Spectrum;
use evidence::{Examiner, LEAST_COCOERCIVITY};
use search::Search;

use super::Team;
use super::candidate::Stepper;
use crate::base::text::{counted, exact, short};
use crate::base::{Error, Halt, Result, escape, limits};
use crate::linalg::is_finite;
use crate::method::SetupCost;
use crate::preset::excerpt::Excerpt;
use crate::preset::figure::Witness;
use crate::preset::{Inputs, Instance, Plan, Preset, Property};
use crate::problem::Problem;
use crate::results::csv_files::{add_column, variable_cells};
use crate::results::table::{Cell, Table};
use crate::run::{Problems, Progress, Workers};
use crate::script;

/// The multiplications that the search may take, as far as the fewest and the most pairs allow.
const WORK: usize = 300_000_000;
const PAIRS: [usize; 2] = [200, 20_000];
/// The search also looks along the first iterations of so many of the preset's methods.
const MOST_PATHS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Holds,
    /// With the witness x and y. A function comes by its values.
    Fails([Vec<f64>; 2]),
    NoViolationFound,
}

impl Verdict {
    pub fn words(&self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails(_) => "fails",
            Self::NoViolationFound => "no violation found",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Assessment {
    pub property: Property,
    pub verdict: Verdict,
    /// The extreme of the ratio that the property bounds. It is only sampled, unless the property holds.
    pub constant: Option<f64>,
    /// The argument, the numbers of the witness, or how hard we looked.
    pub reason: String,
}

impl Assessment {
    pub fn witness(&self) -> Option<Witness> {
        let Verdict::Fails(points) = &self.verdict else { return None };
        Some(Witness { property: self.property, points: points.clone() })
    }

    /// The reason, after the witness if that is short enough to read.
    pub fn account(&self) -> String {
        match &self.verdict {
            Verdict::Fails(witness) if witness[0].len() <= 4 => {
                let [x, y] =
                    witness.each_ref().map(|point| point.iter().map(|&x| short(x, 6)).collect::<Vec<_>>().join(", "));
                format!("at x = ({x}) and y = ({y}), {}", self.reason)
            }
            _ => self.reason.clone(),
        }
    }

    /// The experiment that shows the witness on the problem of `job`, and starts the methods at its first point.
    pub fn experiment(&self, plan: &Plan, job: usize) -> Result<Option<Preset>> {
        let Some(witness) = self.witness() else { return Ok(None) };
        let job = plan.jobs[job];
        let instance = &plan.instances[job.instance];
        let excerpt = Excerpt {
            title: format!("{}: a witness against \"{}\"", instance.title, self.property.word()),
            notes: format!("The property fails: {}.", self.account()),
            problem: plan.written_entry("problems", instance.problem),
            curves: instance.curves.iter().collect(),
            fields: vec![
                format!("seed: {}", job.seed),
                format!("start: Point({:?})", witness.points[0]),
                "stop: (iterations: 200)".to_owned(),
                format!("figures: [{}, (y: NaturalResidual)]", witness.written()),
            ],
        };
        excerpt.of(plan, instance.combination).map(Some)
    }
}

/// The start, and the iterates of the instance's methods after 1, 2, 4, … iterations.
fn paths(plan: &Plan, inputs: &Inputs, problems: &Problems, job: usize, iterations: u64) -> Result<Vec<Vec<f64>>> {
    let instance = &plan.instances[plan.jobs[job].instance];
    let repetition = job - plan.curve_of(job).jobs.start;
    let mut points = Vec::new();
    for curve in instance.curves.iter().take(MOST_PATHS) {
        let variables = plan.variables.bound(curve.combination);
        let start =
            problems.starting_point(plan, inputs, curve.jobs.start + repetition, &plan.preset.args(&variables))?;
        let built =
            script::silently(|| start.method(&plan.method_args(curve.method, &variables), &SetupCost::default(), None));
        // A method's own fault is for its run to report.
        let Ok((method, _)) = built else { continue };
        points.push(method.points().next.to_vec());
        let mut stepper = Stepper::new(method, &start.built.problem);
        for n in 1..=iterations {
            let Ok(x) = stepper.step() else { break };
            points.extend((n.is_power_of_two() && is_finite(x)).then(|| x.to_vec()));
        }
    }
    Ok(points)
}

/// The property's constant and the argument, if the eigenvalues prove it.
fn proof(property: Property, spectrum: &Spectrum, lipschitz: Option<f64>) -> Option<(Option<f64>, &'static str)> {
    let is_monotone = spectrum.monotonicity >= 0.0;
    match property {
        Property::Lipschitz => lipschitz
            .is_none_or(|stated| spectrum.norm <= (1.0 + 1e-6) * stated)
            .then_some((Some(spectrum.norm), "F is affine, and the constant is the norm of its matrix")),
        Property::Monotone => is_monotone.then_some((
            Some(spectrum.monotonicity),
            "F is affine, and the constant is the least eigenvalue of its matrix's symmetric part",
        )),
        Property::Cocoercive => (is_monotone
            && spectrum.cocoercivity.is_none_or(|beta| beta * spectrum.norm >= LEAST_COCOERCIVITY))
        .then_some((spectrum.cocoercivity, "F is affine, and the constant is the largest β that its matrix allows")),
        _ => is_monotone.then_some((None, "F is monotone")),
    }
}

fn assess(problem: &Problem, mut centres: Vec<Vec<f64>>, pairs: usize) -> Result<Vec<Assessment>, Halt> {
    let examiner = Examiner::new(problem)?;
    let applies = |property: &Property| *property != Property::GPseudomonotone || examiner.has_penalty;
    let properties: Vec<Property> = Property::ALL.iter().copied().filter(applies).collect();
    let spectrum = Spectrum::of(problem)?;
    let lipschitz = examiner.lipschitz;
    let proof_of = |property: Property| proof(property, spectrum.as_ref()?, lipschitz);
    let open: Vec<Property> = properties.iter().copied().filter(|&property| proof_of(property).is_none()).collect();

    let mut search = Search::new(examiner, &open);
    if !open.is_empty() {
        let solution = problem.known.solution.clone().filter(|solution| solution.len() == problem.size);
        centres.extend([problem.start.clone(), vec![0.0; problem.size]].into_iter().chain(solution));
        search.sample(&centres, spectrum.as_ref().map_or(&[], |spectrum| &spectrum.directions), pairs / 2)?;
        search.climb(pairs / 2 / open.len())?;
    }
    let mut standings = std::mem::take(&mut search.standings).into_iter().map(|(_, standing)| standing);
    let assessment = |property: Property| {
        if let Some((constant, reason)) = proof_of(property) {
            return Ok(Assessment { property, verdict: Verdict::Holds, constant, reason: reason.to_owned() });
        }
        let standing = standings.next().unwrap_or_default();
        let constant = standing.worst.first().and_then(|(evidence, _)| evidence.constant);
        let Some((_, witness)) = standing.witness else {
            let lack =
                if property == Property::Lipschitz && lipschitz.is_none() { "the problem has no L; " } else { "" };
            let reason = format!("{lack}{} tried", counted(search.pairs, "pair"));
            return Ok(Assessment { property, verdict: Verdict::NoViolationFound, constant, reason });
        };
        let (points, reason) = search.rounded(property, &witness)?;
        let mut points = points.map(|point| point.x.clone());
        problem.mesh.inspect(|mesh| points.iter_mut().for_each(|point| mesh.to_values(point)));
        Ok(Assessment { property, verdict: Verdict::Fails(points), constant, reason })
    };
    properties.into_iter().map(assessment).collect()
}

/// Each property of a job's problem.
pub fn of_job(plan: &Plan, inputs: &Inputs, problems: &Problems, job: usize) -> Result<Vec<Assessment>> {
    let problem = problems.problem(plan, inputs, job)?;
    // The search keeps its centres, and the worst pairs of each property with their values of F.
    limits::reserve(120.0 * problem.size as f64, "testing its assumptions")?;
    // A pair takes two values of F, two projections, and some passes over its vectors.
    let pairs = (WORK / (2 * problem.work + 100 * problem.size)).clamp(PAIRS[0], PAIRS[1]);
    let centres =
        paths(plan, inputs, problems, job, (pairs as u64 / 32).min(256)).map_err(|error| plan.preset.locate(error))?;
    Ok(assess(&problem, centres, pairs)?)
}

/// A preset without `problems` has a stand-in for them, of which there is nothing to say.
pub fn require_problems(plan: &Plan) -> Result<()> {
    if plan.preset.leaves_out("problems") {
        return Err(Error::input(format!("{} has no `problems` to analyse", plan.preset.origin.name)));
    }
    Ok(())
}

/// The assessments of each instance, and of each seed where that changes the problem. Each comes with a job that has it.
pub fn of_plan(plan: &Plan, workers: &Workers, progress: &dyn Progress) -> Result<Vec<(usize, Vec<Assessment>)>> {
    let inputs = workers.install(|| Inputs::read(plan))?;
    let seeds =
        |instance: &Instance| instance.curves[0].jobs.clone().take(if instance.is_random { usize::MAX } else { 1 });
    let jobs: Vec<usize> = plan.instances.iter().flat_map(seeds).collect();
    progress.begin(jobs.len(), 0);
    Team::new(workers, plan).map(jobs.len(), |place| {
        let assessments = of_job(plan, &inputs, &Problems::default(), jobs[place])?;
        progress.advance(1.0);
        Ok((jobs[place], assessments))
    })
}

/// `assumptions.csv`. A witness is numbers between spaces, and gets no guard against being taken for a formula.
pub fn csv(plan: &Plan, assessed: &[(usize, Vec<Assessment>)]) -> String {
    let mut columns = [vec!["problem".to_owned(), "seed".to_owned()], plan.variables.names.clone()].concat();
    for name in ["property", "verdict", "constant", "x", "y", "reason"] {
        add_column(&mut columns, name, "_assumption");
    }
    let mut text = columns.join(",") + "\n";
    for (job, assessments) in assessed {
        let job = plan.jobs[*job];
        let problem = escape::csv(&plan.problems[plan.instances[job.instance].problem].label);
        let start =
            [vec![problem, job.seed.to_string()], variable_cells(plan, job.combination).collect()].concat().join(",");
        for Assessment { property, verdict, constant, reason } in assessments {
            let witness = if let Verdict::Fails(witness) = verdict { witness.clone() } else { Default::default() };
            let [x, y] = witness.map(|point| point.into_iter().map(exact).collect::<Vec<_>>().join(" "));
            let (constant, reason) = (constant.map(exact).unwrap_or_default(), escape::csv(reason));
            text += &format!("{start},{},{},{constant},{x},{y},{reason}\n", property.word(), verdict.words());
        }
    }
    text
}

/// One problem's assessments, for people to read.
pub fn table(assessments: &[Assessment]) -> Table {
    let row = |one: &Assessment| {
        let constant = one.constant.map_or_else(Cell::default, |constant| Cell::number(constant, 6));
        vec![Cell::text(one.property.word()), Cell::text(one.verdict.words()), constant, Cell::text(one.account())]
    };
    Table {
        header: ["property", "verdict", "constant", "reason"].map(str::to_owned).to_vec(),
        rows: assessments.iter().map(row).collect(),
        ..Table::default()
    }
}
