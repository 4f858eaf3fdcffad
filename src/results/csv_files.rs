//! `summary.csv`, `trace.csv` and `solutions.csv`.

use std::io::{self, Write};

use crate::base::text::exact;
use crate::base::{Result, escape};
use crate::metric::{Metric, Metrics};
use crate::preset::Plan;
use crate::run::{Record, Results, Row, Status, Workers};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum CsvFile {
    #[default]
    Summary,
    Trace,
    Solutions,
}

/// About how many lines are put together in memory before they are written.
const LINES_AT_ONCE: usize = 60_000;

impl CsvFile {
    pub const ALL: [Self; 3] = [Self::Summary, Self::Trace, Self::Solutions];

    pub fn name(self) -> &'static str {
        ["summary.csv", "trace.csv", "solutions.csv"][self as usize]
    }

    fn header(self, plan: &Plan) -> String {
        let metrics = Metric::STANDARD.iter().map(|metric| metric.column()).collect::<Vec<_>>().join(",");
        let own = match self {
            Self::Summary => format!("status,iterations,f_evals,prox_evals,seconds,{metrics},stop_reason"),
            Self::Trace => format!("iteration,f_evals,prox_evals,seconds,{metrics}"),
            Self::Solutions => "index,value".to_owned(),
        };
        let mut columns = first_columns(plan);
        columns.extend(own.split(',').map(String::from));
        for metric in plan.metrics.extras().filter(|_| self != Self::Solutions) {
            // A variable keeps its column, so a metric of the same name gives way.
            let mut name = metric.column().to_owned();
            while columns.contains(&name) {
                name += "_metric";
            }
            columns.push(name);
        }
        columns.iter().map(|name| escape::csv(name)).collect::<Vec<_>>().join(",")
    }

    /// Writes the rows of the jobs that `is_included` accepts.
    pub fn write(
        self,
        out: &mut dyn Write,
        results: &Results,
        is_included: &dyn Fn(usize) -> bool,
        workers: &Workers,
    ) -> io::Result<()> {
        let plan = &results.plan;
        writeln!(out, "{}", self.header(plan))?;
        let rows: Vec<(usize, usize)> = plan.rows.iter().copied().filter(|&(_, job)| is_included(job)).collect();
        let lines = |job: usize| match (self, results.summary(job)) {
            (Self::Trace, Some(summary)) => 1 + summary.last.iteration.min(20_000) as usize,
            (Self::Solutions, Some(summary)) => 1 + summary.size,
            _ => 4,
        };
        let mut rest = &rows[..];
        let mut ready = Vec::new();
        while !rest.is_empty() || !ready.is_empty() {
            let mut total = 0;
            let fits = |&&(_, job): &&(usize, usize)| {
                total += lines(job);
                total - lines(job) < LINES_AT_ONCE
            };
            let count = rest.iter().take_while(fits).count();
            let batch = rest.split_off(..count).unwrap_or_default();
            // One batch is written while the next is put together.
            ready = std::thread::scope(|scope| {
                let next = scope.spawn(|| workers.map(batch.len(), |place| self.lines_of(results, batch[place])));
                ready.iter().try_for_each(|text: &Vec<u8>| out.write_all(text))?;
                next.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(io::Error::other)
            })?;
        }
        Ok(())
    }

    fn lines_of(self, results: &Results, (combination, job): (usize, usize)) -> Result<Vec<u8>> {
        let plan = &results.plan;
        let optimum = results.optimum(job);
        let start = first_cells(plan, combination, job);
        let mut text = Lines::default();
        let extras: Vec<Metric> = plan.metrics.extras().collect();
        if self == Self::Summary {
            let unstarted = Record::unstarted(Status::Cancelled, "stopped before it ended".to_owned()).summary;
            let summary = results.summary(job).unwrap_or(&unstarted);
            text.begin(&format!("{start},{}", summary.status.unwrap_or(Status::Cancelled)));
            text.costs(&summary.last);
            text.metrics(Metric::STANDARD, &summary.last, &summary.available, optimum);
            text.0.extend(format!(",{}", escape::csv(&summary.reason)).bytes());
            text.metrics(&extras, &summary.last, &summary.available, optimum);
            text.0.push(b'\n');
        } else if let Some(record) = results.record(job)? {
            for row in record.trace.iter().filter(|_| self == Self::Trace) {
                text.begin(&start);
                text.costs(row);
                text.metrics(Metric::STANDARD, row, &record.summary.recorded, optimum);
                text.metrics(&extras, row, &record.summary.recorded, optimum);
                text.0.push(b'\n');
            }
            for (index, &value) in (1..).zip(&record.solution).filter(|_| self == Self::Solutions) {
                text.begin(&start);
                text.count(index);
                text.number(Some(value));
                text.0.push(b'\n');
            }
        }
        Ok(text.0)
    }
}

/// The columns that say which run a line is of.
pub(super) fn first_columns(plan: &Plan) -> Vec<String> {
    ["problem", "method", "seed"].map(String::from).into_iter().chain(plan.variables.names.iter().cloned()).collect()
}

/// What a run has in those columns.
pub(super) fn first_cells(plan: &Plan, combination: usize, job: usize) -> String {
    let job = plan.jobs[job];
    let problem = &plan.problems[plan.instances[job.instance].problem].label;
    let mut cells = vec![escape::csv(problem), escape::csv(&plan.methods[job.method].label), job.seed.to_string()];
    cells.extend(plan.variables.values(combination).into_iter().map(exact));
    cells.join(",")
}

#[derive(Default)]
struct Lines(Vec<u8>);

impl Lines {
    fn begin(&mut self, start: &str) {
        self.0.extend_from_slice(start.as_bytes());
    }

    fn count(&mut self, count: u64) {
        self.0.push(b',');
        self.0.extend_from_slice(itoa::Buffer::new().format(count).as_bytes());
    }

    fn number(&mut self, value: Option<f64>) {
        self.0.push(b',');
        if let Some(value) = value {
            self.0.extend_from_slice(ryu::Buffer::new().format(value).as_bytes());
        }
    }

    fn costs(&mut self, row: &Row) {
        [row.iteration, row.f_evals, row.prox_evals].into_iter().for_each(|count| self.count(count));
        self.number(Some(row.seconds));
    }

    /// Those that are not `known` stay empty.
    fn metrics(&mut self, metrics: &[Metric], row: &Row, known: &Metrics, optimum: Option<f64>) {
        for &metric in metrics {
            self.number((known.has(metric) && row.can_have(metric)).then(|| row.value_with(metric, optimum)));
        }
    }
}
