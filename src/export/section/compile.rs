//! Compiles `main.tex` with the user's own LaTeX.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::files::{MAIN, is_ours};
use crate::base::interrupt::Cancel;
use crate::base::{Error, Result};

fn run(program: &str, arguments: &[&str], folder: &Path, cancel: &Cancel) -> Result<()> {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // Each program would otherwise open a console over the window.
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::CREATE_NO_WINDOW,
    );
    let failure = |cause: std::io::Error| match cause.kind() {
        ErrorKind::NotFound => {
            Error::system(format!("{program} is not installed; the folder compiles on Overleaf too"))
        }
        _ => Error::system(format!("cannot run {program}: {cause}")),
    };
    let mut child = command.spawn().map_err(failure)?;
    loop {
        match child.try_wait().map_err(failure)? {
            Some(status) if status.success() => return Ok(()),
            Some(_) => {
                let name = if program == "bibtex" { "main.blg" } else { "main.log" };
                let log = std::fs::read(folder.join(name)).unwrap_or_default();
                let log = String::from_utf8_lossy(&log);
                let cause = log.lines().find_map(|line| line.strip_prefix("! "));
                let cause = cause.map_or_else(|| format!("see {name}"), str::to_owned);
                return Err(Error::system(format!("{program} has stopped: {cause}")));
            }
            None if cancel.is_raised() => child.kill().map_err(failure)?,
            None => std::thread::sleep(Duration::from_millis(50)),
        }
    }
}

/// Gives the PDF. A `main.tex` of the user's own is theirs to compile.
pub fn compile(folder: &Path, cancel: &Cancel) -> Result<PathBuf> {
    if !is_ours(&folder.join(MAIN)) {
        return Err(Error::input(format!("{MAIN} is your own, so it is not compiled here")));
    }
    let latex = |mode: &str| run("pdflatex", &[mode, "-interaction=batchmode", "-halt-on-error", MAIN], folder, cancel);
    // What an earlier section has left may name works that are no longer cited.
    ["main.aux", "main.bbl"].into_iter().for_each(|name| drop(std::fs::remove_file(folder.join(name))));
    latex("-draftmode")?;
    if std::fs::read_to_string(folder.join("main.aux")).is_ok_and(|aux| aux.contains("\\bibdata")) {
        run("bibtex", &["main"], folder, cancel)?;
        latex("-draftmode")?;
    }
    latex("-output-format=pdf").map(|()| folder.join("main.pdf"))
}
