//! The worst cases and the maps that have been worked out, for figures to show.
//!
//! An answer is kept under its method's key, so an edit of one method leaves the answers of the others. Each part is
//! there as soon as it is known, and the window draws it then.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::stability::Map;
use super::worst_case::{Bound, Estimation};
use super::{Candidate, Team};
use crate::base::{Error, Result, lock};
use crate::preset::figure::WorstCase;
use crate::preset::{FigureKind, Key, Plan};
use crate::results::table::{Cell, Table};
use crate::run::{Progress, Workers};

/// The cells between 0 and 1 of a first look at a map, and of the map itself.
const COARSE: usize = 8;
pub const FINE: usize = 32;
/// Past so many answers, the bounds are forgotten, and so are the maps that are no longer asked for.
const MOST_KEPT: usize = 400;

/// What has been found for a method, or why it has no answer.
pub type Answer<T> = Result<T, String>;

#[derive(Default)]
struct Known {
    /// The bound after 1, 2, … iterations. None where it is still to come.
    bounds: HashMap<Key, Answer<Vec<Option<Bound>>>>,
    maps: HashMap<Key, Answer<Arc<Map>>>,
    revision: u64,
}

/// Its clones share what is known.
#[derive(Clone, Default)]
pub struct Answers(Arc<Mutex<Known>>);

impl PartialEq for Answers {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

fn key_of(candidate: &Candidate, request: &WorstCase) -> Key {
    let WorstCase { class, mu, g, y, iterations } = *request;
    Key::of(format_args!("{} {} {mu} {} {} {iterations}", candidate.key, class as u8, g as u8, y.column()))
}

/// A method's own fault is its answer, and the others go on.
fn answer<T>(result: Result<T>) -> Result<Answer<T>> {
    match result {
        Err(error) if error.is_cancelled() => Err(error),
        result => Ok(result.map_err(|error| error.message)),
    }
}

impl Answers {
    /// It rises whenever more is known.
    #[cfg(feature = "gui")]
    pub fn revision(&self) -> u64 {
        lock(&self.0).revision
    }

    pub fn bounds(&self, candidate: &Candidate, request: &WorstCase) -> Option<Answer<Vec<Option<Bound>>>> {
        lock(&self.0).bounds.get(&key_of(candidate, request)).cloned()
    }

    pub fn map(&self, candidate: &Candidate) -> Option<Answer<Arc<Map>>> {
        lock(&self.0).maps.get(&candidate.key).cloned()
    }

    fn learn(&self, change: impl FnOnce(&mut Known)) {
        let mut known = lock(&self.0);
        change(&mut known);
        known.revision += 1;
    }

    /// Works out what these figures show of these methods, and is not known yet.
    pub fn work_out(
        &self,
        kinds: &[&FigureKind],
        candidates: &[Candidate],
        team: &Team,
        progress: &dyn Progress,
    ) -> Result<()> {
        self.learn(|known| {
            if known.bounds.len() + known.maps.len() > MOST_KEPT {
                known.bounds.clear();
                known.maps.retain(|key, _| candidates.iter().any(|candidate| candidate.key == *key));
            }
        });
        progress.begin(kinds.len() * candidates.len(), 0);
        for kind in kinds {
            match kind {
                FigureKind::WorstCase(request) => self.work_out_bounds(request, candidates, team, progress)?,
                _ => self.work_out_maps(candidates, team, progress)?,
            }
        }
        Ok(())
    }

    /// The curves grow side by side, since a bound takes the longer the later its iteration.
    fn work_out_bounds(
        &self,
        request: &WorstCase,
        candidates: &[Candidate],
        team: &Team,
        progress: &dyn Progress,
    ) -> Result<()> {
        let estimations = team.map(candidates.len(), |place| answer(Estimation::new(&candidates[place], request)))?;
        for (candidate, estimation) in candidates.iter().zip(&estimations) {
            let blank = estimation.as_ref().map(|_| vec![None; request.iterations]).map_err(String::clone);
            self.learn(|known| {
                known.bounds.entry(key_of(candidate, request)).or_insert(blank);
            });
        }
        let work_out = |task: usize| {
            let (place, index) = (task % candidates.len(), task / candidates.len());
            let is_missing = |bounds: Answer<Vec<Option<Bound>>>| bounds.is_ok_and(|bounds| bounds[index].is_none());
            if let Ok(estimation) = &estimations[place]
                && self.bounds(&candidates[place], request).is_some_and(is_missing)
            {
                let bound = estimation.bound(index + 1)?;
                self.learn(|known| {
                    if let Some(Ok(bounds)) = known.bounds.get_mut(&key_of(&candidates[place], request)) {
                        bounds[index] = Some(bound);
                    }
                });
            }
            progress.advance(1.0 / request.iterations as f64);
            Ok(())
        };
        team.map(candidates.len() * request.iterations, work_out).map(drop)
    }

    fn work_out_maps(&self, candidates: &[Candidate], team: &Team, progress: &dyn Progress) -> Result<()> {
        for (cells, share) in [(COARSE, 0.1), (FINE, 0.9)] {
            for candidate in candidates {
                if self.map(candidate).is_none_or(|map| map.is_ok_and(|map| map.cells < cells)) {
                    let map = answer(Map::of(candidate, cells, team).map(Arc::new))?;
                    self.learn(|known| drop(known.maps.insert(candidate.key, map)));
                }
                progress.advance(share);
            }
        }
        Ok(())
    }

    /// Works out all that the preset's figures show. Gives a warning for each method that a figure has no answer for. It
    /// is an error if a figure has none at all.
    pub fn work_out_preset(&self, plan: &Plan, workers: &Workers, progress: &dyn Progress) -> Result<Vec<String>> {
        let kinds: Vec<&FigureKind> = numbered_figures(plan).map(|(_, kind)| kind).collect();
        if kinds.is_empty() {
            return Ok(Vec::new());
        }
        let candidates = workers.install(|| Candidate::all(plan))?;
        self.work_out(&kinds, &candidates, &Team::new(workers, plan), progress)?;
        let mut lines = Vec::new();
        for (number, kind) in numbered_figures(plan) {
            let refusal = |candidate: &Candidate| {
                let (lack, reason) = match kind {
                    FigureKind::WorstCase(request) => ("worst case", self.bounds(candidate, request)?.err()?),
                    _ => ("map", self.map(candidate)?.err()?),
                };
                Some(format!("figure {number} has no {lack} of {}: {reason}", candidate.curve.label))
            };
            let own: Vec<String> = candidates.iter().filter_map(refusal).collect();
            if own.len() == candidates.len() {
                return Err(Error::input(own.join("; ")));
            }
            lines.extend(own);
        }
        Ok(lines)
    }

    /// The rows of `worst-case.csv`.
    pub fn table_of_bounds(&self, plan: &Plan) -> Result<Table> {
        let mut rows = Vec::new();
        for (number, kind) in numbered_figures(plan) {
            let FigureKind::WorstCase(request) = kind else { continue };
            for candidate in Candidate::all(plan)? {
                for (n, bound) in (1..).zip(self.bounds(&candidate, request).and_then(Result::ok).unwrap_or_default()) {
                    let bound = if let Some(Bound::Known(bound)) = bound {
                        Cell::number(bound, 6)
                    } else {
                        Cell::text("not known")
                    };
                    rows.push(vec![
                        Cell::count(number as f64),
                        Cell::text(&candidate.curve.label),
                        Cell::count(n.into()),
                        bound,
                    ]);
                }
            }
        }
        Ok(Table {
            header: ["figure", "method", "iteration", "bound"].map(str::to_owned).to_vec(),
            rows,
            ..Table::default()
        })
    }
}

/// The preset's figures that need answers, each with its number from 1. A panel has that of its grid.
fn numbered_figures(plan: &Plan) -> impl Iterator<Item = (usize, &FigureKind)> {
    let parts = (1..)
        .zip(&plan.figures)
        .flat_map(|(number, figure)| figure.kind.parts().into_iter().map(move |kind| (number, kind)));
    parts.filter(|(_, kind)| kind.is_of_methods_alone())
}
