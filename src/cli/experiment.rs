//! `run`, `check` and `merge`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arguments::{Output, Subject, Trust};
use super::progress::{Bar, reporting};
use super::{note_what_is_not_followed, print, print_table, tell, workers};
use crate::base::text::{counted, distinct, listed, printable};
use crate::base::{Error, ErrorKind, Result};
use crate::data::{self, Reading, Request, Wanted};
use crate::export::Drawing;
use crate::export::outputs::{self, Written};
use crate::preset::{Inputs, Plan, Preset};
use crate::results::folder::Folder;
use crate::results::tables::{self, Which};
use crate::results::{merge, ranking};
use crate::run::{Described, Experiment, Selection, Workers};
use crate::schema::Host;
use crate::study::tune::Options;
use crate::theory::Answers;

/// Past this many, rows and warnings are left to the files.
const MOST_LINES: usize = 60;

/// Solves and writes. After Ctrl-C it writes what has finished, and is an error.
pub fn conduct(
    preset: Preset,
    out: &Path,
    drawing: &Drawing,
    selection: Selection,
    workers: &Workers,
) -> Result<Written> {
    note_what_is_not_followed(&preset, selection.resumes);
    let experiment = reporting(workers, || Experiment::check(preset, workers))?;
    experiment.found.problems.iter().filter(|problem| !problem.readings.is_empty()).try_for_each(describe)?;
    let plan = Arc::clone(&experiment.plan);
    // A worst case that is refused is refused before any run.
    let answers = Answers::default();
    if selection.share.is_none() {
        answers.work_out_preset(&plan, workers, &Bar::new("answer"))?;
    }
    let (folder, keys) = Folder::solve(out, experiment, selection, workers, &Bar::new("run"))?;
    let written = outputs::write_with(&answers, folder, plan, &keys, drawing, workers)?;
    unless_cancelled(workers, out).map(|()| written)
}

fn unless_cancelled(workers: &Workers, out: &Path) -> Result<()> {
    let advice = format!("interrupted; the finished runs are in {}, and --resume goes on from them", out.display());
    if workers.cancel.is_raised() { Err(Error::new(ErrorKind::Cancelled, advice)) } else { Ok(()) }
}

pub fn run(subject: &Subject, host: &Host, tunes: bool, output: &Output, selection: Selection) -> Result<()> {
    let mut preset = subject.open(host)?;
    let workers = workers(output.to.jobs)?;
    let plan = Plan::new(preset.clone())?;
    let first_added = plan.methods.len() - subject.with.len();
    let labels = |methods: &mut dyn Iterator<Item = usize>| {
        methods.map(|method| plan.methods[method].label.clone()).collect::<Vec<_>>()
    };
    let added = labels(&mut (first_added..plan.methods.len()));
    if tunes {
        // `tuned: true` alone says so of all that the preset itself has.
        let is_all_tuned = preset.args(&[]).flag("tuned") && preset.tree.get("tuning").is_none();
        let untuned = labels(&mut (0..first_added).filter(|&method| !is_all_tuned && !plan.is_tuned(method)));
        let options = Options::for_ranking(&plan, [untuned, added].concat());
        if !options.only.is_empty() {
            preset =
                super::tune::conduct(preset, &options, &output.to.out.join("tuning"), selection.resumes, &workers)?;
        }
        preset = preset.with_edits(Plan::new(preset.clone())?.edits_for_unseen_seeds())?;
    } else if (0..first_added).all(|method| plan.is_tuned(method)) && !added.is_empty() {
        tell(format_args!(
            "notice: the rivals were tuned, and --tune would do the same for {}",
            printable(&listed(&added))
        ));
    }
    summarise(&conduct(preset, &output.to.out, &output.drawing(), selection, &workers)?, &output.to.out)
}

pub fn merge(folders: &[PathBuf], host: &Host, output: &Output) -> Result<()> {
    let workers = workers(output.to.jobs)?;
    let (folder, plan, keys) = merge::merge(folders, &output.to.out, host, &workers)?;
    let written = outputs::write(folder, Arc::new(plan), &keys, &output.drawing(), &workers)?;
    unless_cancelled(&workers, &output.to.out)?;
    summarise(&written, &output.to.out)
}

pub fn check(preset: &Path, host: &Host, trust: Trust) -> Result<()> {
    if preset.is_file() && !Preset::is_in(preset) {
        return check_data(preset);
    }
    let preset = trust.hosted(Preset::find(preset)?, host);
    let workers = workers(None)?;
    if ["problems", "stop", "figures"].iter().all(|field| preset.leaves_out(field)) {
        let plan = Plan::new(preset)?;
        Inputs::read(&plan)?;
        let methods = counted(plan.methods.len(), "method");
        return print(format_args!(
            "{} has {methods} and no problem, so it can be hunted but not run\n",
            plan.preset.origin.name
        ));
    }
    let Experiment { plan, mut found, .. } = reporting(&workers, || Experiment::check(preset, &workers))?;
    found.problems.iter().try_for_each(describe)?;
    warn(found.warnings);
    let last = found.faults.pop();
    found.faults.iter().for_each(|fault| tell(format_args!("error: {fault}")));
    let [methods, instances, runs] =
        [(plan.methods.len(), "method"), (plan.instances.len(), "instance"), (plan.jobs.len(), "run")]
            .map(|(count, noun)| counted(count, noun));
    last.map_or_else(
        || print(format_args!("{} is valid: {methods} on {instances}, {runs}\n", plan.preset.origin.name)),
        Err,
    )
}

/// A file is taken for samples, and if it holds none for a matrix.
fn check_data(path: &Path) -> Result<()> {
    let as_matrix = |error| data::read(path, &Request::of(Wanted::Matrix)).map_err(|_| error);
    match data::read(path, &Request::of(Wanted::Samples)) {
        Ok(samples) => {
            let classes = samples.labels.signs(None).map_or_else(|error| error.message, |(_, classes)| classes);
            print_reading("", &samples.reading)?;
            print(format_args!("{}\n", printable(&classes)))
        }
        Err(error) => print_reading("", &as_matrix(error)?.reading),
    }
}

fn describe(problem: &Described) -> Result<()> {
    print(format_args!("{}\n", printable(&problem.line)))?;
    problem.readings.iter().try_for_each(|reading| print_reading("  ", reading))
}

fn print_reading(indent: &str, reading: &Reading) -> Result<()> {
    print(format_args!("{indent}{}: {}\n", printable(&reading.file), reading.summary))?;
    reading.notices.iter().try_for_each(|notice| print(format_args!("{indent}  notice: {notice}\n")))
}

pub fn warn(warnings: Vec<String>) {
    let distinct = distinct(&warnings);
    distinct.iter().take(MOST_LINES).for_each(|warning| tell(format_args!("warning: {}", printable(warning))));
    if distinct.len() > MOST_LINES {
        tell(format_args!("and {}", counted(distinct.len() - MOST_LINES, "more warning")));
    }
}

fn summarise(written: &Written, out: &Path) -> Result<()> {
    let results = &written.results;
    let plan = &written.results.plan;
    let jobs: Vec<usize> = (0..plan.jobs.len()).filter(|&job| results.summary(job).is_some()).collect();
    // A suite ends with its ranking, and so does any race with a method of the user's own.
    let mut rankings = Which::rankings(plan);
    if jobs.len() < plan.jobs.len() || rankings.len() == 1 && ranking::profiled_cost(plan).is_none() {
        rankings.clear();
    }
    if (rankings.is_empty() || jobs.len() <= MOST_LINES) && !plan.preset.leaves_out("problems") {
        print(tables::summary(results, jobs.iter().copied().take(MOST_LINES)).plain())?;
    }
    if rankings.is_empty() && jobs.len() > MOST_LINES {
        print(format_args!("… and {} in summary.csv\n", counted(jobs.len() - MOST_LINES, "more run")))?;
    }
    for instance in plan.instances.iter().take(MOST_LINES) {
        results
            .optimum_note(instance.jobs())
            .map_or(Ok(()), |note| print(format_args!("{}: {note}\n", printable(&instance.title))))?;
    }
    for finding in written.judgements.iter().take(MOST_LINES).map(|judgement| &judgement.whole) {
        let [subject, ours] = [&finding.subject, &finding.ours].map(|text| printable(text));
        print(format_args!("{:<15}  {subject}: {ours}\n", finding.verdict.words()))?;
    }
    if let Some(bounds) = written.bounds.as_ref().filter(|bounds| bounds.rows.len() <= MOST_LINES) {
        print(bounds.plain())?;
    }
    warn([&written.warnings[..], &results.warnings()].concat());
    for which in rankings {
        let mut table = which.of(results);
        table.rows.truncate(MOST_LINES);
        print_table(&table)?;
    }
    print(format_args!(
        "wrote {} and {} to {}\n",
        counted(jobs.len(), "run"),
        counted(written.figures.len(), "figure"),
        out.display()
    ))
}
