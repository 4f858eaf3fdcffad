//! `Python(file: …, name: …)`, which stands for an object of a Python file, or of the Python program that runs us.
//!
//! The preset's [`Host`] runs it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Host, Kind, Node, Param, Program, Spec};
use crate::base::text::printable;
use crate::base::{Error, Result};
use crate::data::Files;

pub const NAME: &str = "Python";
pub const FILE: Param = Param::optional("file", Kind::Path, r#""mine.py""#, "the Python file, relative to the preset");
pub const OBJECT: Param =
    Param::optional("name", Kind::Text, r#""mine""#, "of the object in it; may be left out where only one fits");

/// An experiment keeps the program that it first got, whatever becomes of the file. The file must have been allowed.
pub fn program(host: &Host, files: &Files, file: &Path) -> Result<Arc<Program>> {
    files.made_from(file, |source| (host.interpreter()?.run)(file, source))
}

pub const fn spec(summary: &'static str) -> Spec {
    Spec::new(NAME, summary, &[FILE, OBJECT]).listed("Your own", "Python (NumPy)")
}

/// The file of a `Python(…)`, if it has one. It is an error unless that may be run.
pub fn allowed_file(host: &Host, call: &Node, folder: &Path) -> Result<Option<PathBuf>> {
    host.interpreter().map_err(|error| error.at(&call.span))?;
    match file_of(call, folder) {
        Some(file) if !host.allows(&file) => {
            let file = printable(&file.display().to_string());
            let advice = "if you trust it, allow that with --allow-python, or from Python with allow_python=True";
            Err(Error::input(format!("this runs {file}, and Python can do anything that you can; {advice}"))
                .at(&call.span))
        }
        file => Ok(file),
    }
}

pub fn file_of(call: &Node, folder: &Path) -> Option<PathBuf> {
    Some(folder.join(call.get(FILE.name)?.text()?))
}

/// Each `Python(…)` in `node`.
pub fn calls_in(node: &Node) -> Vec<&Node> {
    let own = (node.name() == NAME).then_some(node);
    own.into_iter().chain(node.children().flat_map(calls_in)).collect()
}
