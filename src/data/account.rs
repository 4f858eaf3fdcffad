//! What was made of a file. Each of its lines or variables is either used or named here, and so is every guess.

use std::ops::RangeInclusive;

use crate::base::Error;
use crate::base::text::{counted, printable};

/// Past this many stretches of lines, the rest are only counted.
const MOST_STRETCHES: usize = 40;

/// What a user is told of a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub file: String,
    /// The size and the format of what was read.
    pub summary: String,
    /// What was left out or guessed, each with the field that changes it.
    pub notices: Vec<String>,
}

pub(super) const EMPTY: &str = "empty";
pub(super) const COMMENT: &str = "comment";

pub(super) struct Account {
    /// What the user calls a line: in a sheet, a row.
    pub line_word: &'static str,
    facts: Vec<String>,
    notices: Vec<String>,
    left_out: Vec<(&'static str, Vec<RangeInclusive<usize>>)>,
}

impl Account {
    pub fn new() -> Self {
        Self { line_word: "line", facts: Vec::new(), notices: Vec::new(), left_out: Vec::new() }
    }

    /// One that words lines alike, for a second pass that must not count them again.
    pub fn scratch(&self) -> Self {
        Self { line_word: self.line_word, ..Self::new() }
    }

    pub fn state(&mut self, fact: impl Into<String>) {
        self.facts.push(fact.into());
    }

    pub fn notice(&mut self, notice: impl Into<String>) {
        self.notices.push(notice.into());
    }

    /// Lines are left out in rising order for each reason.
    pub fn leave_out(&mut self, line: usize, reason: &'static str) {
        match self.left_out.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, stretches)) => extend(stretches, line),
            None => self.left_out.push((reason, vec![line..=line])),
        }
    }

    /// Names a line of the file, as in "line 4".
    pub fn line(&self, line: usize) -> String {
        format!("{} {line}", self.line_word)
    }

    pub fn error(&self, line: usize, message: impl std::fmt::Display) -> Error {
        Error::input(format!("{}: {message}", self.line(line)))
    }

    /// Names several lines of the file, as in "lines 1, 4–6".
    pub fn lines(&self, lines: impl IntoIterator<Item = usize>) -> String {
        let mut stretches = Vec::new();
        lines.into_iter().for_each(|line| extend(&mut stretches, line));
        self.stretches(&stretches)
    }

    fn stretches(&self, stretches: &[RangeInclusive<usize>]) -> String {
        let count = |stretches: &[RangeInclusive<usize>]| stretches.iter().map(|lines| lines.clone().count()).sum();
        let (named, others) = stretches.split_at(stretches.len().min(MOST_STRETCHES));
        let words = |lines: &RangeInclusive<usize>| match (lines.start(), lines.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}–{last}"),
        };
        let plural = if count(stretches) == 1 { "" } else { "s" };
        let mut text = format!("{}{plural} {}", self.line_word, named.iter().map(words).collect::<Vec<_>>().join(", "));
        if !others.is_empty() {
            text += &format!(" and {}", counted(count(others), "other"));
        }
        text
    }

    /// `size` begins the summary.
    pub fn close(self, size: String) -> Reading {
        let left_out =
            self.left_out.iter().map(|(reason, lines)| format!("left out {}: {reason}", self.stretches(lines)));
        Reading {
            file: String::new(),
            summary: printable(&format!("{size}; {}", self.facts.join(", "))),
            notices: self.notices.iter().cloned().chain(left_out).map(|notice| printable(&notice)).collect(),
        }
    }
}

fn extend(stretches: &mut Vec<RangeInclusive<usize>>, line: usize) {
    match stretches.last_mut() {
        Some(last) if last.end() + 1 == line => *last = *last.start()..=line,
        _ => stretches.push(line..=line),
    }
}

/// The lines that hold more than blanks or a comment, trimmed and with their numbers. The others go into `account`.
pub(super) fn telling_lines<'a>(
    text: &'a str,
    is_comment: impl Fn(&str) -> bool,
    account: &mut Account,
) -> impl Iterator<Item = (usize, &'a str)> {
    (1..).zip(text.trim_end().lines().map(str::trim)).filter(move |&(number, line)| {
        let reason = if line.is_empty() { Some(EMPTY) } else { is_comment(line).then_some(COMMENT) };
        reason.inspect(|reason| account.leave_out(number, reason)).is_none()
    })
}
