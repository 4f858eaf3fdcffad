//! The files of the Transportation Networks collection: a network, its trips, and the places of its nodes.
//!
//! Each has a header of `<KEY> value` lines, and then rows. `numbering` maps the file's node numbers to places from 0.

mod network;
mod nodes;
mod numbering;
mod trips;

pub use network::{Link, Network, network, sign_of_other_costs};
pub use nodes::nodes;
pub use numbering::Numbering;
pub use trips::{Trip, trips};

use super::account::{Account, COMMENT};
use crate::base::text::excerpt;
use crate::base::{Error, Result};

/// Which of a network's files a text is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Network,
    Trips,
    Nodes,
}

impl Part {
    pub fn of(text: &str) -> Option<Self> {
        let lines =
            || text.trim_start_matches('\u{feff}').lines().take(200).map(|line| line.trim().to_ascii_uppercase());
        let has = |start: &str| lines().any(|line| line.starts_with(start));
        let first = lines().find(|line| !line.is_empty())?;
        if has("<NUMBER OF LINKS>") || has("<FIRST THRU NODE>") {
            Some(Self::Network)
        } else if has("<TOTAL OD FLOW>") || has("<NUMBER OF ZONES>") {
            Some(Self::Trips)
        } else {
            let header: Vec<&str> = cells(&first).collect();
            let is_header =
                header.len() == 3 && header.iter().zip(["NODE", "X", "Y"]).all(|(cell, start)| cell.starts_with(start));
            is_header.then_some(Self::Nodes)
        }
    }
}

/// A file's `<NAME> value` lines, and the others that are no comment, each with its number.
struct Lines<'a> {
    metadata: Vec<(usize, String, &'a str)>,
    body: Vec<(usize, &'a str)>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str, expected: Part, account: &mut Account) -> Result<Self> {
        if let Some(found) = Part::of(text).filter(|found| *found != expected) {
            let [found, expected] = [found, expected].map(|part| format!("{part:?}").to_lowercase());
            return Err(Error::input(format!("it holds the {found}, and stands in the place of the {expected}")));
        }
        account.state("TNTP");
        let mut lines = Self { metadata: Vec::new(), body: Vec::new() };
        for (number, line) in (1..).zip(text.trim_end().lines().map(str::trim)) {
            let uncommented = line.split('~').next().unwrap_or_default().trim();
            match uncommented.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
                Some((name, value)) => lines.metadata.push((number, name.trim().to_ascii_uppercase(), value.trim())),
                // The format sets its blocks apart with these.
                None if line.is_empty() => {}
                None if uncommented.is_empty() => account.leave_out(number, COMMENT),
                None => lines.body.push((number, uncommented)),
            }
        }
        Ok(lines)
    }

    /// Takes the number that the metadata gives this name.
    fn take(&mut self, name: &str) -> Result<Option<(usize, f64)>> {
        let Some(place) = self.metadata.iter().position(|(_, known, _)| known == name) else { return Ok(None) };
        let (line, _, value) = self.metadata.remove(place);
        Ok(Some((line, number(value, &format!("<{name}>")).map_err(|error| on_line(line, error))?)))
    }

    fn take_count(&mut self, name: &str) -> Result<Option<usize>> {
        match self.take(name)? {
            Some((line, count)) if count.fract() != 0.0 || !(0.0..=1e8).contains(&count) => {
                Err(Error::on_line(line, format!("<{name}> must be a whole number from 0 to 10^8")))
            }
            found => Ok(found.map(|(_, count)| count as usize)),
        }
    }

    fn take_factor(&mut self, name: &str) -> Result<Option<f64>> {
        match self.take(name)? {
            Some((line, factor)) if factor < 0.0 => Err(Error::on_line(line, format!("<{name}> must not be negative"))),
            found => Ok(found.map(|(_, factor)| factor)),
        }
    }

    /// Names the metadata that was not taken.
    fn close(&self, account: &mut Account) {
        for (line, name, value) in &self.metadata {
            if !["END OF METADATA", "ORIGINAL HEADER"].contains(&name.as_str()) {
                account.notice(format!("line {line}, <{}> {}, is not used", excerpt(name), excerpt(value)));
            }
        }
    }
}

fn on_line(line: usize, error: Error) -> Error {
    Error::on_line(line, error.message)
}

/// A semicolon may touch the last number.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split(|letter: char| letter.is_whitespace() || letter == ';').filter(|cell| !cell.is_empty())
}

fn number(cell: &str, what: &str) -> Result<f64> {
    let value = cell.trim().parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| Error::input(format!("{what} is `{}`, which is no number", excerpt(cell))))
}
