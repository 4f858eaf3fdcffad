//! Assumptions, worst cases, maps and counterexamples, for the package's `_theory`.

use std::path::PathBuf;

use clap::ValueEnum;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::source::Source;
use super::tables::Table;
use crate::preset::Term;
use crate::theory::hunt::{Class, Hunt};
use crate::theory::{Answers, Candidate, assumptions, output};

#[derive(IntoPyObject)]
pub struct Assumption {
    problem: String,
    seed: u32,
    property: &'static str,
    verdict: &'static str,
    constant: Option<f64>,
    witness: Option<[Vec<f64>; 2]>,
    reason: String,
}

#[pyfunction]
pub fn analyse(source: Source, tick: &Bound<PyAny>) -> PyResult<Vec<Assumption>> {
    source.answer(tick, |plan, workers, progress| {
        assumptions::require_problems(plan)?;
        let mut all = Vec::new();
        for (job, assessments) in assumptions::of_plan(plan, workers, progress)? {
            let job = plan.jobs[job];
            all.extend(assessments.into_iter().map(|assessment| Assumption {
                problem: plan.instances[job.instance].title.clone(),
                seed: job.seed,
                property: assessment.property.word(),
                verdict: assessment.verdict.words(),
                constant: assessment.constant,
                witness: assessment.witness().map(|witness| witness.points),
                reason: assessment.reason,
            }));
        }
        Ok(all)
    })
}

#[derive(IntoPyObject)]
pub struct WorkedOut {
    /// As in `worst-case.csv`.
    bounds: Table,
    /// Each method's rates, row by row from Im a = −1.
    maps: Vec<(String, Vec<Vec<f64>>)>,
    refusals: Vec<String>,
}

/// What the preset's worst cases and maps show.
#[pyfunction]
pub fn work_out(source: Source, tick: &Bound<PyAny>) -> PyResult<WorkedOut> {
    source.answer(tick, |plan, workers, progress| {
        let answers = Answers::default();
        let refusals = answers.work_out_preset(plan, workers, progress)?;
        let rates = |candidate: &Candidate| {
            let map = answers.map(candidate)?.ok()?;
            let rate = |column, row| if map.is_real && row != map.cells { f64::NAN } else { map.at([column, row]) };
            let places = || 0..=2 * map.cells;
            Some((
                candidate.curve.label.clone(),
                places().map(|row| places().map(|column| rate(column, row)).collect()).collect(),
            ))
        };
        let maps = Candidate::all(plan)?.iter().filter_map(rates).collect();
        Ok(WorkedOut { bounds: Table(answers.table_of_bounds(plan)?), maps, refusals })
    })
}

/// The package's `_theory.Quarry`.
#[derive(FromPyObject)]
pub struct Quarry {
    among: String,
    mu: f64,
    g: String,
    budget: u32,
    out: Option<PathBuf>,
}

#[derive(IntoPyObject)]
pub struct Hunted {
    method: String,
    trials: u32,
    remark: String,
    could_run: bool,
    /// The problem as a preset writes it, the start, and the iterations that show the failure.
    counterexample: Option<(String, Vec<f64>, u64)>,
}

#[pyfunction]
pub fn hunt(source: Source, quarry: Quarry, tick: &Bound<PyAny>) -> PyResult<Vec<Hunted>> {
    let class = Class::from_str(&quarry.among, true)
        .map_err(|_| PyValueError::new_err("`among` is monotone, pseudomonotone or convex"))?;
    let g = Term::from_str(&quarry.g, true).map_err(|_| PyValueError::new_err("`g` is free, set or convex"))?;
    let hunt = Hunt { class, mu: quarry.mu, g, budget: quarry.budget };
    source.answer(tick, move |plan, workers, progress| {
        quarry.out.iter().try_for_each(|out| output::claim(out, output::COUNTEREXAMPLES))?;
        let findings = hunt.pursue_all(plan, workers, progress)?;
        quarry.out.iter().try_for_each(|out| output::write_findings(out, &hunt, &findings).map(drop))?;
        let hunted = findings.into_iter().map(|finding| Hunted {
            trials: finding.trials,
            remark: finding.remark(),
            could_run: finding.found.is_ok(),
            counterexample: finding.counterexample().map(|found| {
                (found.specimen.problem.clone(), found.specimen.start.clone(), found.failure.iterations())
            }),
            method: finding.label,
        });
        Ok(hunted.collect())
    })
}
