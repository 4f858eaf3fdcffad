//! Finds the paths that the equilibrium needs, by column generation.
//!
//! Each round adds every trip's shortest path. Between rounds, Newton steps move flow from a trip's dearer paths to
//! its cheapest (Jayakrishnan, Tsai, Prashker and Rajadhyaksha 1994).

use super::cost::Cost;
use super::loads::{Loads, Path};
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

pub struct Equilibrium {
    /// For each trip. The first is the shortest in the empty network.
    pub paths: Vec<Vec<Path>>,
    /// Beckmann's sum, and how far its least value can lie below.
    pub value: f64,
    pub excess: f64,
    pub relative_gap: f64,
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
