//! Dijkstra's shortest paths from one zone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::data::tntp::{Network, Trip};

pub struct ShortestPaths {
    pub network: Arc<Network>,
    /// For each node, the links that leave it.
    leaving: Arc<[Vec<u32>]>,
    distances: Vec<f64>,
    /// The last link on the way to each node.
    arrivals: Vec<u32>,
    /// Nodes by their distance. The bits of a number that is not negative sort as it does.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

/// A derived clone would lose the memory that the queue has set aside.
impl Clone for ShortestPaths {
    fn clone(&self) -> Self {
        Self::with_links(&self.network, Arc::clone(&self.leaving))
    }
}

impl ShortestPaths {
    pub fn new(network: &Arc<Network>) -> Self {
        let mut leaving = vec![Vec::new(); network.nodes];
        for (place, link) in network.links.iter().enumerate() {
            leaving[link.from].push(place as u32);
        }
        Self::with_links(network, leaving.into())
    }

    fn with_links(network: &Arc<Network>, leaving: Arc<[Vec<u32>]>) -> Self {
        Self {
            network: Arc::clone(network),
            leaving,
            distances: vec![0.0; network.nodes],
            arrivals: vec![0; network.nodes],
            queue: BinaryHeap::with_capacity(network.links.len() + 1),
        }
    }

    /// Finds the paths from `origin` at these costs of the links.
    pub fn search(&mut self, origin: usize, costs: &[f64]) {
        self.distances.fill(f64::INFINITY);
        self.distances[origin] = 0.0;
        self.queue.push(Reverse((0, origin)));
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            let distance = f64::from_bits(bits);
            let is_closed = node < self.network.first_through && node != origin;
            if distance > self.distances[node] || is_closed {
                continue;
            }
            for &link in &self.leaving[node] {
                let next = self.network.links[link as usize].to;
                let further = distance + costs[link as usize];
                if further < self.distances[next] {
                    self.distances[next] = further;
                    self.arrivals[next] = link;
                    self.queue.push(Reverse((further.to_bits(), next)));
                }
            }
        }
    }

    /// The distance from the origin of the last search. It is infinite where there is no path.
    pub fn distance(&self, destination: usize) -> f64 {
        self.distances[destination]
    }

    /// The links of the trip's shortest path, in rising order of their numbers.
    pub fn path(&self, trip: &Trip) -> Vec<u32> {
        let mut links = Vec::new();
        let mut node = trip.destination;
        while node != trip.origin {
            links.push(self.arrivals[node]);
            node = self.network.links[self.arrivals[node] as usize].from;
        }
        links.sort_unstable();
        links
    }

    /// Σ demand·shortest cost, for trips that are sorted by origin.
    pub fn least_total(&mut self, trips: &[Trip], costs: &[f64]) -> f64 {
        let of_origin = |trips: &[Trip]| {
            self.search(trips[0].origin, costs);
            trips.iter().map(|trip| trip.demand * self.distance(trip.destination)).sum::<f64>()
        };
        trips.chunk_by(|a, b| a.origin == b.origin).map(of_origin).sum()
    }
}
