use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Prox, polyhedron};
use crate::linalg::{Stream, distance, dot, norm};
use crate::run::tests::assert_near;

fn applied(g: &mut Prox, z: &[f64], step: f64) -> Vec<f64> {
    let mut x = z.to_vec();
    g.apply(&mut x, step).map(|()| x).unwrap()
}

fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// Rows and bounds that hold at 0. The degenerate kind has repeated, opposite, dependent and zero rows, through 0.
fn constraints(stream: &mut Stream, size: usize, count: usize, is_degenerate: bool) -> (Vec<Vec<f64>>, Vec<f64>) {
    let mut rows: Vec<Vec<f64>> = (0..count).map(|_| stream.vector(size, -1.0, 1.0)).collect();
    let mut bounds = stream.vector(count, 0.0, 1.0);
    if is_degenerate {
        let (first, last) = (rows[0].clone(), rows[count - 1].clone());
        let opposite = minus(&vec![0.0; size], &first);
        rows.extend([first.clone(), minus(&last, &opposite), opposite, vec![0.0; size]]);
        bounds[..count.div_ceil(2)].fill(0.0);
        bounds.extend([0.0, bounds[count - 1], 0.0, 0.0]);
    }
    (rows, bounds)
}

/// Each g with a test of feasibility that does not use it.
fn every_g(stream: &mut Stream, size: usize) -> Vec<(Prox, Box<Feasibility>)> {
    let (rows, bounds) = constraints(stream, size, 2 * size, true);
    let is_on_simplex = |x: &[f64]| x.iter().all(|&x| x >= 0.0) && (x.iter().sum::<f64>() - 2.0).abs() < 1e-10;
    vec![
        (Prox::Free, Box::new(|_| true)),
        (Prox::L1 { weight: 0.7 }, Box::new(|_| true)),
        (Prox::ORTHANT, Box::new(|x| x.iter().all(|&x| x >= 0.0))),
        (Prox::Box { low: -0.5, high: 1.5 }, Box::new(|x| x.iter().all(|x| (-0.5..=1.5).contains(x)))),
        (Prox::Ball { radius: 1.5 }, Box::new(|x| norm(x) <= 1.5 + 1e-14)),
        (Prox::simplex(2.0), Box::new(is_on_simplex)),
        (
            Prox::Blocks(vec![(size - 1, Prox::L1 { weight: 2.0 }), (1, Prox::simplex(2.0))]),
            Box::new(move |x| is_on_simplex(&x[size - 1..])),
        ),
        (
            polyhedron(rows.concat(), bounds.clone()).unwrap(),
            Box::new(move |x| rows.iter().zip(&bounds).all(|(row, b)| dot(row, x) <= b + 1e-10)),
        ),
    ]
}

type Feasibility = dyn Fn(&[f64]) -> bool;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_prox_is_firmly_non_expansive_and_optimal(seed: u32, size in 1..40usize, step in 0.01..10.0, reach in 0.01..100.0f64) {
        let mut stream = Stream::new(seed);
        for (mut g, is_feasible) in every_g(&mut stream, size) {
            let points: Vec<Vec<f64>> = (0..6).map(|_| stream.vector(size, -reach, reach)).collect();
            let images: Vec<Vec<f64>> = points.iter().map(|z| applied(&mut g, z, step)).collect();
            let slack = 1e-11 * (1.0 + reach * reach * size as f64);
            for (z, x) in points.iter().zip(&images) {
                prop_assert!(is_feasible(x), "{g:?}");
                for (w, y) in points.iter().zip(&images) {
                    prop_assert!(distance(x, y).powi(2) <= dot(&minus(x, y), &minus(z, w)) + slack, "{g:?}");
                    prop_assert!(dot(&minus(z, x), &minus(y, x)) <= step * (g.value(y).unwrap() - g.value(x).unwrap()) + slack, "{g:?}");
                }
            }
        }
    }

    #[test]
    fn the_projection_onto_a_polyhedron_agrees_with_a_qp_solver(seed: u32, size in 1..12usize, count in 1..30usize, is_degenerate: bool) {
        let mut stream = Stream::new(seed);
        let (rows, bounds) = constraints(&mut stream, size, count, is_degenerate);
        let mut warm = polyhedron(rows.concat(), bounds.clone()).unwrap();
        for _ in 0..4 {
            let z = stream.vector(size, -3.0, 3.0);
            let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
            let (linear, cones) = (minus(&vec![0.0; size], &z), [NonnegativeConeT(rows.len())]);
            let mut solver = DefaultSolver::new(&CscMatrix::identity(size), &linear, &CscMatrix::from(&rows), &bounds, &cones, settings).unwrap();
            solver.solve();
            prop_assert_eq!(solver.solution.status, SolverStatus::Solved);
            // The solver vouches for its objective ½‖x‖² − ⟨z, x⟩, and for x only to the square root of that.
            let ours = applied(&mut warm, &z, 1.0);
            prop_assert!(rows.iter().zip(&bounds).all(|(row, bound)| dot(row, &ours) <= bound + 1e-10));
            prop_assert!(dot(&ours, &ours) / 2.0 - dot(&z, &ours) <= solver.solution.obj_val + 1e-6);
            assert_near(&ours, &solver.solution.x, 2e-3);
            assert_near(&ours, &applied(&mut polyhedron(rows.concat(), bounds.clone()).unwrap(), &z, 1.0), 1e-10);
        }
    }
}

#[test]
fn projections_worked_by_hand() {
    assert_near(&applied(&mut Prox::simplex(1.0), &[0.5, 1.0, -1.0], 1.0), &[0.25, 0.75, 0.0], 0.0);
    assert_near(&applied(&mut Prox::simplex(1.0), &[1e20, 0.0], 1.0), &[1.0, 0.0], 0.0);
    assert_near(
        &applied(&mut polyhedron(vec![1.0, 1.0, -1.0, 0.0], vec![2.0, 0.0]).unwrap(), &[0.0, 5.0], 1.0),
        &[0.0, 2.0],
        1e-14,
    );
    let empty = polyhedron(vec![1.0, 0.0, -1.0, 0.0], vec![1.0, -2.0]).unwrap_err();
    assert!(empty.message.contains("the polyhedron is empty"));
}
