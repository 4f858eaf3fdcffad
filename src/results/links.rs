//! `links.csv`: the flow and the cost of every link at the end of each run on a traffic network.

use std::io::{self, Write};
use std::sync::Arc;

use super::csv_files::{add_column, first_cells, first_columns};
use crate::base::text::exact;
use crate::preset::Plan;
use crate::problem::Problem;
use crate::problem::catalogue::games::traffic;
use crate::problem::catalogue::games::traffic::Links;
use crate::run::Results;

pub const NAME: &str = "links.csv";

/// Whether any of the plan's problems has links.
pub fn applies(plan: &Plan) -> bool {
    (0..plan.problems.len()).any(|problem| is_traffic(plan, problem))
}

fn is_traffic(plan: &Plan, problem: usize) -> bool {
    plan.problem_args(problem, &[]).name() == traffic::FAMILY.spec.name
}

/// `problem` gives a job's problem, unless its files are lost. Gives the number of runs that are left out for that.
pub fn write(
    out: &mut dyn Write,
    results: &Results,
    problem: &dyn Fn(usize) -> Option<Arc<Problem>>,
) -> io::Result<usize> {
    let plan = &results.plan;
    let mut columns = first_columns(plan);
    ["from", "to", "flow", "cost"].iter().for_each(|name| add_column(&mut columns, name, "_link"));
    writeln!(out, "{}", columns.join(","))?;
    let mut lost = 0;
    for &(combination, job) in &plan.rows {
        if !is_traffic(plan, plan.instances[plan.jobs[job].instance].problem) {
            continue;
        }
        let Some(record) = results.record(job).map_err(io::Error::other)? else { continue };
        let Some(problem) = problem(job).filter(|problem| problem.size == record.solution.len()) else {
            lost += usize::from(!record.solution.is_empty());
            continue;
        };
        let Some(traffic) = &problem.presentation.traffic else { continue };
        // Some methods end just outside the set, and the metrics are measured inside it too.
        let mut path_flows = record.solution.clone();
        problem.g.clone().project(&mut path_flows).map_err(io::Error::other)?;
        let mut links = Links::new(traffic);
        links.load(&path_flows);
        let start = first_cells(plan, combination, job);
        for ((link, &flow), &cost) in traffic.network.links.iter().zip(&links.flows).zip(&links.costs) {
            let [from, to] = [link.from, link.to].map(|node| traffic.network.numbering.number(node));
            writeln!(out, "{start},{from},{to},{},{}", exact(flow), exact(cost))?;
        }
    }
    Ok(lost)
}
