use super::{Family, Penalty, Problem};
use crate::base::{Halt, Result};
use crate::linalg::{Stream, add_scaled, combine};
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "NashCournot",
        "Five firms choose outputs x ≥ 0; F is undefined for a negative output and at 0; no L, start 1",
        &[],
    )
    .rule("F_{i} = c_{i} + (x_{i}/5)^{1/βᵢ} − p + x_{i}p/(1.1Q)\nQ = Σx_{i},  p = (5000/Q)^{1/1.1}")
    .source("Murphy, Sherali and Soyster 1982"),
    build,
);

const COSTS: [f64; 5] = [10.0, 8.0, 6.0, 4.0, 2.0];
const BETAS: [f64; 5] = [1.2, 1.1, 1.0, 0.9, 0.8];

fn operator(x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
    let supply: f64 = x.iter().sum();
    if x.iter().any(|&output| output < 0.0) || supply == 0.0 {
        return Err(Halt::Undefined("F is undefined where an output is negative or all are zero".into()));
    }
    let price = libm::pow(5000.0 / supply, 1.0 / 1.1);
    combine(out, [x, &COSTS, &BETAS], |[x, cost, beta]| {
        cost + libm::pow(x / 5.0, 1.0 / beta) - price + x * price / (1.1 * supply)
    });
    Ok(())
}

fn build(_: &Args, _: &mut Stream) -> Result<Problem> {
    // The published solution has six decimals. Near it x − F(x) is a contraction, which gives all sixteen.
    let (mut solution, mut value) = (vec![40.0; 5], [0.0; 5]);
    for _ in 0..300 {
        operator(&solution, &mut value)?;
        add_scaled(&mut solution, -1.0, &value);
    }
    Ok(Problem::new(vec![1.0; 5], operator).with_penalty(Penalty::Orthant).with_solution(solution))
}
