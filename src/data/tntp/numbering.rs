//! From the numbers that the files give their nodes to places from 0, and back.

use super::number;
use crate::base::text::excerpt;
use crate::base::{Error, Result};

#[derive(Clone, Debug)]
pub enum Numbering {
    /// The nodes are numbered from 1 up to this, as the format asks.
    Counted(usize),
    /// The nodes have these numbers, in rising order, as in networks that come from a map.
    Listed(Vec<u64>),
}

impl Numbering {
    /// For a network of `nodes` nodes, whose links have these `ends`.
    pub(super) fn of<'a>(ends: impl Iterator<Item = &'a str>, nodes: usize) -> Self {
        let mut numbers: Vec<u64> = ends.filter_map(whole_number).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let are_counted = numbers.iter().all(|number| (1..=nodes as u64).contains(number));
        // With more numbers than nodes, one is a slip, and the message should point to it.
        if are_counted || numbers.len() > nodes { Self::Counted(nodes) } else { Self::Listed(numbers) }
    }

    /// The number that the files give the node at this place.
    pub fn number(&self, node: usize) -> u64 {
        match self {
            Self::Counted(_) => node as u64 + 1,
            Self::Listed(numbers) => numbers[node],
        }
    }

    /// How many nodes have a number below this one.
    pub(super) fn count_below(&self, number: usize) -> usize {
        match self {
            Self::Counted(_) => number.saturating_sub(1),
            Self::Listed(numbers) => numbers.partition_point(|&other| other < number as u64),
        }
    }

    /// The place of the node that `cell` names. `what` names the cell in an error.
    pub(super) fn node(&self, cell: &str, what: &str) -> Result<usize> {
        match self {
            Self::Counted(nodes) => counted(cell, what, *nodes, "NUMBER OF NODES"),
            Self::Listed(numbers) => {
                let place = whole_number(cell).and_then(|number| numbers.binary_search(&number).ok());
                place.ok_or_else(|| Error::input(format!("{what} is {}, and no link has that node", excerpt(cell))))
            }
        }
    }

    /// Like [`Self::node`], for one of the first `zones` nodes. Where nodes are listed, any may be a zone.
    pub(super) fn zone(&self, cell: &str, what: &str, zones: usize) -> Result<usize> {
        match self {
            Self::Counted(_) => counted(cell, what, zones, "NUMBER OF ZONES"),
            Self::Listed(_) => self.node(cell, what),
        }
    }
}

fn whole_number(cell: &str) -> Option<u64> {
    let value: f64 = cell.parse().ok()?;
    (value.fract() == 0.0 && (0.0..1e15).contains(&value)).then_some(value as u64)
}

/// One of `count` things that are numbered from 1, counted from 0. `limit` is the metadata that gives the count.
fn counted(cell: &str, what: &str, count: usize, limit: &str) -> Result<usize> {
    match number(cell, what)? {
        value if value.fract() == 0.0 && (1.0..=count as f64).contains(&value) => Ok(value as usize - 1),
        _ => Err(Error::input(format!("{what} is {}, but <{limit}> allows 1 to {count}", excerpt(cell)))),
    }
}
