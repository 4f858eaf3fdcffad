//! A problem and a method of one's own, beside two built-in methods: `cargo run --example own_method`.

use phibench::{Halt, Method, Metric, Oracle, Penalty, Points, Problem, Solver};

/// Korpelevich's extragradient method.
struct Extragradient {
    step: f64,
    x: Vec<f64>,
    y: Vec<f64>,
    previous: Vec<f64>,
    value: Vec<f64>,
}

impl Method for Extragradient {
    fn step(&mut self, oracle: &mut Oracle, _n: u64) -> Result<f64, Halt> {
        std::mem::swap(&mut self.x, &mut self.previous);
        oracle.operator(&self.previous, &mut self.value)?;
        oracle.descend(&mut self.y, &self.previous, self.step, &self.value)?;
        oracle.operator(&self.y, &mut self.value)?;
        oracle.descend(&mut self.x, &self.previous, self.step, &self.value)?;
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.y, &self.previous)
    }
}

fn main() -> Result<(), phibench::Error> {
    // The saddle point of (x₁ − 2)(x₂ − 1) over x ≥ 0.
    let problem = Problem::new(vec![0.0, 0.0], |x, out| {
        out.copy_from_slice(&[x[1] - 1.0, 2.0 - x[0]]);
        Ok(())
    });
    let problem = problem.with_penalty(Penalty::Orthant).with_lipschitz(1.0);
    let solver = Solver::new(problem, 10_000).until(Metric::NaturalResidual, 1e-10);

    let start = || solver.start().to_vec();
    let own = solver.run(Extragradient { step: 0.5, x: start(), y: start(), previous: start(), value: start() })?;
    let built_in = solver.run_builtin(r#"Extragradient(step: "0.5/L")"#)?;
    assert_eq!(own.solution(), built_in.solution());

    for (name, outcome) in [("own", own), ("built in", built_in), ("EGRAAL", solver.run_builtin("Egraal()")?)] {
        println!("{name:9} {} after {} values of F at {:.6?}", outcome.status(), outcome.f_evals(), outcome.solution());
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
