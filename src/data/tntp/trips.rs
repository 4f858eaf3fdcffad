//! A `_trips` file: `Origin k`, and then pairs `destination : demand;`.

use std::collections::HashSet;

use super::{Lines, Network, Part, cells, number, on_line};
use crate::base::text::{counted, excerpt, short};
use crate::base::{Error, Result};
use crate::data::{Account, Reading};

/// The total in the metadata is rounded, and so are the demands.
const TOTAL_TOLERANCE: f64 = 1e-4;

/// Zones count from 0.
#[derive(Clone, Copy, Debug)]
pub struct Trip {
    pub origin: usize,
    pub destination: usize,
    pub demand: f64,
}

/// The trips with demand between two different zones, by origin.
pub fn trips(text: &str, network: &Network) -> Result<(Vec<Trip>, Reading)> {
    let zones = network.zones;
    let mut account = Account::new();
    let mut lines = Lines::of(text, Part::Trips, &mut account)?;
    if let Some(own) = lines.take_count("NUMBER OF ZONES")?.filter(|&own| own != zones) {
        return Err(Error::input(format!("its <NUMBER OF ZONES> is {own}, and the network's is {zones}")));
    }
    let stated_total = lines.take("TOTAL OD FLOW")?;
    let multiplier = lines.take_factor("DEMAND MULTIPLIER")?.unwrap_or(1.0);
    lines.close(&mut account);

    let mut reader = Reader { network, origin: None, seen: HashSet::new(), trips: Vec::new() };
    for &(line, text) in &lines.body {
        reader.read(text).map_err(|error| on_line(line, error))?;
    }
    let mut trips = reader.trips;
    let total: f64 = trips.iter().map(|trip| trip.demand).sum();
    let within: f64 = trips.iter().filter(|trip| trip.origin == trip.destination).map(|trip| trip.demand).sum();
    let is_off = |stated: f64, ours: f64| (stated - ours).abs() > TOTAL_TOLERANCE * stated.abs();
    let totals = [total, total - within, multiplier * total];
    if let Some((line, stated)) = stated_total.filter(|&(_, stated)| totals.iter().all(|&ours| is_off(stated, ours))) {
        let [stated, total] = [stated, total].map(|value| short(value, 10));
        return Err(Error::on_line(line, format!("<TOTAL OD FLOW> is {stated}, but the demands add up to {total}")));
    }
    if within > 0.0 {
        account.notice(format!("a demand of {} stays within its zones, and uses no link", short(within, 6)));
    }
    if multiplier != 1.0 {
        account.notice(format!("each demand is multiplied by {}, as <DEMAND MULTIPLIER> says", short(multiplier, 10)));
        trips.iter_mut().for_each(|trip| trip.demand *= multiplier);
    }
    trips.retain(|trip| trip.demand > 0.0 && trip.origin != trip.destination);
    if trips.is_empty() {
        return Err(Error::input("it has no demand between two zones"));
    }
    trips.sort_by_key(|trip| (trip.origin, trip.destination));
    let size = format!("{} of zones with demand", counted(trips.len(), "pair"));
    Ok((trips, account.close(size)))
}

struct Reader<'a> {
    network: &'a Network,
    origin: Option<usize>,
    seen: HashSet<(usize, usize)>,
    trips: Vec<Trip>,
}

impl Reader<'_> {
    fn read(&mut self, mut line: &str) -> Result<()> {
        let Network { numbering, zones, .. } = self.network;
        if let Some((_, rest)) = line.split_at_checked(6).filter(|(word, _)| word.eq_ignore_ascii_case("origin")) {
            let (zone, rest) = rest.trim().split_once(char::is_whitespace).unwrap_or((rest, ""));
            self.origin = Some(numbering.zone(zone.trim(), "the origin", *zones)?);
            line = rest;
        }
        // Some files set their pairs apart by blanks alone.
        let spaced = line.replace(':', " : ");
        let parts: Vec<Vec<&str>> = spaced.split(';').map(|part| cells(part).collect()).collect();
        for pair in parts.iter().flat_map(|part| part.chunks(3)) {
            let &[destination, ":", demand] = pair else {
                return Err(Error::input(format!("`{}` is no pair `destination : demand`", excerpt(&pair.join(" ")))));
            };
            let origin = self.origin.ok_or_else(|| Error::input("demand comes before any line `Origin k`"))?;
            let destination = numbering.zone(destination, "the destination", *zones)?;
            let demand = number(demand, "the demand")?;
            let name = || format!("the demand from {} to {}", numbering.number(origin), numbering.number(destination));
            if demand < 0.0 {
                return Err(Error::input(format!("{} is negative", name())));
            }
            if !self.seen.insert((origin, destination)) {
                return Err(Error::input(format!("{} is given twice", name())));
            }
            self.trips.push(Trip { origin, destination, demand });
        }
        Ok(())
    }
}
