//! `reproduce`.

use std::path::Path;
use std::time::Instant;

use super::arguments::Output;
use super::experiment::Experiment;
use super::{print, tell, workers};
use crate::base::text::duration;
use crate::base::{Result, atomic};
use crate::export::report;
use crate::preset::builtin;
use crate::study::{self, Item};

/// The seconds that a run may take. Zhang and Chu allow their slowest baselines hours.
fn time_limit(preset: &str) -> f64 {
    if preset.starts_with("zhang2023") { 20.0 } else { 300.0 }
}

pub fn run(paper: Option<&str>, output: &Output, is_full: bool, resumes: bool) -> Result<()> {
    let (workers, drawing) = (workers(output.jobs)?, output.drawing());
    let files = [("report.html", report::html as fn(&[Item]) -> String), ("verdicts.md", report::markdown)];
    files.iter().try_for_each(|(name, _)| report::require_own(&output.out.join(name)))?;
    let is_chosen = |name: &str| {
        builtin::PAPERS.iter().any(|(known, _)| name.starts_with(known) && paper.is_none_or(|paper| paper == *known))
    };
    let mut items = Vec::new();
    for builtin in builtin::ALL.iter().filter(|builtin| is_chosen(builtin.name)) {
        let began = Instant::now();
        let preset =
            if is_full { builtin.preset() } else { builtin.preset().with_time_limit(time_limit(builtin.name))? };
        let written = Experiment { out: &output.out.join(builtin.name), drawing: &drawing, share: None, resumes }
            .conduct(preset, &workers)?;
        let findings = study::judge(builtin.name, &written.results);
        tell(format_args!(
            "{:<28}{:>9}  {}",
            builtin.name,
            duration(began.elapsed().as_secs_f64()),
            study::tally(&findings)
        ));
        items.push(Item { builtin, findings, figures: written.figures });
    }
    files.iter().try_for_each(|(name, write)| atomic::write(&output.out.join(name), write(&items).as_bytes()))?;
    print(format_args!("wrote {}\n", Path::new(&output.out).join(files[0].0).display()))
}
