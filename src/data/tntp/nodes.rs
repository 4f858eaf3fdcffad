//! A `_node` file: a line for each node, with its two coordinates.

use super::{Lines, Network, Numbering, Part, cells, number, on_line};
use crate::base::text::counted;
use crate::base::{Error, Result};
use crate::data::{Account, Reading};

/// The place of each node of `network`. One that no link touches need have none, and is then at NaN.
pub fn nodes(text: &str, network: &Network) -> Result<(Vec<[f64; 2]>, Reading)> {
    let mut account = Account::new();
    let lines = Lines::of(text, Part::Nodes, &mut account)?;
    lines.close(&mut account);
    let has_header = lines.body.first().is_some_and(|(_, text)| text.starts_with(char::is_alphabetic));
    let body = &lines.body[usize::from(has_header)..];
    let mut places = vec![[f64::NAN; 2]; network.nodes];
    for &(line, text) in body {
        let (node, place) = node(text, &network.numbering).map_err(|error| on_line(line, error))?;
        if !std::mem::replace(&mut places[node], place)[0].is_nan() {
            return Err(Error::on_line(line, format!("node {} is given twice", network.numbering.number(node))));
        }
    }
    let mut ends = network.links.iter().flat_map(|link| [link.from, link.to]);
    if let Some(node) = ends.find(|&node| places[node][0].is_nan()) {
        return Err(Error::input(format!("it has no line for node {}", network.numbering.number(node))));
    }
    Ok((places, account.close(counted(body.len(), "node"))))
}

fn node(line: &str, numbering: &Numbering) -> Result<(usize, [f64; 2])> {
    let [node, x, y, ..] = cells(line).collect::<Vec<_>>()[..] else {
        return Err(Error::input("a node needs its number and two coordinates"));
    };
    Ok((numbering.node(node, "the node")?, [number(x, "x")?, number(y, "y")?]))
}
