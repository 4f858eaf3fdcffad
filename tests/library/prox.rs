use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::run::{assert_near, with_value};
use phibench::internals::base::Result;
use phibench::internals::linalg::{Stream, distance, dot, norm};
use phibench::internals::prox::conjugate::conjugate;
use phibench::internals::prox::{ALL, G, Prox, polyhedron, simplex};

/// The size of the vectors in `tests/reference/proxes.csv`, and of those that [`examples`] takes.
const SIZE: usize = 16;

fn built(text: &str, size: usize) -> Result<Box<dyn Prox>> {
    with_value(text, G, |args, node| phibench::internals::prox::build(&args.nested(node, G), size, &mut Stream::new(1)))
}

fn applied(g: &mut Box<dyn Prox>, z: &[f64], step: f64) -> Vec<f64> {
    let mut x = z.to_vec();
    g.prox(&mut x, step).map(|()| x).unwrap()
}

#[derive(serde::Deserialize)]
struct Solved {
    g: String,
    step: f64,
    z: String,
    prox: String,
    value: f64,
}

fn solved_by_cvxpy() -> Vec<Solved> {
    let text = include_str!("../reference/proxes.csv");
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn examples() -> Vec<String> {
    let mut texts: Vec<String> = solved_by_cvxpy().into_iter().map(|case| case.g).collect();
    texts.dedup();
    texts
}

fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// Rows and bounds that hold at 0. The degenerate kind has repeated, opposite, dependent and zero rows, through 0.
fn constraints(stream: &mut Stream, size: usize, count: usize, is_degenerate: bool) -> (Vec<Vec<f64>>, Vec<f64>) {
    let mut rows: Vec<Vec<f64>> = (0..count).map(|_| stream.vector(size, -1.0, 1.0)).collect();
    let mut bounds = stream.vector(count, 0.0, 1.0);
    if is_degenerate {
        let first = rows[0].clone();
        let last = rows[count - 1].clone();
        let opposite = minus(&vec![0.0; size], &first);
        rows.extend([first.clone(), minus(&last, &opposite), opposite, vec![0.0; size]]);
        bounds[..count.div_ceil(2)].fill(0.0);
        bounds.extend([0.0, bounds[count - 1], 0.0, 0.0]);
    }
    (rows, bounds)
}

#[test]
fn every_prox_and_value_agrees_with_cvxpy() {
    let numbers = |text: &str| text.split(' ').map(|number| number.parse().unwrap()).collect::<Vec<f64>>();
    for case in solved_by_cvxpy() {
        let mut g = built(&case.g, SIZE).unwrap();
        let x = applied(&mut g, &numbers(&case.z), case.step);
        // An interior-point solver gives x to about the square root of its accuracy in the objective.
        assert!(distance(&x, &numbers(&case.prox)) < 1e-4, "{}: {x:?}", case.g);
        assert!((g.value(&x).unwrap() - case.value).abs() < 1e-3, "{}", case.g);
    }
    let names: Vec<String> = examples().iter().map(|text| text.split('(').next().unwrap().to_owned()).collect();
    // The package's tests have the proxes in Python.
    assert!(
        ALL.iter()
            .filter(|family| family.spec.name != "Python")
            .all(|family| names.iter().any(|name| name == family.spec.name))
    );
}

#[test]
fn no_prox_allocates_or_hides_nan() {
    for text in examples() {
        for mut g in [built(&text, SIZE).unwrap(), conjugate(built(&text, SIZE).unwrap(), SIZE)] {
            let mut z = Stream::new(1).vector(SIZE, -3.0, 3.0);
            let work = || drop((g.prox(&mut z, 0.5), g.project(&mut z), g.value(&z)));
            assert_eq!(allocation_counter::measure(work).count_total, 0, "{text}");
            z[3] = f64::NAN;
            assert!(applied(&mut g, &z, 0.5).iter().any(|x| x.is_nan()), "{text}");
        }
    }
}

#[test]
fn a_g_that_does_not_fit_says_why() {
    let cases = [
        ("Box([0, 2, 0], 1)", "from 2 to 1 is empty in component 2"),
        ("Hyperplanes([[1, 1, 0], [0, 1, 1], [1, 2, 1]], [1, 1, 3])", "the set is empty: row 3"),
        ("Halfspace(0, -1)", "the half-space is empty"),
        ("GroupL1(1, 2)", "does not divide the 3 unknowns"),
        ("Nuclear(1, 2)", "does not divide the 3 unknowns"),
        ("Spectrum(0, 1)", "3 unknowns make no square matrix"),
        ("Ball(1, [1, 2])", "has 2 entries, but there are 3 unknowns"),
    ];
    for (text, expected) in cases {
        let message = built(text, 3).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_prox_is_firmly_non_expansive_and_optimal(seed: u32, step in 0.01..10.0, reach in 0.01..100.0f64) {
        let mut stream = Stream::new(seed);
        for text in examples().into_iter().flat_map(|text| [format!("Conjugate({text})"), text]) {
            let mut g = built(&text, SIZE).unwrap();
            let points: Vec<Vec<f64>> = (0..4).map(|_| stream.vector(SIZE, -reach, reach)).collect();
            let images: Vec<Vec<f64>> = points.iter().map(|z| applied(&mut g, z, step)).collect();
            let slack = 1e-11 * (1.0 + (reach * reach + step * step) * SIZE as f64);
            for (z, x) in points.iter().zip(&images) {
                let mut projected = x.clone();
                g.project(&mut projected).unwrap();
                prop_assert!(distance(x, &projected) <= slack, "{text}");
                for (w, y) in points.iter().zip(&images) {
                    prop_assert!(distance(x, y).powi(2) <= dot(&minus(x, y), &minus(z, w)) + slack, "{text}");
                    let rise = g.value(y).unwrap() - g.value(x).unwrap();
                    prop_assert!(!g.has_value() || dot(&minus(z, x), &minus(y, x)) <= step * rise + slack, "{text}");
                }
            }
        }
    }

    /// z = x + ty, and at these two points the inequality of Fenchel and Young is an equation.
    #[test]
    fn every_g_and_its_conjugate_split_a_point_as_moreau_says(seed: u32, step in 0.01..10.0f64) {
        let z = Stream::new(seed).vector(SIZE, -5.0, 5.0);
        for text in examples() {
            let mut g = built(&text, SIZE).unwrap();
            let mut dual = conjugate(g.clone(), SIZE);
            let x = applied(&mut g, &z, step);
            let y = applied(&mut dual, &z.iter().map(|z| z / step).collect::<Vec<_>>(), 1.0 / step);
            prop_assert!(distance(&minus(&z, &x), &y.iter().map(|y| step * y).collect::<Vec<_>>()) < 1e-11, "{text}");
            if g.has_value() && dual.has_value() {
                let excess = g.value(&x).unwrap() + dual.value(&y).unwrap() - dot(&x, &y);
                prop_assert!(excess.abs() < 1e-10 * (1.0 + norm(&y)), "{text}: {excess}");
            }
        }
    }

    /// x is the prox if the running sum of z − x stays within ±λ, meets that bound at each jump, and ends at 0.
    #[test]
    fn the_total_variation_is_exact_at_any_size(seed: u32, size in 1..200usize, lambda in 0.001..20.0f64) {
        let z: Vec<f64> = Stream::new(seed).vector(size, -3.0, 3.0).into_iter().map(f64::round).collect();
        let x = applied(&mut built("TotalVariation(1)", size).unwrap(), &z, lambda);
        let mut running_sum = 0.0;
        for i in 0..size {
            running_sum += z[i] - x[i];
            let jump = x.get(i + 1).map_or(0.0, |next| next - x[i]);
            prop_assert!(running_sum.abs() <= lambda + 1e-10);
            prop_assert!(jump.abs() < 1e-10 || (running_sum + lambda.copysign(jump)).abs() < 1e-10);
        }
        prop_assert!(running_sum.abs() < 1e-10);
    }

    #[test]
    fn the_projection_onto_a_polyhedron_agrees_with_a_qp_solver(seed: u32, size in 1..12usize, count in 1..30usize, is_degenerate: bool) {
        let mut stream = Stream::new(seed);
        let (rows, bounds) = constraints(&mut stream, size, count, is_degenerate);
        let mut warm = polyhedron(rows.concat(), bounds.clone()).unwrap();
        for _ in 0..4 {
            let z = stream.vector(size, -3.0, 3.0);
            let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
            let linear = minus(&vec![0.0; size], &z);
            let cones = [NonnegativeConeT(rows.len())];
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
    assert_near(&applied(&mut simplex(1.0), &[0.5, 1.0, -1.0], 1.0), &[0.25, 0.75, 0.0], 0.0);
    assert_near(&applied(&mut simplex(1.0), &[1e20, 0.0], 1.0), &[1.0, 0.0], 0.0);
    assert_near(
        &applied(&mut polyhedron(vec![1.0, 1.0, -1.0, 0.0], vec![2.0, 0.0]).unwrap(), &[0.0, 5.0], 1.0),
        &[0.0, 2.0],
        1e-14,
    );
    let empty = polyhedron(vec![1.0, 0.0, -1.0, 0.0], vec![1.0, -2.0]).err().unwrap();
    assert!(empty.to_string().contains("the polyhedron is empty"));
}
