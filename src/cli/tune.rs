//! `tune`.

use std::path::Path;

use super::arguments::{Subject, TuningFlags};
use super::progress::Bar;
use super::{print, print_table, tell, workers};
use crate::base::text::{counted, printable};
use crate::base::{Error, ErrorKind, Result};
use crate::preset::Preset;
use crate::run::Workers;
use crate::schema::Host;
use crate::study::tune::{self, Options};

pub fn run(subject: &Subject, host: &Host, search: &TuningFlags) -> Result<()> {
    let preset = subject.open(host)?;
    conduct(preset, &search.options(), &search.out, search.resume, &workers(search.jobs)?)?;
    print(format_args!("wrote tuned.ron, tuning.csv and the table to {}\n", search.out.display()))
}

/// Tunes, writes and prints. Gives the preset with the new values.
pub fn conduct(preset: Preset, options: &Options, out: &Path, resumes: bool, workers: &Workers) -> Result<Preset> {
    super::note_what_is_not_followed(&preset, resumes);
    let journal = tune::claim_folder(out, resumes)?;
    let tuning = match tune::tune(preset.clone(), options, &journal, workers, &Bar::new("trial")) {
        Err(error) if error.is_cancelled() => {
            let advice =
                format!("interrupted; the finished trials are in {}, and --resume goes on from them", out.display());
            return Err(Error::new(ErrorKind::Cancelled, advice));
        }
        tuning => tuning?,
    };
    tuning.write(out)?;
    if journal.recalled() > 0 {
        tell(format_args!("kept {}", counted(journal.recalled(), "finished trial")));
    }
    print_table(&tuning.table())?;
    tuning.notices().iter().for_each(|notice| tell(format_args!("notice: {}", printable(notice))));
    tuning.applied_to(&preset)
}
