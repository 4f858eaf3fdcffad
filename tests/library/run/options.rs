//! The options of the problems.

use super::{assert_near, problem, single, solve, solve_one};
use phibench::internals::InsideProblem;
use phibench::internals::metric::Metric;

#[test]
fn the_regressions_have_the_minimisers_of_scikit_learn() {
    let mut reference = csv::Reader::from_reader(&include_bytes!("../../reference/regressions.csv")[..]);
    let mut cases = 0;
    for line in reference.records().map(Result::unwrap) {
        let theirs: Vec<f64> = line[1].split(' ').map(|value| value.parse().unwrap()).collect();
        let rest = "stop: (iterations: 20000, metric: NaturalResidual, below: 1e-11), record: [Gap]";
        let results = solve(&single(&line[0], "Fista(restart: true)", rest));
        assert_near(&results.record(0).unwrap().unwrap().solution, &theirs, 1e-9);
        // The separate solve agrees with the run, before the run has lowered its J*.
        let optimum = results.summary(0).unwrap().optimum_value().unwrap();
        assert_near(&[optimum], &[results.last(0, Metric::Objective).unwrap()], 1e-10);
        cases += 1;
    }
    assert_eq!(cases, 7);
}

#[test]
fn a_symmetric_affine_problem_can_be_minimised() {
    // Mx = −q at x = (1, 2), where f = qᵀx/2.
    let quadratic = "Affine(matrix: [[2, 1], [1, 3]], offset: [-4, -7], minimise: true, solution: [1, 2])";
    let last = solve_one(quadratic, "Fista(restart: true)", "stop: (iterations: 300), figures: []").summary.last;
    assert_near(&[last.value(Metric::Objective), last.value(Metric::Distance)], &[-9.0, 0.0], 1e-12);
    let lopsided = problem("Affine(matrix: [[2, 1], [-1, 3]], offset: [0, 0], minimise: true)");
    assert!(lopsided.err().unwrap().to_string().contains("symmetric"));
}

#[test]
fn a_market_of_drawn_firms_has_the_operator_worked_by_hand() {
    // RandomState(1).uniform(size=3) gives c, ℓ and β of the one firm. Its price is 5000^(1/1.1)·x^(−1/1.1).
    let [c, l, beta] = [
        1.0 + 99.0 * 0.417_022_004_702_574,
        0.5 + 4.5 * 0.720_324_493_442_158_1,
        0.5 + 1.5 * 1.143_748_173_448_866_4e-4,
    ];
    let x: f64 = 2.0;
    let price = (5000.0 / x).powf(1.0 / 1.1);
    let mut value = [0.0];
    problem("NashCournot(firms: 1)").unwrap().oracle().operator(&[x], &mut value).unwrap();
    assert_near(&value, &[c + (l * x).powf(1.0 / beta) - price + price / 1.1], 1e-10);
}
