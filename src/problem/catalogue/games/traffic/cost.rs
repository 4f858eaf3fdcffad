//! What a link costs at a flow v: t₀(1 + B(max(v, 0)/capacity)^power), and its share of tolls and distance.

use crate::data::tntp::Link;
use crate::linalg::square;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// The cost of the empty link.
    pub free: f64,
    /// t₀B, the delay at capacity; 0 where the cost is constant.
    delay: f64,
    capacity: f64,
    power: f64,
}

impl Cost {
    /// `toll` and `distance` turn the link's toll and length into time.
    pub fn of(link: &Link, toll: f64, distance: f64) -> Self {
        let free = link.free_time + toll * link.toll + distance * link.length;
        let delay = link.free_time * link.b;
        if delay == 0.0 || link.power == 0.0 {
            return Self { free: free + delay, delay: 0.0, capacity: 1.0, power: 1.0 };
        }
        Self { free, delay, capacity: link.capacity, power: link.power }
    }

    fn congestion(&self, flow: f64) -> f64 {
        let load = flow.max(0.0) / self.capacity;
        match self.power {
            1.0 => self.delay * load,
            1.5 => self.delay * load * load.sqrt(),
            4.0 => self.delay * square(square(load)),
            _ if load == 0.0 => 0.0,
            power => self.delay * libm::pow(load, power),
        }
    }

    pub fn at(&self, flow: f64) -> f64 {
        self.free + self.congestion(flow)
    }

    /// The cost, and its derivative from above. For a power below 1 that is taken a little way from 0.
    pub fn with_slope(&self, flow: f64) -> (f64, f64) {
        let congestion = self.congestion(flow);
        let least = 1e-12 * self.capacity;
        let slope = if flow > least { congestion / flow } else { self.congestion(least) / least };
        (self.free + congestion, self.power * slope)
    }

    /// The integral of the cost from 0 to `flow`.
    pub fn integral(&self, flow: f64) -> f64 {
        flow * (self.free + self.congestion(flow) / (self.power + 1.0))
    }
}
