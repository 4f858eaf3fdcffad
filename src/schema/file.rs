//! `File(…)`, which stands wherever a preset takes data.

use std::cell::RefCell;

use super::{Args, Interval, Kind, Param, Spec};
use crate::base::Result;
use crate::data::{Data, Missing, Reading, Request};

static MISSING: [Spec; 3] = [
    Spec::positional("Drop", "Leave out each row that lacks a value", &[]),
    Spec::positional("Mean", "Fill in the mean of the column", &[]),
    Spec::positional("Zero", "Fill in 0", &[]),
];

pub static FILE: Spec = Spec::positional(
    "File",
    "Read from a file; what is not said here is guessed, and named in a notice",
    &[
        Param::required("path", Kind::Path, r#""data.csv""#, "relative to the preset"),
        Param::optional("variable", Kind::Text, r#""A""#, "which variable, field of a struct, sheet, or file in a zip"),
        Param::optional("header", Kind::Count(Interval::closed(0.0, 1e9)), "1", "the line of names; 0 for none"),
        Param::optional("first_line", Kind::Count(Interval::closed(1.0, 1e9)), "2", "the line where the data begins"),
        Param::optional("index", Kind::Flag, "true", "whether the first column only names the rows"),
        Param::optional("comments", Kind::Flag, "true", "whether a line that begins with # or % is a comment"),
        Param::optional("transpose", Kind::Flag, "true", "whether the file's columns are to be the rows"),
        Param::optional("one_hot", Kind::Flag, "true", "turn a column of text into one of 0 and 1 for each value"),
        Param::optional(
            "missing",
            Kind::Choice(|| MISSING.iter().collect()),
            "Drop",
            "what to do about missing values",
        ),
        Param::optional("totals", Kind::Flag, "false", "whether a row named Total, Mean or the like is left out"),
    ],
);

/// Collects what was made of each file that is read, to tell the user.
#[derive(Default)]
pub struct Readings(RefCell<Vec<Reading>>);

impl Readings {
    pub fn add(&self, reading: Reading) {
        self.0.borrow_mut().push(reading);
    }

    pub fn into_list(self) -> Vec<Reading> {
        self.0.into_inner()
    }
}

impl Args<'_> {
    /// Reads the file that this `File(…)` names. `request` has what the problem says of it.
    pub fn read_file(&self, request: Request) -> Result<Data> {
        let flag = |name: &str| self.has(name).then(|| self.flag(name));
        let missing = self.node.get("missing").map(|choice| match choice.name() {
            "Drop" => Missing::Drop,
            "Mean" => Missing::Mean,
            _ => Missing::Zero,
        });
        let request = Request {
            variable: self.text("variable"),
            header: self.optional("header", Args::count)?,
            first_line: self.optional("first_line", Args::count)?,
            index: flag("index"),
            comments: flag("comments"),
            totals: flag("totals"),
            transpose: flag("transpose"),
            one_hot: flag("one_hot") == Some(true),
            missing,
            ..request
        };
        let data = self.files().data(&self.path("path"), &request).map_err(|error| error.at(&self.node.span))?;
        if let Some(readings) = self.scope.readings {
            readings.add(data.reading.clone());
        }
        Ok(data)
    }
}
