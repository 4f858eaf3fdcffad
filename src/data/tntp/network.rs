//! A `_net` file: a line for each link.

use super::{Lines, Numbering, Part, cells, number, on_line};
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
    pub numbering: Numbering,
    /// The time that a unit of toll is worth, and a unit of length, where the metadata says.
    pub toll_factor: Option<f64>,
    pub distance_factor: Option<f64>,
    /// A word above the links that suggests costs of another form than t₀(1 + B(v/capacity)^power).
    pub other_costs: Option<&'static str>,
}

/// The word in a file's name or header that suggests costs of another form, if it has one.
pub fn sign_of_other_costs(text: &str) -> Option<&'static str> {
    const SIGNS: [&str; 12] = [
        "asym",
        "non-separable",
        "nonseparable",
        "priority",
        "junction",
        "turn penalt",
        "conical",
        "akcelik",
        "davidson",
        "multiclass",
        "multi-class",
        "preload",
    ];
    let text = text.to_lowercase();
    SIGNS.into_iter().find(|sign| text.contains(sign))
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
        0
    });
    if zones > nodes {
        return Err(Error::input(format!("<NUMBER OF ZONES> is {zones}, but <NUMBER OF NODES> is only {nodes}")));
    }
    let toll_factor = lines.take_factor("TOLL FACTOR")?;
    let distance_factor = lines.take_factor("DISTANCE FACTOR")?;
    lines.close(&mut account);

    // Some files have their header without the mark of a comment.
    if let Some(&(line, header)) = lines.body.first().filter(|(_, text)| text.starts_with(char::is_alphabetic)) {
        lines.body.remove(0);
        account.notice(format!("line {line} is taken for a header: {}", crate::base::text::excerpt(header)));
    }
    let numbering = Numbering::of(lines.body.iter().flat_map(|(_, text)| cells(text).take(2)), nodes);
    if let Numbering::Listed(numbers) = &numbering {
        let [first, last] = [numbers[0], numbers[numbers.len() - 1]];
        account.notice(format!("its nodes are not numbered from 1 to {nodes}, but between {first} and {last}"));
    } else if first_through > nodes + 1 {
        return Err(Error::input(format!(
            "<FIRST THRU NODE> is {first_through}, but <NUMBER OF NODES> is only {nodes}"
        )));
    }
    let read = |&(line, text): &(usize, &str)| link(text, &numbering).map_err(|error| on_line(line, error));
    let links: Vec<Link> = lines.body.iter().map(read).collect::<Result<_>>()?;
    if links.len() != count {
        return Err(Error::input(format!("<NUMBER OF LINKS> is {count}, but it has {}", counted(links.len(), "link"))));
    }
    let size = [(count, "link"), (nodes, "node"), (zones, "zone")].map(|(count, noun)| counted(count, noun)).join(", ");
    let lines_above = lines.body.first().map_or(0, |(line, _)| line - 1);
    let other_costs = text.lines().take(lines_above).find_map(sign_of_other_costs);
    let first_through = numbering.count_below(first_through);
    let network = Network { zones, nodes, first_through, links, numbering, toll_factor, distance_factor, other_costs };
    Ok((network, account.close(size)))
}

/// From, to, capacity, length, free-flow time, B, power, speed, toll, type. The last three may be left out.
fn link(line: &str, numbering: &Numbering) -> Result<Link> {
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
        from: numbering.node(cells[0], "its first node")?,
        to: numbering.node(cells[1], "its second node")?,
        capacity: size(2, "the capacity")?,
        length: size(3, "the length")?,
        free_time: size(4, "the free-flow time")?,
        b: size(5, "B")?,
        power: size(6, "the power")?,
        // A negative toll is a subsidy.
        toll: cells.get(8).map_or(Ok(0.0), |cell| number(cell, "the toll"))?,
    };
    if link.capacity == 0.0 && link.b * link.free_time * link.power != 0.0 {
        return Err(Error::input("the capacity is 0, but the link's time depends on it"));
    }
    Ok(link)
}
