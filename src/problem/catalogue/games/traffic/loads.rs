//! The flows on the links, and the move of flow from one path of a trip to another.

use super::cost::Cost;

#[derive(Clone)]
pub struct Path {
    /// The path's links, in rising order.
    pub links: Vec<u32>,
    pub flow: f64,
}

/// The links under the present flows.
pub struct Loads<'a> {
    pub functions: &'a [Cost],
    pub flows: Vec<f64>,
    pub costs: Vec<f64>,
    pub slopes: Vec<f64>,
}

impl<'a> Loads<'a> {
    /// The loads with no flow on any link.
    pub fn empty(functions: &'a [Cost]) -> Self {
        let zeros = vec![0.0; functions.len()];
        let mut loads = Self { functions, flows: zeros.clone(), costs: zeros.clone(), slopes: zeros };
        loads.recount(&[]);
        loads
    }

    fn add(&mut self, link: usize, flow: f64) {
        self.flows[link] += flow;
        (self.costs[link], self.slopes[link]) = self.functions[link].with_slope(self.flows[link]);
    }

    /// Sums the flows anew, which sheds the rounding of the many small moves.
    pub fn recount(&mut self, paths: &[Vec<Path>]) {
        self.flows.fill(0.0);
        for path in paths.iter().flatten() {
            path.links.iter().for_each(|&link| self.flows[link as usize] += path.flow);
        }
        (0..self.flows.len()).for_each(|link| self.add(link, 0.0));
    }

    pub fn cost_of(&self, path: &Path) -> f64 {
        path.links.iter().map(|&link| self.costs[link as usize]).sum()
    }

    /// Equalises the trips one after another. Gives what the dearer paths cost in excess before.
    pub fn sweep(&mut self, paths: &mut [Vec<Path>]) -> f64 {
        paths.iter_mut().filter(|paths| paths.len() > 1).map(|paths| self.equalise(paths)).sum()
    }

    /// Moves flow from each of a trip's paths to the cheapest.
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
pub fn for_each_unshared(mut from: &[u32], mut to: &[u32], mut visit: impl FnMut(usize, f64)) {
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
