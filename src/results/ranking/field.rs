//! What each run is charged in a ranking.

use crate::base::text::{duration, grouped, short};
use crate::metric::Metric;
use crate::preset::{Axis, Curve, Instance, Measure, Plan};
use crate::results::curves::curve_labels;
use crate::results::paired::Costs;
use crate::results::statistics::geometric_mean;
use crate::run::{Results, Status, Summary};

/// A run that does not solve its problem is charged so many times the budget.
const PRICE_OF_MISS: f64 = 2.0;
/// A run that stops on a small step is a miss at so many times the natural residual of the middle one.
const ROUGH: f64 = 10.0;
/// A count is far above a rival's at so many times all of that rival's counts.
const FAR_ABOVE: f64 = 3.0;
/// What a method asks of its problem.
pub(super) const COUNTS: [Axis; 3] =
    [Axis::Evaluations, Axis::ProxEvaluations, Axis::Recorded(Metric::ObjectiveEvaluations)];

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Solved,
    Missed,
    /// It met a bound on its step, far from a solution.
    StoppedShort,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub ending: Ending,
    /// What it has spent, which may be 0.
    pub spent: f64,
    /// Each of [`COUNTS`], where it is known.
    counts: [Option<f64>; 3],
}

/// One instance with one seed.
pub struct Heat {
    pub instance: usize,
    repetition: usize,
    budget: f64,
    /// By entrant. None for one that takes no part, since the problem lacks an L, and it does not fit.
    pub entries: Vec<Option<Entry>>,
}

/// All heats whose runs have ended.
pub struct Field<'a> {
    pub plan: &'a Plan,
    pub cost: Axis,
    /// The first curve of each label.
    pub entrants: Vec<&'a Curve>,
    /// In the order of their instances.
    pub heats: Vec<Heat>,
    /// By entrant: it solves problems, and takes none of this cost for that, which so does not measure its work.
    pub is_free: Vec<bool>,
}

/// The most that a run may spend. Where `stop` limits another cost, it is what its iterations may come to.
fn budget(plan: &Plan, job: usize, cost: Axis, runs: &[(usize, &Summary)]) -> Option<f64> {
    let stop = plan.stop_of(job).ok()?;
    let iterations = stop.iterations as f64;
    let spent = runs.iter().map(|(_, run)| run.last.cost(cost)).fold(0.0, f64::max);
    let paces = runs.iter().map(|(_, run)| run.last.cost(cost) / run.last.iteration.max(1) as f64);
    Some(match (stop.budget, stop.seconds) {
        (Some((limited, limit)), _) if limited == cost => limit,
        (_, Some(seconds)) if cost == Axis::Time => seconds,
        _ if cost.is_count() => iterations.max(spent),
        _ => (iterations * paces.filter(|pace| *pace > 0.0).fold(f64::NAN, f64::min)).max(spent),
    })
}

/// The natural residual above which a run that has met the stopping rule has not solved its problem.
fn roughest(plan: &Plan, job: usize, runs: &[(usize, &Summary)]) -> f64 {
    let Some(target) =
        plan.stop_of(job).ok().and_then(|stop| stop.target).filter(|target| target.metric.is_of_a_step())
    else {
        return f64::INFINITY;
    };
    let converged = runs.iter().filter(|(_, run)| run.status == Some(Status::Converged));
    let mut residuals: Vec<f64> = converged.map(|(_, run)| run.last.value(Metric::NaturalResidual)).collect();
    residuals.sort_by(f64::total_cmp);
    let asked = if target.metric == Metric::Dn { target.bound.sqrt() } else { target.bound };
    ROUGH * residuals.get(residuals.len().saturating_sub(1) / 2).map_or(asked, |middle| middle.max(asked))
}

impl<'a> Field<'a> {
    /// The curves that `is_shown` rejects take no part.
    pub fn new(results: &'a Results, cost: Axis, is_shown: impl Fn(&Curve) -> bool) -> Self {
        let plan = &*results.plan;
        let labels = curve_labels(plan);
        let mut entrants: Vec<&Curve> = plan.instances.iter().flat_map(|instance| &instance.curves).collect();
        entrants.sort_by_key(|curve| labels[curve.label.as_str()]);
        entrants.dedup_by_key(|curve| &curve.label);
        let heat = |place: usize, instance: &Instance, repetition: usize| {
            let run = |curve: &Curve| {
                let job = curve.jobs.start + repetition;
                results.measure(job, Measure::Cost(cost))?;
                Some((labels[curve.label.as_str()], results.summary(job)?))
            };
            let runs: Vec<_> =
                instance.curves.iter().filter(|curve| is_shown(curve)).map(run).collect::<Option<_>>()?;
            let job = instance.curves[0].jobs.start + repetition;
            let (lacks_constant, roughest) =
                (runs.iter().any(|(_, run)| run.lacked_lipschitz()), roughest(plan, job, &runs));
            let mut entries = vec![None; entrants.len()];
            for &(entrant, run) in runs.iter().filter(|(_, run)| !(lacks_constant && run.did_not_fit())) {
                let ending = match run.status {
                    Some(Status::Converged)
                        if run.stopped_short() || run.last.value(Metric::NaturalResidual) > roughest =>
                    {
                        Ending::StoppedShort
                    }
                    Some(Status::Converged) => Ending::Solved,
                    _ => Ending::Missed,
                };
                let counts = [Some(run.last.f_evals), Some(run.last.prox_evals), run.objective_evals]
                    .map(|count| Some(count? as f64));
                entries[entrant] = Some(Entry { ending, spent: run.last.cost(cost), counts });
            }
            Some(Heat { instance: place, repetition, budget: budget(plan, job, cost, &runs)?, entries })
        };
        let heats = plan.instances.iter().enumerate().flat_map(|(place, instance)| {
            (0..instance.repetitions()).filter_map(move |repetition| heat(place, instance, repetition))
        });
        let field = Self { plan, cost, heats: heats.collect(), entrants, is_free: Vec::new() };
        Self { is_free: (0..field.entrants.len()).map(|entrant| field.works_for_free(entrant)).collect(), ..field }
    }

    /// All heats, or those of one instance.
    fn heats_of(&self, instance: Option<usize>) -> &[Heat] {
        let first = |instance: usize| self.heats.partition_point(|heat| heat.instance < instance);
        instance.map_or(&self.heats, |instance| &self.heats[first(instance)..first(instance + 1)])
    }

    /// An entrant's runs, in all heats or in those of one instance.
    pub fn entries(&self, entrant: usize, instance: Option<usize>) -> impl Iterator<Item = Entry> {
        self.heats_of(instance).iter().filter_map(move |heat| heat.entries[entrant])
    }

    pub fn solved(&self, entrant: usize, instance: Option<usize>) -> usize {
        self.entries(entrant, instance).filter(|entry| entry.ending == Ending::Solved).count()
    }

    fn works_for_free(&self, entrant: usize) -> bool {
        let others_work = |entry: Entry| entry.counts.into_iter().flatten().any(|count| count > 0.0);
        self.entries(entrant, None).any(|entry| entry.ending == Ending::Solved && others_work(entry))
            && self.entries(entrant, None).all(|entry| entry.spent == 0.0)
    }

    /// Each entrant's cost in a heat. It is `missed` times the budget for a miss, and NaN for one that takes no part.
    fn charges(&self, heat: &Heat, missed: f64) -> Vec<f64> {
        let least = self.cost.least();
        let charge = |(entry, &is_free): (&Option<Entry>, &bool)| match entry.filter(|_| !is_free) {
            Some(Entry { ending: Ending::Solved, spent, .. }) => spent.max(least),
            Some(_) => missed * heat.budget.max(least),
            None => f64::NAN,
        };
        heat.entries.iter().zip(&self.is_free).map(charge).collect()
    }

    /// Those of every heat.
    pub fn charged(&self, missed: f64) -> Vec<Vec<f64>> {
        self.heats.iter().map(|heat| self.charges(heat, missed)).collect()
    }

    /// What varies from one unit to the next, in words.
    pub(super) fn units(&self) -> &'static str {
        match self.heats.iter().any(|heat| heat.repetition > 0) {
            _ if self.plan.problems.len() > 1 => "problems",
            true => "seeds",
            false => "instances",
        }
    }

    /// The costs of all heats, or of one instance's. Seeds are units only where there is no other problem.
    pub fn costs(&self, instance: Option<usize>) -> Costs {
        let units = if instance.is_some() { "seeds" } else { self.units() };
        let unit = |heat: &Heat| match units {
            "problems" => self.plan.instances[heat.instance].problem,
            "seeds" => heat.repetition,
            _ => heat.instance,
        };
        let mut runs: Vec<(usize, Vec<f64>)> =
            self.heats_of(instance).iter().map(|heat| (unit(heat), self.charges(heat, PRICE_OF_MISS))).collect();
        runs.sort_by_key(|(unit, _)| *unit);
        let is_whole = instance.is_some() || self.plan.instances.len() == 1;
        Costs { runs, is_exact: is_whole && self.cost != Axis::Time && !self.plan.depends_on_seed() }
    }

    /// The geometric mean of each of [`COUNTS`] over an entrant's runs. It is 0 where it never takes any.
    pub(super) fn counts(&self, entrant: usize, instance: Option<usize>) -> [Option<f64>; 3] {
        std::array::from_fn(|which| {
            let counts: Vec<f64> =
                self.entries(entrant, instance).map(|entry| entry.counts[which]).collect::<Option<_>>()?;
            let mean = geometric_mean(counts.iter().map(|count| count.max(1.0)))?;
            Some(if counts.iter().all(|count| *count == 0.0) { 0.0 } else { mean })
        })
    }

    /// Why this cost flatters an entrant beside its rival, if it does. Time leaves nothing out.
    pub(super) fn flattery(&self, entrant: usize, rival: usize, instance: Option<usize>) -> Option<String> {
        if self.is_free[entrant] {
            return Some(format!("it takes no {}", self.cost.label()));
        }
        let [own, theirs] = [entrant, rival].map(|entrant| self.counts(entrant, instance));
        let spent = geometric_mean(self.entries(entrant, instance).map(|entry| entry.spent.max(1.0)))?;
        let most = theirs.into_iter().flatten().fold(spent, f64::max);
        let is_far_above = |which: &usize| own[*which].is_some_and(|count| count > FAR_ABOVE * most);
        let which = (0..COUNTS.len()).find(is_far_above).filter(|_| self.cost != Axis::Time)?;
        let [own, theirs] = [own[which], theirs[which]].map(|count| grouped(count.unwrap_or(0.0).round() as u64));
        Some(format!("it takes {own} {} against {theirs}", COUNTS[which].label()))
    }

    /// The price of a miss, as a sentence.
    pub(super) fn price(&self) -> String {
        let words = |cost: f64| if self.cost == Axis::Time { duration(cost) } else { short(cost, 6) };
        let [least, most] =
            [f64::min, f64::max].map(|pick| self.heats.iter().map(|heat| heat.budget).reduce(pick).map(words));
        let budget = match least.zip(most) {
            Some((least, most)) if least == most => format!(" of {most}"),
            Some((least, most)) => format!(" of {least} to {most}"),
            None => String::new(),
        };
        format!("A miss is charged {PRICE_OF_MISS} times the budget{budget}.")
    }
}
