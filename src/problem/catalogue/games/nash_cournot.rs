use std::sync::Arc;

use crate::base::{Halt, Result};
use crate::linalg::{Stream, add_scaled, combine};
use crate::problem::{Family, Penalty, Problem};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "NashCournot",
        "Firms choose outputs x ≥ 0; F is undefined for a negative output and at 0; no L, start 1",
        &[Param::optional(
            "firms",
            Kind::COUNT,
            "1000",
            "so many, with c ~ U(1, 100), ℓ ~ U(0.5, 5) and β ~ U(0.5, 2) (Malitsky 2020); else the classic five",
        )],
    )
    .listed("Games and networks", "Nash–Cournot")
    .rule("F_{i} = c_{i} + (ℓ_{i}x_{i})^{1/βᵢ} − p + x_{i}p/(1.1Q)\nQ = Σx_{i},  p = (5000/Q)^{1/1.1}")
    .source("Murphy, Sherali and Soyster 1982"),
    build,
)
.random_if(|args| args.has("firms"))
.sized(|args| Ok([args.optional("firms", Args::number)?.unwrap_or(5.0), 0.0]));

struct Firms {
    /// c
    costs: Vec<f64>,
    /// 1/ℓ
    capacities: Vec<f64>,
    betas: Vec<f64>,
}

impl Firms {
    fn classic() -> Self {
        Self { costs: vec![10.0, 8.0, 6.0, 4.0, 2.0], capacities: vec![5.0; 5], betas: vec![1.2, 1.1, 1.0, 0.9, 0.8] }
    }

    fn drawn(count: usize, stream: &mut Stream) -> Self {
        let costs = stream.vector(count, 1.0, 100.0);
        let capacities = stream.vector(count, 0.5, 5.0).into_iter().map(f64::recip).collect();
        Self { costs, capacities, betas: stream.vector(count, 0.5, 2.0) }
    }

    fn operator(&self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let supply: f64 = x.iter().sum();
        if x.iter().any(|&output| output < 0.0) || supply == 0.0 {
            return Err(Halt::Undefined("F is undefined where an output is negative or all are zero".into()));
        }
        let price = libm::pow(5000.0 / supply, 1.0 / 1.1);
        combine(out, [x, &self.costs, &self.capacities, &self.betas], |[x, cost, capacity, beta]| {
            cost + libm::pow(x / capacity, 1.0 / beta) - price + x * price / (1.1 * supply)
        });
        Ok(())
    }

    fn problem(self) -> Problem {
        let size = self.costs.len();
        let firms = Arc::new(self);
        Problem::new(vec![1.0; size], move |x, out| firms.operator(x, out))
            .with_penalty(Penalty::Orthant)
            .costing(50 * size)
    }
}

fn build(args: &Args, stream: &mut Stream) -> Result<Problem> {
    if let Some(count) = args.optional("firms", Args::count)? {
        return Ok(Firms::drawn(count, stream).problem());
    }
    // The published solution has six decimals. Near it x − F(x) is a contraction, which gives all sixteen.
    let firms = Firms::classic();
    let mut solution = vec![40.0; 5];
    let mut value = [0.0; 5];
    for _ in 0..300 {
        firms.operator(&solution, &mut value)?;
        add_scaled(&mut solution, -1.0, &value);
    }
    Ok(firms.problem().with_solution(solution))
}
