//! Wardrop's equilibrium on a road network. The unknown is the flow on each path.
//!
//! There are too many paths to list, so `generation` finds those that an equilibrium uses. It adds `shortest` paths, and
//! shifts flow between them, with a `newton` step where that stalls. `loads` keeps the links' flows, and `cost` their times.

pub mod cost;
mod generation;
pub mod loads;
pub mod newton;
mod shortest;

use std::sync::Arc;

use cost::Cost;
use generation::Equilibrium;
use shortest::ShortestPaths;

use crate::base::text::{counted, short};
use crate::base::{Error, Result};
use crate::data::Reading;
use crate::data::tntp::{self, Network, Trip};
use crate::linalg::{Matrix, SparseBuilder, Stream, dot};
use crate::problem::{Bounds, Evidence, Family, Problem};
use crate::prox;
use crate::schema::{Args, Kind, Param, Spec};

static SOURCES: [Spec; 2] = [
    Spec::positional("Text", "Written out", &[Param::required("text", Kind::Code, r#""""#, "as in such a file")]),
    Spec::positional(
        "File",
        "A TNTP file",
        &[Param::required("path", Kind::Path, r#""net.tntp""#, "relative to the preset")],
    ),
];
const SOURCE: Kind = Kind::Choice(|| SOURCES.iter().collect());
const WEIGHT: Kind = Kind::NON_NEGATIVE;

const TWO_ROADS: &str = r#"Text("<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 2\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n1 2 10 1 1 1 2\n1 2 20 1 2 1 2")"#;

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Traffic",
        "Wardrop's equilibrium in the flows of paths, which set-up finds; F is their costs, and f is Beckmann's sum",
        &[
            Param::required("network", SOURCE, TWO_ROADS, "the links, as in a TNTP `_net` file"),
            Param::required("trips", SOURCE, r#"Text("Origin 1\n2 : 30;")"#, "the demand, as in a `_trips` file"),
            Param::optional("nodes", SOURCE, r#"File("node.tntp")"#, "their coordinates, for the figure `Network`"),
            Param::optional("toll", WEIGHT, "0.02", "the time that a unit of toll is worth; else <TOLL FACTOR>, or 0"),
            Param::optional("distance", WEIGHT, "0.04", "the same of a unit of length; else <DISTANCE FACTOR>, or 0"),
        ],
    )
    .listed("Games and networks", "Traffic")
    .rule("t(v) = t_{0}(1 + B(v/capacity)^{power})\nf = Σ_{links} ∫t")
    .source("Wardrop 1952; Beckmann, McGuire and Winsten 1956"),
    build,
);

pub struct Traffic {
    pub network: Arc<Network>,
    /// The coordinates of each node, where they are given.
    pub places: Option<Vec<[f64; 2]>>,
    costs: Vec<Cost>,
    trips: Vec<Trip>,
    /// A row for each path, with 1 for each of its links.
    incidence: Matrix,
    shortest: ShortestPaths,
}

/// The links under some flows of the paths.
#[derive(Clone)]
pub struct Links {
    traffic: Arc<Traffic>,
    pub flows: Vec<f64>,
    pub costs: Vec<f64>,
    shortest: ShortestPaths,
}

impl Links {
    pub fn new(traffic: &Arc<Traffic>) -> Self {
        let zeros = vec![0.0; traffic.costs.len()];
        Self { traffic: Arc::clone(traffic), flows: zeros.clone(), costs: zeros, shortest: traffic.shortest.clone() }
    }

    pub fn load(&mut self, path_flows: &[f64]) {
        self.traffic.incidence.multiply_transposed(path_flows, &mut self.flows);
        for ((cost, function), &flow) in self.costs.iter_mut().zip(&self.traffic.costs).zip(&self.flows) {
            *cost = function.at(flow);
        }
    }

    /// A link's cost over its cost when empty.
    pub fn delay(&self, link: usize) -> f64 {
        let free = self.traffic.costs[link].free;
        if free > 0.0 { self.costs[link] / free } else { 1.0 }
    }

    /// 1 − Σ demand·shortest cost / Σ flow·cost, with the shortest paths of the whole network.
    pub fn relative_gap(&mut self) -> f64 {
        let total = dot(&self.flows, &self.costs);
        if total == 0.0 {
            return 0.0;
        }
        (total - self.shortest.least_total(&self.traffic.trips, &self.costs)) / total
    }

    fn beckmann(&mut self, path_flows: &[f64]) -> f64 {
        self.traffic.incidence.multiply_transposed(path_flows, &mut self.flows);
        self.traffic.costs.iter().zip(&self.flows).map(|(cost, &flow)| cost.integral(flow)).sum()
    }
}

/// What `parse` makes of the text that the argument `name` gives.
fn read<T>(args: &Args, name: &str, parse: impl FnOnce(&str) -> Result<(T, Reading)>) -> Result<T> {
    let source = args.call(name);
    let located = |error: Error| error.at(&source.node.span);
    if let Some(text) = source.text("text") {
        return parse(&text).map(|(value, _)| value).map_err(|error| located(error.within(format!("`{name}`"))));
    }
    let path = source.path("path");
    let text = args.files().unpacked_text(&path).map_err(located)?;
    let (value, mut reading) = parse(&text).map_err(|error| located(error.within(path.display())))?;
    reading.file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    args.scope.readings.inspect(|readings| readings.add(reading));
    Ok(value)
}

fn build(args: &Args, _: &mut Stream) -> Result<Problem> {
    let network = Arc::new(read(args, "network", tntp::network)?);
    crate::problem::fit(args, network.nodes as f64, 0.0)?;
    let trips = read(args, "trips", |text| tntp::trips(text, &network))?;
    let places = args.optional("nodes", |args, name| read(args, name, |text| tntp::nodes(text, &network)))?;
    let mut warnings = Vec::new();
    let costs = link_costs(args, &network, &mut warnings)?;
    let shortest = ShortestPaths::new(&network);
    let equilibrium = generation::solve(&costs, &trips, shortest.clone())?;

    let mut incidence = SparseBuilder::new();
    let mut start = Vec::new();
    let mut simplices = Vec::new();
    for (paths, trip) in equilibrium.paths.iter().zip(&trips) {
        simplices.push((paths.len(), trip.demand));
        start.extend((0..paths.len()).map(|place| if place == 0 { trip.demand } else { 0.0 }));
        for path in paths {
            path.links.iter().for_each(|&link| incidence.push(link, 1.0));
            incidence.end_row();
        }
    }
    let incidence = Matrix::Sparse(incidence.finish(costs.len(), 0));
    let traffic = Arc::new(Traffic { network, places, costs, trips, incidence, shortest });
    let mut problem = problem(traffic, start, &equilibrium).on(prox::simplices(simplices));
    problem.presentation.warnings.extend(warnings);
    Ok(problem)
}

/// The cost function of each link. It adds to `warnings` where the file may mean other costs.
fn link_costs(args: &Args, network: &Network, warnings: &mut Vec<String>) -> Result<Vec<Cost>> {
    let mut factor = |name: &str, in_file: Option<f64>| -> Result<f64> {
        let given = args.optional(name, Args::number)?;
        if let Some((given, in_file)) = given.zip(in_file).filter(|(given, in_file)| given != in_file) {
            warnings.push(format!("`{name}` is {given}, in place of the network's own factor of {in_file}"));
        }
        Ok(given.or(in_file).unwrap_or(0.0))
    };
    let [toll, distance] = [factor("toll", network.toll_factor)?, factor("distance", network.distance_factor)?];

    let path = args.call("network").text("path").unwrap_or_default();
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let signs = [("name", tntp::sign_of_other_costs(name)), ("header", network.other_costs)];
    if let Some((part, word)) = signs.into_iter().find_map(|(part, word)| Some((part, word?))) {
        warnings.push(format!(
            "the network's {part} has \"{word}\", so its authors' costs may be of another form; here each link costs \
             t₀(1 + B(v/capacity)^power) at its own flow v, and published flows may differ"
        ));
    }

    let costs: Vec<Cost> = network.links.iter().map(|link| Cost::of(link, toll, distance)).collect();
    // Dijkstra's method needs costs that are not negative.
    if let Some((link, cost)) = network.links.iter().zip(&costs).find(|(_, cost)| cost.free < 0.0) {
        let [from, to] = [link.from, link.to].map(|node| network.numbering.number(node));
        let cause = format!("its toll makes the link from {from} to {to} cost {} when empty", short(cost.free, 6));
        return Err(args.error("network", format!("{cause}, and no cost may be negative")));
    }
    Ok(costs)
}

fn problem(traffic: Arc<Traffic>, start: Vec<f64>, equilibrium: &Equilibrium) -> Problem {
    let paths = counted(start.len(), "path");
    let mut links = Links::new(&traffic);
    let mut loaded = links.clone();
    let path_costs = move |path_flows: &[f64], out: &mut [f64]| {
        loaded.load(path_flows);
        loaded.traffic.incidence.multiply(&loaded.costs, out);
        Ok(())
    };
    let mut problem = Problem::new(start, path_costs).with_objective(move |path_flows| Ok(links.beckmann(path_flows)));
    let Equilibrium { value, excess, relative_gap, .. } = *equilibrium;
    let rounding = 16.0 * f64::EPSILON * value;
    problem.known.solved =
        Some(Bounds { lower: value - excess, upper: value, rounding, evidence: Evidence::DualBound });
    problem.presentation.note = format!("On {paths} that column generation found beforehand, off the clock.");
    if relative_gap > 1e-10 {
        let gap = short(relative_gap, 2);
        problem
            .presentation
            .warnings
            .push(format!("column generation ended at a relative gap of {gap}, so paths may be missing"));
    }
    problem.work = 2 * traffic.incidence.work() + 20 * traffic.costs.len();
    problem.presentation.traffic = Some(traffic);
    problem.described(paths)
}
