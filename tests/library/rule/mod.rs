//! Rules: what they compute, what they cost, and what is said of a wrong one.

mod faults;
mod observing;
mod random;
mod semantics;
mod spelling;
mod twins;

use phibench::internals::run::Record;

use crate::run::solve_one;

/// F(x) = (x₁ + x₂, x₂ − x₁) from (1, 2), with no g.
const TURNING: &str = r#"Formula(size: 2, operator: ["x[1] + x[2]", "x[2] - x[1]"], lipschitz: 2)"#;

fn rule(code: &str, fields: &str) -> String {
    format!("Rule(code: r#\"{code}\"#, {fields})")
}

/// So many iterations of a rule on [`TURNING`]. `rest` holds further fields of the preset.
#[track_caller]
fn turn(code: &str, iterations: u64, rest: &str) -> Record {
    solve_one(TURNING, &rule(code, ""), &format!("start: Point([1, 2]), stop: (iterations: {iterations}), {rest}"))
}
