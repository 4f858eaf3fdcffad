//! Which values to try next. A third of the budget spreads over the whole range, and the rest closes in on the best.

use super::space::{Point, Space};
use crate::base::Result;

/// The first step of the closing search, and the one at which it is done, as shares of a range.
const WIDEST: f64 = 0.2;
const NARROWEST: f64 = 5e-4;
/// So many spread points in a row that bring nothing new, and all values have been tried.
const MOST_IN_VAIN: usize = 60;

/// Whether a point lies within the theory.
pub type IsAllowed<'a> = &'a dyn Fn(&Point) -> Result<bool>;

pub struct Search {
    /// How many points are spread before it closes in.
    spread_first: usize,
    /// The index of the next point of Halton's sequence.
    index: usize,
    step: f64,
    proposed: Vec<Point>,
}

/// The `index`-th number of van der Corput's sequence, in the base that belongs to this dimension.
fn halton(mut index: usize, dimension: usize) -> f64 {
    let is_prime = |number: &usize| (2..*number).all(|divisor| !number.is_multiple_of(divisor));
    let base = (2..).filter(is_prime).nth(dimension).unwrap_or(2);
    let mut share = 0.0;
    let mut weight = 1.0;
    while index > 0 {
        weight /= base as f64;
        share += weight * (index % base) as f64;
        index /= base;
    }
    share
}

impl Search {
    pub fn new(space: &Space, budget: usize) -> Self {
        Self { spread_first: budget / 3, index: 1, step: WIDEST, proposed: vec![space.as_written()] }
    }

    /// A point to begin from, where the preset's own is not allowed.
    pub fn first_allowed(space: &Space, is_allowed: IsAllowed) -> Result<Option<Point>> {
        for index in 0..4 * MOST_IN_VAIN {
            let dimensions = space.dimensions.iter().enumerate();
            let point = dimensions.map(|(place, dimension)| Some(dimension.at(halton(index, place)))).collect();
            if is_allowed(&point)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// A new point that is allowed, as `best` is. None where there is none left.
    pub fn next(&mut self, space: &Space, best: &Point, is_allowed: IsAllowed) -> Result<Option<Point>> {
        while self.proposed.len() > self.spread_first && self.step >= NARROWEST {
            for (place, dimension) in space.dimensions.iter().enumerate() {
                for direction in [1.0, -1.0] {
                    let share = dimension.share_of(best[place]) + direction * self.step;
                    let point = moved(space, best.clone(), place, share, is_allowed)?;
                    if self.is_new(&point) {
                        return Ok(Some(point));
                    }
                }
            }
            self.step /= 2.0;
        }
        for _ in 0..MOST_IN_VAIN {
            let mut point = best.clone();
            // Backwards, since the bound on a step depends on the parameters that are declared after it.
            for place in (0..point.len()).rev() {
                point = moved(space, point, place, halton(self.index, place), is_allowed)?;
            }
            self.index += 1;
            if self.is_new(&point) {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    fn is_new(&mut self, point: &Point) -> bool {
        let is_new = !self.proposed.contains(point);
        self.proposed.extend(is_new.then(|| point.clone()));
        is_new
    }
}

/// `point` with one parameter moved towards this share of its range, as far as is allowed. The best step often lies on
/// the edge of the theory, which this finds.
fn moved(space: &Space, point: Point, place: usize, share: f64, is_allowed: IsAllowed) -> Result<Point> {
    let dimension = &space.dimensions[place];
    let at = |share: f64| {
        let mut other = point.clone();
        other[place] = Some(dimension.at(share)).filter(|&number| number != dimension.written || dimension.is_left_out);
        other
    };
    let mut outside = share.clamp(0.0, 1.0);
    if is_allowed(&at(outside))? {
        return Ok(at(outside));
    }
    let mut inside = dimension.share_of(point[place]);
    let mut farthest = point.clone();
    for _ in 0..16 {
        let middle = (inside + outside) / 2.0;
        let candidate = at(middle);
        if candidate == farthest || candidate != at(outside) && is_allowed(&candidate)? {
            inside = middle;
            farthest = candidate;
        } else {
            outside = middle;
        }
    }
    Ok(farthest)
}
