//! `analyse` and `hunt`.

use super::arguments::{Destination, Subject};
use super::experiment::warn;
use super::progress::Bar;
use super::{print, print_table, workers};
use crate::base::text::{counted, printable};
use crate::base::{Result, atomic};
use crate::preset::Plan;
use crate::schema::Host;
use crate::theory::hunt::Hunt;
use crate::theory::{assumptions, output};

/// Past this many, problems are left to the file.
const MOST_PRINTED: usize = 12;

pub fn analyse(subject: &Subject, host: &Host, destination: &Destination) -> Result<()> {
    let plan = Plan::new(subject.open(host)?)?;
    assumptions::require_problems(&plan)?;
    output::claim(&destination.out, output::ASSUMPTIONS)?;
    let assessed = assumptions::of_plan(&plan, &workers(destination.jobs)?, &Bar::new("problem"))?;
    let path = destination.out.join(output::ASSUMPTIONS);
    atomic::write(&path, assumptions::csv(&plan, &assessed).as_bytes())?;
    for (job, assessments) in assessed.iter().take(MOST_PRINTED) {
        let job = plan.jobs[*job];
        let instance = &plan.instances[job.instance];
        let seed = if instance.is_random { format!(", seed {}", job.seed) } else { String::new() };
        print(format_args!("{}{seed}\n{}\n", printable(&instance.title), assumptions::table(assessments).plain()))?;
    }
    print(format_args!("wrote the assumptions of {} to {}\n", counted(assessed.len(), "problem"), path.display()))
}

pub fn hunt(subject: &Subject, host: &Host, hunt: Hunt, destination: &Destination) -> Result<()> {
    let plan = Plan::new(subject.open(host)?)?;
    hunt.check()?;
    output::claim(&destination.out, output::COUNTEREXAMPLES)?;
    let findings = hunt.pursue_all(&plan, &workers(destination.jobs)?, &Bar::new("method"))?;
    let table = output::write_findings(&destination.out, &hunt, &findings)?;
    let untried = findings.iter().filter(|finding| finding.found.is_err());
    warn(untried.map(|finding| format!("{}: {}", finding.label, finding.remark())).collect());
    print_table(&table)?;
    print(format_args!("wrote {}\n", destination.out.join(output::COUNTEREXAMPLES).display()))
}
