//! The command line.

mod arguments;
mod experiment;
mod list;
mod progress;
mod reproduce;
mod signals;

use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};

use crate::base::{Error, ErrorKind, Result, panics};
use crate::run::{Selection, Workers};

const INTERRUPTED: u8 = 130;

/// The program. It is public for the binary alone.
pub fn main() -> ExitCode {
    let Err(error) = panics::contained(|| dispatch(Arguments::parse())).flatten() else { return ExitCode::SUCCESS };
    match error.kind {
        ErrorKind::Cancelled => tell(error.message),
        _ => tell(format_args!("error: {error}")),
    }
    ExitCode::from(match error.kind {
        ErrorKind::Input | ErrorKind::Misfit => 2,
        ErrorKind::System => 1,
        ErrorKind::Cancelled => INTERRUPTED,
    })
}

fn dispatch(arguments: Arguments) -> Result<()> {
    match arguments.command {
        None => window(arguments.preset.as_deref()),
        Some(Command::Run { preset, output, resume, shard }) => {
            experiment::run(&preset, &output, Selection { share: shard, resumes: resume })
        }
        Some(Command::Merge { folders, output }) => experiment::merge(&folders, &output),
        Some(Command::Check { preset }) => experiment::check(&preset),
        Some(Command::List { topic, markdown }) => print(list::text(topic, markdown)),
        Some(Command::Reproduce { paper, output, full, resume }) => {
            reproduce::run(paper.as_deref(), &output, full, resume)
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "phibench", &mut script);
            print(String::from_utf8_lossy(&script))
        }
    }
}

#[cfg(feature = "gui")]
fn window(preset: Option<&Path>) -> Result<()> {
    crate::gui::open(preset)
}

#[cfg(not(feature = "gui"))]
fn window(_: Option<&Path>) -> Result<()> {
    Err(Error::system("this phibench was built without its window; use `phibench run PRESET --out DIR`, or see --help"))
}

/// To the standard output, whose reader may have seen enough.
fn print(text: impl Display) -> Result<()> {
    match write!(std::io::stdout(), "{text}") {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::cannot_write(Path::new("the output"), cause))
        }
        _ => Ok(()),
    }
}

/// A line on the standard error.
fn tell(text: impl Display) {
    writeln!(std::io::stderr(), "{text}").ok();
}

/// Workers that a signal cancels.
fn workers(threads: Option<u16>) -> Result<Workers> {
    Workers::new(threads.map(usize::from), signals::watch()?)
}
