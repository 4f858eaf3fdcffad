use std::f64::consts::PI;

use crate::base::Result;
use crate::linalg::{Stream, stencil};
use crate::problem::{Family, Penalty, Problem, SIZE};
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new("ArctanTridiagonal", "Strongly monotone on x ≥ 0; L < 5, start 0", &[SIZE])
        .listed("Variational inequalities", "Arctan tridiagonal")
        .rule("F_{i} = arctan x_{i} − x_{i−1} + 2x_{i} − x_{i+1} + i − m/2")
        .source("Inertial Tseng paper, Example 5.3"),
    build,
);

fn build(args: &Args, _: &mut Stream) -> Result<Problem> {
    let m = args.number("size")?;
    let problem = Problem::new(vec![0.0; m as usize], move |x, out| {
        stencil(out, x, |[before, x, after]| libm::atan(x) + (2.0 * x - before - after));
        out.iter_mut().zip(1u32..).for_each(|(out, i)| *out += f64::from(i) - m / 2.0);
        Ok(())
    });
    Ok(problem.with_penalty(Penalty::Orthant).with_lipschitz(3.0 + 2.0 * libm::cos(PI / (m + 1.0))))
}
