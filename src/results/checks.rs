//! `checks.csv`: how each `check` of a rule has fared in each run.

use std::io::{self, Write};

use super::csv_files::{add_column, first_cells, first_columns};
use crate::base::escape;
use crate::base::text::exact;
use crate::run::Results;

pub const NAME: &str = "checks.csv";

pub fn applies(results: &Results) -> bool {
    (0..results.plan.jobs.len()).filter_map(|job| results.summary(job)).any(|summary| !summary.checks.is_empty())
}

pub fn write(out: &mut dyn Write, results: &Results) -> io::Result<()> {
    let plan = &results.plan;
    let mut columns = first_columns(plan);
    ["check", "text", "verdict", "iteration", "left", "right"]
        .iter()
        .for_each(|name| add_column(&mut columns, name, "_check"));
    writeln!(out, "{}", columns.join(","))?;
    for &(combination, job) in &plan.rows {
        let start = first_cells(plan, combination, job);
        for (number, check) in (1..).zip(results.summary(job).into_iter().flat_map(|summary| &summary.checks)) {
            let failure = check
                .failure
                .map_or(",,".to_owned(), |at| format!("{},{},{}", at.iteration, exact(at.left), exact(at.right)));
            writeln!(out, "{start},{number},{},{},{failure}", escape::csv(&check.text), check.verdict())?;
        }
    }
    Ok(())
}
