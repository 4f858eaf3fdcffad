//! Finds the paths that the equilibrium needs, by column generation.
//!
//! Each round adds every trip's shortest path. Between rounds, Newton steps move flow from a trip's dearer paths to
//! its cheapest (Jayakrishnan, Tsai, Prashker and Rajadhyaksha 1994).

use super::cost::Cost;
use super::shortest::ShortestPaths;
use crate::base::{Error, Result, interrupt};
use crate::data::tntp::Trip;

/// The relative gap at which no other path is needed.
const SETTLED: f64 = 5e-15;
/// A path is new only if it is shorter than the known ones by more than rounding.
const ROUNDING: f64 = 1e-15;
const MOST_SWEEPS: usize = 100;
/// The bounds on the work: rounds, and updates of a link. They are no time, so the paths are reproducible.
const MOST_ROUNDS: usize = 1000;
const MOST_UPDATES: u64 = 2_000_000_000;
/// Rounds without a new least gap, after which rounding has the last word.
const PATIENCE: usize = 12;

#[derive(Clone)]
pub struct Path {
    /// In rising order.
    pub links: Vec<u32>,
    flow: f64,
}

pub struct Equilibrium {
    /// For each trip. The first is the shortest in the empty network.
    pub paths: Vec<Vec<Path>>,
    /// Beckmann's sum, and how far its least value can lie below.
    pub value: f64,
    pub excess: f64,
    pub relative_gap: f64,
}

/// The links under the present flows.
struct Loads<'a> {
    functions: &'a [Cost],
    flows: Vec<f64>,
    costs: Vec<f64>,
    slopes: Vec<f64>,
    updates: u64,
}

impl Loads<'_> {
    fn add(&mut self, link: usize, flow: f64) {
        self.flows[link] += flow;
        (self.costs[link], self.slopes[link]) = self.functions[link].with_slope(self.flows[link]);
        self.updates += 1;
    }

    /// Sums the flows anew, which sheds the rounding of the many small moves.
    fn recount(&mut self, paths: &[Vec<Path>]) {
        self.flows.fill(0.0);
        for path in paths.iter().flatten() {
            path.links.iter().for_each(|&link| self.flows[link as usize] += path.flow);
        }
        (0..self.flows.len()).for_each(|link| self.add(link, 0.0));
    }

    fn cost_of(&self, path: &Path) -> f64 {
        path.links.iter().map(|&link| self.costs[link as usize]).sum()
    }

    /// Moves flow from each of a trip's paths to the cheapest. Gives what the dearer ones cost in excess before.
    fn equalise(&mut self, paths: &mut [Path]) -> f64 {
        let costs = paths.iter().map(|path| self.cost_of(path));
        let cheapest = costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(place, _)| place);
        let mut excess = 0.0;
        for other in 0..paths.len() {
            if let Ok([from, to]) = paths.get_disjoint_mut([other, cheapest]) {
                excess += self.shift(from, to);
            }
        }
        excess
    }

    fn shift(&mut self, from: &mut Path, to: &mut Path) -> f64 {
        if from.flow == 0.0 {
            return 0.0;
        }
        let mut difference = 0.0;
        let mut curvature = 0.0;
        for_each_unshared(&from.links, &to.links, |link, sign| {
            difference -= sign * self.costs[link];
            curvature += self.slopes[link];
        });
        if difference <= 0.0 {
            return 0.0;
        }
        let excess = difference * from.flow;
        let amount = from.flow.min(difference / curvature);
        for_each_unshared(&from.links, &to.links, |link, sign| self.add(link, sign * amount));
        from.flow -= amount;
        to.flow += amount;
        excess
    }
}

/// Visits the links that only `from` has with the sign −1, and those that only `to` has with 1.
fn for_each_unshared(mut from: &[u32], mut to: &[u32], mut visit: impl FnMut(usize, f64)) {
    loop {
        match (from, to) {
            ([a, rest @ ..], [b, others @ ..]) if a == b => (from, to) = (rest, others),
            ([a, rest @ ..], _) if to.first().is_none_or(|b| a < b) => {
                visit(*a as usize, -1.0);
                from = rest;
            }
            (_, [b, others @ ..]) => {
                visit(*b as usize, 1.0);
                to = others;
            }
            _ => return,
        }
    }
}

pub fn solve(functions: &[Cost], trips: &[Trip], mut shortest: ShortestPaths) -> Result<Equilibrium> {
    let zeros = vec![0.0; functions.len()];
    let mut loads = Loads { functions, flows: zeros.clone(), costs: zeros.clone(), slopes: zeros, updates: 0 };
    loads.recount(&[]);
    let mut paths = first_paths(trips, &mut shortest, &loads.costs)?;
    let mut least = (f64::INFINITY, 0);
    for round in 0.. {
        loads.recount(&paths);
        let total: f64 = loads.flows.iter().zip(&loads.costs).map(|(flow, cost)| flow * cost).sum();
        if !total.is_finite() {
            return Err(Error::input("the links' costs overflow at this demand"));
        }
        let excess = add_shortest_paths(&mut paths, trips, &mut shortest, &loads)?;
        if excess < least.0 {
            least = (excess, round);
        }
        let is_spent = round == MOST_ROUNDS || loads.updates > MOST_UPDATES || round > least.1 + PATIENCE;
        if excess <= SETTLED * total || is_spent {
            let value = functions.iter().zip(&loads.flows).map(|(cost, &flow)| cost.integral(flow)).sum();
            return Ok(Equilibrium {
                paths,
                value,
                excess,
                relative_gap: if excess > 0.0 { excess / total } else { 0.0 },
            });
        }
        for _ in 0..MOST_SWEEPS {
            interrupt::check()?;
            let left: f64 = paths.iter_mut().filter(|paths| paths.len() > 1).map(|paths| loads.equalise(paths)).sum();
            // New paths now promise more than further sweeps.
            if left <= 0.01 * excess {
                break;
            }
        }
    }
    unreachable!("the last round returns")
}

/// All demand goes on the paths that are shortest when the network is empty.
fn first_paths(trips: &[Trip], shortest: &mut ShortestPaths, costs: &[f64]) -> Result<Vec<Vec<Path>>> {
    let mut paths = Vec::new();
    for trips in trips.chunk_by(|a, b| a.origin == b.origin) {
        interrupt::check()?;
        shortest.search(trips[0].origin, costs);
        for trip in trips {
            if shortest.distance(trip.destination) == f64::INFINITY {
                let [from, to] = [trip.origin, trip.destination].map(|zone| shortest.network.numbering.number(zone));
                let rule = "a path passes through no node below <FIRST THRU NODE>";
                return Err(Error::input(format!(
                    "there is demand from zone {from} to zone {to}, but no path; {rule}"
                )));
            }
            paths.push(vec![Path { links: shortest.path(trip), flow: trip.demand }]);
        }
    }
    Ok(paths)
}

/// Also drops the paths that have fallen out of use. Gives Σ flow·(its path's cost − the shortest cost).
fn add_shortest_paths(
    paths: &mut [Vec<Path>],
    trips: &[Trip],
    shortest: &mut ShortestPaths,
    loads: &Loads,
) -> Result<f64> {
    let mut excess = 0.0;
    let mut searched = None;
    for (paths, trip) in paths.iter_mut().zip(trips) {
        if searched.replace(trip.origin) != Some(trip.origin) {
            interrupt::check()?;
            shortest.search(trip.origin, &loads.costs);
        }
        let least = shortest.distance(trip.destination);
        let mut is_first = true;
        // A path that is as short as any may yet be needed.
        paths.retain(|path| {
            std::mem::take(&mut is_first) || path.flow > 0.0 || loads.cost_of(path) <= least * (1.0 + 1e-9)
        });
        excess += paths.iter().map(|path| path.flow * (loads.cost_of(path) - least).max(0.0)).sum::<f64>();
        if paths.iter().all(|path| loads.cost_of(path) > least * (1.0 + ROUNDING)) {
            let links = shortest.path(trip);
            if paths.iter().all(|path| path.links != links) {
                paths.push(Path { links, flow: 0.0 });
            }
        }
    }
    Ok(excess)
}
