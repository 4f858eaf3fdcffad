//! A `_net` file: a line for each link.

use super::{Lines, Part, cells, index, number, on_line};
use crate::base::text::counted;
use crate::base::{Error, Result};
use crate::data::{Account, Reading};

/// Nodes count from 0.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub capacity: f64,
    pub length: f64,
    /// t₀
    pub free_time: f64,
    pub b: f64,
    pub power: f64,
    pub toll: f64,
}

#[derive(Clone, Debug)]
pub struct Network {
    /// The first nodes, where trips begin and end.
    pub zones: usize,
    pub nodes: usize,
    /// No path passes through a node before this one.
    pub first_through: usize,
    pub links: Vec<Link>,
}

pub fn network(text: &str) -> Result<(Network, Reading)> {
    let mut account = Account::new();
    let mut lines = Lines::of(text, Part::Network, &mut account)?;
    let mut needed =
        |name: &str| lines.take_count(name)?.ok_or_else(|| Error::input(format!("it has no line <{name}>")));
    let zones = needed("NUMBER OF ZONES")?;
    let nodes = needed("NUMBER OF NODES")?;
    let count = needed("NUMBER OF LINKS")?;
    let first_through = lines.take_count("FIRST THRU NODE")?.unwrap_or_else(|| {
        account.notice("it has no <FIRST THRU NODE>, so paths may pass through every node");
        1
    });
    if zones > nodes {
        return Err(Error::input(format!("<NUMBER OF ZONES> is {zones}, but <NUMBER OF NODES> is only {nodes}")));
    }
    if first_through > nodes + 1 {
        return Err(Error::input(format!(
            "<FIRST THRU NODE> is {first_through}, but <NUMBER OF NODES> is only {nodes}"
        )));
    }
    lines.close(&mut account);

    // Some files have their header without the mark of a comment.
    if let Some(&(line, header)) = lines.body.first().filter(|(_, text)| text.starts_with(char::is_alphabetic)) {
        lines.body.remove(0);
        account.notice(format!("line {line} is taken for a header: {}", crate::base::text::excerpt(header)));
    }
    let read = |&(line, text): &(usize, &str)| link(text, nodes).map_err(|error| on_line(line, error));
    let links: Vec<Link> = lines.body.iter().map(read).collect::<Result<_>>()?;
    if links.len() != count {
        return Err(Error::input(format!("<NUMBER OF LINKS> is {count}, but it has {}", counted(links.len(), "link"))));
    }
    let size = [(count, "link"), (nodes, "node"), (zones, "zone")].map(|(count, noun)| counted(count, noun)).join(", ");
    Ok((Network { zones, nodes, first_through: first_through.saturating_sub(1), links }, account.close(size)))
}

/// From, to, capacity, length, free-flow time, B, power, speed, toll, type. The last three may be left out.
fn link(line: &str, nodes: usize) -> Result<Link> {
    let cells: Vec<&str> = cells(line).collect();
    if cells.len() < 7 {
        let needed = "from, to, capacity, length, free-flow time, B and power";
        return Err(Error::input(format!("a link needs {needed}, and this has {}", counted(cells.len(), "number"))));
    }
    let size = |place: usize, what: &str| match cells.get(place).map_or(Ok(0.0), |cell| number(cell, what))? {
        value if value < 0.0 => Err(Error::input(format!("{what} is {value}, and must not be negative"))),
        value => Ok(value),
    };
    let link = Link {
        from: index(cells[0], "its first node", nodes, "NUMBER OF NODES")?,
        to: index(cells[1], "its second node", nodes, "NUMBER OF NODES")?,
        capacity: size(2, "the capacity")?,
        length: size(3, "the length")?,
        free_time: size(4, "the free-flow time")?,
        b: size(5, "B")?,
        power: size(6, "the power")?,
        toll: size(8, "the toll")?,
    };
    if link.capacity == 0.0 && link.b * link.free_time * link.power != 0.0 {
        return Err(Error::input("the capacity is 0, but the link's time depends on it"));
    }
    Ok(link)
}
