//! The Newton step of a traffic network, on cases worked by hand.

use phibench::internals::data::tntp::Link;
use phibench::internals::problem::catalogue::games::traffic::cost::Cost;
use phibench::internals::problem::catalogue::games::traffic::loads::{Loads, Path};
use phibench::internals::problem::catalogue::games::traffic::newton::Newton;

/// The flows on the first path of two trips, after one step from an even split. Each has a demand of 10. Their
/// first paths share link 0, and their second ones are links 1 and 2. A link costs t₀(1 + v/capacity).
fn after_one_step(links: [(f64, f64); 3]) -> [f64; 2] {
    let functions = links.map(|(free_time, capacity)| {
        let link = Link { from: 0, to: 1, capacity, length: 0.0, free_time, b: 1.0, power: 1.0, toll: 0.0 };
        Cost::of(&link, 0.0, 0.0)
    });
    let mut paths = [1, 2].map(|own| [0, own].map(|link| Path { links: vec![link], flow: 5.0 }).to_vec());
    let mut loads = Loads::empty(&functions);
    loads.recount(&paths);
    Newton::default().step(&mut loads, &mut paths, 0.0).unwrap();
    assert!(paths.iter().all(|paths| (paths[0].flow + paths[1].flow - 10.0).abs() < 1e-14));
    paths.map(|paths| paths[0].flow)
}

#[test]
fn one_step_solves_linear_costs_and_keeps_flows_at_or_above_zero() {
    let is_near = |ours: [f64; 2], exact: [f64; 2]| (0..2).all(|trip| (ours[trip] - exact[trip]).abs() < 1e-4);
    // 1 + a + b = 2 + (10 − a) = 5 + (10 − b).
    let inside = after_one_step([(1.0, 1.0), (2.0, 2.0), (5.0, 5.0)]);
    assert!(is_near(inside, [8.0 / 3.0, 17.0 / 3.0]), "{inside:?}");
    // Link 2 is too dear for any flow, so b = 10, and 1 + a + 10 = 6 + (10 − a).
    let on_bound = after_one_step([(1.0, 1.0), (6.0, 6.0), (15.0, 15.0)]);
    assert!(is_near(on_bound, [2.5, 10.0]), "{on_bound:?}");
}
