use std::f64::consts::PI;

use ndarray::{Array1, Array2};

use phibench::internals::linalg::*;

fn ulps(a: f64, b: f64) -> u64 {
    a.to_bits().abs_diff(b.to_bits())
}

fn scattered(height: usize, width: usize) -> Array2<f64> {
    Array2::from_shape_fn((height, width), |(i, j)| ((i * 31 + j * 17 + i * j) as f64).sin())
}

#[test]
fn exp_is_within_two_ulps_over_the_whole_range() {
    let points: Vec<f64> = (0..1_000_000).map(|k| -750.0 + 1465.0 * f64::from(k) / 999_983.0).collect();
    let mut values = points.clone();
    update(&mut values, [], |x, []| exp(x));
    for (x, value) in points.into_iter().zip(values) {
        assert!(ulps(value, x.exp()) <= 2, "exp({x}) = {value}");
    }
    assert_eq!([0.0, f64::INFINITY, f64::NEG_INFINITY].map(exp), [1.0, f64::INFINITY, 0.0]);
    assert!(exp(f64::NAN).is_nan());
}

#[test]
fn softplus_is_accurate_at_every_margin() {
    for x in (-80_000..80_000).map(|k| f64::from(k) / 99.7).chain([1e300, -1e300]) {
        assert!(ulps(softplus(x), x.max(0.0) + (-x.abs()).exp().ln_1p()) <= 4, "softplus({x})");
    }
}

#[test]
fn norms_neither_overflow_nor_underflow() {
    for scale in [1e-300, 1e-160, 1.0, 1e160, 1e300] {
        assert!(ulps(norm(&[3.0 * scale, 4.0 * scale]), 5.0 * scale) <= 2);
    }
    assert!(!is_finite(&[1.0, f64::INFINITY]) && !is_finite(&[f64::NAN; 40]) && is_finite(&[1e308; 40]));
}

#[test]
fn products_agree_with_ndarray_and_do_not_depend_on_threads() {
    for (height, width) in [(1, 1), (7, 3), (9, 37), (1203, 900)] {
        let a = scattered(height, width);
        let x = scattered(2, width).row(1).to_owned();
        let expected = a.t().dot(&a.dot(&x).mapv(f64::tanh));
        let entries = a.indexed_iter().map(|((i, j), &value)| (i as u32, j as u32, value)).collect();
        for matrix in [Matrix::Sparse(Sparse::from_entries(height, width, entries)), Matrix::Dense(a.clone())] {
            let [alone, shared] = [1, 3].map(|threads| {
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                    let mut pulled = vec![0.0; width];
                    let mut image = vec![0.0; height];
                    let link = |_, products: &mut [f64]| update(products, [], |y, []| y.tanh());
                    matrix.pull_back(x.as_slice().unwrap(), &mut pulled, &mut matrix.scratch(), link);
                    matrix.multiply(x.as_slice().unwrap(), &mut image);
                    (Array1::from(pulled), Array1::from(image))
                })
            });
            assert_eq!(alone, shared);
            assert!((alone.0 - &expected).iter().chain(&(alone.1 - a.dot(&x))).all(|error| error.abs() < 1e-9));
        }
    }
}

#[test]
fn gram_is_the_product_with_the_transpose() {
    let a = scattered(300, 40);
    assert!((gram(a.view()) - a.dot(&a.t())).iter().all(|error| error.abs() < 1e-12));
}

#[test]
fn spectral_norm_is_right_where_singular_values_cluster() {
    use phibench::internals::operator::{spectral_norm, stored};
    for (size, scale) in [(1u32, 1.0), (2, 1e200), (50, 1e-200), (3000, 1.0)] {
        let beside = (1..size).flat_map(|i| [(i, i - 1, -scale), (i - 1, i, -scale)]);
        let entries = (0..size).map(|i| (i, i, 2.0 * scale)).chain(beside).collect();
        let norm = spectral_norm(&stored(Matrix::Sparse(Sparse::from_entries(size as usize, size as usize, entries))))
            .unwrap();
        let exact = scale * (2.0 + 2.0 * (PI / f64::from(size + 1)).cos());
        assert!((norm / exact - 1.0).abs() < 1e-9, "size {size}: {norm} against {exact}");
    }
    assert_eq!(spectral_norm(&stored(Matrix::from_rows(2, 2, vec![0.0; 4]))), Ok(0.0));
}

#[test]
fn passes_over_long_vectors_do_not_depend_on_threads() {
    for length in [65_535, 65_536, 100_003, 600_001] {
        let counting: Vec<f64> = (1..=length).map(f64::from).collect();
        let [apart, shared] = [Sharing::Never, Sharing::All].map(|sharing| {
            sharing.during(|| {
                let mut roots = vec![0.0; counting.len()];
                combine(&mut roots, [&counting], |[k]| k.sqrt());
                (sum([&counting], |[k]| k), dot(&roots, &counting), roots)
            })
        });
        assert!(apart == shared && shared.2.iter().zip(&counting).all(|(root, k)| *root == k.sqrt()));
        assert_eq!(shared.0, f64::from(length) * f64::from(length + 1) / 2.0);
    }
}

#[test]
fn the_single_pass_over_wide_rows_has_the_bits_of_two_products() {
    let matrix = Matrix::Dense(scattered(22, 333));
    let x: Vec<f64> = scattered(2, 333).row(1).to_vec();
    let mut image = vec![0.0; 22];
    let [mut at_once, mut in_turn] = [[0.0; 333]; 2];
    matrix.pull_back(&x, &mut at_once, &mut [], |_, _| {});
    matrix.multiply(&x, &mut image);
    matrix.multiply_transposed(&image, &mut in_turn);
    assert_eq!(at_once, in_turn);
}

#[test]
fn a_stencil_meets_each_component_once_with_its_own_neighbours() {
    for length in (1..=20).chain([65_536, 100_003]) {
        let x: Vec<f64> = (1..=length).map(f64::from).collect();
        let formula = |[before, x, after]: [f64; 3]| 1e6 * before + x / 4.0 - after;
        let expected = |k: f64| formula([k - 1.0, k, if k < f64::from(length) { k + 1.0 } else { 0.0 }]);
        let mut values = x.clone();
        Sharing::All.during(|| stencil(&mut values, &x, formula));
        assert!(x.iter().zip(&values).all(|(&k, &value)| value == expected(k)), "{length}");
    }
}
