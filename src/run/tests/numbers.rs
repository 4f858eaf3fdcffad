//! Inputs on which a plausible shortcut gives a wrong number without a word.

use super::{assert_near, solve_fault, solve_one};
use crate::metric::Metric;

#[test]
fn a_set_that_holds_the_constant_vectors_is_still_a_constraint() {
    // The best rising fit to (4, 1, 2, 7) is (7/3, 7/3, 7/3, 7).
    assert_near(&[solve_fault("hidden-constraint").optimum(0).unwrap()], &[7.0 / 3.0], 1e-9);

    // Each h keeps x₁ − x₂ at or below 0, from which the start is √2 away.
    let cone = "Halfspace([1, -1], 0)";
    let conjugate_of_polar = "Conjugate(Polyhedron([[-1, 0], [1, 1], [-1, -1]], [0, 0, 0]))";
    for h in [cone, &format!("Shifted({cone}, 5)"), &format!("Blocks([(2, {cone})])"), conjugate_of_polar] {
        let rest = "start: Point([3, 1]), record: [Infeasibility], stop: (iterations: 0), figures: []";
        let record = solve_one(&format!("Composite(operator: Identity(2), h: {h})"), "CondatVu()", rest);
        assert_near(&[record.summary.last.value(Metric::Infeasibility)], &[2f64.sqrt()], 1e-12);
    }
}
