//! Small networks whose equilibria can be worked by hand.

use super::{assert_near, problem, single, solve};
use phibench::internals::InsideProblem;
use phibench::internals::metric::Metric;
use phibench::internals::problem::catalogue::games::traffic::Links;

/// From 1 to 2 lead a road of cost 1 + v/10, and one by way of node 3 of cost 2 + v/20 and toll 5.
const NETWORK: &str = "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 3\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n\
    ~ from to\n1 2 10 7 1 1 1 0 0 1 ;\n1\t3\t40\t1\t2\t1\t1\t0\t5\t1;\n3 2 0 1 0 0 0 0 0 1;\n";
const TRIPS: &str =
    "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 44\n<END OF METADATA>\nOrigin 1\n1 : 4; 2 : 40.0;\nOrigin 2\n1 : 0;";

fn traffic(network: &str, trips: &str, more: &str) -> String {
    format!("Traffic(network: Text({network:?}), trips: Text({trips:?}), {more})")
}

/// The flows of the links at the end of a run, and J\*.
fn equilibrium(text: &str) -> (Vec<f64>, f64) {
    let rest = "stop: (iterations: 2000, metric: RelativeGap, below: 1e-14), record: [Gap]";
    let results = solve(&single(text, "Agraal()", rest));
    let mut links = Links::new(problem(text).unwrap().parts().presentation.traffic.as_ref().unwrap());
    links.load(&results.record(0).unwrap().unwrap().solution);
    (links.flows, results.summary(0).unwrap().optimum_value().unwrap())
}

#[test]
fn the_roads_that_are_used_cost_the_same() {
    // 1 + 20/10 = 2 + 20/20, and Beckmann's sum is (20 + 20) + (40 + 10).
    let (flows, optimum) = equilibrium(&traffic(NETWORK, TRIPS, ""));
    assert_near(&[flows, vec![optimum]].concat(), &[20.0, 20.0, 20.0, 90.0], 1e-10);
    // The toll adds 1.5 to the second road; and distance adds 2.1 to the first, and 0.6 to the second.
    assert_near(&equilibrium(&traffic(NETWORK, TRIPS, "toll: 0.3")).0, &[30.0, 10.0, 10.0], 1e-10);
    assert_near(&equilibrium(&traffic(NETWORK, TRIPS, "distance: 0.3")).0, &[10.0, 30.0, 30.0], 1e-10);
}

#[test]
fn no_path_passes_through_a_zone_below_the_first_through_node() {
    let closed = NETWORK.replace("THRU NODE> 1", "THRU NODE> 4");
    assert_eq!(equilibrium(&traffic(&closed, TRIPS, "")), (vec![40.0, 0.0, 0.0], 120.0));
}

#[test]
fn the_start_takes_the_roads_that_are_shortest_when_empty() {
    let rest = "stop: (iterations: 0), record: [RelativeGap]";
    let results = solve(&single(&traffic(NETWORK, TRIPS, ""), "Agraal()", rest));
    // All 40 pay 5, where they could pay 2.
    assert_near(&[results.last(0, Metric::RelativeGap).unwrap()], &[0.6], 1e-15);
}

#[test]
fn files_that_disagree_are_refused_with_the_cause() {
    let of_network = [
        ("LINKS> 3", "LINKS> 4", "<NUMBER OF LINKS> is 4, but it has 3 links"),
        ("3 2 0 1", "3 5 0 1", "line 9: its second node is 5, but <NUMBER OF NODES> allows 1 to 3"),
        ("1 2 10", "1 2 0", "line 7: the capacity is 0"),
        ("1 2 10 7 1", "1 2 10 7 -1", "the free-flow time is -1"),
        ("0 1 0 0 0 0 0 1;", "0;", "line 9: a link needs"),
        ("<NUMBER OF NODES> 3\n", "", "it has no line <NUMBER OF NODES>"),
    ];
    let of_trips = [
        ("ZONES> 3", "ZONES> 2", "its <NUMBER OF ZONES> is 2, and the network's is 3"),
        ("FLOW> 44", "FLOW> 50", "line 2: <TOTAL OD FLOW> is 50, but the demands add up to 44"),
        ("1 : 4; 2 : 40.0;\nOrigin 2\n1 : 0;", "Origin 2 1 : 44;", "demand from zone 2 to zone 1, but no path"),
        ("1 : 4;", "2 : 4;", "line 5: the demand from 1 to 2 is given twice"),
        ("1 : 4;", "1 4;", "`1 4` is no pair"),
    ];
    let texts = of_network.map(|(old, new, complaint)| (traffic(&NETWORK.replace(old, new), TRIPS, ""), complaint));
    let others = of_trips.map(|(old, new, complaint)| (traffic(NETWORK, &TRIPS.replace(old, new), ""), complaint));
    let swapped = (traffic(TRIPS, NETWORK, ""), "it holds the trips, and stands in the place of the network");
    for (text, complaint) in texts.into_iter().chain(others).chain([swapped]) {
        let error = problem(&text).err().unwrap().to_string();
        assert!(error.contains(complaint), "{error}");
    }
}

#[test]
fn mutated_networks_are_read_or_refused() {
    let nodes = "Node X Y ;\n1 0 0 ;\n2 1 0 ;\n3 0.5 1 ;";
    crate::mutations::run(&[NETWORK, TRIPS, nodes].map(Vec::from), phibench::fuzz::network);
}
