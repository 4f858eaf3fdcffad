//! Finds the paths that the equilibrium needs, by column generation.
//!
//! Each round adds every trip's shortest path. Between rounds, sweeps move flow from a trip's dearer paths to its
//! cheapest (Jayakrishnan, Tsai, Prashker and Rajadhyaksha 1994). In a congested network the trips undo each other's
//! moves, and the sweeps stall. Newton's method then moves all trips at once.

use super::cost::Cost;
use super::loads::{Loads, Path};
use super::newton::Newton;
use super::shortest::ShortestPaths;
use crate::base::text::short;
use crate::base::{Error, Result, interrupt};
use crate::data::tntp::Trip;

/// The relative gap at which no other path is needed.
const SETTLED: f64 = 5e-15;
/// A path is new only if it is shorter than the known ones by more than rounding.
const ROUNDING: f64 = 1e-15;
const MOST_SWEEPS: usize = 100;
const MOST_ROUNDS: usize = 1000;
/// Work is counted in visits to a link. A bound on the time would give other paths on another machine.
const MOST_WORK: usize = 20_000_000_000;
/// The queue makes a link of a search for shortest paths as dear as this many links of a path.
const WORK_OF_SEARCHED_LINK: usize = 12;
/// A sweep adds up each path's cost, compares it with the cheapest, and moves flow.
const WORK_OF_SWEPT_LINK: usize = 5;
/// Newton's method takes over after this much work, once the relative gap shows that few paths are missing.
const WORK_BEFORE_NEWTON: usize = 1_000_000_000;
const GAP_FOR_NEWTON: f64 = 1e-5;
/// In one round. The sweeps around each step put flow on the paths that are unused, which Newton's method leaves out.
const NEWTON_STEPS: usize = 3;
const SWEEPS_AROUND_NEWTON: usize = 10;
/// Rounds without a new least gap, after which rounding has the last word.
const PATIENCE: usize = 12;

pub struct Equilibrium {
    /// The paths of each trip. The first is the shortest in the empty network.
    pub paths: Vec<Vec<Path>>,
    /// Beckmann's sum, and how far its least value can lie below.
    pub value: f64,
    pub excess: f64,
    pub relative_gap: f64,
}

pub fn solve(functions: &[Cost], trips: &[Trip], mut shortest: ShortestPaths) -> Result<Equilibrium> {
    let mut loads = Loads::empty(functions);
    let mut paths = first_paths(trips, &mut shortest, &loads.costs)?;
    let origins = trips.chunk_by(|a, b| a.origin == b.origin).count();
    let mut newton = Newton::default();
    let mut work = 0;
    let mut least = (f64::INFINITY, 0);
    for round in 0.. {
        loads.recount(&paths);
        let total: f64 = loads.flows.iter().zip(&loads.costs).map(|(flow, cost)| flow * cost).sum();
        if !total.is_finite() {
            return Err(Error::input("the links' costs overflow at this demand"));
        }
        let excess = add_shortest_paths(&mut paths, trips, &mut shortest, &loads)?;
        work += WORK_OF_SEARCHED_LINK * origins * functions.len() + WORK_OF_SWEPT_LINK * total_length(paths.iter());
        let relative_gap = if excess > 0.0 { excess / total } else { 0.0 };
        if excess < least.0 {
            least = (excess, round);
        }
        let is_spent = round == MOST_ROUNDS || work > MOST_WORK || round > least.1 + PATIENCE;
        if excess <= SETTLED * total || is_spent {
            let value = functions.iter().zip(&loads.flows).map(|(cost, &flow)| cost.integral(flow)).sum();
            return Ok(Equilibrium { paths, value, excess, relative_gap });
        }
        let spent = 100 * work / MOST_WORK;
        interrupt::report(format!(
            "finding paths, at a relative gap of {}; {spent}% of the work allowed",
            short(relative_gap, 2)
        ));

        let work_of_sweep = WORK_OF_SWEPT_LINK * total_length(paths.iter().filter(|paths| paths.len() > 1));
        if work < WORK_BEFORE_NEWTON || relative_gap > GAP_FOR_NEWTON {
            // Below this excess, new paths promise more than further sweeps.
            work += work_of_sweep * sweep(&mut loads, &mut paths, MOST_SWEEPS, 0.01 * excess)?;
            continue;
        }
        work += work_of_sweep * sweep(&mut loads, &mut paths, SWEEPS_AROUND_NEWTON, 0.0)?;
        for _ in 0..NEWTON_STEPS {
            work += newton.step(&mut loads, &mut paths, relative_gap)?;
            work += work_of_sweep * sweep(&mut loads, &mut paths, SWEEPS_AROUND_NEWTON, 0.0)?;
        }
    }
    unreachable!("the last round returns")
}

/// The number of links on all paths of these trips.
fn total_length<'a>(trips: impl Iterator<Item = &'a Vec<Path>>) -> usize {
    trips.flatten().map(|path| path.links.len()).sum()
}

/// Sweeps until the excess cost is `enough`, at `most` so many times. Gives how many it took.
fn sweep(loads: &mut Loads, paths: &mut [Vec<Path>], most: usize, enough: f64) -> Result<usize> {
    for count in 1..=most {
        interrupt::check()?;
        if loads.sweep(paths) <= enough {
            return Ok(count);
        }
    }
    Ok(most)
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
